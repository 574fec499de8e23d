"""The over-orders of a local order.

An order in Z^(k+1) is an order T in Z^k with an ideal J such that T/J is Z/d: it is spanned
by 1 and J x 0. The ideals for d p lie in those for d and solve linear equations modulo p, so
the over-orders are the leaves of a tree with no dead ends and no repeats. See "Over-orders" in
doc/beyond/local.rst.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement
from typing import NamedTuple

from .._hermite import (
    Basis,
    Vector,
    affine_points,
    combination,
    contains,
    coordinates,
    functionals,
    hyperplane,
    projective_points,
    times,
    vanishing,
)
from .._trees import box, leaves
from ._clusters import residue_classes
from ._lattices import multiplier_ring, span, unscaled
from ._local_orders import LocalOrder, maximal_ideal


class _Node(NamedTuple):
    """An ideal J of an order T in the first coordinates, and the order of T/J. With index 1, it is T itself."""

    ideal: Basis
    index: int  # type: ignore[assignment]


class AffineSpace(NamedTuple):
    """The vectors ``origin`` plus a combination of independent ``directions``, modulo p."""

    origin: Vector
    directions: Sequence[Vector]


def cyclic_lifts(ideal: Basis, index: int, p: int, wanted: Sequence[Vector]) -> AffineSpace | None:
    """Return the maps from J to F_p whose kernels have a cyclic quotient of order ``index * p``, if there are any.

    T/J is cyclic of order ``index``, which is not 1. The kernels must hold some ``wanted`` vectors.
    """
    # The map must kill J^2.
    killed = [times(a, b) for a, b in combinations_with_replacement(ideal, 2)]
    solutions = functionals(ideal, [*killed, *wanted], p)
    # It must not kill the scalar ``index``. Up to a multiple, its value there is that of the first solution with one.
    scalar = coordinates(ideal, [index] * len(ideal))
    values = [sum(times(f, scalar)) % p for f in solutions]
    first = next((j for j, value in enumerate(values) if value), None)
    if first is None:
        return None
    directions = hyperplane(solutions, values, p)
    del directions[first]
    return AffineSpace(solutions[first], directions)


def _lifts(local: LocalOrder, ideal: Basis, index: int) -> Iterator[Vector]:
    """Yield the maps from ``ideal`` to F_p whose kernels give over-orders, with a cyclic quotient of ``index * p``."""
    p = local.prime
    k = len(ideal)
    if index == 1:
        # These kernels are the maximal ideals of T.
        for i, *_ in residue_classes(ideal, p, range(k)):
            yield [b[i] for b in ideal]
        return
    # The kernel must hold each generator less its next coordinate.
    space = cyclic_lifts(ideal, index, p, [tuple([x - g[k] for x in g[:k]]) for g in local.generators])
    if space is not None:
        yield from affine_points(space.origin, space.directions, p)


def local_overorders(local: LocalOrder) -> Iterator[Basis]:
    """Yield a triangular basis of each over-order."""

    def below(node: _Node) -> Iterator[_Node]:
        ideal, index = node
        for functional in _lifts(local, ideal, index):
            yield _Node(hyperplane(ideal, functional, local.prime), index * local.prime)
        yield _Node([*((*b, 0) for b in ideal), (1,) * (len(ideal) + 1)], 1)

    size = len(local.coordinates)
    walk = leaves(_Node([(1,)], 1), lambda node: None if len(node.ideal) == size else below(node))
    return (node.ideal for node in walk)


def minimal_extensions(local: LocalOrder) -> Iterator[Vector]:
    """Yield an ``x`` for each minimal over-order ``S + Z x``.

    With ``m`` the maximal ideal, these are the subalgebras of dimension 2 of ``(m : m) / m``:
    each is spanned by 1 and either an idempotent or an element of square zero.
    """
    p, size = local.prime, len(local.coordinates)
    ring = local.subring()
    maximal = maximal_ideal(ring, p)
    multipliers = multiplier_ring(span(maximal, unscaled(maximal).scale, ring).basis, ring)
    clusters = residue_classes(multipliers, p, range(size))
    idempotents = [[int(i in members) for i in range(size)] for members in clusters[1:]]
    yield from (combination(c, idempotents) for c in box([2] * len(idempotents)) if any(c))
    radical = vanishing(multipliers, [(p, members[0]) for members in clusters])
    nilpotents = [b for j, b in enumerate(radical) if b[j] != maximal[j][j]]
    yield from (x for x in projective_points(nilpotents, p) if contains(maximal, times(x, x)))
