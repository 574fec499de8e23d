"""The quotient of an order by a maximal ideal, as one of PARI's finite fields."""

from __future__ import annotations

import random
from collections.abc import Sequence
from functools import cached_property
from itertools import chain, count
from typing import Any

from .._support._boundary import OwnsPari, guarded
from .._support._pari import pari, seeded
from ._frames import Frame
from ._hermite import Basis, Vector, combination, coordinates, functionals, hyperplane, pari_columns, times
from ._linear import Gen, modulo


class ResidueField(OwnsPari):
    """The field ``S/P``, given a triangular basis of ``P`` in a frame of ``S``.

    Its polynomial is that of the first ``preferred`` element that generates it, if there is one.
    """

    @guarded
    def __init__(self, frame: Frame, ideal: Basis, p: int, preferred: Sequence[Vector] = ()) -> None:
        self._frame, self.p = frame, p
        self._functionals = functionals(frame.basis, ideal, p)
        self.degree = len(self._functionals)
        self.size = p**self.degree
        # Most elements generate the field, so their powers are a basis.
        rng = random.Random(0)
        others = (combination([rng.randrange(p) for _ in frame.basis], frame.basis) for _ in count())
        for theta in chain(preferred, others):
            powers = [frame.power(theta, k, frame.moduli(p)) for k in range(self.degree + 1)]
            images = modulo(pari_columns([self._image(v) for v in powers[:-1]]), p)
            if images.matdet():
                break
        self._powers, self._to_powers = powers[:-1], images**-1
        self.polynomial = [-c % p for c in self.coefficients(powers[-1])] + [1]

    def _image(self, v: Vector) -> list[int]:
        position = coordinates(self._frame.basis, v)
        return [sum(times(f, position)) % self.p for f in self._functionals]

    @guarded
    def coefficients(self, v: Vector) -> list[int]:
        """Return an element as a polynomial in a root of ``polynomial``."""
        return [int(c) for c in (self._to_powers * pari(self._image(v)).Col()).lift()]

    @guarded
    def from_coefficients(self, coefficients: Sequence[int]) -> Vector:
        """Return an element of the order with these ``coefficients``."""
        return combination(coefficients, self._powers)

    @cached_property
    def _root(self) -> Any:
        return modulo(pari(self.polynomial).Polrev(), self.p).ffgen()

    @guarded
    def reduce(self, v: Vector) -> Gen:
        """Return the residue of an element."""
        coefficients = self.coefficients(v)
        if self.degree == 1:
            return pari(coefficients[0]).Mod(self.p)
        return sum((c * self._root**k for k, c in enumerate(coefficients)), pari(0))

    @guarded
    def lift(self, residue: Gen) -> Vector:
        """Return an element of the order with this residue."""
        polynomial = residue.lift() if self.degree == 1 else residue.getattr("pol")
        return self.from_coefficients([int(c) for c in polynomial.Vecrev()])

    @cached_property
    @guarded
    def generator(self) -> Gen:
        """A generator of the multiplicative group."""
        with seeded():
            return pari(self.p).znprimroot() if self.degree == 1 else self._root.ffprimroot()

    @guarded
    def logarithm(self, v: Vector) -> int:
        """Return the exponent of a unit, to the base ``generator``."""
        residue = self.reduce(v)
        with seeded():
            return int(residue.znlog(self.generator) if self.degree == 1 else residue.fflog(self.generator))

    @guarded
    def intersect(self, basis: Basis) -> Basis:
        """Return a triangular basis of the part of a sublattice of the order that lies in ``P``."""
        for k in range(self.degree):
            basis = hyperplane(basis, [self._image(b)[k] for b in basis], self.p)
        return basis

    @guarded
    def generator_in(self, others: Basis) -> Vector:
        """Return an element that is ``generator`` here, and 1 modulo an ideal prime to ``P``."""
        b = next(b for b in others if any(self._image(b)))
        excess = self._frame.multiply(self.lift((self.generator - 1) / self.reduce(b)), b)
        return [x + y for x, y in zip(self._frame.one, excess)]
