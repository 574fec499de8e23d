"""The one search for a short witness. A question supplies a test of a map, and the search supplies the maps."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, zip_longest
from typing import Any, NamedTuple

from ..._support._boundary import OwnsPari, guarded
from ..._support._pari import pari
from .._linear import Gen, inverse
from ._homs import Homs
from ._relabelling import descended, relabelling
from ._shapes import Factor, Shape
from ._short import balanced, short_maps, small_cyclic_map

# The tests turn this off, since the shortcuts would hide a fault in the main methods.
SHORTCUTS = True
# From this size or this rank on, it pays to look for a map before the lattice of all maps is built.
_LARGE_SIZE, _MANY_MAPS = 16, 32
# Past this rank, or this number of distinct integer eigenvalues, reducing that lattice costs more than it saves.
_LARGEST_RANK, _LARGEST_SPLIT_SIZE = 64, 12
# Below this, a class group and its proof are quick.
SMALL_DISCRIMINANT = 2**32


class Reason(NamedTuple):
    """Why two matrices are not conjugate: the step that showed it, and what it found."""

    step: str
    factor: tuple[int, ...] | None = None
    details: Any = None
    prime: int | None = None
    assumes_grh: bool = False


# A reason for a "no", or else a map if one was found.
Verdict = tuple[Reason | None, Gen | None]


class Maps(OwnsPari):
    """The maps between two integer matrices with the same characteristic polynomial, whose factors are given."""

    def __init__(self, A: Gen, B: Gen, factors: Sequence[Factor]) -> None:
        self.A, self.B, self.factors = A, B, factors

    @cached_property
    @guarded
    def source(self) -> Shape:
        return Shape.of(self.A, self.factors)

    @cached_property
    @guarded
    def target(self) -> Shape:
        return Shape.of(self.B, self.factors)

    @cached_property
    @guarded
    def homs(self) -> Homs:
        """The maps from the first matrix to the second. The Jordan forms must agree."""
        return Homs(self.source, self.target)

    @cached_property
    def _backward(self) -> Homs:
        return Homs(self.target, self.source)

    @cached_property
    def _is_hard(self) -> bool:
        """Whether the fields, or the congruences between them, may be large enough to slow the exact methods."""
        return bool(
            abs(pari([pari(list(g)).Polrev() for g, _ in self.factors]).vecprod().poldisc()) > SMALL_DISCRIMINANT
        )

    @guarded
    def conjugating_maps(self) -> Iterator[Gen]:
        """Yield the unimodular maps that are found without the lattice of all maps."""
        A, B, is_large = self.A, self.B, len(self.A) >= _LARGE_SIZE
        if not SHORTCUTS:
            return
        if A == B:
            yield pari.matid(len(A))
        has_many_maps = sum((len(g) - 1) * e * e for g, e in self.factors) > _MANY_MAPS
        if (is_large or has_many_maps) and (P := relabelling(A, B)) is not None:
            yield P
        if is_large and (P := small_cyclic_map(A, B)) is not None:
            yield P
        elif is_large and (P := small_cyclic_map(B, A)) is not None:
            yield inverse(P)

    @cached_property
    def _has_small_rank(self) -> bool:
        return sum(len(b.kernel) * len(b.generators) for b in self.target.blocks) <= _LARGEST_RANK

    def _short_maps(self, backward: bool = False) -> Iterator[Gen]:
        if self._has_small_rank and backward:
            yield from (inverse(U) for U in short_maps(self._backward) if U.matdet())
        elif self._has_small_rank:
            yield from short_maps(self.homs)

    def _further_maps(self) -> Iterator[Gen]:
        """Go between smaller conjugates, and the other way too. Swapping the matrices then only inverts the maps."""
        U, V = (U * descended(X) if len(X) >= _LARGE_SIZE else U for X, U in map(balanced, (self.A, self.B)))
        if not U == V == 1:
            smaller, back = Maps(U.matsolve(self.A * U), V.matsolve(self.B * V), self.factors), inverse(U)
            for P in chain(smaller.conjugating_maps(), smaller._short_maps(), smaller._short_maps(backward=True)):
                yield V * P * back
        yield from self._short_maps(backward=True)

    def _rounds(self, thorough: bool) -> Iterator[Iterable[Gen]]:
        is_worthwhile = SHORTCUTS and not len(self.factors) == len(self.A) > _LARGEST_SPLIT_SIZE
        yield self.conjugating_maps()
        yield self._short_maps() if is_worthwhile else ()
        yield self._further_maps() if is_worthwhile and (thorough or self._is_hard) else ()

    @guarded
    def search(self, test: Callable[[Gen], bool], *checks: Callable[[], Reason | None], thorough: bool) -> Verdict:
        """Try likely maps, in three rounds of rising cost, and after each round one of the checks for a "no".

        The maps are rational, and the test must hold for a map just if it holds for its inverse the other way. The
        first check must refute different Jordan forms. Unless ``thorough``, the last round is only for hard pairs.
        """
        for maps, check in zip_longest(self._rounds(thorough), checks):
            if (U := next(filter(test, maps), None)) is not None:
                return None, U
            if check and (reason := check()):
                return reason, None
        return None, None
