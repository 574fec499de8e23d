"""Reference values, hypothesis strategies and other things that many tests use."""

import json
import os
import subprocess
import sys
from pathlib import Path
from textwrap import dedent

import pytest
from hypothesis import assume
from hypothesis import strategies as st
from sage.all import QQ, ZZ, AbelianGroup, identity_matrix, matrix, polygen, sage_eval

from sage_tdring import EtaleAlgebra, NumberRing, TotallyDegenerateOrder, TotallyDegenerateRing, integral_group_ring
from sage_tdring.algorithms.matrices._problem import Problem

DATA = Path(__file__).parent / "data"
REFERENCE = json.loads((DATA / "reference_values.json").read_text())
NUMBER_RINGS = json.loads((DATA / "number_ring_values.json").read_text())
APPLICATIONS = json.loads((DATA / "application_values.json").read_text())
STRUCTURES = json.loads((DATA / "structure_values.json").read_text())
CHILD_ENVIRONMENT = {**os.environ, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}


def reference(key):
    """Run a test on each row of one table of reference values."""
    return pytest.mark.parametrize("row", REFERENCE[key], ids=lambda row: str(row.get("roots", row.get("name")))[:30])


def run_python(*arguments, timeout=300, **options):
    return subprocess.run(
        [sys.executable, *arguments], capture_output=True, text=True, env=CHILD_ENVIRONMENT, timeout=timeout, **options
    )


def output(code):
    """Return what a program prints in a Sage of its own, which must end well and with no warning."""
    result = run_python("-c", "from sage.all import *\nfrom sage_tdring import *\n" + dedent(code))
    assert (result.returncode, result.stderr) == (0, ""), f"status {result.returncode}: {result.stderr[-3000:]}"
    return result.stdout


# Multiples of these agree to high powers of 2 and 3.
values = st.builds(lambda a, m: a * m, st.integers(-9, 9), st.sampled_from([1, 1, 2, 4, 8, 32, 3, 9, 27, 6, 5]))


def root_sets(least=1, most=5):
    return st.lists(values, min_size=least, max_size=most, unique=True).map(sorted)


def rings(least=1, most=5):
    return root_sets(least, most).map(TotallyDegenerateRing)


@st.composite
def other_orders(draw, most=5):
    n = draw(st.integers(2, most))
    points = draw(st.lists(st.tuples(values, values, values), min_size=n, max_size=n, unique=True))
    scale = draw(st.sampled_from([1, 2, 2, 3, 4, 6]))
    return TotallyDegenerateOrder([[scale * x for x in g] for g in zip(*points)])


def orders(most=5):
    return st.one_of(rings(1, most), other_orders(most))


@st.composite
def ideals(draw, S):
    """Fractional ideals, often with generators that are zero or zero divisors."""
    n = int(S.degree())
    entries = st.one_of(st.just(0), values, st.integers(-30, 30))
    generators = draw(st.lists(st.tuples(*[entries] * n), min_size=1, max_size=3))
    generators.append(tuple(0 if any(column) else 4 for column in zip(*generators)))
    return S.ideal(generators) / draw(st.sampled_from([1, 1, 2, 15]))


@st.composite
def invertible_ideals(draw, S):
    n = int(S.degree())
    primes = [p for p in (2, 3, 5, 7, 11, 13, 17, 1009, 10007, 65537) if S.index() % p]
    assume(primes)
    result = S.ideal(tuple(draw(st.lists(values.filter(bool), min_size=n, max_size=n))))
    for p in draw(st.lists(st.sampled_from(primes), max_size=3)):
        result *= draw(st.sampled_from(S.primes_above(p))) ** draw(st.integers(-2, 3))
    return result


def unimodular(n, rng, steps=None):
    """Return a random matrix of determinant 1."""
    P = identity_matrix(ZZ, n).__copy__()
    for _ in range(steps or 4 * n if n > 1 else 0):
        i, j = rng.sample(range(n), 2)
        P.add_multiple_of_row(i, j, rng.choice([-2, -1, 1, 2]))
    return P


def standard_form(n):
    return matrix(ZZ, n, n, lambda i, j: int(j - i == n // 2) - int(i - j == n // 2))


def symplectic(n, rng, steps):
    """Return a product of random transvections."""
    P, J = identity_matrix(ZZ, n), standard_form(n)
    for _ in range(steps):
        v = matrix(ZZ, n, 1, {(rng.randrange(n), 0): rng.choice([-1, 1]) for _ in range(2)}, sparse=False)
        P *= 1 + rng.choice([-1, 1]) * v * v.transpose() * J
    return P


def is_near_uniform(counts, size):
    """A chi-squared test, some five standard deviations wide."""
    mean = sum(counts.values()) / size
    statistic = sum((count - mean) ** 2 / mean for count in counts.values())
    return len(counts) == size and statistic < size + 5 * (2 * size) ** 0.5


def conjugated(A, rng, steps=None):
    U = unimodular(A.nrows(), rng, steps)
    return (U * A * ~U).change_ring(A.base_ring())


def published_order(row):
    """Return the order that a row of the published values describes."""
    if "group" in row:
        return integral_group_ring(AbelianGroup(row["group"]))
    R = NumberRing(row["polynomial"])
    K, generators = R.ambient(), row.get("generators")
    if generators == "maximal":
        return K.maximal_order()
    return K.order([sage_eval(g, {"x": K.gen()}) for g in generators]) if generators else R


def published(*keys, most=10**4):
    """Run a test on each published order that has one of these values, unless it counts more than ``most``."""
    rows = [row for row in NUMBER_RINGS["orders"] if set(keys) & set(row)]
    rows = [row for row in rows if max(row.get("overorders", 0), row.get("weak_classes", 0)) <= most]
    return pytest.mark.parametrize("row", rows, ids=lambda row: str(row.get("polynomial", row.get("group")))[:30])


def general_twin(S):
    """Return an order of Z^n as the arithmetic for number fields sees it."""
    n = int(S.degree())
    return EtaleAlgebra._unique([polygen(QQ)] * n, None, (QQ,) * n).order([b.values() for b in S.gens()])


# Residue fields larger than F_p; ramified, inert and split singular primes; rational factors; one field twice.
SMALL_NUMBER_RINGS = [
    "x^2 + 36",
    "x^2 - 45",
    "x^2 + 4*23",
    "x^3 - 16",
    "x^3 - 4*x - 8",
    "(x^2 + 4)*(x - 2)",
    "(x^2 + 1)*(x^2 + 9)",
    "(x^2 + x + 1)*(x^2 + x + 3)",
    "x^4 + 2*x^3 + 3*x^2 + 2*x + 5",
    "(x^2 - 2)*(x^2 - 8)",
    "(x^2 + 5)*x*(x + 1)",
]


@st.composite
def number_orders(draw):
    R = NumberRing(draw(st.sampled_from(SMALL_NUMBER_RINGS)))
    m, x = draw(st.sampled_from([1, 1, 2, 3])), R.gen()
    return draw(st.sampled_from([R, R.ambient().order([m * x**k for k in range(1, R.degree())])]))


@st.composite
def number_ideals(draw, S):
    """Fractional ideals, often with zero divisors among the generators."""
    K, factors = S.ambient(), [g for g, _ in S.ambient().defining_polynomial().factor()]
    vectors = st.lists(st.integers(-6, 6), min_size=int(K.degree()), max_size=int(K.degree()))
    generators = [ZZ["x"](draw(vectors)) * draw(st.sampled_from([1, *factors])) for _ in range(draw(st.integers(1, 2)))]
    return S.ideal(*generators, draw(st.sampled_from([2, 4, 6, 9, 35, 2**20]))) / draw(st.sampled_from([1, 1, 2, 15]))


def use_shortcuts(monkeypatch, shortcuts):
    """Set the default with which the public functions pose a problem. The search would hide faults in the rest."""
    monkeypatch.setitem(Problem.__init__.__kwdefaults__, "shortcuts", shortcuts)
