"""Reading a matrix that is typed, pasted or saved: what may surround it, and which form it has."""

from __future__ import annotations

import codecs
import csv
import re
from pathlib import Path
from typing import Any

from sage.all import Rational

from .._support import _pasted
from .._support._display import brief
from ._cells import Cells, entries
from ._matrix_forms import bracket_cells, call_cells, display_cells, latex_cells
from ._matrix_tables import Ambiguous, is_title, require_no_operation, table_cells

_LINE_WITHOUT_CONTENT = re.compile(
    r"""[ ,;\t]*                    # the empty cells of a spreadsheet
      | sep=.                       # its separator
      | \s*\#+(\s.*)?               # a comment
      | \s*(```|~~~)[\w+ -]*        # Markdown's fence
      | [ |:]*[-=]{2}[-= |:]*       # and its rule
    """,
    re.VERBOSE,
)


def _without_name(text: str) -> str:
    """Return the text without a prompt, the marks of LaTeX, and a name such as ``A =``."""
    text = _pasted.without_math_mode(_pasted.without_prompt(text))
    named = _pasted.assignment(text)
    if named and not named["argument"]:
        return text[named.end() :]
    return text


def _cells(text: str) -> Cells:
    text = _without_name(text)
    if "\\begin" in text:
        return latex_cells(text)
    # A table keeps its leading spaces, which may be a blank corner.
    text = _pasted.keyboard_signs(text.replace("\\\\", "\n"))
    if (cells := display_cells(text.strip())) is not None:
        return cells
    if not re.search(r"[\[{]|^\s*[\w.]*\s*\(", text):
        return table_cells(text)
    statement = re.sub(r"(?:;;|[;:.,])$", "", text.strip()).strip()
    if (cells := call_cells(statement)) is not None:
        return cells
    return bracket_cells(statement)


def parse_matrix(text: str) -> list[list[Rational]]:
    """Return the rows that the text spells, below a title if it has one."""
    lines = _pasted.with_whole_integers(text).splitlines()
    lines = [line for line in lines if not _LINE_WITHOUT_CONTENT.fullmatch(line)]
    try:
        return entries(_cells("\n".join(lines)))
    except Ambiguous:
        raise
    except ValueError:
        if len(lines) < 2 or not is_title(_pasted.keyboard_signs(lines[0])):
            raise
    title, *rest = lines
    require_no_operation(title)
    return entries(_cells("\n".join(rest)))


def _decoded(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16")
    if b"\0" in data:
        raise ValueError("it is not UTF-8 text; save it as UTF-8")
    return data.decode("utf-8-sig")


def is_file(word: str) -> bool:
    """Return whether a word of the command line names a file or a pipe."""
    try:
        return Path(word).exists() and not Path(word).is_dir()
    except (OSError, ValueError):
        return False


def read_matrix(word: str) -> list[list[Any]]:
    """Return the rows of a matrix that is typed out or is in a file."""
    try:
        if is_file(word):
            return parse_matrix(_decoded(Path(word).read_bytes()))
        if re.fullmatch(r"[^\s,;\[({]*[A-Za-z][^\s,;\[({]*", word):
            raise ValueError("there is no such file")
        return parse_matrix(word)
    except UnicodeDecodeError:
        raise ValueError(f"{word}: it is not UTF-8 text; save it as UTF-8") from None
    except (OSError, ValueError, csv.Error) as error:
        raise ValueError(f"{brief(word)}: {error}") from None
