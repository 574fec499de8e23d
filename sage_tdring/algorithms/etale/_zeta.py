"""Values of the Dedekind zeta function of one field. See "Units and the zeta function" in doc/number_rings.rst.

PARI's ``lfun`` takes longer the further s is from the critical strip. Far to the right, a few Euler factors give all
the digits, and the functional equation reflects those values to the far left.
"""

from __future__ import annotations

from sage.all import prime_range

from ..._support._pari import pari, seeded
from ..._support._types import ComplexNumber
from ._fields import Field

# The Euler product stops at the primes below 2^_PRIME_BITS.
_PRIME_BITS = 8


def _is_far_right(field: Field, s: ComplexNumber) -> bool:
    """Return whether the omitted factors are 1 to the precision of ``s``.

    For primes from B on and s of real part at least 2, their logarithm is at most about the degree times B^(1 - Re s).
    """
    return bool(_PRIME_BITS * (s.real() - 1) > s.prec() + field.degree.bit_length() + 2)


def _euler_product(field: Field, s: ComplexNumber) -> ComplexNumber:
    value = s.parent().one()
    for p in prime_range(2**_PRIME_BITS):
        with seeded():
            primes = field.nf.idealprimedec(p)
        for P in primes:
            value /= 1 - s.parent()(p) ** (-s * int(P.pr_get_f()))
    return value


def _reflection_factor(field: Field, s: ComplexNumber) -> ComplexNumber:
    """Return the value at s over that at 1 - s, from the functional equation."""
    complex_numbers = s.parent()
    pi = complex_numbers.pi()
    # Whole quarter turns are taken exactly, so that the trivial zeros are exact.
    quarter_turns = s.real().round()
    angle = pi * (s - quarter_turns) / 2
    sine = angle.sin()
    cosine = angle.cos()
    for _ in range(quarter_turns % 4):
        sine, cosine = cosine, -sine
    real_places, complex_places = field.signature
    discriminant = complex_numbers(abs(field.discriminant))
    gamma_factor = 2**s * pi ** (s - 1) * (1 - s).gamma()
    trigonometric = sine ** (real_places + complex_places) * cosine**complex_places
    return discriminant ** ((1 - 2 * s) / 2) * gamma_factor**field.degree * trigonometric


def dedekind_zeta(field: Field, s: ComplexNumber) -> ComplexNumber:
    """Return the value at ``s``, to about its precision."""
    if field.degree == 1:
        return s.zeta()
    if _is_far_right(field, s):
        return _euler_product(field, s)
    if _is_far_right(field, 1 - s):
        return _reflection_factor(field, s) * _euler_product(field, 1 - s)
    return s.parent()(field.nf.lfun(pari(s), precision=s.prec()))
