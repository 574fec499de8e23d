"""The methods of an integral ideal I that look at S/I. They carry the names of Sage's number fields."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from sage.all import Integer

from .._support import _input
from ..algorithms._abelian import word_in

if TYPE_CHECKING:
    from ..elements.element import OrderElement
    from ..groups.unit_group import UnitGroup
    from .ideal import FractionalIdeal


class _Residues:
    """Mixin for ``FractionalIdeal``."""

    def residue_class_degree(self: FractionalIdeal) -> Integer:
        r"""
        Return the degree of the residue field of a maximal ideal, over its prime field.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: [P.residue_class_degree() for P in NumberRing("x^3 - 2").primes_above(5)]
            [1, 2]
        """
        prime = self._order._maximal_ideal(self)
        return prime.norm().valuation(prime.smallest_integer())

    def ramification_index(self: FractionalIdeal) -> Integer:
        r"""
        Return the exponent of an invertible maximal ideal in the prime number below it.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: NumberRing("x^3 - 2").prime_above(3).ramification_index()
            3
        """
        self._as_regular_prime()
        return self._order.ideal(self.smallest_rational()).valuation(self)

    def radical(self: FractionalIdeal) -> FractionalIdeal:
        r"""
        Return the intersection of the maximal ideals that contain this integral ideal.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 3")
            sage: R.ideal(4).radical() == R.ideal(2, x + 1)
            True
        """
        return self.parent().prod(self.prime_factors())

    def is_primary(self: FractionalIdeal, P: Any = None) -> bool:
        r"""
        Return whether the ideal is integral and lies in just one maximal ideal, which must be ``P`` if that is given.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R = NumberRing("x^2 + 3")
            sage: R.ideal(2).is_primary(), R.ideal(7).is_primary()
            (True, False)
        """
        if not self.is_integral():
            return False
        primes = self.prime_factors()
        if P is None:
            return len(primes) == 1
        return primes == [self._ideal(P)]

    def element_1_mod(self: FractionalIdeal, other: Any) -> OrderElement:
        r"""
        Return an element of this integral ideal that is 1 modulo another, which must be prime to it.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 3")
            sage: I, J = R.ideal(2, x + 1), R.ideal(7, x + 2)
            sage: a = I.element_1_mod(J)
            sage: a in I, 1 - a in J
            (True, True)
        """
        other = self._ideal(other)
        if not self.is_coprime(other):
            raise ValueError("the ideals are not coprime")
        return self._order.crt([0, 1], [self, other])

    def residues(self: FractionalIdeal) -> Iterator[OrderElement]:
        r"""
        Return an iterator over one element of the order in each class modulo this integral ideal.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: list(NumberRing("x^2 + 3").ideal(2).residues())
            [0, 1, x, x + 1]
        """
        return (residue.lift() for residue in self._order.residue_ring(self))

    def invertible_residues(self: FractionalIdeal, reduce: bool = True) -> Iterator[OrderElement]:
        r"""
        Return an iterator over the :meth:`residues` that are units. They are reduced, whatever ``reduce`` says.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: list(NumberRing("x^2 + 3").ideal(2).invertible_residues())
            [1, x]
        """
        _input.flag(reduce, "reduce")
        return (unit.value().lift() for unit in self.idealstar())

    def euler_phi(self: FractionalIdeal) -> Integer:
        r"""
        Return the number of units modulo this integral ideal.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 5, 12]).ideal(5).euler_phi()
            80
        """
        count = self.norm()
        for P in self.prime_factors():
            count *= 1 - 1 / P.norm()
        return Integer(count)

    def idealstar(self: FractionalIdeal, flag: Any = 1) -> UnitGroup:
        r"""
        Return the group of units modulo this integral ideal. It has generators, whether ``flag`` is 1 or 2.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: NumberRing("x^2 + 3").ideal(12).idealstar().gens_orders()
            (2, 2, 2, 6)
        """
        if _input.integer(flag, "flag") not in (1, 2):
            raise ValueError("flag must be 1 or 2")
        return self._order.residue_ring(self).unit_group()

    def ideallog(self: FractionalIdeal, x: Any, gens: Any = None, check: bool = True) -> list[Integer]:
        r"""
        Return the exponents of a unit modulo this ideal, in the generators of :meth:`idealstar` or in ``gens``.

        The element may have a denominator that is prime to the ideal. The result is checked whatever ``check`` says.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 3")
            sage: I = R.ideal(5)
            sage: I.idealstar().exp(I.ideallog(x + 1))
            x + 1
            sage: I.ideallog(4, gens=[2])
            [2]
        """
        group = self.idealstar()

        def exponents(y: Any) -> list[int]:
            element = self._order._element(self._order._vector(y))
            if element.parent() is self._order:
                return group._exponents_of(group.from_value(element))
            denominators = self._order.ideal(1, element).denominator()
            if not denominators.is_coprime(self):
                raise ValueError(f"{element} has a denominator that is not prime to the ideal")
            # A denominator that is 1 modulo the ideal does not change the residue.
            return exponents(element * denominators.element_1_mod(self))

        if gens is None:
            return list(map(Integer, exponents(x)))
        word = word_in(list(map(exponents, _input.bounded_list(gens, "gens"))), exponents(x), group._orders)
        if word is None:
            raise ValueError("the element is not in the group that gens generate")
        return list(map(Integer, word))
