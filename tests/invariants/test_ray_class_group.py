"""Ray class groups and class fields: against PARI, the exact sequence, stored values and the splitting of primes."""

import random
from itertools import pairwise, product

import pytest
from sage.all import (
    GF,
    QQ,
    ZZ,
    NumberField,
    QuadraticField,
    dumps,
    hilbert_class_polynomial,
    loads,
    oo,
    pari,
    polygen,
    prime_range,
    sage_eval,
)

from sage_tdring import EtaleAlgebra, NumberRing, TotallyDegenerateOrder, TotallyDegenerateRing

from ..support import SMALL_NUMBER_RINGS, STRUCTURES, general_twin

x = polygen(ZZ)
ORDERS = [
    *map(TotallyDegenerateRing, ([0], [0, 1], [0, 8], [0, 2, 6], [0, 5, 12], [0, 3, 9, 10])),
    TotallyDegenerateOrder([(0, 4, 0), (0, 0, 12)]),
    *map(NumberRing, SMALL_NUMBER_RINGS),
]


def random_element(S, rng, bound=6):
    while (a := S.sum(rng.randint(-bound, bound) * b for b in S.basis())).is_zero_divisor():
        pass
    return a


def random_ray(S, rng):
    modulus = S.ideal(rng.choice([1, 2, 4, 6, 9, 10, 24, 35]), random_element(S, rng) * rng.choice([0, 1, 2, 3]))
    return modulus, [k for k in range(S.signature()[0]) if rng.random() < 0.5]


@pytest.mark.parametrize("row", STRUCTURES["rays"], ids=lambda row: f"{row['f']} {row['modulus']}")
def test_values(row):
    R = NumberRing(row["f"])

    def elements(texts):
        return [R.ambient()(sage_eval(text, {"x": R.gen()})) for text in texts]

    S = R.ambient().order(elements(row.get("order", ["x"])))
    G = S.ray_class_group(S.ideal(elements(row["modulus"])), row["places"])
    assert list(G.gens_orders()) == row["invariants"]
    assert [G(S.ideal(elements(I["generators"]))).order() for I in row["ideals"]] == [I["order"] for I in row["ideals"]]
    if "class_field" in row:
        expected = pari(sage_eval(row["class_field"], {"x": x}))
        found = G.class_field("h").absolute_polynomial()
        assert found.degree() == expected.poldegree() and pari(found).polredbest().nfisisom(expected)


@pytest.mark.parametrize("row", STRUCTURES["sic"]["rows"], ids=lambda row: f"d={row['d']} f={row['f']}")
def test_the_published_groups_of_sic_povms(row):
    O = NumberRing(x**2 - row["D0"]).maximal_order()
    S = O.ambient().order([row["f"] * b for b in O.basis()])
    G = S.ray_class_group(row["d"] * (2 - row["d"] % 2), [0])
    assert S.class_number() == row["h"] and G.order() == row["h"] * ZZ.prod(row["Gal"])
    assert row["h"] > 1 or list(G.gens_orders()) == row["Gal"]


@pytest.mark.parametrize("seed", range(30))
def test_maximal_orders_against_pari(seed):
    rng, n = random.Random(seed), 2 + seed % 3
    while not (f := x**n + ZZ["x"]([rng.randint(-20, 20) for _ in range(n)])).is_irreducible():
        pass
    O, bnf = NumberRing(f).maximal_order(), pari(f).bnfinit(1)
    m, g = rng.choice([4, 12, 15, 49, 72]), ZZ["x"]([rng.randint(0, 1) * 6 for _ in range(n)])
    places = [k for k in range(O.signature()[0]) if rng.random() < 0.5]
    G = O.ray_class_group(O.ideal(m, g), places)
    bnr = bnf.bnrinit([bnf.idealadd(m, pari(g)), [int(k in places) for k in range(O.signature()[0])]])
    cyclic = pari("bnr -> bnr.cyc")(bnr)
    assert list(G.gens_orders()) == list(cyclic)[::-1]
    for p in [p for p in prime_range(11, 60) if f.discriminant() % p]:
        h = f.change_ring(GF(p)).factor()[0][0].change_ring(ZZ)
        exponents = bnr.bnrisprincipal(bnf.idealadd(p, pari(h)), 0)
        assert G(O.ideal(p, h)).order() == pari([d / d.gcd(e) for d, e in zip(cyclic, exponents)] + [1]).lcm()


@pytest.mark.parametrize(("S", "seed"), list(product(ORDERS, range(2))), ids=str)
def test_the_exact_sequence(S, seed):
    """A principal ideal is trivial just when a unit has the residue and the signs of its generator."""
    rng = random.Random(f"{seed} {S.discriminant()}")
    m, places = random_ray(S, rng)
    G, A = S.ray_class_group(m, places), S.residue_ring(m)
    embeddings = [S.ambient().real_places(oo)[k] for k in places]

    def residue_and_signs(a):
        return A(a), tuple(place(a).sign() for place in embeddings)

    of_units = new = {residue_and_signs(S(1))}
    generators = [residue_and_signs(u) for u in S.unit_group().gens_values()]
    while new:
        new = {(r * s, tuple(a * b for a, b in zip(e, f))) for r, e in new for s, f in generators} - of_units
        of_units = of_units | new
    assert G.order() * len(of_units) == S.class_number() * m.euler_phi() * 2 ** len(places)
    elements = [random_element(S, rng) for _ in range(12)]
    elements += [1 + m.smallest_integer() * a for a in elements[:6]] + [1 + a * m.basis()[-1] for a in elements[:6]]
    elements = [a for a in elements if A(a).is_unit() and not a.is_zero_divisor()]
    for a, b in pairwise(elements):
        assert G(S.ideal(a)).is_one() == (residue_and_signs(a) in of_units)
        assert G(S.ideal(a / b)) == G(S.ideal(a)) / G(S.ideal(b))
    forget = G.extension_map(S.class_group())
    assert forget.is_surjective()
    for g in [*G.gens(), G.an_element() ** 5 * G.prod(G.gens())]:
        I = g.ideal()
        assert I.is_integral() and I.is_coprime(m) and G(I) == g and forget(g) == S.class_group()(I)
        assert G(~I) == ~g and loads(dumps(g)) == g
        avoided = S.ideal(30 * I.smallest_integer())
        J = g.representative_prime_to(avoided)
        assert G(J) == g and J.is_coprime(avoided)


@pytest.mark.parametrize(("S", "seed"), list(product(ORDERS[1:7], range(3))), ids=str)
def test_the_two_arithmetics_agree(S, seed):
    T = general_twin(S)
    m, places = random_ray(S, random.Random(f"{seed} {S.index()}"))

    def in_twin(ideal):
        return T.ideal([b.values() for b in ideal.basis()])

    G, H = S.ray_class_group(m, places), T.ray_class_group(in_twin(m), places)
    assert G.gens_orders() == H.gens_orders()
    f = G.hom([H(in_twin(I)) for I in G.gens_ideals()], H)
    assert f.is_surjective() and all(f(G(P)) == H(in_twin(P)) for P in S.primes_above(11) + S.primes_above(13))


@pytest.mark.parametrize("S", ORDERS[2:11], ids=str)
def test_maps_for_a_change_of_order_modulus_and_places(S):
    G, T = S.ray_class_group(12, "all"), S.minimal_overorders()[0]
    primes = [P for p in (13, 17, 19) for P in S.primes_above(p)]
    for H in (T.ray_class_group(12, "all"), S.ray_class_group(4, "all"), T.ray_class_group(6), T.narrow_class_group()):
        f = G.extension_map(H)
        assert f.is_surjective() and all(f(G(P)) == H(P.change_ring(H.ring())) for P in primes)
        assert loads(dumps(f))(G(primes[0])) == f(G(primes[0]))
    assert G.extension_map(T).codomain() is T.ray_class_group(12, "all")
    assert S.ray_class_group(4)(G(primes[0])) == S.ray_class_group(4)(primes[0])
    with pytest.raises(TypeError, match="union of ray classes"):
        G(S.ray_class_group(4)(primes[0]))
    with pytest.raises(ValueError, match="modulus of the target"):
        G.extension_map(S.ray_class_group(5))
    with pytest.raises(ValueError, match="does not contain"):
        T.ray_class_group(12).extension_map(S.ray_class_group(12))


def test_class_groups_are_the_case_of_modulus_one():
    R = NumberRing(x**2 - 12)
    assert R.ray_class_group(1) is R.class_group() and R.ray_class_group(R.ideal(1), [1, 0]) is R.narrow_class_group()
    G = R.ray_class_group(5, [1])
    assert G.dual_group().order() == G.order() == sum(1 for _ in G) and G.subgroup([R.ideal(R.gen() + 1)]).order() > 1
    with pytest.raises(TypeError, match="union of narrow classes"):
        R.narrow_class_group()(G.gen(0))
    with pytest.raises(ValueError, match="real place"):
        G.extension_map(R.ray_class_group(5, [0]))


@pytest.mark.parametrize("S", [TotallyDegenerateRing([0, 6]), NumberRing(x**2 - 12)], ids=str)
def test_bad_input(S):
    for modulus, cause in ((S.ideal(3) / 2, "integral"), (QQ(1) / 2, "integer"), (0, "at least 1"), (2.0, "integer")):
        with pytest.raises((TypeError, ValueError), match=cause):
            S.ray_class_group(modulus)
    with pytest.raises(ValueError, match="rank"):
        S.ray_class_group(S.zero_ideal())
    for places, cause in (([2], "no real place 2"), ([-1], "no real place"), ([1, 1], "repeated"), ("real", "all")):
        with pytest.raises((TypeError, ValueError), match=cause):
            S.ray_class_group(5, places)
    G = S.ray_class_group(5)
    for ideal in (S.ideal(5), S.ideal(7) / 5, S.ideal(S.gen() * 5 + 5) / 25):
        assert ideal not in G
        with pytest.raises(ValueError, match="not prime to the modulus"):
            G(ideal)
    with pytest.raises(ValueError, match="not invertible"):
        G(S.conductor())


@pytest.mark.parametrize("S", [TotallyDegenerateRing([0, 6]), NumberRing(x**2 - 8)], ids=str)
def test_a_modulus_of_thirty_digits(S):
    p = next(p for p in (2**40 * 3**30 * k + 1 for k in range(1000, 9000)) if ZZ(p).is_prime())
    G = S.ray_class_group(p)
    assert G(S.ideal(1 + p * S.gen())).is_one() and G(S.ideal(7)) ** 5 == G(S.ideal(7**5)) != G.one()


@pytest.mark.parametrize(
    ("chi", "m", "places"),
    [
        (x, 21, "all"),
        (x, 13, ()),
        (x**2 + 27, 1, ()),
        (x**2 + 4, 3, ()),
        (x**2 + 20, 2, ()),
        (x**2 - 12, 1, "all"),
        (x**2 - 8, 7, [0]),
        (x**2 - 8, 7, [1]),
        (x**2 - 45, 4, [1]),
        (x**3 - 16, 3, "all"),
        (x**2 + 1, 1, ()),
        (x**2 + x + 96, 1, ()),
    ],
    ids=str,
)
def test_a_prime_splits_in_the_class_field_just_when_its_class_is_trivial(chi, m, places):
    S = NumberRing(chi)
    G = S.ray_class_group(m, places)
    H = G.class_field("h")
    f = H.relative_polynomial()
    assert f.degree() == G.order()
    bad = QQ(f.discriminant()).numerator() if chi == x else f.discriminant().norm().numerator()
    bad *= ZZ.prod(c.denominator() for c in f)
    seen = set()
    for p in prime_range(11, 400):
        for root in chi.roots(GF(p), multiplicities=False) if bad * chi.discriminant() % p else ():
            reduced = GF(p)["t"]([GF(p)(c) if chi == x else c.polynomial().change_ring(GF(p))(root) for c in f])
            order = G(S.ideal(p, S.gen() - ZZ(root))).order()
            assert {g.degree() for g, _ in reduced.factor()} == {order}
            seen.add(order)
    assert G.exponent() in seen


@pytest.mark.parametrize("D", [-23, -44, -63, -99, -108, -144, -47, -175])
def test_ring_class_fields_against_hilbert_class_polynomials(D):
    H = NumberRing(x**2 + D % 2 * x + (D % 2 - D) // 4).class_group().class_field("h")
    j = pari(hilbert_class_polynomial(D))
    assert H.relative_degree() == j.poldegree() and j.polredbest().nfisincl(pari(H.absolute_polynomial()).polredbest())


def test_the_class_field_extends_the_users_own_field():
    for F in (QuadraticField(-23, "s"), NumberField(2 * x**2 + 3, "t")):
        H = EtaleAlgebra(F).maximal_order().class_group().class_field("h")
        assert H.base_field() is F and H.relative_discriminant().norm() == 1
        assert H.relative_degree() == F.class_number() > 1


def test_a_class_field_whose_polynomial_has_denominators_in_the_users_basis():
    assert NumberRing(x**2 - 5).ray_class_group(23).class_field("h").relative_degree() == 33


def test_a_ring_map_moves_the_modulus_and_the_places():
    R = NumberRing(x**2 - 8)
    r, G = R.gen(), R.ray_class_group(R.ideal(14, 2 * R.gen() - 2), [0])
    f = G.induced_map(R.hom([-r]))
    H = R.ray_class_group(R.ideal(14, 2 * r + 2), [1])
    assert f.codomain() is H and f.is_surjective() and H.order() > 1
    assert all(f(G(R.ideal(r + k))) == H(R.ideal(k - r)) for k in (3, 5, 9, 11))


def test_class_fields_that_are_refused():
    with pytest.raises(ValueError, match="product of 2 fields"):
        TotallyDegenerateRing([0, 5]).class_group().class_field("h")
    with pytest.raises(ValueError, match="limit of 100"):
        NumberRing(x**2 + 1).ray_class_group(101).class_field("h")
    with pytest.raises(NotImplementedError, match="l = 23"):
        NumberRing(x**2 - 2).ray_class_group(47).class_field("h")
