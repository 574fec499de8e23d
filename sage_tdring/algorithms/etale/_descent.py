"""Local isomorphism classes of lattices, of any rank, from those over a larger order.

Let T be a minimal over-order of S at Q. A lattice I over S gives J = IT, and QJ lies in I. So the
classes above that of J are the orbits of the automorphisms of J on the subspaces of J/QJ that
generate it over T. This follows Marseglia, "Local isomorphism classes of fractional ideals of orders
in etale algebras". The work is done on their annihilators: the subspaces of the dual that hold
no module over T.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from .._linear import Gen, below, beside, modulo
from .._pari import pari
from .._trees import leaves
from ._finite import Quotient, lines
from ._lattices import Lattice
from ._local_order import LocalOrder
from ._overorders import minimal_overorders


class Step(NamedTuple):
    """The matrices of a basis of Q, of S modulo Q, and of T modulo S."""

    prime: Sequence[Gen]
    scalars: Sequence[Gen]
    extra: Sequence[Gen]


def _steps(local: LocalOrder, act: Callable[[Gen], Gen]) -> list[Step]:
    """Return the steps of a chain from the maximal order down to the local one."""

    def beyond(outer: Lattice, inner: Lattice) -> list[Gen]:
        return [act(b) for k, b in enumerate(outer.matrix) if b[k] != inner.matrix[k, k]]

    steps, ring = [], local.ring
    while found := next(local.singular_ideals(ring), None):
        larger = next(minimal_overorders(local, ring, *found))
        steps.append(Step(list(map(act, found[0].matrix)), beyond(ring, found[0]), beyond(larger, ring)))
        ring = larger
    return steps[::-1]


def _holds_no_module(space: Gen, extra: Sequence[Gen]) -> bool:
    if len(extra) == 1:
        return (extra[0] * space).concat(space).matrank() == 2 * len(space)
    equations = space.mattranspose().matker().mattranspose()
    return bool(len(equations)) and below(equations * (t * space) for t in extra).matrank() == len(space)


def _orbits(V: Quotient, step: Step, automorphisms: Callable[[], Iterable[Gen]]) -> Iterator[Gen]:
    """Yield one nonzero subspace of the dual in each orbit, of those that hold no module."""
    p = V.p
    scalars, extra = ([V.action(M).mattranspose() for M in matrices] for matrices in (step.scalars, step.extra))
    whole = modulo(pari.matid(V.dimension), p)
    moves: list[Gen] | None = None
    level: list[Gen | None] = [None]
    # The subspaces of such a subspace qualify too, so it grows from a representative by one line.
    while level:
        seen, following = set(), []
        for smaller in level:
            for line in lines(whole, scalars, p, smaller):
                space = line if smaller is None else beside([smaller, line])
                if not _holds_no_module(space, extra) or (key := space.lift().mathnfmodid(p)) in seen:
                    continue
                if moves is None:
                    actions = dict.fromkeys(V.action(M).mattranspose().lift() for M in automorphisms())
                    moves = [g for g in actions if g != g[0, 0]]
                yield space
                following.append(space)
                seen.add(key)
                pending = [key]
                while pending:
                    reached = pending.pop()
                    for g in moves:
                        if (image := (g * reached).mathnfmodid(p)) not in seen:
                            seen.add(image)
                            pending.append(image)
        # Over T = k[t] of degree d, at most (d - 1)/d of the dual is free of modules.
        dimension = len(following[0]) + len(scalars) if following else 0
        level = following if dimension * (len(scalars) + len(extra)) <= V.dimension * len(extra) else []


def local_classes(
    local: LocalOrder, top: Lattice, act: Callable[[Gen], Gen], automorphisms: Callable[[Lattice], Iterable[Gen]]
) -> Iterator[Lattice]:
    """Yield a lattice in each class, among those that generate ``top`` over the maximal order.

    ``act`` gives the matrix of an element, and ``automorphisms`` generators of those of a lattice modulo p.
    """
    steps = _steps(local, act)

    def below_it(depth: int, lattice: Lattice) -> Iterator[tuple[int, Lattice]]:
        yield depth + 1, lattice
        step = steps[depth]
        V = Quotient(lattice, beside(M * lattice.matrix for M in step.prime), local.p)
        for space in _orbits(V, step, lambda: automorphisms(lattice)):
            yield depth + 1, V.kernel(space)

    return (lattice for _, lattice in leaves((0, top), lambda node: below_it(*node) if node[0] < len(steps) else None))
