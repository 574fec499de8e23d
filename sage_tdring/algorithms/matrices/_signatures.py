"""The signatures of a symplectic matrix A, which are invariants over R.

For a Laurent polynomial h with h(1/x) = -h(x), the form J(v, h(A) w) is symmetric. A symplectic conjugating matrix
keeps it, and keeps the kernel of each polynomial in A. So any such h gives a sound test. The h here give a signature
for each eigenvalue on the unit circle and each size of Jordan block. See "Conjugacy in Sp" in the manual's methods.
"""

from __future__ import annotations

from sage.all import QQ

from ..._support._pari import pari
from .._linear import Gen, evaluate, integers, inverse, variable
from .._real_roots import polynomial_with_signs, real_roots, signs_at_roots
from ._bilinear import restricted
from ._conjugacy import Pair
from ._shapes import Block, Factor, polynomial
from ._verdict import Reason


def _values_for_reciprocal_factor(A: Gen, g: Gen, size: int) -> list[Gen]:
    """Return an h(A) for each pair of roots of ``g`` on the unit circle.

    Let f be the minimal polynomial of t = x + 1/x modulo g. Those pairs belong to the roots of f between -2 and 2. Each
    h is (x - 1/x) f(t)^(size - 1) c(t). The power of f kills the smaller Jordan blocks, and the polynomial c changes
    sign just below one root of f.
    """
    x = variable().Mod(g)
    f = QQ["x"]((x + 1 / x).minpoly().Vecrev())
    roots = real_roots(f)
    A_inverse = inverse(A)
    t = A + A_inverse
    common_part = A - A_inverse
    if size > 1:
        common_part *= evaluate(pari(f), t) ** (size - 1)
    values = []
    four_minus_square = QQ["x"]([4, 0, -1])
    for k, sign in enumerate(signs_at_roots(four_minus_square, f)):
        if sign > 0:
            c = polynomial_with_signs(roots, [-1] * k + [1] * (len(roots) - k))
            values.append(common_part * evaluate(pari(c).Pol(), t))
    return values


def _values_of_h(A: Gen, g: Gen, size: int) -> list[Gen]:
    """Return the h(A) for the Jordan blocks of one size, for a monic irreducible factor ``g``."""
    x = variable()
    if g in (x - 1, x + 1):
        # On blocks of odd size the natural form is alternating, and has no signature.
        if size % 2:
            return []
        return [(A - inverse(A)) ** (size - 1)]
    if g == g.polrecip():
        return _values_for_reciprocal_factor(A, g, size)
    # A root on the unit circle is the inverse of its conjugate, so this factor has none.
    return []


def _signatures(A: Gen, J: Gen, block: Block, scale: int) -> list[list[int]]:
    """Return the signatures on the kernel of a block of ``scale * A``."""
    g = polynomial([c * scale**k for k, c in enumerate(block.factor)]) / scale**block.degree
    return [integers(restricted(J * h, block.kernel).qfsign()) for h in _values_of_h(A, g, block.size)]


def signature_reason(pair: Pair, J: Gen, scale: int) -> Reason | None:
    """Compare two symplectic matrices with the same Jordan form. The pair holds them times ``scale``."""
    A = pair.A / scale
    B = pair.B / scale
    for block_of_A, block_of_B in zip(pair.source.blocks, pair.target.blocks):
        if _signatures(A, J, block_of_A, scale) == _signatures(B, J, block_of_B, scale):
            continue
        if Factor(block_of_A.factor, multiplicity=1) in pair.factors:
            return Reason("signature")
        return Reason("signature", block_of_A.factor, block_of_A.size)
    return None
