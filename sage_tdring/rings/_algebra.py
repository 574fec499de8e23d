"""What all ambient algebras share."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from sage.all import QQ, Integer, Rational, cached_method
from sage.categories.morphism import Morphism

from .._support import _input, _polynomials
from .._support._display import brief
from .._support._help import shows_keywords
from .._support._inherited import refusal
from .._support._lazy_set import LIST_LIMIT
from ..algorithms._arithmetic import Rationals, Space, Variable
from ..algorithms._hermite import diagonal
from ..elements._ring_of_vectors import _RingOfVectors
from ..elements.cm_type import CMType, _all_cm_types, _cm_type_of
from ..elements.element import AlgebraElement
from ..elements.ring_ideal import RingIdeal
from .order import Order, _order_in


class _Algebra(_RingOfVectors):
    """A product of fields. The defaults here are those of Q^n."""

    Element: type = AlgebraElement
    _order_class: type = Order
    _latex_: Callable[[], str]
    # Whether a component is one of Sage's fields with a chosen embedding, which ``<`` must respect.
    _is_embedded = False

    def __init__(self, space: Space, variable: Variable | None = None, names: Any = None) -> None:
        self._ambient = self
        _RingOfVectors.__init__(self, space, QQ, variable, names)

    @property
    def _fields(self) -> tuple[Any, ...]:
        return (QQ,) * self._degree

    def _values(self, vector: Rationals) -> tuple[Integer | Rational, ...]:
        """Return the components of an element."""
        return vector

    def _stored(self, vector: Rationals) -> Any:
        """Return what a pickle holds of an element."""
        return self._space.parts(vector)

    def _hash_of(self, vector: Rationals) -> int:
        """Return the hash of an element that is not rational."""
        return hash(vector)

    def _takes_sage_ring(self, other: Any) -> bool:
        """Return whether the algebra is one of Sage's fields, into which a given field or order of Sage coerces."""
        return False

    def _adopt(self, order: _RingOfVectors) -> None:
        """Take note of a new order."""

    def _has_coordinates_of(self, other: Any) -> bool:
        """Return whether a vector has the same values in another algebra with this space."""
        return True

    def _from_values(self, values: Sequence[Any]) -> Rationals:
        if len(values) != self._degree:
            raise ValueError(f"expected a vector of length {self._degree}, not {len(values)}")
        return tuple([_input.rational(v, "a value") for v in values])

    def _comparable_order(self, order: Any) -> Order | None:
        """Return one of Sage's orders as one of ours, or ``None`` if its field is plainly not this algebra."""
        return self.maximal_order() if order.absolute_degree() == self._degree == 1 else None

    def _from_residue(self, x: Any, ring: _RingOfVectors) -> Rationals:
        """Return the vector that an element of Sage's quotient rings or number fields has in ``ring``."""
        return ring._evaluate(*_polynomials.residue(x) or ())

    def _wrap(self, vector: Sequence[Any]) -> AlgebraElement:
        return self.element_class(self, map(QQ, vector))

    def _element_constructor_(self, x: Any) -> AlgebraElement:
        return self._wrap(self._vector(x))

    def _coerce_map_from_(self, other: Any) -> bool:
        if isinstance(other, _RingOfVectors):
            return other._ambient is self
        return QQ.has_coerce_map_from(other)

    @cached_method
    def basis(self) -> tuple[AlgebraElement, ...]:
        r"""
        Return the basis that coordinates refer to. In `\QQ^n` it consists of the primitive idempotents.

        Elsewhere it starts with 1, and in `\QQ[x]/(\chi)` it consists of the powers of `x`, or of an
        integral multiple of `x`.

        EXAMPLES::

            sage: from sage_tdring import SplitAlgebra
            sage: SplitAlgebra(2).basis()
            ((1, 0), (0, 1))
        """
        return tuple(map(self._wrap, diagonal([1] * self._degree)))

    @shows_keywords
    def ideal(self, *generators: Any, coerce: bool = True) -> RingIdeal:
        r"""
        Return an ideal of the algebra, which is a product of some of its components.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: K = R.ambient()
            sage: K.ideal(2) == K.ideal(1), K((0, 3, 0)) in K.ideal(x)
            (True, True)
        """
        return RingIdeal(self, generators)

    principal_ideal = ideal

    ideal_monoid = refusal("fractional ideals belong to an order")
    quotient = quo = quotient_ring = refusal("a quotient of this algebra is a product of some of its components")

    def order(self, generators: Any) -> Order:
        r"""
        Return the ring that 1 and some integral elements generate. It must have rank `n`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: K = R.ambient()
            sage: K.order([x, (x^2 + x)/2]).index()
            210
        """
        if not _input.is_sequence(generators):
            raise TypeError(f"the generators must be given as a list, not {brief(generators)}")
        return _order_in(self, self._space.generated_order([self._vector(g) for g in generators]))

    def maximal_order(self) -> Order:
        r"""
        Return the ring of all integral elements. Outside `\QQ^n` this factors the discriminant.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ambient().maximal_order()
            Maximal order Z^3
        """
        return _order_in(self, self._space.maximal_order())

    ring_of_integers = maximal_order

    def complex_conjugation(self) -> Morphism:
        r"""
        Return the automorphism that is complex conjugation in every embedding.

        It exists if each component is totally real or a CM field.

        EXAMPLES::

            sage: from sage_tdring import EtaleAlgebra
            sage: K.<x> = EtaleAlgebra("x^4 + 1")
            sage: K.complex_conjugation()(x)
            -x^3
        """
        return self.hom([g.conjugate() for g in self.gens()], self, check=False)

    def cm_types(self, limit: int | None = LIST_LIMIT) -> list[CMType]:
        r"""
        Return the `2^g` CM types of a product of CM fields of degree `2g`, if there are at most ``limit``.

        EXAMPLES::

            sage: from sage_tdring import EtaleAlgebra
            sage: len(EtaleAlgebra("(x^4 + 1) * (x^2 + 5)").cm_types())
            8
        """
        return _all_cm_types(self, limit)

    def cm_type(self, element: Any) -> CMType:
        r"""
        Return the CM type of the embeddings that take a totally imaginary element into the upper half plane.

        EXAMPLES::

            sage: from sage_tdring import EtaleAlgebra
            sage: K.<x> = EtaleAlgebra("x^2 + 5")
            sage: K.cm_type(3*x) == K.cm_type(x) == K.cm_type(-x).conjugate()
            True
        """
        return _cm_type_of(self, element)

    def components(self) -> tuple[Any, ...]:
        r"""
        Return the fields of which this is the product, in the order of an element's ``values()``.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ambient().components()
            (Rational Field, Rational Field, Rational Field)
        """
        return tuple(self._fields)
