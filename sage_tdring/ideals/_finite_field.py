"""What a residue ring can do if it is a field. Sage's finite fields do the work."""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, Any

from sage.all import GF, Factorization, Hom, Rings
from sage.categories.morphism import SetMorphism
from sage.rings.finite_rings.finite_field_base import FiniteField

from .._support._boundary import guarded, using_pari
from .._support._display import brief
from .._support._pari import seeded
from .._support._types import Polynomial
from ..algorithms._residue_fields import ResidueField

if TYPE_CHECKING:
    from .residue import Residue
    from .residue_ring import ResidueRing


class _FiniteField:
    """Mixin for ``ResidueRing``."""

    @property
    def _generator_name(self) -> str:
        return "a"

    @cached_property
    def _field(self: ResidueRing) -> ResidueField:
        """The field in the powers of the first of the order's ``gens()`` that generates it, if there is one."""
        if not self.is_field():
            raise NotImplementedError("this needs a residue field, and the ideal is not maximal; see unit_group()")
        generators = [self._frame.inward(g._vector) for g in self._order.gens()]
        return ResidueField(self._frame, self._basis, int(self.characteristic()), generators)

    @cached_property
    @guarded
    def _sage_field(self: ResidueRing) -> FiniteField:
        p = self._field.p
        if self._field.degree == 1:
            return GF(p)
        field = GF(self._field.size, self._generator_name, modulus=GF(p)["x"](self._field.polynomial))
        # Sage refuses this if the conversion was tried before. The field then gives its own error.
        with suppress(AssertionError):
            field.register_conversion(SetMorphism(Hom(self, field, Rings()), self._to_sage_field))
        return field

    def _to_sage_field(self: ResidueRing, residue: Residue) -> Any:
        field = self._sage_field
        coefficients = self._field.coefficients(residue._values)
        return field.sum(c * field.gen() ** k for k, c in enumerate(coefficients))

    def _from_sage_field(self: ResidueRing, x: Any) -> Residue:
        source = x.parent()
        if source.is_prime_field() and source.characteristic() % self.characteristic() == 0:
            return self(x.lift())
        is_same = self.is_field() and source.order() == self.order()
        if not is_same or list(map(int, source.modulus())) != self._field.polynomial:
            raise TypeError(f"there is no natural map from {source} to {self}; see sage_field()")
        return self.element_class(self, self._field.from_coefficients(list(map(int, x.polynomial().list())) or [0]))

    def _in_sage_field(self: ResidueRing, f: Polynomial) -> Polynomial:
        return self._sage_field["t"](list(map(self._to_sage_field, f.list())))

    def _factor_univariate_polynomial(self: ResidueRing, f: Polynomial, **options: Any) -> Factorization:
        # Sage's polynomials call this and the next.
        with using_pari(), seeded():
            factorization = self._in_sage_field(f).factor()
        factors = [(f.parent()(list(map(self, g.list()))), e) for g, e in factorization]
        return Factorization(factors, unit=f.leading_coefficient(), sort=False)

    def _roots_univariate_polynomial(
        self: ResidueRing, f: Polynomial, ring: Any = None, multiplicities: bool = True, algorithm: Any = None
    ) -> list[Any]:
        if ring not in (None, self) or not self.is_field():
            # Sage then goes on with its general methods.
            raise NotImplementedError(f"roots are found in a residue field, and not in {brief(ring or self)}")
        if not f:
            raise ArithmeticError("every element is a root of 0")
        with using_pari(), seeded():
            found = self._in_sage_field(f).roots()
        roots = sorted(((self(root), e) for root, e in found), key=lambda pair: self._rank(pair[0]))
        return roots if multiplicities else [root for root, _ in roots]

    def sage_field(self: ResidueRing) -> FiniteField:
        r"""
        Return a residue field as Sage's finite field. Each of the two then converts the elements of the other.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 1")
            sage: k = R.residue_field(R.ideal(7), "i")
            sage: F = k.sage_field(); F
            Finite Field in i of size 7^2
            sage: F(k(x + 2)), k(F.gen()^3)
            (i + 2, 6*i)
        """
        return self._sage_field

    def multiplicative_generator(self: ResidueRing) -> Residue:
        r"""
        Return a generator of the multiplicative group of a residue field.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R = NumberRing("x^2 + 1")
            sage: R.residue_field(R.ideal(7)).multiplicative_generator().multiplicative_order()
            48
        """
        if not self.is_field():
            raise ValueError("the ideal is not maximal, so the nonzero residues are no group; see unit_group()")
        return self.prod(self.unit_group().gens_values())
