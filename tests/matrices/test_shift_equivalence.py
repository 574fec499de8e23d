"""Shift equivalence, against published pairs, a rule for triangular matrices, products, and a search."""

import random
from itertools import combinations, product

import pytest
from sage.all import (
    QQ,
    ZZ,
    DiGraph,
    Graph,
    block_diagonal_matrix,
    block_matrix,
    digraphs,
    dumps,
    is_prime,
    loads,
    matrix,
    primes,
    vector,
)

from sage_tdring import (
    NumberRing,
    bowen_franks_group,
    conjugacy_classes,
    is_shift_equivalent,
    shift_equivalence_classes,
    shift_equivalence_obstruction,
)
from sage_tdring.algorithms.etale._fields import Field
from sage_tdring.algorithms.matrices._problem import Problem
from sage_tdring.algorithms.matrices._shift import InvertedPair

from ..support import APPLICATIONS, conjugated, use_shortcuts
from .test_general_conjugacy import block_triangular
from .values import VALUES


@pytest.fixture(params=["with the search", "without it"])
def method(request, monkeypatch):
    if request.param == "without it":
        use_shortcuts(monkeypatch, False)


def decide(A, B):
    A, B = matrix(ZZ, A), matrix(ZZ, B)
    found, witness = is_shift_equivalent(A, B, transformation=True)
    if found:
        R, S, lag = witness
        assert R.base_ring() is S.base_ring() is ZZ and lag >= 1
        assert (B * R, S * B, A**lag, B**lag) == (R * A, A * S, S * R, R * S)
        entries = R.list() + S.list()
        assert sum(c < 0 for c in entries) <= sum(c > 0 for c in entries)
    else:
        why = shift_equivalence_obstruction(A, B)
        assert "not shift equivalent" in repr(why) and (why.kind == "local") == (why.prime is not None)
    assert is_shift_equivalent(B, A) == found
    return found


def test_stored_pairs(method):
    rows = APPLICATIONS["shift_pairs"] + VALUES["shift_pairs"]
    assert [decide(row["A"], row["B"]) for row in rows] == [row["equivalent"] for row in rows]


@pytest.mark.parametrize("row", APPLICATIONS["shift_classes"], ids=lambda row: row["charpoly"])
def test_stored_classes(row):
    X = shift_equivalence_classes(row["charpoly"])
    assert X.cardinality() == len(listed := X.list()) == row["count"] and all(X(A) == A for A in listed)
    assert not any(decide(A, B) for A, B in combinations(listed, 2)) and X.random_element() in X == loads(dumps(X))
    assert all(decide(A, X(A)) for A in conjugacy_classes(row["charpoly"])[:30])


def orbit(c, a, b):
    """The classes modulo a - b that -1 and the primes of ab reach."""
    found, m = {c % (b - a)}, b - a
    while new := {p * r % m for r in found for p in [-1, *ZZ(a * b).prime_divisors()]} - found:
        found |= new
    return found


@pytest.mark.parametrize(("a", "b"), [(2, 19), (3, 16), (-2, 29), (1, 16), (4, 25)])
def test_the_triangular_rule(a, b, method, monkeypatch):
    monkeypatch.setattr(Field, "bnf", None)
    for c, e in product((0, 1, 3), range(b - a)):
        assert decide([[a, c], [0, b]], [[a, e], [0, b]]) == (e in orbit(c, a, b))
    assert shift_equivalence_classes([a, b]).cardinality() == len({min(orbit(c, a, b)) for c in range(b - a)})


@pytest.mark.parametrize(("a", "b"), [(2, 19), (3, 16), (1, 32)])
def test_repeated_eigenvalues_follow_the_determinant_of_the_corner(a, b, method):
    # For a prime b - a, an invertible corner is known by its determinant, up to the same units.
    rng, answers = random.Random(a), set()
    corners = [C for _ in range(8) if (C := matrix(ZZ, 2, 2, [rng.randrange(99) for _ in range(4)])).det() % (b - a)]
    for C, D in combinations([matrix.identity(2), *corners], 2):
        A, B = (block_matrix([[a * matrix.identity(2), X], [0 * X, b * matrix.identity(2)]]) for X in (C, D))
        answers.add(expected := D.det() % (b - a) in orbit(C.det(), a, b))
        assert decide(A, conjugated(B, rng)) == expected
    assert True in answers and (False in answers) == (len(orbit(1, a, b)) < b - a - 1)


@pytest.mark.parametrize("chi", ["x^2 - x + 6", "x^2 + 14", "x^2 - 30*x + 4", "x^2 - 3*x + 27", "x^2 - 20*x - 1"])
def test_sums_of_two_ideals_follow_their_product(chi, method):
    # Over a maximal order, I + J is I J plus the order. So rank 1 decides rank 2.
    R, rng = NumberRing(chi), random.Random(0)
    M = R.ideal_class_monoid()
    classes = M.classes_with_multiplier_ring(R.maximal_order()).list()[:4]
    for I, J, K in rng.choices(list(product(classes, repeat=3)), k=8):
        A, B = (block_diagonal_matrix([c.matrix() for c in pair]) for pair in ((I, J), (K, classes[0])))
        assert decide(conjugated(A, rng), B) == decide((I * J).matrix(), K.matrix())


def test_products_in_both_orders(method):
    rng = random.Random(0)
    for _ in range(60):
        m, n = rng.randint(1, 4), rng.randint(1, 5)
        R, S = (matrix(ZZ, *size, [rng.randint(-1, 3) for _ in range(m * n)]) for size in ((m, n), (n, m)))
        twice = [block_diagonal_matrix([X, X]) for X in (R * S, S * R)]
        assert decide(R * S, S * R) and (m > 2 or decide(twice[0], conjugated(twice[1], rng)))


def test_a_search_finds_nothing_for_a_no():
    def searched(A, B):
        for entries in product(range(-6, 7), repeat=4):
            a, b, c, d = entries
            maps = (det := a * d - b * c) and 4**12 % det == 0 and (R := matrix(2, 2, entries)) * A == B * R
            if maps and (A**12 * ~R).denominator() == 1:
                return True
        return False

    pairs = list(combinations(conjugacy_classes("x^2 - 12*x + 4").list(), 2))
    assert [decide(A, B) for A, B in pairs] == [searched(A, B) for A, B in pairs]


def test_jordan_blocks_and_nilpotent_parts():
    assert decide([[1, 2, 5], [0, 1, 7], [0, 0, 0]], [[1, 0], [2, 1]]) and not decide(
        [[1, 2], [0, 1]], [[1, 4], [0, 1]]
    )
    assert (
        decide([[0, 3], [0, 0]], [[0]]) and not decide([[0]], [[2]]) and not decide([[2, 1], [0, 2]], [[2, 0], [0, 2]])
    )
    assert decide([[2, 1], [0, 2]], [[2, 8], [0, 2]]) and not decide([[2, 1], [0, 2]], [[2, 3], [0, 2]])
    assert shift_equivalence_classes([0]).list() == [0] and shift_equivalence_classes([0, 3])([[3]]).trace() == 3


@pytest.mark.parametrize(("a", "b"), [(2, 19), (3, 16), (-2, 7), (4, 19), (1, 16)])
def test_a_jordan_block_follows_its_extension_class(a, b, method):
    # The class is v + (b - a) u modulo (b - a)^2. Automorphisms multiply it by 1 + t (b - a) and by the units.
    rng, d, answers = random.Random(a), b - a, set()
    units = [s + t * d for s in orbit(1, a, b) for t in range(d)]
    corners = [(rng.randrange(d), v) for v in (0, 0, 0, 1, 3, 3, 5, rng.randrange(d))]
    for (u, v), (y, z) in combinations(corners, 2):
        answers.add(expected := any((s * (v + d * u) - z - d * y) % d**2 == 0 for s in units))
        B = matrix([[a, 1, y], [0, a, z], [0, 0, b]])
        assert decide([[a, 1, u], [0, a, v], [0, 0, b]], conjugated(B, rng)) == expected
    assert answers == {True, False}


@pytest.mark.parametrize("factors", ["2 2 2", "2 2 6 6", "4 4 12", "6 6 35 35", "x^2+6 x^2+6", "x^2-x+6 x^2-x+6 2 2"])
def test_a_lattice_that_contains_a_power_of_the_matrix(factors, method):
    rng = random.Random(factors)
    shape = [ZZ["x"](f if "x" in f else f"x-{f}") for f in factors.split()]
    for _ in range(4):
        A = block_triangular(shape, rng)
        vectors = (A**3).augment(vector(rng.randrange(9) for _ in A.rows()), subdivide=False)
        basis = block_matrix([[A**k * vectors for k in range(3)]]).transpose().hermite_form(include_zero_rows=False)
        assert decide(A, conjugated(basis.transpose().solve_right(A * basis.transpose()), rng))


def test_pairs_that_no_conjugacy_settles(method):
    A = matrix([[2, 1, 0], [0, 2, 2], [0, 0, 19]])
    assert decide(A, A.transpose()) and decide([[2, 3, 4], [0, 1, 4], [0, 0, 2]], [[5, 6, 32], [-2, -2, 0], [0, 0, 2]])


@pytest.mark.parametrize("chi", ["x^2 - 12*x + 4", "x^2 - 2*x + 36", "x^3 - 4*x + 24", "x^3 - 21*x^2 + 122*x - 168"])
def test_the_method_for_repeated_eigenvalues_agrees_with_the_list(chi):
    X = shift_equivalence_classes(chi)
    for A, B in product(X[:4], conjugacy_classes(chi)[:12]):
        pair = InvertedPair(Problem(A, B).pair)
        assert (not pair.local_reason() and pair.decide(proof=True, witness=False).is_yes) == (X(B) == A)


def test_zero_may_repeat_in_a_list():
    X = shift_equivalence_classes("x^7 * (x - 2)")
    assert X.cardinality() == 1 and X(digraphs.DeBruijn(2, 3)) == X[0] and X[0].nrows() == 8 and loads(dumps(X)) == X
    assert shift_equivalence_classes([0, 0, 2, 19]).cardinality() == 3
    assert shift_equivalence_classes([0] * 4).list() == [matrix(4, 4)]


@pytest.mark.parametrize("rows", [[[3, 2], [2, 3]], [[3, -2], [-2, 0]], [[0, 1], [1, 1]]])
def test_a_graph_keeps_its_weights(rows):
    A = matrix(rows)
    for G in (DiGraph(A), DiGraph(A, weighted=True), Graph(A), Graph(A, weighted=True)):
        assert bowen_franks_group(G) == bowen_franks_group(A) and is_shift_equivalent(G, A)


@pytest.mark.filterwarnings("ignore:the graph is not weighted")
def test_labels_are_not_weights():
    edges = [(0, 0, 5), (0, 1, 0), (1, 0, 1)]
    assert is_shift_equivalent(DiGraph(edges, loops=True), [[1, 1], [1, 0]])
    assert is_shift_equivalent(DiGraph([*edges, (0, 0, 2)], loops=True, multiedges=True, weighted=True), [[7]])
    for label in (None, "a", QQ(1) / 2):
        with pytest.raises((TypeError, ValueError), match="weight of an edge"):
            bowen_franks_group(DiGraph([(0, 1, label)], weighted=True))


def test_the_class_of_a_vector():
    rng = random.Random(0)
    for A in [matrix([[3, 2], [2, 3]]), matrix([[2]]), matrix([[1]]), matrix([[3, 6, 0], [2, 5, 4], [0, 6, 9]])]:
        for _ in range(20):
            v, w = (vector(rng.randint(-4, 4) for _ in A.rows()) for _ in range(2))
            (G, g), (_, h) = bowen_franks_group(A, v), bowen_franks_group(A, w)
            assert bowen_franks_group(A) == G and bowen_franks_group(A, v + (1 - A) * w)[1] == g
            assert (g == h) == (v - w in (1 - A).column_module()) and (
                g * h / bowen_franks_group(A, v + w)[1]
            ).order() == 1
    with pytest.raises(ValueError, match="3 entries"):
        bowen_franks_group([[2]], [1, 1, 1])


def test_graphs_and_bad_input():
    loops = DiGraph({0: [0, 0]}, loops=True, multiedges=True)
    assert (
        is_shift_equivalent(loops, digraphs.DeBruijn(2, 3)) and bowen_franks_group(digraphs.DeBruijn(4, 2)).order() == 3
    )
    for A, cause in ([[1, 2]], "not square"), ([[QQ(1) / 2]], "integer"):
        with pytest.raises(ValueError, match=cause):
            is_shift_equivalent(A, [[1]])
    with pytest.raises(ValueError, match="repeated"):
        shift_equivalence_classes([2, 2])


def test_a_witness_too_large_to_hold():
    # Only powers of 2 are available, and this one is far from 1.
    p = next(p for p in primes(10**22, 10**23) if is_prime((p + 1) // 2))
    A, B = ([[1, c], [0, p + 1]] for c in (1, pow(2, 10**21 // 7, int(p))))
    assert is_shift_equivalent(A, B)
    with pytest.raises(MemoryError, match="witness"):
        is_shift_equivalent(A, B, transformation=True)


def test_a_small_witness_is_found_where_the_units_are_large():
    A = matrix([[18, -51, 56, 18], [-1, -6, 15, -1], [-101, 3, 57, -101], [0, 0, 0, 0]])
    B = matrix([[-1768, -472, -140], [4246, 1132, 332], [8788, 2345, 705]])
    R, S, lag = is_shift_equivalent(A, B, True)[1]
    assert A**lag == S * R and max(R.height(), S.height()) < 10**12


def test_the_bowen_franks_group_is_compared_with_any_kind_of_group():
    A = matrix([[3, 2, 1], [2, 3, 7], [0, 4, 1]])
    for K in bowen_franks_group(A), bowen_franks_group(A, [1, 1, 1])[0]:
        assert K.is_isomorphic(ZZ**3 / (1 - A).column_module()) and not K.is_isomorphic(ZZ**1)


def test_numbers_on_the_edges_of_an_unweighted_graph_are_not_dropped_in_silence():
    G = DiGraph([(0, 0, 1), (0, 1, 3), (1, 0, 2), (1, 1, 1)], loops=True)
    with pytest.warns(UserWarning, match="not weighted"):
        assert bowen_franks_group(G).order() == 1
    G.weighted(True)
    assert bowen_franks_group(G).order() == 6
