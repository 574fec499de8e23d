"""A survey takes every order, wherever its rows are computed and kept."""

import csv
import json
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from sage.all import QQ, ZZ, AbelianGroup, QuadraticField, SymmetricGroup, kronecker, prime_divisors, sqrt

from sage_tdring import (
    EtaleAlgebra,
    NumberRing,
    TotallyDegenerateRing,
    burnside_ring,
    integral_group_ring,
    load_survey,
    survey,
)


def quiet(*arguments, **options):
    return survey(*arguments, progress=False, **options)


@pytest.fixture(scope="module")
def orders():
    F = QuadraticField(-5, "a")
    K = EtaleAlgebra("x^2 - 1/2*x + 3")
    return [
        *TotallyDegenerateRing([0, 2, 6]).overorders(),
        *NumberRing("x^3 - 16").overorders(),
        burnside_ring(SymmetricGroup(3)),
        integral_group_ring(AbelianGroup([4])),
        integral_group_ring(AbelianGroup([2, 2])),
        EtaleAlgebra([F, QQ]).maximal_order(),
        K.order([6 * K.gen()]),
        F.order(3 * F.gen()),
        F.maximal_order(),
        ZZ[sqrt(2), sqrt(3)],
    ]


def test_the_rows_are_those_of_the_orders(orders, tmp_path):
    rows = quiet(orders)
    for row, S in zip(rows, map(NumberRing, orders), strict=True):
        expected = S.index(), S.class_number(), S.ideal_class_monoid().cardinality()
        assert (row["delta"], row["class_number"], row["monoid_size"]) == expected
    path = tmp_path / "orders.jsonl"
    quiet(orders[:-3], path=path)
    assert rows == quiet(orders, path=path, processes=2) == load_survey(path)
    assert json.loads(path.read_text().splitlines()[0])["version"] == 4
    with ProcessPoolExecutor(1) as executor:
        assert rows == quiet(orders, executor=executor)


def test_class_number_against_conductor():
    rows = quiet(NumberRing("x^2 + 144").overorders(), ["delta", "class_number"])
    assert sorted(rows.column("delta")) == [1, 2, 3, 4, 6, 12]
    for row in rows:
        f = row["delta"]
        formula = f * QQ.prod(1 - kronecker(-4, p) / p for p in prime_divisors(f)) / 2
        assert row["class_number"] == max(1, formula)
    assert "Z[x]/(x^2 + 144)" in repr(rows) and "<1, 1/12*x> in Q[x]/(x^2 + 144)" in repr(rows)


def test_a_function_gets_the_order_with_its_group_in_a_new_python():
    with ThreadPoolExecutor(1) as executor:
        rings = [integral_group_ring(AbelianGroup([n])) for n in (2, 3)]
        assert quiet(rings, {"n": lambda S: S.group().order()}, executor=executor).column("n") == [2, 3]


def test_orders_in_another_thread():
    split, other = burnside_ring(SymmetricGroup(3)), NumberRing("x^2 + 4").maximal_order()
    with ThreadPoolExecutor(1) as thread:
        assert thread.submit(quiet, [split]).result() == quiet([split])
        with pytest.raises(RuntimeError, match="main thread"):
            thread.submit(quiet, [other]).result()


def test_another_order_is_not_resumed(tmp_path):
    path, (i, r) = tmp_path / "s", (QuadraticField(d).gen() for d in (-1, -2))
    quiet([i.parent().order(2 * i)], path=path, proof=False)
    for other in (i.parent().order(3 * i), r.parent().order(2 * r)):
        with pytest.raises(ValueError, match="row 1 has the order with basis"):
            quiet([other], path=path, proof=False)
    with pytest.raises(ValueError, match="assumes GRH"):
        quiet([i.parent().order(2 * i)], path=path)
    load_survey(path).to_csv(tmp_path / "s.csv")
    (row,) = csv.DictReader((tmp_path / "s.csv").read_text().splitlines())
    assert (row["algebra"], row["basis"], row["proof"]) == ("[x^2 + 1]", "[[1, 0], [0, 2]]", "False")
    path.write_text(path.read_text().replace("[0, 2]", "[0, 2, 1]"))
    with pytest.raises(ValueError, match="line 2"):
        list(load_survey(path))
