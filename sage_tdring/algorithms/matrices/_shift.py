"""Shift equivalence: the modules of two integer matrices, with the variable x inverted.

A *bridge* from A to B is a rational matrix U with U A = B U that is an isomorphism of those modules. Two nonsingular
matrices are shift equivalent over Z exactly when there is one. See "Shift equivalence" in the manual's methods.
"""

from __future__ import annotations

import random
from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import count, islice
from math import gcd
from typing import NamedTuple

from ..._support._boundary import OwnsPari
from ..._support._pari import pari
from .._abelian import relations_among, short_word_in
from .._hermite import combination, pari_columns
from .._integers import prime_divisors
from .._linear import Gen, beside, integers, inverse, lll_basis, part, power_modulo, rows, variable
from .._memory import check_memory
from ..etale._fields import ClassLogarithm, Field
from ..etale._ideles import FieldClassGroup
from ..etale._products import product_of
from ._conjugacy import Pair
from ._global import DeterminantEquation, GlobalUnit, Solution
from ._homs import Homs
from ._shapes import Block
from ._verdict import Reason, Verdict

# The digits that the entries of a witness may have, in all.
_WITNESS_BYTES = 1 << 26
_MAPS_COMPARED = 4


def check_witness(bits: int, n: int) -> None:
    """Refuse matrices of this size whose entries would have so many bits."""
    check_memory(bits * n * n // 8, "a witness, unlike the answer without transformation=True,", _WITNESS_BYTES)


def _least(holds: Callable[[int], bool], floor: int) -> int:
    """Return the least integer from ``floor`` on with a property that, once true, stays true."""
    low = floor
    step = 1
    while not holds(low + step - 1):
        low += step
        step *= 2
    return low + bisect_left(range(low, low + step - 1), True, key=holds)


class EventualRange:
    """The nonsingular part of a matrix A: its action on the integer vectors that a high power reaches over Q.

    ``index`` is the least power that reaches no more, ``basis`` spans those vectors, and ``matrix`` is A on that basis.
    ``projection`` takes a vector to the coordinates of its part there, along the kernel of that power.
    """

    def __init__(self, A: Gen) -> None:
        self.index = 0
        power = pari.matid(len(A))
        while (power * A).matrank() < power.matrank():
            self.index += 1
            power *= A
        self.basis = power
        self.projection = power
        if not power:
            self.matrix = part(A, 0, 0)
        elif self.index == 0:
            self.matrix = A
        else:
            equations = power.mattranspose().matkerint().mattranspose()
            self.basis = equations.matkerint()
            self.matrix = self.basis.matinverseimage(A * self.basis)
            self.projection = inverse(self.matrix) ** self.index * self.basis.matinverseimage(power)


class ShiftWitness(NamedTuple):
    """Integer matrices with R A = B R, A S = S B, S R = A^lag and R S = B^lag."""

    R: Gen
    S: Gen
    lag: int


def witness(source: EventualRange, target: EventualRange, bridge: Gen) -> ShiftWitness:
    """Return the bridge and its inverse, times powers of the matrices that make them integral, with a short lag."""
    back = inverse(bridge)
    # The lag must kill both nilpotent parts.
    least_lag = max(1, source.index, target.index)

    def power(k: int) -> Gen:
        if k < 0:
            return inverse(source.matrix) ** -k
        return source.matrix**k

    def forward(k: int) -> Gen:
        return target.basis * bridge * power(k) * source.projection

    def backward(k: int) -> Gen:
        return source.basis * power(k) * back * target.projection

    i = _least(lambda k: forward(k).denominator() == 1, 0)
    j = _least(lambda k: backward(k).denominator() == 1, least_lag - i)
    i = _least(lambda k: forward(k).denominator() == 1, least_lag - j)
    return ShiftWitness(forward(i), backward(j), i + j)


def is_bridge(U: Gen, A: Gen, B: Gen) -> bool:
    """Return whether a power of x kills the cokernel of a map. The map or its inverse must be integral."""
    if U.denominator() != 1:
        return is_bridge(inverse(U), B, A)
    order = abs(int(U.matdet()))
    if order == 0:
        return False
    # The cokernel has at most this length, so no higher power kills more.
    length = order.bit_length()
    # A quick test: x is invertible at any prime that does not divide det A.
    if pow(int(A.matdet()), length, order):
        return False
    return bool((power_modulo(A, length, order) * inverse(U)).denominator() == 1)


def _root(block: Block) -> Gen:
    """Return x in the field of a block."""
    if block.degree == 1:
        return block.field.as_column(pari(-block.factor[0]))
    return block.field.as_column(variable("y"))


class _InvertedClasses:
    """The ideal classes of a field, modulo the primes that contain an element x."""

    def __init__(self, F: Field, x: Gen) -> None:
        self._nf = F.nf
        self._group = FieldClassGroup(F, pari.matid(F.degree))
        norm = abs(int(F.nf.nfeltnorm(x)))
        primes = [P for p in prime_divisors(norm) for P, _ in F.prime_powers(x, p)]
        self._logarithms = [self._group.logarithm(F.nf.idealhnf(P)) for P in primes]
        self._classes = [exponents for exponents, _ in self._logarithms]

    def _generator(self, logarithms: Sequence[ClassLogarithm], word: Sequence[int]) -> Gen:
        """Return a generator of a product of powers of ideals that is principal, given their logarithms."""
        classes, products = zip(*logarithms)
        factors = list(zip(products, word))
        for i, (e, h) in enumerate(zip(combination(word, classes), self._group.orders)):
            factors.append((self._group.relation(i), e // h))
        return product_of(factors)

    def units(self) -> list[Gen]:
        """Return elements that generate, with the true units, those of the ring in which x is inverted."""
        if not self._classes:
            return []
        words = lll_basis(pari_columns(relations_among(self._classes, self._group.orders)))
        return [self._generator(self._logarithms, integers(word)) for word in words]

    def generator(self, ideal: Gen) -> Gen | None:
        """Return an element that generates an ideal away from x, if there is one."""
        logarithm = self._group.logarithm(self._nf.idealhnf(ideal))
        word = short_word_in(self._classes, [-e for e in logarithm.exponents], self._group.orders)
        if word is None:
            return None
        return self._generator([logarithm, *self._logarithms], [1, *word])


class _BridgeEquation(DeterminantEquation):
    """The equation for a bridge. At the primes that contain x it allows any valuation, and has no congruence."""

    def __init__(self, homs: Homs, local_map: Callable[[int], Gen | None], rng: random.Random) -> None:
        DeterminantEquation.__init__(self, homs, local_map, rng)
        self._roots = [_root(block) for block in homs.source.blocks]
        self._ranks = [block.rank for block in homs.source.blocks]
        self._classes = [_InvertedClasses(F, x) for F, x in zip(self.fields, self._roots)]
        self._units_at_x = [GlobalUnit(k, u) for k, classes in enumerate(self._classes) for u in classes.units()]

    @cached_property
    def generators(self) -> list[Gen | None]:
        return [classes.generator(ideal) for classes, ideal in zip(self._classes, self.maps.determinant_ideals())]

    @cached_property
    def moduli(self) -> list[Gen]:
        moduli = []
        for F, x, conductor in zip(self.fields, self._roots, self.maps.conductors):
            modulus = conductor
            while (common := F.nf.idealadd(modulus, x)) != 1:
                modulus = F.nf.idealdiv(modulus, common)
            moduli.append(modulus)
        return moduli

    @cached_property
    def global_units(self) -> list[GlobalUnit]:
        true_units = [GlobalUnit(k, u) for k, F in enumerate(self.fields) for u in F.units]
        return true_units + self._units_at_x

    def bridge(self, solution: Solution) -> Gen:
        """Return the map of a solution."""
        if self._units_at_x:
            first_at_x = len(self.global_units) - len(self._units_at_x)
            check_witness(sum(map(abs, solution.exponents[first_at_x:])), self.homs.source.n)
            # Only true units may balance the determinants, since the others would add to the lag.
            kept = rows(solution.freedom, first_at_x, len(self.global_units)).matkerint()
            solution = solution._replace(freedom=solution.freedom * kept if len(kept) else kept)
        return self.witness(solution, special=False)

    def lifted(self, U: Gen, determinants: list[Gen]) -> Gen:
        """Lift ``U`` times x^t. For large t, both sides of the omitted congruences vanish, so they hold."""
        values = [F.as_column(y) for F, y in zip(self.fields, determinants)]
        # For each block, the part of the conductor at x, and an ideal in which the determinant must then lie.
        parts_at_x = []
        bounds = []
        for k, (F, ideal) in enumerate(zip(self.fields, self.maps.determinant_ideals())):
            parts_at_x.append(F.nf.idealdiv(self.maps.conductors[k], self.moduli[k]))
            bounds.append(F.nf.idealmul(ideal, F.nf.idealpow(parts_at_x[k], self._ranks[k])))

        def times_power(k: int, y: Gen, exponent: int) -> Gen:
            return self.fields[k].as_column(product_of([(y, 1), (self._roots[k], exponent)]))

        def shifted_determinants(t: int) -> list[Gen]:
            return [times_power(k, y, t * self._ranks[k]) for k, y in enumerate(values)]

        def is_large_enough(t: int) -> bool:
            powers = [times_power(k, pari(1), t) for k in range(len(values))]
            pairs = zip(parts_at_x + bounds, powers + shifted_determinants(t))
            return all(ideal.matsolve(y).denominator() == 1 for ideal, y in pairs)

        t = _least(is_large_enough, 0)
        return super().lifted(U * self.homs.source.matrix**t, shifted_determinants(t))


class InvertedPair(OwnsPari):
    """Two similar nonsingular matrices, with modules M and N. Use it under a guard.

    For an injective map f, we replace N by f(M) + x^k N with k large. That is f(M) at the primes that contain x, and N
    at the others. So it changes nothing once x is inverted.
    """

    def __init__(self, pair: Pair) -> None:
        rng = random.Random(0)
        determinant = int(pair.A.matdet())

        def index_near_x(f: Gen) -> int:
            """Return the part of the determinant of a map at the primes that may contain x."""
            index = abs(int(f.matdet()))
            return gcd(index, pow(determinant, index.bit_length(), index))

        maps = (pair.homs.random_element(rng, 2 + k) for k in count())
        injective_maps = (f for f in maps if f.matdet())
        f = min(islice(injective_maps, _MAPS_COMPARED), key=index_near_x)
        m = index_near_x(f)
        # A power of B past the length of the cokernel leaves just the part of it on which x is invertible.
        self._basis = lll_basis(beside([f, power_modulo(pair.B, m.bit_length(), m)]).mathnfmodid(m))
        if self._basis == 1:
            self._pair = pair
        else:
            B = self._basis.matsolve(pair.B * self._basis)
            self._pair = Pair(pair.A, B, pair.factors, shortcuts=pair.shortcuts)

    def local_reason(self) -> Reason | None:
        """Look for a prime over which the matrices are not shift equivalent."""
        return self._pair.local_reason()

    def decide(self, *, proof: bool, witness: bool) -> Verdict[Gen]:
        """Decide whether there is a bridge, which is the witness. There must be no ``local_reason``."""
        equation = _BridgeEquation(self._pair.adapted_homs(), self._pair.local_map, random.Random(0))
        solution = None
        if equation.block_with_different_steinitz_classes() is None:
            solution = equation.solve(special=False)
        if solution is None:
            if proof:
                for F in equation.fields:
                    F.certify()
            return Verdict.no(Reason("classes", assumes_grh=not proof and any(F.degree > 1 for F in equation.fields)))
        if not witness:
            return Verdict.yes()
        return Verdict.yes(self._basis * equation.bridge(solution))
