"""Integer matrices with distinct integer eigenvalues, and their lattices.

A class is named by the *entries* of its normal form above the diagonal, in reading order:
rows from the bottom up, each from left to right. See doc/beyond/normal_form.rst, and ``_signs`` for ragged rows.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain
from math import gcd
from typing import Any, NamedTuple

from sage.all import ZZ, PolynomialRing, identity_matrix, matrix, prod, vector

from ..._support._types import Matrix
from .._hermite import Basis, Hermite, Vector, coordinates, divide, hermite, times
from .._trees import box, leaves
from ._signs import (
    Ragged,
    conjugation_relations,
    extend_group,
    full_rows,
    least_form,
    orbit_and_stabilizer,
    ragged_rows,
    reduced_image,
    special_subgroup,
)
from ._subrings import conductor_bound, congruence_moduli

Entries = tuple[int, ...]


def entries_of(rows: Ragged) -> Entries:
    """Return the entries above the diagonal, in reading order."""
    return tuple(x for row in reversed(rows) for x in row[1:])


def rows_of(entries: Entries, roots: Vector) -> Ragged:
    """Return the triangular matrix with this diagonal and these entries."""
    rows = [[a, *entries[k * (k - 1) // 2 : k * (k + 1) // 2]] for k, a in enumerate(reversed(roots))]
    return rows[::-1]


def sage_matrix(rows: Ragged) -> Matrix:
    """Return a ragged matrix as a Sage matrix."""
    return matrix(ZZ, len(rows), len(rows), [x for row in full_rows(rows) for x in row])


def left_eigenvectors(A: Matrix, roots: Vector) -> list[Vector]:
    """Return primitive ``w_i`` with ``w_i A = a_i w_i``.

    For any ``v``, the vector ``v chi(A) / (A - a_i)`` is a multiple of ``w_i``, so one Krylov
    sequence gives them all, unless ``v`` happens to miss some.
    """
    n = len(roots)
    x = PolynomialRing(ZZ, "x").gen()
    chi = prod(x - a for a in roots)
    cofactors = matrix(ZZ, n, n, [(chi // (x - a)).list() for a in roots])
    found: dict[int, Vector] = {}
    for start in chain([vector(ZZ, [k * k + 1 for k in range(n)])], identity_matrix(ZZ, n)):
        for i, row in enumerate((cofactors * A.iterates(start, n)).rows()):
            if i not in found and row:
                w = list(map(int, row))
                content = gcd(*w)
                found[i] = [c // content for c in w]
        if len(found) == n:
            break
    return [found[i] for i in range(n)]


def lattice_of_matrix(A: Matrix, roots: Vector) -> tuple[Hermite, list[Vector]]:
    """Return the lattice on which ``x`` acts as ``A``: its Hermite basis, and the basis giving ``A``."""
    vectors: list[Vector] = list(zip(*left_eigenvectors(A, roots)))
    return hermite(vectors, conductor_bound(congruence_moduli([roots]))), vectors


def lattice_of_triangular(rows: Ragged) -> Hermite:
    """Return the Hermite basis of the lattice on which ``x`` acts as a triangular matrix."""
    full = full_rows(rows)
    eigenvectors = []
    for i, (a, *_) in enumerate(rows):
        # Each further entry of the left eigenvector may need a larger common denominator.
        w = [0] * i + [1]
        for j in range(i + 1, len(rows)):
            total = sum([x * row[j] for x, row in zip(w, full)])
            gap = full[j][j] - a
            common = gcd(total, gap)
            if common != gap:
                w = [x * (gap // common) for x in w]
            w.append(-total // common)
        eigenvectors.append(w)
    basis: list[Vector] = []
    for j, column in enumerate(zip(*eigenvectors)):
        _, remainder = divide(basis, column[:j])
        basis.append((*remainder, *column[j:]))
    return tuple(map(tuple, basis))


def matrix_of_lattice(basis: Basis, element: Vector) -> Ragged:
    """Return the matrix of multiplication by ``element``, acting on columns."""
    return ragged_rows([coordinates(basis, times(element, b)) for b in basis])


def normal_entries(basis: Basis, roots: Vector) -> Entries:
    """Return the entries of the normal form of ``x`` on a lattice."""
    return entries_of(least_form(matrix_of_lattice(basis, roots), conjugation_relations).form)


def _change_of_basis(basis: Basis, vectors: Sequence[Vector]) -> Matrix:
    return matrix(ZZ, [coordinates(basis, v) for v in vectors]).transpose()


def normal_form(
    A: Matrix, roots: Vector, *, special: bool = False, use_signs: bool = True, transformation: bool = False
) -> tuple[Ragged, Any]:
    """Return the normal form ``N`` and, if asked, ``P`` with ``P A = N P``."""
    basis, vectors = lattice_of_matrix(A, roots)
    sign = int(_change_of_basis(basis, vectors).det()) if special else None
    form, change, _ = least_form(
        matrix_of_lattice(basis, roots), conjugation_relations, use_signs=use_signs, determinant=sign
    )
    if not transformation:
        return form, None
    columns = (sage_matrix(ragged_rows(basis)) * sage_matrix(change)).columns()
    return form, _change_of_basis([list(map(int, c)) for c in columns], vectors)


class _Partial(NamedTuple):
    """A normal form under construction: a finished block, and the start of the row above it."""

    entries: Entries
    block: Ragged
    relations: Ragged
    row: Entries
    group: Sequence[Ragged]


def _least_values(node: _Partial) -> Iterator[tuple[int, list[int]]]:
    """Yield each value of the next entry that is least in its orbit, with its images."""
    _, _, relations, row, group = node
    j = len(row)
    modulus = relations[j][0]
    # The group acts on the entry by maps x -> s x + c.
    maps = {(1, 0)}
    for g in group:
        s = g[j][0]
        c = reduced_image((*row, 0), g, relations)[j]
        maps |= {(s * t, (s * d + c) % modulus) for t, d in maps}
    for x in range(modulus):
        images = [(s * x + c) % modulus for s, c in maps]
        if min(images) == x:
            yield x, images


def _next_entries(node: _Partial) -> Iterator[_Partial]:
    """Yield the node with each of those values, and the group that fixes it."""
    entries, block, relations, row, group = node
    stabilizers: dict[tuple[bool, ...], Sequence[Ragged]] = {}
    for x, images in _least_values(node):
        # The stabiliser depends only on which of the maps fix the value.
        pattern = tuple([y == x for y in images])
        if all(pattern):
            stabilizers[pattern] = group
        elif pattern not in stabilizers:
            _, stabilizers[pattern] = orbit_and_stabilizer((*row, x), group, relations)
        yield _Partial(entries, block, relations, (*row, x), stabilizers[pattern])


def _completions(node: _Partial) -> Iterator[Entries]:
    """Finish a top row that has a trivial group, and so free entries, or just one entry to go."""
    start = node.entries + node.row
    if node.group:
        return ((*start, x) for x, _ in _least_values(node))
    return box([relation[0] for relation in node.relations[len(node.row) :]], start)


def all_normal_entries(roots: Vector, *, special: bool = False) -> Iterator[Entries]:
    """Yield the entries of every normal form, in increasing order."""
    n = len(roots)

    def children(node: _Partial) -> Iterator[_Partial] | None:
        entries, block, relations, row, group = node
        size = len(block)
        if size == n - 1 and (len(row) == size - 1 or not group):
            return None
        if len(row) < size:
            return _next_entries(node)
        # The row is finished, and joins the block.
        block = [[roots[n - 1 - size], *row], *block]
        group = extend_group(group, row, relations)
        if special and n % 2 == 0 and size == n - 2:
            group = special_subgroup(group)
        return iter([_Partial(entries + row, block, conjugation_relations(roots[n - 2 - size], block), (), group)])

    return chain.from_iterable(map(_completions, leaves(_Partial((), [], [], (), []), children)))
