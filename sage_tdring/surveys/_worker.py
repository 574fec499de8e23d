"""A child process that computes rows for a thread.

PARI and the alarm signal work only in a process's main thread. So a task that finds itself in
another thread, as on a thread pool or a Dask worker, passes its rings to a process of its own.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import threading
import weakref
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from ._format import row_line
from ._invariants import Job, compute_line

_READY = b"ready\n"
_per_thread = threading.local()


def _stop(process: Any) -> None:
    process.kill()
    process.wait()
    for pipe in (process.stdin, process.stdout):
        with suppress(OSError):
            pipe.close()


class Worker:
    """The parent's end of one child process, which is started again if a ring kills it."""

    def __init__(self) -> None:
        self._process: Any = None
        self._closed = False

    def _start(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-c", f"from {__name__} import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            # Ctrl-C is for the parent alone; the child ends when its pipe closes.
            start_new_session=True,
        )
        weakref.finalize(self, _stop, self._process)

    def close(self) -> None:
        """Stop the child for good, even in the middle of a ring."""
        self._closed = True
        if self._process is not None:
            self._process.kill()

    def _send(self, request: Any) -> None:
        if self._process is None or self._process.poll() is not None:
            self._start()
        try:
            pickle.dump(request, self._process.stdin)
            self._process.stdin.flush()
            while (reply := self._process.stdout.readline()) and not reply.endswith(_READY):
                pass
        except OSError:
            reply = b""
        if not reply:
            raise RuntimeError("a worker process could not start or load the invariants; see its output")

    def lines(self, jobs: Sequence[Job], columns: bytes, timeout: float | None) -> list[str]:
        """Return the rows for some rings."""
        lines: list[str] = []
        while len(lines) < len(jobs) and not self._closed:
            self._send((jobs[len(lines) :], columns, timeout))
            for job in jobs[len(lines) :]:
                reply = self._process.stdout.readline()
                if not reply.endswith(b"\n"):
                    lines.append(
                        row_line(job.roots, {}, "error", f"the process died with status {self._process.wait()}")
                    )
                    break
                lines.append(reply.decode().rstrip())
        return lines


def thread_worker() -> Worker:
    """Return the worker of the current thread."""
    if not hasattr(_per_thread, "worker"):
        _per_thread.worker = Worker()
    return _per_thread.worker


def serve() -> None:
    """Answer requests on standard input until it closes."""
    # Whatever a user's function prints must not mix with the replies.
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    with suppress(EOFError, BrokenPipeError):
        while True:
            jobs, pickled, timeout = pickle.load(sys.stdin.buffer)
            columns = pickle.loads(pickled)
            replies.write(_READY)
            replies.flush()
            for job in jobs:
                replies.write(compute_line(job, columns, timeout).encode() + b"\n")
                replies.flush()
