"""The rows of a comparison, and the sizes past which one is skipped."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

from sage.all import QQ

from .._support._display import brief_rational, group_notation

SAMPLES = 6
# Past this degree, nothing runs over all subsets or all signs.
EXHAUSTIVE_DEGREE = 10


class Row(NamedTuple):
    """``agrees`` is ``None`` if the row was skipped."""

    statement: str
    claim: str
    paper: str
    computed: str
    agrees: bool | None


def show(value: Any) -> str:
    """Return a rational number, or the invariants of a group, as text."""
    return group_notation(value) if isinstance(value, tuple) else brief_rational(QQ(value))


def equal(statement: str, claim: str, paper: Any, computed: Any) -> Row:
    """Compare two exact values."""
    return Row(statement, claim, show(paper), show(computed), bool(paper == computed))


def close(statement: str, claim: str, paper: Any, computed: Any) -> Row:
    """Compare two real numbers to ten digits."""
    agrees = bool(abs(paper - computed) * 10**10 < abs(paper))
    return Row(statement, claim, f"{float(paper):.9g}", f"{float(computed):.9g}", agrees)


def always(statement: str, claim: str, cases: Iterable[Any]) -> Row:
    """Require every case to hold, and some case to exist."""
    results = list(map(bool, cases))
    return Row(statement, claim, "always", f"{sum(results)} of {len(results)} cases", bool(results) and all(results))


def skipped(statement: str, claim: str, reason: str = f"n > {EXHAUSTIVE_DEGREE}") -> Row:
    """Say that a row is too large to compute."""
    return Row(statement, claim, "", reason, None)
