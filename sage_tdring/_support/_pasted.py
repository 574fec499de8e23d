"""What surrounds a value that is pasted from a paper or from another system: typeset signs, a prompt and a name."""

from __future__ import annotations

import re
import unicodedata

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")
# What typesetting puts in the place of each plain sign.
_TYPESET = {
    "-": r"[\u2010-\u2015\u2212\ufe63]",
    "*": r"[\u00b7\u00d7\u2022\u2217\u2219\u22c5]|\\(cdot|times)(?![A-Za-z])",
    " ": r"\\[,;! ]|\\(left|right|[Bb]ig[lr]?)(?![A-Za-z])|[$\u200b\u2062\ufeff]",
}
_MATH_MODES = (("$$", "$$"), ("$", "$"), (r"\(", r"\)"), (r"\[", r"\]"))
_PROMPT = re.compile(
    r"""\s*(?:
        gap> | sage: | julia> | >{1,3}(?=\s) | \?(?=\s)
      | %[0-9]+\s*=                                     # GP
      | (?:In|Out)\s?\[[0-9]+\](?://\w+Form)?\s*(?::=|=|:)  # Mathematica and Jupyter
    )""",
    re.VERBOSE,
)
_ASSIGNMENT = re.compile(
    r"""\s*(?P<name>\\?[^\W\d]\w*(?:(?<=_)\{\w+\})?)
    (?:\(\s*(?P<argument>\\?[^\W\d]\w*)\s*\))?
    \s*(?::=|=(?!=)|<-)""",
    re.VERBOSE,
)
# GAP and Magma break a long integer with a backslash.
_BROKEN_INTEGER = re.compile(r"(?<=[0-9])\\\r?\n *(?=[0-9])")


def _as_exponent(superscripts: re.Match[str]) -> str:
    return f"^({superscripts[0].translate(_SUPERSCRIPTS)})"


def keyboard_signs(text: str) -> str:
    """Return text from a paper or from LaTeX in the signs of a keyboard, with the spaces at its ends."""
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻]+", _as_exponent, text)
    for sign, pattern in _TYPESET.items():
        text = re.sub(pattern, sign, text)
    return unicodedata.normalize("NFKC", text)


def with_whole_integers(text: str) -> str:
    """Return the text with each integer on one line."""
    return _BROKEN_INTEGER.sub("", text)


def without_math_mode(text: str) -> str:
    """Return what stands between LaTeX's marks for mathematics, if they enclose the whole text."""
    formula = text.strip().rstrip(".,;")
    for opening, closing in _MATH_MODES:
        if formula.startswith(opening) and formula[len(opening) :].endswith(closing):
            return formula[len(opening) : -len(closing)]
    return text


def without_prompt(text: str) -> str:
    """Return the text without a leading prompt, or the number that a system gave to its output."""
    if prompt := _PROMPT.match(text):
        return text[prompt.end() :]
    return text


def assignment(text: str) -> re.Match[str] | None:
    """Return a leading ``A =``, ``f :=`` or ``f(x) =``, with the groups ``name`` and ``argument``."""
    return _ASSIGNMENT.match(text)
