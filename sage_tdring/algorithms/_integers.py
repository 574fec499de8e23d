"""Valuations, factorisations and the Chinese remainder theorem on Python integers."""

from __future__ import annotations

import signal
import sys
import threading
from collections.abc import Iterable, Sequence
from math import gcd, prod

from cysignals.signals import init_cysignals
from sage.all import Integer, pari

_TRIAL_BOUND = 1 << 16
# Below this, PARI's primality test is a proof and factoring is immediate.
WORD = 1 << 62


def valuation(n: int, p: int) -> int:
    """Return the exponent of ``p`` in the nonzero integer ``n``."""
    if p == 2:
        return (n & -n).bit_length() - 1
    if n % p:
        return 0
    if n // p % p:
        return 1
    return int(Integer(n).valuation(p))


def _allow_interrupts() -> None:
    """Restore Sage's handler for Ctrl-C, which Debian's prompt_toolkit drops at every prompt."""
    dropped = "prompt_toolkit" in sys.modules and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if dropped and threading.current_thread() is threading.main_thread():
        init_cysignals()


def prime_divisors(n: int) -> list[int]:
    """Return the primes that divide the positive integer ``n``, proved prime."""
    if n < WORD:
        return pari(n).factor()[0].Vecsmall().python_list_small()
    _allow_interrupts()
    return [int(p) for p, _ in Integer(n).factor(proof=True)]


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


def coprime_factorizations(numbers: Iterable[int]) -> dict[int, list[tuple[int, int]]]:
    """Write each number as a product of powers ``(q, e)`` over one coprime base.

    Small ``q`` are prime. Large ones may not be, which spares hard factorisations.
    """
    factored = {}
    rough = {}
    for n in numbers:
        found = pari(n).factor(_TRIAL_BOUND)
        powers = [(int(found[i, 0]), int(found[i, 1])) for i in range(found.nrows())]
        factored[n] = [(q, e) for q, e in powers if q < _TRIAL_BOUND]
        if len(factored[n]) < len(powers):
            rough[n] = prod(q**e for q, e in powers if q > _TRIAL_BOUND)
    base = dict.fromkeys(coprime_base(sorted(set(rough.values()))))
    for n, rest in rough.items():
        divisors = [rest] if rest in base else [q for q in base if rest % q == 0]
        factored[n] += [(q, valuation(rest, q)) for q in divisors]
    return factored


def chinese(residues: Sequence[int], moduli: Sequence[int]) -> int:
    """Return the least natural number with given residues to coprime moduli."""
    # A zero costs no more than its share of one product, and most residues of a generator are zero.
    congruences = [(r, m) for r, m in zip(residues, moduli) if r]
    congruences.append((0, prod([m for r, m in zip(residues, moduli) if not r])))
    return int(pari.chinese([pari(r).Mod(m) for r, m in congruences]).lift())
