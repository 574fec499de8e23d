"""The class group of an order in Z^n, as a product of local cyclic groups modulo the signs.

This is the structure theorem of doc/beyond/class_group.rst. The group is the product of the quotients O_p^* / S_p^* of
``_local_units``, modulo the image of the vectors of signs. A class is a tuple of *residues*, one for each cyclic
factor: an element of F_p^*, or an integer modulo the factor's order. Residues multiply and compare without discrete
logarithms.

A sign maps to the element of order 2 in some factors, and to 1 in the others. So each factor gives a linear form on the
signs, over F_2, which we keep as a *mask* of bits. Go through the factors by increasing 2-part, and call one a *pivot*
if its form is independent of the earlier ones. There is then a sign for each pivot that moves no other pivot, and moves
only factors whose 2-part is at least as large. After a change of basis, the *shear*, it moves its pivot alone. So the
signs halve the factors at the pivots, and change nothing else.
"""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import takewhile
from math import gcd, lcm
from typing import NamedTuple

from sage.all import Integer

from ..._support._boundary import guarded, using_pari
from ..._support._pari import pari
from .._hermite import Vector
from .._integers import chinese, coprime_factorizations, product, valuation
from ._clusters import Cluster
from ._local_units import LAZY, Factor, LocalUnits, cyclic_factors

Residues = tuple[int, ...]


class _PrimaryPart(NamedTuple):
    """The part of order ``modulus`` of the factor at a position. The modulus is a power of 2, or else odd."""

    position: int
    modulus: int


def _bits(mask: int) -> Iterator[int]:
    while mask:
        low = mask & -mask
        yield low.bit_length() - 1
        mask ^= low


def _two_part(n: int) -> int:
    return n & -n


def _order_in_factor(x: int, factor: Factor) -> int:
    order, p, _ = factor
    if not p:
        return order // gcd(order, x)
    if x == 1:
        return 1
    with using_pari():
        return int(pari(x).Mod(p).znorder())


class ResidueClasses:
    """The class group of the order with the given generators and clusters. A ``narrow`` one ignores the signs."""

    def __init__(self, generators: Sequence[Vector], clusters: Sequence[Cluster], *, narrow: bool = False) -> None:
        self.degree = len(generators[0])
        self._generators = generators
        self._clusters = clusters
        self.factors: list[Factor] = []
        # Where the factors of each cluster start.
        self.offsets = [0]
        for cluster in clusters:
            self.factors += cyclic_factors(cluster)
            self.offsets.append(len(self.factors))
        if narrow:
            self.factors = [(order, p, 0) for order, p, _ in self.factors]
        # For each p, the least primitive root and the primes of p - 1.
        self._primitive_roots: dict[int, tuple[int, list[tuple[int, int]]]] = {}
        self.pivots: list[int] = []
        for position, dependence in self._eliminate_signs():
            if dependence is None:
                self.pivots.append(position)
                # The sign -1 is in every order, so there are no more.
                if len(self.pivots) == self.degree - 1:
                    break

    @cached_property
    def _at_two(self) -> list[LocalUnits]:
        """The coordinates at the clusters of 2. They come first, and are all that the structure needs."""
        return [LocalUnits(self._generators, c) for c in takewhile(lambda c: c.prime == 2, self._clusters)]

    @cached_property
    def local(self) -> list[LocalUnits]:
        """The coordinates at each cluster."""
        return [*self._at_two, *(LocalUnits(self._generators, c) for c in self._clusters[len(self._at_two) :])]

    # The signs

    def _cluster_of(self, position: int) -> int:
        return bisect_right(self.offsets, position) - 1

    def _eliminate_signs(self) -> Iterator[tuple[int, int | None]]:
        """Yield the position of each factor that the signs move, by increasing 2-part.

        With it comes ``None`` if it is a pivot, and otherwise the mask of the pivots whose forms add up to its own.
        """
        two_parts = [_two_part(order) for order, _, _ in self.factors]
        # For each leading bit: a form, and the mask of the pivots whose forms add up to it.
        echelon: dict[int, tuple[int, int]] = {}
        for position in sorted(range(len(two_parts)), key=two_parts.__getitem__):
            _, _, form = self.factors[position]
            if form == LAZY:
                k = self._cluster_of(position)
                form = self._at_two[k].mask(position - self.offsets[k])
            if not form:
                continue
            dependence = 0
            while form.bit_length() in echelon:
                earlier_form, its_pivots = echelon[form.bit_length()]
                form ^= earlier_form
                dependence ^= its_pivots
            if form:
                echelon[form.bit_length()] = form, dependence | 1 << len(echelon)
                yield position, None
            else:
                yield position, dependence

    @cached_property
    def _dependences(self) -> dict[int, int]:
        """For each other factor that the signs move, the mask of the pivots with which it moves."""
        return {position: mask for position, mask in self._eliminate_signs() if mask is not None}

    def canonical(self, residues: Iterable[int]) -> Residues:
        """Apply the sign that puts the residue at each pivot in the lower half of its range."""
        result = list(residues)
        moved = []
        flipped_pivots = 0
        for t, position in enumerate(self.pivots):
            order, p, _ = self.factors[position]
            if 2 * result[position] >= (p or order):
                moved.append(position)
                flipped_pivots |= 1 << t
        if flipped_pivots:
            moved += [k for k, mask in self._dependences.items() if (mask & flipped_pivots).bit_count() % 2]
        for position in moved:
            order, p, _ = self.factors[position]
            if p:
                result[position] = p - result[position]
            else:
                result[position] = (result[position] + order // 2) % order
        return tuple(result)

    # The structure

    @cached_property
    def _factored_orders(self) -> dict[int, list[tuple[int, int]]]:
        """Each order as a product of powers of coprime numbers q, which stand in for primes."""
        return coprime_factorizations({order for order, _, _ in self.factors})

    def invariants(self) -> tuple[Integer, ...]:
        """Return the invariant factors, increasing, as Sage integers."""
        # How many cyclic factors have an order divisible by q^e. As many of the last invariant factors are.
        divisible: dict[tuple[int, int], int] = defaultdict(int)
        for order, count in Counter([order for order, _, _ in self.factors]).items():
            for q, e in self._factored_orders[order]:
                for k in range(1, e + 1):
                    divisible[q, k] += count
        for position in self.pivots:
            order, _, _ = self.factors[position]
            divisible[2, valuation(order, 2)] -= 1
        # What an invariant factor gains over the one before, by the number of those from it on.
        gains: dict[int, int] = defaultdict(lambda: 1)
        for (q, _), count in divisible.items():
            gains[count] *= q
        counts = sorted(gains, reverse=True)
        invariants: list[Integer] = []
        current = Integer(1)
        for count, next_count in zip(counts, [*counts[1:], 0]):
            current *= gains[count]
            invariants += [current] * (count - next_count)
        return tuple(invariants)

    @cached_property
    def _primary_parts(self) -> list[list[_PrimaryPart]]:
        """Those of each invariant factor. The last takes the largest part for each q, and so on backwards."""
        halved = set(self.pivots)
        by_prime = defaultdict(list)
        for position, (order, _, _) in enumerate(self.factors):
            for q, e in self._factored_orders[order]:
                if q == 2 and position in halved:
                    e -= 1
                if e:
                    by_prime[q].append((e, position))
        rank = max(map(len, by_prime.values()), default=0)
        parts: list[list[_PrimaryPart]] = [[] for _ in range(rank)]
        for q, powers in by_prime.items():
            for slot, (e, position) in enumerate(sorted(powers), rank - len(powers)):
                parts[slot].append(_PrimaryPart(position, q**e))
        return parts

    # The group law

    @cached_property
    def identity(self) -> Residues:
        """The residues of the principal class."""
        return tuple(1 if p else 0 for _, p, _ in self.factors)

    def multiply(self, first: Residues, second: Residues) -> Residues:
        """Return the product of two classes."""
        triples = zip(first, second, self.factors)
        return self.canonical([x * y % p if p else (x + y) % order for x, y, (order, p, _) in triples])

    def power(self, residues: Residues, k: int) -> Residues:
        """Return a power of a class."""
        pairs = zip(residues, self.factors)
        return self.canonical([pow(x, k % order, p) if p else x * k % order for x, (order, p, _) in pairs])

    def order_of(self, residues: Residues) -> int:
        """Return the order of a class."""
        before_signs = lcm(*map(_order_in_factor, residues, self.factors))
        # The signs have exponent 2, so they shorten the order by at most that.
        if before_signs % 2 == 0 and self.power(residues, before_signs // 2) == self.identity:
            return before_signs // 2
        return before_signs

    # Vectors that are prime to the conductor

    def residues_of_unit(self, unit: Vector) -> Residues:
        """Return the class of the lattice that ``unit`` generates at the singular primes."""
        residues = []
        for units in self.local:
            residues += units.coordinates([unit[i] for i in units.cluster.coordinates])
        return self.canonical(residues)

    @cached_property
    def _moduli(self) -> list[int]:
        """For each coordinate, the product of the moduli of its clusters."""
        moduli: list[list[int]] = [[] for _ in range(self.degree)]
        for units in self.local:
            for i in units.cluster.coordinates:
                moduli[i].append(units.cluster.modulus)
        return list(map(product, moduli))

    def unit_of_residues(self, residues: Residues) -> list[int]:
        """Return a positive vector prime to the conductor with the given class, by the Chinese remainder theorem."""
        unit = [1] * self.degree
        nontrivial = [k for k, (x, one) in enumerate(zip(residues, self.identity)) if x != one]
        for k in set(map(self._cluster_of, nontrivial)):
            cluster = self.local[k].cluster
            modulus = cluster.modulus
            local_unit = self.local[k].unit(residues[self.offsets[k] : self.offsets[k + 1]])
            for i, x in zip(cluster.coordinates, local_unit):
                if x != 1:
                    cofactor = self._moduli[i] // modulus
                    unit[i] += (x - 1) * pow(cofactor, -1, modulus) % modulus * cofactor
        return [1 + (u - 1) % m for u, m in zip(unit, self._moduli)]

    # Exponents

    def _shear(self, logarithms: list[int], direction: int) -> None:
        """Change 2-parts to (``direction = -1``) or from (1) the basis in which each sign moves only its pivot.

        There the generator of a pivot is the old one times an element of the same order in each factor that moves with
        it.
        """
        sizes = [_two_part(order) for order, _, _ in self.factors]
        nonzero_pivots = sum(1 << t for t, position in enumerate(self.pivots) if logarithms[position])
        for position, mask in self._dependences.items():
            for t in _bits(mask & nonzero_pivots):
                pivot = self.pivots[t]
                logarithms[position] += direction * logarithms[pivot] * (sizes[position] // sizes[pivot])

    @guarded
    def _primitive_root(self, p: int) -> tuple[int, list[tuple[int, int]]]:
        if p not in self._primitive_roots:
            factors = [(int(q), int(e)) for q, e in zip(*pari(p - 1).factor())]
            self._primitive_roots[p] = int(pari(p).znprimroot().lift()), factors
        return self._primitive_roots[p]

    def _logarithm(self, x: int, p: int) -> int:
        """Return the exponent of a residue in its factor."""
        if not p:
            return x
        if x == 1:
            return 0
        root, factors = self._primitive_root(p)
        with using_pari():
            order = [p - 1, pari.matrix(len(factors), 2, [n for pair in factors for n in pair])]
            return int(pari(x).znlog(pari(root).Mod(p), order))

    def _residue(self, logarithm: int, factor: Factor) -> int:
        """Undo ``_logarithm``."""
        order, p, _ = factor
        if not p:
            return logarithm % order
        if logarithm == 0:
            return 1
        root, _ = self._primitive_root(p)
        return pow(root, logarithm % order, p)

    def exponents(self, residues: Residues) -> list[int]:
        """Return the exponents of a class in the generators. This takes discrete logarithms."""
        logarithms = [self._logarithm(x, p) for x, (_, p, _) in zip(residues, self.factors)]
        sheared = list(logarithms)
        self._shear(sheared, -1)
        exponents = []
        for parts in self._primary_parts:
            values = [logarithms[k] if modulus % 2 else sheared[k] for k, modulus in parts]
            exponents.append(chinese(values, [part.modulus for part in parts]))
        return exponents

    def residues_of_exponents(self, exponents: Mapping[int, int]) -> Residues:
        """Return the class with the given nonzero exponents."""
        logarithms = [0] * len(self.factors)
        two_parts = [0] * len(self.factors)

        def set_primary_part(position: int, value: int, modulus: int) -> None:
            order, _, _ = self.factors[position]
            cofactor = order // modulus
            logarithms[position] += value * cofactor * pow(cofactor, -1, modulus)

        for slot, exponent in exponents.items():
            for position, modulus in self._primary_parts[slot]:
                if modulus % 2:
                    set_primary_part(position, exponent % modulus, modulus)
                else:
                    two_parts[position] = exponent % modulus
        self._shear(two_parts, 1)
        for position, value in enumerate(two_parts):
            if value:
                order, _, _ = self.factors[position]
                set_primary_part(position, value, _two_part(order))
        return self.canonical(map(self._residue, logarithms, self.factors))
