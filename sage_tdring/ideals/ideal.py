r"""
Fractional ideals

A fractional ideal of an order `S` is a finitely generated `S`-submodule of rank `n` in its algebra.
It need not be invertible. This is Example 2.2 of the paper:

EXAMPLES::

    sage: from sage_tdring import TotallyDegenerateRing
    sage: R.<x> = TotallyDegenerateRing([0, 7])
    sage: I = R.ideal((7, 0), (0, 7)); I
    Fractional ideal (-x + 7, x)
    sage: I.is_prime(), I.is_invertible(), I.multiplier_ring()
    (True, False, Maximal order Z^2)
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from importlib.util import find_spec
from operator import methodcaller
from typing import TYPE_CHECKING, Any, cast

from sage.all import QQ, ZZ, Infinity, Integer, Rational, latex
from sage.groups.generic import order_from_multiple
from sage.rings.ideal import Ideal_generic
from sage.rings.number_field.order import Order as SageOrder
from sage.structure.element import Element, MonoidElement
from sage.structure.parent import Parent

from .._support import _input
from .._support._boundary import in_pari_thread
from .._support._bounded import _Powers
from .._support._display import brief, brief_rational
from .._support._help import shows_keywords
from .._support._inherited import _NoNumber
from .._support._pools import Recipe, Travels
from .._support._types import Matrix, PlusInfinity
from ..algorithms._arithmetic import AnyLattice, Arithmetic, Rationals
from ..elements._sage_fields import warn_of_one_way_equality
from ..elements._subring import _OrderAsRing
from ..elements.element import _ScaledByElements
from ..elements.ring_ideal import RingIdeal
from ._equivalence import _Equivalence
from ._generators import _Generators
from ._inclusions import _Inclusions
from ._quadratic_forms import form_of_ideal
from ._residues import _Residues

if TYPE_CHECKING:
    from ..elements.element import AlgebraElement
    from ..rings.order import Order
    from .ideal_monoid import FractionalIdealMonoid

_LONGEST_REPR = 400


def _is_zero(ideal: Any) -> bool:
    return isinstance(ideal, RingIdeal) and not ideal


class FractionalIdeal(
    _ScaledByElements, _Generators, _Inclusions, _Residues, _Equivalence, _NoNumber, _Powers, Travels, MonoidElement
):
    r"""
    A fractional ideal. Use ``S.ideal(...)``.

    The operators are ``*``, ``+``, ``/``, ``**``, ``~``, ``in``, ``==`` and, for inclusion, ``<=``.
    An ideal can be compared with its order. An exponent may be up to `10^8`.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
        sage: I = R.ideal(11, x - 5)
        sage: I^2
        Fractional ideal (121, x - 5)
        sage: ~I
        Fractional ideal (1, 1/11*x^2 - 1/11*x)
        sage: I * (x + 1) <= I, x + 6 in I
        (True, True)
    """

    def __init__(
        self, parent: FractionalIdealMonoid, lattice: AnyLattice | None = None, generators: Sequence[Rationals] = ()
    ) -> None:
        MonoidElement.__init__(self, parent)
        self._order = parent._order
        self._arithmetic: Arithmetic[AnyLattice] = self._order._arithmetic
        self._given = generators
        if lattice is not None:
            self._lattice = lattice

    @cached_property
    def _lattice(self) -> AnyLattice:
        return self._arithmetic.generated(self._given)

    @cached_property
    def _reduced(self) -> list[Rationals]:
        return self._arithmetic.short_generators(self._lattice)

    def _is_large(self) -> bool:
        return self._arithmetic.is_large_ideal(self._lattice)

    def __reduce__(self) -> tuple[Any, ...]:
        generators = self._given or (
            self._arithmetic.quick_generators(self._lattice) if self._is_large() else self._reduced
        )
        return self.parent(), (list(map(self._order._ambient._stored, generators)),)

    def _transit_form(self) -> Recipe:
        # The worker sends the lattice too, since the caller's thread may have to hash the ideal.
        lattice = self._lattice if in_pari_thread() or not self._given else None
        return methodcaller("_from_either", lattice, self._given), (self.parent(),)

    def _describe(self, show: Callable[[Any], str]) -> str | None:
        """Return the generators as text, unless that is slow or long."""
        if not self._given and self._is_large():
            return None
        text = ", ".join(self._order._format(g, show) for g in self._given or self._reduced)
        return text if len(text) <= _LONGEST_REPR else None

    def _repr_(self) -> str:
        text = self._describe(str)
        return f"Fractional ideal ({text})" if text else f"Fractional ideal of norm {brief_rational(self.norm())}"

    def _latex_(self) -> str:
        text = self._describe(latex)
        return rf"\left({text}\right)" if text else rf"\text{{{self!r}}}"

    def __hash__(self) -> int:
        return self._arithmetic.ideal_hash(lambda: self._lattice, self._given)

    def __bool__(self) -> bool:
        return True

    def _comparable(self, other: Any) -> AnyLattice:
        """Return the lattice of an ideal, of an over-order, or of the ideal that an element generates."""
        if isinstance(other, (_OrderAsRing, SageOrder)):
            other = self._order._as_overorder(other)
        return self.parent()(other)._lattice

    def __eq__(self, other: object) -> bool:
        if isinstance(other, FractionalIdeal) and self._order is other._order and self._given and other._given:
            # Generators can decide, where a Hermite form of high degree would be slow.
            if self._given == other._given:
                return True
            if self._arithmetic.differ(self._given, other._given):
                return False
        try:
            is_equal = self is other or (
                isinstance(other, (Element, Parent, int)) and self._lattice == self._comparable(other)
            )
        except (TypeError, ValueError):
            return False
        if is_equal and isinstance(other, (Ideal_generic, SageOrder)):
            warn_of_one_way_equality("ideal or order", "I == S.ideal(Q)")
        return is_equal

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __le__(self, other: Any) -> bool:
        return not _is_zero(other) and self._arithmetic.is_inside(self._lattice, self._comparable(other))

    def __ge__(self, other: Any) -> bool:
        return _is_zero(other) or self._arithmetic.is_inside(self._comparable(other), self._lattice)

    def __lt__(self, other: Any) -> bool:
        return self <= other and self != other

    def __gt__(self, other: Any) -> bool:
        return self >= other and self != other

    def __contains__(self, x: Any) -> bool:
        try:
            vector = self._order._vector(x)
        except (TypeError, ValueError):
            return False
        return self._arithmetic.contains(self._lattice, vector)

    def _combine(self, operation: Callable[..., AnyLattice], other: Any) -> FractionalIdeal:
        return self.parent()._from_lattice(operation(self._lattice, self._ideal(other)._lattice))

    def _ideal(self, other: Any) -> FractionalIdeal:
        """Return anything as an ideal of the same order. Sage's conversion costs as much as a small product."""
        return other if isinstance(other, FractionalIdeal) and other._order is self._order else self.parent()(other)

    def __mul__(self, other: Any) -> FractionalIdeal:
        if isinstance(other, FractionalIdeal):
            return self._mul_(other)
        if hasattr(other, "_times_ideal"):
            return other._times_ideal(self)
        if isinstance(other, Ideal_generic):
            return self._mul_(self._ideal(other))
        return other if _is_zero(other) else self._scaled(self._order._vector(other))

    __rmul__ = __mul__

    def _mul_(self, other: FractionalIdeal) -> FractionalIdeal:
        other = self._ideal(other)
        for first, second in ((self, other), (other, self)):
            if 0 < len(first._given) <= 2:
                return self.parent()._from_lattice(self._arithmetic.multiples(first._given, second._lattice))
        return self._combine(self._arithmetic.ideal_product, other)

    def __add__(self, other: Any) -> FractionalIdeal:
        if _is_zero(other):
            return self
        if not isinstance(other, (FractionalIdeal, _OrderAsRing, SageOrder, Ideal_generic)):
            # A single generator may be a zero divisor, and so give no ideal by itself.
            other = self._order.ideal(self.smallest_rational(), other)
        other = self._ideal(other)
        if 0 < len(self._given) <= 2 and 0 < len(other._given) <= 2:
            # This takes one Hermite form in the place of three.
            return self.parent()._from_lattice(self._arithmetic.generated([*self._given, *other._given]))
        return self._combine(self._arithmetic.add, other)

    __radd__ = __add__

    def __truediv__(self, other: Any) -> FractionalIdeal:
        return self * ~self.parent()(other)

    def __rtruediv__(self, other: Any) -> FractionalIdeal:
        return ~self * other

    def __invert__(self) -> FractionalIdeal:
        if (inverse := self._arithmetic.inverse(self._lattice)) is None:
            raise ValueError("the ideal is not invertible, so it has no inverse; see colon()")
        return self.parent()._from_lattice(inverse)

    def _pow_int(self, k: Any) -> FractionalIdeal:
        if abs(k) > _input.MAX_EXPONENT and self.change_ring(top := self._order.maximal_order()) != top:
            raise ValueError(
                f"the exponent exceeds the limit of {_input.MAX_EXPONENT} for an ideal; "
                "take the power of its class, or square repeatedly with reduce_equiv()"
            )
        return MonoidElement._pow_int(self, k)

    def _require_invertible(self, consequence: str) -> None:
        if not self.is_invertible():
            raise ValueError(f"the ideal is not invertible, so {consequence}")

    def _scaled(self, factor: Rationals) -> FractionalIdeal:
        space = self._order._space
        if (zero := space.vanishing([factor])) is not None:
            raise ValueError(f"the product has too small a rank: the factor vanishes at {space.noun} {zero}")
        return self.parent()._from_lattice(self._arithmetic.rescaled(self._lattice, factor))

    def ring(self) -> Order:
        r"""
        Return the order of which this is an ideal.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(2).ring()
            Totally degenerate ring with roots 0, 5, 12
        """
        return self._order

    def matrix(self, element: Any = None) -> Matrix:
        r"""
        Return the matrix of multiplication by `x` on :meth:`basis`, acting on columns.

        This is the correspondence of Latimer and MacDuffee (Theorem 2.5).

        INPUT:

        - ``element`` -- an element of the order to use for `x`; needed unless the order holds a variable

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: A = R.ideal(11, x - 5).matrix(); A
            [ 0  0  0]
            [ 1  5  0]
            [ 3  4 12]
            sage: A.charpoly() == R.defining_polynomial()
            True
        """
        return self._order._acting(element)._matrix_on(self.basis_matrix().rows()).change_ring(ZZ)

    @shows_keywords
    def quadratic_form(self, *, basis: bool = False) -> Any:
        r"""
        Return the binary form `N(x\alpha - y\beta)/N(I)` of an ideal of a quadratic order.

        With ``basis``, also return the oriented basis `(\alpha, \beta)`. The form has the discriminant of the
        order, and is primitive exactly when the ideal is invertible. Narrow classes correspond to proper classes
        of forms, and products to composition. ``S.ideal(form)`` goes back.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 23")
            sage: I = R.ideal(BinaryQF([3, 2, 8])); I
            Fractional ideal (3, x - 1)
            sage: (I^2).quadratic_form().reduced_form()
            3*x^2 - 2*x*y + 8*y^2
            sage: R.conductor().quadratic_form(basis=True)
            (2*x^2 + 2*x*y + 12*y^2, (2, x - 1))
        """
        form, *vectors = form_of_ideal(self)
        return (form, tuple(vectors)) if _input.flag(basis, "basis") else form

    def norm(self) -> Rational:
        r"""
        Return the generalised index `[S : I]`, a positive rational.

        It is multiplicative when one factor is invertible.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: P = R.ideal(5, x)
            sage: P.norm(), (P^2).norm(), (P / 2).norm()
            (5, 125, 5/8)
        """
        return self._arithmetic.norm(self._lattice)

    absolute_norm = norm

    def smallest_rational(self) -> Rational:
        r"""
        Return the least positive rational number in the ideal.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(x + 1).smallest_rational()
            78
        """
        return self._arithmetic.least_scalar(self._lattice)

    def intersection(self, other: Any) -> FractionalIdeal:
        r"""
        Return the intersection with another ideal.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(4).intersection(R.ideal(6))
            Fractional ideal (12)
        """
        return other if _is_zero(other) else self._combine(self._arithmetic.intersection, other)

    def colon(self, other: Any) -> FractionalIdeal:
        r"""
        Return `(I : J)`, the set of `k` with `kJ \subseteq I`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(1).colon(R.ideal(5, x))
            Fractional ideal (1, 1/5*x^2 - 2/5*x)
        """
        return self._combine(self._arithmetic.colon, other)

    def trace_dual(self) -> FractionalIdeal:
        r"""
        Return the set of `k` with `\operatorname{Tr}(kI) \subseteq \ZZ`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(1).trace_dual() == ~R.ideal(R.defining_polynomial().derivative())
            True
        """
        return self.parent()._from_lattice(self._arithmetic.dual(self._lattice))

    def conjugate(self) -> FractionalIdeal:
        r"""
        Return the complex conjugate, which is an ideal of the conjugate order.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 5"); P = R.ideal(3, x + 1)
            sage: P * P.conjugate() == R.ideal(3)
            True
        """
        return self._order.conjugate().ideal_monoid()._from_lattice(self._arithmetic.conjugate(self._lattice))

    def multiplier_ring(self) -> Order:
        r"""
        Return the over-order `(I : I)`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(5, x).multiplier_ring()
            Order of index 84 in Z^3 with basis (1, 0, 49), (0, 1, 36), (0, 0, 84)
        """
        return self._order._overorder(self._arithmetic.multiplier_ring(self._lattice))

    def change_ring(self, order: Any) -> FractionalIdeal:
        r"""
        Return the ideal of another order that this one generates.

        For a suborder that is the same set.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: P = R.ideal(5, x)
            sage: P.is_invertible(), P.change_ring(P.multiplier_ring()).is_invertible()
            (False, True)
        """
        if isinstance(order, SageOrder):
            order = self._order._as_order(order)
        if not isinstance(order, _OrderAsRing) or order._ambient is not self._order._ambient:
            raise TypeError(f"expected an order in {self._order._ambient}, not {brief(order)}")
        ideals = cast("Order", order).ideal_monoid()
        if order.is_suborder(self._order):
            return ideals._from_lattice(self._lattice)
        spanning = self._arithmetic.quick_generators if self._order.is_suborder(order) else self._arithmetic.vectors
        return ideals._from_lattice(order._arithmetic.generated([tuple(map(QQ, g)) for g in spanning(self._lattice)]))

    def contraction(self, order: Any) -> FractionalIdeal:
        r"""
        Return the intersection with a smaller order, as an ideal of that order.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 9")
            sage: R.maximal_order().ideal(2 + x/3).contraction(R)
            Fractional ideal (5, x + 1)
        """
        ideal = self.change_ring(order)
        ideal.ring()._as_overorder(self._order)
        return ideal.intersection(1)

    def sage_ideal(self) -> Any:
        r"""
        Return the same set as a fractional ideal of Sage's number field, if it is one of the maximal order.

        Recent versions of Sage also hold the integral ideals of other orders.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 5")
            sage: J = R.ideal(2, x + 1).sage_ideal(); J.norm(), R.ideal(J) == R.ideal(2, x + 1)
            (2, True)
        """
        fields, generators = self._order.ambient().components(), [b.values()[0] for b in self.basis()]
        if len(fields) > 1 or fields[0] is QQ:
            raise TypeError("Sage has fractional ideals only in a single number field other than Q")
        if self.multiplier_ring().is_maximal():
            return fields[0].fractional_ideal(generators)
        if self.is_integral() and find_spec("sage.rings.number_field.order_ideal"):
            return self._order.sage_order().ideal(generators)
        raise TypeError("this Sage cannot hold the ideal: it is no ideal of the maximal order")

    def is_integral(self) -> bool:
        r"""
        Return whether the ideal lies in its order.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(2, x).is_integral(), R.ideal(2, x/2).is_integral()
            (True, False)
        """
        return self._arithmetic.is_inside(self._lattice, self._arithmetic.ring)

    @shows_keywords
    def is_prime(self, *, proof: bool | None = None) -> bool:
        r"""
        Return whether this is a prime ideal of the order, which is then maximal.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(11).is_prime(), R.ideal(11, x - 5).is_prime()
            (False, True)
        """
        return self._is_prime

    @cached_property
    def _is_prime(self) -> bool:
        if not self.is_integral():
            return False
        p = int(self.smallest_rational())
        if not _input.is_proved_prime(p):
            return False
        return self.norm() == p or self in self._order.primes_above(p)

    is_maximal = is_prime

    def is_coprime(self, other: Any) -> bool:
        r"""
        Return whether the sum of two integral ideals is the whole order.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(11, x - 5).is_coprime(R.ideal(11, x)), R.ideal(5, x).is_coprime(R.conductor())
            (True, False)
        """
        other = self.parent()(other)
        if not (self.is_integral() and other.is_integral()):
            raise ValueError("both ideals must be integral")
        return (self + other).norm() == 1

    def is_zero(self) -> bool:
        r"""
        Return ``False``: a fractional ideal has full rank.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(3).is_zero()
            False
        """
        return False

    def is_trivial(self, proof: bool | None = None) -> bool:
        r"""
        Return whether the ideal is the whole order.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(11, x - 6).is_trivial(), R.ideal(11).is_trivial()
            (True, False)
        """
        return self._lattice == self._arithmetic.ring

    def inverse(self) -> FractionalIdeal:
        r"""
        Return the inverse of an invertible ideal, as ``~`` does.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(3).inverse()
            Fractional ideal (1/3)
        """
        return ~self

    def multiplicative_order(self) -> Integer | PlusInfinity:
        r"""
        Return the order of an invertible ideal in the group of all such. That of its class is ``G(I).order()``.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(11, x - 5).multiplicative_order(), R.ideal((1, -1, 1)).multiplicative_order()
            (+Infinity, 2)
        """
        self._require_invertible("no power of it is the order")
        maximal = self._order.maximal_order()
        if self.change_ring(maximal) != maximal:
            return Infinity
        # The ideals that generate the maximal order form a finite group.
        conductor = self._order.conductor()
        bound = maximal.residue_ring(conductor.change_ring(maximal)).unit_group().exponent()
        return order_from_multiple(self, bound, operation="*", check=False)

    order = multiplicative_order

    def is_invertible(self) -> bool:
        r"""
        Return whether `I (S : I) = S`.

        EXAMPLES:

        Unless the order is Gorenstein, `(I : I) = S` is not enough::

            sage: from sage_tdring import TotallyDegenerateOrder
            sage: S = TotallyDegenerateOrder([(2, 0, 0), (0, 2, 0)])
            sage: I = S.ideal(1).trace_dual()
            sage: I.multiplier_ring() == S, I.is_invertible()
            (True, False)
        """
        return self._is_invertible

    @cached_property
    def _is_invertible(self) -> bool:
        return self._arithmetic.is_invertible(self._lattice)

    def random_element(self, *args: Any, **kwds: Any) -> AlgebraElement:
        r"""
        Return a random combination of :meth:`basis`. Arguments go to ``ZZ.random_element``.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(11, x - 5).random_element() in R.ideal(11, x - 5)
            True
        """
        return sum((ZZ.random_element(*args, **kwds) * b for b in self.basis()), self._order.zero())
