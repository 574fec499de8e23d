"""What runs on an executor: it hands its rings to a child, and stops the child if nobody wants the rows.

The child keeps a ring that crashes away from the executor, and gives PARI a main thread.
"""

from __future__ import annotations

import os
import socket
import sys
import tempfile
import threading
import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

from ._descriptors import keep_from_children, release, try_lock
from ._format import Job
from ._worker import Worker

# A task looks this often, in seconds, whether it is still wanted. A child waits this long for another task.
_POLL = 0.2
_IDLE = 1.0

_idle: dict[Worker, threading.Timer] = {}
os.register_at_fork(after_in_child=_idle.clear)


def _place(folder: str) -> tuple[Any, ...]:
    """Return what is the same only for processes that see the same folder."""
    status = os.stat(folder)
    return socket.gethostname(), uuid.getnode(), status.st_dev, status.st_ino


class Lease(NamedTuple):
    """A file that a survey keeps locked while it runs. Tasks on the same machine watch it."""

    path: str
    place: tuple[Any, ...]

    def has_ended(self) -> bool:
        """Return whether the survey is known to be over."""
        try:
            if _place(os.path.dirname(self.path)) != self.place:
                return False
        except OSError:
            return False
        try:
            with open(self.path, "rb") as file:
                return bool(try_lock(file.fileno(), shared=True))
        except OSError as error:
            return isinstance(error, FileNotFoundError)


@contextmanager
def leased() -> Iterator[Lease]:
    """Hold a lease."""
    descriptor, path = tempfile.mkstemp(prefix="sage_tdring-survey-")
    keep_from_children(descriptor)
    try:
        try_lock(descriptor)
        yield Lease(path, _place(os.path.dirname(path)))
    finally:
        release(descriptor)
        os.close(descriptor)
        with suppress(OSError):
            os.unlink(path)


def _dask_cancellation() -> Callable[[], bool]:
    """Return a test for whether Dask has dropped the current task. It cannot stop a running one."""
    try:
        worker = sys.modules["distributed"].get_worker()
        task = worker.state.tasks[worker.get_current_task()]
    except (KeyError, ValueError, AttributeError):
        return lambda: False
    return lambda: task.state in ("cancelled", "released", "forgotten") or worker.status.name in ("closing", "closed")


def _retire(worker: Worker) -> None:
    # Whoever pops a worker owns it.
    if _idle.pop(worker, None):
        worker.close()


def _borrow(columns: bytes) -> Worker:
    for worker in list(_idle):
        if worker.columns == columns and (timer := _idle.pop(worker, None)):
            timer.cancel()
            return worker
    return Worker(columns)


def task(jobs: Sequence[Job], columns: bytes, timeout: float | None, lease: Lease) -> tuple[list[str], float]:
    """Return the rows for some rings, and the seconds that they took."""
    cancelled, worker = _dask_cancellation(), _borrow(columns)
    try:
        lines, started = None, False
        while lines is None:
            if cancelled() or lease.has_ended():
                raise RuntimeError("the survey has stopped")
            if not started:
                worker.submit(jobs, timeout)
                started = True
            lines = worker.advance() if worker.connection.poll(_POLL) else None
    except BaseException:
        worker.close()
        raise
    seconds, timer = worker.seconds, threading.Timer(_IDLE, _retire, [worker])
    timer.daemon = True
    _idle[worker] = timer
    timer.start()
    return lines, seconds
