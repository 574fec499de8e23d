"""Elements of the abelian groups of :mod:`~sage_tdring.groups.abelian_group`."""

from __future__ import annotations

import builtins
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from sage.all import ZZ, Infinity, Integer, lcm
from sage.groups.abelian_gps.abelian_group_element import AbelianGroupElement
from sage.structure.element import MultiplicativeGroupElement
from sage.structure.richcmp import richcmp

from .._support import _input
from .._support._bounded import _Powers
from .._support._inherited import _NoNumber
from .._support._types import PlusInfinity
from ..algorithms._abelian import word_in

if TYPE_CHECKING:
    from .abelian_group import FiniteAbelianGroup


class GroupElement(_NoNumber, _Powers, AbelianGroupElement):
    r"""
    An element of a :class:`FiniteAbelianGroup`.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
        sage: (G.0 * G.1^17).exponents()
        (1, 5)
    """

    def __init__(self, parent: FiniteAbelianGroup, powers: Mapping[int, Any] | None) -> None:
        MultiplicativeGroupElement.__init__(self, parent)
        if powers is not None:
            # Only nonzero exponents are kept: a class group can have thousands of generators.
            orders = parent.gens_orders()
            self._powers = {i: int(r) for i, e in powers.items() if (r := e % orders[i] if orders[i] else e)}

    @property
    def _exponents(self) -> tuple[Integer, ...]:
        exponents = [ZZ.zero()] * self.parent().ngens()
        for i, e in self._powers.items():
            exponents[i] = Integer(e)
        return tuple(exponents)

    def __hash__(self) -> int:
        return hash(frozenset(self._powers.items()))

    def _richcmp_(self, other: GroupElement, op: int) -> bool:
        return richcmp(self._exponents, other._exponents, op)

    def _mul_(self, other: GroupElement) -> GroupElement:
        mine, theirs = self._powers, other._powers
        return type(self)(self.parent(), {i: mine.get(i, 0) + theirs.get(i, 0) for i in {*mine, *theirs}})

    def _power(self, k: int) -> GroupElement:
        return type(self)(self.parent(), {i: e * k for i, e in self._powers.items()})

    def __pow__(self, k: Any) -> GroupElement:
        return self._power(_input.integer(k, "the exponent"))

    def __invert__(self) -> GroupElement:
        return self._power(-1)

    def _div_(self, other: Any) -> GroupElement:
        return self * ~other

    def order(self) -> Integer | PlusInfinity:
        r"""
        Return the order of the element.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 5, 12]).unit_group().gen(0).order()
            2
        """
        orders = self.parent().gens_orders()
        return lcm([orders[i] // orders[i].gcd(e) for i, e in self._powers.items()]) or Infinity

    multiplicative_order = order

    def inverse(self) -> GroupElement:
        r"""
        Return the inverse.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.1.inverse().exponents()
            (0, 11)
        """
        return ~self

    def pseudo_order(self) -> builtins.list[Integer]:
        r"""
        Return ``[k, 0]`` for the order `k`. In Sage's finite monoids this pair says where the powers first repeat.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 10^9 + 7]).class_group().gen(0).pseudo_order()
            [500000003, 0]
        """
        if self.order() is Infinity:
            raise ValueError("the element has infinite order, so its powers never repeat")
        return [self.order(), Integer(0)]

    def word_problem(self, words: Sequence[Any]) -> builtins.list[builtins.list[Any]]:
        r"""
        Return pairs ``[word, exponent]`` whose powers multiply to this element.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: (G.1^2).word_problem([G.0, G.1^10])[0][1] % 6
            5
        """
        group = self.parent()
        words = group._elements(words)
        found = word_in(list(map(group._exponents_of, words)), group._exponents_of(self), group._orders)
        if found is None:
            raise ValueError("the element is not in the subgroup that the words generate")
        return [[word, Integer(e)] for word, e in zip(words, found) if e]

    def as_permutation(self) -> Any:
        r"""
        Return the element in the group's ``permutation_group()``.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: (G.0 * G.1^4).as_permutation().order()
            6
        """
        return self.parent()._permutation(self)
