"""The isomorphisms between two orders, and the automorphisms of one. See "Automorphisms" in doc/common_methods.rst.

The algebras are K_0 x ... x K_(r-1) and L_0 x ... x L_(r-1). An isomorphism fills each component ``j`` of the image
from a component ``i`` of the source, by an isomorphism from K_i to L_j, and uses each ``i`` once. These are chosen for
one ``j`` at a time. A triangular basis tells at each step whether the images of the generators can still lie in the
target. If they do at the end, the map takes the source into the target, and onto it if the two have the same
discriminant.

A *position* numbers one coefficient of an element, counting through all its components.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate, islice
from typing import NamedTuple

from sage.all import QQ, ZZ, Rational, matrix

from .._support._boundary import guarded, using_pari
from .._support._pari import pari, seeded
from .._support._types import Matrix
from ._arithmetic import Rationals, Space

_DEAD_END_LIMIT = 10**6


class Presentation(NamedTuple):
    """A ring by its generators and a basis. With no basis, it is the whole algebra.

    ``moduli[j][i]``, for ``i < j``, is a number that isomorphisms keep for each pair of components. It only prunes the
    search.
    """

    space: Space
    generators: Sequence[Rationals]
    basis: Sequence[Rationals] | None
    moduli: Sequence[Sequence[int]]


def _isomorphisms(f: tuple[int, ...], g: tuple[int, ...]) -> list[Matrix]:
    """Return the maps from the field of ``f`` onto that of ``g``, on columns of coefficients; an identity first."""
    if len(f) != len(g):
        return []
    degree = len(f) - 1
    if degree == 1:
        return [matrix(QQ, [[1]])]
    return _isomorphisms_by_pari(f, g)


@guarded
def _isomorphisms_by_pari(f: tuple[int, ...], g: tuple[int, ...]) -> list[Matrix]:
    """Such a map takes ``x`` to a root of ``f`` in the field of ``g``, so its columns are the powers of that root."""
    source = pari(list(f)).Polrev()
    target = pari(list(g)).Polrev()
    degree = len(g) - 1
    with seeded():
        roots = source.nfgaloisconj() if f == g else source.nfisisom(target)
    # For fields that are not isomorphic, PARI returns 0.
    if not roots:
        return []
    maps = []
    for root in roots:
        powers = [(root.Mod(target) ** k).lift() for k in range(degree)]
        columns = [list(map(QQ, power.Vecrev(degree))) for power in powers]
        maps.append(matrix(QQ, columns).transpose())
    return sorted(maps, key=lambda M: (M != 1, M.list()))


def _coefficients(space: Space, vectors: Sequence[Rationals]) -> Matrix:
    """Return the matrix with a row for each element and a column for each position."""
    rows = []
    for v in vectors:
        row: list[Rational] = []
        for component in space.parts(v):
            if isinstance(component, tuple):
                row.extend(component)
            else:
                row.append(component)
        rows.append(row)
    return matrix(QQ, rows)


def _triangular_basis(space: Space, basis: Sequence[Rationals]) -> Matrix:
    """Return a basis of the same lattice as the rows of an upper triangular matrix."""
    B = _coefficients(space, basis)
    is_split = space.degree == len(space.sizes)
    if is_split and all(i <= j for i, j in B.nonzero_positions()):
        return B
    denominator = B.denominator()
    with using_pari():
        return (B * denominator).change_ring(ZZ).echelon_form() / denominator


def _symmetric(moduli: Sequence[Sequence[int]]) -> list[list[int]]:
    """Return the symmetric matrix with zero diagonal that has ``moduli`` below its diagonal."""
    count = len(moduli)
    rows = []
    for j in range(count):
        later = [moduli[i][j] for i in range(j + 1, count)]
        rows.append([*moduli[j][:j], 0, *later])
    return rows


def _profiles(ring: Presentation) -> list[list[tuple[int, int]]]:
    """Return, for each component, its moduli to all components with their degrees, sorted."""
    return [sorted(zip(row, ring.space.sizes)) for row in _symmetric(ring.moduli)]


def profile(ring: Presentation) -> tuple[tuple[tuple[int, int], ...], ...]:
    """Return an invariant under isomorphism."""
    return tuple(sorted(map(tuple, _profiles(ring))))


class _Search:
    """A backtracking search. Its state is a map that is defined on the first few components of the image."""

    def __init__(self, source: Presentation, target: Presentation) -> None:
        self._source = source.space
        self._space = target.space
        self._count = len(target.space.sizes)
        self._source_starts = [0, *accumulate(source.space.sizes)]
        self._starts = [0, *accumulate(target.space.sizes)]
        # Row t holds the coefficient of each generator at position t.
        self._generators = _coefficients(source.space, source.generators).transpose()
        self._source_moduli = _symmetric(source.moduli)
        self._moduli = _symmetric(target.moduli)
        # A component can only come from one with the same moduli to components of the same degrees.
        self._source_profiles = _profiles(source)
        self._profiles = _profiles(target)
        self._basis_columns = None
        if target.basis is not None:
            self._basis_columns = [column.dict() for column in _triangular_basis(target.space, target.basis).columns()]
        self._isomorphisms = cache(_isomorphisms)
        self._known_candidates: dict[tuple[int, int], list[list[Rationals]]] = {}

        # The state: the source of each component so far, and by position the images and their coordinates in the basis.
        self._sources: list[int] = []
        self._images = self._generators.rows()
        self._coordinates = self._generators.rows()
        self._dead_ends = 0

    def _candidates(self, i: int, j: int) -> list[list[Rationals]]:
        """Return, for each isomorphism from K_i to L_j, the rows that it gives to component ``j`` of the images."""
        if (i, j) not in self._known_candidates:
            found = []
            if self._source_profiles[i] == self._profiles[j]:
                values = self._generators[self._source_starts[i] : self._source_starts[i + 1]]
                maps = self._isomorphisms(self._source.components[i], self._space.components[j])
                found = [(M * values).rows() for M in maps]
            self._known_candidates[i, j] = found
        return self._known_candidates[i, j]

    def _stays_in_order(self, j: int) -> bool:
        """Find the coordinates of the images at the positions of component ``j``, and return whether they are integers.

        The basis is triangular, so coordinate ``t`` depends only on the positions up to ``t``.
        """
        if self._basis_columns is None:
            return True
        for t in range(self._starts[j], self._starts[j + 1]):
            column = self._basis_columns[t]
            from_earlier = sum(entry * self._coordinates[s] for s, entry in column.items() if s < t)
            self._coordinates[t] = (self._images[t] - from_earlier) / column[t]
            if self._coordinates[t].denominator() != 1:
                return False
        return True

    def _choices(self, j: int) -> Iterator[int]:
        """Fill in component ``j`` in each way that fits the earlier ones, and yield its source.

        If the earlier components are fixed, the first way is to fix this one too.
        """
        used = self._sources[:j]
        unused = set(range(self._count)) - set(used)
        for i in sorted(unused, key=lambda i: (i != j, i)):
            if [self._source_moduli[i][source] for source in used] != self._moduli[j][:j]:
                continue
            for rows in self._candidates(i, j):
                self._images[self._starts[j] : self._starts[j + 1]] = rows
                if self._stays_in_order(j):
                    self._sources[j:] = [i]
                    yield i
                else:
                    self._count_dead_end()

    def _count_dead_end(self) -> None:
        self._dead_ends += 1
        if self._dead_ends > _DEAD_END_LIMIT:
            raise NotImplementedError(f"the search for ring maps met more than {_DEAD_END_LIMIT} dead ends")

    def _completions(self, start: int) -> Iterator[None]:
        """Fill in the components from ``start`` on in each way that gives an isomorphism, and pause at each."""
        if start == self._count:
            yield
            return
        # The stack is explicit because there can be more components than Python has frames.
        stack = [self._choices(start)]
        while stack:
            if next(stack[-1], None) is None:
                stack.pop()
            elif start + len(stack) == self._count:
                yield
            else:
                stack.append(self._choices(start + len(stack)))

    def _complete(self, start: int) -> bool:
        """Extend the map on the components before ``start`` to an isomorphism, and return whether there is one."""
        for _ in self._completions(start):
            return True
        return False

    def exceeds(self, limit: int) -> bool:
        """Return whether there are more than ``limit`` automorphisms of one ring, without listing them.

        Let G_j be the group of those that fix the first ``j`` components. The cosets of G_(j+1) in G_j correspond to
        the choices at component ``j`` that can be completed, and the order of G_0 is the product of their numbers.
        """
        # The first automorphism is the identity. Going backwards leaves the components before j as it set them.
        self._complete(0)
        order = 1
        for j in reversed(range(self._count)):
            cosets = 1
            for _ in islice(self._choices(j), 1, None):
                if self._complete(j + 1):
                    cosets += 1
                    if order * cosets > limit:
                        return True
            order *= cosets
        return order > limit

    def _element(self, coefficients: Rationals) -> Rationals:
        """Return the element that has these coefficients at all positions."""
        parts = []
        for start, degree in zip(self._starts, self._space.sizes):
            if degree == 1:
                parts.append(coefficients[start])
            else:
                parts.append(coefficients[start : start + degree])
        return self._space.from_parts(parts)

    def __iter__(self) -> Iterator[list[Rationals]]:
        """Yield the images of the generators under each isomorphism."""
        for _ in self._completions(0):
            yield [self._element(coefficients) for coefficients in zip(*self._images)]


def automorphisms(ring: Presentation, limit: int | None) -> list[list[Rationals]] | None:
    """Return the images of the generators, the identity first, or ``None`` for more than ``limit`` maps."""
    search = _Search(ring, ring)
    if limit is not None and search.exceeds(limit):
        return None
    return list(search)


def isomorphism(source: Presentation, target: Presentation) -> list[Rationals] | None:
    """Return the images of the generators under an isomorphism of two orders of one discriminant, if there is one."""
    if profile(source) != profile(target):
        return None
    return next(iter(_Search(source, target)), None)
