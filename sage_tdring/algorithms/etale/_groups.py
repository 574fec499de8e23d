"""The class groups and the unit group of an order S, as the public classes use them.

``Picard`` and ``Units`` say what the methods return. O is the maximal order and f the conductor. The invertible ideals
of S that are prime to f correspond to the ideals of O that are, by extension and contraction. So a class is computed in
``IdeleClasses``. See "Class groups and units" in doc/methods.rst.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from math import prod
from typing import TYPE_CHECKING, NamedTuple

from sage.all import Integer, RealField

from ..._support._boundary import OwnsPari, guarded
from ..._support._types import RealNumber
from .._abelian import ByExponents, Exponents, reduce_exponents, smith
from .._arithmetic import Powers, Rationals
from .._hermite import Vector, combination, coordinates, determinant, diagonal, pari_columns
from .._linear import Gen, column, integers, integral, inverse, part, rows
from ._ideles import IdeleClasses, LocalQuotient, Places, all_real_places
from ._lattices import Lattice, span
from ._products import product_of
from ._structure import invariant_factors
from ._unit_index import local_index_factors, unit_relations

if TYPE_CHECKING:
    from ._arithmetic import EtaleArithmetic
    from ._space import EtaleSpace


class Generator(NamedTuple):
    """An element of the algebra: a column times, unless there are none, a product of powers in each field."""

    element: Gen
    products: list[Gen]


class EtaleClassGroup(OwnsPari, ByExponents):
    """The class group or the narrow one. A class is its exponents."""

    def __init__(self, order: EtaleArithmetic, *, narrow: bool = False) -> None:
        self._order = order
        self._integers = order.space.integers
        self._places: Places = all_real_places(self._integers) if narrow else ()

    @cached_property
    @guarded
    def ideles(self) -> IdeleClasses:
        quotients = [LocalQuotient(local, local.unit_quotient) for local in self._order.local_orders]
        return IdeleClasses(self._integers, self._order.conductor_components, quotients, self._places)

    @cached_property
    @guarded
    def orders(self) -> list[int]:  # type: ignore[override]
        """The invariant factors."""
        order = self._order
        orders = invariant_factors(self._integers, order.conductor_components, order.local_orders, self._places)
        if orders is None:
            return self.ideles.structure.orders
        return orders

    @cached_property
    @guarded
    def _relations_without_logarithms(self) -> Sequence[Vector] | None:
        return unit_relations(self._integers, self._order._ring_inside_maximal, self._order.local_orders)

    @property
    @guarded
    def unit_relations(self) -> Sequence[Vector]:
        """The Hermite basis of the exponents of the units of O that lie in the order."""
        return self._relations_without_logarithms or self.ideles.unit_relations

    @guarded
    def size(self) -> int:
        """Return the class number, from the exact sequence where that spares finding the structure."""
        relations = self._relations_without_logarithms
        if relations is None:
            return prod(self.orders)
        factors = local_index_factors(self._order._ring_inside_maximal, self._order.local_orders)
        local_index = prod(n**e for n, e in factors.items())
        return prod(F.class_number() for F in self._integers.fields) * local_index // determinant(relations)

    def _made_coprime(self, lattice: Lattice, modulus: Lattice) -> tuple[Gen, list[Gen]]:
        """Return a k that makes an invertible ideal I prime to an ideal inside f, and the extension of kI to O."""
        k = self._order.reduction.coprime_multiplier(lattice, modulus)
        multiple = self._order.table.of(k) * lattice.matrix
        return k, self._integers.extension(self._integers.inward * multiple)

    @guarded
    def class_of(self, lattice: Lattice) -> Exponents:
        if not self.orders:
            return ()
        k, ideals = self._made_coprime(lattice, self._order.conductor())
        # The ideals I and kI differ only by the signs of k.
        signs = self.ideles.signs(self._integers.components(self._integers.inward * k))
        return tuple(self.ideles.exponents(ideals, signs))

    def _contraction(self, residues: Exponents) -> Lattice:
        """Return an integral ideal in a class, prime to f."""
        if not any(residues):
            return self._order.ring
        ideal = self._integers.ideal(self.ideles.ideals(residues))
        return self._order.ring & span(self._integers.outward * ideal.matrix)

    @guarded
    def ideal_of(self, residues: Exponents) -> Lattice:
        lattice = self._contraction(residues)
        smaller = self._order.rescaled(lattice, self._order.small_multiplier(lattice))
        # The multiplier may have the wrong signs.
        if self._places and self.class_of(smaller) != residues:
            return lattice
        return smaller

    @guarded
    def twist(self, lattice: Lattice, residues: Exponents) -> Lattice:
        return self._order.normalised(self._order.product(lattice, self._contraction(residues)))

    @guarded
    def extend(self, residues: Exponents, target: EtaleClassGroup) -> Exponents:
        # An ideal of O that is prime to this conductor is prime to that of an over-order.
        return tuple(target.ideles.exponents(self.ideles.ideals(residues)))

    @cached_property
    def _generator_ideals(self) -> list[list[Gen]]:
        return list(map(self.ideles.ideals, diagonal([1] * len(self.orders))))

    @guarded
    def generator_images(self, target: EtaleClassGroup) -> list[list[int]]:
        if not target.orders:
            return [[] for _ in self.orders]
        return list(map(target.ideles.exponents, self._generator_ideals))

    def class_hash(self, residues: Exponents) -> int:
        return hash((self._order.ring, (), residues))

    @guarded
    def generator(self, lattice: Lattice, *, short: bool) -> Generator | None:
        """Return a generator of an invertible ideal, if there is one. With ``short``, units make it small."""
        k, ideals = self._made_coprime(lattice, self._order.conductor())
        products = self.ideles.generator(ideals)
        if products is None:
            return None
        if short:
            products = self.ideles.balanced(products)
        table = self._order.table
        return Generator(inverse(table.of(k)) * table.one, products)


class OrderUnits(OwnsPari):
    """The units of O that lie in an order.

    Their exponents there form a lattice with the Hermite basis ``relations``.
    """

    def __init__(self, space: EtaleSpace, relations: Sequence[Vector]) -> None:
        self._integers = space.integers
        # The basis is triangular and the s roots of unity come first, so its first s vectors span the torsion.
        s = len(space.fields)
        self._torsion_basis = [b[:s] for b in relations[:s]]
        trivial_words = diagonal(self._integers.torsion_orders)
        self._torsion = smith([coordinates(self._torsion_basis, v) for v in trivial_words])
        self._basis: list[Vector] = [combination(g, relations[:s]) for g in self._torsion.generators]
        self._rank = len(relations) - s
        if self._rank:
            # The words of the fundamental units are reduced in their exponents of infinite order.
            words = pari_columns(relations[s:])
            numerators, _ = integral(rows(words, s, len(relations)))
            self._free_words = words * numerators.qflll()
            self._free_part = rows(self._free_words, s, len(relations))
            self._basis += map(integers, self._free_words)
        self.orders: Sequence[int] = self._torsion.orders + [0] * self._rank

    def _products(self, exponents: Vector) -> list[Gen]:
        word = reduce_exponents(combination(exponents, self._basis), self._integers.unit_orders)
        factors: list[list[tuple[Gen, int]]] = [[] for _ in self._integers.fields]
        for (k, u), e in zip(self._integers.units, word):
            factors[k].append((u, e))
        return list(map(product_of, factors))

    @guarded
    def unit(self, exponents: Vector) -> Rationals:
        return self._integers.value(self._products(exponents))

    @guarded
    def factors(self, exponents: Vector) -> Powers:
        return self._integers.factors(self._products(exponents))

    @guarded
    def logarithm(self, factors: Sequence[tuple[Rationals, int]]) -> list[int] | None:
        in_maximal = self._integers.unit_exponents(self._integers.products(factors))
        if in_maximal is None:
            return None
        s = len(self._torsion_basis)
        word = column(in_maximal)
        free = column([])
        if self._rank:
            free = self._free_part.matsolve(part(word, s, len(word)))
            word -= self._free_words * free
        torsion = pari_columns(self._torsion_basis).matsolve(part(word, 0, s))
        # A unit of O lies in the order exactly when its word lies in the lattice.
        if any(x.denominator() != 1 for x in [*free, *torsion]):
            return None
        return self._torsion.exponents(integers(torsion)) + integers(free)

    @guarded
    def regulator(self, precision: int) -> RealNumber:
        index = abs(Integer(self._free_part.matdet())) if self._rank else 1
        return RealField(precision)(index * prod(F.regulator(precision + 32) for F in self._integers.fields))
