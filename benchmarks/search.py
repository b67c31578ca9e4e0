"""`--improve` beside CP-SAT, with the same seconds and cores: `python -m benchmarks.search DATA`.

The two never run at once. Neither's loading, compiling or model building counts in its seconds. With repeats, a
makespan is the mean over that many runs, with seeds from 0. Every plan must also pass `engine check`.

A whole run takes up to an hour. With `--resume FILE` it can be done in pieces, and the last prints all rows.
"""

import os
from collections.abc import Iterator
from datetime import datetime
from functools import partial
from math import inf
from pathlib import Path
from statistics import mean
from typing import Any

from benchmarks import cpsat
from benchmarks.harness import Bench, Row, Run, apart, gap, least_known, main

CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
_FIGURES = {"first-start": "first_start", "mean-start": "mean_start", "earliness": "total_earliness"}


def taillard(bench: Bench) -> Iterator[Row]:
    """Taillard's job shops, 10 s."""
    gaps: list[tuple[float, float]] = []
    yield from _duels(bench, bench.files("job-shops", "ta*.txt"), "jobshop", 10, gaps)
    if gaps:
        ours, theirs = map(mean, zip(*gaps, strict=True))
        measure = f"{len(gaps)} Taillard job shops: mean gap"
        rival = f"CP-SAT: {_percent(theirs)}"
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
    for shop in bench.files("job-shops-large", "*.txt"):
        ours, slowest = _ours(bench, shop, 60, "--format", "jobshop")
        if ours <= least_known(shop):
            detail = f"optimal by the published bound, so CP-SAT was not run; {slowest}"
            yield Row(f"{shop.stem}: gap to the best known", "≤ CP-SAT's", _percent(gap(shop, ours)), True, detail)
        else:
            theirs = _theirs(bench, shop, cpsat.read_shop(shop, False), 60)
            yield _duel(shop, ours, theirs, slowest)._replace(target="≤ CP-SAT's", met=ours <= theirs)


def flow_shops(bench: Bench) -> Iterator[Row]:
    """Flow shops with no pauses allowed, 10 s. CP-SAT is credited with the single pass where it does no better."""
    gains = []
    for plant in bench.files("flow-shops", "tfs*"):
        single = _makespan(_solved(bench, plant))
        ours, slowest = _ours(bench, plant, 10)
        theirs = _theirs(bench, plant, cpsat.read_plant(plant), 10)
        gains.append([100 * (1 - each / single) for each in (ours, min(single, theirs))])
        detail = f"single pass {single:,.0f}, search {ours:,.0f}, CP-SAT {_length(theirs)}; {slowest}"
        yield Row(f"{plant.name}: gain over the single pass", "", _percent(gains[-1][0]), None, detail)
    if gains:
        ours, theirs = map(mean, zip(*gains, strict=True))
        yield Row(
            f"{len(gains)} flow shops: mean gain", f"> CP-SAT's {_percent(theirs)}", _percent(ours), ours > theirs
        )


def assembly(bench: Bench) -> Iterator[Row]:
    """The assembly of Xu and Nagi, 10 s."""
    if not bench.wants(plant := bench.data / "assembly"):
        return
    makespan, slowest = _ours(bench, plant, 10)
    detail = f"CP-SAT: {_theirs(bench, plant, cpsat.read_plant(plant), 10):.5f}; {slowest}"
    yield Row("assembly: makespan", "≤ 33.51445", f"{makespan:.5f}", round(makespan, 5) <= 33.51445, detail)


def real_plants(bench: Bench) -> Iterator[Row]:
    """The gain in each objective on the real plants, 60 s. Lateness comes first, so a gain can be negative."""
    for name in ("machine-shop", "bicycles", "wafer-fab"):
        if not bench.wants(plant := bench.data / name):
            continue
        before = _solved(bench, plant).summary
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
        theirs = _theirs(bench, shop, cpsat.read_shop(shop, format == "flexible"), seconds)
        gaps.append((gap(shop, ours), gap(shop, theirs)))
        yield _duel(shop, ours, theirs, slowest)


def _duel(shop: Path, ours: float, theirs: float, slowest: Run) -> Row:
    detail = f"CP-SAT: {_percent(gap(shop, theirs))}; makespan {_length(ours)} against {_length(theirs)}; {slowest}"
    return Row(f"{shop.stem}: gap to the best known", "", _percent(gap(shop, ours)), None, detail)


def _solved(bench: Bench, plant: Path, *options: object) -> Run:
    name = " ".join(map(str, ("engine", plant.stem, *options, f"on {CORES} cores")))
    return Run(*bench.recorded(name, partial(bench.checked, plant, *options)))


def _searches(bench: Bench, plant: Path, seconds: int, *options: str) -> list[Run]:
    budget = ("--improve", float(seconds * bench.scale))
    return [_solved(bench, plant, *budget, "--seed", seed, *options) for seed in range(bench.repeats)]


def _ours(bench: Bench, plant: Path, seconds: int, *options: str) -> tuple[float, Run]:
    runs = _searches(bench, plant, seconds, *options)
    return mean(map(_makespan, runs)), max(runs)


def _theirs(bench: Bench, plant: Path, shop: cpsat.Shop, seconds: int) -> float:
    """The mean over the runs that found a plan, or infinity."""
    limit = float(seconds * bench.scale)
    found = [
        bench.recorded(
            f"CP-SAT {plant.stem} {limit} s, seed {seed} on {CORES} cores",
            partial(apart, cpsat.best_makespan, shop, limit, CORES, seed),
        )
        for seed in range(bench.repeats)
    ]
    return mean([each for each in found if each is not None] or [inf])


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
    main(__doc__, taillard, flexible, large, flow_shops, assembly, real_plants, resumable=True)
