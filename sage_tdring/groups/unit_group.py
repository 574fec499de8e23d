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
from typing import TYPE_CHECKING, Any

from sage.all import Integer, latex, parent
from sage.groups.abelian_gps.values import AbelianGroupWithValuesElement
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from .._support import _input
from .._support._display import brief
from .abelian_group import FiniteAbelianGroup
from .group_element import GroupElement

if TYPE_CHECKING:
    from ..elements.element import OrderElement
    from ..ideals.residue import Residue


# What can stand for the value of a unit. The last are the units of Sage's number fields.
_VALUES = (RingElement, int, tuple, AbelianGroupWithValuesElement)


class Unit(GroupElement):
    r"""
    An element of a :class:`UnitGroup`.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: TotallyDegenerateRing([0, 5, 12]).unit_group().gen(0)
        u
    """

    def __reduce__(self) -> tuple[Any, ...]:
        group = self.parent()
        if group.is_finite() or not hasattr(group, "from_factors"):
            return methodcaller("from_value", self.value()), (group,)
        return methodcaller("from_factors", self.factors()), (group,)

    def _latex_(self) -> str:
        if self.parent().is_finite():
            return str(latex(self.value()))
        names = self.parent().latex_variable_names()
        return " ".join(names[i] + (f"^{{{e}}}" if e != 1 else "") for i, e in sorted(self._powers.items())) or "1"

    def value(self) -> Any:
        r"""
        Return the unit as an element of its ring. It can be huge; see :meth:`factors`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 5, 12]).unit_group().gen(0).value()
            -1
        """
        return self.parent()._value(list(map(int, self.exponents())))

    def factors(self) -> builtins.list[tuple[Any, Any]]:
        r"""
        Return the unit as a list of small elements with exponents, without multiplying it out.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: U = NumberRing("x^2 - 94").unit_group()
            sage: prod(y^e for y, e in U.1.factors()) == U.1.value()
            True
            sage: U.from_factors((U.1^(10^20)).factors()).exponents()
            (0, 100000000000000000000)
        """
        return self.parent()._factors(self)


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

    Element: type = Unit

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

    def _data(self) -> builtins.tuple[Any, ...]:
        # The groups that theorems give have generators of their own.
        return (UnitGroup, self._owner) if isinstance(self._recipe[0], methodcaller) else self._recipe

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        return self._recipe

    def _repr_(self) -> str:
        return self._describe("Unit group", self._owner)

    def _convert(self, x: Any) -> Unit:
        # Equal rings have the same generators.
        return self._from_powers(x._powers) if self._is_twin(parent(x)) else self.from_value(x)

    def __contains__(self, x: Any) -> bool:
        return self._holds(x) or (isinstance(x, _VALUES) and self._converts(x))

    def _from_tuple(self, x: builtins.tuple[Any, ...]) -> Unit:
        return self.from_value(x)

    def _as_value(self, x: Any) -> Any:
        """Return a value in the form that ``value()`` gives, or refuse what is none."""
        return _as_unit(self._owner, x) if isinstance(self._owner, Parent) else self.from_value(x).value()

    def _is_other_value(self, x: builtins.tuple[Any, ...], element: Any) -> bool:
        try:
            # In a finite group the logarithm can be slow, and in an infinite one the value can be huge.
            return self._as_value(x) != element.value() if self.is_finite() else self.from_value(x) != element
        except (TypeError, ValueError):
            return False

    def _factors(self, unit: Unit) -> builtins.list[builtins.tuple[Any, Any]]:
        return [(unit.value(), Integer(1))]

    def from_value(self, value: Any) -> Unit:
        r"""
        Return the element with a given value.

        ``U(value)`` does so too, except that it reads a list as exponents, and also a tuple with one entry for each
        generator. It warns if such a tuple is the value of another element. ``value in U`` never means exponents.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateOrder
            sage: S = TotallyDegenerateOrder([(2, 0, 0), (0, 2, 0)])
            sage: S.unit_group().from_value((1, -1, 1)).exponents()
            (0, 1, 0)
        """
        # Multiplying out one of our own elements could take for ever.
        return self(value) if parent(value) is self else self._from_exponents(self._logarithm(value))

    def gens_values(self) -> builtins.tuple[OrderElement, ...]:
        r"""
        Return the values of the generators.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateOrder
            sage: S = TotallyDegenerateOrder([(2, 0, 0), (0, 2, 0)])
            sage: S.unit_group().gens_values()
            ((-1, 1, 1), (1, -1, 1), (1, 1, -1))
        """
        return tuple(g.value() for g in self.gens())

    def log(self, value: Any) -> builtins.tuple[Integer, ...]:
        r"""
        Return the exponents of a unit in the generators.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 - 8")
            sage: U = R.unit_group()
            sage: U.log(-U.gens_values()[1]^3)
            (1, 3)
        """
        return self.from_value(value).exponents()

    def exp(self, exponents: Any) -> Any:
        r"""
        Return the value of the unit with given exponents. This undoes :meth:`log`.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 - 8")
            sage: U = R.unit_group()
            sage: U.exp(U.log(17 + 6*x))
            6*x + 17
        """
        return self(_input.bounded_list(exponents, "the exponents")).value()


def _as_unit(ring: Any, x: Any) -> OrderElement | Residue:
    if not (element := ring(x)).is_unit():
        raise ValueError(f"{brief(x)} is not a unit")
    return element
