"""A matrix as a table without brackets: rows of numbers, CSV or Markdown, with the labels that programs add."""

from __future__ import annotations

import re

from .._support._display import brief
from ._cells import Cells, split_row

_LABEL = re.compile(r"[^\W\d][\w .:()-]*")
_MISSING = {"nan", "na", "inf", "null", "none"}
_TITLE = re.compile(
    r"""(?:[0-9]+\ ?[x*]\ ?[0-9]+\ )?          # a size
    [^\W\d]
    (?: [\w ,.:()]
      | (?<=\w)['-](?=\w)                      # within a word
      | (?<=\w\w\ )-(?=\ [^\W\d]{3})           # a dash between words
      | (?<=[0-9])\*(?=[0-9])                  # within a size
    )*=?""",
    re.VERBOSE,
)
# With one of these words, the numbers below may not be the entries of the matrix that is meant.
_OPERATION = re.compile(
    r"""(?<![a-z])(?:
        transpos[a-z]* | inv | inver[st][a-z]* | adjoint | adjugate | negat[a-z]* | minus | plus | times | twice | half
      | doubled? | multipl[a-z]* | divided | scal[ei][a-z]* | squared | cubed | power | exp | det | determinant
      | mod | modulo | gf | finite\ field | columns | column[ _-]?(?:major|wise|matrix) | by\ column
      | units\ of | hundreds | thousands | millions | sqrt | ^x\ ?10+$
    )(?![a-z])""",
    re.IGNORECASE | re.VERBOSE,
)


class Ambiguous(ValueError):
    """The text can be read in two ways."""


def require_no_operation(heading: str) -> None:
    """Refuse a title or a header that says to do something with the numbers."""
    if word := _OPERATION.search(heading):
        raise Ambiguous(f"{brief(word[0])} could change the meaning of the numbers; give the matrix itself")


def is_title(line: str) -> bool:
    """Return whether a line is a title: words, with no sign of arithmetic, and not a row with a faulty entry."""
    line = line.strip(" ,;\t")
    if line.startswith('"') and line.endswith('"'):
        line = line[1:-1]
    if not _TITLE.fullmatch(line) or line.count("(") != line.count(")"):
        return False
    cells = [cell for cell in split_row(line) if cell.strip()]
    if _are_words(cells):
        return True
    has_long_word = re.search(r"[^\W\d]{3}", line)
    return bool(has_long_word) and cells[0].lower() not in _MISSING


def _is_word(cell: str) -> bool:
    """Return whether a cell is a label, and neither a number nor a missing one."""
    cell = cell.strip()
    return bool(_LABEL.fullmatch(cell)) and cell.lower() not in _MISSING


def _are_words(cells: list[str]) -> bool:
    return all(map(_is_word, cells))


def _are_labels(cells: list[str]) -> bool:
    """Return whether the cells are words, or count from 0 or from 1."""
    numbers = [str(k) for k in range(len(cells) + 1)]
    return _are_words(cells) or [cell.strip() for cell in cells] in (numbers[:-1], numbers[1:])


def _has_header_and_index(table: Cells, is_indented: bool) -> bool:
    """Return whether the first row and the first column are labels. ``is_indented`` speaks of that row alone."""
    header, *body = table
    n = len(body)
    if not body or any(len(row) != n + 1 for row in body) or len(header) not in (n, n + 1):
        return False
    column_labels = header[-n:]
    row_labels = [row[0] for row in body]
    is_blank = not header[0].strip()
    # Only a corner that is blank or a word shows that numbers are labels.
    if len(header) == n:
        has_corner = is_indented
    else:
        has_corner = is_blank or _is_word(header[0])
    if (has_corner or _is_word(row_labels[0])) and _are_labels(column_labels) and _are_labels(row_labels):
        if column_labels != row_labels and sorted(column_labels) == sorted(row_labels):
            raise Ambiguous("the rows and the columns have the same labels in different orders")
        return True
    if is_blank:
        raise Ambiguous("the corner is blank, but the labels are neither words nor the numbers from 0 or 1 in order")
    return False


def _has_index(table: Cells) -> bool:
    return all(len(row) == len(table) + 1 and _is_word(row[0]) for row in table)


def _has_header(table: Cells) -> bool:
    header, *body = table
    if len(body) < 2 or any(len(row) != len(body) for row in table) or not _are_labels(header):
        return False
    if not _are_words(header):
        raise Ambiguous("the first row could be a header or a row too many; remove it, or keep the index column")
    return True


def _lines(text: str) -> list[str]:
    """Return the rows. A semicolon ends a row on a single line or at the end of one, and otherwise ends a cell."""
    lines = [line for line in text.splitlines() if line.strip()]
    if len(lines) == 1:
        return lines[0].split(";")
    return [line.rstrip("; ") for line in lines]


def table_cells(text: str) -> Cells:
    """Return the cells of a table, without its header, its column of labels and the empty columns to its left."""
    lines = [line for line in _lines(text) if split_row(line)]
    table = [split_row(line) for line in lines]
    while table and all(len(row) > 1 and not row[0].strip() for row in table):
        table = [row[1:] for row in table]
    if not table:
        return table
    is_indented = len(lines) > 1 and lines[0].startswith(" ") and not lines[1].startswith(" ")
    if _has_header_and_index(table, is_indented):
        labels = table[0] + [row[0] for row in table]
        table = [row[1:] for row in table[1:]]
    elif _has_index(table):
        labels = [row[0] for row in table]
        table = [row[1:] for row in table]
    elif _has_header(table):
        labels = table[0]
        table = table[1:]
    else:
        labels = []
    require_no_operation(" ".join(labels))
    return table
