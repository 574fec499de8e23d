r"""
Ideals that are not fractional ideals

These are the ideals of an ambient algebra and of a residue ring, and the zero ideal of an order.

EXAMPLES::

    sage: from sage_tdring import TotallyDegenerateRing
    sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
    sage: Q = R.quotient(10)
    sage: Q(4*x) in Q.ideal(2), Q.quotient(Q.ideal(2))(2)
    (True, 0)
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from sage.all import QQ, latex, matrix, vector
from sage.structure.sage_object import SageObject

from .._support._boundary import guarded, using_pari


class RingIdeal(SageObject):
    r"""
    An ideal of any rank. It has ``in``, ``==``, ``<=``, ``+`` and ``*``.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
        sage: R.ideal(11, x - 5).intersection(R.zero_ideal())
        Ideal (0) of Totally degenerate ring with roots 0, 5, 12
    """

    def __init__(self, ring: Any, generators: Sequence[Any], coerce: bool = True) -> None:
        if len(generators) == 1 and isinstance(generators[0], list):
            generators = generators[0]
        elif len(generators) == 1 and hasattr(generators[0], "ring") and hasattr(generators[0], "gens"):
            generators = generators[0].gens()
        self._ring, self._generators = ring, tuple(map(ring, generators)) or (ring.zero(),)

    def __reduce__(self) -> tuple[Any, ...]:
        return RingIdeal, (self._ring, [list(self._generators)])

    def _repr_(self) -> str:
        return f"Ideal ({', '.join(map(repr, self._generators))}) of {self._ring}"

    def _latex_(self) -> str:
        return rf"\left({', '.join(map(latex, self._generators))}\right)"

    @cached_property
    @guarded
    def _module(self) -> Any:
        """The ideal, or for a residue ring its preimage, as a module of coordinate vectors."""
        cover, floor = self._ring._cover()
        rows = [(self._ring._lift(g) * b)._vector for g in self._generators for b in cover.basis()]
        return matrix(QQ, rows + [b._vector for b in floor]).row_module(cover.base_ring())

    def _other(self, other: Any) -> RingIdeal:
        if isinstance(other, RingIdeal) and other._ring != self._ring:
            raise ValueError(f"this is an ideal of a different ring, {other._ring}")
        return RingIdeal(self._ring, [other])

    def __contains__(self, x: Any) -> bool:
        return x in self._ring and vector(QQ, self._ring._lift(self._ring(x))._vector) in self._module

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, RingIdeal):
            return other in self._ring and self == self._other(other)
        return self._ring == other._ring and self._module == other._module

    def __hash__(self) -> int:
        return 0 if self.is_zero() else 1 if self.is_one() else hash(tuple(self._module.basis_matrix().list()))

    def __bool__(self) -> bool:
        return any(self._generators)

    def __le__(self, other: Any) -> bool:
        other = other if hasattr(other, "gens") else self._other(other)
        return all(g in other for g in self._generators)

    def __ge__(self, other: Any) -> bool:
        return self._other(other) <= self

    def __lt__(self, other: Any) -> bool:
        return self <= other and not self >= other

    def __gt__(self, other: Any) -> bool:
        return self >= other and not self <= other

    def __add__(self, other: Any) -> Any:
        if hasattr(other, "multiplier_ring") and other.ring() == self._ring:
            return other + self
        return RingIdeal(self._ring, self._generators + self._other(other)._generators)

    def __mul__(self, other: Any) -> RingIdeal:
        if not self:
            return self
        return RingIdeal(self._ring, [a * b for a in self._generators for b in self._other(other)._generators])

    __radd__, __rmul__ = __add__, __mul__

    def ring(self) -> Any:
        r"""
        Return the ring.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: Q = R.quotient(10)
            sage: Q.ideal(2).ring() is Q
            True
        """
        return self._ring

    def gens(self) -> tuple[Any, ...]:
        r"""
        Return the generators that were given.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: Q = R.quotient(10)
            sage: Q.ideal(12, x).gens()
            (2, x)
        """
        return self._generators

    def gen(self, i: int = 0) -> Any:
        r"""
        Return one of :meth:`gens`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: Q = R.quotient(10)
            sage: Q.ideal(12, x).gen(1)
            x
        """
        return self._generators[i]

    def ngens(self) -> int:
        r"""
        Return the number of :meth:`gens`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: Q = R.quotient(10)
            sage: Q.ideal(12, x).ngens()
            2
        """
        return len(self._generators)

    def is_zero(self) -> bool:
        r"""
        Return whether the ideal is zero.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: Q = R.quotient(10)
            sage: Q.ideal(10*x).is_zero()
            True
        """
        return not self

    def is_one(self) -> bool:
        r"""
        Return whether the ideal is the whole ring.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: Q = R.quotient(10)
            sage: Q.ideal(2, 5).is_one()
            True
        """
        return self._ring.one() in self

    def is_trivial(self) -> bool:
        r"""
        Return whether the ideal is zero or the whole ring.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: Q = R.quotient(10)
            sage: Q.ideal(3).is_trivial(), Q.ideal(2).is_trivial()
            (True, False)
        """
        return self.is_zero() or self.is_one()

    def intersection(self, other: Any) -> RingIdeal:
        r"""
        Return the intersection with another ideal.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: Q = R.quotient(10)
            sage: Q.ideal(2).intersection(Q.ideal(5)).is_zero()
            True
        """
        if not self:
            return self
        cover, _ = self._ring._cover()
        other = self._other(other)
        with using_pari():
            both = self._module.intersection(other._module)
        return RingIdeal(self._ring, [[g for v in both.basis() if (g := self._ring(cover._wrap(v)))]])
