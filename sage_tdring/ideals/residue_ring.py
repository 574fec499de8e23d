r"""
Residue rings

The quotient of an order by an integral ideal is a finite ring.

EXAMPLES::

    sage: from sage_tdring import TotallyDegenerateRing
    sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
    sage: A = R.residue_ring(R.ideal(11, x^2 - 5*x)); A.cardinality()
    121
    sage: A(x + 1)^10 == 1
    True
"""

from __future__ import annotations

import builtins
from collections.abc import Iterator, Sequence
from contextlib import suppress
from operator import methodcaller
from typing import TYPE_CHECKING, Any

from sage.all import (
    ZZ,
    CommutativeRings,
    Family,
    FiniteEnumeratedSets,
    Integer,
    cached_method,
    latex,
)
from sage.misc.prandom import randrange
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.morphism import FrobeniusEndomorphism_generic
from sage.structure.element import parent
from sage.structure.parent import Parent

from .._support import _input
from .._support._bounded import _RingTables
from .._support._determined import _Determined
from .._support._display import brief
from .._support._help import shows_keywords
from .._support._inherited import refusal
from .._support._lazy_set import LIST_LIMIT, LazySet
from ..algorithms._hermite import Vector, hermite
from ..algorithms._residue_units import ResidueUnits
from ..algorithms._trees import box, box_point, box_position
from ..elements._ring import _Ring
from ..elements.ring_ideal import RingIdeal
from ..groups.unit_group import Unit, UnitGroup
from ._finite_field import _FiniteField
from .residue import Residue

if TYPE_CHECKING:
    from ..elements.element import OrderElement
    from ..groups.abelian_group import Subgroup
    from ..rings.order import Order
    from .ideal import FractionalIdeal

_MOST_FROBENIUS = 10**6


class ResidueRing(_Determined, _FiniteField, _Ring, _RingTables, LazySet, Parent):
    r"""
    The ring `S/I`. Use ``S.residue_ring(I)``.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing
        sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
        sage: A = R.residue_ring(R.ideal(2, x^2)); A.list()
        [0, 1, x, x + 1]
        sage: TestSuite(A).run()
    """

    Element: type = Residue

    def __init__(self, ideal: FractionalIdeal) -> None:
        self._ideal, self._order = ideal, ideal.ring()
        self._frame, self._basis = self._order._arithmetic.frame, ideal._integral_basis()
        moduli = [int(ideal.smallest_rational())] * self._order._degree
        self._coordinate_basis = hermite(list(map(self._coordinates, self._basis)), moduli)
        self._sides = [b[j] for j, b in enumerate(self._coordinate_basis)]
        Parent.__init__(self, base=ZZ, category=CommutativeRings() & FiniteEnumeratedSets())

    def _data(self) -> builtins.tuple[Any, ...]:
        return ResidueRing, self._order, self._ideal

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        return methodcaller("residue_ring", self._ideal), (self._order,)

    def _repr_(self) -> str:
        return f"Residue ring of {self._order} modulo {self._ideal}"

    def _latex_(self) -> str:
        return rf"\left({latex(self._order)}\right)/{latex(self._ideal)}"

    def _element_constructor_(self, x: Any) -> Residue:
        if isinstance(x, Unit):
            x = x.value()
        if isinstance(x, Residue):
            if not self._coerce_map_from_(x.parent()):
                raise TypeError(f"there is no natural map from {x.parent()} to {self}")
            return self.element_class(self, x._values)
        if isinstance(parent(x), FiniteField):
            return self._from_sage_field(x)
        return self.element_class(self, self._frame.inward(self._order(x)._vector))

    def _coerce_map_from_(self, other: Any) -> bool:
        if isinstance(other, ResidueRing):
            return other._order == self._order and other._ideal <= self._ideal
        return self._order.has_coerce_map_from(other)

    def _coordinates(self, values: Vector) -> Vector:
        return self._order._arithmetic.coordinates(self._frame.outward(values)) or ()

    def _from_coordinates(self, coordinates: Vector) -> Residue:
        return self.element_class(self, self._frame.inward(self._order._arithmetic.from_coordinates(coordinates)))

    def __iter__(self) -> Iterator[Any]:
        return (self._from_coordinates(c[::-1]) for c in box(self._sides[::-1]))

    def _an_element_(self) -> Residue:
        return self(self._order.an_element())

    def __getitem__(self, key: Any) -> builtins.list[Residue]:
        return (LazySet if isinstance(key, (int, Integer, slice)) else _Ring).__getitem__(self, key)

    def _unrank(self, position: int) -> Residue | None:
        point = box_point(self._sides[::-1], position)
        return None if point is None else self._from_coordinates(point[::-1])

    def _rank(self, element: Any) -> int:
        return box_position(self._sides[::-1], self._coordinates(self._frame.inward(element.lift()._vector))[::-1])

    def _cover(self) -> builtins.tuple[Any, Any]:
        return self._order, self._ideal.basis()

    def _lift(self, x: Any) -> OrderElement:
        return x.lift()

    def _roots_of_unity(self, n: Any) -> Subgroup:
        return self.unit_group().torsion_subgroup(n)

    ideal_monoid = refusal("the ideals of a residue ring have no parent; make them with ideal()")
    is_subring = refusal("a residue ring lies in no other ring of this package")

    def _is_valid_homomorphism_(self, codomain: Any, im_gens: Sequence[Any], base_map: Any = None) -> bool:
        valid = self._order._is_valid_homomorphism_(codomain, im_gens, base_map)
        return valid and not any(g._im_gens_(codomain, im_gens) for g in self._ideal.gens())

    def cardinality(self, progress: bool | None = None) -> Integer:
        r"""
        Return the number of elements, which is the norm of the ideal.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.residue_ring(10).cardinality()
            1000
        """
        _input.flag(progress, "progress")
        return Integer(self._ideal.norm())

    order = cardinality

    def characteristic(self) -> Integer:
        r"""
        Return the least positive integer in the ideal.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.residue_ring(x + 1).characteristic()
            78
        """
        return Integer(self._sides[0])

    def is_field(self, proof: bool = True) -> bool:
        r"""
        Return whether the ideal is maximal.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.residue_ring(R.ideal(11, x)).is_field()
            True
        """
        return self._ideal.is_prime()

    is_integral_domain = is_field

    def frobenius_endomorphism(self, n: Any = 1) -> Any:
        r"""
        Return the map `y \mapsto y^{p^n}` in prime characteristic `p`, for `n` up to `10^6`.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: A = NumberRing("x^2 + 1").residue_ring(3)
            sage: A.frobenius_endomorphism()(A.gen()) == -A.gen()
            True
        """
        n, p = _input.integer(n, "the power of Frobenius", least=0, most=_MOST_FROBENIUS), self.characteristic()
        if not p.is_prime():
            raise TypeError(f"the characteristic of {self} is not prime")
        # In Sage 9.5 this class takes only rings of its old kind.
        with suppress(TypeError):
            return FrobeniusEndomorphism_generic(self, n)
        return self.hom([g**p**n for g in self.gens()], self, check=False)

    def defining_ideal(self) -> FractionalIdeal:
        r"""
        Return the ideal `I`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.residue_ring(10).defining_ideal()
            Fractional ideal (10)
        """
        return self._ideal

    def cover_ring(self) -> Order:
        r"""
        Return the order `S`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: Q = R.residue_ring(20)
            sage: Q.cover_ring() is R
            True
        """
        return self._order

    def lift(self, x: Any) -> OrderElement:
        r"""
        Return the canonical lift of a residue.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: Q = R.residue_ring(20)
            sage: Q.lift(Q(23*x))
            3*x
        """
        return self(x).lift()

    def gens(self) -> builtins.tuple[Residue, ...]:
        r"""
        Return the residues of the order's generators.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: Q = R.residue_ring(20)
            sage: Q.gens()
            (x,)
        """
        return (*map(self, self._order.gens()),)

    def gen(self, i: int = 0) -> Residue:
        r"""
        Return one of :meth:`gens`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: Q = R.residue_ring(20)
            sage: Q.gen()^3
            17*x^2
        """
        return self.gens()[i]

    def ngens(self) -> int:
        r"""
        Return the number of :meth:`gens`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: Q = R.residue_ring(20)
            sage: Q.ngens()
            1
        """
        return len(self.gens())

    def monoid_generators(self) -> Any:
        r"""
        Return all residues, as generators under multiplication.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.residue_ring(2).cayley_graph().order()
            8
        """
        return Family(self.list())

    semigroup_generators = monoid_generators

    @shows_keywords
    def ideal(self, *generators: Any, coerce: bool = True) -> RingIdeal:
        r"""
        Return the ideal with these generators.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: Q = R.residue_ring(20)
            sage: Q.ideal(6) == Q.ideal(2)
            True
        """
        return RingIdeal(self, generators)

    principal_ideal = ideal

    def quotient(self, ideal: Any, names: Any = None) -> ResidueRing:
        r"""
        Return the quotient by an ideal, which is a residue ring of the same order.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: Q = R.residue_ring(20)
            sage: Q.quotient(Q.ideal(6)) is R.quotient(2)
            True
        """
        lifts = [g.lift() for g in self.ideal(ideal).gens()]
        return self._order.residue_ring(self._order.ideal([*self._ideal.gens(), *lifts]))

    quo = quotient_ring = quotient

    def nilradical(self) -> RingIdeal:
        r"""
        Return the ideal of the nilpotent elements.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: Q = R.residue_ring(20)
            sage: Q(10) in Q.nilradical(), Q(2) in Q.nilradical()
            (True, False)
        """
        return self.ideal(self._order.ideal_monoid().prod(self._ideal.prime_factors()))

    def idempotents(self, limit: int | None = LIST_LIMIT) -> builtins.list[Residue]:
        r"""
        Return the residues equal to their squares, if there are at most ``limit``.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: Q = R.residue_ring(20)
            sage: R.residue_ring(R.ideal(2)).idempotents()
            [0, 1, x^2, x^2 + 1]
        """
        primes = self._ideal.prime_factors()
        choices = self._idempotent_choices(len(primes), limit)
        primary = self._ideal.primary_decomposition()
        primitive = [self(self._order.crt([int(Q is part) for Q in primary], primary)) for part in primary]
        sums = (self.sum(e for e, bit in zip(primitive, bits) if bit) for bits in choices)
        return sorted(sums, key=self._rank)

    def is_noetherian(self) -> bool:
        r"""
        Return ``True``.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: Q = R.residue_ring(20)
            sage: Q.is_noetherian()
            True
        """
        return True

    def krull_dimension(self) -> Integer:
        r"""
        Return 0, or `-1` for the zero ring.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: Q = R.residue_ring(20)
            sage: Q.krull_dimension()
            0
        """
        return Integer(0 if self.cardinality() > 1 else -1)

    def random_element(self) -> Residue:
        r"""
        Return a uniformly random element.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: 10 * R.residue_ring(10).random_element()
            0
        """
        return self._from_coordinates([randrange(side) for side in self._sides])

    @cached_method
    def unit_group(self) -> UnitGroup:
        r"""
        Return `(S/I)^*`, with generators and discrete logarithms.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: U = R.residue_ring(8).unit_group(); U.gens_orders()
            (2, 2, 2, 2, 8)
            sage: U(x^2 + x + 1).value()
            x^2 + x + 1
        """
        fields = [P._residue_field for P in self._ideal.prime_factors()]
        units = ResidueUnits(self._frame, self._basis, self._sides[0], fields)

        def logarithm(x: Any) -> builtins.list[int]:
            values = self(x)._values
            if not units.is_unit(values):
                raise ValueError(f"{brief(x)} is not a unit")
            return units.logarithm(values)

        def value(exponents: Vector) -> Residue:
            return self.element_class(self, units.unit(exponents))

        return UnitGroup(self, units.invariants, value, logarithm)
