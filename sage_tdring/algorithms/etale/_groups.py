"""The class groups and the unit group of an order, as the public classes use them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from math import gcd, lcm, prod
from typing import TYPE_CHECKING

from sage.all import Integer, RealField

from ..._support._boundary import OwnsPari, guarded
from ..._support._types import RealNumber
from .._abelian import reduce_exponents, smith
from .._arithmetic import Rationals
from .._hermite import Vector, combination, coordinates, determinant, diagonal, pari_columns
from .._linear import Gen, column, integers, integral, inverse, rows
from ._ideles import IdeleClasses
from ._lattices import Lattice, span
from ._products import product_of
from ._structure import invariant_factors
from ._unit_index import local_index_factors, unit_relations

if TYPE_CHECKING:
    from ._arithmetic import EtaleArithmetic
    from ._space import EtaleSpace
Exponents = tuple[int, ...]


class EtaleClassGroup(OwnsPari):
    """The class group. A class is its exponents."""

    def __init__(self, order: EtaleArithmetic, narrow: bool = False) -> None:
        self._order, self._integers, self._narrow = order, order.space.integers, narrow

    @cached_property
    @guarded
    def ideles(self) -> IdeleClasses:
        quotients = [(P, P.unit_quotient) for P in self._order.local_orders]
        return IdeleClasses(self._integers, self._order.conductor_components, quotients, self._narrow)

    @cached_property
    @guarded
    def orders(self) -> list[int]:
        quick = invariant_factors(
            self._integers, self._order.conductor_components, self._order.local_orders, self._narrow
        )
        return self.ideles.structure.orders if quick is None else quick

    @cached_property
    def _relations_without_logarithms(self) -> Sequence[Vector] | None:
        return unit_relations(self._integers, self._order._ring_inside_maximal, self._order.local_orders)

    @property
    def unit_relations(self) -> Sequence[Vector]:
        """The Hermite basis of the exponents of the units of O that lie in the order."""
        return ("ideles" not in vars(self) and self._relations_without_logarithms) or self.ideles.unit_relations

    @guarded
    def size(self) -> int:
        """Return the class number, by the conductor formula where that spares finding the structure."""
        if "orders" in vars(self) or (relations := self._relations_without_logarithms) is None:
            return prod(self.orders)
        factors = local_index_factors(self._order._ring_inside_maximal, self._order.local_orders)
        total = prod(F.class_number() for F in self._integers.fields) * prod(n**e for n, e in factors.items())
        return total // determinant(relations)

    @property
    def identity(self) -> Exponents:
        return (0,) * len(self.orders)

    @guarded
    def invariants(self) -> tuple[Integer, ...]:
        return tuple(map(Integer, self.orders))

    @guarded
    def multiply(self, first: Exponents, second: Exponents) -> Exponents:
        return tuple([(a + b) % d for a, b, d in zip(first, second, self.orders)])

    @guarded
    def power(self, residues: Exponents, k: int) -> Exponents:
        return tuple([a * k % d for a, d in zip(residues, self.orders)])

    @guarded
    def order_of(self, residues: Exponents) -> int:
        return lcm(*[d // gcd(a, d) for a, d in zip(residues, self.orders)])

    @guarded
    def exponents(self, residues: Exponents) -> list[int]:
        return list(residues)

    @guarded
    def residues_of_exponents(self, exponents: Mapping[int, int]) -> Exponents:
        return tuple([exponents.get(i, 0) for i in range(len(self.orders))])

    def _coprime(self, lattice: Lattice) -> tuple[Gen, list[Gen]]:
        """Return a multiplier that makes an ideal prime to the conductor, and the extension of the product to O."""
        k = self._order.reduction.coprime_multiplier(lattice, self._order.conductor())
        return k, self._integers.extension(self._integers.inward * (self._order.table.of(k) * lattice.matrix))

    @guarded
    def class_of(self, lattice: Lattice) -> Exponents:
        if not self.orders:
            return ()
        k, ideals = self._coprime(lattice)
        signs = self.ideles.signs(self._integers.components(self._integers.inward * k))
        return tuple(self.ideles.exponents(ideals, signs))

    def _contraction(self, residues: Exponents) -> Lattice:
        if not any(residues):
            return self._order.ring
        return self._order.ring & span(
            self._integers.outward * self._integers.ideal(self.ideles.ideals(residues)).matrix
        )

    @guarded
    def ideal_of(self, residues: Exponents) -> Lattice:
        lattice = self._contraction(residues)
        smaller = self._order.rescaled(lattice, self._order.small_multiplier(lattice))
        return smaller if not self._narrow or self.class_of(smaller) == residues else lattice

    @guarded
    def twist(self, lattice: Lattice, residues: Exponents) -> Lattice:
        return self._order.normalised(self._order.product(lattice, self._contraction(residues)))

    @guarded
    def extend(self, residues: Exponents, target: EtaleClassGroup) -> Exponents:
        # An ideal of O that is prime to this conductor is prime to the smaller one.
        return tuple(target.ideles.exponents(self.ideles.ideals(residues)))

    @cached_property
    def _generator_ideals(self) -> list[list[Gen]]:
        return list(map(self.ideles.ideals, diagonal([1] * len(self.orders))))

    @guarded
    def generator_images(self, target: EtaleClassGroup) -> list[list[int]]:
        return [target.ideles.exponents(ideals) if target.orders else [] for ideals in self._generator_ideals]

    @guarded
    def class_hash(self, residues: Exponents) -> int:
        return hash((self._order.ring, (), residues))

    @guarded
    def generator(self, lattice: Lattice, short: bool) -> tuple[Gen, list[Gen]] | None:
        """Return a generator of an invertible ideal, if there is one: an element times a product in each field."""
        k, ideals = self._coprime(lattice)
        if (products := self.ideles.generator(ideals)) is None:
            return None
        return inverse(self._order.table.of(k)) * self._order.table.one, self.ideles.balanced(
            products
        ) if short else products


class OrderUnits(OwnsPari):
    """The units of O that lie in an order. Their exponents there form the lattice ``relations``."""

    def __init__(self, space: EtaleSpace, relations: Sequence[Vector]) -> None:
        self._space, self._integers = space, space.integers
        self._torsion_orders = [d for _, _, d in self._integers.units if d]
        s, size = len(self._torsion_orders), len(relations)
        # The basis is triangular and the roots of unity come first, so its first vectors span the torsion.
        self._torsion_basis = [b[:s] for b in relations[:s]]
        self._torsion = smith([coordinates(self._torsion_basis, v) for v in diagonal(self._torsion_orders)])
        self._basis: list[Vector] = [combination(g, relations[:s]) for g in self._torsion.generators]
        self._free = pari_columns(relations[s:]) if size > s else None
        if self._free is not None:
            self._free *= integral(rows(self._free, s, size))[0].qflll()
            self._basis.extend(map(integers, self._free))
        self.orders: Sequence[int] = self._torsion.orders + [0] * (size - s)

    def _products(self, exponents: Vector) -> list[Gen]:
        units = self._integers.units
        word = reduce_exponents(combination(exponents, self._basis), [d for _, _, d in units])
        return [
            product_of([(u, e) for (j, u, _), e in zip(units, word) if j == k])
            for k in range(len(self._torsion_orders))
        ]

    @guarded
    def unit(self, exponents: Vector) -> Rationals:
        return self._integers.value(self._products(exponents))

    @guarded
    def factors(self, exponents: Vector) -> list[tuple[Rationals, int]]:
        return self._integers.factors(self._products(exponents))

    @guarded
    def logarithm(self, factors: Sequence[tuple[Rationals, int]]) -> list[int] | None:
        maximal, s = self._integers, len(self._torsion_orders)
        if (found := maximal.unit_exponents(maximal.products(factors))) is None:
            return None
        word, free = column(found), column([])
        if self._free is not None:
            free = rows(self._free, s, len(word)).matsolve(rows(word.Mat(), s, len(word))[0])
            word -= self._free * free
        torsion = pari_columns(self._torsion_basis).matsolve(rows(word.Mat(), 0, s)[0])
        if any(x.denominator() != 1 for x in [*free, *torsion]):
            return None
        return self._torsion.exponents(integers(torsion)) + integers(free)

    @guarded
    def regulator(self, precision: int) -> RealNumber:
        s = len(self._torsion_orders)
        index = 1 if self._free is None else abs(Integer(rows(self._free, s, self._free.nrows()).matdet()))
        return RealField(precision)(index * prod(F.regulator(precision + 32) for F in self._integers.fields))
