"""Every row of the comparison agrees, and every row can disagree."""

import pytest
from sage.all import QQ, diagonal_matrix, identity_matrix

from sage_tdring import NumberRing, TotallyDegenerateRing, theorems
from sage_tdring.ideals.ideal import FractionalIdeal
from sage_tdring.invariants.matrix_class_monoid import MatrixClassMonoid
from sage_tdring.matrices import conjugacy
from sage_tdring.theorems import _beyond, cubic, formulas, quadratic, structure

Ring = TotallyDegenerateRing
TWO, THREE, FOUR, FIVE, FIELD = (0, 7), (0, 3, 7), (0, 1, 2, 3), range(5), "x^2 + 20"


def answering(value):
    return lambda real: lambda *args, **options: value


def altering(change):
    return lambda real: lambda *args, **options: change(real(*args, **options))


DOUBLED = altering(lambda value: 2 * value)
ZERO_WITNESS = altering(lambda pair: (pair[0], 0 * pair[1]) if pair[1] is not None else pair)


def always_conjugate(real):
    return lambda A, B, **options: (True, real(A, B, **options)[1] or identity_matrix(A.nrows()))


def one_class(real):
    return lambda M, *args: real(M, M.ring().ideal(1))


def ones_only(real):
    return lambda R, *args: real(R, *[1] * len(args))


# The ring, the row that must notice, and the fault.
SABOTAGES = [
    (THREE, "2.1", "invertible", FractionalIdeal, "is_invertible", answering(True)),
    (FIELD, "2.1", "invertible", FractionalIdeal, "is_invertible", answering(True)),
    (TWO, "2.2", "maximal", FractionalIdeal, "is_prime", answering(False)),
    (THREE, "2.4", "matrix of x", FractionalIdeal, "matrix", altering(lambda A: A.transpose())),
    (FIELD, "2.4", "matrix of x", FractionalIdeal, "matrix", altering(lambda A: A.transpose())),
    (THREE, "2.5", "same class", MatrixClassMonoid, "__call__", one_class),
    (FIELD, "2.5", "same class", conjugacy, "is_conjugate", always_conjugate),
    (THREE, "3.2", "triangular", conjugacy, "triangular_form", ZERO_WITNESS),
    (THREE, "3.4", "triangular", conjugacy, "is_conjugate", ZERO_WITNESS),
    (THREE, "3.5", "one matrix", conjugacy, "reduce_triangular", altering(lambda T: diagonal_matrix(T.diagonal()))),
    (TWO, "3.6", "|ICM", MatrixClassMonoid, "cardinality", DOUBLED),
    (THREE, "3.7", "|ICM", MatrixClassMonoid, "cardinality", DOUBLED),
    (FOUR, "3.8", "|ICM", MatrixClassMonoid, "cardinality", DOUBLED),
    (FIVE, "3.9", "bounds on |Fix", MatrixClassMonoid, "number_of_fixed_points", answering(0)),
    (FIVE, "3.9", "bounds on |ICM", MatrixClassMonoid, "cardinality", answering(1)),
    (THREE, "3.9", "|Fix", MatrixClassMonoid, "number_of_fixed_points", altering(lambda count: count + 1)),
    (FIVE, "3.9", "orbits", MatrixClassMonoid, "cardinality", altering(lambda size: size + 1)),
    (THREE, "4.1", "R lies", Ring, "__contains__", answering(True)),
    (TWO, "4.2", "R equals", Ring, "__contains__", answering(False)),
    (THREE, "4.3", "units", Ring, "unit_group", lambda real: lambda R: real(R.maximal_order())),
    (FOUR, "4.4", "units", Ring, "unit_group", lambda real: lambda R: real(R.maximal_order())),
    (THREE, "4.5", "class number formula", Ring, "class_number", DOUBLED),
    (FIELD, "4.5", "class number formula", NumberRing, "class_number", DOUBLED),
    (THREE, "4.5", "p | Delta_l", Ring, "number_of_primes_above", answering(1)),
    (THREE, "4.5", "residue", Ring, "zeta_residue", DOUBLED),
    (FIELD, "4.5", "residue", NumberRing, "zeta_residue", DOUBLED),
    (THREE, "4.6", "|Cl", Ring, "class_number", DOUBLED),
    (THREE, "4.7", "rho_l", Ring, "delta", answering(QQ(7))),
    (THREE, "4.8", "ratio", formulas, "class_number_limsup", answering(QQ(1) / 1000)),
    (FIVE, "4.8", "limsup attained", formulas, "class_number_limsup", answering(1000)),
    (THREE, "4.8", "liminf", formulas, "class_number_liminf", answering(1)),
    (THREE, "4.8", "liminf", Ring, "class_number", DOUBLED),
    (TWO, "5.1", "every class", quadratic, "quadratic_representatives", answering([])),
    (TWO, "5.1", "distinct", quadratic, "quadratic_ideal", ones_only),
    (TWO, "5.1", "multiplication", quadratic, "quadratic_product", answering(1)),
    (TWO, "5.1", "w up to", quadratic, "quadratic_ideal", lambda real: lambda R, u: real(R, abs(u) + (abs(u) > 7))),
    (TWO, "5.2", "Cl(R)", structure, "residue_units", lambda real: lambda m: real(5 * m)),
    (TWO, "5.2", "onto", quadratic, "quadratic_ideal", ones_only),
    (THREE, "5.3", "Cl(R)", structure, "cubic_groups", altering(lambda groups: (*groups[:2], groups[1]))),
    (THREE, "5.4", "matrix", conjugacy, "is_conjugate", always_conjugate),
    (THREE, "5.4", "matrix", cubic, "cubic_ideal", ones_only),
    (THREE, "5.5", "psi", conjugacy, "is_conjugate", always_conjugate),
    (THREE, "5.6", "psi", cubic, "cubic_ideal", altering(lambda I: 2 * I)),
    (THREE, "5.7", "order", cubic, "psi", ones_only),
    (THREE, "5.7", "onto", cubic, "cubic_groups", altering(lambda groups: (*groups[:2], groups[1]))),
    (THREE, "5.8", "Cl(R)", structure, "coprime_cubic_groups", altering(lambda pair: (pair[0], pair[0].subgroup([])))),
    (FIVE, "A", "Cl(R)", _beyond, "delta_of_level", lambda real: lambda roots, k: 4**k * real(roots, k)),
    (FIVE, "C", "|ICM", MatrixClassMonoid, "cardinality", DOUBLED),
    (THREE, "G", "|ICM", MatrixClassMonoid, "cardinality", DOUBLED),
    (FIVE, "C", "|ICM", _beyond, "_matchings", answering(1)),
]


@pytest.mark.parametrize(
    ("ring", "statement", "claim", "owner", "name", "fault"),
    SABOTAGES,
    ids=[f"{statement} {claim}, {name}" for _, statement, claim, _, name, _ in SABOTAGES],
)
def test_a_row_notices_its_fault(ring, statement, claim, owner, name, fault, monkeypatch):
    monkeypatch.setattr(owner, name, fault(getattr(owner, name)))
    comparison = theorems.compare(ring)
    (row,) = (row for row in comparison._checks if row.statement == statement and row.claim.startswith(claim))
    assert row.agrees is False and not comparison.all_agree() and "NO" in repr(comparison)


@pytest.mark.parametrize("ring", [TWO, THREE, FOUR, FIVE, FIELD])
def test_every_row_has_a_sabotage(ring):
    comparison = theorems.compare(ring)
    assert comparison.all_agree() and not comparison.skipped()
    for row in comparison._checks:
        assert any(row.statement == statement and row.claim.startswith(claim) for _, statement, claim, *_ in SABOTAGES)


@pytest.mark.parametrize(
    "ring",
    [[7], [0, 1], [0, 3], [0, 10**20], [0, 1, 2], [0, 1, 3], [0, 6, 12], [0, 4, 8, 12], range(0, 24, 3), "x^2 - 5*x"]
    + ["x^2 - 40", "(x^2 + 4)*(x - 3)", "x^4 + 16", "(x^2 - 2)*(x^2 - 18)", "x^3 - 1000*(x^2 + x + 1)"],
    ids=str,
)
def test_compare_agrees(ring):
    comparison = theorems.compare(ring)
    assert comparison.all_agree() and {"2.1", "2.5", "4.5"} <= set(comparison.statements())


def test_rows_that_are_too_large_say_so():
    comparison = theorems.compare(range(0, 36, 3))
    assert comparison.all_agree() and "4.6" in comparison.statements() and "3.9" not in comparison.statements()
    assert {("2.5", "same class iff conjugate"), ("A", "Cl(R), beyond the paper")} <= set(comparison.skipped())
    assert repr(comparison).count("skipped") == len(comparison.skipped())
