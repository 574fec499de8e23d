r"""
Unit groups

An element has exponents, as in any ``AbelianGroup``, and a value in the ring.

EXAMPLES::

    sage: from sage_tdring import TotallyDegenerateRing
    sage: R.<x> = TotallyDegenerateRing([0, 2])
    sage: U = R.unit_group()
    sage: [u.value() for u in U]
    [1, -x + 1, x - 1, -1]
    sage: U(x - 1).exponents()
    (1, 0)
"""

from __future__ import annotations

import builtins
from collections.abc import Callable, Sequence
from operator import methodcaller
from typing import Any

from sage.all import latex

from ._support._display import brief
from .abelian_group import FiniteAbelianGroup, GroupElement


class Unit(GroupElement):
    r"""
    An element of a :class:`UnitGroup`.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: TotallyDegenerateRing([0, 5, 12]).unit_group().gen(0)
        u
    """

    def __reduce__(self) -> tuple[Any, ...]:
        return methodcaller("from_value", self.value()), (self.parent(),)

    def _latex_(self) -> str:
        return str(latex(self.value()))

    def value(self) -> Any:
        r"""
        Return the unit as an element of its ring.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 5, 12]).unit_group().gen(0).value()
            -1
        """
        return self.parent()._value(list(map(int, self.exponents())))


class UnitGroup(FiniteAbelianGroup):
    r"""
    The units of a ring. Use ``S.unit_group()`` or ``S.residue_ring(I).unit_group()``.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateOrder
        sage: S = TotallyDegenerateOrder([(2, 0, 0), (0, 2, 0)])
        sage: U = S.unit_group(); U.gens_orders()
        (2, 2, 2)
        sage: TestSuite(U).run()
    """

    Element = Unit

    def __init__(
        self,
        owner: Any,
        orders: Sequence[int],
        value: Callable[[Any], Any],
        logarithm: Callable[[Any], Any],
        recipe: builtins.tuple[Any, ...] | None = None,
    ) -> None:
        self._owner, self._value, self._logarithm = owner, value, logarithm
        self._recipe = recipe or (methodcaller("unit_group"), (owner,))
        FiniteAbelianGroup.__init__(self, orders, "u")

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        return self._recipe

    def _repr_(self) -> str:
        return self._describe("Unit group", self._owner)

    def _convert(self, x: Any) -> Any:
        return self.from_value(x)

    def from_value(self, value: Any) -> Any:
        r"""
        Return the element with a given value. ``U(value)`` does so too, but reads a tuple as exponents.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateOrder
            sage: S = TotallyDegenerateOrder([(2, 0, 0), (0, 2, 0)])
            sage: S.unit_group().from_value((1, -1, 1)).exponents()
            (0, 1, 0)
        """
        return self._from_exponents(self._logarithm(value))

    def gens_values(self) -> builtins.tuple[Any, ...]:
        r"""
        Return the values of the generators.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateOrder
            sage: S = TotallyDegenerateOrder([(2, 0, 0), (0, 2, 0)])
            sage: S.unit_group().gens_values()
            ((-1, 1, 1), (1, -1, 1), (1, 1, -1))
        """
        return tuple(g.value() for g in self.gens())


def _as_unit(ring: Any, x: Any) -> Any:
    if not (element := ring(x)).is_unit():
        raise ValueError(f"{brief(x)} is not a unit")
    return element


def _units_of_order(order: Any) -> UnitGroup:
    units = order._arithmetic.units
    return UnitGroup(
        order,
        units.orders,
        lambda exponents: order._wrap(units.unit(exponents)),
        lambda x: units.logarithm(_as_unit(order, x)._vector),
    )
