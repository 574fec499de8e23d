"""The unit group of S/I, through the filtration by powers of the radical J of I.

The top layer is the product of the unit groups of the residue fields. Each later layer (1 + J^k) / (1 + J^2k), taken
modulo I, is the additive group J^k / J^2k. A *word* has the exponents of a unit in the generators of all layers.
Vectors are those of a ``Frame``. See "Maximal ideals" in doc/methods.rst.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from math import lcm, prod
from typing import NamedTuple

from ._abelian import Smith, smith
from ._frames import Frame
from ._hermite import Basis, Vector, combination, coordinates, determinant, divide, hermite, vector_difference
from ._residue_fields import ResidueField


class _Layer(NamedTuple):
    """The ideal J^k + I, and its additive quotient by J^2k + I."""

    ideal: Basis
    group: Smith


class ResidueUnits:
    """Generators and logarithms, given a triangular basis of I and the fields of the maximal ideals that contain it."""

    def __init__(self, frame: Frame, ideal: Basis, least_integer: int, fields: Sequence[ResidueField]) -> None:
        self._frame = frame
        self._ideal = ideal
        self._fields = fields
        self._moduli = frame.moduli(least_integer)
        size_of_radical = determinant(ideal) // determinant(frame.basis) // prod(k.size for k in fields)
        self.order = size_of_radical * prod(k.size - 1 for k in fields)
        self._layers = self._find_layers() if size_of_radical > 1 else []
        self.invariants = self._structure.orders

    def _radical(self, fields: Sequence[ResidueField]) -> Basis:
        """Return the intersection of some of the maximal ideals."""
        basis = self._frame.basis
        for field in fields:
            basis = field.intersect(basis)
        return basis

    def _find_layers(self) -> list[_Layer]:
        chain = [hermite(self._radical(self._fields), self._moduli)]
        while determinant(chain[-1]) != determinant(self._ideal):
            upper = chain[-1]
            products = [self._frame.multiply(a, b) for j, a in enumerate(upper) for b in upper[: j + 1]]
            chain.append(hermite([*products, *self._ideal], self._moduli))
        return [_Layer(upper, smith([coordinates(upper, b) for b in lower])) for upper, lower in pairwise(chain)]

    @cached_property
    def _generators(self) -> list[Vector]:
        generators = []
        for field in self._fields:
            others = [other for other in self._fields if other is not field]
            generators.append(field.generator_in(self._radical(others)))
        for ideal, group in self._layers:
            generators += [combination([1, *g], [self._frame.one, *ideal]) for g in group.generators]
        return generators

    @cached_property
    def _inverses(self) -> list[Vector]:
        # The exponent of a group divides the product of those of its layers.
        exponent = lcm(*(k.size - 1 for k in self._fields)) * prod(lcm(*group.orders) for _, group in self._layers)
        return [self._frame.power(g, exponent - 1, self._moduli) for g in self._generators]

    @cached_property
    def _structure(self) -> Smith:
        # A generator to the power of its order in its layer lies in the later layers. Those are all the relations.
        steps = [k.size - 1 for k in self._fields] + [d for _, group in self._layers for d in group.orders]
        relations = []
        for j, step in enumerate(steps):
            relation = [0] * len(steps)
            if self._layers:
                power = self._frame.power(self._generators[j], step, self._moduli)
                relation[len(self._fields) :] = self._word_below_top(power)
            relation[j] -= step
            relations.append(relation)
        return smith(hermite(relations, [self.order] * len(relations)))

    def _times_word(self, u: Vector, letters: Sequence[Vector], exponents: Vector) -> Vector:
        for letter, e in zip(letters, exponents):
            if e:
                product = self._frame.multiply(u, self._frame.power(letter, e, self._moduli))
                u = [x % m for x, m in zip(product, self._moduli)]
        return u

    def _word_below_top(self, u: Vector) -> list[int]:
        """Return the rest of the word of a unit in 1 + J. Dividing by its part in a layer moves it to the next."""
        word: list[int] = []
        for ideal, group in self._layers:
            exponents = group.exponents(coordinates(ideal, vector_difference(u, self._frame.one)))
            if ideal is not self._layers[-1].ideal:
                u = self._times_word(u, self._inverses[len(self._fields) + len(word) :], exponents)
            word += exponents
        return word

    def is_unit(self, u: Vector) -> bool:
        """Return whether an element lies in none of the maximal ideals."""
        return all(any(field.image(u)) for field in self._fields)

    def logarithm(self, unit: Vector) -> list[int]:
        """Return the exponents of a unit for the invariant factors."""
        word = [field.logarithm(unit) for field in self._fields]
        if self._layers:
            word += self._word_below_top(self._times_word(unit, self._inverses, word))
        return self._structure.exponents(word)

    def unit(self, exponents: Vector) -> Vector:
        """Return the unit with these exponents."""
        word = combination(exponents, self._structure.generators)
        _, remainder = divide(self._ideal, self._times_word(self._frame.one, self._generators, word))
        return remainder
