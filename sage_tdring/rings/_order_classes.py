"""The methods of an order that give its units, its classes and its zeta function."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any
from weakref import WeakValueDictionary

from sage.all import ZZ, Integer, Rational, cached_method, prod

from .._support import _input
from .._support._boundary import using_pari
from .._support._help import shows_keywords
from .._support._types import Polynomial, RealNumber
from ..algorithms.etale._saturation import certify_units
from ..algorithms.etale._space import EtaleSpace
from ..elements.cm_type import CMType
from ..groups.unit_group import UnitGroup
from ..invariants._norm_equations import elements_of_norm
from ..invariants.class_group import ClassGroup, NarrowClassGroup
from ..invariants.class_monoid import IdealClassMonoid
from ..invariants.lattice_classes import LatticeClasses, _ranks
from ..invariants.order_units import OrderUnitGroup
from ..invariants.polarized_classes import PolarizedClasses
from ..invariants.ray_class_group import RayClassGroup, _ray_modulus, _ray_places
from ..invariants.weak_classes import WeakEquivalenceClassMonoid
from ..invariants.zeta import SolomonZetaFunction, ZetaFunction

if TYPE_CHECKING:
    from ..elements.element import OrderElement
    from ..ideals.ideal import FractionalIdeal
    from .order import Order


class _OrderClasses:
    """Mixin for ``Order``."""

    _monoid_class: type = IdealClassMonoid

    def _certify(self: Order, proof: bool | None) -> None:
        """Prove what the groups rest on, if that is asked for. It proves all that was cached, too."""
        if _input.proof_flag(proof):
            self._arithmetic.space.certify()

    def _certify_units(self: Order, proof: bool | None) -> bool:
        """Prove only the units of the fields, if that is asked for, and return whether they are free of GRH."""
        proof = _input.proof_flag(proof)
        if not isinstance(self._space, EtaleSpace):
            return True
        with using_pari():
            if proof:
                for F in self._space.fields:
                    certify_units(F)
            return proof or all(len(F.units) == 1 for F in self._space.fields)

    @cached_property
    def _unit_group(self: Order) -> UnitGroup:
        return OrderUnitGroup(self)

    def unit_group(self: Order, proof: bool | None = None) -> UnitGroup:
        r"""
        Return the group of units. In `\ZZ^n` they are vectors of signs (4.3 and 4.4 of the paper).

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 5, 12]).unit_group().gens_values()
            (-1,)
            sage: TotallyDegenerateRing([0, 1, 2, 3]).unit_group().order()
            8
        """
        self._certify_units(proof)
        return self._unit_group

    def regulator(self: Order, proof: bool | None = None, prec: int = 53) -> RealNumber:
        r"""
        Return the regulator of the unit group, to ``prec`` bits, at most `10^7`. It is 1 if the group is finite.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: NumberRing("x^2 - 8").regulator(), log(3 + sqrt(8.0))  # rel tol 1e-14
            (1.76274717403909, 1.76274717403909)
        """
        self._certify_units(proof)
        return self._arithmetic.units.regulator(_input.precision(prec))

    def elements_of_norm(self: Order, n: Any, proof: bool | None = None) -> list[OrderElement]:
        r"""
        Return the elements of norm `n`, one from each orbit under the units of norm 1.

        This factors `n`, and refuses to go through more than `10^6` candidates. With ``proof=False``, that the list
        is complete may rest on GRH. If the units have a large index in those of the maximal order, the elements can be
        very long.

        EXAMPLES:

        The number 19 is not of the form `a^2 + 5b^2`, but 21 is, with `a = 1` or 4. The second ring has no unit of
        norm `-1`::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 5")
            sage: R.elements_of_norm(19), sorted(abs(y.trace()) / 2 for y in R.elements_of_norm(21))
            ([], [1, 1, 4, 4])
            sage: S.<y> = NumberRing("y^2 - 3")
            sage: len(S.elements_of_norm(2)), len(S.elements_of_norm(-2))
            (0, 1)
        """
        return elements_of_norm(self, _input.integer(n, "the norm"), _input.proof_flag(proof))

    @cached_property
    def _class_groups(self: Order) -> dict[type, ClassGroup]:
        return {}

    def _class_group_of_kind(self: Order, kind: type, invariants: Sequence[Integer] | None = None) -> ClassGroup:
        """Return the class group or the narrow one. Known ``invariants`` spare computing anything."""
        if kind not in self._class_groups:
            self._class_groups[kind] = kind(self, invariants)
        return self._class_groups[kind]

    @property
    def _class_group(self: Order) -> ClassGroup:
        # Not a cached_method: reading an alias of one replaces its cache.
        return self._class_group_of_kind(ClassGroup)

    def class_group(self: Order, proof: bool | None = None) -> ClassGroup:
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

    def class_number(self: Order, proof: bool | None = None) -> Integer:
        r"""
        Return the order of the class group.

        With a large conductor this can be far quicker than :meth:`class_group`; see :doc:`number_rings`.

        EXAMPLES::

            sage: from sage_tdring import NumberRing, TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 5, 12]).class_number()
            24
            sage: f = next_prime(2^256)
            sage: NumberRing(polygen(ZZ)^2 + f^2).class_number() == (f - kronecker(-4, f)) / 2
            True
        """
        self._certify(proof)
        return Integer(self._arithmetic.class_number())

    @property
    def _narrow_class_group(self: Order) -> ClassGroup:
        return self._class_group_of_kind(NarrowClassGroup)

    def narrow_class_group(self: Order, proof: bool | None = None) -> ClassGroup:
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

    def _number_of_real_places(self: Order) -> int:
        return len(self._space.signs(self._space.one))

    @cached_property
    def _ray_class_groups(self: Order) -> WeakValueDictionary[tuple[Any, ...], RayClassGroup]:
        return WeakValueDictionary()

    @shows_keywords
    def ray_class_group(self: Order, modulus: Any, places: Any = (), *, proof: bool | None = None) -> ClassGroup:
        r"""
        Return the invertible ideals prime to a modulus, modulo those with a generator that is 1 modulo it.

        This goes beyond the paper; see :mod:`~sage_tdring.invariants.ray_class_group`. The least integer in the modulus
        is factored, and discrete logarithms are taken in the residue fields at its primes.

        INPUT:

        - ``modulus`` -- an integral ideal, invertible or not, or a positive integer
        - ``places`` -- the real places at which that generator must be positive: ``"all"``, or their positions in
          ``ambient().real_places()``, which in `\ZZ^n` are the coordinates (default: none)
        - ``proof`` -- as for :meth:`class_group`

        EXAMPLES::

            sage: from sage_tdring import NumberRing, TotallyDegenerateRing
            sage: TotallyDegenerateRing([0]).ray_class_group(15, "all").gens_orders()
            (2, 4)
            sage: R.<x> = NumberRing("x^2 + 27")
            sage: [R.ray_class_group(m).order() for m in (1, 2, R.ideal(3, x), 5)]
            [3, 6, 3, 36]
        """
        ideal = _ray_modulus(self, modulus)
        chosen = _ray_places(places, self._number_of_real_places())
        self._certify(proof)
        if ideal.is_trivial() and not chosen:
            return self._class_group
        if ideal.is_trivial() and len(chosen) == self._number_of_real_places():
            return self._narrow_class_group
        key = ideal._lattice, chosen
        group = self._ray_class_groups.get(key)
        if group is None:
            # The modulus prints in one way, whichever generators came first.
            group = RayClassGroup(self, self.ideal_monoid()._from_lattice(ideal._lattice), chosen)
            self._ray_class_groups[key] = group
        return group

    @cached_property
    def _monoid(self: Order) -> IdealClassMonoid:
        return self._monoid_class(self)

    def ideal_class_monoid(self: Order, proof: bool | None = None) -> IdealClassMonoid:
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
    def _lattice_classes(self: Order) -> dict[Any, LatticeClasses]:
        return {}

    @shows_keywords
    def lattice_classes(self: Order, ranks: Any, group: str = "GL", *, proof: bool | None = None) -> LatticeClasses:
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

    @cached_property
    def _polarized_classes(self: Order) -> dict[tuple[CMType, int], PolarizedClasses]:
        return {}

    @shows_keywords
    def polarized_classes(self: Order, cm_type: Any, degree: Any = 1, *, proof: bool | None = None) -> PolarizedClasses:
        r"""
        Return the lazy set of the classes of ideals with a polarisation of a given degree.

        The algebra must be a product of CM fields. An element that is positive for the CM type can stand for it. See
        :mod:`~sage_tdring.invariants.polarized_classes`.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing(cyclotomic_polynomial(7))
            sage: {R.polarized_classes(Phi).cardinality() for Phi in R.ambient().cm_types()}
            {1}
        """
        cm_type, degree = self._ambient.cm_type(cm_type), _input.integer(degree, "the degree", least=1)
        self._certify(proof)
        if (cm_type, degree) not in self._polarized_classes:
            self._polarized_classes[cm_type, degree] = PolarizedClasses(self, cm_type._involution, cm_type, degree)
        return self._polarized_classes[cm_type, degree]

    @cached_method
    def weak_equivalence_class_monoid(self: Order) -> WeakEquivalenceClassMonoid:
        r"""
        Return the monoid of fractional ideals up to isomorphism at every prime.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 4, 8, 12]).weak_equivalence_class_monoid().cardinality()
            960
        """
        return WeakEquivalenceClassMonoid(self)

    def euler_factor(self: Order, p: Any) -> Polynomial:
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

    def zeta_function(self: Order, prec: int = 53) -> ZetaFunction:
        r"""
        Return the Euler product over the maximal ideals, evaluated to ``prec`` bits.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.zeta_function()(2)  # rel tol 1e-13
            2.79042668430020
        """
        return ZetaFunction(self, prec)

    def solomon_zeta_function(self: Order, prec: int = 53) -> SolomonZetaFunction:
        r"""
        Return the sum of `[S : I]^{-s}` over all integral ideals, evaluated to ``prec`` bits.

        EXAMPLES::

            sage: from sage_tdring import integral_group_ring
            sage: integral_group_ring([7]).solomon_zeta_function().numerator(7)
            7*T^2 - T + 1
        """
        return SolomonZetaFunction(self, prec)

    def _subideal_zeta_function(self: Order, ideal: FractionalIdeal, prec: int) -> SolomonZetaFunction:
        return SolomonZetaFunction(self, prec, ideal)

    def zeta_coefficients(self: Order, n: Any) -> list[Integer]:
        r"""
        Return the first `n` Dirichlet coefficients of the zeta function.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.zeta_coefficients(12)
            [1, 2, 2, 3, 2, 4, 2, 4, 3, 4, 3, 6]
        """
        return self.zeta_function().coefficients(n)

    def zeta_residue(self: Order, proof: bool | None = None) -> Rational | RealNumber:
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
