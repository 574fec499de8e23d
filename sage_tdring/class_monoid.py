r"""
The ideal class monoid of any order

The monoid `\operatorname{ICM}(S)` of all fractional ideals, up to multiplication by units of
`\QQ^n`. Each class is stored in a canonical form, so equality and hashing are immediate.

EXAMPLES::

    sage: from sage_tdring import TotallyDegenerateOrder
    sage: S = TotallyDegenerateOrder([(2, 0, 0), (0, 2, 0)])
    sage: M = S.ideal_class_monoid(); M.cardinality()
    6
    sage: M.classes_with_multiplier_ring(S).list()
    [Ideal class ((1, 1, 1)), Ideal class ((4, 4, 4), (2, 4, 2), (4, 2, 2))]
"""

from __future__ import annotations

import builtins
from collections.abc import Iterator
from operator import methodcaller
from typing import Any

from sage.all import Integer
from sage.structure.element import MonoidElement
from sage.structure.richcmp import richcmp

from ._class_monoid_base import ClassOfIdeals, ClassSubset, MonoidOfClasses, proper_weak_classes
from .algorithms._hermite import Hermite, hermite, times
from .algorithms.split._class_sums import sum_over_classes
from .algorithms.split._local_orders import glue
from .algorithms.split._signs import least_lattice


def _twist(basis: Hermite, ideal_class: Any, overorder: Any) -> Hermite:
    """Multiply a lattice by a class of its multiplier ring."""
    unit = ideal_class._unit()
    return hermite([times(unit, b) for b in basis], overorder._conductor)


def _bases_with_multiplier_ring(overorder: Any) -> Iterator[Hermite]:
    """The class group acts freely on these classes, and the orbits are the weak classes."""
    group = overorder.class_group()
    return (_twist(basis, g, overorder) for basis in proper_weak_classes(overorder) for g in group)


class IdealClass(ClassOfIdeals):
    r"""
    The class of a fractional ideal, invertible or not.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
        sage: M = R.ideal_class_monoid()
        sage: c = M(R.conductor()); c
        Ideal class (420, x - 180)
        sage: c.is_invertible(), c^2 == c
        (False, True)
    """

    _kind = "Ideal class"

    def __init__(self, parent: Any, key: Any) -> None:
        MonoidElement.__init__(self, parent)
        self._key = key

    @property
    def _basis(self) -> Hermite:  # type: ignore[override]
        return self._key

    def _representative(self) -> Any:
        return self._lattice_ideal()

    def __hash__(self) -> int:
        return hash(self._key)

    def _richcmp_(self, other: Any, op: int) -> bool:
        return richcmp(self._key, other._key, op)

    def matrix(self, element: Any = None) -> Any:
        r"""
        Return the matrix by which an element of the order acts on a canonical ideal of the class.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateOrder
            sage: S = TotallyDegenerateOrder([(2, 0, 0), (0, 2, 0)])
            sage: S.ideal_class_monoid().one().matrix((0, 2, 4))
            [0 0 0]
            [1 2 0]
            [2 0 4]
        """
        return self._lattice_ideal().matrix(element)


class IdealClassMonoid(MonoidOfClasses):
    r"""
    The ideal class monoid of an order. Use ``S.ideal_class_monoid()``.

    ``M(x)`` takes an ideal. The class group coerces into the monoid.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateOrder
        sage: S = TotallyDegenerateOrder([(0, 5, 0), (0, 0, 5)])
        sage: M = S.ideal_class_monoid(); M.cardinality()
        15
        sage: S.class_group().gen(0) * M(S.conductor()) == M(S.conductor())
        True
        sage: TestSuite(M).run()
    """

    Element: type = IdealClass

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        return methodcaller("ideal_class_monoid"), (self._order,)

    def _repr_(self) -> str:
        return f"Ideal class monoid of {self._order}"

    def _latex_(self) -> str:
        return rf"\operatorname{{ICM}}\left({self._order._latex_()}\right)"

    def _coerce_map_from_(self, other: Any) -> bool:
        return (isinstance(other, IdealClassMonoid) and other._order == self._order) or super()._coerce_map_from_(other)

    def _from_basis(self, basis: Hermite) -> Any:
        return self.element_class(self, least_lattice(basis).basis)

    def __iter__(self) -> Iterator[Any]:
        return (self._from_basis(basis) for T in self._order.overorders() for basis in _bases_with_multiplier_ring(T))

    def _sum(self, progress: bool = False, sample: bool = False) -> builtins.tuple[int, Any]:
        factors = [(factor.order, factor.terms(progress)) for factor in self._order._local_factors]
        return sum_over_classes(factors, self._order._degree, sample=sample)

    def cardinality(self, progress: bool = False) -> Any:
        r"""
        Return the number of classes, from the weak classes at each singular prime.

        ``progress`` shows a bar for each of those primes.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateOrder
            sage: m = prod(primes_first_n(20))
            sage: TotallyDegenerateOrder([(0, m, 0), (0, 0, m)]).ideal_class_monoid().cardinality()
            31991785817098617241600277218040114699828782653912218129940
        """
        return Integer(self._sum(progress)[0])

    def random_element(self) -> Any:
        r"""
        Return a uniformly random class.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateOrder
            sage: S = TotallyDegenerateOrder([(2, 0, 0), (0, 2, 0)])
            sage: S.ideal_class_monoid().random_element().multiplier_ring() in S.overorders()
            True
        """
        order = self._order
        pieces = [factor.piece(ring) for factor, ring in zip(order._local_factors, self._sum(sample=True)[1])]
        T = order._overorder(glue(pieces, order._conductor))
        return self._from_basis(_twist(proper_weak_classes(T).random_item(), T.class_group().random_element(), T))

    def unit_group(self) -> Any:
        r"""
        Return the group of units, which is the class group.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: M = TotallyDegenerateRing([0, 5, 12]).ideal_class_monoid()
            sage: M.unit_group() is M.ring().class_group()
            True
        """
        return self._order.class_group()

    def classes_with_multiplier_ring(self, overorder: Any) -> ClassSubset:
        r"""
        Return the lazy set of the classes with this multiplier ring.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: M = R.ideal_class_monoid()
            sage: sum(M.classes_with_multiplier_ring(T).cardinality() for T in R.overorders())
            114
        """
        self._order._check_overorder(overorder)
        return ClassSubset(
            self,
            overorder,
            lambda: overorder.class_number() * proper_weak_classes(overorder).count(),
            lambda: _bases_with_multiplier_ring(overorder),
        )
