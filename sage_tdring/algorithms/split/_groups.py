"""The class groups and the unit group of an order S in Z^n, as the public classes use them.

``Picard`` and ``Units`` say what the methods return. An invertible ideal is a positive scale times uS + f, for the
conductor f and a vector u prime to it. Its class is that of u in ``_picard``. See doc/beyond/class_group.rst.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from sage.all import GF, QQ, RealField, matrix, vector

from ..._support._types import Matrix, RealNumber
from .._arithmetic import Rationals
from .._hermite import Vector
from .._integers import inverses, is_unit_product
from ._generators import generic_vector, least_generic_vector
from ._lattices import ScaledLattice, principal_part, twisted, twisted_basis, unscaled, with_scale
from ._picard import ResidueClasses, Residues

if TYPE_CHECKING:
    from ._arithmetic import SplitArithmetic


class SplitClassGroup(ResidueClasses):
    """The passage between invertible ideals and residues. A narrow group does not divide by the signs."""

    def __init__(self, order: SplitArithmetic, *, narrow: bool = False) -> None:
        self._order = order
        self._narrow = narrow
        super().__init__(order.generators, order.clusters, narrow=narrow)

    def class_of(self, lattice: ScaledLattice) -> Residues:
        return self.residues_of_unit(generic_vector(lattice.basis, self._order.moduli))

    def ideal_of(self, residues: Residues) -> ScaledLattice:
        ring = self._order.subring

        # An element of the inverse lattice multiplies the lattice into the order.
        inverse = twisted_basis(inverses(self.unit_of_residues(residues), ring.conductor), ring.basis, ring)
        small = least_generic_vector(inverse, ring.conductor)
        if self._narrow:
            # A change of sign would change the class, so we take the least positive residues.
            scale = [x % f or f for x, f in zip(small, ring.conductor)]
        else:
            scale = list(map(abs, small))
        return with_scale(principal_part(inverses(scale, ring.conductor), ring), scale)

    def twist(self, lattice: ScaledLattice, residues: Residues) -> ScaledLattice:
        return unscaled(twisted(self.unit_of_residues(residues), lattice.basis, self._order.subring))

    def extend(self, residues: Residues, target: SplitClassGroup) -> Residues:
        return target.residues_of_unit(self.unit_of_residues(residues))

    @cached_property
    def _generator_units(self) -> list[list[int]]:
        return [self.unit_of_residues(self.residues_of_exponents({i: 1})) for i in range(len(self._primary_parts))]

    def generator_images(self, target: SplitClassGroup) -> list[list[int]]:
        return [target.exponents(target.residues_of_unit(unit)) for unit in self._generator_units]

    def class_hash(self, residues: Residues) -> int:
        order = self._order
        unit = self.unit_of_residues(residues)
        if order.is_large():
            return order.projection_hash([unit])
        return hash(order.class_key(unscaled(principal_part(unit, order.subring))))


class SignUnits:
    """The signs that carry an order to itself, given generators of their group."""

    def __init__(self, stabilizer: Sequence[Vector]) -> None:
        self._flips = [[(1 - s) // 2 for s in signs] for signs in stabilizer]
        self.orders: Sequence[int] = [2] * len(stabilizer)

    @cached_property
    def _basis(self) -> Matrix:
        return matrix(GF(2), self._flips).echelon_form()

    def unit(self, exponents: Vector) -> Rationals:
        return tuple([1 - 2 * int(bit) for bit in vector(GF(2), exponents) * self._basis])

    def factors(self, exponents: Vector) -> list[tuple[Rationals, int]]:
        return [(self.unit(exponents), 1)]

    def logarithm(self, factors: Sequence[tuple[Rationals, int]]) -> list[int] | None:
        signs = []
        for i in range(self._basis.ncols()):
            powers = [(QQ(v[i]), e) for v, e in factors]
            if not is_unit_product(powers):
                return None
            signs.append((-1) ** (sum(e for q, e in powers if q < 0) % 2))
        # In an echelon basis, the exponents are the entries at the pivots.
        exponents = [int(signs[i] < 0) for i in self._basis.pivots()]
        if self.unit(exponents) != tuple(signs):
            return None
        return exponents

    def regulator(self, precision: int) -> RealNumber:
        return RealField(precision).one()
