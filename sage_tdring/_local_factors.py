"""Enumerations at one singular prime, kept once they are complete."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import Any

from sage.all import ZZ
from sage.misc.prandom import randrange

from ._support._lazy_set import with_progress
from .algorithms._hermite import Basis, Hermite, Vector, hermite
from .algorithms._trees import cartesian
from .algorithms.split._class_sums import Term, local_terms
from .algorithms.split._clusters import Cluster
from .algorithms.split._lattices import primitive_part
from .algorithms.split._local_orders import cohen_macaulay_type, embed, glue, localize
from .algorithms.split._overorders import local_overorders
from .algorithms.split._weak_classes import WeakClass, local_weak_classes

# Longer enumerations are run again when needed, so that memory stays bounded.
_KEPT_ITEMS = 50_000


class Enumeration:
    """A repeatable enumeration. Only a run that reached its end is remembered, so Ctrl-C is safe."""

    def __init__(self, run: Callable[[], Iterable[Any]], label: str) -> None:
        self._run, self._label = run, label
        self._items: list[Any] | None = None
        self._count: int | None = None

    def __iter__(self) -> Iterator[Any]:
        return self._record() if self._items is None else iter(self._items)

    def _record(self) -> Iterator[Any]:
        items, count = [], 0
        for count, item in enumerate(self._run(), 1):
            if count <= _KEPT_ITEMS:
                items.append(item)
            yield item
        self._count = count
        if count == len(items):
            self._items = items

    def watched(self, progress: bool) -> Iterable[Any]:
        """Return the items, with a progress bar if ``progress`` is set."""
        return with_progress(self, progress, self._count, desc=self._label)

    def count(self, progress: bool = False) -> int:
        """Return the number of items."""
        return sum(1 for _ in self.watched(progress)) if self._count is None else self._count

    def random_item(self) -> Any:
        """Return a uniformly random item."""
        return next(islice(self, randrange(self.count()), None))


class LocalFactor:
    """The over-orders and weak classes at one cluster."""

    def __init__(self, generators: Sequence[Vector], cluster: Cluster, conductor: Vector) -> None:
        self.order = local = localize(generators, cluster)
        self._conductor = conductor
        self.overorders = Enumeration(lambda: local_overorders(local), f"over-orders at {cluster.prime}")
        self.weak_classes = Enumeration(lambda: local_weak_classes(local), f"weak classes at {cluster.prime}")
        self._terms: list[Term] | None = None

    def multiplier_ring(self, weak_class: WeakClass) -> Hermite:
        """Return the basis of the local multiplier ring of a weak class."""
        return hermite(weak_class.multipliers, [self.order.modulus] * len(self.order.coordinates))

    @cached_property
    def proper_weak_classes(self) -> Enumeration:
        """The weak classes whose multiplier ring is the local order itself."""
        ring = self.order.subring().basis
        if cohen_macaulay_type(self.order) == 1:
            return Enumeration(lambda: [WeakClass(ring, ring)], "")
        return Enumeration(lambda: (w for w in self.weak_classes if self.multiplier_ring(w) == ring), "")

    def terms(self, progress: bool = False) -> list[Term]:
        """Return this factor's share in the number of ideal classes."""
        if self._terms is None:
            counts = Counter(map(self.multiplier_ring, self.weak_classes.watched(progress)))
            self._terms = local_terms(self.order, counts.items())
        return self._terms

    def piece(self, item: Basis | WeakClass) -> list[Vector]:
        """Return a local over-order or weak class in the form that ``glue`` takes."""
        basis = primitive_part(item.basis)[1] if isinstance(item, WeakClass) else item
        return embed(self.order, basis, self._conductor)


class LocalProduct:
    """The lattices glued from one item of an enumeration at each singular prime."""

    def __init__(self, order: Any, select: Callable[[LocalFactor], Enumeration]) -> None:
        self._conductor = order._conductor
        self._factors = [(factor, select(factor)) for factor in order._local_factors]

    def __iter__(self) -> Iterator[Hermite]:
        def pieces(factor: LocalFactor, items: Enumeration) -> Callable[[], Iterable[Any]]:
            return lambda: map(factor.piece, items)

        return (glue(chosen, self._conductor) for chosen in cartesian([pieces(*pair) for pair in self._factors]))

    def count(self, progress: bool = False) -> Any:
        """Return the number of lattices, at the sum of the local costs."""
        return ZZ.prod([items.count(progress) for _, items in self._factors])

    def random_item(self) -> Hermite:
        """Return a uniformly random lattice."""
        return glue([factor.piece(items.random_item()) for factor, items in self._factors], self._conductor)
