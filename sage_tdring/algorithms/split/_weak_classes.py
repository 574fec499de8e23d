"""The weak equivalence classes of a local order.

Scaled to have equal pivots, a lattice in Q^(k+1) is a lattice L in Q^k and one more vector
(y, 1), where y runs over a finite module M modulo L. The weak classes above that of L are the
orbits on M of the units of (L : L). They are chosen one coordinate of y at a time; the
stabiliser of the choices so far is the units in 1 + A, for the annihilator A of those coordinates. All vectors
are multiplied by the local modulus, which makes them integral. See "Weak classes" in doc/beyond/local.rst.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import gcd
from typing import NamedTuple

from .._hermite import Basis, Vector, combination, coordinates, kernel, times
from .._trees import leaves
from ._local_orders import LocalOrder


class WeakClass(NamedTuple):
    """A lattice, and vectors that span its multiplier ring modulo the local modulus."""

    basis: Basis
    multipliers: Sequence[Vector]


class _Partial(NamedTuple):
    """A vector ``y`` chosen from coordinate ``position + 1`` on, and its annihilator."""

    position: int
    vector: Vector
    annihilator: Sequence[Vector]


def _extension_module(local: LocalOrder, basis: Basis) -> list[Vector]:
    """Return a triangular basis of the ``y`` that extend the lattice to a module."""
    k = len(basis)
    modulus = local.modulus
    # For each generator g, the product of y and g less its next coordinate must lie in the lattice.
    conditions: list[Vector] = []
    for g in local.generators:
        shifted = [x - g[k] for x in g[:k]]
        conditions += zip(*[coordinates(basis, times(shifted, b)) for b in basis])
    # The order holds the modulus times each idempotent. So the modulus times y lies in the lattice, and so does each
    # coordinate of that vector on its own, which makes the division exact.
    return [[x // modulus for x in combination(c, basis)] for c in kernel(conditions, modulus, k)]


def _orbit_representatives(maps: Sequence[tuple[int, int]], p: int, size: int) -> Iterator[int]:
    """Yield one ``x`` modulo ``size`` in each orbit; ``(s, c)`` moves ``x`` by ``s x + c``."""
    for slope, offset in maps:
        if slope % p:
            # The group scales about a fixed point, so only the distance from it counts.
            centre = -offset * pow(slope, -1, size)
            step = size
            while step:
                yield (centre + step) % size
                step //= p
            return

    def digits(node: tuple[int, int]) -> Iterator[tuple[int, int]] | None:
        # The residue class of x modulo ``step`` is one orbit, unless every move keeps its next digit too.
        x, step = node
        if step == size or any((slope * x + offset) % (step * p) for slope, offset in maps):
            return None
        return ((x + digit * step, step * p) for digit in range(p))

    yield from (x for x, _ in leaves((0, 1), digits))


def _annihilate(vectors: Sequence[Vector], values: Vector, size: int, modulus: int) -> Sequence[Vector]:
    """Return generators of the kernel of the map to ``Z/size`` with these values."""
    common = gcd(size, *values)
    if common == size:
        return vectors
    first = next(j for j, value in enumerate(values) if gcd(size, value) == common)
    pivot = vectors[first]
    order = size // common
    inverse = pow(values[first] // common, -1, order)
    multiples = [value // common * inverse % order for value in values]
    # The pivot itself is replaced by its least multiple in the kernel.
    multiples[first] = 1 - order
    return [[(x - c * y) % modulus for x, y in zip(v, pivot)] if c else v for v, c in zip(vectors, multiples)]


def _extensions(local: LocalOrder, below: WeakClass) -> Iterator[WeakClass]:
    """Yield the weak classes in one more coordinate that extend ``below``."""
    basis = below.basis
    modulus = local.modulus
    k = len(basis)
    module = _extension_module(local, basis)

    def leading(v: Vector, j: int) -> int:
        """Return coordinate ``j`` of a vector, once the lattice has cleared the later ones."""
        for i in range(k - 1, j, -1):
            if q := v[i] // modulus:
                v = [x - q * b for x, b in zip(v, basis[i])]
        return v[j]

    def choices(node: _Partial) -> Iterator[_Partial]:
        j, y, annihilator = node
        direction = module[j]
        size = modulus // direction[j]
        maps = [(a[j], leading(times(a, y), j) // direction[j]) for a in annihilator]
        for x in _orbit_representatives(maps, local.prime, size):
            smaller = _annihilate(annihilator, [s * x + c for s, c in maps], size, modulus)
            yield _Partial(j - 1, [u + x * d for u, d in zip(y, direction)], smaller)

    padded = [(*b, 0) for b in basis]
    root = _Partial(k - 1, [0] * k, below.multipliers)
    for _, y, annihilator in leaves(root, lambda node: None if node.position < 0 else choices(node)):
        yield WeakClass([*padded, (*y, modulus)], [*((*a, 0) for a in annihilator), (1,) * (k + 1)])


def local_weak_classes(local: LocalOrder) -> Iterator[WeakClass]:
    """Yield one lattice in each weak equivalence class."""
    size = len(local.coordinates)
    root = WeakClass([(local.modulus,)], [(1,)])
    return leaves(root, lambda node: None if len(node.basis) == size else _extensions(local, node))
