r"""
Conjugacy of integer matrices

Conjugacy over `\ZZ` is decided for all square integer and rational matrices. With distinct integer
eigenvalues it takes polynomial time, by a normal form. :doc:`input` lists the forms that a matrix may take.

EXAMPLES::

    sage: from sage_tdring import is_conjugate
    sage: A, B = matrix([[1, 0], [0, -1]]), matrix([[0, 1], [1, 0]])
    sage: A.is_similar(B), is_conjugate(A, B)
    (True, False)
"""

from __future__ import annotations

from itertools import pairwise
from typing import Any

from sage.all import QQ, ZZ

from .._support import _input, _matrices, _polynomials
from .._support._boundary import using_pari
from .._support._help import shows_keywords
from .._support._types import Matrix, Polynomial
from ..algorithms.matrices._commuting import check_commuting, matching_generators
from ..algorithms.matrices._problem import Problem
from ..algorithms.split._conjugacy import normal_form, sage_matrix
from ..algorithms.split._signs import conjugation_relations, least_form
from . import _isometries
from ._symplectic import form_of, is_symplectic_group
from .obstruction import ConjugacyObstruction


def _eigenvalues(charpoly: Polynomial) -> list[int]:
    roots, fault = _polynomials.split_polynomial(charpoly)
    if fault:
        raise NotImplementedError(
            f"the eigenvalues must be distinct integers: in the characteristic polynomial, {fault}; "
            "is_conjugate() compares any two matrices"
        )
    return roots


def _problem(A: Any, B: Any) -> Problem:
    return Problem(_matrices.square_matrix(A, QQ), _matrices.square_matrix(B, QQ))


def _generators_of_lists(first: Any, second: Any) -> tuple[Matrix, Matrix] | None:
    """Return two matrices with the same conjugating matrices as two lists, or ``None`` if the lists have none."""
    if not (_matrices.is_list_of_matrices(first) and _matrices.is_list_of_matrices(second)):
        raise TypeError("compare two matrices or two lists of matrices, and not one of each")
    if len(first) != len(second):
        raise ValueError(f"the lists must have one length, not {len(first)} and {len(second)}")
    lists = [[_matrices.square_matrix(A, QQ) for A in matrices] for matrices in (first, second)]
    for matrices in lists:
        check_commuting(matrices)
    if lists[0][0].nrows() != lists[1][0].nrows():
        return None
    return matching_generators(*lists)


def _reduce(A: Any, transformation: bool, **options: bool) -> Any:
    A, transformation = _matrices.square_matrix(A), _input.flag(transformation, "transformation")
    rows, P = normal_form(A, _eigenvalues(A.charpoly()), transformation=transformation, **options)
    return (sage_matrix(rows), P) if transformation else sage_matrix(rows)


def conjugacy_normal_form(A: Any, transformation: bool = False, group: str = "GL") -> Any:
    r"""
    Return the canonical matrix `N` in the conjugacy class of `A`.

    It is upper triangular with increasing diagonal `a_i` and entries `0 \le N_{ij} < a_j - a_i`,
    and the least such matrix in the class when rows are read from the bottom up.

    INPUT:

    - ``A`` -- a square integer matrix with distinct integer eigenvalues
    - ``transformation`` -- whether to return ``(N, P)`` with `PA = NP`
    - ``group`` -- ``"GL"`` (default) or ``"SL"``, the group over `\ZZ` in which `P` lies

    EXAMPLES::

        sage: from sage_tdring import conjugacy_normal_form
        sage: A = matrix([[-326, 1039, 383], [782, -2543, -939], [-2414, 7831, 2891]])
        sage: N, P = conjugacy_normal_form(A, transformation=True); N
        [ 0  4  6]
        [ 0  8  1]
        [ 0  0 14]
        sage: P*A == N*P, abs(P.det())
        (True, 1)
        sage: conjugacy_normal_form([[0, 2], [1, 0]])
        Traceback (most recent call last):
        ...
        NotImplementedError: the eigenvalues must be distinct integers: in the characteristic polynomial, the
        factor x^2 - 2 has no integer root; is_conjugate() compares any two matrices
    """
    return _reduce(A, transformation, special=_input.is_special(group))


@shows_keywords
def is_conjugate(
    A: Any, B: Any, transformation: bool = False, group: str = "GL", *, proof: bool | None = None, form: Any = None
) -> Any:
    r"""
    Return whether `PA = BP` for an invertible integer matrix `P`.

    INPUT:

    - ``A``, ``B`` -- square integer or rational matrices, or graphs for their adjacency matrices. They may also
      be two lists of commuting matrices, and then one `P` must serve for all; see :doc:`matrices`.
    - ``transformation`` -- whether to return ``(True, P)`` or ``(False, None)``. The witness `P` is
      multiplied out before it is returned, and is the same on every run.
    - ``group`` -- ``"GL"`` (default), ``"SL"`` to ask for `\det P = 1`, or ``"Sp"`` to ask for `P^T J P = J`,
      which `A` and `B` must satisfy too. In Sp, an eigenvalue with several Jordan blocks may raise
      ``NotImplementedError``; :doc:`matrices` says when.
    - ``form`` -- the unimodular alternating matrix `J`. The default is ``[[0, 1], [-1, 0]]`` in blocks of half the
      size or, for elements of Sage's ``Sp(n, ZZ)``, the form of that group. Two forms that differ are refused.
    - ``proof`` -- whether a "no" that rests on the class group or the units of a number field is proved
      without GRH (default: ``proof.number_field()``)

    EXAMPLES::

        sage: from sage_tdring import is_conjugate
        sage: A, B = matrix([[1, 1], [0, 1]]), matrix([[4, 1], [-9, -2]])
        sage: ok, P = is_conjugate(A, B, transformation=True); ok, P*A == B*P, abs(P.det())
        (True, True, 1)
        sage: is_conjugate(A, A.transpose()), is_conjugate(A, A.transpose(), group="SL")
        (True, False)
        sage: is_conjugate([[0, -5], [1, 0]], [[-1, -3], [2, 1]])
        False
    """
    transformation = _input.flag(transformation, "transformation")
    if _matrices.is_list_of_matrices(A) or _matrices.is_list_of_matrices(B):
        if is_symplectic_group(group, form):
            raise NotImplementedError("lists of matrices are compared in GL and SL, but not in Sp")
        generators = _generators_of_lists(A, B)
        if generators is None:
            return (False, None) if transformation else False
        A, B = generators
    obstruction, P = _answer(A, B, group, form, proof=proof, witness=transformation, explain=False)
    return (obstruction is None, P) if transformation else obstruction is None


def is_locally_conjugate(A: Any, B: Any, p: Any = None) -> bool:
    r"""
    Return whether two matrices are conjugate over `\ZZ_p`, or without ``p`` over every `\ZZ_p`.

    No number field is needed, and for one prime nothing is factored.

    EXAMPLES::

        sage: from sage_tdring import is_locally_conjugate
        sage: A, B = matrix([[1, 0], [0, -1]]), matrix([[0, 1], [1, 0]])
        sage: [is_locally_conjugate(A, B, p) for p in (2, 3, 5)]
        [False, True, True]
        sage: is_locally_conjugate([[0, -5], [1, 0]], [[-1, -3], [2, 1]])
        True
    """
    p = None if p is None else _input.prime(p)
    problem = _problem(A, B)
    if problem.mismatch:
        return False
    with using_pari():
        pair = problem.pair
        if pair.rational_reason():
            return False
        if p is None:
            return not (pair.smith_reason() or pair.local_reason())
        return pair.local_map(p) is not None


@shows_keywords
def conjugacy_obstruction(
    A: Any, B: Any, group: str = "GL", *, proof: bool | None = None, form: Any = None
) -> ConjugacyObstruction | None:
    r"""
    Return why two matrices are not conjugate, or ``None`` if they are.

    The result prints as a sentence; :class:`~sage_tdring.matrices.obstruction.ConjugacyObstruction`
    lists its fields. The arguments are those of :func:`is_conjugate`.

    EXAMPLES::

        sage: from sage_tdring import conjugacy_obstruction
        sage: conjugacy_obstruction([[1, 1], [0, 1]], [[1, 0], [0, 1]])
        A and B are not similar over Q: the Jordan blocks for a root of x - 1 have sizes [2] in A and [1, 1] in B.
        sage: conjugacy_obstruction([[0, 1], [-1, 0]], [[0, -1], [1, 0]], group="SL")
        A and B are conjugate over Z, but every conjugating matrix has determinant -1.
    """
    obstruction, _ = _answer(A, B, group, form, proof=proof, witness=False, explain=True)
    return obstruction


def _answer(
    A: Any, B: Any, group: str, form: Any = None, *, proof: bool | None, witness: bool, explain: bool
) -> tuple[ConjugacyObstruction | None, Matrix | None]:
    """Return the obstruction, or else if asked a witness. Only with ``explain`` is the obstruction fit to show."""
    proof = _input.proof_flag(proof)
    if is_symplectic_group(group, form):
        form = form_of(form, A, B)
        problem = _problem(A, B)
        verdict = _isometries.decide(problem, form, proof=proof, witness=witness, explain=explain)
    else:
        problem = _problem(A, B)
        verdict = problem.decide(special=group == "SL", proof=proof, witness=witness, explain=explain)
    if verdict.reason is not None:
        entry = problem.differing_entry() if explain and group != "Sp" else None
        return ConjugacyObstruction(*verdict.reason, scale=problem.scale, entry=entry), None
    return None, verdict.witness


def triangular_form(A: Any, transformation: bool = False) -> Any:
    r"""
    Return an upper triangular conjugate `T` of `A` with increasing diagonal (Lemma 3.2).

    With ``transformation``, return ``(T, P)`` with `PA = TP` and `\det P = \pm 1`. The entries
    are reduced as in :func:`reduce_triangular`, but `T` is not canonical.

    EXAMPLES::

        sage: from sage_tdring import triangular_form
        sage: A = matrix([[7, 3], [2, 2]])
        sage: T, P = triangular_form(A, transformation=True); T.diagonal(), T[1, 0], P*A == T*P
        ([1, 8], 0, True)
    """
    return _reduce(A, transformation, use_signs=False)


def reduce_triangular(T: Any, transformation: bool = False) -> Any:
    r"""
    Return the one matrix `N` of `\Omega_0` that is unipotently conjugate to `T` (Proposition 3.5).

    `T` must be upper triangular with increasing diagonal. With ``transformation``, return
    ``(N, P)`` with `PT = NP` and `P` upper triangular with diagonal 1.

    EXAMPLES::

        sage: from sage_tdring import reduce_triangular
        sage: reduce_triangular([[0, 9, 100], [0, 5, -1], [0, 0, 12]])
        [ 0  4  1]
        [ 0  5  6]
        [ 0  0 12]
    """
    T, transformation = _matrices.square_matrix(T), _input.flag(transformation, "transformation")
    if any(any(row[:i]) for i, row in enumerate(T.rows())):
        raise ValueError("the matrix is not upper triangular; see triangular_form()")
    if any(a >= b for a, b in pairwise(T.diagonal())):
        raise ValueError("the diagonal is not strictly increasing; see triangular_form()")
    rows = [list(map(int, row[i:])) for i, row in enumerate(T.rows())]
    form, change, _ = least_form(rows, conjugation_relations, use_signs=False)
    return (sage_matrix(form), (~sage_matrix(change)).change_ring(ZZ)) if transformation else sage_matrix(form)
