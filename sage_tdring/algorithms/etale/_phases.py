"""Telling whether a factored element is skew, and has the signs of a CM type, by a homomorphism.

The *phase* is defined on the elements a that generate an ideal of O equal to its conjugate, so that bar(a)/a is a unit.
Its values lie in a finitely generated group, and the *wanted* elements are those with one given phase. So finding a
unit that makes an element wanted is a linear problem. A unit is given by its exponents in the generators of the units
of O. See "Polarised classes" in doc/methods.rst.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property

from ..._support._gp import GpFunction
from ..._support._pari import gp
from .._abelian import quotient, reduce_exponents, relations_among, word_in
from .._hermite import Vector, combination, diagonal, pari_columns, vector_difference, vector_sum
from .._linear import Gen, column, integers, integral
from ._fields import Field
from ._involution import Involution, root_bits
from ._products import GUARD_BITS, exponent_bits, product_of, quotients

_matched_roots = GpFunction(__file__, "matched_roots")
_rounded_arguments = GpFunction(__file__, "rounded_arguments")
_primitive_coefficients = GpFunction(__file__, "primitive_coefficients")

_FIRST_PRECISION = 512
# Arguments are rounded this much more finely than need be, which checks that they are the multiples that they must be.
_CHECK = 2**16
_NOT_SYMMETRIC = "an ideal is not its own conjugate; please report this input"


class Phases(ABC):
    """The values lie in a product of cyclic groups of the given ``orders``. The wanted elements have ``target``."""

    orders: list[int]
    target: list[int]

    def __init__(self, involution: Involution) -> None:
        self.involution = involution
        self.integers = involution.space.integers
        self.unit_orders = self.integers.unit_orders

    @abstractmethod
    def of(self, products: Sequence[Gen | None]) -> list[int]:
        """Return the value on a product in each field, where ``None`` stands for 1."""

    @abstractmethod
    def _twist(self, phase: Vector) -> Vector:
        """Return the unit ``bar(a)/a`` for an element with this value."""

    @cached_property
    def of_units(self) -> list[list[int]]:
        """The value on each generator of the units."""
        return [self.of(self.integers.only(k, u)) for k, u in self.integers.units]

    @cached_property
    def norms(self) -> list[Vector]:
        """The unit ``u bar(u)`` for each generator. It is u^2 times bar(u)/u."""
        squares = diagonal([2] * len(self.unit_orders))
        return [vector_sum(square, self._twist(phase)) for square, phase in zip(squares, self.of_units)]

    def defect(self, products: Sequence[Gen]) -> Vector:
        """Return the value of what an element must be multiplied by."""
        return vector_difference(self.target, self.of(products))

    def norm_one(self, units: Sequence[Vector]) -> list[Vector]:
        """Return a basis of the units with ``u bar(u) = 1`` in the span of some."""
        words = relations_among([combination(u, self.norms) for u in units], self.unit_orders)
        return [combination(word, units) for word in words]


class Twists(Phases):
    """With no condition on signs, the value is ``bar(a)/a`` itself."""

    def __init__(self, involution: Involution) -> None:
        super().__init__(involution)
        self.orders = self.unit_orders
        # The exponents of -1.
        self.target = [d // 2 for d in self.unit_orders]

    def of(self, products: Sequence[Gen | None]) -> list[int]:
        given = [product_of([] if x is None else [(x, 1)]) for x in products]
        twist = self.integers.unit_exponents(quotients(self.involution.products(given), given), is_known_unit=True)
        if twist is None:
            raise ArithmeticError(_NOT_SYMMETRIC)
        return twist

    def _twist(self, phase: Vector) -> Vector:
        return phase


class _Arguments:
    """The arguments at the complex places of a CM field, in multiples of pi over the number of roots of unity."""

    def __init__(self, field: Field) -> None:
        self._field = field
        self.order = 2 * field.unit_orders[-1]
        # A bound on the length of a power of a root in the basis.
        self._power_bits = field.degree * (root_bits(field.polynomial) + 1)
        self._bits = max(_FIRST_PRECISION, GUARD_BITS + 2 * field.degree * self._power_bits)
        self._use(gp("R -> [z | z <- R, imag(z) > 0]", field.polynomial.polroots(precision=self._bits)))

    def _use(self, roots: Gen) -> None:
        self._roots = roots
        self._powers = gp("(Z, n) -> matrix(#Z, n, i, j, Z[i]^(j - 1))", roots, self._field.degree)

    def __call__(self, product: Gen | None) -> list[int]:
        F = self._field
        if product is None:
            return [0] * (F.degree // 2)
        elements, exponents = product
        basis, _ = integral(F.basis)
        coefficients = _primitive_coefficients(F.nf, basis, elements)
        relative_bits = 2 * GUARD_BITS + exponent_bits(product)
        # Each factor has norm at least 1, so an upper bound on its embeddings gives a lower one.
        bits = relative_bits + F.degree * (int(coefficients.exponent()) + 1 + self._power_bits)
        if bits > self._bits:
            self._use(_matched_roots(F.polynomial.polroots(precision=2 * bits), self._roots))
            self._bits = 2 * bits
        values = self._powers * coefficients
        arguments = integers(_rounded_arguments(values, exponents, self.order // 2 * _CHECK, relative_bits))
        if any(x % _CHECK for x in arguments):
            raise ArithmeticError(_NOT_SYMMETRIC)
        return [x // _CHECK % self.order for x in arguments]


class Angles(Phases):
    """For complex conjugation ``bar(a)/a`` is a root of unity, so the arguments of ``a`` take finitely many values."""

    def __init__(self, involution: Involution, positive: Sequence[Gen]) -> None:
        super().__init__(involution)
        self._arguments = list(map(_Arguments, self.integers.fields))
        self.orders = [A.order for A, F in zip(self._arguments, self.integers.fields) for _ in range(F.degree // 2)]
        self.target = self.of(positive)

    def of(self, products: Sequence[Gen | None]) -> list[int]:
        return [angle for arguments, x in zip(self._arguments, products) for angle in arguments(x)]

    def _twist(self, phase: Vector) -> Vector:
        # If a has the argument t pi/w, then bar(a)/a has -2t pi/w. One place of each field tells which power of its
        # generator of the roots of unity that is.
        word = [0] * len(self.unit_orders)
        for k, w in enumerate(self.integers.torsion_orders):
            place = self.integers.offsets[k] // 2
            word[k] = -phase[place] * pow(self.of_units[k][place] // 2, -1, w)
        return word


class UnitNorms:
    """The units of value 0 in one lattice of units, modulo the norms of another."""

    def __init__(self, phases: Phases, larger: Sequence[Vector], units: Sequence[Vector]) -> None:
        self._phases = phases
        self._larger = larger
        self._values = [combination(u, phases.of_units) for u in larger]
        self._basis = pari_columns(larger) * pari_columns(relations_among(self._values, phases.orders))
        trivial_words = [v for v in diagonal(phases.unit_orders) if any(v)]
        self.norms = pari_columns([*(combination(u, phases.norms) for u in units), *trivial_words])
        relations = list(map(integers, self._basis.matinverseimage(self.norms)))
        self.structure = quotient(relations, [0] * len(self._basis))

    def correction(self, products: Sequence[Gen]) -> Vector | None:
        """Return a unit that takes an element to the target, if there is one."""
        word = word_in(self._values, self._phases.defect(products), self._phases.orders)
        if word is None:
            return None
        return combination(word, self._larger)

    def unit(self, exponents: Vector) -> list[int]:
        """Return a unit in a coset."""
        word = self.structure.element(exponents, len(self._basis))
        return reduce_exponents(integers(self._basis * column(word)), self._phases.unit_orders)

    def exponents(self, unit: Vector) -> tuple[int, ...] | None:
        """Return the coset of a unit, if it has one."""
        word = self._basis.matinverseimage(column(unit))
        if not len(word) or word.denominator() != 1:
            return None
        return tuple(self.structure.exponents(integers(word)))
