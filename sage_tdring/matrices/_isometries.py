"""Deciding conjugacy in Sp, as the search for a unimodular map that takes one bilinear form to another.

A and B keep the alternating form J, and we want P with PA = BP and P^T J P = J. There are two methods, and both are in
"Conjugacy in Sp" in the manual's methods.

- If each eigenvalue has one Jordan block, A is *cyclic*. Its centraliser is then abelian, and the question is a linear
  equation in that group.
- Otherwise it is the question whether two smaller forms F and G are congruent; see ``algorithms/matrices/_wall``. That
  is decided in rank 2, for definite forms, and if the matrix F^-1 F^T is cyclic. In what is left, we can only search.
"""

from __future__ import annotations

from typing import Any, cast

from sage.all import QQ, matrix

from .._support._boundary import guarded
from .._support._display import brief
from .._support._pari import pari
from .._support._types import Matrix
from ..algorithms._abelian import short_word_in
from ..algorithms._linear import Gen, beside, inverse, lll_basis, to_sage
from ..algorithms.etale._lattices import Lattice, span
from ..algorithms.etale._polarizations import Polarized
from ..algorithms.matrices._bilinear import definite_congruence, invariants, is_definite, restricted, small_congruence
from ..algorithms.matrices._conjugacy import is_unimodular
from ..algorithms.matrices._problem import Problem
from ..algorithms.matrices._short import shortest_isometry
from ..algorithms.matrices._signatures import signature_reason
from ..algorithms.matrices._verdict import Reason, Verdict
from ..algorithms.matrices._wall import MovedLattice, extension
from ._symplectic import SymplecticRing, alternating_form, check_symplectic
from .centralizer import Centralizer


class _Isometries:
    """The unimodular P with PA = BP and P^T G P = F, for similar A and B that keep invertible forms F and G."""

    def __init__(self, problem: Problem, F: Gen, G: Gen) -> None:
        self._problem = problem
        self._F = F
        self._G = G
        self.is_cyclic = all(len(problem.pair.source.jordan_sizes(g)) == 1 for g, _ in problem.factors)

    def _is_witness(self, P: Gen) -> bool:
        return bool(restricted(self._G, P) == self._F) and is_unimodular(P)

    def search(self) -> Verdict[Gen] | None:
        """Return a "yes" if one of the likely maps is a witness."""
        return self._problem.pair.search(self._is_witness, thorough=not self.is_cyclic)

    def exhaustive_search(self) -> Verdict[Gen] | None:
        """Return a "yes" if a witness is among the shortest maps, in either direction. F and G must be unimodular."""
        pair = self._problem.pair
        P = shortest_isometry(pair.homs, self._F, self._G)
        if P is not None:
            return Verdict.yes(P)
        P = shortest_isometry(pair.backward, self._G, self._F)
        if P is not None:
            return Verdict.yes(inverse(P))
        return None

    @property
    def _are_polarized_ideals(self) -> bool:
        """Whether the matrices are integral and separable, and the two forms are one unimodular alternating form."""
        F = self._F
        is_symplectic = F == self._G == -F.mattranspose() and is_unimodular(F)
        return self._problem.scale == 1 and self._problem.is_separable and is_symplectic

    def _by_ideals(self, *, proof: bool, witness: bool) -> Verdict[Gen]:
        """Decide it for polarised ideals that are conjugate in GL. No unit is multiplied out, except in a witness."""
        ring = SymplecticRing(self._problem.charpoly, to_sage(self._F))
        source = ring.polarized_ideal(self._problem.A)
        target = ring.polarized_ideal(self._problem.B)
        polarizations = ring.classes._polarizations
        factors = polarizations.isometry(
            Polarized(cast(Lattice, source.ideal._lattice), source.element._vector),
            Polarized(cast(Lattice, target.ideal._lattice), target.element._vector),
        )
        if factors is None:
            # The ideals are equivalent, but a class group that is not proved could have missed that in ``isometry``.
            # Once the ideals are seen to be equivalent, the answer rests on the units alone.
            if proof and not source.ideal.is_equivalent(target.ideal, proof=False):
                ring.order._certify(True)
            return Verdict.no(Reason("norms", assumes_grh=not ring.order._certify_units(proof)))
        if not witness:
            return Verdict.yes()
        k = QQ["x"](list(polarizations.short_value(factors)))
        return Verdict.yes(pari(k(self._problem.B) * target.basis * ~source.basis))

    def _adjoint(self, u: Gen) -> Gen:
        """Return u*, the adjoint for F."""
        return self._F.matsolve(u.mattranspose() * self._F)

    def _by_units(self, P: Gen, *, proof: bool, witness: bool) -> Verdict[Gen]:
        """Decide it, given a P that conjugates A to B in GL.

        The other such matrices are the Pu, for u in the centraliser of A. One is a witness when u* u = (P^T G P)^-1 F.
        That equation is linear in the exponents of u, because the centraliser is abelian.
        """
        A = self._problem.A
        centralizer = Centralizer(A, special=False)
        # Unless F is unimodular the adjoints need not be integral, so logarithms are taken on a lattice that they keep.
        adjoints = beside(self._adjoint(pari(b)) for b in centralizer._ring.matrices())
        basis = lll_basis(span(adjoints, 1).matrix)
        if is_unimodular(basis):
            basis = pari.matid(len(basis))
            larger = centralizer
        else:
            larger = Centralizer(to_sage(basis.matsolve(pari(A) * basis)), special=False)

        def on_basis(u: Gen) -> Gen:
            return basis.matsolve(u * basis)

        def logarithm(u: Gen) -> list[int]:
            return larger._exponents_of_matrix(to_sage(on_basis(u)))

        wanted_norm = restricted(self._G, P).matsolve(self._F)
        if not is_unimodular(on_basis(wanted_norm)):
            return Verdict.no(Reason("norms"))
        norms = [logarithm(self._adjoint(u) * u) for u in map(pari, centralizer.gens_values())]
        word = short_word_in(norms, logarithm(wanted_norm), larger._orders)
        if word is None:
            return Verdict.no(Reason("norms", assumes_grh=not centralizer._ring.prove(proof=proof)))
        if not witness:
            return Verdict.yes()
        return Verdict.yes(P * pari(centralizer._matrix_of(word)))

    def by_centralizer(self, *, proof: bool, witness: bool, explain: bool) -> Verdict[Gen]:
        """Decide it for cyclic matrices."""
        by_ideals = self._are_polarized_ideals
        in_gl = self._problem.decide(special=False, proof=proof, witness=not by_ideals, explain=explain)
        if in_gl.reason is not None:
            return Verdict.no(in_gl.reason)
        if by_ideals:
            return self._by_ideals(proof=proof, witness=witness)
        return self._by_units(pari(in_gl.witness), proof=proof, witness=witness)


def _binary_congruence(F: Gen, G: Gen, *, proof: bool) -> Verdict[Gen]:
    """Decide congruence in rank 2.

    If det P = 1 then P^T = R^-1 P^-1 R, for the rotation R. So P takes G to F when it conjugates RF to RG. A P of
    determinant -1 is such a one times a reflection.
    """
    rotation = pari(matrix([[0, 1], [-1, 0]]))
    assumes_grh = False
    for reflection in (pari.matid(2), pari([1, -1]).matdiagonal()):
        problem = Problem(to_sage(rotation * F, QQ), to_sage(rotation * restricted(G, reflection), QQ))
        verdict = problem.decide(special=True, proof=proof, witness=True)
        if verdict.reason is None:
            return Verdict.yes(reflection * pari(verdict.witness))
        assumes_grh |= verdict.reason.assumes_grh
    return Verdict.no(Reason("moved", assumes_grh=assumes_grh))


def _searched_congruence(F: Gen, G: Gen) -> Verdict[Gen] | None:
    """Return a "yes" if a P with small entries takes either form to the other."""
    P = small_congruence(F, G)
    if P is not None:
        return Verdict.yes(P)
    P = small_congruence(G, F)
    if P is not None:
        return Verdict.yes(inverse(P))
    return None


def _congruence(first: MovedLattice, second: MovedLattice, *, proof: bool, witness: bool) -> Verdict[Gen] | None:
    """Decide, if we can, whether the forms on two moved lattices are congruent. Only GRH is read from a reason."""
    F = first.form
    G = second.form
    if F == G:
        return Verdict.yes(pari.matid(len(F)))
    if invariants(F) != invariants(G):
        return Verdict.no(Reason("moved"))
    if len(F) == 2:
        return _binary_congruence(F, G, proof=proof)
    if is_definite(F):
        P = definite_congruence(F, G)
        if P is None:
            return Verdict.no(Reason("moved"))
        return Verdict.yes(P)
    # A congruence of the forms conjugates the matrices F^-1 F^T and G^-1 G^T.
    problem = Problem(to_sage(first.matrix, QQ), to_sage(second.matrix, QQ))
    isometries = _Isometries(problem, F, G)
    found = isometries.search()
    if found is not None:
        return found
    if isometries.is_cyclic:
        return isometries.by_centralizer(proof=proof, witness=witness, explain=False)
    in_gl = problem.decide(special=False, proof=proof, witness=False)
    if in_gl.reason is not None:
        return Verdict.no(in_gl.reason)
    return _searched_congruence(F, G)


def _by_moved_lattices(A: Gen, B: Gen, J: Gen, *, proof: bool, witness: bool) -> Verdict[Gen] | None:
    """Decide it, if we can, by the forms on the images of A - 1 and B - 1."""
    # Negating both matrices keeps the question, and can make the lattices smaller.
    sign = 1 if (A - 1).matrank() <= (A + 1).matrank() else -1
    first = MovedLattice(sign * A, J)
    second = MovedLattice(sign * B, J)
    verdict = _congruence(first, second, proof=proof, witness=witness)
    if verdict is None:
        return None
    if verdict.reason is not None:
        return Verdict.no(Reason("moved", details=sign, assumes_grh=verdict.reason.assumes_grh))
    if not witness:
        return Verdict.yes()
    return verdict.converted(lambda P: extension(first.basis, second.basis * P, J))


def _refusal(problem: Problem) -> NotImplementedError:
    g = next(g for g, _ in problem.factors if len(problem.pair.source.jordan_sizes(g)) > 1)
    unscaled = QQ["x"]([c * problem.scale**k for k, c in enumerate(g)]).monic()
    return NotImplementedError(
        f"conjugacy in Sp is not decided here: a root of {brief(unscaled)} has more than one Jordan block, the "
        "matrices are conjugate in GL and have the same signatures, and the search found no witness"
    )


def _cheap_reason(problem: Problem, J: Gen) -> Reason | None:
    reason = problem.pair.rational_reason()
    if reason is None and not problem.is_separable:
        reason = problem.pair.smith_reason()
    return reason or signature_reason(problem.pair, J, problem.scale)


def _in_size_from_four(problem: Problem, J: Gen, *, proof: bool, witness: bool, explain: bool) -> Verdict[Gen]:
    pair = problem.pair
    if pair.A == pair.B:
        return Verdict.yes(pari.matid(len(J)))
    reason = _cheap_reason(problem, J)
    if reason is not None:
        return Verdict.no(reason)
    isometries = _Isometries(problem, J, J)
    if isometries.is_cyclic:
        found = isometries.search()
        if found is not None:
            return found
        return isometries.by_centralizer(proof=proof, witness=witness, explain=explain)
    verdict = _by_moved_lattices(pair.A / problem.scale, pair.B / problem.scale, J, proof=proof, witness=witness)
    if verdict is None:
        verdict = isometries.search()
    if verdict is not None and (verdict.is_yes or not explain):
        return verdict
    # A "no" in GL settles what is undecided, and it says more than a "no" from the forms.
    in_gl = problem.decide(special=False, proof=proof, witness=False, explain=explain)
    if in_gl.reason is not None:
        return Verdict.no(in_gl.reason)
    if verdict is None:
        verdict = isometries.exhaustive_search()
    if verdict is None:
        raise _refusal(problem)
    return verdict


@guarded
def _checked(problem: Problem, J: Matrix, *, proof: bool, witness: bool, explain: bool) -> Verdict[Matrix]:
    verdict = _in_size_from_four(problem, pari(J), proof=proof, witness=witness, explain=explain).converted(to_sage)
    P = verdict.witness
    if P is not None and (P * problem.A != problem.B * P or P.transpose() * J * P != J):
        raise ArithmeticError("the conjugating matrix is wrong; please report these two matrices")
    return verdict


def decide(problem: Problem, form: Any, *, proof: bool, witness: bool, explain: bool) -> Verdict[Matrix]:
    """Decide conjugacy in the group of a form, by default the standard one. The flags are those of ``Problem``."""
    J = alternating_form(form, problem.A.nrows())
    check_symplectic(problem.A / problem.scale, J)
    check_symplectic(problem.B / problem.scale, J, "B")
    # In size 2, Sp is SL.
    if problem.mismatch or J.nrows() == 2:
        return problem.decide(special=True, proof=proof, witness=witness, explain=explain)
    return _checked(problem, J, proof=proof, witness=witness, explain=explain)
