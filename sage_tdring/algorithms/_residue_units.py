"""The unit group of S/I, through the filtration by powers of the radical of I."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from math import prod

from ._abelian import Smith, smith
from ._frames import Frame
from ._hermite import Basis, Vector, combination, coordinates, determinant, divide, hermite
from ._residue_fields import ResidueField


class ResidueUnits:
    """Generators and logarithms for ``(S/I)^*``.

    ``ideal`` is a triangular basis of ``I``, and ``fields`` belong to the maximal ideals that
    contain it. With ``J`` the radical, the top layer is the product of their unit groups, and each
    later layer ``(1 + J^k) / (1 + J^2k)`` is the additive group ``J^k / J^2k``.
    """

    def __init__(self, frame: Frame, ideal: Basis, least_integer: int, fields: Sequence[ResidueField]) -> None:
        self._frame, self._ideal, self._fields = frame, ideal, fields
        self._moduli = frame.moduli(least_integer)
        self.order = determinant(ideal) // determinant(frame.basis) // prod(k.size for k in fields)
        self.order *= prod(k.size - 1 for k in fields)

        self._generators = [
            k.generator_in(self._radical([other for other in fields if other is not k])) for k in fields
        ]
        # The chain of ideals J, J^2 + I, J^4 + I, ..., down to I.
        self._chain = [hermite(self._radical(fields), self._moduli)]
        while determinant(self._chain[-1]) != determinant(ideal):
            upper = self._chain[-1]
            squares = [frame.multiply(a, b) for j, a in enumerate(upper) for b in upper[: j + 1]]
            self._chain.append(hermite([*squares, *ideal], self._moduli))
        self._steps = [k.size - 1 for k in fields]
        self._layers = []
        for upper, lower in zip(self._chain, self._chain[1:]):
            layer = smith([coordinates(upper, b) for b in lower])
            self._layers.append(layer)
            self._generators += [combination([1, *g], [frame.one, *upper]) for g in layer.generators]
            self._steps += layer.orders
        self._inverses = [frame.power(g, self.order - 1, self._moduli) for g in self._generators]
        self.invariants = self._structure.orders

    def _radical(self, fields: Sequence[ResidueField]) -> Basis:
        basis = self._frame.basis
        for field in fields:
            basis = field.intersect(basis)
        return basis

    @cached_property
    def _structure(self) -> Smith:
        relations = []
        for j, (g, step) in enumerate(zip(self._generators, self._steps)):
            relation = self._word(self._frame.power(g, step, self._moduli))
            relation[j] -= step
            relations.append(relation)
        return smith(hermite(relations, [self.order] * len(relations)))

    def _times_word(self, u: Vector, letters: Sequence[Vector], exponents: Vector) -> Vector:
        frame = self._frame
        for letter, e in zip(letters, exponents):
            if e:
                u = [x % m for x, m in zip(frame.multiply(u, frame.power(letter, e, self._moduli)), self._moduli)]
        return u

    def _word(self, u: Vector) -> list[int]:
        """Return the exponents of a unit in the generators of all layers."""
        word = [field.logarithm(u) for field in self._fields]
        u = self._times_word(u, self._inverses, word)
        for upper, layer in zip(self._chain, self._layers):
            position = coordinates(upper, [x - y for x, y in zip(u, self._frame.one)])
            exponents = layer.exponents(position)
            u = self._times_word(u, self._inverses[len(word) :], exponents)
            word += exponents
        return word

    def logarithm(self, unit: Vector) -> list[int]:
        """Return the exponents of a unit for the invariant factors."""
        return self._structure.exponents(self._word(unit))

    def unit(self, exponents: Vector) -> Vector:
        """Return the unit with these exponents."""
        word = combination(exponents, self._structure.generators)
        return divide(self._ideal, self._times_word(self._frame.one, self._generators, word))[1]
