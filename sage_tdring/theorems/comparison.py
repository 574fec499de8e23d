r"""
The paper against the computed objects

EXAMPLES::

    sage: from sage_tdring import theorems
    sage: theorems.compare([0, 7]).all_agree()
    True
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import combinations, product
from typing import Any, NamedTuple

from sage.all import QQ, ZZ, euler_phi, gcd, matrix, seed, table
from sage.structure.sage_object import SageObject

from .._support._display import brief_rational, group_notation
from ..algorithms._pari import require_pari
from ..conjugacy import is_conjugate, reduce_triangular, triangular_form
from . import cubic, formulas, quadratic
from ._hypotheses import as_ring
from .structure import class_group_structure

_SAMPLES = 6
# Past this degree, the checks that run over all subsets or multiply matrices are left out.
_EXHAUSTIVE_DEGREE = 10


class _Check(NamedTuple):
    statement: str
    claim: str
    paper: str
    computed: str
    agrees: bool


def _show(value: Any) -> str:
    return group_notation(value) if isinstance(value, tuple) else brief_rational(QQ(value))


def _equal(statement: str, claim: str, paper: Any, computed: Any) -> _Check:
    return _Check(statement, claim, _show(paper), _show(computed), paper == computed)


def _always(statement: str, claim: str, cases: Iterable[Any]) -> _Check:
    results = list(map(bool, cases))
    return _Check(statement, claim, "always", f"{sum(results)} of {len(results)} cases", all(results))


def _correspondence(R: Any) -> Iterator[_Check]:
    M, a = R.ideal_class_monoid(), R.roots()
    classes = [M.one(), M(R.conductor()), *(M.random_element() for _ in range(_SAMPLES))]
    ideals = [c.ideal() for c in classes]
    one = R.ideal(1)
    yield _always("2.1", "invertible iff (I:I) = R", ((I * one.colon(I) == one) == (I.colon(I) == one) for I in ideals))
    if len(a) == 2 and (p := a[1] - a[0]).is_prime():
        P = R.ideal((p, 0), (0, p))
        yield _always("2.2", "maximal, not invertible", [P.is_prime() and not P.is_invertible()])
    yield _always("2.5", "ideal and matrix agree", (M(I.matrix()) == c for I, c in zip(ideals, classes)))
    forms = [(I.matrix(), *triangular_form(I.matrix(), transformation=True)) for I in ideals]
    yield _always("3.2", "triangular conjugate", (P * A == T * P and tuple(T.diagonal()) == a for A, T, P in forms))
    U = matrix(ZZ, len(a), len(a), lambda i, j: ZZ.random_element() if i < j else int(i == j))
    yield _always("3.5", "one matrix of Omega_0", (reduce_triangular(U * T * ~U) == T for _, T, _ in forms))


def _monoid(R: Any) -> Iterator[_Check]:
    M, n = R.ideal_class_monoid(), R.degree()
    if 2 <= n <= 4:
        yield _equal(f"3.{n + 4}", "|ICM(R)|", formulas.monoid_size(R), M.cardinality())
    sizes = range(n + 1 if n <= _EXHAUSTIVE_DEGREE else 2)
    subsets = [J for k in sizes for J in combinations(range(n), k)]
    yield _always(
        "3.9", "bound on |Fix(P_J)|", (M.number_of_fixed_points(J) <= formulas.fixed_point_bound(R, J) for J in subsets)
    )


def _class_number(R: Any) -> Iterator[_Check]:
    a, n = R.roots(), R.degree()
    pairs = list(combinations(range(n), 2))
    values = [(R.gen() ** k).values() for k in range(n)]
    yield _always("4.1", "congruences", (all((v[j] - v[i]) % (a[j] - a[i]) == 0 for i, j in pairs) for v in values))
    if n == 2:
        yield _equal("4.2", "index of R' in Z^2", a[1] - a[0], R.basis_matrix().det())
    units = R.unit_group()
    same = set(formulas.unit_group(R).gens_values()) <= {u.value() for u in units}
    check = _equal("4.3" if a[-1] - a[0] >= 4 else "4.4", "units", formulas.unit_group(R).order(), units.order())
    yield check._replace(agrees=check.agrees and same)
    if 2 <= n <= _EXHAUSTIVE_DEGREE:
        counts = {p: R.number_of_primes_above(p) for p in formulas._primes_of_delta(a)}
        deltas = {k: formulas.delta(R, k) for k in range(1, n)}
        cases = (all(p.divides(d) == (count <= k) for p, count in counts.items()) for k, d in deltas.items())
        yield _always("4.5", "p | Delta_l iff A(p) <= l", cases)
    yield _equal("4.5", "residue of zeta", formulas.zeta_residue(R), R.zeta_residue())
    yield _equal("4.6", "|Cl(R)|", formulas.class_number(R), R.class_number())
    if n >= 2:
        yield _always("4.7", "rho_l | Delta_l", (formulas.rho(k).divides(R.delta(k)) for k in range(1, n)))
    if a[-1] - a[0] >= 4:
        ratio, bound = R.class_number() * 2 ** (n - 1) / formulas.phi_delta(R), formulas.class_number_limsup(n)
        yield _Check("4.8", "ratio at most limsup", _show(bound), _show(ratio), ratio <= bound)


def _structure(R: Any, theorem: str) -> _Check:
    return _equal(theorem, "Cl(R)", class_group_structure(R, theorem).gens_orders(), R.class_group().gens_orders())


def _quadratic(R: Any) -> Iterator[_Check]:
    a, b = R.roots()
    us = sorted({*range(1, min(_SAMPLES, (b - a) // 2) + 1), b - a})

    def ideal(u: Any) -> Any:
        return quadratic.quadratic_ideal(R, u)

    yield _always("5.1", "distinct classes", (ideal(u).is_equivalent(ideal(v)) == (u == v) for u, v in product(us, us)))
    products = ((ideal(u) * ideal(v), ideal(quadratic.quadratic_product(R, u, v))) for u, v in product(us, us))
    yield _always("5.1", "multiplication rule", (I.is_equivalent(J) for I, J in products))
    yield _structure(R, "5.2")
    f = quadratic.quadratic_map(R)
    yield _always("5.2", "onto, with kernel +-1", [f.is_surjective() and f.kernel() == f.domain().subgroup([-1])])


def _cubic(R: Any) -> Iterator[_Check]:
    a, b, c = R.roots()
    yield _structure(R, "5.3")
    pairs = [(ZZ.random_element(1, 50), ZZ.random_element(1, 50)) for _ in range(_SAMPLES)]
    matrices = [cubic.cubic_matrix(R, u, v) for u, v in pairs]
    ideals = [cubic.cubic_ideal(R, u, v) for u, v in pairs]
    yield _always("5.4", "matrix of the ideal", (is_conjugate(A, I.matrix()) for A, I in zip(matrices, ideals)))
    shifted = [cubic.cubic_matrix(R, u + (b - a) * (c - a), v + (c - b) * (c - a)) for u, v in pairs]
    yield _always("5.5", "psi is well defined", map(is_conjugate, matrices, shifted))
    if c - a < 4:
        return
    G, H, K = cubic.cubic_groups(R)
    samples = [(*G.random_element().value(), *G.random_element().value()) for _ in range(_SAMPLES)]
    cases = (
        cubic.cubic_ideal(R, u, v) * cubic.cubic_ideal(R, s, t) == cubic.cubic_ideal(R, u * s, v * t)
        for u, v, s, t in samples
    )
    yield _always("5.6", "psi is multiplicative", cases)
    common = gcd(b - a, c - b)
    kernel = cubic.psi_map(R).kernel()
    yield _equal("5.7", "order of ker psi", 4 * euler_phi(c - a) * common / euler_phi(common), kernel.order())
    yield _always("5.7", "ker psi = HK", [kernel == G.subgroup(H.gens() + K.gens())])
    if common == 1:
        yield _structure(R, "5.8")


class Comparison(SageObject):
    r"""
    The outcome of :func:`compare`. It prints as a table.

    EXAMPLES::

        sage: from sage_tdring import theorems
        sage: theorems.compare([0, 5, 12]).statements()[-3:]
        ['5.6', '5.7', '5.8']
    """

    def __init__(self, rows: Iterable[Any]) -> None:
        self._checks = [_Check(*row) for row in rows]

    def __reduce__(self) -> tuple[Any, ...]:
        return Comparison, (list(map(tuple, self._checks)),)

    def _repr_(self) -> str:
        return repr(self.table())

    def _latex_(self) -> str:
        return self.table()._latex_()

    def __bool__(self) -> bool:
        return self.all_agree()

    def table(self) -> Any:
        r"""
        Return the Sage table.

        EXAMPLES::

            sage: from sage_tdring import theorems
            sage: theorems.compare([7]).table()
              result   claim                      paper    computed       agree
            ...
              2.1      invertible iff (I:I) = R   always   8 of 8 cases   yes
              2.5      ideal and matrix agree     always   8 of 8 cases   yes
              3.2      triangular conjugate       always   8 of 8 cases   yes
              3.5      one matrix of Omega_0      always   8 of 8 cases   yes
              3.9      bound on |Fix(P_J)|        always   2 of 2 cases   yes
              4.1      congruences                always   1 of 1 cases   yes
              4.4      units                      2        2              yes
              4.5      residue of zeta            1        1              yes
              4.6      |Cl(R)|                    1        1              yes
        """
        rows = [[*check[:-1], "yes" if check.agrees else "NO"] for check in self._checks]
        return table(rows, header_row=["result", "claim", "paper", "computed", "agree"])

    def statements(self) -> list[str]:
        r"""
        Return the numbers of the statements that were checked.

        EXAMPLES::

            sage: from sage_tdring import theorems
            sage: "5.8" in theorems.compare([0, 6, 12]).statements()
            False
        """
        return sorted({check.statement for check in self._checks})

    def all_agree(self) -> bool:
        r"""
        Return whether every check passed.

        EXAMPLES::

            sage: from sage_tdring import theorems
            sage: theorems.compare([0, 4, 8, 12]).all_agree()
            True
        """
        return all(check.agrees for check in self._checks)


def compare(R: Any) -> Comparison:
    r"""
    Compare each statement of the paper that applies to a ring with the computed objects.

    A claim about all ideals is tried on a fixed sample. Past degree 10, the checks on single
    matrices and the one by all subsets of the roots are left out.

    EXAMPLES::

        sage: from sage_tdring import theorems
        sage: theorems.compare([0, 5, 12])
          result   claim                       paper      computed       agree
        ...
          2.1      invertible iff (I:I) = R    always     8 of 8 cases   yes
          2.5      ideal and matrix agree      always     8 of 8 cases   yes
          3.2      triangular conjugate        always     8 of 8 cases   yes
          3.5      one matrix of Omega_0       always     8 of 8 cases   yes
          3.7      |ICM(R)|                    114        114            yes
          3.9      bound on |Fix(P_J)|         always     8 of 8 cases   yes
          4.1      congruences                 always     3 of 3 cases   yes
          4.3      units                       2          2              yes
          4.5      p | Delta_l iff A(p) <= l   always     2 of 2 cases   yes
          4.5      residue of zeta             8/35       8/35           yes
          4.6      |Cl(R)|                     24         24             yes
          4.7      rho_l | Delta_l             always     2 of 2 cases   yes
          4.8      ratio at most limsup        1          1              yes
          5.3      Cl(R)                       C2 x C12   C2 x C12       yes
          5.4      matrix of the ideal         always     6 of 6 cases   yes
          5.5      psi is well defined         always     6 of 6 cases   yes
          5.6      psi is multiplicative       always     6 of 6 cases   yes
          5.7      order of ker psi            16         16             yes
          5.7      ker psi = HK                always     1 of 1 cases   yes
          5.8      Cl(R)                       C2 x C12   C2 x C12       yes
    """
    require_pari()
    R = as_ring(R)
    n = int(R.degree())
    sections = [_correspondence] * (n <= _EXHAUSTIVE_DEGREE) + [_monoid, _class_number]
    sections += {2: [_quadratic], 3: [_cubic]}.get(n, [])
    with seed(0):
        return Comparison([check for section in sections for check in section(R)])
