"""Looking for a conjugating matrix that is a few elementary steps away from a permutation with signs.

The *norm* of a matrix is the sum of the squares of its entries. Among the real conjugates of a symmetric matrix, the
symmetric ones have the least norm, and a signed permutation keeps it. So we lower the norms by elementary conjugations
until they are equal, and then compare the matrices as graphs. This is a heuristic, and what it finds is tested. See the
first round of "The search for a short witness" in the manual's methods.
"""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from sage.all import DiGraph, Graph

from ..._support._pari import pari
from .._linear import Gen, beside, inverse
from ._congruences import Array, residues_as_array

# Entries are taken modulo this prime. Then floating point multiplies matrices exactly, alike on every machine.
_MODULUS = 2**21 - 9
_STEPS_PER_ROW = 20


def _array(A: Gen) -> Array:
    """Return the residues of least absolute value."""
    half = _MODULUS // 2
    return (residues_as_array(A, _MODULUS) + half) % _MODULUS - half


def _profiles(M: Array) -> list[bytes]:
    """Return for each index what a relabelling keeps: its diagonal entry, and its sorted row and column."""
    import numpy

    return [row.tobytes() for row in numpy.column_stack([M.diagonal(), numpy.sort(M), numpy.sort(M.T)])]


def _graph(M: Array, blank: int, *, directed: bool) -> Graph | DiGraph:
    """Return the graph with an edge for each entry other than ``blank``, labelled by that entry."""
    is_edge = blank != M
    tails, heads = is_edge.nonzero()
    edges = list(zip(tails.tolist(), heads.tolist(), M[is_edge].tolist()))
    kind = DiGraph if directed else Graph
    return kind([range(len(M)), edges], format="vertices_and_edges", loops=True)


def _permutation(first: Array, second: Array) -> list[int] | None:
    """Return where each index goes under a permutation that may take one matrix to the other. The caller checks it."""
    n = len(first)
    first_profiles = _profiles(first)
    second_profiles = _profiles(second)
    if sorted(first_profiles) != sorted(second_profiles):
        return None
    if len(set(first_profiles)) == n:
        return [second_profiles.index(profile) for profile in first_profiles]
    if (first == second).all():
        return list(range(n))
    counts = Counter(first.ravel().tolist())
    commonest_entry, _ = counts.most_common(1)[0]
    directed = (first != first.T).any() or (second != second.T).any()
    G = _graph(first, commonest_entry, directed=directed)
    H = _graph(second, commonest_entry, directed=directed)
    is_isomorphic, image = G.is_isomorphic(H, certificate=True, edge_labels=len(counts) > 2)
    if not is_isomorphic:
        return None
    return [image[i] for i in range(n)]


def _signs(first: Array, second: Array) -> list[int]:
    """Return the signs of the basis vectors that make two matrices agree along a spanning forest."""
    n = len(first)
    product = first * second
    # This is positive where two signs must be equal, and negative where they must differ.
    links = (product + product.T).tolist()
    signs = [0] * n
    for root in range(n):
        if signs[root]:
            continue
        signs[root] = 1
        tree = [root]
        for i in tree:
            for j in range(n):
                if links[i][j] and not signs[j]:
                    signs[j] = signs[i] if links[i][j] > 0 else -signs[i]
                    tree.append(j)
    return signs


def _signed_permutation(first: Array, second: Array) -> Gen | None:
    """Return a signed permutation matrix that conjugates one matrix to the other, if one is easily found."""
    import numpy

    image = _permutation(first, second)
    if image is None:
        image = _permutation(abs(first), abs(second))
    if image is None:
        return None
    relabelled = second[numpy.ix_(image, image)]
    signs = _signs(first, relabelled)
    if (first * numpy.outer(signs, signs) != relabelled).any():
        return None
    identity = pari.matid(len(first))
    return beside(sign * identity[i] for i, sign in zip(image, signs))


class _Step(NamedTuple):
    """The conjugation that adds ``c`` times row j to row i, and takes ``c`` times column i from column j."""

    i: int
    j: int
    c: int


class _Shrinking:
    """A conjugate ``matrix`` U^-1 A U on its way to a least norm. ``columns`` are those of U."""

    def __init__(self, A: Gen) -> None:
        self.matrix = _array(A)
        self.norm = int(A.norml2())
        self.columns = list(pari.matid(len(A)))
        self.best_columns = list(self.columns)
        self._least_norm = self.norm
        self._steps = 0
        # The steps since the least norm was reached. No place is used twice, lest one step undo another.
        self._detour: list[_Step] = []

    def is_stuck(self) -> bool:
        n = len(self.matrix)
        return len(self._detour) >= n or self._steps > _STEPS_PER_ROW * n

    def _best_step(self) -> _Step:
        """Return the step that leaves the least norm, which may be more than the present one."""
        import numpy

        M = self.matrix.astype(float)
        row_products = M @ M.T
        column_products = M.T @ M
        d = M.diagonal()
        # A step changes the norm by a quartic in c. Entry (i, j) of these arrays has its coefficients.
        linear = 2 * (row_products - column_products)
        quadratic = row_products.diagonal() + column_products.diagonal()[:, None] - 2 * (d[:, None] * d + M * M.T)
        cubic = 2 * M.T * (d[:, None] - d)
        # Three values of c are tried: one and two steps downhill, and the vertex of the quadratic part.
        downhill = numpy.where(linear + cubic > 0, -1.0, 1.0)
        vertex = numpy.rint(-linear / (2 * numpy.maximum(quadratic, 1)))
        c = numpy.array([downhill, 2 * downhill, vertex])
        changes = c * (linear + c * (quadratic + c * (cubic + c * M.T * M.T)))
        changes[c == 0] = numpy.inf
        changes[:, range(len(M)), range(len(M))] = numpy.inf
        for step in self._detour:
            changes[:, step.i, step.j] = numpy.inf
        k, i, j = map(int, numpy.unravel_index(changes.argmin(), changes.shape))
        return _Step(i, j, int(c[k, i, j]))

    def step(self) -> None:
        """Take the best step."""
        step = self._best_step()
        i, j, c = step
        self.matrix[i] += c * self.matrix[j]
        self.matrix[:, j] -= c * self.matrix[:, i]
        self.columns[j] -= c * self.columns[i]
        self.norm = int((self.matrix * self.matrix).sum())
        self._steps += 1
        if self.norm < self._least_norm:
            self._least_norm = self.norm
            self.best_columns = list(self.columns)
            self._detour = []
        else:
            self._detour.append(step)


def _is_small(A: Gen) -> bool:
    """Return whether to step down from a matrix. From larger entries the steps seldom arrive."""
    return bool(len(A) > 2 and A.normlp() < min(_MODULUS // 2, len(A) ** 4 // 16))


def shrinking_basis(A: Gen) -> Gen:
    """Return a unimodular U for which U^-1 A U is as small as elementary steps make it."""
    if not _is_small(A):
        return pari.matid(len(A))
    conjugate = _Shrinking(A)
    while not conjugate.is_stuck():
        conjugate.step()
    return beside(conjugate.best_columns)


def _without_steps(A: Gen, B: Gen) -> Gen | None:
    """Look for a signed permutation. The entries may exceed the modulus, so it is checked over Z."""
    if A.norml2() != B.norml2():
        return None
    P = _signed_permutation(_array(A), _array(B))
    if P is None or P * A != B * P:
        return None
    return P


def _with_steps(A: Gen, B: Gen) -> Gen | None:
    """Let the matrix with the larger norm step down, and compare them whenever the norms are equal."""
    first = _Shrinking(A)
    second = _Shrinking(B)
    while True:
        if first.norm == second.norm:
            P = _signed_permutation(first.matrix, second.matrix)
            if P is not None:
                return beside(second.columns) * P * inverse(beside(first.columns))
        highest = max(first.norm, second.norm)
        moving = [side for side in (first, second) if side.norm == highest and not side.is_stuck()]
        if not moving:
            return None
        for side in moving:
            side.step()


def relabelling(A: Gen, B: Gen) -> Gen | None:
    """Look for a unimodular P with P A = B P."""
    # Of several relabellings, the same is to be found whichever matrix comes first.
    if pari.cmp(A, B) > 0:
        P = relabelling(B, A)
        if P is None:
            return None
        return inverse(P)
    if _is_small(A) and _is_small(B):
        return _with_steps(A, B)
    return _without_steps(A, B)
