"""Generators, divisibility and Green's classes, against whole tables of products."""

from collections import Counter
from itertools import combinations, product
from math import gcd

import pytest
from sage.all import ZZ, Monoids, libgap, matrix

from sage_tdring import NumberRing, TotallyDegenerateOrder, TotallyDegenerateRing, theorems

from ..support import SMALL_NUMBER_RINGS, STRUCTURES, general_twin

RINGS = [
    *map(TotallyDegenerateRing, ([0], [0, 1], [0, 24], [0, 2, 6], [0, 3, 6], [0, 4, 8], [0, 1, 2, 4])),
    TotallyDegenerateOrder([(0, 2, 0, 0), (0, 0, 2, 0), (0, 0, 0, 2)]),
    TotallyDegenerateOrder([(0, 3, 0), (0, 0, 9)]),
    general_twin(TotallyDegenerateRing([0, 2, 6])),
    *map(NumberRing, [*SMALL_NUMBER_RINGS[:6], "x^2 + 20", "x^4 + 4", "x^4 - 8"]),
]


def ring_of(row):
    return TotallyDegenerateRing(row["ring"]) if isinstance(row["ring"], list) else NumberRing(row["ring"])


def table_of(M):
    classes = M.list()
    position = {c: k for k, c in enumerate(classes)}
    return classes, position, [[position[c * d] for d in classes] for c in classes]


def generated_by(M, generators):
    reached = new = {M.one()}
    while new := {c * g for c in new for g in generators} - reached:
        reached = reached | new
    return reached


@pytest.mark.parametrize("row", STRUCTURES["monoids"], ids=lambda row: str(row["ring"]))
def test_values_from_tables_of_products(row):
    R = ring_of(row)
    M, W = R.ideal_class_monoid(), R.weak_equivalence_class_monoid()
    assert sorted(map(list, Counter(X.cardinality() for X in M.j_classes()).items())) == row["green_sizes"]
    assert (len(W.monoid_generators()), len(M.monoid_generators())) == (row["irreducibles"], row["generators"])
    assert len(generated_by(M, M.monoid_generators())) == row["size"]
    P = W.poset()
    assert (len(P.cover_relations()), P.height()) == (row["covers"], row["height"])


@pytest.mark.parametrize("S", RINGS, ids=str)
def test_irreducibles_and_divisibility_from_the_definitions(S):
    W = S.weak_equivalence_class_monoid()
    classes, position, table = table_of(W)
    reducible = {w for a, row in enumerate(table) for b, w in enumerate(row) if w not in (a, b)}
    expected = set(range(len(classes))) - reducible - {position[W.one()]}
    assert sorted(position[g] for g in W.monoid_generators()) == sorted(expected)
    P = W.poset()
    for (a, c), (b, d) in product(enumerate(classes), repeat=2):
        assert c.divides(d) == (b in table[a]) == P.is_lequal(c, d)
    assert set(table[position[W.zero()]]) == {position[W.zero()]}


@pytest.mark.parametrize("S", RINGS, ids=str)
def test_greens_classes_duals_and_zeros_from_the_definitions(S):
    M = S.ideal_class_monoid()
    classes, position, table = table_of(M)
    multiples = list(map(frozenset, table))
    expected = {frozenset(b for b, other in enumerate(multiples) if other == own) for own in multiples}
    assert {frozenset(position[c] for c in X) for X in M.j_classes()} == expected
    assert all(c in M.j_classes()(c) for c in classes)
    assert all(classes[-1].divides(d) == (b in multiples[-1]) for b, d in enumerate(classes))
    assert all(c.trace_dual() == M(c.ideal().trace_dual()) and c.trace_dual().trace_dual() == c for c in classes)
    zeros = [c for c, row in zip(classes, multiples) if len(row) == 1]
    assert zeros == [c for c in classes if c.is_zero()]
    if zeros:
        assert zeros == [M.zero()]
    else:
        with pytest.raises(ValueError, match="class number"):
            M.zero()
    generators = list(M.monoid_generators())
    assert len(generated_by(M, generators)) == len(classes)
    for k in range(len(generators)):
        assert len(generated_by(M, generators[:k] + generators[k + 1 :])) < len(classes)


@pytest.mark.parametrize("S", [RINGS[1], RINGS[3], NumberRing("x^2 + 92")], ids=str)
def test_the_monoid_in_gap(S):
    M = S.ideal_class_monoid()
    G = libgap(M)
    assert (G.Size(), G.Idempotents().Size()) == (M.cardinality(), len(M.idempotents()))
    c = M.an_element()
    assert libgap(c) in G and libgap(c) * libgap(M[-1]) == libgap(c * M[-1])
    assert sorted(int(X.Size()) for X in G.GreensJClasses()) == sorted(map(len, M.j_classes()))


def test_a_huge_monoid_has_generators_and_a_crowded_prime_is_refused():
    R = TotallyDegenerateRing([0, 10**9 + 7, 3 * 10**12 + 1])
    generators = R.ideal_class_monoid().monoid_generators()
    assert sum(c.is_invertible() for c in generators) == R.class_group().ngens()
    with pytest.raises(ValueError, match="limit of 100"):
        TotallyDegenerateRing([0, 8, 16, 24]).ideal_class_monoid().monoid_generators(limit=100)
    with pytest.raises(ValueError, match="limit of 1000"):
        TotallyDegenerateRing([0, 8, 16, 24]).weak_equivalence_class_monoid().poset()


def pairs_of(c, roots):
    """Return the orbit of the signs that Theorem G gives a class, from the projections of one of its ideals."""
    basis = c.ideal().basis_matrix().change_ring(ZZ)
    basis = matrix(ZZ, [v / gcd(*v) for v in basis.columns()]).transpose()
    pairs = []
    for i, j in combinations(range(len(roots)), 2):
        (_, u), (_, d) = basis.matrix_from_columns([i, j]).hermite_form(include_zero_rows=False)
        pairs.append((i, j, d, u))
    return frozenset(
        tuple((d, s[i] * s[j] * u % d) for i, j, d, u in pairs) for s in product((1, -1), repeat=len(roots))
    )


@pytest.mark.parametrize("roots", [[0, 12], [0, 5, 12], [0, 1, 9], [0, 1, 3, 4], [0, 1, 2, 5]], ids=str)
def test_theorem_g_gives_an_isomorphism(roots):
    M = TotallyDegenerateRing(roots).ideal_class_monoid()
    image = {c: pairs_of(c, roots) for c in M}
    assert len(set(image.values())) == len(image) == theorems._beyond.pair_monoid_size(list(map(ZZ, roots)))
    for c, g in product(M, M.monoid_generators()):
        terms = zip(min(image[c]), min(image[g]))
        assert tuple((gcd(d, e), u * v % gcd(d, e)) for (d, u), (e, v) in terms) in image[c * g]
    assert ("G" in theorems.compare(roots).statements()) == (len(roots) > 2)


@pytest.mark.parametrize("S", [RINGS[2], RINGS[5], NumberRing("x^2 + 92"), NumberRing("x^3 - 16")], ids=str)
def test_pseudo_orders_against_sages_walk_through_the_powers(S):
    parents = [S.ideal_class_monoid(), S.weak_equivalence_class_monoid(), S.class_group(), S.residue_ring(12)]
    for element in (element for parent in parents for element in parent[:40]):
        assert element.pseudo_order() == Monoids().Finite().element_class.pseudo_order(element)
