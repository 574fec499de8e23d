"""The local classes of lattices of higher rank, by the descent of ``etale/_descent``.

Let T be a minimal over-order of S at Q, and J a lattice over T. The classes of the lattices I over S with IT = J are
the orbits of the automorphisms of J on certain subspaces of the dual of J/QJ: those over the field k = S/Q that hold no
module over T. The automorphisms act as the units of the algebra E that the endomorphisms of J induce there. See "Local
classes of higher rank" in the manual's methods.

A subspace of such a subspace qualifies too. So we grow the representative of each orbit by one line, in each way that
differs under its stabiliser, and drop a result that lies in an orbit that we have. The representative of an orbit is
its first member in the order of ``etale/_finite.lines``, so it depends on no random choice.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from ..._support._pari import pari
from .._linear import Gen, beside, column, modulo, part
from .._trees import descendants
from ..etale._descent import Step, holds_no_module, steps_down
from ..etale._finite import Quotient
from ..etale._lattices import Lattice
from ..etale._local_order import LocalOrder
from . import _orbits

if TYPE_CHECKING:
    from ._ambient import Ambient

# The orbits that one step may hold in memory.
MOST_ORBITS = 50_000


class _Orbit(NamedTuple):
    """The basis of a subspace, and a row of matrices that span the algebra that keeps it."""

    space: Gen
    stabiliser: Gen


class _Dual:
    """The dual of J/QJ, as a module over the endomorphisms of J."""

    def __init__(self, ambient: Ambient, local: LocalOrder, lattice: Lattice, step: Step) -> None:
        self._ambient = ambient
        self._lattice = lattice
        self._step = step
        self._p = local.p
        multiples = beside(ambient.act(M * local.table.one) * lattice.matrix for M in step.generators)
        self._V = Quotient(lattice, multiples, local.p)
        self._scalars = [self._action(ambient.act(a)) for a in step.scalars]
        self._extra = [self._action(ambient.act(a)) for a in step.extra]
        self._whole = modulo(pari.matid(self._V.dimension), local.p)

    def _action(self, M: Gen) -> Gen:
        return self._V.action(M).mattranspose()

    @cached_property
    def _algebra(self) -> Gen:
        return pari([self._action(M) for M in self._ambient.endomorphisms(self._lattice)])

    def _line(self, v: Gen) -> Gen:
        """Return a basis over F_p of the multiples of a vector by k."""
        return beside(a * v for a in self._scalars).Mat()

    def _complement(self, space: Gen) -> list[Gen]:
        """Return the first unit vectors that are a basis over k modulo a subspace."""
        chosen = []
        for v in self._whole:
            larger = beside([space, self._line(v)])
            if larger.matrank() == len(larger):
                chosen.append(v)
                space = larger
        return chosen

    def _extensions(self, smaller: _Orbit) -> list[Gen]:
        """Return the subspaces that qualify and have one more line, up to the stabiliser, in order."""
        unit_vectors = self._complement(smaller.space)
        lifts = beside(map(self._line, unit_vectors))
        algebra = _orbits.on_quotient(smaller.stabiliser, lifts, smaller.space)
        starts = [(j * len(self._scalars), lifts.matinverseimage(v)) for j, v in enumerate(unit_vectors)]
        least_vectors = []
        for count, v in enumerate(_orbits.vector_orbits(algebra, self._p)):
            if count == MOST_ORBITS:
                raise MemoryError(
                    f"the lattices at {self._p} are out of reach: one step has more than {MOST_ORBITS} orbits; "
                    "is_conjugate() compares any two matrices"
                )
            if holds_no_module(beside([smaller.space, self._line(lifts * v)]), self._extra):
                least_vectors.append(_orbits.least_in_orbit(algebra, v, starts, self._p))
        return [beside([smaller.space, self._line(lifts * column(v))]) for _, v in sorted(least_vectors)]

    def _is_in_orbit(self, space: Gen, orbit: _Orbit) -> bool:
        maps = _orbits.transporter(self._algebra, orbit.space, space)
        # If a unit u takes one to the other, these maps are u times the stabiliser.
        if len(maps) != len(orbit.stabiliser):
            return False
        if _orbits.shows_a_unit(maps, self._p):
            return True
        return self._ambient.is_isomorphic_at(self._V.kernel(space), self._V.kernel(orbit.space), self._p)

    def _next_level(self, level: list[_Orbit]) -> Iterator[_Orbit]:
        """Yield the orbits of the subspaces with one more line than those of a level."""
        by_invariants: dict[tuple[int, Gen], list[_Orbit]] = defaultdict(list)
        for smaller in level:
            for space in self._extensions(smaller):
                found = _Orbit(space, _orbits.transporter(self._algebra, space, space))
                alike = by_invariants[len(found.stabiliser), _orbits.generated(self._algebra, space, self._p)]
                if not any(self._is_in_orbit(space, orbit) for orbit in alike):
                    alike.append(found)
                    yield found

    def sublattices(self) -> Iterator[Lattice]:
        """Yield a lattice in each class of proper sublattices that generate J."""
        most_lines = self._step.most_lines(self._V.dimension)
        if not most_lines:
            return
        level = [_Orbit(part(self._whole, 0, 0), self._algebra)]
        for _ in range(most_lines):
            following = []
            for orbit in self._next_level(level):
                following.append(orbit)
                yield self._V.kernel(orbit.space)
            level = following


def local_classes(local: LocalOrder, ambient: Ambient) -> Iterator[Lattice]:
    """Yield a lattice in each class, among those that generate ``ambient.top`` over the maximal order."""

    def one_step_down(lattice: Lattice, step: Step) -> Iterator[Lattice]:
        yield lattice
        yield from _Dual(ambient, local, lattice, step).sublattices()

    return descendants(ambient.top, steps_down(local), one_step_down)
