"""The local classes of the ideals of an order, from those over a larger one.

Let T be a minimal over-order of S at Q, and k = S/Q. Then Q is an ideal of T. An ideal I of S gives J = IT, and QJ lies
in I. So the classes with a given J are the orbits of the units of (J : J) on the subspaces of J/QJ over k that generate
it over T. This follows Marseglia, "Local isomorphism classes of fractional ideals of orders in etale algebras". We work
with their annihilators: the subspaces of the dual that hold no nonzero module over T.

A chain of such steps leads from the maximal order, with its one class, down to the given order. See "Over-orders and
weak classes" in doc/methods.rst. Lattices are as in ``_local_ring``.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from math import lcm
from typing import NamedTuple

from ..._support._pari import gp, pari
from .._linear import Gen, below, beside, image_mod_p, kernel_mod_p, modulo
from .._trees import descendants
from ._finite import Quotient
from ._lattices import Lattice
from ._local_ring import LocalRing, beyond, prime_below
from ._overorders import minimal_overorders
from ._subspace_orbits import NormalForms
from ._subspaces import Normal, Subspaces, as_unit, columns_of

_KEPT_RINGS = 4096


class Step(NamedTuple):
    """One step from T down to S.

    - ``generators``: a row of the matrices of generators of Q over T
    - ``scalars`` and ``extra``: bases of S modulo Q and of T modulo S, as columns
    - ``separators``: for each maximal ideal of T that properly contains Q, the matrix of a generator modulo Q
    - ``branches``: the positions of the primes of the maximal order above Q
    """

    generators: Gen
    scalars: Gen
    extra: Gen
    separators: Gen
    branches: list[int]

    def most_lines(self, dimension: int) -> int:
        """Return a bound on the dimension over k of a subspace that holds no module, in a space of this dimension.

        If T/Q = k[t] has degree d, then at most (d - 1)/d of a module over it is free of submodules.
        """
        return dimension * len(self.extra) // (len(self.scalars) + len(self.extra)) // len(self.scalars)


def steps_down(local: LocalRing) -> list[Step]:
    """Return the steps of a chain from the maximal order down to the local one."""
    table = local.table
    steps = []
    ring = local.ring
    while singular := next(local.singular_ideals(ring), None):
        prime, multipliers = singular
        larger = next(minimal_overorders(local, ring, prime, multipliers, just_one=True))
        branches = [k for k, M in enumerate(local.residue_maps) if not M * prime.matrix % local.p]
        primes_above = dict.fromkeys(prime_below(larger, local.residue_maps[k], local.p) for k in branches)
        generators = table.of(table.few_generators(prime, larger, larger.scaled(local.p)))
        separators = pari([table.of(beyond(Q, prime)[0]) for Q in primes_above if prime != Q])
        steps.append(Step(generators, beside(beyond(ring, prime)), beside(beyond(larger, ring)), separators, branches))
        ring = larger
    return steps[::-1]


def holds_no_module(space: Gen, extra: Sequence[Gen]) -> bool:
    """Return whether a subspace, given by a basis over F_p, has no nonzero vector that all of ``extra`` keep in it."""
    if len(extra) == 1:
        return (extra[0] * space).concat(space).matrank() == 2 * len(space)
    equations = space.mattranspose().matker().mattranspose()
    if not len(equations):
        return False
    return below(equations * (t * space) for t in extra).matrank() == len(space)


class WeakClass(NamedTuple):
    """A lattice that generates the maximal order, and its multiplier ring."""

    lattice: Lattice
    ring: Lattice


class _Series(NamedTuple):
    """A basis along a composition series, and where its layers start. The first ``floor`` vectors span a submodule in
    which every line over k is a module over T, so that no subspace of interest meets it."""

    basis: Gen
    offsets: list[int]
    floor: int


class _Dual:
    """The dual of J/QJ, as a module over the multiplier ring of J."""

    def __init__(self, descent: Descent, upper: WeakClass, step: Step) -> None:
        self._descent = descent
        self._upper = upper
        self._step = step
        self._p = descent.local.p
        multiples = gp("(A, B) -> concat([a * B | a <- A])", step.generators, upper.lattice.matrix)
        self._V = Quotient(upper.lattice, multiples, self._p)
        self._separators = list(self._V.dual_actions(step.separators))
        # T acts by k on the kernel of a separator, so a separator is injective on a subspace that holds no module.
        bounds = [int(modulo(t, self._p).matrank()) for t in self._separators]
        self._largest = min([step.most_lines(self._V.dimension) * len(step.scalars), *bounds])

    @cached_property
    def _matrices(self) -> Gen:
        """The action of each basis vector of the multiplier ring."""
        return self._V.dual_actions(self._descent.matrices(self._upper.ring))

    @cached_property
    def _scalars(self) -> Gen:
        return self._upper.ring.coordinates(self._step.scalars)

    def _next_socle(self, submodule: Gen, prime: Gen, degree: int, bound: Gen | None) -> Gen:
        """Return a submodule and the vectors that a maximal ideal takes into it, within the kernel of ``bound``.

        The new basis vectors come last. They run through simple layers, and within each through lines over k.
        """
        p = self._p
        equations = kernel_mod_p(submodule.mattranspose(), p).mattranspose()
        conditions = gp("(E, A) -> matconcat([E * a | a <- A]~)", equations, self._matrices * prime)
        if bound is not None:
            conditions = below([conditions, bound])
        socle = kernel_mod_p(conditions, p)
        if not len(socle):
            return socle
        if degree > 1:
            scalars = self._matrices * self._scalars
            socle = beside(c * (a * v) for v in socle for a in self._matrices for c in scalars)
        return image_mod_p(submodule.concat(socle % p), p)

    @cached_property
    def _series(self) -> _Series:
        """The socle series at each maximal ideal, first within the kernel of a separator and then in the whole."""
        size = self._V.dimension
        degrees = dict(self._descent.prime(self._upper.ring, k) for k in self._step.branches)
        reached = dict.fromkeys(degrees, pari.matid(size) * 0)
        dimensions = dict.fromkeys(degrees, 0)
        basis: list[Gen] = []
        offsets = [0]
        for bound in [*self._separators[:1], None]:
            floor = len(basis)
            for prime, degree in degrees.items():
                while len(basis) < size:
                    larger = self._next_socle(reached[prime], prime, degree, bound)
                    if len(larger) == dimensions[prime]:
                        break
                    basis += list(larger)[dimensions[prime] :]
                    offsets += range(offsets[-1] + degree, len(basis) + 1, degree)
                    reached[prime] = larger
                    dimensions[prime] = len(larger)
        return _Series(beside(basis), offsets, floor)

    @cached_property
    def _to_series(self) -> Gen:
        return (modulo(self._series.basis, self._p) ** -1).lift()

    @cached_property
    def _module(self) -> Subspaces:
        """The dual in the basis of the series."""
        conjugates = "(A, B, C, p) -> [C * a * B % p | a <- A]"
        matrices = gp(conjugates, self._matrices, self._series.basis, self._to_series, self._p)
        return Subspaces(matrices, self._scalars, self._series.offsets, self._descent.exponent, self._p)

    def _class_of(self, normal: Normal) -> WeakClass:
        # The multipliers of I are those of J that keep its annihilator.
        ring = self._upper.ring.sublattice(beside([normal.algebra, self._module.annihilator]), self._p)
        return WeakClass(self._V.kernel(self._series.basis * normal.space), ring)

    def classes(self) -> Iterator[WeakClass]:
        """Yield the classes of the proper sublattices that generate J."""
        if not self._largest:
            return
        extra = list(self._module.matrices * self._upper.ring.coordinates(self._step.extra))

        def is_allowed(space: Gen) -> bool:
            return holds_no_module(modulo(columns_of(space), self._p), extra)

        yield from map(self._class_of, NormalForms(self._module, self._largest, is_allowed).above(self._series.floor))

    def normal_form(self, vectors: Gen, most_choices: int | None) -> tuple[WeakClass, Gen]:
        """Return the class of the sublattice that some vectors span, and the matrix of a unit that takes it there."""
        ring = self._upper.ring
        table = self._descent.local.table
        p = self._p
        unit = pari.matid(len(ring.matrix))
        annihilator = self._V.reduce(vectors).mattranspose().matker().lift()
        if not len(annihilator):
            return self._upper, unit
        result = self._module.normal_form(self._to_series * annihilator, most_choices)
        for move in result.moves:
            on_ring = ring.coordinates(self._descent.matrices(ring) * move * ring.matrix)
            unit = unit * as_unit(on_ring, self._descent.exponent, p) % p
        # The unit moved the annihilator, so its inverse moves the sublattice.
        inverse = ring.matrix * modulo(unit, p).matsolve(ring.coordinates(table.one)).lift()
        return self._class_of(result.done), table.of(inverse)


class Descent:
    """The weak classes at one prime, each as a canonical lattice."""

    def __init__(self, local: LocalRing) -> None:
        self.local = local
        self._steps = steps_down(local)
        self._top = WeakClass(local.top, local.top)
        # In an over-order modulo p, this power of any element is idempotent: it is 0 or 1 in each residue field, and
        # the power of p kills the nilpotent part.
        self.exponent = lcm(*(local.p**f - 1 for f in local.degrees)) * local.p ** len(local.top.matrix).bit_length()
        self.matrices = lru_cache(_KEPT_RINGS)(lambda ring: local.table.of(ring.matrix))
        self.prime = lru_cache(_KEPT_RINGS)(self._prime)

    def _prime(self, ring: Lattice, branch: int) -> tuple[Gen, int]:
        """Return coordinates that span, modulo p, the maximal ideal of a ring under a branch; and its degree."""
        basis = kernel_mod_p(self.local.residue_maps[branch] * ring.matrix, self.local.p)
        degree = len(ring.matrix) - len(basis)
        if not len(basis):
            basis = ring.matrix[0].Mat() * 0
        return basis, degree

    def _one_step_down(self, upper: WeakClass, step: Step) -> Iterator[WeakClass]:
        yield upper
        yield from _Dual(self, upper, step).classes()

    def __iter__(self) -> Iterator[WeakClass]:
        return descendants(self._top, self._steps, self._one_step_down)

    def normal_form(self, lattice: Lattice, floor: Lattice, most_choices: int | None = None) -> Lattice:
        """Return the lattice that is listed for the class of one that generates O, and contains its ideal ``floor``."""
        # What the lattice generates over each order of the chain, from the least up to the last below O.
        extensions = [lattice]
        for step in reversed(self._steps[1:]):
            extensions.append(extensions[-1].plus(self.local.table.multiples(step.extra, extensions[-1])))
        found = self._top
        # This unit of O takes the extension that was treated last to ``found``.
        unit = self._top.lattice.matrix
        for step, extension in zip(self._steps, reversed(extensions)):
            vectors = beside([unit * extension.matrix, floor.matrix])
            found, move = _Dual(self, found, step).normal_form(vectors, most_choices)
            unit = move * unit % floor.exponent
        return found.lattice
