"""Runs a stored plan many times with durations that vary, and reports the chance of each product to be on time."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from engine.answers.outdated import EDITED, SIGNS_OF_EDITS, Outdated
from engine.answers.risk.tally import Tally
from engine.backends.duck import Duck
from engine.base import progress
from engine.base.clock import MILLION, Clock
from engine.base.wording import count
from engine.check import violations
from engine.method.planner import Planner
from engine.method.uncertainty import read_uncertainty, spread_of
from engine.scenario import Scenario
from engine.shop.simulation.replay import Replay
from engine.shop.simulation.runs import in_batches
from engine.shop.simulation.variation import Variation
from engine.store import open_tables, settings_of
from engine.store.reading import record_of
from loaders import InputError, Plant, Problem, Settings
from loaders.base.names import shown

_TARGET = 0.95
_MOST_RUNS = 1_000_000
_LARGEST_SEED = 2**63 - 1
_MINUTE = 60 * MILLION
_HOUR = 60 * _MINUTE


@dataclass(frozen=True)
class Risk:
    """Chances and shares run from 0 to 1, and spans are in the plant's time unit."""

    runs: int
    spread: float
    seed: int
    on_time: float  # The share of products that is on time, over all runs.
    target: float
    safety_time: Decimal  # The safety time that would bring `on_time` to `target`, if the plant has the room.
    short_products: int  # The number of products that the plan already has late, or inside their safety time.
    # One row for each product, the least sure first. A row has product_id, due_at, finish_at, on_time, likely_delay and
    # worst_delay.
    products: list[dict[str, Any]]
    settings: Settings
    has_downtime: bool = False  # Whether machines broke down in the runs.


def risk(
    db: str | os.PathLike[str] | Scenario,
    *,
    spread: float | str | None = None,
    runs: int = 1000,
    seed: int = 0,
    target: float | str | None = None,
) -> Risk:
    """Returns each product's chance of being on time if every duration is off by up to `spread`, either way.

    `spread` and `target` take the place of the settings spread and on_time_target, whose defaults are 10% and 95%. A
    product's `likely_delay` is its mean lateness in the runs that have it late. Its `worst_delay` is the lateness that
    is not exceeded in the share `target` of all runs.
    """
    spread = None if spread is None else _share("--spread", spread)
    target = None if target is None else _share("--target", target)
    for name, value, least, most in (("--runs", runs, 1, _MOST_RUNS), ("--seed", seed, 0, _LARGEST_SEED)):
        if not (isinstance(value, int) and least <= value <= most):
            raise InputError(f"{name} is {value!r}. Give a whole number from {least} to {most:,}.")
    progress.status("Reading the plan")
    with _checked_plan(db) as duck:
        clock = duck.clock
        spread = spread_of(clock.settings) if spread is None else spread
        replay, variation, tally, products = _read(duck, spread)
    target = float(clock.settings.on_time_target or _TARGET) if target is None else target
    progress.status("Running the plan")
    for finishes in in_batches(variation, runs, seed, lambda work: replay.ends(work)[tally.jobs]):
        tally.add(finishes.T)
        progress.status(f"Running the plan: {tally.runs:,} of {count(runs, 'time')}")
    rows = [
        {
            "product_id": row["product_id"],
            "due_at": clock.moment(row["due_ticks"]),
            "finish_at": clock.moment(row["finish_ticks"]),
            "on_time": (runs - int(late)) / runs,
            "likely_delay": clock.span(round(total / max(late, 1))),
            "worst_delay": clock.span(worst),
        }
        for row, late, total, worst in zip(
            products, tally.late_runs, tally.total_delay, tally.delays_within(target), strict=True
        )
    ]
    rows.sort(key=lambda row: (row["on_time"], -row["likely_delay"]))
    on_time = round(1 - float(tally.late_runs.mean()) / runs, 6)
    short = sum(row["is_short"] for row in products)
    advice = clock.span(_rounded_up(tally.safety_time(target), clock))
    has_downtime = bool(variation.lost_time.any())
    return Risk(runs, spread, seed, on_time, target, advice, short, rows, clock.settings, has_downtime)


@contextmanager
def _checked_plan(db: str | os.PathLike[str] | Scenario) -> Iterator[Duck]:
    """Yields a database with a plan that has passed the check. Raises InputError if the plan was edited.

    A stored plan is read where it is, as none of its jobs has to be planned again.
    """
    if isinstance(db, Scenario):
        db.whole_plan()
        db.bench.forget()
        yield db.bench.db
        return
    with open_tables(db, solved=True, copied=True) as con:
        try:
            duck = Duck(con, Clock(settings_of(con)), temporary=True)
            if violations(duck, _as_jobs(duck), limit=1, format_version=record_of(con).format_version):
                raise Outdated
            yield duck
        except SIGNS_OF_EDITS:
            raise InputError(Problem(EDITED, os.fspath(db))) from None


def _as_jobs(db: Duck) -> Plant:
    """Returns a plant that is given as jobs, with the database's settings and no record of its files."""
    return Plant(db.clock.settings, "jobs", {}, [], [])


def _read(db: Duck, spread: float) -> tuple[Replay, Variation, Tally, list[dict[str, Any]]]:
    """Reads the plan in `db` for the runs.

    Returns four things: the `Replay` that runs the schedule, the `Variation` that draws the durations, an empty
    `Tally`, and a row for each product.
    """
    db.create("answers/risk/previous_jobs")
    db.create("answers/risk/previous_holds")
    db.create("answers/risk/previous_crew_use")
    planner = Planner(db, db, _as_jobs(db), has_previous=True)
    db.create("answers/risk/placed")
    shop, planned = planner.whole_shop()
    if shop.dues.is_for_stock.all():
        raise InputError("All the products of this plan are for stock, so no customer's date is at risk.")
    tally = Tally(shop, planned, db.fetch("answers/risk/deliveries"))
    variation = Variation(shop, planned, read_uncertainty(db, spread))
    return Replay(shop, planned), variation, tally, db.rows("answers/risk/products")


def _share(name: str, given: object) -> float:
    """Reads a share such as 10% or 0.1 as a number from 0 to 1. `name` is the flag to name in an error."""
    text = str(given).strip().replace(",", ".")
    try:
        share = float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    except ValueError:
        share = -1
    if not 0 <= share <= 1:
        raise InputError(f"{name} is {shown(given)}. Give a share from 0 to 100%, such as 10% or 0.1.")
    return share


def _rounded_up(ticks: int, clock: Clock) -> int:
    """Rounds a span up to a figure that a planner would write.

    A dated plant gets whole minutes, quarters of an hour or hours. A plant with numbers for times gets two digits.
    """
    if not clock.settings.dated:
        grain = 10 ** max(len(str(ticks)) - 2, 0)
    elif ticks <= 2 * _HOUR:
        grain = _MINUTE
    elif ticks <= 12 * _HOUR:
        grain = 15 * _MINUTE
    else:
        grain = _HOUR
    return -(-ticks // grain) * grain
