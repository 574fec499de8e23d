"""The quotient of an order S by a maximal ideal P, as one of PARI's finite fields.

Linear forms on S identify S/P with a vector space over F_p. The powers of an element that generates the field are a
basis of that space, and turn a residue into a polynomial. Vectors are those of a ``Frame``. See "Maximal ideals" in
doc/methods.rst.
"""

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
        self._frame = frame
        self.p = p
        self._functionals = functionals(frame.basis, ideal, p)
        self.degree = len(self._functionals)
        self.size = p**self.degree
        # Most elements generate the field, so their powers are a basis.
        rng = random.Random(0)
        others = (combination([rng.randrange(p) for _ in frame.basis], frame.basis) for _ in count())
        for theta in chain(preferred, others):
            powers = [frame.power(theta, k, frame.moduli(p)) for k in range(self.degree + 1)]
            images = modulo(pari_columns([self.image(v) for v in powers[:-1]]), p)
            if images.matdet():
                break
        self._powers = powers[:-1]
        self._to_powers = images**-1
        self.polynomial = [-c % p for c in self.coefficients(powers[-1])] + [1]

    def image(self, v: Vector) -> list[int]:
        """Return the values of the linear forms, which all vanish exactly on P."""
        position = coordinates(self._frame.basis, v)
        return [sum(times(f, position)) % self.p for f in self._functionals]

    @guarded
    def coefficients(self, v: Vector) -> list[int]:
        """Return an element as a polynomial in a root of ``polynomial``."""
        return [int(c) for c in (self._to_powers * pari(self.image(v)).Col()).lift()]

    @guarded
    def from_coefficients(self, coefficients: Sequence[int]) -> Vector:
        """Return an element of the order with these ``coefficients``."""
        return combination(coefficients, self._powers)

    @cached_property
    def _root(self) -> Any:
        return modulo(pari(self.polynomial).Polrev(), self.p).ffgen()

    @cached_property
    def _residue_map(self) -> Gen:
        """The row that takes the ``image`` of an element to its residue."""
        if self.degree == 1:
            return self._to_powers[0].Vec()
        return pari([self._root**k for k in range(self.degree)]) * self._to_powers

    @guarded
    def reduce(self, v: Vector) -> Gen:
        """Return the residue of an element."""
        return self._residue_map * pari(self.image(v)).Col()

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
            if self.degree == 1:
                return int(residue.znlog(self.generator, self._group_order))
            return int(residue.fflog(self.generator, self._group_order))

    @cached_property
    def _group_order(self) -> Gen:
        """The order of the multiplicative group with its factors, which PARI would find again for each logarithm."""
        order = pari(self.size - 1)
        with seeded():
            return pari([order, order.factor()])

    @guarded
    def intersect(self, basis: Basis) -> Basis:
        """Return a triangular basis of the part of a sublattice of the order that lies in ``P``."""
        for k in range(self.degree):
            basis = hyperplane(basis, [self.image(b)[k] for b in basis], self.p)
        return basis

    @guarded
    def generator_in(self, others: Basis) -> Vector:
        """Return an element that is ``generator`` here, and 1 modulo an ideal prime to ``P``."""
        b = next(b for b in others if any(self.image(b)))
        excess = self._frame.multiply(self.lift((self.generator - 1) / self.reduce(b)), b)
        return [x + y for x, y in zip(self._frame.one, excess)]
