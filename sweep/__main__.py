"""Run the sweep, and report the faults and the calls that were far slower than their neighbours."""

from __future__ import annotations

import argparse
import os
import sys
from collections import defaultdict
from random import Random
from statistics import median

from sage.all import proof, set_random_seed
from sage.parallel.use_fork import p_iter_fork
from tqdm import tqdm

from sweep import inputs
from sweep.graphs import check_isogeny_graph, check_neighbor_graph
from sweep.log import Log
from sweep.maps import check_class_number, check_maps, large_conductor
from sweep.matrices import check_matrix
from sweep.orders import check_order
from sweep.polarized import check_cm_order, check_isogeny_class, check_symplectic, repeated_weil_polynomial
from sweep.structures import check_monoid, check_rays, check_suborders, small_order

# Each family, with its check and its number of inputs.
FAMILIES = {
    "quadratic": (inputs.quadratic, check_order, 5998),
    "large-quadratic": (inputs.large_quadratic, check_order, 300),
    "cubic-to-sextic": (inputs.cubic_to_sextic, check_order, 600),
    "product": (inputs.product, check_order, 300),
    "non-maximal": (inputs.non_maximal, check_order, 300),
    "not-monic": (inputs.not_monic, check_order, 200),
    "relative": (inputs.relative, check_order, 100),
    "group-ring": (inputs.group_ring, check_order, 60),
    "weil": (inputs.weil, check_order, 300),
    "split": (inputs.split, check_order, 200),
    "split-maps": (inputs.split, check_maps, 200),
    "quadratic-maps": (inputs.quadratic, check_maps, 300),
    "product-maps": (inputs.product, check_maps, 200),
    "non-maximal-maps": (inputs.non_maximal, check_maps, 200),
    "split-rays": (inputs.split, check_rays, 250),
    "quadratic-rays": (inputs.quadratic, check_rays, 300),
    "non-maximal-rays": (inputs.non_maximal, check_rays, 250),
    "product-rays": (inputs.product, check_rays, 200),
    "split-monoid": (inputs.split, check_monoid, 500),
    "non-maximal-monoid": (inputs.non_maximal, check_monoid, 300),
    "product-monoid": (inputs.product, check_monoid, 200),
    "suborders": (small_order, check_suborders, 1000),
    "large-conductor": (large_conductor, check_class_number, 200),
    "matrix": (inputs.random_matrix, check_matrix, 600),
    "repeated-factor": (inputs.matrix_with_repeated_factor, check_matrix, 400),
    "isogeny-class": (inputs.isogeny_class, check_isogeny_class, 1000),
    "repeated-weil": (repeated_weil_polynomial, check_isogeny_class, 200),
    "isogeny-graph": (inputs.isogeny_class, check_isogeny_graph, 300),
    "split-graph": (inputs.split, check_neighbor_graph, 200),
    "product-graph": (inputs.product, check_neighbor_graph, 200),
    "non-maximal-graph": (inputs.non_maximal, check_neighbor_graph, 200),
    "cm-order": (inputs.cm_order, check_cm_order, 300),
    "symplectic": (inputs.symplectic_matrix, check_symplectic, 1000),
}
# An outlier takes this many seconds, and this many times the median of its name in its family and degree.
_SLOW, _FACTOR = 5.0, 100
_BATCH = 10


def _run(family: str, indices: tuple[int, ...], seed: int, patience: float) -> list[Log]:
    make, check, _ = FAMILIES[family]
    logs = []
    proof.number_field(False)
    for k in indices:
        rng, log = Random(f"{seed} {family} {k}"), Log(patience)
        set_random_seed(rng.getrandbits(32))
        check(log, make(rng, k), rng)
        logs.append(log)
    return logs


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m sweep", description=__doc__)
    parser.add_argument("families", nargs="*", help=f"some of {', '.join(FAMILIES)}; FAMILY:K runs one input")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--share", type=float, default=1.0, help="the share of each family to run")
    parser.add_argument("--patience", type=float, default=60.0, help="the seconds after which a call is a hang")
    options = parser.parse_args()
    jobs = []
    for family, _, one in (word.partition(":") for word in options.families or FAMILIES):
        if family not in FAMILIES:
            parser.error(f"there is no family {family!r}")
        indices = [int(one)] if one else range(max(1, round(FAMILIES[family][2] * options.share)))
        jobs += [(family, tuple(indices[k : k + _BATCH])) for k in range(0, len(indices), _BATCH)]

    times, faults = defaultdict(list), 0
    calls = [((*job, options.seed, options.patience), {}) for job in jobs]
    results = p_iter_fork(os.cpu_count() or 1)(_run, calls)
    for ((family, indices, *_), _), logs in tqdm(results, total=len(jobs), disable=None):
        if not isinstance(logs, list):
            faults += 1
            print(f"FAULT {family}:{indices[0]} to {indices[-1]}: the process died", flush=True)
            continue
        for k, log in zip(indices, logs):
            for name, seconds in log.times:
                times[family, log.degree, name].append((seconds, f"{family}:{k} {log.input}"))
            for fault in log.faults:
                faults += 1
                print(f"FAULT {family}:{k} {log.input}\n    {fault}", flush=True)

    ranked = [
        (s, median(s for s, _ in runs), name, case) for (*_, name), runs in times.items() for s, case in runs if s > 1
    ]
    outliers = 0
    for place, (seconds, usual, name, case) in enumerate(sorted(ranked, reverse=True)):
        is_outlier = seconds > max(_SLOW, _FACTOR * usual)
        outliers += is_outlier
        if is_outlier or place < 10:
            print(f"{'OUTLIER' if is_outlier else 'slow'} {name}: {seconds:.1f} s, usually {usual:.3f} s, for {case}")
    print(
        f"{sum(len(indices) for _, indices in jobs)} inputs, {sum(map(len, times.values()))} calls of "
        f"{len({name for *_, name in times})} kinds: {faults} faults, {outliers} outliers"
    )
    return 1 if faults or outliers else 0


if __name__ == "__main__":
    sys.exit(main())
