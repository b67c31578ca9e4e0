"""`--improve` beside CP-SAT, with the same seconds and cores: `python -m benchmarks.search DATA`.

The two never run at once. Neither's loading, compiling or model building counts in its seconds. With repeats, a
makespan is the mean over that many runs, with seeds from 0. Every plan must also pass `engine check`.
"""

import os
from collections.abc import Iterator
from datetime import datetime
from math import inf
from pathlib import Path
from statistics import mean
from typing import Any

from benchmarks import cpsat
from benchmarks.harness import Bench, Row, Run, apart, gap, main, read_csv

CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
_FIGURES = {"first-start": "first_start", "mean-start": "mean_start", "earliness": "total_earliness"}


def taillard(bench: Bench) -> Iterator[Row]:
    """Taillard's job shops, 10 s."""
    gaps: list[tuple[float, float]] = []
    yield from _duels(bench, bench.files("job-shops", "ta*.txt"), "jobshop", 10, gaps)
    if gaps:
        ours, theirs = map(mean, zip(*gaps, strict=True))
        measure, rival = f"{len(gaps)} Taillard job shops: mean gap", f"CP-SAT: {_percent(theirs)}"
        yield Row(measure, "≤ 1.0%", _percent(ours), ours <= 1, rival)
        yield Row(measure, f"≤ a fifth of CP-SAT's: {_percent(theirs / 5)}", _percent(ours), ours <= theirs / 5, rival)


def flexible(bench: Bench) -> Iterator[Row]:
    """Brandimarte's flexible shops, 10 s."""
    gaps: list[tuple[float, float]] = []
    yield from _duels(bench, bench.files("flexible-shops", "mk*.txt"), "flexible", 10, gaps)
    if gaps:
        ours, theirs = map(mean, zip(*gaps, strict=True))
        yield Row(
            f"{len(gaps)} flexible shops: mean gap", "≤ 2%", _percent(ours), ours <= 2, f"CP-SAT: {_percent(theirs)}"
        )


def large(bench: Bench) -> Iterator[Row]:
    """Job shops of up to 100,000 operations, 60 s."""
    gaps: list[tuple[float, float]] = []
    for row in _duels(bench, bench.files("job-shops-large", "*.txt"), "jobshop", 60, gaps):
        ours, theirs = gaps[-1]
        yield row._replace(target="≤ CP-SAT's", met=ours <= theirs)


def flow_shops(bench: Bench) -> Iterator[Row]:
    """Flow shops with no pauses allowed, 10 s. Where CP-SAT finds no plan, it is credited with the single pass."""
    gains = []
    for plant in bench.files("flow-shops", "tfs*"):
        single = _makespan(bench.checked(plant))
        ours, slowest = _ours(bench, plant, 10)
        theirs = _theirs(bench, _routes(plant), 10, no_pauses=True)
        gains.append([100 * (1 - each / single) for each in (ours, single if theirs == inf else theirs)])
        detail = f"single pass {single:,.0f}, search {ours:,.0f}, CP-SAT {_length(theirs)}; {slowest}"
        yield Row(f"{plant.name}: gain over the single pass", "", _percent(gains[-1][0]), None, detail)
    if gains:
        ours, theirs = map(mean, zip(*gains, strict=True))
        yield Row(
            f"{len(gains)} flow shops: mean gain", f"> CP-SAT's {_percent(theirs)}", _percent(ours), ours > theirs
        )


def assembly(bench: Bench) -> Iterator[Row]:
    """The assembly of Xu and Nagi, 10 s."""
    makespan, slowest = _ours(bench, bench.data / "assembly", 10)
    yield Row("assembly: makespan", "≤ 33.51445", f"{makespan:.5f}", round(makespan, 5) <= 33.51445, str(slowest))


def real_plants(bench: Bench) -> Iterator[Row]:
    """The gain in each objective on the real plants, 60 s. Lateness comes first, so a gain can be negative."""
    for name in ("machine-shop", "bicycles", "wafer-fab"):
        if not (plant := bench.data / name).match(bench.only):
            continue
        before = bench.checked(plant).summary
        for objective, figure in _FIGURES.items():
            runs = _searches(bench, plant, 60, "--objective", objective)
            gain = mean(_gain(before[figure], each.summary[figure]) for each in runs)
            lateness = mean(float(each.summary["total_lateness"]) for each in runs)
            result = f"{gain:.1f}% less" if objective == "earliness" else f"{gain:,.1f} h later"
            detail = f"total lateness {float(before['total_lateness']):,.0f} to {lateness:,.0f}; {max(runs)}"
            yield Row(f"{name}: {objective}", "", result, None, detail)


def _duels(
    bench: Bench, shops: list[Path], format: str, seconds: int, gaps: list[tuple[float, float]]
) -> Iterator[Row]:
    """One row a shop. Adds the gap of each side to `gaps`."""
    for shop in shops:
        ours, slowest = _ours(bench, shop, seconds, "--format", format)
        theirs = _theirs(bench, cpsat.read_shop(shop, format == "flexible"), seconds)
        gaps.append((gap(shop, ours), gap(shop, theirs)))
        detail = f"CP-SAT: {_percent(gaps[-1][1])}; makespan {_length(ours)} against {_length(theirs)}; {slowest}"
        yield Row(f"{shop.stem}: gap to the best known", "", _percent(gaps[-1][0]), None, detail)


def _searches(bench: Bench, plant: Path, seconds: int, *options: str) -> list[Run]:
    budget = ("--improve", seconds * bench.scale)
    return [bench.checked(plant, *budget, "--seed", seed, *options) for seed in range(bench.repeats)]


def _ours(bench: Bench, plant: Path, seconds: int, *options: str) -> tuple[float, Run]:
    runs = _searches(bench, plant, seconds, *options)
    return mean(map(_makespan, runs)), max(runs)


def _theirs(bench: Bench, jobs: list[cpsat.Job], seconds: int, no_pauses: bool = False) -> float:
    """The mean over the runs that found a plan, or infinity."""
    found = [apart(cpsat.best_makespan, jobs, seconds * bench.scale, CORES, no_pauses) for _ in range(bench.repeats)]
    return mean([each for each in found if each is not None] or [inf])


def _routes(plant: Path) -> list[cpsat.Job]:
    """A plant whose jobs form chains, as CP-SAT's input."""
    machines = {row["element_id"]: number for number, row in enumerate(read_csv(plant / "elements.csv"))}
    steps = {row["job_id"]: (machines[row["element_id"]], int(row["duration"])) for row in read_csv(plant / "jobs.csv")}
    before = {row["to_job"]: row["from_job"] for row in read_csv(plant / "network.csv")}
    routes = []
    for row in read_csv(plant / "products.csv"):
        route = [row["job_id"]]
        while route[-1] in before:
            route.append(before[route[-1]])
        routes.append([[steps[job]] for job in reversed(route)])
    return routes


def _makespan(solved: Run) -> float:
    return -float(solved.summary["first_start"])


def _gain(before: Any, after: Any) -> float:
    """Hours for a moment, and per cent for an earliness."""
    if isinstance(before, str):
        return (datetime.fromisoformat(after) - datetime.fromisoformat(before)).total_seconds() / 3600
    return 100 * (1 - after / before) if before else 0


def _percent(value: float) -> str:
    return "no plan" if value == inf else f"{value:.2f}%"


def _length(makespan: float) -> str:
    return "no plan" if makespan == inf else f"{makespan:,.0f}"


if __name__ == "__main__":
    main(__doc__, taillard, flexible, large, flow_shops, assembly, real_plants)
