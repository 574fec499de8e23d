"""The terms of the sum that counts subideals, in a product of number fields. Only the one prime p is looked at."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import prod

from ..._support._pari import pari
from ..._support._types import Polynomial
from .._integers import valuation
from .._linear import Gen, below, kernel_mod_p, modulo
from .._subideal_sums import ClassTerm, Filtration, bass_numerator, numerator
from .._subideals import submodule_counts
from ._descent import Descent
from ._finite import FiniteAlgebra
from ._lattices import Lattice, Table, span
from ._local_ring import LocalRing, prime_below
from ._primes import maximal_submodules


def _at_p(vectors: Gen, p: int) -> Lattice:
    """Return the lattice of p-power index that is a multiple of a given one at ``p``."""
    numerators = vectors / vectors.content()
    return span(numerators, p ** valuation(int(span(numerators).exponent), p))


def _lifted(idempotent: Gen, m: int) -> Gen:
    """Return the matrix of the idempotent modulo a power of p that is a given one modulo p."""
    while (square := idempotent * idempotent % m) != idempotent:
        idempotent = (3 * square - 2 * square * idempotent) % m
    return idempotent


def _numerator(
    local: LocalRing, ideal: Lattice, idempotents: Sequence[Gen], m: int, progress: bool | None, depth: int | None
) -> Polynomial:
    table, p, f = local.table, local.p, local.residue_degree
    if local.multiplicity == 2 and table.colon(ideal, ideal) == local.ring:
        splitting = 1 if len(idempotents) == 2 else -(local.residue_maps[0].nrows() > f)
        return bass_numerator(p**f, f, local.length(local.top, local.ring) // f, splitting)
    # Independent rows of an idempotent are coordinates on its branch.
    charts = [e.mattranspose().vecextract(modulo(e, p).matindexrank()[0]).mattranspose() for e in idempotents]
    branches = []
    for chart, residue_map in zip(charts, local.residue_maps):
        prime, degree = prime_below(local.top, residue_map, p), residue_map.nrows()
        powers = accumulate([prime] * (chart.nrows() // degree - 1), table.product, initial=local.top)
        branches.append(Filtration(degree, [(chart * power.matrix).mathnfmodid(p) for power in powers]))
    coordinates = below(charts)

    def terms() -> Iterator[ClassTerm]:
        for lattice, ring in Descent(local):
            units = prod(1 - pari(p) ** -local.length(ring, prime) for prime in local.maximal_ideals(ring))
            multipliers = (coordinates * table.colon(ideal, lattice).matrix).mathnfmodid(m)
            yield ClassTerm(multipliers, int(lattice.volume), units / ring.volume)

    counts = None
    if depth is not None:
        # The floor keeps the walk away from the other primes above p.
        floor = ideal.scaled(p**depth).plus(1 - pari(idempotents).vecsum())
        counts = submodule_counts(ideal, maximal_submodules(table, local.ring, floor), p, depth)
    return numerator(p, branches, int(ideal.volume), terms(), progress, counts)


def numerators(
    table: Table, ring: Lattice, maximal: Lattice, ideal: Lattice, p: int, progress: bool | None, depth: int | None
) -> Iterator[Polynomial]:
    """Yield the numerator at each singular prime above ``p``, given the over-order that is maximal there."""
    table, top = table.rebased(maximal), Lattice(pari.matid(len(ring.matrix)))
    ring, ideal = (_at_p(maximal.coordinates(lattice.matrix), p) for lattice in (ring, ideal))
    m, A = int(ring.exponent * ideal.exponent * p ** (depth or 1)), FiniteAlgebra(table, top, top.matrix * p, p)
    clusters, degrees = defaultdict(list), []
    for e in A.idempotents:
        residue_map = kernel_mod_p(A.lift(A.maximal_ideal(e)).mattranspose(), p).mattranspose()
        clusters[prime_below(ring, residue_map, p)].append((residue_map, _lifted(table.of(A.lift(e)) % m, m)))
        degrees.append(residue_map.nrows())
    for maps, idempotents in (zip(*cluster) for cluster in clusters.values()):
        elsewhere = 1 - pari(idempotents).vecsum()
        if (local_ring := ring.plus(elsewhere)) != top:
            local = LocalRing(table, local_ring, p, maps, degrees)
            yield _numerator(local, ideal.plus(elsewhere), idempotents, m, progress, depth)
