"""Integer coordinates for an order, in which its residue rings are computed."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

from ._hermite import Basis, Vector


class Frame(ABC):
    """A ring structure on Z^n, and an order of finite index in it with a triangular ``basis``."""

    basis: Basis
    one: Vector

    @abstractmethod
    def multiply(self, u: Vector, v: Vector) -> Vector:
        """Return the product."""

    @abstractmethod
    def inward(self, v: Sequence[Any]) -> Vector:
        """Return the vector of an element of the order. A triangular basis stays triangular."""

    @abstractmethod
    def outward(self, v: Vector) -> Sequence[Any]:
        """Undo ``inward``."""

    @abstractmethod
    def moduli(self, m: int) -> Vector:
        """Return the diagonal of an ideal of the whole frame that lies in ``m`` times the order."""

    @abstractmethod
    def power(self, u: Vector, k: int, moduli: Vector) -> Vector:
        """Return a power with a natural exponent, modulo what ``moduli`` gave."""
