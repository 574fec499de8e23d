"""Few and small generators of a normalised lattice L, found without factoring. See doc/beyond/index.rst.

The basis of L is triangular, so the entries of a vector can be chosen from the last to the first, each within one
residue class.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from math import gcd, prod

from ..._support._boundary import guarded
from ..._support._pari import pari
from .._hermite import Basis, Hermite, Vector, determinant, pari_columns, pari_hermite, pari_products
from .._linear import Gen, column
from ._subrings import Subring

# How many vectors compete in ``least_generic_vector``.
_CANDIDATES = 24


def _nearest_zero(start: int, step: int) -> Iterator[int]:
    """Yield the integers congruent to ``start`` modulo ``step``, by absolute value."""
    above = start % step
    below = above - step
    while True:
        if above <= -below:
            yield above
            above += step
        else:
            yield below
            below -= step


def generic_vector(basis: Basis, moduli: Vector, last: int = 1) -> list[int]:
    """Return a small vector with no zero entry, and entries as prime to ``moduli`` as can be.

    They are a multiple of the conductor. If the lattice is invertible, the entries
    are prime to ``moduli`` and the vector generates the lattice at each of their primes.
    """
    vector = [last * x for x in basis[-1]]
    for j in range(len(basis) - 2, -1, -1):
        b = basis[j]
        vector[j] %= moduli[j]
        # Every possible entry is a multiple of this.
        forced = gcd(vector[j], b[j])
        entry = next(x for x in _nearest_zero(vector[j], b[j]) if x and gcd(x // forced, moduli[j]) == 1)
        multiple = (entry - vector[j]) // b[j]
        if multiple:
            vector[:j] = [x + multiple * y for x, y in zip(vector[:j], b)]
        vector[j] = entry
    return vector


def least_generic_vector(basis: Basis, moduli: Vector) -> list[int]:
    """Return the generic vector of least norm among the first few.

    LLL gains little here, and its output differs between versions of Sage.
    """
    lasts = (k for k in count(1) if gcd(k, moduli[-1]) == 1)
    tries = max(1, _CANDIDATES // max(1, len(basis) - 3))
    vectors = [generic_vector(basis, moduli, next(lasts)) for _ in range(tries)]
    return min(vectors, key=lambda v: abs(prod(v)))


def module_generators(basis: Hermite, ring: Subring) -> list[Vector]:
    """Return a few vectors that generate the module together with the conductor."""
    generators: list[Vector] = [generic_vector(basis, ring.conductor)]
    if determinant(basis) != ring.index:
        _complete(generators, basis, ring)
    return generators


@guarded
def _complete(generators: list[Vector], basis: Hermite, ring: Subring) -> None:
    """Append to one generator the sums of the basis vectors that are still missing, until none is."""
    order = pari_columns(ring.basis)
    # The span stays with PARI, since only its pivots are needed.
    reached = pari("[;]")

    def with_last_generator() -> Gen:
        return reached.concat(pari_products(column(generators[-1]).Mat(), order))

    while True:
        reached = pari_hermite(with_last_generator, 2 * len(basis), ring.conductor)
        missing = [b for j, b in enumerate(basis) if b[j] != int(reached[j, j])]
        if len(missing) <= 1:
            generators += missing
            return
        generators.append([sum(entries) for entries in zip(*missing)])
