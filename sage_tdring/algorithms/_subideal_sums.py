"""Counting all subideals at one singular prime, by a sum over the local classes. See doc/beyond/solomon.rst.

Coordinates are taken over Z_p in each branch of the maximal order. A lattice is its Hermite form, of p-power index.
Polynomials are PARI's, and their variable stands for p^-s.
"""

from __future__ import annotations

from collections.abc import Generator, Iterable, Sequence
from functools import lru_cache
from itertools import accumulate, count
from math import prod
from typing import NamedTuple

from sage.all import ZZ

from .._support._gp import GpFunction
from .._support._pari import pari
from .._support._progress import watched
from .._support._types import Polynomial
from ._integers import valuation
from ._linear import Gen, beside, integral_preimage, inverse, part, rows, variable

_primitive_by_branch = GpFunction(__file__, "primitive_by_branch")

_KEPT_LATTICES = 1 << 14
# The unit of work is one submodule of a walk. A local class takes about this many, and one step of a mean takes one.
_WORK_OF_A_CLASS = 6
# The work that the first class is expected to take, for each subset of the branches.
_FIRST_TERM = 1


class Filtration(NamedTuple):
    """The residue degree of a branch, and the bases of the powers of its prime that lie strictly outside p."""

    degree: int
    powers: Sequence[Gen]


class ClassTerm(NamedTuple):
    """For a local class M: the lattice (L : M), the index of M, and the volume of the units of (M : M)."""

    multipliers: Gen
    own_index: int
    unit_volume: Gen


def bass_numerator(q: int, degree: int, depth: int, splitting: int) -> Polynomial:
    """Return the numerator of a Bass order with a residue field of this size and degree, and ``O/S`` of this length.

    ``splitting`` is 1 for two branches, -1 for a larger residue field, and else 0.
    """
    coefficients = {degree * 2 * k: q**k for k in range(depth + 1)}
    coefficients |= {degree * (2 * k + 1): -splitting * q**k for k in range(depth)}
    return ZZ["T"](coefficients)


class _Averages:
    """The mean of ``(pT)^v(N(a))`` over a lattice, times the factor ``1 - T^f`` of each branch.

    ``work`` counts the steps that have been taken.
    """

    def __init__(self, p: int, branches: Sequence[Filtration]) -> None:
        self._p = p
        self._branches = branches
        self._T = variable()
        self._offsets = [0, *accumulate(len(b.powers[0]) for b in branches)]
        self._inverses = [list(map(inverse, b.powers)) for b in branches]
        self._of_primitive = lru_cache(_KEPT_LATTICES)(self._by_last_branch)
        self.work = 0

    def __call__(self, lattice: Gen) -> Gen:
        if not len(lattice):
            return pari(1)
        # Dividing each branch by a power of p leaves few lattices to remember.
        primitive, scale = _primitive_by_branch(lattice, self._offsets)
        return self._of_primitive(primitive) * (self._p * self._T) ** valuation(int(scale), self._p)

    def _inverse_of_power(self, k: int, j: int) -> Gen:
        """Return the inverse of a basis of the ``j``-th power of the prime of branch ``k``."""
        multiples_of_p, rest = divmod(j, len(self._inverses[k]))
        return self._inverses[k][rest] / self._p**multiples_of_p

    def _by_last_branch(self, lattice: Gen) -> Gen:
        """Sort the elements by their valuation in the last branch, and project each part to the other branches."""
        size = len(lattice)
        k = self._offsets.index(size) - 1
        start = self._offsets[k]
        q = self._p ** self._branches[k].degree
        t = self._T ** self._branches[k].degree
        # The basis is triangular: its first columns vanish in the last branch.
        first_columns = part(lattice, 0, start)
        last_columns = part(lattice, start, size)
        in_last_branch = rows(last_columns, start, size)
        kernel = rows(first_columns, 0, start) if start else first_columns

        def projection(kept: Gen) -> Gen:
            """Return that of the sublattice with some combinations of the last columns."""
            if not start:
                return kernel
            return beside([kernel, rows(last_columns, 0, start) * kept]).mathnf()

        total = pari(0)
        # The integral of the other branches over the elements of valuation at least j - 1, and then at least j.
        previous = self(projection(pari.matid(size - start)))
        for j in count(1):
            self.work += 1
            conditions = self._inverse_of_power(k, j) * in_last_branch
            kept = integral_preimage(conditions)
            image = projection(kept)
            following = self(image) / kept.matdet()
            total += (q * t) ** (j - 1) * (previous - following)
            if image == kernel and abs((conditions * kept).matdet()) == 1:
                # From here on the last branch is a whole ideal, and independent of the others. The rest of the sum is a
                # geometric series.
                break
            previous = following
        return (1 - t) * total + (q * t) ** j * following * (q - 1) / q


def _by_classes(
    p: int, branches: Sequence[Filtration], index: int, terms: Iterable[ClassTerm]
) -> Generator[int, None, Polynomial]:
    """Return the numerator, and yield the work of each term on the way."""
    average = _Averages(p, branches)
    T = variable()
    total = pari(0)
    for multipliers, own_index, unit_volume in terms:
        before = average.work
        total += average(multipliers) * T ** valuation(own_index, p) / (multipliers.matdet() * unit_volume)
        yield _WORK_OF_A_CLASS + average.work - before
    return ZZ["T"]([ZZ(c) for c in (total / T ** valuation(index, p)).Vecrev()])


def _by_walk(
    branches: Sequence[Filtration], counts: Generator[int, None, list[int]]
) -> Generator[int, None, Polynomial]:
    """Return the first coefficients of the numerator, from those of the series."""
    T = ZZ["T"].gen()
    coefficients = yield from counts
    return ZZ["T"](coefficients) * prod(1 - T**b.degree for b in branches)


def numerator(
    p: int,
    branches: Sequence[Filtration],
    index: int,
    terms: Iterable[ClassTerm],
    progress: bool | None,
    counts: Generator[int, None, list[int]] | None,
) -> Polynomial:
    """Return the factor of the subideals of a lattice with this index, over that of the maximal order.

    If only its first coefficients are wanted, ``counts`` is a walk through that many levels of subideals. Either method
    can be the slower by far, and they agree. So whichever has done less work goes on, until one is done.
    """
    methods = [_by_classes(p, branches, index, watched(terms, progress, desc=f"local classes at {p}"))]
    # One term cannot be left half-way, and can take a time that is exponential in the number of branches.
    work = [_FIRST_TERM * 2 ** len(branches)]
    if counts is not None:
        methods.append(_by_walk(branches, counts))
        work.append(0)
    while True:
        k = work.index(min(work))
        try:
            work[k] += next(methods[k])
        except StopIteration as finished:
            return finished.value
