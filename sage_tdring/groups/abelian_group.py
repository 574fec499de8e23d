r"""
Abelian groups of any size

Class groups and unit groups are instances of Sage's ``AbelianGroup`` class. The classes here
replace those of its methods that list all elements or call GAP.

EXAMPLES::

    sage: from sage_tdring import TotallyDegenerateRing
    sage: G = TotallyDegenerateRing([0, 2^400]).class_group()
    sage: G.subgroup([G.gen(0)^(2^390)]).order()
    256
"""

from __future__ import annotations

import builtins
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from operator import methodcaller
from typing import TYPE_CHECKING, Any

from sage.all import ZZ, Groups, Infinity, Integer, lcm
from sage.groups.abelian_gps.abelian_group import AbelianGroup_class
from sage.misc.classcall_metaclass import typecall
from sage.misc.mrange import cantor_product
from sage.misc.prandom import randrange
from sage.structure.element import MonoidElement, parent

from .._support import _input
from .._support._bounded import _GroupTables
from .._support._determined import _Determined
from .._support._display import brief, brief_integer, group_notation, runs, warn
from .._support._lazy_set import LazySet
from .._support._types import PlusInfinity
from ..algorithms._abelian import quotient, reduce_exponents, relations_among, smith, word_in
from ..algorithms._hermite import combination
from ..algorithms._trees import box, box_point, box_position
from ._constructions import _Constructions
from ._isomorphism import _UpToIsomorphism
from .group_element import GroupElement
from .homomorphism import GroupHomomorphism

if TYPE_CHECKING:
    from ..invariants.class_group import InvertibleIdealClass


class FiniteAbelianGroup(_Determined, _Constructions, _UpToIsomorphism, _GroupTables, LazySet, AbelianGroup_class):
    r"""
    An abelian group whose ``gens_orders()`` are its invariant factors, increasing.

    Only a unit group outside `\ZZ^n` can be infinite. Its infinite cyclic factors come last, with order 0.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
        sage: G.gens_orders(), G.is_isomorphic(AbelianGroup([2, 3, 4]))
        ((2, 12), True)
    """

    Element: type = GroupElement

    @staticmethod
    def __classcall__(cls: type, *args: Any, **kwds: Any) -> Any:
        # The owner caches the group; Sage's global cache would keep the owner alive for ever.
        return typecall(cls, *args, **kwds)

    def __init__(self, orders: Iterable[Any], names: str, category: Any = None) -> None:
        AbelianGroup_class.__init__(self, tuple(map(Integer, orders)), names, category=category)

    def _data(self) -> builtins.tuple[Any, ...]:
        return (id(self),)

    def _describe(self, kind: str, owner: Any) -> str:
        structure = f" with structure {group_notation(self.gens_orders())}" if self.ngens() else ""
        size = f" of order {brief_integer(self._size)}" if self._size else ""
        return f"{kind}{size}{structure} of {owner}"

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, FiniteAbelianGroup)
            and self.ambient_group()._is_twin(other.ambient_group())
            and self.order() == other.order()
            and (other is other.ambient_group() or self.is_subgroup(other))
            and (self.is_finite() or self is self.ambient_group() or other.is_subgroup(self))
        )

    def __hash__(self) -> int:
        return hash(self._size)

    def _from_powers(self, powers: Mapping[int, Any]) -> GroupElement:
        return self.element_class(self, powers)

    def _from_exponents(self, exponents: Iterable[Any]) -> GroupElement:
        return self._from_powers(dict(enumerate(exponents)))

    @cached_property
    def _orders(self) -> builtins.list[int]:
        return [*map(int, self.gens_orders())]

    def _exponents_of(self, x: Any) -> builtins.list[int]:
        """Return the exponents in this group's own generators."""
        return [*map(int, self(x).exponents())]

    def _subgroup(self, generators: Sequence[Any], names: str) -> Subgroup:
        return Subgroup(self.ambient_group(), generators, names)

    def _quotient(self, kernel: Subgroup) -> QuotientGroup:
        return QuotientGroup(self, kernel)

    def _finite_orders(self) -> builtins.list[int]:
        if not self._size:
            raise NotImplementedError("the group is infinite")
        return self._orders

    def _unrank(self, position: int) -> GroupElement | None:
        exponents = box_point(self._finite_orders(), position)
        return None if exponents is None else self._from_exponents(exponents)

    def _rank(self, element: Any) -> int:
        return box_position(self._finite_orders(), self._exponents_of(element))

    def _convert(self, x: Any) -> Any:
        raise TypeError(f"{brief(x)} does not define an element of {self}")

    def _converts(self, x: Any) -> bool:
        try:
            self._convert(x)
        except (TypeError, ValueError):
            return False
        return True

    def _holds(self, x: Any) -> bool:
        """Return whether ``x`` equals an element."""
        return self._is_twin(parent(x)) or (isinstance(x, MonoidElement) and self._converts(x) and self(x) == x)

    def __contains__(self, x: Any) -> bool:
        return self._holds(x)

    def _from_tuple(self, x: builtins.tuple[Any, ...]) -> GroupElement:
        """Return the element whose value is a tuple."""
        raise ValueError(f"expected {self.ngens()} exponents, not {len(x)}, and {brief(x)} is no element's value")

    def _is_other_value(self, x: builtins.tuple[Any, ...], element: Any) -> bool:
        """Return whether a tuple is a value, but not that of the given element."""
        return False

    def _element_constructor_(self, x: Any) -> GroupElement:
        if parent(x) in (ZZ, int) and x == 1:
            return self.one()
        if not _input.is_sequence(x):
            return self._convert(x)
        if isinstance(x, tuple) and len(x) != self.ngens():
            return self._from_tuple(x)
        exponents = [_input.integer(e, "an exponent") for e in x]
        if len(exponents) != self.ngens():
            hint = "; give a value as a tuple, or to from_value()" if hasattr(self, "from_value") else ""
            raise ValueError(f"expected {self.ngens()} exponents, not {len(exponents)}{hint}")
        element = self._from_exponents(exponents)
        if isinstance(x, tuple) and self._is_other_value(x, element):
            warn(
                f"{brief(x)} is read as exponents, since the group has {len(x)} generators, but it is also the value "
                "of another element; give a value to from_value() of the whole group, or give exponents as a list"
            )
        return element

    def __iter__(self) -> Iterator[Any]:
        if self._size:
            return map(self._from_exponents, box(self._orders))
        return map(self._from_exponents, cantor_product(*[range(d) if d else ZZ for d in self._orders]))

    def _an_element_(self) -> GroupElement:
        return self.gen(self.ngens() - 1) if self.ngens() else self.one()

    def one(self) -> GroupElement:
        r"""
        Return the identity.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.one().exponents()
            (0, 0)
        """
        return self._from_powers({})

    def gen(self, i: int = 0) -> GroupElement:
        r"""
        Return the generator of the ``i``-th cyclic factor.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.gen(1).order()
            12
        """
        if not 0 <= i < self.ngens():
            raise IndexError(f"there is no generator {i}: the group has {self.ngens()}")
        return self._from_powers({int(i): 1})

    @cached_property
    def _size(self) -> Integer:
        return ZZ.prod([d**k for d, k in runs(self.gens_orders())])

    def order(self) -> Integer | PlusInfinity:
        r"""
        Return the number of elements.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.order()
            24
        """
        return self._size or Infinity

    def cardinality(self, progress: bool | None = None) -> Integer | PlusInfinity:
        r"""
        Return :meth:`order`. It is immediate, so ``progress``, which all our sets take, shows nothing.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: NumberRing("x^2 + 23").class_group().cardinality(), NumberRing("x^2 - 2").unit_group().cardinality()
            (3, +Infinity)
        """
        _input.flag(progress, "progress")
        return self.order()

    def exponent(self) -> Integer:
        r"""
        Return the least positive integer that kills every element.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.exponent()
            12
        """
        return lcm(self.gens_orders()[-1:])

    def rank(self, element: Any = None) -> Integer:
        r"""
        Return the number of infinite cyclic factors or, given an element, its position in a finite group.

        So a class group has rank 0. Its least number of generators is ``ngens()``; see also :meth:`p_rank`.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R = NumberRing("x^2 - 10")
            sage: R.unit_group().rank(), R.class_group().rank()
            (1, 0)
        """
        if element is None:
            return Integer(self._orders.count(0))
        return super().rank(element)

    def p_rank(self, p: Any) -> Integer:
        r"""
        Return the dimension of `G/G^p` over `\GF{p}`. An infinite cyclic factor counts too.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.gens_orders(), [G.p_rank(p) for p in (2, 3, 5)]
            ((2, 12), [2, 1, 0])
        """
        p = _input.prime(p)
        return Integer(sum(d % p == 0 for d in self._orders))

    def elementary_divisors(self) -> builtins.tuple[Integer, ...]:
        r"""
        Return the invariant factors, which Sage's groups call elementary divisors.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.elementary_divisors()
            (2, 12)
        """
        return self.gens_orders()

    def random_element(self) -> GroupElement:
        r"""
        Return a random element, uniform if the group is finite.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.random_element()^12 == G.one()
            True
        """
        return self._from_exponents([randrange(d) if d else randrange(-2, 3) for d in self._orders])

    def ambient_group(self) -> FiniteAbelianGroup:
        r"""
        Return the group that the elements belong to, which differs only for a subgroup.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.subgroup([G.0]).ambient_group() is G
            True
        """
        return self


class Subgroup(FiniteAbelianGroup):
    r"""
    A subgroup. Its elements, generators included, are elements of the ambient group.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
        sage: H = G.subgroup([G.1^3]); H
        Subgroup of order 4 with structure C4 of Class group of order 24 with structure C2 x C12 of Totally
        degenerate ring with roots 0, 5, 12
        sage: [h.exponents() for h in H]
        [(0, 0), (0, 3), (0, 6), (0, 9)]
        sage: TestSuite(H).run()
    """

    def __init__(self, ambient: FiniteAbelianGroup, generators: Sequence[Any], names: str = "f") -> None:
        self._ambient = ambient
        self._facade_for = (ambient,)
        self._prefix = names
        exponents = [*map(ambient._exponents_of, generators)]
        structure = smith(relations_among(exponents, ambient._orders), len(exponents))
        self._basis = [reduce_exponents(combination(g, exponents), ambient._orders) for g in structure.generators]
        FiniteAbelianGroup.__init__(self, structure.orders, names, Groups().Commutative().Facade())

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        return methodcaller("subgroup", self.gens(), self._prefix), (self._ambient,)

    def _repr_(self) -> str:
        return self._describe("Subgroup", self._ambient)

    def _word(self, x: Any) -> builtins.list[int] | None:
        return word_in(self._basis, self._ambient._exponents_of(x), self._ambient._orders)

    def _exponents_of(self, x: Any) -> builtins.list[int]:
        if (word := self._word(self(x) if _input.is_sequence(x) else x)) is None:
            raise ValueError("the element is not in the subgroup")
        return reduce_exponents(word, self._orders)

    def _from_powers(self, powers: Mapping[int, Any]) -> GroupElement:
        return self._ambient._from_exponents(combination([*powers.values()], [self._basis[i] for i in powers]))

    def __contains__(self, x: Any) -> bool:
        if x not in self._ambient:
            return False
        return self._word(self._ambient._from_tuple(x) if isinstance(x, tuple) else x) is not None

    def _from_tuple(self, x: builtins.tuple[Any, ...]) -> GroupElement:
        return self._convert(self._ambient._from_tuple(x)) if x in self._ambient else super()._from_tuple(x)

    def _is_other_value(self, x: builtins.tuple[Any, ...], element: Any) -> bool:
        return self._ambient._is_other_value(x, element)

    def _convert(self, x: Any) -> GroupElement:
        if (element := self._ambient(x)) not in self:
            raise ValueError("the element is not in the subgroup")
        return element

    def ambient_group(self) -> FiniteAbelianGroup:
        r"""
        Return the group of which this is a subgroup.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.subgroup([]).ambient_group() is G
            True
        """
        return self._ambient

    def equals(self, other: Any) -> bool:
        r"""
        Return whether the groups have the same elements, as ``==`` does.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.subgroup([G.0 * G.1, G.1]).equals(G)
            True
        """
        return self == other

    def index(self) -> Integer | PlusInfinity:
        r"""
        Return the index in the ambient group.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.subgroup([G.1]).index()
            2
        """
        return self._ambient.quotient(self).order() if not self._ambient._size else self._ambient._size // self._size


class Coset(GroupElement):
    r"""
    An element of a :class:`QuotientGroup`.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
        sage: G.quotient([G.0])(G.1^2).order()
        6
    """

    def __reduce__(self) -> tuple[Any, ...]:
        return self.parent(), (self.lift(),)

    def lift(self) -> InvertibleIdealClass:
        r"""
        Return an element of the original group in this coset.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.quotient([G.0])(G.1^2).lift().order()
            6
        """
        group = self.parent()
        return group._cover._from_exponents(combination(self.exponents(), group._structure.generators))


class QuotientGroup(FiniteAbelianGroup):
    r"""
    A quotient group. Use ``G.quotient(H)``. It converts whatever `G` does.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
        sage: Q = G.quotient([g^2 for g in G.gens()]); Q.gens_orders()
        (2, 2)
        sage: TestSuite(Q).run()
    """

    Element = Coset

    @staticmethod
    def __classcall__(cls: type, cover: Any, kernel: Any) -> Any:
        if (group := cover._quotients.get(kernel)) is None:
            group = cover._quotients[kernel] = FiniteAbelianGroup.__classcall__(cls, cover, kernel)
        return group

    def __init__(self, cover: FiniteAbelianGroup, kernel: Subgroup) -> None:
        self._cover, self._kernel = cover, kernel
        self._structure = quotient([*map(cover._exponents_of, kernel.gens())], cover._orders)
        FiniteAbelianGroup.__init__(self, self._structure.orders, "q")

    def _data(self) -> builtins.tuple[Any, ...]:
        return QuotientGroup, self._cover, self._kernel

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        return methodcaller("quotient", self._kernel), (self._cover,)

    def _repr_(self) -> str:
        return self._describe("Quotient", self._cover)

    def _convert(self, x: Any) -> Coset:
        x = x.lift() if self._is_twin(parent(x)) else x
        return self._from_exponents(self._structure.exponents(self._cover._exponents_of(x)))

    def _from_tuple(self, x: builtins.tuple[Any, ...]) -> GroupElement:
        return self._convert(self._cover._from_tuple(x)) if x in self._cover else super()._from_tuple(x)

    def _is_other_value(self, x: builtins.tuple[Any, ...], element: Any) -> bool:
        return x in self._cover and self._from_tuple(x) != element

    def quotient_map(self) -> GroupHomomorphism:
        r"""
        Return the surjection from the original group.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: H = G.subgroup([G.1^3])
            sage: G.quotient(H).quotient_map().kernel() == H
            True
        """
        return GroupHomomorphism(self._cover, self, self._convert, (methodcaller("quotient_map"), (self,)))
