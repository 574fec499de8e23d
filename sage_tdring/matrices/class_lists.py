r"""
Lists of conjugacy classes

An integer matrix with squarefree minimal polynomial `\mu` is a lattice over `\ZZ[x]/(\mu)`, so its
conjugacy class is one of :mod:`~sage_tdring.invariants.lattice_classes`.

EXAMPLES:

Two classes of matrices square to `-5`::

    sage: from sage_tdring import conjugacy_classes
    sage: X = conjugacy_classes("x^2 + 5")
    sage: X.cardinality(), X([[0, -5], [1, 0]]) == X([[-1, -3], [2, 1]])
    (2, False)
"""

from __future__ import annotations

import builtins
from collections import Counter
from collections.abc import Iterable
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any
from weakref import WeakValueDictionary

from sage.all import QQ, ZZ, Factorization, prod
from sage.structure.unique_representation import UniqueRepresentation

from .._support import _input, _matrices, _polynomials
from .._support._display import brief, brief_join
from .._support._help import shows_keywords
from .._support._types import Matrix
from ..algorithms.split._burnside import class_count, random_normal_entries, surely_more_classes_than
from ..algorithms.split._conjugacy import Entries, all_normal_entries, entries_of, normal_form, rows_of, sage_matrix
from ..rings.number_ring import NumberRing
from ._matrix_set import MatrixSet, check_polynomial
from ._symplectic import form_of, is_symplectic_group
from .conjugacy import _eigenvalues
from .symplectic_classes import SymplecticClasses

if TYPE_CHECKING:
    from ..invariants.lattice_classes import LatticeClass, LatticeClasses

_sets: WeakValueDictionary[int, SemisimpleClasses] = WeakValueDictionary()


class SemisimpleClasses(MatrixSet):
    r"""
    One small immutable matrix from each class. Use :func:`conjugacy_classes`.

    ``X(A)`` is the one that is conjugate to `A`, and ``A in X`` asks whether `A` is that one.

    EXAMPLES::

        sage: from sage_tdring import conjugacy_classes
        sage: X = conjugacy_classes("(x^2 + 1)^2", "SL", semisimple=True); X
        SL_4(Z)-conjugacy classes of semisimple matrices with characteristic polynomial (x^2 + 1)^2
        sage: X.cardinality()
        2
        sage: TestSuite(X).run()
    """

    def __init__(self, lattices: LatticeClasses) -> None:
        self._lattices, self._group = lattices, "SL" if lattices._special else "GL"
        self._factors = [(ZZ["x"](list(g)), e) for g, e in lattices._genera.factors]
        self._chi = prod(g**e for g, e in self._factors)
        MatrixSet.__init__(self, self._chi.degree())

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        return partial(conjugacy_classes, semisimple=True, proof=False), (self._chi, self._group)

    def _repr_(self) -> str:
        kind = " of semisimple matrices" if any(e > 1 for _, e in self._factors) else ""
        chi = brief(Factorization(self._factors, sort=False))
        return f"{self._group}_{self._chi.degree()}(Z)-conjugacy classes{kind} with characteristic polynomial {chi}"

    def _classes(self) -> Iterable[LatticeClass]:
        return self._lattices

    def _count(self, progress: bool | None) -> int:
        return self._lattices.cardinality(progress)

    def _surely_exceeds(self, limit: int) -> bool:
        return self._lattices._surely_exceeds(limit)

    def _random_class(self) -> LatticeClass:
        return self._lattices.random_element()

    def _class_of(self, A: Matrix) -> LatticeClass:
        check_polynomial(A, self._chi)
        if prod(g for g, _ in self._factors)(A):
            raise ValueError("the matrix is not diagonalisable over C; is_conjugate() compares any two matrices")
        return self._lattices(A)

    def _matrix(self, lattice: LatticeClass) -> Matrix:
        return lattice.matrix()


class ConjugacyClasses(UniqueRepresentation, MatrixSet):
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
        MatrixSet.__init__(self, len(roots))

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        return conjugacy_classes, (self._roots, self._group)

    def _check_return(self) -> None:
        """Nothing is computed when this is rebuilt."""

    def _repr_(self) -> str:
        return f"{self._group}_{len(self._roots)}(Z)-conjugacy classes with eigenvalues {brief_join(self._roots)}"

    def _classes(self) -> Iterable[Entries]:
        return all_normal_entries(self._roots, special=self._special)

    @cached_property
    def _size(self) -> int:
        return class_count(self._roots, special=self._special)

    def _count(self, progress: bool | None) -> int:
        return self._size

    def _surely_exceeds(self, limit: int) -> bool:
        return surely_more_classes_than(self._roots, limit)

    def _random_class(self) -> Entries:
        return random_normal_entries(self._roots, self._size, special=self._special)

    def _class_of(self, A: Matrix) -> Entries:
        if tuple(roots := _eigenvalues(A.charpoly())) != self._roots:
            raise ValueError(f"the matrix has eigenvalues {brief_join(roots)}, not {brief_join(self._roots)}")
        return entries_of(normal_form(A, roots, special=self._special)[0])

    def _matrix(self, entries: Entries) -> Matrix:
        return sage_matrix(rows_of(entries, self._roots))


def _factors(data: Any) -> list[tuple[Any, int]]:
    """Return the factors of the characteristic polynomial that the data name."""
    if _matrices.is_matrix(data):
        return _polynomials.factors(_matrices.square_matrix(data).charpoly())
    data = data.defining_polynomial() if isinstance(data, NumberRing) else getattr(data, "_roots", data)
    if (chi := _polynomials.defining_polynomial(data)) is not None:
        return _polynomials.factors(_polynomials.require_integral(chi))
    if not (roots := Counter(_input.integer(a, "a root") for a in _input.bounded_list(data, "the roots"))):
        raise ValueError("no roots given: at least one is needed")
    return [(QQ["x"]([-a, 1]), roots[a]) for a in sorted(roots)]


@shows_keywords
def conjugacy_classes(
    roots: Any, group: str = "GL", *, semisimple: bool = False, proof: bool | None = None, form: Any = None
) -> ConjugacyClasses | SemisimpleClasses | SymplecticClasses:
    r"""
    Return the lazy finite set of the classes of integer matrices with a given characteristic polynomial.

    INPUT:

    - ``roots`` -- the monic polynomial, its integer roots, or a matrix that has it
    - ``group`` -- ``"GL"`` (default), ``"SL"``, or for a separable polynomial ``"Sp"``
    - ``semisimple`` -- whether to take only the matrices that are diagonalisable over `\CC`. This is needed if
      a factor is repeated, since there are then infinitely many others.
    - ``proof`` -- whether class groups of number fields are proved without GRH (default: ``proof.number_field()``)
    - ``form`` -- for Sp, as in :func:`~sage_tdring.matrices.conjugacy.is_conjugate`

    The set holds one small matrix from each class, and ``X(A)`` is the one conjugate to `A`. For distinct
    integer eigenvalues those are the normal forms.

    EXAMPLES::

        sage: from sage_tdring import conjugacy_classes
        sage: [N[0, 1] for N in conjugacy_classes([0, 5])], [N[0, 1] for N in conjugacy_classes([0, 5], "SL")]
        ([0, 1, 2], [0, 1, 2, 3, 4])
        sage: conjugacy_classes("x^3 + 31*x^2 + 43*x + 77").cardinality()
        59
        sage: conjugacy_classes([1, 1, -1, -1], semisimple=True).cardinality()
        3
        sage: conjugacy_classes("x^2")
        Traceback (most recent call last):
        ...
        ValueError: the factor x is repeated, so there are infinitely many classes; semisimple=True gives those
        of the matrices that are diagonalisable over C
    """
    symplectic, proof, factors = is_symplectic_group(group, form), _input.proof_flag(proof), _factors(roots)
    semisimple, repeated = _input.flag(semisimple, "semisimple"), [g for g, e in factors if e > 1]
    if symplectic:
        classes = SymplecticClasses(ZZ["x"](prod(g**e for g, e in factors)), form_of(form, roots))
        classes._ring.order._certify(proof)
        return classes
    if not semisimple and repeated:
        raise ValueError(
            f"the factor {brief(repeated[0])} is repeated, so there are infinitely many classes; "
            "semisimple=True gives those of the matrices that are diagonalisable over C"
        )
    if not repeated and all(g.degree() == 1 for g, _ in factors):
        return ConjugacyClasses(tuple(-int(g[0]) for g, _ in factors), group == "SL")
    R = NumberRing(QQ["x"].prod([g for g, _ in factors]))
    lattices = R.lattice_classes([e for _, e in factors], group, proof=proof)
    return _sets.setdefault(id(lattices), SemisimpleClasses(lattices))
