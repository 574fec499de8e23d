"""What the public classes ask of an algebra and of an order. See "The interface" in doc/common_methods.rst.

``split`` supplies it for Z^n, and ``etale`` for any product of number fields. The few methods with a body here follow
from the others by an identity that holds in every order, which each one states.

K is the algebra, S an order, I and J fractional ideals of S, and L any lattice. (I : J) is the set of the k in K with
kJ in I, and L^t is the trace dual. An element is a tuple of rational coordinates. A lattice is whatever the arithmetic
makes it: immutable, hashable, and equal to another exactly when they are the same set.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from functools import cached_property
from math import prod
from typing import Any, Generic, Protocol, TypeVar

from sage.all import Integer, Rational

from .._support._types import Matrix, Polynomial, RealNumber
from ._abelian import word_in
from ._frames import Frame
from ._hermite import Basis, Vector, diagonal
from ._local_factors import LocalFactor, LocalProduct

Rationals = tuple[Any, ...]
Lattice = TypeVar("Lattice")
# A product of powers of elements, as pairs of a base and an exponent.
Powers = list[tuple[Rationals, int]]
# Past these sizes, objects print a summary and do not compute generators.
LARGE_DEGREE = 12
LARGE_BITS = 256


class AnyLattice(Protocol):
    """A lattice as the public classes see it. They keep it and hand it back, and cannot look inside."""

    def __hash__(self) -> int: ...


class Space(ABC, Generic[Lattice]):
    """A product of number fields, in coordinates. Equal spaces are identical."""

    degree: int
    # The coefficients of each component's polynomial, its degree, and what a message calls a component.
    components: tuple[tuple[int, ...], ...]
    sizes: tuple[int, ...]
    noun: str
    one: Rationals

    @abstractmethod
    def scalar(self, q: Any) -> Rationals:
        """Return the coordinates of a rational number."""

    @abstractmethod
    def as_scalar(self, v: Rationals) -> Rational | None:
        """Return the rational number that an element is, or ``None``."""

    @abstractmethod
    def integral(self, v: Sequence[Any]) -> Rationals:
        """Return the coordinates of an element of an order, in the type that they are kept in."""

    @abstractmethod
    def multiply(self, u: Rationals, v: Rationals) -> Rationals:
        """Return the product."""

    @abstractmethod
    def invert(self, v: Rationals) -> Rationals:
        """Return the inverse of an element that vanishes nowhere."""

    @abstractmethod
    def parts(self, v: Rationals) -> tuple[Any, ...]:
        """Return each component: a rational, or the coefficients in a field of higher degree."""

    @abstractmethod
    def from_parts(self, parts: Sequence[Any]) -> Rationals:
        """Undo ``parts``."""

    @abstractmethod
    def vanishing(self, vectors: Sequence[Rationals]) -> int | None:
        """Return the first component at which all the elements are zero, if any."""

    @abstractmethod
    def charpolys(self, v: Rationals) -> list[Any]:
        """Return the characteristic polynomial in each component, in ``QQ[x]``."""

    @abstractmethod
    def norm(self, v: Rationals) -> Rational:
        """Return the norm."""

    @abstractmethod
    def trace(self, v: Rationals) -> Rational:
        """Return the trace."""

    @abstractmethod
    def signs(self, v: Rationals) -> list[int]:
        """Return the sign at each real place: 1, 0 or -1."""

    @abstractmethod
    def roots_of_unity(self) -> list[tuple[Any, int]]:
        """Return, for each component, a generator of its roots of unity in the form of ``parts``, and its order."""

    @abstractmethod
    def conjugate(self, v: Rationals) -> Rationals:
        """Return the complex conjugate, or say which component has none."""

    @abstractmethod
    def generated_order(self, vectors: Sequence[Rationals]) -> Lattice:
        """Return the ring that 1 and some elements generate, or say why it is no order."""

    @abstractmethod
    def arithmetic(self, ring: Lattice) -> Arithmetic[Lattice]:
        """Return the arithmetic of an order."""

    @abstractmethod
    def maximal_order(self) -> Lattice:
        """Return the lattice of the integral elements."""

    @abstractmethod
    def certify(self) -> None:
        """Prove the class groups and units of the components without GRH."""

    @abstractmethod
    def zeta(self, s: Any) -> Any:
        """Return the zeta function of the maximal order at a complex number, to its precision."""

    @abstractmethod
    def zeta_residue(self, precision: int) -> Rational | RealNumber:
        """Return the leading coefficient of that function at 1: a rational if it is one by its form."""


class Variable(Protocol):
    """An element that generates the algebra, so that every element is a polynomial in it."""

    vector: Rationals

    def minimal_polynomial(self) -> Polynomial:
        """Return it in ``ZZ[x]``, with no common factor."""

    def evaluate(self, f: Any) -> Rationals:
        """Return the value of a polynomial of ``QQ[x]``."""

    def coefficients(self, v: Rationals) -> list[Any]:
        """Return the polynomial of least degree with this value."""


class ScaledVariable:
    """A variable divided by a positive integer, so that it need not be integral."""

    def __init__(self, variable: Variable, scale: Integer) -> None:
        self._integral = variable
        self._scale = scale
        self.vector = tuple(c / scale for c in variable.vector)

    def minimal_polynomial(self) -> Polynomial:
        f = self._integral.minimal_polynomial()
        x = f.parent().gen()
        scaled = f(self._scale * x)
        return scaled // scaled.content()

    def evaluate(self, f: Polynomial) -> Rationals:
        x = f.parent().gen()
        return self._integral.evaluate(f(x / self._scale))

    def coefficients(self, v: Rationals) -> list[Any]:
        return [c * self._scale**k for k, c in enumerate(self._integral.coefficients(v))]


class RayClasses(Protocol[Lattice]):
    """A class group or a ray class group. A class is a tuple of *residues*, which need not be its exponents."""

    @property
    def identity(self) -> Any:
        """The principal class."""

    def invariants(self) -> tuple[Any, ...]:
        """Return the invariant factors, increasing."""

    def multiply(self, first: Any, second: Any) -> Any:
        """Return the product of two classes."""

    def power(self, residues: Any, k: int) -> Any:
        """Return a power of a class."""

    def order_of(self, residues: Any) -> int:
        """Return the order of a class."""

    def exponents(self, residues: Any) -> list[int]:
        """Return the exponents of a class in the generators."""

    def residues_of_exponents(self, exponents: Mapping[int, int]) -> Any:
        """Return the class with the given nonzero exponents."""

    def class_of(self, lattice: Lattice) -> Any:
        """Return the class of an invertible ideal, which must be prime to the modulus if there is one."""

    def ideal_of(self, residues: Any) -> Lattice:
        """Return an integral ideal in a class, prime to the conductor and the modulus. It is small if that is 1."""

    def class_hash(self, residues: Any) -> int:
        """Return a hash. For the class group, it is what ``Arithmetic.class_hash`` gives on the ideals of a class."""


class Picard(RayClasses[Lattice], Protocol[Lattice]):
    """A class group or a narrow one."""

    def twist(self, lattice: Lattice, residues: Any) -> Lattice:
        """Return an ideal equivalent to a given one times a class."""

    def extend(self, residues: Any, target: Any) -> Any:
        """Return the image of a class in the class group of an over-order."""

    def generator_images(self, target: Any) -> list[list[int]]:
        """Return the exponents of what ``extend`` gives on each generator. It is quicker for many targets."""


class Units(Protocol):
    """The unit group of an order, as a product of cyclic groups. The order 0 stands for Z."""

    orders: Sequence[int]

    def factors(self, exponents: Vector) -> Powers:
        """Return a unit as a product of powers."""

    def unit(self, exponents: Vector) -> Rationals:
        """Return a unit, multiplied out."""

    def logarithm(self, factors: Sequence[tuple[Rationals, int]]) -> list[int] | None:
        """Return the exponents of a product of powers, or ``None`` if it is no unit of the order."""

    def regulator(self, precision: int) -> RealNumber:
        """Return the regulator as a Sage real."""


class Arithmetic(ABC, Generic[Lattice]):
    """An order and its fractional ideals."""

    space: Space[Lattice]
    # The order as a lattice, and elements that generate it as a ring.
    ring: Lattice
    generators: Sequence[Rationals]
    frame: Frame

    # The order

    @abstractmethod
    def index(self) -> int:
        """Return the index in the maximal order."""

    @abstractmethod
    def discriminant(self) -> Integer:
        """Return the determinant of the trace form."""

    @abstractmethod
    def is_large(self) -> bool:
        """Return whether generators of ideals would be slow to find or long to print."""

    @abstractmethod
    def coordinates(self, v: Sequence[Any]) -> list[int] | None:
        """Return the coordinates in a basis that starts with 1, or ``None`` outside the order."""

    @abstractmethod
    def from_coordinates(self, coordinates: Vector) -> Sequence[Any]:
        """Undo ``coordinates``."""

    @abstractmethod
    def same_order(self, other: Any) -> bool:
        """Return whether another order of the space has the same elements."""

    @abstractmethod
    def order_hash(self) -> int:
        """Return what ``ideal_hash`` gives on the order itself."""

    @abstractmethod
    def meet(self, other: Any) -> Lattice:
        """Return the intersection with another order."""

    @abstractmethod
    def share_primes(self, overorder: Any) -> None:
        """Spare an over-order the factoring that this order has done."""

    @abstractmethod
    def conductor(self) -> Lattice:
        """Return the largest ideal of the maximal order inside this one."""

    @abstractmethod
    def split_part(self) -> Sequence[Vector]:
        """Return generators of the subring of the elements whose components are all rational."""

    # Ideals

    @abstractmethod
    def generated(self, generators: Sequence[Rationals]) -> Lattice:
        """Return the ideal with these generators, which vanish together nowhere."""

    @abstractmethod
    def vectors(self, lattice: Lattice) -> list[Rationals]:
        """Return a triangular basis."""

    @abstractmethod
    def echelon_form(self, lattice: Lattice) -> Matrix:
        """Return the rational Sage matrix whose rows are the canonical basis."""

    @abstractmethod
    def reduced_basis(self, lattice: Lattice) -> list[Rationals]:
        """Return a basis that is LLL-reduced for the sum of the squares of all embeddings."""

    @abstractmethod
    def contains(self, lattice: Lattice, v: Rationals) -> bool:
        """Return whether an element lies in a lattice."""

    @abstractmethod
    def product(self, first: Lattice, second: Lattice) -> Lattice:
        """Return the product of two ideals or, outside Z^n, of any two lattices."""

    def ideal_product(self, first: Lattice, second: Lattice) -> Lattice:
        """Return the product of two ideals of this order, which can be far quicker."""
        return self.product(first, second)

    @abstractmethod
    def multiples(self, generators: Sequence[Rationals], lattice: Lattice) -> Lattice:
        """Return the product of an ideal and the ideal with these generators."""

    @abstractmethod
    def add(self, first: Lattice, second: Lattice) -> Lattice:
        """Return the sum of two ideals."""

    @abstractmethod
    def dual(self, lattice: Lattice) -> Lattice:
        """Return the trace dual."""

    def conjugate(self, lattice: Lattice) -> Lattice:
        """Return the complex conjugate. This default is for Z^n, where conjugation is the identity."""
        return lattice

    @abstractmethod
    def rescaled(self, lattice: Lattice, factor: Rationals) -> Lattice:
        """Return the lattice times an element that vanishes nowhere."""

    @abstractmethod
    def norm(self, lattice: Lattice) -> Rational:
        """Return the generalised index in the order."""

    @abstractmethod
    def least_scalar(self, lattice: Lattice) -> Rational:
        """Return the least positive rational in a lattice."""

    @abstractmethod
    def is_large_ideal(self, lattice: Lattice) -> bool:
        """Return whether generators would be slow to find or long to print."""

    @abstractmethod
    def quick_generators(self, lattice: Lattice) -> list[Rationals]:
        """Return generators, with no care for their size."""

    @abstractmethod
    def short_generators(self, lattice: Lattice) -> list[Rationals]:
        """Return few and readable generators, two at most if the ideal is invertible."""

    @abstractmethod
    def two_generators(self, lattice: Lattice) -> list[Rationals]:
        """Return the least positive rational of an invertible ideal, and an element that completes it."""

    @abstractmethod
    def ideal_hash(self, lattice: Any, generators: Sequence[Rationals]) -> int:
        """Return a hash of an ideal, given a function that returns it and, if known, generators."""

    def differ(self, first: Sequence[Rationals], second: Sequence[Rationals]) -> bool:
        """Return ``True`` only if a quick test tells apart the ideals with these generators."""
        return False

    def is_inside(self, inner: Lattice, outer: Lattice) -> bool:
        """Return whether one lattice lies in another."""
        return all(self.contains(outer, v) for v in self.vectors(inner))

    def colon(self, first: Lattice, second: Lattice) -> Lattice:
        """Return the module of all ``k`` with ``k * second`` inside ``first``. Both must be ideals of this order."""
        # kJ lies in I exactly when the trace of k J I^t is integral, so (I : J) = (I^t J)^t.
        return self.dual(self.product(self.dual(first), second))

    def intersection(self, first: Lattice, second: Lattice) -> Lattice:
        """Return the intersection."""
        # The trace dual reverses inclusions, so it exchanges sums and intersections.
        return self.dual(self.add(self.dual(first), self.dual(second)))

    @abstractmethod
    def multiplier_ring(self, lattice: Lattice) -> Lattice:
        """Return ``(L : L)``."""

    @abstractmethod
    def is_invertible(self, lattice: Lattice) -> bool:
        """Return whether an ideal is invertible."""

    def inverse(self, lattice: Lattice) -> Lattice | None:
        """Return the inverse of an ideal, if it has one."""
        if not self.is_invertible(lattice):
            return None
        return self.colon(self.ring, lattice)

    def is_weakly_equivalent(self, first: Lattice, second: Lattice) -> bool:
        """Return whether two ideals are isomorphic at every prime."""
        # The criterion of Dade, Taussky and Zassenhaus: they are exactly when 1 lies in (I : J)(J : I).
        product = self.ideal_product(self.colon(first, second), self.colon(second, first))
        return self.contains(product, self.space.one)

    def is_gorenstein(self) -> bool:
        """Return whether the trace dual is invertible."""
        # By Euler's lemma, the trace dual of Z[x]/(f) is the principal ideal of 1/f'(x).
        if len(self.generators) == 1:
            return True
        return self.is_invertible(self.dual(self.ring))

    # Primes

    @abstractmethod
    def maximal_ideals(self, p: int) -> list[tuple[Lattice | None, Sequence[Rationals]]]:
        """Return the maximal ideals above ``p``, each as its lattice or else its generators."""

    @abstractmethod
    def residue_degrees(self, p: int) -> list[int]:
        """Return the degrees of their residue fields."""

    @abstractmethod
    def singular_ideals(self) -> list[tuple[Lattice | None, Sequence[Rationals]]]:
        """Return the maximal ideals that contain the conductor, in the same form."""

    @abstractmethod
    def singular_primes(self) -> list[int]:
        """Return the primes that divide the index."""

    @abstractmethod
    def valuation(self, lattice: Lattice, prime: Lattice) -> Integer:
        """Return the exponent of an invertible maximal ideal."""

    def element_valuation(self, v: Rationals, prime: Lattice) -> Integer:
        """Return the ``valuation`` of the ideal of an element that vanishes nowhere."""
        return self.valuation(self.generated([v]), prime)

    @abstractmethod
    def factor(self, lattice: Lattice) -> list[tuple[Any, Any]] | None:
        """Return the maximal ideals of a lattice with their exponents, if it is prime to the conductor."""

    @abstractmethod
    def subideals(self, lattice: Lattice, steps: Sequence[int]) -> list[Lattice]:
        """Return the subideals whose index is the product of some primes."""

    @abstractmethod
    def intermediate_ideals(self, lattice: Lattice, floor: Lattice, primes: Sequence[int]) -> list[Lattice]:
        """Return the ideals between two, given the primes of the index."""

    @abstractmethod
    def maximal_subideals(self, lattice: Lattice, floor: Lattice, p: int) -> Iterator[Lattice]:
        """Yield the maximal subideals that contain ``floor``, which contains ``p`` times the lattice."""

    @abstractmethod
    def subideal_numerators(
        self, lattice: Lattice | None, p: int, progress: bool | None, depth: int | None = None
    ) -> Iterator[Polynomial]:
        """Yield the numerator of Solomon's zeta function at each singular prime above ``p``; ``None`` is the order.

        Given a ``depth``, only the terms up to that degree need be right.
        """

    @abstractmethod
    def maximal_residue_degrees(self, p: int) -> list[int]:
        """Return the ``residue_degrees`` of the maximal order. Nothing is factored."""

    # Classes

    @property
    @abstractmethod
    def picard(self) -> Picard[Lattice]:
        """The class group."""

    def class_number(self) -> int:
        """Return the order of ``picard``."""
        return prod(self.picard.invariants())

    @property
    @abstractmethod
    def narrow_picard(self) -> Picard[Lattice]:
        """The group of invertible ideals modulo those with a totally positive generator."""

    @abstractmethod
    def ray_classes(self, modulus: Lattice, places: Sequence[int]) -> RayClasses[Lattice]:
        """Return the ray class group for an integral ideal, and real places in the order of ``Space.signs``."""

    @property
    @abstractmethod
    def units(self) -> Units:
        """The unit group."""

    @abstractmethod
    def unit_exponents(self) -> Basis:
        """Return a triangular basis of the exponents, in the units of the maximal order, of those of this one."""

    @abstractmethod
    def ratio(self, first: Lattice, second: Lattice, *, proof: bool, expand: bool) -> Rationals | None:
        """Return ``k`` with ``first = k * second``, or ``None``. Without ``expand``, any tuple means yes."""

    def factored_ratio(self, first: Lattice, second: Lattice, *, proof: bool) -> Powers | None:
        """Return ``ratio`` as a product of powers of small elements."""
        k = self.ratio(first, second, proof=proof, expand=True)
        if k is None:
            return None
        return [(k, 1)]

    def _units_of(self, ring: Lattice) -> Units:
        """Return the unit group of an over-order."""
        return self.space.arithmetic(ring).units

    def _sign_bits(self, powers: Powers) -> list[int]:
        """Return, for each real place, 1 if a product of powers is negative there and 0 if it is positive."""
        bits = [0] * len(self.space.signs(self.space.one))
        for base, exponent in powers:
            if exponent % 2 == 0:
                continue
            for place, sign in enumerate(self.space.signs(base)):
                if sign < 0:
                    bits[place] ^= 1
        return bits

    def _word_with_signs(self, units: Units, bits: Vector) -> list[int] | None:
        """Return the exponents of a unit with these ``_sign_bits``, if there is one, by linear algebra over F_2."""
        generators = [units.factors(word) for word in diagonal([1] * len(units.orders))]
        return word_in([self._sign_bits(g) for g in generators], bits, [2] * len(bits))

    def positive_ratio(self, first: Lattice, second: Lattice, *, proof: bool, expand: bool) -> Powers | None:
        """Return a totally positive ``ratio`` as a product of powers. With ``expand`` it has one factor.

        The ratios of I and J are the ku, for any one of them k and the units u of (I : I). So we need a unit with the
        signs of k.
        """
        powers = self.factored_ratio(first, second, proof=proof)
        if powers is None:
            return None
        bits = self._sign_bits(powers)
        unit = self.space.one
        if not any(bits):
            unit_factors: Powers = []
        elif all(bits):
            unit = self.space.scalar(-1)
            unit_factors = [(unit, 1)]
        else:
            units = self._units_of(self.multiplier_ring(first))
            word = self._word_with_signs(units, bits)
            if word is None:
                # This "no" is right only if no unit is missing.
                if proof:
                    self.space.certify()
                return None
            unit_factors = units.factors(word)
            if expand:
                unit = units.unit(word)
        if not expand:
            return powers + unit_factors
        k = self.ratio(first, second, proof=proof, expand=True)
        assert k is not None
        return [(self.space.multiply(k, unit), 1)]

    @abstractmethod
    def small_multiplier(self, lattice: Lattice, m: int = 1) -> Rationals:
        """Return a small ``k`` with ``k L`` integral, and prime to ``m`` and the conductor if invertible."""

    def reduced_ideal(self, lattice: Lattice) -> Lattice:
        """Return an equivalent integral ideal of small norm. Nothing is factored."""
        return self.rescaled(lattice, self.small_multiplier(lattice))

    @abstractmethod
    def normalised(self, lattice: Lattice) -> Lattice:
        """Return an equivalent lattice of bounded size."""

    @abstractmethod
    def class_key(self, lattice: Lattice) -> Any:
        """Return a sortable value that determines the ideal class of a lattice, and depends on nothing else."""

    def has_quick_key(self, lattice: Callable[[], Lattice]) -> bool:
        """Return whether ``class_key`` takes no long search. That depends only on the class."""
        return True

    @abstractmethod
    def lattice_of_key(self, key: Any) -> Lattice:
        """Return the canonical lattice of a class."""

    @abstractmethod
    def class_hash(self, lattice: Any, key: Any) -> int:
        """Return a hash of an ideal class, given functions that return a lattice in it and perhaps its key."""

    @abstractmethod
    def classes(self, overorder: Any) -> Iterator[tuple[Lattice | None, Any]]:
        """Yield each ideal class with a given multiplier ring, as a normalised lattice or else a key."""

    def class_basis(self, lattice: Lattice) -> list[Rationals]:
        """Return the basis on which the matrices of a class act."""
        return list(map(tuple, self.echelon_form(lattice)))

    @abstractmethod
    def weak_invariant(self, lattice: Lattice) -> Hashable:
        """Return something that a normalised lattice shares with its weak class."""

    def weak_class_parts(self, key: Any, prime: Lattice) -> tuple[Hashable, Hashable]:
        """Name a weak class, given the key of its first class, by its part at a singular ideal and by the rest.

        Near that ideal, the first lattice of the class depends only on the first part, and elsewhere on the second.
        """
        return key, ()

    @abstractmethod
    def class_count(self, progress: bool | None) -> int:
        """Return the number of ideal classes."""

    @abstractmethod
    def random_multiplier_ring(self) -> Lattice:
        """Return the multiplier ring of a uniformly random ideal class."""

    # Over-orders and weak classes

    @cached_property
    def local_factors(self) -> Sequence[LocalFactor]:
        """The enumerations at each singular prime."""
        return self._local_factors()

    @abstractmethod
    def _local_factors(self) -> Sequence[LocalFactor]: ...

    @abstractmethod
    def glue(self, pieces: Sequence[Any]) -> Lattice:
        """Return the lattice with one piece from each local factor."""

    @abstractmethod
    def proper_weak_classes(self, overorder: Any) -> LocalProduct:
        """Return a lattice in each weak class with a given multiplier ring."""

    @abstractmethod
    def minimal_overorders(self) -> Iterator[Lattice]:
        """Yield the over-orders with no order strictly between."""

    @abstractmethod
    def local_overorder(self, prime: Lattice) -> Lattice:
        """Return the over-order that agrees with this order at a maximal ideal, and is maximal elsewhere."""

    @abstractmethod
    def p_maximal_overorder(self, p: int) -> Lattice:
        """Return the over-order that is maximal at ``p``, and agrees with this order elsewhere."""

    @abstractmethod
    def is_bass(self) -> bool:
        """Return whether every over-order is Gorenstein."""

    @abstractmethod
    def cohen_macaulay_type(self) -> int:
        """Return the greatest type at a singular prime, of which there must be one."""

    def overorders(self) -> LocalProduct:
        """Return the lattices of the over-orders, each a free choice of a local one at every singular prime."""
        return LocalProduct(self.glue, [(factor.piece, factor.overorders) for factor in self.local_factors])

    def weak_classes(self) -> LocalProduct:
        """Return a lattice in each weak class, which is a free choice of a local class at every singular prime."""
        return LocalProduct(self.glue, [(factor.piece, factor.weak_classes) for factor in self.local_factors])
