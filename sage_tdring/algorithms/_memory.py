"""Refusing work that would run out of memory, before it starts."""

from __future__ import annotations

_BUDGET = 4 << 30


def check_memory(size: int, what: str, budget: int = _BUDGET) -> None:
    """Refuse if ``size``, an estimate in bytes, is past the budget."""
    if size > budget:
        raise MemoryError(
            f"{what} would need about {size / 2**30:.1f} GB, past the limit of {budget / 2**30:.1f} GB; "
            "see the sizes under 'Performance and limits' in the manual"
        )


def explained(error: Exception) -> Exception:
    """Return an error of PARI as it is, unless it is a stack overflow."""
    if "stack overflows" not in str(error):
        return error
    return MemoryError("this is too large for PARI's stack; pari.allocatemem(0, bytes) raises its limit")
