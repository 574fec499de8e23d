"""Questions with small answers that a plain method would take minutes on, with their right values."""

import random

import pytest
from sage.all import CC, QQ, ZZ, ModularSymbols, NumberField, RealField, matrix, pari, polygen

from sage_tdring import NumberRing, TotallyDegenerateRing, conjugacy_classes, is_conjugate, order_of_matrices
from sage_tdring._support._boundary import using_pari
from sage_tdring.algorithms.matrices._wall import extension

from ..support import standard_form, symplectic

x = polygen(ZZ)


def test_lattices_of_rank_two_over_the_papers_rings():
    assert [conjugacy_classes([0, 0, p, p, 2 * p, 2 * p], semisimple=True).cardinality() for p in (5, 7)] == [228, 465]


def test_a_maximal_order_whose_polynomial_has_a_hard_discriminant():
    a = NumberField(x**8 - 2, "a").gen()
    assert NumberRing((a**5 + 10**6 * a**2 + 7 * a).minpoly()).maximal_order().discriminant() == -(2**31)


def test_roots_of_unity_need_no_units():
    assert NumberRing("x^3 - 10^30 - 57").zeta_order() == 2


def test_the_ring_of_hecke_matrices_is_their_span():
    V = ModularSymbols(199, sign=1).cuspidal_subspace()
    matrices = [V.hecke_matrix(n) for n in range(1, 41)]
    T, images = order_of_matrices(matrices, images=True)
    assert matrix(ZZ, [T.coordinates(t) for t in images]).row_module() == ZZ ** int(V.dimension())


def test_elements_of_a_norm_are_short_and_complete():
    elements = NumberRing(x**2 - 2 * 1024**2).elements_of_norm(1024)
    assert {y.norm() for y in elements} == {1024} and max(abs(c) for y in elements for c in y.list()) < 2**1400
    R = NumberRing(x**4 + 1)
    S = R.ambient().order([9 * R.gen() ** k for k in (1, 2, 3)])
    elements = S.elements_of_norm(419904)
    assert {y.norm() for y in elements} == {419904} and len({S.ideal(y) for y in elements}) == len(elements) == 48


@pytest.mark.parametrize(("chi", "count"), [(x**2 + x + 2, 101), (x**2 + 7, 99), (x**2 + 1, 1), (x**2 - 5 * x, 51)])
def test_a_high_power_as_a_norm(chi, count):
    """In Q(sqrt -7) the two primes above 2 are principal, and Z[sqrt -7] holds the products that both divide."""
    elements = NumberRing(chi).elements_of_norm(2**100)
    assert {y.norm() for y in elements} == {2**100} and len(elements) == count


def test_too_many_long_elements_are_refused():
    with pytest.raises(ValueError, match="limit"):
        NumberRing(x**3 - x**2 - 2 * x - 8).maximal_order().elements_of_norm(2**1000)


@pytest.mark.parametrize("f", [x**2 + 1, x**2 - 5, x**3 - 2, x**4 - x - 1], ids=str)
def test_zeta_far_from_the_critical_strip(f):
    Z = NumberRing(f).maximal_order().zeta_function()
    for s in (CC(19), CC(25, 7), CC(-20.5), CC(-21), CC(-22), CC(-23.25, 3), CC(-21.75), CC(-22.25)):
        expected = CC(pari(f).lfun(pari(s), precision=128))
        assert abs(Z(s) - expected) <= abs(expected) / 2**45
    assert Z(10**4) == 1 and Z(-(10**4)) == 0 and Z(QQ(-20001) / 2) in RealField(53)


def test_a_high_power_of_the_variable():
    R = TotallyDegenerateRing([0, 1, 2])
    assert R(polygen(ZZ, "t") ** 10**6).values() == (0, 1, 2**10**6)


def test_witnesses_for_a_sum_of_two_equal_symplectic_matrices():
    A = matrix([[5, 0, -7, 0], [0, 3, 0, 7], [-2, 0, 3, 0], [0, 2, 0, 5]])
    given = matrix([[0, -1, -2, -4], [-1, -1, -3, -6], [1, 0, 2, 1], [0, 1, 1, 4]])
    J = standard_form(4)
    for U in [given, *(symplectic(4, random.Random(seed), 6) for seed in range(10))]:
        B = U * A * ~U
        answer, P = is_conjugate(A, B, group="Sp", transformation=True)
        assert answer and P * A == B * P and P.transpose() * J * P == J


@pytest.mark.parametrize("rank", [1, 2, 3, 4, 6])
def test_a_long_basis_of_a_moved_lattice_is_extended(rank):
    J, rng = standard_form(8), random.Random(rank)
    W, U = symplectic(8, rng, 12)[:, :rank], symplectic(8, rng, 40) ** 150
    assert U.height().nbits() > 1000
    with using_pari():
        P = extension(pari(W), pari(U * W), pari(J)).sage()
    assert P * W == U * W and P.transpose() * J * P == J and P.denominator() == 1
