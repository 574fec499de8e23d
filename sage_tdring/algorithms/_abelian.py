"""Finite abelian groups given by generators and relations."""

from __future__ import annotations

from collections.abc import Sequence
from math import lcm
from typing import NamedTuple

from ._hermite import Basis, Hermite, Vector, hermite, kernel, pari_columns


class Smith(NamedTuple):
    """A quotient of Z^k as a product of cyclic groups of increasing, dividing orders.

    ``generators`` are vectors of Z^k; ``projections`` give the exponents of a vector.
    """

    orders: list[int]
    generators: list[Vector]
    projections: list[Vector]


def smith(relations: Basis) -> Smith:
    """Return the structure of Z^k modulo a lattice of full rank."""
    if not relations:
        return Smith([], [], [])
    left, _, form = pari_columns(relations).matsnf(1)
    kept = [j for j in reversed(range(len(relations))) if form[j, j] != 1]
    generators, projections = left**-1, left.mattranspose()
    exponent = int(form[0, 0])
    return Smith(
        [int(form[j, j]) for j in kept],
        [[int(x) % exponent for x in generators[j]] for j in kept],
        [[int(x) % exponent for x in projections[j]] for j in kept],
    )


def relations_among(elements: Sequence[Vector], orders: Vector) -> Hermite:
    """Return the lattice of relations among elements of a product of cyclic groups."""
    exponent = lcm(*orders)
    conditions = [[x * (exponent // d) for x in column] for column, d in zip(zip(*elements), orders) if any(column)]
    return hermite(kernel(conditions, exponent, len(elements)), [exponent] * len(elements))
