r"""
The algebra `\QQ^n`

It holds every order and every fractional ideal of degree `n`.

EXAMPLES::

    sage: from sage_tdring import TotallyDegenerateRing
    sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
    sage: K = R.ambient(); K
    Split algebra Q^3
    sage: K(x) / K(x + 1)
    (0, 5/6, 12/13)
"""

from __future__ import annotations

from typing import Any

from sage.structure.unique_representation import UniqueRepresentation

from ._algebra import _Algebra
from ._support import _input
from .algorithms.split._space import split_space


class SplitAlgebra(UniqueRepresentation, _Algebra):
    r"""
    The product `\QQ^n` of `n` copies of the rational field.

    INPUT:

    - ``degree`` -- the positive integer `n`

    EXAMPLES::

        sage: from sage_tdring import SplitAlgebra
        sage: K = SplitAlgebra(3)
        sage: K((1, 2, 3)) + 1/2
        (3/2, 5/2, 7/2)
        sage: TestSuite(K).run()
    """

    @staticmethod
    def __classcall_private__(cls: type, degree: Any) -> Any:
        n = _input.integer(degree, "the degree", least=1)
        _input.check_degree(n)
        return UniqueRepresentation.__classcall__(cls, n)

    def __init__(self, degree: int) -> None:
        _Algebra.__init__(self, split_space(degree))

    def _repr_(self) -> str:
        return f"Split algebra Q^{self._degree}"

    def _latex_(self) -> str:
        return rf"\Bold{{Q}}^{{{self._degree}}}"
