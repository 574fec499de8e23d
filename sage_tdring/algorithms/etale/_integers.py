"""The maximal order O of a product of number fields, in whose basis all local work is done.

The basis is PARI's integral basis of each field in turn, so O is Z^n. An element is one column, or a list of its
*components*. An ideal of O is a list with an ideal of each field. See "Coordinates" in doc/methods.rst.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

from ..._support._pari import pari
from .._arithmetic import Powers, Rationals
from .._integers import prime_divisors, valuation
from .._linear import Gen, block_diagonal, column, inverse, kernel_mod_p, part, rationals, rows
from ._fields import Field
from ._lattices import Lattice, Table, product_table, span
from ._products import product_of


class Branch(NamedTuple):
    """A prime of one component, and the matrix of a linear map of O onto its residue field."""

    component: int
    prime: Gen
    residue_map: Gen

    @property
    def degree(self) -> int:
        return self.residue_map.nrows()


class FieldUnit(NamedTuple):
    """A unit of one component, as a product of powers. It is 1 in the others."""

    component: int
    value: Gen


class Integers:
    """``inward`` takes the coordinates of the space to this basis, and ``outward`` is its inverse."""

    def __init__(self, fields: Sequence[Field], coefficients: Gen) -> None:
        """``coefficients`` takes the coordinates of the space to the coefficients in each field."""
        self.fields = fields
        self.offsets = [0, *accumulate(F.degree for F in fields)]
        self.ranges = list(pairwise(self.offsets))
        self.degree = self.offsets[-1]
        self.inward = block_diagonal(F.coordinates for F in fields) * coefficients
        self.outward = inverse(self.inward)
        self.ring = Lattice(pari.matid(self.degree))
        self._primes: list[int] = []

    @cached_property
    def table(self) -> Table:
        """The multiplication."""
        return product_table([F.table for F in self.fields])

    @cached_property
    def trace_form(self) -> Gen:
        """The Gram matrix of the trace."""
        return block_diagonal(F.trace_form for F in self.fields)

    # Elements

    def joined(self, components: Iterable[Gen]) -> Gen:
        """Return the element with these components."""
        return pari([F.as_column(x) for F, x in zip(self.fields, components)]).concat()

    def components(self, v: Gen) -> list[Gen]:
        """Undo ``joined``."""
        return [part(v, start, stop) for start, stop in self.ranges]

    def padded(self, component: int, x: Gen) -> list[Gen]:
        """Return the components of the element that is ``x`` in one field and 1 in the others."""
        components = [pari(1)] * len(self.fields)
        components[component] = x
        return components

    def only(self, component: int, x: Gen) -> list[Gen | None]:
        """Return ``padded`` with ``None`` for 1, which spares a logarithm."""
        components: list[Gen | None] = [None] * len(self.fields)
        components[component] = x
        return components

    def value(self, components: Iterable[Gen]) -> Rationals:
        """Return the element with these components, multiplied out, in the coordinates of the space."""
        return rationals(self.outward * self.joined(components))

    def factors(self, products: Sequence[Gen]) -> Powers:
        """Return the element whose components are these products, as powers of elements of the space."""
        powers = []
        for k, product in enumerate(products):
            powers += [(self.value(self.padded(k, x)), int(e)) for x, e in zip(*product) if e and x != 1]
        return powers

    def products(self, factors: Sequence[tuple[Rationals, int]]) -> list[Gen]:
        """Undo ``factors``."""
        powers = [(self.components(self.inward * column(x)), e) for x, e in factors]
        return [product_of([(components[k], e) for components, e in powers]) for k in range(len(self.fields))]

    # Ideals

    def extension(self, vectors: Gen) -> list[Gen]:
        """Return the ideal of O that some columns generate. They must span the algebra."""
        ideals = []
        for F, (start, stop) in zip(self.fields, self.ranges):
            projection = span(rows(vectors, start, stop))
            multiples = pari([M * projection.matrix for M in F.table]).concat()
            ideals.append(span(multiples, projection.exponent).matrix)
        return ideals

    def ideal(self, components: Iterable[Gen]) -> Lattice:
        """Return an ideal of O as a lattice."""
        return Lattice(block_diagonal(F.nf.idealhnf(a) for F, a in zip(self.fields, components)))

    def branches(self, p: int) -> list[Branch]:
        """Return the primes above ``p``."""
        branches = []
        for k, (F, (start, stop)) in enumerate(zip(self.fields, self.ranges)):
            projection = rows(self.ring.matrix, start, stop)
            for P in F.nf.idealprimedec(p):
                functionals = kernel_mod_p(F.nf.idealhnf(P).mattranspose(), p).mattranspose()
                branches.append(Branch(k, P, functionals * projection))
        return branches

    def prime_divisors(self, n: int) -> list[int]:
        """Return the primes of an index. Those found before spare factoring the index of an over-order."""
        rest = n
        for p in self._primes:
            rest //= p ** valuation(rest, p)
        self._primes = sorted([*self._primes, *prime_divisors(rest)])
        return [p for p in self._primes if n % p == 0]

    # Units

    @cached_property
    def units(self) -> list[FieldUnit]:
        """Generators of the unit group: a root of unity of each field, then the fundamental units of each."""
        roots_of_unity = [FieldUnit(k, F.units[-1]) for k, F in enumerate(self.fields)]
        fundamental = [FieldUnit(k, u) for k, F in enumerate(self.fields) for u in F.units[:-1]]
        return roots_of_unity + fundamental

    @cached_property
    def torsion_orders(self) -> list[int]:
        """The orders of those roots of unity."""
        return [F.unit_orders[-1] for F in self.fields]

    @property
    def fundamental_units(self) -> list[FieldUnit]:
        return self.units[len(self.fields) :]

    @property
    def unit_orders(self) -> list[int]:
        """The orders of all ``units``, with 0 for an infinite one."""
        return self.torsion_orders + [0] * len(self.fundamental_units)

    def unit_exponents(self, products: Sequence[Gen], *, is_known_unit: bool = False) -> list[int] | None:
        """Return the exponents in ``units`` of a product in each field, or ``None`` if that is no unit."""
        torsion = []
        free = []
        for F, x in zip(self.fields, products):
            word = F.unit_exponents(x, is_known_unit=is_known_unit)
            if word is None:
                return None
            free += word[:-1]
            torsion.append(word[-1])
        return torsion + free

    def norm_character(self) -> Gen:
        """Return the column with 1/2 for each of ``units`` that has negative norm, and 0 for the others."""
        return column(int(self.fields[k].has_negative_norm(u)) for k, u in self.units) / 2
