"""Class groups, units and zeta functions of orders in products of number fields."""

import logging
from itertools import product
from math import gcd

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import (
    RR,
    ZZ,
    BinaryQF,
    BinaryQF_reduced_representatives,
    NumberField,
    dumps,
    latex,
    loads,
    pari,
    pi,
    polygen,
    prod,
    proof,
    seed,
)

from sage_tdring import NumberRing, TotallyDegenerateRing
from sage_tdring.algorithms.etale import _fields, _ideles, _structure

from ..support import (
    NUMBER_RINGS,
    SMALL_NUMBER_RINGS,
    number_ideals,
    number_orders,
    published,
    published_order,
    run_python,
)

t = polygen(ZZ, "t")


@published("class_group", "class_number", "narrow_class_number")
def test_published_values(row):
    S = published_order(row)
    G = S.class_group(proof=False)
    found = {
        "class_group": lambda: list(G.gens_orders()),
        "class_number": G.order,
        "unit_group": lambda: list(S.unit_group(proof=False).gens_orders()),
        "narrow_class_number": lambda: S.narrow_class_group().order(),
    }
    assert all(found[key]() == row[key] for key in set(found) & set(row))
    for g, I, d in zip(G.gens(), G.gens_ideals(), G.gens_orders()):
        assert G(I) == g and I.is_coprime(S.conductor()) and I.norm() ** 2 <= 10**4 * abs(S.discriminant())
        assert d > 50 or [(I**k).is_principal(proof=False) for k in d.divisors()] == [k == d for k in d.divisors()]


def test_class_numbers_of_x2_plus_n():
    (expected,) = (value for key, value in NUMBER_RINGS.items() if "A000003" in key)
    assert [NumberRing(t**2 + n).class_number() for n in range(1, 41)] == expected


@pytest.mark.parametrize("chi", [t**2 + 5 * 13 * 17, t**2 - 79, t**3 - 182, t**4 + 21 * t**2 + 5, t**3 - 28 * t + 8])
def test_maximal_orders_match_sage(chi):
    F = NumberField(chi, "a")
    O = NumberRing(F.maximal_order())
    assert O.class_group().is_isomorphic(F.class_group()) and O.narrow_class_group().is_isomorphic(
        F.narrow_class_group()
    )
    assert (
        float(O.regulator()) == pytest.approx(float(F.regulator())) and O.unit_group().rank() == F.unit_group().rank()
    )
    assert O.zeta_coefficients(30) == F.zeta_coefficients(30)
    for P in F.primes_above(3) + F.primes_above(7):
        assert O.class_group()(O.ideal(P)).order() == F.class_group()(P).order()


@pytest.mark.parametrize("D", [-23 * 4, -3 * 144, -4 * 225, -7 * 81, -20 * 49, 96, 148, 5 * 64, 8 * 225, 229 * 4])
def test_quadratic_forms_compose_like_narrow_classes(D):
    S = NumberRing(t**2 - D % 2 * t + (D % 2 - D) // 4)
    G, root = S.narrow_class_group(), 2 * S.gen() - D % 2

    def ideal(form):
        return S.ideal(form[0], (root - form[1]) / 2)

    forms = [f for f in BinaryQF_reduced_representatives(ZZ(D), primitive_only=True) if gcd(*f) == 1]
    if D > 0:
        cycles = {frozenset(g.cycle(proper=True)) for f in forms for g in (f, BinaryQF(-f[0], f[1], -f[2]))}
        forms = [min(g for g in cycle if g[0] > 0) for cycle in cycles]
    assert len({G(ideal(f)) for f in forms}) == len(forms) == G.order()
    assert all(G(ideal(f * g)) == G(ideal(f)) * G(ideal(g)) for f, g in product(forms[:4], repeat=2) if (f * g)[0] > 0)
    assert all(G(g.ideal()) == g for g in G)


@given(st.data(), number_orders())
def test_classes_are_a_homomorphism_with_the_principal_ideals_as_kernel(data, S):
    I, J = (data.draw(number_ideals(S)) for _ in range(2))
    k = S.ambient()(ZZ["x"](data.draw(st.lists(st.integers(-99, 99), min_size=1, max_size=3)))) ** 3 + 1001
    found, witness = (k * I).is_equivalent(I, certificate=True)
    assert found and witness * I == k * I
    I, J = (L if L.is_invertible() else S.primes_above(data.draw(st.sampled_from([11, 13, 29])))[-1] for L in (I, J))
    for G in (S.class_group(), S.narrow_class_group()):
        assert G(I * J) == G(I) * G(J) and G(k**2 * I) == G(I) == G(G(I).ideal()) == G(G(I).exponents())
    G = S.class_group()
    found, generator = (I ** G(I).order()).is_principal(certificate=True)
    assert found and S.ideal(generator) == I ** G(I).order() and I.is_principal() == G(I).is_principal()
    T = data.draw(st.sampled_from(S.minimal_overorders()))
    f = G.extension_map(T)
    assert f(G(I)) == T.class_group()(I.change_ring(T)) and f.is_surjective()


@given(number_orders())
def test_units(S):
    U, V = S.unit_group(), S.maximal_order().unit_group()
    assert all(u.is_unit() and U(u) == g for g, u in zip(U.gens(), U.gens_values()))
    with seed(0):
        for _ in range(4):
            u, v = U.random_element(), V.random_element()
            assert U(u.value()) == u == U.from_factors(u.factors()) == loads(dumps(u))
            assert (v.value() in S) == (v in V.subgroup([V(y) for y in U.gens_values()]))


@given(number_orders())
def test_the_class_number_formula_of_jordan_and_poonen(S):
    # PARI's L-functions give the residues of the fields without their class groups.
    fields = S.ambient().components()
    residue = prod(RR(pari(F.polynomial()).lfun(1).polcoef(-1)) for F in fields if F.degree() > 1)
    for p in S.index().prime_divisors():
        residue *= S.maximal_order().euler_factor(p)(1 / p) / S.euler_factor(p)(1 / p)
    r1, r2 = (sum(column) for column in zip(*(F.signature() for F in fields)))
    w = S.unit_group().torsion_subgroup().order()
    formula = 2**r1 * (2 * RR(pi)) ** r2 * S.class_number() * S.regulator() / w / RR(abs(S.discriminant())).sqrt()
    assert float(formula) == pytest.approx(float(residue), rel=1e-12) == float(S.zeta_residue())


@pytest.mark.parametrize("chi", SMALL_NUMBER_RINGS[::3])
def test_the_zeta_function_is_its_dirichlet_series(chi):
    S = NumberRing(chi)
    coefficients = S.zeta_coefficients(60)
    assert float(S.zeta_function()(8)) == pytest.approx(
        float(sum(c / ZZ(n) ** 8 for n, c in enumerate(coefficients, 1)))
    )
    assert all(coefficients[m - 1] == len(S.ideals_of_index(m)) for m in range(1, 30) if gcd(m, S.index()) == 1)


def test_huge_units_stay_factored():
    d = next(d for d in map(ZZ, range(10**13 + 3, 10**14, 4)) if d.is_prime())
    S = NumberRing(t**2 - 49 * d)
    U = S.unit_group(proof=False)
    u = U.gen(1) ** 10**6
    assert S.regulator(proof=False) > 10**6 and len(dumps(u)) < 10**5 and loads(dumps(u)) == u and len(latex(u)) < 99
    G = S.class_group(proof=False)
    P = next(P for p in (3, 5, 11, 13, 17) for P in S.primes_above(p) if P.norm() == p)
    assert (P ** G(P).order()).is_principal(proof=False)


def test_a_result_under_grh_is_proved_before_it_is_given_as_proved(caplog):
    _fields._field.cache_clear()
    S = NumberRing(t**2 + 100003)
    with caplog.at_level(logging.INFO, "sage_tdring"):
        with proof.WithProof("number_field", False):
            G = S.class_group()
            assert S.ideal_class_monoid().cardinality() and not G.gen(0).ideal().is_principal() and loads(dumps(G)) is G
        assert "proving" not in caplog.text
        assert S.class_group() is G and "proving" in caplog.text
        caplog.clear()
        assert TotallyDegenerateRing([0, 100003]).class_number() and "class group" not in caplog.text


def test_generators_are_the_same_in_another_process():
    chi = "x^3 - 12*x^2 - 6324*x + 459510"
    state = pari.getrand()
    here = NumberRing(chi).class_group().gens()
    assert repr(here) and pari.getrand() == state
    script = f"from sage.all import *; pari.setrand(77); print(NumberRing({chi!r}).class_group().gens())"
    assert run_python("-c", f"from sage_tdring import *; {script}").stdout.strip() == repr(here)


@pytest.mark.parametrize(
    "chi", ["x^2 + 23", "x^2 - 10", "x^3 - x - 1", "x^3 - 3*x - 1", "x^4 - x - 1", "(x^2 - 2)*(x - 1)"]
)
def test_the_structure_without_large_logarithms_is_the_structure(chi, monkeypatch):
    monkeypatch.setattr(_structure, "_LARGE_PRIME", 6)
    R, spared = NumberRing(chi), 0
    for m in (23, 29, 43, 59, 67, 139, 199, 521, 23 * 47, 4 * 83):
        S = R.ambient().order([m * R.gen()])._arithmetic
        for narrow, group in (False, S.picard), (True, S.narrow_picard):
            places = _ideles.all_real_places(S.space.integers) if narrow else ()
            quick = _structure.invariant_factors(S.space.integers, S.conductor_components, S.local_orders, places)
            assert quick in (None, group.ideles.structure.orders)
            spared += quick is not None
    assert spared
