"""Ray class groups of an order S in Z^n. See "Ray class groups" in doc/methods.rst.

The modulus is an integral ideal m, and n = (m : Z^n) is the lattice of the multiples of one integer n_i in each
coordinate. The group is the product of the (Z/n_i)^*, modulo two subgroups:

- the units of S/n that are 1 modulo m;
- the -1 of each coordinate that is not among the chosen real places.

A *branch* is a coordinate with a prime power that exactly divides its n_i. A *word* has the logarithms at all branches.
An ideal prime to n has the class of the inverses of the positive generators of its projections.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import combinations_with_replacement, islice
from typing import TYPE_CHECKING, NamedTuple

from sage.all import CRT_list, Integer, Rational

from ..._support._boundary import guarded
from ..._support._pari import pari, seeded
from .._abelian import ByExponents, Exponents, Smith
from .._hermite import Basis, Vector, diagonal, hermite, times, vanishing, vector_difference
from .._integers import prime_divisors, valuation
from .._primary_parts import quotient_by_primes
from ._clusters import residue_classes
from ._lattices import ScaledLattice, unscaled, with_scale

if TYPE_CHECKING:
    from ._arithmetic import SplitArithmetic

_KEPT_LOGARITHMS = 1024


@lru_cache(_KEPT_LOGARITHMS)
def _logarithm(residue: int, base: int, q: int) -> int:
    with seeded():
        return int(pari(residue).znlog(pari(base).Mod(q)))


class _BranchUnits(NamedTuple):
    """The units modulo q = p^e in one coordinate, as cyclic groups with given generators and orders."""

    coordinate: int
    p: int
    q: int
    generators: list[int]
    orders: list[int]

    def logarithm(self, x: int | Rational) -> list[int]:
        """Return the exponents of a rational number that is prime to p."""
        residue = int(x % self.q)
        if self.p == 2:
            # The generators are -1 and 5, and the powers of 5 are 1 modulo 4.
            sign = int(residue % 4 == 3)
            return [sign, self._exponent((-1) ** sign * residue, 5)]
        return [self._exponent(residue, self.generators[0])]

    def _exponent(self, residue: int, base: int) -> int:
        if (residue - base) % self.q == 0:
            return 1
        if (residue - 1) % self.q == 0:
            return 0
        return _logarithm(residue % self.q, base, self.q)

    def unit(self, exponents: Vector) -> int:
        """Undo ``logarithm``."""
        residue = 1
        for g, e in zip(self.generators, exponents):
            residue = residue * pow(g, e, self.q) % self.q
        return residue


def _branches(p: int, moduli: Vector) -> Iterator[_BranchUnits]:
    """Yield those at p. They share their generators, which so generate the scalars too."""
    # A primitive root modulo p^2 is one modulo every power of an odd p.
    with seeded():
        generators = [-1, 5] if p == 2 else [int(pari(p * p).znprimroot().lift())]
    for i, modulus in enumerate(moduli):
        q = p ** valuation(modulus, p)
        if q > 1:
            orders = [min(2, q // 2), max(1, q // 4)] if p == 2 else [q - q // p]
            yield _BranchUnits(i, p, q, generators, orders)


def _one_units(ideal: Sequence[Vector], moduli: Vector) -> Iterator[Vector]:
    """Yield generators of 1 + J modulo some powers of p, for a nilpotent J. Each (1 + J) / (1 + J^2) is J / J^2."""
    basis: Basis = hermite(ideal, moduli)
    while basis != diagonal(moduli):
        yield from ([1 + x for x in b] for b in basis)
        basis = hermite([times(a, b) for a, b in combinations_with_replacement(basis, 2)], moduli)


class SplitRayClasses(ByExponents):
    """The group for a modulus and some coordinates as places. ``RayClasses`` says what the methods return."""

    def __init__(self, order: SplitArithmetic, modulus: ScaledLattice, places: Sequence[int]) -> None:
        self._order = order
        self._modulus = modulus
        self._places = places
        self._least_integer = int(order.least_scalar(modulus))
        top = unscaled(diagonal([1] * order.space.degree))
        self._moduli = list(map(int, order.colon(modulus, top).scale))

    @cached_property
    @guarded
    def _branches(self) -> list[_BranchUnits]:
        primes = sorted({*self._order.singular_primes(), *prime_divisors(self._least_integer)})
        return [branch for p in primes for branch in _branches(p, self._moduli)]

    def _is_in_modulus(self, branch: _BranchUnits) -> bool:
        """Return whether the maximal ideal of S under a branch contains m."""
        return self._modulus.scale[branch.coordinate] % branch.p == 0

    def _word(self, values: dict[int, int | Rational]) -> list[int]:
        """Return that of the unit with given values at the branches in some positions, and 1 at the others."""
        word = []
        for k, branch in enumerate(self._branches):
            word += branch.logarithm(values[k]) if k in values else [0] * len(branch.orders)
        return word

    def _local_units(self, branches: Sequence[_BranchUnits]) -> Iterator[Vector]:
        """Yield generators of the units that are 1 modulo m, by their values at the branches over one prime of S."""
        first = branches[0]
        if self._is_in_modulus(first):
            ideal = [list(map(int, v)) for v in self._order.vectors(self._modulus)]
        else:
            # These are all the units: the scalars, and 1 plus the maximal ideal.
            yield from ([g] * len(branches) for g in first.generators)
            ideal = list(map(list, vanishing(self._order.basis, [(first.p, first.coordinate)])))
        projections = [[v[branch.coordinate] for branch in branches] for v in ideal]
        yield from _one_units(projections, [branch.q for branch in branches])

    def _relations(self) -> Iterator[list[int]]:
        position = {(branch.p, branch.coordinate): k for k, branch in enumerate(self._branches)}
        for p in sorted({branch.p for branch in self._branches}):
            coordinates = [i for prime, i in position if prime == p]
            for cluster in residue_classes(self._order.generators, p, coordinates):
                positions = [position[p, i] for i in cluster]
                for unit in self._local_units([self._branches[k] for k in positions]):
                    yield self._word(dict(zip(positions, unit)))
        for i in range(self._order.space.degree):
            if i not in self._places:
                yield self._word({k: -1 for k, branch in enumerate(self._branches) if branch.coordinate == i})

    @cached_property
    def _word_orders(self) -> list[int]:
        return [d for branch in self._branches for d in branch.orders]

    @cached_property
    @guarded
    def _structure(self) -> Smith:
        return quotient_by_primes(list(self._relations()), self._word_orders)

    @property
    def orders(self) -> list[int]:  # type: ignore[override]
        return self._structure.orders

    @guarded
    def class_of(self, lattice: ScaledLattice) -> Exponents:
        # The ideal kI is prime to n. Its class is that of I, divided by the residue of k modulo m and by its signs.
        k = self._order.small_multiplier(lattice, self._least_integer)
        generators = {}
        of_multiplier = {}
        for position, branch in enumerate(self._branches):
            value = k[branch.coordinate]
            generators[position] = abs(value) * lattice.scale[branch.coordinate]
            # The global unit -1 of a coordinate trades the sign at its place for -1 at its branches.
            of_multiplier[position] = abs(value) if self._is_in_modulus(branch) else value.sign()
        return tuple(self._structure.exponents(vector_difference(self._word(of_multiplier), self._word(generators))))

    @guarded
    def ideal_of(self, residues: Exponents) -> ScaledLattice:
        word = iter(self._structure.element(residues, len(self._word_orders)))
        inverses = [branch.unit([-e for e in islice(word, len(branch.orders))]) for branch in self._branches]
        generators = []
        for i, modulus in enumerate(self._moduli):
            here = [k for k, branch in enumerate(self._branches) if branch.coordinate == i]
            generator = 1
            if here:
                moduli = [Integer(self._branches[k].q) for k in here]
                generator = int(CRT_list([Integer(inverses[k]) for k in here], moduli)) % modulus
                if i not in self._places:
                    generator = min(generator, modulus - generator)
            generators.append(generator)
        extension = with_scale(diagonal([1] * len(generators)), generators)
        return self._order.intersection(self._order.ring, extension)

    def class_hash(self, residues: Exponents) -> int:
        return hash(residues)
