"""The normal forms of weak classes, against a walk through whole orbits."""

import random

import pytest

from sage_tdring import NumberRing
from sage_tdring.algorithms._linear import column
from sage_tdring.algorithms.etale._descent import Descent

from .orbit_walk import local_classes


def walked(local):
    def automorphisms(lattice):
        ring = local.table.colon(lattice, lattice)
        return map(local.table.of, local.unit_generators(ring, ring.scaled(local.p)))

    return list(local_classes(local, local.integers.ring, local.table.of, automorphisms))


# Split, inert, mixed and ramified primes; the last two have the residue field F_4.
@pytest.mark.parametrize(
    ("chi", "generators"),
    [
        ("x^4 - 2*5^4", ["x"]),
        ("x^4 - 2*3^4", ["x"]),
        ("(x^2 + 9)*(x^2 + 36)", ["x"]),
        ("(x^2 + 4)*(x^2 + 2*x + 4)*(x - 2)", ["x"]),
        ("x^4 + 48", ["x"]),
        ("x^6 + x + 1", ["2*x", "2*x^2", "2*x^3", "2*x^4", "2*x^5"]),
        ("(x^3 + x + 1)*(x^3 + x^2 + 1)", ["2*x", "2*x^2", "2*x^3", "2*x^4", "2*x^5"]),
        ("(x^2 + x + 1)^4 + 16", ["x"]),
        ("x^8 + x^7 - x^5 - x^4 - x^3 + x + 1", ["x^5", "2*x", "2*x^2", "2*x^3"]),
    ],
)
def test_each_walked_class_has_its_own_listed_normal_form(chi, generators):
    rng, S = random.Random(0), NumberRing(chi).ambient().order(generators)
    for local in S._arithmetic.local_orders:
        descent, table = Descent(local), local.table
        listed = list(descent)
        assert all(table.colon(lattice, lattice) == ring for lattice, ring in listed)
        moved = [table.times(column(rng.randint(1, 999) for _ in J.matrix), J) for J in walked(local)]
        assert sorted(descent.normal_form(local.generating(J.matrix), local.floor) for J in moved) == sorted(
            lattice for lattice, _ in listed
        )


@pytest.mark.parametrize("chi", ["x^6 - 2*7^6", "x^4 - 2*1000037^4"])
def test_classes_are_compared_without_a_list(chi, monkeypatch):
    monkeypatch.setattr(Descent, "__iter__", None)
    R = NumberRing(chi)
    M, x, P = R.ideal_class_monoid(), R.gen(), R.singular_primes()[-1]
    p = P.norm()
    for I in (P**2, R.ideal(p, x) * R.ideal(p**2, x**2 + 3 * p * x), R.ideal(1, x / p, x**2 / p, x**3 / p**2)):
        c, d = M(I), M(I * (x + 1))
        assert c == d and hash(c) == hash(d) and c * d == M(I * I) and c != M.one() and M(c.ideal()) == c
