"""Listing polarised classes: an ideal I with a skew element l, for which l I lies in the conjugate of the trace dual.

With T the multiplier ring, l generates an ideal of T bar(T). For an ideal L I in the weak class of I, that is one of
the ``divisors`` of I over L bar(L). So the L form a coset in Pic(T), and the elements for each L a coset of units.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from math import isqrt
from typing import TYPE_CHECKING

from sage.misc.prandom import choice, randrange

from ..._support._boundary import OwnsPari, guarded, held
from ..._support._types import Matrix
from .._abelian import reduce_exponents, short_word_in
from .._arithmetic import Rationals
from .._hermite import Vector, combination, diagonal, pari_columns
from .._kernels import GroupMap
from .._linear import Gen, beside, column, rationals, to_sage
from .._trees import box
from ._balance import balancing_word, times_units
from ._involution import Involution
from ._lattices import Lattice
from ._phases import Angles, Phases, Twists, UnitNorms
from ._products import product_of
from ._shimura import PolarizedCount

if TYPE_CHECKING:
    from ._arithmetic import EtaleArithmetic, Key

# Among the polarisations of one ideal: the number of its divisor, and its coset of units.
Position = tuple[int, tuple[int, ...]]

_KEPT_RINGS = 256


class _Ring(GroupMap):
    """The norm from a multiplier ring T to T bar(T), on ideal classes and on units."""

    def __init__(self, order: EtaleArithmetic, phases: Phases, ring: Lattice) -> None:
        self._bar, self.own = phases.involution.outer, order._overorder(ring)
        self.larger = order._overorder(order.product(ring, self._bar.conjugate(ring)))
        self.units = UnitNorms(phases, *(T.picard.ideles.unit_relations for T in (self.larger, self.own)))
        group = self.own.picard
        generators = (group.twist(ring, e) for e in diagonal([1] * len(group.orders)))
        norms = [self.larger.picard.class_of(self.norm(L)) for L in generators]
        super().__init__(group.orders, norms, self.larger.picard.orders)

    def norm(self, lattice: Lattice) -> Lattice:
        """Return a lattice times its conjugate."""
        return self.own.product(lattice, self._bar.conjugate(lattice))

    def translate(self, start: Vector, exponents: Vector) -> tuple[int, ...]:
        """Return a class times an element of the kernel."""
        return tuple(
            reduce_exponents(combination([1, *exponents], [start, *self.kernel_generators]), self.own.picard.orders)
        )


class Polarizations(OwnsPari):
    """Those of one degree. With a ``positive`` skew element, l must be a totally positive multiple of it."""

    def __init__(self, order: EtaleArithmetic, involution: Involution, positive: Rationals | None, degree: int) -> None:
        self.order, self.involution, self._positive, self.degree = order, involution, positive, degree
        self.ring = lru_cache(_KEPT_RINGS)(self._ring)
        self.divisors = lru_cache(_KEPT_RINGS)(self._divisors)
        self._is_square = isqrt(degree) ** 2 == degree
        self._count: PolarizedCount | None = None

    @cached_property
    @guarded
    def phases(self) -> Phases:
        if self._positive is None:
            return Twists(self.involution)
        return Angles(self.involution, self.order.space.integers.products([(self._positive, 1)]))

    def _ring(self, ring: Lattice) -> _Ring:
        return _Ring(self.order, self.phases, ring)

    def _divisors(self, ring: Lattice, classes: tuple[Lattice, ...]) -> list[tuple[Lattice, Vector]]:
        """Return those of a weak class, each with its ideal class."""
        found = self.involution.outer.divisors(self.order._weak_class(ring, classes), ring, self.degree)
        return [(D, self.ring(ring).larger.picard.class_of(D)) for D in found]

    @guarded
    def degree_of(self, lattice: Lattice, element: Rationals) -> int | None:
        """Return the determinant of the form of an element on an ideal, if that is integral and alternating."""
        form = self.involution.outer.form(column(element), lattice.matrix)
        return int(form.matdet()) if form.denominator() == 1 and form == -form.mattranspose() else None

    @guarded
    def form(self, element: Rationals, basis: Sequence[Rationals]) -> Matrix:
        """Return the matrix of a polarisation."""
        return to_sage(self.involution.outer.form(column(element), beside(map(column, basis))))

    @guarded
    def reduced_basis(self, lattice: Lattice, element: Rationals) -> list[Rationals]:
        """Return a basis on which that matrix is small."""
        return list(map(rationals, self.order.reduction.basis(lattice, self.order.space.weighted_embeddings(element))))

    def _counted(self, progress: bool | None) -> PolarizedCount:
        if self._count is None:
            ring = self.order.ring
            stable = self.order.space.arithmetic(ring & self.involution.outer.conjugate(ring))
            self._count = PolarizedCount(stable, ring, self.phases, self.degree, progress)
        return self._count

    @guarded
    def count(self, progress: bool | None) -> int:
        """Return the number of classes, without listing them."""
        return self._counted(progress).size if self._is_square else 0

    def _starts(self, ring: Lattice, classes: tuple[Lattice, ...]) -> list[tuple[int, Vector]]:
        """Return the divisors that become principal for some ideal of a weak class, each with the class of one."""
        found = ((i, self.ring(ring).preimage(c)) for i, (_, c) in enumerate(self.divisors(ring, classes)))
        return [(i, start) for i, start in found if start is not None]

    def _candidates(self) -> Iterator[tuple[Key, int]]:
        for ring in self.order.overorders() if self._is_square else ():
            if self.degree == 1 and self.involution.outer.conjugate(ring) != ring:
                continue
            for classes in self.order.weak_keys(ring):
                for i, start in self._starts(ring, classes):
                    T = self.ring(ring)
                    yield from (((ring, classes, T.translate(start, e)), i) for e in box(T.kernel_orders))

    @guarded
    def candidates(self) -> Iterator[tuple[Key, int]]:
        """Yield each ideal class with each divisor that is principal for it."""
        return held(self._candidates())

    @guarded
    def random_weak_class(self) -> tuple[Lattice, tuple[Lattice, ...]]:
        """Return that of a uniformly random polarised class."""
        return self.order.class_key(self._counted(None).random_lattice())[:2]

    @guarded
    def random_candidate(self, ring: Lattice, classes: tuple[Lattice, ...]) -> tuple[Key, int]:
        """Return a uniformly random one in a weak class. Those that have polarisations have equally many."""
        (i, start), T = choice(self._starts(ring, classes)), self.ring(ring)
        return (ring, classes, T.translate(start, list(map(randrange, T.kernel_orders)))), i


class IdealPolarizations(OwnsPari):
    """Those of one ideal, whose class has a given key."""

    def __init__(self, owner: Polarizations, key: Key, lattice: Lattice) -> None:
        self._owner, self._key, self._lattice = owner, key, lattice
        self._divisors, self._integers = owner.divisors(*key[:2]), owner.order.space.integers
        self._first = lru_cache(None)(self._first_element)

    @cached_property
    def _ring(self) -> _Ring:
        return self._owner.ring(self._key[0])

    @cached_property
    def _norm(self) -> tuple[Lattice, Vector]:
        """The norm of the quotient by the first ideal of the weak class, and its class."""
        order, T = self._owner.order, self._ring
        quotient = order.colon(self._lattice, order._weak_class(*self._key[:2]))
        orders = T.larger.picard.orders
        return T.norm(quotient), reduce_exponents(
            combination([0, *self._key[2]], [[0] * len(orders), *T.images]), orders
        )

    def _first_element(self, i: int) -> list[Gen] | None:
        (divisor, wanted), (norm, exponents), T = self._divisors[i], self._norm, self._ring
        if list(wanted) != exponents:
            return None
        products = T.larger.generator_products(T.larger.colon(divisor, norm))
        unit = T.units.correction(products)
        return None if unit is None else times_units(products, self._integers.unit_pairs, unit)

    @guarded
    def positions(self, divisor: int | None = None) -> list[Position]:
        """Return all, or those with one divisor."""
        chosen = range(len(self._divisors)) if divisor is None else [divisor]
        return [(i, e) for i in chosen if self._first(i) for e in box(self._ring.units.structure.orders)]

    @guarded
    def element(self, position: Position) -> Rationals:
        """Return a short l."""
        units, norms = self._integers.unit_pairs, self._ring.units
        products = times_units(self._first(position[0]) or [], units, norms.unit(position[1]))
        word = balancing_word(self._integers.fields, products, units, norms.norms)
        return self._integers.value(times_units(products, units, word))

    @guarded
    def position(self, lattice: Lattice, element: Rationals) -> Position:
        """Return that of a polarisation of another ideal of the class."""
        moved = _transported(self._owner.order, self._owner.involution, lattice, element, self._lattice)[1]
        for i in range(len(self._divisors)):
            unit = (first := self._first(i)) and _unit_quotient(
                self._owner.order, moved, first, len(self._divisors) == 1
            )
            if unit and (exponents := self._ring.units.exponents(unit)) is not None:
                return i, exponents
        raise ArithmeticError("a polarisation was not found in its list; please report this input")


def _transported(
    order: EtaleArithmetic, involution: Involution, lattice: Lattice, element: Rationals, target: Lattice
) -> tuple[list[Gen], list[Gen]]:
    """Return ``k`` that takes an ideal to an equivalent one, and what becomes of its polarisation."""
    integers = order.space.integers
    k = integers.products(order.factored_ratio(target, lattice, False) or [])
    return k, involution.over_norm(integers.products([(element, 1)]), k)


def _unit_quotient(
    order: EtaleArithmetic, first: Sequence[Gen], second: Sequence[Gen], known: bool
) -> list[int] | None:
    return order.space.integers.unit_exponents([product_of([(x, 1), (y, -1)]) for x, y in zip(first, second)], known)


def isometry(
    owner: Polarizations, first: tuple[Lattice, Rationals], second: tuple[Lattice, Rationals], wanted: bool
) -> Rationals | None:
    """Return ``k`` that takes one pair to another with an equivalent ideal. Unless ``wanted``, any tuple is yes."""
    order, phases, integers = owner.order, owner.phases, owner.order.space.integers
    k, moved = _transported(order, owner.involution, *first, second[0])
    if (unit := _unit_quotient(order, moved, integers.products([(second[1], 1)]), owner.degree == 1)) is None:
        return None
    units = order._overorder(order.multiplier_ring(first[0])).picard.ideles.unit_relations
    if (word := short_word_in([combination(u, phases.norms) for u in units], unit, phases.unit_orders)) is None:
        return None
    if not wanted:
        return ()
    k = times_units(k, integers.unit_pairs, combination(word, units))
    word = balancing_word(integers.fields, k, integers.unit_pairs, pari_columns(phases.norm_one(units)))
    return integers.value(times_units(k, integers.unit_pairs, word))
