"""The terms of the sum that counts subideals, in a product of number fields. See doc/beyond/solomon.rst.

Only the one prime p is looked at, so nothing is factored. Coordinates are those of an order O that is maximal at p, and
every lattice has an index in O that is a power of p. A *branch* is a prime of O above p.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import prod
from typing import NamedTuple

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


class _Completion(NamedTuple):
    """The map onto the residue field of a branch, and the matrix of its idempotent modulo a high power of p."""

    residue_map: Gen
    idempotent: Gen


def _at_p(vectors: Gen, p: int) -> Lattice:
    """Return the lattice of p-power index that is a multiple of a given one at ``p``."""
    numerators = vectors / vectors.content()
    return span(numerators, p ** valuation(int(span(numerators).exponent), p))


def _lifted(e: Gen, m: int) -> Gen:
    """Return the matrix of the idempotent modulo a power of p that is a given one modulo p, by Newton's method."""
    while (square := e * e % m) != e:
        e = (3 * square - 2 * square * e) % m
    return e


def _bass_numerator(local: LocalRing) -> Polynomial:
    f = local.residue_degree
    if len(local.residue_maps) == 2:
        splitting = 1
    elif local.residue_maps[0].nrows() > f:
        splitting = -1
    else:
        splitting = 0
    return bass_numerator(local.p**f, f, local.length(local.top, local.ring) // f, splitting)


def _chart(idempotent: Gen, p: int) -> Gen:
    """Return independent rows of an idempotent, which are coordinates on its branch."""
    independent, _ = modulo(idempotent, p).matindexrank()
    return idempotent.mattranspose().vecextract(independent).mattranspose()


def _filtration(local: LocalRing, chart: Gen, residue_map: Gen) -> Filtration:
    prime = prime_below(local.top, residue_map, local.p)
    degree = residue_map.nrows()
    ramification_index = chart.nrows() // degree
    powers = accumulate([prime] * (ramification_index - 1), local.table.product, initial=local.top)
    return Filtration(degree, [(chart * power.matrix).mathnfmodid(local.p) for power in powers])


def _class_terms(local: LocalRing, ideal: Lattice, coordinates: Gen, m: int) -> Iterator[ClassTerm]:
    p = pari(local.p)
    for lattice, ring in Descent(local):
        share_of_units = prod(1 - p ** -local.length(ring, prime) for prime in local.maximal_ideals(ring))
        multipliers = (coordinates * local.table.colon(ideal, lattice).matrix).mathnfmodid(m)
        yield ClassTerm(multipliers, int(lattice.volume), share_of_units / ring.volume)


def _numerator(
    local: LocalRing, ideal: Lattice, idempotents: Sequence[Gen], m: int, progress: bool | None, depth: int | None
) -> Polynomial:
    p = local.p
    if local.multiplicity == 2 and local.table.colon(ideal, ideal) == local.ring:
        return _bass_numerator(local)
    charts = [_chart(e, p) for e in idempotents]
    branches = [_filtration(local, chart, residue_map) for chart, residue_map in zip(charts, local.residue_maps)]
    counts = None
    if depth is not None:
        # The floor keeps the walk away from the other primes above p.
        floor = ideal.scaled(p**depth).plus(1 - pari(idempotents).vecsum())
        counts = submodule_counts(ideal, maximal_submodules(local.table, local.ring, floor), p, depth)
    return numerator(p, branches, int(ideal.volume), _class_terms(local, ideal, below(charts), m), progress, counts)


def _completions(table: Table, top: Lattice, p: int, m: int) -> list[_Completion]:
    residues = FiniteAlgebra(table, top, top.matrix * p, p)
    completions = []
    for e in residues.idempotents:
        prime = residues.lift(residues.maximal_ideal(e))
        residue_map = kernel_mod_p(prime.mattranspose(), p).mattranspose()
        completions.append(_Completion(residue_map, _lifted(table.of(residues.lift(e)) % m, m)))
    return completions


def numerators(
    table: Table, ring: Lattice, maximal: Lattice, ideal: Lattice, p: int, progress: bool | None, depth: int | None
) -> Iterator[Polynomial]:
    """Yield the numerator at each singular prime above ``p``, given the over-order that is maximal there."""
    table = table.rebased(maximal)
    top = Lattice(pari.matid(len(ring.matrix)))
    ring = _at_p(maximal.coordinates(ring.matrix), p)
    ideal = _at_p(maximal.coordinates(ideal.matrix), p)
    # Every lattice that occurs contains m O.
    m = int(ring.exponent * ideal.exponent * p ** (depth or 1))
    completions = _completions(table, top, p, m)
    degrees = [completion.residue_map.nrows() for completion in completions]
    by_prime = defaultdict(list)
    for completion in completions:
        by_prime[prime_below(ring, completion.residue_map, p)].append(completion)
    for above in by_prime.values():
        residue_maps, idempotents = zip(*above)
        # Adding these columns makes a lattice equal to O at the other primes.
        elsewhere = 1 - pari(idempotents).vecsum()
        local_ring = ring.plus(elsewhere)
        if local_ring != top:
            local = LocalRing(table, local_ring, p, residue_maps, degrees)
            yield _numerator(local, ideal.plus(elsewhere), idempotents, m, progress, depth)
