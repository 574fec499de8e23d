"""Short conjugating matrices: finding one among the short vectors, and shortening a long one."""

from __future__ import annotations

import random
from collections.abc import Iterator
from itertools import combinations, islice

from ..._support._pari import pari
from .._linear import Gen, below, beside, column, evaluate, flat, integral, krylov, lll_basis, modulo, part, unflat
from ._homs import Homs
from ._shapes import Shape

_PAIRS = 200
# The lengths of entries that are tried for one image, and by how much the other entries may exceed them.
_ENTRY_BITS, _SLACK_BITS = (12, 20, 32, 64), 32
# Past this size, shortening entries that already fit a word would take longer than finding them.
_POLISHED_SIZE = 24
_TEST_PRIME = 2**31 - 1
# Sweeps stop when they shorten the matrix by less than this fraction of its squared length.
_LEAST_GAIN = 16
# A witness from a huge unit loses a few bits in each round, which would take minutes. It is left long.
_LONG_BITS, _HOPELESS_BITS, _ROUNDS = 1 << 12, 1 << 14, 256


def is_primitive(U: Gen) -> bool:
    """Return whether the columns span a direct summand."""
    return all(d in (0, 1) for d in U.matsnf())


def _built_up(basis: list[Gen]) -> Gen:
    """Add short maps while the rank grows and the image stays a direct summand."""
    total, rank = basis[0] * 0, pari(0)
    for b in basis * 2:
        if (larger := (total + b).matrank()) > rank and is_primitive(total + b):
            total, rank = total + b, larger
    return total


def short_maps(homs: Homs) -> Iterator[Gen]:
    """Yield some short maps, the likeliest to be unimodular first."""
    # Reducing the variables first is cheap, since there are few of them.
    variables = lll_basis(homs.basis)
    yield homs.of_variables(variables[0])
    vectors = lll_basis(beside(flat(homs.of_variables(x)) for x in variables))
    basis = [unflat(v, homs.source.n) for v in sorted(vectors, key=lambda v: v.norml2())]
    yield from basis
    yield (built := _built_up(basis))
    for a, b in islice(combinations([built, *basis], 2), _PAIRS):
        yield from (a + b, a - b)


def small_cyclic_map(A: Gen, B: Gen) -> Gen | None:
    """Return a unimodular ``P`` with ``PA = BP`` if one vector generates Q^n under A and there is a small one.

    The image w of that vector fixes P, and each entry of P is a rational linear form in w. One such form, cut to
    far fewer digits than its denominator has, is enough for LLL to find a short w that makes it an integer.
    """
    n, rng = len(A), random.Random(0)
    v, u, left = (column(rng.randint(-1, 1) for _ in range(n)) for _ in range(3))
    if not modulo(basis := krylov(A, v, n), _TEST_PRIME).matdet():
        return None
    coefficients, denominator = integral(basis.matsolve(u))
    form = krylov(B.mattranspose(), left, n) * coefficients % denominator
    for bits in _ENTRY_BITS:
        scale = 1 << min(n * bits, int(denominator).bit_length())
        last = pari([*((form * scale) / denominator).round(), scale]).Mat()
        w = part(below([beside([pari.matid(n), column([0] * n)]), last]).qflll()[0], 0, n)
        if w and (form.mattranspose() * w % denominator) == 0:
            q = (w.normlp() << _SLACK_BITS).nextprime()
            P = modulo(basis, q).mattranspose().matsolve(modulo(krylov(B, w, n), q).mattranspose())
            P = P.mattranspose().centerlift()
            return P if P * A == B * P and abs(P.matdet()) == 1 else None
    return None


def balanced(A: Gen) -> tuple[Gen, Gen]:
    """Return ``U^-1 A U`` with small entries, and ``U``, whose determinant is 1.

    A form that adds up the lengths of ``v, A v, A^2 v, ...`` is nearly the same in every basis of Z^n.
    So bases that are reduced for it bring two conjugate matrices near each other.
    """
    n = len(A)
    U = one = pari.matid(n)
    # This weight is about the square of a typical eigenvalue.
    weight = max(1, int(abs((A * A).trace())) // n + int(abs(A.matdet()).sqrtnint(n)) ** 2)
    while True:
        for depth in (max(3, n // 2), 2, 1):
            form = one
            for k in range(1, depth + 1):
                form = A.mattranspose() * form * A + one * weight**k
            step = form.qflllgram()
            smaller = step.matsolve(A * step)
            if (A.norml2() - smaller.norml2()) * _LEAST_GAIN > A.norml2():
                A, U = smaller, U * step
                break
        else:
            sign = pari([U.matdet(), *[1] * (n - 1)]).matdiagonal()
            return sign * A * sign, U * sign


class _Transvections:
    """The maps of rank 1 over a factor's field that vanish where one left eigenvector of A does."""

    def __init__(self, A: Gen, B: Gen, factor: tuple[int, ...], left: Gen, right: Gen) -> None:
        degree = len(factor) - 1
        self._right, self._rows = right, below((left * A**t).Mat() for t in range(degree))
        # The identity (g(y) - g(x)) / (y - x) = sum of y^t h_t(x) makes these maps commute with the matrices.
        tails = below((left * evaluate(pari(list(factor[t + 1 :])).Polrev(), A)).Mat() for t in range(degree))
        powers = [B**t for t in range(degree)]
        self._maps = beside(flat(beside(P * v for P in powers) * tails) for v in right)
        self._transpose = self._maps.mattranspose()
        self._gram = self._transpose * self._maps

    def shorten(self, P: Gen) -> Gen:
        """Return ``P`` times a unipotent matrix that commutes with A, if that is shorter."""
        allowed = (self._rows * P.matsolve(self._right)).matkerint()
        if not len(allowed):
            return P
        allowed *= (allowed.mattranspose() * self._gram * allowed).qflllgram()
        transpose = allowed.mattranspose()
        step = (transpose * self._gram * allowed).matsolve(transpose * (self._transpose * flat(P))).round()
        shorter = P - unflat(self._maps * (allowed * step), len(P)) if step else P
        return shorter if shorter.norml2() < P.norml2() else P


def _moves(A: Gen, B: Gen, factor: tuple[int, ...]) -> list[_Transvections]:
    g = pari(list(factor)).Polrev()
    left, right = evaluate(g, A).mattranspose().matkerint(), evaluate(g, B).matkerint()
    return [_Transvections(A, B, factor, v.mattranspose(), right) for v in left]


def shortened(P: Gen, source: Shape, target: Shape) -> Gen:
    """Return a conjugating matrix with the same determinant, made short by transvections on both sides."""
    A, B = source.matrix, target.matrix
    if len(P) > _POLISHED_SIZE and P.normlp() < 1 << _SLACK_BITS:
        return P
    if int(P.exponent()) > _HOPELESS_BITS + _ROUNDS * int(max(A.normlp(), B.normlp())).bit_length():
        return P
    repeated = sorted({b.factor for b in source.blocks if len(source.jordan_sizes(b.factor)) > 1})
    by_rows = [move for g in repeated for move in _moves(A, B, g)]
    by_columns = [move for g in repeated for move in _moves(B.mattranspose(), A.mattranspose(), g)]
    while True:
        before = P.norml2()
        for moves in (by_rows, by_columns):
            for move in moves:
                P = move.shorten(P)
            P = P.mattranspose()
        bits, after = int(P.exponent()), P.norml2()
        is_crawling = bits > _LONG_BITS and int((before // after).exponent()) * _ROUNDS < bits
        if is_crawling or (before - after) * _LEAST_GAIN < before:
            return P
