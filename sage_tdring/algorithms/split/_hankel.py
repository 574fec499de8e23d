"""Burnside's sum in polynomial time, as Hankel determinants modulo word-size primes.

Each NumPy array has a *lane* for every pair of an interpolation point and a prime.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice
from math import comb, factorial
from typing import Any

from sage.all import ZZ, matrix

from ..._support._progress import watched
from .._hermite import Vector
from .._integers import chinese
from .._memory import check_memory
from .._pari import pari
from ._subrings import conductor_bound, congruence_moduli

# Three products of residues must add up within 64 bits.
_PRIME_BITS = 31
# Entries in the largest array: small enough for the processor's cache.
_BATCH_ENTRIES = 1 << 17


@lru_cache(maxsize=4096)
def partial_permutations(r: int, s: int) -> int:
    """Return the number of ``r x s`` partial permutation matrices."""
    return sum(comb(r, k) * comb(s, k) * factorial(k) for k in range(min(r, s) + 1))


def _primes() -> Iterator[int]:
    p = 1 << _PRIME_BITS
    while True:
        p = int(pari(p - 1).precprime())
        yield p


def _point_weights(marked: int, others: int, special: bool) -> list[int]:
    """Return, row by row, ``marked!`` times the weight of the ``r``-th determinant at ``t``.

    The weights read off the coefficient of each ``t^e`` from the values at ``1, ..., marked + 1``
    and multiply it by the number of 2-torsion points.
    """
    n = marked + others

    def coefficient(r: int, e: int) -> int:
        if not 0 <= r - e <= others or (special and r % 2):
            return 0
        torsion = partial_permutations(e, marked - e) * partial_permutations(r - e, others - r + e)
        return torsion if 2 * r == n else 2 * torsion

    size = marked + 1
    coefficients = matrix(ZZ, n // 2 + 1, size, coefficient)
    powers = pari.matrix(size, size, [t**e for t in range(1, size + 1) for e in range(size)])
    return [int(x) for x in (coefficients * matrix(ZZ, (powers**-1 * factorial(marked)).sage())).list()]


def _limbs(numbers: Sequence[int]) -> Any:
    """Return the signed 16-bit digits of the numbers, one row each."""
    import numpy as np

    width = max(x.bit_length() for x in numbers) // 16 + 1
    digits = np.frombuffer(b"".join(abs(x).to_bytes(2 * width, "little") for x in numbers), dtype="<u2")
    return digits.reshape(-1, width) * np.array([[-1 if x < 0 else 1] for x in numbers], dtype=np.int64)


def _inverse(values: Any, p: Any) -> Any:
    """Invert by Fermat's theorem; zero stays zero."""
    import numpy as np

    result = np.ones_like(values)
    for bit in range(_PRIME_BITS - 1, -1, -1):
        result = result * result % p
        chosen = ((p - np.uint64(2)) >> np.uint64(bit)) & np.uint64(1) == 1
        if chosen.any():
            result = np.where(chosen, result * values % p, result)
    return result


def _weighted_determinants(moments: Any, weights: Any, p: Any) -> tuple[Any, Any]:
    """Return the sum of ``weights[r]`` times the ``r x r`` Hankel determinant, as a fraction.

    This is the three-term recurrence of the orthogonal polynomials with its divisions cleared:
    ``row`` is ``scale`` times the moments of the current polynomial.
    """
    import numpy as np

    row, previous = moments, np.zeros_like(moments)
    previous[0] = 1
    scale, determinant, denominator = (np.ones_like(moments[0]) for _ in range(3))
    numerator = weights[0]
    for weight in weights[1:]:
        determinant = determinant * row[0] % p
        numerator = (numerator * scale + weight * determinant) % p
        denominator = denominator * scale % p
        if len(row) > 2:
            leading = row[0] * previous[0] % p
            following = leading * row[2:]
            following += (previous[1] * row[0] + (p - row[1]) * previous[0]) % p * row[1:-1]
            following += (p - row[0]) * row[0] % p * previous[2 : len(row)]
            following %= p
            row, previous, scale = following, row, scale * leading % p
    return numerator, denominator


def _sums_modulo(primes: list[int], roots: Vector, derivatives: Vector, marked: int, limbs: Any) -> list[int | None]:
    """Return the weighted sum modulo each prime, or ``None`` where a pivot vanished."""
    import numpy as np

    p = np.array(primes, dtype=np.uint64)
    nodes, denominators = (
        np.array([[x % q for q in primes] for x in xs], dtype=np.uint64) for xs in (roots, derivatives)
    )
    terms = _inverse(denominators, p)
    points = np.arange(1, marked + 2, dtype=np.uint64)[:, None]
    moments = np.empty((len(roots) // 2 * 2 - 1, marked + 1, len(primes)), dtype=np.uint64)
    for moment in moments:
        moment[:] = points * terms[:marked].sum(axis=0) + terms[marked:].sum(axis=0)
        terms = terms * nodes % p
    moments %= p
    radix = np.array([[pow(2, 16 * k, q) for q in primes] for k in range(limbs.shape[1])], dtype=np.int64)
    weights = (limbs @ radix % p.astype(np.int64)).astype(np.uint64).reshape(-1, marked + 1, len(primes))
    numerator, denominator = _weighted_determinants(moments, weights, p)
    sums = (numerator * _inverse(denominator, p) % p).sum(axis=0) % p
    usable = denominator.all(axis=0) & denominators.all(axis=0)
    return [int(total) if ok else None for total, ok in zip(sums, usable)]


def check_size(roots: Vector) -> None:
    """Refuse a count whose weights alone would not fit."""
    n, marked = len(roots), min(sum(a & 1 == parity for a in roots) for parity in (0, 1))
    # There are so many weights of some n log n bits, and they are copied and kept in 16-bit limbs.
    check_memory(n // 2 * (marked + 1) * n * n.bit_length(), f"the number of classes in degree {n}")


def class_count_by_moments(roots: Vector, delta: int, special: bool, progress: bool | None = None) -> int:
    """Return the number of classes, which is at most ``delta``, for two or more roots."""
    n = len(roots)
    # The sum is symmetric in the two parities; marking the rarer needs fewer points.
    rare, common = sorted(([a for a in roots if a & 1 == parity] for parity in (0, 1)), key=len)
    ordered, marked = rare + common, len(rare)
    derivatives = conductor_bound(congruence_moduli([ordered]))
    limbs = _limbs(_point_weights(marked, n - marked, special))
    divisor = factorial(marked) << (n - special)
    needed = delta.bit_length() // (_PRIME_BITS - 1) + 1
    batch = max(16, _BATCH_ENTRIES // (n * (marked + 1)))
    supply = _primes()
    residues: dict[int, int] = {}

    def batches() -> Iterator[list[int]]:
        while len(residues) < needed:
            yield list(islice(supply, min(batch, needed - len(residues))))

    for primes in watched(batches(), progress, -(-needed // batch), desc="size of the monoid"):
        for q, total in zip(primes, _sums_modulo(primes, ordered, derivatives, marked, limbs)):
            if total is not None:
                residues[q] = total * (delta % q) * pow(divisor, -1, q) % q
    return chinese(list(residues.values()), list(residues))
