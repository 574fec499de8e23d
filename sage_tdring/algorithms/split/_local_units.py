"""The units of Z_p^m modulo those of a local order S, as a product of cyclic groups. See doc/beyond/class_group.rst.

The m coordinates are those of one cluster, in pivot order. S has a triangular basis 1, b_1, ..., b_(m-1), in which b_k
starts at position k with a pivot of valuation v_k that divides the whole row. A row is *shallow* if p = 2 and v_k = 1.

- For odd p, the quotient is (F_p^*)^(m-1) times the Z/p^(v_k - 1).
- For p = 2, it has one factor Z/2 for each v_k > 1, and the Z/2^(v_k - 2) for v_k > 2.

The first factors come from the roots of unity, and the others from the p-adic logarithm.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from ..._support._boundary import guarded
from ..._support._pari import pari
from .._hermite import Vector
from ._clusters import Cluster, pivot_rows

# A cyclic factor: its order; the prime p if it is F_p^*, or 0 if it is written additively; and the mask of the
# coordinates whose change of sign maps to its element of order 2. These are plain tuples, since there can be millions.
Factor = tuple[int, int, int]
# This stands for a mask that takes logarithms to find, and that ``LocalUnits.mask`` gives.
LAZY = -1


class _Direction(NamedTuple):
    """The logarithm of 1 + b_k divided by its pivot, from position k on."""

    position: int
    valuation: int
    entries: Vector


@guarded
def _padic(function: str, values: Vector, p: int, precision: int) -> list[int]:
    """Apply PARI's p-adic ``log`` or ``exp`` to nonzero integers."""
    padics = pari(list(values)) * pari(f"1 + O({p}^{precision})")
    return [int(x) for x in getattr(padics, function)().lift()]


def _flip(k: int, size: int) -> list[int]:
    """Return the sign that is negative just at position ``k``."""
    signs = [1] * size
    signs[k] = -1
    return signs


def _mask(members: Vector, flags: Vector) -> int:
    return sum([1 << i for i, flag in zip(members, flags) if flag])


def cyclic_factors(cluster: Cluster) -> list[Factor]:
    """Return the cyclic factors at a cluster, in the order of ``LocalUnits.coordinates``."""
    p, members, valuations = cluster
    # A root of unity is the quotient of one coordinate by the first, so the signs of both move it.
    first = 1 << members[0]
    if p > 2 and valuations == (1,):
        return [(p - 1, p, first | 1 << members[1])]  # by far the commonest case
    if p > 2:
        roots_of_unity = [(p - 1, p, first | 1 << i) for i in members[1:]]
        return roots_of_unity + [(p ** (v - 1), 0, 0) for v in valuations if v > 1]
    if valuations[0] == 1:
        # A shallow row mixes the coordinates.
        return [(2, 0, LAZY) for v in valuations if v > 1] + [(2 ** (v - 2), 0, LAZY) for v in valuations if v > 2]
    signs = [(2, 0, first | 1 << i) for i in members[1:]]
    return signs + [(2 ** (v - 2), 0, 0) for v in valuations if v > 2]


class LocalUnits:
    """Coordinates on the quotient that belongs to one cluster: the roots of unity, then the logarithms."""

    def __init__(self, generators: Sequence[Vector], cluster: Cluster) -> None:
        self.generators = generators
        self.cluster = cluster
        # The logarithm is an isomorphism on 1 + p^depth Z_p.
        self._depth = 2 if cluster.prime == 2 else 1
        self._shallow = cluster.valuations.count(1) if cluster.prime == 2 else 0

    @cached_property
    def _rows(self) -> Sequence[Vector]:
        return pivot_rows(self.generators, self.cluster)

    @cached_property
    def _shallow_rows(self) -> Sequence[Vector]:
        if len(self.generators) > 1:
            return self._rows
        # With one generator, only the first row can be shallow, and the others are spared.
        roots = [self.generators[0][i] for i in self.cluster.coordinates]
        return [[a - roots[0] for a in roots]]

    @cached_property
    def _directions(self) -> list[_Direction]:
        """Those of the rows that are not shallow. Times their pivots, they span the logarithms of the units of S."""
        p, _, valuations = self.cluster
        modulus = self.cluster.modulus
        directions = []
        for k, (v, row) in enumerate(zip(valuations, self._rows), 1):
            if v >= self._depth:
                logarithm = _padic("log", [1 + x % (modulus * p) for x in row[k:]], p, valuations[-1] + 1)
                inverse = pow(logarithm[0] // p**v, -1, modulus)
                directions.append(_Direction(k, v, [x // p**v * inverse % modulus for x in logarithm]))
        return directions

    def _levelled(self, unit: Vector) -> list[int]:
        """Divide by a unit of S, so that the result is 1 at the first position and at those of the shallow rows."""
        modulus = self.cluster.modulus
        inverse = pow(unit[0], -1, modulus)
        u = [x * inverse % modulus for x in unit]
        for k in range(1, self._shallow + 1):
            if u[k] != 1:
                # As t varies, 1 + t b_k takes every odd value at position k.
                row = self._shallow_rows[k - 1]
                t = (pow(u[k], -1, modulus) - 1) // 2 * pow(row[k] // 2, -1, modulus)
                u = [x * (1 + t * b) % modulus for x, b in zip(u, row)]
        return u

    def coordinates(self, unit: Vector) -> list[int]:
        """Return the image of a vector of p-adic units."""
        p, _, valuations = self.cluster
        modulus = self.cluster.modulus
        u = self._levelled(unit)
        if p > 2:
            roots_of_unity = [x % p for x in u[1:]]
        else:
            roots_of_unity = [x % 4 // 2 for x in u[1 + self._shallow :]]
        count = sum(v > self._depth for v in valuations)
        if count == 0 or all(x in (1, modulus - 1) for x in u):
            return roots_of_unity + [0] * count
        rest = _padic("log", u, p, valuations[-1])
        logarithms = []
        for k, v, direction in self._directions:
            coefficient = rest[k] % modulus
            rest[k:] = [x - coefficient * c for x, c in zip(rest[k:], direction)]
            if v > self._depth:
                logarithms.append(coefficient % p**v // p**self._depth)
        return roots_of_unity + logarithms

    def unit(self, coordinates: Vector) -> list[int]:
        """Undo ``coordinates``."""
        p, _, valuations = self.cluster
        modulus = self.cluster.modulus
        count = len(valuations) - self._shallow
        roots_of_unity = coordinates[:count]
        logarithms = coordinates[count:]
        if p > 2:
            # This power is Teichmüller's lift.
            u = [1] + [pow(x, modulus // p, modulus) for x in roots_of_unity]
        else:
            u = [1] * (1 + self._shallow) + [(-1) ** bit for bit in roots_of_unity]
        if not any(logarithms):
            return u
        # The modulus stands for 0, which has no p-adic precision.
        total = [modulus] * len(u)
        for y, (k, _, direction) in zip(logarithms, self._directions[-len(logarithms) :]):
            total[k:] = [x + y * p**self._depth * c for x, c in zip(total[k:], direction)]
        return [x * e % modulus for x, e in zip(u, _padic("exp", total, p, valuations[-1]))]

    # The lazy masks. A change of sign after the shallow rows moves only its own root of unity, so we need follow only
    # those at the first position and at the shallow rows.

    @cached_property
    def _masks_of_signs(self) -> list[int]:
        members = self.cluster.coordinates
        start = self._shallow + 1
        images = [self._levelled(_flip(k, len(members)))[start:] for k in range(start)]
        return [_mask(members, [x & 2 for x in values]) | 1 << i for i, values in zip(members[start:], zip(*images))]

    def _first_masks_of_logarithms(self, size: int) -> list[int]:
        """Return those that belong to the first positions. A logarithm depends on no later position."""
        _, members, valuations = self.cluster
        head = LocalUnits(self.generators, Cluster(2, members[:size], valuations[: size - 1]))
        signs = size - 1 - self._shallow
        images = [head.coordinates(_flip(k, size))[signs:] for k in range(self._shallow + 1)]
        return [_mask(members, values) for values in zip(*images)]

    @cached_property
    def _masks_by_size(self) -> dict[int, list[int]]:
        return {}

    def mask(self, index: int) -> int:
        """Return the mask of the factor with this index, at the prime 2."""
        _, members, valuations = self.cluster
        signs = len(valuations) - self._shallow
        if index < signs:
            return self._masks_of_signs[index]
        position = 1 + sum(v <= 2 for v in valuations) + index - signs
        # The first few masks often suffice, so the size doubles as it is needed.
        size = min(len(members), 1 << max(3, position.bit_length()))
        if size not in self._masks_by_size:
            self._masks_by_size[size] = self._first_masks_of_logarithms(size)
        return self._masks_by_size[size][index - signs]
