"""The unit group of S/I, through the filtration by powers of the radical of I."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from sage.all import pari

from ._abelian import smith
from ._hermite import (
    Basis,
    Vector,
    combination,
    coordinates,
    determinant,
    divide,
    hermite,
    times,
    vanishing,
)
from ._integers import prime_divisors
from .split._clusters import residue_classes
from .split._subrings import Subring


def maximal_ideals_above(ring: Basis, ideal: Basis, primes: Sequence[int]) -> list[tuple[int, int]]:
    """Return the maximal ideals that contain ``ideal``, each as a prime and a coordinate."""
    return [
        (p, members[0])
        for p in primes
        for members in residue_classes(ring, p, range(len(ring)))
        if all(b[members[0]] % p == 0 for b in ideal)
    ]


class ResidueUnits:
    """Generators and logarithms for ``(S/I)^*``, given a triangular basis of ``I`` and its least positive integer.

    With ``J`` the radical, the top layer is a product of groups F_p^*, and each later layer
    ``(1 + J^k) / (1 + J^2k)`` is the additive group ``J^k / J^2k``.
    """

    def __init__(self, order: Subring, ideal: Basis, least_integer: int) -> None:
        ring = order.basis
        self._ideal = ideal
        self._one = [1] * len(ring)
        self._moduli = [least_integer * f for f in order.conductor]
        points = maximal_ideals_above(ring, ideal, prime_divisors(least_integer))
        self.order = determinant(ideal) // determinant(ring) // prod(p for p, _ in points)
        self.order *= prod(p - 1 for p, _ in points)

        self._fields = [(p, i, pari(p).znprimroot()) for p, i in points]
        self._generators = [self._primitive(ring, points, p, i, int(root.lift())) for p, i, root in self._fields]
        # The chain of ideals J, J^2 + I, J^4 + I, ..., down to I.
        self._chain = [hermite(vanishing(ring, points), self._moduli)]
        while determinant(self._chain[-1]) != determinant(ideal):
            upper = self._chain[-1]
            squares = [times(a, b) for j, a in enumerate(upper) for b in upper[: j + 1]]
            self._chain.append(hermite([*squares, *ideal], self._moduli))
        steps = [p - 1 for p, _ in points]
        self._layers = []
        for upper, lower in zip(self._chain, self._chain[1:]):
            layer = smith([coordinates(upper, b) for b in lower])
            self._layers.append(layer)
            self._generators += [[1 + x for x in combination(g, upper)] for g in layer.generators]
            steps += layer.orders
        self._inverses = [self._power(g, self.order - 1) for g in self._generators]

        relations = []
        for j, (g, step) in enumerate(zip(self._generators, steps)):
            relation = self._word(self._power(g, step))
            relation[j] -= step
            relations.append(relation)
        self._structure = smith(hermite(relations, [self.order] * len(relations)))
        self.invariants = self._structure.orders

    def _primitive(self, ring: Basis, points: list[tuple[int, int]], p: int, i: int, root: int) -> Vector:
        """Return an element that is ``root`` at one maximal ideal and 1 at the others."""
        others = vanishing(ring, [point for point in points if point != (p, i)])
        b = next(b for b in others if b[i] % p)
        c = (root - 1) * pow(b[i], -1, p) % p
        return [1 + c * x for x in b]

    def _power(self, u: Vector, k: int) -> Vector:
        return [pow(x, k, m) for x, m in zip(u, self._moduli)]

    def _times_word(self, u: Vector, letters: Sequence[Vector], exponents: Vector) -> Vector:
        for letter, e in zip(letters, exponents):
            u = [x % m for x, m in zip(times(u, self._power(letter, e)), self._moduli)]
        return u

    def _word(self, u: Vector) -> list[int]:
        """Return the exponents of a unit in the generators of all layers."""
        word = [int(pari(u[i] % p).znlog(root)) for p, i, root in self._fields]
        u = self._times_word(u, self._inverses, word)
        for upper, layer in zip(self._chain, self._layers):
            position = coordinates(upper, [x - 1 for x in u])
            exponents = [sum(times(f, position)) % d for f, d in zip(layer.projections, layer.orders)]
            u = self._times_word(u, self._inverses[len(word) :], exponents)
            word += exponents
        return word

    def logarithm(self, unit: Vector) -> list[int]:
        """Return the exponents of a unit for the invariant factors."""
        word = self._word(unit)
        return [sum(times(f, word)) % d for f, d in zip(self._structure.projections, self.invariants)]

    def unit(self, exponents: Vector) -> Vector:
        """Return the unit with these exponents."""
        word = combination(exponents, self._structure.generators)
        return divide(self._ideal, self._times_word(self._one, self._generators, word))[1]
