"""Tables of text and formulas. Text stays text in a terminal, a browser, LaTeX and a spreadsheet."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from sage.all import table

_IN_LATEX = {ord(c): f"\\{c}" for c in "#$%&_{}"} | {
    ord(c): f"\\text{name}{{}}"
    for c, name in zip("\\^~<>|", ("backslash", "asciicircum", "asciitilde", "less", "greater", "bar"))
}
# Sage would read dollars and backslashes as mathematics.
_IN_HTML = {ord(c): f"&#{ord(c)};" for c in "<>&\"'$\\"}
_STARTS_OF_FORMULAS = tuple("=+-@")


class Formula(str):
    """A cell that is mathematics. It is its text for a terminal, and ``source`` is its LaTeX."""

    source: str

    def __new__(cls, text: str, source: str = "") -> Formula:
        formula = super().__new__(cls, text)
        # A paper does not have Sage's macro, and a blank line would end the formula.
        formula.source = re.sub(r"\n\s*\n", "\n", str(source).replace(r"\Bold{", r"\mathbf{")).strip()
        return formula


def _in_latex(cell: str) -> str:
    if isinstance(cell, Formula):
        # Two dollar signs with nothing between them would start a display.
        return f"${cell.source or ' '}$"
    text = " ".join(cell.translate(_IN_LATEX).split())
    # The \\ that ends the row before would take these for its own.
    if text.startswith(("[", "*")):
        return f"{{{text}}}"
    return text


def in_formula(cell: str) -> str:
    """Return the LaTeX of a cell as a part of a larger formula."""
    if isinstance(cell, Formula):
        return cell.source
    if re.fullmatch(r"[0-9\[\], ]*", cell):
        return cell
    return rf"\text{{{_in_latex(cell)}}}"


def _in_html(cell: str) -> str:
    is_number = re.fullmatch(r"[-0-9/.]+", cell)
    if is_number or not isinstance(cell, Formula):
        return cell.translate(_IN_HTML)
    formula = rf"\({cell.source}\)".translate(_IN_HTML)
    return f'<span class="tex2jax_process mathjax_process">{formula}</span>'


def in_spreadsheet(text: str) -> str:
    """Return the text, behind an apostrophe if a spreadsheet would evaluate it."""
    if text.lstrip().startswith(_STARTS_OF_FORMULAS):
        return f"'{text}"
    return text


def plain_table(rows: Sequence[Sequence[str]]) -> str:
    """Return a heading and some rows as text. Sage's tables draw their rules differently in each version."""
    widths = [max(map(len, column)) for column in zip(*rows)]
    lines = [rows[0], ["-" * width for width in widths], *rows[1:]]
    return "\n".join("   ".join(map(str.ljust, row, widths)).rstrip() for row in lines)


class TextTable(table):
    """A Sage table of strings, which are text unless they are a ``Formula``. Sage's own takes them for markup."""

    def _escaped(self, escape: Callable[[str], str]) -> table:
        return table([list(map(escape, row)) for row in self._rows], **self.options())

    def _latex_(self) -> str:
        return self._escaped(_in_latex)._latex_()

    def _html_(self) -> str:
        body = self._escaped(_in_html)._html_()
        return f'<div class="tex2jax_ignore mathjax_ignore">{body}</div>'

    def transpose(self) -> TextTable:
        """Return the table with rows and columns exchanged."""
        plain = super().transpose()
        return TextTable(plain._rows, **plain.options())
