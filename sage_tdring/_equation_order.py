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
        return self._wrap(self._variable.vector)

    def _is_generated_by_variable(self) -> bool:
        return True

    def defining_polynomial(self) -> Any:
        r"""
        Return `\chi`.

        EXAMPLES::

            sage: from sage_tdring import TotallyDegenerateRing
            sage: TotallyDegenerateRing([0, 5, 12]).defining_polynomial()
            x^3 - 17*x^2 + 60*x
        """
        return self._polynomial_ring(ZZ)(self._variable.minimal_polynomial().list())
