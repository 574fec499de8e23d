"""A symplectic matrix by a bilinear form on the lattice that it moves.

Let A keep the alternating form J, and let the columns of W be a basis of the integer vectors in the image of A - 1.
Then A = 1 + W F^-1 W^T J for one invertible F, and W^T J W = F^T - F. An isomorphism between two primitive sublattices
that keeps J extends to Z^n. So two matrices are conjugate in Sp exactly when their forms F are congruent over Z. See
"Conjugacy in Sp" in the manual's methods.
"""

from __future__ import annotations

import random
from itertools import count
from typing import cast

from ..._support._pari import pari
from .._linear import Gen, beside, column, inverse, lll_basis, nearest, short_solution, to_sage
from ._bilinear import reducing_basis, restricted
from ._short import is_primitive

# Past this length of an entry, the exact lattice reduction behind ``matkerint`` is slow.
_LONG_BITS = 500


def _integer_vectors_in_image(M: Gen) -> Gen:
    """Return a basis of the integer vectors in the span of the columns of a square integer matrix."""
    equations = M.mattranspose().matkerint()
    if not len(equations):
        return pari.matid(len(M))
    return equations.mattranspose().matkerint()


class MovedLattice:
    """The ``basis`` W and the ``form`` F of a symplectic matrix other than 1, with W chosen to make F small.

    ``matrix`` is F^-1 F^T, which is what A does on W. It keeps F.
    """

    def __init__(self, A: Gen, J: Gen) -> None:
        W = _integer_vectors_in_image((A - 1) * A.denominator())
        left_inverse = (W.mattranspose() * W).matsolve(W.mattranspose())
        F = inverse(left_inverse * (A - 1) * inverse(J) * left_inverse.mattranspose())
        change = reducing_basis(F)
        self.basis = W * change
        self.form = restricted(F, change)
        self.matrix = self.form.matsolve(self.form.mattranspose())


def _symplectic_basis(gram: Gen) -> Gen:
    """Return a basis on which an alternating form has Frobenius's normal form, with at most one entry in each row."""
    _, rows = to_sage(gram).symplectic_form()
    return pari(rows).mattranspose()


def _is_long(conditions: Gen) -> bool:
    return int(conditions.exponent()) > _LONG_BITS


def _kernel(conditions: Gen) -> Gen:
    """Return a reduced basis of the integer vectors that an integer matrix kills."""
    if not _is_long(conditions):
        return conditions.matkerint()
    # The rational kernel is found by a modular method, and saturated by a Hermite form.
    rational = conditions.matker()
    return lll_basis(rational.matrixqz(-2)) if len(rational) else rational


def _preimage_of_unit_vector(conditions: Gen, k: int, kernel: Gen) -> Gen:
    """Return a short one, given the ``_kernel`` of conditions that map Z^n onto the integer vectors."""
    if not _is_long(conditions):
        return cast(Gen, short_solution(conditions, pari.matid(conditions.nrows())[k]))
    # The Hermite form is the identity, after some zero columns.
    _, combinations = conditions.mathnf(1)
    return nearest(combinations[len(kernel) + k], kernel)


def _with_partner(W: Gen, k: int, J: Gen, rng: random.Random) -> Gen:
    """Append to primitive columns a vector that pairs to 1 with column ``k`` and to 0 with the others.

    It exists because W is primitive and J is unimodular. The columns must stay primitive, so that the next partner
    exists too. They do for a fair share of the choices.
    """
    conditions = W.mattranspose() * J
    orthogonal = _kernel(conditions)
    partner = _preimage_of_unit_vector(conditions, k, orthogonal)
    for failures in count():
        spread = (failures + 7) // 8
        shift = orthogonal * column(rng.randint(-spread, spread) for _ in orthogonal)
        larger = beside([W, partner + shift])
        if is_primitive(larger) and larger.matrank() == len(larger):
            return larger
    raise AssertionError


def _completed(W: Gen, J: Gen) -> Gen:
    """Return a basis of Z^n that starts with the primitive columns ``W``, and whose Gram matrix depends only on theirs.

    Their Gram matrix must be in normal form. Each column that is in no unimodular pair gets a partner. That makes the
    sublattice unimodular, so its orthogonal complement is unimodular too, and has a symplectic basis.
    """
    rng = random.Random(0)
    for k, pairings in enumerate(restricted(J, W)):
        if pairings.normlp() != 1:
            W = _with_partner(W, k, J, rng)
    if len(W) == len(J):
        return W
    complement = _kernel(W.mattranspose() * J)
    return beside([W, complement * _symplectic_basis(restricted(J, complement))])


def extension(source: Gen, target: Gen, J: Gen) -> Gen:
    """Return a symplectic matrix that takes some primitive columns to others with the same Gram matrix."""
    change = _symplectic_basis(restricted(J, source))
    return _completed(target * change, J) * inverse(_completed(source * change, J))
