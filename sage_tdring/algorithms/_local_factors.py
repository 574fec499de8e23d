"""Enumerations at one singular prime, kept once they are complete, and their products.

See "The interface" in doc/common_methods.rst.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import accumulate, islice
from math import prod
from typing import Any

from sage.all import ZZ, Integer
from sage.misc.prandom import randrange

from .._support._boundary import held
from .._support._progress import watched
from ._trees import cartesian

# Longer enumerations are run again when needed, so that memory stays bounded.
_KEPT_ITEMS = 50_000
_FIRST_CAP = 1000


def weighted_choice(options: Sequence[tuple[Any, int]]) -> Any:
    """Return an item with a chance proportional to its weight."""
    totals = list(accumulate(weight for _, weight in options))
    item, _ = options[bisect_right(totals, randrange(totals[-1]))]
    return item


class Enumeration:
    """A repeatable enumeration. Only a run that reached its end is remembered, so Ctrl-C is safe."""

    def __init__(self, run: Callable[[], Iterable[Any]], label: str = "") -> None:
        self._run = run
        self._label = label
        self._items: list[Any] | None = None
        self._count: int | None = None

    def __iter__(self) -> Iterator[Any]:
        if self._items is None:
            return held(self._record())
        return iter(self._items)

    def _record(self) -> Iterator[Any]:
        items = []
        count = 0
        for count, item in enumerate(self._run(), 1):
            if count <= _KEPT_ITEMS:
                items.append(item)
            yield item
        self._count = count
        if count == len(items):
            self._items = items

    def watched(self, progress: bool | None) -> Iterable[Any]:
        """Return the items, with a progress bar as ``progress`` asks."""
        return watched(self, progress, self._count, desc=self._label)

    def count(self, progress: bool | None = None, cap: int | None = None) -> int:
        """Return the number of items. If there are more than ``cap``, any number past it may come back."""
        if self._count is not None:
            return self._count
        return sum(1 for _ in islice(self.watched(progress), None if cap is None else cap + 1))

    def random_item(self) -> Any:
        """Return a uniformly random item."""
        return next(islice(self, randrange(self.count()), None))


class LocalFactor(ABC):
    """The over-orders and weak classes at one singular prime."""

    overorders: Enumeration
    weak_classes: Enumeration

    @abstractmethod
    def piece(self, item: Any) -> Any:
        """Return a local over-order or weak class in the form that ``Arithmetic.glue`` takes."""


class LocalProduct:
    """The lattices glued from one item of an enumeration at each singular prime, each given with its ``piece``."""

    def __init__(self, glue: Callable[[Any], Any], factors: Sequence[tuple[Any, Enumeration]]) -> None:
        self._glue = glue
        self._factors = factors

    def __iter__(self) -> Iterator[Any]:
        return held(map(self._glue, cartesian([partial(map, *pair) for pair in self._factors])))

    def count(self, progress: bool | None = None) -> Integer:
        """Return the number of lattices, at the sum of the local costs."""
        return ZZ.prod([items.count(progress) for _, items in self._factors])

    def exceeds(self, limit: int) -> bool:
        """Return whether there are more than ``limit`` lattices, counting no further than need be."""
        # The factors multiply, so the small ones lower the cap on the large ones.
        enumerations = [items for _, items in self._factors]
        lower_bounds = [items.count(cap=min(limit, _FIRST_CAP)) for items in enumerations]
        total = prod(lower_bounds)
        for k in sorted(range(len(enumerations)), key=lower_bounds.__getitem__):
            if total > limit:
                break
            others = total // lower_bounds[k]
            total = others * enumerations[k].count(cap=limit // others)
        return total > limit

    def random_item(self) -> Any:
        """Return a uniformly random lattice."""
        return self._glue([piece(items.random_item()) for piece, items in self._factors])
