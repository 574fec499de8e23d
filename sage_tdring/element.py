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
from collections.abc import Iterable
from typing import Any

from sage.all import ZZ, latex, matrix, prod, vector
from sage.structure.element import CommutativeRingElement
from sage.structure.richcmp import richcmp


class _ScaledByElements:
    """Marks a class whose ``__mul__`` takes ring elements."""


class SplitAlgebraElement(CommutativeRingElement):
    r"""
    An element of `\QQ^n`.

    EXAMPLES::

        sage: from sage_tdring import SplitAlgebra
        sage: K = SplitAlgebra(3)
        sage: K((1, 2, 3))^2 - 1/2
        (1/2, 7/2, 17/2)
    """

    def __init__(self, parent: Any, values: Iterable[Any]) -> None:
        CommutativeRingElement.__init__(self, parent)
        self._values = tuple(values)

    def __reduce__(self) -> tuple[Any, ...]:
        return self.parent(), (self._values,)

    def _repr_(self) -> str:
        return self.parent()._format(self._values, str)

    def _latex_(self) -> str:
        return self.parent()._format(self._values, latex)

    def __hash__(self) -> int:
        # A constant equals a rational number, so it must hash like one.
        return hash(self._values[0] if len(set(self._values)) == 1 else self._values)

    def __bool__(self) -> bool:
        return any(self._values)

    def _richcmp_(self, other: Any, op: int) -> bool:
        return richcmp(self._values, other._values, op)

    def _new(self, values: Iterable[Any]) -> Any:
        return type(self)(self.parent(), values)

    def _add_(self, other: Any) -> Any:
        return self._new(map(operator.add, self._values, other._values))

    def _sub_(self, other: Any) -> Any:
        return self._new(map(operator.sub, self._values, other._values))

    def __mul__(self, other: Any) -> Any:
        # Sage keeps the acting parent of an action for ever, so orders do not act on ideals through one.
        return other * self if isinstance(other, _ScaledByElements) else CommutativeRingElement.__mul__(self, other)

    def _mul_(self, other: Any) -> Any:
        return self._new(map(operator.mul, self._values, other._values))

    def _neg_(self) -> Any:
        return self._new(map(operator.neg, self._values))

    def __invert__(self) -> Any:
        if not all(self._values):
            raise ZeroDivisionError(f"the element is zero at coordinate {self._values.index(0)}")
        return self.parent().ambient()([~v for v in self._values])

    def _div_(self, other: Any) -> Any:
        return self.parent().ambient()(self) * ~other

    def _rational_(self) -> Any:
        if len(set(self._values)) > 1:
            raise TypeError("the element is not constant")
        return self._values[0] / 1

    def _integer_(self, ring: Any = None) -> Any:
        return ZZ(self._rational_())

    def values(self) -> tuple[Any, ...]:
        r"""
        Return the coordinates; for a polynomial, its values at the increasing roots.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: (x + 1).values()
            (1, 6, 13)
        """
        return self._values

    def norm(self) -> Any:
        r"""
        Return the product of the values.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: (x + 1).norm()
            78
        """
        return prod(self._values)

    def trace(self) -> Any:
        r"""
        Return the sum of the values.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: (x + 1).trace()
            20
        """
        return sum(self._values)

    def is_unit(self) -> bool:
        r"""
        Return whether the element has an inverse in `\QQ^n`.

        EXAMPLES::

            sage: from sage_tdring import SplitAlgebra
            sage: K = SplitAlgebra(3)
            sage: K((1, 2, 3)).is_unit(), K((0, 2, 3)).is_unit()
            (True, False)
        """
        return all(self._values)

    def is_zero_divisor(self) -> bool:
        r"""
        Return whether some value is zero.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: (x - 5).is_zero_divisor(), (x - 6).is_zero_divisor()
            (True, False)
        """
        return not all(self._values)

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
        multiples = matrix(ring.base_ring(), [(self * b)._values for b in ring.basis()])
        return vector(ring(other)._values) in multiples.row_module()


class OrderElement(SplitAlgebraElement):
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
        return all(v.is_unit() for v in self._values)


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
        return self.parent()._polynomial(self._values).change_ring(ZZ)
