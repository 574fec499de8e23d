"""The lines of a survey file: a header, then one row for each ring."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from sage.all import ZZ, Integer, LatexExpr, Rational

from .._support._display import brief
from ._values import Objects, decode, encode

FORMAT = "sage_tdring survey"
# A file has the least version that it needs: the second for a polynomial, the third for a label, and the fourth for
# any other order and for mathematics.
VERSIONS = (1, 2, 3, 4)
ROW_KEYS = ("roots", "status", "error")
STATUSES = ("ok", "error", "timeout")
# The built-in columns whose plain values stand for something that is typeset otherwise.
NOTATIONS = {"class_group": "group", "unit_group": "group", "units": "cardinality"}
# Inside a string of JSON the quotes would be escaped, so text cannot be mistaken for these.
_MARKS_OF_VERSION_4 = ('{"roots": null, "algebra"', '{"infinity": "', '{"latex": "')


def _notations_by_name(invariants: Sequence[str]) -> dict[str, str]:
    """Return the notations of a header that lists none."""
    return {name: NOTATIONS[name] for name in invariants if name in NOTATIONS}


def header_line(family: str | None, columns: Mapping[str, Any]) -> str:
    """Return the first line of a file."""
    names = list(columns)
    header = {"format": FORMAT, "version": 1, "family": family, "invariants": names}
    formulas = [name for name in names if isinstance(name, LatexExpr)]
    notations = {name: NOTATIONS[item] for name, item in columns.items() if isinstance(item, str) and item in NOTATIONS}
    if formulas or notations != _notations_by_name(names):
        header |= {"version": 4, "formulas": formulas, "notations": notations}
    return json.dumps(header)


class Job(NamedTuple):
    """An order by its roots, its coefficients or its basis; an isogeny class by its label; or why a member is none."""

    roots: tuple[int, ...] | None
    fault: str | None = None
    polynomial: tuple[int, ...] | None = None
    proof: bool = True
    label: str | None = None
    # The coefficients of the polynomial of each field, and a basis in the powers of their roots.
    algebra: tuple[tuple[int, ...], ...] | None = None
    basis: tuple[tuple[Any, ...], ...] | None = None
    # The rest is not stored: its place in the family, the prime factors that the user gave, the pickle of an order
    # that has a basis, and whether its row stays in memory.
    position: int = 0
    factors: tuple[int, ...] = ()
    pickled: bytes = b""
    in_memory: bool = False

    def subject(self) -> tuple[Any, ...]:
        """Return what tells one ring or isogeny class from another."""
        return self.roots, self.polynomial, self.label, self.algebra, self.basis


class Row(dict[str, Any]):
    """A row as users see it. ``job`` says what it was computed for, whatever the columns are called."""

    job: Job


def _stored_subject(job: Job) -> dict[str, Any]:
    if job.label:
        return {"roots": None, "label": job.label, "proof": job.proof}
    if job.polynomial:
        return {"roots": None, "polynomial": encode(job.polynomial), "proof": job.proof}
    if job.basis:
        return {"roots": None, "algebra": encode(job.algebra), "basis": encode(job.basis), "proof": job.proof}
    return {"roots": encode(job.roots)}


def row_line(job: Job, values: Mapping[str, Any], status: str = "ok", error: str | None = None) -> str:
    """Return the line for one ring, whose values are already encoded."""
    row = {**_stored_subject(job), "status": status, "values": values}
    if error is not None:
        row["error"] = error
    return json.dumps(row)


def version_for(line: str) -> int:
    """Return the least version that has a line from ``row_line``."""
    if any(mark in line for mark in _MARKS_OF_VERSION_4):
        return 4
    if line.startswith('{"roots": null, "label"'):
        return 3
    if line.startswith('{"roots": null, "polynomial"'):
        return 2
    return 1


def parse_header(line: str) -> dict[str, Any]:
    """Return what a first line announces: the version, the family, the invariants and how they are typeset."""
    try:
        header = json.loads(line)
        recognised = header["format"] == FORMAT
        invariants = list(header["invariants"])
        found = {
            "version": header["version"],
            "family": header["family"],
            "invariants": invariants,
            "formulas": list(header.get("formulas", [])),
            "notations": dict(header.get("notations", _notations_by_name(invariants))),
        }
    except (ValueError, TypeError, KeyError):
        recognised = False
    if not recognised:
        raise ValueError("it does not start with the header of a survey")
    if found["version"] not in VERSIONS:
        raise ValueError(
            f"it has format version {found['version']!r}, and this release reads versions 1 to {VERSIONS[-1]}"
        )
    return found


def _require(condition: Any) -> None:
    if not condition:
        raise ValueError


def _stored_job(row: dict[str, Any]) -> Job:
    job = Job(decode(row["roots"]), polynomial=decode(row.get("polynomial")), proof=row.get("proof", True) is True)
    integers = [*(job.roots or ()), *(job.polynomial or ())]
    if "label" in row:
        job = job._replace(label=row["label"].strip())
    if "basis" in row:
        algebra = decode(row["algebra"])
        basis = decode(row["basis"])
        degree = sum(len(f) - 1 for f in algebra)
        _require(len(basis) == degree and all(len(vector) == degree for vector in basis))
        _require(all(isinstance(c, (Integer, Rational)) for vector in basis for c in vector))
        integers += [c for f in algebra for c in f]
        job = job._replace(algebra=algebra, basis=basis)
    _require(all(isinstance(a, Integer) for a in integers))
    return job


def _shown_subject(job: Job) -> dict[str, Any]:
    if job.label:
        return {"roots": job.roots, "label": job.label, "proof": job.proof}
    if job.polynomial:
        return {"roots": job.roots, "polynomial": ZZ["x"](list(job.polynomial)), "proof": job.proof}
    if job.algebra:
        algebra = tuple(ZZ["x"](list(f)) for f in job.algebra)
        return {"roots": job.roots, "algebra": algebra, "basis": job.basis, "proof": job.proof}
    return {"roots": job.roots}


def parse_row(line: str, invariants: Sequence[str], objects: Objects = None) -> Row:
    """Return a row as a dictionary. An invariant that was not reached is ``None``."""
    try:
        stored = json.loads(line, parse_int=Integer)
        status = stored["status"]
        _require(status in STATUSES)
        _require(status != "ok" or all(name in stored["values"] for name in invariants))
        values = {name: decode(stored["values"].get(name), objects) for name in invariants}
        job = _stored_job(stored)
    except (ValueError, TypeError, KeyError, AttributeError, ZeroDivisionError):
        raise ValueError(f"it is not a row of this survey: {brief(line)}") from None
    row = Row({**_shown_subject(job), **values, "status": status, "error": stored.get("error")})
    row.job = job
    return row
