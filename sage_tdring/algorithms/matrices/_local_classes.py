"""The isomorphism classes of lattices of given ranks at one singular prime P. Use these classes under a guard.

They are grouped into *kinds* that have the same determinants of automorphisms. A class is a pair of a kind and a
*detail*, both sortable. Every lattice lies in the module of ``_ambient``. See "Counting classes" in the manual's
methods.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, partial
from itertools import combinations_with_replacement, islice, pairwise
from math import comb
from typing import Any

from sage.misc.prandom import randrange, sample

from ..._support._progress import watched
from .._abelian import Smith, quotient
from .._hermite import Vector
from .._linear import Gen
from .._local_factors import Enumeration
from ..etale._class_sums import Terms, local_terms
from ..etale._lattices import Lattice
from ..etale._local_factor import PrimeFactor
from ._ambient import Ambient
from ._walk import local_classes


class LocalClasses(ABC):
    """``kinds`` lists the kinds."""

    kinds: Enumeration

    def __init__(self, factor: PrimeFactor, ambient: Ambient) -> None:
        self.factor = factor
        self.local = factor.local
        self.ambient = ambient
        self._subgroups: dict[Any, Sequence[Vector]] = {}
        self._terms: Terms | None = None

    @abstractmethod
    def details(self, kind: Any) -> Iterable[Any]:
        """Return the details of the classes of a kind."""

    @abstractmethod
    def lattice(self, kind: Any, detail: Any) -> Lattice:
        """Return a lattice in a class that is ``ambient.top`` at all other primes."""

    @abstractmethod
    def identify(self, lattice: Lattice) -> tuple[Any, Any]:
        """Return the class of any lattice."""

    @abstractmethod
    def _determinants(self, kind: Any) -> Sequence[Vector]:
        """Return the logarithms of generators of the determinants of automorphisms."""

    def count(self, kind: Any) -> int:
        """Return the number of classes of a kind."""
        return sum(1 for _ in self.details(kind))

    def random_detail(self, kind: Any) -> Any:
        """Return a uniformly random class of a kind."""
        return next(islice(self.details(kind), randrange(self.count(kind)), None))

    def __iter__(self) -> Iterator[tuple[Any, Any]]:
        return ((kind, detail) for kind in self.kinds for detail in self.details(kind))

    def _subgroup(self, kind: Any) -> Sequence[Vector]:
        if not self.local.orders:
            return []
        if kind not in self._subgroups:
            self._subgroups[kind] = self._determinants(kind)
        return self._subgroups[kind]

    def quotient(self, kind: Any) -> Smith:
        """Return the local units modulo those determinants."""
        return quotient(self._subgroup(kind), self.local.orders)

    def terms(self, progress: bool | None = None) -> Terms:
        """Return this prime's share in the number of classes."""
        if self._terms is None:
            kinds = watched(self.kinds, progress, desc=f"local classes at {self.local.p}")
            self._terms = local_terms(self.local, ((kind, self.count(kind), self._subgroup(kind)) for kind in kinds))
        return self._terms


class BassClasses(LocalClasses):
    """Over a Bass order, a lattice is in just one way a direct sum of over-orders and of copies of one branch.

    This is in Bass, "On the ubiquity of Gorenstein rings", section 7. There are at most two branches, and the
    over-orders form a chain. The number of over-orders in the sum is the least rank at a branch. The kind is the
    position in the chain of the largest of them, and the detail has the other positions, increasing.
    """

    def __init__(self, factor: PrimeFactor, ambient: Ambient) -> None:
        super().__init__(factor, ambient)
        self._chain = list(factor.overorders)
        ranks = {ambient.ranks[branch.component] for branch in self.local.branches}
        self._summands = min(ranks)
        self._has_spare_branch = len(ranks) > 1
        self.kinds = Enumeration(lambda: range(len(self._chain)))

    def details(self, kind: int) -> Iterable[tuple[int, ...]]:
        return combinations_with_replacement(range(kind + 1), self._summands - 1)

    def count(self, kind: int) -> int:
        return comb(kind + self._summands - 1, kind)

    def random_detail(self, kind: int) -> tuple[int, ...]:
        # Subtracting 0, 1, 2, ... turns a random set into a random multiset.
        chosen = sorted(sample(range(kind + self._summands - 1), self._summands - 1))
        return tuple(x - k for k, x in enumerate(chosen))

    def lattice(self, kind: int, detail: tuple[int, ...]) -> Lattice:
        return Lattice(self.ambient.direct_sum([self._chain[j].matrix for j in (*detail, kind)]))

    def identify(self, lattice: Lattice) -> tuple[int, tuple[int, ...]]:
        # Step j up the chain adds length 1 to each summand at a position up to j, and nothing to the others.
        modules = [self.ambient.times(ring, lattice) for ring in self._chain]
        counts_up_to = [self.local.length(b, a) // self.local.residue_degree for a, b in pairwise(modules)]
        # Summand k lies past each position that has at most k summands up to it.
        positions = [sum(count <= k for count in counts_up_to) for k in range(self._summands)]
        return positions[-1], tuple(positions[:-1])

    def _determinants(self, kind: int) -> Sequence[Vector]:
        # With a spare copy of one branch, every unit there is a determinant.
        if self._has_spare_branch:
            return self.local.unit_logarithms(self._chain[-1])
        return self.local.unit_logarithms(self._chain[kind])


class RankOneClasses(LocalClasses):
    """In rank 1 these are the weak classes. The kind is the multiplier ring."""

    def __init__(self, factor: PrimeFactor, ambient: Ambient) -> None:
        super().__init__(factor, ambient)
        self.kinds = factor.overorders

    def details(self, kind: Lattice) -> Iterable[Lattice]:
        return self.factor.with_ring(kind)

    def lattice(self, kind: Lattice, detail: Lattice) -> Lattice:
        return detail

    def identify(self, lattice: Lattice) -> tuple[Lattice, Lattice]:
        ring = self.local.table.colon(lattice, lattice) + self.local.floor
        return ring, self.factor.representative(ring, lattice)

    def _determinants(self, kind: Lattice) -> Sequence[Vector]:
        return self.local.unit_logarithms(kind)

    def terms(self, progress: bool | None = None) -> Terms:
        return self.factor.terms(progress)


class EnumeratedClasses(LocalClasses):
    """Every class is its own kind: a lattice, found by descent from the maximal order."""

    def __init__(self, factor: PrimeFactor, ambient: Ambient) -> None:
        super().__init__(factor, ambient)
        self.kinds = Enumeration(partial(local_classes, self.local, ambient))

    def details(self, kind: Lattice) -> Iterable[int]:
        return [0]

    def lattice(self, kind: Lattice, detail: int) -> Lattice:
        return kind

    @cached_property
    def _some_rings(self) -> list[Lattice]:
        return [self.local.integers.ring, *islice(self.factor.overorders, 1, 8)]

    def _indices(self, lattice: Lattice) -> Iterator[Gen]:
        """Yield some cheap invariants: the indices of a lattice in the modules that it generates over larger orders."""
        return (lattice.volume / self.ambient.times(ring, lattice).volume for ring in self._some_rings)

    def identify(self, lattice: Lattice) -> tuple[Lattice, int]:
        # This leaves the lattice as it is at P, and makes it a module over O at the other primes.
        lattice = self.ambient.times(self.local.ring, lattice)
        indices = list(self._indices(lattice))
        for kind in self.kinds:
            if any(a != b for a, b in zip(indices, self._indices(kind))):
                continue
            if self.ambient.is_isomorphic_at(lattice, kind, self.local.p):
                return kind, 0
        raise ArithmeticError("a lattice was not found in its list; please report this input")

    def _determinants(self, kind: Lattice) -> Sequence[Vector]:
        units = self.ambient.automorphisms(kind, self.local.p)
        return list({tuple(self.local.logarithm(self.ambient.determinants(w))) for w in units})


def classes_at(factor: PrimeFactor, ambient: Ambient) -> LocalClasses:
    """Return the classes at one prime, by the cheapest method that applies."""
    if factor.local.multiplicity <= 2:
        return BassClasses(factor, ambient)
    if max(ambient.ranks) == 1:
        return RankOneClasses(factor, ambient)
    return EnumeratedClasses(factor, ambient)
