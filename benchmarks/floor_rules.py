"""Operators and other resources, in quality and in speed: `python -m benchmarks.floor_rules DATA`.

A gap is the mean over the repeats, each with its own seed. A time is the fastest of them. Every plan is checked.
"""

import os
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import mean

from benchmarks import plants
from benchmarks.cpsat_projects import best_makespan
from benchmarks.harness import Bench, Row, apart, main, read_csv

_SECONDS = 10
_JOBS = 200_000


def projects(bench: Bench) -> Iterator[Row]:
    """Projects that share resources, with --improve 10, against the best known makespans and CP-SAT."""
    seconds = _SECONDS * bench.scale
    cores = os.cpu_count() or 1
    gaps = []
    for row in read_csv(bench.data / "projects" / "expected.csv"):
        if not bench.wants(plant := bench.data / "projects" / row["name"]):
            continue
        ours = []
        theirs = []
        for seed in range(bench.repeats):
            name = f"{plant.name} {seconds} s, seed {seed} on {cores} cores"
            ours.append(bench.recorded(f"engine {name}", partial(_makespan, bench, plant, seconds, seed)))
            theirs.append(bench.recorded(f"CP-SAT {name}", partial(apart, best_makespan, plant, seconds, cores, seed)))
        best = int(row["best_known"])
        gaps.append([100 * (mean(each) / best - 1) for each in (ours, theirs)])
        detail = f"CP-SAT: {gaps[-1][1]:.2f}%; makespan {mean(ours):g} against {mean(theirs):g}, best known {best}"
        yield Row(f"{plant.name}: gap to the best known", "", f"{gaps[-1][0]:.2f}%", None, detail)
    if gaps:
        gap, rival = map(mean, zip(*gaps, strict=True))
        yield Row(f"{len(gaps)} projects: mean gap", "≤ 2%", f"{gap:.2f}%", gap <= 2)
        yield Row(f"{len(gaps)} projects: against CP-SAT", f"< {rival:.2f}%", f"{gap:.2f}%", gap < rival)


def operators(bench: Bench) -> Iterator[Row]:
    """A shop of 200,000 jobs with an operator on each, against the same shop without, and one of a tenth the size."""
    jobs = int(_JOBS * bench.scale)
    shops = [
        apart(plants.write, shape, size, bench.scratch / f"{shape}-{size}")
        for shape, size in (("staffed", jobs), ("shop", jobs), ("staffed", jobs // 10))
    ]
    bench.checked(shops[0])  # This also fills the cache of compiled kernels.
    staffed, plain, tenth = bench.race(*map(bench.solve, shops))
    for measure, limit, other in (("no operators", 2, plain), ("a tenth of the jobs", 13, tenth)):
        ratio = staffed.seconds / other.seconds
        name = f"{jobs:,} jobs with operators, against {measure}"
        yield Row(name, f"≤ {limit} times", f"{ratio:.2f} times", ratio <= limit, f"{staffed} against {other}")


def _makespan(bench: Bench, plant: Path, seconds: float, seed: int) -> float:
    return -float(bench.checked(plant, "--improve", seconds, "--seed", seed).summary["first_start"])


if __name__ == "__main__":
    main(__doc__, projects, operators, resumable=True)
