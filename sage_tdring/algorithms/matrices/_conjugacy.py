"""Deciding whether two integer matrices A and B are conjugate, the cheap tests first.

A *map* is an integer matrix U with U A = B U, and we want one with determinant 1 or -1. The method follows Bley,
Hofmann and Johnston, "Computation of lattice isomorphisms and the integral matrix similarity problem". The steps are
numbered as in "Conjugacy" in the manual's methods.
"""

from __future__ import annotations

import random
from collections.abc import Sequence
from functools import partial
from math import gcd

from .._integers import prime_divisors, small_prime_divisors
from .._linear import Gen, integers
from ..etale._saturation import certify_image_of_units
from ._global import DeterminantEquation
from ._homs import Homs
from ._local import local_isomorphism
from ._search import Maps
from ._shapes import Factor
from ._transvections import shortened
from ._verdict import Reason, Verdict

_DETERMINANT_SAMPLES = 4
_SAMPLE_BOUND = 1 << 16


def is_unimodular(U: Gen, *, special: bool = False) -> bool:
    """Return whether a rational matrix lies in GL_n(Z) or, with ``special``, in SL_n(Z)."""
    allowed = (1,) if special else (1, -1)
    return bool(U.matdet() in allowed and U.denominator() == 1)


def elementary_divisors(M: Gen) -> list[int]:
    """Return the diagonal of the Smith form of a square matrix, in which each entry divides the next."""
    return integers(M.matsnf())[::-1]


class Pair(Maps):
    """Two integer matrices with the same characteristic polynomial, whose factors are given."""

    def __init__(self, A: Gen, B: Gen, factors: Sequence[Factor], *, shortcuts: bool = True) -> None:
        Maps.__init__(self, A, B, factors, shortcuts=shortcuts)
        self._rng = random.Random(0)
        self._local_maps: dict[int, Gen | None] = {}

    # Step 1: cheap tests

    def rational_reason(self) -> Reason | None:
        """Compare the Jordan forms. Every other method needs them to agree."""
        for g, _ in self.factors:
            sizes_in_A = self.source.jordan_sizes(g)
            sizes_in_B = self.target.jordan_sizes(g)
            if sizes_in_A != sizes_in_B:
                return Reason("jordan", g, (sizes_in_A, sizes_in_B))
        return None

    def smith_reason(self) -> Reason | None:
        """Compare the cokernels of g(A)^k and g(B)^k, for each factor g. This is one of the shortcuts."""
        # An irreducible characteristic polynomial kills both matrices, which leaves nothing to compare.
        is_irreducible = self.factors[0].degree == len(self.A)
        if is_irreducible or not self.shortcuts:
            return None
        for g, _ in self.factors:
            g_of_A = self.source.evaluate(g)
            g_of_B = self.target.evaluate(g)
            largest_size = self.source.jordan_sizes(g)[0]
            for k in range(1, largest_size + 1):
                divisors_for_A = elementary_divisors(g_of_A**k)
                divisors_for_B = elementary_divisors(g_of_B**k)
                if divisors_for_A != divisors_for_B:
                    return Reason("smith", g, (k, divisors_for_A, divisors_for_B))
        return None

    def cheap_reason(self) -> Reason | None:
        """Run both tests."""
        return self.rational_reason() or self.smith_reason()

    # Step 2: one prime at a time

    def local_map(self, p: int) -> Gen | None:
        """Return a map that is invertible modulo ``p``, if there is one."""
        if p not in self._local_maps:
            self._local_maps[p] = local_isomorphism(self.homs, lambda: self.backward, p, self._rng)
        return self._local_maps[p]

    def _common_divisor_of_determinants(self) -> int:
        """Return the gcd of the determinants of a few maps, not all of them singular."""
        common = 0
        samples = 0
        while common == 0 or (common > 1 and samples < _DETERMINANT_SAMPLES):
            U = self.homs.random_element(self._rng, _SAMPLE_BOUND)
            common = gcd(common, int(U.matdet()))
            samples += 1
        return common

    def _reason_at(self, primes: Sequence[int]) -> Reason | None:
        for p in primes:
            if self.local_map(p) is None:
                return Reason("local", prime=p)
        return None

    def local_reason(self) -> Reason | None:
        """Look for a prime at which the matrices are not conjugate. It divides the determinant of every map."""
        small_primes, unfactored = small_prime_divisors(self._common_divisor_of_determinants())
        # A "no" at a small prime spares the factoring.
        return self._reason_at(small_primes) or self._reason_at(prime_divisors(unfactored))

    # Steps 3 to 5: class groups and units

    def adapted_homs(self) -> Homs:
        """Return ``homs`` for generators that are pseudo-bases. This needs the maximal orders of the fields."""
        self.source.tell_fields()
        source = self.source.adapted()
        target = self.target.adapted()
        if source is self.source and target is self.target:
            return self.homs
        return Homs(source, target)

    def _steinitz_reason(self, k: int, *, proof: bool) -> Reason:
        """Return the reason that an ideal of the field of block ``k`` is not principal. It rests on the class group."""
        block = self.source.blocks[k]
        if proof:
            block.field.certify()
        return Reason("steinitz", block.factor, block.size, assumes_grh=not proof)

    @staticmethod
    def _unit_reason(equation: DeterminantEquation, *, special: bool, proof: bool) -> Reason:
        """Return the reason that the equation has no solution.

        The generators are at hand, so this rests only on the image of the units in a finite group. That image is right
        if the index of PARI's units is prime to the order of the group.
        """
        if proof:
            for k, F in enumerate(equation.fields):
                certify_image_of_units(F, [2, *equation.group.orders_in_block(k)])
        assumes_grh = not proof and any(len(F.units) > 1 for F in equation.fields)
        if special and equation.solve(special=False) is not None:
            return Reason("sign", assumes_grh=assumes_grh)
        return Reason("units", assumes_grh=assumes_grh)

    def _decide_globally(self, *, special: bool, proof: bool, witness: bool) -> Verdict[Gen]:
        """Decide it for matrices that are conjugate over every Z_p."""
        equation = DeterminantEquation(self.adapted_homs(), self.local_map, self._rng)
        k = equation.block_with_different_steinitz_classes()
        if k is not None:
            return Verdict.no(self._steinitz_reason(k, proof=proof))
        solution = equation.solve(special=special)
        if solution is None:
            return Verdict.no(self._unit_reason(equation, special=special, proof=proof))
        if not witness:
            return Verdict.yes()
        P = equation.witness(solution, special=special)
        return Verdict.yes(shortened(P, self.source, self.target))

    def decide(self, *, special: bool, proof: bool, witness: bool) -> Verdict[Gen]:
        """Decide conjugacy in GL or, with ``special``, in SL. The witness is a P with P A = B P."""
        # A witness from the units of a field of degree 3 or more can be long, so a short one is worth a longer search.
        thorough = witness and any(g.degree > 2 for g in self.factors)
        is_witness = partial(is_unimodular, special=special)
        verdict = self.search(is_witness, checks=[self.cheap_reason, self.local_reason], thorough=thorough)
        if verdict is not None:
            return verdict
        return self._decide_globally(special=special, proof=proof, witness=witness)
