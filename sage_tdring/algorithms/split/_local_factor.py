"""The enumerations at one cluster of an order in Z^n. See doc/beyond/local.rst."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cached_property

from .._hermite import Basis, Hermite, Vector, hermite
from .._local_factors import Enumeration, LocalFactor
from ._class_sums import Term, local_terms
from ._clusters import Cluster
from ._lattices import primitive_part
from ._local_orders import cohen_macaulay_type, embed, localize
from ._overorders import local_overorders
from ._weak_classes import WeakClass, local_weak_classes


class ClusterFactor(LocalFactor):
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
        # Over a Gorenstein order, such an ideal is invertible.
        if cohen_macaulay_type(self.order) == 1:
            return Enumeration(lambda: [WeakClass(ring, ring)])
        return Enumeration(lambda: (w for w in self.weak_classes if self.multiplier_ring(w) == ring))

    def terms(self, progress: bool | None = None) -> list[Term]:
        """Return this factor's share in the number of ideal classes."""
        if self._terms is None:
            counts = Counter(map(self.multiplier_ring, self.weak_classes.watched(progress)))
            self._terms = local_terms(self.order, counts.items())
        return self._terms

    def piece(self, item: Basis | WeakClass) -> list[Vector]:
        if isinstance(item, WeakClass):
            _, item = primitive_part(item.basis)
        return embed(self.order, item, self._conductor)
