"""The one search for a short witness. A question supplies a test of a map, and the search supplies the maps.

A *map* from A to B is a matrix U with U A = B U, and X is the lattice of the integer ones. Whatever the search finds is
tested, so it cannot make an answer wrong. See "The search for a short witness" in the manual's methods.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import chain, zip_longest

from ..._support._boundary import OwnsPari
from ..._support._pari import pari
from .._linear import Gen, inverse
from ._homs import Homs
from ._relabelling import relabelling, shrinking_basis
from ._shapes import Factor, Shape, minimal_semisimple_polynomial
from ._short import balancing_basis, short_maps, small_cyclic_map
from ._verdict import Reason, Verdict

# From this size, or past this rank of X, it pays to look for a map before X is built.
_LARGE_SIZE = 16
_MANY_MAPS = 32
# Past this rank, or this number of distinct integer eigenvalues, reducing X costs more than it saves.
_LARGEST_RANK = 64
_LARGEST_SPLIT_SIZE = 12
# Below this, a class group and its proof are quick.
SMALL_DISCRIMINANT = 2**32

# A test that may show that the answer is "no".
Check = Callable[[], Reason | None]


def _reducing_basis(A: Gen) -> Gen:
    """Return a unimodular U for which U^-1 A U has small entries."""
    U = balancing_basis(A)
    if len(A) >= _LARGE_SIZE:
        U *= shrinking_basis(U.matsolve(A * U))
    return U


class Maps(OwnsPari):
    """The maps between two integer matrices with the same characteristic polynomial, whose factors are given.

    Without ``shortcuts`` the search tries nothing. The tests ask for that, since it would hide a fault in the methods
    that come after it.
    """

    def __init__(self, A: Gen, B: Gen, factors: Sequence[Factor], *, shortcuts: bool = True) -> None:
        self.A = A
        self.B = B
        self.factors = factors
        self.shortcuts = shortcuts

    @cached_property
    def source(self) -> Shape:
        return Shape.of(self.A, self.factors)

    @cached_property
    def target(self) -> Shape:
        return Shape.of(self.B, self.factors)

    @cached_property
    def homs(self) -> Homs:
        """The lattice X. The Jordan forms must agree."""
        return Homs(self.source, self.target)

    @cached_property
    def backward(self) -> Homs:
        """The lattice of the maps from B to A."""
        return Homs(self.target, self.source)

    def conjugating_maps(self) -> Iterator[Gen]:
        """Yield the unimodular maps that are found without X. This is the first round."""
        if not self.shortcuts:
            return
        A = self.A
        B = self.B
        if A == B:
            yield pari.matid(len(A))
        is_large = len(A) >= _LARGE_SIZE
        rank_if_semisimple = sum(g.degree * g.multiplicity**2 for g in self.factors)
        if is_large or rank_if_semisimple > _MANY_MAPS:
            P = relabelling(A, B)
            if P is not None:
                yield P
        if is_large:
            P = small_cyclic_map(A, B)
            if P is not None:
                yield P
                return
            P = small_cyclic_map(B, A)
            if P is not None:
                yield inverse(P)

    @cached_property
    def _has_small_rank(self) -> bool:
        rank_of_X = sum(len(block.kernel) * block.rank for block in self.target.blocks)
        return rank_of_X <= _LARGEST_RANK

    def _short_maps(self) -> Iterator[Gen]:
        if self._has_small_rank:
            yield from short_maps(self.homs)

    def _inverses_of_short_maps(self) -> Iterator[Gen]:
        if self._has_small_rank:
            yield from (inverse(U) for U in short_maps(self.backward) if U.matdet())

    @property
    def _is_worth_reducing(self) -> bool:
        has_distinct_integer_eigenvalues = len(self.factors) == len(self.A)
        if has_distinct_integer_eigenvalues and len(self.A) > _LARGEST_SPLIT_SIZE:
            return False
        return self.shortcuts

    def _second_round(self) -> Iterator[Gen]:
        """Yield short vectors of X."""
        if self._is_worth_reducing:
            yield from self._short_maps()

    def _is_hard(self) -> bool:
        """Return whether the fields, or the congruences between them, may be large enough to slow the exact methods."""
        return bool(abs(minimal_semisimple_polynomial(self.factors).poldisc()) > SMALL_DISCRIMINANT)

    def _third_round(self, *, thorough: bool) -> Iterator[Gen]:
        """Go between smaller conjugates, and the other way too. Swapping A and B then only inverts the maps tried."""
        if not self._is_worth_reducing or not (thorough or self._is_hard()):
            return
        U = _reducing_basis(self.A)
        V = _reducing_basis(self.B)
        if U != 1 or V != 1:
            smaller = Maps(U.matsolve(self.A * U), V.matsolve(self.B * V), self.factors)
            U_inverse = inverse(U)
            for P in chain(smaller.conjugating_maps(), smaller._short_maps(), smaller._inverses_of_short_maps()):
                yield V * P * U_inverse
        yield from self._inverses_of_short_maps()

    def search(
        self, is_witness: Callable[[Gen], bool], *, checks: Sequence[Check] = (), thorough: bool
    ) -> Verdict[Gen] | None:
        """Try likely maps in three rounds of rising cost, each followed by one of the checks. ``None`` is undecided.

        The maps are rational, and a map must be a witness just if its inverse is one the other way. The Jordan forms
        must agree, unless the first check compares them. Unless ``thorough``, the last round is only for hard pairs.
        """
        rounds = [self.conjugating_maps(), self._second_round(), self._third_round(thorough=thorough)]
        for maps, check in zip_longest(rounds, checks):
            for U in maps:
                if is_witness(U):
                    return Verdict.yes(U)
            if check is not None:
                reason = check()
                if reason is not None:
                    return Verdict.no(reason)
        return None
