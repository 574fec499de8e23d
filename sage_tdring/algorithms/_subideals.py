"""The integral ideals of a given index."""

from __future__ import annotations

from collections.abc import Sequence

from ._clusters import residue_classes
from ._hermite import Hermite, Vector, functionals, hermite, hyperplane, projective_points, times
from ._subrings import Subring


def ideals_of_prime_power_index(ring: Subring, generators: Sequence[Vector], p: int, e: int) -> list[Hermite]:
    """Return the Hermite bases of the ideals of index ``p^e``, in increasing order.

    Each is reached from the order through steps of index ``p``, from ``I`` to a hyperplane that
    contains ``m I`` for a maximal ideal ``m``.
    """
    moduli = [f * p**e for f in ring.conductor]
    points = [members[0] for members in residue_classes(generators, p, range(len(moduli)))]
    level = {ring.basis}
    for _ in range(e):
        following = set()
        for ideal in level:
            for i in points:
                products = [times([x - g[i] for x in g], b) for g in generators for b in ideal]
                for functional in projective_points(functionals(ideal, products, p), p):
                    following.add(hermite(hyperplane(ideal, functional, p), moduli))
        level = following
    return sorted(level)
