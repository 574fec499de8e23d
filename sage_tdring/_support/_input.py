"""Checks that turn what a user typed into exact numbers and lists, or say what is wrong with it."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping, Sequence, Set
from itertools import islice
from math import floor
from typing import Any

from cypari2.gen import Gen
from sage.all import QQ, Infinity, Integer, Rational, Rings
from sage.structure.element import Element, Expression, Matrix, Vector
from sage.structure.parent import Parent
from sage.structure.proof.proof import get_flag

from ._boundary import require_pari, using_pari
from ._display import brief
from ._pari import WORD, is_prime, seeded

MAX_DEGREE = 2000
# The greatest exponent of an element or an ideal whose powers grow.
MAX_EXPONENT = 10**8
_MOST_BITS = 10**7
_MOST_PRIME_DIGITS = 5000
_LARGEST_PRIME = 10**_MOST_PRIME_DIGITS
# Lists that also have arithmetic, by the name of a base class, so that their libraries need not be loaded.
_LIST_LIKE = {"ndarray", "Series", "Index", "Tuple", "FiniteSet", "Range", "GapElement_List"}
_LIST_LIKE |= {"ClonableArray", "ClonableIntArray", "CombinatorialObject", "ElementWrapperCheckWrappedClass"}


def check_degree(n: Any) -> None:
    """Refuse a degree past the limit."""
    if n > MAX_DEGREE:
        raise ValueError(f"the degree exceeds the limit of {MAX_DEGREE}")


def pari_type(value: Any) -> str | None:
    """Return the type of a PARI object, and ``None`` for anything else."""
    if not isinstance(value, Gen):
        return None
    require_pari()
    return value.type()


def library_of(value: Any) -> str:
    """Return the package that defines the type of a value, without importing it."""
    return type(value).__module__.partition(".")[0]


def _as_rational(value: Any) -> Rational | None:
    """Return the value in ``QQ``, or ``None`` if it is not an exact rational number."""
    if isinstance(value, Expression):
        return _as_rational(value.pyobject()) if value.is_numeric() else None
    if isinstance(value, (Integer, Rational)):
        return QQ(value)
    if isinstance(value, numbers.Integral):
        return None if isinstance(value, bool) else QQ(int(value))
    if isinstance(value, numbers.Rational):
        return QQ((int(value.numerator), int(value.denominator)))
    if pari_type(value) in ("t_INT", "t_FRAC"):
        with using_pari():
            return QQ(value)
    if type(value).__name__ in ("GapElement_Integer", "GapElement_Rational"):
        return QQ(value.sage())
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


def rational(value: Any, role: str) -> Rational:
    """Return an exact rational number. ``role`` names the value in an error."""
    if (result := _as_rational(value)) is None:
        raise TypeError(f"{role} must be an exact rational number, not {brief(value)} ({type(value).__name__})")
    return result


def integer(value: Any, role: str, least: int | None = None, most: int | None = None) -> int:
    """Return an exact integer. ``role`` names the value in an error."""
    if type(value) is not int:
        if (exact := _as_rational(value)) is None:
            raise TypeError(f"{role} must be an exact integer, not {brief(value)} ({type(value).__name__})")
        if not exact.is_integer():
            raise ValueError(f"{role} must be an integer, not {brief(exact)}")
        value = int(exact)
    if least is not None and value < least:
        raise ValueError(f"{role} must be at least {least}, not {brief(value)}")
    if most is not None and value > most:
        raise ValueError(f"{role} exceeds the limit of {most}: it is {brief(value)}")
    return value


def precision(value: Any) -> int:
    """Return a number of bits."""
    return integer(value, "the precision", least=2, most=_MOST_BITS)


def limit(value: Any) -> int | None:
    """Return the greatest length of a list, or ``None`` for any."""
    # A limit is only compared with, so it need not be exact.
    return None if value is None or value == Infinity else integer(floor(value), "the limit", least=0)


def is_proved_prime(n: int) -> bool:
    """Return whether an integer is prime. Only a large one needs PARI, whose proof draws random numbers."""
    if n < WORD:
        return is_prime(n)
    with using_pari(), seeded():
        return is_prime(n)


def prime(value: Any) -> int:
    """Return a prime number."""
    if (p := integer(value, "p")) > _LARGEST_PRIME:
        raise ValueError(f"p exceeds the limit of {_MOST_PRIME_DIGITS} digits for a prime, which must be proved")
    if not is_proved_prime(p):
        raise ValueError(f"{brief(p)} is not a prime")
    return p


def is_sequence(value: Any) -> bool:
    """Return whether the value is a collection of items. Many things iterate and are not: series, residues, text."""
    if isinstance(value, (list, tuple, range, set, Vector, Matrix)):
        return True
    if isinstance(value, (str, bytes, bytearray, Mapping)):
        return False
    if isinstance(value, Parent):
        return value not in Rings()
    if isinstance(value, Gen):
        return pari_type(value) in ("t_VEC", "t_COL", "t_VECSMALL")
    if any(cls.__name__ in _LIST_LIKE for cls in type(value).__mro__):
        return True
    # Any other container that can be multiplied is an algebraic object.
    return isinstance(value, (Sequence, Set)) or (isinstance(value, Iterable) and not hasattr(value, "__mul__"))


def bounded_list(items: Any, role: str) -> list[Any]:
    """Return the items, of which there may be no more than the limit on the degree."""
    if not is_sequence(items):
        raise TypeError(f"{role} must be given as a list, not {brief(items)} ({type(items).__name__})")
    result = list(islice(items, MAX_DEGREE + 1))
    check_degree(len(result))
    return result


def positions(items: Any, n: int) -> set[int]:
    """Return a set of indices from 0 to ``n - 1``."""
    chosen = {integer(i, "a position", least=0) for i in bounded_list(items, "the positions")}
    if max(chosen, default=0) >= n:
        raise ValueError(f"positions run from 0 to {n - 1}, so {brief(max(chosen))} is too large")
    return chosen


def flag(value: Any, name: str) -> bool:
    """Return a yes-or-no argument. Anything else is likely an argument in the wrong position."""
    is_bit = isinstance(value, numbers.Integral) and value in (0, 1)
    if value is None or is_bit or (library_of(value) == "numpy" and type(value).__name__ in ("bool", "bool_")):
        return bool(value)
    hint = f"; write group={value!r}" if isinstance(value, str) and value.upper() in ("GL", "SL", "SP") else ""
    raise TypeError(f"{name} must be True or False, not {brief(value)}{hint}")


def proof_flag(proof: Any) -> bool:
    """Return whether results must be proved. The default is Sage's ``proof.number_field()``."""
    if proof is not None and proof not in (True, False):
        raise TypeError(f"proof must be True, False or None, not {brief(proof)}")
    return bool(get_flag(proof, "number_field"))


def is_special(group: Any) -> bool:
    """Return whether the group is SL and not GL."""
    if not isinstance(group, str) or group not in ("GL", "SL"):
        raise ValueError(f"group must be 'GL' or 'SL', not {brief(group)}")
    return group == "SL"
