"""An order as its own frame."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..._support._boundary import OwnsPari, guarded
from .._frames import Frame
from .._hermite import Vector, diagonal
from .._linear import column, integers, power_modulo, rationals
from ._lattices import Lattice, Table


class OrderFrame(OwnsPari, Frame):
    """The coordinates are those in the order's Hermite basis, which starts with 1."""

    def __init__(self, table: Table, ring: Lattice) -> None:
        self._ring, self._table = ring, table.rebased(ring)
        self.basis = diagonal([1] * len(ring.matrix))
        self.one = self.basis[0]

    @guarded
    def multiply(self, u: Vector, v: Vector) -> Vector:
        return integers(self._table.of(column(u)) * column(v))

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
        return integers(power_modulo(self._table.of(column(u)), k, moduli[0])[0])
