"""Operators, changeovers, ovens and weights: `python -m benchmarks.real_shops DATA`.

A result with --improve is the mean over the repeats, each with its own seed. Every plan is checked. Weighted lateness
and the length of a tour are worked out from the order of the stored jobs and the instance's own numbers.
Set ENGINE_BEFORE to another checkout of engine to compare the time of the metal shop with it.
"""

import os
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from statistics import mean, median
from typing import Any, NamedTuple

from benchmarks import cpsat_sequencing, sequencing
from benchmarks.harness import Bench, Failed, Row, Run, apart, main, module, read_csv, run

Measure = Callable[..., float]  # It takes the options of a solve, and returns the figure of its plan.
Rival = Callable[[float, int, int], int]  # It takes the seconds, the cores and a seed, and returns its figure.

_SECONDS = 10
_CORES = os.cpu_count() or 1
_LEAST_TURNS = 3
_PAINT_HOURS = 509  # The changeover time of the paint plant when it was planned with no regard to that.
_LEAST_CHANGEOVER = ("--objective", "changeover")


class Contest(NamedTuple):
    instance: Path
    plant: Path
    measure: Measure
    rival: Rival


def metal_shop(bench: Bench) -> Iterator[Row]:
    """Days late in a metal shop, what a setter who is never short costs, and the time with no search."""
    shops = bench.data / "real-shops"
    if bench.wants(plant := shops / "metal-shop"):
        for (way, days), limit in zip(_days_late(bench, plant).items(), (1180, 1080), strict=True):
            yield Row(f"metal-shop: days late {way}", f"≤ {limit:,}", f"{days:,.0f}", days <= limit)
        yield _time_against_before(bench, plant)
    if bench.wants(plant := shops / "metal-shop-one-setter"):
        without = _days_late(bench, shops / "metal-shop-no-resources")
        for way, days in _days_late(bench, plant).items():
            gap = _gap(days, without[way])
            detail = f"{days:,.0f} days late against {without[way]:,.0f}"
            yield Row(f"One setter against no resources, {way}", "within 2%", f"{gap:+.2f}%", abs(gap) <= 2, detail)


def due_dates(bench: Bench) -> Iterator[Row]:
    """Weighted lateness on one machine with changeovers, against the optima and CP-SAT."""
    gaps = []
    rival_gaps = []
    quick_gaps = []
    for instance in bench.files("changeovers/due-dates", "*.instance"):
        machine = sequencing.read_due_dates(instance)
        plant = sequencing.write_due_dates(instance, bench.scratch / instance.stem)
        measure = partial(_of_order, machine.weighted_lateness, bench, plant)
        quick = _unsearched(bench, plant, measure)
        ours = _searched(bench, plant, measure)
        theirs = _by_cp_sat(bench, plant, partial(cpsat_sequencing.least_weighted_lateness, machine))
        best = _reference(instance, "upper")
        if best == 0:
            detail = f"CP-SAT: {theirs:,.0f}; with no search: {quick:,.0f}"
            yield Row(f"{plant.name}: weighted lateness", "0", f"{ours:,g}", ours == 0, detail)
            continue
        gaps.append(_gap(ours, best))
        rival_gaps.append(_gap(theirs, best))
        quick_gaps.append(_gap(quick, best))
        row = _beside_cp_sat(plant, ours, theirs, best)
        yield row._replace(detail=f"{row.detail}; with no search: {quick_gaps[-1]:.2f}%")
    if gaps:
        yield _overall(f"{len(gaps)} with due dates: median gap", 3, median(gaps), median(rival_gaps))
        quick_gap = median(quick_gaps)
        yield Row("The same with no search", "≤ 30%", f"{quick_gap:.2f}%", quick_gap <= 30)


def weighted(bench: Bench) -> Iterator[Row]:
    """Weighted lateness on one machine with --improve 10, against the best known and CP-SAT."""

    def contest(instance: Path) -> Contest:
        machine = sequencing.read_weighted(instance)
        plant = sequencing.write_weighted(instance, bench.scratch / instance.stem)
        measure = partial(_of_order, machine.weighted_lateness, bench, plant)
        return Contest(instance, plant, measure, partial(cpsat_sequencing.least_weighted_lateness, machine))

    return _mean_gaps(bench, map(contest, bench.files("weighted", "*.txt")), "with weights", limit=0.5)


def tours(bench: Bench) -> Iterator[Row]:
    """Changeover time with --objective changeover --improve 10, against the shortest tours and CP-SAT."""

    def contest(instance: Path) -> Contest:
        distances = sequencing.read_tour(instance)
        plant = sequencing.write_tour(instance, bench.scratch / instance.stem)
        measure = partial(_of_order, partial(sequencing.tour_length, distances), bench, plant, *_LEAST_CHANGEOVER)
        return Contest(instance, plant, measure, partial(cpsat_sequencing.shortest_tour, distances))

    return _mean_gaps(bench, map(contest, bench.files("changeovers/tours", "*.atsp")), "tours", limit=2)


def ovens(bench: Bench) -> Iterator[Row]:
    """The makespan of one oven with no search against first fit, and with --improve 10 against the best known."""
    for instance in bench.files("ovens", "*.txt"):
        plant = sequencing.write_oven(instance, bench.scratch / instance.stem)
        measure = partial(_makespan, bench, plant)
        first_fit = _reference(instance, "first_fit")
        quick = _unsearched(bench, plant, measure)
        yield Row(f"{plant.name}: makespan with no search", f"≤ {first_fit:,}", f"{quick:,g}", quick <= first_fit)
        best = _reference(instance, "upper")
        ours = _searched(bench, plant, measure)
        detail = f"makespan {ours:,g}, best known {best:,}"
        yield Row(f"{plant.name}: gap with --improve", "", f"{_gap(ours, best):.2f}%", None, detail)


def paint_plant(bench: Bench) -> Iterator[Row]:
    """Changeover time and late products in a paint plant, with --objective changeover and no --improve."""
    if not bench.wants(plant := bench.data / "real-shops" / "paint-plant"):
        return
    summary = bench.recorded(f"engine {plant.name}", partial(_summary, bench, plant, *_LEAST_CHANGEOVER))
    hours = summary["total_changeover"]
    late = summary["late_products"]
    limit = _PAINT_HOURS / 2
    yield Row("paint-plant: changeover time", f"≤ {limit:g} h", f"{hours:.1f} h", hours <= limit)
    yield Row("paint-plant: late products", "0", str(late), late == 0)


def _mean_gaps(bench: Bench, contests: Iterable[Contest], name: str, limit: float) -> Iterator[Row]:
    gaps = []
    rival_gaps = []
    for contest in contests:
        ours = _searched(bench, contest.plant, contest.measure)
        theirs = _by_cp_sat(bench, contest.plant, contest.rival)
        best = _reference(contest.instance, "upper")
        gaps.append(_gap(ours, best))
        rival_gaps.append(_gap(theirs, best))
        yield _beside_cp_sat(contest.plant, ours, theirs, best)
    if gaps:
        yield _overall(f"{len(gaps)} {name}: mean gap", limit, mean(gaps), mean(rival_gaps))


def _days_late(bench: Bench, plant: Path) -> dict[str, float]:
    def days(*options: object) -> float:
        return _summary(bench, plant, *options)["total_lateness"] / 24

    return {"with no search": _unsearched(bench, plant, days), "with --improve": _searched(bench, plant, days)}


def _time_against_before(bench: Bench, plant: Path) -> Row:
    name = f"{plant.name}: time with no search, against ENGINE_BEFORE"
    if not (folder := os.environ.get("ENGINE_BEFORE")):
        return Row(name, "", "not measured", None, "ENGINE_BEFORE is not set")
    checkout = Path(folder).resolve()
    if not (checkout / "engine" / "__main__.py").is_file():
        raise Failed(f"ENGINE_BEFORE names {checkout}, which is not a checkout of engine")
    now, before = bench.recorded(f"time {plant.name} against {checkout}", partial(_take_turns, bench, plant, checkout))
    ratio = now / before
    return Row(name, "≤ 1 times", f"{ratio:.2f} times", ratio <= 1, f"{now:.2f} s against {before:.2f} s")


def _take_turns(bench: Bench, plant: Path, checkout: Path) -> list[float]:
    """Return the fastest time of this checkout, and of the other. Both compile their kernels first."""
    settings = os.environ | {"ENGINE_CACHE_DIR": str(checkout / ".kernels")}
    runners: list[Callable[..., Run]] = [run, partial(run, cwd=checkout, env=settings)]
    for runner in runners:
        runner(module("engine", "compile"))
    times: list[list[float]] = [[] for _ in runners]
    for _ in range(max(bench.repeats, _LEAST_TURNS)):
        for runner, own in zip(runners, times, strict=True):
            bench.db.unlink(missing_ok=True)
            own.append(runner(bench.solve(plant)).seconds)
    return [min(own) for own in times]


def _unsearched(bench: Bench, plant: Path, measure: Measure) -> float:
    return bench.recorded(f"engine {plant.name}", measure)


def _searched(bench: Bench, plant: Path, measure: Measure) -> float:
    def solve(seconds: float, seed: int) -> float:
        return measure("--improve", seconds, "--seed", seed)

    return _mean_over_seeds(bench, f"engine {plant.name}", solve)


def _by_cp_sat(bench: Bench, plant: Path, rival: Rival) -> float:
    def solve(seconds: float, seed: int) -> float:
        return apart(rival, seconds, _CORES, seed)

    return _mean_over_seeds(bench, f"CP-SAT {plant.name}", solve)


def _mean_over_seeds(bench: Bench, name: str, solve: Callable[[float, int], float]) -> float:
    seconds = _SECONDS * bench.scale
    return mean(
        bench.recorded(f"{name} {seconds} s, seed {seed} on {_CORES} cores", partial(solve, seconds, seed))
        for seed in range(bench.repeats)
    )


def _summary(bench: Bench, plant: Path, *options: object) -> dict[str, Any]:
    return bench.checked(plant, *options).summary


def _makespan(bench: Bench, plant: Path, *options: object) -> float:
    return -float(_summary(bench, plant, *options)["first_start"])


def _of_order(cost: Callable[[list[int]], int], bench: Bench, plant: Path, *options: object) -> float:
    """Solve the plant, and return the cost of the order in which its plan has the jobs."""
    bench.checked(plant, *options)
    return cost(apart(sequencing.stored_order, bench.db))


def _reference(instance: Path, column: str) -> int:
    [row] = (row for row in read_csv(instance.with_name("bounds.csv")) if row["name"] == instance.stem)
    return int(row[column])


def _gap(value: float, reference: float) -> float:
    """Return by how many per cent the value lies above the reference."""
    return 100 * (value - reference) / reference


def _beside_cp_sat(plant: Path, ours: float, theirs: float, best: int) -> Row:
    detail = f"CP-SAT: {_gap(theirs, best):.2f}%; {ours:,.0f} against {theirs:,.0f}, best known {best:,}"
    return Row(f"{plant.name}: gap with --improve", "", f"{_gap(ours, best):.2f}%", None, detail)


def _overall(name: str, limit: float, gap: float, rival_gap: float) -> Row:
    return Row(f"{name} with --improve", f"≤ {limit}%", f"{gap:.2f}%", gap <= limit, f"CP-SAT: {rival_gap:.2f}%")


if __name__ == "__main__":
    main(__doc__, metal_shop, due_dates, weighted, tours, ovens, paint_plant, resumable=True)
