"""The methods of an order that carry the names of Sage's orders and number fields. Each is a thin layer."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from itertools import count, takewhile
from typing import TYPE_CHECKING, Any

from sage.all import QQ, ZZ, Integer, Rational, matrix, vector

from .._support import _input
from .._support._boundary import using_pari
from .._support._lazy_set import LIST_LIMIT
from .._support._types import FreeModule, SageVector
from ..algorithms._integers import prime_divisors, primes, valuation

if TYPE_CHECKING:
    from ..elements.element import AlgebraElement
    from ..ideals.ideal import FractionalIdeal
    from .order import Order


def _norm_bound(bound: Any) -> int:
    """Return a bound on norms as an integer. As in Sage, it may be a real number."""
    try:
        largest = int(ZZ(bound.floor()) if hasattr(bound, "floor") else bound // 1)
    except (TypeError, ValueError, OverflowError):
        raise TypeError("the bound on the norm must be a finite real number") from None
    return _input.integer(largest, "the bound on the norm", most=LIST_LIMIT)


class _OrderNames:
    """Mixin for ``Order``."""

    def _span(self: Order, elements: Iterable[AlgebraElement]) -> FreeModule:
        with using_pari():
            return matrix(QQ, [b._absolute_vector() for b in elements]).row_module(ZZ)

    def rank(self: Order) -> Integer:
        r"""
        Return the rank over `\ZZ`, as ``degree`` and ``absolute_degree`` do.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 5, 12]).rank()
            3
        """
        return self.degree()

    absolute_degree = rank

    def absolute_discriminant(self: Order) -> Integer:
        r"""
        Return ``discriminant()``, with its sign.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: NumberRing("x^2 + 3").absolute_discriminant()
            -12
        """
        return self.discriminant()

    def integral_closure(self: Order) -> Order:
        r"""
        Return ``maximal_order()``.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 5, 12]).integral_closure()
            Maximal order Z^3
        """
        return self.maximal_order()

    def index_in(self: Order, other: Any) -> Integer | Rational:
        r"""
        Return the index in another order of the algebra. If that does not contain this one, it is a quotient of
        indices.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R = TotallyDegenerateRing([0, 5, 12])
            sage: T = R.p_maximal_overorder(2)
            sage: R.index_in(T), T.index_in(R)
            (4, 1/4)
        """
        other = self._as_order(other)
        if other._ambient is not self._ambient:
            raise ValueError(f"{other} is not an order of {self._ambient}")
        index = other._arithmetic.norm(self._arithmetic.ring)
        return ZZ(index) if index.is_integer() else index

    def coordinates(self: Order, element: Any) -> SageVector:
        r"""
        Return the rational coordinates of an element in ``basis()``. They are integers if it lies in the order.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 - 5")
            sage: O = R.maximal_order()
            sage: O.basis(), O.coordinates(x)
            ((1, 1/2*x + 1/2), (-1, 2))
        """
        return self.basis_matrix().change_ring(QQ).solve_left(vector(QQ, self._vector(element)))

    def module(self: Order) -> FreeModule:
        r"""
        Return the `\ZZ`-module of the ``vector()`` of all elements.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 5]).module()
            Free module of degree 2 and rank 2 over Integer Ring
            Echelon basis matrix:
            [1 1]
            [0 5]
        """
        return self._span(self.basis())

    def prime_above(self: Order, p: Any, degree: Any = None) -> FractionalIdeal:
        r"""
        Return the first of ``primes_above(p, degree)``.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: NumberRing("x^3 - 2").prime_above(5, degree=2).norm()
            25
        """
        found = self.primes_above(p, degree)
        if not found:
            raise ValueError(f"there is no prime of degree {degree} above {p}")
        return found[0]

    def _primes_by_norm(self: Order, bound: int) -> Iterator[FractionalIdeal]:
        """Yield the maximal ideals up to a norm, by increasing norm."""
        waiting: list[tuple[Rational, int, FractionalIdeal]] = []
        serial_numbers = count()
        for p in takewhile(lambda p: p <= bound, primes()):
            for P in self.primes_above(p):
                if P.norm() <= bound:
                    heappush(waiting, (P.norm(), next(serial_numbers), P))
            while waiting and waiting[0][0] <= p:
                yield heappop(waiting)[-1]
        yield from (P for _, _, P in sorted(waiting))

    def primes_of_bounded_norm(self: Order, B: Any) -> list[FractionalIdeal]:
        r"""
        Return the maximal ideals of norm at most `B`, singular ones too, by increasing norm. `B` may be up to `10^6`.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: [P.norm() for P in NumberRing("x^2 + 1").primes_of_bounded_norm(10)]
            [2, 5, 5, 9]
        """
        return list(self._primes_by_norm(_norm_bound(B)))

    def ideals_of_bdd_norm(self: Order, bound: Any) -> dict[Integer, list[FractionalIdeal]]:
        r"""
        Return the integral ideals, invertible or not, of each norm up to a bound. There may be up to `10^6` in all.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: {n: len(ideals) for n, ideals in NumberRing("x^2 + 3").ideals_of_bdd_norm(4).items()}
            {1: 1, 2: 1, 3: 1, 4: 3}
        """
        bound = _norm_bound(bound)
        ideals: dict[Integer, list[FractionalIdeal]] = {}
        total = 0
        for n in range(1, bound + 1):
            divisors = prime_divisors(n)
            if len(divisors) <= 1:
                found = self.ideals_of_index(n)
            else:
                # An ideal is the product of its parts at the prime numbers.
                power = divisors[0] ** valuation(n, divisors[0])
                found = [I * J for I in ideals[power] for J in ideals[n // power]]
            ideals[Integer(n)] = found
            total += len(found)
            if total > LIST_LIMIT:
                raise ValueError(f"there are more ideals than the limit of {LIST_LIMIT} for a list")
        return ideals
