"""The methods of an order that give its units, its classes and its zeta function."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from sage.all import ZZ, cached_method, prod

from ._support import _input
from .algorithms._arithmetic import Arithmetic
from .class_group import ClassGroup
from .class_monoid import IdealClassMonoid
from .unit_group import UnitGroup, _units_of_order
from .weak_classes import WeakEquivalenceClassMonoid
from .zeta import ZetaFunction


class _OrderClasses:
    """Mixin for ``Order``."""

    _arithmetic: Arithmetic
    _monoid_class: type = IdealClassMonoid

    def _certify(self, proof: bool | None) -> None:
        """Prove what the groups rest on, if that is asked for. It proves all that was cached, too."""
        if _input.proof_flag(proof):
            self._arithmetic.space.certify()

    @cached_property
    def _unit_group(self) -> UnitGroup:
        return _units_of_order(self)

    def unit_group(self, proof: bool | None = None) -> UnitGroup:
        r"""
        Return the group of units, which are vectors of signs (4.3 and 4.4 of the paper).

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 5, 12]).unit_group().gens_values()
            (-1,)
            sage: TotallyDegenerateRing([0, 1, 2, 3]).unit_group().order()
            8
        """
        self._certify(proof)
        return self._unit_group

    @cached_property
    def _class_group(self) -> ClassGroup:
        # Not a cached_method: reading an alias of one replaces its cache.
        return ClassGroup(self)

    def class_group(self, proof: bool | None = None) -> ClassGroup:
        r"""
        Return the group of classes of invertible ideals, as an ``AbelianGroup``.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: G = R.class_group(); G
            Class group of order 24 with structure C2 x C12 of Totally degenerate ring with roots 0, 5, 12
            sage: G(R.ideal(11, x - 5)).exponents()
            (0, 4)
        """
        self._certify(proof)
        return self._class_group

    picard_group = class_group

    def class_number(self, proof: bool | None = None) -> Any:
        r"""
        Return the order of the class group.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 5, 12]).class_number()
            24
        """
        return self.class_group(proof).order()

    @cached_property
    def _monoid(self) -> IdealClassMonoid:
        return self._monoid_class(self)

    def ideal_class_monoid(self, proof: bool | None = None) -> IdealClassMonoid:
        r"""
        Return the monoid of classes of all fractional ideals.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 5, 12]).ideal_class_monoid().cardinality()
            114
        """
        self._certify(proof)
        return self._monoid

    @cached_method
    def weak_equivalence_class_monoid(self) -> WeakEquivalenceClassMonoid:
        r"""
        Return the monoid of fractional ideals up to isomorphism at every prime.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 4, 8, 12]).weak_equivalence_class_monoid().cardinality()
            960
        """
        return WeakEquivalenceClassMonoid(self)

    def euler_factor(self, p: Any) -> Any:
        r"""
        Return `(1 - T)^{A(p)}`, whose inverse at `T = p^{-s}` is a factor of the zeta function.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.euler_factor(5).factor()
            (T - 1)^2
        """
        T = ZZ["T"].gen()
        return prod([1 - T**f for f in self._arithmetic.residue_degrees(_input.prime(p))])

    def zeta_function(self, prec: int = 53) -> ZetaFunction:
        r"""
        Return the Euler product over the maximal ideals, evaluated to ``prec`` bits.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.zeta_function()(2)  # rel tol 1e-13
            2.79042668430020
        """
        return ZetaFunction(self, _input.integer(prec, "the precision", least=2))

    def zeta_coefficients(self, n: Any) -> list[Any]:
        r"""
        Return the first `n` Dirichlet coefficients of the zeta function.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.zeta_coefficients(12)
            [1, 2, 2, 3, 2, 4, 2, 4, 3, 4, 3, 6]
        """
        return self.zeta_function().coefficients(n)

    def zeta_residue(self) -> Any:
        r"""
        Return the limit of `(s - 1)^n \zeta(s)` at `s = 1`, a rational number.

        EXAMPLES:

        The class number formula::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.zeta_residue(), 2^3 * R.class_number() / (R.unit_group().order() * R.index())
            (8/35, 8/35)
        """
        return self.zeta_function().residue()
