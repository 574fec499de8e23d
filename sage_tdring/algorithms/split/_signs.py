"""The action of the signs on triangular matrices, through a chain of stabilisers.

A triangular matrix is a list of *ragged* rows, each starting at the diagonal. It is built from
the bottom up. A new row lives modulo the rows of a matrix of *relations*, and the automorphisms
of the block below act on it from the right. They are commuting involutions, and the signs on
their diagonals determine them. See doc/beyond/normal_form.rst.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import prod
from typing import NamedTuple

from .._hermite import Basis, Hermite, Vector

Ragged = Sequence[Vector]
Relations = Callable[[int, Ragged], Ragged]


def conjugation_relations(eigenvalue: int, block: Ragged) -> Ragged:
    """Return what unipotent conjugation can add to a row above ``block`` (Proposition 3.5)."""
    return [[row[0] - eigenvalue, *row[1:]] for row in block]


def _column_relations(pivot: int, block: Ragged) -> Ragged:
    """Return what column operations can add to a row above ``block``."""
    return [[-pivot]] * len(block)


def row_times(row: Vector, matrix: Ragged) -> list[int]:
    """Return ``row * matrix``; the row may be cut short, and so is the result."""
    size = len(row)
    result = [0] * size
    for j, c in enumerate(row):
        if c:
            for i, x in zip(range(j, size), matrix[j]):
                result[i] += c * x
    return result


def _compose(first: Ragged | None, second: Ragged | None) -> Ragged | None:
    """Multiply, with ``None`` for the identity."""
    if first is None:
        return second
    if second is None:
        return first
    return [row_times(row, second[j:]) for j, row in enumerate(first)]


def negative(matrix: Ragged) -> Ragged:
    """Return minus the matrix."""
    return [[-x for x in row] for row in matrix]


def sign_of(matrix: Ragged) -> int:
    """Return the determinant of a matrix with signs on its diagonal."""
    return prod([row[0] for row in matrix])


def _divided_image(row: Vector, matrix: Ragged | None, relations: Ragged) -> tuple[list[int], list[int]]:
    """Reduce ``row * matrix`` from left to right; return the remainder and the quotients."""
    rest = list(row) if matrix is None else row_times(row, matrix)
    size = len(rest)
    quotients = [0] * size
    for j in range(size):
        relation = relations[j]
        q = (rest[j] - rest[j] % abs(relation[0])) // relation[0]
        if q:
            quotients[j] = q
            for i, x in zip(range(j, size), relation):
                rest[i] -= q * x
    return rest, quotients


def reduced_image(row: Vector, matrix: Ragged | None, relations: Ragged) -> list[int]:
    """Return the least natural remainder of ``row * matrix``. ``None`` stands for the identity."""
    remainder, _ = _divided_image(row, matrix, relations)
    return remainder


def extend(matrix: Ragged, row: Vector, relations: Ragged) -> Ragged:
    """Return ``matrix`` bordered by the row that brings ``row * matrix`` to reduced form."""
    _, quotients = _divided_image(row, matrix, relations)
    return [[1, *quotients], *matrix]


def extend_group(stabilizer: Sequence[Ragged], row: Vector, relations: Ragged) -> list[Ragged]:
    """Return the automorphisms of a block with ``row`` on top. Minus the identity comes last."""
    minus_one = [[-1] + [0] * k for k in range(len(row), -1, -1)]
    return [*(extend(g, row, relations) for g in stabilizer), minus_one]


def special_subgroup(group: Sequence[Ragged]) -> list[Ragged]:
    """Return generators of determinant 1, for a group of odd size from ``extend_group``."""
    return [g if sign_of(g) == 1 else negative(g) for g in group[:-1]]


def orbit_and_stabilizer(
    row: Vector, group: Sequence[Ragged], relations: Ragged
) -> tuple[dict[int, Ragged | None], list[Ragged]]:
    """Follow the last entry of ``row`` under a group that fixes the others.

    Return its at most four values, each with an element that gives it, and its stabiliser.
    """
    orbit: dict[int, Ragged | None] = {row[-1]: None}
    stabilizer = []
    for g in group:
        value = reduced_image(row, g, relations)[-1]
        if value in orbit:
            # The elements are commuting involutions, so this product fixes the value.
            stabilizer.append(_compose(g, orbit[value]) or g)
        else:
            for h in [_compose(g, h) for h in orbit.values()]:
                orbit[reduced_image(row, h, relations)[-1]] = h
    return orbit, stabilizer


def _least_row(
    row: Vector, group: Sequence[Ragged], relations: Ragged
) -> tuple[list[int], Ragged | None, Sequence[Ragged]]:
    """Return the least row in an orbit, an element that gives it, and its stabiliser."""
    least = reduced_image(row, None, relations)
    mover = None
    while True:
        images = [reduced_image(least, g, relations) for g in group]
        moved = next((j for j, x in enumerate(least) if any(image[j] != x for image in images)), None)
        if moved is None:
            return least, mover, group
        orbit, group = orbit_and_stabilizer(least[: moved + 1], group, relations)
        best = orbit[min(orbit)]
        least = reduced_image(least, best, relations)
        mover = _compose(mover, best)


class ReducedMatrix(NamedTuple):
    """A reduced matrix, the matrix that multiplied the input on the right, and automorphisms."""

    form: Ragged
    transformation: Ragged
    automorphisms: Sequence[Ragged]


def least_form(
    rows: Ragged, relations_of: Relations, *, use_signs: bool = True, determinant: int | None = None
) -> ReducedMatrix:
    """Return the least equivalent matrix, reading rows from the bottom up.

    With ``determinant``, the transformation has that determinant.
    """
    form: Ragged = []
    transformation: Ragged = []
    group: Sequence[Ragged] = []
    for head, *tail in reversed(rows):
        # In even size, the determinant is settled before the last row, since minus the identity cannot mend it later.
        if determinant and len(rows) % 2 == 0 and len(form) == len(rows) - 1:
            group = special_subgroup(group)
            if sign_of(transformation) != determinant:
                transformation = negative(transformation)
        relations = relations_of(head, form)
        least, mover, stabilizer = _least_row(row_times(tail, transformation), group, relations)
        transformation = extend(_compose(transformation, mover) or [], tail, relations)
        form = [[head, *least], *form]
        if use_signs:
            group = extend_group(stabilizer, least, relations)
    if determinant and sign_of(transformation) != determinant:
        transformation = negative(transformation)
    return ReducedMatrix(form, transformation, group)


def ragged_rows(columns: Basis) -> Ragged:
    """Return the ragged rows of the triangular matrix with these columns."""
    return [row[i:] for i, row in enumerate(zip(*columns))]


def full_rows(rows: Ragged) -> list[tuple[int, ...]]:
    """Return the rows of a ragged matrix, with their leading zeros."""
    return [(0,) * i + tuple(row) for i, row in enumerate(rows)]


class LeastLattice(NamedTuple):
    """The least lattice ``signs * L``, and generators of the signs that fix it."""

    basis: Hermite
    signs: list[int]
    stabilizer: list[list[int]]


def least_lattice(basis: Basis) -> LeastLattice:
    """Return the canonical member of the orbit of a lattice under the signs."""
    least = least_form(ragged_rows(basis), _column_relations)
    return LeastLattice(
        tuple(zip(*full_rows(least.form))),
        [row[0] for row in least.transformation],
        [[row[0] for row in g] for g in least.automorphisms],
    )
