"""Telling whether a factored element is skew, and has the signs of a CM type, by a homomorphism.

It is defined on the elements that generate an ideal of O equal to its conjugate. Units are given by their
exponents in those of O.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property

from ..._support._pari import gp
from .._abelian import quotient, reduce_exponents, relations_among, word_in
from .._hermite import Vector, combination, diagonal, pari_columns
from .._linear import Gen, column, integers, integral
from ._fields import Field
from ._involution import Involution, root_bits
from ._products import GUARD_BITS, exponent_bits, product_of

_FIRST_PRECISION = 512


class Phases(ABC):
    """The values lie in a product of cyclic groups of the given ``orders``. The wanted elements have ``target``."""

    orders: list[int]
    target: list[int]

    def __init__(self, involution: Involution) -> None:
        self.involution, self.integers = involution, involution.space.integers
        self.unit_orders = [d for _, _, d in self.integers.units]

    @abstractmethod
    def of(self, products: Sequence[Gen | None]) -> list[int]:
        """Return the value on a product in each field, where ``None`` stands for 1."""

    @abstractmethod
    def _twist(self, phase: Vector) -> Vector:
        """Return the unit ``bar(a)/a`` for an element with this value."""

    @cached_property
    def of_units(self) -> list[list[int]]:
        """The value on each generator of the units."""
        count = len(self.integers.fields)
        return [self.of([u if j == k else None for j in range(count)]) for k, u, _ in self.integers.units]

    @cached_property
    def norms(self) -> list[Vector]:
        """The unit ``u bar(u)`` for each generator."""
        squares = diagonal([2] * len(self.unit_orders))
        return [combination([1, 1], [square, self._twist(phase)]) for square, phase in zip(squares, self.of_units)]

    def defect(self, products: Sequence[Gen]) -> Vector:
        """Return the value of what an element must be multiplied by."""
        return combination([1, -1], [self.target, self.of(products)])

    def norm_one(self, units: Sequence[Vector]) -> list[Vector]:
        """Return a basis of the units with ``u bar(u) = 1`` in the span of some."""
        words = relations_among([combination(u, self.norms) for u in units], self.unit_orders)
        return [combination(word, units) for word in words]


class Twists(Phases):
    """With no condition on signs, the value is ``bar(a)/a`` itself."""

    def __init__(self, involution: Involution) -> None:
        super().__init__(involution)
        self.orders, self.target = self.unit_orders, [d // 2 for d in self.unit_orders]

    def of(self, products: Sequence[Gen | None]) -> list[int]:
        given = [product_of([] if x is None else [(x, 1)]) for x in products]
        quotients = [product_of([(y, 1), (x, -1)]) for x, y in zip(given, self.involution.products(given))]
        if (found := self.integers.unit_exponents(quotients, known=True)) is None:
            raise ArithmeticError("an ideal is not its own conjugate; please report this input")
        return found

    def _twist(self, phase: Vector) -> Vector:
        return phase


class _Arguments:
    """The arguments at the complex places of a CM field, in multiples of pi over the number of roots of unity."""

    # New roots are matched with the old ones, since PARI's order can change with the precision.
    _REFINE = "(R, Z) -> [R[vecsort(abs([r - z | r <- R]), , 1)[1]] | z <- Z]"
    _SUM = "(V, E, w, b) -> my(u = bitprecision(1., b)); round(arg(bitprecision(u * V, b)) * E * w / arg(-u) * 2^16)"

    def __init__(self, field: Field) -> None:
        self._field, self.order, f = field, 2 * field.unit_orders[-1], field.polynomial
        self._power_bits = field.degree * (root_bits(f) + 1)
        self._bits = max(_FIRST_PRECISION, GUARD_BITS + 2 * field.degree * self._power_bits)
        self._use(gp("R -> [z | z <- R, imag(z) > 0]", f.polroots(precision=self._bits)))

    def _use(self, roots: Gen) -> None:
        self._roots = roots
        self._powers = gp("(Z, n) -> matrix(#Z, n, i, j, Z[i]^(j - 1))", roots, self._field.degree)

    def __call__(self, product: Gen | None) -> list[int]:
        F = self._field
        if product is None:
            return [0] * (F.degree // 2)
        columns = "(K, B, X) -> Mat([(v -> v / content(v))(B * nfalgtobasis(K, x)) | x <- X])"
        coefficients = gp(columns, F.nf, integral(F.basis)[0], product[0])
        wanted = 2 * GUARD_BITS + exponent_bits(product)
        # Each factor has norm at least 1, so an upper bound on its embeddings gives a lower one.
        bits = wanted + F.degree * (int(coefficients.exponent()) + 1 + self._power_bits)
        if bits > self._bits:
            self._use(gp(self._REFINE, F.polynomial.polroots(precision=2 * bits), self._roots))
            self._bits = 2 * bits
        values = self._powers * coefficients
        found = integers(gp(self._SUM, values, product[1], self.order // 2, wanted))
        if any(x % 2**16 for x in found):
            raise ArithmeticError("an ideal is not its own conjugate; please report this input")
        return [(x >> 16) % self.order for x in found]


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
        # One place of each field tells which root of unity it is.
        places = [offset // 2 for offset in self.integers.offsets[:-1]]
        word = [-phase[i] * pow(self.of_units[k][i] // 2, -1, self.unit_orders[k]) for k, i in enumerate(places)]
        return word + [0] * (len(self.unit_orders) - len(word))


class UnitNorms:
    """The units of value 0 in one lattice of units, modulo the norms of another."""

    def __init__(self, phases: Phases, larger: Sequence[Vector], units: Sequence[Vector]) -> None:
        self._phases, self._larger = phases, larger
        self._values = [combination(u, phases.of_units) for u in larger]
        self._basis = pari_columns(larger) * pari_columns(relations_among(self._values, phases.orders))
        torsion = [v for v in diagonal(phases.unit_orders) if any(v)]
        self.norms = pari_columns([*(combination(u, phases.norms) for u in units), *torsion])
        relations = list(map(integers, self._basis.matinverseimage(self.norms)))
        self.structure = quotient(relations, [0] * len(self._basis))

    def correction(self, products: Sequence[Gen]) -> Vector | None:
        """Return a unit that takes an element to the target, if there is one."""
        word = word_in(self._values, self._phases.defect(products), self._phases.orders)
        return None if word is None else combination(word, self._larger)

    def unit(self, exponents: Vector) -> list[int]:
        """Return a unit in a coset."""
        word = combination([0, *exponents], [[0] * len(self._basis), *self.structure.generators])
        return reduce_exponents(integers(self._basis * column(word)), self._phases.unit_orders)

    def exponents(self, unit: Vector) -> tuple[int, ...] | None:
        """Return the coset of a unit, if it has one."""
        word = self._basis.matinverseimage(column(unit))
        return tuple(self.structure.exponents(integers(word))) if len(word) and word.denominator() == 1 else None
