r"""
Suborders

The orders of a given index in `S` are a product of local sets, one for each prime power in that index. This goes beyond
the paper; see :doc:`beyond/orders`.

EXAMPLES::

    sage: from sage_tdring import SplitAlgebra
    sage: O = SplitAlgebra(4).maximal_order()
    sage: [O.suborders(k).cardinality() for k in range(1, 9)]
    [1, 6, 6, 13, 6, 36, 6, 25]
"""

from __future__ import annotations

import builtins
from collections.abc import Iterator, Sequence
from functools import cached_property, partial, reduce
from operator import methodcaller
from typing import TYPE_CHECKING, Any

from sage.all import ZZ, FiniteEnumeratedSets, Integer
from sage.categories.sets_cat import EmptySetError
from sage.misc.prandom import randrange
from sage.rings.number_field.order import Order as SageOrder
from sage.structure.parent import Parent

from .._support import _input
from .._support._determined import _Determined
from .._support._display import brief, brief_integer
from .._support._inherited import _NoGenerators
from .._support._lazy_set import LIST_LIMIT, LazySet
from .._support._progress import watched
from ..algorithms._integers import prime_divisors, valuation
from ..algorithms._trees import cartesian
from ..algorithms.split._lattices import unscaled
from ..algorithms.split._space import SplitSpace
from ..algorithms.split._suborders import count_subrings, subrings
from ..elements._subring import _OrderAsRing
from ._maximal_suborders import maximal_suborders

if TYPE_CHECKING:
    from ..rings.order import Order

_MOST_EXPONENT = 1000
_MOST_INTERMEDIATE = 10**5


class _InIntegerVectors:
    """The suborders of index p^e of an order that agrees with Z^n at p. They are its meets with those of Z^n."""

    def __init__(self, order: Order, p: int, e: int) -> None:
        self._order = order
        self._arguments = (order._degree, p, e)

    def __iter__(self) -> Iterator[Order]:
        rings = (self._order._of_lattice(unscaled(basis)) for basis in subrings(*self._arguments))
        if self._order.is_maximal():
            return rings
        return map(self._order.intersection, rings)

    def count(self, progress: bool | None) -> int:
        return count_subrings(*self._arguments, progress)


class _ByChains:
    """The suborders of index p^e of any order. Each ends a chain of maximal subrings."""

    def __init__(self, order: Order, p: int, e: int) -> None:
        self._order = order
        self._p = p
        self._e = e
        self._found: builtins.list[Order] | None = None

    def _search(self, progress: bool | None) -> builtins.list[Order]:
        index = self._p**self._e
        # The keys of level k are the orders of index p^k, in the order in which they were reached.
        levels: builtins.list[dict[Order, None]] = [{self._order: None}, *({} for _ in range(self._e))]
        for k, level in enumerate(levels[:-1]):
            for T in watched(level, progress, len(level), desc=f"suborders of index {self._p}^{k}"):
                for smaller in maximal_suborders(T, self._p, index // self._p**k):
                    exponent = valuation(int(smaller.discriminant() // self._order.discriminant()), self._p) // 2
                    levels[exponent][smaller] = None
                    if len(levels[exponent]) > _MOST_INTERMEDIATE:
                        raise ValueError(
                            f"there are more suborders of index {self._p}^{exponent} than the limit of "
                            f"{_MOST_INTERMEDIATE}; only those of Z^n are counted without a list"
                        )
        return [*levels[-1]]

    def _list(self, progress: bool | None) -> builtins.list[Order]:
        if self._found is None:
            self._found = self._search(progress)
        return self._found

    def __iter__(self) -> Iterator[Order]:
        return iter(self._list(None))

    def count(self, progress: bool | None) -> int:
        return len(self._list(progress))


class Suborders(_Determined, _NoGenerators, LazySet, Parent):
    r"""
    The finite set of the orders that have a given index in a given one. Use ``S.suborders(index)``.

    EXAMPLES::

        sage: from sage_tdring import SplitAlgebra, TotallyDegenerateRing
        sage: X = SplitAlgebra(3).maximal_order().suborders(6); X
        Suborders of index 6 in Maximal order Z^3
        sage: TotallyDegenerateRing([0, 1, 3]) in X, sum(S.is_monogenic() for S in X)
        (True, 6)

    TESTS::

        sage: TestSuite(X).run(skip="_test_elements")
    """

    def __init__(self, order: Order, index: Any) -> None:
        self._order = order
        self._index = _input.integer(index, "the index", least=1)
        Parent.__init__(self, facade=True, category=FiniteEnumeratedSets())

    def _data(self) -> builtins.tuple[Any, ...]:
        return Suborders, self._order, self._index

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        return methodcaller("suborders", self._index), (self._order,)

    def _check_return(self) -> None:
        """Nothing is computed when this is rebuilt."""

    def _repr_(self) -> str:
        return f"Suborders of index {brief_integer(self._index)} in {self._order}"

    @cached_property
    def _factors(self) -> Sequence[_InIntegerVectors | _ByChains]:
        factors: builtins.list[_InIntegerVectors | _ByChains] = []
        for p in prime_divisors(self._index):
            e = _input.integer(valuation(self._index, p), f"the exponent of {p} in the index", most=_MOST_EXPONENT)
            if isinstance(self._order._space, SplitSpace) and self._order.index() % p:
                factors.append(_InIntegerVectors(self._order, p, e))
            else:
                factors.append(_ByChains(self._order, p, e))
        return factors

    def _meet(self, orders: Sequence[Order]) -> Order:
        if not orders:
            return self._order
        return reduce(lambda S, T: S.intersection(T), orders)

    def __iter__(self) -> Iterator[Order]:
        return map(self._meet, cartesian([partial(iter, factor) for factor in self._factors]))

    def __contains__(self, x: Any) -> bool:
        try:
            self(x)
        except (TypeError, ValueError):
            return False
        return True

    def __call__(self, x: Any) -> Order:
        if not isinstance(x, (_OrderAsRing, SageOrder)):
            raise TypeError(f"{brief(x)} is not an order")
        order = self._order._as_order(x)
        if not order.is_suborder(self._order) or order.discriminant() != self._index**2 * self._order.discriminant():
            raise ValueError(f"{order} is no suborder of index {brief_integer(self._index)} in {self._order}")
        return order

    _element_constructor_ = __call__

    def is_parent_of(self, element: Any) -> bool:
        r"""
        Return whether ``element`` is in the set. An order is a parent, and has none itself.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R = NumberRing("x^2 + 1")
            sage: R.suborders(1).is_parent_of(R), R.suborders(2).is_parent_of(R)
            (True, False)
        """
        return element in self

    def _an_element_(self) -> Order:
        for order in self:
            return order
        raise EmptySetError(f"there is no suborder of index {brief_integer(self._index)}")

    def cardinality(self, progress: bool | None = None) -> Integer:
        r"""
        Return the number of suborders, which is multiplicative in the index.

        At a prime where the order is `\ZZ^n`, none of them is listed. ``progress`` shows a bar for each prime.

        EXAMPLES::

            sage: from sage_tdring import SplitAlgebra
            sage: SplitAlgebra(8).maximal_order().suborders(5^5).cardinality()
            63756
            sage: SplitAlgebra(3).maximal_order().suborders((10^9 + 7)^3).cardinality()
            1000000011
        """
        _input.flag(progress, "progress")
        return ZZ.prod([factor.count(progress) for factor in self._factors])

    def random_element(self) -> Order:
        r"""
        Return a uniformly random suborder, if there are at most `10^6`.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: NumberRing("x^3 - 2").suborders(10).random_element().index()
            10
        """
        self._an_element_()
        return self.unrank(randrange(int(self._size_within(LIST_LIMIT))))
