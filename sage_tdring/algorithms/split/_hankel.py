"""Burnside's sum in polynomial time, as Hankel determinants modulo word-size primes. See doc/beyond/monoid_size.rst.

The sum runs over the subsets J of the roots, and a term has the Vandermonde determinants of J and of its complement. By
the formula of Cauchy and Binet, the sum over the subsets of size r is an r x r Hankel determinant of the *moments*, the
sums of a^k / chi'(a) over the roots a. A term also depends on how many roots of one parity, the *marked* ones, lie in
J. So those roots get a weight t, and we interpolate in t.

Each NumPy array has a *lane* for every pair of an interpolation point and a prime. Residues are signed, and are kept
as floats, which divide several times faster. Every value is an integer below 2^53, so nothing is rounded.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import islice
from math import comb, factorial
from typing import TYPE_CHECKING

from ..._support._boundary import guarded
from ..._support._gp import GpFunction
from ..._support._pari import pari
from ..._support._progress import watched
from .._hermite import Vector
from .._integers import chinese, product, valuation
from .._memory import check_memory
from ._subrings import conductor_bound, congruence_moduli

if TYPE_CHECKING:
    from numpy import ndarray

_weights_of_values = GpFunction(__file__, "weights_of_values")

# A residue is at most about half of its prime, and three products of residues must add up within 53 bits.
_PRIME_BOUND = 10**8
# Entries in the largest array: small enough for the processor's cache.
_BATCH_ENTRIES = 1 << 16


@lru_cache(maxsize=4096)
def partial_permutations(r: int, s: int) -> int:
    """Return the number of ``r x s`` partial permutation matrices."""
    return sum(comb(r, k) * comb(s, k) * factorial(k) for k in range(min(r, s) + 1))


def _primes() -> Iterator[int]:
    p = _PRIME_BOUND
    while True:
        p = int(pari(p - 1).precprime())
        yield p


def _point_weights(marked: int, others: int, *, special: bool) -> list[int]:
    """Return, row by row, ``marked!`` times the weight of the ``r``-th determinant at ``t``.

    The weights read off the coefficient of each ``t^e`` from the values at ``1, ..., marked + 1``
    and multiply it by the number of 2-torsion points.
    """
    n = marked + others

    def coefficient(r: int, e: int) -> int:
        if not 0 <= r - e <= others or (special and r % 2):
            return 0
        torsion = partial_permutations(e, marked - e) * partial_permutations(r - e, others - r + e)
        # A subset stands for its complement too, unless that has the same size and so is counted itself.
        return torsion if 2 * r == n else 2 * torsion

    size = marked + 1
    coefficients = pari.matrix(n // 2 + 1, size, [coefficient(r, e) for r in range(n // 2 + 1) for e in range(size)])
    return [int(x) for x in _weights_of_values(coefficients)]


def _limbs(numbers: Sequence[int]) -> ndarray:
    """Return the signed 16-bit digits of the numbers, one row each."""
    import numpy as np

    width = max(x.bit_length() for x in numbers) // 16 + 1
    digits = np.frombuffer(b"".join(abs(x).to_bytes(2 * width, "little") for x in numbers), dtype="<u2")
    return digits.reshape(-1, width) * np.array([[-1 if x < 0 else 1] for x in numbers], dtype=np.int64)


def _residues_of_limbs(limbs: ndarray, p: ndarray) -> ndarray:
    """Return the residues of the numbers with these limbs, one column for each prime."""
    import numpy as np

    radix = np.ones((limbs.shape[1], len(p)), dtype=np.int64)
    for k in range(1, len(radix)):
        radix[k] = (radix[k - 1] << 16) % p
    return ((limbs @ radix + p // 2) % p - p // 2).astype(float)


def _reducer(p: ndarray) -> Callable[..., ndarray]:
    """Return the function that reduces an array in place. An error in a quotient would only give a larger residue."""
    import numpy as np

    reciprocal = 1 / p

    def reduce(x: ndarray, scratch: ndarray | None = None) -> ndarray:
        quotient = np.multiply(x, reciprocal, out=scratch)
        np.rint(quotient, out=quotient)
        quotient *= p
        x -= quotient
        return x

    return reduce


def _cofactors(values: ndarray, reduce: Callable[..., ndarray]) -> tuple[ndarray, ndarray]:
    """Return for each row the product of the other rows, and the product of all. This replaces inversion."""
    import numpy as np

    before = np.ones_like(values)
    after = np.ones_like(values)
    for k in range(1, len(values)):
        before[k] = reduce(before[k - 1] * values[k - 1])
        after[-k - 1] = reduce(after[-k] * values[-k])
    return reduce(before * after), reduce(before[-1] * values[-1])


def _weighted_determinants(
    row: ndarray, scale: ndarray, weights: ndarray, reduce: Callable[..., ndarray]
) -> tuple[ndarray, ndarray]:
    """Return the sum of ``weights[r]`` times the ``r x r`` Hankel determinant, as a fraction.

    This is the three-term recurrence of the orthogonal polynomials with its divisions cleared:
    ``row`` is ``scale`` times the moments of the current polynomial.
    """
    import numpy as np

    scratch = np.empty_like(row)
    previous = np.zeros_like(row)
    previous[0] = 1
    determinant = np.ones_like(row[0])
    denominator = determinant
    numerator = weights[0]
    for weight in weights[1:]:
        # Each determinant is the one before times the norm of the next orthogonal polynomial.
        determinant = reduce(determinant * row[0])
        numerator = reduce(numerator * scale + weight * determinant)
        denominator = reduce(denominator * scale)
        if len(row) > 2:
            leading = reduce(row[0] * previous[0])
            middle = reduce(previous[1] * row[0] - row[1] * previous[0])
            last = reduce(row[0] * row[0])
            # No large array is made: the new row takes the place of the oldest.
            following = previous[2 : len(row)]
            spare = scratch[2 : len(row)]
            following *= -last
            following += np.multiply(leading, row[2:], out=spare)
            following += np.multiply(middle, row[1:-1], out=spare)
            previous = row
            row = reduce(following, spare)
            scale = reduce(scale * leading)
    return numerator, denominator


def _sums_modulo(primes: list[int], marked: int, limbs: Sequence[ndarray]) -> list[int | None]:
    """Return the weighted sum modulo each prime, or ``None`` where a pivot vanished.

    The ``limbs`` are those of the roots, of the derivatives there, and of the weights.
    """
    import numpy as np

    p = np.array(primes, dtype=np.int64)
    nodes, derivatives, weights = (_residues_of_limbs(numbers, p) for numbers in limbs)
    by_prime = _reducer(p.astype(float))
    by_lane = _reducer(np.tile(p.astype(float), (marked + 1, 1)))
    # The terms are the a^k / chi'(a), times ``scale``. They are added up for the marked roots and for the others.
    terms, scale = _cofactors(derivatives, by_prime)
    sums = np.empty((2, len(nodes) // 2 * 2 - 1, 1, len(primes)))
    for k in range(sums.shape[1]):
        sums[0, k] = terms[:marked].sum(axis=0)
        sums[1, k] = terms[marked:].sum(axis=0)
        terms = by_prime(terms * nodes)
    moments = by_lane(np.arange(1, marked + 2)[:, None] * sums[0] + sums[1])
    weights = weights.reshape(-1, *moments.shape[1:])
    numerators, denominators = _weighted_determinants(moments, np.tile(scale, (marked + 1, 1)), weights, by_lane)
    cofactors, common = _cofactors(denominators, by_prime)
    totals = zip(by_prime(numerators * cofactors).sum(axis=0).tolist(), common.tolist(), primes)
    return [int(total) * pow(int(d), -1, q) if d else None for total, d, q in totals]


def check_size(roots: Vector) -> None:
    """Refuse a count whose weights alone would not fit."""
    n = len(roots)
    marked = min(sum(a & 1 == parity for a in roots) for parity in (0, 1))
    # There are so many weights of some n log n bits, and they are copied and kept in 16-bit limbs.
    check_memory(n // 2 * (marked + 1) * n * n.bit_length(), f"the number of classes in degree {n}")


@guarded
def class_count_by_moments(roots: Vector, delta: int, *, special: bool, progress: bool | None = None) -> int:
    """Return the number of classes, which is at most ``delta``, for two or more roots."""
    n = len(roots)
    # The sum is symmetric in the two parities; marking the rarer needs fewer points.
    rare, common = sorted(([a for a in roots if a & 1 == parity] for parity in (0, 1)), key=len)
    ordered = rare + common
    marked = len(rare)
    derivatives = conductor_bound(congruence_moduli([ordered]))
    limbs = list(map(_limbs, (ordered, derivatives, _point_weights(marked, n - marked, special=special))))
    # Each term has two Vandermonde determinants, which are multiples of superfactorials.
    known = product([factorial(k // 2) for k in range(n)])
    known >>= valuation(known, 2)
    divisor = known * factorial(marked) << (n - special)
    # The bits of the count, over that known factor, that the primes so far do not determine.
    missing = (delta // known).bit_length()
    batch = max(16, _BATCH_ENTRIES // (n * (marked + 1)))
    bits = _PRIME_BOUND.bit_length() - 1
    supply = _primes()
    residues = {}

    def batches() -> Iterator[list[int]]:
        while missing > 0:
            yield list(islice(supply, min(batch, missing // bits + 1)))

    for primes in watched(batches(), progress, missing // bits // batch + 1, desc="size of the monoid"):
        # One long division serves the whole batch.
        modulus = product(primes)
        short_delta = delta % modulus
        short_divisor = divisor % modulus
        for q, total in zip(primes, _sums_modulo(primes, marked, limbs)):
            if total is not None:
                residues[q] = total * short_delta * pow(short_divisor, -1, q) % q
                missing -= q.bit_length() - 1
    return known * chinese(list(residues.values()), list(residues))
