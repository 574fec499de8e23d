r"""
Finite abelian groups of any size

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
from itertools import product
from operator import methodcaller
from typing import Any

from sage.all import ZZ, AbelianGroup, Groups, Integer, lcm, pari
from sage.groups.abelian_gps.abelian_group import AbelianGroup_class
from sage.groups.abelian_gps.abelian_group_element import AbelianGroupElement
from sage.misc.classcall_metaclass import typecall
from sage.misc.prandom import randrange
from sage.structure.element import MultiplicativeGroupElement, parent
from sage.structure.richcmp import richcmp

from ._support import _input
from ._support._display import brief, brief_integer, brief_join, group_notation, runs
from ._support._lazy_set import LazySet
from .algorithms._abelian import relations_among, smith
from .algorithms._hermite import combination, determinant
from .algorithms._trees import box

_SUBGROUP_LIMIT = 10**5


class GroupElement(AbelianGroupElement):
    r"""
    An element of a :class:`FiniteAbelianGroup`.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
        sage: (G.0 * G.1^17).exponents()
        (1, 5)
    """

    def __init__(self, parent: Any, powers: Mapping[int, Any] | None) -> None:
        MultiplicativeGroupElement.__init__(self, parent)
        if powers is not None:
            # Only nonzero exponents are kept: a class group can have thousands of generators.
            orders = parent.gens_orders()
            self._powers = {i: int(e % orders[i]) for i, e in powers.items() if e % orders[i]}

    @property
    def _exponents(self) -> tuple[Any, ...]:
        exponents = [ZZ.zero()] * self.parent().ngens()
        for i, e in self._powers.items():
            exponents[i] = Integer(e)
        return tuple(exponents)

    def __hash__(self) -> int:
        return hash(frozenset(self._powers.items()))

    def _richcmp_(self, other: Any, op: int) -> bool:
        return richcmp(self._exponents, other._exponents, op)

    def _mul_(self, other: Any) -> Any:
        mine, theirs = self._powers, other._powers
        return type(self)(self.parent(), {i: mine.get(i, 0) + theirs.get(i, 0) for i in {*mine, *theirs}})

    def _power(self, k: int) -> Any:
        return type(self)(self.parent(), {i: e * k for i, e in self._powers.items()})

    def __pow__(self, k: Any) -> Any:
        return self._power(_input.integer(k, "the exponent"))

    def __invert__(self) -> Any:
        return self._power(-1)

    def _div_(self, other: Any) -> Any:
        return self * ~other

    def order(self) -> Any:
        r"""
        Return the order of the element.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 5, 12]).unit_group().gen(0).order()
            2
        """
        orders = self.parent().gens_orders()
        return lcm([orders[i] // orders[i].gcd(e) for i, e in self._powers.items()])

    multiplicative_order = order

    def inverse(self) -> Any:
        r"""
        Return the inverse.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.1.inverse().exponents()
            (0, 11)
        """
        return ~self


class FiniteAbelianGroup(LazySet, AbelianGroup_class):
    r"""
    A finite abelian group whose ``gens_orders()`` are its invariant factors, increasing.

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

    def _describe(self, kind: str, owner: Any) -> str:
        structure = f" with structure {group_notation(self.gens_orders())}" if self.ngens() else ""
        return f"{kind} of order {brief_integer(self.order())}{structure} of {owner}"

    def _latex_(self) -> str:
        def show(power: tuple[Any, int]) -> str:
            return f"C_{{{brief_integer(power[0])}}}" + (f"^{{{power[1]}}}" if power[1] > 1 else "")

        return brief_join(runs(self.gens_orders()), show, r" \times ", r"\cdots") or "1"

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, FiniteAbelianGroup)
            and self.ambient_group() is other.ambient_group()
            and self.order() == other.order()
            and self.is_subgroup(other)
        )

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self.order())

    def _from_powers(self, powers: Mapping[int, Any]) -> Any:
        return self.element_class(self, powers)

    def _from_exponents(self, exponents: Iterable[Any]) -> Any:
        return self._from_powers(dict(enumerate(exponents)))

    def _convert(self, x: Any) -> Any:
        raise TypeError(f"{brief(x)} does not define an element of {self}")

    def _element_constructor_(self, x: Any) -> Any:
        if parent(x) in (ZZ, int) and x == 1:
            return self.one()
        if not _input.is_sequence(x):
            return self._convert(x)
        exponents = [_input.integer(e, "an exponent") for e in x]
        if len(exponents) != self.ngens():
            raise ValueError(f"expected {self.ngens()} exponents, not {len(exponents)}")
        return self._from_exponents(exponents)

    def __iter__(self) -> Iterator[Any]:
        return map(self._from_exponents, box(list(map(int, self.gens_orders()))))

    def _an_element_(self) -> Any:
        return self.gen(self.ngens() - 1) if self.ngens() else self.one()

    def one(self) -> Any:
        r"""
        Return the identity.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.one().exponents()
            (0, 0)
        """
        return self._from_powers({})

    def gen(self, i: int = 0) -> Any:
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
    def _size(self) -> Any:
        return ZZ.prod([d**k for d, k in runs(self.gens_orders())])

    def order(self) -> Any:
        r"""
        Return the number of elements.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.order()
            24
        """
        return self._size

    cardinality = order

    def exponent(self) -> Any:
        r"""
        Return the least positive integer that kills every element.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.exponent()
            12
        """
        return lcm(self.gens_orders()[-1:])

    def elementary_divisors(self) -> builtins.tuple[Any, ...]:
        r"""
        Return the invariant factors, which Sage's groups call elementary divisors.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.elementary_divisors()
            (2, 12)
        """
        return self.gens_orders()

    def random_element(self) -> Any:
        r"""
        Return a uniformly random element.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.random_element()^12 == G.one()
            True
        """
        return self._from_exponents([randrange(int(d)) for d in self.gens_orders()])

    def ambient_group(self) -> Any:
        r"""
        Return the group that the elements belong to, which differs only for a subgroup.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.subgroup([G.0]).ambient_group() is G
            True
        """
        return self

    def subgroup(self, generators: Iterable[Any], names: str = "f") -> Subgroup:
        r"""
        Return the subgroup generated by some elements, or by what converts to them.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: G = R.class_group()
            sage: H = G.subgroup([G.0, G.1^4]); H.gens_orders()
            (6,)
            sage: G.1^8 in H, G.1^2 in H
            (True, False)
            sage: G.subgroup(R.primes_above(11)).order()
            6
        """
        return Subgroup(self.ambient_group(), [self(g) for g in generators], names)

    def subgroup_reduced(self, elts: Iterable[Any], verbose: bool = False) -> Subgroup:
        r"""
        Return the subgroup generated by lists of exponents.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.subgroup_reduced([[1, 6], [0, 6]]).gens_orders()
            (2, 2)
        """
        return self.subgroup(elts)

    def subgroups(self, check: bool = False) -> builtins.list[Subgroup]:
        r"""
        Return all subgroups, the largest first. More than `10^5` are refused.

        With ``check``, compare their number with Sage's formula.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: [H.order() for H in G.subgroups()]
            [24, 12, 12, 12, 8, 6, 6, 6, 4, 4, 4, 3, 2, 2, 2, 1]
        """
        # Counting can be slow, but each map from the largest cyclic factor to the others has its graph.
        too_many = self.order() > _SUBGROUP_LIMIT * self.exponent()
        if too_many or (count := AbelianGroup(self.gens_orders()).number_of_subgroups()) > _SUBGROUP_LIMIT:
            raise ValueError(f"there are more than {_SUBGROUP_LIMIT} subgroups; build those you need with subgroup()")
        # Subgroups are products of subgroups of the Sylow subgroups.
        sylow = [self._subgroups_of_sylow(p) for p in self.exponent().prime_divisors()]
        found = [self.subgroup([g for part in parts for g in part]) for parts in product(*sylow)]
        if check and len(set(found)) != count:
            raise ArithmeticError(f"found {len(set(found))} subgroups where there are {count}")
        return sorted(found, key=lambda H: -H.order())

    def _subgroups_of_sylow(self, p: Any) -> builtins.list[Any]:
        """Return generators, as exponents, of each subgroup of order a power of ``p``."""
        orders = self.gens_orders()[::-1]
        parts = [p ** d.valuation(p) for d in orders if p.divides(d)]
        padding = [0] * (len(orders) - len(parts))
        return sorted(
            [padding + [int(x) * (d // q) for x, d, q in zip(column, orders, parts)][::-1] for column in basis]
            for basis in pari(parts).subgrouplist()
        )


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
        exponents = [list(map(int, g.exponents())) for g in generators]
        structure = smith(self._relations(exponents))
        self._basis = [combination(g, exponents) for g in structure.generators]
        FiniteAbelianGroup.__init__(self, structure.orders, names, Groups().Commutative().Facade())

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        return methodcaller("subgroup", self.gens(), self._prefix), (self._ambient,)

    def _repr_(self) -> str:
        return self._describe("Subgroup", self._ambient)

    def _relations(self, exponents: Sequence[Any]) -> Any:
        return relations_among(exponents, list(map(int, self._ambient.gens_orders())))

    def _from_powers(self, powers: Mapping[int, Any]) -> Any:
        return self._ambient._from_exponents(combination([*powers.values()], [self._basis[i] for i in powers]))

    def __contains__(self, x: Any) -> bool:
        if parent(x) is not self._ambient:
            return parent(x) in (ZZ, int) and x == 1
        return determinant(self._relations([*self._basis, list(map(int, x.exponents()))])) == self.order()

    def _convert(self, x: Any) -> Any:
        if (element := self._ambient(x)) not in self:
            raise ValueError("the element is not in the subgroup")
        return element

    def ambient_group(self) -> Any:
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

    def index(self) -> Any:
        r"""
        Return the index in the ambient group.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.subgroup([G.1]).index()
            2
        """
        return self._ambient.order() // self.order()
