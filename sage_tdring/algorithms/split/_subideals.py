"""The submodules of a lattice, reached through steps of prime index."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from .._hermite import Basis, Hermite, Vector, functionals, hermite, hyperplane, projective_points, times
from ._clusters import residue_classes


def maximal_submodules(
    basis: Hermite, generators: Sequence[Vector], p: int, moduli: Vector, floor: Basis = ()
) -> Iterator[Hermite]:
    """Yield the submodules of index ``p`` that contain ``floor``, and so ``diagonal(moduli)``.

    They are the hyperplanes through ``m L``, for the maximal ideals ``m`` above ``p``.
    """
    for i, *_ in residue_classes(generators, p, range(len(basis))):
        products = [times([x - g[i] for x in g], b) for g in generators for b in basis]
        for functional in projective_points(functionals(basis, [*products, *floor], p), p):
            yield hermite(hyperplane(basis, functional, p), moduli)


def submodules_by_steps(
    basis: Hermite, generators: Sequence[Vector], steps: Sequence[int], moduli: Vector
) -> list[Hermite]:
    """Return the submodules whose index is the product of the primes ``steps``."""
    level = {basis}
    for p in steps:
        level = {lower for upper in level for lower in maximal_submodules(upper, generators, p, moduli)}
    return sorted(level)


def submodules_above(
    basis: Hermite, generators: Sequence[Vector], primes: Sequence[int], moduli: Vector, floor: Basis
) -> list[Hermite]:
    """Return the submodules that contain ``floor``, whose index is divisible by just these primes."""
    found, pending = {basis}, [basis]
    while pending:
        upper = pending.pop()
        new = {lower for p in primes for lower in maximal_submodules(upper, generators, p, moduli, floor)} - found
        found |= new
        pending += new
    return sorted(found)
