"""The edges between ideal classes: one from [J] to [I] for each maximal subideal J of I, up to the units of (I : I).

An invertible ideal L of the order carries the edges into [I] to those into [LI]. So subideals are listed only for the
first ideal of a weak class, and only for one weak class with each local part. The rest is adding exponents. See
"Graphs of ideal classes" in doc/methods.rst.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator
from functools import cached_property
from math import prod
from typing import Any, NamedTuple, cast

from .._support._display import brief_integer
from .._support._progress import watched
from ._abelian import reduce_exponents
from ._arithmetic import AnyLattice, Arithmetic, Picard
from ._hermite import Vector, combination, determinant, diagonal, hermite
from ._integers import prime_divisors
from ._trees import box_point


class _Ring:
    """A multiplier ring, with the map onto its class group from that of the order. Classes are given by exponents."""

    def __init__(self, order: Arithmetic, source: Picard) -> None:
        self.order = order
        self.orders = list(map(int, order.picard.invariants()))
        self._source_orders = list(map(int, source.invariants()))
        self._images = source.generator_images(order.picard)

    @cached_property
    def lifts(self) -> list[Vector]:
        """A preimage of each generator."""
        k = len(self._images)
        graph = [[*e, *image] for e, image in zip(diagonal([1] * k), self._images)]
        # The map is onto, so the last block of the Hermite form is the identity.
        return [b[:k] for b in hermite(graph, self._source_orders + self.orders)[k:]]

    def image(self, exponents: Vector) -> tuple[int, ...]:
        """Return the image of a class of the order."""
        if not self._images:
            return ()
        return tuple(reduce_exponents(combination(exponents, self._images), self.orders))

    def lift(self, exponents: Vector) -> Vector:
        """Undo ``image``."""
        if not self.orders:
            return (0,) * len(self._images)
        return combination(exponents, self.lifts)

    def unit_index(self, other: _Ring) -> int:
        """Return the index, in the units of this ring, of those that also lie in another."""
        # That is also the index of the other's units in the product of the two groups.
        theirs = other.order.unit_exponents()
        both = hermite([*self.order.unit_exponents(), *theirs], [determinant(theirs)] * len(theirs))
        return determinant(theirs) // determinant(both)


class _WeakClass(NamedTuple):
    """Its classes are numbered from ``start`` on, in the order of their exponents. The first has this key."""

    start: int
    ring: _Ring
    key: Any

    @property
    def size(self) -> int:
        return prod(self.ring.orders)


class _Bundle(NamedTuple):
    """``repeats`` edges into the first class of ``target``, from that of ``source`` with the exponents ``offset``."""

    source: _WeakClass
    offset: Vector
    target: _WeakClass
    label: int
    repeats: int

    def sources(self) -> list[int]:
        """Return the number of the source for each class of the target."""
        ring = self.source.ring
        # A number has the exponents for its digits. We find one digit at a time, for all classes together.
        numbers = [0] * self.target.size
        # Other lifts would only permute the edges into each class, since all bundles of a target use the same ones.
        steps = list(map(ring.image, self.target.ring.lifts))
        for k, d in enumerate(ring.orders):
            digits = [self.offset[k]]
            for step, h in zip(steps, self.target.ring.orders):
                digits = [(x + j * step[k]) % d for x in digits for j in range(h)]
            numbers = [n * d + x for n, x in zip(numbers, digits)]
        return [self.source.start + n for n in numbers]


class Neighbors:
    """The graph of one degree. ``classes`` lists the vertices as ``Arithmetic.classes`` gives them."""

    def __init__(self, order: Arithmetic, degree: int, progress: bool | None) -> None:
        self._order = order
        self._progress = progress
        self.classes: list[tuple[AnyLattice | None, Any]] = []
        self._weak_classes: list[_WeakClass] = []
        self._by_key: dict[Any, tuple[_WeakClass, int]] = {}
        # The maximal ideals whose norm divides the degree, each with its characteristic and its norm.
        self._primes: list[tuple[AnyLattice, int, int]] = []
        for p in prime_divisors(degree):
            for lattice, generators in order.maximal_ideals(p):
                P = order.generated(generators) if lattice is None else lattice
                if degree % (norm := int(order.norm(P))) == 0:
                    self._primes.append((P, p, norm))

    def most_subideals(self) -> int:
        """Return the most maximal subideals that an ideal has at one of the primes. The maximal order has them."""
        order = self._order
        top = order.space.maximal_order()
        most = 0
        for P, _, norm in self._primes:
            # After an unramified extension, some x in P generates PO at P. So for any ideal I, the size of I/PI is at
            # most that of I/xI, which is that of O/PO.
            # They are the hyperplanes of O/PO.
            size = int(order.norm(order.product(P, top)) / order.norm(top))
            most = max(most, (size - 1) // (norm - 1))
        return most

    def add_classes(self, overorder: Arithmetic) -> None:
        """Number the classes with one multiplier ring."""
        ring = _Ring(overorder, self._order.picard)
        size = prod(ring.orders)
        for count, (lattice, key) in enumerate(self._order.classes(overorder)):
            self.classes.append((lattice, key))
            if key is None:
                key = self._order.class_key(lattice)
            if count % size == 0:
                self._weak_classes.append(_WeakClass(len(self.classes) - 1, ring, key))
            self._by_key[key] = self._weak_classes[-1], count % size

    def _first_lattice(self, weak_class: _WeakClass) -> AnyLattice:
        return self.classes[weak_class.start][0] or self._order.lattice_of_key(weak_class.key)

    def _subideals(self, weak_class: _WeakClass, P: AnyLattice, p: int) -> Counter[tuple[_WeakClass, int]]:
        """Count the maximal subideals at a prime of the first ideal of a weak class, by their classes."""
        order = self._order
        lattice = self._first_lattice(weak_class)
        found = order.maximal_subideals(lattice, order.product(P, lattice), p)
        desc = f"subideals at {brief_integer(p)}"
        # Only a long list of them gets a bar of its own.
        progress = False if self._progress is False else None
        return Counter(self._by_key[order.class_key(J)] for J in watched(found, progress, desc=desc))

    def _invertible_bundles(self, P: AnyLattice, norm: int) -> Iterator[_Bundle]:
        group = self._order.picard
        exponents = group.exponents(group.class_of(P))
        return (_Bundle(W, W.ring.image(exponents), W, norm, 1) for W in self._weak_classes)

    def _singular_bundles(self, P: AnyLattice, p: int, norm: int) -> Iterator[_Bundle]:
        parts = {W: self._order.weak_class_parts(W.key, P) for W in self._weak_classes}
        by_parts = {pair: W for W, pair in parts.items()}
        # Where the rest is that of the order, the class of a subideal is known well enough for every other rest.
        principal = next(parts[W][1] for W in parts if W.ring.order.ring == self._order.ring)
        # The first ideal of a weak class is glued from its parts, which are O at the other primes. So changing ``rest``
        # changes nothing at P, and keeps the subideals at P with their offsets.
        steps: dict[Hashable, list[tuple[Hashable, Vector, int]]] = {}
        for target in watched(parts, self._progress, len(parts), desc=f"edges at {brief_integer(p)}"):
            here, rest = parts[target]
            if here not in steps:
                steps[here] = []
                for (W, position), count in self._subideals(by_parts[here, principal], P, p).items():
                    there, _ = parts[W]
                    steps[here].append((there, W.ring.lift(cast(Vector, box_point(W.ring.orders, position))), count))
            counts: Counter[tuple[_WeakClass, Vector]] = Counter()
            for there, exponents, count in steps[here]:
                source = by_parts[there, rest]
                counts[source, source.ring.image(exponents)] += count
            # The units that fix a subideal are those of its multiplier ring, so all orbits in a class have one size.
            for (source, offset), count in counts.items():
                orbit = target.ring.unit_index(source.ring) if count > 1 else 1
                yield _Bundle(source, offset, target, norm, count // orbit)

    @cached_property
    def _bundles(self) -> list[_Bundle]:
        found: list[_Bundle] = []
        for P, p, norm in self._primes:
            if self._order.is_invertible(P):
                found += self._invertible_bundles(P, norm)
            else:
                found += self._singular_bundles(P, p, norm)
        return found

    def multiplier_rings(self) -> Iterator[AnyLattice]:
        """Yield that of each class."""
        return (W.ring.order.ring for W in self._weak_classes for _ in range(W.size))

    def edge_count(self) -> int:
        """Return the number of edges, without listing them. All classes must have been added."""
        return sum(bundle.repeats * bundle.target.size for bundle in self._bundles)

    def edges(self) -> Iterator[tuple[int, int, int]]:
        """Yield the number of each edge's source, that of its target, and its index."""
        for bundle in self._bundles:
            for target, source in enumerate(bundle.sources(), bundle.target.start):
                yield from [(source, target, bundle.label)] * bundle.repeats
