"""Walks through the submodules of a lattice, by maximal submodules. See "Subideals" in doc/common_methods.rst."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from typing import Any

from .._support._input import MAX_DEGREE
from .._support._lazy_set import LIST_LIMIT

TOO_MANY = f"this needs more ideals than the limit of {LIST_LIMIT} for a list; solomon_zeta_function() counts them"

# Yields the maximal submodules of a module whose index is a power of a prime, with the exponent.
Below = Callable[[Any, int], Iterable[tuple[Any, int]]]


def _walk(levels: list[set[Any]], below: Below, steps: Sequence[int]) -> Iterator[tuple[int, int]]:
    """Fill each level from the first. For each submodule met, yield its parent's level and its place among siblings."""
    for k, p in enumerate(steps):
        for upper in levels[k]:
            for place, (lower, exponent) in enumerate(below(upper, p)):
                # The step must stay within the run of p among the steps.
                if k + exponent <= len(steps) and steps[k + exponent - 1] == p:
                    levels[k + exponent].add(lower)
                yield k, place


def submodules_by_steps(top: Any, below: Below, steps: Sequence[int]) -> list[Any]:
    """Return the submodules whose index is the product of the increasing primes ``steps``."""
    levels: list[set[Any]] = [{top}, *(set() for _ in steps)]
    for k, place in _walk(levels, below, steps):
        if k:
            levels[k - 1].clear()
        # More maximal submodules than the degree fill a projective line, so there are more than p of them.
        if len(levels[k + 1]) > LIST_LIMIT or (place > MAX_DEGREE and steps[k] > LIST_LIMIT):
            raise ValueError(TOO_MANY)
    return sorted(levels[-1])


def submodule_counts(top: Any, below: Below, p: int, depth: int) -> Generator[int, None, list[int]]:
    """Return how many submodules have index 1, p, ..., ``p^depth``. It yields one unit of work for each one met."""
    levels: list[set[Any]] = [{top}, *(set() for _ in range(depth))]
    for _ in _walk(levels, below, [p] * depth):
        yield 1
    return list(map(len, levels))


def all_submodules(top: Any, below: Below, primes: Sequence[int]) -> list[Any]:
    """Return every module that ``below`` reaches by these primes."""
    found = {top}
    pending = [top]
    while pending:
        upper = pending.pop()
        new = {lower for p in primes for lower, _ in below(upper, p)} - found
        found |= new
        pending += new
    return sorted(found)
