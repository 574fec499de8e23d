"""Counting and sampling the ideal classes of any order from its local weak classes.

A weak class with multiplier ring T holds ``|Q(T)| |T^*| / 2^n`` classes, where ``Q(T)`` is the
product of the local unit quotients. Only the unit group is global. It is cut out of the signs
by linear conditions over F_2, so the sum keeps one total for each space of conditions. A condition
is a mask of coordinates, on which a unit has evenly many signs -1. See "The size of the monoid" in
doc/beyond/local.rst.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from sage.misc.prandom import randrange

from .._hermite import Hermite, determinant, kernel
from .._local_factors import weighted_choice
from ._clusters import residue_classes
from ._local_orders import LocalOrder
from ._signs import least_lattice

Conditions = tuple[int, ...]


class Term(NamedTuple):
    """The local classes that put the same conditions on the signs, and their weights."""

    conditions: Conditions
    weight: int
    rings: list[tuple[Hermite, int]]


class LocalTerms(NamedTuple):
    """The terms at the cluster of some coordinates."""

    coordinates: tuple[int, ...]
    terms: Sequence[Term]


class _Total(NamedTuple):
    """A weight and, in a sample, a random one of the choices of terms that make it up, each after its factor."""

    weight: int
    path: tuple[tuple[int, Term], ...]


def _echelon(masks: Iterable[int]) -> Conditions:
    """Return the reduced echelon basis of a span of bit masks."""
    basis: list[int] = []
    for mask in masks:
        for row in basis:
            mask = min(mask, mask ^ row)
        if mask:
            basis = [min(row, row ^ mask) for row in basis] + [mask]
    return tuple(sorted(basis))


def local_terms(local: LocalOrder, class_counts: Iterable[tuple[Hermite, int]]) -> list[Term]:
    """Group the local multiplier rings, each given with its number of weak classes."""
    p = local.prime
    size = len(local.coordinates)
    by_conditions = defaultdict(list)
    for ring, count in class_counts:
        # A ring with r maximal ideals has the share (1 - 1/p)^r of units.
        glued = size - len(residue_classes(ring, p, range(size)))
        unit_index = determinant(ring) // p**glued * (p - 1) ** glued
        units = [[(1 - s) // 2 for s in signs] for signs in least_lattice(ring).stabilizer]
        masks = [sum(x % 2 << i for x, i in zip(c, local.coordinates)) for c in kernel(units, 2, size)]
        by_conditions[_echelon(masks)].append((ring, count * unit_index))
    return [Term(conditions, sum(w for _, w in rings), rings) for conditions, rings in by_conditions.items()]


def _forget(conditions: Conditions, finished: Sequence[int]) -> tuple[Conditions, int]:
    """Sum over the signs at some coordinates. Return the conditions on the others, and how many those signs used up."""
    rows = list(conditions)
    used = 0
    for i in finished:
        pivot = next((row for row in rows if row >> i & 1), None)
        if pivot is not None:
            rows = [row ^ pivot if row >> i & 1 else row for row in rows]
            used += 1
    return _echelon(rows), used


def _total(factors: Sequence[LocalTerms], n: int, *, sample: bool) -> _Total:
    """Return 2^n times the number of classes. Each independent condition halves the units, and so the weight."""
    order = sorted(range(len(factors)), key=lambda k: factors[k].coordinates)
    last_use = {i: k for k in order for i in factors[k].coordinates}
    totals: dict[Conditions, _Total] = {(): _Total(2**n, ())}
    for k in order:
        finished = [i for i in factors[k].coordinates if last_use[i] == k]
        following: dict[Conditions, _Total] = {}
        for conditions, total in totals.items():
            for term in factors[k].terms:
                remaining, used = _forget(_echelon(conditions + term.conditions), finished)
                weight = total.weight * term.weight >> used
                earlier_weight, path = following.get(remaining, _Total(0, ()))
                # Each path replaces the earlier one with its share of the weight so far, which is fair to all.
                if sample and randrange(earlier_weight + weight) >= earlier_weight:
                    path = (*total.path, (k, term))
                following[remaining] = _Total(earlier_weight + weight, path)
        totals = following
    return totals[()]


def count_classes(factors: Sequence[LocalTerms], n: int) -> int:
    """Return the number of ideal classes."""
    return _total(factors, n, sample=False).weight >> n


def random_local_rings(factors: Sequence[LocalTerms], n: int) -> list[Hermite]:
    """Return the multiplier ring of a uniformly random class, at each cluster."""
    return [weighted_choice(term.rings) for _, term in sorted(_total(factors, n, sample=True).path)]
