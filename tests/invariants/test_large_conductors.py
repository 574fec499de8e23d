"""Class numbers and reduced ideals of orders whose class groups are out of reach."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import ZZ, BinaryQF_reduced_representatives, kronecker, next_prime, polygen, prod

from sage_tdring import EtaleAlgebra, NumberRing
from sage_tdring.algorithms.etale import _unit_index
from sage_tdring.algorithms.etale._fields import Field
from sage_tdring.algorithms.etale._units_modulo import UnitsModulo

from ..support import ideals, number_ideals, number_orders, orders

t = polygen(ZZ)
FIELDS = [t**2 + 1, t**2 + t + 1, t**2 + 23, t**2 - t - 1, t**2 - 79, t**2 - 1000003, t**3 - 11, t**4 + 1]
FIELDS += [t**4 - t**2 + 1, t**4 + 5, t**3 - 1, (t**2 + 1) * (t**2 - 2), (t**2 + 1) * (t**2 + 4)]


@pytest.mark.parametrize("chi", FIELDS)
def test_the_conductor_formula_agrees_with_logarithms(chi, monkeypatch):
    monkeypatch.setattr(_unit_index, "_LARGE_CONDUCTOR", 0)
    K, rng = EtaleAlgebra(chi, "w"), random.Random(0)
    for m in (2, 3, 8, 30, *rng.sample(range(5, 500), 4)):
        extra = K.gen() ** rng.choice([0, 2]) if chi.degree() > 2 else 1
        S = K.order([extra, *(m * b for b in rng.choice([[K.gen()], K.maximal_order().basis()]))])
        picard = S._arithmetic.picard
        assert S.class_number() == S.class_group().order()
        assert picard._relations_without_logarithms == picard.ideles.unit_relations


def test_a_conductor_of_78_digits(monkeypatch):
    monkeypatch.setattr(UnitsModulo, "__init__", None)
    f, g = next_prime(10**77 + 10**50), next_prime(2**256)
    for D, h, w in (-4, 1, 2), (-3, 1, 3), (-23, 3, 1):
        R = NumberRing(t**2 + D * f * t + (D * D - D) // 4 * f * f)
        assert R.class_number() == h * (f - kronecker(D, f)) / w and R.unit_group().order() == 2
    R = NumberRing(t**2 + (3 * f * g * g) ** 2, factors=[f, g])
    assert R.class_number() == prod(p - kronecker(-4, p) for p in (3, f, g)) * g / 2
    assert len(NumberRing(t**2 + f**2).elements_of_norm(f**2)) == 2
    # The 200th power of the unit of Q(sqrt(2)) is a + b sqrt(2), and is the first in the order of conductor b.
    b = ((1 + NumberRing(t**2 - 2).gen()) ** 200).list()[1]
    S = NumberRing(t**2 - 2 * b * b)
    assert S.class_number() == b * prod(1 - kronecker(8, p) / ZZ(p) for p in b.prime_divisors()) / 200


@pytest.mark.parametrize("D", [-15, -23, -4 * 65, -9 * 35, -4 * 25 * 3])
def test_imaginary_quadratic_classes_reduce_to_one_ideal(D):
    R, rng = NumberRing(t**2 + D * t + (D * D - D) // 4), random.Random(D)
    for form in BinaryQF_reduced_representatives(D, primitive_only=False):
        multiples = (R.ideal(form) * (rng.getrandbits(k) + 1 + rng.getrandbits(k) * R.gen()) / 7 for k in (0, 3, 9, 90))
        (reduced,) = {I.reduce_equiv() for I in multiples}
        assert reduced.norm() == form[0] and reduced.is_integral() and reduced.is_equivalent(R.ideal(form))


def assert_reduces(I):
    S = I.ring()
    reduced = (I * S.ambient()(10**30 + S.gens()[-1]) / 77).reduce_equiv()
    assert reduced.is_integral() and reduced.is_equivalent(I) and reduced.reduce_equiv().norm() <= reduced.norm()
    assert reduced.norm() <= abs(S.discriminant()) ** S.degree() and S.ideal(10**20).reduce_equiv() == S


@given(orders(4), st.data())
def test_reduction_in_split_orders(S, data):
    assert_reduces(data.draw(ideals(S)))


@given(number_orders(), st.data())
def test_reduction_in_number_rings(S, data):
    assert_reduces(data.draw(number_ideals(S)))


def test_reduction_factors_nothing(monkeypatch):
    monkeypatch.setattr(Field, "nf", None)
    hard = next_prime(10**71) * next_prime(10**83)
    for chi in (t**2 + hard, t**2 - hard, t**3 - hard):
        P = (R := NumberRing(chi)).primes_above(11)[0]
        assert (P**500).reduce_equiv().norm() ** 2 <= abs(R.discriminant())
