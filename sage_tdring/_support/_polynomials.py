"""Reading a polynomial in one variable, from any library or from text."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

from sage.all import QQ, ZZ, Infinity
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.number_field.number_field_element import NumberFieldElement
from sage.rings.polynomial.laurent_polynomial import LaurentPolynomial_univariate
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic
from sage.rings.polynomial.polynomial_quotient_ring_element import PolynomialQuotientRingElement
from sage.rings.power_series_ring_element import PowerSeries
from sage.structure.element import Expression, RingElement
from sage.structure.parent import Parent

from ._boundary import in_pari_thread, using_pari
from ._display import brief
from ._input import bounded_list, check_degree, integer, library_of, pari_type, rational
from ._pari import seeded
from ._parsing import has_variable, parse_polynomial

_SEE_ALGEBRA = "; EtaleAlgebra takes any polynomial, and has maximal_order() and order()"
# A polynomial that is only evaluated may have a higher degree than a ring.
_LARGEST_DEGREE = 10**7
_SAGE_TYPES = (Polynomial, MPolynomial, LaurentPolynomial_univariate, PowerSeries, FractionFieldElement)


def is_polynomial(value: Any) -> bool:
    """Return whether the value is written in terms of a variable."""
    if isinstance(value, Expression):
        return bool(value.variables())
    if isinstance(value, str):
        return has_variable(value)
    if library_of(value) == "sympy":
        return bool(getattr(value, "is_Poly", False) or (hasattr(value, "as_poly") and value.free_symbols))
    if library_of(value) == "numpy":
        return type(value).__name__ == "poly1d"
    return isinstance(value, _SAGE_TYPES) or pari_type(value) == "t_POL"


def _require(condition: Any, value: Any, fault: str = "is not a polynomial") -> None:
    if not condition:
        raise ValueError(f"{brief(value)} {fault}")


def _check_degree(degree: Any, limited: bool) -> None:
    if limited:
        check_degree(degree)
    integer(degree, "the degree of a polynomial", most=_LARGEST_DEGREE)


def _symbolic_coefficients(value: Expression, limited: bool) -> list[Any]:
    _require(len(value.variables()) == 1, value, "has more than one variable")
    (variable,) = value.variables()
    _require(value.is_polynomial(variable), value)
    _check_degree(ZZ(value.degree(variable)), limited)
    return value.expand().list(variable)


def _sympy_coefficients(value: Any) -> list[Any]:
    if value.is_Poly:
        variables = value.gens
    else:
        variables = value.free_symbols
    _require(len(variables) == 1, value, "has more than one variable")
    f = value.as_poly(*variables)
    _require(f is not None and f.gen.is_Symbol, value)
    return f.all_coeffs()[::-1]


def _sage_polynomial(value: Polynomial) -> Polynomial:
    """Return a polynomial of a ring with one variable."""
    if isinstance(value, FractionFieldElement):
        _require(value.denominator().is_constant(), value)
        return _sage_polynomial(value.numerator()) / rational(value.denominator(), "a coefficient")
    if isinstance(value, MPolynomial):
        _require(len(value.variables()) <= 1, value, "has more than one variable")
        _check_degree(value.degree(), False)
        return value.univariate_polynomial()
    if isinstance(value, PowerSeries):
        _require(value.prec() is Infinity, value, "is a truncated series, not a polynomial")
        return _sage_polynomial(value.polynomial())
    if isinstance(value, LaurentPolynomial_univariate):
        f, shift = value.polynomial_construction()
        _require(shift >= 0, value, "has negative powers, so it is not a polynomial")
        return f.shift(shift)
    return value


def polynomial(value: Any, *, limited: bool = False) -> Polynomial:
    """Return what ``is_polynomial`` accepts as an element of ``QQ[x]``; ``limited`` bounds its degree as a ring's."""
    if isinstance(value, str):
        return parse_polynomial(value)
    if isinstance(value, Expression):
        coefficients = _symbolic_coefficients(value, limited)
    elif library_of(value) == "sympy":
        coefficients = _sympy_coefficients(value)
    elif library_of(value) == "numpy":
        coefficients = value.coeffs.tolist()[::-1]
    elif pari_type(value):
        coefficients = list(value.Vecrev())
    else:
        value = _sage_polynomial(value)
        _check_degree(value.degree(), limited)
        if value.base_ring() in (ZZ, QQ):
            return QQ["x"](value.change_ring(QQ).change_variable_name("x"))
        coefficients = value.list()
    _check_degree(len(coefficients) - 1, limited)
    return QQ["x"]([rational(c, "a coefficient") for c in coefficients])


def absolute(field: Any) -> Any:
    """Return a number field, or a tower of them, as a simple extension of Q."""
    if field.is_absolute():
        return field
    return field.absolute_field("z")


def residue(value: Any) -> tuple[Any, Any] | None:
    """Return the polynomial and the modulus of an element of a quotient ring or of a number field."""
    if isinstance(value, PolynomialQuotientRingElement):
        return polynomial(value.lift()), polynomial(value.parent().modulus())
    if isinstance(value, NumberFieldElement):
        field = value.parent().fraction_field()
        if not field.is_absolute():
            raise TypeError(f"{brief(value)} lies in a tower of fields; make the algebra from that tower")
        return polynomial(field(value).polynomial()), polynomial(field.polynomial())
    if pari_type(value) == "t_POLMOD":
        return polynomial(value.lift().Pol()), polynomial(value.mod())
    return None


def is_quotient_ring(value: Any, base: Any) -> bool:
    """Return whether the value is Sage's quotient of a polynomial ring over ``base``."""
    return isinstance(value, PolynomialQuotientRing_generic) and value.base_ring() is base


def nonconstant_polynomial(data: Any) -> Polynomial:
    """Return a polynomial of positive degree, in ``QQ[x]``."""
    f = polynomial(data, limited=True)
    if f.degree() < 1:
        raise ValueError(f"the constant polynomial {brief(f)} has no roots")
    return f


def monic_polynomial(data: Any) -> Polynomial:
    """Return a polynomial of positive degree whose leading coefficient is 1, or is made so by a change of sign."""
    f = nonconstant_polynomial(data)
    leading = f.leading_coefficient()
    if abs(leading) != 1:
        raise ValueError(f"the polynomial is not monic: its leading coefficient is {brief(leading)}{_SEE_ALGEBRA}")
    return f * leading


def _place_of_factor(power: tuple[Any, int]) -> tuple[int, list[Any]]:
    factor, _ = power
    return factor.degree(), [-c for c in reversed(factor.list())]


def factors(f: Any) -> list[tuple[Any, int]]:
    """Return the monic irreducible factors with their multiplicities, by degree, the integer roots increasing."""
    integral = (f * f.denominator()).change_ring(ZZ)
    # Sage factors most polynomials with PARI, which runs only in the main thread.
    if in_pari_thread():
        with using_pari(), seeded():
            found = integral.factor()
    else:
        found = integral._factor_ntl()
    monic = [(QQ["x"](g.list()).monic(), int(e)) for g, e in found if g.degree()]
    return sorted(monic, key=_place_of_factor)


def split_polynomial(f: Any) -> tuple[list[int], str | None]:
    """Return the integer roots of a monic polynomial, and the factor, if any, that disqualifies it."""
    roots = []
    for factor, multiplicity in factors(f):
        if factor.degree() > 1 or factor[0] not in ZZ:
            return [], f"the factor {brief(factor)} has no integer root"
        if multiplicity > 1:
            return [], f"the factor {brief(factor)} is repeated"
        roots.append(-int(factor[0]))
    return roots, None


def require_integral(chi: Polynomial) -> Polynomial:
    """Return a monic polynomial, which must have integer coefficients."""
    if chi.denominator() != 1:
        raise ValueError(f"the polynomial {brief(chi)} has a coefficient that is not an integer{_SEE_ALGEBRA}")
    return chi


def separable_factors(chi: Any) -> list[Polynomial]:
    """Return the monic irreducible factors, none of which may be repeated."""
    found = factors(chi)
    if repeated := [g for g, e in found if e > 1]:
        raise ValueError(f"the polynomial is not separable: the factor {brief(repeated[0])} is repeated")
    return [g for g, _ in found]


def defining_polynomial(data: Any) -> Polynomial | None:
    """Return the monic polynomial that the data is or is a quotient by, or else ``None``."""
    if is_polynomial(data):
        return monic_polynomial(data)
    if is_quotient_ring(data, ZZ):
        return monic_polynomial(data.modulus())
    if isinstance(data, RingElement) and hasattr(data, "lift"):
        raise TypeError(
            f"{brief(data)} is an element of {data.parent()}, not a polynomial; "
            "if the variable is left over from that ring, make a new one with x = polygen(ZZ)"
        )
    return None


def _roots_of_polynomial(f: Polynomial) -> tuple[int, ...]:
    found, fault = split_polynomial(f)
    if not fault:
        return tuple(found)
    message = f"the polynomial does not split with distinct integer roots: {fault}"
    is_separable = f.gcd(f.derivative()) == 1
    if f.denominator() == 1 and is_separable:
        message += "; see NumberRing"
    raise ValueError(message)


def roots(data: Any) -> tuple[int, ...]:
    """Return the increasing roots given by a collection, a polynomial or a ring."""
    if isinstance(data, Parent) and hasattr(data, "_roots"):
        return data._roots
    if not isinstance(data, (list, tuple)):
        f = defining_polynomial(data)
        if f is not None:
            return _roots_of_polynomial(f)
    found = sorted([integer(a, "a root") for a in bounded_list(data, "the roots")])
    if not found:
        raise ValueError("no roots given: at least one is needed")
    for a, b in pairwise(found):
        if a == b:
            raise ValueError(f"the root {brief(a)} is repeated")
    return tuple(found)
