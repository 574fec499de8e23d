"""The arithmetic of an order in a product of number fields."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache, partial
from itertools import product
from math import prod
from typing import TYPE_CHECKING, Any

from sage.all import QQ, Integer, Rational

from ..._support._boundary import OwnsPari, guarded, held
from ..._support._pari import WORD, pari
from ..._support._types import Matrix, Polynomial
from .._arithmetic import LARGE_BITS, Arithmetic, Powers, Rationals
from .._forms import LongCycle, equivalence
from .._hermite import Basis, Vector
from .._integers import prime_divisors, valuation
from .._linear import Gen, beside, column, integers, integral, integral_preimage, rationals, to_sage
from .._local_factors import Enumeration, LocalProduct
from .._subideals import all_submodules, submodules_by_steps
from .._trees import box
from . import _primes
from ._class_sums import sum_over_genera
from ._finite import FiniteAlgebra
from ._frame import OrderFrame
from ._groups import EtaleClassGroup, OrderUnits
from ._ideals import Ideals
from ._lattices import Lattice, Table, preimage, span
from ._local_factor import PrimeFactor
from ._local_order import LocalOrder, local_orders
from ._overorders import covers
from ._products import product_of
from ._reduction import Reduction
from ._subideal_sums import numerators
from ._subspaces import TooManyChoices

if TYPE_CHECKING:
    from ._space import EtaleSpace

Maximal = tuple[Lattice | None, Sequence[Rationals]]
# A class: its multiplier ring, its local classes unless it is invertible over that, and its exponents.
Key = tuple[Lattice, tuple[Lattice, ...], tuple[int, ...]]

_LARGE_DEGREE = 24
_KEPT_OVERORDERS = 1024
# How many first lines a normal form may try for the sake of a hash or a comparison.
_QUICK_CHOICES = 2000


class EtaleArithmetic(OwnsPari, Arithmetic[Lattice]):
    """Use ``space.arithmetic``, which gives equal orders the same one."""

    space: EtaleSpace
    local_factors: Sequence[PrimeFactor]

    def __init__(self, space: EtaleSpace, ring: Lattice) -> None:
        self.space, self.ring = space, ring

    @property
    def table(self) -> Table:
        return self.space.table

    @cached_property
    @guarded
    def generators(self) -> Sequence[Rationals]:  # type: ignore[override]
        return self.vectors(self.ring)

    @cached_property
    @guarded
    def frame(self) -> OrderFrame:  # type: ignore[override]
        return OrderFrame(self.table, self.ring)

    @cached_property
    @guarded
    def reduction(self) -> Reduction:
        return Reduction(self.space, self.ring)

    @cached_property
    def _ideals(self) -> Ideals:
        return Ideals(self.table, self.ring)

    def _inside_maximal(self, lattice: Lattice) -> Lattice:
        """Return a lattice in the basis of the maximal order."""
        return span(self.space.integers.inward * lattice.matrix)

    def _from_maximal(self, lattice: Lattice) -> Lattice:
        return span(self.space.integers.outward * lattice.matrix, lattice.exponent)

    @cached_property
    def _ring_inside_maximal(self) -> Lattice:
        return self._inside_maximal(self.ring)

    @cached_property
    @guarded
    def conductor_components(self) -> list[Gen]:
        maximal = self.space.integers
        return maximal.extension(maximal.table.colon(self._ring_inside_maximal, maximal.ring).matrix)

    @cached_property
    @guarded
    def local_orders(self) -> list[LocalOrder]:
        return local_orders(self.space.integers, self._ring_inside_maximal, self.conductor_components)

    @cached_property
    def _conductor(self) -> Lattice:
        return self._from_maximal(self.space.integers.ideal(self.conductor_components))

    @guarded
    def index(self) -> int:
        return int(self.ring.volume / self.space.maximal_order().volume)

    @guarded
    def discriminant(self) -> Integer:
        return Integer(self._discriminant)

    @cached_property
    def _discriminant(self) -> Gen:
        return self.space.discriminant * self.ring.volume**2

    @guarded
    def is_large(self) -> bool:
        return self.space.degree > _LARGE_DEGREE

    @guarded
    def coordinates(self, v: Sequence[Any]) -> list[int] | None:
        found = self.ring.coordinates(column(v))
        return integers(found) if found.denominator() == 1 else None

    @guarded
    def from_coordinates(self, coordinates: Vector) -> Sequence[Any]:
        return rationals(self.ring.matrix * column(coordinates))

    @guarded
    def same_order(self, other: EtaleArithmetic) -> bool:
        return self is other

    @guarded
    def order_hash(self) -> int:
        return hash(self.ring)

    @guarded
    def ideal_hash(self, lattice: Any, generators: Sequence[Rationals]) -> int:
        return hash(lattice())

    @guarded
    def meet(self, other: EtaleArithmetic) -> Lattice:
        return self.ring & other.ring

    @guarded
    def share_primes(self, overorder: EtaleArithmetic) -> None:
        """The maximal order remembers them for all orders."""

    @guarded
    def conductor(self) -> Lattice:
        return self._conductor

    @guarded
    def split_part(self) -> Sequence[Vector]:
        count = len(self.space.sizes)
        idempotents = beside(column(self.space.from_parts([int(j == k) for j in range(count)])) for k in range(count))
        return list(map(integers, integral_preimage(self.ring.coordinates(idempotents))))

    @guarded
    def generated(self, generators: Sequence[Rationals]) -> Lattice:
        return self.multiples(generators, self.ring)

    @guarded
    def multiples(self, generators: Sequence[Rationals], lattice: Lattice) -> Lattice:
        scalar = next(filter(None, map(self.space.as_scalar, generators)), None)
        exponent = scalar and abs(pari(scalar)) * lattice.matrix[0, 0] * self.ring.exponent
        return span(self.table.multiples(beside(map(column, generators)), lattice), exponent)

    @guarded
    def vectors(self, lattice: Lattice) -> list[Rationals]:
        return list(map(rationals, lattice.matrix))

    @guarded
    def echelon_form(self, lattice: Lattice) -> Matrix:
        return to_sage(lattice.matrix.mattranspose(), QQ)

    @guarded
    def reduced_basis(self, lattice: Lattice) -> list[Rationals]:
        return list(map(rationals, self.reduction.basis(lattice)))

    @guarded
    def class_basis(self, lattice: Lattice) -> list[Rationals]:
        return list(map(rationals, self.reduction.basis(lattice, self.space.separated_embeddings(lattice))))

    @guarded
    def contains(self, lattice: Lattice, v: Rationals) -> bool:
        return lattice.contains(column(v))

    @guarded
    def is_inside(self, inner: Lattice, outer: Lattice) -> bool:
        return outer.contains(inner.matrix)

    @guarded
    def product(self, first: Lattice, second: Lattice) -> Lattice:
        return self.table.product(first, second)

    @guarded
    def ideal_product(self, first: Lattice, second: Lattice) -> Lattice:
        return self._ideals.product(first, second)

    @guarded
    def add(self, first: Lattice, second: Lattice) -> Lattice:
        return first + second

    @guarded
    def dual(self, lattice: Lattice) -> Lattice:
        conditions = lattice.matrix.mattranspose() * self.space.trace_form
        return preimage([conditions], 1, abs(self.space.discriminant) * lattice.exponent)

    @guarded
    def conjugate(self, lattice: Lattice) -> Lattice:
        return self.space.conjugation.outer.conjugate(lattice)

    @guarded
    def colon(self, first: Lattice, second: Lattice) -> Lattice:
        return self._ideals.colon(first, second)

    @guarded
    def multiplier_ring(self, lattice: Lattice) -> Lattice:
        regular = self._ideals.is_regular(lattice, self._discriminant)
        return self.ring if regular else self._ideals.multiplier_ring(lattice)

    @guarded
    def is_invertible(self, lattice: Lattice) -> bool:
        return self._ideals.is_regular(lattice, self._discriminant) or self.inverse(lattice) is not None

    @guarded
    def inverse(self, lattice: Lattice) -> Lattice | None:
        quotient = self.colon(self.ring, lattice)
        regular = self._ideals.is_regular(lattice, self._discriminant)
        return quotient if regular or self.ideal_product(lattice, quotient) == self.ring else None

    @guarded
    def intersection(self, first: Lattice, second: Lattice) -> Lattice:
        return first & second

    @guarded
    def rescaled(self, lattice: Lattice, factor: Rationals) -> Lattice:
        return self.table.times(column(factor), lattice)

    @guarded
    def norm(self, lattice: Lattice) -> Rational:
        return QQ(lattice.volume / self.ring.volume)

    @guarded
    def least_scalar(self, lattice: Lattice) -> Rational:
        return QQ(lattice.matrix[0, 0])

    @guarded
    def is_large_ideal(self, lattice: Lattice) -> bool:
        return self.is_large() or self.norm(lattice).height().nbits() > 16 * LARGE_BITS

    @guarded
    def quick_generators(self, lattice: Lattice) -> list[Rationals]:
        return self.vectors(lattice)

    @guarded
    def short_generators(self, lattice: Lattice) -> list[Rationals]:
        found = self.two_generators(lattice)
        if len(found) == 2 and (short := self.reduction.element_of_norm(lattice, pari(self.norm(lattice)))) is not None:
            return [rationals(short)]
        return found

    @guarded
    def two_generators(self, lattice: Lattice) -> list[Rationals]:
        return list(map(rationals, self.reduction.generators(lattice, self.is_invertible(lattice))))

    @guarded
    def maximal_ideals(self, p: int) -> list[Maximal]:
        return [(P, ()) for P in _primes.maximal_ideals(self.table, self.ring, p)]

    @guarded
    def residue_degrees(self, p: int) -> list[int]:
        return [_primes.residue_degree(self.ring, P, p) for P in _primes.maximal_ideals(self.table, self.ring, p)]

    @guarded
    def singular_ideals(self) -> list[Maximal]:
        found = [self._from_maximal(local.prime) for local in self.local_orders]
        return [(P, ()) for P in sorted(found, key=lambda P: (P.volume, P))]

    @guarded
    def singular_primes(self) -> list[int]:
        return sorted({local.p for local in self.local_orders})

    @guarded
    def valuation(self, lattice: Lattice, prime: Lattice) -> Integer:
        d = self.ring.coordinates(lattice.matrix).denominator()
        exponent = partial(_primes.exponent_of, self.table, prime)
        return Integer(exponent(lattice.scaled(d)) - exponent(self.ring.scaled(d)))

    @guarded
    def factor(self, lattice: Lattice) -> list[tuple[Any, Any]] | None:
        d = self.ring.coordinates(lattice.matrix).denominator()
        primes = sorted({*prime_divisors(int(d)), *prime_divisors(int(d * lattice.matrix[0, 0]))})
        regular = [P for p in primes for P in _primes.maximal_ideals(self.table, self.ring, p) if self.is_invertible(P)]
        powers = [(P, e) for P in regular if (e := self.valuation(lattice, P))]
        rest = lattice
        for P, e in powers:
            for _ in range(abs(e)):
                rest = self.colon(rest, P) if e > 0 else self.ideal_product(rest, P)
        return [((P, ()), e) for P, e in powers] if rest == self.ring else None

    @guarded
    def subideals(self, lattice: Lattice, steps: Sequence[int]) -> list[Lattice]:
        return submodules_by_steps(lattice, _primes.maximal_submodules(self.table, self.ring), steps)

    @guarded
    def intermediate_ideals(self, lattice: Lattice, floor: Lattice, primes: Sequence[int]) -> list[Lattice]:
        return all_submodules(lattice, _primes.maximal_submodules(self.table, self.ring, floor), primes)

    @guarded
    def maximal_subideals(self, lattice: Lattice, floor: Lattice, p: int) -> Iterator[Lattice]:
        return held(J for J, _ in _primes.maximal_submodules(self.table, self.ring, floor)(lattice, p))

    @guarded
    def subideal_numerators(
        self, lattice: Lattice | None, p: int, progress: bool | None, depth: int | None = None
    ) -> Iterator[Polynomial]:
        maximal = self.p_maximal_overorder(p)
        found = numerators(self.table, self.ring, maximal, lattice or self.ring, p, progress, depth)
        return iter([] if maximal == self.ring else list(found))

    @guarded
    def maximal_residue_degrees(self, p: int) -> list[int]:
        return self.space.arithmetic(self.p_maximal_overorder(p)).residue_degrees(p)

    @cached_property
    @guarded
    def picard(self) -> EtaleClassGroup:
        return EtaleClassGroup(self)

    @guarded
    def class_number(self) -> int:
        return self.picard.size()

    @cached_property
    @guarded
    def narrow_picard(self) -> EtaleClassGroup:
        return EtaleClassGroup(self, narrow=True)

    @cached_property
    @guarded
    def units(self) -> OrderUnits:
        return OrderUnits(self.space, self.picard.unit_relations)

    @guarded
    def unit_exponents(self) -> Basis:
        return self.picard.unit_relations

    @cached_property
    def _kept_overorders(self) -> Any:
        return lru_cache(_KEPT_OVERORDERS)(self.space.arithmetic)

    def _overorder(self, ring: Lattice) -> EtaleArithmetic:
        """Return an over-order, and keep it with its class group for the next ideal."""
        return self if ring == self.ring else self._kept_overorders(ring)

    def _ratio_by_forms(self, first: Lattice, second: Lattice, special: bool) -> Gen | None:
        """Return the ratio of two ideals of a quadratic field; with ``special``, one of positive norm."""

        def form(lattice: Lattice) -> Gen:
            u, v = self.table.of(lattice.matrix)
            a, c = u.matdet(), v.matdet()
            return column([a, (u + v).matdet() - a - c, c]) / lattice.volume

        f, g = ((int(a), int(b), int(c)) for a, b, c in integral(beside([form(first), form(second)]))[0])
        M = equivalence(f, g, special)
        return None if M is None else first.matrix * M[0] / second.matrix[0, 0]

    def _ratio(self, first: Lattice, second: Lattice, proof: bool, wanted: bool) -> tuple[Gen, list[Gen]] | None:
        """Return the ratio as an element times a product in each field. A short one needs no products."""
        quotient = self.colon(first, second)
        if (short := self.reduction.element_of_norm(quotient, first.volume / second.volume)) is not None:
            return short, []
        if self.space.degree == 2:
            with suppress(LongCycle):
                k = self._ratio_by_forms(first, second, False)
                return None if k is None else (k, [])
        if not self.ideal_product(quotient, self.colon(second, first)).contains(self.table.one):
            return None
        generator = self._overorder(self.multiplier_ring(first)).picard.generator(quotient, wanted)
        if generator is None and proof:
            self.space.certify()
        return generator

    @guarded
    def ratio(self, first: Lattice, second: Lattice, proof: bool, expand: bool) -> Rationals | None:
        if (found := self._ratio(first, second, proof, expand)) is None or not expand:
            return found and ()
        k, products = found
        if products:
            k = self.table.of(k) * column(self.space.integers.value(products))
            images = first.coordinates(self.table.of(k) * second.matrix)
            if images.denominator() != 1 or abs(images.matdet()) != 1:
                raise ArithmeticError("the generator is wrong; please report these two ideals")
        return rationals(k)

    @guarded
    def factored_ratio(self, first: Lattice, second: Lattice, proof: bool) -> Powers | None:
        if (found := self._ratio(first, second, proof, True)) is None:
            return None
        return [(rationals(found[0]), 1), *(self.space.integers.factors(found[1]) if found[1] else ())]

    @guarded
    def positive_ratio(self, first: Lattice, second: Lattice, proof: bool, expand: bool) -> Powers | None:
        if self.space.degree == 2:
            with suppress(LongCycle):
                if (k := self._ratio_by_forms(first, second, True)) is None:
                    return None
                return [(rationals(-k if -1 in self.space.signs(rationals(k)) else k), 1)]
        return super().positive_ratio(first, second, proof, expand)

    @guarded
    def generator_products(self, lattice: Lattice) -> list[Gen]:
        """Return a generator of a principal ideal, as a product in each field."""
        maximal = self.space.integers
        k, products = self.picard.generator(lattice, False) or ((), [])
        return [product_of([(x, 1), (y, 1)]) for x, y in zip(maximal.products([(k, 1)]), products)]

    def _units_of(self, ring: Lattice) -> OrderUnits:
        return self._overorder(ring).units

    @guarded
    def small_multiplier(self, lattice: Lattice, m: int = 1) -> Rationals:
        if not self.is_invertible(lattice):
            return rationals(self.reduction.multiplier(lattice))
        return rationals(self.reduction.coprime_multiplier(lattice, self._conductor.scaled(m), candidates=24))

    @guarded
    def reduced_ideal(self, lattice: Lattice) -> Lattice:
        return self.reduction.least_multiple(lattice)

    @guarded
    def normalised(self, lattice: Lattice) -> Lattice:
        return self.table.times(self.reduction.multiplier(lattice), lattice)

    def _local_rings(self, ring: Lattice) -> list[Lattice]:
        inside = self._inside_maximal(ring)
        return [inside + local.floor for local in self.local_orders]

    def _weak_class(self, ring: Lattice, classes: Sequence[Lattice]) -> Lattice:
        return self.glue([f.piece(lattice) for f, lattice in zip(self.local_factors, classes)]) if classes else ring

    def _local_classes(self, ring: Lattice, lattice: Lattice, most_choices: int | None) -> tuple[Lattice, ...]:
        if self._overorder(ring).is_invertible(lattice):
            return ()
        pairs, inside = zip(self.local_factors, self._local_rings(ring)), self._inside_maximal(lattice)
        return tuple(f.representative(T, inside, most_choices) for f, T in pairs)

    @cached_property
    def _may_have_slow_keys(self) -> bool:
        degrees = ((P.p, int(b.prime.pr_get_f())) for P in self.local_orders if P.multiplicity > 3 for b in P.branches)
        return any(p ** (f - 1) > _QUICK_CHOICES for p, f in degrees)

    @guarded
    def has_quick_key(self, lattice: Callable[[], Lattice]) -> bool:
        try:
            if self._may_have_slow_keys:
                self._local_classes(self.multiplier_ring(lattice()), lattice(), _QUICK_CHOICES)
        except TooManyChoices:
            return False
        return True

    @guarded
    def class_key(self, lattice: Lattice) -> Key:
        ring = self.multiplier_ring(lattice)
        classes = self._local_classes(ring, lattice, None)
        return (
            ring,
            classes,
            self._overorder(ring).picard.class_of(self.colon(lattice, self._weak_class(ring, classes))),
        )

    @guarded
    def lattice_of_key(self, key: Key) -> Lattice:
        ring, classes, exponents = key
        return self._overorder(ring).picard.twist(self._weak_class(ring, classes), exponents)

    @guarded
    def classes(self, overorder: EtaleArithmetic) -> Iterator[tuple[Lattice | None, Any]]:
        ring, orders = overorder.ring, self._overorder(overorder.ring).picard.orders
        return ((None, (ring, chosen, e)) for chosen in self.weak_keys(ring) for e in box(orders))

    @guarded
    def weak_keys(self, ring: Lattice) -> Iterator[tuple[Lattice, ...]]:
        """Yield the middle entry of a key for each weak class with a given multiplier ring."""
        choices = product(*(f.with_ring(T) for f, T in zip(self.local_factors, self._local_rings(ring))))
        # The first choice is the ring itself.
        return (chosen if k else () for k, chosen in enumerate(choices))

    @guarded
    def class_hash(self, lattice: Any, key: Any) -> int:
        return hash(key())

    @guarded
    def weak_invariant(self, lattice: Lattice) -> Hashable:
        return self.ideal_product(lattice, lattice).volume / lattice.volume**2

    @guarded
    def weak_class_parts(self, key: Key, prime: Lattice) -> tuple[Hashable, Hashable]:
        parts = list(key[1] or self._local_rings(key[0]))
        return parts.pop([local.prime for local in self.local_orders].index(self._inside_maximal(prime))), (*parts,)

    @guarded
    def class_count(self, progress: bool | None) -> int:
        return sum_over_genera(self.space.integers, [f.terms(progress) for f in self.local_factors])[0]

    @guarded
    def random_multiplier_ring(self) -> Lattice:
        rings = sum_over_genera(self.space.integers, [f.terms() for f in self.local_factors], sample=True)[1]
        return self.glue([factor.piece(ring) for factor, ring in zip(self.local_factors, rings)])

    def _local_factors(self) -> list[PrimeFactor]:
        return list(map(PrimeFactor, self.local_orders))

    @cached_property
    def _gluing(self) -> tuple[Gen, Gen, Gen]:
        """The scale of the pieces, the conductor at that scale, and an integer that multiplies Z^n into that."""
        d = self.space.integers.outward.denominator()
        return d, self._conductor.matrix * d, (self._conductor.exponent * d).numerator()

    @guarded
    def glue(self, pieces: Sequence[Gen]) -> Lattice:
        d, floor, modulus = self._gluing
        return Lattice(pari([floor, *pieces]).concat().mathnfmodid(modulus) / d)

    @guarded
    def overorders(self) -> LocalProduct:
        # If O/R is cyclic, each R + kO is a ring. This common case needs no primes of the fields.
        maximal, index = self.space.maximal_order(), self.index()
        if index >= WORD or self.ring.coordinates(maximal.matrix).denominator() != index:
            return super().overorders()
        chains = [[p**e for e in range(valuation(index, p), -1, -1)] for p in prime_divisors(index)]
        return LocalProduct(
            lambda powers: self.ring.plus(maximal.matrix * prod(powers)),
            [(int, Enumeration(chain.__iter__)) for chain in chains],
        )

    @guarded
    def proper_weak_classes(self, overorder: EtaleArithmetic) -> LocalProduct:
        pairs = zip(self.local_factors, self._local_rings(overorder.ring))
        return LocalProduct(self.glue, [(f.piece, Enumeration(partial(f.with_ring, T))) for f, T in pairs])

    @guarded
    def minimal_overorders(self) -> Iterator[Lattice]:
        own = self.ring.matrix * self._gluing[0]
        return (self.glue([own, f.piece(T)]) for f in self.local_factors for T in covers(f.local, f.local.ring))

    @guarded
    def local_overorder(self, prime: Lattice) -> Lattice:
        inside = self._inside_maximal(prime)
        return self._from_maximal(
            next((P.ring for P in self.local_orders if P.prime == inside), self.space.integers.ring)
        )

    @guarded
    def p_maximal_overorder(self, p: int) -> Lattice:
        # Pohst and Zassenhaus: the multipliers of the radical are new until the order is maximal at p.
        ring = self.ring
        while self.discriminant() % p**2 == 0:
            A = FiniteAlgebra(self.table, ring, ring.matrix * p, p)
            if not len(A.radical):
                break
            radical = ring.scaled(p).plus(A.lift(A.radical))
            if (larger := self.table.colon(radical, radical)) == ring:
                break
            ring = larger
        return ring

    @guarded
    def is_bass(self) -> bool:
        return all(local.multiplicity <= 2 for local in self.local_orders)

    @guarded
    def cohen_macaulay_type(self) -> int:
        return max(t for local in self.local_orders for t in local.types(local.ring))
