"""Reading a survey file, and appending to one without losing anything."""

from __future__ import annotations

import codecs
import fcntl
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

from .._support._display import brief
from ._format import parse_header, parse_row


class Reader:
    """One pass through a survey file. A last line that was cut short is left out."""

    def __init__(self, file: BinaryIO, name: Any) -> None:
        self._name = name
        self._number = 0
        self._file = file
        self._lines = self._read()
        # Where the last whole line ends, and whether it has its line break.
        self.end, self.terminated = 0, True
        self.header = self._parsed(parse_header, next(self._lines, ""))

    def _fault(self, reason: Any) -> ValueError:
        return ValueError(f"{self._name}, line {max(1, self._number)}: {reason}")

    def _read(self) -> Iterator[str]:
        for raw in self._file:
            self._number += 1
            if self._number == 1 and (raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in raw):
                raise self._fault("it is not UTF-8 text; if it is a survey saved as UTF-16, save it again as UTF-8")
            try:
                line = raw.decode("utf-8-sig").strip()
            except UnicodeDecodeError:
                raise self._fault("it is not UTF-8 text") from None
            self._length, self._has_break = len(raw), raw.endswith(b"\n")
            if line:
                yield line
            elif self._has_break:
                self.end += len(raw)

    def _parsed(self, parse: Any, line: str, *arguments: Any) -> Any:
        try:
            result = parse(line, *arguments)
        except ValueError as reason:
            if parse is parse_row and not self._has_break:
                return None
            raise self._fault(reason) from None
        self.end, self.terminated = self.end + self._length, self._has_break
        return result

    def rows(self) -> Iterator[dict[str, Any]]:
        """Yield the rows after the header."""
        for line in self._lines:
            if row := self._parsed(parse_row, line, self.header["invariants"]):
                yield row


def _skip_finished(file: BinaryIO, path: Path, header: str, jobs: Iterator[Any]) -> int:
    """Check that the file is the start of this survey, and take its rings from ``jobs``."""
    reader, expected = Reader(file, path), parse_header(header)
    refusal = f"{path} holds another survey and was left as it is"
    for key, value in expected.items():
        if reader.header[key] != value:
            raise ValueError(f"{refusal}: it has {key} {brief(reader.header[key])}, not {brief(value)}")
    count = 0
    for count, row in enumerate(reader.rows(), 1):
        job = next(jobs, None)
        if job is None or row["roots"] != job.roots:
            wanted = "the family has ended" if job is None else f"the family has {brief(job.roots)}"
            raise ValueError(f"{refusal}: row {count} has roots {brief(row['roots'])}, where {wanted}")
    file.truncate(reader.end)
    if not reader.terminated:
        file.write(b"\n")
    return count


@contextmanager
def resumed(path: Path, header: str, jobs: Iterator[Any]) -> Iterator[tuple[BinaryIO, int]]:
    """Open the file for appending; give it and the number of rows that it already has."""
    with open(path, "a+b") as file:
        try:
            # Unlike flock, this lock is not inherited by forked workers that outlive a kill.
            fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            raise ValueError(f"{path} is being written by another survey") from None
        first = header.encode() + b"\n"
        file.seek(0)
        start = file.read(len(first))
        if len(start) < len(first) and first.startswith(start):
            file.write(first[len(start) :])
            count = 0
        else:
            file.seek(0)
            count = _skip_finished(file, path, header, jobs)
        file.flush()
        yield file, count
