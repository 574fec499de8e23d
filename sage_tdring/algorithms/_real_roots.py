"""Signs at the real roots of a squarefree rational polynomial, decided by intervals.

Roots are in increasing order. See "Integers and signs" in doc/common_methods.rst.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from sage.all import QQ, RealField, RealIntervalField
from sage.rings.real_mpfi import RealIntervalFieldElement

from .._support._boundary import guarded
from .._support._pari import pari
from .._support._types import Polynomial


@lru_cache(maxsize=64)
@guarded
def real_roots(f: Polynomial, bits: int = 64) -> Sequence[RealIntervalFieldElement]:
    """Return disjoint intervals, of at least that relative accuracy."""
    # PARI guarantees the relative accuracy of the roots.
    real = RealField(bits + 16)
    interval = RealIntervalField(bits + 16)
    error = 1 + interval(-1, 1) / 2**bits
    roots = [interval(real(z)) * error for z in pari(f).polrootsreal(precision=bits + 16)]
    if all(a < b for a, b in pairwise(roots)):
        return roots
    return real_roots(f, 2 * bits)


def signs_at_roots(a: Polynomial, f: Polynomial, bits: int = 64) -> list[int]:
    """Return the signs of a polynomial that is zero, or else prime to ``f``."""
    values = [z.parent()(a(z)) for z in real_roots(f, bits)]
    if a and any(value.contains_zero() for value in values):
        return signs_at_roots(a, f, 2 * bits)
    return [int(value.unique_sign()) for value in values]


def polynomial_with_signs(roots: Sequence[RealIntervalFieldElement], signs: Sequence[int]) -> Polynomial:
    """Return an integer polynomial of least degree that has the given signs on some increasing intervals."""
    result = QQ["x"](signs[-1])
    for (a, b), (s, t) in zip(pairwise(roots), pairwise(signs)):
        if s != t:
            zero = a.parent()(a.upper(), b.lower()).simplest_rational(True, True)
            result *= QQ["x"]([-zero.numerator(), zero.denominator()])
    return result
