"""Abelian groups given by generators and relations. The order 0 stands for an infinite cyclic group."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import gcd, lcm
from operator import mul
from typing import Any, NamedTuple

from .._support._boundary import guarded, using_pari
from . import _linear
from ._hermite import (
    Basis,
    Hermite,
    Vector,
    combination,
    determinant,
    diagonal,
    divide,
    hermite,
    kernel,
    pari_columns,
    scaled_inverse,
)
from ._linear import column, integers, nearest
from ._trees import box


class Smith(NamedTuple):
    """A quotient of Z^k as a product of cyclic groups of increasing, dividing orders.

    ``generators`` are vectors of Z^k; ``projections`` give the exponents of a vector.
    """

    orders: list[int]
    generators: list[Vector]
    projections: list[Vector]

    def exponents(self, v: Vector) -> list[int]:
        """Return the least exponents of a vector."""
        return reduce_exponents([sum(map(mul, f, v)) for f in self.projections], self.orders)

    def element(self, exponents: Vector, k: int) -> Vector:
        """Return a vector of Z^k with these exponents."""
        if not self.generators:
            return (0,) * k
        return combination(exponents, self.generators)


def reduce_exponents(exponents: Vector, orders: Vector) -> list[int]:
    """Return the least natural exponents in the finite factors."""
    return [e % d if d else e for e, d in zip(exponents, orders)]


def smith(relations: Basis, k: int | None = None) -> Smith:
    """Return the structure of Z^k modulo independent relations, of which there are ``k`` by default."""
    k = len(relations) if k is None else k
    if not k:
        return Smith([], [], [])
    return _smith_by_pari(relations, k)


@guarded
def _smith_by_pari(relations: Basis, k: int) -> Smith:
    left, _, form = pari_columns([*[[0] * k] * (k - len(relations)), *relations]).matsnf(1)
    kept = [j for j in reversed(range(k)) if form[j, j] != 1]
    exponent = int(form[0, 0])

    def columns(matrix: Any) -> list[Vector]:
        return [[int(x) % exponent if exponent else int(x) for x in matrix[j]] for j in kept]

    return Smith([int(form[j, j]) for j in kept], columns(left**-1), columns(left.mattranspose()))


def quotient(relations: Sequence[Vector], orders: Vector) -> Smith:
    """Return the structure of a product of cyclic groups modulo some of its elements."""
    if all(orders):
        return smith(hermite(relations, orders))
    return smith(_echelon([*relations, *diagonal(orders)]), len(orders))


def _echelon(vectors: Sequence[Vector]) -> Hermite:
    if not vectors:
        return ()
    with using_pari():
        return tuple(tuple(map(int, column)) for column in pari_columns(vectors).mathnf())


def relations_among(elements: Sequence[Vector], orders: Vector) -> Hermite:
    """Return the Hermite basis of the relations among elements of a product of cyclic groups."""
    if not all(orders):
        with using_pari():
            solutions = pari_columns([*elements, *diagonal(orders)]).matkerint()
            return _echelon([list(map(int, v))[: len(elements)] for v in solutions] if elements else ())
    exponent = lcm(*orders)
    conditions = [[x * (exponent // d) for x in column] for column, d in zip(zip(*elements), orders) if any(column)]
    return hermite(kernel(conditions, exponent, len(elements)), [exponent] * len(elements))


def word_in(elements: Sequence[Vector], target: Vector, orders: Vector) -> list[int] | None:
    """Return exponents with which the elements give the target, if there are any."""
    relations = relations_among([*elements, [-x for x in target]], orders)
    return list(relations[-1][:-1]) if relations and relations[-1][-1] == 1 else None


def short_word_in(elements: Sequence[Vector], target: Vector, orders: Vector) -> list[int] | None:
    """Return ``word_in`` with small exponents of either sign."""
    if not (word := word_in(elements, target, orders)):
        return word
    with using_pari():
        return integers(nearest(column(word), _linear.lll_basis(pari_columns(relations_among(elements, orders)))))


def word_modulo(vectors: Sequence[Vector], basis: Basis, target: Vector) -> list[int] | None:
    """Return ``word_in`` for Z^n modulo a lattice."""
    orders = [determinant(basis)] * len(basis)
    rows = list(zip(*scaled_inverse(basis, orders)))
    *images, image = (reduce_exponents([sum(map(mul, row, v)) for row in rows], orders) for v in (*vectors, target))
    return word_in(images, image, orders)


def subgroups_of_p_group(orders: Vector, p: int) -> Iterator[Hermite]:
    """Yield the Hermite basis of each lattice that contains ``diagonal(orders)``, for powers of ``p``."""
    if not orders:
        yield ()
        return
    for block in subgroups_of_p_group(orders[:-1], p):
        structure, pivot = smith(block), orders[-1]
        while pivot:
            # The rest of the new column is killed by the cofactor of its pivot, modulo the block.
            sizes = [gcd(d, orders[-1] // pivot) for d in structure.orders]
            for c in box(sizes):
                steps = [x * d // size for x, d, size in zip(c, structure.orders, sizes)]
                rest = divide(block, combination([0, *steps], [[0] * len(block), *structure.generators]))[1]
                yield (*((*b, 0) for b in block), (*rest, pivot))
            pivot //= p
