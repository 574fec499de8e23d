"""What the monoids of ideal classes and of weak equivalence classes share."""

from __future__ import annotations

import builtins
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate
from operator import methodcaller
from typing import TYPE_CHECKING, Any

from sage.all import Family, FiniteEnumeratedSets, Integer, Monoids, libgap
from sage.libs.gap.element import GapElement
from sage.rings.ideal import Ideal_generic
from sage.structure.element import MonoidElement
from sage.structure.parent import Parent

from .._support import _input
from .._support._boundary import in_pari_thread
from .._support._bounded import _Powers
from .._support._determined import _Determined
from .._support._help import shows_keywords
from .._support._inherited import _NoGenerators, _NoNumber
from .._support._lazy_set import LIST_LIMIT, LazySet
from .._support._pools import Recipe, Travels, with_attributes
from .._support._progress import watched
from ..algorithms._arithmetic import AnyLattice, Arithmetic
from ..algorithms._irreducibles import divides, irreducibles
from ..elements._sage_fields import is_sage_class
from ..ideals.ideal import FractionalIdeal
from .class_group import ClassGroup
from .green_classes import GreenClasses

if TYPE_CHECKING:
    from ..rings.order import Order
    from .class_monoid import IdealClass

_TABLE_LIMIT = 200
_GAP_LIMIT = 10**4
LOCAL_LIMIT = 10**5
_CATEGORY = Monoids().Commutative().Finite() & FiniteEnumeratedSets()
_DEGREE_EXPONENT = 1000


def checked_degree(value: Any) -> int:
    """Return the degree of some polarisations or of a graph, which will be factored."""
    if (degree := _input.integer(value, "the degree", least=1)) > 10**_DEGREE_EXPONENT:
        raise ValueError(f"the degree exceeds the limit of 10^{_DEGREE_EXPONENT}")
    return degree


def _converts(monoid: Parent, x: Any) -> bool:
    try:
        monoid(x)
    except (TypeError, ValueError):
        return False
    return True


def _meets_of_others(order: Order, overorders: Sequence[Order]) -> list[Order]:
    """Return, for each of some over-orders, the intersection of the others."""
    top = order.maximal_order()
    before = list(accumulate(overorders, _meet, initial=top))
    after = list(accumulate(reversed(overorders), _meet, initial=top))
    return [_meet(before[k], after[len(overorders) - 1 - k]) for k in range(len(overorders))]


def _meet(first: Order, second: Order) -> Order:
    return first.intersection(second)


class ClassOfIdeals(_NoNumber, _Powers, Travels, MonoidElement):
    """A class of fractional ideals. ``_lattice`` is one of them, normalised."""

    _lattice: AnyLattice
    _kind: str
    _hash: Any

    @property
    def _arithmetic(self) -> Arithmetic[AnyLattice]:
        return self.parent()._order._arithmetic

    @cached_property
    def _multipliers(self) -> AnyLattice:
        return self._arithmetic.multiplier_ring(self._lattice)

    def _lattice_ideal(self) -> FractionalIdeal:
        return self.parent()._order.ideal_monoid()._from_lattice(self._lattice)

    def __reduce__(self) -> tuple[Any, ...]:
        return self.parent(), (self._lattice_ideal(),)

    def _transit_form(self) -> Recipe:
        attributes = {"_hash": self._hash} if in_pari_thread() else {}
        return with_attributes, (methodcaller("_from_lattice", self._lattice), (self.parent(),), attributes)

    def _repr_(self) -> str:
        order = self.parent()._order
        if order._is_large():
            return f"{self._kind} of {order}"
        return repr(self.ideal()).replace("Fractional ideal", self._kind)

    def _latex_(self) -> str:
        if self.parent()._order._is_large():
            return rf"\text{{{self._kind}}}"
        return rf"\left[{self.ideal()._latex_()}\right]"

    def __bool__(self) -> bool:
        return True

    def _libgap_(self) -> GapElement:
        """Return the transformation that this class is in ``libgap`` of its monoid."""
        return self.parent()._transformations([self])[0]

    def _times_ideal(self, ideal: Any) -> ClassOfIdeals:
        return self * self.parent()(ideal)

    def __mul__(self, other: Any) -> ClassOfIdeals:
        return self._times_ideal(other) if isinstance(other, FractionalIdeal) else MonoidElement.__mul__(self, other)

    def _mul_(self, other: ClassOfIdeals) -> ClassOfIdeals:
        return self.parent()._class_of(self._arithmetic.product(self._lattice, other._lattice))

    def __invert__(self) -> IdealClass:
        return self.parent()._class_of((~self._lattice_ideal())._lattice)

    def _div_(self, other: Any) -> ClassOfIdeals:
        return self * ~other

    def ideal(self) -> FractionalIdeal:
        r"""
        Return a small integral ideal in the class.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal_class_monoid()(R.ideal(5, x) * (x^2 + 1)).ideal()
            Fractional ideal (5, x)
        """
        ideal, order = self._lattice_ideal(), self.parent()._order
        if self.is_principal():
            return order.ideal(1)
        return ideal._scaled(self._arithmetic.small_multiplier(ideal._lattice))

    def multiplier_ring(self) -> Order:
        r"""
        Return the over-order `(I : I)`, which depends only on the class.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal_class_monoid()(R.conductor()).multiplier_ring()
            Maximal order Z^3
        """
        return self.parent()._order._overorder(self._multipliers)

    def is_invertible(self) -> bool:
        r"""
        Return whether the class is a unit of its monoid.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: M = TotallyDegenerateRing([0, 5, 12]).ideal_class_monoid()
            sage: sum(c.is_invertible() for c in M)
            24
        """
        return self._lattice_ideal().is_invertible()

    is_unit = is_invertible

    def is_principal(self) -> bool:
        r"""
        Return whether this is the class of the order itself.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal_class_monoid()(R.ideal(x + 1)).is_principal()
            True
        """
        return self == self.parent().one()

    def multiplicative_order(self) -> Integer:
        r"""
        Return the order of an invertible class. No power of another class is 1.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal_class_monoid()(R.ideal(11, x - 5)).multiplicative_order()
            3
        """
        if self.is_principal():
            return Integer(1)
        if not self.is_invertible():
            raise ArithmeticError("the class is not invertible, so it has no multiplicative order")
        return self.parent()._order._class_group(self).order()

    order = multiplicative_order

    def inverse(self) -> IdealClass:
        r"""
        Return the inverse of an invertible class, as ``~`` does.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: c = R.ideal_class_monoid()(R.ideal(11, x - 5)); c.inverse() == c^2
            True
        """
        return ~self

    def pseudo_order(self) -> builtins.list[Integer]:
        r"""
        Return the least `k` for which the `k`-th power equals an earlier one, and the exponent of that one.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 2 * (10^9 + 7)])
            sage: R.ideal_class_monoid()(R.ideal(2, x) * R.ideal(5, x)).pseudo_order()
            [500000004, 1]
        """
        # The powers repeat from the first one that the next divides. It is invertible over its multiplier ring.
        start = Integer(0)
        power = self.parent().one()
        while not (power * self).divides(power):
            start += 1
            power *= self
        period = self.parent()._order_over(self, power.multiplier_ring())
        return [start + period, start]

    def divides(self, other: Any) -> bool:
        r"""
        Return whether another class, or that of an ideal, is this class times some class.

        That depends only on the two weak classes.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 12])
            sage: M = R.ideal_class_monoid(); c = M(R.ideal(2, x))
            sage: c.divides(R.ideal(4, x)), c.divides(R.ideal(3, x)), c.divides(1)
            (True, False, False)
        """
        return divides(self._arithmetic, self._lattice, self.parent()(other)._lattice)

    def trace_dual(self) -> ClassOfIdeals:
        r"""
        Return the class of the trace duals of the ideals. For matrices, this is the class of the transposes.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: M = TotallyDegenerateRing([0, 5, 12]).ideal_class_monoid()
            sage: all(c.trace_dual() == M(c.matrix().transpose()) for c in M)
            True
        """
        return self.parent()._class_of(self._arithmetic.dual(self._lattice))

    def is_zero(self) -> bool:
        r"""
        Return whether the class absorbs every other; see the monoid's ``zero()``.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R = TotallyDegenerateRing([0, 12]); M = R.ideal_class_monoid()
            sage: M(R.conductor()).is_zero(), M.one().is_zero()
            (True, False)
        """
        return self.multiplier_ring().is_maximal() and self.parent()._has_zero()


class ClassSubset(_NoGenerators, LazySet, Parent):
    """The classes of a monoid that have one multiplier ring."""

    def __init__(
        self, monoid: MonoidOfClasses, ring: Order, size: Callable[[], Any], elements: Callable[[], Iterator[Any]]
    ) -> None:
        self._monoid, self._ring, self._size, self._elements = monoid, ring, size, elements
        self._lattice = ring._arithmetic.ring
        Parent.__init__(self, facade=monoid, category=FiniteEnumeratedSets())

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        return methodcaller("classes_with_multiplier_ring", self._ring), (self._monoid,)

    def _surely_exceeds(self, limit: int) -> bool:
        return self._monoid._order._arithmetic.proper_weak_classes(self._ring._arithmetic).exceeds(limit)

    def _repr_(self) -> str:
        return f"Classes with multiplier ring {self._ring} in {self._monoid}"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ClassSubset) and self._monoid == other._monoid and self._lattice == other._lattice

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self._ring)

    def __iter__(self) -> Iterator[Any]:
        return self._elements()

    def __contains__(self, x: Any) -> bool:
        return x in self._monoid and self._monoid(x)._multipliers == self._lattice

    def _element_constructor_(self, x: Any) -> IdealClass:
        if (element := self._monoid(x)) not in self:
            raise ValueError(f"the class does not have multiplier ring {self._ring}")
        return element

    def cardinality(self, progress: bool | None = None) -> Integer:
        r"""
        Return the number of classes, without listing them.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: M = TotallyDegenerateRing([0, 5, 12]).ideal_class_monoid()
            sage: M.classes_with_multiplier_ring(M.ring()).cardinality()
            24
        """
        _input.flag(progress, "progress")
        return self._size()


class MonoidOfClasses(_Determined, _NoGenerators, LazySet, Parent):
    """A finite quotient of the monoid of fractional ideals."""

    def __init__(self, order: Order) -> None:
        self._order = order
        self._generators: Family | None = None
        Parent.__init__(self, category=_CATEGORY)

    def _data(self) -> builtins.tuple[Any, ...]:
        return self.Element._kind, self._order

    def _check_return(self) -> None:
        """Nothing is computed when this is rebuilt."""

    def _from_lattice(self, lattice: AnyLattice) -> ClassOfIdeals:
        """Return the class of a normalised lattice."""
        return self.element_class(self, lattice)

    def _class_of(self, lattice: AnyLattice) -> ClassOfIdeals:
        return self._from_lattice(self._order._arithmetic.normalised(lattice))

    def _element_constructor_(self, x: Any) -> ClassOfIdeals:
        return self._class_of(self._order.ideal_monoid()._representing(x)._lattice)

    def __contains__(self, x: Any) -> bool:
        if isinstance(x, FractionalIdeal):
            return x.ring() == self._order
        if isinstance(x, Ideal_generic) or is_sage_class(x):
            return _converts(self, x)
        return Parent.__contains__(self, x)

    def _coerce_map_from_(self, other: Any) -> bool:
        # Asking for the class group itself would factor.
        is_class_group = isinstance(other, ClassGroup) and other._is_ordinary and other.ring() == self._order
        return is_class_group or self._is_twin(other)

    def _an_element_(self) -> ClassOfIdeals:
        return self(self._order.conductor())

    def ring(self) -> Order:
        r"""
        Return the order.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: M = TotallyDegenerateRing([0, 5, 12]).ideal_class_monoid()
            sage: M.ring()
            Totally degenerate ring with roots 0, 5, 12
        """
        return self._order

    def one(self) -> ClassOfIdeals:
        r"""
        Return the class of the order.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: M = TotallyDegenerateRing([0, 5, 12]).ideal_class_monoid()
            sage: M.one()
            Ideal class (1)
        """
        return self._one

    @cached_property
    def _one(self) -> ClassOfIdeals:
        return self._from_lattice(self._order._arithmetic.ring)

    def idempotents(self, limit: int | None = LIST_LIMIT) -> builtins.list[ClassOfIdeals]:
        r"""
        Return the classes equal to their squares, which are those of the over-orders.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 4]).ideal_class_monoid().idempotents()
            [Ideal class (1), Ideal class (2, x), Ideal class (4, x)]
        """
        overorders = self._order.overorders()
        overorders._size_within(limit)
        return list(map(self._from_lattice, overorders._lattices))

    def multiplication_table(self, names: Any = "letters", elements: Any = None) -> Any:
        r"""
        Return the multiplication table of at most 200 classes; the arguments are Sage's.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 8]).ideal_class_monoid().multiplication_table()
            *  a b c d e
             +----------
            a| a a a a a
            b| a b c d e
            c| a c c c e
            d| a d c b e
            e| a e e e e
        """
        if elements is None:
            elements = self.list(_TABLE_LIMIT)
        return Monoids().parent_class.multiplication_table(self, names=names, elements=elements)

    def _in_weak_class(self, weak_class: ClassOfIdeals) -> Iterator[ClassOfIdeals]:
        """Yield the elements in one weak class."""
        raise NotImplementedError

    def _size_of_weak_class(self, weak_class: ClassOfIdeals) -> Integer:
        raise NotImplementedError

    def _order_over(self, element: ClassOfIdeals, overorder: Order) -> Integer:
        """Return the order of a class that becomes invertible over an over-order."""
        raise NotImplementedError

    def _unit_generators(self) -> Sequence[ClassOfIdeals]:
        """Return a smallest set of generators of the group of units."""
        raise NotImplementedError

    def _has_zero(self) -> bool:
        # Only a class of the maximal order could absorb that order, and the others of these act on it freely.
        return self._size_of_weak_class(self(self._order.conductor())) == 1

    def zero(self) -> ClassOfIdeals:
        r"""
        Return the class that absorbs every other. It is that of the maximal order.

        The ideal class monoid has one just when the maximal order has class number 1, as `\ZZ^n` does.

        EXAMPLES::

            sage: from sage_tdring import NumberRing, TotallyDegenerateRing
            sage: M = TotallyDegenerateRing([0, 5, 12]).ideal_class_monoid()
            sage: M.zero().matrix().is_diagonal(), all(c * M.zero() == M.zero() for c in M)
            (True, True)
            sage: NumberRing("x^2 + 20").ideal_class_monoid().zero()
            Traceback (most recent call last):
            ...
            ValueError: this monoid has no zero, since the maximal order has class number 2
        """
        conductor = self(self._order.conductor())
        if not self._has_zero():
            h = self._size_of_weak_class(conductor)
            raise ValueError(f"this monoid has no zero, since the maximal order has class number {h}")
        return conductor

    def _irreducible_ideals(self, limit: int | None, progress: bool | None) -> Iterator[FractionalIdeal]:
        """Yield an ideal in each irreducible weak class. Each belongs to one singular prime."""
        order = self._order
        local_orders = [order.local_overorder(P) for P in order.singular_primes()]
        for local in local_orders:
            if limit is not None and local._arithmetic.weak_classes().exceeds(limit):
                raise ValueError(f"one singular prime has more weak classes than the limit of {limit}; raise limit")
        for local, at_other_primes in zip(local_orders, _meets_of_others(order, local_orders)):
            for lattice in irreducibles(local._arithmetic, local._arithmetic.weak_classes(), progress):
                # The lattice is the maximal order at the other primes, where we want the order itself.
                yield order.ideal_monoid()._from_lattice(lattice).intersection(at_other_primes)

    @shows_keywords
    def monoid_generators(self, *, limit: int | None = LOCAL_LIMIT, progress: bool | None = None) -> Family:
        r"""
        Return a smallest family of classes that generates the monoid.

        It has generators of the class group, and then one class in each irreducible weak class; see
        :doc:`beyond/monoid_structure`. The monoid itself may have any size.

        INPUT:

        - ``limit`` -- the most weak classes allowed at one singular prime (default: `10^5`), or ``None``
        - ``progress`` -- whether to show progress bars (default: on a terminal, once it is slow)

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: M = TotallyDegenerateRing([0, 5, 12]).ideal_class_monoid()
            sage: [c.is_invertible() for c in M.monoid_generators()]
            [True, True, False, False, False, False, False]
            sage: TotallyDegenerateRing([0, 10^9 + 7]).ideal_class_monoid().monoid_generators().cardinality()
            2
        """
        limit = _input.limit(limit)
        _input.flag(progress, "progress")
        if self._generators is None:
            ideals = list(self._irreducible_ideals(limit, progress))
            self._generators = Family([*self._unit_generators(), *map(self, ideals)])
        return self._generators

    def semigroup_generators(self) -> Family:
        r"""
        Return :meth:`monoid_generators`, with the class of the order.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 7]).ideal_class_monoid().semigroup_generators().cardinality()
            3
        """
        return Family([self.one(), *self.monoid_generators()])

    def j_classes(self) -> GreenClasses:
        r"""
        Return the lazy set of Green's classes, which are the sets of classes that divide each other.

        There is one for each weak class.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: M = TotallyDegenerateRing([0, 5, 12]).ideal_class_monoid()
            sage: sizes = [X.cardinality() for X in M.j_classes()]; len(sizes), sum(sizes), max(sizes)
            (24, 114, 24)
        """
        return GreenClasses(self)

    def _libgap_(self) -> GapElement:
        r"""
        Return a monoid of transformations in GAP that is isomorphic to this one, which may have `10^4` elements.

        Point `k` is the class at position `k - 1`, and the generators are the products with :meth:`monoid_generators`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = libgap(TotallyDegenerateRing([0, 5, 12]).ideal_class_monoid())
            sage: G.Size(), G.Idempotents().Size()
            (114, 24)
        """
        self._size_within(_GAP_LIMIT)
        return libgap.Monoid(self._transformations(list(self.monoid_generators()) or [self.one()]))

    def _transformations(self, factors: Sequence[ClassOfIdeals]) -> builtins.list[GapElement]:
        """Return the multiplications by some classes, on the positions of all classes."""
        classes = self.list(_GAP_LIMIT)
        points = {c: k for k, c in enumerate(classes, 1)}
        images = [[points[c * g] for c in classes] for g in watched(factors, None, len(factors))]
        return [libgap.Transformation(image) for image in images]
