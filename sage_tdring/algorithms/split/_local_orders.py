"""The local factors of an order in Z^n, and gluing lattices over them.

See "One prime at a time" in doc/beyond/local.rst.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import lcm
from typing import NamedTuple

from .._hermite import Basis, Hermite, Vector, hermite, times
from .._integers import valuation
from ._clusters import Cluster
from ._lattices import dual, unscaled
from ._subrings import Subring, ring_closure, subring_of_basis


class LocalOrder(NamedTuple):
    """The order of p-power index in Z^m that agrees with a given order at one cluster.

    ``generators`` generate it as a ring at ``prime``, and it contains ``modulus * Z^m``.
    """

    prime: int
    coordinates: tuple[int, ...]
    modulus: int
    generators: Sequence[Vector]

    def subring(self) -> Subring:
        """Return its basis and conductor."""
        return subring_of_basis(ring_closure(self.generators, [self.modulus] * len(self.coordinates)))


def localize(generators: Sequence[Vector], cluster: Cluster) -> LocalOrder:
    """Return the local factor at a cluster."""
    members = tuple(sorted(cluster.coordinates))
    restricted: Sequence[Vector] = [[g[i] for i in members] for g in generators]
    if len(restricted) > 1:
        # The last vector can be exchanged for 1, so it is not needed.
        restricted = hermite(restricted, [cluster.modulus] * len(members))[:-1]
    return LocalOrder(cluster.prime, members, cluster.modulus, restricted)


def maximal_ideal(ring: Subring, p: int) -> Hermite:
    """Return the basis of the maximal ideal of a local order at ``p``."""
    return hermite([*ring.basis[:-1], [p] * len(ring.basis)], ring.conductor)


def cohen_macaulay_type(local: LocalOrder) -> int:
    """Return the least number of generators of the trace dual."""
    if len(local.generators) == 1:
        return 1
    ring = local.subring()
    basis = dual(unscaled(ring.basis), ring).basis
    # By Nakayama's lemma, that is the length of the dual modulo its product with the maximal ideal.
    moduli = [f * local.prime for f in ring.conductor]
    smaller = hermite([times(m, b) for m in maximal_ideal(ring, local.prime) for b in basis], moduli)
    return sum(valuation(c[j] // b[j], local.prime) for j, (b, c) in enumerate(zip(basis, smaller)))


def embed(local: LocalOrder, basis: Basis, conductor: Vector) -> list[Vector]:
    """Return vectors of Z^n that span a local lattice at its prime and vanish modulo the rest."""
    cofactor = lcm(*[conductor[i] for i in local.coordinates]) // local.modulus
    vectors: list[Vector] = []
    for b in basis:
        vector = [0] * len(conductor)
        for i, x in zip(local.coordinates, b):
            vector[i] = cofactor * x
        vectors.append(vector)
    return vectors


def glue(pieces: Iterable[Sequence[Vector]], conductor: Vector) -> Hermite:
    """Return the lattice with one ``embed``-ded piece at every cluster."""
    return hermite([v for piece in pieces for v in piece], conductor)
