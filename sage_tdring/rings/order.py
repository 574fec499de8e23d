r"""
Orders

An order is a subring of finite index in `\ZZ^n`, or in the integers of any product of number fields. This
module is the way in to its arithmetic.

EXAMPLES::

    sage: from sage_tdring import TotallyDegenerateOrder
    sage: S = TotallyDegenerateOrder([(0, 2, 4), (0, 0, 4)]); S
    Order of index 8 in Z^3 with basis (1, 1, 1), (0, 2, 0), (0, 0, 4)
    sage: S.index(), S.class_number(), S.overorders().cardinality(), S.ideal_class_monoid().cardinality()
    (8, 1, 7, 9)
"""

from __future__ import annotations

from operator import methodcaller
from typing import TYPE_CHECKING, Any
from weakref import WeakValueDictionary

from sage.all import QQ, ZZ, Integer, cached_method
from sage.misc.classcall_metaclass import ClasscallMetaclass, typecall
from sage.rings.number_field.order import Order as SageOrder

from .._support import _input
from .._support._display import brief_integer
from .._support._pools import Recipe
from ..algorithms._arithmetic import AnyLattice
from ..elements._subring import _OrderAsRing
from ..invariants.overorders import Overorders
from ..invariants.suborders import Suborders
from ._order_classes import _OrderClasses
from ._order_ideals import _OrderIdeals
from ._order_isomorphisms import _OrderIsomorphisms
from ._order_names import _OrderNames

if TYPE_CHECKING:
    from ._algebra import _Algebra

_SHOWN_DEGREE = 6
_LONGEST_BASIS = 160

# Sage's UniqueRepresentation would keep recent orders alive, with all that they cache.
_orders: WeakValueDictionary[tuple[Any, AnyLattice], Order] = WeakValueDictionary()


def _order_in(ambient: _Algebra, lattice: AnyLattice) -> Any:
    if (order := _orders.get((ambient, lattice))) is None:
        order = _orders[ambient, lattice] = typecall(ambient._order_class, ambient, lattice)
    return order


class Order(_OrderNames, _OrderIsomorphisms, _OrderIdeals, _OrderClasses, _OrderAsRing, metaclass=ClasscallMetaclass):
    r"""
    An order. Use one of the rings or constructors, or ``K.order(generators)`` for an algebra `K`.

    EXAMPLES::

        sage: from sage_tdring import EtaleAlgebra
        sage: K.<x> = EtaleAlgebra("x^4 - 2*x^2 + 9")
        sage: S = K.order([x, 3/x]); S
        Order with basis 1, x, x^2, 1/3*x^3 + 1/3*x in Etale algebra Q[x]/(x^4 - 2*x^2 + 9)
        sage: [T.is_gorenstein() for T in S.overorders()].count(True)
        3
        sage: TestSuite(S).run()
    """

    def __init__(self, ambient: _Algebra, lattice: AnyLattice) -> None:
        names = ambient._variable and ambient.variable_names()
        _OrderAsRing.__init__(self, ambient, ambient._space.arithmetic(lattice), ambient._variable, names)

    def __reduce__(self) -> tuple[Any, ...]:
        return methodcaller("order", [self._ambient._stored(b._vector) for b in self.basis()]), (self._ambient,)

    def _transit_form(self) -> Recipe:
        return _order_in, (self._ambient, self._arithmetic.ring)

    def _repr_(self) -> str:
        if self._degree <= _SHOWN_DEGREE and len(basis := ", ".join(map(repr, self.basis()))) <= _LONGEST_BASIS:
            return f"Order with basis {basis} in {self._ambient}"
        return f"Order of discriminant {brief_integer(self.discriminant())} in {self._ambient}"

    def _latex_(self) -> str:
        basis = ", ".join(b._latex_() for b in self.basis()) if self._degree <= _SHOWN_DEGREE else r"\ldots"
        return rf"\left\langle {basis} \right\rangle \subset {self._ambient._latex_()}"

    def _of_lattice(self, lattice: AnyLattice) -> Order:
        """Return another order of the same algebra."""
        return _order_in(self._ambient, lattice)

    def _overorder(self, lattice: AnyLattice) -> Order:
        if lattice == self._arithmetic.ring:
            return self
        order = _order_in(self._ambient, lattice)
        self._arithmetic.share_primes(order._arithmetic)
        return order

    def maximal_order(self) -> Order:
        r"""
        Return the ring of all integral elements of the algebra.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.maximal_order()((0, 1, 0)) * x
            (0, 5, 0)
        """
        return self._overorder(self._space.maximal_order())

    def intersection(self, other: Any) -> Order:
        r"""
        Return the order of the elements that lie in both.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 4]).intersection(TotallyDegenerateRing([0, 6]))
            Order of index 12 in Z^2 with basis (1, 1), (0, 12)
        """
        if isinstance(other, SageOrder):
            other = self._as_order(other)
        if not isinstance(other, _OrderAsRing) or other._ambient is not self._ambient:
            raise ValueError(f"the intersection needs another order in {self._ambient}")
        return _order_in(self._ambient, self._arithmetic.meet(other._arithmetic))

    def conjugate(self) -> Order:
        r"""
        Return the complex conjugate. Each component must be totally real or a CM field.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^4 + x^3 + 3*x + 9")
            sage: R.conjugate() == R, 3/x in R.conjugate()
            (False, True)
        """
        image = self._arithmetic.conjugate(self._arithmetic.ring)
        return self if image == self._arithmetic.ring else _order_in(self._ambient, image)

    def sage_order(self) -> Any:
        r"""
        Return this order as Sage has it: in a number field, or else as a quotient of `\ZZ[x]`.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: NumberRing("x^2 + 20").sage_order().discriminant()
            -80
        """
        fields = self._ambient.components()
        if len(fields) == 1:
            return ZZ if fields[0] is QQ else fields[0].order([b.values()[0] for b in self.ring_generators()])
        if self._is_generated_by_variable():
            polynomials = self._polynomial_ring(ZZ)
            return polynomials.quotient(polynomials(self._variable.minimal_polynomial().list()))
        raise TypeError("Sage has no orders in a product of fields")

    @cached_method
    def overorders(self) -> Overorders:
        r"""
        Return the lazy set of the orders that contain this one, itself included.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: [T.index() for T in TotallyDegenerateRing([0, 12]).overorders()]
            [12, 4, 6, 2, 3, 1]
        """
        return Overorders(self)

    def suborders(self, index: Any) -> Suborders:
        r"""
        Return the lazy set of the orders that have a given index in this one.

        At a prime `p` where the order is not `\ZZ^n`, they are found through those of smaller index, of which there may
        be `10^5` for each power of `p`.

        EXAMPLES::

            sage: from sage_tdring import NumberRing, SplitAlgebra
            sage: sorted(S.class_number() for S in SplitAlgebra(3).maximal_order().suborders(25))
            [4, 10, 10, 10]
            sage: [NumberRing("x^3 - 2").suborders(p).cardinality() for p in (2, 3, 5, 7, 31)]
            [1, 1, 1, 0, 3]
        """
        return Suborders(self, index)

    def minimal_overorders(self) -> list[Order]:
        r"""
        Return the over-orders with no order strictly between.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateOrder
            sage: S = TotallyDegenerateOrder([(2, 0, 0), (0, 2, 0)])
            sage: S.minimal_overorders()
            [Order of index 2 in Z^3 with basis (1, 1, 0), (0, 2, 0), (0, 0, 1),
             Order of index 2 in Z^3 with basis (1, 0, 1), (0, 1, 0), (0, 0, 2),
             Order of index 2 in Z^3 with basis (1, 0, 0), (0, 1, 1), (0, 0, 2)]
        """
        return list(map(self._overorder, self._arithmetic.minimal_overorders()))

    def local_overorder(self, prime: Any) -> Order:
        r"""
        Return the over-order that agrees with this order at one maximal ideal, and is maximal elsewhere.

        Its over-orders, weak classes and type are those of this order at ``prime``.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R = TotallyDegenerateRing([0, 4, 8, 12])
            sage: [R.local_overorder(P).overorders().cardinality() for P in R.singular_primes()]
            [174, 2]
        """
        return self._overorder(self._arithmetic.local_overorder(self._maximal_ideal(prime)._lattice))

    def p_maximal_overorder(self, p: Any) -> Order:
        r"""
        Return the over-order that is maximal at the prime number `p`, and agrees with this order elsewhere.

        Nothing is factored.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: NumberRing("x^2 + 36").p_maximal_overorder(3).basis()
            (1, 1/3*x)
        """
        return self._overorder(self._arithmetic.p_maximal_overorder(_input.prime(p)))

    def is_gorenstein(self) -> bool:
        r"""
        Return whether the trace dual is invertible, as it is for `\ZZ[x]/(\chi)`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateOrder, TotallyDegenerateRing
            sage: S = TotallyDegenerateOrder([(2, 0, 0), (0, 2, 0)])
            sage: S.is_gorenstein(), TotallyDegenerateRing([0, 2, 4]).is_gorenstein()
            (False, True)
        """
        return self._arithmetic.is_gorenstein()

    def is_bass(self) -> bool:
        r"""
        Return whether every over-order is Gorenstein.

        In `\ZZ^n` that is so when no three coordinates agree modulo one prime.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 5, 12]).is_bass(), TotallyDegenerateRing([0, 2, 4]).is_bass()
            (True, False)
        """
        return self._arithmetic.is_bass()

    def cohen_macaulay_type(self) -> Integer:
        r"""
        Return the greatest number of generators that the trace dual needs at a prime.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateOrder
            sage: S = TotallyDegenerateOrder([(2, 0, 0), (0, 2, 0)])
            sage: S.cohen_macaulay_type()
            2
        """
        return Integer(1 if self.is_gorenstein() else self._arithmetic.cohen_macaulay_type())
