"""The values in a row, as JSON. A file holds plain data; a survey in memory also holds whatever pickles."""

from __future__ import annotations

import base64
import math
import pickle
from typing import Any

from sage.all import QQ, RDF, RR, Infinity, Integer, LatexExpr
from sage.rings.infinity import MinusInfinity, PlusInfinity
from sage.structure.element import parent

from .._support import _input
from .._support._display import brief

# Many JSON readers hold numbers as doubles, and would round larger integers.
_EXACT_IN_JSON = 2**53
_INFINITIES = {"+": Infinity, "-": -Infinity}

# The values that have been unpickled, by their pickles. It is ``None`` for a file, which is never unpickled.
Objects = dict[str, Any] | None


def _is_rational(value: Any) -> bool:
    try:
        return _input.is_rational(value)
    except (NotImplementedError, ArithmeticError):
        return False


def _encode_rational(q: Any) -> Any:
    if not q.is_integer():
        return {"rational": str(q)}
    if abs(q) >= _EXACT_IN_JSON:
        return {"integer": str(q)}
    return int(q)


def _described(value: Any) -> str:
    return f"{brief(value)} ({type(value).__name__.removesuffix('_with_category')})"


def _encode_object(value: Any) -> dict[str, str]:
    try:
        data = pickle.dumps(value)
        # A value that does not come back would make every row unreadable.
        pickle.loads(data)
    except Exception as error:
        raise TypeError(f"{_described(value)} cannot be kept, since it does not pickle: {error}") from None
    return {"pickle": base64.b64encode(data).decode()}


def encode(value: Any, in_memory: bool = False) -> Any:
    """Return a value in the form that JSON keeps exactly."""
    if isinstance(value, LatexExpr):
        return {"latex": str(value)}
    if value is None or isinstance(value, (bool, str)):
        return value
    if isinstance(value, (int, Integer)) and abs(value) < _EXACT_IN_JSON:
        return int(value)
    if isinstance(value, (list, tuple)):
        return [encode(item, in_memory) for item in value]
    if _input.library_of(value) == "numpy" and type(value).__name__ in ("bool", "bool_"):
        return bool(value)
    if isinstance(value, PlusInfinity):
        return {"infinity": "+"}
    if isinstance(value, MinusInfinity):
        return {"infinity": "-"}
    if _is_rational(value):
        return _encode_rational(_input.rational(value, "a value"))
    is_float = isinstance(value, float) or parent(value) in (RDF, RR)
    if is_float and math.isfinite(value):
        return float(value)
    if in_memory:
        return _encode_object(value)
    raise TypeError(
        f"{_described(value)} cannot be stored in a file: use integers, rationals, oo, finite floats, booleans, "
        "strings, latex(value) or lists, or survey without a path"
    )


def _decode_object(text: str, objects: Objects) -> Any:
    if objects is None:
        raise ValueError("a file holds no pickles")
    if text not in objects:
        objects[text] = pickle.loads(base64.b64decode(text))
    return objects[text]


def decode(value: Any, objects: Objects = None) -> Any:
    """Undo ``encode``. A list comes back as a tuple."""
    if isinstance(value, list):
        return tuple(decode(item, objects) for item in value)
    if not isinstance(value, dict):
        return value
    if "integer" in value:
        return Integer(value["integer"])
    if "infinity" in value:
        return _INFINITIES[value["infinity"]]
    if "latex" in value:
        return LatexExpr(value["latex"])
    if "pickle" in value:
        return _decode_object(value["pickle"], objects)
    return QQ(value["rational"])
