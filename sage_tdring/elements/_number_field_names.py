"""The methods of an element that carry the names of Sage's number fields."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from sage.all import QQ, ComplexField, Infinity, Integer, Rational, free_module_element

from .._support import _input
from .._support._boundary import using_pari
from .._support._types import ComplexNumber, PlusInfinity, Polynomial, SageVector

if TYPE_CHECKING:
    from .element import AlgebraElement


class _NumberFieldNames:
    """Mixin for ``AlgebraElement``."""

    def vector(self: AlgebraElement) -> SageVector:
        r"""
        Return the rational coordinates in the algebra: the coefficients in `\QQ[x]/(\chi)`, and the values in `\QQ^n`.

        In an algebra that is one of Sage's fields, they are that field's own. So in a relative field they lie in its
        base.

        EXAMPLES::

            sage: from sage_tdring import NumberRing, TotallyDegenerateRing
            sage: R.<x> = NumberRing("x^3 - 2")
            sage: (x^4 + 1/2).vector(), TotallyDegenerateRing([0, 5, 12]).gen().vector()
            ((1/2, 2, 0), (0, 5, 12))
        """
        if self._has_coordinates_of_sage():
            with using_pari():
                return self.values()[0].vector()
        return free_module_element(QQ, self.parent()._ambient._wrap(self._vector).list())

    def _has_coordinates_of_sage(self: AlgebraElement) -> bool:
        """Return whether the algebra is one field with a basis of its own, which the user never chose."""
        return self.parent()._variable is None and len(self._space.sizes) == 1 < self._space.degree

    def _absolute_vector(self: AlgebraElement) -> SageVector:
        """Return the vector over Q, as Sage's orders and ideals have it in their modules."""
        if not self._has_coordinates_of_sage():
            return self.vector()
        with using_pari():
            (value,) = self.values()
            _, _, to_vectors = value.parent().absolute_vector_space()
            return to_vectors(value)

    def denominator(self: AlgebraElement) -> Integer:
        r"""
        Return the denominator of :meth:`vector`. As in Sage's fields, an integral element can have one.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 - 5")
            sage: ((x + 1)/2).denominator()
            2
        """
        return self._absolute_vector().denominator()

    def valuation(self: AlgebraElement, prime: Any) -> Integer | PlusInfinity:
        r"""
        Return the exponent at an invertible maximal ideal, which is infinite if the element is zero in its component.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: [(11*x/121).valuation(P) for P in R.primes_above(11)]
            [+Infinity, -1, -1]
        """
        ring = self.parent()
        if not hasattr(prime, "_as_regular_prime"):
            order = ring.maximal_order() if ring is ring._ambient else ring
            prime = order.ideal(prime)
        lattice = prime._as_regular_prime()
        space = self._space
        v = tuple(map(QQ, prime.ring()._vector(self)))
        if space.vanishing([v]) is None:
            return prime._arithmetic.element_valuation(v, lattice)

        def with_zeros_replaced_by(q: Rational) -> Integer:
            parts = [part if (any(part) if isinstance(part, tuple) else part) else q for part in space.parts(v)]
            return prime._arithmetic.element_valuation(space.from_parts(parts), lattice)

        # The prime belongs to one component, and the two results differ exactly when that one was replaced.
        value = with_zeros_replaced_by(QQ.one())
        if value != with_zeros_replaced_by(prime.smallest_rational()):
            return Infinity
        return value

    def complex_embeddings(self: AlgebraElement, prec: Any = 53) -> list[ComplexNumber]:
        r"""
        Return the `n` complex images: those that Sage gives for each of :meth:`values` in turn.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("(x^2 + 1)*(x - 3)")
            sage: (x + 1).complex_embeddings()
            [4.00000000000000, 1.00000000000000 - 1.00000000000000*I, 1.00000000000000 + 1.00000000000000*I]
        """
        complex_numbers = ComplexField(_input.precision(prec))
        images = []
        for value in self.values():
            if isinstance(value, (int, Integer, Rational)):
                images.append(complex_numbers(value))
                continue
            with using_pari():
                images += value.complex_embeddings(complex_numbers.prec())
        return images

    def absolute_norm(self: AlgebraElement) -> Integer | Rational:
        r"""
        Return :meth:`norm`, which is always taken down to `\QQ`.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: (NumberRing("x^3 - 2").gen() + 1).absolute_norm()
            3
        """
        return self.norm()

    def absolute_minpoly(self: AlgebraElement, var: str = "x") -> Polynomial:
        r"""
        Return :meth:`minpoly`, which is always taken over `\QQ`.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: (NumberRing("x^4 + 1").gen()^2).absolute_minpoly()
            x^2 + 1
        """
        return self.minpoly(var)

    def is_rational(self: AlgebraElement) -> bool:
        r"""
        Return whether the element is a rational number, the same in every component.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([-1, 1])
            sage: x.is_rational(), (x^2/3).is_rational()
            (False, True)
        """
        return self._space.as_scalar(self._vector) is not None

    def is_integer(self: AlgebraElement) -> bool:
        r"""
        Return whether the element lies in `\ZZ`. For algebraic integers, see :meth:`is_integral`.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 - 5")
            sage: x.is_integer(), (x^2).is_integer(), (x^2/2).is_integer()
            (False, True, False)
        """
        return self.is_rational() and self._rational_().is_integer()
