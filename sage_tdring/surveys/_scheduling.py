"""Spreading the rings of a survey over an executor, and collecting the rows in order."""

from __future__ import annotations

import pickle
import threading
import time
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from itertools import islice

from ._invariants import Columns, Job, compute_line
from ._worker import Worker, thread_worker

# A task should take about this many seconds: long against its overhead, short against a kill.
_TASK_SECONDS = 0.1
_LARGEST_TASK = 256
# Tasks in flight. This bounds the memory, and the number of workers that can be kept busy.
_WINDOW = 256

Lines = Generator[str, None, None]


def _in_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()


def _pickled(columns: Columns) -> bytes:
    if all(isinstance(item, str) for item in columns.values()):
        return pickle.dumps(columns)
    # The standard pickle cannot carry a function typed at the prompt to another process.
    import cloudpickle

    return cloudpickle.dumps(columns)


def _task(jobs: Sequence[Job], columns: bytes, timeout: float | None) -> tuple[list[str], float]:
    """Return the rows for some rings, and the seconds that each took on average."""
    start = time.perf_counter()
    if _in_main_thread():
        functions = pickle.loads(columns)
        lines = [compute_line(job, functions, timeout) for job in jobs]
    else:
        lines = thread_worker().lines(jobs, columns, timeout)
    return lines, (time.perf_counter() - start) / len(jobs)


def on_executor(
    executor: Executor, jobs: Iterator[Job], columns: Columns, timeout: float | None, window: int = _WINDOW
) -> Lines:
    """Yield the rows in the order of ``jobs``."""
    pickled = _pickled(columns)
    pending: deque[Future[tuple[list[str], float]]] = deque()
    size = 1
    try:
        while True:
            while len(pending) < window and (chunk := list(islice(jobs, size))):
                pending.append(executor.submit(_task, chunk, pickled, timeout))
            if not pending:
                return
            lines, seconds = pending.popleft().result()
            size = max(1, min(2 * size, _LARGEST_TASK, int(_TASK_SECONDS / (seconds + 1e-9))))
            yield from lines
    finally:
        for future in pending:
            future.cancel()


def on_processes(count: int, jobs: Iterator[Job], columns: Columns, timeout: float | None) -> Lines:
    """Yield the rows, computed by ``count`` child processes."""
    workers: list[Worker] = []
    with ThreadPoolExecutor(count, initializer=lambda: workers.append(thread_worker())) as threads:
        try:
            yield from on_executor(threads, jobs, columns, timeout, window=16 * count)
        finally:
            for worker in workers:
                worker.close()


def in_process(jobs: Iterator[Job], columns: Columns, timeout: float | None) -> Lines:
    """Yield the rows, computed here if this thread may."""
    if _in_main_thread():
        return (compute_line(job, columns, timeout) for job in jobs)
    return on_processes(1, jobs, columns, timeout)
