"""Conjugacy over Z of two matrices that are conjugate over every Z_p.

A map is unimodular when it is an isomorphism in every block. What can stand in the way is a
Steinitz class, and then the determinants of the blocks modulo the conductors.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import chain, islice
from math import prod
from typing import cast

from ..._support._pari import pari
from .._abelian import quotient, relations_among, word_in
from .._hermite import combination, pari_columns
from .._integers import prime_divisors, valuation
from .._linear import Gen, column, integers, inverse, lll_basis, modulo, nearest, power_modulo
from ..etale._balance import balancing_word, times_units
from ..etale._fields import UnitsModulo
from ..etale._products import product_of
from ._homs import Homs
from ._lifting import BlockMaps
from ._local import is_unit
from ._local_units import unit_generators

# How many further units are taken before the equation is tried again.
_BATCH = 4
_RANDOM_UNITS = 24


class Determinants:
    """The equation ``det(U w) = generator * unit`` in the blocks, for local units ``w`` and global units.

    Its group is the product, over the primes of the conductors and the blocks, of the units modulo
    the conductor. For SL, one more coordinate is the sign of the determinant.
    """

    def __init__(self, homs: Homs, local_map: Callable[[int], Gen | None], rng: random.Random) -> None:
        self.maps, self._local_map, self._rng = BlockMaps(homs), local_map, rng
        self.fields, self._homs = self.maps.fields, homs
        found = map(self._generator, range(len(self.fields)), self.maps.determinant_ideals())
        # Nothing else is asked if ``different_steinitz_class`` finds one missing.
        self._generators = cast(list[Gen], list(found))
        # The units found so far, each with its prime and its logarithm.
        self._found: list[tuple[int, Gen, list[int]]] = []
        # The lattice by which the exponents of the last solution can change.
        self._freedom = pari.matid(0)

    def _generator(self, k: int, ideal: Gen) -> Gen | None:
        return self.fields[k].generator(ideal)

    def _global_units(self) -> list[tuple[int, Gen]]:
        return [(k, u) for k, F in enumerate(self.fields) for u in F.units]

    def different_steinitz_class(self) -> int | None:
        """Return a block whose two lattices are not isomorphic, if there is one."""
        return next((k for k, generator in enumerate(self._generators) if generator is None), None)

    @cached_property
    def _moduli(self) -> list[Gen]:
        """For each block, the ideal modulo which its determinant is prescribed."""
        return self.maps.conductors

    @cached_property
    def _exponents(self) -> dict[int, int]:
        """For each prime of the moduli, the exponent of the least power that lies in them there."""
        least = {int(f[0, 0]) for f in self._moduli}
        primes = sorted({p for m in least for p in prime_divisors(m)})
        return {p: max(valuation(m, p) for m in least) for p in primes}

    @cached_property
    def _groups(self) -> dict[tuple[int, int], UnitsModulo]:
        blocks = list(enumerate(zip(self.fields, self._moduli)))
        return {(p, k): UnitsModulo(F, F.prime_powers(f, p)) for p in self._exponents for k, (F, f) in blocks}

    def orders_in_block(self, k: int) -> list[int]:
        """Return the orders of the cyclic groups in which the units of one block are taken."""
        return [d for (_, j), G in self._groups.items() if j == k for d in G.orders]

    def _logarithm(self, values: dict[tuple[int, int], Gen]) -> list[int]:
        """Return the logarithm of what has these values at some primes and blocks, and is 1 at the others."""
        parts = (G.logarithm(values[key]) if key in values else [0] * len(G.orders) for key, G in self._groups.items())
        return list(chain.from_iterable(parts))

    def _sign(self, k: int, x: Gen) -> int:
        """Return 1 if a determinant in one block makes the whole determinant negative."""
        return self._homs.source.blocks[k].size * self.fields[k].has_negative_norm(x) % 2

    @cached_property
    def _units(self) -> list[tuple[int, Gen, list[int]]]:
        """The global units, each with its block and its logarithm, the sign last."""
        units = self._global_units()
        return [(k, u, [*self._logarithm({(p, k): u for p in self._exponents}), self._sign(k, u)]) for k, u in units]

    @cached_property
    def _local_maps(self) -> dict[int, Gen]:
        return {p: cast(Gen, self._local_map(p)) for p in self._exponents}

    @cached_property
    def _target(self) -> list[int]:
        """The logarithm of the determinants of the local maps, over the generators."""
        values = {
            (p, k): product_of([(d, 1), (self._generators[k], -1)])
            for p, U in self._local_maps.items()
            for k, d in enumerate(self._homs.determinants(U))
        }
        negative = self._homs.source.basis.matdet() * self._homs.target.basis.matdet() < 0
        return [*self._logarithm(values), sum(map(self._sign, range(len(self.fields)), self._generators)) + negative]

    def _cheap_units(self, p: int) -> Iterator[tuple[int, Gen, list[Gen]]]:
        """Yield quotients of maps that are invertible modulo ``p``. Often they are enough, and E is never built."""
        homs, U = self._homs, self._local_maps[p]
        q, own = homs.precision(p, self._exponents[p]), homs.determinants(U)
        back = modulo(inverse(U), q).lift()
        for _ in range(_RANDOM_UNITS):
            a = homs.random_element(self._rng, p * p)
            V = a if is_unit(a, p) else U + p * a
            yield p, back * V % q, [product_of([(d, 1), (e, -1)]) for d, e in zip(homs.determinants(V), own)]

    @cached_property
    def _supply(self) -> Iterator[tuple[int, Gen, list[Gen]]]:
        """Local units, with their primes and determinants: first some cheap ones, then generators of all."""
        primes = sorted({p for (p, _), G in self._groups.items() if G.orders})
        yield from chain.from_iterable(zip(*map(self._cheap_units, primes)))
        ring = Homs(self._homs.source, self._homs.source)
        yield from ((p, w, ring.determinants(w)) for p in primes for w in unit_generators(ring, p, self._rng))

    def _orders(self, special: bool) -> list[int]:
        return [*(d for G in self._groups.values() for d in G.orders), 2 if special else 1]

    def solve(self, special: bool) -> list[int] | None:
        """Return small exponents of the global units in a solution, if there is one."""
        orders = self._orders(special)
        while True:
            rest = quotient([log for _, _, log in self._found], orders)
            units = [rest.exponents(log) for _, _, log in self._units]
            if (exponents := word_in(units, rest.exponents(self._target), rest.orders)) is not None:
                self._freedom = lll_basis(pari_columns(relations_among(units, rest.orders)))
                return integers(nearest(column(exponents), self._freedom))
            if not (batch := list(islice(self._supply, _BATCH))):
                return None
            for p, w, determinants in batch:
                log = [*self._logarithm({(p, k): d for k, d in enumerate(determinants)}), 0]
                if any(rest.exponents(log)):
                    self._found.append((p, w, log))

    def witness(self, exponents: list[int], special: bool) -> Gen:
        """Return the unimodular map of a solution. Only now are units multiplied out."""
        homs, units = self._homs, [(k, u) for k, u, _ in self._units]
        shift = balancing_word(self.fields, times_units(self._generators, units, exponents), units, self._freedom)
        exponents = [e + d for e, d in zip(exponents, shift)]
        excess = combination([*exponents, -1], [*(log for _, _, log in self._units), self._target])
        word = word_in([log for _, _, log in self._found], excess, self._orders(special)) or []
        modulus = prod(p**k for p, k in self._exponents.items())
        coordinates = pari.matid(homs.rank)[0] * 0
        for p, k in self._exponents.items():
            U, q, cofactor = self._local_maps[p], homs.precision(p, k), modulus // p**k
            for (prime, w, _), e in zip(self._found, word):
                U = U * power_modulo(w, e, q) % q if prime == p and e else U
            coordinates += homs.coordinates(U, p**k) * (cofactor * pow(cofactor, -1, p**k))
        determinants = times_units(self._generators, units, exponents)
        return self._lifted(homs.element(modulo(coordinates, modulus).centerlift()), determinants)

    def _lifted(self, U: Gen, determinants: list[Gen]) -> Gen:
        return self.maps.isomorphism(U, determinants, self._rng)
