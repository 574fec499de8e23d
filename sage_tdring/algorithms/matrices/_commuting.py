"""Commuting rational matrices as polynomials in one combination of them. See "Commuting matrices" in doc/matrices.rst.

If the A_i are diagonalisable, a combination C that separates their systems of eigenvalues generates their algebra, and
almost every one does. Write A_i = f_i(C), and let D be the same combination of some B_i. Then P conjugates each A_i to
B_i exactly when B_i = f_i(D) for each i, and P conjugates C to D.
"""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, count
from typing import NamedTuple

from sage.all import QQ, matrix

from ..._support._boundary import guarded
from ..._support._types import Matrix, Polynomial
from .._hermite import Vector, diagonal

_MIXTURES = 3
# A combination with random coefficients below this bound fails with a chance of about n^2 over it.
_RANDOM_BOUND = 2**32
_RANDOM_TRIES = 3


class Generator(NamedTuple):
    """The combination C with these ``weights``, and the f_i."""

    weights: Vector
    minimal_polynomial: Polynomial
    polynomials: list[Polynomial]


def check_one_size(matrices: Sequence[Matrix]) -> None:
    """Refuse an empty list, and matrices of several sizes."""
    sizes = sorted({A.nrows() for A in matrices})
    if not sizes:
        raise ValueError("no matrices given")
    if len(sizes) > 1:
        raise ValueError(f"the matrices must have one size, not {sizes}")


def check_commuting(matrices: Sequence[Matrix]) -> None:
    """Refuse a list unless its matrices commute."""
    check_one_size(matrices)
    for (i, A), (j, B) in combinations(enumerate(matrices), 2):
        if A * B != B * A:
            raise ValueError(f"matrices {i} and {j} do not commute")


def _combination(weights: Vector, matrices: Sequence[Matrix]) -> Matrix:
    return matrices[0].parent().sum(c * A for c, A in zip(weights, matrices) if c)


def _as_polynomials(weights: Vector, matrices: Sequence[Matrix]) -> Generator | None:
    C = _combination(weights, matrices)
    mu = C.minpoly()
    powers = matrix(QQ, [P.list() for P in C.powers(mu.degree())])
    given = matrix(QQ, [A.list() for A in matrices])
    # As many entries as there are powers determine a polynomial. The other entries check it.
    entries = powers.pivots()
    coefficients = powers.matrix_from_columns(entries).solve_left(given.matrix_from_columns(entries))
    if coefficients * powers != given:
        return None
    return Generator(weights, QQ["x"](mu.list()), [QQ["x"](row.list()) for row in coefficients])


def _first_generator(candidates: Iterable[Vector], matrices: Sequence[Matrix]) -> Generator | None:
    return next(filter(None, (_as_polynomials(weights, matrices) for weights in candidates)), None)


def _small_weights(length: int, mixtures: int | None) -> Iterator[Vector]:
    yield from diagonal([1] * length)
    for k in count(1) if mixtures is None else range(1, mixtures + 1):
        yield [k**i for i in range(length)]


@guarded
def as_polynomials_in_one(matrices: Sequence[Matrix], mixtures: int | None = _MIXTURES) -> Generator | None:
    """Try each matrix for C, and then the sums of the k^i A_i for some k = 1, 2, ..., or for all."""
    return _first_generator(_small_weights(len(matrices), mixtures), matrices)


def _any_generator(matrices: Sequence[Matrix]) -> Generator | None:
    rng = random.Random(0)
    candidates = [[rng.randrange(bound) for _ in matrices] for bound in (4, 16, 256) + (_RANDOM_BOUND,) * _RANDOM_TRIES]
    return as_polynomials_in_one(matrices) or _first_generator(candidates, matrices)


@guarded
def matching_generators(first: Sequence[Matrix], second: Sequence[Matrix]) -> tuple[Matrix, Matrix] | None:
    """Return C and D for two lists of commuting matrices, or ``None`` if the lists are not similar over Q."""
    generator = _any_generator(first) or _any_generator(second)
    if generator is None:
        raise NotImplementedError(
            "conjugacy of these lists is not decided: no combination of the matrices was found of which all are "
            "polynomials. There is one whenever they are diagonalisable"
        )
    C = _combination(generator.weights, first)
    D = _combination(generator.weights, second)
    for f, A, B in zip(generator.polynomials, first, second):
        if f(C) != A or f(D) != B:
            return None
    return C, D
