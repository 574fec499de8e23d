"""A free module over the maximal order O, with a rank for each component. It holds all lattices of those ranks.

The module is a sum of *slots*. The first is a copy of O, the second has the components of rank 2 or more, and so on.
Coordinates are those of ``etale/_integers`` within each slot. An element ``theta`` of the order generates the algebra,
so a lattice is determined, up to isomorphism, by the matrix of ``theta`` on it. That lets the methods for conjugacy
answer questions on lattices. See "Counting classes" in the manual's methods.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate, pairwise

from ..._support._boundary import OwnsPari
from ..._support._pari import pari
from .._linear import Gen, below, beside, block_diagonal, integral, inverse, part, rows
from ..etale._lattices import Lattice, span
from ..etale._space import EtaleSpace
from ._conjugacy import Pair
from ._homs import Homs
from ._local_units import LocalRingOfMaps
from ._shapes import Factor, Shape


class Ambient(OwnsPari):
    """``factors`` has the minimal polynomial of ``theta`` in each component, with the rank. Use it under a guard."""

    def __init__(self, space: EtaleSpace, ranks: Sequence[int], theta: Gen, factors: Sequence[Factor]) -> None:
        self._space = space
        self.integers = space.integers
        self.ranks = ranks
        self.factors = factors
        # The coordinates of O that each slot has, counted from 1 as in PARI.
        self._slots: list[list[int]] = []
        # Where each copy of each component starts.
        self._starts: list[list[int]] = [[] for _ in ranks]
        self.dimension = 0
        for slot in range(max(ranks)):
            self._slots.append([])
            for k, (start, stop) in enumerate(self.integers.ranges):
                if ranks[k] > slot:
                    self._slots[slot] += range(start + 1, stop + 1)
                    self._starts[k].append(self.dimension)
                    self.dimension += stop - start
        self.top = Lattice(pari.matid(self.dimension))
        self._theta = self.act(theta)

    def direct_sum(self, matrices: Sequence[Gen]) -> Gen:
        """Return the matrix with the given ones in the first slots, and the identity in the others."""
        identities = [self.integers.ring.matrix] * (len(self._slots) - len(matrices))
        return block_diagonal(M.vecextract(slot, slot) for M, slot in zip([*matrices, *identities], self._slots))

    def act(self, v: Gen) -> Gen:
        """Return the matrix of an element of the algebra."""
        return self.direct_sum([self.integers.table.of(v)] * len(self._slots))

    def times(self, ring: Lattice, lattice: Lattice) -> Lattice:
        """Return the module that a lattice generates over an order."""
        return lattice.plus(beside(self.act(b) * lattice.matrix for b in ring.matrix))

    def matrix(self, lattice: Lattice) -> Gen:
        """Return the matrix of ``theta`` on a lattice."""
        return lattice.inverse * self._theta * lattice.matrix

    def embedded(self, A: Gen) -> Lattice:
        """Return a lattice on which ``theta`` acts as a given matrix."""
        return span(Shape.of(A, self.factors).rational_isomorphism(Shape.of(self._theta, self.factors)))

    # Maps

    def _ring_of_maps(self, lattice: Lattice) -> Homs:
        shape = Shape.of(self.matrix(lattice), self.factors)
        return Homs(shape, shape)

    def endomorphisms(self, lattice: Lattice) -> list[Gen]:
        """Return a basis of those of a lattice, as maps of the ambient module."""
        return [lattice.matrix * w * lattice.inverse for w in self._ring_of_maps(lattice).matrices]

    def automorphisms(self, lattice: Lattice, p: int) -> Iterator[Gen]:
        """Yield automorphisms at ``p``, as maps of the ambient module, whose determinants generate those of all."""
        for w in LocalRingOfMaps(self._ring_of_maps(lattice), p, random.Random(0)).units_for_determinants():
            yield lattice.matrix * w * lattice.inverse

    def is_isomorphic_at(self, first: Lattice, second: Lattice, p: int) -> bool:
        """Return whether two lattices are isomorphic over Z_p."""
        return Pair(self.matrix(first), self.matrix(second), self.factors).local_map(p) is not None

    # Determinants

    def _over_fields(self, vectors: Gen) -> list[Gen]:
        """Return the part of some columns in each component, as a matrix over its field with a row for each copy."""
        matrices = []
        for F, starts in zip(self.integers.fields, self._starts):
            matrices.append(below(F.scalars * rows(vectors, start, start + F.degree) for start in starts))
        return matrices

    def determinants(self, A: Gen) -> list[Gen]:
        """Return the determinant in each component of a map that commutes with the algebra."""
        # The integral basis starts with 1, so these columns are the images of a basis over the fields.
        images = A.vecextract([start + 1 for starts in self._starts for start in starts])
        own_columns = pairwise([0, *accumulate(self.ranks)])
        return [part(M, start, stop).matdet() for M, (start, stop) in zip(self._over_fields(images), own_columns)]

    def determinant_ideals(self, vectors: Gen) -> list[Gen]:
        """Return, in each component, the index in ``top`` of the module over O that some columns generate."""
        indices = []
        for F, M in zip(self.integers.fields, self._over_fields(vectors)):
            # The Hermite form over a field has determinant 1, so the index is the product of its ideals.
            _, ideals = F.nf.nfhnf([M, [1] * len(M)])
            indices.append(F.nf.idealhnf(F.nf.idealfactorback(ideals)))
        return indices

    # Small representatives

    @cached_property
    def _embeddings(self) -> Gen:
        numerators, _ = integral(self._space.embeddings * self.integers.outward)
        return numerators

    def shifted(self, lattice: Lattice, ideals: Sequence[Gen]) -> Lattice:
        """Return the sublattice whose first slot lies in an ideal, with that slot divided by a short element of it."""
        ideal = self.integers.ideal(ideals).matrix
        short_components = []
        for start, stop in self.integers.ranges:
            basis = part(ideal, start, stop)
            short_components.append(basis * (self._embeddings * basis).qflll()[0])
        short = pari(short_components).vecsum()
        inside = lattice & Lattice(self.direct_sum([ideal]))
        division = self.direct_sum([inverse(self.integers.table.of(short))])
        return span(division * inside.matrix)

    def reduced_basis(self, lattice: Lattice) -> Gen:
        """Return a basis on which the elements of the order have small matrices."""
        separated, _ = integral(self._space.separated_embeddings(lattice) * self.integers.outward)
        embeddings = self.direct_sum([separated] * len(self._slots))
        numerators, _ = integral(lattice.matrix)
        return lattice.matrix * (embeddings * numerators).qflll()
