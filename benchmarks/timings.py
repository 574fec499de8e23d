"""Operations with no baseline, and how the costs grow."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from sage.all import seed

from sage_tdring import TotallyDegenerateRing, conjugacy_normal_form, families, survey

from . import inputs
from .measure import Setup


def _on_ring(n: int, bound: int, operation: Callable[[Any], Any]) -> Setup:
    roots = inputs.roots(n, bound)
    return lambda: lambda: bool(operation(TotallyDegenerateRing(roots)))


def _logarithm(n: int) -> Setup:
    def setup() -> Callable[[], Any]:
        R = TotallyDegenerateRing(inputs.roots(n, 10**6))
        G, I = R.class_group(), R.ideal(10**6 + 3, R.gen() - R.roots()[0])
        return lambda: G(I).exponents()

    return setup


def _group_product(n: int) -> Setup:
    def setup() -> Callable[[], Any]:
        R = TotallyDegenerateRing(inputs.roots(n, 10**6))
        g, h = map(R.class_group(), R.primes_above(10**6 + 3)[:2])
        return lambda: hash(g * h)

    return setup


def _monoid_product(n: int, bound: int) -> Setup:
    def setup() -> Callable[[], Any]:
        M = TotallyDegenerateRing(inputs.roots(n, bound)).ideal_class_monoid()
        with seed(0):
            c, d = M.random_element(), M.random_element()
        return lambda: hash(c * d)

    return setup


def _normal_form(n: int, bound: int) -> Setup:
    rows = inputs.dense_matrix(n, bound).rows()
    return lambda: lambda: conjugacy_normal_form(rows, transformation=True)


def _structure(n: int, bound: int) -> Setup:
    return _on_ring(n, bound, lambda R: R.class_number())


def _monoid_size(n: int, bound: int) -> Setup:
    return _on_ring(n, bound, lambda R: R.ideal_class_monoid().cardinality())


def streamed_survey(count: int, processes: int | None = None) -> Setup:
    """Return a survey of ``count`` cubic rings into a temporary file."""

    def run() -> None:
        with tempfile.TemporaryDirectory() as folder:
            family = islice(families.root_sets(3, 10**4), count)
            survey(family, path=Path(folder) / "survey.jsonl", processes=processes, progress=False)

    return lambda: run


def timings() -> Iterator[tuple[str, Setup]]:
    """Yield the rows of the second table."""
    yield "Cl(R), 5 roots of 40 digits", _structure(5, 10**40)
    for n in (10, 30):
        yield f"last generator ideal, n = {n}", _on_ring(n, 10**6, lambda R: R.class_group().gens()[-1].ideal())
        yield f"all generator ideals, n = {n}", _on_ring(n, 10**6, lambda R: R.class_group().gens_ideals())
        yield f"ideal to exponents, n = {n}", _logarithm(n)
        yield f"product in Cl(R), n = {n}", _group_product(n)
        yield f"product in ICM(R), n = {n}", _monoid_product(n, 10**6)
    yield "survey of 40,000 rings, 1 core", streamed_survey(40_000)
    yield "survey of 40,000 rings, 2 cores", streamed_survey(40_000, 2)


def growth() -> Iterator[tuple[str, Setup, Setup, Setup]]:
    """Yield each operation at ``n = 10`` with 3 digits, at ten times ``n``, and at ten times the digits."""
    for name, make in (
        ("Cl(R)", _structure),
        ("size of ICM(R)", _monoid_size),
        ("product in ICM(R)", _monoid_product),
        ("normal form", _normal_form),
    ):
        yield name, make(10, 10**3), make(100, 10**3), make(10, 10**30)


def import_seconds() -> tuple[float, float]:
    """Return the times to import Sage and then the package, in a new process."""
    script = (
        "from time import perf_counter as now; a = now(); import sage.all; b = now(); import sage_tdring;"
        "print(b - a, now() - b)"
    )
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    runs = [subprocess.check_output([sys.executable, "-c", script], env=environment).split() for _ in range(3)]
    return min((float(sage), float(package)) for sage, package in runs)
