"""What all ambient algebras share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.all import QQ, cached_method

from ._ring_of_vectors import _RingOfVectors
from ._support import _input
from .algorithms._arithmetic import Rationals, Space, Variable
from .algorithms._hermite import diagonal
from .element import AlgebraElement


class _Algebra(_RingOfVectors):
    """A product of the Sage fields ``fields``."""

    Element: type = AlgebraElement

    def __init__(
        self, space: Space, fields: Sequence[Any], variable: Variable | None = None, names: Any = None
    ) -> None:
        self._ambient, self._fields = self, fields
        _RingOfVectors.__init__(self, space, QQ, variable, names)

    def _values(self, vector: Rationals) -> tuple[Any, ...]:
        """Return the components of an element."""
        return vector

    def _from_values(self, values: Sequence[Any]) -> Rationals:
        if len(values) != self._degree:
            raise ValueError(f"expected a vector of length {self._degree}, not {len(values)}")
        return tuple([_input.rational(v, "a value") for v in values])

    def _wrap(self, vector: Sequence[Any]) -> Any:
        return self.element_class(self, map(QQ, vector))

    def _element_constructor_(self, x: Any) -> Any:
        return self._wrap(self._vector(x))

    def _coerce_map_from_(self, other: Any) -> bool:
        if isinstance(other, _RingOfVectors):
            return other._ambient is self
        return QQ.has_coerce_map_from(other)

    @cached_method
    def basis(self) -> tuple[Any, ...]:
        r"""
        Return the basis that coordinates refer to. In `\QQ^n` it consists of the primitive idempotents.

        EXAMPLES::

            sage: from sage_tdring import SplitAlgebra
            sage: SplitAlgebra(2).basis()
            ((1, 0), (0, 1))
        """
        return tuple(map(self._wrap, diagonal([1] * self._degree)))
