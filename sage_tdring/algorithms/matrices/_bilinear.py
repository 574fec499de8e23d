"""Congruence over Z of invertible rational bilinear forms F and G: a unimodular P with P^T G P = F.

The forms need not be symmetric. If they have the same determinant, any integer P with P^T G P = F is unimodular. See
the end of "Conjugacy in Sp" in the manual's methods.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, islice, permutations, product
from math import isqrt
from typing import NamedTuple

from ..._support._pari import pari
from .._linear import Gen, beside, column, integers, inverse, part, short_solution

# The search for small columns has so many vectors to choose from, and gives up after so many choices.
_VECTORS = 1000
_CHOICES = 1000
# Up to this rank, the vectors may have entries 2 and -2.
_RANK_WITH_TWOS = 4
# PARI's qfisom lists all vectors up to the longest of a basis, so it serves only if their norm times the rank is small.
_LONGEST = 80


def invariants(F: Gen) -> list[Gen]:
    """Return some invariants of congruence that are cheap."""
    denominator = F.denominator()
    F = F * denominator
    symmetric = F + F.mattranspose()
    alternating = F - F.mattranspose()
    gcd_of_values = pari([symmetric.content(), *(F[k, k] for k in range(len(F)))]).content()
    smith_forms = [F.matsnf(), symmetric.matsnf(), alternating.matsnf()]
    return [denominator, F.matdet(), gcd_of_values, symmetric.qfsign(), *smith_forms]


def restricted(form: Gen, basis: Gen) -> Gen:
    """Return the Gram matrix of a form on some columns."""
    return basis.mattranspose() * form * basis


def reducing_basis(form: Gen) -> Gen:
    """Return a basis on which no elementary step lowers the sum of the squares of the entries of a form."""
    identity = pari.matid(len(form))
    basis = identity
    while True:
        before = form.norml2()
        for i, j in permutations(range(len(form)), 2):
            # To first order, adding c times vector j to vector i adds c times row and column j.
            overlap = (form.mattranspose() * form + form * form.mattranspose())[j]
            best_to_first_order = -int((overlap[i] / overlap[j]).round())
            for c in {1, -1, best_to_first_order}:
                step = identity + c * identity[j] * identity[i].mattranspose()
                candidate = restricted(form, step)
                if candidate.norml2() < form.norml2():
                    form = candidate
                    basis *= step
        if form.norml2() == before:
            return basis


# Any forms: a search


class _Candidate(NamedTuple):
    """A vector v that may be a column of P, with the row v^T G."""

    vector: Gen
    row: Gen


def _small_vectors(rank: int) -> Iterator[Gen]:
    """Yield the nonzero vectors with small entries, those with the fewest nonzero entries first."""
    entries = (1, -1, 2, -2) if rank <= _RANK_WITH_TWOS else (1, -1)
    for size in range(1, rank + 1):
        for unit_vectors in combinations(pari.matid(rank), size):
            support = beside(unit_vectors)
            for coefficients in product(entries, repeat=size):
                yield support * column(coefficients)


class _ColumnSearch:
    """A backtracking search for the columns of P, with a budget of choices."""

    def __init__(self, F: Gen) -> None:
        self._F = F
        self._choices_left = _CHOICES

    def _compatible(self, v: _Candidate, k: int, candidates: list[_Candidate], j: int) -> list[_Candidate]:
        """Return the candidates for column ``j`` that pair rightly, in both orders, with ``v`` as column ``k``."""
        forward = self._F[k, j]
        backward = self._F[j, k]
        return [w for w in candidates if v.row * w.vector == forward and w.row * v.vector == backward]

    def completed(self, chosen: list[Gen], candidates: list[list[_Candidate]]) -> Gen | None:
        """Look for P with these first columns, given the candidates for each other column that agree with them."""
        if not candidates:
            return beside(chosen)
        if not all(candidates):
            return None
        k = len(chosen)
        for v in candidates[0]:
            if not self._choices_left:
                break
            self._choices_left -= 1
            remaining = [self._compatible(v, k, later, j) for j, later in enumerate(candidates[1:], k + 1)]
            P = self.completed([*chosen, v.vector], remaining)
            if P is not None:
                return P
        return None


def small_congruence(F: Gen, G: Gen) -> Gen | None:
    """Look for a P with few small entries, by choosing one column after another. ``None`` proves nothing."""
    vectors = [_Candidate(v, v.mattranspose() * G) for v in islice(_small_vectors(len(F)), _VECTORS)]
    candidates = [[v for v in vectors if v.row * v.vector == F[k, k]] for k in range(len(F))]
    return _ColumnSearch(F).completed([], candidates)


# Definite symmetric forms: a decision


def is_definite(F: Gen) -> bool:
    """Return whether a form is symmetric and definite."""
    return bool(F.mattranspose() == F) and 0 in integers(F.qfsign())


def _on_ellipsoid(squares: Gen, centre: Gen, value: Gen, tail: list[int]) -> Iterator[list[int]]:
    """Yield the integer vectors y that end in ``tail``, and at which the first terms of a form add up to ``value``.

    This is the enumeration of Fincke and Pohst. With z = y + centre, term i of the form is ``squares[i, i]`` times the
    square of z_i + sum(squares[i, j] z_j for j > i). The first terms are those that ``tail`` does not determine.
    """
    i = len(centre) - len(tail) - 1
    if i < 0:
        if value == 0:
            yield tail
        return
    shift = sum((squares[i, j] * (y + centre[j]) for j, y in enumerate(tail, i + 1)), centre[i])
    middle = -int(shift.round())
    radius = isqrt(int((value / squares[i, i]).floor())) + 1
    for y in range(middle - radius, middle + radius + 1):
        rest = value - squares[i, i] * (y + shift) ** 2
        if rest >= 0:
            yield from _on_ellipsoid(squares, centre, rest, [y, *tail])


def _completions(F: Gen, G: Gen, chosen: list[Gen]) -> Iterator[Gen]:
    """Yield every P with these first columns, for positive definite forms.

    Its products with the chosen columns put the next one in a coset ``start + free * y``, and its own length then puts
    y on an ellipsoid.
    """
    k = len(chosen)
    if k == len(F):
        yield beside(chosen)
        return
    if chosen:
        conditions = beside(v.Mat() for v in chosen).mattranspose() * G
        start = short_solution(conditions, part(F[k], 0, k))
        if start is None:
            return
        free = conditions.matkerint()
    else:
        start = 0 * F[0]
        free = pari.matid(len(F))
    free *= restricted(G, free).qflllgram()
    gram = restricted(G, free)
    # Completing the square gives G(start + free * y) = gram(y + centre) + G(start) - gram(centre).
    centre = gram.matsolve(free.mattranspose() * G * start)
    value = F[k, k] - G.qfeval(start) + gram.qfeval(centre)
    if value >= 0:
        for y in _on_ellipsoid(gram.qfgaussred(), centre, value, []):
            yield from _completions(F, G, [*chosen, start + free * column(y)])


def definite_congruence(F: Gen, G: Gen) -> Gen | None:
    """Return P, or ``None`` if there is none, for definite forms with the same ``invariants``."""
    # This makes both forms positive and integral.
    scale = F[0, 0].sign() / F.content()
    U = (scale * F).qflllgram()
    V = (scale * G).qflllgram()
    F = scale * restricted(F, U)
    G = scale * restricted(G, V)
    if max(F.normlp(), G.normlp()) * len(F) <= _LONGEST:
        P = F.qfisom(G) or None
    else:
        P = next(_completions(F, G, []), None)
    if P is None:
        return None
    return V * P * inverse(U)
