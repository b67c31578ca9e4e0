"""A shop through a season of 70 days: `python -m benchmarks.season DATA`.

Orders keep arriving, durations vary and machines break down. The shop plans each morning with `--from` and an
on_time_target of 95%, and follows the plan for a day. It is set against a rule that needs no planner, whose lead time
is chosen in hindsight for each season. `--only` selects kinds of shop, and `--scale` multiplies the number of seasons.
"""

import shutil
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import product
from pathlib import Path
from statistics import mean
from typing import Any, NamedTuple

from benchmarks.harness import Bench, Row, main, module, run
from benchmarks.seasons.exports import Export
from benchmarks.seasons.orders import KINDS, Season
from benchmarks.seasons.planning import TARGET, Forecast, Mornings, Way, planned_season
from benchmarks.seasons.rule import days_held_at, scores_of_rule

_LOADS = (0.85, 0.92)
_SEASONS = 5
_LEAST_ON_TIME = 0.93
_MOST_HELD = 0.9  # Times as long as under the rule.
_MOST_ERROR_OF_CHANCES = 0.05
_CHANCE_BANDS = (0.99, 0.95, 0.85, 0.5, 0.0)  # Their lower ends.
_MORNINGS_BEFORE_TIMING = 20


class Measured(NamedTuple):
    on_time: float
    days_held: float
    rule_days_held: float  # At the same share on time.
    rule_best_on_time: float
    in_same_order: float
    forecasts: list[Forecast]


def first_steps_wait(bench: Bench) -> Iterator[Row]:
    """The first job of a route waits for its planned start, and a later job starts as soon as it can."""
    yield from _seasons(bench, Way.FIRST_STEPS_WAIT)


def every_job_waits(bench: Bench) -> Iterator[Row]:
    """No job starts before its planned start."""
    yield from _seasons(bench, Way.EVERY_JOB_WAITS)


def solve_time(bench: Bench) -> Iterator[Row]:
    """A solve with the target beside one without: a morning of each kind of shop, and three other plants."""
    for kind in KINDS:
        (scratch := bench.scratch / kind).mkdir()
        mornings = Mornings(Season(kind, max(_LOADS), seed=0), Way.FIRST_STEPS_WAIT, TARGET, scratch)
        for _ in range(_MORNINGS_BEFORE_TIMING):
            mornings.plan_and_work()
        (export := Export(mornings.shop)).write(mornings.plant)
        yield _cost_of_target(bench, kind, mornings.plant, "--now", export.now, "--from", mornings.plan)
    for plant in ("real-shops/metal-shop", "bicycles", "slow-shapes/risk-of-many"):
        yield _cost_of_target(bench, plant, bench.data / plant)


def risk_time(bench: Bench) -> Iterator[Row]:
    """`risk` beside the solve of a plant with many products."""
    plant = bench.data / "slow-shapes" / "risk-of-many"
    plan = bench.scratch / "judged.duckdb"
    run(bench.solve(plant, db=plan))
    risk, solved = bench.race(module("engine", "risk", "--db", plan, "--json"), bench.solve(plant))
    ratio = risk.seconds / solved.seconds
    yield Row("risk-of-many: risk over its solve", "≤ 3", f"{ratio:.2f}", ratio <= 3, f"{risk}; {solved}")


def _cost_of_target(bench: Bench, name: str, plant: Path, *options: object) -> Row:
    copy = shutil.copytree(plant, bench.scratch / f"{Path(name).name}-with-target", copy_function=shutil.copyfile)
    settings = copy / "plant.toml"
    own_settings = settings.read_text() if settings.exists() else ""
    settings.write_text("".join(f"{key} = {value!r}\n" for key, value in TARGET.items()) + own_settings)
    with_target, without = bench.race(bench.solve(copy, *options), bench.solve(plant, *options))
    ratio = with_target.seconds / without.seconds
    return Row(f"{name}: with the target over without", "≤ 2", f"{ratio:.2f}", ratio <= 2, f"{with_target}; {without}")


def _seasons(bench: Bench, way: Way) -> Iterator[Row]:
    forecasts = []
    for kind, load in product((kind for kind in KINDS if bench.wants(Path(kind))), _LOADS):
        name = f"{way.value}: {kind} at {load:.0%}"
        seasons = [
            Measured(**bench.recorded(f"{name}, seed {seed}", partial(_measure, bench, Season(kind, load, seed), way)))
            for seed in range(max(round(_SEASONS * bench.scale), 1))
        ]
        forecasts += [Forecast(*each) for season in seasons for each in season.forecasts]
        yield from _scores(name, seasons)
    yield from _honesty(way, forecasts)


def _measure(bench: Bench, season: Season, way: Way) -> dict[str, Any]:
    outcome = planned_season(season, way, TARGET, bench.scratch)
    rule = scores_of_rule(season)
    return Measured(
        on_time=outcome.score.on_time,
        days_held=outcome.score.days_held,
        rule_days_held=days_held_at(rule, outcome.score.on_time),
        rule_best_on_time=max(each.on_time for each in rule),
        in_same_order=outcome.in_same_order,
        forecasts=outcome.forecasts,
    )._asdict()


def _scores(name: str, seasons: list[Measured]) -> Iterator[Row]:
    """The share on time counts the seasons in which the rule reaches the least share with some lead time."""
    each_season = ", ".join(f"{each.on_time:.1%} ({each.rule_best_on_time:.1%})" for each in seasons)
    detail = f"Each season, with the rule's best: {each_season}"
    if within_reach := [each.on_time for each in seasons if each.rule_best_on_time >= _LEAST_ON_TIME]:
        on_time = mean(within_reach)
        yield Row(f"{name}: on time", f"≥ {_LEAST_ON_TIME:.0%}", f"{on_time:.1%}", on_time >= _LEAST_ON_TIME, detail)
    else:
        yield Row(f"{name}: on time", "", "out of the rule's reach", None, detail)
    held = mean(each.days_held for each in seasons)
    by_rule = mean(each.rule_days_held for each in seasons)
    steady = mean(each.in_same_order for each in seasons)
    detail = (
        f"{held:.2f} days, and {by_rule:.2f} under the rule. {steady:.0%} of the jobs follow the same job as before"
    )
    ratio = held / by_rule
    yield Row(f"{name}: days held over the rule's", f"≤ {_MOST_HELD}", f"{ratio:.2f}", ratio <= _MOST_HELD, detail)


def _honesty(way: Way, forecasts: list[Forecast]) -> Iterator[Row]:
    bands = defaultdict(list)
    for forecast in forecasts:
        bands[next(lower for lower in _CHANCE_BANDS if forecast.chance >= lower)].append(forecast)
    for lower, band in sorted(bands.items(), reverse=True):
        given = mean(each.chance for each in band)
        real = mean(each.was_on_time for each in band)
        yield Row(
            f"{way.value}: chances from {lower:.0%}, points off",
            f"≤ {100 * _MOST_ERROR_OF_CHANCES:.0f}",
            f"{100 * (given - real):+.1f}",
            abs(given - real) <= _MOST_ERROR_OF_CHANCES,
            f"{len(band):,} chances of {given:.1%} on average, and {real:.1%} were on time",
        )


if __name__ == "__main__":
    main(__doc__, first_steps_wait, every_job_waits, solve_time, risk_time, repeats=3, resumable=True)
