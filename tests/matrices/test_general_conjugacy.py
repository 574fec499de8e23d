"""Conjugacy of any matrices. Most tests run with the shortcuts off too, which would hide a fault."""

import logging
import random
from itertools import combinations, product
from math import gcd, prod

import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.all import (
    QQ,
    SL2Z,
    ZZ,
    BinaryQF,
    NumberField,
    block_diagonal_matrix,
    block_matrix,
    companion_matrix,
    dumps,
    graphs,
    loads,
    matrix,
    next_prime,
    pari,
    polygen,
    seed,
)

from sage_tdring import conjugacy_obstruction, is_conjugate, is_locally_conjugate
from sage_tdring.algorithms.etale import _fields
from sage_tdring.algorithms.etale._fields import Field
from sage_tdring.algorithms.matrices import _congruences, _global, _local, _search
from sage_tdring.algorithms.matrices._problem import Problem
from sage_tdring.algorithms.matrices._transvections import shortened

from ..support import NUMBER_RINGS, conjugated, run_python, unimodular, use_shortcuts

x = polygen(ZZ)


@pytest.fixture(params=[True, False], ids=["shortcuts", "main method"])
def method(request, monkeypatch):
    if not request.param:
        use_shortcuts(monkeypatch, False)
        monkeypatch.setattr(Problem, "_by_normal_forms", lambda problem, **options: None)
        monkeypatch.setattr(_local, "_DIRECT_TRIES", 0)
        monkeypatch.setattr(_global, "_RANDOM_UNITS", 0)


def decide(A, B, group="GL"):
    """Return the answer, with its witness checked."""
    found, P = is_conjugate(A, B, True, group)
    if found:
        assert P.base_ring() is ZZ and P * matrix(A) == matrix(B) * P
        assert P.det() in ((1,) if group == "SL" else (1, -1))
    return found


@pytest.mark.parametrize("start", range(5))
def test_reference_pairs(start, method):
    for row in NUMBER_RINGS["matrix_pairs"][start::5]:
        for group in set(row) & {"GL", "SL"}:
            why = conjugacy_obstruction(row["A"], row["B"], group)
            assert decide(row["A"], row["B"], group) == row[group] == (why is None), row
            if why:
                assert is_locally_conjugate(row["A"], row["B"]) == (why.kind in ("global", "determinant"))
                assert why.kind != "local" or not is_locally_conjugate(row["A"], row["B"], why.prime)
                assert (why.kind == "determinant") == (group == "SL" and row.get("GL", True))


def two_block_invariant(C, d):
    divisors = [gcd(d, int(s)) for s in C.elementary_divisors()[: min(C.dimensions())]]
    if not C.is_square():
        return divisors
    # With s_r = d the modulus is 1, and otherwise each s_i divides a nonzero elementary divisor.
    unit, modulus = C.det() // prod(divisors), d // divisors[-1]
    return divisors, {unit % modulus, -unit % modulus}


@pytest.mark.parametrize(("r", "s", "d"), [(1, 1, 24), (2, 2, 16), (2, 2, 13), (2, 2, 45), (2, 3, 8), (3, 3, 27)])
def test_two_scalar_blocks(r, s, d, method):
    rng, answers = random.Random(d), set()
    scales = [1] * 4 + [int(p) for p in ZZ(d).prime_divisors()]
    corners = [matrix(ZZ, r, s, [rng.randrange(d) for _ in range(r * s)]) * rng.choice(scales) for _ in range(7)]
    corners.append(unimodular(r, rng) * corners[0] * unimodular(s, rng) + d * corners[1])
    for C, D in combinations(corners, 2):
        A, B = (block_matrix([[matrix(ZZ, r, r), X], [matrix(ZZ, s, r), d * matrix.identity(s)]]) for X in (C, D))
        answers.add(expected := two_block_invariant(C, d) == two_block_invariant(D, d))
        assert decide(A, conjugated(B, rng)) == expected
    assert answers == {True, False}


@pytest.mark.parametrize(("a", "b"), [(4, 6), (5, 5), (8, 16), (9, 27), (7, 3)])
def test_regular_nilpotent_matrices(a, b, method):
    rng = random.Random(a)
    for c, e in product(range(-2, 7), (1, 3)):
        A, B = (matrix([[0, a, y], [0, 0, b], [0, 0, 0]]) for y in (c, e))
        assert decide(A, conjugated(B, rng)) == ((c - e) % gcd(a, b) == 0)
    assert decide(A, matrix([[0, b, c], [0, 0, a], [0, 0, 0]])) == (a == b)


SHAPES = [
    [x, x, x],
    [x, x, x, x, x],
    [x, x, x - 8, x - 8],
    [x, x - 9, x - 9, x + 27, x],
    [x**2 + 5, x**2 + 5],
    [x**2 + 1, x - 1, x**2 + 1, x - 1],
    [x**2 + 23, x**2 + 23, x - 3],
    [x**2 - 10, x**2 - 10, x**2 - 10],
    [x**2 + 36, x**2 - 8, x],
    [x**3 - 11, x**3 - 11],
    [x**2 + x + 1, x**2 + x + 1, x**2 + 3, x + 1],
]


def block_triangular(shape, rng):
    A = block_diagonal_matrix([companion_matrix(f) for f in shape], subdivide=False).__copy__()
    block = [k for k, f in enumerate(shape) for _ in range(f.degree())]
    scale, semisimple = rng.choice([1, 2, 8, 9, 72]), rng.random() < 0.4
    for i, j in combinations(range(len(block)), 2):
        if block[i] < block[j] and not (semisimple and shape[block[i]] == shape[block[j]]):
            A[i, j] = scale * rng.choice([0, 0, 1, -1, 2, 3, 4, 16, 27])
    return A


@pytest.mark.parametrize("shape", SHAPES, ids=str)
def test_conjugates_of_block_triangular_matrices(shape, method):
    rng = random.Random(len(str(shape)))
    for group in ("GL", "SL", "SL", "GL"):
        A = block_triangular(shape, rng)
        assert decide(conjugated(A, rng), conjugated(A, rng), group)


@pytest.mark.parametrize("chi", [x**2 + 5, x**2 + 23, x**2 - 79, x**3 - 11])
def test_sums_of_ideals_follow_their_steinitz_class(chi, method):
    F, rng = NumberField(chi, "a"), random.Random(0)
    ideals = [F.ideal(1), *(P for p in (2, 3, 5) for P in F.primes_above(p))][:4]

    def action(pair):
        bases = [matrix([b.vector() for b in I.basis()]) for I in pair]
        return block_diagonal_matrix([B * F.gen().matrix() * ~B for B in bases]).transpose().change_ring(ZZ)

    for first, second in combinations(list(product(ideals, repeat=2))[::3], 2):
        assert decide(action(first), conjugated(action(second), rng)) == (prod(first) / prod(second)).is_principal()


@pytest.mark.parametrize("roots", [[0, 12], [0, 5, 12], [0, 4, 8], [0, 3, 9, 12], [0, 2, 4, 8]])
def test_the_general_method_matches_the_normal_form(roots):
    rng, n = random.Random(sum(roots)), len(roots)
    for _ in range(25):
        A = matrix(ZZ, n, n, lambda i, j: roots[i] if i == j else rng.randrange(12) * (i < j))
        B = A.__copy__()
        B[0, rng.randrange(1, n)] *= rng.choice([-1, 5, 7, 2])
        for special in (False, True):
            problem = Problem(A, conjugated(B, rng), shortcuts=False)
            general = problem._in_general(special=special, proof=True, witness=True)
            assert general.is_yes == problem._by_normal_forms(special=special, witness=False).is_yes


def proper_class(a, b, c):
    """Return a complete invariant of a form under SL_2(Z), from Gauss's reduction."""
    if b * b < 4 * a * c:
        return a > 0, tuple(BinaryQF(abs(a), b if a > 0 else -b, abs(c)).reduced_form())
    return min(map(tuple, BinaryQF(a, b, c).reduced_form().cycle(proper=True)))


@pytest.mark.parametrize("D", [-3, -4, -23, -36, -96, -147, 5, 12, 96, 148, 229, 316, 325])
def test_two_by_two_matrices_are_quadratic_forms(D, method):
    rng, t = random.Random(D), D % 2
    forms = [
        (a, b, (b * b - D) // (4 * a)) for a in range(-9, 10) for b in range(-9, 10) if a and (b * b - D) % (4 * a) == 0
    ]
    for (a, b, c), other in combinations(rng.sample(forms, 7), 2):
        A, B = (matrix([[(t - v) // 2, -w], [u, (t + v) // 2]]) for u, v, w in ((a, b, c), other))
        proper, improper = (proper_class(*form) == proper_class(*other) for form in ((a, b, c), (-a, b, -c)))
        assert (decide(A, B, "SL"), decide(A, B)) == (proper, proper or improper)


def test_strongly_regular_graphs():
    rng = random.Random(1)
    shrikhande, rook = graphs.ShrikhandeGraph().adjacency_matrix(), graphs.RookGraph([4, 4]).adjacency_matrix()
    assert conjugacy_obstruction(shrikhande, rook).prime == 2
    found, P = is_conjugate(conjugated(shrikhande, rng, 30), conjugated(shrikhande, rng, 30), True, "SL")
    assert found and P.height() < 10**4


def test_the_chang_graphs():
    first, second, _ = (graph.adjacency_matrix() for graph in graphs.chang_graphs())
    assert decide(first, second) and not decide(first, graphs.CompleteGraph(8).line_graph().adjacency_matrix())


def test_large_entries_need_no_class_group(monkeypatch):
    monkeypatch.setattr(_fields.Field, "nf", None)
    rng = random.Random(2)
    A, U = matrix(ZZ, 20, 20, lambda i, j: rng.randint(-9, 9)), unimodular(20, rng)
    assert is_conjugate(A, U * A * ~U, True)[1] in (U, -U)
    hard = next_prime(10**70) * next_prime(10**71)
    why = conjugacy_obstruction([[0, 1], [0, 0]], [[0, hard], [0, 0]])
    assert why.kind == "local" and "any prime p" in repr(why)
    double = block_diagonal_matrix([A[:8, :8]] * 2)
    assert decide(double, conjugated(double, rng))


def test_integer_eigenvalues_need_no_class_group(monkeypatch, method):
    monkeypatch.setattr(_fields.Field, "bnf", None)
    row = NUMBER_RINGS["matrix_pairs"][0]
    assert not conjugacy_obstruction(row["A"], row["B"], proof=False).assumes_grh


def test_unipotent_matrices_of_size_10(method):
    rng = random.Random(3)
    for density in (1, 0.3):
        A = matrix(
            ZZ,
            10,
            10,
            [
                int(i == j) + (i < j and rng.random() < density) * rng.randint(-6, 6)
                for i, j in product(range(10), repeat=2)
            ],
        )
        assert decide(A, conjugated(A, rng), "SL")


def test_the_modular_group_with_long_entries():
    rng, (L, R) = random.Random(4), (matrix([[1, 1], [0, 1]]), matrix([[1, 0], [1, 1]]))
    # A cyclic word in L and R is a complete invariant, and its reverse has the same trace.
    word = [L**3, R**5, L**7, R**2, L, R**4, L**6, R**9]
    A, B = (conjugated(prod(letters), rng, 40) for letters in (word, word[::-1]))
    assert A.trace() == B.trace() > 10**4 and not decide(SL2Z(A), SL2Z(B), "SL")
    assert decide(A, conjugated(prod(word[3:] + word[:3]), rng, 40), "SL")


def test_rational_matrices(method):
    A, B = matrix(QQ, [["1/2", "1/3"], [0, "1/2"]]), matrix(QQ, [["1/2", "2/3"], [0, "1/2"]])
    assert decide(A, conjugated(A, random.Random(0))) and not decide(A, B) and is_locally_conjugate(A, B, 3)
    assert conjugacy_obstruction(A, B).prime == 2 and conjugacy_obstruction(A, A[0, 0] * A**0).factor == x - A[0, 0]


def test_the_witness_and_the_random_states_are_fixed(method):
    row = next(row for row in NUMBER_RINGS["matrix_pairs"][60:] if row.get("GL"))
    witnesses = set()
    for start in (1, 2, 3):
        with seed(start):
            _fields._field.cache_clear()
            pari.setrand(start)
            before = pari.getrand()
            witnesses.add(str(is_conjugate(row["A"], row["B"], True)[1]))
            assert pari.getrand() == before
            drawn = ZZ.random_element(10**20)
        with seed(start):
            assert drawn == ZZ.random_element(10**20)
    assert len(witnesses) == 1


def test_the_same_witness_in_another_process():
    A = block_triangular(SHAPES[5], random.Random(0))
    B = conjugated(A, random.Random(0))
    call = f"print(is_conjugate({list(map(list, A))}, {list(map(list, B))}, True)[1])"
    assert run_python("-c", f"from sage_tdring import *; {call}").stdout.strip() == str(is_conjugate(A, B, True)[1])


def test_proof_decides_whether_a_no_rests_on_grh(caplog):
    A, B = [[0, -7 * 10007], [1, 0]], [[0, -10007], [7, 0]]
    _fields._field.cache_clear()
    with caplog.at_level(logging.INFO, "sage_tdring"):
        why = conjugacy_obstruction(A, B, proof=False)
        assert why.assumes_grh and "assuming GRH" in repr(why) and "proving" not in caplog.text
        assert "class group and units of the field of x^2 + 70049" in caplog.text
        assert not conjugacy_obstruction(A, B).assumes_grh and "proving" in caplog.text
    assert loads(dumps(why)) == why


def test_a_yes_does_not_expand_a_unit(monkeypatch):
    monkeypatch.setattr(_global.DeterminantEquation, "witness", None)
    d = next(d for d in map(ZZ, range(10**11 + 3, 10**12, 4)) if d.is_prime())
    assert is_conjugate([[0, d], [1, 0]], [[1, (d - 1) // 2], [2, -1]], proof=False)


@pytest.mark.filterwarnings("ignore:cypari2 leaked")
def test_an_interrupted_class_group_leaves_everything_usable():
    p, state = next_prime(10**70), pari.getrand()
    with pytest.raises(AlarmInterrupt):
        alarm(0.5)
        is_conjugate([[0, -7 * p, 0], [1, 0, 0], [0, 0, 0]], [[0, -p, 0], [7, 0, 0], [0, 0, 0]])
    cancel_alarm()
    assert pari.getrand() == state and not is_conjugate([[0, -5], [1, 0]], [[-1, -3], [2, 1]])


def test_bad_input_names_the_cause():
    for call, cause in [
        (lambda: is_conjugate([[0.5]], [[0.5]]), "exact rational"),
        (lambda: is_locally_conjugate([[1]], [[1]], 4), "not a prime"),
        (lambda: conjugacy_obstruction([[1, 2]], [[1]]), "not square"),
        (lambda: conjugacy_obstruction([[1]], [[1]], "PGL"), "'GL' or 'SL'"),
    ]:
        with pytest.raises((TypeError, ValueError), match=cause):
            call()
    assert "characteristic polynomials" in repr(conjugacy_obstruction([[1]], [[1, 0], [0, 1]]))


@pytest.mark.parametrize("group", ["GL", "SL"])
def test_long_conjugates_of_a_small_matrix_need_no_class_group(group, monkeypatch):
    monkeypatch.setattr(Field, "bnf", property(lambda field: pytest.fail("a class group was asked for")))
    rng = random.Random(3)
    small = matrix(ZZ, 11, 11, lambda i, j: rng.randint(-9, 9))
    A, B = conjugated(small, rng, 600), conjugated(small, rng, 600)
    answer, P = is_conjugate(A, B, transformation=True, group=group)
    assert A.height() > 10**20 and answer and P * A == B * P and P.det() in ((1,) if group == "SL" else (1, -1))


@pytest.mark.parametrize("m", [1, 2, 12, 50, 360])
def test_elimination_gives_the_lattice_of_the_hermite_form(m):
    rng = random.Random(m)
    conditions = pari(matrix(ZZ, 9, 14, [rng.randrange(m) * rng.choice([0, 1, 2, 5]) for _ in range(126)]))
    basis, inverse = _congruences._by_elimination(conditions, m, [int(p) for p in ZZ(m).prime_divisors()])
    assert basis * inverse == 1 and basis.mathnf() == _congruences._by_hermite_form(conditions, pari(m))[0].mathnf()


def test_a_small_witness_of_a_large_matrix_waits_for_no_local_test(monkeypatch):
    monkeypatch.setattr(_search, "Homs", None)
    rng = random.Random(0)
    A = matrix(ZZ, 30, 30, [rng.randint(-9, 9) for _ in range(900)])
    assert decide(A, conjugated(A, rng, 90))


@pytest.mark.parametrize("group", ["GL", "SL"])
def test_a_relabelled_graph_has_a_permutation_for_a_witness(group):
    rng, petersen = random.Random(0), graphs.PetersenGraph().adjacency_matrix()
    arcs = block_diagonal_matrix([matrix([[2, 1, 0], [0, 2, 5], [-1, 0, 0]])] * 5)
    for A in (petersen, 3 - 2 * petersen, arcs, graphs.PaleyGraph(13).adjacency_matrix()):
        order = rng.sample(range(A.nrows()), A.nrows())
        B = A.matrix_from_rows_and_columns(order, order)
        found, P = is_conjugate(A, B, True, group)
        assert found and P * A == B * P and (P.det() == 1 if group == "SL" else P * P.transpose() == 1)


def test_only_a_witness_of_moderate_length_is_shortened():
    C = companion_matrix(ZZ["x"]([-2, 0, 1]))
    A = block_diagonal_matrix([C, C], subdivide=False, sparse=False)
    shape, step = Problem(A, A).pair.source, matrix([[2, 1], [1, 1]]).tensor_product(C**0, subdivide=False)
    moderate, huge = (shortened(pari(step**k), shape, shape).sage() for k in (100, 10**5))
    assert moderate * A == A * moderate and moderate.det() == 1 and moderate.height() < 10
    assert huge == step ** (10**5)
