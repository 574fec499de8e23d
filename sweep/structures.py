"""Checks of ray class groups, of the structure of the monoid, and of suborders."""

from __future__ import annotations

from itertools import islice
from random import Random
from typing import Any

from sage.all import dumps, loads

from sage_tdring import NumberRing, SplitAlgebra, TotallyDegenerateOrder
from sweep import inputs
from sweep.log import Log
from sweep.orders import call_a_method, element, element_and_ideals, has_many_local_classes, prime

# Larger class fields are in reach, but their time grows with the field and is no fault.
_SMALL_CLASS_FIELD = 12


def check_rays(log: Log, S: Any, rng: Random) -> None:
    """Draw a modulus, which often meets the conductor, and some places."""
    drawn = element_and_ideals(log, S, rng)
    if drawn is None:
        return
    a, _, J = drawn
    m = rng.choice([S.ideal(inputs.size(rng, 10**6)), S.ideal(inputs.size(rng, 1000), a), J.intersection(1)])
    places = [k for k in range(S.signature()[0]) if rng.random() < 0.5]
    with log("ray class group"):
        G = S.ray_class_group(m, places)
        assert (S.class_number() * m.euler_phi() * 2 ** len(places)) % G.order() == 0
    if log.faults:
        return
    with log("ray classes"):
        g = G.random_element()
        b = 1 + m.smallest_integer() * element(S, rng)
        assert G(g.ideal()) == g == loads(dumps(g)) and (b.is_zero_divisor() or G(S.ideal(b * b)).is_one())
        P = prime(S, rng)
        assert not P.is_coprime(m) or G(g.ideal() / P) == g / G(P)
    with log("ray maps"):
        f = G.extension_map(S.maximal_order().class_group())
        assert f.is_surjective() and G(g.representative_prime_to(rng.randint(2, 60))) == g
    is_small = G.order() <= _SMALL_CLASS_FIELD and G.order().divides(720) and abs(S.discriminant()) < 10**6
    if S.degree() == 2 and S.is_integral_domain() and is_small:
        with log("class field"):
            assert G.class_field("h").relative_degree() == G.order()
    call_a_method(log, g, rng)


def check_monoid(log: Log, S: Any, rng: Random) -> None:
    """Some generator must divide a class that is no unit."""
    drawn = element_and_ideals(log, S, rng)
    if drawn is None or has_many_local_classes(S):
        return
    _, I, J = drawn
    M = S.ideal_class_monoid()
    c = M(J)
    with log("generators of the monoid"):
        irreducibles = list(M.monoid_generators())[S.class_group().ngens() :]
        assert c.is_invertible() or any(g.divides(c) for g in irreducibles)
    with log("divisibility and duals"):
        assert c.divides(J * I) and c.divides(J * J) and c.trace_dual().trace_dual() == c
    with log("Green's classes"):
        X = M.j_classes()(c)
        assert M(J * I) in X and all(d.divides(c) for d in islice(X, 3))


def small_order(rng: Random, k: int) -> Any:
    """Return Z^n, one of its rings with one generator, or a number ring."""
    if k % 3 == 0:
        return SplitAlgebra(rng.randint(2, 7)).maximal_order()
    if k % 3 == 1:
        return inputs.split(rng, k // 3)
    return NumberRing(inputs.polynomial(rng, rng.randint(2, 5), 100))


def check_suborders(log: Log, S: Any, rng: Random) -> None:
    """Count the suborders of one index, and compare two of them."""
    index = inputs.size(rng, 300)
    log.degree = S.degree()
    log.input = f"index {index} in {S}"
    X = S.suborders(index)
    with log("suborders"):
        some = list(islice(X, 20))
        assert len(set(some)) == min(X.cardinality(), 20) and all(T.index_in(S) == index for T in some)
    if log.faults or not some:
        return
    with log("isomorphism"):
        T = rng.choice(some)
        answer, f = T.is_isomorphic(rng.choice(some), certificate=True)
        assert not answer or f.is_surjective()
    if len(S.ambient().components()) == S.degree():
        with log("single generator"):
            shuffled = TotallyDegenerateOrder(T.basis_matrix()[:, rng.sample(range(S.degree()), S.degree())])
            answer, a = shuffled.is_monogenic(certificate=True)
            assert shuffled.is_isomorphic(T) and answer == T.is_monogenic()
            assert not answer or TotallyDegenerateOrder([a]) == shuffled
