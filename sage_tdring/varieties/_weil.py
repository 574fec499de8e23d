"""Weil polynomials: their labels in the LMFDB, which of them varieties have, and the CM type of an ordinary one."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import product
from math import prod
from string import ascii_lowercase
from typing import Any

from sage.all import ZZ, ComplexIntervalField, Integer
from sage.rings.real_mpfi import RealIntervalFieldElement as Interval

from .._support import _input, _polynomials
from .._support._boundary import guarded
from .._support._display import brief
from .._support._pari import pari
from .._support._progress import step
from .._support._types import Polynomial
from ..algorithms._real_roots import polynomial_with_signs, real_roots

_X = ZZ["x"]
_QUICK_DIMENSION = 7
# The CM type takes a resolvent of degree 2^(g - 1), and the characteristic a proof that it is prime.
_CM_DIMENSION_LIMIT = 12
_PRIME_DIGITS_LIMIT = 1000


def looks_like_label(data: Any) -> bool:
    """Return whether the data are text that starts as only a label does."""
    return isinstance(data, str) and bool(re.match(r"\s*[0-9]+\.[0-9]+\.", data))


def is_elliptic_curve(data: Any) -> bool:
    """Return whether the data are one of Sage's elliptic curves, without loading their modules."""
    return any(cls.__name__ == "EllipticCurve_generic" for cls in type(data).__mro__)


def _code(a: Integer) -> str:
    return "a" * (a < 0) + "".join(ascii_lowercase[digit] for digit in abs(a).digits(26, padto=1)[::-1])


def _coefficient(code: str) -> Integer:
    return ZZ([ascii_lowercase.index(letter) for letter in code[::-1]], 26) * (-1 if code[0] == "a" else 1)


def label_of(h: Polynomial, q: Integer) -> str:
    """Return the label of a polynomial of even degree."""
    g = h.degree() // 2
    return f"{g}.{q}." + "_".join(_code(h[2 * g - i]) for i in range(1, g + 1))


def polynomial_of_label(label: str) -> Polynomial:
    """Return the polynomial, which need not be a Weil polynomial."""
    if not (found := re.fullmatch(r"([1-9][0-9]*)\.([1-9][0-9]*)\.([a-z]+(?:_[a-z]+)*)", label)):
        raise ValueError(f"{brief(label)} is not a label: it must be g.q.c1_..._cg, as in '2.101.k_dy'")
    g, q, codes = Integer(found[1]), Integer(found[2]), found[3].split("_")
    if len(codes) != g:
        raise ValueError(f"{brief(label)} is not a label: dimension {g} needs {g} coefficients, not {len(codes)}")
    if padded := [code for code in codes if code.startswith("aa")]:
        raise ValueError(f"{brief(label)} is not a label: the coefficient {padded[0]!r} has a leading zero")
    _input.check_degree(2 * g)
    upper = [ZZ.one(), *map(_coefficient, codes)]
    return _X([a * q ** (g - i) for i, a in enumerate(upper)] + upper[-2::-1])


def is_ordinary(h: Polynomial, q: Integer) -> bool:
    """Return whether half the roots of a Weil polynomial are units at the characteristic."""
    return h[h.degree() // 2].gcd(q) == 1


def honda_tate_fault(h: Polynomial, q: Integer) -> Polynomial | None:
    """Return a factor of a Weil polynomial whose exponent no variety has, if there is one."""
    p, a = q.perfect_power()
    for f, m in () if a == 1 or is_ordinary(h, q) else _polynomials.factors(h):
        local = pari(f).factorpadic(p, a * f.degree() + 1)[0]
        if (f.degree() == 1 and m % 2) or any(m * int(g.polcoef(0).valuation(p)) % a for g in local):
            return f
    return None


class WeilPolynomial:
    """The characteristic polynomial ``h`` of Frobenius on an abelian variety of dimension ``g`` over ``F_q``."""

    @guarded
    def __init__(self, data: Any) -> None:
        if isinstance(data, str) and (looks_like_label(data) or "." in data):
            self.h = polynomial_of_label(data.strip())
        elif is_elliptic_curve(data):
            if not hasattr(data, "frobenius_order"):
                raise TypeError(f"the elliptic curve must be over a finite field, not over {brief(data.base_ring())}")
            self.h = _X(data.frobenius_polynomial().list())
        elif _polynomials.is_polynomial(data):
            self.h = _X(_polynomials.require_integral(self._monic(_polynomials.nonconstant_polynomial(data))))
        else:
            raise TypeError(f"expected a label such as '2.101.k_dy', or a Weil polynomial, not {brief(data)}")
        self.g, odd = divmod(self.h.degree(), 2)
        self._require(not odd, "its degree is odd")
        self.q, exact = abs(self.h[0]).nth_root(self.g, truncate_mode=True)
        self._require(exact and self.h[0] > 0, f"its constant term is not q^{self.g}")
        if self.q.perfect_power()[0].ndigits() > _PRIME_DIGITS_LIMIT:
            raise ValueError(f"the characteristic exceeds the limit of {_PRIME_DIGITS_LIMIT} digits")
        self._require(self.q.is_prime_power(), f"q = {brief(self.q)} is no prime power")
        self.real = self._real_polynomial()
        if (factor := honda_tate_fault(self.h, self.q)) is not None:
            raise ValueError(
                f"no abelian variety has the polynomial {brief(self.h)}: by the theorem of Honda and Tate, "
                f"the factor {brief(factor)} cannot have this exponent"
            )
        self.label, self.is_ordinary = label_of(self.h, self.q), is_ordinary(self.h, self.q)

    @staticmethod
    def _monic(f: Polynomial) -> Polynomial:
        if not f.is_monic():
            hint = "; for an L-polynomial, give its reverse()" if f[0] == 1 else ""
            raise ValueError(f"{brief(f)} is not a Weil polynomial: it is not monic{hint}")
        return f

    def _require(self, condition: Any, fault: str) -> None:
        if not condition:
            raise ValueError(f"{brief(self.h)} is not the Weil polynomial of an abelian variety: {fault}")

    def require_covered(self) -> None:
        """Refuse a class whose varieties neither Deligne's theorem nor that of Centeleghe and Stix describes."""
        if self.is_ordinary:
            return
        if not self.q.is_prime():
            fault = f"F_{brief(self.q)} is no prime field"
        elif not self.h % _X([-self.q, 0, 1]):
            fault = "has a real root"
        else:
            return
        raise NotImplementedError(
            f"the class {brief(self.label)} is outside the theorems used here: it is not ordinary, and {fault}"
        )

    def _real_polynomial(self) -> Polynomial:
        """Return the polynomial of degree ``g`` whose roots are the ``x + q/x``."""
        x, rest, real = _X.gen(), self.h, _X.zero()
        for j in reversed(range(self.g + 1)):
            real += rest[self.g + j] * x**j
            rest -= rest[self.g + j] * (x**2 + self.q) ** j * x ** (self.g - j)
        squares = _X((real * real(-x)).list()[::2]).radical()
        on_circle = not rest and pari(squares).polsturm([0, 4 * self.q]) == squares.degree()
        self._require(on_circle, f"not all its roots have absolute value sqrt({brief(self.q)})")
        return real

    def _traces(self, real: Sequence[Interval]) -> list[Interval]:
        """Return the trace of the product of the roots in each CM type that has the last root above the axis."""
        field = ComplexIntervalField(real[0].prec())
        *roots, last = (field(t, (4 * self.q - t.square()).sqrt()) / 2 for t in real)
        return [2 * prod(chosen, start=last).real() for chosen in product(*((z, z.conjugate()) for z in roots))]

    def _positive_signs(self, real: Sequence[Interval]) -> tuple[int, ...] | None:
        """Return the first type whose trace is a unit at the characteristic, unless the precision is too low."""
        traces, coefficients = self._traces(real), [ZZ.one()]
        for t in traces:
            coefficients = [a - t * b for a, b in zip([0, *coefficients], [*coefficients, 0])]
        if any(c.absolute_diameter() >= 1 for c in coefficients):
            return None
        resolvent = _X([c.unique_integer() for c in coefficients])
        factor = next(f for f, _ in _polynomials.factors(resolvent) if ZZ(f[f.degree() - 1]).gcd(self.q) == 1)
        # That trace is a simple root, so it is no root of the other factors.
        for signs, t in zip(product((1, -1), repeat=self.g - 1), traces):
            if t.parent()(factor(t)).contains_zero():
                return None if t.parent()((resolvent // factor)(t)).contains_zero() else (*signs, 1)
        return None

    @cached_property
    def positive_multiplier(self) -> Polynomial:
        """For an ordinary squarefree class, ``r`` such that ``(x - q/x) r(x + q/x)`` is positive for Howe's CM type."""
        if self.g > _CM_DIMENSION_LIMIT:
            raise ValueError(f"the dimension {self.g} exceeds the limit of {_CM_DIMENSION_LIMIT} for the CM type")
        bits = 64 + 2**self.g * (self.g * self.q.nbits() // 4 + 1) + 8 * self.g * self.q.nbits()
        with step(f"the CM type of {self.label}", self.g > _QUICK_DIMENSION):
            while (signs := self._positive_signs(real := real_roots(self.real, bits))) is None:
                bits *= 2
        return polynomial_with_signs(real, signs)
