"""Compare with Hecke on random questions: ``make bench-hecke``. Both sides assume GRH, and times are CPU times."""

from __future__ import annotations

import argparse
import gc
import platform
import random
import resource
import select
import statistics
import subprocess
import time
from pathlib import Path

from sage.version import version

from benchmarks import hecke_everyday, hecke_inputs
from benchmarks.hecke_inputs import Question, Row
from benchmarks.measure import cold, duration, forget_fields, print_row, ratio

_FEWEST_RUNS, _MOST_RUNS, _ENOUGH_SECONDS = 3, 15, 0.5
# Julia can compile for minutes before the first answer of a kind.
_PATIENCE_SECONDS = 1200
# Hecke can take all of a machine's memory. Julia collects garbage hard near the hint, and fails at the limit.
_HEAP_HINT = "3G"
_MOST_BYTES = 8 * 2**30


def _limit_memory() -> None:
    resource.setrlimit(resource.RLIMIT_DATA, (_MOST_BYTES, _MOST_BYTES))


class Hecke:
    """A process that runs hecke.jl."""

    def __init__(self, julia: str) -> None:
        self._command = [julia, f"--heap-size-hint={_HEAP_HINT}", str(Path(__file__).with_suffix(".jl"))]
        self._start()

    def _start(self) -> None:
        try:
            self._process = subprocess.Popen(
                self._command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, preexec_fn=_limit_memory
            )
        except OSError:
            raise SystemExit(f"This needs Julia, and {self._command[0]} does not run; JULIA= chooses it.") from None
        if not (banner := self._process.stdout.readline().strip()):
            raise SystemExit("This needs Hecke; julia -e 'import Pkg; Pkg.add(\"Hecke\")' installs it.")
        self.version = banner

    def close(self) -> None:
        self._process.kill()
        self._process.wait()

    def ask(self, question: Question) -> tuple[float, list[int]] | None:
        """Return the time and the answer, or ``None`` if Hecke gives none."""
        print(question.line(), file=self._process.stdin, flush=True)
        ready = select.select([self._process.stdout], [], [], _PATIENCE_SECONDS)[0]
        if not (reply := self._process.stdout.readline() if ready else ""):
            self.close()
            self._start()
        if not reply or reply.startswith("failed"):
            print(f"No answer from Hecke to {question.line()[:200]} {reply.strip()}")
            return None
        seconds, *answer = reply.split()
        return float(seconds), list(map(int, answer))


def our_seconds(question: Question, expected: list[int], other: Question) -> float:
    """Return the median time of some runs, by the same rule as hecke.jl."""
    times: list[float] = []
    while len(times) < _FEWEST_RUNS or (len(times) < _MOST_RUNS and sum(times) < _ENOUGH_SECONDS):
        if not question.warm:
            # Dropping the old rings empties the processor's caches. Hecke's are full, so another question fills ours.
            cold(other.ours if other.data != question.data else lambda: tuple)()
            forget_fields()
        operation = question.ours()
        start = time.process_time()
        answer = operation()
        times.append(time.process_time() - start)
        if len(times) == 1 and not question.agree(answer, expected):
            raise SystemExit(f"Hecke gives another answer to {question.line()}")
        del operation, answer
    return statistics.median_low(times)


def _compare(hecke: Hecke, row: Row, rng: random.Random, count: int) -> int:
    other, questions = row.draw(rng), (row.draw(rng) for _ in range(count))
    pairs = [(our_seconds(q, reply[1], other), reply[0]) for q in questions if (reply := hecke.ask(q))]
    if pairs:
        ratios = [ours / theirs for ours, theirs in pairs]
        median = statistics.median(ratios)
        print_row(
            row.name,
            *(duration(statistics.median(times)) for times in zip(*pairs)),
            *map(ratio, (median, max(ratios), row.target, row.goal)),
            "MISSED" if median > row.target else "",
        )
    return len(pairs)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="make bench-hecke OPTIONS=")
    parser.add_argument("words", nargs="*", help="only the rows whose names contain one of these")
    parser.add_argument("--julia", default="julia", help="the program")
    parser.add_argument("--seed", type=int, default=random.randrange(10**6), help="(default: a random one)")
    parser.add_argument("--count", type=int, default=9, help="the number of questions in a row (default: 9)")
    options = parser.parse_args()
    hecke = Hecke(options.julia)
    try:
        print(f"Sage {version}, Python {platform.python_version()}, {hecke.version}, seed {options.seed}")
        print_row("medians, and the worst ratio", "ours", "Hecke", "ratio", "worst", "target", "goal")
        gc.freeze()
        rows = [*hecke_everyday.rows(), *hecke_inputs.rows()]
        chosen = [row for row in rows if any(word in row.name for word in options.words or [""])]
        total = sum(_compare(hecke, row, random.Random(f"{options.seed} {row.name}"), options.count) for row in chosen)
        print(f"All {total} answers agreed.")
    finally:
        hecke.close()
