"""The lattice X of the integer matrices U with U A = B U, which we call *maps*.

A generator of a Jordan block of size j for g spans a summand Q[x]/(g^j) of the source. So a map over Q may send it to
any vector of ker g(B)^j. The *variables* of a map are the coordinates of these images in the bases of those kernels.
They are integers for a map in X, and congruences say which integer variables give one. The *coordinates* of a map are
those in our basis of X. See "Conjugacy" in the manual's methods, and ``_shapes`` for the blocks.
"""

from __future__ import annotations

import random
from functools import cached_property
from typing import NamedTuple

from ..._support._gp import GpFunction
from ..._support._pari import pari
from .._integers import valuation
from .._linear import (
    Gen,
    below,
    beside,
    block_diagonal,
    column,
    flat,
    integral,
    inverse,
    krylov,
    modulo,
    part,
    unflat,
)
from ._congruences import kernel_with_inverse
from ._shapes import Shape

_changed_rows = GpFunction(__file__, "changed_rows")
_times_changed_rows = GpFunction(__file__, "times_changed_rows")


class BlockEntries(NamedTuple):
    """How the coordinates of a map relate to the *entries* of its blocks, taken by columns and in integral bases.

    ``radical`` has the coordinates of a basis of the maps whose blocks are zero, and ``section`` those of a complement.
    ``to_section`` takes entries to the combination of the complement that has them, which is integral just if some map
    has them.
    """

    radical: Gen
    section: Gen
    to_section: Gen


class Homs:
    """The maps between two shapes with the same Jordan form. ``basis`` holds the variables of a basis of them."""

    def __init__(self, source: Shape, target: Shape) -> None:
        self.source = source
        self.target = target
        self._variable_counts = [len(block.kernel) * block.rank for block in target.blocks]
        self.rank = sum(self._variable_counts)
        self.basis, self.basis_inverse = kernel_with_inverse(self._congruences(), source.denominator)

    def _congruences(self) -> Gen:
        """Return the linear forms in the variables that the source's denominator d divides just for integer maps.

        Integer variables take the source's basis to integer vectors. So it is enough to test generators of Z^n modulo
        that basis. In that basis, and times d, they are the columns of a Hermite form whose pivot is not d.
        """
        d = self.source.denominator
        glue = self.source.scaled_inverse.mathnfmodid(d)
        needed = [v for k, v in enumerate(glue) if v[k] != d]
        if not needed:
            # PARI's matrix without rows would forget the number of variables.
            needed = [0 * glue[0]]
        return below(map(self._value_at, needed))

    @cached_property
    def _kernel_powers(self) -> list[Gen]:
        """For each block, the vector of the matrices B^k * kernel."""
        result = []
        for block in self.target.blocks:
            powers = krylov(self.target.matrix, block.kernel, block.length)
            width = len(block.kernel)
            result.append(pari([part(powers, k, k + width) for k in range(0, len(powers), width)]))
        return result

    def _value_at(self, v: Gen) -> Gen:
        """Return the matrix that takes the variables to the image of a vector, given in the source's basis."""
        parts: list[Gen] = []
        for block, powers, (start, stop) in zip(self.source.blocks, self._kernel_powers, self.source.ranges):
            # Column i has the coefficients of the polynomial in A by which generator i enters v.
            coefficients = unflat(part(v, start, stop), block.rank).mattranspose()
            parts.extend(powers * coefficients)
        return beside(parts)

    def of_variables(self, variables: Gen) -> Gen:
        """Return the map with these variables."""
        images = []
        start = 0
        for block, count in zip(self.target.blocks, self._variable_counts):
            in_kernel = unflat(part(variables, start, start + count), len(block.kernel))
            images.append(block.kernel * in_kernel)
            start += count
        return self.target.spread(images) * self.source.scaled_inverse / self.source.denominator

    @cached_property
    def _sparse_basis(self) -> list[Gen]:
        """Most rows of a large basis are those of the identity, so it is multiplied by the others alone."""
        return list(_changed_rows(self.basis))

    def element(self, coordinates: Gen) -> Gen:
        """Return the map with these coordinates."""
        return self.of_variables(_times_changed_rows(*self._sparse_basis, coordinates))

    def random_element(self, rng: random.Random, bound: int) -> Gen:
        """Return a map with natural coordinates below ``bound``."""
        return self.element(column(rng.randrange(bound) for _ in range(self.rank)))

    @cached_property
    def matrices(self) -> list[Gen]:
        """The basis, as maps."""
        return list(map(self.of_variables, self.basis))

    @cached_property
    def _left_inverses(self) -> list[Gen]:
        """For each block, a matrix that gives the coordinates of a vector of the target's kernel."""
        kernels = [block.kernel for block in self.target.blocks]
        return [(kernel.mattranspose() * kernel).matsolve(kernel.mattranspose()) for kernel in kernels]

    def variables(self, U: Gen) -> Gen:
        """Undo ``of_variables``."""
        pairs = zip(self._left_inverses, self.source.blocks)
        return pari([flat(left_inverse * (U * block.generators)) for left_inverse, block in pairs]).concat()

    def precision(self, p: int, k: int = 1) -> int:
        """Return the power of ``p`` modulo which a map must be known for its ``coordinates`` modulo ``p^k``."""
        # The first is a denominator of ``basis_inverse``.
        denominators = [self.source.denominator, *(M.denominator() for M in self._left_inverses)]
        lost_digits = sum(valuation(int(d), p) for d in denominators)
        return p ** (k + lost_digits)

    def coordinates(self, U: Gen, modulus: int) -> Gen:
        """Return the coordinates modulo a prime power of a map that is known to that ``precision``."""
        return modulo(self.basis_inverse * self.variables(U), modulus).centerlift()

    def blocks(self, U: Gen) -> list[Gen]:
        """Return what a map does on each block, as a matrix over its field."""
        pairs = zip(self.target.field_projections, self.source.blocks)
        return [projection * (U * block.generators) for projection, block in pairs]

    def determinants(self, U: Gen) -> list[Gen]:
        """Return the determinant of a map on each block."""
        return [T.matdet() for T in self.blocks(U)]

    def _for_each_generator(self, matrices: list[Gen]) -> Gen:
        """Return the block diagonal matrix in which the matrix of each block stands once for each generator."""
        repeated = []
        for M, block in zip(matrices, self.target.blocks):
            repeated += [M] * block.rank
        return block_diagonal(repeated)

    def block_entries(self) -> BlockEntries:
        """Compare the coordinates of a map with the entries of its blocks."""
        # Each takes the variables of one generator to its column of the block.
        to_column = [P * block.kernel for P, block in zip(self.target.projections, self.target.blocks)]
        if any(M.nrows() != len(M) for M in to_column):
            entries = self._for_each_generator(to_column) * self.basis
            radical, section = integral(entries)[0].qflll(4)
            return BlockEntries(radical, section, inverse(entries * section))
        # The matrices are semisimple, so the blocks determine a map, and no large matrix need be inverted.
        to_coordinates = self.basis_inverse
        if any(M != 1 for M in to_column):
            to_coordinates *= self._for_each_generator(list(map(inverse, to_column)))
        return BlockEntries(part(self.basis, 0, 0), pari.matid(self.rank), to_coordinates)
