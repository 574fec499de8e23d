r"""
Characters of an abelian group

EXAMPLES::

    sage: from sage_tdring import TotallyDegenerateRing
    sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
    sage: chi = R.class_group().dual_group().gen(1)
    sage: chi(R.ideal(11, x - 5))
    zeta12^2 - 1
"""

from __future__ import annotations

import builtins
from collections.abc import Iterator
from operator import methodcaller
from typing import TYPE_CHECKING, Any

from sage.all import Integer
from sage.groups.abelian_gps.dual_abelian_group import DualAbelianGroup_class
from sage.groups.abelian_gps.dual_abelian_group_element import DualAbelianGroupElement
from sage.misc.classcall_metaclass import typecall
from sage.rings.number_field.number_field import CyclotomicField, NumberField_cyclotomic
from sage.structure.element import parent

from .._support import _input
from .._support._bounded import _GroupTables, _Powers
from .._support._inherited import _NoNumber, refusal
from .._support._lazy_set import LazySet
from ..algorithms._trees import box
from ._isomorphism import _UpToIsomorphism

if TYPE_CHECKING:
    from .abelian_group import FiniteAbelianGroup


class Character(_NoNumber, _Powers, DualAbelianGroupElement):
    r"""
    A character. It takes whatever its group converts, such as an ideal.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
        sage: [sum(chi(g) for g in G) for chi in G.dual_group()][:3]
        [24, 0, 0]
    """

    def _turns(self, x: Any) -> Integer:
        """Return the logarithm of a value, to the base of the root of unity of order the group's exponent."""
        group = self.parent().group()
        terms = zip(self.exponents(), group._exponents_of(x), group.gens_orders())
        return sum(a * b * (group.exponent() // d) for a, b, d in terms) % group.exponent()

    def __call__(self, x: Any) -> Any:
        return self.parent().base_ring().zeta(self.parent().group().exponent()) ** self._turns(x)

    def __reduce__(self) -> tuple[Any, ...]:
        # Exponents would change their meaning with the generators.
        return self.parent(), ([(g, self._turns(g)) for g in self.parent().group().gens()],)

    word_problem = refusal("solve it for the exponents() in the group itself")


class DualGroup(_GroupTables, _UpToIsomorphism, LazySet, DualAbelianGroup_class):
    r"""
    The group of characters. Use ``G.dual_group()``.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: TotallyDegenerateRing([0, 5, 12]).class_group().dual_group().order()
        24
    """

    Element = Character

    @staticmethod
    def __classcall__(cls: type, *args: Any) -> Any:
        # Sage's cache would confuse equal subgroups that have different generators.
        return typecall(cls, *args)

    def __init__(self, group: FiniteAbelianGroup, names: Any, base_ring: Any) -> None:
        self._prefix = names
        is_cyclotomic = isinstance(base_ring, NumberField_cyclotomic)
        self._has_default_ring = is_cyclotomic and base_ring is CyclotomicField(group.exponent())
        DualAbelianGroup_class.__init__(self, group, names, base_ring)

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        # A cyclotomic field from another version of Sage is not the one that this version makes.
        ring = None if self._has_default_ring else self.base_ring()
        return methodcaller("dual_group", self._prefix, ring), (self.group(),)

    def __iter__(self) -> Iterator[Any]:
        return (self.element_class(self, exponents) for exponents in box(self.group()._orders))

    def __contains__(self, x: Any) -> bool:
        return parent(x) is self

    def _element_constructor_(self, x: Any) -> Character:
        group = self.group()
        if isinstance(x, list) and x and isinstance(x[0], tuple):
            top = group.gens()[-1]
            values = group.hom([top**turns for _, turns in x], group, generators=[g for g, _ in x])
            x = [
                group._exponents_of(values(g))[-1] * d // group.exponent() for g, d in zip(group.gens(), group._orders)
            ]
        return self.element_class(self, group._exponents_of([*x] if isinstance(x, tuple) else x))

    def cardinality(self, progress: bool | None = None) -> Integer:
        r"""
        Return the number of characters.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.dual_group().cardinality()
            24
        """
        _input.flag(progress, "progress")
        return self.order()

    def random_element(self) -> Character:
        r"""
        Return a uniformly random character.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.dual_group().random_element()(G.0)^2
            1
        """
        return self(self.group()._exponents_of(self.group().random_element()))
