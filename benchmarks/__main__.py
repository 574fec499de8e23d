"""Print the figures of the manual's page on performance. Each ratio must hold its target, and aims for its goal."""

from __future__ import annotations

import argparse
import gc
import os
import platform
from collections.abc import Callable, Iterable

from sage.version import version

from benchmarks.application_ratios import application_ratios
from benchmarks.cliff_ratios import cliff_ratios
from benchmarks.general_ratios import general_ratios
from benchmarks.graph_ratios import graph_ratios
from benchmarks.inputs import streamed_survey
from benchmarks.matrix_ratios import matrix_ratios
from benchmarks.measure import Ratio, duration, megabytes, print_row, ratio, seconds
from benchmarks.split_ratios import split_ratios
from benchmarks.structure_ratios import structure_ratios
from benchmarks.timings import growth, import_seconds, timings
from sage_tdring import families


def _print_ratios(cases: Iterable[Ratio]) -> None:
    print_row("operation", "ours", "baseline", "ratio", "target", "goal", "peak MB")
    for case in cases:
        (ours, answer), (theirs, expected) = seconds(case.ours, case.baseline, clock=case.clock)
        if not case.agree(answer, expected):
            raise SystemExit(f"{case.name}: the baseline gives another answer")
        ours /= case.per
        times = duration(ours), duration(theirs)
        verdict = "MISSED" if ours / theirs > case.target else ""
        print_row(
            case.name,
            *times,
            *map(ratio, (ours / theirs, case.target, case.goal)),
            f"{megabytes(case.ours):.0f}",
            verdict,
        )


def _print_timings() -> None:
    print_row("operation", "time", "peak MB")
    for name, setup in timings():
        print_row(name, duration(seconds(setup)[0][0]), f"{megabytes(setup):.0f}")
    for name, time in zip(("import of Sage", "import of sage_tdring, after Sage"), import_seconds()):
        print_row(name, duration(time))


def _print_growth() -> None:
    print_row("operation", "sizes", "first, 3 digits", "second, 3 digits", "first, 30 digits", width=17)
    for name, small, large, *setups in growth():
        print_row(
            name,
            f"{small}, {large}",
            *(f"{duration(seconds(s)[0][0])}, {megabytes(s):.0f} MB" for s in setups),
            width=17,
        )


def _print_memory() -> None:
    print_row("rings streamed to a file", "peak MB")
    for count in (10**4, 10**5, 10**6):
        print_row(f"{count:,}", f"{megabytes(streamed_survey(count)):.0f}")
    print_row("isogeny classes, g = 2, q = 49", "peak MB")
    for count in (500, 2000):
        print_row(
            f"{count:,}", f"{megabytes(streamed_survey(count, family=families.isogeny_classes(2, 49, True))):.0f}"
        )


TABLES: dict[str, Callable[[], None]] = {
    "split": lambda: _print_ratios(split_ratios()),
    "general": lambda: _print_ratios(general_ratios()),
    "cliffs": lambda: _print_ratios(cliff_ratios()),
    "applications": lambda: _print_ratios(application_ratios()),
    "matrices": lambda: _print_ratios(matrix_ratios()),
    "graphs": lambda: _print_ratios(graph_ratios()),
    "structures": lambda: _print_ratios(structure_ratios()),
    "timings": _print_timings,
    "growth": _print_growth,
    "memory": _print_memory,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="make bench OPTIONS=")
    parser.add_argument(
        "tables", nargs="*", help=f"any of {', '.join(TABLES)} (default: all but memory, which is slow)"
    )
    chosen = parser.parse_args().tables or [name for name in TABLES if name != "memory"]
    if not set(chosen) <= set(TABLES):
        parser.error(f"the tables are {', '.join(TABLES)}")
    print(f"Sage {version}, Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    # Each run starts with a collection, which need not go through all of Sage.
    gc.freeze()
    for table in chosen:
        print()
        TABLES[table]()
