"""The rows of section 5: degrees 2 and 3. In higher degrees, Theorems A and C take their place."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import TYPE_CHECKING, Any

from sage.all import ZZ, euler_phi, gcd

from .._support._types import Matrix
from ..matrices import conjugacy
from . import _beyond, _omega, cubic, quadratic, structure
from ._matrix_rows import decides, equates
from ._rows import EXHAUSTIVE_DEGREE, SAMPLES, Row, always, equal, skipped

if TYPE_CHECKING:
    from ..rings.ring import TotallyDegenerateRing

_WIDEST_LISTED = 1000


def _structure(R: TotallyDegenerateRing, theorem: str, claim: str = "Cl(R)") -> Row:
    return equal(
        theorem, claim, structure.class_group_structure(R, theorem).gens_orders(), R.class_group().gens_orders()
    )


def _degree_two(R: Any) -> Iterator[Row]:
    """Proposition 5.1 and Theorem 5.2."""
    a, b = R.roots()
    M, us = R.ideal_class_monoid(), sorted({*range(1, min(SAMPLES, (b - a) // 2) + 1), b - a})
    pairs = list(product(us, us))

    def ideal(u: Any) -> Any:
        return quadratic.quadratic_ideal(R, u)

    if b - a > _WIDEST_LISTED:
        yield skipped("5.1", "every class once", f"b - a > {_WIDEST_LISTED}")
    else:
        classes = list(map(M, quadratic.quadratic_representatives(R)))
        yield always("5.1", "every class once", (classes.count(c) == 1 for c in M))
    yield always("5.1", "distinct classes", (equates(ideal(u), ideal(v), u == v) for u, v in pairs))
    products = (equates(ideal(u) * ideal(v), ideal(quadratic.quadratic_product(R, u, v)), True) for u, v in pairs)
    yield always("5.1", "multiplication rule", products)
    if b - a > 1:
        shifts = ((w, w + step) for w in us[:-1] for step in (b - a, a - b))
        cases = (ideal(w) == ideal(-w) and equates(ideal(w), ideal(shifted), True) for w, shifted in shifts)
        yield always("5.1", "w up to sign and b - a", cases)
    yield _structure(R, "5.2")
    f = quadratic.quadratic_map(R)
    yield always("5.2", "onto, with kernel +-1", [f.is_surjective(), f.kernel() == f.domain().subgroup([-1])])


def _judged_in_omega_0(A: Matrix, B: Matrix) -> bool:
    """Return whether ``is_conjugate`` agrees with the classes in Omega_0."""
    (S, P), (T, Q) = (conjugacy.triangular_form(X, transformation=True) for X in (A, B))
    same = _omega.class_label(S) == _omega.class_label(T)
    return _omega.conjugates(P, A, S) and _omega.conjugates(Q, B, T) and decides(A, B, same)


def _degree_three(R: Any) -> Iterator[Row]:
    """The results 5.3 to 5.8."""
    a, b, c = R.roots()
    yield _structure(R, "5.3")
    m, k = (b - a) * (c - a), (c - b) * (c - a)
    # The first two give R and the maximal order, which are never equivalent.
    pairs = [(1, 1), (m, k), *((ZZ.random_element(1, 50), ZZ.random_element(1, 50)) for _ in range(SAMPLES - 2))]
    matrices = [cubic.cubic_matrix(R, u, v) for u, v in pairs]

    def cases(others: list[Any]) -> list[bool]:
        matching = [decides(A, B, True) for A, B in zip(matrices, others)]
        return matching + list(map(_judged_in_omega_0, matrices[1:], others))

    yield always("5.4", "matrix of the ideal", cases([cubic.cubic_ideal(R, u, v).matrix() for u, v in pairs]))
    yield always("5.5", "psi is well defined", cases([cubic.cubic_matrix(R, u + m, v + 2 * k) for u, v in pairs]))
    if c - a < 4:
        return
    G, H, K = cubic.cubic_groups(R)
    samples = [(*G.random_element().value(), *G.random_element().value()) for _ in range(SAMPLES)]
    products = (
        cubic.cubic_ideal(R, u, v) * cubic.cubic_ideal(R, s, t) == cubic.cubic_ideal(R, u * s, v * t)
        for u, v, s, t in samples
    )
    yield always("5.6", "psi is multiplicative", products)
    common, psi = gcd(b - a, c - b), cubic.psi_map(R)
    yield equal("5.7", "order of ker psi", 4 * euler_phi(c - a) * common / euler_phi(common), psi.kernel().order())
    yield always("5.7", "onto, with kernel HK", [psi.is_surjective(), psi.kernel() == G.subgroup(H.gens() + K.gens())])
    if common == 1:
        yield _structure(R, "5.8")


def of_degree(R: TotallyDegenerateRing) -> Iterator[Row]:
    """The rows that give the structure in the ring's degree."""
    n, group, monoid = R.degree(), "Cl(R), beyond the paper", "|ICM(R)|, beyond the paper"
    if n in (2, 3):
        yield from _degree_two(R) if n == 2 else _degree_three(R)
    if n >= 3 and _beyond.no_three_agree(R.roots()):
        size = _beyond.pair_monoid_size(R.roots())
        yield equal("G", monoid, size, R.ideal_class_monoid().cardinality())
    if n > EXHAUSTIVE_DEGREE:
        yield from (skipped("A", group), skipped("C", monoid))
    elif n >= 4:
        yield _structure(R, "A", group)
        yield equal("C", monoid, _beyond.monoid_size(R.roots()), R.ideal_class_monoid().cardinality())
