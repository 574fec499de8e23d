"""From a map that is right modulo the conductor to one that is an isomorphism in every block."""

from __future__ import annotations

import random
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate, count

from ..._support._pari import pari
from .._linear import (
    Gen,
    beside,
    block_diagonal,
    column,
    flat,
    integral_preimage,
    lll_basis,
    nearest,
    part,
    short_solution,
    unflat,
)
from ..etale._fields import Field
from ._homs import Homs


def _with_determinant(T: Gen, target: Gen, field: Field, steps: Sequence[Sequence[Gen]], rng: random.Random) -> Gen:
    """Return a matrix with a given determinant, changing entry ``i, k`` only by the lattice ``steps[k][i]``.

    This is strong approximation. The determinant is linear in the last column, and the
    cofactors are coprime for a fair share of the other columns.
    """
    m, scalars = len(T), field.scalars
    if m == 1:
        return target.Mat()
    # Only the class of each entry matters, so take a short one.
    T = beside(
        column(scalars * (v - B * B.matsolve(v).round()) for v, B in zip(map(field.as_column, entries), lattices))
        for entries, lattices in zip(T, steps)
    )
    start = T
    for tries in count():
        if determinant := T.matdet():
            cofactors = (T**-1).mattranspose()[m - 1] * determinant
            changes = beside(field.table * field.as_column(c) * B for c, B in zip(cofactors, steps[-1]))
            if (x := short_solution(changes, field.as_column(target - determinant))) is not None:
                last = column(scalars * (B * y) for B, y in zip(steps[-1], unflat(x, field.degree)))
                return beside([part(T, 0, m - 1), T[m - 1] + last])
        # Change more entries, and by more, as the failures mount.
        T, spread = start, 1 + tries // (8 * m)
        for _ in range(1 + tries):
            i, k = rng.randrange(m), rng.randrange(m)
            change = scalars * (steps[k][i] * column(rng.randint(-spread, spread) for _ in scalars))
            T += pari.matid(m)[i] * pari.matid(m)[k].mattranspose() * change
    raise AssertionError


class BlockMaps:
    """The maps between the lattices of the blocks of two adapted shapes, and those that come from ``homs``."""

    def __init__(self, homs: Homs) -> None:
        self.homs = homs
        self.fields = [b.field for b in homs.source.blocks]
        # For each block, column and row, the ideal in which that entry lies.
        self._entries = [
            [[F.nf.idealdiv(b, a) for b in targets] for a in sources]
            for F, sources, targets in zip(self.fields, homs.source.ideals, homs.target.ideals)
        ]
        self._radical, self._section, self._inverse = homs.block_entries()

    def determinant_ideals(self) -> list[Gen]:
        """Return the ideal that the determinant of an isomorphism generates, in each block."""
        diagonals = [[entries[k] for k, entries in enumerate(block)] for block in self._entries]
        return [F.nf.idealhnf(F.nf.idealfactorback(ideals)) for F, ideals in zip(self.fields, diagonals)]

    @cached_property
    def conductors(self) -> list[Gen]:
        """For each block, the ideal of the scalars that multiply each of its maps to one from ``homs``."""
        sizes = [F.degree * len(block) ** 2 for F, block in zip(self.fields, self._entries)]
        result = []
        for F, block, stop, size in zip(self.fields, self._entries, accumulate(sizes), sizes):
            inverse = part(self._inverse, stop - size, stop)
            if F.degree == 1:
                result.append(inverse.denominator().Mat())
                continue
            multiples = (block_diagonal(M * a for entries in block for a in entries) for M in F.table)
            result.append(integral_preimage(beside(flat(inverse * maps) for maps in multiples)))
        return result

    def isomorphism(self, U: Gen, determinants: Sequence[Gen], rng: random.Random) -> Gen:
        """Return a map with given determinants in the blocks, which ``U`` has modulo the conductors."""
        entries: list[Gen] = []
        for T, target, F, block, f in zip(
            self.homs.blocks(U), determinants, self.fields, self._entries, self.conductors
        ):
            steps = [[lll_basis(F.nf.idealmul(f, a)) for a in ideals] for ideals in block]
            entries.extend(map(F.as_column, flat(_with_determinant(T, F.scalars * F.as_column(target), F, steps, rng))))
        P = self.homs.element(self._section * (self._inverse * pari(entries).concat()))
        # The maps that vanish in every block do not change the determinant.
        radical = lll_basis(beside(flat(self.homs.element(c)) for c in self._radical))
        return unflat(nearest(flat(P), radical), len(P))
