"""The methods of a fractional ideal that give its generators and bases."""

from __future__ import annotations

import random
from typing import TYPE_CHECKING, Any

from sage.all import QQ, vector

from .._support import _input
from .._support._types import FreeModule, Matrix, SageVector

if TYPE_CHECKING:
    from ..elements.element import AlgebraElement, OrderElement
    from .ideal import FractionalIdeal


class _Generators:
    """Mixin for ``FractionalIdeal``."""

    def gens(self: FractionalIdeal) -> tuple[AlgebraElement, ...]:
        r"""
        Return the nonzero generators that were given, or else :meth:`gens_reduced`.

        Those outside the order are elements of the ambient algebra.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(11, x - 5, 1/2).gens()
            (11, x - 5, (1/2, 1/2, 1/2))
        """
        return tuple(map(self._order._element, self._given or self._reduced))

    def gens_reduced(self: FractionalIdeal, proof: bool | None = None) -> tuple[OrderElement, ...]:
        r"""
        Return few generators: one if the ideal is principal, two if it is invertible.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(6*13, x^2 + 2*x + 1, x + 1).gens_reduced()
            (x + 1,)
            sage: R.ideal(22, 33, x^2 + 8, x - 5).gens_reduced()
            (11, x - 5)
        """
        generator = self._arithmetic.ratio(
            self._lattice, self._arithmetic.ring, proof=_input.proof_flag(proof), expand=True
        )
        return tuple(map(self._order._element, [generator] if generator else self._reduced))

    def basis_matrix(self: FractionalIdeal) -> Matrix:
        r"""
        Return the rational matrix in Hermite form whose rows are the values of a `\ZZ`-basis.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(11, x - 5).basis_matrix()
            [ 1 11 25]
            [ 0 55 48]
            [ 0  0 84]
        """
        return self._arithmetic.echelon_form(self._lattice)

    def basis(self: FractionalIdeal) -> tuple[OrderElement, ...]:
        r"""
        Return the rows of :meth:`basis_matrix` as elements.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(11, x - 5).basis()
            (2*x + 1, -x^2 + 16*x, x^2 - 5*x)
        """
        return tuple(self._order._element(tuple(row)) for row in self.basis_matrix())

    def gen(self: FractionalIdeal, i: int = 0) -> OrderElement:
        r"""
        Return one of :meth:`gens`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(11, x - 5).gen(1)
            x - 5
        """
        return self.gens()[i]

    def ngens(self: FractionalIdeal) -> int:
        r"""
        Return the number of :meth:`gens`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(11, x - 5).ngens()
            2
        """
        return len(self.gens())

    def gens_two(self: FractionalIdeal) -> tuple[Any, Any]:
        r"""
        Return the least positive rational in the ideal, and an element that completes it to generators.

        An ideal that is not invertible may need more, and is then refused.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(x + 1).gens_two(), R.ideal(7).gens_two()
            ((78, x + 1), (7, 0))
            sage: TotallyDegenerateRing([0, 2, 4]).conductor().gens_two()
            Traceback (most recent call last):
            ...
            ValueError: the ideal needs more than one generator beside 8; see gens_reduced()
        """
        order, least = self._order, self.smallest_rational()
        found = self._arithmetic.two_generators(self._lattice)
        if len(found) <= 2:
            return order._element(found[0]), order._element(found[1]) if len(found) == 2 else order.zero()
        if any((self * P + least).norm() > self.norm() * P.norm() for P in order.singular_primes()):
            raise ValueError(f"the ideal needs more than one generator beside {least}; see gens_reduced()")
        # The quotient by the rational is cyclic, so a fair share of all elements generate it.
        rng, basis, spread = random.Random(0), self.reduced_basis(), 1
        while order.ideal(least, y := sum(rng.randint(-spread, spread) * b for b in basis)) != self:
            spread += 1
        return order._element(found[0]), order._element(order._vector(y))

    def integral_basis(self: FractionalIdeal) -> list[OrderElement]:
        r"""
        Return :meth:`basis` as a list.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(2).integral_basis()
            [2, 2*x, 2*x^2 - 10*x]
        """
        return list(self.basis())

    def free_module(self: FractionalIdeal) -> FreeModule:
        r"""
        Return the `\ZZ`-module of the ``vector()`` of all elements.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 5")
            sage: M = R.ideal(2, x + 1).free_module()
            sage: (x - 1).vector() in M, x.vector() in M
            (True, False)
        """
        return self._order._span(self.basis())

    def coordinates(self: FractionalIdeal, element: Any) -> SageVector:
        r"""
        Return the rational coordinates of an element in :meth:`basis`. They are integers if it lies in the ideal.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 5")
            sage: I = R.ideal(2, x + 1)
            sage: I.basis(), I.coordinates(3*x + 7), I.coordinates(x)
            ((2, x + 1), (2, 3), (-1/2, 1))
        """
        return self.basis_matrix().solve_left(vector(QQ, self._order._vector(element)))

    def reduced_basis(self: FractionalIdeal) -> tuple[OrderElement, ...]:
        r"""
        Return an LLL-reduced basis, for the sum of the squared absolute values in all embeddings.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(R.conductor().reduced_basis()) == R.conductor()
            True
        """
        return tuple(map(self._order._element, self._arithmetic.reduced_basis(self._lattice)))
