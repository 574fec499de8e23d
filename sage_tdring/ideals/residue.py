"""Elements of the rings of :mod:`~sage_tdring.ideals.residue_ring`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from sage.all import (
    ZZ,
    Integer,
    latex,
    lcm,
    vector,
)
from sage.structure.element import CommutativeRingElement
from sage.structure.richcmp import richcmp

from .._support import _input
from .._support._boundary import using_pari
from .._support._bounded import _Powers
from .._support._display import brief
from .._support._inherited import _NoNumber, refusal
from .._support._pari import pari
from ..algorithms._abelian import word_in, word_modulo
from ..algorithms._hermite import Vector, combination, divide

if TYPE_CHECKING:
    from ..elements.element import OrderElement
    from .residue_ring import ResidueRing


class Residue(_NoNumber, _Powers, CommutativeRingElement):
    r"""
    An element of a residue ring.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
        sage: ~R.residue_ring(11)(x + 1)
        x^2 + 4*x + 1
    """

    def __init__(self, parent: ResidueRing, values: Vector) -> None:
        CommutativeRingElement.__init__(self, parent)
        self._values = tuple(divide(parent._basis, values)[1])

    def __reduce__(self) -> tuple[Any, ...]:
        ring = self.parent()
        return ring, (ring._order._ambient._stored(tuple(ring._frame.outward(self._values))),)

    def _repr_(self) -> str:
        return repr(self.lift())

    def _latex_(self) -> str:
        return rf"\overline{{{latex(self.lift())}}}"

    def __hash__(self) -> int:
        # A residue equals its lifts, and can share its hash with just one of them.
        return hash(self.lift())

    def __bool__(self) -> bool:
        return any(self._values)

    def _richcmp_(self, other: Residue, op: int) -> bool:
        return richcmp(self._values, other._values, op)

    def _add_(self, other: Residue) -> Residue:
        return type(self)(self.parent(), [x + y for x, y in zip(self._values, other._values)])

    def _neg_(self) -> Residue:
        return type(self)(self.parent(), [-x for x in self._values])

    def _mul_(self, other: Residue) -> Residue:
        return type(self)(self.parent(), self.parent()._frame.multiply(self._values, other._values))

    def _quotient(self, dividend: Any) -> Residue | None:
        """Return some ``y`` with ``self * y == dividend``, or ``None``."""
        ring = self.parent()
        basis = ring._frame.basis
        found = word_modulo([ring._frame.multiply(self._values, b) for b in basis], ring._basis, ring(dividend)._values)
        return None if found is None else type(self)(ring, combination(found, basis))

    def __invert__(self) -> Residue:
        if (inverse := self._quotient(1)) is None:
            raise ZeroDivisionError(f"{self} is not a unit")
        return inverse

    def _div_(self, other: Any) -> Residue:
        return self * ~other

    def _integer_(self, ring: Any = None) -> Integer:
        return ZZ(self.lift())

    def __int__(self) -> int:
        return int(self.lift())

    def __pari__(self) -> Any:
        if self.parent().characteristic() != self.parent().cardinality():
            raise NotImplementedError("PARI has no such residue ring; convert the lift()")
        with using_pari():
            return pari(int(self)).Mod(self.parent().cardinality())

    def _im_gens_(self, codomain: Any, im_gens: Sequence[Any], base_map: Any = None) -> Any:
        return self.lift()._im_gens_(codomain, im_gens)

    def lift(self) -> OrderElement:
        r"""
        Return a canonical element of the order with this residue.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.residue_ring(R.ideal(11, x - 5))(x^2).lift()
            3
        """
        ring = self.parent()
        coordinates = divide(ring._coordinate_basis, ring._coordinates(self._values))[1]
        return ring._order._wrap(ring._order._arithmetic.from_coordinates(coordinates))

    def is_unit(self) -> bool:
        r"""
        Return whether the residue has an inverse.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.residue_ring(11)(x + 1).is_unit(), R.residue_ring(11)(x - 1).is_unit()
            (True, False)
        """
        return self.divides(1)

    def divides(self, other: Any) -> bool:
        r"""
        Return whether ``other`` is a multiple of this residue.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.residue_ring(8)(2).divides(6*x), R.residue_ring(8)(2).divides(x)
            (True, False)
        """
        return self._quotient(other) is not None

    def is_nilpotent(self) -> bool:
        r"""
        Return whether some power is zero.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: Q = R.residue_ring(20)
            sage: Q(10*x).is_nilpotent(), Q(2).is_nilpotent()
            (True, False)
        """
        return not (self ** self.parent().cardinality().nbits())

    def inverse_of_unit(self) -> Residue:
        r"""
        Return the inverse.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: Q = R.residue_ring(20)
            sage: Q(3).inverse_of_unit()
            7
        """
        return ~self

    def multiplicative_order(self) -> Integer:
        r"""
        Return the order of a unit.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: Q = R.residue_ring(20)
            sage: Q(3).multiplicative_order()
            4
        """
        if not self.is_unit():
            raise ArithmeticError(f"{self} is not a unit, so it has no multiplicative order")
        return self.parent().unit_group()(self).order()

    def pseudo_order(self) -> list[Integer]:
        r"""
        Return the least `k` for which the `k`-th power equals an earlier one, and the exponent of that one.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0]).residue_ring(8 * (10^9 + 7))(10).pseudo_order()
            [1000000009, 3]
        """
        ring = self.parent()
        # The powers repeat from the first one that generates the same ideal as the next.
        start = Integer(0)
        power = ring.one()
        while not (power * self).divides(power):
            start += 1
            power *= self
        annihilator = ring._ideal.colon(ring._ideal + power.lift()).intersection(1)
        period = ring._order.residue_ring(annihilator)(self).multiplicative_order()
        return [start + period, start]

    def additive_order(self) -> Integer:
        r"""
        Return the least positive integer that kills the residue.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: Q = R.residue_ring(20)
            sage: Q(8*x).additive_order()
            5
        """
        ring = self.parent()
        return lcm([c.denominator() for c in ring._ideal.basis_matrix().solve_left(vector(self.lift()._vector))])

    order = additive_order

    def mod(self, ideal: Any) -> Residue:
        r"""
        Return the canonical remainder modulo an ideal of the residue ring, or modulo a generator.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: Q = R.residue_ring(20)
            sage: Q(7*x + 9).mod(4)
            3*x + 1
        """
        return self.parent()(self.parent().quotient(ideal)(self).lift())

    def inverse_mod(self, ideal: Any) -> Residue:
        r"""
        Return the canonical inverse modulo such an ideal.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: Q = R.residue_ring(20)
            sage: Q(2).inverse_mod(5)
            3
        """
        return self.parent()((~self.parent().quotient(ideal)(self)).lift())

    def is_prime(self) -> bool:
        r"""
        Return whether the residue generates a prime ideal.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: Q = R.residue_ring(20)
            sage: Q(2).is_prime(), R.residue_ring(R.ideal(121, x))(11).is_prime()
            (False, True)
        """
        return self.parent().quotient(self).is_field()

    abs = __abs__ = refusal("a residue has no absolute value")
    squarefree_part = radical = refusal("residues do not factor uniquely")

    def is_square(self) -> bool:
        r"""
        Return whether an element of a residue field is a square.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 1")
            sage: k = R.residue_field(R.ideal(7))
            sage: k(3).is_square(), k(x + 2).is_square()
            (True, False)
        """
        with using_pari():
            return self.parent()._to_sage_field(self).is_square()

    def sqrt(self, extend: bool = False, all: bool = False) -> Any:
        r"""
        Return a square root in a residue field, or with ``all`` the list of them. The field is never extended.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 1")
            sage: R.residue_field(R.ideal(7))(3).sqrt(all=True)
            [2*x, 5*x]
        """
        _input.flag(extend, "extend")
        field = self.parent()
        roots = field._roots_univariate_polynomial(field["t"]([-self, 0, 1]), multiplicities=False)
        if _input.flag(all, "all"):
            return roots
        if not roots:
            raise ValueError(f"{self} is not a square in {field}")
        return roots[0]

    def log(self, base: Any) -> Integer:
        r"""
        Return the least natural `e` for which ``base^e`` is this unit.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 1")
            sage: k = R.residue_field(R.ideal(7))
            sage: (k(x + 2)^29).log(x + 2)
            29
        """
        group = self.parent().unit_group()
        g = group.from_value(base)
        word = word_in([group._exponents_of(g)], group._exponents_of(group.from_value(self)), group._orders)
        if word is None:
            raise ValueError(f"{self} is not a power of {brief(base)}")
        return Integer(word[0]) % g.order()
