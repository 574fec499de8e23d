"""From a map that is right modulo the conductors to one that is an isomorphism in every block.

Both shapes are adapted: in a block, the source's lattice is the sum of a_k v_k and the target's that of b_i w_i, for
ideals a_k and b_i. So a map between these lattices is a matrix whose entry (i, k) lies in b_i / a_k. The *conductor* of
the block is the ideal of the scalars that multiply every such matrix into the blocks of a map in X that is zero on the
other blocks. See "Conjugacy" in the manual's methods, steps 4 and 5.
"""

from __future__ import annotations

import random
from collections.abc import Sequence
from functools import cached_property
from itertools import count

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

# An ideal for each entry of a matrix, as a basis over Z. Item [k][i] belongs to column k and row i.
EntryIdeals = Sequence[Sequence[Gen]]


def _with_short_entries(T: Gen, F: Field, steps: EntryIdeals) -> Gen:
    """Return the matrix with each entry reduced modulo its ideal of ``steps``."""
    columns = []
    for entries, ideals in zip(T, steps):
        short_entries = []
        for entry, ideal in zip(entries, ideals):
            v = F.as_column(entry)
            short_entries.append(F.scalars * (v - ideal * ideal.matsolve(v).round()))
        columns.append(column(short_entries))
    return beside(columns)


def _by_last_column(T: Gen, target: Gen, F: Field, steps: Sequence[Gen]) -> Gen | None:
    """Try to reach a determinant by changing each entry of the last column by its ideal of ``steps``.

    The determinant is linear in that column, and its coefficients are the cofactors.
    """
    determinant = T.matdet()
    if not determinant:
        return None
    last = len(T) - 1
    cofactors = (T**-1).mattranspose()[last] * determinant
    effects = beside(F.table * F.as_column(cofactor) * ideal for cofactor, ideal in zip(cofactors, steps))
    solution = short_solution(effects, F.as_column(target - determinant))
    if solution is None:
        return None
    change = column(F.scalars * (ideal * y) for ideal, y in zip(steps, unflat(solution, F.degree)))
    return beside([part(T, 0, last), T[last] + change])


def _perturbed(T: Gen, F: Field, steps: EntryIdeals, failures: int, rng: random.Random) -> Gen:
    """Change random entries by their ideals of ``steps``: more entries, and by more, as the failures mount."""
    m = len(T)
    identity = pari.matid(m)
    spread = 1 + (failures - 1) // (8 * m)
    for _ in range(failures):
        i = rng.randrange(m)
        k = rng.randrange(m)
        change = F.scalars * (steps[k][i] * column(rng.randint(-spread, spread) for _ in range(F.degree)))
        T += identity[i] * identity[k].mattranspose() * change
    return T


def _with_determinant(T: Gen, target: Gen, F: Field, steps: EntryIdeals, rng: random.Random) -> Gen:
    """Return a matrix with a given determinant that is congruent to ``T`` modulo ``steps``.

    The determinant must be right modulo the conductor. Then such a matrix exists, by strong approximation for SL. The
    last column reaches it once the cofactors are coprime, as they are for a fair share of the other columns.
    """
    if len(T) == 1:
        return target.Mat()
    start = _with_short_entries(T, F, steps)
    candidate = start
    for failures in count(1):
        found = _by_last_column(candidate, target, F, steps[-1])
        if found is not None:
            return found
        candidate = _perturbed(start, F, steps, failures, rng)
    raise AssertionError


class BlockMaps:
    """The maps between the lattices of the blocks of two adapted shapes, and those that come from ``homs``."""

    def __init__(self, homs: Homs) -> None:
        self.homs = homs
        self.fields = [block.field for block in homs.source.blocks]
        self._entry_ideals: list[EntryIdeals] = []
        for F, source_ideals, target_ideals in zip(self.fields, homs.source.ideals, homs.target.ideals):
            self._entry_ideals.append([[F.nf.idealdiv(b, a) for b in target_ideals] for a in source_ideals])
        self._entries = homs.block_entries()

    def determinant_ideals(self) -> list[Gen]:
        """Return the ideal that the determinant of an isomorphism generates in each block: prod b_k / prod a_k."""
        result = []
        for F, ideals in zip(self.fields, self._entry_ideals):
            diagonal = [ideals[k][k] for k in range(len(ideals))]
            result.append(F.nf.idealhnf(F.nf.idealfactorback(diagonal)))
        return result

    @staticmethod
    def _conductor(F: Field, ideals: EntryIdeals, to_section: Gen) -> Gen:
        """Return the conductor of a block, given the matrix that is integral on the entries of the maps in X."""
        if F.degree == 1:
            # All the ideals are Z.
            return to_section.denominator().Mat()
        conditions = []
        for scalar in F.table:
            multiples = block_diagonal(scalar * ideal for in_column in ideals for ideal in in_column)
            conditions.append(flat(to_section * multiples))
        return integral_preimage(beside(conditions))

    @cached_property
    def conductors(self) -> list[Gen]:
        """The conductor of each block."""
        result = []
        start = 0
        for F, ideals in zip(self.fields, self._entry_ideals):
            stop = start + F.degree * len(ideals) ** 2
            result.append(self._conductor(F, ideals, part(self._entries.to_section, start, stop)))
            start = stop
        return result

    def isomorphism(self, U: Gen, determinants: Sequence[Gen], rng: random.Random) -> Gen:
        """Return a map with given determinants in the blocks, which the map ``U`` has modulo the conductors."""
        entries: list[Gen] = []
        for k, T in enumerate(self.homs.blocks(U)):
            F = self.fields[k]
            # By the definition of the conductor, changes by these ideals stay within X.
            steps = [
                [lll_basis(F.nf.idealmul(self.conductors[k], ideal)) for ideal in in_column]
                for in_column in self._entry_ideals[k]
            ]
            target = F.scalars * F.as_column(determinants[k])
            entries.extend(map(F.as_column, flat(_with_determinant(T, target, F, steps, rng))))
        in_section = self._entries.to_section * pari(entries).concat()
        P = self.homs.element(self._entries.section * in_section)
        # The maps that vanish on every block do not change the determinant, so they may shorten P.
        radical = lll_basis(beside(flat(self.homs.element(c)) for c in self._entries.radical))
        return unflat(nearest(flat(P), radical), len(P))
