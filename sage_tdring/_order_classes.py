"""The methods of an order that give its units, its classes and its zeta function."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from sage.all import ZZ, cached_method, prod

from ._support import _input
from .algorithms._arithmetic import Arithmetic
from .class_group import ClassGroup, NarrowClassGroup
from .class_monoid import IdealClassMonoid
from .lattice_classes import LatticeClasses, _ranks
from .unit_group import OrderUnitGroup, UnitGroup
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
        return OrderUnitGroup(self)

    def unit_group(self, proof: bool | None = None) -> UnitGroup:
        r"""
        Return the group of units. In `\ZZ^n` they are vectors of signs (4.3 and 4.4 of the paper).

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 5, 12]).unit_group().gens_values()
            (-1,)
            sage: TotallyDegenerateRing([0, 1, 2, 3]).unit_group().order()
            8
        """
        self._certify(proof)
        return self._unit_group

    def regulator(self, proof: bool | None = None, prec: int = 53) -> Any:
        r"""
        Return the regulator of the unit group, to ``prec`` bits. It is 1 if the group is finite.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: NumberRing("x^2 - 8").regulator(), log(3 + sqrt(8.0))  # rel tol 1e-14
            (1.76274717403909, 1.76274717403909)
        """
        self._certify(proof)
        return self._arithmetic.units.regulator(_input.integer(prec, "the precision", least=2))

    @cached_property
    def _class_group(self) -> ClassGroup:
        # Not a cached_method: reading an alias of one replaces its cache.
        return ClassGroup(self)

    def class_group(self, proof: bool | None = None) -> ClassGroup:
        r"""
        Return the group of classes of invertible ideals, as an ``AbelianGroup``.

        With ``proof=False``, the class groups and units of number fields rest on GRH. The default is
        ``proof.number_field()``, and in `\ZZ^n` it makes no difference.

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
    def _narrow_class_group(self) -> ClassGroup:
        return NarrowClassGroup(self)

    def narrow_class_group(self, proof: bool | None = None) -> ClassGroup:
        r"""
        Return the group of invertible ideals modulo those with a totally positive generator.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.narrow_class_group().gens_orders()
            (2, 2, 2, 12)
        """
        self._certify(proof)
        return self._narrow_class_group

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

    @cached_property
    def _lattice_classes(self) -> dict[Any, LatticeClasses]:
        return {}

    def lattice_classes(self, ranks: Any, group: str = "GL", *, proof: bool | None = None) -> LatticeClasses:
        r"""
        Return the lazy set of the isomorphism classes of lattices over this order.

        INPUT:

        - ``ranks`` -- one rank, or a rank for each of ``ambient().components()``
        - ``group`` -- ``"GL"`` (default), or ``"SL"`` for oriented lattices
        - ``proof`` -- as for :meth:`class_group`

        At a Bass prime nothing is enumerated. At any other, the cost can be exponential in the ranks.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.lattice_classes(1).cardinality(), R.lattice_classes([2, 1, 0]).cardinality()
            (114, 2)
        """
        key = _ranks(self, ranks), _input.is_special(group)
        if key not in self._lattice_classes:
            self._lattice_classes[key] = LatticeClasses(self, *key)
        if _input.proof_flag(proof):
            self._lattice_classes[key]._genera.space.certify()
        return self._lattice_classes[key]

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
        Return the polynomial whose inverse at `T = p^{-s}` is a factor of the zeta function.

        It has a factor `1 - T^f` for each maximal ideal of norm `p^f`, so in `\ZZ^n` it is `(1 - T)^{A(p)}`.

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

    def zeta_residue(self, proof: bool | None = None) -> Any:
        r"""
        Return the limit of `(s - 1)^m \zeta(s)` at `s = 1`, for `m` components.

        It is an exact rational in `\ZZ^n`, and elsewhere a real number.

        EXAMPLES:

        The class number formula::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.zeta_residue(), 2^3 * R.class_number() / (R.unit_group().order() * R.index())
            (8/35, 8/35)
        """
        return self.zeta_function().residue(proof)
