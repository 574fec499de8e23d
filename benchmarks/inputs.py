"""Seeded inputs."""

from __future__ import annotations

import random
from typing import Any

from sage.all import ZZ, matrix, seed

from sage_tdring import TotallyDegenerateRing, conjugacy_classes
from tests.support import unimodular


def roots(n: int, bound: int) -> list[int]:
    """Return ``n`` distinct integers below ``bound``."""
    rng, chosen = random.Random(n), set()
    while len(chosen) < n:
        chosen.add(rng.randrange(bound))
    return sorted(chosen)


def two_classes(n: int, bound: int, invertible: bool) -> list[Any]:
    """Return two random classes of the monoid, both invertible or both not."""
    R = TotallyDegenerateRing(roots(n, bound))
    M = R.ideal_class_monoid()
    with seed(0):
        if invertible:
            return [M(R.class_group().random_element()) for _ in range(2)]
        draws = iter(M.random_element, None)
        return [next(c for c in draws if not c.is_invertible()) for _ in range(2)]


def dense_matrix(n: int, bound: int) -> Any:
    """Return a matrix of a random class, conjugated by ``20 n`` random row operations."""
    with seed(0):
        N = conjugacy_classes(roots(n, bound)).random_element()
    U = unimodular(n, random.Random(0), 20 * n)
    return matrix(ZZ, U * N * ~U)
