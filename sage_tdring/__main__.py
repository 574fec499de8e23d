"""The command line: a report on one ring."""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Iterator, Sequence
from typing import Any

from sage.all import Integer

from . import __version__
from ._support._display import brief_integer, brief_join, group_notation
from ._support._parsing import parse_roots
from ._support._progress import watched
from .ring import TotallyDegenerateRing

# Without --full, the slow parts of the report are left out past these degrees.
_GENERATORS_DEGREE = 12
_MONOID_DEGREE = 120
_SKIPPED = "not computed at this degree; use --full"


def _json(value: Any) -> str:
    """Like ``json.dumps``, which refuses integers of more than 4,300 digits."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)}: {_json(item)}" for key, item in value.items()) + "}"
    if isinstance(value, (list, tuple)):
        return "[" + ", ".join(map(_json, value)) + "]"
    return str(value) if isinstance(value, Integer) else json.dumps(value)


def _report(R: Any, full: bool) -> Iterator[tuple[dict[str, Any], str | None]]:
    """Yield each fact as soon as it is known: its entries for JSON, and its line."""
    number = str if full else brief_integer
    chi = str(R.defining_polynomial())
    yield (
        {"roots": R.roots(), "polynomial": chi, "degree": R.degree()},
        f"R = Z[x]/({chi if full or len(chi) < 100 else 'chi'})",
    )
    yield {}, f"roots = {', '.join(map(str, R.roots())) if full else brief_join(R.roots())}"
    yield {"delta": R.delta(), "discriminant": R.discriminant()}, f"Delta = {number(R.delta())}"
    G = R.class_group()
    orders = G.gens_orders()
    structure = " x ".join(f"C{d}" for d in orders) if full else group_notation(orders)
    yield {"class_number": G.order()}, f"|Cl(R)| = {number(G.order())}"
    yield {"class_group": orders}, f"Cl(R) = {structure if orders else 'trivial'}"
    if full or R.degree() <= _GENERATORS_DEGREE:
        generators: list[list[str]] = []
        yield {"generators": generators}, None
        for k, order in enumerate(orders):
            generators.append(list(map(str, G.gen(k).ideal().gens())))
            yield {}, f"  generator of order {number(order)}: ({', '.join(generators[-1])})"
    else:
        yield {"generators": None}, f"  generators: {_SKIPPED}"
    if full or R.degree() <= _MONOID_DEGREE:
        size = R.ideal_class_monoid().cardinality()
        yield {"monoid_size": size}, f"|ICM(R)| = {number(size)}"
    else:
        yield {"monoid_size": None}, f"|ICM(R)|: {_SKIPPED}"


def _print(report: Iterator[tuple[dict[str, Any], str | None]], as_json: bool) -> None:
    facts: dict[str, Any] = {}
    for entries, line in watched(report, None if as_json else False, desc="facts"):
        facts |= entries
        if line is not None and not as_json:
            print(line, flush=True)
    if as_json:
        print(_json(facts))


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
    try:
        _print(_report(R, options.full), options.json)
    except MemoryError as error:
        print(f"sage_tdring: {error}", file=sys.stderr)
        return 3
    return 0


if __name__ == "__main__":
    try:
        sys.exit(_main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
