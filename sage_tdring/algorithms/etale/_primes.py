"""The maximal ideals of an order above one prime, and the ideals that they cut out. No maximal order is needed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from ..._support._pari import pari
from .._integers import valuation
from .._linear import Gen, beside, modulo
from .._subideals import Below
from ._finite import FiniteAlgebra, Quotient, lines
from ._lattices import Lattice, Table


def maximal_ideals(table: Table, ring: Lattice, p: int) -> list[Lattice]:
    """Return the maximal ideals above ``p``, by increasing norm."""
    A = FiniteAlgebra(table, ring, ring.matrix * p, p)
    found = [ring.scaled(p).plus(A.lift(A.maximal_ideal(e))) for e in A.idempotents]
    return by_norm(found)


def by_norm(ideals: Iterable[Lattice]) -> list[Lattice]:
    """Return some ideals by increasing norm, and those of one norm by their Hermite bases."""
    return sorted(ideals, key=lambda ideal: (ideal.volume, ideal))


def residue_degree(ring: Lattice, prime: Lattice, p: int) -> int:
    """Return the degree of the residue field."""
    return valuation(int(prime.volume / ring.volume), p)


def exponent_of(table: Table, prime: Lattice, lattice: Lattice) -> int:
    """Return the exponent of an invertible maximal ideal in an integral ideal."""
    total = 0
    while prime.contains(lattice.matrix):
        # Take out the largest power whose exponent is a power of 2.
        power, exponent = prime, 1
        while (square := table.product(power, power)).contains(lattice.matrix):
            power, exponent = square, 2 * exponent
        lattice, total = table.colon(lattice, power), total + exponent
    return total


def maximal_submodules(table: Table, ring: Lattice, floor: Any = None) -> Below:
    """Return the function that steps down to the maximal submodules that contain ``floor``."""
    known: dict[int, list[tuple[Lattice, list[Gen]]]] = {}

    def below(lattice: Lattice, p: int) -> Iterator[tuple[Lattice, int]]:
        if p not in known:
            known[p] = [(P, list(table.of(Quotient(ring, P.matrix, p).lifts))) for P in maximal_ideals(table, ring, p)]
        for prime, field in known[p]:
            V = Quotient(
                lattice, beside([table.multiples(prime.matrix, lattice), *([floor.matrix] if floor else [])]), p
            )
            if V.dimension:
                scalars = [V.action(M).mattranspose() for M in field]
                yield from (
                    (V.kernel(line), len(field)) for line in lines(modulo(pari.matid(V.dimension), p), scalars, p)
                )

    return below
