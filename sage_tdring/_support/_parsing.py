"""Reading roots or a polynomial from text. The text is parsed from end to end, never run."""

from __future__ import annotations

import re
from typing import Any

from sage.all import QQ, Integer, Rational

from . import _pasted
from ._display import brief
from ._input import check_degree
from ._types import Polynomial

# GAP writes x_1, and LaTeX x_{1}.
_INDEXED = r"[^\W\d_](?:_[0-9]+|_\{[0-9]+\})"
# This could be a product, or a variable with an index. As one token, it is refused.
_BRACKETED_INDEX = r"[^\W\d_]\[[0-9]+\]"
_NAME = rf"\\[A-Za-z]+|{_INDEXED}|{_BRACKETED_INDEX}|[^\W\d]\w*"
_TOKEN = re.compile(rf"[0-9]+|{_NAME}|\*\*|\S")
_BRACKETS = {"(": ")", "[": "]", "{": "}"}
_FRACTIONS = (r"\frac", r"\dfrac", r"\tfrac")
_GREEK = "alpha beta gamma delta zeta eta theta lambda mu nu xi rho sigma tau phi chi psi omega"
# Functions that take a list of coefficients, and whether it starts with the constant.
_STARTS_WITH_CONSTANT = {"Polynomial": True, "Polrev": True, "Pol": False, "poly1d": False}
_CALL = re.compile(rf"(?:np\.|numpy\.)?({'|'.join(_STARTS_WITH_CONSTANT)})\((.*)\)", re.DOTALL)
_DEEPEST_NESTING = 100
# Bits in one coefficient of a power.
_LARGEST_POWER = 10**7


def _unreadable(text: str, reason: str) -> ValueError:
    return ValueError(f"cannot read {brief(text.strip())}: {reason}")


def _is_variable(token: str) -> bool:
    is_letter = len(token) == 1 and token.isalpha()
    is_greek = token.removeprefix("\\") in _GREEK.split()
    return is_letter or is_greek or bool(re.fullmatch(_INDEXED, token))


class _Parser:
    r"""Recursive descent over ``+ - * / ^ ** ( ) \frac``, integers and one variable."""

    def __init__(self, text: str) -> None:
        self.text = text
        # The next token is the last in the list.
        self.tokens = _TOKEN.findall(text)[::-1]
        self.variable: str | None = None
        self.ring = QQ["x"]

    def fault(self, reason: str) -> ValueError:
        return _unreadable(self.text, reason)

    def unexpected(self, token: str) -> ValueError:
        if token == ".":
            return self.fault("unexpected '.'; write exact integers or fractions, without a decimal point")
        return self.fault(f"unexpected {brief(token)}")

    def peek(self) -> str:
        if not self.tokens:
            return ""
        return self.tokens[-1]

    def take(self, *options: str) -> str | None:
        if self.peek() in options:
            return self.tokens.pop()
        return None

    def parse(self) -> Polynomial:
        value = self.sum(0)
        if self.tokens:
            raise self.unexpected(self.peek())
        return value

    def sum(self, depth: int) -> Polynomial:
        value = self.product(depth)
        while self.peek() in ("+", "-"):
            value += self.product(depth)
        return value

    def product(self, depth: int) -> Polynomial:
        value = self.power(depth)
        while True:
            if self.take("/"):
                value = self.quotient(value, self.power(depth))
            elif self.take("*") or self.has_factor_without_star(value):
                factor = self.power(depth)
                check_degree(value.degree() + factor.degree())
                value *= factor
            else:
                return value

    def has_factor_without_star(self, value: Polynomial) -> bool:
        """Return whether a bracket or the variable comes next, as in 2x(x - 1)."""
        if self.peek() in _FRACTIONS and value.is_constant():
            raise self.fault("a number before a fraction could be a factor or a whole part; put * or + between them")
        return self.peek() in _BRACKETS or bool(re.match(_NAME, self.peek()))

    def quotient(self, numerator: Polynomial, denominator: Polynomial) -> Polynomial:
        if denominator.degree() != 0:
            raise self.fault("only division by a nonzero number is allowed")
        return numerator * ~denominator[0]

    def power(self, depth: int) -> Polynomial:
        if depth > _DEEPEST_NESTING:
            raise self.fault("it is nested too deeply")
        if self.take("+"):
            return self.power(depth + 1)
        if self.take("-"):
            return -self.power(depth + 1)
        base = self.atom(depth)
        if not self.take("^", "**"):
            return base
        exponent = self.power(depth + 1)
        if exponent.degree() > 0 or not exponent[0].is_integer() or exponent[0] < 0:
            raise self.fault("an exponent must be a natural number")
        k = Integer(exponent[0])
        degree = base.degree() * k
        check_degree(degree)
        bits_of_base = max((c.height().nbits() for c in base), default=1)
        if k * bits_of_base * max(1, degree) > _LARGEST_POWER:
            raise self.fault("a power is too large")
        return base**k

    def atom(self, depth: int) -> Polynomial:
        if not self.tokens:
            raise self.fault("it ends too early")
        token = self.tokens.pop()
        if token in _BRACKETS:
            return self.bracket(token, depth)
        if token in _FRACTIONS:
            numerator = self.part_of_fraction(depth)
            denominator = self.part_of_fraction(depth)
            return self.quotient(numerator, denominator)
        if token.isascii() and token.isdigit():
            return self.ring(Integer(token, 10))
        if not _is_variable(token):
            raise self.unexpected(token)
        if self.variable not in (None, token):
            raise self.fault("it has more than one variable")
        self.variable = token
        return self.ring.gen()

    def bracket(self, opening: str, depth: int) -> Polynomial:
        value = self.sum(depth + 1)
        if not self.tokens:
            raise self.fault("a bracket is not closed")
        if not self.take(_BRACKETS[opening]):
            raise self.unexpected(self.peek())
        return value

    def part_of_fraction(self, depth: int) -> Polynomial:
        if not self.take("{"):
            raise self.fault("both parts of a fraction need braces")
        return self.bracket("{", depth)


def plain(text: str) -> str:
    """Return text from a paper or from LaTeX, in the signs of a keyboard."""
    return _pasted.keyboard_signs(text).strip()


def has_variable(text: str) -> bool:
    """Return whether the text has Magma's ``$.1``, or a letter that is no part of a number such as 1e3."""
    if "$.1" in text:
        return True
    rest = re.sub(r"[0-9.][eE][-+]?[0-9]", "", plain(text))
    return any(c.isalpha() or c == "_" for c in rest)


def _with_exponents_lowered(text: str) -> str:
    """Return on one line a polynomial that has its exponents on the line above, as NumPy and Maple print it."""
    lines = [line for line in text.splitlines() if line.strip()]
    if len(lines) < 2 or not any(re.fullmatch(r"[0-9 ]+", line) for line in lines[:-1]):
        return text
    if len(lines) > 2:
        raise _unreadable(text, "a line has only numbers, which may be exponents; write the polynomial with ^")
    exponents, line = lines
    # From the right, so that the columns further left stay where they are.
    for exponent in reversed(list(re.finditer("[0-9]+", exponents))):
        before = line[: exponent.start()]
        below = line[exponent.start() : exponent.end()]
        after = line[exponent.end() :]
        follows_base = len(before) == exponent.start() and (before[-1:].isalpha() or before.endswith(")"))
        if below.strip() or not follows_base:
            raise _unreadable(text, "the numbers on the first line do not stand where exponents would")
        line = f"{before}^{exponent[0]} {after}"
    return line


def _formula(text: str) -> str:
    """Return the text in plain signs, without a prompt, the marks of LaTeX, a final ``= 0`` or punctuation."""
    formula = _with_exponents_lowered(_pasted.with_whole_integers(text))
    formula = _pasted.without_prompt(formula)
    # Magma's variable has no name until it is given one. Its index keeps it apart from a plain x.
    formula = re.sub(r"\$\.([0-9]+)", r" x_\1", formula)
    formula = _pasted.without_math_mode(formula)
    if "$" in formula:
        raise _unreadable(text, "dollar signs must enclose the whole polynomial")
    formula = re.sub(r"(?:;;|[.,;:])$", "", plain(formula))
    formula = re.sub(r"==?\s*0\s*$", "", formula).strip()
    if re.search(r"[\w)\]}][ \t]*[\r\n]\s*[\w(\[{\\]", formula):
        raise _unreadable(text, "no sign joins its lines, so they may be two polynomials")
    return formula


def _from_coefficients(function: str, items: str) -> Polynomial:
    coefficients = [parse_number(item.strip()) for item in items.split(",")]
    check_degree(len(coefficients) - 1)
    if not _STARTS_WITH_CONSTANT[function]:
        coefficients.reverse()
    return QQ["x"](coefficients)


def _check_name(named: re.Match[str], variable: str | None) -> None:
    """Refuse an equation that only looks like the naming of a polynomial, as x = x^2 - 1 does."""
    if variable is None:
        is_name = named["argument"] not in (None, named["name"])
    else:
        # A superscript is often lost in copying, which makes x2 of a square.
        is_name = named["name"].rstrip("0123456789") != variable
    if not is_name:
        raise _unreadable(named.string, "unexpected '='; bring all terms of an equation to its left side")
    if variable and named["argument"] not in (None, variable):
        raise _unreadable(named.string, "it has more than one variable")


def parse_polynomial(text: str) -> Polynomial:
    """Return the polynomial that the text spells. It may start with a name such as ``f(x) =``, or end with ``= 0``."""
    formula = _formula(text)
    named = _pasted.assignment(formula)
    if named:
        formula = formula[named.end() :].strip()
    if call := _CALL.fullmatch(formula):
        function, formula = call.groups()
        if items := re.fullmatch(r"\s*\[([^\[\]]*)\]\s*", formula):
            return _from_coefficients(function, items[1])
        if function != "Polynomial":
            raise _unreadable(text, f"{function} must have one list of coefficients")
        # This is how Julia prints a polynomial, with 1//2 for a half.
        formula = formula.replace("//", "/")
    parser = _Parser(formula)
    polynomial = parser.parse()
    if named:
        _check_name(named, parser.variable)
    return polynomial


def parse_number(word: str) -> Rational:
    """Return the rational number that plain text spells."""
    without_fractions = re.sub(r"\\[dt]?frac(?![A-Za-z])", "", word)
    if "." in word or any(c.isalpha() for c in without_fractions):
        raise ValueError(f"an exact number is needed, not {brief(word)}")
    return _Parser(word).parse()[0]


def _has_commas_between_thousands(text: str) -> bool:
    has_leading_zero = re.search(r"[0-9],0[0-9]{2}\b", text)
    spaces_separate = re.search(r"[0-9] +[0-9]", text)
    has_group_of_three = re.search(r",[0-9]{3}\b", text)
    return bool(has_leading_zero or (spaces_separate and has_group_of_three))


def _parse_numbers(text: str) -> list[Any]:
    """Return the numbers in plain text. If there are commas they separate; if not, spaces do."""
    text = re.sub(r"\s*([*/^])\s*|\s*([-+])\s+", r"\1\2", text)
    if "," not in text:
        return list(map(parse_number, text.split()))
    if _has_commas_between_thousands(text):
        raise _unreadable(text, "write numbers without commas between the thousands")
    words = []
    for item in text.split(","):
        # A space between two numbers can only separate them.
        words += re.split(r"(?<=[0-9)])\s+(?=[0-9])", item.strip())
    return [parse_number(word) for word in words if word]


def parse_roots(text: str) -> Any:
    """Return the polynomial, or the list of numbers, that the text spells."""
    if has_variable(text):
        return parse_polynomial(text)
    if re.search(r"[0-9](\\,|[\u2009\u202f])[0-9]{3}\b", text):
        raise _unreadable(text, "write numbers without thin spaces between the thousands")
    text = plain(text).replace("\\{", "{").replace("\\}", "}")
    if re.fullmatch(r"\[.*\]|\{.*\}|\([^()]*\)", text, re.DOTALL):
        text = text[1:-1]
    return _parse_numbers(text)
