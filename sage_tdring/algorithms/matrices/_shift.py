"""Shift equivalence: the modules of two integer matrices, with the variable inverted.

A *bridge* is a rational matrix U with U A = B U that is an isomorphism of those modules.
"""

from __future__ import annotations

import random
from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import count, islice
from math import gcd
from operator import itemgetter

from ..._support._boundary import OwnsPari, guarded
from ..._support._pari import pari
from .._abelian import relations_among, short_word_in
from .._hermite import combination, pari_columns
from .._integers import prime_divisors
from .._linear import Gen, beside, integers, inverse, lll_basis, part, power_modulo, rows, variable
from .._memory import check_memory
from ..etale._ideles import FieldClassGroup
from ..etale._products import product_of
from ._conjugacy import Pair
from ._global import Determinants
from ._homs import Homs
from ._search import Reason, Verdict

# The digits that the entries of a witness may have, in all.
_WITNESS_BYTES = 1 << 26
_MAPS_COMPARED = 4


def check_witness(bits: int, n: int) -> None:
    """Refuse matrices of this size whose entries would have so many bits."""
    check_memory(bits * n * n // 8, "a witness, unlike the answer without transformation=True,", _WITNESS_BYTES)


def _least(holds: Callable[[int], bool], floor: int) -> int:
    """Return the least integer from ``floor`` on with a property that all large ones have."""
    low, step = floor, 1
    while not holds(low + step - 1):
        low, step = low + step, 2 * step
    return low + bisect_left(range(low, low + step - 1), True, key=holds)


class EventualRange:
    """The nonsingular part of a matrix: its action on the integer vectors that a high power reaches over Q."""

    def __init__(self, A: Gen) -> None:
        self.index, power = 0, pari.matid(len(A))
        while (following := power * A).matrank() < power.matrank():
            self.index, power = self.index + 1, following
        self.basis, self.matrix, self.projection = power, A, power
        if not power:
            self.matrix = part(A, 0, 0)
        elif self.index:
            self.basis = power.mattranspose().matkerint().mattranspose().matkerint()
            self.matrix = self.basis.matinverseimage(A * self.basis)
            self.projection = inverse(self.matrix) ** self.index * self.basis.matinverseimage(power)


def witness(source: EventualRange, target: EventualRange, bridge: Gen) -> tuple[Gen, Gen, int]:
    """Return R, S and the least lag that powers of the matrices make of a bridge."""
    A, back, least = source.matrix, inverse(bridge), max(1, source.index, target.index)

    def power(k: int) -> Gen:
        return A**k if k >= 0 else inverse(A) ** -k

    def forward(k: int) -> Gen:
        return target.basis * bridge * power(k) * source.projection

    def backward(k: int) -> Gen:
        return source.basis * power(k) * back * target.projection

    first = _least(lambda k: forward(k).denominator() == 1, 0)
    second = _least(lambda k: backward(k).denominator() == 1, least - first)
    first = _least(lambda k: forward(k).denominator() == 1, least - second)
    return forward(first), backward(second), first + second


def is_bridge(U: Gen, A: Gen, B: Gen) -> bool:
    """Return whether a power of the matrices kills the cokernel of a map. It or its inverse must be integral."""
    if U.denominator() != 1:
        U, A = inverse(U), B
    if not (m := abs(int(U.matdet()))) or pow(int(A.matdet()), m.bit_length(), m):
        return False
    return bool((power_modulo(A, m.bit_length(), m) * inverse(U)).denominator() == 1)


class _InvertingDeterminants(Determinants):
    """The equation for a bridge. At the primes that contain x it allows any valuation, and has no congruence."""

    def __init__(self, homs: Homs, local_map: Callable[[int], Gen | None], rng: random.Random) -> None:
        self._roots = [
            b.field.as_column(variable("y") if b.degree > 1 else pari(-b.factor[0])) for b in homs.source.blocks
        ]
        self._further_units: list[tuple[int, Gen]] = []
        Determinants.__init__(self, homs, local_map, rng)

    def _generator(self, k: int, ideal: Gen) -> Gen | None:
        F, x = self.fields[k], self._roots[k]
        G = FieldClassGroup(F, pari.matid(F.degree))
        primes = [P for p in prime_divisors(abs(int(F.nf.nfeltnorm(x)))) for P, _ in F.prime_powers(x, p)]
        classes, products = zip(*(G.logarithm(F.nf.idealhnf(a)) for a in [ideal, *primes]))

        def generator(word: Sequence[int]) -> Gen:
            excess = combination(word, classes)
            relations = ((G.relation(i), e // h) for i, (e, h) in enumerate(zip(excess, G.orders)))
            return product_of([*zip(products, word), *relations])

        for word in lll_basis(pari_columns(relations_among(classes[1:], G.orders))) if primes else ():
            self._further_units.append((k, generator([0, *integers(word)])))
        found = short_word_in(classes[1:], [-e for e in classes[0]], G.orders)
        return None if found is None else generator([1, *found])

    @cached_property
    def _moduli(self) -> list[Gen]:
        result = []
        for F, x, f in zip(self.fields, self._roots, self.maps.conductors):
            while (common := F.nf.idealadd(f, x)) != 1:
                f = F.nf.idealdiv(f, common)
            result.append(f)
        return result

    def _global_units(self) -> list[tuple[int, Gen]]:
        return [*super()._global_units(), *self._further_units]

    def bridge(self, exponents: list[int]) -> Gen:
        """Return the map of a solution."""
        if self._further_units:
            check_witness(sum(map(abs, exponents[-len(self._further_units) :])), self._homs.source.n)
            # Only true units may balance the determinants, since the others would add to the lag.
            size = self._freedom.nrows()
            kept = rows(self._freedom, size - len(self._further_units), size).matkerint()
            self._freedom = self._freedom * kept if len(kept) else kept
        return self.witness(exponents, False)

    def _lifted(self, U: Gen, determinants: list[Gen]) -> Gen:
        # A high power of x makes both sides of the congruence vanish at the primes that contain it.
        source, values = self._homs.source, [F.as_column(y) for F, y in zip(self.fields, determinants)]
        ranks = [len(b.generators) for b in source.blocks]
        rests = [F.nf.idealdiv(f, g) for F, f, g in zip(self.fields, self.maps.conductors, self._moduli)]
        ideals = self.maps.determinant_ideals()
        ideals = [F.nf.idealmul(a, F.nf.idealpow(f, m)) for F, a, f, m in zip(self.fields, ideals, rests, ranks)]

        def times_power(values: list[Gen], exponents: list[int]) -> list[Gen]:
            terms = zip(self.fields, values, self._roots, exponents)
            return [F.as_column(product_of([(y, 1), (x, e)])) for F, y, x, e in terms]

        def is_enough(t: int) -> bool:
            powers = times_power([pari(1)] * len(ranks), [t] * len(ranks))
            elements = [*powers, *times_power(values, [t * m for m in ranks])]
            return all(a.matsolve(y).denominator() == 1 for a, y in zip([*rests, *ideals], elements))

        t = _least(is_enough, 0)
        return super()._lifted(U * source.matrix**t, times_power(values, [t * m for m in ranks]))


class InvertedPair(OwnsPari):
    """Two similar nonsingular matrices. The second lattice is replaced by the first at the primes that contain x."""

    def __init__(self, pair: Pair) -> None:
        rng, determinant = random.Random(0), int(pair.A.matdet())

        def index(U: Gen) -> int:
            """Return the part of the determinant at the primes that may contain x."""
            m = abs(int(U.matdet()))
            return gcd(m, pow(determinant, m.bit_length(), m))

        maps = filter(lambda U: U.matdet(), (pair.homs.random_element(rng, 2 + k) for k in count()))
        m, U = min(((index(U), U) for U in islice(maps, _MAPS_COMPARED)), key=itemgetter(0))
        # A power of B past the length of the cokernel leaves just the part of it on which x is invertible.
        self._basis = lll_basis(beside([U, power_modulo(pair.B, m.bit_length(), m)]).mathnfmodid(m))
        self._pair = (
            pair if self._basis == 1 else Pair(pair.A, self._basis.matsolve(pair.B * self._basis), pair.factors)
        )

    @guarded
    def local_reason(self) -> Reason | None:
        """Look for a prime over which the matrices are not shift equivalent."""
        return self._pair.local_reason()

    @guarded
    def decide(self, proof: bool, wanted: bool) -> Verdict:
        """Return why there is no bridge, or else if ``wanted`` one. There must be no ``local_reason``."""
        equation = _InvertingDeterminants(self._pair.adapted_homs(), self._pair.local_map, random.Random(0))
        if equation.different_steinitz_class() is not None or (exponents := equation.solve(False)) is None:
            for F in equation.fields if proof else ():
                F.certify()
            return Reason("classes", assumes_grh=not proof and any(F.degree > 1 for F in equation.fields)), None
        return None, self._basis * equation.bridge(exponents) if wanted else None
