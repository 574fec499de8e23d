"""Looking for a short conjugating matrix, by lattice reduction.

A *map* is an integer matrix U with U A = B U. These are heuristics: they may miss a witness, and what they offer is
tested. See "The search for a short witness" in the manual's methods.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from itertools import combinations, islice

from ..._support._gp import GpFunction
from ..._support._pari import pari
from .._linear import Gen, below, beside, column, flat, integral, krylov, lll_basis, modulo, part, unflat
from ._homs import Homs

_shortest_isometry = GpFunction(__file__, "shortest_isometry")

# How many maps an exhaustive search takes, and in a lattice of at most what rank.
_MOST_VECTORS = 200_000
_LARGEST_EXHAUSTED_RANK = 20
# How many pairs of short maps are added and subtracted.
_PAIRS = 200
# The lengths of entries that are tried for one image, and by how much the other entries may exceed them.
_ENTRY_BITS = (12, 20, 32, 64)
_SLACK_BITS = 32
_TEST_PRIME = 2**31 - 1
# Reduction stops when it lowers the sum of squares by less than this fraction.
_LEAST_GAIN = 16


def is_primitive(U: Gen) -> bool:
    """Return whether the columns span a direct summand."""
    return all(d in (0, 1) for d in U.matsnf())


def _built_up(basis: list[Gen]) -> Gen:
    """Add short maps, in two passes, whenever the rank grows and the image stays a direct summand."""
    total = 0 * basis[0]
    rank = 0
    for b in basis + basis:
        candidate = total + b
        new_rank = int(candidate.matrank())
        if new_rank > rank and is_primitive(candidate):
            total = candidate
            rank = new_rank
    return total


def _reduced_maps(homs: Homs, variables: Gen) -> list[Gen]:
    """Return a reduced basis of the maps, by increasing length, given a basis of their variables."""
    vectors = lll_basis(beside(flat(homs.of_variables(v)) for v in variables))
    return [unflat(v, homs.source.n) for v in sorted(vectors, key=lambda v: v.norml2())]


def shortest_isometry(homs: Homs, F: Gen, G: Gen) -> Gen | None:
    """Return a map P with P^T G P = F, if there is one among many of the shortest maps."""
    if len(homs.basis) > _LARGEST_EXHAUSTED_RANK:
        return None
    return _shortest_isometry(_reduced_maps(homs, lll_basis(homs.basis)), F, G, _MOST_VECTORS) or None


def short_maps(homs: Homs) -> Iterator[Gen]:
    """Yield some short maps, the likeliest to be unimodular first."""
    # Reducing the variables first is cheap, since there are few of them.
    variables = lll_basis(homs.basis)
    yield homs.of_variables(variables[0])
    basis = _reduced_maps(homs, variables)
    yield from basis
    built_up = _built_up(basis)
    yield built_up
    for a, b in islice(combinations([built_up, *basis], 2), _PAIRS):
        yield a + b
        yield a - b


def _short_solution_of_congruence(form: Gen, modulus: Gen) -> Gen | None:
    """Look for a short nonzero w for which the modulus divides the scalar product with ``form``.

    If w has entries of b bits, then form / modulus is needed only to n b bits, which keeps LLL quick.
    """
    n = len(form)
    for bits in _ENTRY_BITS:
        scale = 1 << min(n * bits, int(modulus).bit_length())
        rounded = (form * scale / modulus).round()
        lattice = below([beside([pari.matid(n), column([0] * n)]), pari([*rounded, scale]).Mat()])
        w = part(lattice.qflll()[0], 0, n)
        if w and form.mattranspose() * w % modulus == 0:
            return w
    return None


def small_cyclic_map(A: Gen, B: Gen) -> Gen | None:
    """Look for a small unimodular map, if one vector v generates Q^n under A.

    The image w of v fixes the map P. For any integer vectors, ``left * P * right`` is a rational linear form in w that
    must take an integer value. This one congruence is usually enough to single out a short w.
    """
    n = len(A)
    rng = random.Random(0)
    v, right, left = (column(rng.randint(-1, 1) for _ in range(n)) for _ in range(3))
    basis = krylov(A, v, n)
    if not modulo(basis, _TEST_PRIME).matdet():
        return None
    # If right = h(A) v, then P right = h(B) w.
    h, denominator = integral(basis.matsolve(right))
    form = krylov(B.mattranspose(), left, n) * h % denominator
    w = _short_solution_of_congruence(form, denominator)
    if w is None:
        return None
    # Solve P basis = images modulo a prime that exceeds the entries of a small P.
    q = (w.normlp() << _SLACK_BITS).nextprime()
    images = krylov(B, w, n)
    P = modulo(basis, q).mattranspose().matsolve(modulo(images, q).mattranspose()).mattranspose().centerlift()
    if P * A == B * P and abs(P.matdet()) == 1:
        return P
    return None


def _balancing_step(A: Gen, weight: int) -> Gen | None:
    """Return a unimodular U for which U^-1 A U is clearly smaller than A, if lattice reduction finds one."""
    identity = pari.matid(len(A))
    for depth in (max(3, len(A) // 2), 2, 1):
        # This is the sum of weight^(depth - k) |A^k v|^2, for k up to the depth.
        form = identity
        for k in range(1, depth + 1):
            form = A.mattranspose() * form * A + identity * weight**k
        U = form.qflllgram()
        gain = A.norml2() - U.matsolve(A * U).norml2()
        if gain * _LEAST_GAIN > A.norml2():
            return U
    return None


def balancing_basis(A: Gen) -> Gen:
    """Return a U of determinant 1 for which U^-1 A U has small entries.

    A form that adds up the lengths of v, A v, A^2 v, ... is nearly the same in every basis of Z^n. So bases that are
    reduced for it bring two conjugate matrices near each other.
    """
    n = len(A)
    # This is about the square of a typical eigenvalue.
    weight = max(1, int(abs((A * A).trace())) // n + int(abs(A.matdet()).sqrtnint(n)) ** 2)
    U = pari.matid(n)
    while True:
        step = _balancing_step(A, weight)
        if step is None:
            break
        A = step.matsolve(A * step)
        U *= step
    first_sign = pari([U.matdet(), *[1] * (n - 1)]).matdiagonal()
    return U * first_sign
