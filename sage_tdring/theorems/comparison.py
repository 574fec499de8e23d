r"""
The paper against the computed objects

EXAMPLES::

    sage: from sage_tdring import theorems
    sage: theorems.compare([0, 7]).all_agree()
    True
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain
from typing import Any

from sage.all import seed
from sage.structure.sage_object import SageObject

from .._support import _polynomials
from .._support._boundary import using_pari
from .._support._help import shows_keywords
from .._support._tables import TextTable, plain_table
from ..rings.number_ring import NumberRing
from ..rings.order import Order
from . import _example_rows, _matrix_rows, _number_rows
from ._hypotheses import as_ring
from ._rows import Row

_VERDICTS = {True: "yes", False: "NO", None: "skipped"}


class Comparison(SageObject):
    r"""
    The outcome of :func:`compare`. It prints as a table.

    EXAMPLES::

        sage: from sage_tdring import theorems
        sage: theorems.compare([0, 5, 12]).statements()[-3:]
        ['5.7', '5.8', 'G']
    """

    def __init__(self, rows: Iterable[Any]) -> None:
        self._checks = [Row(*row) for row in rows]

    def __reduce__(self) -> tuple[Any, ...]:
        return Comparison, (list(map(tuple, self._checks)),)

    def _repr_(self) -> str:
        return plain_table(self._cells())

    def _latex_(self) -> str:
        return self.table()._latex_()

    def _html_(self) -> str:
        # A notebook shows this under %display latex. MathJax has no tabular.
        return self.table()._html_()

    def __bool__(self) -> bool:
        return self.all_agree()

    def table(self) -> TextTable:
        r"""
        Return the Sage table.

        EXAMPLES::

            sage: from sage_tdring import theorems
            sage: latex(theorems.compare("x^2 + 1").table()).splitlines()[2]
            '2.1 & invertible iff (I:I) = R & always & 10 of 10 cases & yes \\\\'
        """
        return TextTable(self._cells(), header_row=True)

    def _cells(self) -> list[list[str]]:
        rows = [[*check[:-1], _VERDICTS[check.agrees]] for check in self._checks]
        return [["result", "claim", "paper", "computed", "agree"], *rows]

    def statements(self) -> list[str]:
        r"""
        Return the numbers of the statements that were checked.

        EXAMPLES::

            sage: from sage_tdring import theorems
            sage: "5.8" in theorems.compare([0, 6, 12]).statements()
            False
        """
        return sorted({check.statement for check in self._checks if check.agrees is not None})

    def skipped(self) -> list[tuple[str, str]]:
        r"""
        Return the statement and the claim of each row that was left out for its size.

        EXAMPLES::

            sage: from sage_tdring import theorems
            sage: theorems.compare([0, 10, 100]).skipped()
            [('3.9', '|Fix(P_J)| in Omega_0'), ('3.9', 'orbits in Omega_0')]
        """
        return [(check.statement, check.claim) for check in self._checks if check.agrees is None]

    def all_agree(self) -> bool:
        r"""
        Return whether every row that was not :meth:`skipped` agrees.

        EXAMPLES::

            sage: from sage_tdring import theorems
            sage: theorems.compare([0, 4, 8, 12]).all_agree()
            True
        """
        return all(check.agrees or check.agrees is None for check in self._checks)


@shows_keywords
def compare(R: Any, *, proof: bool | None = None) -> Comparison:
    r"""
    Compare each statement of the paper that applies to a ring with the computed objects.

    A claim about all ideals or matrices is tried on a fixed sample, with pairs that are conjugate and pairs
    that are not. Every witness is multiplied out. A row that needs all subsets of more than ten roots, or a
    long walk through `\Omega_0`, says that it was skipped.

    From degree 4 on, the last two rows go beyond the paper: they are Theorems A and C of :doc:`beyond/index`. So does
    the row for Theorem G, which extends Proposition 5.1 to more roots, if no three are congruent modulo a prime.

    If the polynomial does not split, the rows are section 2 and the class number formula, and ``proof`` has its
    usual meaning.

    EXAMPLES::

        sage: from sage_tdring import theorems
        sage: C = theorems.compare([0, 5, 12]); C.all_agree(), C.skipped()
        (True, [])
        sage: theorems.compare("x^3 - 40")
        result   claim                      paper         computed         agree
        ------   ------------------------   -----------   --------------   -----
        2.1      invertible iff (I:I) = R   always        10 of 10 cases   yes
        2.4      matrix of x on an ideal    always        8 of 8 cases     yes
        2.5      same class iff conjugate   always        28 of 28 cases   yes
        4.5      class number formula       0.872797813   0.872797813      yes
        4.5      residue of zeta            0.872797813   0.872797813      yes
    """
    if not isinstance(R, Order) and (chi := _polynomials.defining_polynomial(R)) is not None:
        R = NumberRing(chi)
    if not isinstance(R, NumberRing):
        R = as_ring(R)
    with using_pari(), seed(0):
        if isinstance(R, NumberRing):
            sections = [_matrix_rows.general_correspondence(R, proof), _number_rows.general_class_number(R, proof)]
        else:
            sections = [_matrix_rows.correspondence(R), _matrix_rows.monoid(R), _number_rows.class_number(R)]
            sections.append(_example_rows.of_degree(R))
        return Comparison(chain.from_iterable(sections))
