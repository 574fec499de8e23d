"""The arithmetic of an order S in Z^n: the interface ``Arithmetic``, from the modules here.

``Arithmetic`` says what each method returns, and a comment here says why it does. The proofs are in doc/beyond. An
ideal is a positive ``scale`` for each coordinate times a *normalised* lattice L, which has L Z^n = Z^n and so contains
the conductor. Two ideals are equivalent exactly when their normalised lattices differ by a vector of signs, so the
*key* of a class is the least of those lattices. A maximal ideal above p is given by a coordinate i, as the elements
whose value at i is divisible by p. It is singular if several coordinates give it, and those form a *cluster*.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from math import gcd, lcm, prod
from typing import TYPE_CHECKING, Any

from sage.all import QQ, ZZ, Integer, Rational, diagonal_matrix, matrix

from ..._support._boundary import guarded
from ..._support._types import Matrix, Polynomial
from .._arithmetic import LARGE_BITS, LARGE_DEGREE, Arithmetic, Rationals
from .._hermite import (
    Hermite,
    Vector,
    axis_multiples,
    check_hermite,
    combination,
    determinant,
    diagonal,
    divide,
    hermite,
    times,
    vanishing,
)
from .._local_factors import LocalProduct
from .._subideals import Below, all_submodules, submodules_by_steps
from .._trees import box
from . import _ideal_generators, _lattices
from ._burnside import vandermonde
from ._class_sums import LocalTerms, count_classes, random_local_rings
from ._clusters import Cluster, residue_classes, singular_clusters
from ._frame import SplitFrame
from ._generators import least_generic_vector
from ._groups import SignUnits, SplitClassGroup
from ._lattices import ScaledLattice, unscaled, with_scale
from ._local_factor import ClusterFactor
from ._local_orders import cohen_macaulay_type, embed, glue
from ._overorders import minimal_extensions
from ._rays import SplitRayClasses
from ._signs import LeastLattice, least_lattice
from ._subideal_sums import numerators
from ._subrings import Subring, conductor_bound, congruence_moduli, interpolate, newton_basis

if TYPE_CHECKING:
    from ._space import SplitSpace

Maximal = tuple[ScaledLattice | None, Sequence[Rationals]]
# How many coordinates are compared with the first in the hash of a class of a large order.
_HASHED_COORDINATES = 16


class SplitArithmetic(Arithmetic[ScaledLattice]):
    """An order given by its Hermite basis. ``moduli`` is the diagonal of its conductor."""

    # A suborder, whose singular primes include ours. Asking it spares all its over-orders the factoring.
    _suborder: SplitArithmetic | None = None
    local_factors: Sequence[ClusterFactor]

    def __init__(self, space: SplitSpace, ring: ScaledLattice) -> None:
        self.space = space
        self.ring = ring
        self.basis = ring.basis
        self.generators = ring.basis

    @cached_property
    def _index(self) -> int:
        return determinant(self.basis)

    @cached_property
    def moduli(self) -> tuple[int, ...]:
        return axis_multiples(self.basis, [self._index] * self.space.degree)

    @cached_property
    def subring(self) -> Subring:
        return Subring(self.basis, self.moduli, self._index)

    @cached_property
    def frame(self) -> SplitFrame:  # type: ignore[override]
        return SplitFrame(self.subring)

    @cached_property
    def clusters(self) -> list[Cluster]:
        if self._suborder is None:
            return singular_clusters(self.generators)
        return singular_clusters(self.generators, self._suborder.singular_primes)

    @cached_property
    def _least_principal(self) -> LeastLattice:
        return least_lattice(self.basis)

    @cached_property
    def _basis_with_one(self) -> list[Vector]:
        return [*self.basis[:-1], (1,) * self.space.degree]

    # The order

    def index(self) -> int:
        return self._index

    def discriminant(self) -> Integer:
        return Integer(self._index) ** 2

    def is_large(self) -> bool:
        return self.space.degree > LARGE_DEGREE or self._index.bit_length() > LARGE_BITS

    def _integer_coordinates(self, v: Vector) -> list[int] | None:
        quotients, rest = divide(self._basis_with_one, v)
        if any(rest):
            return None
        return quotients[::-1]

    def coordinates(self, v: Sequence[Any]) -> list[int] | None:
        if not all(type(x) is int or x in ZZ for x in v):
            return None
        return self._integer_coordinates(list(map(int, v)))

    def from_coordinates(self, coordinates: Vector) -> Vector:
        return combination(coordinates[::-1], self._basis_with_one)

    def same_order(self, other: SplitArithmetic) -> bool:
        return self._index == other._index and all(other.coordinates(g) is not None for g in self.generators)

    def _is_hashed_whole(self) -> bool:
        """Return whether Hermite forms are so cheap that a hash can wait for one."""
        return self.space.degree <= LARGE_DEGREE

    def order_hash(self) -> int:
        return hash(self.ring if self._is_hashed_whole() else self.moduli)

    def ideal_hash(self, lattice: Any, generators: Sequence[Rationals]) -> int:
        if self._is_hashed_whole():
            return hash(lattice())
        scale = _lattices.scale_of(generators) if generators else lattice().scale
        if scale != self.space.one:
            return hash(scale)
        # The ideal may equal an over-order, whose hash is that of its conductor.
        if generators == [scale]:
            return hash(self.moduli)
        return hash(axis_multiples(lattice().basis, self.moduli))

    def differ(self, first: Sequence[Rationals], second: Sequence[Rationals]) -> bool:
        return _lattices.scale_of(first) != _lattices.scale_of(second)

    def meet(self, other: SplitArithmetic) -> ScaledLattice:
        # The intersection is the dual of the sum of the duals, and contains the product of the conductors.
        bound = self.subring._replace(conductor=times(self.moduli, other.moduli))
        first = _lattices.dual(self.ring, bound)
        second = _lattices.dual(other.ring, bound)
        return _lattices.dual(_lattices.add(first, second, bound), bound)

    def share_primes(self, overorder: SplitArithmetic) -> None:
        if overorder._suborder is None and overorder._index < self._index:
            overorder._suborder = self._suborder or self

    def conductor(self) -> ScaledLattice:
        return with_scale(diagonal([1] * self.space.degree), self.moduli)

    def split_part(self) -> Sequence[Vector]:
        return self.generators

    # Ideals

    def generated(self, generators: Sequence[Rationals]) -> ScaledLattice:
        return _lattices.generated(generators, self.subring)

    def vectors(self, lattice: ScaledLattice) -> list[Rationals]:
        return _lattices.vectors_of(lattice)

    def echelon_form(self, lattice: ScaledLattice) -> Matrix:
        mirrored = hermite([b[::-1] for b in lattice.basis], self.moduli[::-1])
        # Scaling the columns by positive numbers keeps a matrix in Hermite form.
        return matrix(ZZ, [b[::-1] for b in reversed(mirrored)]) * diagonal_matrix(QQ, lattice.scale, sparse=False)

    def reduced_basis(self, lattice: ScaledLattice) -> list[Rationals]:
        return _lattices.reduced_basis(lattice)

    def contains(self, lattice: ScaledLattice, v: Rationals) -> bool:
        return _lattices.has_vector(lattice, v)

    def product(self, first: ScaledLattice, second: ScaledLattice) -> ScaledLattice:
        return _lattices.product(first, second, self.subring)

    def multiples(self, generators: Sequence[Rationals], lattice: ScaledLattice) -> ScaledLattice:
        return _lattices.generated(generators, self.subring, lattice)

    def add(self, first: ScaledLattice, second: ScaledLattice) -> ScaledLattice:
        return _lattices.add(first, second, self.subring)

    def dual(self, lattice: ScaledLattice) -> ScaledLattice:
        return _lattices.dual(lattice, self.subring)

    def rescaled(self, lattice: ScaledLattice, factor: Rationals) -> ScaledLattice:
        return _lattices.rescaled(lattice, factor, self.subring)

    def norm(self, lattice: ScaledLattice) -> Rational:
        return QQ.prod(lattice.scale) * determinant(lattice.basis) / self._index

    def least_scalar(self, lattice: ScaledLattice) -> Rational:
        return _lattices.least_scalar(lattice, self.subring)

    def is_large_ideal(self, lattice: ScaledLattice) -> bool:
        return self.is_large() or any(s.height().nbits() > 4 * LARGE_BITS for s in lattice.scale)

    def quick_generators(self, lattice: ScaledLattice) -> list[Rationals]:
        return _ideal_generators.quick_generators(self, lattice)

    def short_generators(self, lattice: ScaledLattice) -> list[Rationals]:
        generator = self.ratio(lattice, self.ring)
        if generator is not None:
            return [generator]
        return _ideal_generators.reduced_generators(self, lattice)

    def two_generators(self, lattice: ScaledLattice) -> list[Rationals]:
        return _ideal_generators.reduced_generators(self, lattice)

    def multiplier_ring(self, lattice: ScaledLattice) -> ScaledLattice:
        return unscaled(_lattices.multiplier_ring(lattice.basis, self.subring))

    def is_invertible(self, lattice: ScaledLattice) -> bool:
        return _lattices.is_invertible(lattice.basis, self.subring)

    def is_weakly_equivalent(self, first: ScaledLattice, second: ScaledLattice) -> bool:
        if first.basis == second.basis:
            return True
        # Normalised lattices that are isomorphic at p differ there by a unit, which keeps the index.
        same_index = determinant(first.basis) == determinant(second.basis)
        return same_index and super().is_weakly_equivalent(unscaled(first.basis), unscaled(second.basis))

    # Primes

    def _maximal_ideal(self, p: int, coordinate: int) -> Maximal:
        """Return the elements whose value at ``coordinate`` is divisible by ``p``."""
        if len(self.generators) > 1:
            return _lattices.span(vanishing(self.basis, [(p, coordinate)]), self.space.one, self.subring), ()
        (g,) = self.generators
        vectors = [self.space.scalar(p), [x - g[coordinate] % p for x in g]]
        return None, [tuple(map(QQ, v)) for v in vectors if any(v)]

    def _residue_classes(self, p: int) -> list[list[int]]:
        return residue_classes(self.generators, p, range(self.space.degree))

    def maximal_ideals(self, p: int) -> list[Maximal]:
        return [self._maximal_ideal(p, members[0]) for members in self._residue_classes(p)]

    def residue_degrees(self, p: int) -> list[int]:
        return [1] * len(self._residue_classes(p))

    def singular_ideals(self) -> list[Maximal]:
        return [self._maximal_ideal(cluster.prime, cluster.coordinates[0]) for cluster in self.clusters]

    @cached_property
    def _singular_primes(self) -> list[int]:
        return sorted({cluster.prime for cluster in self.clusters})

    def singular_primes(self) -> list[int]:
        return self._singular_primes

    def valuation(self, lattice: ScaledLattice, prime: ScaledLattice) -> Integer:
        # An invertible maximal ideal has the scale p at one coordinate, and S is Z_p there.
        p = max(prime.scale)
        return lattice.scale[prime.scale.index(p)].valuation(p)

    @guarded
    def factor(self, lattice: ScaledLattice) -> list[tuple[Any, Any]] | None:
        # The ideal is prime to the conductor when its scale is, and the lattice undoes the scale at the singular
        # primes.
        inverse_scale = []
        for s, f in zip(lattice.scale, self.moduli):
            if gcd(s.numerator() * s.denominator(), f) > 1:
                return None
            inverse_scale.append(int(s.denominator()) * pow(int(s.numerator()), -1, f))
        if lattice.basis != _lattices.principal_part(inverse_scale, self.subring):
            return None
        powers = sorted((p, i, e) for i, s in enumerate(lattice.scale) for p, e in s.factor())
        return [(self._maximal_ideal(int(p), i), e) for p, i, e in powers]

    def _sublattices(self, lattice: ScaledLattice, bases: list[Hermite]) -> list[ScaledLattice]:
        return [_lattices.span(basis, lattice.scale, self.subring) for basis in bases]

    def subideals(self, lattice: ScaledLattice, steps: Sequence[int]) -> list[ScaledLattice]:
        below = _lattices.maximal_submodules(self.generators, self.frame.moduli(prod(steps)))
        return self._sublattices(lattice, submodules_by_steps(lattice.basis, below, steps))

    def _steps_above(self, lattice: ScaledLattice, floor: ScaledLattice) -> Below:
        ratio = [int(s / t) for s, t in zip(floor.scale, lattice.scale)]
        vectors = [times(ratio, b) for b in floor.basis]
        return _lattices.maximal_submodules(self.generators, times(ratio, self.moduli), vectors)

    def intermediate_ideals(
        self, lattice: ScaledLattice, floor: ScaledLattice, primes: Sequence[int]
    ) -> list[ScaledLattice]:
        return self._sublattices(lattice, all_submodules(lattice.basis, self._steps_above(lattice, floor), primes))

    def maximal_subideals(self, lattice: ScaledLattice, floor: ScaledLattice, p: int) -> Iterator[ScaledLattice]:
        found = self._steps_above(lattice, floor)(lattice.basis, p)
        return (_lattices.span(basis, lattice.scale, self.subring) for basis, _ in found)

    def subideal_numerators(
        self, lattice: ScaledLattice | None, p: int, progress: bool | None, depth: int | None = None
    ) -> Iterator[Polynomial]:
        basis = None if lattice is None else lattice.basis
        return numerators(self.generators, basis, p, progress, depth)

    def maximal_residue_degrees(self, p: int) -> list[int]:
        return [1] * self.space.degree

    # Classes

    @cached_property
    def picard(self) -> SplitClassGroup:
        return SplitClassGroup(self)

    @cached_property
    def narrow_picard(self) -> SplitClassGroup:
        return SplitClassGroup(self, narrow=True)

    def ray_classes(self, modulus: ScaledLattice, places: Sequence[int]) -> SplitRayClasses:
        return SplitRayClasses(self, modulus, places)

    @cached_property
    def units(self) -> SignUnits:
        return SignUnits(self._least_principal.stabilizer)

    def unit_exponents(self) -> Hermite:
        flips = [[(1 - s) // 2 for s in signs] for signs in self._least_principal.stabilizer]
        return hermite(flips, [2] * self.space.degree)

    def ratio(
        self, first: ScaledLattice, second: ScaledLattice, *, proof: bool = True, expand: bool = True
    ) -> Rationals | None:
        if determinant(first.basis) != determinant(second.basis):
            return None
        mine = least_lattice(first.basis)
        theirs = self._least_principal if second.basis == self.basis else least_lattice(second.basis)
        if mine.basis != theirs.basis:
            return None
        # Of the two opposite ratios, we take the one whose last coordinate is positive.
        signs = times(mine.signs, theirs.signs)
        return tuple(e * signs[-1] * s / t for e, s, t in zip(signs, first.scale, second.scale))

    def small_multiplier(self, lattice: ScaledLattice, m: int = 1) -> Rationals:
        quotient = self.colon(self.ring, lattice)
        return times(quotient.scale, least_generic_vector(quotient.basis, self.frame.moduli(m)))

    def normalised(self, lattice: ScaledLattice) -> ScaledLattice:
        return ScaledLattice(self.space.one, lattice.basis)

    def class_key(self, lattice: ScaledLattice) -> Hermite:
        return least_lattice(lattice.basis).basis

    def lattice_of_key(self, key: Hermite) -> ScaledLattice:
        return ScaledLattice(self.space.one, key)

    @cached_property
    def _moduli_with_first(self) -> list[tuple[int, int]]:
        pairs = [(gcd(*[g[j] - g[0] for g in self.generators]), j) for j in range(1, self.space.degree)]
        return sorted(pairs)[-_HASHED_COORDINATES:]

    def projection_hash(self, vectors: Sequence[Vector]) -> int:
        """Hash the classes of a few projections to two coordinates, of the module that vectors generate."""
        # Such a class is given by a modulus d and a residue r, up to sign (Proposition 5.1 of the paper).
        forms = [hermite([(v[0], v[j]) for v in vectors], (m, m)) for m, j in self._moduli_with_first]
        return hash(tuple((d, min(r, d - r)) for (d, _), (r, _) in forms))

    def class_hash(self, lattice: Any, key: Any) -> int:
        if self.is_large():
            return self.projection_hash(lattice().basis)
        return hash(key() if key else self.class_key(lattice()))

    def classes(self, overorder: SplitArithmetic) -> Iterator[tuple[ScaledLattice | None, Any]]:
        # The class group acts freely on these classes, and the orbits are the weak classes.
        group = overorder.picard
        orders = list(map(int, group.invariants()))
        for lattice in self.proper_weak_classes(overorder):
            for exponents in box(orders):
                yield group.twist(lattice, group.residues_of_exponents(dict(enumerate(exponents)))), None

    def weak_invariant(self, lattice: ScaledLattice) -> Hashable:
        return determinant(lattice.basis)

    def _class_terms(self, progress: bool | None) -> list[LocalTerms]:
        return [LocalTerms(factor.order.coordinates, factor.terms(progress)) for factor in self.local_factors]

    def class_count(self, progress: bool | None) -> int:
        return count_classes(self._class_terms(progress), self.space.degree)

    def random_multiplier_ring(self) -> ScaledLattice:
        rings = random_local_rings(self._class_terms(None), self.space.degree)
        return self.glue([factor.piece(ring) for factor, ring in zip(self.local_factors, rings)])

    # Over-orders and weak classes

    def _local_factors(self) -> list[ClusterFactor]:
        return [ClusterFactor(self.generators, cluster, self.moduli) for cluster in self.clusters]

    def glue(self, pieces: Sequence[Any]) -> ScaledLattice:
        return ScaledLattice(self.space.one, glue(pieces, self.moduli))

    def proper_weak_classes(self, overorder: SplitArithmetic) -> LocalProduct:
        return LocalProduct(overorder.glue, [(f.piece, f.proper_weak_classes) for f in overorder.local_factors])

    def minimal_overorders(self) -> Iterator[ScaledLattice]:
        for factor in self.local_factors:
            for x in minimal_extensions(factor.order):
                yield self.glue([self.basis, embed(factor.order, [x], self.moduli)])

    def local_overorder(self, prime: ScaledLattice) -> ScaledLattice:
        # Add the part of the conductor at this cluster, which is the whole of Z^n at every other.
        p = Integer(max(prime.scale))
        moduli = [int(p ** Integer(f).valuation(p)) if s == p else 1 for f, s in zip(self.moduli, prime.scale)]
        return unscaled(hermite(self.basis, moduli))

    def p_maximal_overorder(self, p: int) -> ScaledLattice:
        return unscaled(hermite(self.basis, [int(Integer(f).prime_to_m_part(p)) for f in self.moduli]))

    def is_bass(self) -> bool:
        # No three coordinates may agree modulo one prime.
        return all(lcm(*row) == prod(row) for row in congruence_moduli(self.generators))

    def cohen_macaulay_type(self) -> int:
        return max(cohen_macaulay_type(factor.order) for factor in self.local_factors)


class RootsArithmetic(SplitArithmetic):
    """The order that one vector of distinct values generates. Its basis waits until it is needed."""

    def __init__(self, space: SplitSpace, roots: tuple[int, ...]) -> None:
        self.space = space
        self.roots = roots
        self.generators = [roots]

    @cached_property
    def _index(self) -> int:
        return vandermonde(self.roots)

    @cached_property
    def moduli(self) -> tuple[int, ...]:
        return conductor_bound(congruence_moduli(self.generators))

    @cached_property
    def basis(self) -> Hermite:  # type: ignore[override]
        check_hermite(len(self.roots), self.moduli)
        # Newton's basis for the reversed roots is triangular in our sense.
        return hermite([row[::-1] for row in reversed(newton_basis(self.roots[::-1]))], self.moduli)

    @cached_property
    def ring(self) -> ScaledLattice:  # type: ignore[override]
        return unscaled(self.basis)

    def _integer_coordinates(self, v: Vector) -> list[int] | None:
        return interpolate(self.roots, v)

    def from_coordinates(self, coordinates: Vector) -> Vector:
        f = ZZ["x"](list(coordinates))
        return [int(f(a)) for a in self.roots]
