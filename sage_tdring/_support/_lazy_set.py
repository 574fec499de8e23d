"""What all sets that may be too large to list have in common.

Sage's enumerated sets make a list to find a length, a position or a last element. These count or walk instead, and
refuse what would pass a limit. Positions start at 0, and follow the order of iteration.
"""

from __future__ import annotations

import builtins
from itertools import islice
from typing import Any

from sage.all import Infinity, Integer

from . import _input
from ._display import brief, brief_integer
from ._pools import StaysAway
from ._progress import watched

LIST_LIMIT = 10**6
# Python's list(X) asks for len(X) first, which is the only chance to stop it.
_LEN_LIMIT = 2**31
# A slice with at least one in so many of the elements is cut from the list of all.
_DENSE_SLICE = 10


class _NoSuchPosition(IndexError, ValueError):
    """Python expects the first of these, and Sage's ``unrank`` the second."""


def _too_long(how_many: str) -> ValueError:
    return ValueError(f"this set has {how_many} for a list; iterate over it instead, and count it with cardinality()")


def _slice_entry(value: Any) -> int | None:
    if value is None:
        return None
    return _input.integer(value, "a position")


class LazySet(StaysAway):
    """Mixin for a parent with ``cardinality`` and a lazy ``__iter__``."""

    cardinality: Any
    __iter__: Any
    __call__: Any

    def _surely_exceeds(self, limit: int) -> bool:
        """Return ``True`` if there are more than ``limit`` elements and that is quicker to see than to count."""
        return False

    def _size_within(self, limit: int | None) -> Integer:
        """Return the number of elements, or refuse if it is infinite or past the limit."""
        if limit is not None and self._surely_exceeds(int(limit)):
            raise _too_long(f"more elements than the limit of {limit}")
        size = self.cardinality()
        if size is Infinity:
            raise NotImplementedError("this set is infinite, so it cannot be listed")
        if limit is not None and size > limit:
            raise _too_long(f"{brief_integer(size)} elements, more than the limit of {limit}")
        return size

    def _end(self) -> int:
        """Return the position after the last."""
        size = self.cardinality()
        if size is Infinity:
            raise NotImplementedError("this set is infinite, so it has no end to count from or to stop at")
        return int(size)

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

    def _slice(self, start: int | None, stop: int | None, step: int | None) -> builtins.list[Any]:
        if step == 0:
            raise ValueError("the step of a slice cannot be zero")
        runs_forwards = all(entry is None or entry >= 0 for entry in (start, stop, step))
        if runs_forwards and stop is not None and stop <= LIST_LIMIT:
            # This needs no count, which can cost far more than the first few elements.
            return [*islice(self, start, stop, step)]
        size = self._end()
        positions = range(size)[start:stop:step]
        if positions[LIST_LIMIT:]:
            raise ValueError(f"the slice has more elements than the limit of {LIST_LIMIT} for a list")
        if size <= _DENSE_SLICE * len(positions):
            return self.list()[start:stop:step]
        return [self.unrank(k) for k in positions]

    def __getitem__(self, position: Any) -> Any:
        if isinstance(position, slice):
            return self._slice(_slice_entry(position.start), _slice_entry(position.stop), _slice_entry(position.step))
        return self.unrank(position)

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
        k = _input.integer(position, "a position")
        if k < 0:
            k += self._end()
        element = None
        if k >= 0:
            element = self._unrank(k)
        if element is None:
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
        if following is None:
            return False
        return following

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
