"""The class field of a quotient G of a ray class group of one field K. See "Ray class groups" in doc/methods.rst.

PARI's ``bnrclassfield`` takes the kernel of the map onto G, and uses Kummer theory. For each prime l that divides the
order of G, that needs the class group of K with the l-th roots of unity adjoined.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ..._support._pari import gp, pari, seeded, with_enough_precision
from .._abelian import relations_among
from .._hermite import Vector, pari_columns
from .._linear import Gen


def class_field_polynomial(
    bnf: Gen, modulus: Gen, signs: Sequence[int], exponents_of: Callable[[Gen], Vector], orders: Vector
) -> Gen:
    """Return a polynomial in x over K that defines the field.

    ``modulus`` is an ideal of the maximal order, and ``signs`` has a 1 for each real place that belongs to it.
    ``exponents_of`` takes an integral ideal that is prime to it to its exponents in G, which has the cyclic ``orders``.
    """
    if pari.version() < (2, 16):
        # That version needs the ramified primes as a row, but stores a column if ``nfinit`` was given them.
        bnf = gp("bnf -> bnf[7][5][8] = Vec(bnf[7][5][8]); bnf", bnf)
    with seeded():
        rays = gp("(bnf, n, signs) -> bnrinit(bnf, [n, signs], 1)", bnf, modulus, list(signs))
    generators = gp("rays -> [idealhnf(rays, g) | g <- rays.gen]", rays)
    kernel = pari_columns(relations_among(list(map(exponents_of, generators)), orders))
    return with_enough_precision(lambda bits: rays.bnrclassfield(kernel, 1, precision=bits))
