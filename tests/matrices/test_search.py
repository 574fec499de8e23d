"""The search for a short witness answers easy questions with no number field, whichever matrix comes first."""

from random import Random

import pytest
from sage.all import ZZ, binomial, digraphs, graphs, matrix, seed

from sage_tdring import is_conjugate, is_shift_equivalent
from sage_tdring.algorithms.etale._fields import Field
from sage_tdring.algorithms.matrices import _search
from sage_tdring.algorithms.matrices._shapes import Factor

from ..support import conjugated

GRAPHS = {
    "tree": lambda: graphs.RandomTree(50),
    "line graph": lambda: graphs.RandomGNM(12, 30).line_graph(),
    "buckyball": graphs.BuckyBall,
    "rook": lambda: graphs.RookGraph([4, 8]),
    "digraph": lambda: digraphs.RandomDirectedGNP(65, 0.1),
}


@pytest.fixture(autouse=True)
def no_fields(monkeypatch):
    monkeypatch.setattr(Field, "maximal_order", property(lambda field: pytest.fail("a maximal order was asked for")))


def relabelled(A, rng):
    order = rng.sample(range(A.nrows()), A.nrows())
    return A.matrix_from_rows_and_columns(order, order)


@pytest.mark.parametrize("name", GRAPHS)
def test_a_graph_and_its_conjugate_by_elementary_steps(name, monkeypatch):
    monkeypatch.setattr(_search, "Homs", None)
    with seed(1):
        A, rng = GRAPHS[name]().adjacency_matrix(), Random(0)
    for B in (relabelled(A, rng), conjugated(A, rng, 1), conjugated(relabelled(A, rng), rng, 10)):
        for X, Y in (A, B), (B, A):
            P, (R, S, lag) = is_conjugate(X, Y, True)[1], is_shift_equivalent(X, Y, True)[1]
            assert P * X == Y * P and P.det().is_unit() and (Y * R, X**lag) == (R * X, S * R)


@pytest.mark.parametrize("scale", [1, 10**30])
def test_a_relabelling_with_signs(scale, monkeypatch):
    monkeypatch.setattr(_search, "Homs", None)
    rng = Random(0)
    A, D = scale * graphs.RookGraph([4, 5]).adjacency_matrix(), matrix.diagonal(rng.choices([1, -1], k=20))
    P = is_conjugate(A, B := D * relabelled(A, rng) * D, True)[1]
    assert P * A == B * P and P * P.transpose() == 1


@pytest.mark.parametrize("transformation", [False, True])
def test_scrambled_conjugates_are_shift_equivalent_with_or_without_a_witness(transformation):
    rng, U = Random(8), matrix(ZZ, 8, 8, lambda i, j: binomial(i + j, i)) ** 2
    C = matrix(ZZ, 8, 8, [rng.randint(-9, 9) for _ in range(64)])
    A, B = U * C * ~U, ~U * C * U
    for answer in (is_shift_equivalent(A, B, transformation), is_shift_equivalent(B, A, transformation)):
        assert answer[0] if transformation else answer


def test_swapping_the_matrices_inverts_the_maps():
    rng = Random(0)
    A = matrix([[2, 3, 4], [0, 1, 4], [0, 0, 2]])
    A, B = (conjugated(A, rng).__pari__() for _ in range(2))
    tried = [], []
    for maps, pair in zip(tried, ((A, B), (B, A))):
        _search.Maps(*pair, [Factor((-1, 1), 1), Factor((-2, 1), 2)]).search(maps.append, thorough=True)
    assert {U**-1 for U in tried[0] if U.matdet()} == {U for U in tried[1] if U.matdet()} != set()
