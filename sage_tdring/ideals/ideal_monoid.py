r"""
The monoid of fractional ideals of an order

EXAMPLES::

    sage: from sage_tdring import TotallyDegenerateRing
    sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
    sage: ideals = R.ideal_monoid()
    sage: ideals.prod(R.primes_above(11))
    Fractional ideal (11)
"""

from __future__ import annotations

import builtins
import operator
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from sage.all import QQ, ZZ, Monoids
from sage.categories.action import Action
from sage.rings.ideal import Ideal_generic
from sage.rings.ideal_monoid import IdealMonoid_c
from sage.rings.number_field.number_field_element import NumberFieldElement
from sage.rings.number_field.order import Order as SageOrder
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.structure.element import Matrix
from sage.structure.parent import Parent

from .._support import _input
from .._support._determined import _Determined
from .._support._inherited import _NoGenerators, _NotFinitelyGenerated
from ..algorithms._arithmetic import AnyLattice, Rationals
from ..elements._sage_fields import is_sage_class, warn_of_one_way_equality
from ..elements._subring import _OrderAsRing
from ..elements.element import AlgebraElement
from ..elements.ring_ideal import RingIdeal
from ._quadratic_forms import basis_of_form, is_form, is_form_class
from .ideal import FractionalIdeal

if TYPE_CHECKING:
    from ..rings.order import Order


class _Scaling(Action):
    """A number or a polynomial times an ideal, or over one. It is no coercion, since zero divisors fail."""

    def _act_(self, scalar: Any, ideal: Any) -> Any:
        return ideal * scalar if self.operation() is operator.mul else ~ideal * scalar


def _is_value(x: Any) -> bool:
    return isinstance(x, NumberFieldElement) or (_input.is_rational(x) and not isinstance(x, AlgebraElement))


def _is_generator_list(argument: Any, sizes: Sequence[int]) -> bool:
    """Tell a collection of generators from one tuple of values."""
    if isinstance(argument, tuple):
        # In a single number field, a tuple of values would be pointless.
        return not argument or not all(map(_is_value, argument)) or len(sizes) == 1 < sizes[0]
    return isinstance(argument, (list, set, frozenset, Matrix)) or hasattr(argument, "__next__")


def _spanning_set(ideal: Any) -> Any:
    """Return generators of one of Sage's ideals, over any order that it is a module of."""
    if hasattr(ideal, "absolute_ideal"):
        absolute = ideal.absolute_ideal()
        return list(map(absolute.number_field().structure()[0], absolute.integral_basis()))
    if hasattr(ideal, "integral_basis"):
        return ideal.integral_basis()
    return (
        [g * b for g in ideal.gens() for b in ideal.ring().basis()]
        if isinstance(ideal.ring(), SageOrder)
        else ideal.gens()
    )


class FractionalIdealMonoid(_Determined, _NoGenerators, _NotFinitelyGenerated, Parent):
    r"""
    The fractional ideals of an order, under multiplication. Use ``S.ideal_monoid()``.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
        sage: R.ideal(2).parent()
        Monoid of fractional ideals of Totally degenerate ring with roots 0, 5, 12
        sage: TestSuite(R.ideal_monoid()).run()
    """

    Element = FractionalIdeal

    def __init__(self, order: Order) -> None:
        self._order = order
        Parent.__init__(self, category=Monoids().Commutative().Infinite())

    def _data(self) -> builtins.tuple[Any, ...]:
        return FractionalIdealMonoid, self._order

    def __reduce__(self) -> tuple[Any, ...]:
        return operator.methodcaller("ideal_monoid"), (self._order,)

    def _repr_(self) -> str:
        return f"Monoid of fractional ideals of {self._order}"

    def _latex_(self) -> str:
        return rf"\mathcal{{I}}\left({self._order._latex_()}\right)"

    def _element_constructor_(self, x: Any) -> FractionalIdeal:
        if isinstance(x, FractionalIdeal):
            if x.ring() != self._order:
                raise ValueError(f"this is an ideal of a different order, {x.ring()}; see change_ring()")
            return self._from_lattice(x._lattice)
        return self._generated_by([x])

    def _get_action_(self, other: Any, op: Any, self_on_left: bool) -> Any:
        wanted = op is operator.mul or (op is operator.truediv and not self_on_left)
        if wanted and (other in (ZZ, QQ) or isinstance(other, PolynomialRing_commutative)):
            return _Scaling(other, self, not self_on_left, op)
        return None

    def _pushout_(self, other: Any) -> None:
        # Sage asks this once, when one of its ideals first stands to the left of one of ours.
        if isinstance(other, IdealMonoid_c):
            warn_of_one_way_equality("ideal", "S.ideal(Q) == I")

    def _an_element_(self) -> FractionalIdeal:
        return self._order.primes_above(2)[0]

    def _representing(self, x: Any) -> FractionalIdeal:
        """Return an ideal in the ideal class ``x``, or the ideal that ``x`` is or generates."""
        if is_sage_class(x):
            return self(x.ideal())
        return self(x._representative() if hasattr(x, "_representative") else x)

    def _from_lattice(self, lattice: AnyLattice) -> FractionalIdeal:
        return self.element_class(self, lattice=lattice)

    def _from_either(self, lattice: AnyLattice | None, generators: Sequence[Rationals]) -> FractionalIdeal:
        return self.element_class(self, lattice, generators)

    def _prime(self, lattice: AnyLattice | None, generators: Sequence[Rationals]) -> FractionalIdeal:
        """Return an ideal that is known to be maximal."""
        ideal = self.element_class(self, lattice, generators)
        ideal._is_prime = True
        return ideal

    def _generated_by(self, arguments: Sequence[Any]) -> FractionalIdeal:
        if len(arguments) == 1 and isinstance(arguments[0], FractionalIdeal):
            return self(arguments[0])
        if len(arguments) == 1 and is_form_class(x := arguments[0]):
            arguments = [(x.element() if hasattr(x, "element") else x).form()]
        if len(arguments) == 1 and isinstance(arguments[0], _OrderAsRing):
            other = arguments[0]
            arguments = list(map(other._ambient._wrap, other._arithmetic.vectors(other._arithmetic.ring)))
        elif len(arguments) == 1 and is_form(arguments[0]):
            arguments = basis_of_form(self._order, arguments[0])
        elif len(arguments) == 1 and isinstance(arguments[0], SageOrder):
            arguments = arguments[0].basis()
        elif len(arguments) == 1 and isinstance(arguments[0], (RingIdeal, Ideal_generic)):
            arguments = _spanning_set(arguments[0])
        elif len(arguments) == 1 and _is_generator_list(arguments[0], self._order._space.sizes):
            arguments = arguments[0]
        generators = [tuple(map(QQ, self._order._vector(g))) for g in arguments]
        space = self._order._space
        if (zero := space.vanishing(generators)) is not None:
            raise ValueError(
                f"the generators span a module of rank less than {space.degree}: they all vanish at {space.noun} {zero}"
            )
        return self.element_class(self, generators=[g for g in generators if any(g)])

    def ring(self) -> Order:
        r"""
        Return the order.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal_monoid().ring() is R
            True
        """
        return self._order
