r"""
Over-orders

The orders between `S` and `\ZZ^n` are a product of local sets, one for each singular prime.
They are counted from those, and listed only on demand.

EXAMPLES::

    sage: from sage_tdring import TotallyDegenerateRing
    sage: X = TotallyDegenerateRing([0, prod(primes_first_n(20))]).overorders()
    sage: X.cardinality()
    1048576
"""

from __future__ import annotations

import builtins
from collections.abc import Iterator
from functools import cached_property
from operator import methodcaller
from typing import TYPE_CHECKING, Any

from sage.all import FiniteEnumeratedSets, Integer
from sage.rings.number_field.order import Order as SageOrder
from sage.structure.parent import Parent

from .._support._determined import _Determined
from .._support._inherited import _NoGenerators
from .._support._lazy_set import LazySet
from ..algorithms._local_factors import LocalProduct
from ..elements._subring import _OrderAsRing
from .overorder_poset import OverorderPoset

if TYPE_CHECKING:
    from ..rings.order import Order

_POSET_LIMIT = 5000


class Overorders(_Determined, _NoGenerators, LazySet, Parent):
    r"""
    The finite set of the orders that contain a given one. Use ``S.overorders()``.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateOrder
        sage: S = TotallyDegenerateOrder([(2, 0, 0), (0, 2, 0)])
        sage: X = S.overorders(); X.cardinality(), S in X, S.maximal_order() in X
        (5, True, True)
        sage: TestSuite(X).run()
    """

    def __init__(self, order: Order) -> None:
        self._order = order
        Parent.__init__(self, facade=True, category=FiniteEnumeratedSets())

    def _data(self) -> builtins.tuple[Any, ...]:
        return Overorders, self._order

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        return methodcaller("overorders"), (self._order,)

    def _check_return(self) -> None:
        """Nothing is computed when this is rebuilt."""

    def _repr_(self) -> str:
        return f"Over-orders of {self._order}"

    @cached_property
    def _lattices(self) -> LocalProduct:
        return self._order._arithmetic.overorders()

    def __iter__(self) -> Iterator[Any]:
        return map(self._order._overorder, self._lattices)

    def _surely_exceeds(self, limit: int) -> bool:
        return self._lattices.exceeds(limit)

    def __contains__(self, x: Any) -> bool:
        return isinstance(x, (_OrderAsRing, SageOrder)) and self._order.is_suborder(x)

    def __call__(self, x: Any) -> Order:
        return self._order._as_overorder(x)

    _element_constructor_ = __call__

    def is_parent_of(self, element: Any) -> bool:
        r"""
        Return whether ``element`` is in the set. An order is a parent, and has none itself.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateOrder
            sage: S = TotallyDegenerateOrder([(2, 0, 0), (0, 2, 0)])
            sage: S.overorders().is_parent_of(S)
            True
        """
        return element in self

    def _an_element_(self) -> Order:
        return self._order

    def cardinality(self, progress: bool | None = None) -> Integer:
        r"""
        Return the number of over-orders. ``progress`` shows a bar for each singular prime.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 4, 8, 12]).overorders().cardinality()
            348
        """
        return self._lattices.count(progress)

    def random_element(self) -> Order:
        r"""
        Return a uniformly random over-order.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R <= R.overorders().random_element()
            True
        """
        return self._order._overorder(self._lattices.random_item())

    def poset(self, limit: int | None = _POSET_LIMIT) -> OverorderPoset:
        r"""
        Return the over-orders under inclusion, if there are at most ``limit`` (default: 5000).

        The plot labels each order by its index and its class group.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: P = TotallyDegenerateRing([0, 2, 4]).overorders().poset()
            sage: P.cardinality(), P.is_lattice(), P.top()
            (8, True, Maximal order Z^3)
        """
        orders = sorted(self.list(limit), key=lambda T: (-T.index(), T._arithmetic.ring))
        return OverorderPoset._of_orders(orders)
