"""The descent by a walk through whole orbits, from generators of the automorphisms. It is slow and plain."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from sage_tdring._support._pari import pari
from sage_tdring.algorithms._linear import Gen, beside, modulo
from sage_tdring.algorithms._trees import leaves
from sage_tdring.algorithms.etale._descent import Step, holds_no_module, steps_down
from sage_tdring.algorithms.etale._finite import Quotient, lines
from sage_tdring.algorithms.etale._lattices import Lattice
from sage_tdring.algorithms.etale._local_order import LocalOrder


def lines_beyond(vectors, scalars, p, smaller):
    """Yield each line modulo a subspace, in the order of ``lines``."""
    if smaller is None:
        return lines(vectors, scalars, p)
    chosen = []
    for v in vectors:
        larger = beside([smaller, *(a * w for w in [*chosen, v] for a in scalars)])
        if larger.matrank() == len(larger):
            chosen.append(v)
    return lines(beside(chosen), scalars, p) if chosen else ()


def _orbits(
    V: Quotient, step: Step, act: Callable[[Gen], Gen], automorphisms: Callable[[], Iterable[Gen]]
) -> Iterator[Gen]:
    """Yield one nonzero subspace of the dual in each orbit, of those that hold no module."""
    p = V.p
    scalars, extra = ([V.action(act(a)).mattranspose() for a in basis] for basis in (step.scalars, step.extra))
    whole = modulo(pari.matid(V.dimension), p)
    moves: list[Gen] | None = None
    level: list[Gen | None] = [None]
    # The subspaces of such a subspace qualify too, so it grows from a representative by one line.
    while level:
        seen, following = set(), []
        for smaller in level:
            for line in lines_beyond(whole, scalars, p, smaller):
                space = line if smaller is None else beside([smaller, line])
                if not holds_no_module(space, extra) or (key := space.lift().mathnfmodid(p)) in seen:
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
        level = list(following) if dimension * (len(scalars) + len(extra)) <= V.dimension * len(extra) else []


def local_classes(
    local: LocalOrder, top: Lattice, act: Callable[[Gen], Gen], automorphisms: Callable[[Lattice], Iterable[Gen]]
) -> Iterator[Lattice]:
    """Yield a lattice in each class, among those that generate ``top`` over the maximal order.

    ``act`` gives the matrix of an element, and ``automorphisms`` generators of those of a lattice modulo p.
    """
    steps = steps_down(local)

    def below_it(depth: int, lattice: Lattice) -> Iterator[tuple[int, Lattice]]:
        yield depth + 1, lattice
        step = steps[depth]
        V = Quotient(lattice, beside(act(M * local.table.one) * lattice.matrix for M in step.generators), local.p)
        for space in _orbits(V, step, act, lambda: automorphisms(lattice)):
            yield depth + 1, V.kernel(space)

    return (lattice for _, lattice in leaves((0, top), lambda node: below_it(*node) if node[0] < len(steps) else None))
