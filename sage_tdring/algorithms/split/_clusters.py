"""The singular maximal ideals of an order in Z^n, as clusters of coordinates. See doc/beyond/class_group.rst.

An order is given by ``generators``: either one vector that generates it as a ring, or a basis. Over Z_p it is a product
of local orders, one for each class of coordinates on which it is constant modulo p. Elimination with full pivoting,
which always takes an entry of least valuation, gives a local order a triangular basis in which each pivot divides its
row. The *pivot order* of the coordinates is the order in which that basis is triangular.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from .._hermite import Vector
from .._integers import prime_divisors, valuation, word_prime_divisors
from ._subrings import congruence_moduli, newton_basis


class Cluster(NamedTuple):
    """Two or more coordinates on which the order is constant modulo ``prime``.

    They stand in pivot order. ``valuations`` belong to the pivots after the first, and increase.
    """

    prime: int
    coordinates: tuple[int, ...]
    valuations: tuple[int, ...]

    @property
    def modulus(self) -> int:
        """The exponent of the quotient of Z_p^m by the local order."""
        return self.prime ** self.valuations[-1]


def residue_classes(generators: Sequence[Vector], p: int, members: Iterable[int]) -> list[list[int]]:
    """Group the coordinates ``members`` by the maximal ideal above ``p`` that they define."""
    classes = defaultdict(list)
    for i in members:
        classes[tuple([g[i] % p for g in generators])].append(i)
    return list(classes.values())


def singular_clusters(
    generators: Sequence[Vector], known_primes: Callable[[], Sequence[int]] | None = None
) -> list[Cluster]:
    """Return all clusters. For large moduli, ``known_primes`` gives a list that includes every singular prime."""
    moduli = congruence_moduli(generators)
    factored = word_prime_divisors({c for row in moduli for c in row})
    # For each prime, the least coordinate that each other coordinate agrees with.
    leaders: dict[int, dict[int, int]] = defaultdict(dict)
    for j, row in enumerate(moduli):
        for i, c in enumerate(row):
            if c not in factored:
                factored[c] = prime_divisors(c) if known_primes is None else [p for p in known_primes() if c % p == 0]
            for p in factored[c]:
                leaders[p].setdefault(j, i)
    clusters = []
    for p in sorted(leaders):
        if len(leaders[p]) == 1:
            # Most primes join just two coordinates.
            ((j, i),) = leaders[p].items()
            clusters.append(Cluster(p, (i, j), (valuation(moduli[j][i], p),)))
            continue
        groups: dict[int, list[int]] = {}
        for j, i in leaders[p].items():
            groups.setdefault(i, [i]).append(j)
        clusters += [_pivot_order(generators, moduli, p, groups[i]) for i in sorted(groups)]
    return clusters


def clusters_at(generators: Sequence[Vector], p: int) -> Iterator[Cluster]:
    """Yield the clusters of one prime. Nothing is factored."""
    for members in residue_classes(generators, p, range(len(generators[0]))):
        if len(members) > 1:
            restricted = [[g[i] for i in members] for g in generators]
            cluster = _pivot_order(restricted, congruence_moduli(restricted), p, list(range(len(members))))
            yield cluster._replace(coordinates=tuple(members[i] for i in cluster.coordinates))


def _pivot_order(generators: Sequence[Vector], moduli: Sequence[Vector], p: int, members: list[int]) -> Cluster:
    if len(members) == 2:
        i, j = members
        return Cluster(p, (i, j), (valuation(moduli[j][i], p),))
    if len(generators) == 1:
        return _p_ordering(generators[0], p, members)
    # The product of the moduli of a coordinate is a multiple of its conductor, so no pivot has a higher valuation.
    bound = max(sum(valuation(moduli[max(i, j)][min(i, j)], p) for j in members if j != i) for i in members)
    cluster, _ = _eliminate(generators, p, members, p ** (bound + 1))
    return cluster


def _p_ordering(roots: Vector, p: int, members: list[int]) -> Cluster:
    """Bhargava's greedy ordering, which is full pivoting on the Newton basis."""
    if len({roots[i] % p**2 for i in members}) == len(members):
        return Cluster(p, tuple(members), tuple(range(1, len(members))))
    order = [members[0]]
    valuations = []
    # For each root that is left, the valuation of the product of its differences from the chosen ones.
    totals = dict.fromkeys(members[1:], 0)
    while totals:
        last = roots[order[-1]]
        for i in totals:
            totals[i] += valuation(roots[i] - last, p)
        order.append(min(totals, key=totals.__getitem__))
        valuations.append(totals.pop(order[-1]))
    return Cluster(p, tuple(order), tuple(valuations))


def _eliminate(
    generators: Sequence[Vector], p: int, members: Sequence[int], modulus: int
) -> tuple[Cluster, list[Vector]]:
    """Eliminate with full pivoting modulo ``modulus``; return the cluster and its pivot rows."""
    rows = [{i: (g[i] - g[members[0]]) % modulus for i in members[1:]} for g in generators]
    order = [members[0]]
    remaining = list(members[1:])
    valuations = []
    pivots = []
    # Every entry that is left is divisible by p^v.
    v = 1
    while remaining:
        power = p**v
        found = next(((i, row) for i in remaining for row in rows if row[i] % (power * p)), None)
        if found is None:
            v += 1
            continue
        column, pivot = found
        rows.remove(pivot)
        remaining.remove(column)
        inverse = pow(pivot[column] // power, -1, modulus)
        for row in rows:
            c = row.pop(column) // power * inverse % modulus
            if c:
                for i in remaining:
                    row[i] = (row[i] - c * pivot[i]) % modulus
        order.append(column)
        valuations.append(v)
        pivots.append(pivot)
    cluster = Cluster(p, tuple(order), tuple(valuations))
    return cluster, [[pivot.get(i, 0) for i in order] for pivot in pivots]


def pivot_rows(generators: Sequence[Vector], cluster: Cluster) -> Sequence[Vector]:
    """Return ``b_1, b_2, ...`` which with 1 are a basis of the local order.

    Row ``b_k`` starts at position ``k`` and is divisible by its pivot.
    """
    if len(generators) == 1:
        return newton_basis([generators[0][i] for i in cluster.coordinates])[1:]
    _, rows = _eliminate(generators, cluster.prime, cluster.coordinates, cluster.modulus * cluster.prime)
    return rows


def elementary_divisors(clusters: Iterable[Cluster], n: int) -> list[int]:
    """Return the elementary divisors of the order in Z^n, increasing."""
    exponents: dict[int, list[int]] = defaultdict(list)
    for cluster in clusters:
        exponents[cluster.prime] += cluster.valuations
    divisors = [1] * n
    for p, valuations in exponents.items():
        for k, v in enumerate(sorted(valuations), n - len(valuations)):
            divisors[k] *= p**v
    return divisors
