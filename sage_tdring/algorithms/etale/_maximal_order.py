"""The maximal order of the field Q[y]/(f), with as little factoring as may be. See "Maximal orders" in doc/methods.rst.

A lattice is in the basis of the powers of y. If it holds only integers of the field, then its discriminant is that of
the field times the square of its index in the maximal order. So it is maximal at each prime whose square does not
divide its discriminant.
"""

from __future__ import annotations

from typing import NamedTuple

from sage.all import Integer

from ..._support._gp import GpFunction
from ..._support._pari import WORD, seeded
from .._integers import prime_divisors, small_prime_divisors
from .._linear import Gen, beside
from ._lattices import Lattice, PowerTable, span

_pari_basis = GpFunction(__file__, "pari_basis")
_local_integers = GpFunction(__file__, "local_integers")

# Up to this size, factoring is quicker than trying to avoid it.
_EASY = WORD**2


class MaximalOrder(NamedTuple):
    """The Hermite basis, and the primes that ramify."""

    basis: Gen
    ramified: list[int]


def _enlarged_without_factoring(f: Gen, known: Lattice, discriminant: int) -> Lattice:
    """Return a lattice of integers that contains ``known``, and often has a far smaller discriminant.

    PARI treats the unfactored part of the discriminant as a prime, and splits it where that fails. It promises nothing
    for such a modulus, so we use the result only if it is a ring, whose elements are then integral.
    """
    _, unfactored = small_prime_divisors(abs(discriminant))
    if unfactored < _EASY:
        return known
    modulus, _ = Integer(unfactored).perfect_power()
    with seeded():
        candidate = span(_pari_basis(f, [modulus]))
    if known.contains(candidate.matrix):
        return known
    if not candidate.contains(PowerTable(f.Vec().Pol()).multiples(candidate.matrix, candidate)):
        return known
    return known + candidate


def maximal_order(f: Gen, known: Lattice) -> MaximalOrder:
    """Return it, given a lattice of integers that contains Z[y]. The result does not depend on that lattice."""
    of_polynomial = f.poldisc()

    def discriminant(lattice: Lattice) -> int:
        return int(of_polynomial * lattice.volume**2)

    D = discriminant(known)
    if abs(D) >= _EASY:
        known = _enlarged_without_factoring(f, known, D)
        D = discriminant(known)
    primes = prime_divisors(abs(D))
    singular = [p for p in primes if D % p**2 == 0]
    if not singular:
        return MaximalOrder(known.matrix, primes)
    with seeded():
        ring = span(beside([known.matrix, _local_integers(f, singular)]), 1)
    D = discriminant(ring)
    return MaximalOrder(ring.matrix, [p for p in primes if D % p == 0])
