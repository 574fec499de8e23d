"""What the rings Z[x]/(chi) have beyond other orders."""

from __future__ import annotations

from typing import Any

from sage.all import ZZ


class _EquationOrder:
    """Mixin for an order that its variable generates."""

    _variable: Any
    _wrap: Any
    _polynomial_ring: Any

    def _an_element_(self) -> Any:
        return self.gens()[0]

    def _is_generated_by_variable(self) -> bool:
        return True

    def gens(self) -> tuple[Any, ...]:
        r"""
        Return the class of `x`, which generates the ring.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: R.<t> = TotallyDegenerateRing([0, 5, 12])
            sage: R.gens()
            (t,)
        """
        return (self._wrap(self._variable.vector),)

    def defining_polynomial(self) -> Any:
        r"""
        Return `\chi`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 5, 12]).defining_polynomial()
            x^3 - 17*x^2 + 60*x
        """
        return self._polynomial_ring(ZZ)(self._variable.minimal_polynomial().list())
