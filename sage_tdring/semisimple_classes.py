r"""
Conjugacy classes of diagonalisable matrices

An integer matrix with squarefree minimal polynomial `\mu` is a lattice over `\ZZ[x]/(\mu)`, so its
conjugacy class is one of :mod:`~sage_tdring.lattice_classes`.

EXAMPLES:

Two classes of matrices square to `-5`::

    sage: from sage_tdring import conjugacy_classes
    sage: X = conjugacy_classes("x^2 + 5")
    sage: X.cardinality(), X([[0, -5], [1, 0]]) == X([[-1, -3], [2, 1]])
    (2, False)
"""

from __future__ import annotations

import builtins
from collections.abc import Iterator
from functools import partial
from typing import Any

from sage.all import ZZ, Factorization, FiniteEnumeratedSets, MatrixSpace, prod
from sage.structure.parent import Parent

from ._inherited import _NoGenerators
from ._support import _matrices
from ._support._display import brief
from ._support._lazy_set import LazySet


def _representative(lattice: Any) -> Any:
    A = lattice.matrix()
    A.set_immutable()
    return A


class SemisimpleClasses(_NoGenerators, LazySet, Parent):
    r"""
    One small immutable matrix from each class. Use :func:`~sage_tdring.conjugacy.conjugacy_classes`.

    ``X(A)`` is the one that is conjugate to `A`, and ``A in X`` asks whether `A` is that one.

    EXAMPLES::

        sage: from sage_tdring import conjugacy_classes
        sage: X = conjugacy_classes("(x^2 + 1)^2", "SL", semisimple=True); X
        SL_4(Z)-conjugacy classes of semisimple matrices with characteristic polynomial (x^2 + 1)^2
        sage: X.cardinality()
        2
        sage: TestSuite(X).run()
    """

    def __init__(self, lattices: Any) -> None:
        self._lattices, self._group = lattices, "SL" if lattices._special else "GL"
        self._factors = [(ZZ["x"](list(g)), e) for g, e in lattices._genera.factors]
        self._chi = prod(g**e for g, e in self._factors)
        Parent.__init__(self, facade=MatrixSpace(ZZ, self._chi.degree()), category=FiniteEnumeratedSets())

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        # That module builds on this one.
        from .conjugacy import conjugacy_classes

        return partial(conjugacy_classes, semisimple=True, proof=False), (self._chi, self._group)

    def _repr_(self) -> str:
        kind = " of semisimple matrices" if any(e > 1 for _, e in self._factors) else ""
        chi = brief(Factorization(self._factors, sort=False))
        return f"{self._group}_{self._chi.degree()}(Z)-conjugacy classes{kind} with characteristic polynomial {chi}"

    def __iter__(self) -> Iterator[Any]:
        return map(_representative, self._lattices)

    def _surely_exceeds(self, limit: int) -> bool:
        return self._lattices._surely_exceeds(limit)

    def _an_element_(self) -> Any:
        return next(iter(self._lattices)).matrix()

    def _element_constructor_(self, A: Any) -> Any:
        A = _matrices.square_matrix(A)
        if A.charpoly() != self._chi:
            raise ValueError(f"the matrix has characteristic polynomial {brief(A.charpoly())}, not {brief(self._chi)}")
        if prod(g for g, _ in self._factors)(A):
            raise ValueError("the matrix is not diagonalisable over C; is_conjugate() compares any two matrices")
        return _representative(self._lattices(A))

    def __contains__(self, A: Any) -> bool:
        try:
            return self(A) == _matrices.square_matrix(A)
        except (TypeError, ValueError):
            return False

    def cardinality(self, progress: bool | None = None) -> Any:
        r"""
        Return the number of classes, without listing them. ``progress`` shows a bar for each singular prime.

        EXAMPLES::

            sage: from sage_tdring import conjugacy_classes
            sage: X = conjugacy_classes("(x^2 + 1)^2 * (x - 1)", semisimple=True)
            sage: X.cardinality()
            2
        """
        return self._lattices.cardinality(progress)

    def random_element(self) -> Any:
        r"""
        Return the representative of a uniformly random class.

        EXAMPLES::

            sage: from sage_tdring import conjugacy_classes
            sage: X = conjugacy_classes("(x^2 + 1)^2 * (x - 1)", semisimple=True)
            sage: X.random_element()^4 == 1
            True
        """
        return _representative(self._lattices.random_element())
