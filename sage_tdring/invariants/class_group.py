r"""
The class group

The group `\operatorname{Cl}(S)` of invertible ideals modulo principal ones, for any order.
In `\ZZ^n`, its structure needs only the factors of the differences of the roots. Generators need primitive
roots, and exponents need discrete logarithms; each waits until it is asked for. In other algebras
it needs the class groups and units of the fields; see :doc:`number_rings`.

EXAMPLES::

    sage: from sage_tdring import TotallyDegenerateRing
    sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
    sage: G = R.class_group(); G.gens_orders()
    (2, 12)
    sage: G.gens()
    (Fractional ideal class (19, x), Fractional ideal class (22, x - 1))
    sage: g = G(R.ideal(11, x - 5)); g.exponents(), g.order()
    ((0, 4), 3)
"""

from __future__ import annotations

import builtins
from collections.abc import Mapping, Sequence
from functools import cached_property
from operator import methodcaller
from typing import TYPE_CHECKING, Any

from sage.all import ZZ, Hom, Integer
from sage.categories.map import Map
from sage.rings.ideal import Ideal_generic
from sage.structure.richcmp import op_EQ, op_NE, richcmp

from .._support import _input
from .._support._boundary import in_pari_thread
from .._support._display import brief, brief_integer, brief_join
from .._support._pools import Recipe, Travels, with_attributes
from .._support._progress import watched
from .._support._types import Matrix
from ..algorithms._arithmetic import AnyLattice, Picard
from ..elements._sage_fields import is_sage_class
from ..groups.abelian_group import FiniteAbelianGroup
from ..groups.group_element import GroupElement
from ..groups.homomorphism import GroupHomomorphism
from ..ideals._quadratic_forms import is_form, is_form_class
from ..ideals.ideal import FractionalIdeal
from ._class_field import class_field

if TYPE_CHECKING:
    from ..rings.order import Order
    from .class_monoid import IdealClass


def _integer_to_avoid(order: Order, m: Any) -> Integer:
    """Return a positive integer, given a nonzero one or an integral ideal that contains it."""
    if isinstance(m, (FractionalIdeal, Ideal_generic)):
        ideal = order.ideal_monoid()(m)
        if not ideal.is_integral():
            raise ValueError(f"{brief(ideal)} is not an integral ideal")
        return ideal.smallest_integer()
    integer = _input.integer(m, "the modulus")
    if not integer:
        raise ValueError("the modulus must not be zero")
    return abs(ZZ(integer))


def _undoing_residue(unit: Any, modulus: FractionalIdeal, avoided: Integer) -> Any:
    """Return an inverse of an element modulo an ideal, that is 1 at the other maximal ideals that hold an integer."""
    order = modulus.ring()
    # Dividing by ever higher powers of the modulus leaves the part at the other maximal ideals. Nothing is factored.
    rest = order.ideal(avoided)
    power = modulus
    while not rest.is_coprime(modulus):
        rest = rest.colon(power).intersection(1)
        power *= power
    return order.crt([(~order.residue_ring(modulus)(order(unit))).lift(), 1], [modulus, rest])


class InvertibleIdealClass(Travels, GroupElement):
    r"""
    The class of an invertible ideal.

    Products, powers, orders and comparisons take no discrete logarithm.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
        sage: G, I = R.class_group(), R.ideal(11, x - 5)
        sage: G(I)^2
        Fractional ideal class (25, x - 12)
        sage: G(I)^2 == G(I^2)
        True
    """

    # A class starts with either its exponents or its residues, and derives the other on demand.
    # It computes and prints with those it started with, so that asking for the others changes nothing.
    def __init__(self, parent: ClassGroup, powers: Mapping[int, Any] | None, residues: Any = None) -> None:
        GroupElement.__init__(self, parent, powers)
        self._by_exponents = powers is not None
        if residues is not None:
            self._residues = residues

    @property
    def _picard(self) -> Picard[AnyLattice]:
        return self.parent()._picard

    @cached_property
    def _powers(self) -> dict[int, int]:  # type: ignore[override]
        return {i: e for i, e in enumerate(self._picard.exponents(self._residues)) if e}

    @cached_property
    def _residues(self) -> builtins.tuple[int, ...]:
        return self._picard.residues_of_exponents(self._powers)

    def __reduce__(self) -> tuple[Any, ...]:
        return self.parent(), (self.ideal(),)

    def _transit_form(self) -> Recipe:
        if self._by_exponents:
            constructor = methodcaller("_from_powers", self._powers)
        else:
            constructor = methodcaller("_from_residues", self._residues)
        attributes = {"_hash": self._hash} if in_pari_thread() else {}
        return with_attributes, (constructor, (self.parent(),), attributes)

    def _repr_(self) -> str:
        if self.is_principal():
            return "Trivial principal fractional ideal class"
        if not self.parent()._order._is_large():
            return repr(self.ideal()).replace("ideal", "ideal class", 1)
        if not self._by_exponents:
            return f"Fractional ideal class of {self.parent()._order}"

        def show(power: tuple[int, int]) -> str:
            return f"c{power[0]}" + (f"^{brief_integer(power[1])}" if power[1] > 1 else "")

        return "Fractional ideal class " + brief_join(sorted(self._powers.items()), show, "*")

    def _latex_(self) -> str:
        if self.parent()._order._is_large():
            return rf"\texttt{{{self!r}}}".replace("^", r"\textasciicircum{}")
        return rf"\left[{self.ideal()._latex_()}\right]"

    @cached_property
    def _hash(self) -> int:
        # The class equals its image in the monoid, which has no residues.
        return self._picard.class_hash(self._residues)

    def __hash__(self) -> int:
        return self._hash

    def _richcmp_(self, other: InvertibleIdealClass, op: int) -> bool:
        if op in (op_EQ, op_NE) and self._by_exponents and other._by_exponents:
            return (self._powers == other._powers) == (op == op_EQ)
        return richcmp(self._residues, other._residues, op)

    def _times_ideal(self, ideal: FractionalIdeal) -> InvertibleIdealClass:
        group = self.parent()
        return self * (group if ideal.is_invertible() else group._order._monoid)(ideal)

    def __mul__(self, other: Any) -> IdealClass | InvertibleIdealClass:
        return self._times_ideal(other) if isinstance(other, FractionalIdeal) else GroupElement.__mul__(self, other)

    def __truediv__(self, other: Any) -> Any:
        return self * ~other if isinstance(other, FractionalIdeal) else GroupElement.__truediv__(self, other)

    def _mul_(self, other: InvertibleIdealClass) -> InvertibleIdealClass:
        if self._by_exponents and other._by_exponents:
            return GroupElement._mul_(self, other)
        return type(self)(self.parent(), None, self._picard.multiply(self._residues, other._residues))

    def _power(self, k: int) -> InvertibleIdealClass:
        if self._by_exponents:
            return GroupElement._power(self, k)
        return type(self)(self.parent(), None, self._picard.power(self._residues, k))

    @cached_property
    def _ideal(self) -> FractionalIdeal:
        order = self.parent()._order
        if self.is_principal():
            return order.ideal(1)
        return order.ideal_monoid()._from_lattice(self._picard.ideal_of(self._residues))

    def _representative(self) -> FractionalIdeal:
        return self._ideal

    def ideal(self) -> FractionalIdeal:
        r"""
        Return a small integral ideal in the class, prime to the conductor.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.class_group()(R.ideal(11, x - 5)^101).ideal()
            Fractional ideal (25, x - 12)
        """
        return self._ideal

    def matrix(self, element: Any = None) -> Matrix:
        r"""
        Return the matrix of `x`, or of another element, that the class has in the ideal class monoid.

        It acts on columns, in a basis of a canonical ideal of the class, which need not be :meth:`ideal`.
        A narrow class gives the matrix of the ordinary class that contains it.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.class_group()(R.ideal(11, x - 5)).matrix()
            [ 0  1  5]
            [ 0  5  2]
            [ 0  0 12]
        """
        return self.parent()._order._monoid(self.ideal()).matrix(element)

    def representative_prime_to(self, m: Any) -> FractionalIdeal:
        r"""
        Return an integral ideal in the class whose norm is prime to the integer `m`, or that is prime to the ideal `m`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.1.representative_prime_to(factorial(20)).norm().factor()
            23 * 37
        """
        group = self.parent()
        order = group._order
        m = _integer_to_avoid(order, m)
        modulus = group.modulus()
        avoided = m * modulus.smallest_integer()
        ideal, k = self.ideal().coprime_representative(avoided, certificate=True)
        if group._is_ordinary or group(ideal) == self:
            return ideal
        # Undo the residue of k and its signs, by an element that is prime to m and the conductor.
        residue = order.one()
        if not modulus.is_trivial():
            residue = _undoing_residue(k * self.ideal().element_1_mod(modulus), modulus, avoided * order.index())
        step = k * order.ideal(k).denominator().smallest_integer() * avoided * order.index()
        signs = order._space.signs
        while (residue + step).is_zero_divisor() or signs((residue + step)._vector) != signs(k._vector):
            step *= 2
        return ideal * (residue + step)

    def representative_prime(self, norm_bound: Any = 1000) -> FractionalIdeal:
        r"""
        Return an invertible maximal ideal of least norm in the class, if one has norm at most ``norm_bound``.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 27")
            sage: [g.representative_prime().norm() for g in R.class_group()]
            [25, 7, 7]
        """
        group = self.parent()
        for P in group._order._primes_by_norm(_input.integer(norm_bound, "the bound on the norm")):
            if P in group and group(P) == self:
                return P
        raise ValueError(f"the class has no prime of norm at most {norm_bound}; raise norm_bound")

    def exponents(self) -> tuple[Integer, ...]:
        r"""
        Return the exponents in the generators. This takes discrete logarithms.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: G = R.class_group()
            sage: a, b = G(R.ideal(13, x)).exponents(); a, b
            (0, 3)
            sage: (G.0.ideal()^a * G.1.ideal()^b).is_equivalent(R.ideal(13, x))
            True
        """
        return self._exponents

    def is_principal(self) -> bool:
        r"""
        Return whether this is the class of the principal ideals.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.0.is_principal(), (G.0^2).is_principal()
            (False, True)
        """
        return not self._powers if self._by_exponents else self._residues == self._picard.identity

    is_trivial = is_one = is_principal

    def order(self) -> Integer:
        r"""
        Return the order of the class.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: [R.class_group()(P).order() for P in R.primes_above(11)]
            [2, 3, 6]
        """
        if self._by_exponents:
            return super().order()
        return Integer(self._picard.order_of(self._residues))

    multiplicative_order = order


class ClassGroup(FiniteAbelianGroup):
    r"""
    The class group of an order. Use ``S.class_group()``.

    ``G(x)`` takes an invertible ideal, a list of exponents, or an invertible class of the monoid. For a quadratic
    order it also takes a binary form, or an element of Sage's ``BQFClassGroup``.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
        sage: G = R.class_group()
        sage: G([1, 3])
        Fractional ideal class (7, x)
        sage: G(R.ideal(5, x))
        Traceback (most recent call last):
        ...
        ValueError: the ideal is not invertible, so it has no class in the class group; use ideal_class_monoid()

    TESTS::

        sage: TestSuite(G).run()
    """

    Element = InvertibleIdealClass
    _narrow = False
    # Whether the classes are those of the ideal class monoid.
    _is_ordinary = True

    def __init__(self, order: Order, invariants: Sequence[Integer] | None = None) -> None:
        self._order = order
        FiniteAbelianGroup.__init__(self, self._picard.invariants() if invariants is None else invariants, "c")

    @cached_property
    def _picard(self) -> Picard[AnyLattice]:
        arithmetic = self._order._arithmetic
        return arithmetic.narrow_picard if self._narrow else arithmetic.picard

    def _data(self) -> builtins.tuple[Any, ...]:
        return ClassGroup, self._narrow, self._order

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        return methodcaller("narrow_class_group" if self._narrow else "class_group", proof=False), (self._order,)

    def _transit_form(self) -> Recipe:
        return methodcaller("_class_group_of_kind", type(self), self.gens_orders()), (self._order,)

    def _check_return(self) -> None:
        """With its invariants, the group is rebuilt without PARI."""

    def _repr_(self) -> str:
        return self._describe("Narrow class group" if self._narrow else "Class group", self._order)

    def _from_residues(self, residues: Any) -> InvertibleIdealClass:
        return self.element_class(self, None, residues)

    def _why_not_onto(self, other: ClassGroup) -> str | None:
        """Return the reason why extending ideals gives no map onto another group, if there is one."""
        if not self._order.is_suborder(other._order):
            return f"{other._order} does not contain {self._order}"
        if not set(other.places()) <= set(self.places()):
            return "the target has a real place that the source lacks"
        if not self.modulus().change_ring(other._order) <= other.modulus():
            return "the modulus of the target does not contain that of the source"
        return None

    def _check_class(self, x: Any) -> None:
        """Refuse a class of another kind, unless it lies in one class of this group."""
        source = x.parent()
        if self._is_ordinary or (isinstance(source, ClassGroup) and source._why_not_onto(self) is None):
            return
        kind = "narrow" if self._narrow else "ray"
        raise TypeError(f"this class is a union of {kind} classes, or meets several; choose one with ideal()")

    def _check_ideal(self, ideal: FractionalIdeal) -> None:
        ideal._require_invertible("it has no class in the class group; use ideal_class_monoid()")

    def _convert(self, x: Any) -> InvertibleIdealClass:
        if hasattr(x, "_representative") or is_sage_class(x):
            self._check_class(x)
        ideal = self._order.ideal_monoid()._representing(x)
        self._check_ideal(ideal)
        return self._from_residues(self._picard.class_of(ideal._lattice))

    def __contains__(self, x: Any) -> bool:
        is_ideal = isinstance(x, (FractionalIdeal, Ideal_generic)) or is_form(x) or is_form_class(x) or is_sage_class(x)
        return self._holds(x) or (is_ideal and self._converts(x))

    def ring(self) -> Order:
        r"""
        Return the order.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.ring()
            Totally degenerate ring with roots 0, 5, 12
        """
        return self._order

    def modulus(self) -> FractionalIdeal:
        r"""
        Return the unit ideal. A class group is the ray class group of that modulus.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R = TotallyDegenerateRing([0, 5, 12])
            sage: R.class_group().modulus(), R.ray_class_group(1) is R.class_group()
            (Fractional ideal (1), True)
        """
        return self._order.ideal(1)

    def places(self) -> builtins.tuple[Integer, ...]:
        r"""
        Return the real places at which generators must be positive, of which a class group has none.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: NumberRing("x^2 - 3").class_group().places()
            ()
        """
        return ()

    def class_field(self, names: Any) -> Any:
        r"""
        Return the class field, as a relative number field of Sage whose generator has the given name.

        It is the abelian extension of the order's field in which a prime splits completely exactly when its class is
        trivial, for the primes that divide neither the conductor nor the modulus. Its relative degree is the order of
        the group, and may be up to 100. For each prime `\ell` that divides it, the degree of the order times `\ell - 1`
        may be up to 24, except for the class group of an imaginary quadratic order.

        As in Sage's ``hilbert_class_field``, PARI assumes GRH for the fields that it uses on the way.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: H.<h> = NumberRing("x^2 + 27").class_group().class_field()
            sage: H.relative_degree(), H(2).is_nth_power(3)
            (3, True)
            sage: NumberRing("x^2 - 3").narrow_class_group().class_field("h").absolute_discriminant()
            144
        """
        return class_field(self, names)

    def gens_ideals(self) -> builtins.tuple[FractionalIdeal, ...]:
        r"""
        Return a small ideal in the class of each generator.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: G = TotallyDegenerateRing([0, 5, 12]).class_group()
            sage: G.gens_ideals()
            (Fractional ideal (19, x), Fractional ideal (22, x - 1))
        """
        return tuple(g.ideal() for g in watched(self.gens(), None, self.ngens(), desc="generator ideals"))

    gens_values = gens_ideals

    def induced_map(self, f: Any, proof: bool | None = None) -> GroupHomomorphism:
        r"""
        Return the map `[I] \mapsto [f(I)T]` that a ring map `f` from this order to an order `T` induces.

        A narrow class group maps to the narrow class group of `T`. A ray class group maps to that for the image of its
        modulus and the real places above its own. ``proof`` is as for ``T.class_group()``.

        EXAMPLES:

        Forgetting a root gives a surjection, and the class group of `\QQ(\sqrt{-5})` dies in its Hilbert class field::

            sage: from sage_tdring import NumberRing, TotallyDegenerateRing
            sage: R, S = TotallyDegenerateRing([0, 5, 12]), TotallyDegenerateRing([0, 12])
            sage: forget = R.class_group().induced_map(R.hom([S.gen()]))
            sage: forget.is_surjective(), forget.kernel().order()
            (True, 12)
            sage: O = NumberRing("x^2 + 5"); T.<y> = NumberRing("y^4 + 3*y^2 + 1")
            sage: O.class_group().induced_map(O.hom([y^3 + 4*y])).kernel().order()
            2
        """
        if not isinstance(f, Map) or not hasattr(order := f.codomain(), "_class_group"):
            raise TypeError(
                f"expected a ring map between orders of this package, not {brief(f)}. "
                "If f maps the field of an order S to that of an order T, then S.hom(f, T) is its restriction"
            )
        if f.domain() != self._order:
            raise ValueError(f"the domain of the map is {f.domain()}, not {self._order}")
        f = Hom(self._order, order)(f)
        order._certify(proof)
        if order._ambient is self._order._ambient and all(f(g)._vector == g._vector for g in self._order.gens()):
            return self.extension_map(order)
        target = self._target_under(f)
        recipe = methodcaller("induced_map", f, proof=False), (self,)
        return GroupHomomorphism(self, target, lambda g: target(f(g.ideal())), recipe)

    def extension_map(self, overorder: Any) -> GroupHomomorphism:
        r"""
        Return the surjection `I \mapsto IT` onto the class group of an over-order `T`.

        This is :meth:`induced_map` for the inclusion. In the place of `T` you can give the target group, which may be a
        ray class group. It must belong to an order that contains this one, to a modulus that contains this group's, and
        to some of this group's places. A ray class group maps by default to that of `T` for the extended modulus.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: T = R.ideal(5, x).multiplier_ring()
            sage: f, I = R.class_group().extension_map(T), R.ideal(11, x - 5)
            sage: f(R.class_group()(I)) == T.class_group()(I.change_ring(T))
            True
            sage: f.kernel().order() * T.class_number()
            24
            sage: R.ray_class_group(11, "all").extension_map(T.ray_class_group(1, [0])).is_surjective()
            True
        """
        if isinstance(overorder, ClassGroup):
            target = overorder
            reason = self._why_not_onto(target)
            if reason is not None:
                raise ValueError(f"there is no map onto that group: {reason}")
        else:
            overorder = self._order._as_overorder(overorder)
            target = self._counterpart(overorder)
        recipe = methodcaller("extension_map", overorder), (self,)

        def extend_residues(g: Any) -> Any:
            return target._from_residues(self._picard.extend(g._residues, target._picard))

        def extend_ideal(g: Any) -> Any:
            return target(g.ideal().change_ring(target._order))

        are_alike = type(self) is type(target) and (self._is_ordinary or self._narrow)
        return GroupHomomorphism(self, target, extend_residues if are_alike else extend_ideal, recipe)

    def _target_under(self, f: Any) -> ClassGroup:
        """Return the group that a ring map takes this one to."""
        return self._counterpart(f.codomain())

    def _counterpart(self, overorder: Order) -> ClassGroup:
        """Return the group of the same kind for an over-order."""
        return overorder._narrow_class_group if self._narrow else overorder._class_group


class NarrowClassGroup(ClassGroup):
    r"""
    The invertible ideals modulo those with a totally positive generator. Use ``S.narrow_class_group()``.

    EXAMPLES::

        sage: from sage_tdring import NumberRing
        sage: R.<x> = NumberRing("x^2 - 3")
        sage: G = R.narrow_class_group(); G.order(), G(R.ideal(x)).order(), R.ideal(x).is_principal()
        (2, 2, True)
    """

    _narrow = True
    _is_ordinary = False

    def places(self) -> builtins.tuple[Integer, ...]:
        r"""
        Return the positions of all real places, as for a ray class group.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: NumberRing("x^2 - 3").narrow_class_group().places()
            (0, 1)
        """
        return tuple(map(Integer, range(self._order._number_of_real_places())))
