"""The methods that have Sage's names: against Sage on maximal orders, and against their definitions on others."""

import random
import warnings
from math import prod

import pytest
from sage.all import GF, QQ, ZZ, CuspForms, NumberField, QuadraticField, oo, polygen, vector

from sage_tdring import NumberRing, TotallyDegenerateOrder, TotallyDegenerateRing, order_of_matrices

from ..support import SMALL_NUMBER_RINGS

x = polygen(ZZ)


class Both:
    """A random field, its maximal order as Sage's and as ours, and a random element."""

    def __init__(self, seed):
        rng = random.Random(seed)
        n = 2 + seed % 3
        while not (f := x**n + ZZ["x"]([rng.randint(-12, 12) for _ in range(n)])).is_irreducible():
            pass
        self.F = NumberField(f, "a")
        self.O = NumberRing(self.F.maximal_order())
        self.a = sum(rng.randint(1, 6) * b for b in self.F.integral_basis())


@pytest.fixture(scope="module", params=range(12))
def both(request):
    return Both(request.param)


def test_orders_against_sage(both):
    F, O = both.F, both.O
    theirs = F.order(F.gen() * 2)
    S = NumberRing(theirs)
    assert S.index_in(O) == S.index_in(F.maximal_order()) == theirs.index_in(F.maximal_order())
    assert (S.rank(), S.absolute_degree()) == (theirs.rank(), theirs.absolute_degree())
    assert S.absolute_discriminant() == theirs.absolute_discriminant() and S.integral_closure() == O
    assert S.module() == theirs.free_module()
    assert sum(c * b for c, b in zip(O.coordinates(both.a), O.basis())) == both.a
    assert O.ambient().signature() == F.signature() and set(O.roots_of_unity()) == set(F.roots_of_unity())
    values = [place(both.a) for place in O.ambient().real_places()]
    assert values == pytest.approx([place(both.a) for place in F.real_places()])
    assert set(O.primes_of_bounded_norm(20)) == set(map(O.ideal, F.primes_of_bounded_norm(20)))
    expected = {m: set(map(O.ideal, ideals)) for m, ideals in F.ideals_of_bdd_norm(12).items()}
    assert {m: set(ideals) for m, ideals in O.ideals_of_bdd_norm(12).items()} == expected


def test_primes_and_elements_against_sage(both):
    F, O, a = both.F, both.O, both.a / 12
    b = O.ambient()(a)
    for Q in F.primes_above(2) + F.primes_above(3) + F.primes_above(5):
        P = O.ideal(Q)
        assert (P.residue_class_degree(), P.ramification_index()) == (Q.residue_class_degree(), Q.ramification_index())
        assert b.valuation(P) == b.valuation(Q) == a.valuation(Q) and O(0).valuation(P) == oo
    assert (b.denominator(), b.vector(), b.absolute_norm()) == (a.denominator(), a.vector(), a.absolute_norm())
    assert b.absolute_minpoly() == a.absolute_minpoly() and b.is_rational() == a.is_rational()
    assert O(7).is_integer() and not (O(7) / 2).is_integer()
    assert list(map(complex, b.complex_embeddings())) == pytest.approx(list(map(complex, a.complex_embeddings())))


def test_ideals_against_sage(both):
    F, O = both.F, both.O
    Q = F.ideal(12, both.a) * F.prime_above(2) ** 2 * F.prime_above(3)
    I = O.ideal(Q)
    assert I.radical() == O.ideal(prod(Q.prime_factors())) and I.is_primary() == (len(Q.factor()) == 1)
    assert I.free_module() == Q.free_module() and I.euler_phi() == Q.euler_phi()
    assert sorted(I.idealstar().elementary_divisors()) == sorted(Q.idealstar().elementary_divisors())
    e = I.element_1_mod(O.ideal(35))
    assert F(e) in Q and 1 - F(e) in F.ideal(35)
    assert (not any(I.ideal_class_log())) == Q.is_principal()


def test_sages_classes_and_units(both):
    F, O = both.F, both.O
    G, U = O.class_group(), O.unit_group()
    for c in F.class_group().gens():
        assert G(c).order() == c.order() and O.ideal_class_monoid()(c) == G(c)
        assert G(c).representative_prime().is_prime() and G(G(c).representative_prime()) == G(c)
    assert [G(I) for I in G.gens_values()] == list(G.gens()) and G.rank() == 0
    assert U.rank() == F.unit_group().rank()
    assert U.torsion_generator().order() == F.number_of_roots_of_unity()
    for u in F.unit_group().gens():
        assert U.exp(U.log(u)) == u.value() == U(u).value()


OTHERS = [NumberRing(chi) for chi in SMALL_NUMBER_RINGS[:8]]
OTHERS += [TotallyDegenerateRing([0, 2, 6]), TotallyDegenerateOrder([(0, 2, 0), (0, 0, 6)])]


@pytest.mark.parametrize("S", OTHERS, ids=str)
def test_residues_against_the_definitions(S):
    I = S.ideal(6, S.basis()[1] ** 2)
    residues = list(I.residues())
    assert len({I.reduce(r) for r in residues}) == len(residues) == I.norm()
    units = [r for r in residues if any(r * s - 1 in I for s in residues)]
    assert {I.reduce(u) for u in I.invertible_residues()} == set(map(I.reduce, units))
    assert I.euler_phi() == len(units) == I.idealstar().order()
    nilpotent = [r for r in residues if r**8 in I]
    assert I.radical() == I + S.ideal([6, *nilpotent])
    assert I.is_primary() == (len(units) + len(nilpotent) == len(residues) > 1)
    for u in units:
        powers = (g.lift() ** e for g, e in zip(I.idealstar().gens_values(), I.ideallog(u)))
        assert prod(powers) - u in I
    assert sum(c * b for c, b in zip(I.coordinates(12), I.basis())) == 12


@pytest.mark.parametrize("S", OTHERS, ids=str)
def test_primes_against_the_definitions(S):
    by_norm = S.ideals_of_bdd_norm(9)
    assert set(S.primes_of_bounded_norm(9)) == {I for ideals in by_norm.values() for I in ideals if I.is_maximal()}
    a = S.basis()[1] * 35 + 350
    for p in (2, 3, 5, 7):
        for P in S.primes_above(p):
            assert p ** P.residue_class_degree() == P.norm()
            if not P.is_invertible():
                with pytest.raises(ValueError, match="invertible"):
                    P.ramification_index()
                continue
            for element, v in ((p, P.ramification_index()), (a, a.valuation(P))):
                assert element in P**v and element not in P ** (v + 1)


def test_elements_coerce_into_sages_field():
    F = QuadraticField(5, "r")
    r, T = F.gen(), NumberRing(F.order(3 * F.gen()))
    assert T(3 * r) == 3 * r and 3 * r == T(3 * r) and hash(T(3 * r)) == hash(3 * r)
    assert (T(3 * r) + r).parent() is F
    assert T(6 * r) / 6 == F.maximal_order()(r) == T(6 * r) / 6 and T(3 * r) == F.maximal_order()(3 * r)
    u, eps = T.unit_group().fundamental_units()[0], (1 + r) / 2
    assert [abs(e) for e in range(-20, 20) if eps**e in (u, -u)] == [12]


def test_sages_orders_are_taken():
    F = QuadraticField(5, "r")
    T, theirs = NumberRing(F.order(3 * F.gen())), F.maximal_order()
    assert theirs in T.overorders() and T.is_suborder(theirs) and T.intersection(theirs) == T
    assert T.class_group().extension_map(theirs).codomain() == T.maximal_order().class_group()
    assert T.ideal_class_monoid().classes_with_multiplier_ring(theirs).cardinality() == 1
    assert T.conductor().change_ring(theirs).norm() == 36
    with pytest.warns(UserWarning, match="convert it first"):
        assert T.conductor().multiplier_ring() == theirs
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert T.conductor().multiplier_ring() == NumberRing(theirs)


@pytest.mark.parametrize(("chi", "p"), [("x^2 + 1", 7), ("x^3 - 2", 7), ("x^3 - 17*x^2 + 60*x", 11), ("x^2 + 4", 2)])
def test_a_residue_field_works_as_sages_finite_fields(chi, p):
    S = NumberRing(chi)
    k = S.residue_field(S.primes_above(p)[-1])
    q, g = k.cardinality(), k.multiplicative_generator()
    assert len({g**e for e in range(q - 1)}) == q - 1
    assert [(g**e).log(g) for e in range(min(q - 1, 9))] == list(range(min(q - 1, 9)))
    assert all((a * a).sqrt() in (a, -a) and k(k.sage_field()(a)) == a for a in list(k)[:50])
    f = x**4 + 3 * x + 6
    assert set(f.roots(k, multiplicities=False)) == {a for a in k if f(a) == 0}
    factors = f.change_ring(k).factor()
    assert factors.value() == f.change_ring(k)
    assert sorted(h.degree() for h, _ in factors) == sorted(h.degree() for h, _ in f.change_ring(GF(q, "z")).factor())


def test_lattice_classes_print_apart_and_know_their_rank():
    X = TotallyDegenerateRing([0, 5]).lattice_classes(2)
    assert len(set(map(repr, X))) == X.cardinality() and {L.rank() for L in X} == {2}


def test_hecke_operators_are_matrices():
    V = CuspForms(37)
    operators = [V.hecke_operator(n) for n in (2, 3)]
    assert order_of_matrices(operators) == order_of_matrices([T.matrix() for T in operators])
    assert order_of_matrices(operators).index() == 2


def test_the_vector_of_an_element_of_the_split_algebra_has_its_values():
    assert (TotallyDegenerateRing([0, 5]).gen() / 2).vector() == vector(QQ, [0, QQ(5) / 2])


@pytest.mark.parametrize("F", [NumberField(3 * x**2 + x + 5, "a"), NumberField([x**2 + 1, x**2 - 3], "u, v")], ids=str)
def test_coordinates_are_sages_where_the_generator_is_not_ours(F):
    O, a = NumberRing(F.maximal_order()), 6 * F.gen() + 2
    assert O(a).vector() == a.vector() and (O(a) / 12).denominator() == (a / 12).denominator()
    assert O.module() == F.maximal_order().free_module()
    assert O.ideal(F.ideal(12, a)).free_module() == F.ideal(12, a).free_module()
