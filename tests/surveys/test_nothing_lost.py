"""Editors, damaged files, kills and a change of directory lose no row in silence."""

import os
import signal
import sys

import pytest

from sage_tdring import load_survey, survey
from sage_tdring.surveys._format import parse_row

RINGS = [[0, d] for d in range(1, 8)]


def quiet(*arguments, **options):
    return survey(*arguments, progress=False, **options)


def replace(path):
    path.with_name("copy").write_bytes(path.read_bytes())
    path.with_name("copy").replace(path)


def cut(path):
    path.write_bytes(path.read_bytes()[:-10])


@pytest.mark.parametrize("edit", [replace, cut, os.remove])
@pytest.mark.parametrize("moment", [3, len(RINGS)])
def test_a_file_that_is_edited_during_the_run(edit, moment, tmp_path):
    def members():
        yield from RINGS[:moment]
        edit(path)
        yield from RINGS[moment:]

    path = tmp_path / "s"
    with pytest.raises(ValueError, match="changed, replaced or removed"):
        quiet(members(), path=path)
    assert quiet(RINGS, path=path) == quiet(RINGS)


def test_a_damaged_survey_leaves_the_csv_file_alone(tmp_path):
    path, target, link = tmp_path / "s", tmp_path / "s.csv", tmp_path / "link.csv"
    results = quiet(RINGS, path=path)
    target.touch(mode=0o640)
    link.symlink_to(target)
    results.to_csv(link)
    good = target.read_bytes()
    assert good.count(b"\n") == 8 and link.is_symlink() and target.stat().st_mode & 0o777 == 0o640
    path.write_text(path.read_text().replace("[0, 4]", "[0, 4"))
    with pytest.raises(ValueError, match="line 5"):
        results.to_csv(target)
    assert target.read_bytes() == good and len(list(tmp_path.iterdir())) == 3


def test_a_ring_whose_worker_is_killed_once_is_computed_again(tmp_path):
    def killed_once(R):
        mark = tmp_path / str(R.delta())
        if not mark.exists():
            mark.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return R.delta()

    assert quiet(RINGS, [killed_once], processes=1).column("killed_once") == list(range(1, 8))


def test_a_relative_path_survives_a_change_of_directory(tmp_path, monkeypatch):
    (elsewhere := tmp_path / "elsewhere").mkdir()
    monkeypatch.chdir(tmp_path)
    results = quiet([[0, 5], "x^2 + 5"], {"moved": lambda R: os.chdir(elsewhere)}, "s")
    assert len(results) == 2 and results == load_survey(tmp_path / "s") and not list(elsewhere.iterdir())


def test_indexing_in_a_loop_reads_each_row_a_few_times(tmp_path):
    def count(frame, event, argument):
        calls.append(event == "call" and frame.f_code is parse_row.__code__)

    results, calls = quiet([[0, d] for d in range(1, 101)], "delta", tmp_path / "s"), []
    sys.setprofile(count)
    try:
        found = [(results[k]["delta"], results[-1 - k]["delta"], len(results)) for k in range(100)]
    finally:
        sys.setprofile(None)
    assert found == [(k + 1, 100 - k, 100) for k in range(100)] and 200 <= sum(calls) <= 400


def test_indexing_follows_a_file_that_changes(tmp_path):
    path = tmp_path / "s"
    results = quiet(RINGS[:3], path=path)
    path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n\n").rstrip())
    assert results[-1]["delta"] == len(results) == 3
    quiet(RINGS, path=path)
    assert results[-1]["delta"] == len(results) == 7 and results[::-1] == list(results)[::-1]
    path.write_text(path.read_text().replace("[0, 6]", "[0, 6"))
    assert results[4]["delta"] == 5
    with pytest.raises(ValueError, match="line 10"):
        results[5]
