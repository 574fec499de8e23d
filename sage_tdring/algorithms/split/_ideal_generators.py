"""Short, readable lists of generators for a fractional ideal in Z^n. See doc/beyond/index.rst."""

from __future__ import annotations

from math import lcm
from typing import TYPE_CHECKING, cast

from sage.all import QQ

from .._arithmetic import Rationals
from .._hermite import Vector, hermite, times
from . import _lattices
from ._generators import generic_vector, module_generators
from ._lattices import ScaledLattice

if TYPE_CHECKING:
    from ._arithmetic import SplitArithmetic


def quick_generators(order: SplitArithmetic, lattice: ScaledLattice) -> list[Rationals]:
    """Return few generators, with no care for their size."""
    # The first ones suffice at the singular primes, and the conductor is a unit elsewhere.
    vectors = [*module_generators(lattice.basis, order.subring), order.moduli]
    return [times(lattice.scale, v) for v in vectors]


def reduced_generators(order: SplitArithmetic, lattice: ScaledLattice) -> list[Rationals]:
    """Return the least positive rational in the ideal, then elements of low degree.

    An invertible ideal gets two generators at most.
    """
    ring = order.subring
    n = order.space.degree
    vectors = _lattices.vectors_of(lattice)
    least = _lattices.least_scalar(lattice, ring)
    # This takes the ideal into the order. Coordinates there matter only modulo the image of the least rational.
    denominator = lcm(*ring.conductor) * lcm(*[int(x.denominator()) for v in vectors for x in v])
    modulus = int(least * denominator)

    def coordinates(vector: Rationals) -> list[int]:
        exact = cast(list[int], order.coordinates([int(x * denominator) for x in vector]))
        return [c % modulus for c in exact]

    def element(coefficients: Vector) -> Rationals:
        centred = [c - modulus if 2 * c > modulus else c for c in coefficients]
        return tuple(QQ(x) / denominator for x in order.from_coordinates(centred))

    generators = [(least,) * n]
    reached = _lattices.generated(generators, ring)
    invertible = _lattices.is_invertible(lattice.basis, ring)
    by_degree = hermite(list(map(coordinates, vectors)), [modulus] * n)
    for candidate in map(element, by_degree[1:]):
        if _lattices.has_vector(reached, candidate):
            continue
        if invertible and len(generators) == 2:
            # This element generates the ideal at every prime where the scalar does not.
            cofactors = [int(least / s) for s in lattice.scale]
            generic = generic_vector(lattice.basis, list(map(lcm, ring.conductor, cofactors)))
            return [generators[0], element(coordinates(times(lattice.scale, generic)))]
        generators.append(candidate)
        reached = _lattices.generated(generators, ring)
    return generators
