r"""
The structure of the ring and of its class group

EXAMPLES::

    sage: from sage_tdring import theorems
    sage: theorems.class_group_structure([0, 5, 12])
    Multiplicative Abelian group isomorphic to C2 x C12
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from math import lcm
from typing import Any

from sage.all import ZZ, diagonal_matrix, matrix
from sage.groups.abelian_gps.abelian_group import AbelianGroup_class

from .._support._boundary import guarded
from ..algorithms._hermite import kernel
from ..groups._isomorphism import abstract_group
from ..rings.split_algebra import TotallyDegenerateOrder
from . import _beyond
from ._hypotheses import as_ring, roots_of_degree
from .cubic import coprime_cubic_groups, cubic_groups
from .residues import residue_units


@guarded
def _quotient(G: Any, killed: Sequence[Any]) -> AbelianGroup_class:
    relations = matrix(ZZ, len(killed), G.ngens(), [e for g in killed for e in g.exponents()])
    relations = relations.stack(diagonal_matrix(ZZ, G.gens_orders(), sparse=False))
    return abstract_group([d for d in relations.elementary_divisors() if d > 1])


def class_group_structure(R: Any, theorem: str | None = None) -> AbelianGroup_class:
    r"""
    Return an ``AbelianGroup`` isomorphic to the class group.

    Section 5 gives it for `n = 2` and `3`. Other degrees go beyond the paper, and use Theorem A of
    :doc:`beyond/class_group`. Its `\Delta_k` are formed from all sets of roots, so it stops at `n = 16`;
    ``R.class_group()`` has no such limit.

    INPUT:

    - ``theorem`` -- ``"5.2"`` for `(\ZZ/(b - a))^\times / \{\pm 1\}`, ``"5.3"`` for `G/HK`,
      ``"5.8"`` for `G'/H'`, or ``"A"`` (default: 5.2, 5.3 or A, by degree)

    EXAMPLES::

        sage: from sage_tdring import theorems
        sage: theorems.class_group_structure([0, 120]).gens_orders()
        (2, 2, 4)
        sage: theorems.class_group_structure([0, 5, 12], "5.8").gens_orders()
        (2, 12)
        sage: theorems.class_group_structure([0, 3, 8, 15]).gens_orders()
        (2, 2, 2, 12, 12)
        sage: theorems.class_group_structure([0, 10^20, 3*10^20]).gens_orders()
        (2, 4, 4, 5000000000000000000, 1000000000000000000000000000000000000000)
    """
    R = as_ring(R)
    if theorem is None:
        theorem = {2: "5.2", 3: "5.3"}.get(R.degree(), "A")
    if theorem == "A":
        return abstract_group(_beyond.class_group_invariants(R.roots()))
    if theorem == "5.2":
        a, b = roots_of_degree(R, 2, "Theorem 5.2")
        G = residue_units(b - a)
        return _quotient(G, [G.from_value(-1)])
    if theorem == "5.3":
        a, _, c = roots_of_degree(R, 3, "Theorem 5.3")
        if c - a <= 3:
            return abstract_group([])
        G, H, K = cubic_groups(R)
        return _quotient(G, H.gens() + K.gens())
    if theorem == "5.8":
        G, H = coprime_cubic_groups(R)
        return _quotient(G, H.gens())
    raise ValueError(f"theorem must be the string '5.2', '5.3', '5.8' or 'A', not {theorem!r}")


def congruence_ring(R: Any) -> TotallyDegenerateOrder:
    r"""
    Return the ring `R'` of Lemma 4.1: the vectors `b` with `b_j \equiv b_i` modulo `a_j - a_i`, for all `i < j`.

    It contains `R`. The two are equal for `n = 2`, and Remark 4.2 shows that they can differ from `n = 3` on.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateRing, theorems
        sage: R = TotallyDegenerateRing([0, 2, 4]); S = theorems.congruence_ring(R)
        sage: R.index_in(S), (0, 2, 8) in S, (0, 2, 8) in R
        (2, True, False)
    """
    roots = list(map(int, as_ring(R).roots()))
    n = len(roots)
    # Each congruence is written modulo a common multiple of the differences.
    modulus = lcm(*(b - a for a, b in combinations(roots, 2)))
    conditions = []
    for i, j in combinations(range(n), 2):
        condition = [0] * n
        condition[i] = modulus // (roots[j] - roots[i])
        condition[j] = -condition[i]
        conditions.append(condition)
    return TotallyDegenerateOrder(kernel(conditions, modulus, n))
