"""Conjugacy over Z of two matrices that are conjugate over every Z_p.

This is "Conjugacy" in the manual's methods, steps 3 and 4. X is the lattice of the maps from A to B, and E the ring of
those from A to A. Block k has a field F_k, a conductor c_k (see ``_lifting``), and the determinant det_k of a map.

A map in X is unimodular exactly when it is an isomorphism of the lattices of every block. Then its det_k generates a
known ideal, which must therefore be principal: this compares the Steinitz classes. Let g_k be a generator, so that

    det_k(P) = g_k u_k,    for a unit u_k of F_k.

Fix a map U_p that is invertible over Z_p, for each prime p that divides a conductor. Over Z_p, any solution P is
U_p w_p for a unit w_p of E. So in the finite group G, the product over p and k of the units of F_k modulo the p-part of
c_k, we have

    det_k(U_p) / g_k * det_k(w_p) = u_k.                                                                            (*)

Conversely, let units u_k and w_p satisfy (*). By the Chinese remainder theorem one map of X is near every U_p w_p, and
by strong approximation it can be changed modulo the conductors so that det_k is g_k u_k. Thus (*) decides conjugacy,
and after taking logarithms in G it is linear. For SL, the sign of det P is one more coordinate of G.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import islice
from math import prod
from typing import NamedTuple, cast

from .._abelian import quotient, relations_among, word_in
from .._hermite import combination, pari_columns
from .._integers import prime_divisors, valuation
from .._linear import Gen, column, integers, inverse, lll_basis, modulo, nearest, power_modulo
from ..etale._balance import balancing_word, times_units
from ..etale._fields import Field
from ..etale._products import product_of
from ..etale._units_modulo import UnitsModulo
from ._homs import Homs
from ._lifting import BlockMaps
from ._local import is_unit
from ._local_units import LocalRingOfMaps

# How many further local units are taken before the equation is tried again.
_BATCH = 4
# How many are drawn at random at each prime, before generators of all are computed.
_RANDOM_UNITS = 24


class GlobalUnit(NamedTuple):
    """A unit of the field of one block, as a product of powers."""

    block: int
    value: Gen


class _LocalUnit(NamedTuple):
    """A unit w of E at ``p``, with the logarithm in G of its determinants."""

    p: int
    matrix: Gen
    logarithm: list[int]


class Solution(NamedTuple):
    """The exponents of the global units in a solution of (*), and a basis of the lattice by which they may change."""

    exponents: list[int]
    freedom: Gen


class _Place(NamedTuple):
    """The name of one factor of G."""

    p: int
    block: int


class _ResidueGroup:
    """The group G, for a modulus in each field. The last coordinate of a logarithm is 1 for a negative sign.

    For each prime p of the moduli, ``exponents[p]`` is that of the least power of p in the p-parts of them all.
    """

    def __init__(self, fields: list[Field], moduli: list[Gen]) -> None:
        least_integers = {int(modulus[0, 0]) for modulus in moduli}
        self.primes = sorted({p for m in least_integers for p in prime_divisors(m)})
        self.exponents = {p: max(valuation(m, p) for m in least_integers) for p in self.primes}
        self._factors: dict[_Place, UnitsModulo] = {}
        for p in self.primes:
            for k, (F, modulus) in enumerate(zip(fields, moduli)):
                self._factors[_Place(p, k)] = UnitsModulo(F, F.prime_powers(modulus, p))

    def orders(self, *, special: bool) -> list[int]:
        """Return the order of each coordinate. The sign counts only if ``special``."""
        sign_order = 2 if special else 1
        return [d for factor in self._factors.values() for d in factor.orders] + [sign_order]

    def orders_in_block(self, k: int) -> list[int]:
        """Return the orders of the coordinates that belong to one block."""
        return [d for p in self.primes for d in self._factors[_Place(p, k)].orders]

    def nontrivial_primes(self) -> list[int]:
        """Return the primes at which the group is not trivial."""
        return sorted({place.p for place, factor in self._factors.items() if factor.orders})

    def logarithm(self, values: dict[_Place, Gen], sign: int) -> list[int]:
        """Return the logarithm of the element with these values at some places, and 1 at the others."""
        result: list[int] = []
        for place, factor in self._factors.items():
            if place in values:
                result += factor.logarithm(values[place])
            else:
                result += [0] * len(factor.orders)
        return [*result, sign]


class DeterminantEquation:
    """The equation (*), for the maps between two adapted shapes.

    ``local_map`` gives U_p, which must exist for every p. Shift equivalence changes the equation by overriding
    ``generators``, ``moduli``, ``global_units`` and ``lifted``.
    """

    def __init__(self, homs: Homs, local_map: Callable[[int], Gen | None], rng: random.Random) -> None:
        self.homs = homs
        self.maps = BlockMaps(homs)
        self.fields = self.maps.fields
        self._local_map = local_map
        self._rng = rng
        # The local units found so far. Each enlarged the subgroup of G that those of the earlier batches generate.
        self._local_units: list[_LocalUnit] = []

    # Step 3: the Steinitz classes

    @cached_property
    def generators(self) -> list[Gen | None]:
        """The g_k, with ``None`` for an ideal that is not principal."""
        return [F.generator(ideal) for F, ideal in zip(self.fields, self.maps.determinant_ideals())]

    def block_with_different_steinitz_classes(self) -> int | None:
        """Return a block whose two lattices are not isomorphic, if there is one."""
        for k, generator in enumerate(self.generators):
            if generator is None:
                return k
        return None

    # Step 4: the terms of the equation. From here on, every g_k must exist.

    @cached_property
    def moduli(self) -> list[Gen]:
        """For each block, the ideal modulo which its determinant is prescribed."""
        return self.maps.conductors

    @cached_property
    def global_units(self) -> list[GlobalUnit]:
        """Generators of the group of the u_k."""
        return [GlobalUnit(k, u) for k, F in enumerate(self.fields) for u in F.units]

    @cached_property
    def group(self) -> _ResidueGroup:
        """The group G."""
        return _ResidueGroup(self.fields, self.moduli)

    def _sign(self, k: int, determinant: Gen) -> int:
        """Return 1 if a value of det_k contributes a negative factor to det P, and otherwise 0.

        That factor is the norm of det_k, to the power of the size of the Jordan blocks.
        """
        return self.homs.source.blocks[k].size * self.fields[k].has_negative_norm(determinant) % 2

    @cached_property
    def _global_logarithms(self) -> list[list[int]]:
        """The logarithm of each global unit. It has its value at every prime."""
        result = []
        for k, u in self.global_units:
            values = {_Place(p, k): u for p in self.group.primes}
            result.append(self.group.logarithm(values, self._sign(k, u)))
        return result

    @cached_property
    def _local_maps(self) -> dict[int, Gen]:
        """The U_p."""
        return {p: cast(Gen, self._local_map(p)) for p in self.group.primes}

    @cached_property
    def _target(self) -> list[int]:
        """The logarithm of the det_k(U_p) / g_k. Its sign is that of a map with det_k = g_k, which u_k must undo."""
        generators = cast(list[Gen], self.generators)
        values = {}
        for p, U in self._local_maps.items():
            for k, determinant in enumerate(self.homs.determinants(U)):
                values[_Place(p, k)] = product_of([(determinant, 1), (generators[k], -1)])
        sign = sum(self._sign(k, generator) for k, generator in enumerate(generators))
        # The det_k are taken in the bases of the two shapes.
        if self.homs.source.basis.matdet() * self.homs.target.basis.matdet() < 0:
            sign += 1
        return self.group.logarithm(values, sign)

    # Step 4: the local units

    def _local_unit(self, p: int, w: Gen, determinants: list[Gen]) -> _LocalUnit:
        values = {_Place(p, k): determinant for k, determinant in enumerate(determinants)}
        return _LocalUnit(p, w, self.group.logarithm(values, sign=0))

    def _random_units(self, p: int) -> Iterator[tuple[int, Gen, list[Gen]]]:
        """Yield the arguments of ``_local_unit`` for some U_p^-1 V, where V is a map that is invertible modulo p."""
        U = self._local_maps[p]
        q = self.homs.precision(p, self.group.exponents[p])
        U_inverse = modulo(inverse(U), q).lift()
        determinants_of_U = self.homs.determinants(U)
        for _ in range(_RANDOM_UNITS):
            V = self.homs.random_element(self._rng, p * p)
            if not is_unit(V, p):
                V = U + p * V
            pairs = zip(self.homs.determinants(V), determinants_of_U)
            yield p, U_inverse * V % q, [product_of([(of_V, 1), (of_U, -1)]) for of_V, of_U in pairs]

    def _all_local_units(self) -> Iterator[_LocalUnit]:
        """Yield local units whose determinants generate those of all.

        Random ones come first, from each prime in turn. They are often enough for a "yes", and then E is never built.
        """
        primes = self.group.nontrivial_primes()
        for one_at_each_prime in zip(*map(self._random_units, primes)):
            for p, w, determinants in one_at_each_prime:
                yield self._local_unit(p, w, determinants)
        E = Homs(self.homs.source, self.homs.source)
        for p in primes:
            for w in LocalRingOfMaps(E, p, self._rng).units_for_determinants():
                yield self._local_unit(p, w, E.determinants(w))

    @cached_property
    def _unseen_local_units(self) -> Iterator[_LocalUnit]:
        """One run through the local units, which a second call of ``solve`` takes up where the first stopped.

        An exception would cut it short, but an equation lives only for one decision, and is dropped with it.
        """
        return self._all_local_units()

    def solve(self, *, special: bool) -> Solution | None:
        """Return a solution with small exponents, or ``None`` if there is none. With ``special``, det P must be 1.

        We solve (*) modulo the local units that have been found, and look for more only while that fails.
        """
        orders = self.group.orders(special=special)
        while True:
            Q = quotient([w.logarithm for w in self._local_units], orders)
            units = [Q.exponents(logarithm) for logarithm in self._global_logarithms]
            exponents = word_in(units, Q.exponents(self._target), Q.orders)
            if exponents is not None:
                freedom = lll_basis(pari_columns(relations_among(units, Q.orders)))
                return Solution(integers(nearest(column(exponents), freedom)), freedom)
            batch = list(islice(self._unseen_local_units, _BATCH))
            if not batch:
                return None
            # A local unit has the sign coordinate 0, so whether it is kept does not depend on ``special``.
            self._local_units += [w for w in batch if any(Q.exponents(w.logarithm))]

    # Step 5: the witness

    def _balanced_exponents(self, solution: Solution) -> list[int]:
        """Return the exponents of a solution in which the embeddings of each g_k u_k are near each other in size."""
        determinants = times_units(cast(list[Gen], self.generators), self.global_units, solution.exponents)
        shift = balancing_word(self.fields, determinants, self.global_units, solution.freedom)
        return [e + d for e, d in zip(solution.exponents, shift)]

    def _local_word(self, exponents: list[int], *, special: bool) -> list[int]:
        """Return the exponents of the local units that go with those of the global units in (*)."""
        wanted = combination([*exponents, -1], [*self._global_logarithms, self._target])
        logarithms = [w.logarithm for w in self._local_units]
        return cast(list[int], word_in(logarithms, wanted, self.group.orders(special=special)))

    def _glued_map(self, local_word: list[int]) -> Gen:
        """Return a map that is U_p w_p modulo each p^exponent, by the Chinese remainder theorem on its coordinates."""
        modulus = prod(p**k for p, k in self.group.exponents.items())
        coordinates = column([0] * self.homs.rank)
        for p, k in self.group.exponents.items():
            q = self.homs.precision(p, k)
            U = self._local_maps[p]
            for w, e in zip(self._local_units, local_word):
                if w.p == p and e:
                    U = U * power_modulo(w.matrix, e, q) % q
            cofactor = modulus // p**k
            idempotent = cofactor * pow(cofactor, -1, p**k)
            coordinates += idempotent * self.homs.coordinates(U, p**k)
        return self.homs.element(modulo(coordinates, modulus).centerlift())

    def lifted(self, U: Gen, determinants: list[Gen]) -> Gen:
        """Return a map with these det_k, which the map ``U`` has modulo the moduli."""
        return self.maps.isomorphism(U, determinants, self._rng)

    def witness(self, solution: Solution, *, special: bool) -> Gen:
        """Return the unimodular map of a solution. Only now are units multiplied out."""
        exponents = self._balanced_exponents(solution)
        U = self._glued_map(self._local_word(exponents, special=special))
        determinants = times_units(cast(list[Gen], self.generators), self.global_units, exponents)
        return self.lifted(U, determinants)
