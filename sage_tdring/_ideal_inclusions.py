"""The methods of a fractional ideal that look at the ideals inside and above it."""

from __future__ import annotations

from math import gcd
from typing import Any

from sage.all import AbelianGroup, Factorization, Integer

from ._support import _input
from .algorithms._abelian import smith
from .algorithms._hermite import Basis, Hermite, coordinates, times
from .algorithms._residue_units import maximal_ideals_above
from .algorithms.split import _lattices
from .algorithms.split._lattices import Lattice
from .algorithms.split._subideals import submodules_above, submodules_by_steps


class _Inclusions:
    """Mixin for ``FractionalIdeal``."""

    _order: Any
    _lattice: Lattice
    parent: Any
    is_integral: Any
    smallest_rational: Any

    def _integral_basis(self) -> Basis:
        if not self.is_integral():
            raise ValueError(f"{self} is not an integral ideal")
        return [tuple(map(int, v)) for v in _lattices.vectors_of(self._lattice)]

    def _subideals(self, bases: list[Hermite]) -> list[Any]:
        lattices = (_lattices.span(basis, self._lattice.scale, self._order._subring) for basis in bases)
        return list(map(self.parent()._from_lattice, lattices))

    def _relative(self, other: Any) -> tuple[list[int], Basis]:
        """Return the scale and the basis of a subideal, divided by the scale of this ideal."""
        inner = self.parent()(other)._lattice
        if not _lattices.is_inside(inner, self._lattice):
            raise ValueError("the other ideal does not lie in this one")
        ratio = [int(s / t) for s, t in zip(inner.scale, self._lattice.scale)]
        return ratio, [times(ratio, b) for b in inner.basis]

    def subideals(self, index: Any) -> list[Any]:
        r"""
        Return the ideals that have a given index in this one.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(5, x).subideals(11)
            [Fractional ideal (55, x + 10),
             Fractional ideal (55, x - 5),
             Fractional ideal (55, x)]
        """
        index = _input.integer(index, "the index", least=1)
        steps = [int(p) for p, e in Integer(index).factor() for _ in range(e)]
        moduli = [index * f for f in self._order._conductor]
        return self._subideals(submodules_by_steps(self._lattice.basis, self._order._generators, steps, moduli))

    def intermediate_ideals(self, other: Any) -> list[Any]:
        r"""
        Return the ideals between the subideal ``other`` and this one, both included.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: sorted(I.norm() for I in R.ideal(1).intermediate_ideals(R.ideal(4, x)))
            [1, 2, 4]
        """
        ratio, floor = self._relative(other)
        primes = list(map(int, self.quotient_group(other).exponent().prime_divisors()))
        moduli = times(ratio, self._order._conductor)
        return self._subideals(submodules_above(self._lattice.basis, self._order._generators, primes, moduli, floor))

    def quotient_group(self, other: Any) -> Any:
        r"""
        Return an ``AbelianGroup`` isomorphic to the quotient by the subideal ``other``.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(1).quotient_group(R.conductor())
            Multiplicative Abelian group isomorphic to C420
        """
        return AbelianGroup(smith([coordinates(self._lattice.basis, b) for b in self._relative(other)[1]]).orders)

    def prime_factors(self) -> list[Any]:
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
        basis = self._integral_basis()
        primes = list(map(int, Integer(self.smallest_rational()).prime_divisors()))
        points = maximal_ideals_above(self._order._basis, basis, primes)
        return [self._order._maximal_ideal(p, i) for p, i in points]

    def valuation(self, prime: Any) -> Any:
        r"""
        Return the exponent of an invertible maximal ideal in this ideal.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: [R.ideal(x + 109).valuation(P) for P in R.primes_above(11)]
            [0, 0, 2]
        """
        prime = self.parent()(prime)
        if not (prime.is_prime() and prime.is_invertible()):
            raise ValueError(f"{prime} is not an invertible maximal ideal")
        p = Integer(prime.norm())
        return self._lattice.scale[prime._lattice.scale.index(p)].valuation(p)

    def factor(self) -> Any:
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
        order, scale = self._order, self._lattice.scale
        pairs = [(int(s.numerator()), int(s.denominator()), f) for s, f in zip(scale, order._conductor)]
        if any(gcd(a * b, f) > 1 for a, b, f in pairs) or self._lattice.basis != _lattices.principal_part(
            [b * pow(a, -1, f) for a, b, f in pairs], order._subring
        ):
            raise ValueError("the ideal is not prime to the conductor, so it has no unique factorisation")
        powers = sorted((p, i, e) for i, s in enumerate(scale) for p, e in s.factor())
        factors = [(order._maximal_ideal(int(p), i), e) for p, i, e in powers]
        return Factorization(factors, unit=self.parent().one(), sort=False, simplify=False)
