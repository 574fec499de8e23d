"""Ray class groups of an order S in a product of number fields. See "Ray class groups" in doc/methods.rst.

The modulus is an integral ideal m, and n = (m : O) is the largest ideal of O inside it. The group is that of
``IdeleClasses``, where D consists of the local units of S that are 1 modulo m. At a maximal ideal that does not contain
m those are all the units of S, as for the class group.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING

from ..._support._boundary import guarded
from .._abelian import Exponents, Smith
from .._hermite import Vector
from .._integers import prime_divisors
from .._linear import Gen
from .._primary_parts import quotient_by_primes
from ._groups import EtaleClassGroup
from ._ideles import IdeleClasses, LocalQuotient
from ._lattices import Lattice
from ._local_order import LocalOrder, local_orders

if TYPE_CHECKING:
    from ._arithmetic import EtaleArithmetic


class _RayIdeles(IdeleClasses):
    """A modulus with many primes gives many generators."""

    def _quotient(self, relations: Sequence[Vector], orders: Vector) -> Smith:
        return quotient_by_primes(relations, orders)


class EtaleRayClasses(EtaleClassGroup):
    """The group for a modulus, and some real places that are numbered through all the fields."""

    def __init__(self, order: EtaleArithmetic, modulus: Lattice, places: Sequence[int]) -> None:
        EtaleClassGroup.__init__(self, order)
        ranges = pairwise([0, *accumulate(F.real_places() for F in self._integers.fields)])
        self._places = [[place - start for place in places if start <= place < stop] for start, stop in ranges]
        self._least_integer = int(modulus.matrix[0, 0])
        self._modulus = order._inside_maximal(modulus)

    @cached_property
    def _floor(self) -> list[Gen]:
        """The ideal n in each field."""
        maximal = self._integers
        return maximal.extension(maximal.table.colon(self._modulus, maximal.ring).matrix)

    @cached_property
    def _floor_as_ideal(self) -> Lattice:
        return self._order._from_maximal(self._integers.ideal(self._floor))

    @cached_property
    def _local_orders(self) -> list[LocalOrder]:
        primes = sorted({*self._order.singular_primes(), *prime_divisors(self._least_integer)})
        return local_orders(self._integers, self._order._ring_inside_maximal, self._floor, primes)

    @cached_property
    def _contains_modulus(self) -> list[bool]:
        return [local.prime.contains(self._modulus.matrix) for local in self._local_orders]

    def _quotient_by_one_units(self, local: LocalOrder) -> LocalQuotient:
        units = local.one_units(self._modulus + local.floor, local.ring, local.floor)
        logarithms = [local.logarithm(self._integers.components(u)) for u in units]
        return LocalQuotient(local, quotient_by_primes(logarithms, local.orders))

    @cached_property
    @guarded
    def ideles(self) -> IdeleClasses:
        quotients = []
        for local, contains_modulus in zip(self._local_orders, self._contains_modulus):
            if contains_modulus:
                quotients.append(self._quotient_by_one_units(local))
            else:
                quotients.append(LocalQuotient(local, local.unit_quotient))
        return _RayIdeles(self._integers, self._floor, quotients, self._places)

    @cached_property
    @guarded
    def orders(self) -> list[int]:  # type: ignore[override]
        return self.ideles.structure.orders

    @guarded
    def class_of(self, lattice: Lattice) -> Exponents:
        # The ideal kI is prime to n. Its class is that of I, divided by the residue of k modulo m and by its signs.
        k, ideals = self._made_coprime(lattice, self._floor_as_ideal)
        components = self._integers.components(self._integers.inward * k)
        of_multiplier = self.ideles.local_logarithm(components, at=self._contains_modulus)
        return tuple(self.ideles.exponents(ideals, of_multiplier))

    @guarded
    def ideal_of(self, residues: Exponents) -> Lattice:
        # A multiplier that made this smaller would change the class.
        return self._contraction(residues)
