"""An order S of a product of number fields as its own ``Frame``: integer coordinates for its residue rings.

The manual's section is "Coordinates" in doc/methods.rst. A vector holds the coordinates of an element in the Hermite
basis of S, which starts with 1. In these coordinates S is all of Z^n, and its multiplication table is integral.
``Frame`` says what each method returns.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from operator import mul
from typing import Any

from ..._support._boundary import OwnsPari, guarded
from ..._support._gp import GpFunction
from .._frames import Frame
from .._hermite import Vector, diagonal
from .._linear import column, integers, rationals
from ._lattices import Lattice, Table

_element_product = GpFunction(__file__, "element_product")
_element_power = GpFunction(__file__, "element_power")

# Up to this degree, Python multiplies in less time than it takes to pass the vectors to PARI.
_LOW_DEGREE = 7


class OrderFrame(OwnsPari, Frame):
    """The frame of the order ``ring``, in a space with the multiplication ``table``."""

    def __init__(self, table: Table, ring: Lattice) -> None:
        self._ring = ring
        self._table = table.rebased(ring)
        self.basis = diagonal([1] * len(ring.matrix))
        self.one = self.basis[0]

    def multiply(self, u: Vector, v: Vector) -> Vector:
        if len(u) > _LOW_DEGREE:
            return self._product_by_pari(u, v)
        products = [a * b for a in u for b in v]
        return [sum(map(mul, products, constants)) for constants in self._structure_constants]

    @cached_property
    @guarded
    def _structure_constants(self) -> list[list[int]]:
        """For each coordinate, its values on the products of all pairs of basis vectors."""
        return list(map(integers, self._table.matrices.concat().mattranspose()))

    @guarded
    def _product_by_pari(self, u: Vector, v: Vector) -> Vector:
        return integers(_element_product(self._table.matrices, u, v))

    @guarded
    def inward(self, v: Sequence[Any]) -> Vector:
        return integers(self._ring.coordinates(column(v)))

    @guarded
    def outward(self, v: Vector) -> Sequence[Any]:
        return rationals(self._ring.matrix * column(v))

    @guarded
    def moduli(self, m: int) -> Vector:
        return [m] * len(self.one)

    @guarded
    def power(self, u: Vector, k: int, moduli: Vector) -> Vector:
        # All the moduli are equal.
        return integers(_element_power(self._table.matrices, u, k, moduli[0]))
