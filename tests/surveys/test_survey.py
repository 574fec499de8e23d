import csv
import errno
import fcntl
import json
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import nullcontext

import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.all import QQ, ZZ, Graphics, next_prime, proof

from sage_tdring import NumberRing, TotallyDegenerateRing, families, load_survey, survey, theorems
from sage_tdring.surveys._descriptors import try_lock

from ..support import CHILD_ENVIRONMENT, run_python

FAMILY = families.root_sets(3, 8)
HARD = [0, int(next_prime(10**70) * next_prime(10**71))]
MIXED = [*FAMILY, HARD, [1, 1], [0, 1, 2, 3], TotallyDegenerateRing([0, 5, 12])]
COLUMNS = {"h": "class_number", "icm": "monoid_size", "formula": lambda R: 1 / (4 - R.degree())}


def quiet(*arguments, **options):
    return survey(*arguments, progress=False, **options)


@pytest.fixture(scope="module")
def expected():
    return list(quiet(MIXED, COLUMNS, timeout=1))


def test_values_failures_and_time_limits(expected):
    assert [row["status"] for row in expected[-4:]] == ["timeout", "error", "error", "ok"]
    assert "repeated" in expected[-3]["error"] and "formula: ZeroDivisionError" in expected[-2]["error"]
    for row in expected[:-4]:
        assert (row["h"], row["icm"]) == (theorems.class_number(row["roots"]), theorems.monoid_size(row["roots"]))


@pytest.mark.filterwarnings("ignore:cypari2 leaked")
def test_the_callers_own_alarm_stops_a_survey_without_a_time_limit():
    with pytest.raises(AlarmInterrupt):
        alarm(0.3)
        quiet([HARD])
    cancel_alarm()


def test_all_cores_give_the_same_rows(expected):
    assert list(quiet(MIXED, COLUMNS, timeout=1, processes="all")) == expected


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_executors_give_the_same_rows(expected, pool):
    with pool(2) as executor:
        assert list(quiet(MIXED, COLUMNS, timeout=1, executor=executor)) == expected


def test_a_dask_cluster_gives_the_same_rows(tmp_path):
    script = tmp_path / "cluster.py"
    script.write_text(f"""
from distributed import Client, LocalCluster
from sage_tdring import families, survey

if __name__ == "__main__":
    family = [*families.root_sets(3, 12), {HARD}, [1, 1]]
    columns = {{"h": "class_number", "top": lambda R: R.roots()[-1] ** 40}}
    options = dict(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        survey(family, columns, "dask.jsonl", timeout=1, executor=client.get_executor(), progress=False)
    survey(family, columns, "here.jsonl", timeout=1, progress=False)
""")
    result = run_python(str(script), cwd=tmp_path)
    assert result.returncode == 0, result.stderr
    assert (tmp_path / "dask.jsonl").read_text() == (tmp_path / "here.jsonl").read_text()
    assert len(load_survey(tmp_path / "dask.jsonl")) == 38


@pytest.mark.parametrize("pool", [None, ProcessPoolExecutor])
def test_a_ring_that_kills_its_process_is_recorded(pool):
    def fragile(R):
        print("noise on standard output")
        return os._exit(3) if R.delta() == 2 else R.delta()

    sizes = [*range(3, 40), 2, 1, 40]
    with pool(2) if pool else nullcontext() as executor:
        rows = list(quiet([[0, d] for d in sizes], [fragile], executor=executor, processes=None if pool else 1))
    assert [row["fragile"] or 2 for row in rows] == sizes and "status 3" in rows[-3]["error"]


def test_a_broken_executor_does_not_end_the_survey():
    def members():
        yield from FAMILY
        os.kill(next(iter(executor._processes)), signal.SIGKILL)
        yield from FAMILY

    with ProcessPoolExecutor(2) as executor, pytest.warns(UserWarning, match="executor broke"):
        assert quiet(members(), executor=executor) == quiet([*FAMILY, *FAMILY])


def test_resuming_from_every_possible_cut(tmp_path):
    path, family = tmp_path / "survey.jsonl", families.root_sets(3, 4)
    quiet(family, path=path)
    whole = path.read_bytes()
    for cut in range(len(whole) + 1):
        path.write_bytes(whole[:cut])
        quiet(family, path=path)
        assert path.read_bytes() == whole


def test_finished_rows_are_not_computed_again(tmp_path):
    seen = []

    def note(R):
        seen.append(R.roots())
        return 0

    rings = list(FAMILY)
    quiet(rings[:5], [note], tmp_path / "s")
    quiet(iter(rings), [note], tmp_path / "s")
    assert seen == rings


@pytest.mark.parametrize("processes", [None, 2])
def test_a_real_kill(tmp_path, processes):
    path, family = tmp_path / "survey.jsonl", families.root_sets(3, 40)
    call = f"survey(families.root_sets(3, 40), {{'h': slow}}, {str(path)!r}, processes={processes})"
    script = f"import time\nfrom sage_tdring import *\nslow = lambda R: time.sleep(0.1) or R.class_number()\n{call}"
    with subprocess.Popen([sys.executable, "-c", script], env=CHILD_ENVIRONMENT, stderr=subprocess.DEVNULL) as child:
        try:
            while child.poll() is None and not (path.exists() and path.read_bytes().count(b"\n") > 5):
                time.sleep(0.05)
            with pytest.raises(ValueError, match="being written"):
                quiet(family, {"h": "class_number"}, path)
        finally:
            child.kill()
    assert 5 <= len(load_survey(path)) < len(family)
    assert quiet(family, {"h": "class_number"}, path) == quiet(family, {"h": "class_number"})


def test_another_file_is_refused_and_left_alone(tmp_path):
    path = tmp_path / "survey.jsonl"
    quiet([[0, 5], [0, 7]], path=path)
    good = path.read_bytes()
    header, first, second, _ = good.split(b"\n")
    for content, arguments, cause in [
        (good + b'{"roo', ([[0, 5], [0, 8]],), "row 2"),
        (good, ([[0, 5]],), "family has ended"),
        (good, ([[0, 5], [0, 7]], "delta"), "invariants"),
        (good, (FAMILY,), "family"),
        (good.replace(b'"version": 1', b'"version": 5'), (FAMILY,), "version 5"),
        (b"\n".join([header, first[:-3], second, b""]), ([[0, 5], [0, 7]],), "line 2"),
        (good.replace(b"[0, 5]", b"[0.0, 5]"), ([[0, 5], [0, 7]],), "line 2"),
        (good.decode().encode("utf-16"), (FAMILY,), "UTF-16"),
        (b"my thesis", (FAMILY,), "header"),
        (b"\n", (FAMILY,), "header"),
    ]:
        path.write_bytes(content)
        with pytest.raises(ValueError, match=cause):
            quiet(*arguments, path=path)
        assert path.read_bytes() == content


def test_a_file_saved_by_an_editor(tmp_path):
    path, rings = tmp_path / "survey.jsonl", list(FAMILY)
    quiet(rings[:4], path=path)
    path.write_bytes(b"\xef\xbb\xbf" + path.read_bytes().replace(b"\n", b"\r\n\r\n").rstrip())
    assert quiet(rings, path=path) == quiet(rings)


def test_values_are_exact_at_any_size(tmp_path):
    values = (ZZ(7) ** 9000, -(2**53), QQ(1) / ZZ(3) ** 9000, "12", True, None, 0.25, (1, (2**70,)))
    results = quiet([[0, 10**5000]], {"all": lambda R: values, "delta": "delta"}, tmp_path / "s.jsonl")
    assert results[0]["all"] == values and results[-1]["roots"] == (0, 10**5000) and len(repr(results)) < 2000
    assert all(json.loads(line) for line in (tmp_path / "s.jsonl").read_text().splitlines())
    results.to_csv(tmp_path / "s.csv")
    with open(tmp_path / "s.csv", newline="") as file:
        assert ZZ(next(csv.DictReader(file))["delta"]) == 10**5000
    with pytest.raises(ValueError, match="own file"):
        results.to_csv(tmp_path / "s.jsonl")


def test_a_tail_of_zeros_is_a_cut_line(tmp_path):
    path, family = tmp_path / "survey.jsonl", families.root_sets(3, 4)
    quiet(family, path=path)
    whole = path.read_bytes()
    for cut in range(0, len(whole) + 1, 7):
        path.write_bytes(whole[:cut] + bytes(5000))
        if b"\n" in whole[:cut]:
            assert len(load_survey(path)) == whole[: cut + 1].count(b"\n") - 1
        quiet(family, path=path)
        assert path.read_bytes() == whole


def test_rows_reach_the_disk_after_a_second_of_work(tmp_path, monkeypatch):
    path, synced = tmp_path / "survey.jsonl", []
    monkeypatch.setattr(os, "fsync", lambda descriptor: synced.append(path.read_bytes().count(b"\n")))
    quiet([[0, 1], [0, 2], [0, 3]], {"slow": lambda R: time.sleep(1.1 * (R.delta() == 2))}, path)
    assert {3, 4} <= set(synced)


@pytest.mark.parametrize("locks", [True, False])
def test_one_writer_at_a_time(tmp_path, monkeypatch, locks):
    def no_locks(*arguments):
        raise OSError(errno.ENOLCK, "No locks available")

    def intrude(R):
        load_survey(path)
        with ThreadPoolExecutor(1) as thread, pytest.raises(ValueError, match="being written"):
            thread.submit(quiet, [[0, 5]], {"h": "delta"}, path).result()
        with open(path, "rb") as file:
            return not locks or try_lock(file.fileno()) is False

    path = tmp_path / "survey.jsonl"
    if not locks:
        monkeypatch.setattr(fcntl, "flock", no_locks)
    assert quiet([[0, 5]], {"h": intrude}, path).column("h") == [True]
    assert len(quiet([[0, 5], [0, 6]], {"h": "delta"}, path)) == 2


def test_any_member_that_defines_no_ring_costs_one_row():
    class Broken:
        def __iter__(self):
            raise KeyError("lost")

    members = [Broken(), None, 1.5, "x^^2", ZZ, [0, [1]], TotallyDegenerateRing([0, 4]).gen(), [0, 5]]
    assert quiet(members, "delta").column("status") == ["error"] * 7 + ["ok"]


def test_a_bad_member_with_huge_roots_is_recorded():
    assert "repeated" in quiet([[10**5000, 10**5000]])[0]["error"]


def test_rings_without_integer_roots(tmp_path):
    path, members = tmp_path / "survey.jsonl", [[0, 5], "x^2 + 36", NumberRing("x^3 - 16"), "(x^2 + 1)^2", "x^2 - 4"]
    quiet(members[:1], path=path)
    assert b'"version": 1' in path.read_bytes()
    results = quiet(members, path=path, processes=1)
    assert b'"version": 2' in path.read_bytes() and results == quiet(members) == load_survey(path)
    assert results.column("class_number") == [2, 4, NumberRing("x^3 - 16").class_number(), None, 1]
    assert results.column("polynomial")[1] == ZZ["x"]("x^2 + 36") and "x^3 - 16" in repr(results)
    results.to_csv(tmp_path / "s.csv")
    assert ",x^2 + 36,True,6,4," in (tmp_path / "s.csv").read_text()
    with pytest.raises(ValueError, match="row 2 has the polynomial"):
        quiet([[0, 5], "x^2 + 37"], path=path)


def test_rows_under_grh_are_marked_and_not_resumed_as_proved(tmp_path):
    path, family = tmp_path / "survey.jsonl", families.quadratic_units(0, 9)
    with ThreadPoolExecutor(1) as executor:
        results = quiet(family, {"flag": lambda R: proof.number_field()}, path, proof=False, executor=executor)
    assert results.column("flag") == results.column("proof") == [False] * len(family) and proof.number_field()
    with pytest.raises(ValueError, match="assumes GRH"):
        quiet(family, {"flag": "delta"}, path)


def test_indexing_and_equality():
    rings = list(FAMILY)
    results = quiet(rings)
    rows = list(results)
    assert [results[k] for k in (0, ZZ(3), -1)] == [rows[0], rows[3], rows[-1]] and results[5:1:-2] == rows[5:1:-2]
    with pytest.raises(IndexError):
        results[len(rows)]
    assert results == quiet(rings) != quiet(rings[:-1]) != results


def test_the_progress_bar_is_on_by_default(capsys):
    survey(FAMILY)
    assert f"{len(FAMILY)}/{len(FAMILY)}" in capsys.readouterr().err


@pytest.mark.parametrize("family", [FAMILY, [*families.liminf_family(4, 20), *families.limsup_family(3, 5)]])
def test_plots(family, tmp_path):
    results = quiet(family)
    for picture in (results.plot_class_numbers(), results.plot_monoid_sizes()):
        assert isinstance(picture, Graphics)
        picture.save(str(tmp_path / "plot.png"))
    points, *_, limit = results.plot_monoid_sizes()
    rows = [row for row in results if len(row["roots"]) == 3]
    assert points.ydata == [float(4 * row["monoid_size"] / row["delta"]) for row in rows] and set(limit.ydata) == {1}


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"invariants": "genus"}, "unknown invariant"),
        ({"invariants": [lambda R: 1]}, "needs a name"),
        ({"invariants": {"roots": "delta"}}, "taken"),
        ({"invariants": []}, "no invariants"),
        ({"timeout": 0}, "positive"),
        ({"processes": 0}, "at least 1"),
        ({"executor": 4}, "Executor"),
    ],
)
def test_bad_arguments_write_nothing(options, cause, tmp_path):
    with pytest.raises(ValueError, match=cause):
        quiet(FAMILY, path=tmp_path / "s", **options)
    assert not (tmp_path / "s").exists()


def test_random_columns_are_independent_and_the_same_however_they_are_computed():
    import random

    import numpy.random
    from sage.all import ZZ, pari, randint, set_random_seed

    columns = {
        "sage": lambda R: ZZ.random_element(2**50),
        "sage's python": lambda R: randint(0, 2**50),
        "python": lambda R: random.getrandbits(50),
        "pari": lambda R: int(pari(2**50).random()),
        "numpy": lambda R: int(numpy.random.randint(2**50)),
    }

    def draws(**options):
        set_random_seed(5), random.seed(5), pari.setrand(5), numpy.random.seed(5)
        results = options and survey(families.root_sets(3, 8), columns, progress=False, **options)
        return results, [draw(None) for draw in columns.values()]

    here, afterwards = draws(timeout=60)
    assert afterwards == draws()[1] and here == draws(processes=2)[0]
    assert len({x for name in columns for x in here.column(name)}) == len(columns) * len(here)
