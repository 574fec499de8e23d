"""A matrix as a module over Z[x]: generators of its Jordan blocks, and the lattices of those blocks.

Let A be an integer matrix, g an irreducible factor of its characteristic polynomial, and N = g(A). The Jordan blocks
of size j for g form the vector space

    V = ker N^j / (ker N^(j-1) + N ker N^(j+1))

over the field of g. We call V a *block*. Lift a basis of each V to *generators* in ker N^j. Then Q^n is the direct sum
of the cyclic modules Q[x]/(g^j) that they generate. The *lattice* of a block is the module that the integer vectors of
ker N^j span in V, over the ring of integers of the field. See "Conjugacy" in the manual's methods, step 3.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

from ..._support._pari import pari
from .._linear import (
    Gen,
    beside,
    block_diagonal,
    column,
    evaluate,
    flat,
    integral,
    inverse,
    krylov,
    part,
    rows,
    unflat,
    variable,
)
from ..etale._fields import Field, field
from ..etale._lattices import span

# A monic polynomial, with the constant coefficient first.
Coefficients = tuple[int, ...]


def polynomial(coefficients: Sequence[int]) -> Gen:
    """Return PARI's polynomial with these coefficients, the constant one first."""
    return pari(list(coefficients)).Polrev()


class Factor(NamedTuple):
    """An irreducible factor of a characteristic polynomial."""

    coefficients: Coefficients
    multiplicity: int

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1


def minimal_semisimple_polynomial(factors: Sequence[Factor]) -> Gen:
    """Return the product of the factors, each taken once."""
    return pari([polynomial(g.coefficients) for g in factors]).vecprod()


class Block(NamedTuple):
    """All Jordan blocks of one ``size`` for one ``factor`` g.

    ``kernel`` is a basis of the integer vectors that ``g(A)^size`` kills, and ``generators``
    has one of them for each Jordan block.
    """

    factor: Coefficients
    size: int
    kernel: Gen
    generators: Gen

    @property
    def degree(self) -> int:
        return len(self.factor) - 1

    @property
    def rank(self) -> int:
        """The number of Jordan blocks, which is the dimension over the field."""
        return len(self.generators)

    @property
    def length(self) -> int:
        """The dimension over Q of one Jordan block."""
        return self.size * self.degree

    @property
    def field(self) -> Field:
        return field(self.factor)


class PseudoBasis(NamedTuple):
    """A lattice over a ring of integers, as the sum of each of the ``ideals`` times its column of ``vectors``."""

    vectors: Gen
    ideals: Gen


def _generators_over_z(kernel: Gen, lower: Gen) -> Gen:
    """Return a basis over Z of the lattice ``kernel`` modulo its vectors in the span of ``lower``."""
    if not len(lower):
        return kernel
    functionals = lower.mattranspose().matkerint().mattranspose()
    images = functionals * kernel
    if not images:
        return part(kernel, 0, 0)
    _, complement = images.qflll(4)
    return kernel * complement


def _generators_over_field(A: Gen, kernel: Gen, lower: Gen, degree: int) -> Gen:
    """Return columns of ``kernel`` that are a basis modulo the submodule ``lower``, over a field of this degree."""
    chosen = []
    dimension = int(lower.matrank())
    for v in kernel:
        if dimension == len(kernel):
            break
        larger = beside([lower, krylov(A, v, degree)])
        # The quotient is a vector space over the field, so a vector adds nothing or a whole line.
        if larger.matrank() > dimension:
            chosen.append(v)
            lower = larger
            dimension += degree
    return beside(chosen)


def _kernels_of_powers(N: Gen, dimension: int) -> list[Gen]:
    """Return bases of the integer vectors in ker N^0, ker N^1, and so on, until they reach a dimension."""
    kernels = [part(N, 0, 0)]
    power = N
    while len(kernels[-1]) < dimension:
        if power:
            kernels.append(power.matkerint())
        else:
            kernels.append(pari.matid(len(N)))
        power *= N
    return kernels


def _blocks(A: Gen, g: Factor) -> list[Block]:
    """Return the nonzero blocks of one factor, by increasing size."""
    if g.degree == len(A):
        # By Cayley and Hamilton.
        N = 0 * A
    else:
        N = evaluate(polynomial(g.coefficients), A)
    kernels = _kernels_of_powers(N, g.degree * g.multiplicity)
    largest_size = len(kernels) - 1
    blocks = []
    for size in range(1, largest_size + 1):
        lower = kernels[size - 1]
        # For the largest size, N ker N^(size+1) lies in that already.
        if size < largest_size:
            lower = beside([lower, N * kernels[size + 1]])
        if g.degree == 1:
            generators = _generators_over_z(kernels[size], lower)
        else:
            generators = _generators_over_field(A, kernels[size], lower, g.degree)
        if len(generators):
            blocks.append(Block(g.coefficients, size, kernels[size], generators))
    return blocks


class Shape:
    """An integer matrix with a basis of Q^n that shows its Jordan form."""

    def __init__(self, A: Gen, blocks: Sequence[Block]) -> None:
        self.matrix = A
        self.blocks = blocks
        self.n = len(A)

    @classmethod
    def of(cls, A: Gen, factors: Sequence[Factor]) -> Shape:
        """Return the shape, given the factors of the characteristic polynomial."""
        return cls(A, [block for g in factors for block in _blocks(A, g)])

    def jordan_sizes(self, factor: Coefficients) -> list[int]:
        """Return the sizes of the Jordan blocks of a factor, decreasing."""
        sizes = []
        for block in reversed(self.blocks):
            if block.factor == factor:
                sizes += [block.size] * block.rank
        return sizes

    def evaluate(self, g: Coefficients) -> Gen:
        """Return a polynomial in the matrix."""
        return evaluate(polynomial(g), self.matrix)

    def spread(self, images: Sequence[Gen]) -> Gen:
        """Return the images of ``basis`` under the map to this module with these images of each block's generators."""
        return beside(krylov(self.matrix, vectors, block.length) for block, vectors in zip(self.blocks, images))

    @cached_property
    def basis(self) -> Gen:
        """For each block in turn: its generators, then their images under each power of the matrix."""
        return self.spread([block.generators for block in self.blocks])

    @cached_property
    def _inverse(self) -> tuple[Gen, Gen]:
        return integral(inverse(self.basis))

    @property
    def denominator(self) -> Gen:
        """The least denominator of the inverse of ``basis``."""
        return self._inverse[1]

    @property
    def scaled_inverse(self) -> Gen:
        """The inverse of ``basis`` times its ``denominator``."""
        return self._inverse[0]

    @cached_property
    def ranges(self) -> list[tuple[int, int]]:
        """Where each block starts and stops in ``basis``."""
        dimensions = [block.length * block.rank for block in self.blocks]
        return list(pairwise([0, *accumulate(dimensions)]))

    def rational_isomorphism(self, target: Shape) -> Gen:
        """Return an integer map, invertible over Q, to a shape with the same Jordan form."""
        return target.basis * self.scaled_inverse

    def tell_fields(self) -> None:
        """Show each field a ring of algebraic integers that the matrix reveals, to spare it factoring.

        That ring holds the h(x) for which h(A) keeps the integer vectors of ker g(A) integral.
        """
        for g in {block.factor for block in self.blocks if block.field.may_be_hard_to_factor()}:
            vectors = self.evaluate(g).matkerint()
            images = krylov(self.matrix, vectors, len(g) - 1)
            # Each column is an entry of h(A) * vectors, as a linear form in the coefficients of h.
            conditions = unflat(flat(images), self.n * len(vectors)).mattranspose()
            field(g).learn_integers(span(conditions).inverse.mattranspose())

    # The rest needs the maximal orders of the fields.

    @cached_property
    def projections(self) -> list[Gen]:
        """For each block, the map from its kernel to its vector space, with each entry in the integral basis."""
        result = []
        for block, (start, stop) in zip(self.blocks, self.ranges):
            g = polynomial(block.factor)
            # The vector A^k v of ``basis`` goes to x^k times the generator v.
            images = []
            for k in range(block.length):
                power = block.field.coordinates * (variable() ** k % g).Colrev(block.degree)
                images.append(block_diagonal([power.Mat()] * block.rank))
            result.append(beside(images) * rows(self.scaled_inverse, start, stop) / self.denominator)
        return result

    @cached_property
    def field_projections(self) -> list[Gen]:
        """The same maps, as matrices over the fields."""
        result = []
        for block, projection in zip(self.blocks, self.projections):
            to_field = block_diagonal([block.field.scalars.Mat()] * block.rank)
            result.append(to_field * projection)
        return result

    def _pseudo_basis(self, k: int) -> PseudoBasis:
        """Return the Hermite form of the lattice of a block, in terms of its generators."""
        block = self.blocks[k]
        if block.degree == 1:
            # The generators were chosen as a basis over Z.
            return PseudoBasis(pari.matid(block.rank), pari([pari.matid(1)] * block.rank))
        F = block.field
        spanning = self.field_projections[k] * block.kernel
        vectors, ideals = F.nf.nfhnf([spanning, [1] * len(spanning)])
        columns = [column(F.scalars * F.as_column(entry) for entry in v) for v in vectors]
        return PseudoBasis(beside(columns), pari([F.nf.idealhnf(ideal) for ideal in ideals]))

    @cached_property
    def ideals(self) -> list[Gen]:
        """For each block of an ``adapted`` shape, the ideals by which its generators span its lattice."""
        return [self._pseudo_basis(k).ideals for k in range(len(self.blocks))]

    def _adapted_generators(self, k: int) -> Gen:
        """Return primitive integer vectors that lift multiples of the vectors of a block's pseudo-basis."""
        block = self.blocks[k]
        powers = krylov(self.matrix, block.generators, block.degree)
        generators = []
        for v in self._pseudo_basis(k).vectors:
            coefficients = beside(entry.lift().Colrev(block.degree) for entry in v)
            lift = powers * flat(coefficients.mattranspose())
            generators.append(lift / lift.content())
        return beside(generators)

    def adapted(self) -> Shape:
        """Return the shape with generators that are a pseudo-basis in every block. It may be this one."""
        # Over Q they are a basis already, and in rank 1 any vector will do.
        unadapted = [k for k, block in enumerate(self.blocks) if block.degree > 1 and block.rank > 1]
        if not unadapted:
            return self
        blocks = list(self.blocks)
        for k in unadapted:
            blocks[k] = blocks[k]._replace(generators=self._adapted_generators(k))
        return Shape(self.matrix, blocks)
