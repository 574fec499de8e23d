"""The ring Z[x, 1/x]/(chi), by its integral part W, which is maximal at the primes that contain x.

Two matrices with the polynomial chi are shift equivalent exactly when their ideals, extended to W, are weakly
equivalent, and the class of their quotient is a product of primes that contain x. See the end of "Shift equivalence" in
the manual's methods.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from sage.all import prod

from .._support import _matrices
from .._support._types import Matrix, Polynomial
from ..algorithms._abelian import short_word_in
from ..algorithms._integers import prime_divisors
from ..algorithms.matrices._shift import check_witness
from ..algorithms.matrices._verdict import Reason, Verdict
from ..rings.number_ring import NumberRing

if TYPE_CHECKING:
    from ..ideals.ideal import FractionalIdeal
    from ..rings.order import Order


class InvertedRing:
    """For a separable polynomial that does not vanish at 0."""

    def __init__(self, chi: Polynomial) -> None:
        self._ring = NumberRing(chi)
        self.x = self._ring.gen()
        self.order = self._integral_part(abs(int(chi[0])))

    def _integral_part(self, norm_of_x: int) -> Order:
        R = self._ring
        larger: Order = R
        for p in prime_divisors(norm_of_x):
            larger = larger.p_maximal_overorder(p)
        if larger == R:
            return R
        # W is the part of that order that a high power of x takes into R. The index m takes all of it there, so the
        # powers of x matter only modulo m, where they stop falling.
        top = R.ideal(larger)
        m = 1 / top.norm()
        high_power = R.ideal(m, self.x)
        while (higher := high_power * high_power + m) != high_power:
            high_power = higher
        return top.intersection(R.ideal(1).colon(high_power)).multiplier_ring()

    def ideal(self, A: Matrix) -> tuple[FractionalIdeal, Matrix]:
        """Return the ideal of W that the lattice of a matrix generates, and the basis that the powers of x go to."""
        return self._ring.ideal_of_matrix(A).change_ring(self.order), _matrices.cyclic_basis(A)

    def primes(self, overorder: Order) -> list[FractionalIdeal]:
        """Return the maximal ideals of an over-order of W that contain x. They are invertible."""
        return overorder.ideal(self.x).prime_factors()

    def decide(self, A: Matrix, B: Matrix, *, proof: bool, witness: bool) -> Verdict[Matrix]:
        """Decide whether two matrices with this polynomial are shift equivalent. The witness is a bridge."""
        I, basis_for_A = self.ideal(A)
        J, basis_for_B = self.ideal(B)
        quotient = J.colon(I)
        # The primes of this integer are those at which the ideals are not isomorphic.
        defect = (quotient * I.colon(J)).smallest_integer()
        if defect != 1:
            return Verdict.no(Reason("local", details=int(defect)))
        T = I.multiplier_ring()
        G = T.class_group(proof=False)
        quotient = quotient.change_ring(T)
        primes = self.primes(T)
        word = short_word_in(list(map(G._exponents_of, primes)), G._exponents_of(~quotient), G._orders)
        if word is None:
            T._certify(proof)
            return Verdict.no(Reason("classes", assumes_grh=not proof and max(T._space.sizes) > 1))
        if not witness:
            return Verdict.yes()
        check_witness(sum(abs(e) * int(P.norm().height().nbits()) for P, e in zip(primes, word)), A.nrows())
        principal = prod([P**e for P, e in zip(primes, word)], quotient)
        _, k = principal.is_principal(certificate=True, proof=False)
        return Verdict.yes(self._ring._polynomial(k._vector)(B) * basis_for_B * ~basis_for_A)
