r"""
Lattices of higher rank

A lattice over an order `S` is a finitely generated `S`-module without torsion over `\ZZ`. It has a rank
in each component of the algebra, and those of given ranks fall into finitely many isomorphism classes.
In rank 1 these are the ideal classes.

EXAMPLES::

    sage: from sage_tdring import NumberRing
    sage: R.<x> = NumberRing("x^2 + 15")
    sage: [R.lattice_classes(r).cardinality() for r in (1, 2, 3, 100)]
    [4, 6, 8, 202]
"""

from __future__ import annotations

import builtins
from collections.abc import Iterator, Sequence
from functools import cached_property
from operator import methodcaller
from typing import TYPE_CHECKING, Any

from sage.all import QQ, FiniteEnumeratedSets, Integer, matrix, parent, vector
from sage.misc.prandom import randrange
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.richcmp import richcmp

from .._support import _input, _matrices
from .._support._boundary import guarded, hold, using_pari
from .._support._determined import _Determined
from .._support._display import brief_join
from .._support._inherited import _NoGenerators, _NoNumber
from .._support._lazy_set import LazySet
from .._support._pari import pari
from .._support._types import Matrix
from ..algorithms._linear import Gen, beside, part, to_sage
from ..algorithms.matrices._genera import Genera, Key

if TYPE_CHECKING:
    from ..elements.element import AlgebraElement
    from ..rings.order import Order


# A larger lattice prints without its matrices.
_SHOWN_SIZE = 12


def _ranks(order: Order, ranks: Any) -> tuple[int, ...]:
    sizes = order._space.sizes
    given = _input.bounded_list(ranks, "the ranks") if _input.is_sequence(ranks) else [ranks] * len(sizes)
    found = tuple(_input.integer(r, "a rank", least=0) for r in given)
    if len(found) != len(sizes):
        raise ValueError(f"expected one rank, or one for each of the {len(sizes)} components, not {len(found)}")
    if not any(found):
        raise ValueError("at least one rank must be positive")
    _input.check_degree(sum(r * d for r, d in zip(found, sizes)))
    return found


class LatticeClass(_NoNumber, Element):
    r"""
    An isomorphism class of lattices, with a reduced basis of one of them.

    EXAMPLES::

        sage: from sage_tdring import TotallyDegenerateOrder
        sage: S = TotallyDegenerateOrder([(2, 0, 0), (0, 2, 0)])
        sage: L = S.lattice_classes([2, 1, 1]).random_element(); L
        Class of lattices of ranks 2, 1, 1 over Order of index 4 in Z^3 with basis (1, 1, 1), (0, 2, 0), (0, 0, 2),
        on which (0, 2, 0) acts as ...
        sage: L.matrix((0, 2, 4)).charpoly().factor()
        (x - 4) * (x - 2) * x^2
    """

    def __init__(self, parent: LatticeClasses, key: Key, flipped: bool = False) -> None:
        Element.__init__(self, parent)
        self._key, self._flipped = key, flipped

    def __reduce__(self) -> tuple[Any, ...]:
        return self.parent(), ([list(map(list, A)) for A in self.matrices()],)

    def _repr_(self) -> str:
        classes = self.parent()
        order = classes._order
        kind = repr(classes).replace("Classes", "Class", 1)
        if sum(r * d for r, d in zip(classes._ranks, order._space.sizes)) > _SHOWN_SIZE:
            return kind
        actions = [f"{g} acts as {list(map(list, self.matrix(g)))}" for g in order.ring_generators()]
        return f"{kind}, on which {' and '.join(actions)}" if actions else kind

    def __hash__(self) -> int:
        return hash((self._key, self._flipped))

    def __bool__(self) -> bool:
        return True

    def _richcmp_(self, other: LatticeClass, op: int) -> bool:
        return richcmp((self._key, self._flipped), (other._key, other._flipped), op)

    @cached_property
    @guarded
    def _basis(self) -> Gen:
        basis = self.parent()._genera.basis(self._key)
        if self._flipped:
            basis = beside([-basis[0], part(basis, 1, len(basis))])
        hold(self, basis)
        return basis

    def matrix(self, element: Any = None) -> Matrix:
        r"""
        Return the integer matrix by which an element of the order acts on columns (default: `x`).

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 15")
            sage: X = R.lattice_classes(2)
            sage: L = X.first()
            sage: L.matrix()^2 == -15, L.matrix(x + 2) == L.matrix() + 2
            (True, True)
        """
        classes = self.parent()
        element = classes._order._acting(element)
        with using_pari():
            return to_sage(classes._genera.action(self._basis, element._vector))

    def matrices(self) -> list[Matrix]:
        r"""
        Return the matrix of each of the order's ``gens()``. Together they determine the class.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 15")
            sage: X = R.lattice_classes(2)
            sage: X(X.last().matrices()) == X.last()
            True
        """
        return [self.matrix(g) for g in self.parent()._order.gens()]

    def ranks(self) -> tuple[Integer, ...]:
        r"""
        Return the rank of the lattices in each component of the algebra.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 5]).lattice_classes([2, 1]).first().ranks()
            (2, 1)
        """
        return self.parent().ranks()

    def rank(self) -> Integer:
        r"""
        Return the rank over the order, if it is the same in every component. The position of `L` is ``X.rank(L)``.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: X = TotallyDegenerateRing([0, 5]).lattice_classes(2)
            sage: X[3].rank(), X.rank(X[3])
            (2, 3)
        """
        if len(set(self.ranks())) > 1:
            raise ValueError("the rank differs between the components; see ranks()")
        return self.ranks()[0]


class LatticeClasses(_Determined, _NoGenerators, LazySet, Parent):
    r"""
    The lazy set of the classes of lattices with given ranks. Use ``S.lattice_classes(ranks)``.

    ``X(A)`` takes the matrix of `x`, or a list with the matrix of each of ``S.gens()``.

    EXAMPLES::

        sage: from sage_tdring import NumberRing
        sage: R.<x> = NumberRing("x^2 + 15")
        sage: X = R.lattice_classes(2)
        sage: A, B = R.ideal(1).matrix(), R.ideal(3, x).matrix()
        sage: X(block_diagonal_matrix(A, A)) == X(block_diagonal_matrix(B, B)) != X(block_diagonal_matrix(A, B))
        True
        sage: TestSuite(X).run()
    """

    Element = LatticeClass

    def __init__(self, order: Order, ranks: builtins.tuple[int, ...], special: bool) -> None:
        self._order, self._ranks, self._special = order, ranks, special
        variable = order._variable and order._has_vector(order._variable.vector) and order._variable.vector
        self._genera = Genera(order._arithmetic, ranks, variable or None)
        self._size: int | None = None
        Parent.__init__(self, category=FiniteEnumeratedSets())

    def _data(self) -> builtins.tuple[Any, ...]:
        return LatticeClasses, self._ranks, self._special, self._order

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        return methodcaller("lattice_classes", self._ranks, "SL" if self._special else "GL", proof=False), (
            self._order,
        )

    def _repr_(self) -> str:
        ranks = f"rank {self._ranks[0]}" if len(set(self._ranks)) == 1 else f"ranks {brief_join(self._ranks)}"
        return f"Classes of {'oriented ' * self._special}lattices of {ranks} over {self._order}"

    def _orientations(self, key: Key) -> builtins.tuple[bool, ...]:
        return (False, True) if self._special and self._genera.is_orientable(key) else (False,)

    def __iter__(self) -> Iterator[Any]:
        return (self.element_class(self, key, flip) for key in self._genera for flip in self._orientations(key))

    def _surely_exceeds(self, limit: int) -> bool:
        return self._genera.exceeds(limit)

    def _an_element_(self) -> LatticeClass:
        return self.first()

    def _matrix_of_theta(self, data: Any) -> Gen:
        """Return the matrix that stands for a lattice, once the data are seen to define one."""
        order = self._order
        several = _matrices.is_list_of_matrices(data)
        matrices = [_matrices.square_matrix(A) for A in (data if several else [data])]
        elements = order.gens() if several else [order._acting(None)]
        if len(matrices) != len(elements) or len({A.nrows() for A in matrices}) > 1:
            raise ValueError(f"expected {len(elements)} matrices of one size, one for each generator of the order")
        return self._checked_action(elements, matrices)

    @guarded
    def _checked_action(self, elements: Sequence[AlgebraElement], matrices: Sequence[Matrix]) -> Gen:
        """Return the matrix of theta, given those of some elements that span it, if they make Z^n such a lattice."""
        order = self._order
        genera = self._genera
        given = list(map(pari, matrices))
        weights = matrix(QQ, [g._vector for g in elements]).solve_left(vector(QQ, genera.theta))
        A = sum((c * M for c, M in zip(map(pari, weights), given)), 0 * given[0])
        if not genera.is_representation(A) or any(
            genera.matrix_from(A, g._vector) != M for g, M in zip(elements, given)
        ):
            raise ValueError(f"this is no action of the order with ranks {brief_join(self._ranks)}")
        if any(genera.matrix_from(A, g._vector).denominator() != 1 for g in order.gens()):
            raise ValueError(
                "the order does not act on the lattice of this matrix: not all its elements give integer matrices"
            )
        return A

    def _element_constructor_(self, data: Any) -> LatticeClass:
        if self._is_twin(parent(data)):
            return self.element_class(self, data._key, data._flipped)
        A, genera = self._matrix_of_theta(data), self._genera
        element = self.element_class(self, key := genera.key_of(A))
        if len(self._orientations(key)) == 2:
            B = genera.action(element._basis, genera.theta)
            if not genera.is_properly_conjugate(A, B):
                return self.element_class(self, key, True)
        return element

    def cardinality(self, progress: bool | None = None) -> Integer:
        r"""
        Return the number of classes, from the local ones. ``progress`` shows a bar for each singular prime.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 15")
            sage: X = R.lattice_classes(2)
            sage: X.cardinality()
            6
        """
        if self._size is None:
            self._size = self._genera.count(special=self._special, progress=progress)
        return Integer(self._size)

    def random_element(self) -> LatticeClass:
        r"""
        Return a uniformly random class.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 15")
            sage: X = R.lattice_classes(2)
            sage: X.random_element() in X
            True
        """
        while True:
            key, flipped = self._genera.random_key(), self._special and bool(randrange(2))
            if flipped in self._orientations(key):
                return self.element_class(self, key, flipped)

    def ring(self) -> Order:
        r"""
        Return the order.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 15")
            sage: X = R.lattice_classes(2)
            sage: X.ring() is R
            True
        """
        return self._order

    def ranks(self) -> builtins.tuple[Integer, ...]:
        r"""
        Return the rank in each of ``ambient().components()``.

        EXAMPLES::

            sage: from sage_tdring import NumberRing
            sage: R.<x> = NumberRing("x^2 + 15")
            sage: X = R.lattice_classes(2)
            sage: X.ranks()
            (2,)
        """
        return (*map(Integer, self._ranks),)
