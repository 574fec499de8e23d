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

from collections.abc import Callable
from typing import Any

from sage.all import QQ, ZZ, CommutativeRings, Integer, cached_method
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from ._support import _input
from ._support._display import brief
from .algorithms._hermite import diagonal
from .element import SplitAlgebraElement

_CATEGORY = CommutativeRings().Infinite()


class _RingOfTuples(Parent):
    r"""What `\QQ^n` shares with its orders."""

    def __init__(self, degree: int, base: Any, names: Any = None) -> None:
        self._degree = degree
        Parent.__init__(self, base=base, names=names, category=_CATEGORY)

    def _evaluate(self, f: Any) -> tuple[Any, ...]:
        raise TypeError(f"the polynomial {brief(f)} has no values here: this ring is not given by roots")

    def _vector(self, x: Any) -> tuple[Any, ...]:
        """Return the rational values of anything that names an element of the ambient algebra."""
        if isinstance(x, SplitAlgebraElement):
            x = x._values
        elif _input.is_rational(x):
            return (_input.rational(x, "a scalar"),) * self._degree
        elif _input.is_polynomial(x):
            return self._evaluate(x)
        elif not _input.is_sequence(x):
            raise TypeError(f"{brief(x)} is not an element, an exact rational, a polynomial or a tuple of values")
        values = _input.bounded_list(x, "the values")
        if len(values) != self._degree:
            raise ValueError(f"expected a vector of length {self._degree}, not {len(values)}")
        return tuple([_input.rational(v, "a value") for v in values])

    def _format(self, values: tuple[Any, ...], show: Callable[[Any], str]) -> str:
        return "(" + ", ".join([str(show(v)) for v in values]) + ")"

    def _an_element_(self) -> Any:
        return self.basis()[-1] + 1

    def degree(self) -> Any:
        r"""
        Return `n`, the number of coordinates.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.degree(), R.ambient().degree()
            (3, 3)
        """
        return Integer(self._degree)

    def ambient(self) -> SplitAlgebra:
        r"""
        Return `\QQ^n`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ambient()(x)
            (0, 5, 12)
        """
        return SplitAlgebra(self._degree)

    def characteristic(self) -> Any:
        r"""
        Return 0.

        EXAMPLES::

            sage: from sage_tdring import SplitAlgebra
            sage: SplitAlgebra(3).characteristic()
            0
        """
        return ZZ.zero()

    def is_integral_domain(self, proof: bool = True) -> bool:
        r"""
        Return whether there are no zero divisors, which is so only in degree 1.

        EXAMPLES::

            sage: from sage_tdring import SplitAlgebra
            sage: SplitAlgebra(1).is_integral_domain(), SplitAlgebra(2).is_integral_domain()
            (True, False)
        """
        return self._degree == 1

    def is_field(self, proof: bool = True) -> bool:
        r"""
        Return whether this ring is `\QQ`.

        EXAMPLES::

            sage: from sage_tdring import SplitAlgebra, TotallyDegenerateRing
            sage: SplitAlgebra(1).is_field(), TotallyDegenerateRing([7]).is_field()
            (True, False)
        """
        return self._degree == 1 and self.base_ring() is QQ

    def gens(self) -> tuple[Any, ...]:
        r"""
        Return generators over the base ring.

        EXAMPLES::

            sage: from sage_tdring import SplitAlgebra, TotallyDegenerateRing
            sage: SplitAlgebra(2).gens(), TotallyDegenerateRing([0, 5]).gens()
            (((1, 0), (0, 1)), (x,))
        """
        return self.basis()

    def ngens(self) -> int:
        r"""
        Return the number of :meth:`gens`.

        EXAMPLES::

            sage: from sage_tdring import SplitAlgebra, TotallyDegenerateRing
            sage: SplitAlgebra(2).ngens(), TotallyDegenerateRing([0, 5]).ngens()
            (2, 1)
        """
        return len(self.gens())

    def gen(self, i: int = 0) -> Any:
        r"""
        Return one of :meth:`gens`; for `\ZZ[x]/(\chi)`, the class of `x`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 5, 12]).gen().values()
            (0, 5, 12)
        """
        return self.gens()[i]

    def random_element(self, *args: Any, **kwds: Any) -> Any:
        r"""
        Return a random combination of the basis. Arguments go to the base ring's method.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.random_element(-100, 100) in R
            True
        """
        return self.sum(self.base_ring().random_element(*args, **kwds) * b for b in self.basis())


class SplitAlgebra(UniqueRepresentation, _RingOfTuples):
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

    Element = SplitAlgebraElement

    @staticmethod
    def __classcall_private__(cls: type, degree: Any) -> Any:
        n = _input.integer(degree, "the degree", least=1)
        _input.check_degree(n)
        return UniqueRepresentation.__classcall__(cls, n)

    def __init__(self, degree: int) -> None:
        _RingOfTuples.__init__(self, degree, QQ)

    def _repr_(self) -> str:
        return f"Split algebra Q^{self._degree}"

    def _latex_(self) -> str:
        return rf"\Bold{{Q}}^{{{self._degree}}}"

    def _element_constructor_(self, x: Any) -> Any:
        return self.element_class(self, self._vector(x))

    def _coerce_map_from_(self, other: Any) -> bool:
        if isinstance(other, _RingOfTuples):
            return other._degree == self._degree
        return QQ.has_coerce_map_from(other)

    @cached_method
    def basis(self) -> tuple[Any, ...]:
        r"""
        Return the primitive idempotents.

        EXAMPLES::

            sage: from sage_tdring import SplitAlgebra
            sage: SplitAlgebra(2).basis()
            ((1, 0), (0, 1))
        """
        return tuple(map(self, diagonal([1] * self._degree)))
