"""Burnside's sum for the ideal class monoid of Z[x]/(chi): its terms, and sampling from it.

The classes are the orbits of the signs P_J on the paper's set Omega_0, where J is the set of the negative coordinates.
So their number is the mean number of fixed points. See doc/beyond/monoid_size.rst.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import combinations

from sage.misc.prandom import randrange

from .._hermite import Vector
from .._integers import product
from ._conjugacy import Entries, entries_of
from ._hankel import check_size, class_count_by_moments, partial_permutations
from ._signs import Ragged, conjugation_relations, extend, least_form, negative, reduced_image

# Up to this degree the terms are so few that adding them beats setting up the determinants.
_DIRECT_DEGREE = 7


def vandermonde(roots: Vector) -> int:
    """Return the product of the differences of increasing roots."""
    return product([product([b - a for a in roots[:j]]) for j, b in enumerate(roots)])


def surely_more_classes_than(roots: Vector, limit: int) -> bool:
    """Return whether the identity's term in Burnside's sum, ``Delta / 2^(n-1)``, passes the limit."""
    if len(roots) <= _DIRECT_DEGREE:
        # The exact number is as quick, and makes a better message.
        return False
    bound = limit * 2 ** (len(roots) - 1)
    total = 1
    for j, b in enumerate(roots):
        for a in roots[:j]:
            total *= b - a
            if total > bound:
                return True
    return False


def fixed_point_count(roots: Vector, subset: Collection[int]) -> int:
    """Return ``|Fix(P_J)|`` for the set ``J`` of indices."""
    inside = [a for i, a in enumerate(roots) if i in subset]
    outside = [a for i, a in enumerate(roots) if i not in subset]
    odd_in = sum([a % 2 for a in inside])
    odd_out = sum([a % 2 for a in outside])
    torsion = partial_permutations(odd_in, odd_out) * partial_permutations(len(inside) - odd_in, len(outside) - odd_out)
    return vandermonde(inside) * vandermonde(outside) * torsion


def _signs_up_to_negation(n: int, *, special: bool) -> Iterator[tuple[int, ...]]:
    """Yield one of ``J`` and its complement for each sign, the heaviest terms first."""
    for size in range(0, n // 2 + 1, 2 if special else 1):
        for subset in combinations(range(n), size):
            if 2 * size < n or 0 in subset:
                yield subset


def class_count(roots: Vector, *, special: bool = False, progress: bool | None = None) -> int:
    """Return the number of conjugacy classes under GL, or under SL if ``special``."""
    n = len(roots)
    # In odd size, -1 has determinant -1, so SL has the same classes.
    special = special and n % 2 == 0
    if n > _DIRECT_DEGREE:
        check_size(roots)
        return class_count_by_moments(roots, vandermonde(roots), special=special, progress=progress)
    return sum(fixed_point_count(roots, J) for J in _signs_up_to_negation(n, special=special)) >> (n - 1 - special)


def _try_fixed_point(roots: Vector, subset: Collection[int]) -> Ragged | None:
    """Propose a matrix of Omega_0 fixed by ``P_J``. Each is equally likely to come out."""
    block: Ragged = []
    involution: Ragged = []
    for i in reversed(range(len(roots))):
        if (i in subset) != (i + 1 in subset):
            involution = negative(involution)
        relations = conjugation_relations(roots[i], block)
        row: list[int] = []
        for j, (modulus, *_) in enumerate(relations):
            # The involution takes the next entry x to x + shift or to -x + shift.
            shift = reduced_image([*row, 0], involution, relations)[j] if subset else 0
            if involution[j][0] == 1:
                if shift:
                    return None
                row.append(randrange(modulus))
            elif modulus % 2:
                row.append(shift * (modulus + 1) // 2 % modulus)
            elif shift % 2:
                return None
            else:
                row.append((shift + randrange(2) * modulus) // 2)
        block = [[roots[i], *row], *block]
        involution = extend(involution, row, relations)
    return block


def random_normal_entries(roots: Vector, count: int, *, special: bool = False) -> Entries:
    """Return a uniformly random one of the ``count`` classes.

    As in Dixon and Wilf's method, draw a sign with the weight of its fixed points, then one of
    those. The weights fall so fast that the expected number of signs tried is small.
    """
    n = len(roots)
    special = special and n % 2 == 0
    ticket = randrange(count << (n - 1 - special))
    for subset in _signs_up_to_negation(n, special=special):
        ticket -= fixed_point_count(roots, subset)
        if ticket < 0:
            break
    while (rows := _try_fixed_point(roots, subset)) is None:
        pass
    return entries_of(least_form(rows, conjugation_relations, determinant=1 if special else None).form)
