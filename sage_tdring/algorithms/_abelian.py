"""Abelian groups given by generators and relations. See "Lattices and abelian groups" in doc/common_methods.rst.

An element is a vector of exponents in a product of cyclic groups with given ``orders``, of which 0 stands for an
infinite one.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from math import gcd, lcm
from operator import mul
from typing import NamedTuple

from sage.all import Integer

from .._support._boundary import guarded, using_pari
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
from ._linear import Gen, column, integers, lll_basis, nearest
from ._trees import box

Exponents = tuple[int, ...]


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


class ByExponents:
    """The arithmetic of a finite group whose elements are kept as their exponents, under the names of ``Picard``."""

    orders: list[int]

    @property
    def identity(self) -> Exponents:
        return (0,) * len(self.orders)

    def invariants(self) -> tuple[Integer, ...]:
        return tuple(map(Integer, self.orders))

    def multiply(self, first: Exponents, second: Exponents) -> Exponents:
        return tuple([(a + b) % d for a, b, d in zip(first, second, self.orders)])

    def power(self, residues: Exponents, k: int) -> Exponents:
        return tuple([a * k % d for a, d in zip(residues, self.orders)])

    def order_of(self, residues: Exponents) -> int:
        return lcm(*[d // gcd(a, d) for a, d in zip(residues, self.orders)])

    def exponents(self, residues: Exponents) -> list[int]:
        return list(residues)

    def residues_of_exponents(self, exponents: Mapping[int, int]) -> Exponents:
        return tuple([exponents.get(i, 0) for i in range(len(self.orders))])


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
    padding = [[0] * k] * (k - len(relations))
    left, _, form = pari_columns([*padding, *relations]).matsnf(1)
    # In PARI's form each entry is a multiple of the next.
    kept = [j for j in reversed(range(k)) if form[j, j] != 1]
    exponent = int(form[0, 0])

    def columns(matrix: Gen) -> list[Vector]:
        return [reduce_exponents(integers(matrix[j]), [exponent] * k) for j in kept]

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
            if not elements:
                return ()
            return _echelon([integers(v)[: len(elements)] for v in solutions])
    # Each coordinate is a congruence, which we write modulo the exponent.
    exponent = lcm(*orders)
    conditions = [[x * (exponent // d) for x in entries] for entries, d in zip(zip(*elements), orders) if any(entries)]
    return hermite(kernel(conditions, exponent, len(elements)), [exponent] * len(elements))


def word_in(elements: Sequence[Vector], target: Vector, orders: Vector) -> list[int] | None:
    """Return exponents with which the elements give the target, if there are any."""
    relations = relations_among([*elements, [-x for x in target]], orders)
    # The last relation has the least multiple of the target that the elements give.
    if not relations or relations[-1][-1] != 1:
        return None
    return list(relations[-1][:-1])


def short_word_in(elements: Sequence[Vector], target: Vector, orders: Vector) -> list[int] | None:
    """Return ``word_in`` with small exponents of either sign."""
    word = word_in(elements, target, orders)
    if not word:
        return word
    with using_pari():
        return integers(nearest(column(word), lll_basis(pari_columns(relations_among(elements, orders)))))


def word_modulo(vectors: Sequence[Vector], basis: Basis, target: Vector) -> list[int] | None:
    """Return ``word_in`` for Z^n modulo a lattice."""
    # The index times the coordinates in the basis embeds that group in a product of cyclic ones.
    orders = [determinant(basis)] * len(basis)
    embedding = scaled_inverse(basis, orders)

    def image(v: Vector) -> list[int]:
        return reduce_exponents(combination(v, embedding), orders)

    return word_in(list(map(image, vectors)), image(target), orders)


def subgroups_of_p_group(orders: Vector, p: int) -> Iterator[Hermite]:
    """Yield the Hermite basis of each lattice that contains ``diagonal(orders)``, for powers of ``p``."""
    if not orders:
        yield ()
        return
    for block in subgroups_of_p_group(orders[:-1], p):
        structure = smith(block)
        pivot = orders[-1]
        while pivot:
            # The rest of the new column is killed by the cofactor of its pivot, modulo the block.
            sizes = [gcd(d, orders[-1] // pivot) for d in structure.orders]
            for c in box(sizes):
                steps = [x * d // size for x, d, size in zip(c, structure.orders, sizes)]
                _, rest = divide(block, structure.element(steps, len(block)))
                yield (*((*b, 0) for b in block), (*rest, pivot))
            pivot //= p
