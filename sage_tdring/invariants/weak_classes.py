r"""
Weak equivalence classes

Two ideals are *weakly equivalent* when they are isomorphic at every prime. The classes form the
product of finite local monoids, one for each singular prime.

EXAMPLES::

    sage: from sage_tdring import TotallyDegenerateRing
    sage: W = TotallyDegenerateRing([0, 2, 4]).weak_equivalence_class_monoid()
    sage: W.cardinality(), len(W.idempotents())
    (10, 8)
"""

from __future__ import annotations

import builtins
from collections.abc import Iterator, Sequence
from functools import cached_property
from operator import methodcaller
from typing import Any

from sage.all import Integer
from sage.structure.element import MonoidElement
from sage.structure.richcmp import op_EQ, op_NE

from .._support._progress import watched
from ..algorithms._arithmetic import AnyLattice
from ..algorithms._local_factors import LocalProduct
from ..elements.ring_map import RingMap
from ._class_monoid_base import ClassOfIdeals, ClassSubset, MonoidOfClasses
from .overorder_poset import WeakClassPoset

_POSET_LIMIT = 1000


class WeakEquivalenceClass(ClassOfIdeals):
    r"""
    The weak equivalence class of a fractional ideal.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
        sage: W = R.weak_equivalence_class_monoid()
        sage: W(R.ideal(11, x - 5)) == W.one(), W(R.ideal(5, x)) == W.one()
        (True, False)
    """

    _kind = "Weak equivalence class"

    def __init__(self, parent: WeakEquivalenceClassMonoid, lattice: AnyLattice) -> None:
        MonoidElement.__init__(self, parent)
        self._lattice = lattice

    def _representative(self) -> Any:
        raise TypeError("a weak equivalence class is a union of ideal classes; choose one with ideal()")

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash((self._arithmetic.weak_invariant(self._lattice), self._multipliers))

    def _image_under(self, f: RingMap) -> ClassOfIdeals:
        return f.codomain().weak_equivalence_class_monoid()(f(self._lattice_ideal()))

    def _richcmp_(self, other: WeakEquivalenceClass, op: int) -> bool:
        if op not in (op_EQ, op_NE):
            return NotImplemented
        return self._arithmetic.is_weakly_equivalent(self._lattice, other._lattice) == (op == op_EQ)


class WeakEquivalenceClassMonoid(MonoidOfClasses):
    r"""
    The monoid of weak equivalence classes. Use ``S.weak_equivalence_class_monoid()``.

    ``W(x)`` takes an ideal or an ideal class.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateOrder
        sage: S = TotallyDegenerateOrder([(2, 0, 0), (0, 2, 0)])
        sage: W = S.weak_equivalence_class_monoid(); W.cardinality()
        6
        sage: TestSuite(W).run()
    """

    Element = WeakEquivalenceClass

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        return methodcaller("weak_equivalence_class_monoid"), (self._order,)

    def _repr_(self) -> str:
        return f"Weak equivalence class monoid of {self._order}"

    def _latex_(self) -> str:
        return rf"\mathcal{{W}}\left({self._order._latex_()}\right)"

    def _element_constructor_(self, x: Any) -> WeakEquivalenceClass:
        return super()._element_constructor_(x._lattice_ideal() if isinstance(x, WeakEquivalenceClass) else x)

    def _coerce_map_from_(self, other: Any) -> bool:
        return (isinstance(other, MonoidOfClasses) and other._order == self._order) or super()._coerce_map_from_(other)

    @cached_property
    def _lattices(self) -> LocalProduct:
        return self._order._arithmetic.weak_classes()

    def __iter__(self) -> Iterator[Any]:
        return map(self._from_lattice, self._lattices)

    def _in_weak_class(self, weak_class: ClassOfIdeals) -> Iterator[ClassOfIdeals]:
        return iter([weak_class])

    def _size_of_weak_class(self, weak_class: ClassOfIdeals) -> Integer:
        return Integer(1)

    def _order_over(self, element: ClassOfIdeals, overorder: Any) -> Integer:
        return Integer(1)

    def _unit_generators(self) -> Sequence[ClassOfIdeals]:
        return []

    def _surely_exceeds(self, limit: int) -> bool:
        return self._lattices.exceeds(limit)

    def cardinality(self, progress: bool | None = None) -> Integer:
        r"""
        Return the number of classes. ``progress`` shows a bar for each singular prime.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R = TotallyDegenerateRing([0, 30030, 60060])
            sage: R.weak_equivalence_class_monoid().cardinality()
            168070
        """
        return self._lattices.count(progress)

    def random_element(self) -> WeakEquivalenceClass:
        r"""
        Return a uniformly random class.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: W = TotallyDegenerateRing([0, 2, 4]).weak_equivalence_class_monoid()
            sage: W.random_element() in W
            True
        """
        return self._from_lattice(self._lattices.random_item())

    def classes_with_multiplier_ring(self, overorder: Any) -> ClassSubset:
        r"""
        Return the lazy set of the classes with this multiplier ring.

        There is just one exactly when the ring is Gorenstein.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateOrder, TotallyDegenerateRing
            sage: W = TotallyDegenerateRing([0, 2, 4]).weak_equivalence_class_monoid()
            sage: S = TotallyDegenerateOrder([(2, 0, 0), (0, 2, 0)])
            sage: W.classes_with_multiplier_ring(S).cardinality()
            2
        """
        overorder = self._order._as_overorder(overorder)
        lattices = self._order._arithmetic.proper_weak_classes(overorder._arithmetic)
        return ClassSubset(self, overorder, lattices.count, lambda: map(self._from_lattice, lattices))

    def poset(self, limit: int | None = _POSET_LIMIT) -> WeakClassPoset:
        r"""
        Return the classes under divisibility, if there are at most ``limit`` (default: 1000).

        The class of the order is the least, and that of the maximal order the greatest.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: W = TotallyDegenerateRing([0, 2, 6]).weak_equivalence_class_monoid()
            sage: P = W.poset(); P.cardinality(), len(P.cover_relations()), P.top() == W.zero()
            (20, 38, True)
        """
        # A proper divisor has a larger index in the maximal order, so this list is a linear extension.
        classes = sorted(self.list(limit), key=lambda w: -self._order._arithmetic.norm(w._lattice))
        positions = {w: k for k, w in enumerate(classes)}
        generators = self.monoid_generators()
        multiples = [{positions[w * g] for g in generators} for w in watched(classes, None, len(classes))]
        return WeakClassPoset._of_classes(classes, multiples)
