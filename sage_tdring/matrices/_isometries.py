"""Deciding conjugacy in Sp, as the search for a unimodular map that takes one bilinear form to another."""

from __future__ import annotations

from typing import Any, cast

from sage.all import QQ, ZZ, matrix

from .._support import _matrices
from .._support._display import brief
from .._support._pari import pari
from .._support._types import Matrix
from ..algorithms._abelian import short_word_in
from ..algorithms._linear import Gen, beside, inverse, lll_basis, to_sage
from ..algorithms.etale._lattices import Lattice, span
from ..algorithms.etale._polarizations import isometry
from ..algorithms.matrices._bilinear import definite_congruence, invariants, is_definite, small_congruence
from ..algorithms.matrices._conjugacy import is_unimodular
from ..algorithms.matrices._problem import Problem
from ..algorithms.matrices._search import Reason, Verdict
from ..algorithms.matrices._signatures import signature_reason
from ..algorithms.matrices._wall import MovedLattice, extension
from ._symplectic import SymplecticRing, alternating_form, check_symplectic, form_of
from .centralizer import Centralizer


class _Undecided(Exception):
    """No method applies, and the search has found nothing."""


class _Isometries:
    """The unimodular P with PA = BP and P^T G P = F, for similar matrices that keep invertible forms F and G."""

    def __init__(self, problem: Problem, F: Gen, G: Gen) -> None:
        self._problem, self._F, self._G = problem, F, G
        pair = problem.pair
        self.is_cyclic = all(len(pair.source.jordan_sizes(g)) == 1 for g, _ in pair.factors)

    def search(self) -> Gen | None:
        """Return one among the likely maps, if there is one."""

        def test(P: Gen) -> bool:
            return bool(P.mattranspose() * self._G * P == self._F) and is_unimodular(P)

        return self._problem.pair.search(test, thorough=not self.is_cyclic)[1]

    def _by_ideals(self, proof: bool, wanted: bool) -> Verdict:
        """For conjugate integer matrices with a separable polynomial, and F = G. No unit is multiplied out."""
        A, B = self._problem.A, self._problem.B
        ring = SymplecticRing(self._problem.charpoly, to_sage(self._F))
        (I, first, source), (L, second, target) = ring.pair(A), ring.pair(B)
        pairs = (cast(Lattice, I._lattice), first._vector), (cast(Lattice, L._lattice), second._vector)
        if (k := isometry(ring.classes._polarizations, *pairs, wanted)) is not None:
            return None, pari(QQ["x"](list(k))(B) * target * ~source) if wanted else None
        # Once the ideals are seen to be equivalent, the answer rests on the units alone.
        if proof and not I.is_equivalent(L, proof=False):
            ring.order._certify(True)
        return Reason("norms", assumes_grh=not ring.order._certify_units(proof)), None

    def _by_units(self, P: Gen, proof: bool, wanted: bool) -> Verdict:
        """The other conjugating matrices are the Pu, in an abelian group. There u* u = (P* P)^-1 is linear."""
        A, F, back = self._problem.A, self._F, inverse(self._F)
        G = H = Centralizer(A, False)
        # Unless F is unimodular the adjoints need not be integral, so logarithms are taken on a lattice that they keep.
        basis = lll_basis(span(beside(back * pari(b).mattranspose() * F for b in G._ring.matrices()), 1).matrix)
        if is_unimodular(basis):
            basis = pari.matid(len(F))
        else:
            H = Centralizer(to_sage(basis.matsolve(pari(A) * basis)), False)

        def logarithm(u: Gen) -> list[int]:
            return H._exponents_of_matrix(to_sage(basis.matsolve(u * basis)))

        wanted_norm = inverse(back * P.mattranspose() * self._G * P)
        if not is_unimodular(basis.matsolve(wanted_norm * basis)):
            return Reason("norms"), None
        norms = [logarithm(back * u.mattranspose() * F * u) for u in map(pari, G.gens_values())]
        if (word := short_word_in(norms, logarithm(wanted_norm), H._orders)) is None:
            return Reason("norms", assumes_grh=not G._ring.prove(proof)), None
        return None, P * pari(G._matrix_of(word)) if wanted else None

    def by_centralizer(self, proof: bool, wanted: bool, why: bool) -> Verdict:
        """Decide it if the minimal polynomial has full degree."""
        problem, F = self._problem, self._F
        has_ideals = problem.scale == 1 and all(e == 1 for _, e in problem.factors)
        has_ideals = has_ideals and F == self._G == -F.mattranspose() and is_unimodular(F)
        reason, P = problem.decide(False, proof, not has_ideals, why)
        if reason:
            return reason, None
        return self._by_ideals(proof, wanted) if has_ideals else self._by_units(pari(P), proof, wanted)


def _binary_congruence(F: Gen, G: Gen, proof: bool) -> Verdict:
    """In rank 2, a matrix of determinant 1 takes G to F when it conjugates their products with a rotation."""
    rotation, reasons = pari(matrix([[0, 1], [-1, 0]])), []
    for flip in (pari.matid(2), pari([1, -1]).matdiagonal()):
        problem = Problem(to_sage(rotation * F, QQ), to_sage(rotation * flip * G * flip, QQ))
        reason, P = problem.decide(True, proof, True)
        if not reason:
            return None, flip * pari(P)
        reasons.append(reason)
    return Reason("moved", assumes_grh=any(reason.assumes_grh for reason in reasons)), None


def _congruence(first: MovedLattice, second: MovedLattice, proof: bool, wanted: bool) -> Verdict:
    """Decide whether the forms on the moved lattices are congruent."""
    F, G = first.form, second.form
    if F == G:
        return None, pari.matid(len(F))
    if invariants(F) != invariants(G):
        return Reason("moved"), None
    if len(F) == 2:
        return _binary_congruence(F, G, proof)
    if is_definite(F):
        return (Reason("moved"), None) if (P := definite_congruence(F, G)) is None else (None, P)
    problem = Problem(to_sage(first.matrix, QQ), to_sage(second.matrix, QQ))
    maps = _Isometries(problem, F, G)
    if (P := maps.search()) is not None:
        return None, P
    if maps.is_cyclic:
        reason, P = maps.by_centralizer(proof, wanted, False)
    elif not (reason := problem.decide(False, proof, False)[0]) and (P := small_congruence(F, G)) is None:
        if (P := small_congruence(G, F)) is None:
            raise _Undecided
        P = inverse(P)
    return reason and Reason("moved", assumes_grh=reason.assumes_grh), P


def _by_moved_lattices(A: Gen, B: Gen, J: Gen, proof: bool, wanted: bool) -> Verdict:
    # Negating both matrices keeps the question, and can make the lattices smaller.
    sign = 1 if (A - 1).matrank() <= (A + 1).matrank() else -1
    first, second = MovedLattice(sign * A, J), MovedLattice(sign * B, J)
    reason, P = _congruence(first, second, proof, wanted)
    if reason or not wanted:
        return reason and reason._replace(details=sign), None
    return None, extension(first.basis, second.basis * P, J)


def _verdict(problem: Problem, J: Gen, proof: bool, wanted: bool, why: bool) -> Verdict:
    pair, scale = problem.pair, int(problem.scale)
    repeated = [g for g, e in problem.factors if e > 1]
    if pair.A == pair.B:
        return None, pari.matid(len(J))
    if reason := pair.rational_reason() or (repeated and pair.smith_reason()) or signature_reason(pair, J, scale):
        return reason, None
    maps = _Isometries(problem, J, J)
    if maps.is_cyclic:
        return maps.by_centralizer(proof, wanted, why) if (P := maps.search()) is None else (None, P)
    try:
        reason, P = _by_moved_lattices(pair.A / scale, pair.B / scale, J, proof, wanted)
        # A reason that holds in GL says more.
        return (problem.decide(False, proof, False, why)[0] if reason and why else None) or reason, P
    except _Undecided:
        if (P := maps.search()) is not None or (reason := problem.decide(False, proof, False, why)[0]):
            return reason or None, P
    g = next(g for g in repeated if len(pair.source.jordan_sizes(g)) > 1)
    g = QQ["x"]([c * scale**k for k, c in enumerate(g)]).monic()
    raise NotImplementedError(
        f"conjugacy in Sp is not decided here: a root of {brief(g)} has more than one Jordan block, the matrices are "
        "conjugate in GL and have the same signatures, and the search found no witness"
    )


def decide(A: Any, B: Any, form: Any, proof: bool, wanted: bool, why: bool) -> tuple[Reason | None, Any, int]:
    """Return a reason, which may be a blank unless ``why``, or else if ``wanted`` a checked witness; and the scale."""
    form, (A, B) = form_of(form, A, B), (_matrices.square_matrix(X, QQ) for X in (A, B))
    J = alternating_form(form, A.nrows())
    check_symplectic(A, J)
    check_symplectic(B, J, "B")
    problem = Problem(A, B)
    if problem.mismatch or J.nrows() == 2:
        return *problem.decide(True, proof, wanted, why), int(problem.scale)
    reason, found = _verdict(problem, pari(J), proof, wanted, why)
    P: Matrix | None = None if found is None else to_sage(found, ZZ)
    if P is not None and (P * A != B * P or P.transpose() * J * P != J):
        raise ArithmeticError("the conjugating matrix is wrong; please report these two matrices")
    return reason, P, int(problem.scale)
