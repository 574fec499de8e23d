"""The cells of a matrix that is given as text: splitting a row, and reading an entry."""

from __future__ import annotations

import csv
import re
from fractions import Fraction

from sage.all import QQ, Rational

from .._support._display import brief
from .._support._parsing import parse_number

# Rows of cells that are not yet read as numbers.
Cells = list[list[str]]

_SEPARATORS = "&|;,\t"
_EXACT = re.compile(r"[-+]?[0-9]+(\s*[/^]\s*[0-9]+)*|[-+]?\s*\\[dt]?frac\s*\{\s*-?[0-9]+\s*\}\s*\{\s*[0-9]+\s*\}")
_DECIMAL = re.compile(r"[-+]?[0-9]+(?:\.(?P<decimals>[0-9]*))?(?:[eE]\+?(?P<exponent>[0-9]{1,2}))?")
# In much of the world, 2.000 is two thousand.
_THOUSANDS = re.compile(r"[-+]?[0-9]{1,3}\.000")
_LONGEST_DECIMAL = 40
_EXACT_IN_A_FLOAT = 2**53


def split_row(row: str) -> list[str]:
    """Split a row at its first kind of separator, or else at spaces. Empty cells at its end are padding."""
    row = row.strip(" ").removeprefix("|")
    unquoted = re.sub(r'"[^"]*"', "", row)
    for separator in _SEPARATORS:
        if separator in unquoted:
            row = row.rstrip(f"{separator} \t")
            return next(csv.reader([row], delimiter=separator, skipinitialspace=True), [])
    row = re.sub(r"\s*/\s*", "/", row)
    return [cell.strip('"') for cell in row.split()]


def _integer_with_a_point(cell: str) -> int | None:
    """Return an integer that NumPy or a spreadsheet wrote as 2.0 or 2.000e+00, unless it may have been rounded."""
    decimal = _DECIMAL.fullmatch(cell)
    if not decimal or len(cell) >= _LONGEST_DECIMAL or _THOUSANDS.fullmatch(cell):
        return None
    shows_every_digit = len(decimal["decimals"] or "") >= int(decimal["exponent"] or 0)
    value = Fraction(cell)
    if shows_every_digit and value.denominator == 1 and abs(value) < _EXACT_IN_A_FLOAT:
        return value.numerator
    return None


def _entry(cell: str, row_number: int) -> Rational:
    if _EXACT.fullmatch(cell):
        return parse_number(cell)
    value = _integer_with_a_point(cell)
    if value is None:
        raise ValueError(f"row {row_number}: {brief(cell)} is not an exact integer or fraction")
    return QQ(value)


def entries(cells: Cells) -> list[list[Rational]]:
    """Return the number in each cell."""
    return [[_entry(cell.strip(), number) for cell in row] for number, row in enumerate(cells, 1)]


def check_size(cells: Cells, height: int, width: int) -> None:
    """Refuse rows that do not have the size which their text announces."""
    if len(cells) != height or any(len(row) != width for row in cells):
        raise ValueError(f"the entries do not fill the {height} x {width} matrix that is announced")
