r"""
Conjugacy of integer matrices

For matrices with distinct integer eigenvalues, conjugacy over `\ZZ` is decided in polynomial
time by a normal form. A matrix may be a Sage matrix, nested lists or a NumPy integer array.

EXAMPLES::

    sage: from sage_tdring import is_conjugate
    sage: A, B = matrix([[1, 0], [0, -1]]), matrix([[0, 1], [1, 0]])
    sage: A.is_similar(B), is_conjugate(A, B)
    (True, False)
"""

from __future__ import annotations

import builtins
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from sage.all import ZZ, FiniteEnumeratedSets, Integer, MatrixSpace, cached_method, diagonal_matrix
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from ._inherited import _NoGenerators
from ._support import _matrices, _polynomials
from ._support._display import brief, brief_join
from ._support._lazy_set import LazySet
from .algorithms.split._burnside import class_count, random_normal_entries, surely_more_classes_than
from .algorithms.split._conjugacy import Entries, all_normal_entries, normal_form, rows_of, sage_matrix
from .algorithms.split._signs import conjugation_relations, least_form


def _is_special(group: Any) -> bool:
    if not isinstance(group, str) or group not in ("GL", "SL"):
        raise ValueError(f"group must be 'GL' or 'SL', not {brief(group)}")
    return group == "SL"


def _eigenvalues(charpoly: Any) -> list[int]:
    roots, fault = _polynomials.split_polynomial(charpoly)
    if fault:
        raise NotImplementedError(
            f"the eigenvalues must be distinct integers: in the characteristic polynomial, {fault}"
        )
    return roots


def _reduce(A: Any, transformation: bool, **options: bool) -> Any:
    A = _matrices.square_matrix(A)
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
        factor x^2 - 2 has no integer root
    """
    return _reduce(A, transformation, special=_is_special(group))


def is_conjugate(A: Any, B: Any, transformation: bool = False, group: str = "GL") -> Any:
    r"""
    Return whether `PA = BP` for an invertible integer matrix `P`.

    INPUT:

    - ``A``, ``B`` -- square integer matrices; if their characteristic polynomials agree, the
      eigenvalues must be distinct integers
    - ``transformation`` -- whether to return ``(True, P)`` or ``(False, None)``
    - ``group`` -- ``"GL"`` (default), or ``"SL"`` to ask for `\det P = 1`

    EXAMPLES::

        sage: from sage_tdring import is_conjugate
        sage: A, B = matrix([[0, 1], [0, 5]]), matrix([[0, 4], [0, 5]])
        sage: ok, P = is_conjugate(A, B, transformation=True); ok, P*A == B*P, P.det()
        (True, True, -1)
        sage: is_conjugate(A, B, group="SL")
        False
    """
    special = _is_special(group)
    A, B = _matrices.square_matrix(A), _matrices.square_matrix(B)
    if A.charpoly() == B.charpoly():
        roots = _eigenvalues(A.charpoly())
        (first, P), (second, Q) = (
            normal_form(X, roots, special=special, transformation=transformation) for X in (A, B)
        )
        if first == second:
            return (True, Q.solve_right(P).change_ring(ZZ)) if transformation else True
    return (False, None) if transformation else False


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
    T = _matrices.square_matrix(T)
    if any(any(row[:i]) for i, row in enumerate(T.rows())):
        raise ValueError("the matrix is not upper triangular; see triangular_form()")
    if any(a >= b for a, b in pairwise(T.diagonal())):
        raise ValueError("the diagonal is not strictly increasing; see triangular_form()")
    rows = [list(map(int, row[i:])) for i, row in enumerate(T.rows())]
    form, change, _ = least_form(rows, conjugation_relations, use_signs=False)
    return (sage_matrix(form), (~sage_matrix(change)).change_ring(ZZ)) if transformation else sage_matrix(form)


def conjugacy_classes(roots: Any, group: str = "GL") -> ConjugacyClasses:
    r"""
    Return the lazy finite set of the normal forms with given eigenvalues.

    INPUT:

    - ``roots`` -- distinct integers, the characteristic polynomial, or a matrix that has it
    - ``group`` -- ``"GL"`` (default) or ``"SL"``

    EXAMPLES::

        sage: from sage_tdring import conjugacy_classes
        sage: [N[0, 1] for N in conjugacy_classes([0, 5])], [N[0, 1] for N in conjugacy_classes([0, 5], "SL")]
        ([0, 1, 2], [0, 1, 2, 3, 4])
        sage: conjugacy_classes([0, 5, 12]).cardinality()
        114
    """
    special = _is_special(group)
    found = (
        _eigenvalues(_matrices.square_matrix(roots).charpoly())
        if _matrices.is_matrix(roots)
        else _polynomials.roots(roots)
    )
    return ConjugacyClasses(tuple(found), special)


class ConjugacyClasses(_NoGenerators, LazySet, UniqueRepresentation, Parent):
    r"""
    The normal forms with given eigenvalues, as immutable matrices. Use :func:`conjugacy_classes`.

    EXAMPLES::

        sage: from sage_tdring import conjugacy_classes
        sage: X = conjugacy_classes([0, 5])
        sage: matrix([[0, 2], [0, 5]]) in X, matrix([[0, 3], [0, 5]]) in X
        (True, False)
        sage: TestSuite(X).run()
    """

    def __init__(self, roots: builtins.tuple[int, ...], special: bool) -> None:
        self._roots, self._special = roots, special
        self._group = "SL" if special else "GL"
        Parent.__init__(self, facade=MatrixSpace(ZZ, len(roots)), category=FiniteEnumeratedSets())

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        return conjugacy_classes, (self._roots, self._group)

    def _repr_(self) -> str:
        return f"{self._group}_{len(self._roots)}(Z)-conjugacy classes with eigenvalues {brief_join(self._roots)}"

    def _matrix(self, entries: Entries) -> Any:
        N = sage_matrix(rows_of(entries, self._roots))
        N.set_immutable()
        return N

    def __iter__(self) -> Iterator[Any]:
        return map(self._matrix, all_normal_entries(self._roots, special=self._special))

    def _surely_exceeds(self, limit: int) -> bool:
        return surely_more_classes_than(self._roots, limit)

    def _an_element_(self) -> Any:
        return diagonal_matrix(ZZ, self._roots, sparse=False)

    def _element_constructor_(self, A: Any) -> Any:
        N = conjugacy_normal_form(A, group=self._group)
        if tuple(N.diagonal()) != self._roots:
            raise ValueError(f"the matrix has eigenvalues {brief_join(N.diagonal())}, not {brief_join(self._roots)}")
        N.set_immutable()
        return N

    def __contains__(self, A: Any) -> bool:
        try:
            return self(A) == _matrices.square_matrix(A)
        except (TypeError, ValueError, NotImplementedError):
            return False

    @cached_method
    def cardinality(self) -> Any:
        r"""
        Return the number of classes, in polynomial time.

        EXAMPLES::

            sage: from sage_tdring import conjugacy_classes
            sage: conjugacy_classes([0, 4, 8, 12]).cardinality(), conjugacy_classes([0, 4, 8, 12], "SL").cardinality()
            (6768, 12512)
        """
        return Integer(class_count(self._roots, special=self._special))

    def random_element(self) -> Any:
        r"""
        Return the normal form of a uniformly random class.

        EXAMPLES::

            sage: from sage_tdring import conjugacy_classes
            sage: conjugacy_classes([0, 5, 12]).random_element().diagonal()
            [0, 5, 12]
        """
        return self._matrix(random_normal_entries(self._roots, int(self.cardinality()), special=self._special))
