"""Small steps on PARI's matrices. A lattice or a subspace is spanned by the columns of one."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from cypari2 import PariError
from cypari2.gen import Gen as Gen
from sage.all import QQ, ZZ, Rational, matrix

from .._support._pari import gp, pari
from .._support._types import Matrix


def beside(blocks: Iterable[Gen]) -> Gen:
    """Return matrices and columns side by side."""
    return pari([block for block in blocks if len(block)]).matconcat()


def below(blocks: Iterable[Gen]) -> Gen:
    """Return matrices one under another."""
    return pari(list(blocks)).Col().matconcat()


def block_diagonal(blocks: Iterable[Gen]) -> Gen:
    """Return the matrix with these blocks, which need not be square, along its diagonal."""
    return pari(list(blocks)).matdiagonal().matconcat()


def column(entries: Iterable[Any]) -> Gen:
    """Return a column vector."""
    return pari(list(entries)).Col()


def variable(name: str = "x") -> Gen:
    """Return a variable of polynomials. ``pari(name)`` would be whatever the user assigned to it."""
    return pari([0, 1]).Polrev(name)


@lru_cache(maxsize=1024)
def _range(start: int, stop: int) -> Gen:
    return pari(list(range(start + 1, stop + 1))).Vecsmall()


def part(x: Gen, start: int, stop: int) -> Gen:
    """Return some consecutive entries of a vector, or columns of a matrix."""
    return x.vecextract(_range(start, stop))


def rows(A: Gen, start: int, stop: int) -> Gen:
    """Return some consecutive rows."""
    return A.vecextract(_range(start, stop), _range(0, len(A)))


def flat(A: Gen) -> Gen:
    """Return the columns of a matrix as one long column."""
    return A.Vec().concat()


def unflat(v: Gen, height: int) -> Gen:
    """Undo ``flat``."""
    return pari([part(v, k, k + height) for k in range(0, len(v), height)]).Mat()


def modulo(x: Gen, m: int | Gen) -> Gen:
    """Return the image in Z/m. Denominators must be prime to ``m``."""
    return x * pari(1).Mod(m)


def integral(x: Gen) -> tuple[Gen, Gen]:
    """Return a numerator and the least denominator."""
    denominator = x.denominator()
    return x * denominator, denominator


def inverse(A: Gen) -> Gen:
    """Return the inverse of a rational matrix."""
    try:
        return A**-1
    except PariError:
        # That fails if the determinant is a multiple of the first prime that PARI works with.
        return A.matsolve(pari.matid(len(A)))


def kernel_modulo(conditions: Gen, m: int | Gen) -> Gen:
    """Return the Hermite basis of the integer vectors that an integer matrix takes to 0 modulo ``m``."""
    # They are m times the dual of the span of the rows and of m Z^n.
    rows_and_modulus = conditions.mattranspose().mathnfmodid(m)
    return (inverse(rows_and_modulus).mattranspose() * m).mathnfmodid(m)


def integral_preimage(A: Gen) -> Gen:
    """Return the Hermite basis of the integer vectors that a rational matrix keeps integral."""
    return kernel_modulo(*integral(A))


def kernel_mod_p(A: Gen, p: int) -> Gen:
    """Return a basis of the kernel over F_p, lifted."""
    return modulo(A, p).matker().lift()


def image_mod_p(A: Gen, p: int) -> Gen:
    """Return some of the columns, which are a basis of the image over F_p."""
    if not len(A):
        return A
    _, independent = modulo(A, p).matindexrank()
    return A.vecextract(independent)


def lll_basis(basis: Gen) -> Gen:
    """Return an LLL-reduced basis of a rational lattice."""
    if not len(basis):
        return basis
    numerators, _ = integral(basis)
    return basis * numerators.qflll()


def nearest(v: Gen, basis: Gen) -> Gen:
    """Return a short vector congruent to ``v`` modulo a reduced lattice, by Babai's rounding."""
    if not len(basis):
        return v
    transpose = basis.mattranspose()
    return v - basis * (transpose * basis).matsolve(transpose * v).round()


def short_solution(A: Gen, b: Gen) -> Gen | None:
    """Return a short integer solution of ``A x = b``, for rational ``A`` and ``b``, if there is one."""
    if not b:
        return column([0] * len(A))
    if not A:
        return None
    numerators, _ = integral(A)
    # Z^n is the direct sum of the kernel and of a complement, on which there is at most one solution.
    kernel, complement = numerators.qflll(4)
    x = (A * complement).matinverseimage(b)
    if not len(x) or x.denominator() != 1:
        return None
    return nearest(complement * x, lll_basis(kernel))


def evaluate(f: Gen, A: Gen, m: int = 0) -> Gen:
    """Return a polynomial in a square matrix, reduced modulo ``m`` if that is given."""
    if m:
        return evaluate(f, modulo(A, m)).lift()
    return gp("(v, A) -> subst(Pol(v), 'x, A) + 0 * A", f.Vec(), A)


def krylov(A: Gen, vectors: Gen, length: int) -> Gen:
    """Return the vectors, their images, and so on."""
    powers = [vectors]
    for _ in range(length - 1):
        powers.append(A * powers[-1])
    return beside(powers)


def power_modulo(A: Gen, k: int, m: int | Gen) -> Gen:
    """Return a power of an integer matrix modulo ``m``."""
    result = pari.matid(len(A))
    for bit in bin(k)[2:]:
        result = result * result % m
        if bit == "1":
            result = result * A % m
    return result


def integers(v: Gen) -> list[int]:
    """Return the entries of a vector."""
    return list(map(int, v))


def to_sage(A: Gen, ring: Any = ZZ) -> Matrix:
    """Return a Sage matrix over ``ZZ`` or ``QQ``."""
    if not len(A):
        return matrix(ring, 0, 0)
    return matrix(ring, A.nrows(), len(A), list(map(ring, flat(A.mattranspose()))))


def rationals(v: Iterable[Gen]) -> tuple[Rational, ...]:
    """Return the entries of a vector in Sage."""
    return tuple(map(QQ, v))
