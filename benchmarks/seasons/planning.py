"""A season in which the shop plans each morning with `--from`, and follows the plan for a day."""

import math
from collections.abc import Mapping
from enum import Enum
from pathlib import Path
from statistics import mean
from typing import NamedTuple

import engine
from benchmarks.seasons.exports import Export, open_minutes
from benchmarks.seasons.orders import DAY, DAYS, DOWNTIME, SPREAD, Order, Season
from benchmarks.seasons.shop import Instructions, Score, SimulatedShop

TARGET = {"on_time_target": "95%", "spread": SPREAD, "downtime": round(DOWNTIME, 4)}
_WEEK = 5 * DAY
_SAME_PREDECESSOR = """
with queues as (
    select
        lag(job_id) over (partition by element_id order by start_at) as follows,
        lag(job_id) over (partition by element_id order by previous_start_at) as followed
    from schedule inner join job_changes using (job_id)
    where change <> 'new' and duration > 0
)
select coalesce(avg((follows is not distinct from followed)::int), 1) from queues
"""


class Way(Enum):
    """Which jobs wait for their planned start. A free machine takes the waiting job that was planned first."""

    FIRST_STEPS_WAIT = "First steps wait"
    EVERY_JOB_WAITS = "Every job waits"

    def instructions(self, starts: Mapping[str, float]) -> Instructions:
        all_wait = self is Way.EVERY_JOB_WAITS
        return Instructions(
            not_before=lambda operation, is_first: starts[operation.job_id] if is_first or all_wait else 0,
            rank=lambda operation, _: starts[operation.job_id],
        )


class Forecast(NamedTuple):
    chance: float
    was_on_time: bool


class Outcome(NamedTuple):
    score: Score
    forecasts: list[Forecast]  # Each morning's, for the orders that are due within a week.
    in_same_order: float  # The share of the jobs that follow the same job as the morning before.


class Mornings:
    """The export and the last two plans are kept in the folder `scratch`."""

    def __init__(self, season: Season, way: Way, settings: Mapping[str, object], scratch: Path) -> None:
        self.shop = SimulatedShop(season)
        self.plant = scratch / "plant"
        self.plan = scratch / "today.duckdb"
        self.chances: list[tuple[Order, float]] = []
        self.in_same_order: list[float] = []
        self._way = way
        self._settings = settings

    def plan_and_work(self, minutes: float = DAY) -> None:
        shop = self.shop
        (export := Export(shop)).write(self.plant)
        previous = self.plan.replace(self.plan.with_stem("yesterday")) if shop.now else None
        with engine.solve(self.plant, self.plan, now=export.now, settings=self._settings, previous=previous) as plan:
            starts = {job: open_minutes(at) for job, at in plan.sql("select job_id, start_at from schedule").fetchall()}
            given = dict(plan.sql("select product_id, on_time_chance from deliveries").fetchall())
            self.in_same_order += [plan.sql(_SAME_PREDECESSOR).fetchall()[0][0]] if previous else []
        due_soon = (each for each in shop.open_orders() if each.counts and shop.now < each.due <= shop.now + _WEEK)
        self.chances += [(order, float(given[order.name])) for order in due_soon if given[order.name] is not None]
        shop.work(self._way.instructions(starts), shop.now + minutes)


def planned_season(season: Season, way: Way, settings: Mapping[str, object], scratch: Path) -> Outcome:
    """After the last morning, the shop works off the whole plan."""
    mornings = Mornings(season, way, settings, scratch)
    for _ in range(DAYS - 1):
        mornings.plan_and_work()
    mornings.plan_and_work(math.inf)
    forecasts = [Forecast(chance, mornings.shop.is_on_time(order)) for order, chance in mornings.chances]
    return Outcome(mornings.shop.score(), forecasts, mean(mornings.in_same_order))
