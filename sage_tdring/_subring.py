"""An order as a ring and as a lattice: its elements, bases and inclusions."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from math import lcm
from typing import Any

from sage.all import QQ, ZZ, Integer, cached_method, matrix
from sage.structure.element import parent

from ._support._display import brief
from .algorithms._hermite import Hermite, Vector, combination, divide, hermite
from .algorithms.split._subrings import Subring
from .element import OrderElement
from .split_algebra import _RingOfTuples

# Past these sizes, objects print a summary and do not compute generators.
_LARGE_DEGREE = 12
_LARGE_BITS = 256


class _OrderAsRing(_RingOfTuples):
    """The ring structure of an order. A subclass supplies the attributes declared here."""

    Element: type = OrderElement

    # One vector that generates the order as a ring, or its Hermite basis.
    _generators: Sequence[Vector]
    _basis: Hermite
    _conductor: tuple[int, ...]
    _index: int

    @cached_property
    def _subring(self) -> Subring:
        return Subring(self._basis, self._conductor, self._index)

    def _is_large(self) -> bool:
        return self._degree > _LARGE_DEGREE or self._index.bit_length() > _LARGE_BITS

    @cached_property
    def _basis_with_one(self) -> list[Vector]:
        return [*self._basis[:-1], (1,) * self._degree]

    def _coordinates(self, values: Vector) -> list[int] | None:
        """Return the coordinates in a basis that starts with 1, or ``None`` outside the order."""
        quotients, rest = divide(self._basis_with_one, values)
        return None if any(rest) else quotients[::-1]

    def _from_coordinates(self, coordinates: Vector) -> Vector:
        return combination(coordinates[::-1], self._basis_with_one)

    def _denominator(self, vectors: Sequence[Sequence[Any]]) -> int:
        """Return an integer that multiplies all these rational vectors into the order."""
        return lcm(*self._conductor) * lcm(*[int(QQ(x).denominator()) for v in vectors for x in v])

    def _has_values(self, values: Sequence[Any]) -> bool:
        return all(v in ZZ for v in values) and self._coordinates(list(map(int, values))) is not None

    def _wrap(self, values: Sequence[Any]) -> Any:
        """Return the element with these values, which are known to lie in the order."""
        return self.element_class(self, map(Integer, values))

    def _element(self, values: Sequence[Any]) -> Any:
        """Return an element of the order if there is one with these values, else of Q^n."""
        return self._wrap(values) if self._has_values(values) else self.ambient()(values)

    def _element_constructor_(self, x: Any) -> Any:
        if parent(x) in (ZZ, int):
            return self._wrap([x] * self._degree)
        values = self._vector(x)
        if not self._has_values(values):
            raise ValueError(f"the element with values {brief(values)} is not in {self}")
        return self._wrap(values)

    def __contains__(self, x: Any) -> bool:
        try:
            return self._has_values(self._vector(x))
        except (TypeError, ValueError):
            return False

    def _shares_variable_with(self, other: Any) -> bool:
        """Return whether ``x`` cannot mean one thing here and another in ``other``."""
        return True

    def _coerce_map_from_(self, other: Any) -> bool:
        if isinstance(other, _OrderAsRing):
            return self._shares_variable_with(other) and other.is_suborder(self)
        return ZZ.has_coerce_map_from(other)

    def _pushout_(self, other: Any) -> Any:
        comparable = isinstance(other, _OrderAsRing) and other._degree == self._degree
        if other is QQ or (comparable and self._shares_variable_with(other)):
            return self.ambient()
        return None

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, _OrderAsRing):
            # An ideal knows how to compare itself with an order.
            return NotImplemented
        return self is other or (
            self._shares_variable_with(other) and self._index == other._index and self.is_suborder(other)
        )

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self._basis if self._degree <= _LARGE_DEGREE else self._conductor)

    def __le__(self, other: Any) -> bool:
        return self.is_suborder(other) if isinstance(other, _OrderAsRing) else NotImplemented

    def __lt__(self, other: Any) -> bool:
        return self <= other and not self >= other

    def __ge__(self, other: Any) -> bool:
        return other.is_suborder(self) if isinstance(other, _OrderAsRing) else NotImplemented

    def __gt__(self, other: Any) -> bool:
        return self >= other and not self <= other

    def _check_overorder(self, other: Any) -> None:
        if not self.is_suborder(other):
            raise ValueError(f"{other} is not an over-order of {self}")

    def _echelon_form(self, basis: Hermite) -> Any:
        """Return a lattice that contains the conductor as the rows of Sage's Hermite form."""
        mirrored = hermite([b[::-1] for b in basis], self._conductor[::-1])
        return matrix(ZZ, [b[::-1] for b in reversed(mirrored)])

    @cached_method
    def basis_matrix(self) -> Any:
        r"""
        Return the matrix in Hermite form whose rows are the values of a `\ZZ`-basis.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.basis_matrix()
            [ 1  1  1]
            [ 0  5 12]
            [ 0  0 84]
        """
        result = self._echelon_form(self._basis)
        result.set_immutable()
        return result

    @cached_method
    def basis(self) -> tuple[Any, ...]:
        r"""
        Return the rows of :meth:`basis_matrix` as elements.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.basis()
            (1, x, x^2 - 5*x)
        """
        return tuple(map(self._wrap, self.basis_matrix().rows()))

    def index(self) -> Any:
        r"""
        Return the index in `\ZZ^n`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateOrder
            sage: S = TotallyDegenerateOrder([(2, 0, 0), (0, 2, 0)])
            sage: S.index()
            4
        """
        return Integer(self._index)

    def discriminant(self) -> Any:
        r"""
        Return the determinant of the trace form, which is the square of the index.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.discriminant(), R.defining_polynomial().discriminant()
            (176400, 176400)
        """
        return self.index() ** 2

    def is_maximal(self) -> bool:
        r"""
        Return whether this order is `\ZZ^n`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 1]).is_maximal(), TotallyDegenerateRing([0, 2]).is_maximal()
            (True, False)
        """
        return self._index == 1

    def is_suborder(self, other: Any) -> bool:
        r"""
        Return whether this order lies in ``other``. The operator ``<=`` does the same.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateOrder, TotallyDegenerateRing
            sage: S = TotallyDegenerateOrder([(2, 0, 0), (0, 2, 0)])
            sage: TotallyDegenerateRing([0, 2, 4]).is_suborder(S), S.is_suborder(TotallyDegenerateRing([0, 2, 4]))
            (True, False)
        """
        if not isinstance(other, _OrderAsRing):
            raise TypeError(f"{brief(other)} is not an order in Z^n")
        return self._degree == other._degree and all(other._coordinates(g) is not None for g in self._generators)

    def krull_dimension(self) -> Any:
        r"""
        Return 1.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 5, 12]).krull_dimension()
            1
        """
        return ZZ.one()

    def is_noetherian(self) -> bool:
        r"""
        Return ``True``.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 5, 12]).is_noetherian()
            True
        """
        return True
