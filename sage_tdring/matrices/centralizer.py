r"""
Centralisers of integer matrices

If the minimal polynomial of `A` has full degree, the matrices that commute with it are the polynomials in `A`. The
integer ones form a ring, whose units are those of an order, extended by the free abelian group of the `1 + N` with `N`
nilpotent. This goes beyond the paper.

EXAMPLES::

    sage: from sage_tdring import centralizer
    sage: centralizer([[2, 1], [1, 1]]).gens_orders()
    (2, 0)
"""

from __future__ import annotations

import builtins
from collections.abc import Sequence
from functools import partial
from typing import Any

from sage.all import QQ, ZZ, matrix

from .._support import _input, _matrices, _polynomials
from .._support._boundary import require_pari
from .._support._display import brief
from .._support._help import shows_keywords
from .._support._types import Matrix
from ..algorithms._abelian import relations_among, smith
from ..algorithms._hermite import combination, coordinates
from ..groups.unit_group import Unit, UnitGroup
from ._commuting_ring import commuting_ring


class Centralizer(UnitGroup):
    r"""
    An abelian group whose values are matrices. Use :func:`centralizer`.

    ``G(P)`` is the element with the value `P`, so its ``exponents()`` are the logarithm of `P`.

    EXAMPLES::

        sage: from sage_tdring import centralizer
        sage: A = matrix([[2, 1], [1, 1]]); G = centralizer(A)
        sage: abs(G(A).exponents()[1]), A + 1 in G
        (2, False)
    """

    def __init__(self, A: Matrix, *, special: bool) -> None:
        self._ring, self._group = commuting_ring((A * A.denominator()).change_ring(ZZ)), "SL" if special else "GL"
        signs = self._ring.signs()
        self._words = relations_among([[sign] for sign in signs], [2 if special else 1])
        self._structure = smith([coordinates(self._words, r) for r in self._ring.relations()], len(signs))
        recipe = partial(centralizer, proof=False), (A, self._group)
        UnitGroup.__init__(self, A, self._structure.orders, self._matrix_of, self._exponents_of_matrix, recipe)

    def _data(self) -> builtins.tuple[Any, ...]:
        return Centralizer, self._group, self._owner

    def _repr_(self) -> str:
        where = f"{brief(list(map(list, self._owner)))} in {self._group}_{self._owner.nrows()}(Z)"
        return self._describe("Centralizer", where)

    def _matrix_of(self, exponents: Sequence[int]) -> Matrix:
        require_pari()
        size = len(self._words)
        return self._ring.value(
            combination(combination([0, *exponents], [[0] * size, *self._structure.generators]), self._words)
        )

    def _exponents_of_matrix(self, data: Any) -> builtins.list[int]:
        require_pari()
        P, A = _matrices.square_matrix(data), self._owner
        if P.nrows() != A.nrows() or P * A != A * P:
            raise ValueError("the matrix does not commute with the given one")
        if P.det() not in ((1,) if self._group == "SL" else (1, -1)):
            raise ValueError(f"the matrix has determinant {brief(P.det())}, so it is not in {self._group}")
        return self._structure.exponents(coordinates(self._words, self._ring.word(P)))

    def _element_constructor_(self, x: Any) -> Unit:
        return self.from_value(x) if _matrices.is_matrix(x) else super()._element_constructor_(x)

    def __contains__(self, x: Any) -> bool:
        return self._converts(x) if _matrices.is_matrix(x) else self._holds(x)


@shows_keywords
def centralizer(A: Any, group: str = "GL", *, proof: bool | None = None) -> Centralizer:
    r"""
    Return the group of the matrices in `\operatorname{GL}_n(\ZZ)`, or in SL, that commute with `A`.

    The matrix may be rational. Its minimal polynomial must have degree `n`; otherwise the group is not abelian. The
    answer rests on the units of number fields and not on their class groups; ``proof=False`` assumes GRH for them.

    EXAMPLES::

        sage: from sage_tdring import centralizer
        sage: G = centralizer([[3, 6], [0, 3]], "SL"); G.gens_orders()
        (2, 0)
        sage: G([[1, 5], [0, 1]]).value()
        [1 5]
        [0 1]
        sage: centralizer([[1/2, 1/3], [1, 0]]).gens_orders()
        (2, 0)
    """
    require_pari()
    A, special, proof = _matrices.square_matrix(A, QQ), _input.is_special(group), _input.proof_flag(proof)
    A = matrix(ZZ if A.denominator() == 1 else QQ, A.nrows(), A.list())
    A.set_immutable()
    repeated = [g for g, e in _polynomials.factors(A.charpoly()) if e > 1 and g(A).right_nullity() > g.degree()]
    if repeated:
        raise NotImplementedError(
            f"the centraliser is not abelian: a root of {brief(repeated[0])} has more than one Jordan block, "
            "so the minimal polynomial is not the characteristic one"
        )
    found = Centralizer(A, special=special)
    found._ring.prove(proof=proof)
    return found
