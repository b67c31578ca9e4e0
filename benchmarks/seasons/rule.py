"""The rule that needs no planner: launch each order a fixed time before it is due, and take the most urgent job."""

import math
from itertools import accumulate

import numpy as np

from benchmarks.seasons.orders import DAY, DAYS, Season
from benchmarks.seasons.shop import Instructions, Score, SimulatedShop

_LEAD_DAYS = [*(quarters / 4 for quarters in range(2, 32)), *range(8, 15)]
_ALLOWANCE = 2  # An operation is due so many times the work after it before its order is.


def scores_of_rule(season: Season) -> list[Score]:
    """One for each lead time, the shortest first."""
    return [_score(season, days) for days in _LEAD_DAYS]


def days_held_at(scores: list[Score], on_time: float) -> float:
    """For how long the rule holds orders with the least lead time that has this share on time, or else its best share.

    Between two lead times the figure is interpolated.
    """
    best = list(accumulate((each.on_time for each in scores), max))
    on_time = min(on_time, best[-1])
    enough = next(place for place, share in enumerate(best) if share >= on_time)
    pair = slice(max(enough - 1, 0), enough + 1)
    return float(np.interp(on_time, best[pair], [each.days_held for each in scores[pair]]))


def _score(season: Season, lead_days: float) -> Score:
    """A free machine takes the job with the least modified operation due date."""
    dues = {each: order.due - _ALLOWANCE * each.work_after for order in season.orders for each in order.operations}
    instructions = Instructions(
        not_before=lambda operation, _: operation.order.due - lead_days * DAY,
        rank=lambda operation, time: max(dues[operation], time + operation.planned_work),
    )
    shop = SimulatedShop(season)
    for day in range(1, DAYS + 1):
        shop.work(instructions, day * DAY)
    shop.work(instructions, math.inf)
    return shop.score()
