"""The methods of an order that compare it with others as a ring. See "Isomorphism" in doc/beyond/orders.rst."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from sage.all import ZZ, Hom, Sequence
from sage.rings.number_field.order import Order as SageOrder

from .._support import _input
from .._support._display import brief
from ..algorithms._arithmetic import Rationals
from ..algorithms._automorphisms import isomorphism
from ..algorithms.split._space import SplitSpace
from ..algorithms.split._subrings import single_generator
from ..elements._subring import _OrderAsRing
from ..elements.element import OrderElement
from ..elements.ring_map import RingMap

if TYPE_CHECKING:
    from .order import Order


class _OrderIsomorphisms:
    """Mixin for ``Order``."""

    def _isomorphism_onto(self: Order, other: Order) -> list[Rationals] | None:
        """Return the images of ``gens`` under an isomorphism, if there is one."""
        if self._degree != other._degree or self.discriminant() != other.discriminant():
            return None
        return isomorphism(self._presentation(), other._presentation())

    def is_isomorphic(self: Order, other: Any, certificate: bool = False) -> bool | tuple[bool, RingMap | None]:
        r"""
        Return whether another order, ours or Sage's, is isomorphic to this one as a ring.

        With ``certificate``, return a pair whose second entry is an isomorphism onto the other order, or ``None``.
        Nothing is factored.

        EXAMPLES:

        Two of the paper's rings are isomorphic just when their roots differ by a translation or a reflection::

            sage: from sage_tdring import NumberRing, TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: answer, f = R.is_isomorphic(TotallyDegenerateRing([1, 8, 13], names="y"), certificate=True); f(x)
            -y + 13
            sage: NumberRing("x^3 - 2").is_isomorphic(NumberRing("x^3 - 4"))
            False
            sage: NumberRing("x^3 - 2").is_isomorphic(NumberRing("x^3 - 4").maximal_order())
            True
        """
        certificate = _input.flag(certificate, "certificate")
        if other is not ZZ and not isinstance(other, (_OrderAsRing, SageOrder)):
            raise TypeError(f"{brief(other)} is not an order")
        target: Any = other if isinstance(other, _OrderAsRing) else self._ambient._comparable_order(other)
        images = None if target is None else self._isomorphism_onto(target)
        if not certificate:
            return images is not None
        if target is None or images is None:
            return False, None
        elements = Sequence([other(target._wrap(v)) for v in images], other)
        return True, Hom(self, other)(elements, check=False)

    def _single_generator(self: Order) -> OrderElement | None:
        if self._is_generated_by_variable():
            return self.gen()
        if isinstance(self._space, SplitSpace):
            values = single_generator(self._arithmetic.split_part(), self._arithmetic.index())
            if values is None or self._arithmetic.coordinates(values) is None:
                return None
            return self._wrap(values)
        if self._degree <= 2:
            # The basis starts with 1.
            return self.basis()[-1]
        raise NotImplementedError(
            "whether an order has one generator is decided only in Z^n and in degree 2; "
            "elsewhere it asks for the solutions of an index form equation"
        )

    def is_monogenic(self: Order, certificate: bool = False) -> bool | tuple[bool, OrderElement | None]:
        r"""
        Return whether one element generates the order as a ring. This is decided in `\ZZ^n` and in degree 2.

        With ``certificate``, return a pair whose second entry is such an element, or ``None``.

        EXAMPLES:

        The monogenic orders in `\ZZ^n` are the paper's rings, and the values of a generator are the roots::

            sage: from sage_tdring import TotallyDegenerateOrder
            sage: TotallyDegenerateOrder([(0, 2, 2), (0, 0, 3)]).is_monogenic(certificate=True)
            (True, (0, -2, 1))
            sage: TotallyDegenerateOrder([(0, 2, 0), (0, 0, 2)]).is_monogenic()
            False
        """
        certificate = _input.flag(certificate, "certificate")
        generator = self._single_generator()
        if certificate:
            return generator is not None, generator
        return generator is not None
