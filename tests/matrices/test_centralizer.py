"""Centralisers, against a search through small matrices."""

import random
from itertools import product

import pytest
from sage.all import QQ, ZZ, companion_matrix, dumps, loads, matrix, next_prime, polygen, prod, vector

from sage_tdring import centralizer, conjugacy_obstruction
from sage_tdring.algorithms.etale._fields import Field, field
from sage_tdring.algorithms.etale._products import product_of
from sage_tdring.algorithms.etale._saturation import certify_image_of_units, certify_units, is_saturated
from sage_tdring.matrices import _commuting_ring

from ..support import conjugated

x = polygen(ZZ)
MATRICES = [
    [[5]],
    [[2, 1], [1, 1]],
    [[0, -1], [1, 0]],
    [[1, 4], [4, 5]],
    [[3, 6], [0, 3]],
    [[0, 1], [0, 2]],
    [[0, 2, 1], [0, 0, 6], [0, 0, 0]],
    [[1, 1, 0], [0, 1, 1], [0, 0, -1]],
    [[1, 2, 1], [0, 1, 0], [0, 0, -1]],
    companion_matrix(x**3 - x - 1),
    companion_matrix((x**2 + x + 1) ** 2),
    companion_matrix((x**2 - 2) ** 2),
    [[0, -1, 1, 0], [1, 0, 0, 0], [0, 0, 0, -1], [0, 0, 1, 0]],
]


def small_units(A):
    """The unimodular matrices among small combinations of a basis of all that commute."""
    n, one = A.nrows(), matrix.identity(A.nrows())
    basis = (one.tensor_product(A.T) - A.tensor_product(one)).right_kernel().basis_matrix().LLL()
    found = (matrix(n, n, vector(c) * basis) for c in product(range(-2, 3), repeat=n))
    return [P for P in found if P.det().is_unit()]


@pytest.mark.parametrize("group", ["GL", "SL"])
@pytest.mark.parametrize("rows", MATRICES, ids=lambda rows: str(list(rows)))
def test_values_and_logarithms_are_inverse_isomorphisms(rows, group):
    rng = random.Random(0)
    A = conjugated(matrix(ZZ, rows), rng, 2)
    G = centralizer(A, group)
    for P, d in zip(G.gens_values(), G.gens_orders()):
        assert P * A == A * P and P.det() in ((1,) if group == "SL" else (1, -1)) and P**d == 1
    for P in small_units(A):
        assert (P in G) == (group == "GL" or P.det() == 1) and (P not in G or G(P).value() == P)
    for _ in range(4):
        g, h = (G([rng.randint(-4, 4) for _ in G.gens()]) for _ in range(2))
        assert G(g.value() * h.value()) == g * h and loads(dumps(g)) == g


def test_known_structures():
    assert centralizer([[0, -1], [1, 1]]).gens_orders() == (6,)
    assert centralizer(companion_matrix((x**2 + 1) ** 3)).gens_orders()[-4:] == (0,) * 4
    assert centralizer([[0, 1], [1, 0]], "SL").gens_orders() == (2,)


def test_a_huge_unit_is_not_multiplied_out():
    assert centralizer([[0, next_prime(10**21)], [1, 0]], "SL", proof=False).gens_orders() == (2, 0)


def test_refusals():
    with pytest.raises(NotImplementedError, match="not abelian"):
        centralizer([[1, 0, 0], [0, 1, 0], [0, 0, 2]])
    with pytest.raises(ValueError, match="does not commute"):
        centralizer([[2, 1], [1, 1]])([[1, 1], [0, 1]])


def test_a_rational_matrix_has_the_centralizer_of_its_multiples():
    A = matrix(QQ, [["1/2", "1/3", 0], [1, 0, 0], [0, "1/5", 1]])
    G = centralizer(A)
    assert all(P in G for P in small_units((30 * A).change_ring(ZZ))) and A not in G and loads(dumps(G)) == G
    assert G.gens_orders() == centralizer(30 * A).gens_orders() and all(P * A == A * P for P in G.gens_values())


@pytest.mark.parametrize("group", ["GL", "SL"])
def test_the_continued_fraction_gives_the_group_of_the_general_method(group, monkeypatch):
    rng = random.Random(0)
    matrices = [matrix(2, 2, [rng.randint(-9, 9) for _ in range(4)]) * rng.choice([1, 1, 6]) for _ in range(30)]
    general = [(A, centralizer(A, group)) for A in [*matrices, matrix([[1, 1], [1, 0]])] if not A.is_scalar()]
    monkeypatch.setattr(_commuting_ring, "SMALL_DISCRIMINANT", 0)
    for A, G in general:
        H = centralizer(A, group)
        g = G([rng.randint(-5, 5) for _ in G.gens()])
        assert H.gens_orders() == G.gens_orders() and H(g.value()).value() == g.value()
        assert all(H(P).value() == P for P in G.gens_values()) and all(P in G for P in H.gens_values())


def test_a_long_word_in_the_modular_group_needs_no_field(monkeypatch):
    monkeypatch.setattr(Field, "maximal_order", None)
    rng, letters = random.Random(0), [matrix([[1, 1], [0, 1]]), matrix([[1, 0], [1, 1]])]
    for A in matrix([[240513678317, 670380837270], [331589324912, 924234874373]]), prod(rng.choices(letters, k=500)):
        G = centralizer(A**3)
        assert G.gens_orders() == (2, 0) and abs(G(A).exponents()[1]) == 1


def test_no_class_group_is_proved_where_the_units_suffice(monkeypatch):
    monkeypatch.setattr(Field, "certify", lambda F: pytest.fail("a class group was proved"))
    assert centralizer(companion_matrix(x**3 - 10**4 * x**2 + 3 * x - 1)).gens_orders() == (2, 0)
    assert centralizer(companion_matrix((x**2 + 10**15 + 37) * x)).order() == 2
    why = conjugacy_obstruction(*([[0, c, 0], [0, 0, 1], [0, 17, 17 * 10**6]] for c in (1, 3)))
    assert (why.method, why.assumes_grh) == ("units", False)


@pytest.mark.parametrize("f", [x**2 - 94, x**3 - 7 * x + 1, x**4 + 3 * x**2 + 9 * x + 21, x**4 + x**3 + x**2 + x + 1])
@pytest.mark.parametrize("p", [2, 3, 5, 101])
def test_units_of_index_p_are_not_saturated(f, p):
    F = field(f.list())
    first, *others = F.units[: -1 if F.unit_orders[-1] % p else None]
    assert is_saturated(F, [first, *others], p)
    assert not is_saturated(F, [product_of([(first, p), *((u, 1) for u in others)]), *others], p)


def test_units_that_are_not_fundamental_are_not_passed(monkeypatch):
    F, proved = Field((-(10**14) - 1, 0, 1)), []
    monkeypatch.setattr(F, "certify", lambda: proved.append(F))
    certify_units(F)
    F.units[0], F.has_proved_units = product_of([(F.units[0], 3)]), False
    certify_image_of_units(F, [2, 10])
    assert not proved
    certify_image_of_units(F, [6])
    certify_units(F)
    assert proved == [F, F]
