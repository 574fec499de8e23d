"""The lines of a survey file: a header, then one row for each ring."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from typing import Any

from sage.all import QQ, RDF, RR, Integer
from sage.structure.element import parent

from .._support import _input
from .._support._display import brief

FORMAT = "sage_tdring survey"
VERSION = 1
ROW_KEYS = ("roots", "status", "error")
STATUSES = ("ok", "error", "timeout")
# Many JSON readers hold numbers as doubles, and would round larger integers.
_EXACT_IN_JSON = 2**53


def encode(value: Any) -> Any:
    """Return a value in the form that JSON keeps exactly."""
    if value is None or isinstance(value, (bool, str)):
        return value
    if isinstance(value, (int, Integer)) and abs(value) < _EXACT_IN_JSON:
        return int(value)
    if isinstance(value, (list, tuple)):
        return list(map(encode, value))
    if _input.is_rational(value):
        q = _input.rational(value, "a value")
        if not q.is_integer():
            return {"rational": str(q)}
        return int(q) if abs(q) < _EXACT_IN_JSON else {"integer": str(q)}
    if (isinstance(value, float) or parent(value) in (RDF, RR)) and abs(float(value)) < float("inf"):
        return float(value)
    raise TypeError(f"{brief(value)} cannot be stored: use integers, rationals, floats, booleans, strings or lists")


def _decode(value: Any) -> Any:
    if isinstance(value, dict):
        return Integer(value["integer"]) if "integer" in value else QQ(value["rational"])
    return tuple(map(_decode, value)) if isinstance(value, list) else value


def header_line(family: str | None, invariants: Sequence[str]) -> str:
    """Return the first line of a file."""
    return json.dumps({"format": FORMAT, "version": VERSION, "family": family, "invariants": list(invariants)})


def row_line(roots: Any, values: Mapping[str, Any], status: str = "ok", error: str | None = None) -> str:
    """Return the line for one ring, whose values are already encoded."""
    row = {"roots": encode(roots), "status": status, "values": values}
    return json.dumps(row if error is None else {**row, "error": error})


def parse_header(line: str) -> dict[str, Any]:
    """Return the family and the invariants that a first line announces."""
    try:
        header = json.loads(line)
        recognised = header["format"] == FORMAT
        version, found = header["version"], {"family": header["family"], "invariants": list(header["invariants"])}
    except (ValueError, TypeError, KeyError):
        recognised = False
    if not recognised:
        raise ValueError("it does not start with the header of a survey")
    if version != VERSION:
        raise ValueError(f"it has format version {version!r}, and this release reads version {VERSION}")
    return found


def parse_row(line: str, invariants: Sequence[str]) -> dict[str, Any]:
    """Return a row as a dictionary. An invariant that was not reached is ``None``."""
    try:
        row = json.loads(line, parse_int=Integer)
        complete = row["status"] == "ok"
        values = {name: _decode(row["values"][name] if complete else row["values"].get(name)) for name in invariants}
        roots = _decode(row["roots"])
        if row["status"] in STATUSES and (roots is None or all(isinstance(a, Integer) for a in roots)):
            return {"roots": roots, **values, "status": row["status"], "error": row.get("error")}
    except (ValueError, TypeError, KeyError, AttributeError, ZeroDivisionError):
        pass
    raise ValueError(f"it is not a row of this survey: {brief(line)}")
