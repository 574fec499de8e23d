"""The subrings of Z^n of index p^e. See "Suborders" in doc/beyond/orders.rst.

Such a ring is a product of *local* ones, over a partition of the coordinates. In a local ring all coordinates agree
modulo p. The local rings are the nodes of the tree of ``_overorders``, for the ring Z: a node is an ideal J of a local
ring T in k coordinates with T/J cyclic and not trivial, and stands for the ring that 1 and J x 0 span in k + 1. Its
children have p times its index, so the tree can be cut at a given index.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import combinations
from math import comb
from typing import NamedTuple

from ..._support._progress import watched
from .._hermite import Basis, Hermite, Vector, affine_points, hermite_of_triangular, hyperplane
from .._local_factors import Enumeration
from ._overorders import AffineSpace, cyclic_lifts

# A count goes through every node but those of the last level, and refuses a node with more children than this.
_MOST_CHILDREN = 10**6


class _Node(NamedTuple):
    """The ideal J, the order of T/J, and the exponent of p in the index of the ring."""

    ideal: Basis
    order: int
    exponent: int

    @property
    def size(self) -> int:
        """The number of coordinates of the ring."""
        return len(self.ideal) + 1

    def ring(self) -> Basis:
        """Return a triangular basis."""
        return [*((*b, 0) for b in self.ideal), (1,) * self.size]


class LocalSubrings:
    """The local subrings of Z^m of index a power of ``p``."""

    def __init__(self, p: int) -> None:
        self._p = p
        self._root = _Node([(p,)], p, 1)

    def _wider(self, node: _Node) -> _Node:
        """Return the child with one more coordinate. Its ideal is the maximal ideal of the ring."""
        *inside_ideal, _ = node.ring()
        return _Node([*inside_ideal, (self._p,) * node.size], self._p, node.exponent + 1)

    def _functionals(self, node: _Node) -> AffineSpace | None:
        """Return the maps whose kernels are the ideals of the children with the same number of coordinates."""
        return cyclic_lifts(node.ideal, node.order, self._p, [])

    def _deeper(self, node: _Node) -> Iterator[_Node]:
        space = self._functionals(node)
        if space is None:
            return
        for functional in affine_points(space.origin, space.directions, self._p):
            yield _Node(hyperplane(node.ideal, functional, self._p), node.order * self._p, node.exponent + 1)

    def _number_of_deeper(self, node: _Node) -> int:
        space = self._functionals(node)
        if space is None:
            return 0
        return self._p ** len(space.directions)

    def _nodes(self, most_size: int, most_exponent: int, least_size: int = 2) -> Iterator[_Node]:
        """Yield the nodes up to a size and an exponent, without those that cannot grow to ``least_size`` by then."""
        stack: list[Iterator[_Node]] = [iter([self._root])]
        while stack:
            node = next(stack[-1], None)
            if node is None:
                stack.pop()
                continue
            yield node
            steps_left = most_exponent - node.exponent
            if steps_left > max(0, least_size - node.size):
                stack.append(self._deeper(node))
            if steps_left and node.size < most_size:
                stack.append(iter([self._wider(node)]))

    def bases(self, size: int, exponent: int) -> Iterator[Basis]:
        """Yield a triangular basis of each one in ``size`` coordinates that has the index p^exponent."""
        if size == 1 == exponent + 1:
            yield [(1,)]
        elif 1 < size <= exponent + 1:
            for node in self._nodes(size, exponent, size):
                if node.size == size and node.exponent == exponent:
                    yield node.ring()

    def counts(self, most_size: int, most_exponent: int, progress: bool | None) -> Counter[tuple[int, int]]:
        """Return their numbers, by size and exponent."""
        counts = Counter({(1, 0): 1})
        if most_size == 1 or most_exponent == 0:
            return counts
        counts[2, 1] = 1
        if most_exponent == 1:
            return counts
        # Each node counts its children, so the last level is not visited.
        for node in watched(self._nodes(most_size, most_exponent - 1), progress, desc=f"subrings at {self._p}"):
            children = self._number_of_deeper(node)
            if children > _MOST_CHILDREN and node.exponent + 1 < most_exponent:
                raise ValueError(
                    f"counting the subrings of index {self._p}^{most_exponent} would go through more than "
                    f"{_MOST_CHILDREN} of a smaller index"
                )
            counts[node.size, node.exponent + 1] += children
            if node.size < most_size:
                counts[node.size + 1, node.exponent + 1] += 1
        return counts


def count_subrings(n: int, p: int, e: int, progress: bool | None) -> int:
    """Return the number of subrings of Z^n of index p^e."""
    local = LocalSubrings(p).counts(n, e, progress)
    # Entry [k][a] is the number in Z^k of index p^a. The local factor that has the first coordinate takes m - 1 others.
    totals = [[1] + [0] * e]
    for k in range(1, n + 1):
        row = [0] * (e + 1)
        for (m, a), count in local.items():
            if m <= k:
                for rest in range(e - a + 1):
                    row[a + rest] += comb(k - 1, m - 1) * count * totals[k - m][rest]
        totals.append(row)
    return totals[n][e]


def subrings(n: int, p: int, e: int) -> Iterator[Hermite]:
    """Yield the Hermite basis of each subring of Z^n of index p^e."""
    tree = LocalSubrings(p)

    @cache
    def local_bases(size: int, exponent: int) -> Enumeration:
        return Enumeration(partial(tree.bases, size, exponent))

    def embedded(block: Sequence[int], basis: Basis) -> dict[int, Vector]:
        """Return the basis of a factor in all n coordinates, by the positions of the pivots."""
        vectors: dict[int, Vector] = {}
        for pivot, b in zip(block, basis):
            vector = [0] * n
            for i, entry in zip(block, b):
                vector[i] = entry
            vectors[pivot] = vector
        return vectors

    def products(free: Sequence[int], exponent: int) -> Iterator[dict[int, Vector]]:
        """Yield the factors other than Z in the free coordinates, in the order of their first coordinates."""
        if exponent == 0:
            yield {}
            return
        for position, first in enumerate(free):
            later = free[position + 1 :]
            for size in range(2, min(exponent, len(later)) + 2):
                for others in combinations(later, size - 1):
                    rest = [i for i in later if i not in others]
                    # One coordinate or none has no room for any index.
                    least = size - 1 if len(rest) > 1 else exponent
                    for a in range(least, exponent + 1):
                        for basis in local_bases(size, a):
                            factor = embedded([first, *others], basis)
                            yield from (factor | vectors for vectors in products(rest, exponent - a))

    unit_vectors = embedded(range(n), [[int(i == j) for i in range(n)] for j in range(n)])
    for vectors in products(range(n), e):
        basis = unit_vectors | vectors
        yield hermite_of_triangular([basis[j] for j in range(n)], [p**e] * n)
