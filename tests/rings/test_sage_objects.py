"""The objects that users already hold: any polynomial, towers of fields, groups, and known primes."""

import random
import warnings

import pytest
from sage.all import (
    QQ,
    ZZ,
    AbelianGroup,
    AdditiveAbelianGroup,
    CyclicPermutationGroup,
    MatrixGroup,
    NumberField,
    PermutationGroup,
    QuadraticField,
    TestSuite,
    dumps,
    loads,
    matrix,
    next_prime,
    polygen,
    prod,
    sqrt,
)

from sage_tdring import EtaleAlgebra, NumberRing, TotallyDegenerateRing, integral_group_ring, is_conjugate
from sage_tdring.algorithms import _integers

t = polygen(QQ)


@pytest.mark.parametrize("f", [8 * t**3 + 4 * t**2 - 4 * t - 1, t**3 - 8 * t**2 - t + QQ(8) / 9, 3 * t**2 + 47])
def test_any_irreducible_polynomial_gives_its_field(f):
    K, F = EtaleAlgebra(f), NumberField(f, "x")
    x, S = K.gen(), K.maximal_order()
    TestSuite(EtaleAlgebra(f, "fresh")).run(raise_on_failure=True)
    assert f(x) == 0 and K.defining_polynomial().roots(F) and x.minpoly() == f.monic()
    assert (S.discriminant(), S.class_number()) == (F.discriminant(), F.class_number())
    assert (
        K(F.gen() ** 2 + 1) == x**2 + 1 and F(1 / x) == 1 / F.gen() and (x**2).list()[:2] == (F.gen() ** 2).list()[:2]
    )
    assert S.ideal(x).norm() == F.ideal(F.gen()).norm() and loads(dumps(S.ideal(x))) == S.ideal(x)
    with pytest.raises(ValueError, match="EtaleAlgebra"):
        NumberRing(f)
    with pytest.raises(ValueError, match="EtaleAlgebra"):
        NumberRing(K)


@pytest.mark.parametrize("f", [(2 * t - 1) * (3 * t + 1), (2 * t - 1) * (2 * t**2 + 1)])
def test_reducible_polynomials_that_are_not_monic(f):
    x = EtaleAlgebra(f).gen()
    assert all(f(value) == 0 for value in x.values()) and x.parent()(x.values()) == x == loads(dumps(x))
    assert x.polynomial() == t and x.charpoly() == f.monic() and x.parent().order([6 * x]).class_number() >= 1


def test_a_change_of_sign_makes_a_polynomial_monic():
    assert NumberRing(-(t**2) + t - 1) is NumberRing(t**2 - t + 1)


def test_a_relative_order():
    relative = ZZ[sqrt(2), sqrt(3)]
    S, L = NumberRing(relative), relative.number_field()
    a, b = L.gens()
    assert S.discriminant() == relative.absolute_discriminant() and S(a * b + 1).norm() == (a * b + 1).absolute_norm()
    assert S(L.base_field().gen()) == S(b) and L(S(a) * S(b)) == a * b and S(a).values() == (a,)
    assert NumberRing(S.sage_order()) == S == loads(dumps(S)) and loads(dumps(S(a))) == S(a)
    with pytest.raises(ValueError, match="is not in"):
        S((a + a * b) / 2)


def test_a_tower_of_fields():
    k = QuadraticField(-23, "i")
    L = k.extension(polygen(k) ** 2 - 2, "r").extension(t**2 - 3, "s")
    M = k.extension(polygen(k) ** 2 + k.gen() / 2, "w")
    for F in (L, M):
        S = EtaleAlgebra(F).maximal_order()
        P = F.ideal(5).factor()[0][0]
        assert S.discriminant() == F.absolute_discriminant() and S.ideal(P).norm() == P.absolute_norm()
        assert S.ideal(P).sage_ideal() == P and F(S.ambient()(F.gen()) + k.gen().trace() + 1) == F.gen() + 1
    assert EtaleAlgebra([M, k])((k.gen(), k.gen())).values() == (M(k.gen()), k.gen())


@pytest.mark.parametrize("f", [t**3 - 12, t**4 - 10 * t**2 + 1, t**3 - 7 * t + 3, t**2 + 45])
def test_against_sages_fields(f):
    R, F, rng = NumberRing(f), NumberField(f, "x"), random.Random(0)
    S = R.maximal_order()
    assert S.different().sage_ideal() == F.different() and R.different() == R.ideal(f.derivative())
    for p in (2, 3, 5):
        T = R.p_maximal_overorder(p)
        assert T >= R and T.index() == R.index().prime_to_m_part(p)
    for _ in range(12):
        y = F([rng.randint(-9, 9) for _ in range(f.degree() - 1)] + [1])
        assert R(y).is_totally_positive() == y.is_totally_positive()
        assert sorted(Q.norm() for Q in S.ideal(y).primary_decomposition()) == sorted(
            P.norm() ** e for P, e in y.parent().ideal(y).factor()
        )
        I = S.ideal(y).contraction(R)
        assert I.basis_matrix().row_module(ZZ) == F.ideal(y).free_module().intersection(ZZ ** f.degree())


@pytest.mark.parametrize("chi", ["x^2 - 3", "x^2 - 34", "x^3 - 12*x - 4", "x*(x - 12)*(x + 4)", "(x^2 - 12)*(x - 1)"])
def test_totally_positive_generators(chi):
    R, rng, answers = NumberRing(chi), random.Random(0), set()
    for _ in range(25):
        if not (y := R(ZZ["x"]([rng.randint(-9, 9) for _ in range(3)]))).is_zero_divisor():
            I = R.ideal(y)
            found, k = I.is_principal(certificate=True, narrow=True)
            assert found == R.narrow_class_group()(I).is_one() == I.is_principal(narrow=True)
            assert not found or (k.is_totally_positive() and R.ideal(k) == I)
            answers.add(found)
    assert answers == {True, False}


def test_primary_components_and_maximality_at_singular_primes():
    R = TotallyDegenerateRing([0, 4, 12, 15])
    I = R.ideal(120, R.gen() ** 2 - 4 * R.gen())
    parts = I.primary_decomposition()
    assert prod(parts) == I and [Q.prime_factors() for Q in parts] == [[P] for P in I.prime_factors()]
    assert R.p_maximal_overorder(2).index() == R.index().odd_part()
    with pytest.raises(ValueError, match="not an over-order"):
        I.contraction(R.maximal_order())


def test_known_primes_spare_factoring(monkeypatch):
    # Supplied primes are remembered, so no other test may rely on these being hard to find.
    p, q = next_prime(10**61), next_prime(10**69)
    assert NumberRing(t**2 + 9 * p * q).p_maximal_overorder(3).discriminant() == -4 * p * q
    rings = [NumberRing(t**2 + (p * q) ** 2, factors=[p, q]), NumberRing(t * (t - p * q), factors=[p])]
    assert [R.overorders().cardinality() for R in rings] == [4, 4]
    for R in rings:
        monkeypatch.setattr(_integers, "_known_primes", set())
        assert loads(dumps(R)) is R and p in _integers._known_primes
    for factors, cause in ([7], "does not divide"), ([4], "not a prime"):
        with pytest.raises(ValueError, match=cause):
            NumberRing(t**2 + 1, factors=factors)


@pytest.mark.parametrize("p", [2, 5, 7, 11])
def test_named_residue_fields(p):
    F = NumberField(t**3 - t - 1, "x")
    S = NumberRing(F.maximal_order())
    for P in F.primes_above(p):
        theirs, k = F.residue_field(P, "a"), S.residue_field(S.ideal(P), names=("a",))
        y = F.gen() ** 5
        assert k.order() == theirs.order() and k is S.ideal(P).residue_field("a") and k.variable_name() == "a"
        assert k(y).multiplicative_order() == theirs(y).multiplicative_order() and k.modulus()(k.gen()) == 0
        assert k(y).polynomial()(k.gen()) == k(y) == loads(dumps(k(y))) == S.quo(S.ideal(P))(y)
    TestSuite(k).run(raise_on_failure=True)


@pytest.mark.parametrize(
    "group",
    [
        lambda: AbelianGroup([4, 6]),
        lambda: AbelianGroup([2, 2]),
        lambda: CyclicPermutationGroup(12),
        lambda: PermutationGroup([[(1, 2, 3, 4), (5, 6)], [(1, 3), (2, 4), (5, 6)], [(7, 8, 9)]]),
        lambda: AdditiveAbelianGroup([2, 6]),
    ],
)
def test_group_rings_take_and_give_group_elements(group):
    G, rng = group(), random.Random(0)
    S = integral_group_ring(G)
    A, elements = S.group_algebra(), list(G)
    u, v = (A.sum_of_terms((g, ZZ(rng.randint(1, 5))) for g in rng.sample(elements, 3)) for _ in range(2))
    assert S(u * v) == S(u) * S(v) and S.to_group_algebra(S(u) * S(v)) == u * v and loads(dumps(S(u))) == S(u)
    assert [S(g).multiplicative_order() for g in elements] == [g.order() for g in elements]
    assert S.ambient().order(list(map(S, elements))) == S and S(S.to_group_algebra(S(u) / 7) * 7) == S(u)


def test_a_unit_of_a_group_ring():
    S = integral_group_ring(AbelianGroup([5]))
    g = S.group_algebra()(S.group().gen())
    u = S.unit_group()(g + g**4 - 1)
    assert S.to_group_algebra(~u) == g**2 + g**3 - 1 and S(g) + g == 2 * S(g)
    with pytest.raises(TypeError, match="not in an algebra of"):
        S(AbelianGroup([7]).algebra(ZZ).an_element())


def test_groups_of_matrices_are_refused():
    A = matrix([[0, -1], [1, 0]])
    with pytest.raises(TypeError, match="conjugacy of subgroups is not supported"):
        is_conjugate(MatrixGroup([A]), MatrixGroup([A.T]))


def test_towers_with_one_absolute_polynomial_do_not_convert():
    F = NumberField(t**2 - 2, "a")
    pairs = [(ZZ[sqrt(2), sqrt(3)].number_field(), QQ[sqrt(3), sqrt(2)])]
    pairs += [tuple(F.extension(polygen(F) ** 2 - sign * F.gen(), "b") for sign in (1, -1))]
    for L, M in pairs:
        S, T = EtaleAlgebra(L).maximal_order(), EtaleAlgebra(M).maximal_order()
        plain, product = NumberRing(L.absolute_polynomial()), EtaleAlgebra([L, QQ])
        assert L.absolute_polynomial() == M.absolute_polynomial()
        for y in (M.gen(), T(M.gen())):
            assert y not in S and y not in plain
            for convert in (S, S.ideal, L, plain):
                with pytest.raises((TypeError, ValueError)):
                    convert(y)
        for convert, y in (product, (M.gen(), 1)), (S, plain.gen()), (S, plain.number_field().gen()), (S.ideal, T):
            with pytest.raises((TypeError, ValueError)):
                convert(y)
        assert S(L.absolute_field("w").gen()).values() == (L(L.absolute_field("w").gen()),)
    assert S(F.gen()).values() == (L(F.gen()),)


def test_fields_convert_as_in_sage_or_by_a_polynomial_that_both_show():
    F = NumberField(t**2 - 2, "a")
    R, (subfield, _) = NumberRing(F.maximal_order()), F.subfield(-F.gen(), "c")
    assert R(subfield.gen()) == R(F(subfield.gen())) == -R.gen()
    assert R(NumberField(t**2 - 2, "b").gen()) == R.gen()
    assert EtaleAlgebra("x^2 - 6").gen() not in EtaleAlgebra("2*x^2 - 3")


def test_coefficients_refer_to_the_generator_that_was_given():
    K, L = EtaleAlgebra("2*x^2 - 3"), EtaleAlgebra("(3*x^3 - 2)*(2*x - 1)")
    assert K([K.gen().list()]) == K([(0, 1)]) == K(((0, 1),)) == K.gen()
    y = L.gen() ** 2 + 5
    assert L([y.values()[0], y.values()[1].list()]) == y
    F = K.components()[0]
    with pytest.raises(ValueError, match="give an element of that field"):
        EtaleAlgebra([F, QQ])([F.gen().list(), 1])
    for A in (K, L, EtaleAlgebra([F, QQ]), EtaleAlgebra([F])):
        S = A.maximal_order()
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            for item in (S, S.gens()[-1], S.primes_above(5)[0], S.residue_ring(7)(S.gens()[-1])):
                assert loads(dumps(item)) == item
    with pytest.warns(UserWarning, match="as older pickles hold"):
        assert K(((QQ(0), QQ(1)),)) == 2 * K.gen()


@pytest.mark.parametrize(
    "first, second", [([(1, 2, 3, 4, 5)], [(1, 3, 5, 2, 4)]), ([(1, 2), (3, 4)], [(1, 2), [(1, 2), (3, 4)]])]
)
def test_equal_groups_keep_their_elements(first, second):
    P, Q = PermutationGroup(first), PermutationGroup(second)
    S, T = integral_group_ring(P), integral_group_ring(Q)
    assert P == Q and S != T and not T.has_coerce_map_from(S)
    assert all(T(S(g)) == T(g) and T.to_group_algebra(S(g)) == T.group_algebra()(Q(g)) for g in P)
    assert S == integral_group_ring(PermutationGroup(first)) == S.ambient().order(S.basis())


def test_subgroups_take_the_elements_of_the_whole_group():
    G, A, C = AbelianGroup([4, 6]), AdditiveAbelianGroup([4, 6]), TotallyDegenerateRing([0, 5, 12]).class_group()
    (a, b), P, M = G.gens(), CyclicPermutationGroup(6), MatrixGroup([matrix([[0, -1], [1, 1]])])
    cases = [(G, [a**2 * b**2, b**3], a), (G, [a * b], b), (G, [b**2, b**4], a), (C, [C.gen(1) ** 4], C.gen(0))]
    cases += [(X, [X.gen(0) ** 2], X.gen(0)) for X in (P, M)] + [(A, [2 * A.gen(1)], A.gen(0))]
    for whole, generators, outside in cases:
        S = integral_group_ring(whole.submodule(generators) if whole is A else whole.subgroup(generators))
        T = integral_group_ring(whole)
        assert all(S(g).multiplicative_order() == g.order() and T(S(g)) == T(g) and S(T(g)) == S(g) for g in generators)
        assert S.ambient().order(list(map(S, generators))) == S and outside not in S and T(outside) not in S
        assert S(S.to_group_algebra(u := S(generators[0]) + 3)) == u
    with pytest.raises(TypeError, match="subgroup's gens"):
        integral_group_ring(H := G.subgroup([a]))(list(H)[1])
