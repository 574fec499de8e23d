"""The lattice of the integer vectors v with C v = 0 modulo m, for an integer matrix C of *conditions*.

It is given by a basis and the inverse of that basis, since inverting afterwards would cost more than finding it. This
cuts out the lattice X in "Conjugacy" in the manual's methods.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from ..._support._gp import GpFunction
from ..._support._pari import pari
from .._integers import prime_divisors, valuation
from .._linear import Gen, below, beside, inverse, part, rows

_unpacked_matrix = GpFunction(__file__, "unpacked_matrix")

# With more unknowns than this, elimination over finite fields beats a Hermite form.
_MANY_UNKNOWNS = 100
_LARGEST_MODULUS = 2**24
# Floating point is exact on integers up to twice this.
_EXACT = 2**52

# An array of numpy, which is imported late: that takes longer than importing this package.
Array = Any


class Kernel(NamedTuple):
    """A basis of the lattice, and its inverse."""

    basis: Gen
    inverse: Gen


def residues_as_array(A: Gen, m: int) -> Array:
    """Return the least natural residues of an integer matrix modulo a machine integer."""
    import numpy

    return numpy.array([c.Vecsmall().python_list_small() for c in A % m], dtype=numpy.int64).T


def _by_hermite_form(conditions: Gen, m: int | Gen) -> Kernel:
    """Let H be a basis of the span of the conditions and of m Z^n. The kernel has the basis m H^-T, by duality."""
    size = len(conditions)
    identity = pari.matid(size)
    form = conditions.mattranspose().mathnfmodid(m)
    # A column whose pivot is m can be replaced by m times a unit vector. These are most columns.
    proper = [k + 1 for k in range(size) if form[k, k] != m]
    if not proper:
        return Kernel(identity, identity)
    count = len(proper)
    everything = list(range(1, size + 1))
    order = proper + sorted(set(everything) - set(proper))
    # With the coordinates in this order H = [T, 0; S, m], and so m H^-1 = [m T^-1, 0; -S T^-1, 1].
    columns = form.vecextract(order, proper)
    unit_vectors = part(identity, count, size)
    H = beside([columns, m * unit_vectors])
    T_inverse = inverse(rows(columns, 0, count))
    scaled_inverse = m * T_inverse
    if count < size:
        S = rows(columns, count, size)
        scaled_inverse = beside([below([scaled_inverse, -S * T_inverse]), unit_vectors])
    old_order = pari(order).Vecsmall() ** -1
    basis = scaled_inverse.vecextract(old_order).mattranspose()
    return Kernel(basis, H.vecextract(old_order, everything).mattranspose() / m)


def _echelon(conditions: Array, p: int) -> tuple[list[int], Array]:
    """Return the pivots and the nonzero rows of the reduced echelon form modulo ``p``.

    Entries are reduced only where they are read, so the number of columns times p^2 must be less than 2^31.
    """
    import numpy

    C = (conditions % p).astype(numpy.int32)
    pivots: list[int] = []
    for j in range(C.shape[1]):
        rank = len(pivots)
        entries = C[:, j] % p
        candidates = numpy.flatnonzero(entries[rank:])
        if not len(candidates):
            continue
        k = rank + candidates[0]
        pivot_row = C[k, j:] % p * pow(int(entries[k]), -1, p) % p
        to_clear = numpy.flatnonzero(entries)
        C[to_clear, j:] -= numpy.outer(entries[to_clear], pivot_row)
        # Row k is now 0 modulo p, so it makes room.
        C[k] = C[rank]
        C[rank, :j] = 0
        C[rank, j:] = pivot_row
        pivots.append(j)
    return pivots, C[: len(pivots)] % p


def _to_pari(A: Array) -> Gen:
    """Pass each column as the digits of one long integer, which is far quicker than passing its entries."""
    packed = [int.from_bytes((c + _EXACT).astype(">u8").tobytes(), "big") for c in A.T]
    return _unpacked_matrix(packed, _EXACT)


def _product(A: Array, B: Array) -> Array:
    """Multiply in floating point. This is exact, since the caller keeps every partial sum below 2^53."""
    return (A.astype(float) @ B.astype(float)).astype("int64")


def _by_elimination(conditions: Gen, m: int, primes: list[int]) -> Kernel:
    """Pass to the kernel modulo one prime factor p of ``m``, divide the conditions by p there, and repeat.

    Let R be the echelon form modulo p. Its kernel has a basis 1 + D, where D is zero outside the rows of the pivots,
    and those are p - R at the pivots and -R elsewhere. The inverse of 1 + D has R / p in those rows.
    """
    import numpy

    size = len(conditions)
    C = residues_as_array(conditions, m)
    remaining_modulus = m
    basis = numpy.identity(size, dtype=numpy.int64)
    m_times_inverse = m * basis
    for p in primes:
        for _ in range(valuation(m, p)):
            pivots, R = _echelon(C, p)
            D = -R.astype(numpy.int64)
            D[range(len(pivots)), pivots] += p
            remaining_modulus //= p
            C = (C + _product(C[:, pivots], D)) // p % remaining_modulus
            basis += _product(basis[:, pivots], D)
            m_times_inverse[pivots] = _product(R, m_times_inverse) // p
            largest_entry = max(abs(basis).max(), abs(m_times_inverse).max())
            if largest_entry * size * p >= _EXACT:
                return _by_hermite_form(conditions, m)
    return Kernel(_to_pari(basis), _to_pari(m_times_inverse) / m)


def kernel_with_inverse(conditions: Gen, m: Gen) -> Kernel:
    """Return the lattice of the integer vectors that an integer matrix kills modulo ``m``."""
    unknowns = len(conditions)
    if unknowns > _MANY_UNKNOWNS and m < _LARGEST_MODULUS:
        primes = prime_divisors(int(m))
        if unknowns * max(primes, default=1) ** 2 < 2**31:
            return _by_elimination(conditions, int(m), primes)
    return _by_hermite_form(conditions, m)
