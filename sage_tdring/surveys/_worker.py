"""A child process that computes rows, and that cannot outlive its parent.

A child of PARI's thread is forked, so it starts at once and has the invariants already. PARI would
not run in a fork of any other thread, so there a new Python is started.
"""

from __future__ import annotations

import os
import signal
import subprocess
import sys
import time
import warnings
from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe
from typing import Any

from cysignals.signals import init_cysignals

from .._support._boundary import in_pari_thread
from ._columns import Columns
from ._descriptors import keep_from_children, release
from ._format import Job
from ._pickling import pickled, unpickled
from ._rows import compute_line, failure_line

# A call into PARI holds the interpreter, so no thread of the child could notice that the parent is gone.
# This shell does: it waits for the end of a pipe that only the parent holds.
_WATCHDOG = 'read line; kill -s KILL -- "-$1" "$1"'


def serve(connection: Connection, columns: Columns | None = None) -> None:
    """Answer requests until the connection closes."""
    init_cysignals()
    with suppress(EOFError, OSError):
        try:
            columns = columns or unpickled(connection.recv_bytes())
        except Exception as error:
            connection.send(f"{type(error).__name__}: {error}")
            return
        connection.send(None)
        while True:
            jobs, timeout = connection.recv()
            start = time.perf_counter()
            lines = [compute_line(job, columns, timeout) for job in jobs]
            sys.stdout.flush()
            connection.send((lines, time.perf_counter() - start))


def _fork(mine: Connection, theirs: Connection, columns: Columns | bytes) -> int:
    for stream in (sys.stdout, sys.stderr):
        stream.flush()
    with warnings.catch_warnings():
        # Python warns if there are other threads. Sage's own @parallel forks in the same way.
        warnings.simplefilter("ignore", DeprecationWarning)
        if pid := os.fork():
            return pid
    try:
        # Ctrl-C is for the parent alone.
        os.setsid()
        mine.close()
        if interfaces := sys.modules.get("sage.interfaces.quit"):
            interfaces.invalidate_all()
        serve(theirs, None if isinstance(columns, bytes) else columns)
    finally:
        os._exit(0)


def new_python(script: str, **options: Any) -> subprocess.Popen[bytes]:
    """Run a script in a new Python that can import what this one can, and that Ctrl-C does not reach."""
    path = os.pathsep.join(map(os.path.abspath, sys.path))
    options |= {"stdin": subprocess.DEVNULL, "env": {**os.environ, "PYTHONPATH": path}, "start_new_session": True}
    return subprocess.Popen([sys.executable, "-c", script], **options)


def _spawn(theirs: Connection) -> subprocess.Popen[bytes]:
    script = f"from {__name__} import Connection, serve; serve(Connection({theirs.fileno()}))"
    return new_python(script, pass_fds=[theirs.fileno()])


class Worker:
    """The parent's end of one child, which is started again if a ring kills it.

    After ``submit``, call ``advance`` whenever ``connection`` is ready, until it returns the rows.
    """

    def __init__(self, columns: Columns | bytes) -> None:
        self.columns = columns
        self._pid = 0
        self._process: Any = None
        self._watchdog: Any = None
        self.seconds = 0.0

    def _start(self) -> None:
        forked = in_pari_thread()
        columns = self.columns if forked or isinstance(self.columns, bytes) else pickled(self.columns)
        self.connection, theirs = Pipe()
        self._process = None if forked else _spawn(theirs)
        self._pid = _fork(self.connection, theirs, columns) if forked else self._process.pid
        theirs.close()
        keep_from_children(self.connection.fileno())
        self._watchdog = subprocess.Popen(
            ["sh", "-c", _WATCHDOG, "watchdog", str(self._pid)],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        keep_from_children(self._watchdog.stdin.fileno())
        self._ready = False
        if isinstance(columns, bytes):
            with suppress(OSError):
                self.connection.send_bytes(columns)

    def close(self) -> int:
        """Stop the child, even in the middle of a ring, and return its exit status."""
        if not (pid := self._pid):
            return 0
        self._pid = 0
        for kill in (os.killpg, os.kill):
            with suppress(OSError):
                kill(pid, signal.SIGKILL)
        if watchdog := self._watchdog:
            self._watchdog = None
            watchdog.kill()
            watchdog.wait()
            release(watchdog.stdin.fileno())
            watchdog.stdin.close()
        release(self.connection.fileno())
        self.connection.close()
        with suppress(ChildProcessError):
            return self._process.wait() if self._process else os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
        return -signal.SIGKILL

    def submit(self, jobs: Sequence[Job], timeout: float | None) -> None:
        """Start on some rings."""
        self._batches, self._timeout = deque([jobs]), timeout
        self._lines: list[str] = []
        self._has_died = False
        self.seconds = 0.0
        if self._pid and self.connection.poll():
            # It died while it was idle, through no fault of a ring.
            self.close()
        self._send()

    def _send(self) -> None:
        if not self._pid:
            self._start()
        elif self._ready:
            with suppress(OSError):
                self.connection.send((self._batches[0], self._timeout))

    def _after_death(self) -> None:
        """Decide what comes next. One death proves nothing, since the child may have been killed from outside."""
        cause = f"the process died with status {self.close()}"
        batch = self._batches[0]
        if self._ready and len(batch) > 1:
            # One at a time, they show which ring is to blame.
            self._batches.popleft()
            self._batches.extendleft([job] for job in reversed(batch))
        elif not self._has_died:
            self._has_died = True
        elif self._ready:
            self._finish_batch([failure_line(batch[0], cause)])
        else:
            raise RuntimeError(f"a worker could not start or load the invariants: {cause}")

    def _finish_batch(self, lines: list[str]) -> None:
        self._batches.popleft()
        self._lines += lines
        self._has_died = False

    def _take(self, reply: Any) -> None:
        if self._ready:
            lines, seconds = reply
            self._finish_batch(lines)
            self.seconds += seconds
        elif reply is None:
            self._ready = True
        else:
            raise RuntimeError(f"a worker could not start or load the invariants: {reply}")

    def advance(self) -> list[str] | None:
        """Take one message from the child; return the rows once there are all of them."""
        try:
            reply = self.connection.recv()
        except (EOFError, OSError):
            self._after_death()
        else:
            self._take(reply)
        if not self._batches:
            return self._lines
        self._send()
        return None
