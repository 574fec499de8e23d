r"""
Residue fields with a named generator

EXAMPLES::

    sage: from sage_tdring import NumberRing
    sage: R.<x> = NumberRing("x^2 + 1")
    sage: k.<a> = R.residue_field(R.ideal(3))
    sage: k(x + 5), a^2
    (a + 2, 2)
"""

from __future__ import annotations

import builtins
from collections.abc import Sequence
from operator import methodcaller
from typing import TYPE_CHECKING, Any

from sage.all import GF, ZZ, Integer, latex

from .._support._types import Polynomial
from .residue import Residue
from .residue_ring import ResidueRing

if TYPE_CHECKING:
    from .ideal import FractionalIdeal


class NamedResidue(Residue):
    r"""
    An element of a :class:`NamedResidueField`.

    EXAMPLES::

        sage: from sage_tdring import NumberRing
        sage: NumberRing("x^2 + 1").ideal(3).residue_field("a").gen().lift()
        x
    """

    def _repr_(self) -> str:
        return repr(self.polynomial())

    def _latex_(self) -> str:
        return str(latex(self.polynomial()))

    def _im_gens_(self, codomain: Any, im_gens: Sequence[Any], base_map: Any = None) -> Any:
        return codomain(self.polynomial().change_ring(ZZ)(im_gens[0]))

    def polynomial(self) -> Polynomial:
        r"""
        Return the element as a polynomial in the generator, over the prime field.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: (NumberRing("x^2 + 1").ideal(3).residue_field("a").gen()^3).polynomial().list()
            [0, 2]
        """
        field = self.parent()
        return field._polynomials(field._field.coefficients(self._values))


class NamedResidueField(ResidueRing):
    r"""
    A residue field whose elements print as polynomials in one generator. Use ``S.residue_field(P, name)``.

    That generator is the residue of the first of the order's ``gens()`` that generates the field, if there is one.

    EXAMPLES::

        sage: from sage_tdring import NumberRing
        sage: NumberRing("x^2 + 1").ideal(3).residue_field("a")
        Residue field in a of Fractional ideal (3)
    """

    Element = NamedResidue

    def __init__(self, prime: FractionalIdeal, name: str) -> None:
        ResidueRing.__init__(self, prime)
        self._assign_names(name)
        self._polynomials = GF(self.characteristic())[name]

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        return methodcaller("residue_field", self.variable_name()), (self._ideal,)

    def _repr_(self) -> str:
        return f"Residue field in {self.variable_name()} of {self._ideal}"

    def _coerce_map_from_(self, other: Any) -> bool:
        return other is self._polynomials.base_ring() or super()._coerce_map_from_(other)

    @property
    def _generator_name(self) -> str:
        return self.variable_name()

    def _is_valid_homomorphism_(self, codomain: Any, im_gens: Sequence[Any], base_map: Any = None) -> bool:
        is_root = not self.modulus().change_ring(ZZ)(im_gens[0])
        return base_map is None and not codomain(self.characteristic()) and is_root

    def gens(self) -> builtins.tuple[Residue, ...]:
        r"""
        Return the generator, which in a prime field is 1.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: NumberRing("x^2 + 1").ideal(3).residue_field("a").gens()
            (a,)
        """
        return (self.element_class(self, self._field.from_coefficients([0, 1])) if self.degree() > 1 else self.one(),)

    def degree(self) -> Integer:
        r"""
        Return the degree over the prime field.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: NumberRing("x^2 + 1").ideal(3).residue_field("a").degree()
            2
        """
        return Integer(self._field.degree)

    def modulus(self) -> Polynomial:
        r"""
        Return the minimal polynomial of the generator, with which Sage's ``GF`` builds the same field.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: NumberRing("x^2 + 1").ideal(3).residue_field("a").modulus()
            x^2 + 1
        """
        return self._polynomials.change_var("x")(self._field.polynomial if self.degree() > 1 else [-1, 1])
