"""Sp with repeated eigenvalues and rational entries: against knots, searches, and the lists of classes."""

from collections import defaultdict
from itertools import combinations, product
from random import Random

import pytest
from sage.all import QQ, ZZ, block_diagonal_matrix, block_matrix, matrix, pari, polygen, vector

from sage_tdring import conjugacy_classes, conjugacy_obstruction, is_conjugate
from sage_tdring._support._boundary import using_pari
from sage_tdring.algorithms.matrices import _bilinear, _wall
from sage_tdring.algorithms.matrices._problem import Problem
from sage_tdring.matrices import _isometries

from ..support import standard_form, symplectic, unimodular
from .test_symplectic import decide, shortcuts  # noqa: F401
from .values import VALUES, monodromy

x = polygen(ZZ)


def moved(A, rng):
    U = symplectic(A.nrows(), rng, 2 * A.nrows())
    return (U * A * ~U).change_ring(A.base_ring())


def searched(A, B):
    """Return whether a small combination of the solutions of PA = BP is symplectic."""
    n, J, one = A.nrows(), standard_form(A.nrows()), matrix.identity(A.nrows())
    system = one.tensor_product(A.transpose()) - B.tensor_product(one)
    basis = (system * system.denominator()).change_ring(ZZ).right_kernel_matrix().LLL()
    maps = (matrix(n, n, vector(c) * basis) for c in product((-1, 0, 1), repeat=basis.nrows()))
    return any(P.transpose() * J * P == J for P in maps)


@pytest.mark.usefixtures("shortcuts")
@pytest.mark.parametrize("row", VALUES["knots"], ids=lambda row: row["name"])
def test_the_monodromies_of_knots(row):
    V = matrix(row["seifert"])
    A, reverse, mirror = map(monodromy, (V, V.transpose(), -V.transpose()))
    assert (decide(A, reverse), decide(A, mirror)) == (row["reverse"], row["mirror"])


@pytest.fixture(scope="module")
def cyclic_pairs():
    """Pairs of size 4 that are conjugate in GL, with a repeated factor and a minimal polynomial of full degree."""
    rng, by_polynomial, flip = Random(0), defaultdict(list), matrix.diagonal([1, 1, -1, -1])
    for A in (symplectic(4, rng, 4) for _ in range(500)):
        if not A.charpoly().is_squarefree() and A.minpoly().degree() == 4:
            by_polynomial[A.charpoly()] += [A, flip * A * flip]
    pairs = [pair for matrices in by_polynomial.values() for pair in combinations(matrices[:4], 2)]
    return rng.sample([pair for pair in pairs if is_conjugate(*pair)], 30)


@pytest.mark.usefixtures("shortcuts")
def test_full_degree_against_a_search_and_against_the_moved_lattices(cyclic_pairs):
    methods, J = set(), pari(standard_form(4))
    for A, B in cyclic_pairs:
        why = conjugacy_obstruction(A, B, "Sp")
        methods.add(why and why.method)
        assert decide(A, B) if why is None else not searched(A, B)
        with using_pari():
            assert _isometries._by_moved_lattices(pari(A), pari(B), J, proof=True, witness=True).is_yes == (why is None)
    assert methods == {None, "signature", "norms"}


@pytest.mark.parametrize("chi", [x**4 - 27 * x**2 + 1, x**4 - 10 * x**3 + 23 * x**2 - 10 * x + 1, x**4 + 1])
def test_the_units_of_the_centralizer_agree_with_the_list(chi):
    rng, J, listed = Random(0), pari(standard_form(4)), conjugacy_classes(chi, "Sp")[:6]
    for A, B in product(listed[:3], listed):
        problem = Problem(A, moved(B, rng))
        if (P := problem.decide(special=False, proof=True, witness=True).witness) is not None:
            with using_pari():
                verdict = _isometries._Isometries(problem, J, J)._by_units(pari(P), proof=True, witness=True)
            assert verdict.is_yes == (A == B)
            assert not verdict.is_yes or verdict.witness.mattranspose() * J * verdict.witness == J


@pytest.mark.usefixtures("shortcuts")
def test_a_fixed_plane_changes_nothing():
    J = block_diagonal_matrix([standard_form(4), standard_form(2)])
    listed = [block_diagonal_matrix([A, matrix.identity(2)]) for A in conjugacy_classes(x**4 - 27 * x**2 + 1, "Sp")[:5]]
    U = unimodular(6, Random(0))
    assert all(decide(~U * A * U, ~U * B * U, U.transpose() * J * U) == (A == B) for A, B in product(listed, repeat=2))


def twists(S, genus, sign=1):
    corner = block_diagonal_matrix([matrix(S), matrix(ZZ, genus - len(S))])
    return sign * matrix(2 * genus, block_matrix([[ZZ(1), corner], [ZZ(0), ZZ(1)]]).list())


@pytest.mark.parametrize("genus", [2, 3, 10])
def test_dehn_twists(genus):
    rng = Random(genus)
    A, B = (moved(twists([[1]], genus), rng) for _ in range(2))
    assert decide(A, B) and decide(-A, -B) and not decide(A, ~B) and not decide(A, B**2)


def are_equivalent(S, T):
    """Search for the columns of a matrix that takes one reduced definite form to the other."""
    S, T = matrix(S), matrix(T)
    box = list(map(vector, product(range(-4, 5), repeat=S.nrows())))
    columns = ([v for v in box if v * T * v == a] for a in S.diagonal())
    return S.det() == T.det() and any(matrix(c) * T * matrix(c).transpose() == S for c in product(*columns))


# Among them are forms of one genus, which no congruence tells apart.
FORMS = [
    [[[1, 0], [0, 14]], [[2, 0], [0, 7]], [[3, 1], [1, 5]], [[5, -1], [-1, 3]], [[-1, 0], [0, -14]]],
    [
        [[1, 0, 0], [0, 1, 0], [0, 0, 16]],
        [[2, 0, 1], [0, 2, 1], [1, 1, 5]],
        [[2, 0, -1], [0, 2, 1], [-1, 1, 5]],
        [[1, 1, 0], [1, 2, 0], [0, 0, 16]],
        [[1, 0, 0], [0, 4, 0], [0, 0, 4]],
    ],
]


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("forms", FORMS, ids=["binary", "ternary"])
def test_commuting_twists_follow_their_definite_forms(forms, sign):
    rng = Random(0)
    for (S, T), genus in zip(combinations(forms, 2), [3, 4] * 5):
        assert decide(moved(twists(S, genus, sign), rng), moved(twists(T, genus, sign), rng)) == are_equivalent(S, T)


def test_both_methods_for_definite_forms_agree(monkeypatch):
    rng, by_invariants, answers = Random(0), defaultdict(list), set()
    for _ in range(150):
        X = matrix(ZZ, 4, 4, [rng.randint(-1, 1) for _ in range(16)])
        F = pari(X * X.transpose() + 1)
        by_invariants[str(_bilinear.invariants(F))].append(F)
    for F, G in (forms[:2] for forms in by_invariants.values() if len(forms) > 1):
        found = []
        for longest in (0, 1000):
            monkeypatch.setattr(_bilinear, "_LONGEST", longest)
            found.append((P := _bilinear.definite_congruence(F, G)) is not None)
            assert P is None or P.mattranspose() * G * P == F
        answers.add(tuple(found))
    assert answers == {(True, True), (False, False)}


@pytest.mark.parametrize("exponents", [[1, 1, 1, 1, 500, 501], [10**20, 10**20 + 1, 10**20 + 3]])
def test_high_powers_of_twists(exponents):
    rng, A = Random(0), twists(matrix.diagonal(exponents).rows(), len(exponents))
    assert decide(moved(A, rng), moved(A, rng))


def test_indefinite_forms():
    rng = Random(0)
    odd, even = twists([[1, 0], [0, -1]], 3), twists([[0, 1], [1, 0]], 3)
    assert decide(odd, moved(~odd, rng)) and conjugacy_obstruction(odd, even, "Sp").method == "moved"
    A = twists([[1, 0, 0], [0, -1, 0], [0, 0, -3]], 4)
    assert decide(moved(A, rng), moved(A, rng))


def test_an_isomorphism_of_primitive_sublattices_extends():
    rng = Random(0)
    for n, r in [(2, 1), (4, 2), (4, 3), (6, 2), (6, 3), (6, 4), (6, 6), (8, 4), (8, 5)] * 4:
        J, W = pari(standard_form(n)), unimodular(n, rng)[:, :r]
        source, target = pari(W), pari(symplectic(n, rng, 12) * W)
        P = _wall.extension(source, target, J)
        assert P.denominator() == 1 and P * source == target and P.mattranspose() * J * P == J


def test_a_pair_is_refused_both_ways_or_neither():
    def answer(*pair, transformation):
        try:
            found = is_conjugate(*pair, transformation, "Sp")
        except NotImplementedError:
            return None
        return found[0] if transformation else found

    rng, answers = Random(0), set()
    for A in (symplectic(6, rng, rng.randint(2, 5)) for _ in range(15)):
        for B, expected in (moved(A, rng), {True}), (moved(~A, rng), {True, False, None}):
            found = {answer(*pair, transformation=wanted) for pair in ((A, B), (B, A)) for wanted in (False, True)}
            assert len(found) == 1 and found <= expected
            answers |= found
    assert {True, False} <= answers


def test_what_no_method_decides_is_refused():
    # These forms differ over Z_5, which none of the tests sees.
    A, B = twists([[1, 0, 0], [0, -1, 0], [0, 0, 5]], 3), twists([[1, 0, 0], [0, 2, 1], [0, 1, -2]], 3)
    with pytest.raises(NotImplementedError, match="more than one Jordan block"):
        is_conjugate(A, B, group="Sp")


@pytest.mark.usefixtures("shortcuts")
def test_rational_matrices():
    rng, D, answers = Random(0), matrix.diagonal([2, 3, QQ(1) / 2, QQ(1) / 3]), set()
    for A in [D * symplectic(4, rng, 4) for _ in range(4)] + [D * symplectic(4, rng, k) * ~D for k in (1, 2, 3, 4, 6)]:
        assert decide(A, moved(A, rng))
        if A.minpoly().degree() == 4:
            answers.add(found := decide(A, ~A))
            assert found or not searched(A, ~A)
    assert False in answers
    assert not decide(twists([[QQ(1) / 2]], 2), twists([[QQ(1) / 3]], 2))
