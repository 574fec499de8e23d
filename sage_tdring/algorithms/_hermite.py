"""Triangular bases of sublattices of Z^n.

A *basis* is a sequence of n vectors of which vector ``j`` is zero past coordinate ``j``.
They are the columns of an upper triangular matrix, as in PARI and in the paper. See "Lattices and abelian
groups" in doc/common_methods.rst.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from math import gcd, prod
from operator import add, mul, sub

from .._support._boundary import guarded
from .._support._pari import gp, pari
from ._linear import Gen
from ._memory import check_memory
from ._trees import box

Vector = Sequence[int]
Basis = Sequence[Vector]
Hermite = tuple[tuple[int, ...], ...]

_ALWAYS_SMALL = 32


def times(u: Vector, v: Vector) -> tuple[int, ...]:
    """Return the coordinatewise product."""
    return tuple(map(mul, u, v))


def vector_sum(u: Vector, v: Vector) -> tuple[int, ...]:
    """Return u + v."""
    return tuple(map(add, u, v))


def vector_difference(u: Vector, v: Vector) -> tuple[int, ...]:
    """Return u - v."""
    return tuple(map(sub, u, v))


def combination(coefficients: Vector, vectors: Sequence[Vector]) -> tuple[int, ...]:
    """Return the linear combination of ``vectors`` with the given coefficients."""
    return tuple([sum(map(mul, coefficients, column)) for column in zip(*vectors)])


def diagonal(entries: Vector) -> Hermite:
    """Return the basis of the diagonal lattice with these entries."""
    n = len(entries)
    return tuple((0,) * i + (d,) + (0,) * (n - i - 1) for i, d in enumerate(entries))


def determinant(basis: Basis) -> int:
    """Return the index of the lattice in Z^n."""
    return prod([b[j] for j, b in enumerate(basis)])


def pari_columns(vectors: Sequence[Vector]) -> Gen:
    """Return the PARI matrix whose columns are ``vectors``, of which there must be some."""
    return pari(list(zip(*vectors))).Col().Mat()


@guarded
def check_hermite(count: int, moduli: Vector) -> None:
    """Refuse a Hermite form of ``count`` vectors that PARI's stack would not hold."""
    size = (count + len(moduli)) * sum([m.bit_length() // 8 + 32 for m in moduli])
    check_memory(size, f"a Hermite form in degree {len(moduli)}", pari.stacksizemax())


def pari_hermite(columns: Callable[[], Gen], count: int, moduli: Vector) -> Gen:
    """Return PARI's Hermite form of ``count`` columns, which are made only if its stack will hold them."""
    if len(moduli) > _ALWAYS_SMALL:
        check_hermite(count, moduli)
    return columns().mathnfmodid(list(moduli))


def pari_products(factors: Gen, basis: Gen) -> Gen:
    """Return all coordinatewise products of the columns of two PARI matrices."""
    return gp("(G, B) -> concat([matmuldiagonal(B~, g)~ | g <- G])", factors, basis)


@guarded
def _hermite(columns: Callable[[], Gen], count: int, moduli: Vector) -> Hermite:
    return tuple([tuple(map(int, column)) for column in pari_hermite(columns, count, moduli)])


def hermite(vectors: Sequence[Vector], moduli: Vector) -> Hermite:
    """Return the Hermite basis of the span of ``vectors`` and of ``diagonal(moduli)``."""
    if not vectors or not moduli:
        return diagonal(moduli)
    return _hermite(lambda: pari_columns(vectors), len(vectors), moduli)


def hermite_of_products(factors: Sequence[Vector], basis: Basis, moduli: Vector) -> Hermite:
    """Return ``hermite`` of all coordinatewise products, which PARI forms faster than it converts them."""
    if len(factors) == 1:
        return hermite([times(factors[0], b) for b in basis], moduli)

    def columns() -> Gen:
        return pari_products(pari_columns(factors), pari_columns(basis))

    return _hermite(columns, len(factors) * len(basis), moduli)


def hermite_of_triangular(basis: Basis, moduli: Vector) -> Hermite:
    """Return the Hermite form of a basis with positive pivots, whose lattice contains ``diagonal(moduli)``."""
    reduced: list[list[int]] = []
    for j, b in enumerate(basis):
        # The entries are finished from the pivot upwards.
        rest = b[:j]
        tail = [b[j]]
        for k in range(j - 1, -1, -1):
            q, r = divmod(rest[k] % moduli[k], reduced[k][k])
            tail.append(r)
            if q:
                rest = [x - q * y for x, y in zip(rest, reduced[k])]
        reduced.append(tail[::-1])
    return tuple([(*b, *[0] * (len(basis) - len(b))) for b in reduced])


def divide(basis: Basis, vector: Vector) -> tuple[list[int], list[int]]:
    """Return the quotients and the least remainder of ``vector`` modulo the lattice."""
    rest = list(vector)
    quotients = [0] * len(basis)
    for j in range(len(basis) - 1, -1, -1):
        if rest[j]:
            b = basis[j]
            q, rest[j] = divmod(rest[j], b[j])
            if q:
                quotients[j] = q
                for i in range(j):
                    rest[i] -= q * b[i]
    return quotients, rest


def coordinates(basis: Basis, vector: Vector) -> list[int]:
    """Return the coordinates of a vector that lies in the lattice."""
    quotients, _ = divide(basis, vector)
    return quotients


def contains(basis: Basis, vector: Vector) -> bool:
    """Return whether the vector lies in the lattice."""
    _, remainder = divide(basis, vector)
    return not any(remainder)


def scaled_inverse(basis: Basis, moduli: Vector) -> list[list[int]]:
    """Return the coordinates of ``diagonal(moduli)``, which must lie in the lattice."""
    return [coordinates(basis, v) for v in diagonal(moduli)]


def axis_multiples(basis: Basis, moduli: Vector) -> tuple[int, ...]:
    """Return the least ``f_i`` with ``f_i e_i`` in the lattice, given multiples of them."""
    return tuple(m // gcd(m, *c) for m, c in zip(moduli, scaled_inverse(basis, moduli)))


def kernel(conditions: Iterable[Vector], modulus: int, n: int) -> list[tuple[int, ...]]:
    """Return a basis of the vectors orthogonal to all ``conditions`` modulo ``modulus``."""
    moduli = [modulus] * n
    # Duality swaps upper and lower triangular, so reverse before and after.
    span = hermite([c[::-1] for c in conditions], moduli)
    return [row[::-1] for row in zip(*scaled_inverse(span, moduli))][::-1]


def functionals(basis: Basis, vectors: Iterable[Vector], p: int) -> list[tuple[int, ...]]:
    """Return a basis of the maps from the lattice to F_p that vanish on ``vectors``."""
    solutions = kernel([coordinates(basis, v) for v in vectors], p, len(basis))
    return [f for j, f in enumerate(solutions) if f[j] == 1]


def hyperplane(basis: Basis, functional: Vector, p: int) -> list[Vector]:
    """Return a basis of the kernel of a map to F_p, given by its values on ``basis``."""
    first = next((j for j, value in enumerate(functional) if value % p), None)
    if first is None:
        return list(basis)
    pivot = basis[first]
    inverse = pow(functional[first], -1, p)
    result: list[Vector] = [*basis[:first], [p * x for x in pivot]]
    for b, value in zip(basis[first + 1 :], functional[first + 1 :]):
        c = value * inverse % p
        result.append([x - c * y for x, y in zip(b, pivot)] if c else b)
    return result


def vanishing(basis: Basis, points: Iterable[tuple[int, int]]) -> Basis:
    """Return a basis of the vectors whose coordinate ``i`` is divisible by ``p``, for each ``(p, i)``."""
    for p, i in points:
        basis = hyperplane(basis, [b[i] for b in basis], p)
    return basis


def affine_points(origin: Vector, directions: Sequence[Vector], p: int) -> Iterator[Vector]:
    """Yield ``origin`` plus each combination of ``directions`` with coefficients below ``p``."""
    vectors = [origin, *directions]
    return (combination(c, vectors) for c in box([p] * len(directions), (1,)))


def projective_points(vectors: Sequence[Vector], p: int) -> Iterator[Vector]:
    """Yield one point on each line of the F_p-space with basis ``vectors``."""
    for j, origin in enumerate(vectors):
        yield from affine_points(origin, vectors[:j], p)
