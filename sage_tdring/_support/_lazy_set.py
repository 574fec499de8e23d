"""What all finite sets that may be too large to list have in common."""

from __future__ import annotations

import builtins
from itertools import islice
from operator import index as as_index
from typing import Any

from sage.all import Infinity, Integer

from . import _input
from ._display import brief, brief_integer
from ._progress import watched

LIST_LIMIT = 10**6
# Python's list(X) asks for len(X) first, which is the only chance to stop it.
_LEN_LIMIT = 2**31


class _NoSuchPosition(IndexError, ValueError):
    """Python expects the first of these, and Sage's ``unrank`` the second."""


class LazySet:
    """Mixin for a parent with ``cardinality`` and a lazy ``__iter__``."""

    cardinality: Any
    __iter__: Any
    __call__: Any

    def _surely_exceeds(self, limit: int) -> bool:
        """Return ``True`` if there are more than ``limit`` elements and that is quicker to see than to count."""
        return False

    def _size_within(self, limit: int | None) -> Integer:
        if limit is not None and self._surely_exceeds(int(limit)):
            fault = f"more elements than the limit of {limit}"
        elif (size := self.cardinality()) is Infinity:
            raise NotImplementedError("this set is infinite, so it cannot be listed")
        elif limit is not None and size > limit:
            fault = f"{brief_integer(size)} elements, more than the limit of {limit}"
        else:
            return size
        raise ValueError(f"this set has {fault} for a list; iterate over it instead, and count it with cardinality()")

    def _unrank(self, position: int) -> Any:
        """Return the element at a position, or ``None`` past the end. Override it if there is a direct way."""
        if position > LIST_LIMIT:
            if position >= self.cardinality():
                return None
            raise ValueError(f"positions past {LIST_LIMIT} are reached only by iterating over this set")
        return next(islice(self, position, None), None)

    def _rank(self, element: Any) -> int:
        for position, other in enumerate(islice(self, LIST_LIMIT)):
            if other == element:
                return position
        raise ValueError(
            f"the element is not among the first {LIST_LIMIT}, and later ones are reached only by iterating"
        )

    def __getitem__(self, position: Any) -> Any:
        if not isinstance(position, slice):
            return self.unrank(position)
        start, stop, step = (None if x is None else as_index(x) for x in (position.start, position.stop, position.step))
        if stop is not None and min(start or 0, stop, step or 1) >= 0 and stop <= LIST_LIMIT:
            return [*islice(self, start, stop, step)]
        positions = range(self.cardinality())[position]
        if positions[LIST_LIMIT:]:
            raise ValueError(f"the slice has more elements than the limit of {LIST_LIMIT} for a list")
        return self.list()[position] if self.cardinality() <= 10 * len(positions) else [*map(self.unrank, positions)]

    def __len__(self) -> int:
        return int(self._size_within(_LEN_LIMIT))

    def list(self, limit: int | None = LIST_LIMIT, progress: bool | None = None) -> builtins.list[Any]:
        r"""
        Return all elements, or refuse at once if there are too many.

        INPUT:

        - ``limit`` -- the greatest size to list (default: `10^6`), or ``None``
        - ``progress`` -- whether to show a progress bar (default: on a terminal, once it is slow)

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: len(TotallyDegenerateRing([0, 5, 12]).ideal_class_monoid().list())
            114
            sage: TotallyDegenerateRing([0, 500, 1200]).ideal_class_monoid().list()
            Traceback (most recent call last):
            ...
            ValueError: this set has 105001800 elements, more than the limit of 1000000 for a list; iterate
            over it instead, and count it with cardinality()
        """
        size = self._size_within(_input.limit(limit))
        return [*watched(iter(self), progress, size)]

    def tuple(self) -> builtins.tuple[Any, ...]:
        r"""
        Return :meth:`list` as a tuple.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 2]).overorders().tuple()
            (Totally degenerate ring with roots 0, 2, Maximal order Z^2)
        """
        return (*self.list(),)

    def some_elements(self) -> builtins.list[Any]:
        r"""
        Return the first few elements.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: len(TotallyDegenerateRing(range(20)).ideal_class_monoid().some_elements())
            6
        """
        return [*islice(self, 6)]

    def unrank(self, position: Any) -> Any:
        r"""
        Return the element at a position in the order of iteration, as ``X[position]`` does.

        In a group or a residue ring this is immediate. Elsewhere it walks, for at most `10^6` steps.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 2^100]).class_group()[10^8].exponents()
            (100000000,)
        """
        k = as_index(position)
        k += int(self.cardinality()) if k < 0 else 0
        if k < 0 or (element := self._unrank(k)) is None:
            raise _NoSuchPosition(f"there is no element at position {brief(position)}")
        return element

    def rank(self, element: Any) -> Integer:
        r"""
        Return the position of an element in the order of iteration.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.rank(G[17])
            17
        """
        if element not in self:
            raise ValueError(f"{brief(element)} is not in {self}")
        return Integer(self._rank(self(element)))

    def last(self) -> Any:
        r"""
        Return the last element.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.last().exponents()
            (1, 11)
        """
        return self.unrank(-1)

    def next(self, element: Any) -> Any:
        r"""
        Return the element after a given one, or ``False`` after the last, as Sage does.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.next(G[3]) == G[4], G.next(G.last())
            (True, False)
        """
        following = self._unrank(int(self.rank(element)) + 1)
        return False if following is None else following

    def unrank_range(self, start: Any = None, stop: Any = None, step: Any = None) -> builtins.list[Any]:
        r"""
        Return the list ``X[start:stop:step]``.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: [g.exponents() for g in G.unrank_range(11, 13)]
            [(0, 11), (1, 0)]
        """
        return self[start:stop:step]
