"""Computing the row of one ring, in the same way wherever that happens."""

from __future__ import annotations

import random
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from typing import Any

from cysignals.signals import AlarmInterrupt, SignalError
from sage.all import proof
from sage.misc.randstate import seed

from .._support._boundary import using_pari
from .._support._interrupts import recover
from .._support._pari import seeded
from ._alarms import stop_alarm, time_limit
from ._columns import Columns, column_value
from ._format import Job, row_line
from ._members import subject_of
from ._values import encode


def failure_line(job: Job, error: str) -> str:
    """Return the row of a ring for which nothing is known."""
    return row_line(job, {}, "error", job.fault or error)


@contextmanager
def _random_state(number: int) -> Iterator[None]:
    """Seed the generators of Sage, PARI, Python and NumPy with a positive number, and put back the user's states."""
    with ExitStack() as stack:
        with using_pari():
            stack.enter_context(seeded(number))
        stack.enter_context(seed(number))
        stack.callback(random.setstate, random.getstate())
        # Sage seeds its own copy of Python's generator with the bare number.
        random.seed(f"ring {number}")
        if numpy := sys.modules.get("numpy.random"):
            stack.callback(numpy.set_state, numpy.get_state())
            numpy.seed(number % 2**32)
        yield


def compute_line(job: Job, columns: Columns, timeout: float | None) -> str:
    """Return the row for one ring. Only the main thread of a process may call this."""
    if job.fault:
        return failure_line(job, job.fault)
    values: dict[str, Any] = {}
    name = next(iter(columns))
    try:
        with ExitStack() as stack:
            if job.roots is None:
                stack.enter_context(proof.WithProof("number_field", job.proof))
            # Seeding costs as much as a small ring, and no built-in column depends on it.
            if any(map(callable, columns.values())):
                stack.enter_context(_random_state(job.position + 1))
            with time_limit(timeout) if timeout else nullcontext():
                subject = subject_of(job)
                for name, item in columns.items():
                    values[name] = encode(column_value(item, subject), job.in_memory)
    except AlarmInterrupt as interrupt:
        if timeout is None:
            raise
        # The alarm may have struck while it was being switched off.
        stop_alarm()
        recover(interrupt)
        return row_line(job, values, "timeout", f"{name}: no answer within {timeout:g} seconds")
    except (Exception, SignalError) as error:
        return row_line(job, values, "error", f"{name}: {type(error).__name__}: {error}")
    return row_line(job, values)
