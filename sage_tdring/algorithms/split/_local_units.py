"""The units of Z_p^m modulo those of a local order, as a product of cyclic groups."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from sage.all import pari

from .._hermite import Vector
from ._clusters import Cluster, pivot_rows

# A cyclic factor: its order; the prime p if it is F_p^*, or 0 if it is written additively;
# and the mask of the coordinates whose change of sign maps to its element of order 2.
Factor = tuple[int, int, int]


def _padic(function: str, values: Vector, p: int, precision: int) -> list[int]:
    """Apply PARI's p-adic ``log`` or ``exp`` to nonzero integers."""
    padics = pari(list(values)) * pari(f"1 + O({p}^{precision})")
    return [int(x) for x in getattr(padics, function)().lift()]


class LocalUnits:
    """Coordinates on the quotient that belongs to one cluster.

    First come the roots of unity, then one logarithm for each pivot that is deep enough.
    """

    def __init__(self, generators: Sequence[Vector], cluster: Cluster) -> None:
        self.generators = generators
        self.cluster = cluster
        # The logarithm is an isomorphism on 1 + p^depth Z_p.
        self.depth = 2 if cluster.prime == 2 else 1

    def factors(self) -> list[Factor]:
        """Return the cyclic factors, in the order of ``coordinates``."""
        p, members, valuations = self.cluster
        if p > 2 and valuations == (1,):
            return [(p - 1, p, 1 << members[0] | 1 << members[1])]  # by far the commonest case
        logarithms = [p ** (v - self.depth) for v in valuations if v > self.depth]
        if p > 2:
            first = 1 << members[0]
            return [(p - 1, p, first | 1 << i) for i in members[1:]] + [(q, 0, 0) for q in logarithms]
        orders = [2 for v in valuations if v > 1] + logarithms
        masks = [0] * len(orders)
        for k, i in enumerate(members):
            flip = [1] * len(members)
            flip[k] = -1
            for index, value in enumerate(self.coordinates(flip)):
                if value:
                    masks[index] |= 1 << i
        return [(order, 0, mask) for order, mask in zip(orders, masks)]

    @cached_property
    def _rows(self) -> Sequence[Vector]:
        return pivot_rows(self.generators, self.cluster)

    @cached_property
    def _logarithm_basis(self) -> list[tuple[int, int, Vector]]:
        """Triples of a position, its valuation and ``log(1 + b_k)`` divided by its pivot."""
        p, _, valuations = self.cluster
        modulus = self.cluster.modulus
        basis: list[tuple[int, int, Vector]] = []
        for k, (v, row) in enumerate(zip(valuations, self._rows), 1):
            if v >= self.depth:
                logs = _padic("log", [1 + x % (modulus * p) for x in row[k:]], p, valuations[-1] + 1)
                power = p**v
                inverse = pow(logs[0] // power, -1, modulus)
                basis.append((k, v, [x // power * inverse % modulus for x in logs]))
        return basis

    def coordinates(self, unit: Vector) -> list[int]:
        """Return the image of a vector of p-adic units, given in pivot order."""
        p, _, valuations = self.cluster
        modulus = self.cluster.modulus
        inverse = pow(unit[0], -1, modulus)
        u = [x * inverse % modulus for x in unit]
        if p > 2:
            roots_of_unity = [x % p for x in u[1:]]
        else:
            # A row of valuation 1 reaches every unit at its pivot: make that coordinate 1.
            for k, v in enumerate(valuations, 1):
                if v == 1 and u[k] != 1:
                    row = self._rows[k - 1]
                    t = (pow(u[k], -1, modulus) - 1) // 2 * pow(row[k] // 2, -1, modulus)
                    u = [x * (1 + t * b) % modulus for x, b in zip(u, row)]
            roots_of_unity = [x >> 1 & 1 for x, v in zip(u[1:], valuations) if v > 1]
        count = sum(v > self.depth for v in valuations)
        if not count or all(x in (1, modulus - 1) for x in u):
            return roots_of_unity + [0] * count
        rest = _padic("log", u, p, valuations[-1])
        logarithms = []
        for k, v, direction in self._logarithm_basis:
            y = rest[k] % modulus
            rest[k:] = [x - y * c for x, c in zip(rest[k:], direction)]
            if v > self.depth:
                logarithms.append(y % p**v // p**self.depth)
        return roots_of_unity + logarithms

    def unit(self, coordinates: Vector) -> list[int]:
        """Return a vector of units, in pivot order, with these coordinates."""
        p, _, valuations = self.cluster
        modulus = self.cluster.modulus
        given = iter(coordinates)
        if p > 2:
            u = [1] + [pow(next(given), modulus // p, modulus) for _ in valuations]
        else:
            u = [1] + [1 - 2 * next(given) if v > 1 else 1 for v in valuations]
        logarithms = list(given)
        if not any(logarithms):
            return u
        total = [modulus] * len(u)
        for y, (k, _, direction) in zip(logarithms, self._logarithm_basis[-len(logarithms) :]):
            total[k:] = [x + y * p**self.depth * c for x, c in zip(total[k:], direction)]
        return [x * e % modulus for x, e in zip(u, _padic("exp", total, p, valuations[-1]))]
