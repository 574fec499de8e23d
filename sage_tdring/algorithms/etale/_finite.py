"""Finite-dimensional spaces and commutative algebras over F_p, as quotients of lattices.

A vector of such a space is a column of PARI's integers modulo p. See "Maximal ideals" in doc/methods.rst.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from functools import cached_property

from ..._support._pari import gp, pari, seeded
from .._linear import Gen, beside, column, evaluate, integral, kernel_mod_p, modulo, part
from .._trees import box
from ._lattices import Lattice, Table


class Quotient:
    """A lattice modulo some of its vectors and ``p`` times itself."""

    def __init__(self, lattice: Lattice, vectors: Gen, p: int) -> None:
        self.lattice = lattice
        self.p = p
        functionals = modulo(lattice.coordinates(vectors), p).mattranspose().matker()
        self.dimension = len(functionals)
        if self.dimension:
            # The basis of the quotient is some of the lattice's, and the functionals are made dual to it.
            functionals = functionals.mattranspose()
            _, chosen = functionals.matindexrank()
            self._functionals = functionals.vecextract(chosen) ** -1 * functionals
            self.lifts = lattice.matrix.vecextract(chosen)

    def reduce(self, vectors: Gen) -> Gen:
        """Return the image of a vector of the lattice, or of each column of a matrix."""
        return self._functionals * self.lattice.coordinates(vectors)

    def lift(self, images: Gen) -> Gen:
        """Undo ``reduce``."""
        return self.lifts * images.lift()

    def action(self, A: Gen) -> Gen:
        """Return what a matrix that preserves the quotient does on it."""
        return self.reduce(A * self.lifts)

    def dual_actions(self, matrices: Gen) -> Gen:
        """Return the transpose of the ``action`` of each matrix in a row, lifted."""
        numerator, denominator = integral(self._functionals.lift() * self.lattice.inverse)
        transposes = "(A, F, d, L, p) -> [(F * a * L / d % p)~ | a <- A]"
        return gp(transposes, matrices, numerator, denominator, self.lifts, self.p)

    def kernel(self, functionals: Gen) -> Lattice:
        """Return the sublattice on which some columns of the dual space vanish."""
        return self.lattice.sublattice(kernel_mod_p(functionals.mattranspose() * self._functionals, self.p), self.p)


def lines(vectors: Gen, scalars: Sequence[Gen], p: int) -> Iterator[Gen]:
    """Yield a basis over F_p of each line, over a larger field k, in the span of some columns.

    ``scalars`` are the matrices of a basis of k. We pick a basis over k from the columns. Each line then has just one
    vector whose last nonzero coordinate is 1, and those come in lexicographic order for each place of that 1.
    """

    def line_of(v: Gen) -> Gen:
        if len(scalars) == 1:
            return v.Mat()
        return beside(a * v for a in scalars)

    earlier = part(vectors, 0, 0)
    for v in vectors:
        larger = beside([earlier, line_of(v)])
        if larger.matrank() < len(larger):
            continue
        for c in box([p] * len(earlier)):
            yield line_of(v + earlier * column(c) if c else v)
        earlier = larger


class FiniteAlgebra(Quotient):
    """An order modulo ``p`` and some vectors that span an ideal."""

    def __init__(self, table: Table, ring: Lattice, vectors: Gen, p: int) -> None:
        super().__init__(ring, vectors, p)
        self._table = table
        self.one = self.reduce(table.one)

    @cached_property
    def matrices(self) -> Gen:
        """The matrices of multiplication by the basis."""
        return pari([self.action(M) for M in self._table.of(self.lifts)])

    def of(self, a: Gen) -> Gen:
        """Return the matrix of multiplication by an element."""
        return self.matrices * a

    @cached_property
    def frobenius(self) -> Gen:
        """The matrix of the map to ``p``-th powers."""
        return beside(M**self.p * self.one for M in self.matrices)

    def fixed(self, k: int) -> Gen:
        """Return a basis of the elements that are their own ``p^k``-th powers."""
        return modulo((self.frobenius**k - 1).matker(), self.p)

    @cached_property
    def radical(self) -> Gen:
        """A basis of the nilpotent elements. Their powers vanish from the dimension on."""
        return modulo((self.frobenius ** self.dimension.bit_length()).matker(), self.p)

    @cached_property
    def idempotents(self) -> list[Gen]:
        """The primitive idempotents, by Berlekamp's method. The elements that Frobenius fixes are their span."""
        fixed = self.fixed(1)
        found = [self.one]
        for b in fixed:
            if len(found) == len(fixed):
                break
            M = self.of(b)
            with seeded():
                values = M.minpoly().polrootsmod()
            # By Fermat, this is 1 where b has the value c, and 0 elsewhere.
            projections = [1 - (M - c) ** (self.p - 1) for c in values]
            pieces = [projection * e for e in found for projection in projections]
            found = [e for e in pieces if e]
        return found

    def maximal_ideal(self, e: Gen) -> Gen:
        """Return vectors that span the maximal ideal at which a primitive idempotent is 1."""
        return beside([self.radical, 1 - self.of(e)])

    def primitive_element(self, field: Gen) -> tuple[Gen, Gen]:
        """Return a generator over F_p of the field with a given basis, and its minimal polynomial."""
        rng = random.Random(0)
        while True:
            a = field * column(rng.randrange(self.p) for _ in field)
            f = field.matinverseimage(self.of(a) * field).minpoly()
            if f.poldegree() == len(field):
                return a, f

    def unit_generators(self) -> Iterator[Gen]:
        """Yield generators of the units, if the algebra is a product of fields."""
        for e in self.idempotents:
            a, f = self.primitive_element(modulo(self.of(e).matimage(), self.p))
            with seeded():
                primitive_root = f.ffgen().ffprimroot().getattr("pol")
            yield evaluate(primitive_root, self.of(a)) * e + self.one - e

    def scalars(self, subfield: Gen) -> list[Gen]:
        """Return the matrices of a basis of the span of some elements."""
        return list(self.of(modulo(subfield.matimage(), self.p)))
