"""A season in which the shop plans each morning with `--from`, and follows the plan for a day."""

import math
from collections.abc import Mapping
from pathlib import Path
from statistics import mean
from typing import NamedTuple

import engine
from benchmarks.seasons.exports import Export, open_minutes
from benchmarks.seasons.orders import DAY, DAYS, DOWNTIME, SPREAD, Order, Season
from benchmarks.seasons.shop import Instructions, Score, SimulatedShop

WAYS = ("first steps wait", "every job waits")  # For the planned start.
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


class Forecast(NamedTuple):
    chance: float
    was_on_time: bool


class Outcome(NamedTuple):
    score: Score
    forecasts: list[Forecast]  # Each morning's, for the orders that are due within a week.
    in_same_order: float  # The share of the jobs that follow the same job as the morning before.


def planned_season(season: Season, way: str, settings: Mapping[str, object], scratch: Path, days: int = DAYS) -> Outcome:
    """After so many mornings, the shop works off the last plan. The last two plans stay in the folder `scratch`."""
    shop, plant = SimulatedShop(season), scratch / "plant"
    today, yesterday = scratch / "today.duckdb", scratch / "yesterday.duckdb"
    chances: list[tuple[Order, float]] = []
    steadiness = []
    for day in range(days):
        (export := Export(shop)).write(plant)
        previous = today.replace(yesterday) if day else None
        with engine.solve(plant, today, now=export.now, settings=settings, previous=previous) as plan:
            starts = {job: open_minutes(at) for job, at in plan.sql("select job_id, start_at from schedule").fetchall()}
            given = dict(plan.sql("select product_id, on_time_chance from deliveries").fetchall())
            steadiness += [plan.sql(_SAME_PREDECESSOR).fetchall()[0][0]] if previous else []
        due_soon = (each for each in shop.open_orders() if each.counts and shop.now < each.due <= shop.now + _WEEK)
        chances += [(order, float(given[order.name])) for order in due_soon if given[order.name] is not None]
        shop.work(_following(starts, way), math.inf if day == DAYS - 1 else (day + 1) * DAY)
    if days < DAYS:
        return Outcome(Score(math.nan, math.nan), [], mean(steadiness))
    return Outcome(shop.score(), [Forecast(chance, shop.is_on_time(order)) for order, chance in chances], mean(steadiness))


def _following(starts: Mapping[str, float], way: str) -> Instructions:
    """A free machine takes the waiting job that was planned first."""
    return Instructions(
        not_before=lambda operation, is_first: starts[operation.job_id] if is_first or way != WAYS[0] else 0,
        rank=lambda operation, _: starts[operation.job_id],
    )
