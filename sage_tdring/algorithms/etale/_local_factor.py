"""The enumerations at one singular prime P of an order in a product of number fields.

Lattices are as in ``_local_order``. The *excess* of an over-order is the sum of its Cohen-Macaulay types, less 1 each,
at its primes above P. With excess 0 it is the multiplier ring of one local class, its own. With excess 1 there is one
more, that of its trace dual (Marseglia, "Cohen-Macaulay type of orders, generators and ideal classes"). Only a larger
excess needs the descent. See "Over-orders and weak classes" in doc/methods.rst.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property, lru_cache

from ..._support._boundary import OwnsPari, guarded
from ..._support._progress import watched
from .._linear import Gen
from .._local_factors import Enumeration, LocalFactor
from ._class_sums import Terms, local_terms
from ._descent import Descent, WeakClass
from ._lattices import Lattice
from ._local_order import LocalOrder
from ._overorders import local_overorders

_KEPT_RINGS = 4096


class PrimeFactor(OwnsPari, LocalFactor):
    """The over-orders and weak classes at one prime."""

    def __init__(self, local: LocalOrder) -> None:
        self.local = local
        self.overorders = Enumeration(lambda: local_overorders(local), f"over-orders at {local.p}")
        self.weak_classes = Enumeration(self._weak_classes, f"weak classes at {local.p}")
        self._terms: Terms | None = None
        self._by_ring: dict[Lattice, list[Lattice]] | None = None
        self.unit_logarithms = lru_cache(_KEPT_RINGS)(local.unit_logarithms)
        self._excess = lru_cache(_KEPT_RINGS)(self._type_excess)

    @cached_property
    def _embedding(self) -> Gen:
        integers = self.local.integers
        return integers.outward * integers.outward.denominator() * self.local.idempotent

    @guarded
    def piece(self, item: Lattice | WeakClass) -> Gen:
        """Return its part at P, in the coordinates of the space, times the denominator of the maximal order."""
        lattice = item.lattice if isinstance(item, WeakClass) else item
        return self._embedding * lattice.matrix

    @cached_property
    def _descent(self) -> Descent:
        return Descent(self.local)

    def _type_excess(self, ring: Lattice) -> int:
        if self.local.multiplicity <= 2:
            return 0
        return sum(t - 1 for t in self.local.types(ring))

    def _weak_classes(self) -> Iterator[WeakClass]:
        if self.local.multiplicity <= 3:
            # No type exceeds 2, so nothing need be enumerated however large the prime is.
            return (WeakClass(lattice, ring) for ring in self.overorders for lattice in self.with_ring(ring))
        return iter(self._descent)

    def _classes_by_ring(self, progress: bool | None = None) -> dict[Lattice, list[Lattice]]:
        if self._by_ring is None:
            found = defaultdict(list)
            for lattice, ring in self.weak_classes.watched(progress):
                found[ring].append(lattice)
            self._by_ring = found
        return self._by_ring

    def with_ring(self, ring: Lattice) -> Iterator[Lattice]:
        """Yield a lattice in each weak class with a given multiplier ring, that ring first. Use it under a guard."""
        yield ring
        excess = self._excess(ring)
        if excess == 1:
            yield self.local.dual_class(ring)
        elif excess > 1:
            # Among lattices that generate O, the invertible ones are those with the ring's index.
            yield from (lattice for lattice in self._classes_by_ring()[ring] if lattice.volume != ring.volume)

    @guarded
    def representative(self, ring: Lattice, lattice: Lattice, most_choices: int | None = None) -> Lattice:
        """Return what ``with_ring`` has for an ideal whose multiplier ring is ``ring`` here. Nothing is listed."""
        excess = self._excess(ring)
        if excess == 0 or self.local.is_isomorphic(lattice, ring):
            return ring
        if excess == 1:
            return self.local.dual_class(ring)
        return self._descent.normal_form(self.local.generating(lattice.matrix), self.local.floor, most_choices)

    def _class_counts(self, progress: bool | None) -> Iterator[tuple[Lattice, int]]:
        """Return each over-order with the number of its local classes."""
        if self.local.multiplicity <= 3:
            return ((ring, 1 + self._excess(ring)) for ring in self.overorders.watched(progress))
        return ((ring, len(lattices)) for ring, lattices in self._classes_by_ring(progress).items())

    @guarded
    def terms(self, progress: bool | None = None) -> Terms:
        """Return this factor's share in the number of ideal classes.

        The automorphisms of a class are its ring's units.
        """
        if self._terms is None:
            counts = watched(self._class_counts(progress), progress, desc=f"units at {self.local.p}")
            self._terms = local_terms(self.local, ((T, count, self.unit_logarithms(T)) for T, count in counts))
        return self._terms
