"""Walks through the submodules of a lattice, by maximal submodules."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

# Yields the maximal submodules of a module whose index is a power of a prime, with the exponent.
Below = Callable[[Any, int], Iterable[tuple[Any, int]]]


def submodules_by_steps(top: Any, below: Below, steps: Sequence[int]) -> list[Any]:
    """Return the submodules whose index is the product of the increasing primes ``steps``."""
    levels: list[set[Any]] = [{top}, *(set() for _ in steps)]
    for k, p in enumerate(steps):
        for upper in levels[k]:
            for lower, exponent in below(upper, p):
                if k + exponent <= len(steps) and steps[k + exponent - 1] == p:
                    levels[k + exponent].add(lower)
        levels[k].clear()
    return sorted(levels[-1])


def all_submodules(top: Any, below: Below, primes: Sequence[int]) -> list[Any]:
    """Return every module that ``below`` reaches by these primes."""
    found, pending = {top}, [top]
    while pending:
        upper = pending.pop()
        new = {lower for p in primes for lower, _ in below(upper, p)} - found
        found |= new
        pending += new
    return sorted(found)
