r"""
Shift equivalence over `\ZZ`

Matrices `A` and `B` are *shift equivalent* if `RA = BR`, `AS = SB`, `SR = A^l` and `RS = B^l`, for some integer
matrices `R`, `S` and a lag `l \ge 1`. This goes beyond the paper; see :doc:`matrices`.

EXAMPLES::

    sage: from sage_tdring import is_shift_equivalent
    sage: is_shift_equivalent([[2]], [[1, 1], [1, 1]])
    True
"""

from __future__ import annotations

from functools import cache
from typing import Any, cast

from sage.all import ZZ, Integer, matrix

from .._support import _input, _matrices
from .._support._boundary import guarded
from .._support._help import shows_keywords
from .._support._pari import pari
from .._support._types import Matrix
from ..algorithms._abelian import quotient
from ..algorithms._linear import Gen, inverse, to_sage
from ..algorithms.matrices import _shift
from ..algorithms.matrices._conjugacy import elementary_divisors
from ..algorithms.matrices._problem import Problem
from ..algorithms.matrices._shift import InvertedPair, is_bridge
from ..algorithms.matrices._verdict import Reason, Verdict
from ..groups._isomorphism import abstract_group
from ._inverted_ring import InvertedRing
from .obstruction import ShiftObstruction

# R, S and the lag.
_Witness = tuple[Matrix, Matrix, Integer]


@guarded
def _bowen_franks(A: Matrix) -> list[int]:
    return elementary_divisors(pari(A - 1))


def _bridge(A: Matrix, B: Matrix, *, proof: bool, witness: bool) -> Verdict[Gen]:
    """Decide it for two nonsingular matrices, of which one may be empty. The witness is a bridge."""
    if A.nrows() != B.nrows() or (problem := Problem(A, B)).mismatch:
        return Verdict.no(Reason("polynomial", details=tuple(tuple(map(int, X.charpoly().list())) for X in (A, B))))
    pair = problem.pair
    group_of_A = _bowen_franks(A)
    group_of_B = _bowen_franks(B)
    if group_of_A != group_of_B:
        return Verdict.no(pair.rational_reason() or Reason("smith", (-1, 1), (1, group_of_A, group_of_B)))
    # If x is a unit, then inverting it changes nothing.
    if abs(A.det()) == 1:
        return problem.decide(special=False, proof=proof, witness=witness, explain=True).converted(pari)
    inverted = cache(lambda: InvertedPair(pair))
    checks = [pair.rational_reason]
    if not problem.is_separable:
        checks.append(lambda: inverted().local_reason())
    # A bridge from the class group can be huge, so a short one is worth a longer search.
    thorough = witness and len(problem.factors) < A.nrows()
    verdict = pair.search(lambda U: is_bridge(U, pair.A, pair.B), checks=checks, thorough=thorough)
    if verdict is not None:
        return verdict
    # With a separable polynomial, the lattices are ideals.
    if problem.is_separable:
        return InvertedRing(problem.charpoly).decide(A, B, proof=proof, witness=witness).converted(pari)
    return inverted().decide(proof=proof, witness=witness)


@guarded
def _equivalence(A: Matrix, B: Matrix, *, proof: bool, witness: bool) -> Verdict[_Witness]:
    """Decide it for any two integer matrices."""
    # Dropping the nilpotent parts would hide a relabelling.
    if A.nrows() == B.nrows() and not A.det() and not (problem := Problem(A, B)).mismatch:
        for P in problem.pair.conjugating_maps():
            return Verdict.yes((to_sage(P), A * to_sage(inverse(P)), Integer(1)))
    source = _shift.EventualRange(pari(A))
    target = _shift.EventualRange(pari(B))
    if not len(source.matrix) and not len(target.matrix):
        zero = matrix(ZZ, B.nrows(), A.nrows())
        return Verdict.yes((zero, zero.transpose(), Integer(max(source.index, target.index))))
    verdict = _bridge(to_sage(source.matrix), to_sage(target.matrix), proof=proof, witness=witness)
    if verdict.reason is not None:
        return Verdict.no(verdict.reason)
    if not witness:
        return Verdict.yes()
    R, S, lag = _shift.witness(source, target, cast(Gen, verdict.witness))
    return Verdict.yes((to_sage(R), to_sage(S), Integer(lag)))


def _answer(A: Any, B: Any, *, proof: bool | None, witness: bool) -> tuple[ShiftObstruction | None, _Witness | None]:
    """Return the obstruction, or else if asked a checked witness."""
    A = _matrices.square_matrix(A)
    B = _matrices.square_matrix(B)
    verdict = _equivalence(A, B, proof=_input.proof_flag(proof), witness=witness)
    if verdict.reason is not None:
        return ShiftObstruction(*verdict.reason), None
    if not witness:
        return None, None
    R, S, lag = cast(_Witness, verdict.witness)
    if sum(x.sign() for x in R.list() + S.list()) < 0:
        R = -R
        S = -S
    if (B * R, S * B, A**lag, B**lag) != (R * A, A * S, S * R, R * S):
        raise ArithmeticError("the witness is wrong; please report these two matrices")
    return None, (R, S, lag)


@shows_keywords
def is_shift_equivalent(A: Any, B: Any, transformation: bool = False, *, proof: bool | None = None) -> Any:
    r"""
    Return whether two square integer matrices, of any sizes, are shift equivalent over `\ZZ`.

    INPUT:

    - ``A``, ``B`` -- matrices, or graphs for their adjacency matrices, with the weights of a weighted graph
    - ``transformation`` -- whether to return ``(True, (R, S, lag))`` or ``(False, None)``. The witness is checked,
      and has no more negative entries than ``(-R, -S, lag)``.
    - ``proof`` -- as for :func:`~sage_tdring.matrices.conjugacy.is_conjugate`

    EXAMPLES::

        sage: from sage_tdring import is_conjugate, is_shift_equivalent
        sage: A, B = matrix([[2, 1], [0, 7]]), matrix([[2, 2], [0, 7]])
        sage: answer, (R, S, lag) = is_shift_equivalent(A, B, transformation=True)
        sage: answer, is_conjugate(A, B), S * R == A^lag
        (True, False, True)
        sage: C = matrix([[2, 1, 0], [0, 2, 2], [0, 0, 19]])
        sage: is_shift_equivalent(C, C.transpose()), is_conjugate(C, C.transpose())
        (True, False)
    """
    transformation = _input.flag(transformation, "transformation")
    obstruction, found = _answer(A, B, proof=proof, witness=transformation)
    return (obstruction is None, found) if transformation else obstruction is None


@shows_keywords
def shift_equivalence_obstruction(A: Any, B: Any, *, proof: bool | None = None) -> ShiftObstruction | None:
    r"""
    Return why two matrices are not shift equivalent over `\ZZ`, or ``None`` if they are.

    EXAMPLES::

        sage: from sage_tdring import shift_equivalence_obstruction
        sage: A = matrix([[19, 5], [4, 1]])
        sage: shift_equivalence_obstruction(A, A.transpose()).kind
        'global'
    """
    obstruction, _ = _answer(A, B, proof=proof, witness=False)
    return obstruction


def bowen_franks_group(A: Any, vector: Any = None) -> Any:
    r"""
    Return `\ZZ^n / (1 - A) \ZZ^n`, an invariant of shift equivalence, for a matrix or a graph.

    Given a column ``vector``, return the group and the class of that vector in it. The coordinates depend only on `A`.

    EXAMPLES::

        sage: from sage_tdring import bowen_franks_group
        sage: bowen_franks_group([[3, 2], [2, 3]])
        Multiplicative Abelian group isomorphic to C2 x Z

    The group `K_0` of a Cuntz-Krieger algebra is that of the transpose, and the unit has the class of `(1, \dots, 1)`::

        sage: A = matrix([[2, 1], [2, 7]])
        sage: K, unit = bowen_franks_group(A.transpose(), [1, 1]); K.order(), unit.order()
        (4, 1)
        sage: bowen_franks_group(A, [1, 1])[1].order()
        4
    """
    A = _matrices.square_matrix(A)
    if vector is None:
        return abstract_group([d for d in _bowen_franks(A) if d != 1])
    entries = [_input.integer(x, "an entry of the vector") for x in _input.bounded_list(vector, "the vector")]
    if len(entries) != A.nrows():
        raise ValueError(f"the vector has {len(entries)} entries, but the matrix has size {A.nrows()}")
    structure = quotient([list(map(int, v)) for v in (1 - A).columns()], [0] * A.nrows())
    group = abstract_group(structure.orders)
    return group, group.prod(g**e for g, e in zip(group.gens(), structure.exponents(entries)))
