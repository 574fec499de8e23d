"""Equality of parents that some data determine."""

from __future__ import annotations

from typing import Any


class _Determined:
    """Mixin for a parent that some data determine, such as an order. Equal orders may be different objects."""

    def _data(self) -> tuple[Any, ...]:
        raise NotImplementedError

    def _is_twin(self, other: object) -> bool:
        return self is other or (isinstance(other, _Determined) and self._data() == other._data())

    def __eq__(self, other: object) -> bool:
        return self._is_twin(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self._data())

    def _coerce_map_from_(self, other: Any) -> bool:
        return self._is_twin(other)
