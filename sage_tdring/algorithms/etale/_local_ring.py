"""An order S at one singular prime P, inside an order O that is maximal at p. This much needs no number field.

All lattices are in the basis of O, and agree with it away from P. See "Over-orders and weak classes" in
doc/methods.rst.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache, partial

from ..._support._pari import pari
from .._integers import valuation
from .._linear import Gen, kernel_mod_p
from ._lattices import Lattice, Table

# The primes of a ring are asked for several times in a row.
_RECENT_RINGS = 16


def prime_below(ring: Lattice, residue_map: Gen, p: int) -> Lattice:
    """Return the maximal ideal of an order that lies under a prime of O."""
    return ring.sublattice(kernel_mod_p(residue_map * ring.matrix, p), p)


def beyond(outer: Lattice, inner: Lattice) -> list[Gen]:
    """Return the basis vectors of a lattice whose pivots differ from a sublattice's. They generate the quotient."""
    return [b for k, b in enumerate(outer.matrix) if b[k] != inner.matrix[k, k]]


def _primes_below(residue_maps: Sequence[Gen], p: int, ring: Lattice) -> list[Lattice]:
    return list(dict.fromkeys(prime_below(ring, residue_map, p) for residue_map in residue_maps))


class LocalRing:
    """``residue_maps`` are the matrices of maps of O onto its residue fields above P.

    ``degrees`` are those of all its residue fields above p. ``maximal_ideals`` gives those of an over-order above P.
    """

    def __init__(
        self, table: Table, ring: Lattice, p: int, residue_maps: Sequence[Gen], degrees: Sequence[int]
    ) -> None:
        self.table = table
        self.ring = ring
        self.p = p
        self.residue_maps = residue_maps
        self.degrees = degrees
        self.top = Lattice(pari.matid(len(ring.matrix)))
        self.maximal_ideals = lru_cache(_RECENT_RINGS)(partial(_primes_below, residue_maps, p))
        self._multipliers = lru_cache(_RECENT_RINGS)(lambda prime: table.colon(prime, prime))
        self.residue_degree = self.length(ring, self.maximal_ideals(ring)[0])

    def length(self, outer: Lattice, inner: Lattice) -> int:
        """Return the exponent of ``p`` in an index."""
        return valuation(int(inner.volume / outer.volume), self.p)

    @cached_property
    def multiplicity(self) -> int:
        """The number of generators of O at P. It exceeds the type of each over-order, and 2 means Bass."""
        (prime,) = self.maximal_ideals(self.ring)
        return self.length(self.top, self.table.product(prime, self.top)) // self.residue_degree

    def singular_ideals(self, ring: Lattice) -> Iterator[tuple[Lattice, Lattice]]:
        """Yield the maximal ideals that are not invertible, each with its multiplier ring."""
        if ring == self.top:
            return
        for prime in self.maximal_ideals(ring):
            multipliers = self._multipliers(prime)
            # A maximal ideal is invertible exactly when its multiplier ring is the order.
            if multipliers != ring:
                yield prime, multipliers

    def types(self, ring: Lattice) -> list[int]:
        """Return the Cohen-Macaulay type at each such ideal Q of T, which is the dimension of (Q : Q)/T over T/Q."""
        return [self.length(larger, ring) // self.length(ring, prime) for prime, larger in self.singular_ideals(ring)]
