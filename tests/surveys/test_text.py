"""Names, values and error messages stay text in a spreadsheet, a browser and LaTeX."""

import csv
from html.parser import HTMLParser

import pytest
from sage.all import QQ, latex
from sage.repl.rich_output.backend_base import BackendBase

from sage_tdring import load_survey, survey, theorems

FORMULAS = ["=1+1", "+1", "-1+2", "@SUM(A1)", "\t=1+1"]
MARKUP = ["<script>x</script>", "a_b & 5% #1", r"$x^2$ \(y\) {z} ~|"]
TEXTS = FORMULAS + MARKUP


def fail(R):
    raise ValueError("<b>a_b & c</b>")


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    columns = {text: lambda R, text=text: text for text in TEXTS}
    columns |= {"integer": lambda R: -5, "rational": lambda R: QQ(-1) / 2, "float": lambda R: -0.5, "last": fail}
    survey([[0, 5]], columns, path=(file := tmp_path_factory.mktemp("text") / "rows.jsonl"), progress=False)
    return file


class Page(HTMLParser):
    """The tags, and the text of each cell."""

    def __init__(self, source):
        super().__init__()
        self.tags, self.cells, self._inside = set(), [], False
        self.feed(source)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self._inside = tag in ("td", "th")
        self.cells += [""] * self._inside

    def handle_endtag(self, tag):
        self._inside = False

    def handle_data(self, data):
        if self._inside:
            self.cells[-1] += data


def typeset(thing):
    """Return what a notebook receives under ``%display latex``."""
    return BackendBase().latex_formatter(thing).html.get_str()


def test_the_file_keeps_the_text(path):
    (row,) = results = load_survey(path)
    assert results.invariants()[: len(TEXTS)] == [row[text] for text in TEXTS] == TEXTS


def test_csv(path, tmp_path):
    load_survey(path).to_csv(tmp_path / "rows.csv")
    with open(tmp_path / "rows.csv", newline="", encoding="utf-8") as file:
        names, row = csv.reader(file)
    expected = ["'" + text for text in FORMULAS] + MARKUP
    assert names[1 : len(TEXTS) + 1] == expected and row[1 : len(TEXTS) + 4] == [*expected, "-5", "-1/2", "-0.5"]


def test_html(path):
    results = load_survey(path)
    for thing in (results, results.table(), results.table().transpose()):
        page = Page(typeset(thing))
        assert page.tags <= {"div", "table", "tbody", "tr", "th", "td"} and "mathjax_ignore" in typeset(thing)
        assert all(page.cells.count(text) == 2 for text in TEXTS) and "last: ValueError: <b>a_b & c</b>" in page.cells


def test_latex(path):
    _, names, row, _ = latex(load_survey(path)).splitlines()
    for line in (names, row):
        assert r"a\_b \& 5\% \#1" in line and r"\textless{}script\textgreater{}" in line
        assert r"\$x\textasciicircum{}2\$ \textbackslash{}(y\textbackslash{}) \{z\}" in line
    assert names.count(" & ") == row.count(" & ") and row.startswith("{[0, 5]} & ") and " & $-5$ & " in row


def test_a_comparison():
    comparison = theorems.compare([0, 5, 12])
    assert "p | Delta_l iff A(p) <= l" in Page(typeset(comparison)).cells and "tabular" not in typeset(comparison)
    assert r"p \textbar{} Delta\_l iff A(p) \textless{}= l" in latex(comparison)
