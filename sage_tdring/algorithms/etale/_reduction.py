"""Short elements of an ideal, and the short generators and representatives that they give.

Length is the sum of the squares of all embeddings, and LLL finds a short basis. Lengths only choose among elements that
are checked exactly, so no rounding can make a result wrong. See "Short elements" in doc/methods.rst.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from functools import cache
from itertools import chain, combinations, count, islice
from operator import itemgetter
from typing import TYPE_CHECKING

from ..._support._pari import gp
from .._linear import Gen, beside, column, integral, nearest
from ._lattices import Lattice, Table

if TYPE_CHECKING:
    from ._space import EtaleSpace

# How many short elements compete for the least norm.
_CANDIDATES = 40
_FIRST_BATCH = 6
_LEAST_COPRIME_CANDIDATES = 4


def _with_positive_ends(vectors: Gen) -> Gen:
    """Return each column times the sign of its last nonzero coordinate."""
    return gp("V -> Mat([v * sign([x | x <- Vecrev(v), x][1]) | v <- V])", vectors)


def _sums_and_differences(n: int) -> Iterator[list[int]]:
    for i, j in combinations(range(n), 2):
        for sign in (1, -1):
            coefficients = [0] * n
            coefficients[i] = 1
            coefficients[j] = sign
            yield coefficients


def _coefficients(n: int) -> Iterator[list[int]]:
    """Yield nonzero vectors without end: sums and differences of two basis vectors, then random ones that grow."""
    yield from islice(_sums_and_differences(n), _CANDIDATES)
    rng = random.Random(0)
    for k in count():
        bound = 1 + k // 16
        coefficients = [rng.randint(-bound, bound) for _ in range(n)]
        if any(coefficients):
            yield coefficients


@cache
def _batch(n: int, k: int) -> Gen:
    """Return the ``k``-th few ``_coefficients`` as columns. Each batch is twice as long as the one before."""
    start = _FIRST_BATCH * (2**k - 1)
    return beside(map(column, islice(_coefficients(n), start, start + _FIRST_BATCH * 2**k)))


def _centred(v: Gen, lattice: Lattice) -> Gen:
    """Return the remainder whose coordinates are at most half a pivot in size, and positive in a tie."""
    for k in reversed(range(len(v))):
        b = lattice.matrix[k]
        v += b * (-v[k] / b[k]).round()
        if 2 * v[k] == -b[k]:
            v += b
    return v


class ShortElements:
    """Those of the ideals of one order S."""

    def __init__(self, space: EtaleSpace, ring: Lattice) -> None:
        self._space = space
        self._ring = ring
        self._table: Table = space.table

    def basis(self, lattice: Lattice, embeddings: Gen | None = None) -> Gen:
        """Return a reduced basis, by default for the embeddings of the space."""
        if embeddings is None:
            embeddings = self._space.embeddings
        numerators, _ = integral(lattice.matrix)
        return _with_positive_ends(lattice.matrix * (embeddings * numerators).qflll())

    def _norm(self, v: Gen) -> Gen:
        return abs(self._table.of(v).matdet())

    def _batches(self, lattice: Lattice) -> Iterator[Gen]:
        """Yield matrices of nonzero elements without end, roughly by increasing length."""
        basis = self.basis(lattice)
        yield basis
        for k in count():
            yield _with_positive_ends(basis * _batch(len(basis), k))

    def _short(self, lattice: Lattice, how_many: int) -> Iterator[Gen]:
        return islice(chain.from_iterable(self._batches(lattice)), how_many)

    def _regular_elements(self, lattice: Lattice) -> Iterator[tuple[Gen, Gen]]:
        """Yield short elements that are no zero divisors, each after a fixed multiple of its absolute norm."""
        # Fractions would be slow.
        denominator = lattice.matrix.denominator()
        for vectors in self._batches(lattice):
            norms = gp("T -> [abs(matdet(M)) | M <- T]", self._table.of(vectors * denominator))
            yield from ((norm, v) for norm, v in zip(norms, vectors) if norm)

    def _by_norm(self, lattice: Lattice, how_many: int) -> list[tuple[Gen, Gen]]:
        return sorted(islice(self._regular_elements(lattice), how_many), key=itemgetter(0))

    def element_of_norm(self, lattice: Lattice, norm: Gen) -> Gen | None:
        """Return an element with this absolute norm, if a short one has it."""
        return next((v for v in self._short(lattice, _CANDIDATES) if self._norm(v) == norm), None)

    def multiplier(self, lattice: Lattice) -> Gen:
        """Return ``k`` that makes a lattice L integral, of small norm. All such k form (S : L)."""
        _, k = self._by_norm(self._table.colon(self._ring, lattice), len(lattice.matrix))[0]
        return k

    def least_multiple(self, lattice: Lattice) -> Lattice:
        """Return the integral multiple of least norm that a short multiplier gives, and of those the least."""
        # In degree 2 these are the reduced basis, its sum and its difference, which hold every shortest vector.
        found = self._by_norm(self._table.colon(self._ring, lattice), 2 * len(lattice.matrix))
        least_norm, _ = found[0]
        return min(self._table.times(k, lattice) for norm, k in found if norm == least_norm)

    def _common_part(self, k: Gen, lattice: Lattice, modulus: Lattice) -> Lattice:
        return modulus.plus(self._table.of(k) * lattice.matrix)

    def _mended(self, k: Gen, lattice: Lattice, inverse: Lattice, modulus: Lattice) -> Gen:
        """Change an element of the inverse of an ideal until it generates that at each prime of the modulus."""
        table = self._table
        rng = random.Random(0)
        while (bad := self._common_part(k, lattice, modulus)) != self._ring:
            # Squaring ends at the whole part of the modulus at the primes where k fails.
            while (higher := modulus.plus(table.multiples(bad.matrix, bad))) != bad:
                bad = higher
            # These steps vanish at the other primes, and a random one succeeds at each bad prime with a fair chance.
            steps = table.product(table.colon(modulus, bad) & self._ring, inverse).matrix
            k += steps * column(rng.randrange(1 << 16) for _ in steps)
        # These steps change nothing at any prime of the modulus.
        steps = self.basis(table.product(modulus, inverse))
        embeddings = self._space.embeddings
        k = embeddings.matsolve(nearest(embeddings * k, embeddings * steps))
        while not self._norm(k):
            k += steps * column(rng.randint(-1, 1) for _ in steps)
        return k

    def coprime_multiplier(self, lattice: Lattice, modulus: Lattice, candidates: int = 1) -> Gen:
        """Return ``k`` that makes an invertible ideal integral and prime to ``modulus``. Nothing is factored.

        With more ``candidates``, the norm of ``k`` tends to be smaller.
        """
        if candidates == 1 and lattice + modulus == self._ring:
            return self._table.one
        inverse = self._table.colon(self._ring, lattice)
        for _, k in self._by_norm(inverse, max(candidates, _LEAST_COPRIME_CANDIDATES)):
            if self._common_part(k, lattice, modulus) == self._ring:
                return k
        return self._mended(k, lattice, inverse, modulus)

    def _second_generator(self, lattice: Lattice, start: Lattice, preferred: list[Gen]) -> Gen:
        """Return an element that generates an invertible ideal I together with its subideal ``start``, which is aS."""
        for v in chain(preferred, self._short(lattice, 4 * _CANDIDATES)):
            if start.plus(self._table.of(v) * self._ring.matrix) == lattice:
                return v
        # It is enough that v/I be prime to a/I.
        inverse = self._table.colon(self._ring, lattice)
        return self.coprime_multiplier(inverse, inverse.scaled(lattice.matrix[0, 0]))

    def generators(self, lattice: Lattice, *, invertible: bool) -> list[Gen]:
        """Return the least rational of an ideal, then elements of low degree: one at most if it is invertible."""
        start = self._ring.scaled(lattice.matrix[0, 0])
        generators = [lattice.matrix[0]]
        generated = start
        for b in lattice.matrix:
            v = _centred(b, start)
            if not generated.contains(v):
                generators.append(v)
                generated = generated.plus(self._table.of(v) * self._ring.matrix)
        if invertible and len(generators) > 2:
            return [generators[0], _centred(self._second_generator(lattice, start, generators), start)]
        return generators
