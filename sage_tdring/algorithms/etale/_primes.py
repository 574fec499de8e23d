"""The maximal ideals of an order S above one prime p, their valuations, and the subideals that they cut out.

No maximal order is needed. Where S agrees with Z[x]/(chi) at p, factoring chi modulo p gives the maximal ideals.
Elsewhere they come from the idempotents and the radical of S/pS. See "Maximal ideals" in doc/methods.rst.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from ..._support._gp import GpFunction
from ..._support._pari import pari, seeded
from .._integers import valuation
from .._linear import Gen, beside, modulo
from .._subideals import Below
from ._finite import FiniteAlgebra, Quotient, lines
from ._lattices import Lattice, PowerTable, Table, span

_kummer_ideals = GpFunction(__file__, "kummer_ideals")
_count_divisions = GpFunction(__file__, "count_divisions")
_least_valuation = GpFunction(__file__, "least_valuation")


def by_norm(ideals: Iterable[Lattice]) -> list[Lattice]:
    """Return some ideals by increasing norm, and those of one norm by their Hermite bases."""
    ideals = list(ideals)
    if len(ideals) == 1:
        return ideals
    return sorted(ideals, key=lambda ideal: (ideal.volume, ideal))


def _is_power_basis_at(ring: Lattice, p: int) -> bool:
    """Return whether an order agrees with Z^n at ``p``."""
    return bool(ring.matrix.denominator() % p and ring.volume.numerator() % p)


def maximal_ideals(table: Table, ring: Lattice, p: int) -> list[Lattice]:
    """Return the maximal ideals above ``p``, by increasing norm."""
    if isinstance(table, PowerTable) and _is_power_basis_at(ring, p):
        with seeded():
            ideals = _kummer_ideals(table.modulus, p)
        if ring.matrix == 1:
            return by_norm(map(Lattice, ideals))
        # This integer is prime to p, and takes Z^n into the order.
        multiplier = ring.exponent.numerator()
        return by_norm(span(beside([ring.matrix * p, P * multiplier]), ring.exponent * p) for P in ideals)
    residues = FiniteAlgebra(table, ring, ring.matrix * p, p)
    return by_norm(ring.scaled(p).plus(residues.lift(residues.maximal_ideal(e))) for e in residues.idempotents)


def residue_degree(ring: Lattice, prime: Lattice, p: int) -> int:
    """Return the degree of the residue field."""
    return valuation(int(prime.volume / ring.volume), p)


class Valuation(NamedTuple):
    """The valuation at an invertible maximal ideal P, at which S is a discrete valuation ring.

    ``matrix`` is, in the basis of S, that of p times an element of the inverse of P that is not in S.
    """

    ring: Lattice
    p: Gen
    matrix: Gen
    ramification_index: Gen

    @classmethod
    def at(cls, table: Table, ring: Lattice, prime: Lattice, inverse: Lattice) -> Valuation:
        """Return it, given P and its inverse."""
        p = prime.matrix[0, 0]
        element = next(b for b in inverse.matrix if not ring.contains(b))
        matrix = ring.coordinates(table.of(element * p) * ring.matrix)
        return cls(ring, p, matrix, _count_divisions(matrix, p, ring.coordinates(table.one) * p))

    def of(self, vectors: Gen) -> int:
        """Return the exponent of P in the ideal that a column or some columns generate. It must not vanish at P."""
        return int(_least_valuation(self.matrix, self.p, self.ramification_index, self.ring.coordinates(vectors)))


def maximal_submodules(table: Table, ring: Lattice, floor: Lattice | None = None) -> Below:
    """Return the function that steps down to the maximal submodules that contain ``floor``.

    Those of L with quotient S/P are the hyperplanes of L/PL over that field, and so the lines of its dual.
    """

    @cache
    def residue_fields(p: int) -> list[tuple[Lattice, list[Gen]]]:
        """Return each P with the matrices of a basis of S/P."""
        return [(P, list(table.of(Quotient(ring, P.matrix, p).lifts))) for P in maximal_ideals(table, ring, p)]

    def below(lattice: Lattice, p: int) -> Iterator[tuple[Lattice, int]]:
        for prime, field in residue_fields(p):
            vectors = table.multiples(prime.matrix, lattice)
            if floor is not None:
                vectors = beside([vectors, floor.matrix])
            V = Quotient(lattice, vectors, p)
            if not V.dimension:
                continue
            scalars = [V.action(M).mattranspose() for M in field]
            for line in lines(modulo(pari.matid(V.dimension), p), scalars, p):
                yield V.kernel(line), len(field)

    return below
