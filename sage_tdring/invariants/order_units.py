"""The unit group of an order."""

from __future__ import annotations

import builtins
from operator import methodcaller
from typing import TYPE_CHECKING, Any

from sage.all import Integer

from .._support import _input
from .._support._display import brief
from ..groups.unit_group import UnitGroup, _as_unit

if TYPE_CHECKING:
    from ..elements.element import OrderElement
    from ..groups.unit_group import Unit
    from ..rings.order import Order


class OrderUnitGroup(UnitGroup):
    r"""
    The units of an order. Use ``S.unit_group()``.

    EXAMPLES::

        sage: from sage_tdring import NumberRing
        sage: R.<x> = NumberRing("x^2 - 8")
        sage: U = R.unit_group(); U
        Unit group with structure C2 x Z of Number ring Z[x]/(x^2 - 8)
        sage: abs(U(3 + x).exponents()[1])
        1
    """

    def __init__(self, order: Order) -> None:
        self._units = units = order._arithmetic.units
        UnitGroup.__init__(
            self,
            order,
            units.orders,
            lambda exponents: order._wrap(units.unit(exponents)),
            lambda x: units.logarithm([(_as_unit(order, x)._vector, 1)]),
            (methodcaller("unit_group", proof=False), (order,)),
        )

    def _factors(self, unit: Unit) -> builtins.list[builtins.tuple[Any, Any]]:
        return [(self._owner._element(v), Integer(e)) for v, e in self._units.factors(self._exponents_of(unit))]

    def from_factors(self, factors: Any) -> Unit:
        r"""
        Return the unit that is a product of powers, given as pairs, without multiplying it out.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 - 8")
            sage: U = R.unit_group(); U.from_factors([(2 + x, 2), (2, -2)]) == U(3 + x)
            True
        """
        order = self._owner
        if not _input.is_sequence(factors) or not all(isinstance(pair, tuple) and len(pair) == 2 for pair in factors):
            raise TypeError(f"expected a list of pairs of an element and an exponent, not {brief(factors)}")
        powers = [(order._vector(x), _input.integer(e, "an exponent")) for x, e in [(1, 1), *factors]]
        if (
            any(order._space.vanishing([v]) is not None for v, _ in powers)
            or (found := self._units.logarithm(powers)) is None
        ):
            raise ValueError("the product is not a unit of the order")
        return self._from_exponents(found)

    def torsion_generator(self) -> Unit:
        r"""
        Return the generator of the roots of unity, if they form a cyclic group. They do in one field.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: NumberRing("x^4 + 1").unit_group().torsion_generator().order()
            8
        """
        if self.ngens() - self.rank() > 1:
            raise ValueError("the roots of unity do not form a cyclic group; see torsion_subgroup()")
        return self.gen(0)

    def fundamental_units(self) -> builtins.list[OrderElement]:
        r"""
        Return the values of the generators of infinite order.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: [abs(u.trace()) for u in NumberRing("x^2 - 8").unit_group().fundamental_units()]
            [6]
        """
        return [g.value() for g, d in zip(self.gens(), self._orders) if not d]
