r"""
Polarised classes

In a product of CM fields, a *polarisation* of an ideal `I` is an element `\lambda` that is positive for a CM type and
has `\lambda I \subseteq \bar I^t`. That index is its *degree*, and is a square. The pairs `(I, \lambda)` and
`(kI, \lambda / k \bar k)` are in one class. This goes beyond the paper; see :doc:`varieties`.

EXAMPLES::

    sage: from sage_tdring import NumberRing
    sage: R.<x> = NumberRing("x^2 + 36")
    sage: [R.polarized_classes(x, degree).cardinality() for degree in (1, 2, 4)]
    [8, 0, 8]
"""

from __future__ import annotations

import builtins
from collections.abc import Iterator
from functools import cached_property
from operator import methodcaller
from typing import TYPE_CHECKING, Any, cast

from sage.all import FiniteEnumeratedSets, Integer
from sage.categories.sets_cat import EmptySetError
from sage.misc.prandom import choice
from sage.structure.element import Element, parent
from sage.structure.parent import Parent
from sage.structure.richcmp import richcmp

from .._support._determined import _Determined
from .._support._display import brief
from .._support._inherited import _NoGenerators, _NoNumber
from .._support._lazy_set import LazySet
from .._support._progress import step
from .._support._types import Matrix
from ..algorithms.etale._involution import Involution
from ..algorithms.etale._lattices import Lattice
from ..algorithms.etale._polarizations import IdealPolarizations, Polarizations, Position
from ._class_monoid_base import checked_degree

if TYPE_CHECKING:
    from ..algorithms.etale._arithmetic import EtaleArithmetic, Key
    from ..elements.cm_type import CMType
    from ..elements.element import AlgebraElement
    from ..groups.abelian_group import Subgroup
    from ..ideals.ideal import FractionalIdeal
    from ..rings.order import Order

_QUICK_DEGREE = 10**12


class _NoClass(EmptySetError, ValueError):
    """Sage's categories expect the first of these."""


class _Ideal:
    """The representative of an ideal class, which all its polarisations share."""

    def __init__(self, classes: PolarizedClasses, key: Key) -> None:
        self.key, self.ideal_class = key, classes._order._monoid.element_class(classes._order._monoid, None, key)
        self.ideal: FractionalIdeal = self.ideal_class.ideal()
        self.polarizations = IdealPolarizations(classes._polarizations, key, self.ideal._lattice)


class PolarizedClass(_NoNumber, Element):
    r"""
    The class of an ideal with a polarisation.

    EXAMPLES::

        sage: from sage_tdring import NumberRing
        sage: R.<x> = NumberRing("x^2 + 5"); X = R.polarized_classes(x)
        sage: y = X((R.ideal(2, x + 1), x/20))
        sage: y == X((R.ideal(4, 2*x + 2), x/80))
        True
    """

    def __init__(self, parent: PolarizedClasses, base: _Ideal, position: Position) -> None:
        Element.__init__(self, parent)
        self._base, self._position = base, position

    def __reduce__(self) -> tuple[Any, ...]:
        return self.parent(), ((self.ideal(), self.element()),)

    def _repr_(self) -> str:
        return f"Polarization {brief(self.element())} of {self.ideal()}"

    def __hash__(self) -> int:
        return hash((self._base.key, self._position))

    def __bool__(self) -> bool:
        return True

    def _richcmp_(self, other: PolarizedClass, op: int) -> bool:
        return richcmp((self._base.key, self._position), (other._base.key, other._position), op)

    @cached_property
    def _element(self) -> AlgebraElement:
        ideal, vector = self.ideal(), self._base.polarizations.element(self._position)
        if self.parent()._polarizations.degree_of(ideal._lattice, vector) != self.degree():
            raise ArithmeticError("the polarisation is wrong; please report this input")
        return ideal.ring().ambient()._wrap(vector)

    def ideal(self) -> FractionalIdeal:
        r"""
        Return a small ideal `I` of the class.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 5"); X = R.polarized_classes(x)
            sage: y = X((R.ideal(2, x + 1), x/20))
            sage: y.ideal().norm()
            2
        """
        return self._base.ideal

    def element(self) -> AlgebraElement:
        r"""
        Return the polarisation `\lambda` of :meth:`ideal`.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 5"); X = R.polarized_classes(x)
            sage: y = X((R.ideal(2, x + 1), x/20))
            sage: y.ideal() * y.element() == y.ideal().conjugate().trace_dual()
            True
        """
        return self._element

    def degree(self) -> Integer:
        r"""
        Return the index of `\lambda I` in `\bar I^t`.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 5"); X = R.polarized_classes(x)
            sage: y = X((R.ideal(2, x + 1), x/20))
            sage: y.degree()
            1
        """
        return self.parent().degree()

    def riemann_form(self) -> Matrix:
        r"""
        Return the alternating matrix of `\operatorname{Tr}(\lambda \bar a b)` on the ``basis()`` of :meth:`ideal`.

        An element `a` acts on that basis by ``ideal().matrix(a)``. For a polarised variety ``y``, the matrix of
        Frobenius that goes with this form is ``y.frobenius_matrix()``; ``y.variety()`` uses another basis.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 5"); X = R.polarized_classes(x)
            sage: y = X((R.ideal(2, x + 1), x/20))
            sage: y.riemann_form().det(), y.riemann_form().is_alternating()
            (1, True)
        """
        return self.parent()._polarizations.form(self.element()._vector, [b._vector for b in self.ideal().basis()])

    def automorphism_group(self) -> Subgroup:
        r"""
        Return the group of the `u` with `uI = I` and `u \bar u = 1`: the roots of unity of the multiplier ring.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 5"); X = R.polarized_classes(x)
            sage: y = X((R.ideal(2, x + 1), x/20))
            sage: [u.value() for u in y.automorphism_group()]
            [1, -1]
        """
        return self._base.ideal_class.multiplier_ring()._unit_group.torsion_subgroup()


class PolarizedClasses(_Determined, _NoGenerators, LazySet, Parent):
    r"""
    The lazy set of the classes of one degree. Use ``S.polarized_classes(cm_type, degree)``.

    ``X((I, l))`` is the class of a pair.

    EXAMPLES::

        sage: from sage_tdring import NumberRing
        sage: R.<x> = NumberRing("x^2 + 5"); X = R.polarized_classes(x)
        sage: X
        Polarized classes of degree 1 of Number ring Z[x]/(x^2 + 5) for the CM type of x
        sage: TestSuite(X).run()
    """

    Element: type = PolarizedClass

    def __init__(self, order: Order, involution: Involution, cm_type: CMType | None, degree: int) -> None:
        self._order, self._cm_type, self._degree = order, cm_type, checked_degree(degree)
        positive = None if cm_type is None else cm_type.element()._vector
        self._polarizations = Polarizations(cast("EtaleArithmetic", order._arithmetic), involution, positive, degree)
        Parent.__init__(self, category=FiniteEnumeratedSets())

    def _data(self) -> builtins.tuple[Any, ...]:
        return PolarizedClasses, self._degree, self._order, self._cm_type

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        return methodcaller("polarized_classes", self._cm_type, self._degree, proof=False), (self._order,)

    def _repr_(self) -> str:
        return f"Polarized classes of degree {self.degree()} of {self._order} for the {self._cm_type}"

    def _with_key(self, key: Key, divisor: int | None = None) -> builtins.list[PolarizedClass]:
        base = _Ideal(self, key)
        return [self.element_class(self, base, position) for position in base.polarizations.positions(divisor)]

    def __iter__(self) -> Iterator[PolarizedClass]:
        return (y for key, divisor in self._polarizations.candidates() for y in self._with_key(key, divisor))

    def _an_element_(self) -> PolarizedClass:
        return self.first()

    def _no_class(self) -> EmptySetError:
        return _NoClass(f"there are no polarisations of degree {self._degree}")

    def _class_of(self, ideal: FractionalIdeal, element: AlgebraElement) -> PolarizedClass:
        base = _Ideal(self, self._order._monoid(ideal)._key)
        return self.element_class(
            self, base, base.polarizations.position(cast(Lattice, ideal._lattice), element._vector)
        )

    def _element_constructor_(self, pair: Any) -> PolarizedClass:
        if self._is_twin(parent(pair)):
            return self.element_class(self, _Ideal(self, pair._base.key), pair._position)
        if not isinstance(pair, (list, tuple)) or len(pair) != 2:
            raise TypeError(f"expected a pair of an ideal and an element, not {brief(pair)}")
        ideal, element = self._order.ideal_monoid()(pair[0]), self._order.ambient()(pair[1])
        if not self.cm_type().is_positive(element):
            raise ValueError(f"{brief(element)} is not positive for the {self._cm_type}")
        if (degree := self._polarizations.degree_of(ideal._lattice, element._vector)) is None:
            raise ValueError("the element does not multiply the ideal into the conjugate of its trace dual")
        if degree != self._degree:
            raise ValueError(f"the polarisation has degree {brief(degree)}, not {self._degree}")
        return self._class_of(ideal, element)

    def __contains__(self, x: Any) -> bool:
        return self._is_twin(parent(x))

    def cardinality(self, progress: bool | None = None) -> Integer:
        r"""
        Return the number of classes, without listing them. ``progress`` shows a bar for each prime.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 10^12")
            sage: R.polarized_classes(x).cardinality() == R.ideal_class_monoid().cardinality()
            True
        """
        with step(f"counting polarisations of degree {brief(self._degree)}", self._degree > _QUICK_DEGREE):
            return Integer(self._polarizations.count(progress))

    def first(self) -> PolarizedClass:
        r"""
        Return the first class in the order of iteration.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 5"); X = R.polarized_classes(x)
            sage: X.first() == X[0]
            True
        """
        if (found := next(iter(self), None)) is None:
            raise self._no_class()
        return found

    def is_empty(self) -> bool:
        r"""
        Return whether no ideal has a polarisation of this degree.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 5"); X = R.polarized_classes(x)
            sage: X.is_empty(), R.polarized_classes(x, 2).is_empty()
            (False, True)
        """
        return not self.cardinality()

    def random_element(self) -> PolarizedClass:
        r"""
        Return a uniformly random class.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 5"); X = R.polarized_classes(x)
            sage: X.random_element() in X.list()
            True
        """
        if self.is_empty():
            raise self._no_class()
        weak_class = self._polarizations.random_weak_class()
        while not (found := self._with_key(*self._polarizations.random_candidate(*weak_class))):
            pass
        return choice(found)

    def with_ideal(self, ideal: Any) -> builtins.list[PolarizedClass]:
        r"""
        Return the classes whose ideal is equivalent to a given one. An ideal class or a variety will do for it.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 5"); X = R.polarized_classes(x)
            sage: X.with_ideal(R.ideal(1))
            [Polarization 1/10*x of Fractional ideal (1)]
        """
        return self._with_key(self._order._monoid(ideal)._key)

    def ring(self) -> Order:
        r"""
        Return the order.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 5"); X = R.polarized_classes(x)
            sage: X.ring() is R
            True
        """
        return self._order

    def cm_type(self) -> CMType:
        r"""
        Return the CM type.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 5"); X = R.polarized_classes(x)
            sage: X.cm_type()
            CM type of x
        """
        return cast("CMType", self._cm_type)

    def degree(self) -> Integer:
        r"""
        Return the degree of the polarisations.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 5"); X = R.polarized_classes(x)
            sage: X.degree()
            1
        """
        return Integer(self._degree)
