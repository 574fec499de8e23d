"""The methods of a fractional ideal that look at the ideals inside and above it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from math import prod
from typing import TYPE_CHECKING, Any

from sage.all import Factorization, Integer

from .._support import _input
from .._support._help import shows_keywords
from .._support._lazy_set import LIST_LIMIT
from ..algorithms._abelian import smith
from ..algorithms._arithmetic import AnyLattice
from ..algorithms._hermite import Basis
from ..algorithms._integers import prime_divisors, valuation
from ..algorithms._residue_fields import ResidueField
from ..algorithms._subideals import TOO_MANY
from ..groups._isomorphism import abstract_group

if TYPE_CHECKING:
    from ..elements.element import OrderElement
    from ..invariants.zeta import SolomonZetaFunction
    from .ideal import FractionalIdeal
    from .residue_ring import ResidueRing

_MOST_STEPS = 10**4


def _power_products(degrees: Sequence[int], total: int) -> int:
    """Count the products of maximal ideals of these degrees that have a total degree. Each gives a subideal or more."""
    counts = [1] + [0] * total
    for f in degrees:
        for e in range(f, total + 1):
            counts[e] += counts[e - f]
    return counts[total]


class _Inclusions:
    """Mixin for ``FractionalIdeal``."""

    def _integral_basis(self: FractionalIdeal) -> Basis:
        if not self.is_integral():
            raise ValueError(f"{self} is not an integral ideal")
        return list(map(self._arithmetic.frame.inward, self._arithmetic.vectors(self._lattice)))

    @cached_property
    def _residue_field(self: FractionalIdeal) -> ResidueField:
        """The residue field of a maximal ideal."""
        return ResidueField(self._arithmetic.frame, self._integral_basis(), int(self.smallest_rational()))

    def _subideal(self: FractionalIdeal, other: Any) -> FractionalIdeal:
        if not (other := self.parent()(other)) <= self:
            raise ValueError("the other ideal does not lie in this one")
        return other

    def _as_regular_prime(self: FractionalIdeal) -> AnyLattice:
        """Return the lattice of this ideal, which must be maximal and invertible."""
        if not (self._is_prime and self._is_invertible):
            raise ValueError(f"{self} is not an invertible maximal ideal")
        return self._lattice

    def subideals(self: FractionalIdeal, index: Any) -> list[FractionalIdeal]:
        r"""
        Return the ideals that have a given index in this one.

        The index may have up to `10^4` prime factors, counted with multiplicity, and there may be up to `10^6` ideals.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(5, x).subideals(11)
            [Fractional ideal (55, x + 10),
             Fractional ideal (55, x - 5),
             Fractional ideal (55, x)]
        """
        index = _input.integer(index, "the index", least=1)
        exponents = {p: valuation(index, p) for p in prime_divisors(index)}
        _input.integer(sum(exponents.values()), "the number of prime factors of the index", most=_MOST_STEPS)
        # Finding the maximal ideals twice is worth while only if they could give too many.
        if self._order._degree ** sum(exponents.values()) > LIST_LIMIT:
            least = prod(_power_products(self._arithmetic.residue_degrees(p), e) for p, e in exponents.items())
            if least > LIST_LIMIT:
                raise ValueError(TOO_MANY)
        steps = [p for p, e in exponents.items() for _ in range(e)]
        return list(map(self.parent()._from_lattice, self._arithmetic.subideals(self._lattice, steps)))

    def solomon_zeta_function(self: FractionalIdeal, prec: int = 53) -> SolomonZetaFunction:
        r"""
        Return the sum of `[I : J]^{-s}` over all :meth:`subideals`, evaluated to ``prec`` bits.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: I = TotallyDegenerateRing([0, 5]).conductor()
            sage: I.solomon_zeta_function().numerator(5), len(I.subideals(5))
            (4*T + 1, 6)
        """
        return self._order._subideal_zeta_function(self, prec)

    def intermediate_ideals(self: FractionalIdeal, other: Any) -> list[FractionalIdeal]:
        r"""
        Return the ideals between the subideal ``other`` and this one, both included.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: sorted(I.norm() for I in R.ideal(1).intermediate_ideals(R.ideal(4, x)))
            [1, 2, 4]
        """
        other = self._subideal(other)
        primes = prime_divisors(int(self.quotient_group(other).exponent()))
        lattices = self._arithmetic.intermediate_ideals(self._lattice, other._lattice, primes)
        return list(map(self.parent()._from_lattice, lattices))

    def quotient_group(self: FractionalIdeal, other: Any) -> Any:
        r"""
        Return an ``AbelianGroup`` isomorphic to the quotient by the subideal ``other``.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(1).quotient_group(R.conductor())
            Multiplicative Abelian group isomorphic to C420
        """
        relations = self.basis_matrix().solve_left(self._subideal(other).basis_matrix())
        return abstract_group(smith([list(map(int, row)) for row in relations]).orders)

    def prime_factors(self: FractionalIdeal) -> list[FractionalIdeal]:
        r"""
        Return the maximal ideals that contain this integral ideal.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(x + 1).prime_factors()
            [Fractional ideal (2, x - 1),
             Fractional ideal (3, x - 2),
             Fractional ideal (13, x - 12)]
        """
        self._integral_basis()
        primes = prime_divisors(int(self.smallest_rational()))
        return [P for p in primes for P in self._order.primes_above(p) if self <= P]

    def primary_decomposition(self: FractionalIdeal) -> list[FractionalIdeal]:
        r"""
        Return the primary ideals whose product, and intersection, is this integral ideal.

        There is one for each of :meth:`prime_factors`. At a singular prime it need not be a power of that prime.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 3")
            sage: R.ideal(6).primary_decomposition()
            [Fractional ideal (2), Fractional ideal (3)]
        """

        def component(larger: FractionalIdeal) -> FractionalIdeal:
            while (smaller := self + larger * larger) != larger:
                larger = smaller
            return larger

        return list(map(component, self.prime_factors()))

    def valuation(self: FractionalIdeal, prime: Any) -> Integer:
        r"""
        Return the exponent of an invertible maximal ideal in this ideal.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: [R.ideal(x + 109).valuation(P) for P in R.primes_above(11)]
            [0, 0, 2]
        """
        return self._arithmetic.valuation(self._lattice, self._ideal(prime)._as_regular_prime())

    @shows_keywords
    def factor(self: FractionalIdeal, *, proof: bool | None = None) -> Factorization:
        r"""
        Return the factorisation into maximal ideals of an ideal prime to the conductor.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: (R.ideal(13, x)^2 / R.ideal(11, x - 5)).factor()
            (Fractional ideal (11, x - 5))^-1 * (Fractional ideal (13, x))^2
            sage: R.ideal(5).factor()
            Traceback (most recent call last):
            ...
            ValueError: the ideal is not prime to the conductor, so it has no unique factorisation
        """
        if (powers := self._arithmetic.factor(self._lattice)) is None:
            raise ValueError("the ideal is not prime to the conductor, so it has no unique factorisation")
        factors = [(self.parent()._prime(*P), e) for P, e in powers]
        return Factorization(factors, unit=self.parent().one(), sort=False, simplify=False)

    def smallest_integer(self: FractionalIdeal) -> Integer:
        r"""
        Return the least positive integer in the ideal.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(3/2).smallest_integer()
            3
        """
        return self.smallest_rational().numerator()

    def reduce(self: FractionalIdeal, element: Any) -> OrderElement:
        r"""
        Return the canonical remainder of an element of the order modulo this integral ideal.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(11, x - 5).reduce(x^2)
            3
        """
        return self._order.residue_ring(self)(element).lift()

    def residue_field(self: FractionalIdeal, names: Any = None) -> ResidueRing:
        r"""
        Return the quotient of the order by this maximal ideal, with a named generator if ``names`` gives one.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(11, x - 5).residue_field()(x)
            5
        """
        return self._order.residue_field(self, names)

    def divides(self: FractionalIdeal, other: Any) -> bool:
        r"""
        Return whether ``other`` is this ideal times an integral one.

        For an invertible ideal that just says that it contains ``other``.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: P = R.ideal(5, x)
            sage: R.ideal(11, x - 5).divides(11), P.divides(P^2), P.divides(5), 5 in P
            (True, True, False, True)
        """
        if not other:
            return True
        if self.is_invertible() and not hasattr(other, "gens"):
            return self._arithmetic.contains(self._lattice, self._order._vector(other))
        other = self.parent()(other)
        return self * other.colon(self).intersection(1) == other

    def denominator(self: FractionalIdeal) -> FractionalIdeal:
        r"""
        Return the ideal of the elements of the order that multiply this ideal into it.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: (R.ideal(13, x) / R.ideal(11, x - 5)).denominator()
            Fractional ideal (11, x - 5)
        """
        return self.parent().one().colon(self).intersection(1)

    def numerator(self: FractionalIdeal) -> FractionalIdeal:
        r"""
        Return the ideal times its :meth:`denominator`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: (R.ideal(13, x) / R.ideal(11, x - 5)).numerator()
            Fractional ideal (13, x)
        """
        return self * self.denominator()
