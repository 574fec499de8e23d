"""An order S at one maximal ideal P: the order that agrees with S there, and is maximal elsewhere.

Fix an ideal n of the maximal order O that lies in S, such as the conductor. The *branches* are the primes of O above P
that divide n, and the *floor* is the part of n at those. The ring S/n is the product of its localisations, so the local
order is S plus the floor. All lattices are in the basis of O, and lie between the floor and O. See "Class groups and
units" in doc/methods.rst.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice

from ..._support._gp import GpFunction
from ..._support._pari import pari
from .._abelian import Smith, quotient
from .._hermite import diagonal
from .._linear import Gen, below, inverse, modulo
from ._finite import FiniteAlgebra
from ._integers import Branch, FieldUnit, Integers
from ._lattices import Lattice
from ._local_ring import LocalRing, beyond, prime_below
from ._units_modulo import UnitsModulo

_residue_power = GpFunction(__file__, "residue_power")
_product_modulo = GpFunction(__file__, "product_modulo")

# Up to this degree, multiplying by a whole basis of an ideal is quicker than finding few generators.
_LOW_DEGREE = 16


class LocalOrder(LocalRing):
    """``order`` is S, ``modulus`` is n and ``prime`` is P. Each of the ``branches`` comes with its exponent in n."""

    def __init__(
        self,
        integers: Integers,
        order: Lattice,
        modulus: Sequence[Gen],
        p: int,
        prime: Lattice,
        branches: Sequence[tuple[Branch, int]],
        degrees: Sequence[int],
    ) -> None:
        self.integers = integers
        self.prime = prime
        self.branches = [branch for branch, _ in branches]
        self._branches_with_exponents = branches
        self._modulus = modulus
        self._powers = [[(b.prime, e) for b, e in branches if b.component == k] for k in range(len(integers.fields))]
        self._floors = [F.ideal(powers) for F, powers in zip(integers.fields, self._powers)]
        self.floor = integers.ideal(self._floors)
        residue_maps = [branch.residue_map for branch in self.branches]
        LocalRing.__init__(self, integers.table, order + self.floor, p, residue_maps, degrees)

    @cached_property
    def idempotent(self) -> Gen:
        """The matrix of an element that is 1 modulo the floor, and 0 modulo the rest of n."""
        components = []
        for F, n, floor in zip(self.integers.fields, self._modulus, self._floors):
            in_the_rest, _ = F.nf.idealaddtoone(F.nf.idealdiv(n, floor), floor)
            components.append(in_the_rest)
        return self.table.of(self.integers.joined(components))

    # Ideals at P

    def generating(self, basis: Gen) -> Lattice:
        """Return a lattice between the floor and O that generates O, and is isomorphic at P to a given ideal."""
        triples = zip(self.integers.fields, self.integers.extension(basis), self._floors)
        scale = self.integers.joined(F.coprime_multiplier(a, floor) for F, a, floor in triples)
        # The scaled ideal generates O at P, so it contains its product with the floor there, which is the floor.
        return self.floor.plus(self.table.of(scale) * basis)

    def dual_class(self, ring: Lattice) -> Lattice:
        """Return the trace dual of an over-order, moved between the floor and O."""
        return self.generating(inverse((self.integers.trace_form * ring.matrix).mattranspose()))

    def is_isomorphic(self, first: Lattice, second: Lattice) -> bool:
        """Return whether any two ideals are isomorphic at P, that is, whether 1 lies in (I : J)(J : I) there."""
        both = self.table.product(self.table.colon(first, second), self.table.colon(second, first))
        return (both + self.floor).contains(self.table.one)

    # Generators of units

    @cached_property
    def _all_residues(self) -> Gen:
        return below(self.residue_maps)

    def one_units(self, ideal: Lattice, ring: Lattice, floor: Lattice) -> Iterator[Gen]:
        """Yield generators of 1 + J modulo ``floor``, for an ideal J of an over-order that is nilpotent modulo it.

        Each layer (1 + J) / (1 + J^2) is the additive group J / J^2.
        """
        while True:
            if self.integers.degree <= _LOW_DEGREE:
                generators = ideal.matrix
            else:
                generators = self.table.few_generators(ideal, ring, floor)
            square = floor.plus(self.table.multiples(generators, ideal))
            if square == ideal:
                return
            yield from (self.table.one + b for b in beyond(ideal, square))
            ideal = square

    def unit_generators(self, ring: Lattice, floor: Lattice) -> Iterator[Gen]:
        """Yield generators of the units of an over-order at P, modulo an ideal of it."""
        primes = self.maximal_ideals(ring)
        radical = primes[0] if len(primes) == 1 else prime_below(ring, self._all_residues, self.p)
        # First come the units of the residue fields, of which copies of F_2 have none.
        dimension = self.length(ring, radical)
        if dimension == 1 and self.p > 2:
            yield self.table.one * pari(self.p).znprimroot().lift()
        elif self.p > 2 or dimension > len(primes):
            fields = FiniteAlgebra(self.table, ring, radical.matrix, self.p)
            yield from map(fields.lift, fields.unit_generators())
        yield from self.one_units(radical, ring, floor)

    # The group (O/floor)^*

    @cached_property
    def _groups(self) -> list[UnitsModulo]:
        return [UnitsModulo(F, powers) for F, powers in zip(self.integers.fields, self._powers)]

    @cached_property
    def orders(self) -> list[int]:
        """The orders of its cyclic factors."""
        return [d for group in self._groups for d in group.orders]

    @property
    def generators(self) -> list[tuple[int, Gen]]:
        """A generator of each cyclic factor, after its component."""
        return [(k, g) for k, group in enumerate(self._groups) for g in group.generators]

    def logarithm(self, components: Sequence[Gen | None]) -> list[int]:
        """Return the exponents of an element given by its components, which may be products, or ``None`` for 1."""
        exponents = []
        for group, x in zip(self._groups, components):
            if x is None:
                exponents += [0] * len(group.orders)
            else:
                exponents += group.logarithm(x)
        return exponents

    def element(self, exponents: Sequence[int]) -> Gen:
        """Undo ``logarithm``."""
        given = iter(exponents)
        components = []
        for F, group in zip(self.integers.fields, self._groups):
            word = [e % d for e, d in zip(islice(given, len(group.orders)), group.orders)]
            components.append(_product_modulo(F.table, group.generators, word, self.floor.exponent))
        return pari(components).concat()

    def unit_logarithms(self, ring: Lattice) -> list[list[int]]:
        """Return generators of the subgroup that an over-order fills."""
        if ring == self.top:
            return list(map(list, diagonal([1] * len(self.orders))))
        return [self.logarithm(self.integers.components(u)) for u in self.unit_generators(ring, self.floor)]

    @cached_property
    def unit_quotient(self) -> Smith:
        """The group modulo the units of the order itself."""
        return quotient(self.unit_logarithms(self.ring), self.orders)

    @cached_property
    def global_logarithms(self) -> list[list[int]]:
        """The exponents of each generator of the units of O."""
        return [self.logarithm(self.integers.only(k, u)) for k, u in self.integers.units]

    def without(self, primes: list[int]) -> LocalOrder:
        """Return the same order, with logarithms that ignore the parts of the group at some primes other than ``p``."""
        branches = self._branches_with_exponents
        smaller = LocalOrder(self.integers, self.ring, self._modulus, self.p, self.prime, branches, self.degrees)
        smaller._groups = [group.without(primes) for group in self._groups]
        return smaller

    def has_residue_of(self, unit: FieldUnit, exponent: int) -> bool:
        """Return whether a power of a unit of O agrees with one element of the order at all branches."""
        nf = self.integers.fields[unit.component].nf
        residues = []
        for branch in self.branches:
            power = pari(1)
            if branch.component == unit.component:
                power = _residue_power(nf, branch.prime, unit.value, exponent)
            residues.append(branch.residue_map * self.integers.joined(self.integers.padded(unit.component, power)))
        of_the_order = modulo(self._all_residues * self.ring.matrix, self.p)
        return len(of_the_order.matinverseimage(modulo(pari(residues).concat(), self.p))) > 0


def local_orders(integers: Integers, order: Lattice, modulus: Sequence[Gen], primes: Sequence[int]) -> list[LocalOrder]:
    """Return the order at each maximal ideal that contains n, by increasing norm, given the prime numbers under n."""
    found = []
    for p in primes:
        branches = integers.branches(p)
        degrees = [branch.degree for branch in branches]
        by_prime = defaultdict(list)
        for branch in branches:
            exponent = int(integers.fields[branch.component].nf.idealval(modulus[branch.component], branch.prime))
            if exponent:
                by_prime[prime_below(order, branch.residue_map, p)].append((branch, exponent))
        found += [LocalOrder(integers, order, modulus, p, prime, above, degrees) for prime, above in by_prime.items()]
    return sorted(found, key=lambda local: local.p**local.residue_degree)
