r"""
Running a survey

EXAMPLES::

    sage: from sage_tdring import families, survey
    sage: survey(families.root_sets(3, 4), progress=False)
    roots       delta   class_number   monoid_size
    ---------   -----   ------------   -----------
    [0, 1, 2]   2       1              2
    [0, 1, 3]   6       1              4
    [0, 1, 4]   12      1              6
    [0, 2, 4]   16      1              10
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Sized
from concurrent.futures import Executor
from contextlib import ExitStack, closing, suppress
from io import BytesIO
from itertools import chain, count, islice, repeat
from pathlib import Path
from typing import Any

from .._support import _input
from .._support._display import brief
from .._support._help import shows_keywords
from .._support._progress import watched
from . import _scheduling
from ._columns import columns_for, default_invariants
from ._file import Writer, resumed
from ._format import header_line
from ._members import job_for
from .families import Family
from .results import SurveyResults

_MOST_PROCESSES = 4096


def _process_count(processes: Any) -> int:
    if processes is True or processes == "all":
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if (number := _input.integer(processes, "processes, unless it is 'all',", least=1)) > _MOST_PROCESSES:
        raise ValueError(f"the number of processes exceeds the limit of {_MOST_PROCESSES}")
    return number


def _size(family: Any) -> int | None:
    """Return the number of members, if the family tells it."""
    if isinstance(family, Family):
        return family._size
    if isinstance(family, Sized):
        # A lazy set refuses its length when it is too long for a list.
        with suppress(ValueError, OverflowError):
            return len(family)
    return None


@shows_keywords
def survey(
    family: Iterable[Any],
    invariants: Any = None,
    path: Any = None,
    *,
    processes: Any = None,
    executor: Executor | None = None,
    timeout: Any = None,
    progress: bool = True,
    proof: bool | None = None,
) -> SurveyResults:
    r"""
    Compute invariants for each ring of a family.

    INPUT:

    - ``family`` -- one from :mod:`~sage_tdring.surveys.families`, or any iterable of orders (ours or
      Sage's), root sets, monic separable polynomials, isogeny classes or their labels
    - ``invariants`` -- names and functions of a ring, or a dictionary from column names to those.
      A column name that is a ``LatexExpr`` is typeset as mathematics.
      The names are ``delta`` (the index in the maximal order), ``discriminant``, ``phi_delta``,
      ``class_number``, ``class_group``, ``monoid_size``, ``overorders``, ``weak_classes``, ``units``
      (their number), ``unit_group`` and ``zeta_residue``; the default is ``delta``, ``class_number`` and
      ``monoid_size``. For isogeny classes a function gets the class, those names refer to the Frobenius order, and
      the default is three more: ``points``, ``varieties`` and ``principally_polarized``.
    - ``path`` -- a file to append the rows to. The same call resumes where the file ends. Without a file, a value
      may be anything that pickles.
    - ``processes`` -- a number of processes, or ``"all"`` for one on each core (default: this process)
    - ``executor`` -- a ``concurrent.futures.Executor`` to use instead
    - ``timeout`` -- the seconds that each ring may take
    - ``progress`` -- whether to show a progress bar (default: ``True``)
    - ``proof`` -- whether rings without integer roots are computed without GRH (default: ``proof.number_field()``)

    A ring that fails or runs out of time is recorded as such, and the others go on. A function that draws random
    numbers gets a seed that depends only on the ring's position in the family.

    EXAMPLES::

        sage: from sage_tdring import survey
        sage: rank = lambda R: R.class_group().ngens()
        sage: results = survey([[0, 5, 12], [0, 24], [1, 1]], {"h": "class_number", "rank": rank}, progress=False)
        sage: results
        roots        h    rank   status   error
        ----------   --   ----   ------   ------------------------------
        [0, 5, 12]   24   2      ok
        [0, 24]      4    2      ok
                                 error    [1, 1]: the root 1 is repeated
    """
    if not isinstance(family, Family) and not _input.is_sequence(family):
        raise TypeError(
            f"the family must be an iterable of root sets, polynomials, orders or labels, not {brief(family)}"
        )
    if executor is not None and (processes is not None or not hasattr(executor, "submit")):
        raise ValueError("give either processes or an executor, which must be a concurrent.futures.Executor")
    if timeout is not None and not 0 < float(timeout) < 10**9:
        raise ValueError(f"the timeout must be a positive number of seconds, not {brief(timeout)}")
    seconds = None if timeout is None else float(timeout)
    if path is not None:
        # The family or an invariant may change the working directory.
        path = Path(path).expanduser().resolve()
    members = iter(family)
    if invariants is None:
        first = list(islice(members, 1))
        invariants, members = default_invariants(*first or [None]), chain(first, members)
    columns, progress = columns_for(invariants), _input.flag(progress, "progress")
    jobs = map(job_for, members, count(), repeat(_input.proof_flag(proof)), repeat(path is None))
    if executor is not None:
        lines = _scheduling.on_executor(executor, jobs, columns, seconds)
    elif processes is not None:
        lines = _scheduling.on_processes(_process_count(processes), jobs, columns, seconds)
    else:
        lines = _scheduling.in_process(jobs, columns, seconds)

    header = header_line(repr(family) if isinstance(family, Family) else None, columns)
    total = _size(family)
    memory = BytesIO()
    with ExitStack() as stack:
        if path is None:
            writer = Writer(memory, 0)
            writer.write(header)
        else:
            writer = stack.enter_context(resumed(path, header, jobs))
        stack.enter_context(closing(lines))
        for line in watched(lines, progress, total, initial=writer.finished, unit="ring"):
            writer.write(line)
    if path is None:
        return SurveyResults(memory.getvalue(), True)
    return SurveyResults(path)
