r"""
The formulas of sections 3 and 4

EXAMPLES::

    sage: from sage_tdring import theorems
    sage: theorems.monoid_size([0, 5, 12]), theorems.class_number([0, 5, 12])
    (114, 24)
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Any

from sage.all import QQ, SR, ZZ, Integer, Rational, primes
from sage.symbolic.expression import Expression

from .._support import _input
from .._support._boundary import using_pari
from .._support._display import brief
from ..groups.unit_group import UnitGroup, _as_unit
from . import _beyond
from ._differences import delta_of, delta_of_level, primes_of_delta
from ._hypotheses import as_ring, require
from ._rows import EXHAUSTIVE_DEGREE

# The limit superior has some n^2 bits, and rho_l some l^2 log(l).
_LARGEST_N = 10**4
_LARGEST_L = 5000


def _even(*numbers: Any) -> int:
    """The paper's indicator that all the numbers are even."""
    return int(all(m % 2 == 0 for m in numbers))


def _totient_ratios(roots: Sequence[Any]) -> Rational:
    """Return the product of ``phi(Delta_l) / Delta_l`` for ``1 <= l < n``."""
    n, candidates = len(roots), primes_of_delta(roots)
    if n > EXHAUSTIVE_DEGREE:
        # There are too many subsets, so Lemma 4.5 says which primes divide Delta_l.
        return QQ.prod([(1 - 1 / p) ** (n - len({a % p for a in roots})) for p in candidates])
    deltas = [delta_of_level(roots, k) for k in range(1, n)]
    return QQ.prod([1 - 1 / p for d in deltas for p in candidates if p.divides(d)])


def delta(R: Any, k: Any) -> Integer:
    r"""
    Return `\Delta_k` from its definition, a gcd over all sets of `k + 1` roots.

    The method ``R.delta(k)`` gives the same in polynomial time.

    EXAMPLES::

        sage: from sage_tdring import theorems
        sage: theorems.delta([0, 2, 6, 12], 2)
        48
    """
    roots, k = as_ring(R).roots(), _input.integer(k, "k")
    require(1 <= k < len(roots), "The definition of Delta_k", "1 <= k <= n - 1", f"k = {k} and n = {len(roots)}")
    return delta_of_level(roots, k)


def phi_delta(R: Any) -> Integer:
    r"""
    Return `\varphi(\Delta)`, factoring only the differences of the roots.

    EXAMPLES::

        sage: from sage_tdring import theorems
        sage: theorems.phi_delta([0, 5, 12]), euler_phi(5 * 7 * 12)
        (96, 96)
    """
    roots = as_ring(R).roots()
    return ZZ(delta_of(roots) * QQ.prod([1 - 1 / p for p in primes_of_delta(roots)]))


def class_number(R: Any) -> Integer:
    r"""
    Return `|\operatorname{Cl}(R)|` by Theorem 4.6, which is also Theorem 1.1.

    Up to degree 10, each `\Delta_l` is formed as a gcd over subsets. Past it, Lemma 4.5 gives its primes.

    EXAMPLES::

        sage: from sage_tdring import theorems
        sage: theorems.class_number([0, 6, 12]), theorems.class_number([0, 1, 3])
        (12, 1)
    """
    roots = as_ring(R).roots()
    if roots[-1] - roots[0] < 4:
        return ZZ.one()
    # The factor for l = n - 1 turns Delta into phi(Delta).
    return ZZ(delta_of(roots) * _totient_ratios(roots) / 2 ** (len(roots) - 1))


def zeta_residue(R: Any) -> Rational:
    r"""
    Return `\prod_l \varphi(\Delta_l) / \Delta_l`, the residue of the zeta function in section 4.

    EXAMPLES::

        sage: from sage_tdring import theorems
        sage: theorems.zeta_residue([0, 6, 12])
        1/9
    """
    roots = as_ring(R).roots()
    return _totient_ratios(roots)


def monoid_size(R: Any) -> Integer:
    r"""
    Return `|\operatorname{ICM}(R)|` by Lemma 3.6, Proposition 3.7 or the formula of Remark 3.8.

    These cover `n = 2, 3, 4`. The paper states the last as a conjecture. Other degrees go beyond the paper, and use
    Theorem C of :doc:`beyond/monoid_size`. That is a sum over all sets of roots, so it stops at `n = 16`;
    ``R.ideal_class_monoid().cardinality()`` has no such limit.

    EXAMPLES::

        sage: from sage_tdring import theorems
        sage: [theorems.monoid_size(roots) for roots in ([0, 12], [0, 5, 12], [0, 4, 8, 12])]
        [7, 114, 6768]
        sage: theorems.monoid_size(range(5))
        80
    """
    a = as_ring(R).roots()
    n = len(a)
    if not 2 <= n <= 4:
        return _beyond.monoid_size(a)
    if n == 2:
        return (a[1] - a[0]) // 2 + 1
    total = delta_of(a)
    for root in a:
        others = [b for b in a if b != root]
        total += (1 + sum(_even(b - root) for b in others)) * delta_of(others)
    if n == 4:
        for partner in a[1:]:
            p, q = a[0], partner
            r, s = (b for b in a[1:] if b != partner)
            singles = _even(r - p) + _even(s - p) + _even(r - q) + _even(s - q)
            total += (1 + singles + _even(r - p, s - q) + _even(s - p, r - q)) * (q - p) * (s - r)
    return ZZ(total / 2 ** (n - 1))


class _MonoidSizeFormula(Expression):
    """It prints as the paper would. Sage would turn the differences round, and merge the linear terms."""

    def __init__(self, parities: Sequence[int]) -> None:
        self._parities, self._denominator = list(parities), 2 ** (len(parities) - 1)
        self._terms = [
            (m, [(j + 1, i + 1) for part in parts for i, j in combinations(part, 2)])
            for m, *parts in _beyond.burnside_terms(parities)
        ]
        terms = (m * SR.prod([SR.var(f"a{j}") - SR.var(f"a{i}") for j, i in pairs]) for m, pairs in self._terms)
        Expression.__init__(self, SR, SR.sum(terms) / self._denominator)

    def __reduce__(self) -> tuple[Any, ...]:
        return monoid_size_formula, (self._parities,)

    def _written(self, difference: str, times: str) -> list[str]:
        return [
            times.join([str(m)] * (m > 1) + [difference.format(*pair) for pair in pairs]) or "1"
            for m, pairs in self._terms
        ]

    def _repr_(self) -> str:
        total = " + ".join(self._written("(a{} - a{})", "*"))
        return total if self._denominator == 1 else f"({total})/{self._denominator}"

    def _latex_(self) -> str:
        total = r" \\ &+ ".join(self._written("(a_{{{}}} - a_{{{}}})", " "))
        return rf"\begin{{aligned}} \frac{{1}}{{{self._denominator}}} \Big( &{total} \Big) \end{{aligned}}"


def monoid_size_formula(parities: Iterable[Any]) -> Expression:
    r"""
    Return `|\operatorname{ICM}(R)|` as a formula in the roots `a_1 < \dots < a_n`, given their parities as 0 or 1.

    This is Theorem C of :doc:`beyond/monoid_size`, the analogue of Remark 3.8 that goes beyond the paper. The formula
    is a symbolic expression that prints and typesets with one term for each set of roots, up to complement. That makes
    `2^{n-1}` terms, so it stops at `n = 10`.

    EXAMPLES::

        sage: from sage_tdring import theorems
        sage: f = theorems.monoid_size_formula([0, 1, 0]); f
        ((a2 - a1)*(a3 - a1)*(a3 - a2) + 2*(a3 - a2) + (a3 - a1) + 2*(a2 - a1))/4
        sage: f(a1=0, a2=5, a3=12), theorems.monoid_size([0, 5, 12])
        (114, 114)
    """
    bits = [_input.integer(e, "a parity") for e in _input.bounded_list(parities, "the parities")]
    if not bits or not set(bits) <= {0, 1}:
        raise ValueError(f"expected the parity, 0 or 1, of each root, not {brief(bits)}")
    _beyond.require_degree(len(bits), EXHAUSTIVE_DEGREE, "The formula", "R.ideal_class_monoid().cardinality()")
    return _MonoidSizeFormula(bits)


def fixed_point_bound(R: Any, J: Iterable[Any]) -> Integer:
    r"""
    Return the bound on `|\operatorname{Fix}(P_J)|` from the proof of Theorem 3.9.

    The positions in ``J`` run from 0 to `n - 1`.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing, theorems
        sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
        sage: theorems.fixed_point_bound(R, [0]), R.ideal_class_monoid().number_of_fixed_points([0])
        (28, 14)
    """
    roots = as_ring(R).roots()
    chosen = _input.positions(J, len(roots))
    inside, outside = ([a for i, a in enumerate(roots) if (i in chosen) == side] for side in (True, False))
    return 2 ** (len(inside) * len(outside)) * delta_of(inside) * delta_of(outside)


def unit_group(R: Any) -> UnitGroup:
    r"""
    Return `R^\times` as Corollary 4.3 and Remark 4.4 list it.

    EXAMPLES::

        sage: from sage_tdring import theorems
        sage: theorems.unit_group([0, 1, 4]).order()
        2
        sage: [u.values() for u in theorems.unit_group([0, 1, 2, 3]).gens_values()]
        [(-1, 1, 1, -1), (1, -1, 1, 1), (1, 1, -1, 1)]
    """
    R = as_ring(R)
    n, spread = int(R.degree()), R.roots()[-1] - R.roots()[0]
    # A unit has one free sign on each block of coordinates.
    if spread >= 4:
        blocks = [list(range(n))]
    elif spread == 3:
        blocks = [[0, n - 1], *([i] for i in range(1, n - 1))]
    else:
        blocks = [[i] for i in range(n)]

    def value(exponents: Sequence[int]) -> Any:
        signs = {i: (-1) ** e for block, e in zip(blocks, exponents) for i in block}
        return R([signs[i] for i in range(n)])

    def logarithm(x: Any) -> list[int]:
        return [int(_as_unit(R, x).values()[block[0]] < 0) for block in blocks]

    return UnitGroup(R, [2] * len(blocks), value, logarithm, (unit_group, (R,)))


def rho(l: Any) -> Integer:
    r"""
    Return `\rho_l = \prod_{1 \le i < j \le l + 1} (j - i)`, which divides every `\Delta_l` (Lemma 4.7), for
    `l \le 5000`.

    EXAMPLES::

        sage: from sage_tdring import theorems
        sage: [theorems.rho(l) for l in range(1, 6)]
        [1, 2, 12, 288, 34560]
    """
    return ZZ.prod([ZZ(k).factorial() for k in range(1, _input.integer(l, "l", least=1, most=_LARGEST_L) + 1)])


def _degree_of_limit(n: Any) -> int:
    n = _input.integer(n, "the degree")
    require(n >= 2, "Theorem 4.8", "n >= 2", f"n = {n}")
    return n


def class_number_liminf(n: Any) -> Rational:
    r"""
    Return the limit inferior of `|\operatorname{Cl}(R)| 2^{n-1} / \varphi(\Delta)` (Theorem 4.8).

    EXAMPLES::

        sage: from sage_tdring import theorems
        sage: theorems.class_number_liminf(2), theorems.class_number_liminf(3)
        (1, 0)
    """
    return QQ(1 if _degree_of_limit(n) == 2 else 0)


def class_number_limsup(n: Any) -> Rational:
    r"""
    Return the limit superior of `|\operatorname{Cl}(R)| 2^{n-1} / \varphi(\Delta)` (Theorem 4.8), for `n \le 10^4`.

    EXAMPLES::

        sage: from sage_tdring import theorems
        sage: [theorems.class_number_limsup(n) for n in range(2, 7)]
        [1, 1, 1/2, 1/6, 1/18]
    """
    n = _input.integer(_degree_of_limit(n), "the degree", most=_LARGEST_N)
    # The limit is the product of (1 - 1/p)^(n - 1 - p) over p < n - 1. Adding exponents spares a gcd for each p.
    exponents: Counter[Integer] = Counter()
    with using_pari():
        for p in primes(n - 1):
            for q, e in (1 - 1 / p).factor():
                exponents[q] += e * (n - 1 - p)
    numerator = ZZ.prod([q**e for q, e in exponents.items() if e > 0])
    denominator = ZZ.prod([q**-e for q, e in exponents.items() if e < 0])
    return numerator / denominator
