"""Z^n as the frame of its orders. See "Residue rings" in doc/common_methods.rst."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .._frames import Frame
from .._hermite import Vector, times
from ._subrings import Subring


class SplitFrame(Frame):
    """The coordinates are the values."""

    def __init__(self, ring: Subring) -> None:
        self.basis = ring.basis
        self.one = [1] * len(ring.basis)
        self._conductor = ring.conductor

    multiply = staticmethod(times)

    def inward(self, v: Sequence[Any]) -> Vector:
        return tuple(map(int, v))

    def outward(self, v: Vector) -> Sequence[Any]:
        return v

    def moduli(self, m: int) -> Vector:
        return [m * f for f in self._conductor]

    def power(self, u: Vector, k: int, moduli: Vector) -> Vector:
        return [pow(x, k, m) for x, m in zip(u, moduli)]
