"""An order as a ring and as a lattice: its elements, bases and inclusions."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from sage.all import QQ, ZZ, Integer, cached_method
from sage.rings.number_field.order import Order as SageOrder
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.structure.element import parent

from .._support import _matrices
from .._support._display import brief
from .._support._types import Matrix
from ..algorithms._arithmetic import Arithmetic
from ..algorithms._automorphisms import Presentation
from ..algorithms.split._subrings import congruence_moduli
from ._ring_of_vectors import _RingOfVectors
from ._sage_fields import NoNaturalMap, warn_of_one_way_equality
from .element import OrderElement

if TYPE_CHECKING:
    from ..rings._algebra import _Algebra
    from .element import AlgebraElement


class _OrderAsRing(_RingOfVectors):
    """The ring structure of an order."""

    Element: type = OrderElement

    def __init__(self, ambient: _Algebra, arithmetic: Arithmetic[Any], variable: Any, names: Any) -> None:
        self._ambient = ambient
        self._arithmetic = arithmetic
        _RingOfVectors.__init__(self, ambient._space, ZZ, variable, names)
        ambient._adopt(self)

    def _is_large(self) -> bool:
        return self._arithmetic.is_large()

    def _has_vector(self, vector: Sequence[Any]) -> bool:
        return self._arithmetic.coordinates(vector) is not None

    def _wrap(self, vector: Sequence[Any]) -> OrderElement:
        """Return the element with these coordinates, which are known to lie in the order."""
        return self.element_class(self, self._space.integral(vector))

    def _element(self, vector: Sequence[Any]) -> AlgebraElement:
        """Return an element of the order if there is one with these coordinates, else of the algebra."""
        return self._wrap(vector) if self._has_vector(vector) else self._ambient._wrap(vector)

    def _element_constructor_(self, x: Any) -> OrderElement:
        if parent(x) in (ZZ, int):
            return self._wrap(self._space.scalar(x))
        vector = self._vector(x)
        if not self._has_vector(vector):
            raise ValueError(f"the element with values {brief(self._ambient._values(vector))} is not in {self}")
        return self._wrap(vector)

    def _shares_variable_with(self, other: _OrderAsRing) -> bool:
        """Return whether ``x`` cannot mean one thing here and another in ``other``."""
        return True

    def _coerce_map_from_(self, other: Any) -> bool:
        if isinstance(other, _OrderAsRing):
            return self._shares_variable_with(other) and other.is_suborder(self)
        if isinstance(other, PolynomialRing_commutative):
            return other.base_ring() is ZZ and self._has_variable_of(other) and self._has_vector(self._variable.vector)
        return ZZ.has_coerce_map_from(other)

    def _pushout_(self, other: Any) -> Any:
        comparable = isinstance(other, _OrderAsRing) and other._ambient is self._ambient
        if other is QQ or (comparable and self._shares_variable_with(other)):
            return self.ambient()
        if self._ambient._takes_sage_ring(other):
            return self.number_field() if self.number_field().has_coerce_map_from(self) else self._ambient
        return None

    def _as_order(self, other: Any) -> Any:
        """Return an order of this package as it is, and one of Sage's as an order of this algebra."""
        if isinstance(other, _OrderAsRing):
            return other
        if isinstance(other, SageOrder):
            if other.absolute_degree() != self._degree or not all(b in self._ambient for b in other.basis()):
                raise NoNaturalMap(f"{other} is not an order of {self._ambient}")
            return self._ambient.order(list(other.basis()))
        raise TypeError(f"{brief(other)} is not an order")

    def __eq__(self, other: object) -> bool:
        if isinstance(other, SageOrder):
            is_equal = self.is_suborder(other) and self._as_order(other).is_suborder(self)
            if is_equal:
                warn_of_one_way_equality("order", "S == NumberRing(O)")
            return is_equal
        if not isinstance(other, _OrderAsRing):
            # An ideal knows how to compare itself with an order.
            return NotImplemented
        return self is other or (
            self._ambient is other._ambient
            and self._shares_variable_with(other)
            and self._arithmetic.same_order(other._arithmetic)
        )

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return self._arithmetic.order_hash()

    def __le__(self, other: Any) -> bool:
        if not isinstance(other, (_OrderAsRing, SageOrder)):
            return NotImplemented
        return self.is_suborder(other)

    def __lt__(self, other: Any) -> bool:
        return self <= other and not self >= other

    def __ge__(self, other: Any) -> bool:
        if not isinstance(other, (_OrderAsRing, SageOrder)):
            return NotImplemented
        try:
            return self._as_order(other).is_suborder(self)
        except NoNaturalMap:
            return False

    def __gt__(self, other: Any) -> bool:
        return self >= other and not self <= other

    def _as_overorder(self, other: Any) -> Any:
        """Return ``_as_order``, which must contain this order."""
        other = self._as_order(other)
        if not self.is_suborder(other):
            raise ValueError(f"{other} is not an over-order of {self}")
        return other

    def _acting(self, element: Any) -> OrderElement:
        """Return the element whose matrix is asked for: the variable, unless another is named."""
        if element is not None:
            return self(element)
        if self._variable is None or not self._has_vector(self._variable.vector):
            raise TypeError("this order is not given by roots or a polynomial: name the element whose matrix you want")
        return self._wrap(self._variable.vector)

    def _matrix_of_variable(self, data: Any) -> Matrix:
        """Return an integer matrix, which must have the characteristic polynomial of the variable."""
        self._acting(None)
        A, chi = _matrices.square_matrix(data), self._variable.minimal_polynomial()
        if A.charpoly().list() != chi.list():
            raise ValueError(f"the matrix has characteristic polynomial {brief(A.charpoly())}, not {brief(chi)}")
        return A

    def _idempotent_blocks(self) -> list[set[int]]:
        blocks: list[set[int]] = []
        for j, moduli in enumerate(congruence_moduli(self._arithmetic.split_part())):
            glued = [block for block in blocks if any(moduli[i] != 1 for i in block)]
            blocks = [block for block in blocks if block not in glued] + [{j}.union(*glued)]
        return sorted(blocks, key=min)

    def _presentation(self) -> Presentation:
        generators = [y._vector for y in self.gens()]
        basis = [y._vector for y in self.basis()]
        return Presentation(self._space, generators, basis, congruence_moduli(self._arithmetic.split_part()))

    def ring_generators(self) -> list[OrderElement]:
        r"""
        Return few elements that generate the order as a ring.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ring_generators(), R.maximal_order().ring_generators()
            ([x], [(0, 1, 0), (0, 0, 1)])
        """
        chosen = list(self.gens())
        for g in self.gens() if len(chosen) > 1 else ():
            rest = [h for h in chosen if h is not g]
            with suppress(ValueError):
                if self._space.generated_order([h._vector for h in rest]) == self._arithmetic.ring:
                    chosen = rest
        return chosen

    @cached_method
    def basis_matrix(self) -> Matrix:
        r"""
        Return the matrix in Hermite form whose rows are the coordinates of a `\ZZ`-basis.

        In `\ZZ^n` those are the values. Elsewhere they refer to ``ambient().basis()``, and the matrix is
        lower triangular, so that the degrees increase.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.basis_matrix()
            [ 1  1  1]
            [ 0  5 12]
            [ 0  0 84]
        """
        result = self._arithmetic.echelon_form(self._arithmetic.ring)
        if result.denominator() == 1:
            result = result.change_ring(ZZ)
        result.set_immutable()
        return result

    @cached_method
    def basis(self) -> tuple[OrderElement, ...]:
        r"""
        Return the rows of :meth:`basis_matrix` as elements.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.basis()
            (1, x, x^2 - 5*x)
        """
        return tuple(map(self._wrap, self.basis_matrix().rows()))

    def reduced_basis(self) -> tuple[OrderElement, ...]:
        r"""
        Return an LLL-reduced basis, for the sum of the squared absolute values in all embeddings.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.reduced_basis()[0]^2
            1
        """
        return tuple(map(self._wrap, self._arithmetic.reduced_basis(self._arithmetic.ring)))

    def index(self) -> Integer:
        r"""
        Return the index in the maximal order. Outside `\ZZ^n` this factors the discriminant.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateOrder
            sage: S = TotallyDegenerateOrder([(2, 0, 0), (0, 2, 0)])
            sage: S.index()
            4
        """
        return Integer(self._arithmetic.index())

    def discriminant(self) -> Integer:
        r"""
        Return the determinant of the trace form. In `\ZZ^n` it is the square of the index.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.discriminant(), R.defining_polynomial().discriminant()
            (176400, 176400)
        """
        return self._arithmetic.discriminant()

    def is_maximal(self) -> bool:
        r"""
        Return whether this is the maximal order.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 1]).is_maximal(), TotallyDegenerateRing([0, 2]).is_maximal()
            (True, False)
        """
        return self._arithmetic.index() == 1

    def is_suborder(self, other: Any) -> bool:
        r"""
        Return whether this order lies in ``other``. The operator ``<=`` does the same.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateOrder, TotallyDegenerateRing
            sage: S = TotallyDegenerateOrder([(2, 0, 0), (0, 2, 0)])
            sage: TotallyDegenerateRing([0, 2, 4]).is_suborder(S), S.is_suborder(TotallyDegenerateRing([0, 2, 4]))
            (True, False)
        """
        try:
            other = self._as_order(other)
        except NoNaturalMap:
            return False
        return self._ambient is other._ambient and all(map(other._has_vector, self._arithmetic.generators))
