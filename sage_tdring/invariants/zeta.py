r"""
The zeta functions of an order

As in section 4 of the paper, `\zeta_S(s) = \prod_{\mathfrak p} (1 - N(\mathfrak p)^{-s})^{-1}`
over the maximal ideals. It is the product of the zeta functions of the components, with the
Euler factors at the singular primes thinned. Solomon's function, which goes beyond the paper, counts all ideals.

EXAMPLES::

    sage: from sage_tdring import TotallyDegenerateRing
    sage: Z = TotallyDegenerateRing([0, 2]).zeta_function()
    sage: Z(2), (zeta(2)^2 * (1 - 1/4)).n()  # rel tol 1e-13
    (2.02935606320838, 2.02935606320838)
"""

from __future__ import annotations

from collections import Counter
from operator import methodcaller
from typing import TYPE_CHECKING, Any

from sage.all import QQ, ZZ, ComplexField, Integer, Rational, RealField, cyclotomic_polynomial, primes, prod
from sage.structure.sage_object import SageObject

from .._support import _input
from .._support._boundary import using_pari
from .._support._types import Polynomial, RealNumber

if TYPE_CHECKING:
    from ..ideals.ideal import FractionalIdeal
    from ..rings.order import Order

_MOST_COEFFICIENTS = 10**8
_LARGEST_POINT = 10**6


class ZetaFunction(SageObject):
    r"""
    The zeta function of an order, callable at any complex `s` but 1. Use ``S.zeta_function()``.

    The precision may be up to `10^7` bits. Outside `\ZZ^n`, `|s|` may be up to `10^6`.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: Z = TotallyDegenerateRing([0, 5, 12]).zeta_function(prec=100)
        sage: Z(3)  # rel tol 1e-27
        1.4475593390201530156659161711
        sage: Z(1)
        Traceback (most recent call last):
        ...
        ValueError: there is a pole of order 3 at s = 1; see residue()
    """

    def __init__(self, order: Order, prec: int) -> None:
        self._order, self._prec = order, _input.precision(prec)
        self._owner: Order | FractionalIdeal = order

    def __reduce__(self) -> tuple[Any, ...]:
        return methodcaller("zeta_function", self._prec), (self._order,)

    def _repr_(self) -> str:
        return f"Zeta function of {self._order}"

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and (self._owner, self._prec) == (other._owner, other._prec)

    def __hash__(self) -> int:
        return hash((self._owner, self._prec))

    def _factors(self, p: int, progress: bool | None = None) -> list[tuple[Polynomial, int]]:
        """Return the numerator at ``p`` as a product of powers, in which no digits cancel."""
        arithmetic = self._order._arithmetic
        degrees = Counter(arithmetic.maximal_residue_degrees(p))
        degrees.subtract(arithmetic.residue_degrees(p))
        exponents = Counter[int]()
        for f, k in degrees.items():
            # Sage's divisors would call PARI, which Z^n does not need here.
            exponents.update({d: k for d in range(1, f + 1) if f % d == 0})
        return [(ZZ["T"](cyclotomic_polynomial(d) * (-1 if d == 1 else 1)), k) for d, k in exponents.items() if k]

    def _local_series(self, p: int, depth: int) -> tuple[Polynomial, list[int]]:
        """Return the factor at ``p``, up to ``T^depth``, as a polynomial over the ``1 - T^f`` for some ``f``."""
        return ZZ["T"].one(), self._order._arithmetic.residue_degrees(p)

    def _correction(self, s: Any) -> Any:
        """Return the ratio to the zeta function of the maximal order."""
        primes = self._order._arithmetic.singular_primes()
        return prod([f(Integer(p) ** -s) ** k for p in primes for f, k in self._factors(p)], s**0)

    def _correction_at_one(self) -> Rational:
        return self._correction(QQ.one())

    def __call__(self, s: Any) -> RealNumber:
        with using_pari():
            # Guard bits for the rounding in the long product.
            point = ComplexField(self._prec + 64)(s)
            if point == 1:
                raise ValueError(f"there is a pole of order {len(self._order._space.sizes)} at s = 1; see residue()")
            if max(self._order._space.sizes) > 1 and abs(point) > _LARGEST_POINT:
                raise ValueError(f"|s| exceeds the limit of {_LARGEST_POINT} for the zeta function of a number field")
            value = self._order._space.zeta(point) * self._correction(point)
            return RealField(self._prec)(value.real()) if point.is_real() else ComplexField(self._prec)(value)

    def coefficients(self, n: Any) -> list[Integer]:
        r"""
        Return the Dirichlet coefficients `c_1, ..., c_n`, for `n` up to `10^8`.

        For `m` prime to the index of the order, `c_m` counts the ideals of index `m`; in Solomon's
        function it does for every `m`, and a few coefficients cost about what listing their ideals would.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.zeta_function().coefficients(121)[-1], len(R.ideals_of_index(121))
            (6, 6)
        """
        with using_pari():
            n = _input.integer(n, "the number of coefficients", least=0, most=_MOST_COEFFICIENTS)
            result = [ZZ.one()] * n
            for p in primes(n + 1):
                depth = int(Integer(n).exact_log(p))
                numerator, degrees = self._local_series(int(p), depth)
                local = numerator.padded_list(depth + 1)[: depth + 1]
                for f in degrees:
                    for e in range(f, len(local)):
                        local[e] += local[e - f]
                for m in range(p, n + 1, p):
                    result[m - 1] *= local[Integer(m).valuation(p)]
            return result

    def residue(self, proof: bool | None = None) -> Rational | RealNumber:
        r"""
        Return the limit of `(s - 1)^m \zeta_S(s)` at `s = 1`, for `m` components. In `\ZZ^n` it is exact.

        For Solomon's function of a ring with integer roots it is 1, by the mass formula of :doc:`beyond/solomon`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 5, 12]).zeta_function().residue()
            8/35
        """
        self._order._certify(proof)
        return self._order._space.zeta_residue(self._prec) * self._correction_at_one()

    def numerator(self, p: Any, progress: bool | None = None) -> Polynomial:
        r"""
        Return the factor at the prime `p` over that of the maximal order, as a polynomial in `T = p^{-s}`.

        Nothing is factored. ``progress`` shows a bar for a sum over local classes.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R = NumberRing("x^2 + 3")
            sage: R.zeta_function().numerator(2), R.solomon_zeta_function().numerator(2)
            (T + 1, 2*T^2 + T + 1)
        """
        with using_pari():
            return ZZ["T"].prod(f**k for f, k in self._factors(_input.prime(p), progress))


class SolomonZetaFunction(ZetaFunction):
    r"""
    The sum of `[L : N]^{-s}` over all ideals `N \subseteq L`. Use ``solomon_zeta_function()`` of an order or an ideal.

    See :doc:`beyond/solomon`.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: R = TotallyDegenerateRing([0, 5]); Z = R.solomon_zeta_function()
        sage: Z.numerator(5), Z.residue()
        (5*T^2 - T + 1, 1)
        sage: Z.coefficients(25)[-1], len(R.ideals_of_index(25))
        (6, 6)
    """

    def __init__(self, order: Order, prec: int, ideal: FractionalIdeal | None = None) -> None:
        ZetaFunction.__init__(self, order, prec)
        self._owner, self._lattice = ideal or order, ideal and ideal._lattice
        self._known: dict[int, list[tuple[Polynomial, int]]] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return methodcaller("solomon_zeta_function", self._prec), (self._owner,)

    def _repr_(self) -> str:
        return f"Solomon zeta function of {self._owner}"

    def _factors(self, p: int, progress: bool | None = None) -> list[tuple[Polynomial, int]]:
        if p not in self._known:
            self._known[p] = [(f, 1) for f in self._order._arithmetic.subideal_numerators(self._lattice, p, progress)]
        return self._known[p]

    def _local_series(self, p: int, depth: int) -> tuple[Polynomial, list[int]]:
        arithmetic = self._order._arithmetic
        factors = arithmetic.subideal_numerators(self._lattice, p, None, depth)
        return ZZ["T"].prod(factors), arithmetic.maximal_residue_degrees(p)

    def _correction_at_one(self) -> Rational:
        order, lattice = self._order, self._lattice
        if len(order._space.sizes) == order._degree and (lattice is None or order._arithmetic.is_invertible(lattice)):
            # The mass formula gives 1 for an order of Z^n that one element generates at each prime.
            singular = () if order._is_generated_by_variable() else order.singular_primes()
            if all((P * P + P.norm()).norm() <= P.norm() ** 2 for P in singular):
                return QQ.one()
        return super()._correction_at_one()
