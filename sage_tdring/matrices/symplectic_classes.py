r"""
Lists of conjugacy classes in Sp

EXAMPLES::

    sage: from sage_tdring import conjugacy_classes
    sage: conjugacy_classes(cyclotomic_polynomial(7), "Sp").cardinality()
    8
"""

from __future__ import annotations

import builtins
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from .._support._determined import _Determined
from .._support._display import brief
from .._support._types import Matrix, Polynomial
from ._matrix_set import MatrixSet, check_polynomial
from ._symplectic import SymplecticRing, alternating_form, check_symplectic, form_of

if TYPE_CHECKING:
    from ..invariants.polarized_classes import PolarizedClass


class SymplecticClasses(_Determined, MatrixSet):
    r"""
    One small immutable matrix from each class. Use ``conjugacy_classes(chi, "Sp")``.

    ``X(A)`` is the one that is conjugate to `A`, and ``A in X`` asks whether `A` is that one.

    EXAMPLES::

        sage: from sage_tdring import conjugacy_classes
        sage: X = conjugacy_classes("x^4 + 1", "Sp")
        sage: X
        Sp_4(Z)-conjugacy classes with characteristic polynomial x^4 + 1
        sage: A = X.first(); X(A^3) == A
        False
        sage: TestSuite(X).run()
    """

    def __init__(self, chi: Polynomial, form: Any) -> None:
        if chi != chi.reverse() or chi.degree() % 2:
            raise ValueError(
                f"no symplectic matrix has the polynomial {brief(chi)}: it is not reciprocal of even degree"
            )
        if chi.gcd(chi.derivative()) != 1:
            raise NotImplementedError(
                f"classes in Sp are listed only for a separable polynomial, and {brief(chi)} has a repeated factor"
            )
        self._chi, self._form = chi, alternating_form(form, chi.degree())
        self._ring = SymplecticRing(chi, self._form)
        MatrixSet.__init__(self, chi.degree())

    def _data(self) -> builtins.tuple[Any, ...]:
        return SymplecticClasses, self._chi, self._form

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        return SymplecticClasses, (self._chi, list(map(list, self._form)))

    def _repr_(self) -> str:
        return f"Sp_{self._chi.degree()}(Z)-conjugacy classes with characteristic polynomial {brief(self._chi)}"

    def _classes(self) -> Iterable[PolarizedClass]:
        return self._ring.classes

    def _count(self, progress: bool | None) -> int:
        return self._ring.classes.cardinality(progress)

    def _random_class(self) -> PolarizedClass:
        return self._ring.classes.random_element()

    def _read(self, data: Any) -> Matrix:
        form_of(self._form, data)
        return super()._read(data)

    def _class_of(self, A: Matrix) -> PolarizedClass:
        check_symplectic(A, self._form)
        check_polynomial(A, self._chi)
        ideal, element, _ = self._ring.polarized_ideal(A)
        return self._ring.classes._class_of(ideal, element)

    def _matrix(self, y: PolarizedClass) -> Matrix:
        return self._ring.matrix(y)

    def form(self) -> Matrix:
        r"""
        Return the matrix `J` that the members preserve.

        EXAMPLES::

            sage: from sage_tdring import conjugacy_classes
            sage: X = conjugacy_classes("x^4 + 1", "Sp")
            sage: A, J = X.first(), X.form(); A.transpose() * J * A == J
            True
        """
        return self._form
