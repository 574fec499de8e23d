"""Counting all subideals at one singular prime, by a sum over the local classes. See doc/beyond/solomon.rst.

Coordinates are taken over Z_p in each branch of the maximal order. A lattice is its Hermite form, of p-power index.
Polynomials are PARI's, and their variable stands for p^-s.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, count
from math import prod
from time import process_time
from typing import NamedTuple

from sage.all import ZZ

from .._support._pari import gp, pari
from .._support._progress import watched
from .._support._types import Polynomial
from ._integers import valuation
from ._linear import Gen, beside, integral_preimage, inverse, part, rows, variable

_KEPT_LATTICES = 1 << 14
# In seconds.
_FIRST_TERM = 1e-4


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
    coefficients = [c for k in range(depth + 1) for c in (q**k, -splitting * q**k)][:-1]
    return ZZ["T"]({degree * k: c for k, c in enumerate(coefficients)})


class _Averages:
    """The mean of ``(pT)^v(N(a))`` over a lattice, times the factor ``1 - T^f`` of each branch."""

    def __init__(self, p: int, branches: Sequence[Filtration]) -> None:
        self._p, self._branches, self._T = p, branches, variable()
        self._offsets = [0, *accumulate(len(b.powers[0]) for b in branches)]
        self._inverses = [list(map(inverse, b.powers)) for b in branches]
        self._of_primitive = lru_cache(_KEPT_LATTICES)(self._by_last_branch)

    def __call__(self, lattice: Gen) -> Gen:
        if not len(lattice):
            return pari(1)
        # Dividing each branch by a power of p leaves few lattices to remember.
        primitive, scale = gp(_PRIMITIVE, lattice, self._offsets)
        return self._of_primitive(primitive) * (self._p * self._T) ** valuation(int(scale), self._p)

    def _by_last_branch(self, lattice: Gen) -> Gen:
        """Sort the elements by their valuation in the last branch, and project each part to the other branches."""
        p, size = self._p, len(lattice)
        k = self._offsets.index(size) - 1
        start, f, inverses = self._offsets[k], self._branches[k].degree, self._inverses[k]
        last, q, t = part(lattice, start, size), p**f, self._T**f
        corner, inner = (
            rows(last, start, size),
            rows(part(lattice, 0, start), 0, start) if start else part(lattice, 0, 0),
        )
        total, previous = pari(0), self(rows(lattice, 0, start).mathnf() if start else inner)
        for j in count(1):
            conditions = inverses[j % len(inverses)] * corner / p ** (j // len(inverses))
            kept = integral_preimage(conditions)
            image = beside([inner, rows(last, 0, start) * kept]).mathnf() if start else inner
            following = self(image) / kept.matdet()
            total += (q * t) ** (j - 1) * (previous - following)
            if image == inner and abs((conditions * kept).matdet()) == 1:
                # From here on the last branch is a whole ideal, and independent of the others.
                return (1 - t) * total + (q * t) ** j * following * (q - 1) / q
            previous = following
        raise AssertionError


_PRIMITIVE = (
    "(H, s) -> my(c = concat([vector(s[k + 1] - s[k], i, content(H[s[k] + 1..s[k + 1], ])) | k <- [1..#s - 1],"
    "s[k] < #H])); [matmuldiagonal(H~, [1 / a | a <- c])~, vecprod(c)]"
)


def _by_classes(
    p: int, branches: Sequence[Filtration], index: int, terms: Iterable[ClassTerm]
) -> Iterator[Polynomial | None]:
    """Yield ``None`` after each term, and at last the numerator."""
    average, T, total = _Averages(p, branches), variable(), pari(0)
    for multipliers, own_index, unit_volume in terms:
        total += average(multipliers) * T ** valuation(own_index, p) / (multipliers.matdet() * unit_volume)
        yield None
    yield ZZ["T"]([ZZ(c) for c in (total / T ** valuation(index, p)).Vecrev()])


def numerator(
    p: int,
    branches: Sequence[Filtration],
    index: int,
    terms: Iterable[ClassTerm],
    progress: bool | None,
    counts: Iterator[list[int] | None] | None,
) -> Polynomial:
    """Return the factor of the subideals of a lattice with this index, over that of the maximal order.

    If only its first coefficients are wanted, ``counts`` is a walk through that many levels of subideals. Either method
    can be the slower by far, and they agree, so they share the time until one is done.
    """
    T = ZZ["T"].gen()
    methods = [_by_classes(p, branches, index, watched(terms, progress, desc=f"local classes at {p}"))]
    if counts is not None:
        methods.append(c and ZZ["T"](c) * prod(1 - T**b.degree for b in branches) for c in counts)
    # One term cannot be left half-way, and can take a time that is exponential in the number of branches.
    spent = [_FIRST_TERM * 2 ** min(len(branches), 64), 0][: len(methods)]
    while True:
        k, start = spent.index(min(spent)), process_time()
        if (found := next(methods[k])) is not None:
            return found
        spent[k] += process_time() - start
