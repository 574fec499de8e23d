"""Integer matrices that approximate the embedding of a product of number fields in R^n.

They only steer lattice reduction, so their accuracy affects the size of an answer and never its truth. The manual's
section is "Coordinates" in doc/methods.rst.

For each complex root z of a component's polynomial, an element a has the real coordinate Re a(z) + Im a(z). The squares
of the two coordinates at z and at its conjugate add up to 2 |a(z)|^2. So the squared length of a is the sum of its
squared absolute values in all embeddings.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..._support._pari import pari
from ..._support._types import Polynomial
from .._linear import Gen, beside, block_diagonal, column

# How many leading bits of every vector survive the rounding to integers.
_KEPT_BITS = 24


def _precision(f: Polynomial, weight: Polynomial) -> int:
    """Return enough bits for one component, whose roots can be exponentially close and their powers as large."""
    degree = int(f.degree())
    height = max(c.height() for c in [*f, *weight])
    return 64 + 4 * degree * (degree.bit_length() + height.nbits())


def _real_block(f: Polynomial, weight: Polynomial, bits: int) -> Gen:
    """Return the real matrix whose column k has the weighted coordinates of the k-th power of a root of f."""
    roots = pari(f).polroots(precision=bits)
    columns = []
    for k in range(f.degree()):
        powers = [z**k for z in roots]
        columns.append(column(w.real() + w.imag() for w in powers))
    block = beside(columns)
    if weight == 1:
        return block
    scales = [pari(weight)(z).abs().sqrt(precision=bits) for z in roots]
    return pari(scales).matdiagonal() * block


def rounded_embeddings(factors: Sequence[Polynomial], weights: Sequence[Polynomial]) -> Gen:
    """Return a rounded multiple of the map from the coefficients in all components to R^n.

    Component k is Q[x]/(``factors[k]``). Each of its coordinates is multiplied by the square root of the absolute value
    of ``weights[k]`` at that root.
    """
    bits = max(map(_precision, factors, weights))
    blocks = [_real_block(f, weight, bits) for f, weight in zip(factors, weights)]
    # A block shortens no vector by more than the norm of its inverse. All blocks must be scaled alike.
    squared_norms = [int((block**-1).norml2().ceil()) for block in blocks]
    scale = 2 ** (_KEPT_BITS + max(squared_norms).bit_length() // 2)
    return block_diagonal((block * scale).round() for block in blocks)
