r"""
The results of a survey

EXAMPLES::

    sage: from sage_tdring import families, survey
    sage: results = survey(families.arithmetic_progressions(3, 4), "class_group", progress=False)
    sage: results.column("class_group")
    [(), (), (3,), (8,)]
"""

from __future__ import annotations

import csv
import os
from collections.abc import Iterable, Iterator
from io import BytesIO
from itertools import islice, zip_longest
from pathlib import Path
from typing import Any, BinaryIO

from sage.all import Integer
from sage.structure.sage_object import SageObject

from .._support import _input
from .._support._tables import Formula, TextTable, in_spreadsheet, plain_table
from . import _plots
from ._cells import csv_cell, order_cell, table_cell
from ._file import Reader, RowIndex, replacing
from ._format import ROW_KEYS, Row
from ._values import Objects

_PRINTED_ROWS = 10
# What a row may be computed for, in the order of the columns.
_SUBJECTS = ("label", "roots", "polynomial", "algebra", "basis")


def _stamp(file: BinaryIO) -> Any:
    """Return what changes whenever the file does."""
    if isinstance(file, BytesIO):
        return None
    status = os.fstat(file.fileno())
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


def _subjects_in(rows: Iterable[Row]) -> list[str]:
    found = {name for row in rows for name in _SUBJECTS if getattr(row.job, name)}
    return [name for name in _SUBJECTS if name in found]


class SurveyResults(SageObject):
    r"""
    The rows of a survey, in the order of its family. Use :func:`~sage_tdring.surveys.run.survey`.

    Each row is a dictionary with ``roots``, the invariants, ``status`` (``"ok"``, ``"error"`` or
    ``"timeout"``) and ``error``. A ring without integer roots has ``roots`` of ``None``, and also
    ``polynomial`` and ``proof``. Any other order has ``algebra``, ``basis`` and ``proof``.
    Rows in a file are read when needed, never all at once.

    EXAMPLES::

        sage: from sage_tdring import survey
        sage: results = survey([[0, 5, 12]], progress=False)
        sage: sorted(results[0].items())
        [('class_number', 24),
         ('delta', 420),
         ('error', None),
         ('monoid_size', 114),
         ('roots', (0, 5, 12)),
         ('status', 'ok')]
    """

    def __init__(self, source: Any, may_hold_pickles: bool = False) -> None:
        self._source = source if isinstance(source, bytes) else Path(source).expanduser().resolve()
        # Only rows that were computed in memory are unpickled, never those that came from a file.
        self._objects: Objects = None
        if may_hold_pickles and isinstance(source, bytes) and b'{"pickle": "' in source:
            self._objects = {}
        self._index = RowIndex()
        with self._open() as file:
            self._header = self._reader(file).header

    def _name(self) -> str:
        return "the survey" if isinstance(self._source, bytes) else str(self._source)

    def _open(self) -> BinaryIO:
        return BytesIO(self._source) if isinstance(self._source, bytes) else open(self._source, "rb")

    def _reader(self, file: BinaryIO) -> Reader:
        return Reader(file, self._name(), self._objects)

    def __reduce__(self) -> tuple[Any, ...]:
        if self._objects is not None:
            return SurveyResults, (self._source, True)
        with self._open() as file:
            return SurveyResults, (file.read(),)

    def __iter__(self) -> Iterator[Row]:
        with self._open() as file:
            yield from self._reader(file).rows()

    def __len__(self) -> int:
        with self._open() as file:
            return self._index.count(self._reader(file), _stamp(file))

    def _row(self, position: int) -> Row:
        with self._open() as file:
            reader = self._reader(file)
            self._index.go_to_row(reader, _stamp(file), position)
            for row in reader.rows():
                return row
        raise IndexError(f"the survey has no row {position}")

    def __getitem__(self, index: Any) -> Any:
        # Counting the rows reads the whole file once, which an index from the front does not need.
        if isinstance(index, (int, Integer)) and index >= 0:
            return self._row(int(index))
        positions = range(len(self))[index]
        if isinstance(positions, int):
            return self._row(positions)
        return [self._row(k) for k in positions]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SurveyResults) and all(a == b for a, b in zip_longest(self, other))

    def _repr_(self) -> str:
        return plain_table(self._cells(_PRINTED_ROWS)) + self._note_on_more_rows()

    def _note_on_more_rows(self) -> str:
        return "" if next(islice(self, _PRINTED_ROWS, None), None) is None else "\n(see table() for more rows)"

    def _html_(self) -> str:
        return self.table(_PRINTED_ROWS)._html_() + self._note_on_more_rows()

    def _latex_(self) -> str:
        return self.table(None)._latex_()

    def invariants(self) -> list[str]:
        r"""
        Return the names of the computed columns.

        EXAMPLES::

            sage: from sage_tdring import survey
            sage: survey([[0, 5]], progress=False).invariants()
            ['delta', 'class_number', 'monoid_size']
        """
        return list(self._header["invariants"])

    def _require(self, name: str) -> None:
        if name not in [*self.invariants(), *ROW_KEYS] and name not in self._ring_columns():
            raise ValueError(f"the survey has no column {name!r}; its invariants are {', '.join(self.invariants())}")

    def _ring_columns(self) -> list[str]:
        version = self._header["version"]
        if version == 1:
            names = ["roots"]
        elif version == 2:
            names = ["roots", "polynomial", "proof"]
        elif version == 3 and all(row.job.label for row in self):
            names = ["label", "proof"]
        elif version == 3:
            names = ["label", "roots", "polynomial", "proof"]
        else:
            names = _subjects_in(self) or ["roots"]
            if names != ["roots"]:
                names.append("proof")
        return [name for name in names if name not in self.invariants()]

    def column(self, name: str) -> list[Any]:
        r"""
        Return one entry of every row.

        EXAMPLES::

            sage: from sage_tdring import families, survey
            sage: survey(families.root_sets(2, 8), progress=False).column("monoid_size")
            [1, 2, 2, 3, 3, 4, 4, 5]
        """
        self._require(name)
        return [row.get(name) for row in self]

    def failures(self) -> list[dict[str, Any]]:
        r"""
        Return the rows of the rings that failed or ran out of time.

        EXAMPLES::

            sage: from sage_tdring import survey
            sage: hard = [0, next_prime(10^50) * next_prime(10^51)]
            sage: [row["error"] for row in survey([[0, 5], hard], timeout=1, progress=False).failures()]
            ['class_number: no answer within 1 seconds']
        """
        return [row for row in self if row["status"] != "ok"]

    def table(self, limit: int | None = 1000, columns: Iterable[str] | None = None) -> TextTable:
        r"""
        Return the first ``limit`` rows (default: 1000; ``None`` for all) as a Sage table.

        The ``columns`` are a list of names (default: the ring and every invariant). Very long numbers and lists are
        abbreviated here, and only here. In HTML and in LaTeX, groups, Sage's objects and a ``LatexExpr`` are typeset,
        and plain strings stay text.

        EXAMPLES::

            sage: from sage_tdring import families, survey
            sage: T = survey(families.liminf_family(3, 3), ["class_number"], progress=False).table()
            sage: latex(T)
            \begin{tabular}{ll}
            roots & class\_number \\ \hline
            {[0, 2, 4]} & 1 \\
            {[0, 6, 12]} & 12 \\
            {[0, 30, 60]} & 960 \\
            \end{tabular}
            sage: heading = LatexExpr(r"\mathrm{Cl}(R)")
            sage: latex(survey([[0, 5, 12]], {heading: "class_group"}, progress=False).table(columns=[heading]))
            \begin{tabular}{l}
            $\mathrm{Cl}(R)$ \\ \hline
            $C_{2} \times C_{12}$ \\
            \end{tabular}
        """
        return TextTable(self._cells(limit, columns), header_row=True)

    def _column_cells(self, name: str, rows: list[Row]) -> list[str]:
        heading = str(name)
        if name in self._header["formulas"]:
            heading = Formula(name, name)
        notation = self._header["notations"].get(name)
        return [heading, *(table_cell(row.get(name), notation) for row in rows)]

    def _default_columns(self, rows: list[Row]) -> list[list[str]]:
        columns = []
        subjects = _subjects_in(rows)
        if "basis" in subjects:
            # One column has every kind of order, since a family such as the over-orders mixes them.
            columns.append(["order", *(order_cell(row.job) for row in rows)])
            names = []
        else:
            names = [name for name in subjects if name not in self.invariants()] or ["roots"]
        if not all(row.job.proof for row in rows):
            names.append("proof")
        names += self.invariants()
        if any(row["status"] != "ok" for row in rows):
            names += ["status", "error"]
        return columns + [self._column_cells(name, rows) for name in names]

    def _cells(self, limit: int | None, names: Iterable[str] | None = None) -> list[list[str]]:
        if limit is not None:
            limit = _input.integer(limit, "the limit", least=0)
        rows = list(islice(self, limit))
        if names is None:
            columns = self._default_columns(rows)
        else:
            columns = [self._column_cells(name, rows) for name in self._chosen(names)]
        return [list(line) for line in zip(*columns)]

    def _chosen(self, names: Iterable[str]) -> list[str]:
        if isinstance(names, str):
            names = [names]
        names = list(names)
        if not names:
            raise ValueError("no columns given: at least one is needed")
        for name in names:
            self._require(name)
        return names

    def to_csv(self, path: Any) -> None:
        r"""
        Write all rows, with exact values, to a CSV file.

        Text that starts with ``=``, ``+``, ``-`` or ``@`` gets an apostrophe in front, so that a spreadsheet does not
        take it for a formula. Negative numbers are written as they are. An existing file is replaced only
        once the new one is complete.

        EXAMPLES::

            sage: from sage_tdring import survey
            sage: path = tmp_filename(ext=".csv")
            sage: survey([[0, 5, 12]], ["class_group", "zeta_residue"], progress=False).to_csv(path)
            sage: with open(path) as file: print(file.read().strip())
            roots,class_group,zeta_residue,status,error
            "[0, 5, 12]","[2, 12]",8/35,ok,
        """
        target = Path(path).expanduser()
        if isinstance(self._source, Path) and target.exists() and target.samefile(self._source):
            raise ValueError(f"{path} is the survey's own file")
        names = [*self._ring_columns(), *self.invariants(), "status", "error"]
        with replacing(target) as file:
            writer = csv.writer(file)
            writer.writerow(map(in_spreadsheet, names))
            writer.writerows([csv_cell(row.get(name)) for name in names] for row in self)

    def plot_class_numbers(self, **options: Any) -> Any:
        r"""
        Plot `|\operatorname{Cl}(R)| 2^{n-1} / \varphi(\Delta)` against `\Delta`, with the limits of Theorem 1.2.

        The options are those of Sage's ``show``.

        EXAMPLES::

            sage: from sage_tdring import families, survey
            sage: survey(families.root_sets(4, 12), progress=False).plot_class_numbers()
            Graphics object consisting of 3 graphics primitives
        """
        self._require("class_number")
        return _plots.class_numbers(self, options)

    def plot_monoid_sizes(self, **options: Any) -> Any:
        r"""
        Plot `|\operatorname{ICM}(R)| 2^{n-1} / \Delta` against `\Delta`, with the limit of Theorem 1.3.

        The options are those of Sage's ``show``.

        EXAMPLES::

            sage: from sage_tdring import families, survey
            sage: survey(families.root_sets(3, 20), progress=False).plot_monoid_sizes()
            Graphics object consisting of 2 graphics primitives
        """
        self._require("monoid_size")
        return _plots.monoid_sizes(self, options)


def load_survey(path: Any) -> SurveyResults:
    r"""
    Return the rows in a survey file, which may be unfinished.

    EXAMPLES::

        sage: from sage_tdring import families, load_survey, survey
        sage: path = tmp_filename(ext=".jsonl")
        sage: _ = survey(families.root_sets(3, 10), path=path, progress=False)
        sage: len(load_survey(path)), max(load_survey(path).column("class_number"))
        (25, 20)
    """
    return SurveyResults(Path(path))
