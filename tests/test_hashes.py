"""Equal objects have equal hashes, wherever one parent embeds in another."""

from itertools import combinations, islice

import pytest
from sage.all import QQ, ZZ, matrix, seed

from sage_tdring import TotallyDegenerateOrder, TotallyDegenerateRing


def assert_consistent(items, least_pairs):
    equal = [(a, b) for a, b in combinations(items, 2) if a == b]
    assert len(equal) >= least_pairs and [(a, b) for a, b in equal if hash(a) != hash(b)] == []


def test_the_class_group_is_a_subset_of_the_monoid():
    R = TotallyDegenerateRing([0, 5, 12])
    G, M = R.class_group(), R.ideal_class_monoid()
    assert len(set(M) - set(G)) == 90 and set(M) == set(TotallyDegenerateOrder(R.basis()).ideal_class_monoid())
    assert len({hash(c) for c in M}) == 114


@pytest.mark.parametrize("roots", [[0, 5, 12], [0, 8, 16, 48], [0, 2**300, 3**200], range(0, 45, 3)])
def test_classes_ideals_and_orders(roots):
    R = TotallyDegenerateRing(roots)
    S, x = TotallyDegenerateOrder(R.basis()), R.gen()
    P = R.ideal(2, x)
    ideals = [R.ideal(1), R.ideal(1009, x), R.ideal(1009, x) * (x + 1), P, P**2]
    parents = [order.ideal_class_monoid() for order in (R, S)]
    classes = [M(I) for M in parents for I in ideals]
    if len(roots) != 3 or max(roots) < 100:
        classes += [order.class_group()(I) for order in (R, S) for I in ideals[:3]]
    assert_consistent(classes, 9)
    assert_consistent([order.weak_equivalence_class_monoid()(I) for order in (R, S) for I in ideals], 17)
    T = P.multiplier_ring()
    assert_consistent([R, S, T, R.ideal(T), S.ideal(1), R.ideal(2, 3), *ideals, *map(S.ideal_monoid(), ideals)], 15)


def test_classes_of_a_large_order_spread_out():
    with seed(0):
        G = TotallyDegenerateRing([k**3 for k in range(15)]).class_group()
        assert len({hash(G.random_element()) for _ in range(20)}) == 20
    assert len({hash(g) for g in islice(TotallyDegenerateRing([0, 2**400]).class_group(), 50)}) == 50


def test_elements_and_their_canonical_residues():
    R = TotallyDegenerateRing([0, 5, 12])
    rings = [
        R,
        TotallyDegenerateOrder(R.basis()),
        R.maximal_order(),
        R.ambient(),
        R.residue_ring(10),
        R.residue_ring(20),
    ]
    assert_consistent([3, ZZ(3), QQ(3), *(ring(y) for ring in rings for y in (3, R.gen() + 1))], 40)
    G = R.class_group()
    assert_consistent([G, G.subgroup(G.gens()), G.subgroup([G.gen(1)]), G.subgroup([G.gen(1) ** 5])], 2)
    assert len({TotallyDegenerateOrder(2 * matrix.identity(14)), TotallyDegenerateOrder(-2 * matrix.identity(14))}) == 1
