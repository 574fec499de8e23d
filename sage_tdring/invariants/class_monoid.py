r"""
The ideal class monoid of any order

The monoid `\operatorname{ICM}(S)` of all fractional ideals, up to multiplication by units of
its algebra. Each class has a canonical form, which decides equality and gives its matrices.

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
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain
from operator import methodcaller
from typing import TYPE_CHECKING, Any

from sage.all import ZZ, Integer
from sage.structure.element import MonoidElement
from sage.structure.richcmp import op_EQ, op_NE, richcmp

from .._support import _matrices
from .._support._help import shows_keywords
from .._support._types import Matrix
from ..algorithms._arithmetic import AnyLattice
from ._class_monoid_base import ClassOfIdeals, ClassSubset, MonoidOfClasses
from .neighbor_graph import VERTEX_LIMIT, NeighborGraph

if TYPE_CHECKING:
    from ..elements.ring_map import RingMap
    from ..ideals.ideal import FractionalIdeal
    from ..rings.order import Order
    from .class_group import ClassGroup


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

    # A class starts with either a lattice or its key, and derives the other on demand.
    def __init__(self, parent: IdealClassMonoid, lattice: AnyLattice | None, key: Any = None) -> None:
        MonoidElement.__init__(self, parent)
        self._by_key = key is not None
        if key is None:
            self._lattice = lattice
        else:
            self._key = key

    @cached_property
    def _key(self) -> builtins.tuple[AnyLattice | builtins.tuple[AnyLattice | int, ...], ...]:
        return self._arithmetic.class_key(self._lattice)

    @cached_property
    def _lattice(self) -> AnyLattice:  # type: ignore[override]
        return self._canonical

    @cached_property
    def _canonical(self) -> AnyLattice:
        return self._arithmetic.lattice_of_key(self._key)

    @cached_property
    def _has_quick_key(self) -> bool:
        return self._arithmetic.has_quick_key(lambda: self._lattice)

    def _lattice_ideal(self) -> FractionalIdeal:
        lattice = self._canonical if self._has_quick_key else self._lattice
        return self.parent()._order.ideal_monoid()._from_lattice(lattice)

    def _representative(self) -> FractionalIdeal:
        return self._lattice_ideal()

    def _image_under(self, f: RingMap) -> ClassOfIdeals:
        return f.codomain().ideal_class_monoid()(f(self._lattice_ideal()))

    def _ring_index(self) -> int:
        return self.multiplier_ring().index()

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        if not self._has_quick_key:
            return hash(self._multipliers)
        return self._arithmetic.class_hash(lambda: self._lattice, lambda: self._key)

    def _richcmp_(self, other: IdealClass, op: int) -> bool:
        have_keys = self._by_key and other._by_key
        if op in (op_EQ, op_NE) and not have_keys and not (self._has_quick_key and other._has_quick_key):
            ratio = self._arithmetic.ratio(self._lattice, other._lattice, proof=False, expand=False)
            return (ratio is not None) == (op == op_EQ)
        return richcmp(self._key, other._key, op)

    def matrix(self, element: Any = None) -> Matrix:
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
        acting = self.parent()._order._acting(element)
        return acting._matrix_on(self._arithmetic.class_basis(self._canonical)).change_ring(ZZ)


class IdealClassMonoid(MonoidOfClasses):
    r"""
    The ideal class monoid of an order. Use ``S.ideal_class_monoid()``.

    ``M(x)`` takes an ideal or, if the order has a variable, a matrix that acts on columns as `x` does.
    The class group coerces into the monoid.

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
        return methodcaller("ideal_class_monoid", proof=False), (self._order,)

    def _repr_(self) -> str:
        return f"Ideal class monoid of {self._order}"

    def _latex_(self) -> str:
        return rf"\operatorname{{ICM}}\left({self._order._latex_()}\right)"

    def _element_constructor_(self, x: Any) -> IdealClass:
        if self._order._variable is not None and _matrices.is_matrix(x):
            x = self._order.ideal_of_matrix(x)
        return super()._element_constructor_(x)

    def _with_multiplier_ring(self, overorder: Order) -> Iterator[Any]:
        return (self.element_class(self, *pair) for pair in self._order._arithmetic.classes(overorder._arithmetic))

    def __iter__(self) -> Iterator[Any]:
        return chain.from_iterable(map(self._with_multiplier_ring, self._order.overorders()))

    def _in_weak_class(self, weak_class: ClassOfIdeals) -> Iterator[ClassOfIdeals]:
        # The class group of the multiplier ring acts freely and transitively on them.
        group = weak_class.multiplier_ring()._class_group
        return (self._from_lattice(group._picard.twist(weak_class._lattice, g._residues)) for g in group)

    def _size_of_weak_class(self, weak_class: ClassOfIdeals) -> Integer:
        return Integer(weak_class.multiplier_ring()._arithmetic.class_number())

    def _order_over(self, element: ClassOfIdeals, overorder: Order) -> Integer:
        return overorder._class_group(element._lattice_ideal().change_ring(overorder)).order()

    def _unit_generators(self) -> Sequence[ClassOfIdeals]:
        return list(map(self, self._order._class_group.gens()))

    def _listing_order(self, classes: Sequence[IdealClass]) -> Iterable[int]:
        """Given all classes by their multiplier rings, return their positions in the order of iteration."""
        return range(len(classes))

    def _surely_exceeds(self, limit: int) -> bool:
        # Each weak class holds a class or more, and the order's own holds the class group.
        return self._order._class_group.order() > limit or self._order._arithmetic.weak_classes().exceeds(limit)

    def cardinality(self, progress: bool | None = None) -> Integer:
        r"""
        Return the number of classes, from the weak classes at each singular prime.

        ``progress`` shows a bar for each of those primes.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateOrder
            sage: m = prod(primes_first_n(20))
            sage: TotallyDegenerateOrder([(0, m, 0), (0, 0, m)]).ideal_class_monoid().cardinality()
            31991785817098617241600277218040114699828782653912218129940
        """
        return Integer(self._order._arithmetic.class_count(progress))

    def random_element(self) -> IdealClass:
        r"""
        Return a uniformly random class.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateOrder
            sage: S = TotallyDegenerateOrder([(2, 0, 0), (0, 2, 0)])
            sage: S.ideal_class_monoid().random_element().multiplier_ring() in S.overorders()
            True
        """
        arithmetic = self._order._arithmetic
        T = self._order._overorder(arithmetic.random_multiplier_ring())
        lattice, group = arithmetic.proper_weak_classes(T._arithmetic).random_item(), T._class_group
        return self._from_lattice(group._picard.twist(lattice, group.random_element()._residues))

    def unit_group(self) -> ClassGroup:
        r"""
        Return the group of units, which is the class group.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: M = TotallyDegenerateRing([0, 5, 12]).ideal_class_monoid()
            sage: M.unit_group() is M.ring().class_group()
            True
        """
        return self._order._class_group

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
        overorder = self._order._as_overorder(overorder)
        return ClassSubset(
            self,
            overorder,
            lambda: (
                overorder._class_group.order()
                * self._order._arithmetic.proper_weak_classes(overorder._arithmetic).count()
            ),
            lambda: self._with_multiplier_ring(overorder),
        )

    @shows_keywords
    def neighbor_graph(
        self, degree: Any, *, limit: int | None = VERTEX_LIMIT, progress: bool | None = None
    ) -> NeighborGraph:
        r"""
        Return the digraph of the maximal subideals whose index divides a given degree.

        Its vertices are the classes. For each class `[I]`, take the maximal subideals `J` of `I` whose index divides
        the degree, up to the units of `(I : I)`. Each gives an edge from `[J]` to `[I]`, labelled by that index.

        INPUT:

        - ``degree`` -- a positive integer
        - ``limit`` -- the most vertices allowed (default: `10^5`), or ``None``; there may be ten times as many edges
        - ``progress`` -- whether to show progress bars (default: on a terminal, once it is slow)

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: M = NumberRing("x^2 + 4").ideal_class_monoid()
            sage: G = M.neighbor_graph(2)
            sage: sorted((J.is_invertible(), I.is_invertible(), index) for J, I, index in G.edge_iterator())
            [(False, False, 2), (False, True, 2), (True, False, 2)]

        The maximal order has three subideals of index 2, but `i` swaps two of them, so they give only two edges.
        """
        return NeighborGraph._of(self, "neighbor", self, lambda c: c, degree, limit, progress)
