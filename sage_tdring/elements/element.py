r"""
Elements of algebras and of their orders

An element is its tuple of values, one in each component, and arithmetic is componentwise.

EXAMPLES::

    sage: from sage_tdring import TotallyDegenerateRing
    sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
    sage: (x^2 - 5*x).values()
    (0, 0, 84)
    sage: R((0, 0, 84))
    x^2 - 5*x
    sage: x / 2
    (0, 5/2, 6)
"""

from __future__ import annotations

import builtins
import operator
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import TYPE_CHECKING, Any

from sage.all import QQ, ZZ, Infinity, Integer, PolynomialRing, Rational, free_module_element, latex, lcm, matrix, prod
from sage.structure.element import CommutativeRingElement
from sage.structure.richcmp import op_EQ, op_NE, richcmp

from .._support import _input
from .._support._boundary import using_pari
from .._support._bounded import _Powers
from .._support._inherited import refusal
from .._support._pari import pari
from .._support._pools import Recipe, Travels
from .._support._types import Matrix, PlusInfinity, Polynomial
from ..algorithms._arithmetic import Space
from ._number_field_names import _NumberFieldNames
from ._sage_fields import in_field, ordered

if TYPE_CHECKING:
    from ._ring_of_vectors import _RingOfVectors

_SIGN_LIMIT = 2**16


def _root_order(f: Polynomial) -> int:
    """Return the order of a root of a monic irreducible polynomial, or 0 if it is infinite."""
    if f.denominator() != 1 or abs(f[0]) != 1:
        return 0
    if f.degree() == 1:
        return 1 if f[0] == -1 else 2
    with using_pari():
        return int(pari(f).poliscyclo())


class _ScaledByElements:
    """Marks a class whose ``__mul__`` takes ring elements."""


class AlgebraElement(_NumberFieldNames, _Powers, Travels, CommutativeRingElement):
    r"""
    An element of `\QQ^n` or of another product of number fields.

    An exponent may be up to `10^8`, or of any size if each value is zero or a root of unity.

    EXAMPLES::

        sage: from sage_tdring import SplitAlgebra
        sage: K = SplitAlgebra(3)
        sage: K((1, 2, 3))^2 - 1/2
        (1/2, 7/2, 17/2)
    """

    def __init__(self, parent: _RingOfVectors, vector: Iterable[Any]) -> None:
        CommutativeRingElement.__init__(self, parent)
        self._vector = tuple(vector)

    @property
    def _space(self) -> Space:
        return self.parent()._space

    def __reduce__(self) -> tuple[Any, ...]:
        return self.parent(), (self.parent()._ambient._stored(self._vector),)

    def _transit_form(self) -> Recipe:
        return operator.methodcaller("_wrap", self._vector), (self.parent(),)

    def _repr_(self) -> str:
        return self.parent()._format(self._vector, str)

    def _latex_(self) -> str:
        return self.parent()._format(self._vector, latex)

    def __hash__(self) -> int:
        # A constant equals a rational number, so it must hash like one.
        scalar = self._space.as_scalar(self._vector)
        if scalar is not None:
            return hash(scalar)
        return self.parent()._ambient._hash_of(self._vector)

    def __bool__(self) -> bool:
        return any(self._vector)

    def _richcmp_(self, other: AlgebraElement, op: int) -> bool:
        if op not in (op_EQ, op_NE) and self.parent()._ambient._is_embedded:
            return richcmp([*map(ordered, self.values())], [*map(ordered, other.values())], op)
        return richcmp(self._vector, other._vector, op)

    def _new(self, values: Iterable[Any]) -> AlgebraElement:
        return type(self)(self.parent(), values)

    def _add_(self, other: AlgebraElement) -> AlgebraElement:
        return self._new(map(operator.add, self._vector, other._vector))

    def _sub_(self, other: AlgebraElement) -> AlgebraElement:
        return self._new(map(operator.sub, self._vector, other._vector))

    def __mul__(self, other: Any) -> AlgebraElement:
        # Sage keeps the acting parent of an action for ever, so orders do not act on ideals through one.
        return other * self if isinstance(other, _ScaledByElements) else CommutativeRingElement.__mul__(self, other)

    def _mul_(self, other: AlgebraElement) -> AlgebraElement:
        ring = self.parent()
        return type(self)(ring, ring._space.multiply(self._vector, other._vector))

    def _neg_(self) -> AlgebraElement:
        return self._new(map(operator.neg, self._vector))

    def __invert__(self) -> AlgebraElement:
        space, ambient = self._space, self.parent().ambient()
        if (zero := space.vanishing([self._vector])) is not None:
            raise ZeroDivisionError(f"the element is zero at {space.noun} {zero}")
        return ambient.element_class(ambient, space.invert(self._vector))

    def _div_(self, other: AlgebraElement) -> AlgebraElement:
        inverse = ~other
        return inverse._new(self._space.multiply(self._vector, inverse._vector))

    def _pow_int(self, k: Any) -> AlgebraElement:
        if abs(k) > _input.MAX_EXPONENT:
            minimal = (f // f.gcd(f.derivative()) for f in self._space.charpolys(self._vector))
            if any(f[0] and not _root_order(f) for f in minimal):
                raise ValueError(
                    f"the exponent exceeds the limit of {_input.MAX_EXPONENT} for an element whose powers grow; "
                    "take the power in a residue ring or in the unit group"
                )
        return CommutativeRingElement._pow_int(self, k)

    def _rational_(self) -> Rational:
        if (scalar := self._space.as_scalar(self._vector)) is None:
            raise TypeError("the element is not constant")
        return scalar / 1

    def _integer_(self, ring: Any = None) -> Integer:
        return ZZ(self._rational_())

    def __int__(self) -> int:
        return int(self._rational_())

    def __pari__(self, name: str = "y") -> Any:
        with using_pari():
            scalar = self._space.as_scalar(self._vector)
            if scalar is not None:
                return pari(scalar)
            if len(self._space.sizes) == 1:
                return self.values()[0].__pari__(name)
            variable = self.parent()._variable
            if variable is None:
                raise TypeError("PARI has no products of fields; convert one of the element's values()")
            modulus = pari(variable.minimal_polynomial().list()).Polrev(name)
            return pari(self.list()).Polrev(name).Mod(modulus)

    def _pari_init_(self) -> str:
        return str(self.__pari__())

    def _number_field_(self, field: Any) -> Any:
        if (scalar := self._space.as_scalar(self._vector)) is not None:
            return field(scalar)
        value, *others = self.values()
        if others:
            raise TypeError("the element has several components; choose one of its values()")
        return field(in_field(value, field))

    def _polynomial_(self, ring: Any) -> Polynomial:
        base = ring.base_ring()
        if base not in (ZZ, QQ) or self._space.as_scalar(self._vector) is not None:
            return ring(base(self))
        if ring.ngens() > 1:
            return ring(self.polynomial())
        return ring(PolynomialRing(base, ring.variable_name())(self.polynomial().list()))

    def _im_gens_(self, codomain: Any, im_gens: Sequence[Any], base_map: Any = None) -> Integer:
        ring = self.parent()
        if ring._is_generated_by_variable():
            return codomain(self.polynomial()(im_gens[0]))
        basis = matrix(QQ, [b._vector for b in ring.basis()])
        coordinates = map(ring.base_ring(), basis.solve_left(free_module_element(QQ, self._vector)))
        return sum((codomain(c) * image for c, image in zip(coordinates, im_gens)), codomain.zero())

    def _matrix_on(self, basis: Sequence[Any]) -> Matrix:
        """Return the matrix of multiplication on some vectors that span the algebra, acting on columns."""
        images = matrix(QQ, [self._space.multiply(self._vector, tuple(b)) for b in basis])
        return matrix(QQ, basis).solve_left(images).transpose()

    def _square_roots(self) -> Iterator[Any]:
        ring = self.parent()
        with using_pari():
            values = [field(v) for field, v in zip(ring.ambient()._fields, self.values())]
            if not all(v.is_square() for v in values):
                return
            roots = [v.sqrt() for v in values]
        choices = [(root, -root) if root else (root,) for root in roots]
        for count, root in enumerate(product(*choices)):
            if count > _SIGN_LIMIT:
                raise NotImplementedError(f"square roots are found among at most {_SIGN_LIMIT} choices of signs")
            if root in ring:
                yield ring(root)

    def values(self) -> tuple[Any, ...]:
        r"""
        Return the components; for a polynomial with integer roots, its values at the increasing roots.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: (x + 1).values()
            (1, 6, 13)
        """
        return self.parent().ambient()._values(self._vector)

    def polynomial(self) -> Polynomial:
        r"""
        Return the polynomial of degree less than `n` that gives this element.

        Its coefficients are integers in `\ZZ[x]/(\chi)`, and rationals elsewhere.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R((1, 26, 145)).polynomial()
            x^2 + 1
        """
        return self.parent()._polynomial(self._vector)

    def lift(self) -> Polynomial:
        r"""
        Return :meth:`polynomial`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: (x^3).lift().parent()
            Univariate Polynomial Ring in x over Integer Ring
        """
        return self.polynomial()

    def list(self) -> builtins.list[Integer | Rational]:
        r"""
        Return the `n` coefficients of :meth:`polynomial`, or without a variable the coordinates.

        ``R(list)`` reads a list as values, so go back through a polynomial.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: (x^2 + 3).list(), (x/2).list()
            ([3, 0, 1], [0, 5/2, 6])
        """
        if self.parent()._variable is None:
            return [*self._vector]
        return self.polynomial().padded_list(self._space.degree)

    def matrix(self) -> Matrix:
        r"""
        Return the matrix of multiplication on the powers of `x`, or else on the ring's basis.

        As for Sage's number fields, its *rows* are the images. The matrix of an ideal acts on columns.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: x.matrix()
            [  0   1   0]
            [  0   0   1]
            [  0 -60  17]
        """
        ring = self.parent()
        if ring._variable is None:
            return self._matrix_on([b._vector for b in ring.basis()]).transpose().change_ring(ring.base_ring())
        f, x = self.polynomial(), self.polynomial().parent().gen()
        chi = f.parent()(ring._variable.minimal_polynomial().list())
        return matrix(f.base_ring(), [(f * x**k % chi).padded_list(chi.degree()) for k in range(chi.degree())])

    def charpoly(self, var: str = "x") -> Polynomial:
        r"""
        Return the characteristic polynomial of multiplication.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: (x^2 - 5*x).charpoly()
            x^3 - 84*x^2
        """
        return PolynomialRing(self.parent().base_ring(), var)(prod(self._space.charpolys(self._vector)).list())

    def minpoly(self, var: str = "x") -> Polynomial:
        r"""
        Return the minimal polynomial.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: (x^2 - 5*x).minpoly()
            x^2 - 84*x
        """
        f = self.charpoly(var)
        return f // f.gcd(f.derivative())

    def is_integral(self) -> bool:
        r"""
        Return whether the element lies in the maximal order.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: (x/2).is_integral(), ((x^2 + x)/2).is_integral()
            (False, True)
        """
        return all(f.denominator() == 1 for f in self._space.charpolys(self._vector))

    def is_totally_positive(self) -> bool:
        r"""
        Return whether the element is no zero divisor, and is positive in every real embedding.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 - 3")
            sage: (2 + x).is_totally_positive(), (1 + x).is_totally_positive()
            (True, False)
        """
        return not self.is_zero_divisor() and -1 not in self._space.signs(self._vector)

    def multiplicative_order(self) -> Integer | PlusInfinity:
        r"""
        Return the least positive `k` with `y^k = 1`, or infinity. A zero divisor has none.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R(-1).multiplicative_order(), (x + 1).multiplicative_order()
            (2, +Infinity)
        """
        if self.is_zero_divisor():
            raise ArithmeticError("a zero divisor has no multiplicative order")
        orders = [_root_order(f // f.gcd(f.derivative())) for f in self._space.charpolys(self._vector)]
        return lcm(orders) if all(orders) else Infinity

    def additive_order(self) -> PlusInfinity:
        r"""
        Return 1 for zero, and infinity otherwise.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: x.additive_order()
            +Infinity
        """
        return Infinity if self else Integer(1)

    def mod(self, ideal: Any) -> OrderElement:
        r"""
        Return the canonical remainder modulo an ideal, or modulo the ideal that an element generates.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: (x + 1).mod(R.ideal(11, x - 5)), (13*x).mod(10)
            (6, 3*x)
        """
        if hasattr(ideal, "reduce") and hasattr(ideal, "multiplier_ring"):
            return ideal.reduce(self)
        if self.parent().base_ring() is not ZZ:
            raise TypeError("remainders are taken in an order, modulo one of its ideals")
        return self.parent().ideal(ideal).reduce(self) if ideal else self

    def inverse_mod(self, ideal: Any) -> OrderElement:
        r"""
        Return the canonical inverse modulo an integral ideal.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: (x + 1).inverse_mod(R.ideal(11, x - 5))
            2
        """
        order = ideal.ring() if hasattr(ideal, "multiplier_ring") else self.parent()
        if order.base_ring() is not ZZ:
            raise TypeError("remainders are taken in an order, modulo one of its ideals")
        return (~order.residue_ring(ideal)(self)).lift()

    def sqrt(self, extend: bool = False, all: bool = False) -> builtins.list[OrderElement]:
        r"""
        Return a square root in the same ring, or with ``all`` the list of them.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: (x^2 + 2*x + 1).sqrt(all=True)
            [x + 1, -x - 1]
        """
        _input.flag(extend, "extend")
        if _input.flag(all, "all"):
            return [*self._square_roots()]
        if (root := next(self._square_roots(), None)) is None:
            raise ValueError(f"the element is not a square in {self.parent()}")
        return root

    def is_square(self) -> bool:
        r"""
        Return whether the element has a square root in its ring.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: (x^2).is_square(), x.is_square()
            (True, False)
        """
        return next(self._square_roots(), None) is not None

    def is_prime(self) -> bool:
        r"""
        Return whether the element generates a prime ideal.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: (x + 1).is_prime(), TotallyDegenerateRing([0, 2])((1, 3)).is_prime()
            (False, True)
        """
        with using_pari():
            ring = self.parent()
            if not self.is_zero_divisor():
                return ring.base_ring() is ZZ and ring.ideal(self).is_prime()
            # The ideal must be the kernel of the map to one component.
            if [bool(v) for v in self.values()].count(False) > 1:
                return False
            basis = matrix(QQ, [b._vector for b in ring.basis()])
            multiples = self._matrix_on(basis.rows())
            return ring.base_ring() is QQ or set(multiples.change_ring(ZZ).elementary_divisors()) <= {0, 1}

    abs = __abs__ = refusal("an element has an absolute value in each embedding; see values()")
    n = numerical_approx = refusal("an element has a numerical value in each embedding; see values()")
    subs = substitute = refusal("substitute in polynomial(), or use the ring's hom()")
    # Sage moves an algebra with one component into the category of fields, which brings these.
    squarefree_part = radical = refusal("elements do not factor uniquely; factor their ideals")
    order = additive_order

    def base_extend(self, base: Any) -> AlgebraElement:
        r"""
        Return the element in the ambient algebra, for the base `\QQ`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: x.base_extend(QQ)
            (0, 5, 12)
        """
        if base not in (QQ, self.base_ring()):
            raise TypeError("the base can be extended only to QQ")
        return self.parent().ambient()(self) if base is QQ else self

    def norm(self) -> Integer | Rational:
        r"""
        Return the norm: in `\QQ^n`, the product of the values.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: (x + 1).norm()
            78
        """
        return self.parent().base_ring()(self._space.norm(self._vector))

    def conjugate(self) -> AlgebraElement:
        r"""
        Return the complex conjugate. Each component must be totally real or a CM field.

        It lies in the same order if it can, and otherwise in the algebra.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^4 + x^3 + 3*x + 9")
            sage: x * x.conjugate(), x.conjugate() in R
            (3, False)
        """
        ring, image = self.parent(), self._space.conjugate(self._vector)
        return (ring if ring._has_vector(image) else ring._ambient)._wrap(image)

    def trace(self) -> Integer | Rational:
        r"""
        Return the trace: in `\QQ^n`, the sum of the values.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: (x + 1).trace()
            20
        """
        return self.parent().base_ring()(self._space.trace(self._vector))

    def is_unit(self) -> bool:
        r"""
        Return whether the element has an inverse in the algebra.

        EXAMPLES::

            sage: from sage_tdring import SplitAlgebra
            sage: K = SplitAlgebra(3)
            sage: K((1, 2, 3)).is_unit(), K((0, 2, 3)).is_unit()
            (True, False)
        """
        return not self.is_zero_divisor()

    def is_zero_divisor(self) -> bool:
        r"""
        Return whether some value is zero.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: (x - 5).is_zero_divisor(), (x - 6).is_zero_divisor()
            (True, False)
        """
        return self._space.vanishing([self._vector]) is not None

    def is_nilpotent(self) -> bool:
        r"""
        Return whether the element is nilpotent, which only zero is.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: x.is_nilpotent(), (x * (x - 5) * (x - 12)).is_nilpotent()
            (False, True)
        """
        return not self

    def inverse_of_unit(self) -> AlgebraElement:
        r"""
        Return the inverse in the same ring, where ``~`` gives it in the ambient algebra.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 2])
            sage: (x - 1).inverse_of_unit()
            x - 1
        """
        if not self.is_unit():
            raise ArithmeticError("the element is not a unit")
        return self.parent()(~self)

    def divides(self, other: Any) -> bool:
        r"""
        Return whether ``other`` is a multiple of this element in its ring.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: x.divides(x^2 + x), (2*x).divides(x^2)
            (True, False)
        """
        with using_pari():
            ring = self.parent()
            multiples = matrix(QQ, [(self * b)._vector for b in ring.basis()])
            return free_module_element(ring(other)._vector) in multiples.row_module(ring.base_ring())


# The name under which the elements of Q^n are known.
SplitAlgebraElement = AlgebraElement


class OrderElement(AlgebraElement):
    r"""
    An element of an order.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateOrder
        sage: S = TotallyDegenerateOrder([(2, 0, 0), (0, 2, 0)])
        sage: S((1, 3, 5)) * S((2, 0, 0))
        (2, 0, 0)
    """

    def is_unit(self) -> bool:
        r"""
        Return whether the element is a unit of its order, that is, its norm is `\pm 1`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 2])
            sage: (x - 1).is_unit(), (x + 1).is_unit()
            (True, False)
        """
        return self.norm().is_unit()


class PolynomialElement(OrderElement):
    r"""
    An element of `\ZZ[x]/(\chi)`.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
        sage: x^3
        17*x^2 - 60*x
    """

    def polynomial(self) -> Polynomial:
        r"""
        Return the integer polynomial of degree less than `n` that gives this element.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R((1, 26, 145)).polynomial()
            x^2 + 1
        """
        return self.parent()._polynomial(self._vector).change_ring(ZZ)
