"""What algebras, orders and residue rings share."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import TYPE_CHECKING, Any

from sage.all import Integer, PolynomialRing, PowerSeriesRing, Rings

from .._support import _input
from .._support._display import brief
from .._support._inherited import refusal
from .ring_ideal import RingIdeal
from .ring_map import _RingMaps

if TYPE_CHECKING:
    from ..ideals.ideal import FractionalIdeal
    from .element import AlgebraElement


class _Ring:
    """Mixin for algebras, orders and residue rings."""

    __call__: Any
    _roots_of_unity: Any
    is_field: Any
    ideal: Any

    def _ideal_class_(self, n: int = 0) -> Any:
        return RingIdeal

    def _Hom_(self, codomain: Any, category: Any = None) -> _RingMaps:
        # Sage takes this error as the sign to make a homset of its own.
        if codomain not in Rings() or (category is not None and not category.is_subcategory(Rings())):
            raise TypeError("these are not maps of rings")
        return _RingMaps(self, codomain, category)

    localization = refusal("localisations are not built; an order has local_overorder() and p_maximal_overorder()")

    def _cover(self) -> tuple[Any, Any]:
        """Return a ring of vectors, and a basis of the ideal by which this is its quotient."""
        return self, ()

    def _idempotent_choices(self, count: int, limit: int | None) -> Iterator[tuple[int, ...]]:
        """Yield each way to take or leave ``count`` primitive idempotents, unless there are too many."""
        if (limit := _input.limit(limit)) is not None and 2**count > limit:
            raise ValueError(f"there are 2^{count} idempotents, more than the limit of {limit} for a list")
        return product((0, 1), repeat=count)

    def _lift(self, x: Any) -> AlgebraElement:
        return x

    def _coerce_(self, x: Any) -> Any:
        # The polynomial rings of Sage 9.5 call this.
        return self.coerce(x)  # type: ignore[attr-defined]

    def __getitem__(self, names: Any) -> Any:
        if isinstance(names, list):
            return PowerSeriesRing(self, ",".join(map(str, names)))
        if not all(isinstance(name, str) for name in (names if isinstance(names, tuple) else [names])):
            raise TypeError(f"the variables of a polynomial ring must be named by strings, not {brief(names)}")
        return PolynomialRing(self, names)

    def zero_ideal(self) -> RingIdeal:
        r"""
        Return the zero ideal. In an order it is no fractional ideal.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ideal(3) + R.zero_ideal()
            Fractional ideal (3)
        """
        return RingIdeal(self, [0])

    def is_commutative(self) -> bool:
        r"""
        Return ``True``.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.is_commutative()
            True
        """
        return True

    def unit_ideal(self) -> FractionalIdeal | RingIdeal:
        r"""
        Return the whole ring as an ideal.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.quotient(10).unit_ideal().is_one()
            True
        """
        return self.ideal(1)

    def is_prime_field(self) -> bool:
        r"""
        Return whether the ring is `\QQ` or has a prime number of elements.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.quotient(R.ideal(11, x)).is_prime_field(), R.is_prime_field()
            (True, False)
        """
        cover, floor = self._cover()
        return self.is_field() and (self.order().is_prime() if floor else cover.degree() == 1)  # type: ignore[attr-defined]

    def zeta(self, n: Any = 2, all: bool = False) -> Any:
        r"""
        Return a unit of order exactly `n`, or with ``all`` the list of them.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.zeta(), len(R.ambient().zeta(2, all=True))
            (-1, 7)
        """
        n = _input.integer(n, "n", least=1)
        exists = self.zeta_order() % n == 0
        if _input.flag(all, "all"):
            return self._roots_of_order(n) if exists else []
        if not exists:
            raise ValueError(f"there is no root of unity of order {n} in {self}")
        if n == 1:
            return self(1)
        if n == 2 and self(2):
            return self(-1)
        return self(self._roots_of_unity(n).an_element().value())

    def _roots_of_order(self, n: int) -> list[Any]:
        return [self(u.value()) for u in self._roots_of_unity(n).list() if u.order() == n]

    def zeta_order(self) -> Integer:
        r"""
        Return the greatest order of a root of unity.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.zeta_order(), R.quotient(R.ideal(11, x)).zeta_order()
            (2, 10)
        """
        return self._roots_of_unity(None).exponent()
