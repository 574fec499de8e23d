"""Shortening a conjugating matrix P, with P A = B P, when a factor g has several Jordan blocks.

Let l be a row with l g(A) = 0. Each column r with g(B) r = 0 gives a map T_r from A to B that has rank 1 over the field
of g. If l A^t P^-1 r = 0 for all t, then P^-1 T_r has square 0. So P - T_r is P times a *transvection* that commutes
with A, and it has the same determinant. The T_r form a lattice, in which we take a vector close to P. See "Conjugacy"
in the manual's methods, step 5.
"""

from __future__ import annotations

from .._linear import Gen, below, beside, evaluate, flat, unflat
from ._shapes import Coefficients, Shape, polynomial

# Past this size, shortening entries that are already this short would take longer than finding them.
_POLISHED_SIZE = 24
_SHORT_ENTRY = 1 << 32
# Sweeps stop when they shorten the matrix by less than this fraction of its squared length.
_LEAST_GAIN = 16
# A witness from a huge unit loses a few bits in each sweep, which would take minutes. It is left long.
_LONG_BITS = 1 << 12
_HOPELESS_BITS = 1 << 14
_MOST_SWEEPS = 256


class _Transvections:
    """The maps T_r for one row ``left``, where r runs through the span of the columns of ``right``."""

    def __init__(self, A: Gen, B: Gen, g: Coefficients, left: Gen, right: Gen) -> None:
        degree = len(g) - 1
        self._right = right
        self._left_multiples = below((left * A**t).Mat() for t in range(degree))
        # Write (g(y) - g(x)) / (y - x) as the sum of y^t h_t(x), and T_r as that of B^t r l h_t(A).
        # Then B T_r - T_r A = g(B) r l - r l g(A), which is 0.
        tails = below((left * evaluate(polynomial(g[t + 1 :]), A)).Mat() for t in range(degree))
        powers = [B**t for t in range(degree)]
        maps = []
        for r in right:
            multiples = beside(power * r for power in powers)
            maps.append(flat(multiples * tails))
        self._maps = beside(maps)
        self._transpose = self._maps.mattranspose()
        self._gram = self._transpose * self._maps

    def shorten(self, P: Gen) -> Gen:
        """Return P - T_r for the allowed r that Babai's rounding gives, or P if that is no shorter."""
        allowed = (self._left_multiples * P.matsolve(self._right)).matkerint()
        if not len(allowed):
            return P
        allowed *= (allowed.mattranspose() * self._gram * allowed).qflllgram()
        transpose = allowed.mattranspose()
        gram = transpose * self._gram * allowed
        step = gram.matsolve(transpose * (self._transpose * flat(P))).round()
        if not step:
            return P
        candidate = P - unflat(self._maps * (allowed * step), len(P))
        if candidate.norml2() < P.norml2():
            return candidate
        return P


def _families(A: Gen, B: Gen, factors: list[Coefficients]) -> list[_Transvections]:
    """Return the transvections for each row of a basis of the left kernel of each g(A)."""
    families = []
    for g in factors:
        left_kernel = evaluate(polynomial(g), A).mattranspose().matkerint()
        right_kernel = evaluate(polynomial(g), B).matkerint()
        families += [_Transvections(A, B, g, v.mattranspose(), right_kernel) for v in left_kernel]
    return families


def _sweep(P: Gen, families: list[_Transvections]) -> Gen:
    for family in families:
        P = family.shorten(P)
    return P


def _is_worth_shortening(P: Gen, A: Gen, B: Gen) -> bool:
    if len(P) > _POLISHED_SIZE and P.normlp() < _SHORT_ENTRY:
        return False
    bits_per_sweep = int(max(A.normlp(), B.normlp())).bit_length()
    return int(P.exponent()) <= _HOPELESS_BITS + _MOST_SWEEPS * bits_per_sweep


def shortened(P: Gen, source: Shape, target: Shape) -> Gen:
    """Return a conjugating matrix with the same determinant, made short by transvections on both sides."""
    A = source.matrix
    B = target.matrix
    if not _is_worth_shortening(P, A, B):
        return P
    repeated = sorted({block.factor for block in source.blocks if len(source.jordan_sizes(block.factor)) > 1})
    families = _families(A, B, repeated)
    # The transpose of P conjugates that of B to that of A.
    transposed_families = _families(B.mattranspose(), A.mattranspose(), repeated)
    while True:
        before = P.norml2()
        P = _sweep(P, families)
        P = _sweep(P.mattranspose(), transposed_families).mattranspose()
        after = P.norml2()
        bits = int(P.exponent())
        bits_gained = int((before // after).exponent())
        is_crawling = bits > _LONG_BITS and bits_gained * _MOST_SWEEPS < bits
        if is_crawling or (before - after) * _LEAST_GAIN < before:
            return P
