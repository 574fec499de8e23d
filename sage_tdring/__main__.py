"""The command line: a report on one ring."""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Sequence
from typing import Any

from sage.all import Integer

from . import __version__
from ._support._display import brief_integer, brief_join, group_notation
from ._support._parsing import parse_roots
from .ring import TotallyDegenerateRing

# Without --full, the slow parts of the report are left out past these degrees.
_GENERATORS_DEGREE = 12
_MONOID_DEGREE = 120
_SKIPPED = "not computed at this degree; use --full"


def _facts(R: Any, full: bool) -> dict[str, Any]:
    G = R.class_group()
    with_generators, with_monoid = (full or R.degree() <= bound for bound in (_GENERATORS_DEGREE, _MONOID_DEGREE))
    ideals = [list(map(str, I.gens())) for I in G.gens_ideals()] if with_generators else None
    return {
        "roots": R.roots(),
        "polynomial": str(R.defining_polynomial()),
        "degree": R.degree(),
        "delta": R.delta(),
        "discriminant": R.discriminant(),
        "class_number": G.order(),
        "class_group": G.gens_orders(),
        "generators": ideals,
        "monoid_size": R.ideal_class_monoid().cardinality() if with_monoid else None,
    }


def _json(value: Any) -> str:
    """Like ``json.dumps``, which refuses integers of more than 4,300 digits."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)}: {_json(item)}" for key, item in value.items()) + "}"
    if isinstance(value, (list, tuple)):
        return "[" + ", ".join(map(_json, value)) + "]"
    return str(value) if isinstance(value, Integer) else json.dumps(value)


def _report(facts: dict[str, Any], full: bool) -> str:
    number = str if full else brief_integer
    orders, size = facts["class_group"], facts["monoid_size"]
    structure = " x ".join(f"C{d}" for d in orders) if full else group_notation(orders)
    lines = [
        f"R = Z[x]/({facts['polynomial'] if full or len(facts['polynomial']) < 100 else 'chi'})",
        f"roots = {', '.join(map(str, facts['roots'])) if full else brief_join(facts['roots'])}",
        f"Delta = {number(facts['delta'])}",
        f"|Cl(R)| = {number(facts['class_number'])}",
        f"Cl(R) = {structure if orders else 'trivial'}",
    ]
    if facts["generators"] is None:
        lines.append(f"  generators: {_SKIPPED}")
    for order, generators in zip(orders, facts["generators"] or []):
        lines.append(f"  generator of order {number(order)}: ({', '.join(generators)})")
    lines.append(f"|ICM(R)|: {_SKIPPED}" if size is None else f"|ICM(R)| = {number(size)}")
    return "\n".join(lines)


def _main(arguments: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="sage -python -m sage_tdring",
        usage="%(prog)s [--json] [--full] ROOT [ROOT ...] | POLYNOMIAL",
        description='Report on Z[x]/(chi), given by roots (0 5 12, or -3,4) or a polynomial ("x*(x-5)*(x-12)").',
        allow_abbrev=False,
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object, with every digit")
    parser.add_argument("--full", action="store_true", help="leave nothing out, however slow or long")
    parser.add_argument("--version", action="version", version=__version__)
    # The roots are whatever is not a flag, since argparse would take "-3,4" for one.
    flags = {"--json", "--full", "--version", "--help", "-h"}
    options = parser.parse_args([word for word in arguments if word in flags])
    words = [word for word in arguments if word not in {*flags, "--"}]
    try:
        if unknown := [word for word in words if word.startswith("--")]:
            raise ValueError(f"unknown option {unknown[0]!r}; see --help")
        R = TotallyDegenerateRing(parse_roots(" ".join(words)))
    except (TypeError, ValueError) as error:
        print(f"sage_tdring: {error}", file=sys.stderr)
        return 2
    facts = _facts(R, options.full)
    print(_json(facts) if options.json else _report(facts, options.full))
    return 0


if __name__ == "__main__":
    try:
        sys.exit(_main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
