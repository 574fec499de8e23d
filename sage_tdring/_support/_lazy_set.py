"""What all finite sets that may be too large to list have in common."""

from __future__ import annotations

import builtins
from itertools import islice
from typing import Any

from ._display import brief_integer
from ._progress import watched

LIST_LIMIT = 10**6
# Python's list(X) asks for len(X) first, which is the only chance to stop it.
_LEN_LIMIT = 2**31


class LazySet:
    """Mixin for a parent with ``cardinality`` and a lazy ``__iter__``."""

    cardinality: Any
    __iter__: Any

    def _size_within(self, limit: int | None) -> Any:
        size = self.cardinality()
        if limit is not None and size > limit:
            raise ValueError(
                f"this set has {brief_integer(size)} elements, more than the limit of {limit} for a list; "
                "iterate over it instead, and count it with cardinality()"
            )
        return size

    def __len__(self) -> int:
        return int(self._size_within(_LEN_LIMIT))

    def list(self, limit: int | None = LIST_LIMIT, progress: bool = False) -> builtins.list[Any]:
        r"""
        Return all elements, or refuse at once if there are too many.

        INPUT:

        - ``limit`` -- the greatest size to list (default: `10^6`), or ``None``
        - ``progress`` -- whether to show a progress bar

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
        size = self._size_within(limit)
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
