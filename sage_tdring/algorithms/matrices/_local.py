"""Conjugacy over Z_p, by splitting off common summands.

The matrices A and B make Z_p^n into modules M and N. An idempotent e of End(M) and an idempotent f of End(N) cut out
the summands that are not yet matched. Matrices are kept modulo a power q of p that is high enough to lift them back to
exact maps. See "Conjugacy" in the manual's methods, step 2.
"""

from __future__ import annotations

import random
from collections.abc import Callable

from ..._support._pari import pari
from .._linear import Gen, beside, evaluate, image_mod_p, modulo, variable
from ._homs import Homs

# Random maps that are tried as they are. The maps back cost about as much as one more round for each few unknowns.
_DIRECT_TRIES = 12
_RANK_PER_ROUND = 200
# Products that are tried in vain before a proof is sought that all would fail.
_SPLITTING_TRIES = 12


def is_unit(U: Gen, p: int) -> bool:
    """Return whether an integer matrix is invertible modulo ``p``."""
    return bool(modulo(U, p).matdet())


def projector(f: Gen, factor: Gen) -> Gen:
    """Return the polynomial that is 0 modulo the full power of ``factor`` in ``f``, and 1 modulo the rest, over F_p."""
    power = (factor ** int(f.poldegree())).gcd(f)
    cofactor, _, constant = power.gcdext(f / power)
    return (power * cofactor / constant % f).lift()


def _images(maps: list[Gen], space: Gen, idempotent: Gen, p: int) -> Gen:
    """Return a basis modulo ``p`` of the span of the images of a subspace, projected by an idempotent."""
    if not len(space):
        return space
    images = image_mod_p(beside(U * space for U in maps), p)
    return image_mod_p(idempotent * images % p, p)


def _is_nilpotent(forward: list[Gen], backward: list[Gen], e: Gen, f: Gen, p: int) -> bool:
    """Return whether the maps from eM to fN and back span an ideal of End(eM) that is nilpotent modulo ``p``.

    The images of eM/p under its powers decrease, so they reach 0 or stop for good.
    """
    space = image_mod_p(e, p)
    while len(space):
        there = _images(forward, space, f, p)
        back = _images(backward, there, e, p)
        if len(back) == len(space):
            return False
        space = back
    return True


def _by_common_summands(homs: Homs, backward: Homs, p: int, rng: random.Random) -> Gen | None:
    """Return an isomorphism over Z_p as a sum of isomorphisms between summands, or ``None`` if there is none."""
    n = homs.source.n
    q = homs.precision(p)
    x = modulo(variable(), p)
    e = pari.matid(n)
    f = pari.matid(n)
    isomorphism = 0 * e
    failures = 0
    while e % p:
        u = f * homs.random_element(rng, p) * e % q
        v = e * backward.random_element(rng, p) * f % q
        charpoly = modulo(v * u, p).charpoly()
        if charpoly == x**n:
            failures += 1
            if failures % _SPLITTING_TRIES == 0 and _is_nilpotent(homs.matrices, backward.matrices, e, f, p):
                # A common summand would put its idempotent in that ideal. So by Krull and Schmidt, M and N differ.
                return None
            continue
        failures = 0
        # Fitting's lemma: u is an isomorphism between the summands on which vu and uv are invertible.
        onto_invertible_part = projector(charpoly * x, x)
        matched_in_source = evaluate(onto_invertible_part, v * u % q, q)
        matched_in_target = evaluate(onto_invertible_part, u * v % q, q)
        isomorphism = (isomorphism + u * matched_in_source) % q
        e = (e - matched_in_source) % q
        f = (f - matched_in_target) % q
    return homs.element(homs.coordinates(isomorphism, p))


def local_isomorphism(homs: Homs, backward: Callable[[], Homs], p: int, rng: random.Random) -> Gen | None:
    """Return a map that is invertible modulo ``p``, or ``None`` if there is none.

    ``backward`` gives the maps the other way. The random choices never affect whether a map is found.
    """
    for _ in range(_DIRECT_TRIES * (1 + homs.rank // _RANK_PER_ROUND)):
        U = homs.random_element(rng, p)
        if is_unit(U, p):
            return U
    return _by_common_summands(homs, backward(), p, rng)
