"""Lattices of full rank in a commutative algebra K over Q, with their sums, intersections, products and colons.

The manual's section is "Arithmetic of ideals" in doc/methods.rst. All of this is linear algebra, and needs no
maximal order.

A basis identifies K with Q^n, and an element is a column. The basis spans a ring with 1, written Z^n, whose
multiplication a ``Table`` holds. A ``Lattice`` is stored as its *Hermite basis*: the columns of an upper triangular
rational matrix with a positive diagonal of *pivots*, in which each entry is reduced modulo the pivot of its row. That
basis is unique, so equal lattices have equal matrices.

Two rationals enclose a lattice L. Its *exponent* e is the least with e Z^n inside L, and its *content* c, the gcd of
the entries of its basis, is the greatest with L inside c Z^n. A Hermite form is far quicker to find modulo a known
multiple of the exponent, so each operation first derives such a bound for its result. A wrong bound would give a wrong
lattice.
"""

from __future__ import annotations

import random
from collections.abc import Sequence
from functools import cached_property, total_ordering
from typing import Any

from ..._support._boundary import hold, require_pari
from ..._support._gp import GpFunction
from ..._support._pari import gp, pari
from .._linear import Gen, beside, column, flat, integral, inverse

_inverse_as_fraction = GpFunction(__file__, "inverse_as_fraction")
_preimage = GpFunction(__file__, "preimage")
_power_matrices = GpFunction(__file__, "power_matrices")
_multiplication_matrices = GpFunction(__file__, "multiplication_matrices")
_block_matrices = GpFunction(__file__, "block_matrices")

# Up to this degree, substitution inverts a triangular matrix faster than PARI's modular method.
_SUBSTITUTION_DEGREE = 32
# Up to this degree, adding up the matrices of a basis is faster than multiplying polynomials.
_DENSE_DEGREE = 8


@total_ordering
class Lattice:
    """The lattice with a given Hermite basis, which is not checked. For any other vectors, use ``span``.

    The operator ``+`` is the sum and ``&`` the intersection. The order ``<`` only serves to sort, and is not inclusion.
    """

    # The basis as GP prints it. With this a lattice can be sent to a pool and compared, in a thread without PARI.
    _text: str | None = None

    def __init__(self, matrix: Gen) -> None:
        self._matrix = matrix
        self._hash = hash(matrix)
        hold(self, vars(self))

    def keep_text(self) -> None:
        """Make sure that the lattice has its text."""
        if self._text is None:
            self._text = str(self.matrix)

    def __reduce__(self) -> tuple[Any, ...]:
        self.keep_text()
        return _ArrivedLattice, (self._text, self._hash)

    @property
    def matrix(self) -> Gen:
        """The Hermite basis, as columns."""
        require_pari()
        return self._matrix

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Lattice) or self._hash != other._hash:
            return False
        if self._text is not None and other._text is not None:
            return self._text == other._text
        return self.matrix == other._matrix

    def __lt__(self, other: Lattice) -> bool:
        return flat(self.matrix).lex(flat(other.matrix)) < 0

    @cached_property
    def _inverse_as_fraction(self) -> tuple[Gen, Gen]:
        """The inverse of the basis, as an integer matrix and its least denominator."""
        if 0 < len(self._matrix) <= _SUBSTITUTION_DEGREE:
            numerator, denominator = _inverse_as_fraction(self._matrix)
            return numerator, denominator
        return integral(inverse(self.matrix))

    @cached_property
    def _inverse(self) -> Gen:
        numerator, denominator = self._inverse_as_fraction
        return numerator / denominator

    @property
    def inverse(self) -> Gen:
        """The inverse of the basis, which takes a vector to its coordinates. It is not the inverse of an ideal."""
        require_pari()
        return self._inverse

    def coordinates(self, vectors: Gen) -> Gen:
        """Return the coordinates in the basis of a vector, or of each column of a matrix."""
        # Dividing last spares adding up fractions.
        numerator, denominator = self._inverse_as_fraction
        return numerator * vectors / denominator

    @cached_property
    def exponent(self) -> Gen:
        """The least positive rational e with e Z^n inside the lattice, that is, with e times ``inverse`` integral."""
        numerator, denominator = self._inverse_as_fraction
        return denominator / numerator.content()

    @cached_property
    def volume(self) -> Gen:
        """The determinant of the basis. The index of a sublattice is the quotient of the two volumes."""
        return gp("A -> prod(j = 1, #A, A[j, j])", self._matrix)

    def contains(self, vectors: Gen) -> bool:
        """Return whether a vector, or each column of a matrix, lies in the lattice."""
        return self.coordinates(vectors).denominator() == 1

    def __add__(self, other: Lattice) -> Lattice:
        return self.plus(other.matrix)

    def plus(self, vectors: Gen) -> Lattice:
        """Return the span of the lattice and some more columns."""
        return span(beside([self.matrix, vectors]), self.exponent)

    def scaled(self, q: Gen | int) -> Lattice:
        """Return the lattice times a positive rational. Such a multiple of a Hermite basis is again one."""
        return Lattice(self.matrix * q)

    def sublattice(self, coordinates: Gen, m: int) -> Lattice:
        """Return the span of ``m`` times the lattice and of the vectors with some columns of coordinates, if any."""
        blocks = [self.matrix * m]
        if len(coordinates):
            blocks.append(self.matrix * coordinates)
        return span(beside(blocks), self.exponent * m)

    def __and__(self, other: Lattice) -> Lattice:
        # A vector v lies in both when X v / c and Y v / d are integral. It then lies in Z^n times the content of one.
        X, c = self._inverse_as_fraction
        Y, d = other._inverse_as_fraction
        return preimage([X * d, Y * c], 1 / (c * d), 1 / self.matrix.content())


class _ArrivedLattice(Lattice):
    """A lattice that came through a pool. PARI reads its text when the matrix is first needed."""

    def __init__(self, text: str, hash_of_matrix: int) -> None:
        self._text = text
        self._hash = hash_of_matrix
        hold(self, vars(self))

    @cached_property
    def _matrix(self) -> Gen:  # type: ignore[override]
        return pari(self._text)


def preimage(matrices: Sequence[Gen] | Gen, q: Gen | int, denominator: Gen) -> Lattice:
    """Return the lattice L of the vectors v for which ``q * C * v`` is integral, for each C of the ``matrices``.

    ``q`` and ``denominator`` are positive rationals, and the caller must know that ``denominator`` times L lies in Z^n.
    """
    return Lattice(_preimage(matrices, q, denominator))


def span(vectors: Gen, exponent: Gen | int | None = None) -> Lattice:
    """Return the span of the columns of a rational matrix of rank n.

    If ``exponent`` is given, it must be a positive rational e such that the span contains e Z^n.
    """
    numerators, denominator = integral(vectors)
    if exponent is None:
        # PARI's matdetint is a multiple of the volume.
        basis = numerators.mathnfmod(numerators.matdetint())
    else:
        # PARI's mathnfmodid adds m Z^n to the span, which already contains it.
        m = (exponent * denominator).numerator()
        basis = numerators.mathnfmodid(m)
    return Lattice(basis / denominator)


class Table:
    """A commutative ring structure on Z^n, given by the column of 1 and the row of the matrices of the basis.

    The *matrix of* an element is that of multiplication by it.
    """

    def __init__(self, matrices: Gen, one: Gen) -> None:
        self._matrices = matrices
        self.one = one

    @property
    def matrices(self) -> Gen:
        """The row of the matrices of the basis."""
        require_pari()
        return self._matrices

    @property
    def rule(self) -> Gen:
        """The multiplication in the form that ``multiplication_matrix`` in _lattices.gp takes."""
        return self.matrices

    def of(self, v: Gen) -> Gen:
        """Return the matrix of an element, or a row with that of each column of a matrix."""
        # A row of matrices times a column is their linear combination.
        return self.matrices * v

    def rebased(self, ring: Lattice) -> Table:
        """Return the table of the same algebra in the basis of an order, which thereby becomes Z^n."""
        matrices = [ring.inverse * M * ring.matrix for M in self.of(ring.matrix)]
        return Table(pari(matrices), ring.inverse * self.one)

    def times(self, v: Gen, lattice: Lattice) -> Lattice:
        """Return a lattice times an element that is no zero divisor."""
        return span(self.of(v) * lattice.matrix)

    def multiples(self, vectors: Gen, lattice: Lattice) -> Gen:
        """Return the products of each column of a matrix with each basis vector of a lattice, side by side."""
        return gp("(matrices, B) -> concat([M * B | M <- matrices])", self.of(vectors), lattice.matrix)

    def few_generators(self, ideal: Lattice, ring: Lattice, floor: Lattice, most: int | None = None) -> Gen:
        """Return at least one column, such that the columns and ``floor`` generate ``ideal`` over the order ``ring``.

        ``floor`` must be an ideal of ``ring`` inside ``ideal``. Seeded random elements are added until a Hermite form
        shows that they generate. If ``most`` of them do not, the whole basis is returned.
        """
        rng = random.Random(0)
        # This is at least the exponent of the group ideal / floor, so smaller coordinates reach all of that group.
        bound = int((floor.exponent / ideal.matrix.content()).ceil())
        generators: list[Gen] = []
        generated = floor
        while generated != ideal or not generators:
            if len(generators) == most:
                return ideal.matrix
            element = random_element(ideal, rng, bound)
            generators.append(element)
            generated = generated.plus(self.of(element) * ring.matrix)
        return beside(generators)

    def product(self, first: Lattice, second: Lattice) -> Lattice:
        """Return the span of all products of an element of one lattice and an element of another."""
        # If the factors contain e Z^n and f Z^n, the product contains e f Z^n, because 1 lies in Z^n.
        return span(self.multiples(first.matrix, second), first.exponent * second.exponent)

    def colon(self, first: Lattice, second: Lattice) -> Lattice:
        """Return the lattice of all k with k times ``second`` inside ``first``."""
        # For each basis vector b / d of the second lattice, k b / d must have integral coordinates X k b / (c d).
        X, c = first._inverse_as_fraction
        basis, d = integral(second.matrix)
        conditions = gp("(X, matrices) -> [X * M | M <- matrices]", X, self.of(basis))
        # The second lattice contains its exponent e, so k e lies in the first, and hence in Z^n times its content.
        denominator = second.exponent / first.matrix.content()
        return preimage(conditions, 1 / (c * d), denominator)


def random_element(lattice: Lattice, rng: random.Random, bound: int) -> Gen:
    """Return an element whose coordinates are drawn from 0, ..., ``bound - 1``."""
    basis = lattice.matrix
    return basis * column(rng.randrange(bound) for _ in range(len(basis)))


class PowerTable(Table):
    """The table of Z[x]/(f) in the powers of x, for a monic f. In high degree it multiplies polynomials instead."""

    def __init__(self, f: Gen) -> None:
        degree = len(f) - 1
        self.modulus = f
        self._is_dense = degree <= _DENSE_DEGREE
        self.one = pari(1).Col(degree)

    @cached_property
    def _matrices(self) -> Gen:  # type: ignore[override]
        return _power_matrices(self.modulus)

    @property
    def rule(self) -> Gen:
        return self.matrices if self._is_dense else self.modulus

    def of(self, v: Gen) -> Gen:
        if self._is_dense:
            return self.matrices * v
        return _multiplication_matrices(self.modulus, v)


class _BlockTable(Table):
    """The table of a product of rings, which spares the zeros between the blocks.

    It keeps a row of matrices for each factor, so its ``matrices`` and ``rule`` are not those of a plain table.
    """

    def of(self, v: Gen) -> Gen:
        return _block_matrices(self._matrices, v)


def product_table(tables: Sequence[Gen]) -> Table:
    """Return the multiplication in a product of rings, each given by the matrices of a basis that starts with 1."""
    ones = [matrices[0][0] for matrices in tables]
    one = pari(ones).concat()
    if len(tables) == 1:
        return Table(tables[0], one)
    return _BlockTable(pari(list(tables)), one)
