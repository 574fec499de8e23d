"""The arithmetic of an order S in a product K of number fields: the interface ``Arithmetic``, from the modules here.

``Arithmetic`` says what each method returns, and a docstring or comment here says why it does. The manual's sections
are "Arithmetic of ideals", "Maximal ideals", "Class groups and units" and "Over-orders and weak classes" in
doc/methods.rst.

O is the maximal order, and f = (S : O) the conductor. A *singular prime* is a maximal ideal of S that contains f. A
lattice is in the coordinates of the space, as in ``_lattices``, so its first pivot is its least positive rational. The
work at a singular prime is done *inside O*, that is, in the integral basis of ``_integers``. Only that work, and the
class groups and units, need a discriminant to be factored.

The *key* of the class of an ideal I has three entries:

1. The multiplier ring T = (I : I).
2. The chosen lattice for the local class of I at each singular prime, or no lattices if I is invertible over T. These
   glue to one ideal W, or W = T, that depends only on the weak class of I.
3. The exponents of (I : W) in the class group of T.

Weakly equivalent ideals I and W have I = (I : W) W with (I : W) invertible over T, and Cl(T) acts freely on a weak
class (Marseglia, "Computing the ideal class monoid of an order"). So equal keys mean equivalent ideals, and conversely.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache, partial, reduce
from itertools import chain, islice, product
from math import prod
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from sage.all import QQ, Integer, Rational

from ..._support._boundary import OwnsPari, guarded, held
from ..._support._pari import WORD, pari
from ..._support._types import Matrix, Polynomial
from .._arithmetic import LARGE_BITS, Arithmetic, Powers, Rationals
from .._forms import Form, LongCycle, equivalence
from .._hermite import Basis, Vector, diagonal
from .._integers import prime_divisors, valuation
from .._linear import Gen, beside, column, integers, integral, integral_preimage, rationals, to_sage
from .._local_factors import Enumeration, LocalProduct
from .._subideals import all_submodules, submodules_by_steps
from .._trees import box
from . import _primes
from ._class_sums import count_classes, random_kinds
from ._finite import FiniteAlgebra
from ._frame import OrderFrame
from ._groups import EtaleClassGroup, Generator, OrderUnits
from ._ideals import Ideals
from ._lattices import Lattice, Table, preimage, span
from ._local_factor import PrimeFactor
from ._local_order import LocalOrder, local_orders
from ._overorders import covers
from ._products import product_of
from ._rays import EtaleRayClasses
from ._reduction import ShortElements
from ._subideal_sums import numerators
from ._subspaces import TooManyChoices

if TYPE_CHECKING:
    from ._space import EtaleSpace

# A maximal ideal, as its lattice or else its generators. Here it is always the lattice.
Maximal = tuple[Lattice | None, Sequence[Rationals]]
Key = tuple[Lattice, tuple[Lattice, ...], tuple[int, ...]]

_LARGE_DEGREE = 24
_KEPT_OVERORDERS = 1024
_KEPT_PRIMES = 256
# How many first lines a normal form may try for the sake of a hash or a comparison.
_QUICK_CHOICES = 2000
# How many short elements compete to be the multiplier that makes an ideal prime to the conductor.
_COPRIME_CANDIDATES = 24


class _Gluing(NamedTuple):
    """The denominator d of O, the basis of d f, and an integer that multiplies Z^n into d f."""

    denominator: Gen
    conductor: Gen
    modulus: Gen


class EtaleArithmetic(OwnsPari, Arithmetic[Lattice]):
    """Use ``space.arithmetic``, which gives equal orders the same one."""

    space: EtaleSpace
    local_factors: Sequence[PrimeFactor]

    def __init__(self, space: EtaleSpace, ring: Lattice) -> None:
        self.space = space
        self.ring = ring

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
    def reduction(self) -> ShortElements:
        return ShortElements(self.space, self.ring)

    @cached_property
    def _ideals(self) -> Ideals:
        return Ideals(self.table, self.ring)

    # The order

    def _inside_maximal(self, lattice: Lattice) -> Lattice:
        """Return a lattice in the basis of the maximal order."""
        return span(self.space.integers.inward * lattice.matrix)

    def _from_maximal(self, lattice: Lattice) -> Lattice:
        """Undo ``_inside_maximal``. The lattice contains O times its exponent, and O contains Z^n."""
        return span(self.space.integers.outward * lattice.matrix, lattice.exponent)

    @cached_property
    def _ring_inside_maximal(self) -> Lattice:
        return self._inside_maximal(self.ring)

    @cached_property
    @guarded
    def conductor_components(self) -> list[Gen]:
        """The conductor, as an ideal of each field."""
        maximal = self.space.integers
        conductor = maximal.table.colon(self._ring_inside_maximal, maximal.ring)
        return maximal.extension(conductor.matrix)

    @cached_property
    @guarded
    def local_orders(self) -> list[LocalOrder]:
        """The order at each singular prime."""
        maximal = self.space.integers
        primes = maximal.prime_divisors(int(self._ring_inside_maximal.volume))
        return local_orders(maximal, self._ring_inside_maximal, self.conductor_components, primes)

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

    def is_large(self) -> bool:
        return self.space.degree > _LARGE_DEGREE

    @guarded
    def coordinates(self, v: Sequence[Any]) -> list[int] | None:
        coordinates = self.ring.coordinates(column(v))
        if coordinates.denominator() != 1:
            return None
        return integers(coordinates)

    @guarded
    def from_coordinates(self, coordinates: Vector) -> Sequence[Any]:
        return rationals(self.ring.matrix * column(coordinates))

    def same_order(self, other: EtaleArithmetic) -> bool:
        return self is other

    def order_hash(self) -> int:
        return hash(self.ring)

    def ideal_hash(self, lattice: Any, generators: Sequence[Rationals]) -> int:
        return hash(lattice())

    @guarded
    def meet(self, other: EtaleArithmetic) -> Lattice:
        return self.ring & other.ring

    def share_primes(self, overorder: EtaleArithmetic) -> None:
        """The maximal order remembers them for all orders."""

    @guarded
    def conductor(self) -> Lattice:
        return self._conductor

    @guarded
    def split_part(self) -> Sequence[Vector]:
        # Such an element is integral, so it is an integer combination of the primitive idempotents of K.
        count = len(self.space.sizes)
        idempotents = [column(self.space.from_parts(values)) for values in diagonal([1] * count)]
        combinations = integral_preimage(self.ring.coordinates(beside(idempotents)))
        return list(map(integers, combinations))

    # Ideals

    @guarded
    def generated(self, generators: Sequence[Rationals]) -> Lattice:
        return self.multiples(generators, self.ring)

    @guarded
    def multiples(self, generators: Sequence[Rationals], lattice: Lattice) -> Lattice:
        scalars = list(map(self.space.as_scalar, generators))
        others = [g for g, scalar in zip(generators, scalars) if scalar is None]
        common = reduce(Rational.content, (QQ(scalar) for scalar in scalars if scalar), QQ.zero())
        if common:
            return self._ideals.generated_product(abs(common), others, lattice)
        return span(self.table.multiples(beside(map(column, generators)), lattice))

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
        embeddings = self.space.separated_embeddings(lattice)
        return list(map(rationals, self.reduction.basis(lattice, embeddings)))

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
        # The sum contains S times the least rational of either ideal.
        common = first.matrix[0, 0].gcd(second.matrix[0, 0])
        return span(first.matrix.concat(second.matrix), common * self.ring.exponent)

    @guarded
    def dual(self, lattice: Lattice) -> Lattice:
        # The lattice contains e Z^n, so e times its dual lies in that of Z^n, which the discriminant makes integral.
        traces = lattice.matrix.mattranspose() * self.space.trace_form
        return preimage([traces], 1, abs(self.space.discriminant) * lattice.exponent)

    @guarded
    def conjugate(self, lattice: Lattice) -> Lattice:
        return self.space.conjugation.outer.conjugate(lattice)

    @guarded
    def colon(self, first: Lattice, second: Lattice) -> Lattice:
        return self._ideals.colon(first, second)

    def _is_plainly_invertible(self, lattice: Lattice) -> bool:
        """Return ``True`` only if the Hermite basis shows that an ideal is invertible."""
        return self._ideals.is_regular(lattice, self._discriminant)

    @guarded
    def multiplier_ring(self, lattice: Lattice) -> Lattice:
        if self._is_plainly_invertible(lattice):
            return self.ring
        return self._ideals.multiplier_ring(lattice)

    @guarded
    def is_invertible(self, lattice: Lattice) -> bool:
        return self._is_plainly_invertible(lattice) or self.inverse(lattice) is not None

    @guarded
    def inverse(self, lattice: Lattice) -> Lattice | None:
        # If I has an inverse, it is (S : I).
        quotient = self.colon(self.ring, lattice)
        if self._is_plainly_invertible(lattice) or self.ideal_product(lattice, quotient) == self.ring:
            return quotient
        return None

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
        generators = self.two_generators(lattice)
        if len(generators) == 2:
            # An element of the ideal that has its norm generates it.
            short = self.reduction.element_of_norm(lattice, pari(self.norm(lattice)))
            if short is not None:
                return [rationals(short)]
        return generators

    @guarded
    def two_generators(self, lattice: Lattice) -> list[Rationals]:
        return list(map(rationals, self.reduction.generators(lattice, invertible=self.is_invertible(lattice))))

    # Primes

    @cached_property
    def _maximal_ideals(self) -> Callable[[int], list[Lattice]]:
        return lru_cache(_KEPT_PRIMES)(partial(_primes.maximal_ideals, self.table, self.ring))

    @guarded
    def maximal_ideals(self, p: int) -> list[Maximal]:
        return [(P, ()) for P in self._maximal_ideals(p)]

    @guarded
    def residue_degrees(self, p: int) -> list[int]:
        return [_primes.residue_degree(self.ring, P, p) for P in self._maximal_ideals(p)]

    @guarded
    def singular_ideals(self) -> list[Maximal]:
        primes = [self._from_maximal(local.prime) for local in self.local_orders]
        return [(P, ()) for P in _primes.by_norm(primes)]

    @guarded
    def singular_primes(self) -> list[int]:
        return sorted({local.p for local in self.local_orders})

    def _find_valuation(self, prime: Lattice) -> _primes.Valuation | None:
        inverse = self.inverse(prime)
        if inverse is None:
            return None
        return _primes.Valuation.at(self.table, self.ring, prime, inverse)

    @cached_property
    def _valuation_at(self) -> Callable[[Lattice], _primes.Valuation | None]:
        """Return the valuation at a maximal ideal, or ``None`` if that is not invertible."""
        return lru_cache(_KEPT_PRIMES)(self._find_valuation)

    @guarded
    def valuation(self, lattice: Lattice, prime: Lattice) -> Integer:
        return Integer(cast(_primes.Valuation, self._valuation_at(prime)).of(lattice.matrix))

    @guarded
    def element_valuation(self, v: Rationals, prime: Lattice) -> Integer:
        return Integer(cast(_primes.Valuation, self._valuation_at(prime)).of(column(v)))

    def _is_product(self, lattice: Lattice, powers: Sequence[tuple[Lattice, int]]) -> bool:
        """Return whether an ideal is a given product of powers of invertible maximal ideals."""
        for P, e in powers:
            for _ in range(e):
                lattice = self.colon(lattice, P)
            for _ in range(-e):
                lattice = self.ideal_product(lattice, P)
        return lattice == self.ring

    def _integral_factors(self, lattice: Lattice, p: int) -> list[tuple[Lattice, int]]:
        """Return the powers of the primes above ``p`` in an ideal. At p it must be integral, and the order maximal."""
        integral_basis = lattice.matrix * self.ring.coordinates(lattice.matrix).denominator()
        divisors = [P for P in self._maximal_ideals(p) if P.contains(integral_basis)]
        degrees = [_primes.residue_degree(self.ring, P, p) for P in divisors]
        # This is the sum of the exponents times the degrees, which often determines them.
        total = int((lattice.volume / self.ring.volume).valuation(p))
        if total == sum(degrees):
            return [(P, 1) for P in divisors]
        if len(divisors) == 1:
            return [(divisors[0], total // degrees[0])]
        return [(P, int(self.valuation(lattice, P))) for P in divisors]

    @guarded
    def factor(self, lattice: Lattice) -> list[tuple[Any, Any]] | None:
        # The ideal lies between aS and S/d, for its least rational a. So it is S at each p that divides neither.
        d = self.ring.coordinates(lattice.matrix).denominator()
        primes = {*prime_divisors(int(d)), *prime_divisors(int(d * lattice.matrix[0, 0]))}
        powers = []
        meets_singular_prime = False
        for p in sorted(primes):
            if d % p and self._discriminant % p**2:
                powers += self._integral_factors(lattice, p)
                continue
            for P in self._maximal_ideals(p):
                valuation_at_P = self._valuation_at(P)
                if valuation_at_P is None:
                    meets_singular_prime = True
                elif e := valuation_at_P.of(lattice.matrix):
                    powers.append((P, e))
        # The ideal agrees with this product everywhere, except perhaps at singular primes.
        if meets_singular_prime and not self._is_product(lattice, powers):
            return None
        return [((P, ()), Integer(e)) for P, e in powers]

    @guarded
    def subideals(self, lattice: Lattice, steps: Sequence[int]) -> list[Lattice]:
        return submodules_by_steps(lattice, _primes.maximal_submodules(self.table, self.ring), steps)

    @guarded
    def intermediate_ideals(self, lattice: Lattice, floor: Lattice, primes: Sequence[int]) -> list[Lattice]:
        return all_submodules(lattice, _primes.maximal_submodules(self.table, self.ring, floor), primes)

    @guarded
    def maximal_subideals(self, lattice: Lattice, floor: Lattice, p: int) -> Iterator[Lattice]:
        below = _primes.maximal_submodules(self.table, self.ring, floor)
        return held(subideal for subideal, _ in below(lattice, p))

    @guarded
    def subideal_numerators(
        self, lattice: Lattice | None, p: int, progress: bool | None, depth: int | None = None
    ) -> Iterator[Polynomial]:
        maximal = self.p_maximal_overorder(p)
        if maximal == self.ring:
            return iter([])
        if lattice is None:
            lattice = self.ring
        # The list is made here, under the guard.
        return iter(list(numerators(self.table, self.ring, maximal, lattice, p, progress, depth)))

    @guarded
    def maximal_residue_degrees(self, p: int) -> list[int]:
        return self.space.arithmetic(self.p_maximal_overorder(p)).residue_degrees(p)

    # Class groups and units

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

    @guarded
    def ray_classes(self, modulus: Lattice, places: Sequence[int]) -> EtaleRayClasses:
        return EtaleRayClasses(self, modulus, places)

    @cached_property
    @guarded
    def units(self) -> OrderUnits:
        return OrderUnits(self.space, self.picard.unit_relations)

    @guarded
    def unit_exponents(self) -> Basis:
        return self.picard.unit_relations

    @cached_property
    def _kept_overorders(self) -> Callable[[Lattice], EtaleArithmetic]:
        return lru_cache(_KEPT_OVERORDERS)(self.space.arithmetic)

    def _overorder(self, ring: Lattice) -> EtaleArithmetic:
        """Return an over-order, and keep it with its class group for the next ideal."""
        if ring == self.ring:
            return self
        return self._kept_overorders(ring)

    # Equivalence of two ideals

    def _norm_form(self, lattice: Lattice) -> Gen:
        """Return the coefficients of N(xu + yv) over the volume, for the Hermite basis u, v of a lattice of rank 2."""
        U, V = self.table.of(lattice.matrix)
        a = U.matdet()
        c = V.matdet()
        b = (U + V).matdet() - a - c
        return column([a, b, c]) / lattice.volume

    def _ratio_by_forms(self, first: Lattice, second: Lattice, *, special: bool) -> Gen | None:
        """Return the ratio of two ideals of a quadratic field; with ``special``, one of positive norm.

        By Gauss's correspondence, one exists exactly when the norm forms are equivalent. This can raise ``LongCycle``.
        """
        both, _ = integral(beside([self._norm_form(first), self._norm_form(second)]))
        forms: list[Form] = [(int(a), int(b), int(c)) for a, b, c in both]
        change = equivalence(forms[0], forms[1], special=special)
        if change is None:
            return None
        # The ratio takes the second basis, which starts with a rational, to the changed first one.
        return first.matrix * change[0] / second.matrix[0, 0]

    def _ratio(self, first: Lattice, second: Lattice, *, proof: bool, short: bool) -> Generator | None:
        """Return k with I = kJ, if there is one. With ``short``, units make it small enough to multiply out."""
        # An element k of (I : J) has kJ inside I, with equality when its norm is the quotient of the volumes.
        quotient = self.colon(first, second)
        k = self.reduction.element_of_norm(quotient, first.volume / second.volume)
        if k is not None:
            return Generator(k, [])
        if self.space.degree == 2:
            with suppress(LongCycle):
                k = self._ratio_by_forms(first, second, special=False)
                if k is None:
                    return None
                return Generator(k, [])
        # The ideals are equivalent exactly when 1 lies in (I : J)(J : I), and (I : J) is principal over (I : I).
        if not self.ideal_product(quotient, self.colon(second, first)).contains(self.table.one):
            return None
        generator = self._overorder(self.multiplier_ring(first)).picard.generator(quotient, short=short)
        if generator is not None:
            return generator
        # Only this "no" rests on class groups and units.
        if proof:
            self.space.certify()
        return None

    def _multiplied_out(self, ratio: Generator, first: Lattice, second: Lattice) -> Gen:
        """Return a ratio as one element. If it came from PARI's class groups, check it."""
        if not ratio.products:
            return ratio.element
        k = self.table.of(ratio.element) * column(self.space.integers.value(ratio.products))
        change = first.coordinates(self.table.of(k) * second.matrix)
        if change.denominator() != 1 or abs(change.matdet()) != 1:
            raise ArithmeticError("the generator is wrong; please report these two ideals")
        return k

    @guarded
    def ratio(self, first: Lattice, second: Lattice, *, proof: bool, expand: bool) -> Rationals | None:
        ratio = self._ratio(first, second, proof=proof, short=expand)
        if ratio is None:
            return None
        if not expand:
            return ()
        return rationals(self._multiplied_out(ratio, first, second))

    @guarded
    def factored_ratio(self, first: Lattice, second: Lattice, *, proof: bool) -> Powers | None:
        ratio = self._ratio(first, second, proof=proof, short=True)
        if ratio is None:
            return None
        powers = [(rationals(ratio.element), 1)]
        if ratio.products:
            powers += self.space.integers.factors(ratio.products)
        return powers

    @guarded
    def positive_ratio(self, first: Lattice, second: Lattice, *, proof: bool, expand: bool) -> Powers | None:
        if self.space.degree == 2:
            with suppress(LongCycle):
                k = self._ratio_by_forms(first, second, special=True)
                if k is None:
                    return None
                # The norm is positive, so the signs are all alike.
                if -1 in self.space.signs(rationals(k)):
                    k = -k
                return [(rationals(k), 1)]
        return super().positive_ratio(first, second, proof=proof, expand=expand)

    @guarded
    def generator_products(self, lattice: Lattice) -> list[Gen]:
        """Return a generator of a principal ideal, as a product in each field."""
        generator = self.picard.generator(lattice, short=False)
        if generator is None:
            raise ArithmeticError("an ideal that must be principal is not; please report this input")
        element, products = generator
        components = self.space.integers.products([(rationals(element), 1)])
        return [product_of([(x, 1), (y, 1)]) for x, y in zip(components, products)]

    def _units_of(self, ring: Lattice) -> OrderUnits:
        return self._overorder(ring).units

    @guarded
    def small_multiplier(self, lattice: Lattice, m: int = 1) -> Rationals:
        if not self.is_invertible(lattice):
            return rationals(self.reduction.multiplier(lattice))
        modulus = self._conductor.scaled(m)
        return rationals(self.reduction.coprime_multiplier(lattice, modulus, candidates=_COPRIME_CANDIDATES))

    @guarded
    def reduced_ideal(self, lattice: Lattice) -> Lattice:
        return self.reduction.least_multiple(lattice)

    @guarded
    def normalised(self, lattice: Lattice) -> Lattice:
        return self.table.times(self.reduction.multiplier(lattice), lattice)

    # The keys of classes

    def _local_rings(self, ring: Lattice) -> list[Lattice]:
        """Return, for each singular prime, the order inside O that is an over-order there and maximal elsewhere."""
        inside = self._inside_maximal(ring)
        return [inside + local.floor for local in self.local_orders]

    def _glue_local(self, lattices: Sequence[Lattice]) -> Lattice:
        """Return the ideal that agrees with a given lattice inside O at each singular prime, and with O elsewhere."""
        return self.glue([factor.piece(lattice) for factor, lattice in zip(self.local_factors, lattices)])

    def _weak_class(self, ring: Lattice, classes: Sequence[Lattice]) -> Lattice:
        """Return the ideal W for the first two entries of a key."""
        if not classes:
            return ring
        return self._glue_local(classes)

    def _local_classes(self, ring: Lattice, lattice: Lattice, most_choices: int | None) -> tuple[Lattice, ...]:
        """Return the second entry of the key of an ideal, given the first."""
        if self._overorder(ring).is_invertible(lattice):
            return ()
        inside = self._inside_maximal(lattice)
        pairs = zip(self.local_factors, self._local_rings(ring))
        return tuple(factor.representative(local_ring, inside, most_choices) for factor, local_ring in pairs)

    @cached_property
    def _may_have_slow_keys(self) -> bool:
        """Whether a normal form of ``_subspaces`` could try more than ``_QUICK_CHOICES`` first lines."""
        for local in self.local_orders:
            # Up to multiplicity 3 no normal form is needed. A layer of degree d offers about p^(d - 1) lines at most.
            if local.multiplicity > 3:
                degree = max(branch.degree for branch in local.branches)
                if local.p ** (degree - 1) > _QUICK_CHOICES:
                    return True
        return False

    @guarded
    def has_quick_key(self, lattice: Callable[[], Lattice]) -> bool:
        if not self._may_have_slow_keys:
            return True
        ideal = lattice()
        try:
            self._local_classes(self.multiplier_ring(ideal), ideal, _QUICK_CHOICES)
        except TooManyChoices:
            return False
        return True

    @guarded
    def class_key(self, lattice: Lattice) -> Key:
        ring = self.multiplier_ring(lattice)
        classes = self._local_classes(ring, lattice, None)
        invertible = self.colon(lattice, self._weak_class(ring, classes))
        exponents = self._overorder(ring).picard.class_of(invertible)
        return ring, classes, exponents

    @guarded
    def lattice_of_key(self, key: Key) -> Lattice:
        ring, classes, exponents = key
        return self._overorder(ring).picard.twist(self._weak_class(ring, classes), exponents)

    @guarded
    def classes(self, overorder: EtaleArithmetic) -> Iterator[tuple[Lattice | None, Any]]:
        ring = overorder.ring
        orders = self._overorder(ring).picard.orders
        keys = ((ring, classes, exponents) for classes in self.weak_keys(ring) for exponents in box(orders))
        return held((None, key) for key in keys)

    @guarded
    def weak_keys(self, ring: Lattice) -> Iterator[tuple[Lattice, ...]]:
        """Yield the second entry of a key for each weak class with a given multiplier ring."""
        pairs = zip(self.local_factors, self._local_rings(ring))
        choices = product(*(factor.with_ring(local_ring) for factor, local_ring in pairs))
        # The first choice is the ring itself, whose entry is empty.
        return chain([()], islice(choices, 1, None))

    @guarded
    def class_hash(self, lattice: Any, key: Any) -> int:
        return hash(key())

    @guarded
    def weak_invariant(self, lattice: Lattice) -> Hashable:
        # At each prime, multiplying I by an element multiplies both volumes by the square of its norm.
        return self.ideal_product(lattice, lattice).volume / lattice.volume**2

    @guarded
    def weak_class_parts(self, key: Key, prime: Lattice) -> tuple[Hashable, Hashable]:
        ring, classes, _ = key
        if classes:
            parts = list(classes)
        else:
            parts = self._local_rings(ring)
        primes = [local.prime for local in self.local_orders]
        at_prime = parts.pop(primes.index(self._inside_maximal(prime)))
        return at_prime, tuple(parts)

    @guarded
    def class_count(self, progress: bool | None) -> int:
        terms = [factor.terms(progress) for factor in self.local_factors]
        return count_classes(self.space.integers, terms)

    @guarded
    def random_multiplier_ring(self) -> Lattice:
        terms = [factor.terms() for factor in self.local_factors]
        return self._glue_local(random_kinds(self.space.integers, terms))

    # Over-orders and weak classes

    @guarded
    def _local_factors(self) -> list[PrimeFactor]:
        return list(map(PrimeFactor, self.local_orders))

    @cached_property
    def _gluing(self) -> _Gluing:
        d = self.space.integers.outward.denominator()
        return _Gluing(d, self._conductor.matrix * d, (self._conductor.exponent * d).numerator())

    @guarded
    def glue(self, pieces: Sequence[Gen]) -> Lattice:
        # O/f is the product of its localisations, and a piece is d times vectors that span a part of one of them.
        gluing = self._gluing
        vectors = pari([gluing.conductor, *pieces]).concat()
        return Lattice(vectors.mathnfmodid(gluing.modulus) / gluing.denominator)

    @guarded
    def overorders(self) -> LocalProduct:
        maximal = self.space.maximal_order()
        index = self.index()
        exponent_of_quotient = self.ring.coordinates(maximal.matrix).denominator()
        if index >= WORD or exponent_of_quotient != index:
            return super().overorders()

        # O/S is cyclic, so the groups between are the S + kO, for the divisors k of the index. Each is a ring. This
        # common case needs no primes of the fields.
        @guarded
        def overorder(prime_powers: Sequence[int]) -> Lattice:
            return self.ring.plus(maximal.matrix * prod(prime_powers))

        factors = []
        for p in prime_divisors(index):
            powers = [p**e for e in range(valuation(index, p), -1, -1)]
            factors.append((int, Enumeration(powers.__iter__)))
        return LocalProduct(overorder, factors)

    @guarded
    def proper_weak_classes(self, overorder: EtaleArithmetic) -> LocalProduct:
        factors = []
        for factor, local_ring in zip(self.local_factors, self._local_rings(overorder.ring)):
            factors.append((factor.piece, Enumeration(partial(factor.with_ring, local_ring))))
        return LocalProduct(self.glue, factors)

    def minimal_overorders(self) -> Iterator[Lattice]:
        return held(self._minimal_overorders())

    def _minimal_overorders(self) -> Iterator[Lattice]:
        # A minimal over-order differs from S at just one singular prime.
        own_piece = self.ring.matrix * self._gluing.denominator
        for factor in self.local_factors:
            for larger in covers(factor.local, factor.local.ring):
                yield self.glue([own_piece, factor.piece(larger)])

    @guarded
    def local_overorder(self, prime: Lattice) -> Lattice:
        inside = self._inside_maximal(prime)
        for local in self.local_orders:
            if local.prime == inside:
                return self._from_maximal(local.ring)
        # The order is maximal at a prime that is not singular.
        return self.space.maximal_order()

    @guarded
    def p_maximal_overorder(self, p: int) -> Lattice:
        ring = self.ring
        # The square of the index in O divides the discriminant.
        if self.discriminant() % p**2:
            return ring
        # Pohst and Zassenhaus: an order is maximal at p exactly when it is the multiplier ring of the radical of p.
        while True:
            residues = FiniteAlgebra(self.table, ring, ring.matrix * p, p)
            if not len(residues.radical):
                return ring
            radical = ring.scaled(p).plus(residues.lift(residues.radical))
            larger = self.table.colon(radical, radical)
            if larger == ring:
                return ring
            ring = larger

    @guarded
    def is_bass(self) -> bool:
        return all(local.multiplicity <= 2 for local in self.local_orders)

    @guarded
    def cohen_macaulay_type(self) -> int:
        return max(max(local.types(local.ring)) for local in self.local_orders)
