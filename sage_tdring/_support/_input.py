"""Checks that turn what a user typed into exact numbers, or say what is wrong with it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import islice, pairwise
from numbers import Integral
from typing import Any

from sage.all import QQ, ZZ, Integer, PolynomialRing, Rational, matrix
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.element import Element, Expression, Matrix, Vector
from sage.structure.parent import Parent

from ._display import brief

MAX_DEGREE = 2000


def check_degree(n: Any) -> None:
    """Refuse a degree past the limit."""
    if n > MAX_DEGREE:
        raise ValueError(f"the degree exceeds the limit of {MAX_DEGREE}")


def _as_rational(value: Any) -> Any:
    """Return the value in ``QQ``, or ``None`` if it is not an exact rational number."""
    if isinstance(value, Expression):
        return _as_rational(value.pyobject()) if value.is_numeric() else None
    if isinstance(value, (Integer, Rational)):
        return QQ(value)
    if isinstance(value, Integral) and not isinstance(value, bool):
        return QQ(int(value))
    if isinstance(value, Fraction):
        return QQ((value.numerator, value.denominator))
    if isinstance(value, Element) and not isinstance(value, Matrix):
        try:
            if value.parent().is_exact() and value.parent().characteristic() == 0:
                return QQ(value)
        except (AttributeError, TypeError, ValueError):
            pass
    return None


def is_rational(value: Any) -> bool:
    """Return whether the value is an exact rational number."""
    return _as_rational(value) is not None


def rational(value: Any, role: str) -> Any:
    """Return an exact rational number. ``role`` names the value in an error."""
    if (result := _as_rational(value)) is None:
        raise TypeError(f"{role} must be an exact rational number, not {brief(value)} ({type(value).__name__})")
    return result


def integer(value: Any, role: str, least: int | None = None) -> int:
    """Return an exact integer. ``role`` names the value in an error."""
    if type(value) is not int:
        if (exact := _as_rational(value)) is None:
            raise TypeError(f"{role} must be an exact integer, not {brief(value)} ({type(value).__name__})")
        if not exact.is_integer():
            raise ValueError(f"{role} must be an integer, not {brief(exact)}")
        value = int(exact)
    if least is not None and value < least:
        raise ValueError(f"{role} must be at least {least}, not {brief(value)}")
    return value


def prime(value: Any) -> int:
    """Return a prime number."""
    p = integer(value, "p")
    if not Integer(p).is_prime():
        raise ValueError(f"{brief(p)} is not a prime")
    return p


def is_polynomial(value: Any) -> bool:
    """Return whether the value is written in terms of a variable."""
    return isinstance(value, (Polynomial, MPolynomial)) or (isinstance(value, Expression) and bool(value.variables()))


def is_sequence(value: Any) -> bool:
    """Return whether the value is a collection of items, as opposed to text or a polynomial."""
    return (
        isinstance(value, (Iterable, Vector))
        and not isinstance(value, (str, bytes, Mapping, Expression))
        and not is_polynomial(value)
        and not is_rational(value)
    )


def bounded_list(items: Any, role: str) -> list[Any]:
    """Return the items, of which there may be no more than the limit on the degree."""
    if not is_sequence(items):
        raise TypeError(f"{role} must be given as a list, not {brief(items)} ({type(items).__name__})")
    result = list(islice(items, MAX_DEGREE + 1))
    check_degree(len(result))
    return result


def polynomial(value: Any, *, limited: bool = False) -> Any:
    """Return a polynomial in one variable as an element of ``QQ[x]``."""
    variables = [] if isinstance(value, Polynomial) else value.variables()
    if len(variables) > 1:
        raise ValueError(f"{brief(value)} has more than one variable")
    if isinstance(value, MPolynomial):
        value = value.univariate_polynomial()
    symbolic = isinstance(value, Expression)
    if symbolic and not value.is_polynomial(variables[0]):
        raise ValueError(f"{brief(value)} is not a polynomial")
    if limited:
        check_degree(ZZ(value.degree(variables[0])) if symbolic else value.degree())
    coefficients = value.expand().list(variables[0]) if symbolic else value.list()
    return PolynomialRing(QQ, "x")([rational(c, "a coefficient") for c in coefficients])


def split_polynomial(f: Any) -> tuple[list[int], str | None]:
    """Return the integer roots of a monic polynomial, and the factor, if any, that disqualifies it."""
    roots = []
    for factor, multiplicity in f.factor():
        if factor.degree() > 1 or factor[0] not in ZZ:
            return [], f"the factor {brief(factor)} has no integer root"
        if multiplicity > 1:
            return [], f"the factor {brief(factor)} is repeated"
        roots.append(-int(factor[0]))
    return sorted(roots), None


def roots(data: Any) -> tuple[int, ...]:
    """Return the increasing roots given by a collection, a polynomial or a ring."""
    if isinstance(data, Parent) and hasattr(data, "_roots"):
        return data._roots
    if is_polynomial(data):
        f = polynomial(data, limited=True)
        if f.degree() < 1:
            raise ValueError(f"the constant polynomial {brief(f)} has no roots")
        if not f.is_monic():
            raise ValueError(
                f"the polynomial is not monic: its leading coefficient is {brief(f.leading_coefficient())}"
            )
        found, fault = split_polynomial(f)
        if fault:
            raise ValueError(f"the polynomial does not split with distinct integer roots: {fault}")
        return tuple(found)
    found = sorted([integer(a, "a root") for a in bounded_list(data, "the roots")])
    if not found:
        raise ValueError("no roots given: at least one is needed")
    for a, b in pairwise(found):
        if a == b:
            raise ValueError(f"the root {brief(a)} is repeated")
    return tuple(found)


def is_matrix(value: Any) -> bool:
    """Return whether the value is a Sage matrix, nested lists or a two-dimensional array."""
    nested = isinstance(value, (list, tuple)) and bool(value) and all(map(is_sequence, value))
    return nested or isinstance(value, Matrix) or getattr(value, "ndim", 0) == 2


def square_matrix(data: Any, ring: Any = ZZ) -> Any:
    """Return a square matrix over ``ZZ`` or ``QQ`` from a Sage matrix, nested lists or an array."""
    if isinstance(data, Matrix):
        height, widths = data.nrows(), {data.ncols()}
        check_degree(height)
    else:
        data = data.tolist() if hasattr(data, "tolist") else data
        data = [bounded_list(row, "a row of a matrix") for row in bounded_list(data, "a matrix")]
        height, widths = len(data), set(map(len, data))
    if not height:
        raise ValueError("the matrix is empty")
    if widths != {height}:
        lengths = " and ".join(map(str, sorted(widths)))
        raise ValueError(f"the matrix is not square: it has {height} rows of length {lengths}")
    if isinstance(data, Matrix) and data.base_ring() is ZZ:
        return data.dense_matrix().change_ring(ring)
    entry = integer if ring is ZZ else rational
    return matrix(ring, height, height, [entry(x, "a matrix entry") for row in data for x in row])


def positions(items: Any, n: int) -> set[int]:
    """Return a set of indices from 0 to ``n - 1``."""
    chosen = {integer(i, "a position", least=0) for i in bounded_list(items, "the positions")}
    if max(chosen, default=0) >= n:
        raise ValueError(f"positions run from 0 to {n - 1}, so {brief(max(chosen))} is too large")
    return chosen
