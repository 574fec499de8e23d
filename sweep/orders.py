"""Identities that hold in every order, and a sample of the methods of each object that it gives."""

from __future__ import annotations

from collections.abc import Container, Iterator
from contextlib import redirect_stdout
from io import StringIO
from itertools import islice
from random import Random
from typing import Any

from sage.all import RR, ZZ, dumps, loads, next_prime, prod
from sage.structure.parent import Parent

from sweep.log import Log
from tests.every_method import faults, methods

# A larger set would be listed, tabulated or drawn, at a cost that is no fault.
_SMALL_SET = 24
_LOCAL_CLASSES = 1000
# Past this regulator a unit or a generator can have millions of digits, so it stays in factored form.
_REGULATOR = 10**5
_MULTIPLYING_OUT = {"value", "gens_values", "fundamental_units", "gens_reduced"}


def element(S: Any, rng: Random) -> Any:
    """Return a small element that is no zero divisor."""
    while (a := S.sum(rng.randint(-4, 4) * b for b in S.reduced_basis())).is_zero_divisor():
        pass
    return a


def prime(S: Any, rng: Random) -> Any:
    """Return an invertible maximal ideal."""
    p = next_prime(rng.choice([rng.randrange(100)] * 9 + [2**63]))
    while S.discriminant() % p == 0:
        p = next_prime(p)
    return rng.choice(S.primes_above(p))


def _has_huge_units(S: Any) -> bool:
    return S.regulator() > _REGULATOR


def _ideals(log: Log, S: Any, a: Any, I: Any, J: Any) -> None:
    with log("ideal arithmetic"):
        assert I.is_invertible() and I * ~I == S and (I * J).norm() == I.norm() * J.norm()
        assert J.trace_dual().trace_dual() == J and (I * J).colon(I) == J and S.ideal(J.gens()) == J
        assert (I + J) * I.intersection(J) <= I * J and S.ideal(a).norm() == abs(a.norm())
    with log("factoring an ideal"):
        assert prod([P**e for P, e in I.factor()], S.ideal(1)) == I
    with log("squares"):
        assert (a * a).is_square() and (S.ambient()(a) ** 2 / 9).sqrt() ** 2 == a * a / 9
    with log("equivalence"):
        found, k = (J * a).is_equivalent(J, certificate=True)
        assert found and J * k == J * a


def _conversions(log: Log, S: Any, a: Any, I: Any, J: Any) -> None:
    with log("different and contraction"):
        assert S.different() * S.ideal(1).trace_dual() <= S and S.p_maximal_overorder(2).index() == S.index().odd_part()
        assert J.change_ring(S.maximal_order()).contraction(S) >= J.intersection(1)
    with log("primary decomposition"):
        assert prod(J.intersection(1).primary_decomposition(), S.ideal(1)) == J.intersection(1)
    with log("named residue field"):
        k = S.residue_field(S.primes_above(3)[-1], "a")
        assert k(a).polynomial().change_ring(ZZ)(k.gen()) == k(a)
    with log("positive generator"):
        found, k = S.ideal(a).is_principal(certificate=True, narrow=True, factored=(huge := _has_huge_units(S)))
        assert found == S.narrow_class_group()(a).is_one() and (not found or huge or k.is_totally_positive())
    if S.degree() == 2:
        with log("forms"):
            N = S.narrow_class_group()
            assert N(I.quadratic_form()) == N(I) and I.is_principal(narrow=True) == N(I).is_one()
            assert S.ideal(J.quadratic_form()).is_equivalent(J, narrow=True)


def _sages_names(log: Log, S: Any, rng: Random, a: Any, I: Any, J: Any) -> None:
    with log("valuations"):
        assert all(a.valuation(P) == S.ideal(a).valuation(P) and I.valuation(P) == e for P, e in I.factor())
    with log("radical"):
        integral = J.intersection(1)
        assert integral.radical().radical() == integral.radical() >= integral
    with log("units modulo an ideal"):
        m = S.ideal(rng.randint(2, 40))
        U = m.idealstar()
        u = U.random_element()
        assert U.order() == m.euler_phi() and tuple(m.ideallog(u.value().lift())) == u.exponents()
    with log("finite field"):
        k = S.residue_field(S.prime_above(next_prime(rng.randrange(100))))
        assert (k(a) ** 2).sqrt() in (k(a), -k(a))


def _units(log: Log, S: Any, rng: Random, a: Any) -> None:
    with log("units"):
        U = S.unit_group()
        values = () if _has_huge_units(S) else U.gens_values()
        assert all(u.is_unit() and u in U and U(u) == g for u, g in zip(values, U.gens()))
        assert (a in U) == a.is_unit()
    with log("huge units"):
        u = U([rng.randrange(-(10**20), 10**20) for _ in U.gens()])
        assert loads(dumps(u)) == u == U.from_factors([*u.factors(), (a * a, 10**30), (a, -2 * 10**30)])


def _classes(log: Log, S: Any, rng: Random, a: Any, I: Any, J: Any) -> None:
    with log("class group"):
        G, P = S.class_group(), prime(S, rng)
        assert I in G and G(I * P) == G(I) * G(P) and G(I * a) == G(I) == G(G(I).ideal())
        assert all(G(g.ideal()) == g for g in G.gens()) and loads(dumps(G(I))) == G(I)
    with log("generators"):
        principal = I * (~G(I)).ideal()
        found, k = principal.is_principal(certificate=True, factored=(huge := _has_huge_units(S)))
        assert found and (huge or S.ideal(k) == principal) and I.is_principal() == G(I).is_one()
    with log("narrow classes"):
        N, m = S.narrow_class_group(), rng.randint(2, 60)
        c = N.random_element()
        assert N(Q := c.representative_prime_to(m)) == c and Q.is_coprime(m) and N(S.ideal(a * a)).is_one()
    with log("monoid"):
        M = S.ideal_class_monoid()
        c = M(J)
        assert c == M(J * a) == M(c.ideal()) and hash(c) == hash(M(J * a)) and c * M(I) == M(J * I)
        assert (c == M(J * I)) == J.is_equivalent(J * I) and hash(M(I)) == hash(G(I))
    with log("size of the monoid"):
        size, listed = M.cardinality(), list(islice(M, 12))
        assert size >= G.order() and len(listed) == min(size, 12) and all(M(c.ideal() * a) == c for c in listed)
    with log("zeta function"):
        p = next(p for p in map(ZZ, (2, 3, 5, 7, 11, 13, 17, 19, 23, 29)) if S.index() % p)
        assert S.zeta_coefficients(p)[-1] == len(S.ideals_of_index(p)) and S.zeta_residue() > 0
        assert abs(S.maximal_order().discriminant()) > 10**6 or not RR(S.zeta_function()(0)).is_NaN()


def has_many_local_classes(S: Any) -> bool:
    """Solomon's function takes milliseconds for each, so such a ring is no neighbour of the others."""
    return any(factor.weak_classes.count(cap=_LOCAL_CLASSES) > _LOCAL_CLASSES for factor in S._arithmetic.local_factors)


def _all_ideals(log: Log, S: Any, J: Any) -> None:
    if has_many_local_classes(S):
        return
    with log("Solomon's function"):
        assert J.solomon_zeta_function().coefficients(4) == [len(J.subideals(m)) for m in range(1, 5)]
    with log("functional equation"):
        Z = S.ideal(1).trace_dual().solomon_zeta_function()
        for p, d in S.index().factor():
            N, T = Z.numerator(p), ZZ["T"].gen()
            assert (p * T**2) ** d * N(1 / (p * T)) == N


def _objects(S: Any, a: Any, I: Any, J: Any) -> Iterator[Any]:
    G, U, M, W = S.class_group(), S.unit_group(), S.ideal_class_monoid(), S.weak_equivalence_class_monoid()
    A = S.residue_ring(S.ideal(2, a) * S.primes_above(3)[0])
    yield from (
        S,
        S.ambient(),
        a,
        a / 2,
        I,
        J,
        I.parent(),
        S.overorders(),
        S.zeta_function(),
        S.zero_ideal(),
    )
    yield from () if has_many_local_classes(S) else [J.solomon_zeta_function()]
    yield from (G, G(I), S.narrow_class_group()(I), U, U.an_element(), M, M(J), W, W(J), A, A(a), A.unit_group())
    yield from (k := S.residue_field(S.primes_above(2)[0], "a"), k(a))


def call_a_method(log: Log, item: Any, rng: Random, skipped: Container[str] = ()) -> None:
    """Call one of the methods that tab completion offers."""
    if isinstance(item, Parent) and hasattr(item, "_size_within") and _SMALL_SET < item.cardinality() < float("inf"):
        return
    name = rng.choice([name for name in methods(item) if name not in skipped])
    with log(f"{type(item).__qualname__.replace('_with_category', '')}.{name}"), redirect_stdout(StringIO()):
        assert not (found := faults(item, [name])), found


def element_and_ideals(log: Log, S: Any, rng: Random) -> tuple[Any, Any, Any] | None:
    """Name the input in the log, and draw an element, an invertible ideal and another ideal."""
    log.degree = S.degree()
    log.input = repr(S) if S.ngens() == 1 else f"{S.ring_generators()} in {S.ambient()}"
    with log("making ideals"):
        a, I = element(S, rng), prime(S, rng) * prime(S, rng) ** rng.choice([-1, 1, 2])
        J = S.ideal(element(S, rng) * 2, S.index()) * rng.choice([S.conductor(), *S.singular_primes()])
    return None if log.faults else (a, I, J)


def check_order(log: Log, S: Any, rng: Random) -> None:
    """Put an order through everything."""
    if (drawn := element_and_ideals(log, S, rng)) is None:
        return
    a, I, J = drawn
    _ideals(log, S, a, I, J)
    _conversions(log, S, a, I, J)
    _sages_names(log, S, rng, a, I, J)
    _all_ideals(log, S, J)
    _units(log, S, rng, a)
    _classes(log, S, rng, a, I, J)
    for item in () if log.faults else _objects(S, a, I, J):
        call_a_method(log, item, rng, _MULTIPLYING_OUT if _has_huge_units(S) else ())
