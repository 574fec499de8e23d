r"""
Elements of `\QQ^n` and of its orders

An element is its tuple of values, and arithmetic is coordinatewise.

EXAMPLES::

    sage: from sage_tdring import TotallyDegenerateRing
    sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
    sage: (x^2 - 5*x).values()
    (0, 0, 84)
    sage: R((0, 0, 84))
    x^2 - 5*x
    sage: x / 2
    (0, 5/2, 6)
"""

from __future__ import annotations

import operator
from collections.abc import Iterable, Sequence
from typing import Any

from sage.all import QQ, ZZ, free_module_element, latex, matrix
from sage.structure.element import CommutativeRingElement
from sage.structure.richcmp import richcmp


class _ScaledByElements:
    """Marks a class whose ``__mul__`` takes ring elements."""


class AlgebraElement(CommutativeRingElement):
    r"""
    An element of `\QQ^n`.

    EXAMPLES::

        sage: from sage_tdring import SplitAlgebra
        sage: K = SplitAlgebra(3)
        sage: K((1, 2, 3))^2 - 1/2
        (1/2, 7/2, 17/2)
    """

    def __init__(self, parent: Any, vector: Iterable[Any]) -> None:
        CommutativeRingElement.__init__(self, parent)
        self._vector = tuple(vector)

    @property
    def _space(self) -> Any:
        return self.parent()._space

    def __reduce__(self) -> tuple[Any, ...]:
        return self.parent(), (self._space.parts(self._vector),)

    def _repr_(self) -> str:
        return self.parent()._format(self._vector, str)

    def _latex_(self) -> str:
        return self.parent()._format(self._vector, latex)

    def __hash__(self) -> int:
        # A constant equals a rational number, so it must hash like one.
        scalar = self._space.as_scalar(self._vector)
        return hash(self._vector if scalar is None else scalar)

    def __bool__(self) -> bool:
        return any(self._vector)

    def _richcmp_(self, other: Any, op: int) -> bool:
        return richcmp(self._vector, other._vector, op)

    def _new(self, values: Iterable[Any]) -> Any:
        return type(self)(self.parent(), values)

    def _add_(self, other: Any) -> Any:
        return self._new(map(operator.add, self._vector, other._vector))

    def _sub_(self, other: Any) -> Any:
        return self._new(map(operator.sub, self._vector, other._vector))

    def __mul__(self, other: Any) -> Any:
        # Sage keeps the acting parent of an action for ever, so orders do not act on ideals through one.
        return other * self if isinstance(other, _ScaledByElements) else CommutativeRingElement.__mul__(self, other)

    def _mul_(self, other: Any) -> Any:
        ring = self.parent()
        return type(self)(ring, ring._space.multiply(self._vector, other._vector))

    def _neg_(self) -> Any:
        return self._new(map(operator.neg, self._vector))

    def __invert__(self) -> Any:
        space, ambient = self._space, self.parent().ambient()
        if (zero := space.vanishing([self._vector])) is not None:
            raise ZeroDivisionError(f"the element is zero at {space.noun} {zero}")
        return ambient.element_class(ambient, space.invert(self._vector))

    def _div_(self, other: Any) -> Any:
        return self.parent().ambient()(self) * ~other

    def _rational_(self) -> Any:
        if (scalar := self._space.as_scalar(self._vector)) is None:
            raise TypeError("the element is not constant")
        return scalar / 1

    def _integer_(self, ring: Any = None) -> Any:
        return ZZ(self._rational_())

    def _matrix_on(self, basis: Sequence[Any]) -> Any:
        """Return the matrix of multiplication on some vectors that span the algebra, acting on columns."""
        images = matrix(QQ, [self._space.multiply(self._vector, tuple(b)) for b in basis])
        return matrix(QQ, basis).solve_left(images).transpose()

    def values(self) -> tuple[Any, ...]:
        r"""
        Return the coordinates; for a polynomial, its values at the increasing roots.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: (x + 1).values()
            (1, 6, 13)
        """
        return self.parent().ambient()._values(self._vector)

    def norm(self) -> Any:
        r"""
        Return the product of the values.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: (x + 1).norm()
            78
        """
        return self.parent().base_ring()(self._space.norm(self._vector))

    def trace(self) -> Any:
        r"""
        Return the sum of the values.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: (x + 1).trace()
            20
        """
        return self.parent().base_ring()(self._space.trace(self._vector))

    def is_unit(self) -> bool:
        r"""
        Return whether the element has an inverse in `\QQ^n`.

        EXAMPLES::

            sage: from sage_tdring import SplitAlgebra
            sage: K = SplitAlgebra(3)
            sage: K((1, 2, 3)).is_unit(), K((0, 2, 3)).is_unit()
            (True, False)
        """
        return not self.is_zero_divisor()

    def is_zero_divisor(self) -> bool:
        r"""
        Return whether some value is zero.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: (x - 5).is_zero_divisor(), (x - 6).is_zero_divisor()
            (True, False)
        """
        return self._space.vanishing([self._vector]) is not None

    def is_nilpotent(self) -> bool:
        r"""
        Return whether the element is nilpotent, which only zero is.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: x.is_nilpotent(), (x * (x - 5) * (x - 12)).is_nilpotent()
            (False, True)
        """
        return not self

    def inverse_of_unit(self) -> Any:
        r"""
        Return the inverse in the same ring, where ``~`` gives it in the ambient algebra.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 2])
            sage: (x - 1).inverse_of_unit()
            x - 1
        """
        if not self.is_unit():
            raise ArithmeticError("the element is not a unit")
        return self.parent()(~self)

    def divides(self, other: Any) -> bool:
        r"""
        Return whether ``other`` is a multiple of this element in its ring.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: x.divides(x^2 + x), (2*x).divides(x^2)
            (True, False)
        """
        ring = self.parent()
        multiples = matrix(QQ, [(self * b)._vector for b in ring.basis()])
        return free_module_element(ring(other)._vector) in multiples.row_module(ring.base_ring())


# The name under which the elements of Q^n are known.
SplitAlgebraElement = AlgebraElement


class OrderElement(AlgebraElement):
    r"""
    An element of an order in `\ZZ^n`.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateOrder
        sage: S = TotallyDegenerateOrder([(2, 0, 0), (0, 2, 0)])
        sage: S((1, 3, 5)) * S((2, 0, 0))
        (2, 0, 0)
    """

    def is_unit(self) -> bool:
        r"""
        Return whether the element is a unit of its order, that is, its values are `\pm 1`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 2])
            sage: (x - 1).is_unit(), (x + 1).is_unit()
            (True, False)
        """
        return self.norm().is_unit()


class PolynomialElement(OrderElement):
    r"""
    An element of `\ZZ[x]/(\chi)`.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
        sage: x^3
        17*x^2 - 60*x
    """

    def polynomial(self) -> Any:
        r"""
        Return the polynomial of degree less than `n` with this element's values.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R((1, 26, 145)).polynomial()
            x^2 + 1
        """
        return self.parent()._polynomial(self._vector).change_ring(ZZ)
