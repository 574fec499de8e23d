"""Reading roots or a polynomial from text. The text is parsed, never run."""

from __future__ import annotations

import re
from typing import Any

from sage.all import QQ, Integer

from ._display import brief
from ._input import check_degree

_TOKEN = re.compile(r"[0-9]+|[A-Za-z_]\w*|\*\*|\S", re.ASCII)
_DEEPEST_NESTING = 100
# Bits in one coefficient of a power.
_LARGEST_POWER = 10**7


class _Parser:
    """Recursive descent over ``+ - * / ^ ** ( )``, integers and one variable."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = _TOKEN.findall(text)[::-1]
        self.variable: str | None = None
        self.ring = QQ["x"]

    def fault(self, reason: str) -> ValueError:
        return ValueError(f"cannot read {brief(self.text)}: {reason}")

    def take(self, *options: str) -> str | None:
        return self.tokens.pop() if self.tokens and self.tokens[-1] in options else None

    def parse(self) -> Any:
        value = self.sum(0)
        if self.tokens:
            raise self.fault(f"unexpected {brief(self.tokens[-1])}")
        return value

    def sum(self, depth: int) -> Any:
        value = self.product(depth)
        while self.tokens and self.tokens[-1] in ("+", "-"):
            value += self.product(depth)
        return value

    def product(self, depth: int) -> Any:
        value = self.power(depth)
        # A bracket or the variable multiplies without a star, as in 2x(x - 1).
        while (operator := self.take("*", "/")) or (self.tokens and re.match(r"[(A-Za-z_]", self.tokens[-1])):
            factor = self.power(depth)
            if operator == "/" and factor.degree() != 0:
                raise self.fault("only division by a nonzero number is allowed")
            check_degree(value.degree() + factor.degree())
            value *= ~factor[0] if operator == "/" else factor
        return value

    def power(self, depth: int) -> Any:
        if depth > _DEEPEST_NESTING:
            raise self.fault("it is nested too deeply")
        if sign := self.take("+", "-"):
            return self.power(depth + 1) * (-1 if sign == "-" else 1)
        base = self.atom(depth)
        if not self.take("^", "**"):
            return base
        exponent = self.power(depth + 1)
        if exponent.degree() > 0 or not exponent[0].is_integer() or exponent[0] < 0:
            raise self.fault("an exponent must be a natural number")
        k = Integer(exponent[0])
        check_degree(base.degree() * k)
        if k * max([1, *(c.height().nbits() for c in base)]) * max(1, base.degree() * k) > _LARGEST_POWER:
            raise self.fault("a power is too large")
        return base**k

    def atom(self, depth: int) -> Any:
        if not self.tokens:
            raise self.fault("it ends too early")
        token = self.tokens.pop()
        if token == "(":
            value = self.sum(depth + 1)
            if not self.take(")"):
                raise self.fault(f"unexpected {brief(self.tokens[-1])}" if self.tokens else "a bracket is not closed")
            return value
        if token.isascii() and token.isdigit():
            return self.ring(Integer(token, 10))
        if len(token) > 1 or not token.isalpha():
            raise self.fault(f"unexpected {brief(token)}")
        if self.variable not in (None, token):
            raise self.fault("it has more than one variable")
        self.variable = token
        return self.ring.gen()


def parse_roots(text: str) -> Any:
    """Return the polynomial, or the list of numbers, that the text spells."""
    text = text.replace("\N{MINUS SIGN}", "-").strip()
    if re.search(r"(?<![0-9.])[A-Za-z_]|[0-9][A-Za-z_](?![0-9])", text):
        return _Parser(text).parse()
    if re.fullmatch(r"\[.*\]|\{.*\}|\([^()]*\)", text, re.DOTALL):
        text = text[1:-1]
    words = text.replace(",", " ").split()
    for word in words:
        if re.search(r"[.A-Za-z]", word):
            raise ValueError(f"a root must be an integer, not {brief(word)}")
    return [_Parser(word).parse()[0] for word in words]
