"""Suborders, isomorphism and single generators, against searches from the definitions."""

import random
from itertools import combinations, permutations, product

import pytest
from sage.all import QQ, ZZ, NumberField, divisors, matrix, polygen, prod

from sage_tdring import (
    EtaleAlgebra,
    NumberRing,
    SplitAlgebra,
    TotallyDegenerateOrder,
    TotallyDegenerateRing,
    families,
    theorems,
)

from ..support import STRUCTURES, general_twin

x = polygen(ZZ)


def integer_vectors(n):
    return SplitAlgebra(n).maximal_order()


def by_trying_every_sublattice(S, index):
    """Return the Hermite forms, in a basis of S that starts with 1, of the subrings of this index."""
    n = int(S.degree())
    basis = [S._wrap(S._arithmetic.from_coordinates([int(i == j) for i in range(n)])) for j in range(n)]
    to_coordinates = ~matrix(QQ, [b._vector for b in basis])
    found = set()
    for pivots in product(divisors(index), repeat=n - 1):
        if prod(pivots) != index:
            continue
        places = [(j, i) for j in range(1, n) for i in range(1, j)]
        for entries in product(*(range(pivots[i - 1]) for _, i in places)):
            H = matrix(ZZ, n, n, dict(zip(places, entries)) | {(j, j): d for j, d in enumerate((1, *pivots))})
            elements = [sum(c * b for c, b in zip(row, basis)) for row in H]
            products = matrix(QQ, [(a * b)._vector for a in elements for b in elements])
            if (products * to_coordinates * ~H).denominator() == 1:
                found.add(S.ambient().order(elements))
    return found


@pytest.mark.parametrize(
    ("S", "indices"),
    [
        (integer_vectors(1), [1, 2]),
        (integer_vectors(3), [1, 8, 12, 27, 32]),
        (integer_vectors(4), [4, 6, 8]),
        (TotallyDegenerateRing([0, 2, 5]), [2, 4, 7, 9, 14]),
        (TotallyDegenerateRing([0, 2, 4, 6]), [2, 4]),
        (general_twin(integer_vectors(3)), [8, 9]),
        (NumberRing("x^2 + 1"), [1, 6, 25]),
        (NumberRing("x^3 - 2"), [4, 9, 25, 49]),
        (NumberRing("x^4 + 1"), [2, 4, 9]),
        (NumberRing("x^4 + x + 1"), [4, 8]),
        (NumberRing("(x^2 + x + 1)^2 + 2"), [2, 4, 8]),
        (NumberRing("(x^2 + x + 1)*(x^2 + x + 3)").maximal_order(), [4, 8]),
    ],
    ids=str,
)
def test_against_every_sublattice(S, indices):
    for index in indices:
        X, expected = S.suborders(index), by_trying_every_sublattice(S, index)
        assert X.cardinality() == len(X.list()) == len(expected)
        assert set(X) == expected and all(T in X for T in expected) and (S in X) == (index == 1)


@pytest.mark.parametrize("row", STRUCTURES["suborders"], ids=str)
def test_values(row):
    S = NumberRing(row["f"]) if "f" in row else integer_vectors(row["n"])
    X = S.suborders(row["index"])
    assert X.cardinality() == len(set(X)) == row["orders"]
    if "n" in row:
        family = families.orders(row["n"], row["index"])
        assert sum(T.index() == row["index"] for T in family) == row["up_to_isomorphism"]


@pytest.mark.parametrize(("n", "p", "e", "count"), STRUCTURES["subrings_of_Zn"]["rows"])
def test_published_counts(n, p, e, count):
    X = integer_vectors(n).suborders(p**e)
    assert X.cardinality() == count
    if count < 1000:
        assert len(set(X)) == count


@pytest.mark.parametrize("index", [0, -4, QQ(1) / 2, 2.0, "4", None, True])
def test_an_index_is_a_positive_integer(index):
    with pytest.raises((TypeError, ValueError), match="the index"):
        integer_vectors(3).suborders(index)


def test_a_large_prime_is_counted_or_refused_and_listed_lazily():
    p = 10**9 + 7
    assert integer_vectors(4).suborders(p**3).cardinality() == 4 * p + 17  # Liu gives 25 and 37 at 2 and 5
    with pytest.raises(ValueError, match="would go through"):
        integer_vectors(4).suborders(p**6).cardinality()
    assert integer_vectors(4).suborders(p**6).first().index() == p**6


def permuted(S, order):
    return TotallyDegenerateOrder([[b.values()[i] for i in order] for b in S.basis()])


def check_isomorphism(S, T):
    answer, f = S.is_isomorphic(T, certificate=True)
    assert answer == S.is_isomorphic(T) == (f is not None)
    if answer:
        assert (f.domain(), f.codomain()) == (S, T)
        assert all(f(a * b) == f(a) * f(b) for a in S.basis() for b in S.basis())
        assert abs(matrix(ZZ, [T.coordinates(f(b)) for b in S.basis()]).det()) == 1
    return answer


@pytest.mark.parametrize(("n", "index"), [(3, 16), (3, 20), (4, 4)])
def test_isomorphism_and_single_generators_in_the_split_case(n, index):
    orders = integer_vectors(n).suborders(index).list()
    candidates = [(0, *rest) for rest in permutations([a for a in range(-5, 6) if a], n - 1)]
    candidates = [v for v in candidates if prod(abs(a - b) for a, b in combinations(v, 2)) == index]
    for S in orders:
        images = {permuted(S, order) for order in permutations(range(n))}
        assert all(check_isomorphism(S, T) == (T in images) for T in orders)
        answer, a = S.is_monogenic(certificate=True)
        assert answer == any(v in S for v in candidates)
        assert not answer or TotallyDegenerateOrder([a]) == S


@pytest.mark.parametrize("seed", range(10))
def test_rings_given_by_roots(seed):
    rng = random.Random(seed)
    roots = rng.sample(range(-30, 30), 1 + seed % 5)
    R = TotallyDegenerateRing(roots)
    shuffled = TotallyDegenerateOrder([roots])
    for T in (TotallyDegenerateRing([7 - a for a in roots]), TotallyDegenerateRing([a + 3 for a in roots]), shuffled):
        assert check_isomorphism(R, T) and check_isomorphism(T, R)
    assert sorted(shuffled.is_monogenic(certificate=True)[1].values()) in [
        sorted(s * (a - roots[0]) for a in roots) for s in (1, -1)
    ]
    assert not check_isomorphism(TotallyDegenerateRing([0, 1, 6]), TotallyDegenerateRing([0, 2, 5]))


def test_isomorphism_of_number_rings():
    f = x**3 - x - 1
    assert check_isomorphism(NumberRing(f), NumberRing(f.reverse() * -1))
    assert check_isomorphism(NumberRing((x**2 + 1) * (x - 2)), NumberRing((x**2 - 2 * x + 2) * (x + 1)))
    # Two cubic fields of the discriminant -972.
    first, second = (NumberRing(x**3 - a).maximal_order() for a in (6, 12))
    assert first.discriminant() == second.discriminant() and not check_isomorphism(first, second)
    # The three orders of index 31 in Z[x] differ, and in a Galois field the three of index 17 are conjugate.
    for chi, p, expected in ((x**3 - 2, 31, False), (x**3 - 3 * x + 1, 17, True)):
        pairs = list(combinations(NumberRing(chi).suborders(p), 2))
        assert [check_isomorphism(S, T) for S, T in pairs] == [expected] * 3
    F, G = NumberField(x**2 + 1, "i"), NumberField(x**2 - 2, "r")
    assert check_isomorphism(EtaleAlgebra([F, G]).maximal_order(), EtaleAlgebra([G, F]).maximal_order())
    assert not NumberRing(x**2 - 4).is_isomorphic(NumberRing(x**2 + 4))


def test_isomorphism_with_sages_orders():
    F = NumberField(x**2 + x + 1, "w")
    R = NumberRing(x**2 + 3)
    answer, f = R.is_isomorphic(F.order(2 * F.gen()), certificate=True)
    assert answer and f(R.gen()) ** 2 == -3 and not R.is_isomorphic(F.maximal_order())
    assert not TotallyDegenerateRing([0, 3]).is_isomorphic(F.maximal_order())
    assert NumberRing(x - 1).is_isomorphic(ZZ, certificate=True)[1](3) == 3 and not R.is_isomorphic(ZZ)
    with pytest.raises(TypeError, match="not an order"):
        R.is_isomorphic(F)


def test_single_generators_elsewhere():
    S = NumberRing(x**2 - 45).maximal_order()
    answer, a = S.is_monogenic(certificate=True)
    assert answer and S.ambient().order([a]) == S and NumberRing(x**5 - 2).is_monogenic()
    with pytest.raises(NotImplementedError, match="index form"):
        NumberRing(x**3 + x**2 - 2 * x + 8).maximal_order().is_monogenic()


@pytest.mark.parametrize("roots", [[3], [0, 6], [0, 2, 4], [0, 1, 5], [0, 2, 3, 4]], ids=str)
def test_the_congruence_ring(roots):
    S = theorems.congruence_ring(roots)
    for b in product(range(-1, 2), *[range(8)] * (len(roots) - 1)):
        assert (b in S) == all((u - v) % (c - d) == 0 for (c, u), (d, v) in combinations(zip(roots, b), 2))
    assert TotallyDegenerateRing(roots).is_suborder(S)
