"""Solomon's zeta function, against lists of ideals, known values and the functional equation."""

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from sage.all import RR, ZZ, CyclicPermutationGroup, dumps, loads, next_prime, polygen, prod

from sage_tdring import NumberRing, TotallyDegenerateRing, burnside_ring, integral_group_ring
from sage_tdring.algorithms import _subideal_sums
from sage_tdring.algorithms.etale._fields import Field

from ..support import (
    APPLICATIONS,
    SMALL_NUMBER_RINGS,
    general_twin,
    ideals,
    number_ideals,
    orders,
    published_order,
)

T = ZZ["T"].gen()


@pytest.mark.parametrize("row", APPLICATIONS["zeta"], ids=lambda row: str(row.get("polynomial", row.get("group"))))
def test_stored_numerators(row):
    Z = published_order(row).solomon_zeta_function()
    assert {p: Z.numerator(int(p)).list() for p in row["numerators"]} == row["numerators"] and Z.numerator(11) == 1


@pytest.mark.parametrize("p", [2, 3, 5, 7])
def test_published_families(p):
    assert integral_group_ring([p]).solomon_zeta_function().numerator(p) == 1 - T + p * T**2
    coefficients = [1, -2, 1 + p + p**2, -2 * p, p - p**2 + p**3, p**3 - p**2]
    assert burnside_ring(CyclicPermutationGroup(p**2)).solomon_zeta_function().numerator(p).list() == coefficients


def assert_counts(I):
    Z = I.solomon_zeta_function()
    found = Z.coefficients(18)
    # Once the whole numerators are known, no ideal is listed for a coefficient.
    assert Z.numerator(2)[0] == Z.numerator(3)[0] == 1 and Z.coefficients(18) == found
    assert all(found[m - 1] == len(I.subideals(m)) for m in (1, 2, 3, 4, 5, 6, 8, 9, 16, 18))


@given(orders(3), st.data())
def test_coefficients_count_ideals_in_split_orders(S, data):
    assume(S.index() < 10**7)
    assert_counts(data.draw(ideals(S)))
    assert S.solomon_zeta_function().coefficients(9) == [len(S.ideals_of_index(m)) for m in range(1, 10)]


@given(st.sampled_from([*SMALL_NUMBER_RINGS, "(x^2 + x + 1)^2 + 8", "x^4 + 16", "x^3 - 54"]).map(NumberRing), st.data())
def test_coefficients_count_ideals_in_number_rings(R, data):
    assert_counts(R.ideal(1))
    assert_counts(data.draw(number_ideals(R)))


@pytest.mark.parametrize(
    "S",
    [
        lambda: TotallyDegenerateRing([0, 4, 8, 12]),
        lambda: burnside_ring(CyclicPermutationGroup(8)),
        lambda: integral_group_ring([9]),
        lambda: NumberRing("x^4 - 2*5^4"),
        lambda: NumberRing("x^4 + x + 1").ambient().order(["2*x", "2*x^2", "4*x^3"]),
    ],
)
def test_the_functional_equation_of_the_trace_dual(S):
    S = S()
    for p, d in S.index().factor():
        N = S.ideal(1).trace_dual().solomon_zeta_function().numerator(p)
        assert N.degree() == 2 * d and (p * T**2) ** d * N(1 / (p * T)) == N


def test_both_arithmetics_agree():
    R = TotallyDegenerateRing([0, 4, 6, 9, 18])
    assert all(
        R.solomon_zeta_function().numerator(p) == general_twin(R).solomon_zeta_function().numerator(p) for p in (2, 3)
    )


@pytest.mark.parametrize("roots", [[0, 4], [0, 2, 6], [0, 1, 3, 5]])
def test_the_residue_is_the_mass(roots):
    R = TotallyDegenerateRing(roots)
    mass = sum(1 / c.multiplier_ring().unit_group().order() for c in R.ideal_class_monoid())
    assert R.solomon_zeta_function().residue() == 1 == mass * 2 ** len(roots) / R.delta()


@given(orders(4), st.data())
def test_the_residue_is_the_product_of_the_numerators(S, data):
    assume(S.index() < 10**5)
    for Z in (S.solomon_zeta_function(), data.draw(ideals(S)).solomon_zeta_function()):
        assert Z.residue() == prod(Z.numerator(p)(1 / p) for p in S.index().prime_divisors())


def test_few_terms_need_no_sum_over_classes(monkeypatch):
    monkeypatch.setattr(_subideal_sums, "_FIRST_TERM", 10**9)
    monkeypatch.setattr(_subideal_sums, "_Averages", None)
    R = TotallyDegenerateRing([0, 4, 8, 12, 16])
    assert R.solomon_zeta_function().coefficients(2) == [1, 1] and R.solomon_zeta_function().residue() == 1
    for I in (
        R.ideal(1),
        R.conductor(),
        NumberRing("(x^3 + 8)*(x^3 + 9)").ideal(1),
        NumberRing("x^6 + 2^12").ideal(2, "x"),
    ):
        assert I.solomon_zeta_function().coefficients(9) == [len(I.subideals(m)) for m in range(1, 10)]
    # With so many roots, these are the ideals of Z_2[[x]], once for each residue.
    assert TotallyDegenerateRing(range(0, 1000, 2)).solomon_zeta_function().coefficients(16)[15] == 19


def test_values_are_the_sums():
    Z = NumberRing("x^2 + 12").solomon_zeta_function()
    assert abs(Z(6) - sum(c / RR(m) ** 6 for m, c in enumerate(Z.coefficients(400), 1))) < 1e-11
    assert (
        abs(Z(1 + 1e-8) * 1e-8 - Z.residue()) < 1e-6 and loads(dumps(Z)) == Z != NumberRing("x^2 + 12").zeta_function()
    )


def test_the_papers_function_in_high_degree_loses_no_digits():
    R = TotallyDegenerateRing(range(0, 600, 2))
    assert abs(R.zeta_function()(30) - sum(c / RR(m) ** 30 for m, c in enumerate(R.zeta_coefficients(9), 1))) < 1e-14


def test_one_numerator_factors_nothing(monkeypatch):
    monkeypatch.setattr(Field, "nf", None)
    p, hard = next_prime(10**30), next_prime(10**70) * next_prime(10**80)
    x = polygen(ZZ)
    assert NumberRing(x**2 - p**5 * hard).solomon_zeta_function().numerator(p) == 1 + p * T**2 + p**2 * T**4
    assert NumberRing(x**3 - 16 * hard).solomon_zeta_function().numerator(2).list() == [1, 0, 2, 4, 4, 0, 8]
    R = TotallyDegenerateRing([0, p * hard])
    assert R.solomon_zeta_function().numerator(p) == 1 - T + p * T**2
    assert R.conductor().solomon_zeta_function().numerator(p) == 1 + (p - 1) * T
    assert NumberRing(x**2 - p**3).ideal(p, x).solomon_zeta_function().numerator(p)[1] == p


def test_bad_input_and_progress(capsys):
    Z = TotallyDegenerateRing([0, 2, 4]).solomon_zeta_function()
    with pytest.raises(ValueError, match="not a prime"):
        Z.numerator(4)
    Z.numerator(2, progress=True)
    assert "local classes at 2" in capsys.readouterr().err
