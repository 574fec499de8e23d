"""Valuations, factorisations and the Chinese remainder theorem on Python integers.

See "Integers and signs" in doc/common_methods.rst.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import count
from math import gcd, prod
from typing import Any

from sage.all import Integer
from sage.all import prod as sage_prod

from .._support._boundary import guarded, using_pari
from .._support._display import brief_integer
from .._support._pari import WORD, gp, is_prime, pari, seeded
from .._support._progress import step

_TRIAL_BOUND = 1 << 16
_QUICK_BITS = 180
_SHORT_PRODUCT = 40
_FEW_MODULI = 40
_BATCH = 4096
# Large primes that users have supplied. They change no result, only the time.
_known_primes: set[int] = set()


def valuation(n: int, p: int) -> int:
    """Return the exponent of ``p`` in the nonzero integer ``n``."""
    if p == 2:
        return (n & -n).bit_length() - 1
    if n % p:
        return 0
    if n // p % p:
        return 1
    return int(Integer(n).valuation(p))


def product(numbers: Sequence[int]) -> int:
    """Return the product. A long one is balanced and left to GMP."""
    if len(numbers) <= _SHORT_PRODUCT:
        return prod(numbers)
    return int(sage_prod(list(map(Integer, numbers))))


def remember_primes(primes: Iterable[int]) -> None:
    """Have ``prime_divisors`` try these first."""
    _known_primes.update(primes)


@guarded
def prime_divisors(n: int) -> list[int]:
    """Return the primes that divide the positive integer ``n``, proved prime."""
    if n < WORD:
        return pari(n).factor()[0].Vecsmall().python_list_small()
    if known := [p for p in _known_primes if n % p == 0]:
        return sorted(known + prime_divisors(n // prod(p ** valuation(n, p) for p in known)))
    # The elliptic curve method draws random numbers.
    with seeded(), step(f"factoring {brief_integer(n)}", n.bit_length() > _QUICK_BITS):
        return [int(p) for p, _ in Integer(n).factor(proof=True)]


def word_prime_divisors(numbers: Iterable[int]) -> dict[int, list[int]]:
    """Return ``prime_divisors`` of those of the numbers that are below ``WORD``."""
    words = [n for n in numbers if n < WORD]
    found = {}
    for first in range(0, len(words), _BATCH):
        batch = words[first : first + _BATCH]
        # One call factors the whole batch, and ends each list of primes with a 0.
        with using_pari():
            lists = gp("v -> concat([Vecsmall(concat(factor(n)[,1], 0)) | n <- v])", str(batch)).python_list_small()
        start = 0
        for n in batch:
            end = lists.index(0, start)
            found[n] = lists[start:end]
            start = end + 1
    return found


@guarded
def small_prime_divisors(n: int) -> tuple[list[int], int]:
    """Return the small primes that divide a positive integer, and its part prime to them."""
    small = [int(p) for p in pari(n).factor(_TRIAL_BOUND)[0] if p < _TRIAL_BOUND]
    return small, n // prod([p ** valuation(n, p) for p in small])


def primes() -> Iterator[int]:
    """Yield all primes in order."""
    return filter(is_prime, count(2))


def coprime_base(numbers: Iterable[int]) -> list[int]:
    """Return pairwise coprime integers of which each of ``numbers`` is a product."""
    base: list[int] = []
    radical = 1
    pending = list(numbers)
    while pending:
        n = pending.pop()
        if n == 1:
            continue
        if gcd(radical, n) == 1:
            base.append(n)
            radical *= n
            continue
        other = next(q for q in base if gcd(q, n) > 1)
        base.remove(other)
        radical //= other
        common = gcd(other, n)
        pending += [other // common, common, n // common]
    return base


def is_unit_product(powers: Sequence[tuple[Any, int]]) -> bool:
    """Return whether a product of powers of nonzero Sage rationals is 1 or -1, however large the exponents."""
    terms = [(abs(int(q.numerator())), e) for q, e in powers] + [(int(q.denominator()), -e) for q, e in powers]
    return all(sum(e * valuation(n, q) for n, e in terms) == 0 for q in coprime_base(n for n, _ in terms))


@guarded
def _trial_factors(n: int) -> list[int]:
    return [int(q) for q in pari(n).factor(_TRIAL_BOUND)[0]]


def coprime_factorizations(numbers: Collection[int]) -> dict[int, list[tuple[int, int]]]:
    """Write each number as a product of powers ``(q, e)`` over one coprime base.

    Small ``q`` are prime. Large ones may not be, which spares hard factorisations.
    """
    factored = {}
    rough = {}
    short = word_prime_divisors(n for n in numbers if n < _TRIAL_BOUND**2)
    for n in numbers:
        divisors = short.get(n) or _trial_factors(n)
        factored[n] = [(q, valuation(n, q)) for q in divisors if q < _TRIAL_BOUND]
        if len(factored[n]) < len(divisors):
            rough[n] = n // prod([q**e for q, e in factored[n]])
    base = dict.fromkeys(coprime_base(sorted(set(rough.values()))))
    for n, rest in rough.items():
        divisors = [rest] if rest in base else [q for q in base if rest % q == 0]
        factored[n] += [(q, valuation(rest, q)) for q in divisors]
    return factored


def chinese(residues: Sequence[int], moduli: Sequence[int]) -> int:
    """Return the least natural number with given residues to coprime moduli."""
    if len(moduli) <= _FEW_MODULI:
        value = 0
        modulus = 1
        for r, m in zip(residues, moduli):
            value += (r - value) * pow(modulus, -1, m) % m * modulus
            modulus *= m
        return value
    with using_pari():
        return int(pari.chinese([pari(r).Mod(m) for r, m in zip(residues, moduli)]).lift())


def inverses(numbers: Sequence[int], moduli: Sequence[int]) -> list[int]:
    """Return the inverse of each number to its modulus. GMP is much faster at it than Python."""
    return [int(Integer(n).inverse_mod(m)) if m > WORD else pow(n, -1, m) for n, m in zip(numbers, moduli)]
