"""Reading a survey file, and appending to one without losing anything."""

from __future__ import annotations

import codecs
import errno
import os
import re
import shutil
import threading
import time
import uuid
from array import array
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from io import BytesIO, UnsupportedOperation
from pathlib import Path
from typing import Any, BinaryIO, TextIO

from .._support._display import brief
from ._descriptors import keep_from_children, release, try_lock
from ._format import Job, Row, parse_header, parse_row, version_for
from ._values import Objects

# The file is synced when a row is written this many seconds after the last time.
_SYNC_SECONDS = 1.0
# The files that this process is writing, for file systems without locks.
_open_files: dict[tuple[int, int], Any] = {}
os.register_at_fork(after_in_child=_open_files.clear)


class Reader:
    """One pass through a survey file. A last line that was cut short is left out."""

    def __init__(self, file: BinaryIO, name: Any, objects: Objects = None) -> None:
        self._objects = objects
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
            # A power cut can leave zeros where the last lines were to go.
            raw = raw.rstrip(b"\0")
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

    def rows(self) -> Iterator[Row]:
        """Yield the rows after the header."""
        for line in self._lines:
            if row := self._parsed(parse_row, line, self.header["invariants"], self._objects):
                yield row

    def place(self) -> tuple[int, int]:
        """Return how many bytes and lines have been read, just after the header or a row."""
        return self.end, self._number

    def go_to(self, end: int, number: int) -> None:
        """Go on reading from a ``place``."""
        self._file.seek(end)
        self.end = end
        self._number = number


class RowIndex:
    """The place of each row that has been reached, for as long as the file does not change."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._stamp: Any = None
        # Entry k is the place before row k.
        self._ends = array("q")
        self._numbers = array("q")

    def _note(self, reader: Reader) -> None:
        end, number = reader.place()
        self._numbers[len(self._ends) :] = array("q", [number])
        self._ends.append(end)

    def _reach(self, reader: Reader, stamp: Any, count: float) -> int:
        """Read on until the places of ``count`` rows are known or the file ends, and return how many are known."""
        if stamp != self._stamp or not self._ends:
            del self._ends[:]
            self._stamp = stamp
            self._note(reader)
        known = len(self._ends) - 1
        reader.go_to(self._ends[known], self._numbers[known])
        rows = reader.rows()
        while known < count and next(rows, None) is not None:
            self._note(reader)
            known += 1
        return known

    def count(self, reader: Reader, stamp: Any) -> int:
        """Return the number of rows. The reader is new, and the stamp changes whenever the file does."""
        with self._lock:
            return self._reach(reader, stamp, float("inf"))

    def go_to_row(self, reader: Reader, stamp: Any, position: int) -> None:
        """Put a new reader before a row, or at the end if there is no such row."""
        with self._lock:
            position = min(position, self._reach(reader, stamp, position))
            reader.go_to(self._ends[position], self._numbers[position])


def _name(job: Job) -> str:
    if job.basis:
        return f"the order with basis {brief(job.basis)} in the fields {brief(job.algebra)}"
    if job.label:
        return f"the label {brief(job.label)}"
    return (
        f"the polynomial with coefficients {brief(job.polynomial)}" if job.polynomial else f"roots {brief(job.roots)}"
    )


def _is_row_of(row: Row, job: Job) -> bool:
    if not any(row.job.subject()):
        # Earlier versions have an error without a ring where the family had a member that they did not know.
        return job.roots is None
    return row.job.subject() == job.subject()


def _skip_finished(file: BinaryIO, path: Path, header: str, jobs: Iterator[Any]) -> int:
    """Check that the file is the start of this survey, and take its rings from ``jobs``."""
    reader, expected = Reader(file, path), parse_header(header)
    refusal = f"{path} holds another survey and was left as it is"
    for key in ("family", "invariants"):
        if reader.header[key] != (value := expected[key]):
            raise ValueError(f"{refusal}: it has {key} {brief(reader.header[key])}, not {brief(value)}")
    count = 0
    for count, row in enumerate(reader.rows(), 1):
        job = next(jobs, None)
        if job is None or not _is_row_of(row, job):
            wanted = "the family has ended" if job is None else f"the family has {_name(job)}"
            raise ValueError(f"{refusal}: row {count} has {_name(row.job)}, where {wanted}")
        if job.proof and not row.job.proof:
            raise ValueError(f"{path} was left as it is: row {count} assumes GRH, so resume it with proof=False")
    file.truncate(reader.end)
    if not reader.terminated:
        file.write(b"\n")
    return count


class Writer:
    """Appends rows. Each reaches the system at once, and the disk within a second of work."""

    def __init__(self, file: BinaryIO, finished: int) -> None:
        self._file, self.finished, self._version = file, finished, 1
        self._length = file.seek(0, os.SEEK_END)
        self.sync()

    def check_file(self) -> None:
        """Refuse to go on if the rows no longer reach the file that has the survey's name."""
        if isinstance(self._file, BytesIO):
            return
        with suppress(FileNotFoundError):
            status = os.stat(self._file.name)
            if os.path.samestat(status, os.fstat(self._file.fileno())) and status.st_size == self._length:
                return
        raise ValueError(
            f"{self._file.name} was changed, replaced or removed while the survey was writing it; "
            "the same call resumes from the rows that it has now"
        )

    def sync(self) -> None:
        """Put all rows on the disk."""
        self._file.flush()
        # A file in memory has no descriptor.
        with suppress(UnsupportedOperation):
            _sync(self._file.fileno())
        self._due = time.monotonic() + _SYNC_SECONDS

    def _upgrade(self, version: int) -> None:
        """Change the digit of the version, the only byte that is ever overwritten."""
        # A file that is open for appending cannot write at its start.
        with nullcontext(self._file) if isinstance(self._file, BytesIO) else open(self._file.name, "r+b") as file:
            file.seek(0)
            start = b""
            while b'"version"' not in start:
                start += file.readline()
            position = next(re.finditer(rb'"version"\s*:\s*', start)).end()
            self._version = max(version, int(start[position : position + 1]))
            file.seek(position)
            file.write(b"%d" % self._version)
            file.seek(0, os.SEEK_END)
        self.sync()

    def write(self, line: str) -> None:
        """Append a row."""
        self.check_file()
        if (version := version_for(line)) > self._version:
            self._upgrade(version)
        self._length += self._file.write(line.encode() + b"\n")
        self._file.flush()
        if time.monotonic() >= self._due:
            self.sync()


def _sync(descriptor: int) -> None:
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOTSUP, errno.ENOSYS):
            raise


def _sync_folder(path: Path) -> None:
    """Put the name of a new file on the disk."""
    with suppress(OSError):
        descriptor = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


@contextmanager
def _locked(path: Path) -> Iterator[BinaryIO]:
    with open(path, "a+b") as file:
        status = os.fstat(file.fileno())
        key = status.st_dev, status.st_ino
        keep_from_children(file.fileno())
        try:
            if _open_files.setdefault(key, file) is not file or try_lock(file.fileno()) is False:
                raise ValueError(f"{path} is being written by another survey")
            yield file
        finally:
            release(file.fileno())
            if _open_files.get(key) is file:
                del _open_files[key]


@contextmanager
def resumed(path: Path, header: str, jobs: Iterator[Any]) -> Iterator[Writer]:
    """Open the file for appending, and take from ``jobs`` the rings that it already has."""
    with _locked(path) as file:
        first = header.encode() + b"\n"
        file.seek(0)
        start = file.readline().rstrip(b"\0")
        file.seek(0)
        if start != first and first.startswith(start):
            file.truncate(0)
            file.write(first)
            _sync_folder(path)
            writer = Writer(file, 0)
        else:
            writer = Writer(file, _skip_finished(file, path, header, jobs))
        try:
            yield writer
        finally:
            writer.sync()
        writer.check_file()


@contextmanager
def replacing(path: Path) -> Iterator[TextIO]:
    """Open a text file that takes the place of ``path`` only once it is complete."""
    if path.exists() and not path.is_file():
        # A pipe or a device has nothing to lose, and must stay what it is.
        with open(path, "w", newline="", encoding="utf-8") as file:
            yield file
        return
    path = path.resolve()
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), str(path))
    if not path.parent.is_dir():
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), str(path))
    draft = path.with_name(f".sage_tdring-{uuid.uuid4().hex}")
    try:
        with open(draft, "x", newline="", encoding="utf-8") as file:
            if path.exists():
                shutil.copymode(path, draft)
            yield file
            file.flush()
            _sync(file.fileno())
        os.replace(draft, path)
    finally:
        draft.unlink(missing_ok=True)
