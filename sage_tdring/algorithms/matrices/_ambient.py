"""A free module over the maximal order, with a rank for each component, which holds the lattices of that rank."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise

from ..._support._boundary import OwnsPari, guarded
from ..._support._pari import pari
from .._linear import Gen, beside, block_diagonal, column, integral, inverse, part, rows
from ..etale._lattices import Lattice, span
from ..etale._space import EtaleSpace
from ._homs import Homs
from ._local_units import unit_generators
from ._shapes import Factor, Shape


class Ambient(OwnsPari):
    """The module is a sum of *slots*: the first has every component, the second those of rank 2 or more, and so on.

    ``theta`` is an element of the order that generates the algebra, so its matrix determines a lattice.
    """

    def __init__(self, space: EtaleSpace, ranks: Sequence[int], theta: Gen, factors: Sequence[Factor]) -> None:
        self.integers, self.ranks, self.factors, self._space = space.integers, ranks, factors, space
        offsets = self.integers.offsets
        slots = [[k for k, r in enumerate(ranks) if r > s] for s in range(max(ranks))]
        self._indices = [[i + 1 for k in slot for i in range(offsets[k], offsets[k + 1])] for slot in slots]
        # Where each copy of each component starts.
        self._starts: list[list[int]] = [[] for _ in ranks]
        self.dimension = 0
        for k in (k for slot in slots for k in slot):
            self._starts[k].append(self.dimension)
            self.dimension += offsets[k + 1] - offsets[k]
        self.top = Lattice(pari.matid(self.dimension))
        self._theta = self.act(theta)

    @guarded
    def direct_sum(self, matrices: Sequence[Gen]) -> Gen:
        """Return the matrix with the given ones in the first slots, and the identity in the others."""
        padded = [*matrices, *[self.integers.ring.matrix] * (len(self._indices) - len(matrices))]
        return block_diagonal(M.vecextract(indices, indices) for M, indices in zip(padded, self._indices))

    @guarded
    def act(self, v: Gen) -> Gen:
        """Return the matrix of an element of the algebra."""
        return self.direct_sum([self.integers.table.of(v)] * len(self._indices))

    @guarded
    def times(self, ring: Lattice, lattice: Lattice) -> Lattice:
        """Return the module that a lattice generates over an order."""
        return lattice.plus(beside(self.act(b) * lattice.matrix for b in ring.matrix))

    @guarded
    def matrix(self, lattice: Lattice) -> Gen:
        """Return the matrix of ``theta`` on a lattice."""
        return lattice.inverse * self._theta * lattice.matrix

    def _over_fields(self, vectors: Gen) -> list[Gen]:
        """Return the part of some columns in each component, as a matrix over its field."""
        return [
            pari([F.scalars * rows(vectors, start, start + F.degree) for start in starts]).Col().matconcat()
            for F, starts in zip(self.integers.fields, self._starts)
        ]

    @guarded
    def determinants(self, A: Gen) -> list[Gen]:
        """Return the determinant in each component of a map that commutes with the algebra."""
        units = [start + 1 for starts in self._starts for start in starts]
        blocks, stop, result = self._over_fields(A.vecextract(units)), 0, []
        for block, rank in zip(blocks, self.ranks):
            stop += rank
            result.append(part(block, stop - rank, stop).matdet())
        return result

    @guarded
    def determinant_ideals(self, vectors: Gen) -> list[Gen]:
        """Return, in each component, the index in ``top`` of the module over O that some columns generate."""
        pairs = zip(self.integers.fields, self._over_fields(vectors))
        return [F.nf.idealhnf(F.nf.idealfactorback(F.nf.nfhnf([M, [1] * len(M)])[1])) for F, M in pairs]

    @guarded
    def automorphisms(self, lattice: Lattice, p: int, everything: bool) -> Iterator[Gen]:
        """Yield the ``unit_generators`` of a lattice at ``p``, as maps of the ambient module."""
        shape = Shape.of(self.matrix(lattice), self.factors)
        for w in unit_generators(Homs(shape, shape), p, random.Random(0), everything):
            yield lattice.matrix * w * lattice.inverse

    @guarded
    def embedded(self, A: Gen) -> Lattice:
        """Return a lattice on which ``theta`` acts as a given matrix."""
        source, target = Shape.of(A, self.factors), Shape.of(self._theta, self.factors)
        return span(target.basis * source.inverse[0])

    @cached_property
    def _embeddings(self) -> Gen:
        return integral(self._space.embeddings * self.integers.outward)[0]

    @guarded
    def shifted(self, lattice: Lattice, ideals: Sequence[Gen]) -> Lattice:
        """Return the sublattice whose first slot lies in an ideal, up to a scaling that keeps it balanced."""
        maximal, ideal = self.integers, self.integers.ideal(ideals).matrix
        offsets, short = maximal.offsets, []
        for start, stop in pairwise(offsets):
            basis = part(ideal, start, stop)
            short.append(basis * (self._embeddings * basis).qflll()[0])
        inside = lattice & Lattice(self.direct_sum([ideal]))
        return span(
            self.direct_sum([inverse(maximal.table.of(sum(short, column([0] * maximal.degree))))]) * inside.matrix
        )

    @guarded
    def reduced_basis(self, lattice: Lattice) -> Gen:
        """Return a basis on which the elements of the order have small matrices."""
        separated = integral(self._space.separated_embeddings(lattice) * self.integers.outward)[0]
        embeddings = self.direct_sum([separated] * len(self._indices))
        return lattice.matrix * (embeddings * integral(lattice.matrix)[0]).qflll()
