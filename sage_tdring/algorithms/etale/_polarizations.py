"""Listing polarised classes: an ideal I with a wanted element l, for which lI has a given index in the dual of I.

``_involution`` defines the dual and ``_phases`` the wanted elements. Let W be the first ideal of a weak class, with
multiplier ring T, so that the others are the LW for invertible ideals L of T. Write N(L) = L bar(L). Then l generates
D / N(L) over T bar(T), for one of the ``divisors`` D of W. So for each D the classes of the L form a coset of the
kernel of N, and for each L the elements l form a coset of units. Two of them are isomorphic when they differ by the
norm of a unit of T. See "Listing" under "Polarised classes" in doc/methods.rst.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from math import isqrt
from typing import TYPE_CHECKING, NamedTuple, cast

from sage.misc.prandom import choice, randrange

from ..._support._boundary import OwnsPari, guarded, held
from ..._support._types import Matrix
from .._abelian import reduce_exponents, short_word_in
from .._arithmetic import Powers, Rationals
from .._hermite import Vector, combination, diagonal, pari_columns
from .._kernels import GroupMap
from .._linear import Gen, beside, column, rationals, to_sage
from .._trees import box
from ._balance import balancing_word, times_units
from ._involution import Involution
from ._lattices import Lattice
from ._phases import Angles, Phases, Twists, UnitNorms
from ._products import quotients
from ._shimura import PolarizedCount

if TYPE_CHECKING:
    from ._arithmetic import EtaleArithmetic, Key

# Among the polarisations of one ideal: the number of its divisor, and its coset of units.
Position = tuple[int, tuple[int, ...]]

_KEPT_RINGS = 256


class Polarized(NamedTuple):
    """An ideal with a polarisation."""

    lattice: Lattice
    element: Rationals


class Isometry(NamedTuple):
    """An element, as a product in each field. The other isometries differ from it by words in ``units`` of norm 1."""

    products: list[Gen]
    units: Sequence[Vector]


class _Divisor(NamedTuple):
    """A divisor with its class over T bar(T)."""

    ideal: Lattice
    exponents: Vector


class _Norms:
    """The norm from a multiplier ring T, which is ``own``, to T bar(T), which is ``larger``."""

    def __init__(self, order: EtaleArithmetic, phases: Phases, ring: Lattice) -> None:
        self._bar = phases.involution.outer
        self.own = order._overorder(ring)
        self.larger = order._overorder(order.product(ring, self._bar.conjugate(ring)))
        self.on_units = UnitNorms(phases, self.larger.picard.unit_relations, self.own.picard.unit_relations)
        group = self.own.picard
        generators = [group.twist(ring, e) for e in diagonal([1] * len(group.orders))]
        images = [self.larger.picard.class_of(self.of_ideal(L)) for L in generators]
        self.on_classes = GroupMap(group.orders, images, self.larger.picard.orders)

    def of_ideal(self, lattice: Lattice) -> Lattice:
        """Return a lattice times its conjugate."""
        return self.own.product(lattice, self._bar.conjugate(lattice))

    def translate(self, start: Vector, exponents: Vector) -> tuple[int, ...]:
        """Return a class times an element of the kernel."""
        word = combination([1, *exponents], [start, *self.on_classes.kernel_generators])
        return tuple(reduce_exponents(word, self.own.picard.orders))


class Polarizations(OwnsPari):
    """Those of one degree. With a ``positive`` skew element, l must be a totally positive multiple of it."""

    def __init__(self, order: EtaleArithmetic, involution: Involution, positive: Rationals | None, degree: int) -> None:
        self.order = order
        self.involution = involution
        self.degree = degree
        self._positive = positive
        self.norms = lru_cache(_KEPT_RINGS)(self._norms)
        self.divisors = lru_cache(_KEPT_RINGS)(self._divisors)
        # The degree is the determinant of an alternating form.
        self._is_possible = isqrt(degree) ** 2 == degree
        self._count: PolarizedCount | None = None

    @cached_property
    @guarded
    def phases(self) -> Phases:
        if self._positive is None:
            return Twists(self.involution)
        return Angles(self.involution, self.order.space.integers.products([(self._positive, 1)]))

    def _norms(self, ring: Lattice) -> _Norms:
        return _Norms(self.order, self.phases, ring)

    def _divisors(self, ring: Lattice, classes: tuple[Lattice, ...]) -> list[_Divisor]:
        """Return those of the weak class that the first two entries of a key name."""
        found = self.involution.outer.divisors(self.order._weak_class(ring, classes), ring, self.degree)
        return [_Divisor(D, self.norms(ring).larger.picard.class_of(D)) for D in found]

    # The form of one polarisation

    @guarded
    def degree_of(self, lattice: Lattice, element: Rationals) -> int | None:
        """Return the determinant of the form of an element on an ideal, if that is integral and alternating."""
        form = self.involution.outer.form(column(element), lattice.matrix)
        if form.denominator() != 1 or form != -form.mattranspose():
            return None
        return int(form.matdet())

    @guarded
    def form(self, element: Rationals, basis: Sequence[Rationals]) -> Matrix:
        """Return the matrix of a polarisation."""
        return to_sage(self.involution.outer.form(column(element), beside(map(column, basis))))

    @guarded
    def reduced_basis(self, lattice: Lattice, element: Rationals) -> list[Rationals]:
        """Return a basis on which that matrix is small."""
        embeddings = self.order.space.weighted_embeddings(element)
        return list(map(rationals, self.order.reduction.basis(lattice, embeddings)))

    # Counting, listing and sampling

    def _counted(self, progress: bool | None) -> PolarizedCount:
        if self._count is None:
            ring = self.order.ring
            symmetric = self.order.space.arithmetic(ring & self.involution.outer.conjugate(ring))
            self._count = PolarizedCount(symmetric, ring, self.phases, self.degree, progress)
        return self._count

    @guarded
    def count(self, progress: bool | None) -> int:
        """Return the number of classes, without listing them."""
        if not self._is_possible:
            return 0
        return self._counted(progress).size

    def _cosets(self, ring: Lattice, classes: tuple[Lattice, ...]) -> list[tuple[int, Vector]]:
        """Return the number of each divisor D that is a norm up to a principal ideal, with the class of one such L."""
        cosets = []
        for i, divisor in enumerate(self.divisors(ring, classes)):
            start = self.norms(ring).on_classes.preimage(divisor.exponents)
            if start is not None:
                cosets.append((i, start))
        return cosets

    def _candidates(self) -> Iterator[tuple[Key, int]]:
        if not self._is_possible:
            return
        for ring in self.order.overorders():
            if self.degree == 1 and self.involution.outer.conjugate(ring) != ring:
                continue
            for classes in self.order.weak_keys(ring):
                for i, start in self._cosets(ring, classes):
                    norms = self.norms(ring)
                    for exponents in box(norms.on_classes.kernel_orders):
                        yield (ring, classes, norms.translate(start, exponents)), i

    def candidates(self) -> Iterator[tuple[Key, int]]:
        """Yield each ideal class with each divisor that is principal for it."""
        return held(self._candidates())

    @guarded
    def random_weak_class(self) -> tuple[Lattice, tuple[Lattice, ...]]:
        """Return that of a uniformly random polarised class."""
        ring, classes, _ = self.order.class_key(self._counted(None).random_lattice())
        return ring, classes

    @guarded
    def random_candidate(self, ring: Lattice, classes: tuple[Lattice, ...]) -> tuple[Key, int]:
        """Return a uniformly random one in a weak class. Those that have polarisations have equally many."""
        i, start = choice(self._cosets(ring, classes))
        norms = self.norms(ring)
        exponents = list(map(randrange, norms.on_classes.kernel_orders))
        return (ring, classes, norms.translate(start, exponents)), i

    # Comparing two

    def transported(self, source: Polarized, target: Lattice) -> tuple[list[Gen], list[Gen]]:
        """Return a k that takes an ideal to an equivalent one, and l / N(k), which its polarisation becomes there."""
        integers = self.order.space.integers
        k = integers.products(cast(Powers, self.order.factored_ratio(target, source.lattice, proof=False)))
        return k, self.involution.over_norm(integers.products([(source.element, 1)]), k)

    @guarded
    def isometry(self, source: Polarized, target: Polarized) -> Isometry | None:
        """Return an element that takes one polarised ideal to another, if there is one. The ideals are equivalent."""
        integers = self.order.space.integers
        k, moved = self.transported(source, target.lattice)
        # Two polarisations of one ideal differ by a unit if they have the same divisor, as they must in degree 1.
        ratio = quotients(moved, integers.products([(target.element, 1)]))
        unit = integers.unit_exponents(ratio, is_known_unit=self.degree == 1)
        if unit is None:
            return None
        units = self.order._overorder(self.order.multiplier_ring(source.lattice)).picard.unit_relations
        word = short_word_in([combination(u, self.phases.norms) for u in units], unit, integers.unit_orders)
        if word is None:
            return None
        return Isometry(times_units(k, integers.units, combination(word, units)), units)

    @guarded
    def short_value(self, isometry: Isometry) -> Rationals:
        """Return a short one of the isometries, multiplied out."""
        integers = self.order.space.integers
        norm_one = pari_columns(self.phases.norm_one(isometry.units))
        word = balancing_word(integers.fields, isometry.products, integers.units, norm_one)
        return integers.value(times_units(isometry.products, integers.units, word))


class IdealPolarizations(OwnsPari):
    """Those of one ideal LW, whose class has a given key."""

    @guarded
    def __init__(self, owner: Polarizations, key: Key, lattice: Lattice) -> None:
        self._owner = owner
        self._lattice = lattice
        self._ring, self._classes, self._exponents = key
        self._divisors = owner.divisors(self._ring, self._classes)
        self._integers = owner.order.space.integers
        self._first = lru_cache(None)(self._first_element)

    @cached_property
    def _norms(self) -> _Norms:
        return self._owner.norms(self._ring)

    @cached_property
    def _norm_of_quotient(self) -> Lattice:
        """The ideal N(L)."""
        order = self._owner.order
        return self._norms.of_ideal(order.colon(self._lattice, order._weak_class(self._ring, self._classes)))

    def _first_element(self, i: int) -> list[Gen] | None:
        """Return one l with a given divisor, if there is one."""
        divisor = self._divisors[i]
        if list(divisor.exponents) != self._norms.on_classes.image(self._exponents):
            return None
        larger = self._norms.larger
        generator = larger.generator_products(larger.colon(divisor.ideal, self._norm_of_quotient))
        unit = self._norms.on_units.correction(generator)
        if unit is None:
            return None
        return times_units(generator, self._integers.units, unit)

    @guarded
    def positions(self, divisor: int | None = None) -> list[Position]:
        """Return all, or those with one divisor."""
        chosen = range(len(self._divisors)) if divisor is None else [divisor]
        return [(i, e) for i in chosen if self._first(i) for e in box(self._norms.on_units.structure.orders)]

    @guarded
    def element(self, position: Position) -> Rationals:
        """Return a short l."""
        i, coset = position
        units = self._integers.units
        products = times_units(cast(list[Gen], self._first(i)), units, self._norms.on_units.unit(coset))
        word = balancing_word(self._integers.fields, products, units, self._norms.on_units.norms)
        return self._integers.value(times_units(products, units, word))

    @guarded
    def position(self, lattice: Lattice, element: Rationals) -> Position:
        """Return that of a polarisation of another ideal of the class."""
        _, moved = self._owner.transported(Polarized(lattice, element), self._lattice)
        for i in range(len(self._divisors)):
            first = self._first(i)
            if first is None:
                continue
            unit = self._integers.unit_exponents(quotients(moved, first), is_known_unit=len(self._divisors) == 1)
            if unit is None:
                continue
            coset = self._norms.on_units.exponents(unit)
            if coset is not None:
                return i, coset
        raise ArithmeticError("a polarisation was not found in its list; please report this input")
