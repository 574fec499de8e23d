r"""
Green's classes

Two ideal classes divide each other exactly when they are weakly equivalent. So Green's classes of the ideal class
monoid are the weak classes, and no table of products is needed. This goes beyond the paper; see
:doc:`beyond/monoid_structure`.

EXAMPLES::

    sage: from sage_tdring import TotallyDegenerateRing
    sage: J = TotallyDegenerateRing([0, 12]).ideal_class_monoid().j_classes()
    sage: sorted(X.cardinality() for X in J)
    [1, 1, 1, 1, 1, 2]
"""

from __future__ import annotations

import builtins
from collections.abc import Iterator
from operator import methodcaller
from typing import TYPE_CHECKING, Any

from sage.all import FiniteEnumeratedSets, Integer
from sage.structure.parent import Parent

from .._support import _input
from .._support._determined import _Determined
from .._support._display import brief
from .._support._inherited import _NoGenerators
from .._support._lazy_set import LazySet

if TYPE_CHECKING:
    from ._class_monoid_base import ClassOfIdeals, MonoidOfClasses
    from .weak_classes import WeakEquivalenceClass


class GreenClass(_Determined, _NoGenerators, LazySet, Parent):
    r"""
    The classes that divide a given one and that it divides. Use ``M.j_classes()``.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: M = TotallyDegenerateRing([0, 5, 12]).ideal_class_monoid()
        sage: units = M.j_classes()(M.one())
        sage: units.cardinality(), all(c.is_invertible() for c in units)
        (24, True)

    TESTS::

        sage: TestSuite(units).run()
    """

    def __init__(self, monoid: MonoidOfClasses, weak_class: WeakEquivalenceClass) -> None:
        self._monoid = monoid
        self._weak_class = weak_class
        Parent.__init__(self, facade=monoid, category=FiniteEnumeratedSets())

    def _data(self) -> builtins.tuple[Any, ...]:
        return GreenClass, self._monoid, self._weak_class

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        return self._monoid.j_classes(), (self._weak_class,)

    def _repr_(self) -> str:
        return f"Green class of {self._weak_class.ideal()} in {self._monoid}"

    def __iter__(self) -> Iterator[ClassOfIdeals]:
        return self._monoid._in_weak_class(self._weak_class)

    def __contains__(self, x: Any) -> bool:
        return x in self._monoid and self._weak_class.parent()(self._monoid(x)) == self._weak_class

    def _element_constructor_(self, x: Any) -> ClassOfIdeals:
        element = self._monoid(x)
        if element not in self:
            raise ValueError(f"{brief(x)} is not in {self}")
        return element

    def _an_element_(self) -> ClassOfIdeals:
        return self.first()

    def weak_class(self) -> WeakEquivalenceClass:
        r"""
        Return the weak class of the members.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: J = TotallyDegenerateRing([0, 12]).ideal_class_monoid().j_classes()
            sage: sorted(X.weak_class().multiplier_ring().index() for X in J)
            [1, 2, 3, 4, 6, 12]
        """
        return self._weak_class

    def cardinality(self, progress: bool | None = None) -> Integer:
        r"""
        Return the number of members. For ideal classes it is the class number of their multiplier ring.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: M = NumberRing("x^2 + 92").ideal_class_monoid()
            sage: sorted(X.cardinality() for X in M.j_classes()), M.cardinality()
            ([3, 3, 6], 12)
        """
        _input.flag(progress, "progress")
        return self._monoid._size_of_weak_class(self._weak_class)


class GreenClasses(_Determined, _NoGenerators, LazySet, Parent):
    r"""
    The lazy set of Green's classes of a monoid. Calling it on an ideal or a class gives the one that holds it.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
        sage: J = R.ideal_class_monoid().j_classes()
        sage: J.cardinality(), J(R.ideal(5, x)).cardinality()
        (24, 6)

    TESTS::

        sage: TestSuite(J).run(skip="_test_elements")
    """

    def __init__(self, monoid: MonoidOfClasses) -> None:
        self._monoid = monoid
        self._weak_classes = monoid.ring().weak_equivalence_class_monoid()
        Parent.__init__(self, facade=True, category=FiniteEnumeratedSets())

    def _data(self) -> builtins.tuple[Any, ...]:
        return GreenClasses, self._monoid

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        return methodcaller("j_classes"), (self._monoid,)

    def _repr_(self) -> str:
        return f"Green classes of {self._monoid}"

    def __iter__(self) -> Iterator[GreenClass]:
        return (GreenClass(self._monoid, w) for w in self._weak_classes)

    def _surely_exceeds(self, limit: int) -> bool:
        return self._weak_classes._surely_exceeds(limit)

    def __contains__(self, x: Any) -> bool:
        return isinstance(x, GreenClass) and x._monoid == self._monoid

    def __call__(self, x: Any) -> GreenClass:
        if x in self:
            return x
        return GreenClass(self._monoid, self._weak_classes(x))

    _element_constructor_ = __call__

    def _an_element_(self) -> GreenClass:
        return self(self._weak_classes.one())

    def is_parent_of(self, element: Any) -> bool:
        r"""
        Return whether ``element`` is in the set. A Green class is a parent, and has none itself.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: J = NumberRing("x^2 + 4").ideal_class_monoid().j_classes()
            sage: J.is_parent_of(J[0])
            True
        """
        return element in self

    def cardinality(self, progress: bool | None = None) -> Integer:
        r"""
        Return their number, which is that of the weak classes.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 2, 4, 6]).ideal_class_monoid().j_classes().cardinality()
            158
        """
        return self._weak_classes.cardinality(progress)

    def random_element(self) -> GreenClass:
        r"""
        Return a uniformly random one.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: J = TotallyDegenerateRing([0, 5, 12]).ideal_class_monoid().j_classes()
            sage: J.random_element().cardinality().divides(24)
            True
        """
        return self(self._weak_classes.random_element())
