"""The ring E of the integer matrices that commute with a cyclic matrix A, and its units.

A is *cyclic* if its minimal polynomial chi has full degree. The matrices that commute with it are then the rational
polynomials in A. Let r be the product of the distinct factors of chi. The multiples of r are the nilpotent ideal N of
E, and E/N is an order in Q[x]/(r). Every unit of that order lifts to E, and the kernel 1 + N has a filtration by the
multiples of r, r^2, ..., whose layers are free abelian groups.

A *word* has the exponents of the lifted generators of the units of the order, then those of a basis of each layer. See
"Centralisers" in the manual's page on conjugacy.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from math import isqrt
from typing import TYPE_CHECKING, NamedTuple, cast

from sage.all import QQ, RR, ZZ, Rational, gcd, matrix, prod, vector

from .._support import _matrices, _polynomials
from .._support._boundary import guarded
from .._support._pari import pari
from .._support._types import Matrix, Polynomial, RealNumber
from ..algorithms._hermite import diagonal
from ..algorithms._linear import Gen, column, short_solution, to_sage
from ..algorithms.matrices._search import SMALL_DISCRIMINANT
from ..groups.unit_group import Unit
from ..rings.number_ring import NumberRing

if TYPE_CHECKING:
    from ..elements.element import AlgebraElement
    from ..invariants.order_units import OrderUnitGroup
    from ..rings.order import Order

# With twice the length of the discriminant, this covers every matrix that is itself a unit.
_PERIOD = 10**4


class _Layer(NamedTuple):
    """The units 1 + n, for a basis n of one layer, and the rows of the remainders of the n modulo the next layer."""

    modulus: Polynomial
    units: list[Matrix]
    remainders: Matrix


def _remainders(polynomials: Iterable[Iterable[Rational]], modulus: Polynomial) -> Matrix:
    return matrix(QQ, [(modulus.parent()(list(f)) % modulus).padded_list(modulus.degree()) for f in polynomials])


@guarded
def _multiples_and_rest(polynomials: Matrix, modulus: Polynomial) -> tuple[Matrix, Matrix]:
    """Return a basis of the multiples of ``modulus`` in the span of some rows, and a basis of a complement."""
    remainders = _remainders(polynomials, modulus)
    kernel, complement = pari((remainders * remainders.denominator()).transpose()).qflll(4)
    rest = to_sage(complement).transpose() * polynomials
    if not len(kernel):
        return polynomials[:0], rest
    return to_sage(kernel).transpose() * polynomials, rest


class CommutingRing:
    """The ring E of an integer matrix. ``order`` is E/N."""

    def __init__(self, A: Matrix) -> None:
        chi = A.charpoly().change_ring(QQ)
        self._krylov = _matrices.cyclic_basis(A)
        self._factors = _polynomials.factors(chi)
        self._powers = A.powers(A.nrows())
        # Each entry of f(A) is a linear form in the coefficients of f. The dual of their span is E.
        entries = matrix(ZZ, [P.list() for P in self._powers]).transpose()
        self._basis = (~entries.hermite_form(include_zero_rows=False)).transpose()
        r = prod(g for g, _ in self._factors)
        self._ring = NumberRing(r)
        self._images = [self._image(chi.parent()(f.list())) for f in self._basis]
        self.order: Order = self._ring.ambient().order(self._images)
        self._layers = []
        modulus = r
        nilpotents, _ = _multiples_and_rest(self._basis, modulus)
        while nilpotents.nrows():
            modulus = chi.gcd(modulus * r)
            nilpotents, layer = _multiples_and_rest(nilpotents, modulus)
            self._layers.append(_Layer(modulus, [1 + self._matrix(n) for n in layer], _remainders(layer, modulus)))
        self._unipotents = [P for layer in self._layers for P in layer.units]

    def _image(self, f: Polynomial) -> AlgebraElement:
        return self._ring.ambient()._wrap(self._ring._vector(f))

    def _matrix(self, coefficients: Iterable[Rational]) -> Matrix:
        return sum((c * P for c, P in zip(coefficients, self._powers)), 0 * self._powers[0]).change_ring(ZZ)

    def _polynomial(self, P: Matrix) -> Polynomial:
        """Return the f with P = f(A). It is determined by what P does to a cyclic vector."""
        return QQ["x"]((~self._krylov * (P * self._krylov.column(0))).list())

    def matrices(self) -> list[Matrix]:
        """Return a basis over Z."""
        return list(map(self._matrix, self._basis))

    def prove(self, *, proof: bool) -> bool:
        """Prove the units of the order if asked, and return whether they are proved.

        The group rests on nothing else.
        """
        return self.order._certify_units(proof)

    @cached_property
    def _units(self) -> OrderUnitGroup:
        return self.order._unit_group

    @guarded
    def _lift(self, unit: Unit) -> Matrix:
        images = matrix(QQ, [y._vector for y in self._images]).transpose()
        if self._layers:
            solution = cast(Gen, short_solution(pari(images), column(unit.value()._vector)))
            coordinates = vector(ZZ, list(map(ZZ, solution)))
        else:
            # A unit can be huge, and then a product is far quicker than a solver.
            coordinates = ~images * vector(QQ, unit.value()._vector)
        return self._matrix(coordinates * self._basis)

    def _product(self, matrices: Sequence[Matrix], word: Sequence[int]) -> Matrix:
        return prod([P**e for P, e in zip(matrices, word) if e], self._powers[0]).change_ring(ZZ)

    def _lift_of_word(self, word: Sequence[int]) -> Matrix:
        if not self._layers:
            return self._lift(self._units._from_exponents(word))
        # Lifts are not unique, so each generator keeps one.
        lifts = [self._lift(g) for g, e in zip(self._units.gens(), word) if e]
        return self._product(lifts, [e for e in word if e])

    def value(self, word: Sequence[int]) -> Matrix:
        """Return the matrix of a word."""
        count = self._units.ngens()
        return self._lift_of_word(word[:count]) * self._product(self._unipotents, word[count:])

    def word(self, P: Matrix) -> list[int]:
        """Return the word of a unimodular matrix that commutes with A."""
        unit = self.order._wrap(self._image(self._polynomial(P))._vector)
        word = self._units._exponents_of(self._units.from_factors([(unit, 1)]))
        if not self._layers:
            return word
        rest = P * ~self._lift_of_word(word)
        for layer in self._layers:
            # Within a layer, multiplying units adds their nilpotent parts.
            remainder = _remainders([self._polynomial(rest - 1)], layer.modulus)[0]
            exponents = list(map(int, layer.remainders.solve_left(remainder)))
            word += exponents
            rest *= ~self._product(layer.units, exponents)
        return word

    def relations(self) -> list[list[int]]:
        """Return all relations: the lift of each root of unity, to the power of its order, lies in 1 + N."""
        relations = []
        for power in diagonal(self._units._orders + [0] * len(self._unipotents)):
            if any(power):
                relations.append([a - b for a, b in zip(power, self.word(self.value(power)))])
        return relations

    def _has_negative_determinant(self, y: AlgebraElement) -> bool:
        # The determinant is the product of the norms in the fields, each to the multiplicity of its factor.
        negative_factors = 0
        for f, (_, multiplicity) in zip(y._space.charpolys(y._vector), self._factors):
            norm = (-1) ** f.degree() * f[0]
            if norm < 0:
                negative_factors += multiplicity
        return negative_factors % 2 == 1

    def signs(self) -> list[int]:
        """Return 1 for each letter of determinant -1, and 0 for the others. No unit is multiplied out."""
        signs = []
        for g in self._units.gens():
            signs.append(sum(self._has_negative_determinant(y) for y, e in g.factors() if e % 2) % 2)
        return signs + [0] * len(self._unipotents)


def _log_of_larger_eigenvalue(u: Matrix) -> RealNumber:
    trace = abs(u.trace())
    return ((trace + RR(trace**2 - 4 * u.det()).sqrt()) / 2).log()


class QuadraticRing:
    """The same for E = Z[A] of rank 2 in a field, when a short continued fraction gives the units.

    The letters are -1 and, for real eigenvalues, the fundamental unit. Nothing is factored, and GRH plays no part.
    """

    def __init__(self, A: Matrix, units: list[Matrix]) -> None:
        self._A = A
        self._units = units

    def matrices(self) -> list[Matrix]:
        return [self._A**0, self._A]

    def prove(self, *, proof: bool) -> bool:
        return True

    def value(self, word: Sequence[int]) -> Matrix:
        sign = (-1) ** (word[0] % 2)
        return prod((u**e for u, e in zip(self._units, word[1:])), sign * self._A**0).change_ring(ZZ)

    def word(self, P: Matrix) -> list[int]:
        # Logarithms give the exponent up to its sign, and multiplying out checks it.
        sizes = [int((_log_of_larger_eigenvalue(P) / _log_of_larger_eigenvalue(u)).round()) for u in self._units]
        words = ([sign, *(direction * e for e in sizes)] for direction in (1, -1) for sign in (0, 1))
        return next(word for word in words if self.value(word) == P)

    def relations(self) -> list[list[int]]:
        return [[2, *[0] * len(self._units)]]

    def signs(self) -> list[int]:
        return [0, *(int(u.det() < 0) for u in self._units)]


def _fundamental_unit(A: Matrix, D: int) -> Matrix | None:
    """Return that of Z[A], whose discriminant is ``D``, unless the period of its continued fraction is long.

    For the greatest b below sqrt(D) with the parity of D, the number w = (b + sqrt(D))/2 is reduced, so its expansion
    is purely periodic. At the end of the period the unit is q w + q', for the last two denominators of convergents.
    """
    root = isqrt(D)
    b = root - (root - D) % 2
    w = A + (b - A.trace()) // 2
    # The complete quotient is (P + sqrt(D))/Q.
    P = b
    Q = 2
    previous = 1
    denominator = 0
    for _ in range(_PERIOD + 2 * D.bit_length()):
        a = (P + root) // Q
        previous, denominator = denominator, a * denominator + previous
        P = a * Q - P
        Q = (D - P * P) // Q
        if Q == 2:
            return denominator * w + previous
    return None


def commuting_ring(A: Matrix) -> CommutingRing | QuadraticRing:
    """Return the ring of a cyclic integer matrix."""
    if A.nrows() != 2:
        return CommutingRing(A)
    D = A.charpoly().discriminant()
    if abs(D) <= SMALL_DISCRIMINANT or D.is_square():
        return CommutingRing(A)
    content = gcd((A - A[0, 0]).list())
    generator = ((A - A[0, 0]) / content).change_ring(ZZ)
    D = int(D // content**2)
    if D < -4:
        return QuadraticRing(generator, [])
    if D > 0 and (unit := _fundamental_unit(generator, D)) is not None:
        return QuadraticRing(generator, [unit])
    return CommutingRing(generator)
