r"""
Lists of shift equivalence classes

EXAMPLES::

    sage: from sage_tdring import conjugacy_classes, shift_equivalence_classes
    sage: conjugacy_classes([2, 19]).cardinality(), shift_equivalence_classes([2, 19]).cardinality()
    (9, 3)
"""

from __future__ import annotations

import builtins
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

from sage.all import QQ, ZZ, block_diagonal_matrix, matrix, prod
from sage.misc.prandom import randrange

from .._support import _input
from .._support._boundary import using_pari
from .._support._determined import _Determined
from .._support._display import brief
from .._support._help import shows_keywords
from .._support._pari import pari
from .._support._progress import watched
from .._support._types import Matrix, Polynomial
from ..algorithms._linear import to_sage
from ..algorithms._local_factors import weighted_choice
from ..algorithms.matrices._shift import EventualRange
from ._inverted_ring import InvertedRing
from ._matrix_set import MatrixSet
from .class_lists import _factors

if TYPE_CHECKING:
    from ..groups.abelian_group import Coset, QuotientGroup
    from ..invariants._class_monoid_base import ClassOfIdeals, ClassSubset
    from ..rings.order import Order

    ShiftClass = tuple[ClassOfIdeals, Coset]


@shows_keywords
def shift_equivalence_classes(chi: Any, *, proof: bool | None = None) -> ShiftEquivalenceClasses:
    r"""
    Return the lazy set of the shift equivalence classes over `\ZZ` of the matrices with a given polynomial.

    It takes the monic polynomial, its integer roots, or a matrix that has it. No root but 0 may be repeated. The set
    holds one matrix from each class, and ``X(A)`` is the one that is equivalent to `A`, which may have another size.

    EXAMPLES::

        sage: from sage_tdring import shift_equivalence_classes
        sage: X = shift_equivalence_classes("x^2 - 50*x + 9"); X.cardinality()
        3
        sage: X([[0, -9], [1, 50]]) == X([[0, -3, 0], [3, 50, 0], [1, 1, 0]])
        True
        sage: shift_equivalence_classes("x^7 * (x - 2)").cardinality()
        1
    """
    factors = _factors(chi)
    if repeated := [g for g, e in factors if e > 1 and g[0]]:
        raise ValueError(f"the factor {brief(repeated[0])} is repeated, and only the factor x may be")
    classes = ShiftEquivalenceClasses(ZZ["x"](QQ["x"].prod(g**e for g, e in factors)))
    if _input.proof_flag(proof):
        classes._ring.order._certify(True)
    return classes


class ShiftEquivalenceClasses(_Determined, MatrixSet):
    r"""
    One immutable matrix from each class. Use :func:`shift_equivalence_classes`.

    EXAMPLES::

        sage: from sage_tdring import shift_equivalence_classes
        sage: X = shift_equivalence_classes([0, 2, 7]); X
        Shift equivalence classes with characteristic polynomial x^3 - 9*x^2 + 14*x
        sage: TestSuite(X).run()
    """

    def __init__(self, chi: Polynomial) -> None:
        self._chi, self._nonzero = chi, chi >> chi.valuation()
        # The zero matrix has one class, as the matrix 1 has.
        self._ring = InvertedRing(self._nonzero if self._nonzero.degree() else chi.parent()([-1, 1]))
        MatrixSet.__init__(self, chi.degree())

    def _data(self) -> builtins.tuple[Any, ...]:
        return ShiftEquivalenceClasses, self._chi

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        return partial(shift_equivalence_classes, proof=False), (self._chi,)

    def _repr_(self) -> str:
        return f"Shift equivalence classes with characteristic polynomial {brief(self._chi)}"

    def _parts(self, T: Order) -> builtins.tuple[ClassSubset, QuotientGroup]:
        """Return the weak classes with a multiplier ring, and the group that acts freely on the classes in each."""
        weak = self._ring.order.weak_equivalence_class_monoid().classes_with_multiplier_ring(T)
        return weak, T._class_group.quotient(self._ring.primes(T))

    def _matrix(self, name: ShiftClass) -> Matrix:
        W, (weak_class, coset) = self._ring.order, name
        ideal = weak_class._lattice_ideal() * coset.lift().ideal().change_ring(W)
        blocks = [W._monoid(ideal).matrix(self._ring.x)] if self._nonzero.degree() else []
        zero = matrix(ZZ, self._chi.valuation())
        return block_diagonal_matrix([*blocks, zero], subdivide=False, sparse=False)

    def _classes(self) -> Iterator[ShiftClass]:
        parts = map(self._parts, self._ring.order.overorders())
        return ((w, coset) for weak, group in parts for w in weak for coset in group)

    def _surely_exceeds(self, limit: int) -> bool:
        return self._ring.order._arithmetic.weak_classes().exceeds(limit)

    def _class_of(self, A: Matrix) -> ShiftClass:
        with using_pari():
            part = to_sage(EventualRange(pari(A)).matrix)
        if (found := part.charpoly()) != self._nonzero:
            raise ValueError(f"the nonzero eigenvalues are the roots of {brief(found)}, not of {brief(self._nonzero)}")
        if not part.nrows():
            return next(self._classes())
        ideal, _ = self._ring.ideal(part)
        weak, group = self._parts(T := ideal.multiplier_ring())
        w = next(w for w in weak if ideal.is_weakly_equivalent(w._lattice_ideal()))
        return w, group(ideal.colon(w._lattice_ideal()).change_ring(T))

    _counts: builtins.list[builtins.tuple[Order, int]] | None = None

    def _weights(self, progress: bool | None = None) -> builtins.list[builtins.tuple[Order, int]]:
        if self._counts is None:
            rings = watched(self._ring.order.overorders(), progress, desc="over-orders")
            self._counts = [(T, int(prod(part.cardinality() for part in self._parts(T)))) for T in rings]
        return self._counts

    def _count(self, progress: bool | None) -> int:
        return sum(count for _, count in self._weights(progress))

    def _random_class(self) -> ShiftClass:
        weak, group = self._parts(weighted_choice(self._weights()))
        return weak[randrange(weak.cardinality())], group.random_element()
