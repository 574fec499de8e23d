"""What an algebra shares with its orders: reading and printing elements."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sage.all import QQ, ZZ, CommutativeRings, Integer, PolynomialRing
from sage.structure.parent import Parent

from ._support import _input
from ._support._display import brief
from .algorithms._arithmetic import Rationals, Space, Variable
from .element import AlgebraElement

_CATEGORY = CommutativeRings().Infinite()


class _RingOfVectors(Parent):
    """A ring whose elements are vectors of a space, and polynomials if it has a variable."""

    _ambient: Any
    _variable: Any

    def __init__(self, space: Space, base: Any, variable: Variable | None = None, names: Any = None) -> None:
        self._space, self._degree, self._variable = space, space.degree, variable
        Parent.__init__(self, base=base, names=names, category=_CATEGORY)

    def _polynomial_ring(self, base: Any) -> Any:
        return PolynomialRing(base, self.variable_name())

    def _has_variable_of(self, polynomials: Any) -> bool:
        return self._variable is not None and polynomials.variable_names() == self.variable_names()

    def _polynomial(self, vector: Rationals) -> Any:
        """Return the rational polynomial of least degree with this value."""
        if self._variable is None:
            raise TypeError(f"the elements of {self} are not polynomials: it is not given by roots or a polynomial")
        return self._polynomial_ring(QQ)(self._variable.coefficients(vector))

    def _evaluate(self, f: Any) -> Rationals:
        if self._variable is None:
            raise TypeError(f"the polynomial {brief(f)} has no values here: this ring is not given by roots")
        return self._variable.evaluate(_input.polynomial(f))

    def _vector(self, x: Any) -> tuple[Any, ...]:
        """Return the rational values of anything that names an element of the ambient algebra."""
        if isinstance(x, AlgebraElement):
            if x._space is self._space:
                return x._vector
            x = x._vector
        elif _input.is_rational(x):
            return self._space.scalar(_input.rational(x, "a scalar"))
        elif _input.is_polynomial(x):
            return self._evaluate(x)
        elif not _input.is_sequence(x):
            raise TypeError(f"{brief(x)} is not an element, an exact rational, a polynomial or a tuple of values")
        return self._ambient._from_values(_input.bounded_list(x, "the values"))

    def _format(self, vector: Rationals, show: Callable[[Any], str]) -> str:
        if self._variable is not None:
            return str(show(self._polynomial(vector)))
        return "(" + ", ".join([str(show(v)) for v in self._ambient._values(vector)]) + ")"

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

    def ambient(self) -> Any:
        r"""
        Return `\QQ^n`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<x> = TotallyDegenerateRing([0, 5, 12])
            sage: R.ambient()(x)
            (0, 5, 12)
        """
        return self._ambient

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
        return len(self._space.sizes) == 1

    def is_field(self, proof: bool = True) -> bool:
        r"""
        Return whether this ring is `\QQ`.

        EXAMPLES::

            sage: from sage_tdring import SplitAlgebra, TotallyDegenerateRing
            sage: SplitAlgebra(1).is_field(), TotallyDegenerateRing([7]).is_field()
            (True, False)
        """
        return self.is_integral_domain() and self.base_ring() is QQ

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
