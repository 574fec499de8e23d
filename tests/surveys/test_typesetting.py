"""Any value in a column, and the table for a paper."""

import base64
import json
import pickle
import shutil
import subprocess

import numpy
import pytest
from sage.all import QQ, ZZ, LatexExpr, dumps, factor, latex, loads, matrix, oo

from sage_tdring import NumberRing, TotallyDegenerateRing, families, load_survey, survey

from ..support import DATA
from .test_text import Page, typeset

R = TotallyDegenerateRing([0, 5, 12])
COLUMNS = {
    LatexExpr(r"\Delta"): lambda S: factor(S.discriminant()),
    LatexExpr(r"\mathrm{Cl}(R)"): "class_group",
    "own group": lambda S: S.class_group(),
    "units": "units",
    "unit_group": "unit_group",
    "conductor": lambda S: S.conductor(),
    "a_b": lambda S: ("50% & $", QQ(-1) / 2, matrix(2, [1, 2, 3, 4])),
}


def quiet(*arguments, **options):
    return survey(*arguments, progress=False, **options)


@pytest.fixture(scope="module")
def results():
    return quiet([R, "x^2 + 5", NumberRing("x^2 - 40").maximal_order(), R.maximal_order()], COLUMNS)


def test_values_in_memory_are_the_objects(results):
    assert not results.failures() and results[0][r"\Delta"] == factor(420**2)
    assert results[0]["own group"] == R.class_group() and results[0]["conductor"] == R.conductor()
    assert results[0][r"\mathrm{Cl}(R)"] == (2, 12)
    assert loads(dumps(results)) == results and quiet([R], COLUMNS, processes=1)[0] == results[0]


def test_latex(results):
    source = latex(results)
    assert r"order & $\Delta$ & $\mathrm{Cl}(R)$ & own group & units & unit\_group & conductor & a\_b \\" in source
    assert r"$2^{4} \cdot 3^{2} \cdot 5^{2} \cdot 7^{2}$ & $C_{2} \times C_{12}$ & $C_{2} \times C_{12}$" in source
    assert r"$+\infty$ & $C_{2} \times \mathbf{Z}$" in source and r"\text{50\% \& \$}, -\frac{1}{2}" in source
    assert len(latex(quiet(families.root_sets(2, 25))).splitlines()) == 25 + 3


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
def test_the_table_compiles(results, tmp_path):
    preamble = r"\documentclass{article}\usepackage{amsmath}\begin{document}"
    (tmp_path / "table.tex").write_text(f"{preamble}\n{latex(results)}\n\\end{{document}}\n")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "table.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout


def test_html_typesets_formulas_and_takes_no_markup_from_them():
    columns = {LatexExpr("a<b>c"): "class_group", "$x$": lambda S: "$y$"}
    page = typeset(quiet([R], columns))
    assert "b" not in Page(page).tags and page.count("mathjax_process") == 2 and "$y$" in Page(page).cells


def test_a_file_remembers_its_mathematics(tmp_path):
    columns = {LatexExpr("G"): "class_group", "class_group": lambda S: (2, 3), "f": lambda S: latex(factor(12))}
    quiet([R], columns, tmp_path / "s")
    source = latex(load_survey(tmp_path / "s"))
    assert "$G$" in source and r"$C_{2} \times C_{12}$ & {[2, 3]} & $2^{2} \cdot 3$" in source
    assert r"$C_{2} \times C_{12}$" in latex(load_survey(DATA / "survey-version-1.jsonl"))


def test_choosing_columns(results):
    assert latex(results.table(1, ["units", "roots"])).splitlines()[2] == r"2 & {[0, 5, 12]} \\"
    for columns, cause in (["genus"], "no column 'genus'"), ([], "no columns"):
        with pytest.raises(ValueError, match=cause):
            results.table(columns=columns)


@pytest.mark.parametrize(("value", "version"), [(oo, 4), ((1, -oo), 4), (numpy.True_, 1), ('{"latex": "x"}', 1)])
def test_values_that_a_file_stores(value, version, tmp_path):
    assert quiet([R], {"v": lambda S: value}, tmp_path / "s").column("v") == [value]
    assert json.loads((tmp_path / "s").read_text().splitlines()[0])["version"] == version


def test_what_cannot_be_kept_is_named(tmp_path):
    error = quiet([R], {"v": lambda S: factor(12)}, tmp_path / "s")[0]["error"]
    assert error.startswith("v: TypeError: 2^2 * 3 (IntegerFactorization) cannot be stored in a file")
    assert "does not pickle" in quiet([R], {"v": lambda S: lambda: 1})[0]["error"]


def test_a_file_is_never_unpickled(tmp_path):
    path = tmp_path / "s"
    quiet([R], {"v": lambda S: "here"}, path)
    value = json.dumps({"pickle": base64.b64encode(pickle.dumps(1)).decode()})
    path.write_text(path.read_text().replace('"here"', value))
    for results in (load_survey(path), loads(dumps(load_survey(path)))):
        with pytest.raises(ValueError, match="line 2"):
            results[0]


def test_a_spreadsheet_evaluates_no_object(tmp_path):
    quiet([[0, 1]], {"f": lambda S: factor(-20), "g": lambda S: -ZZ["x"].gen()}).to_csv(tmp_path / "s.csv")
    assert ",'-1 * 2^2 * 5,'-x," in (tmp_path / "s.csv").read_text()
