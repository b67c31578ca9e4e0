"""The two uses of the tabu search. It finds an order in a relaxation, and the placer turns that into a schedule."""

import numpy as np

from engine.kernels.arrays import Ints
from engine.search.algorithm import LATENESS, Aim, Algorithm
from engine.search.bound.makespan import least_finish
from engine.search.budget import Budget
from engine.search.plain import PlainSchedule, Relaxation, keeps_one_calendar
from engine.search.tabu import rounds
from engine.shop.model import Shop
from engine.shop.rules import Rule
from engine.shop.rules.blocks import blocks_of, needs_block
from engine.shop.schedule import Schedule, Sequence

_FOR_ON_TIME = 0.4  # The share of the seconds that the search for an on-time plan gets.
# That search gains most at first. So it ends after a trial, unless the trial has lowered the lateness or is promising.
_TRIAL_ITERATIONS = 1_500
_TRIAL_SHARE = 1 / 8
_PROMISING = 1 / 4  # A trial is promising if it has made up this share of the time that was missing.


def _late_start(aim: Aim, start: Schedule, budget: Budget) -> Schedule:
    """Search for the latest first start. Returns `start` itself if the tabu search finds nothing better."""
    relaxation = Relaxation(aim.shop, aim.dues, keeps_one_calendar(aim.shop))
    first = relaxation.plain_schedule(start)
    target = relaxation.last_finish_of(aim.latest_start)
    found = rounds.search(
        relaxation, first, target, budget, lambda finish: aim.report(aim.cost_of_start(relaxation.start_of(finish)))
    )
    if found is first:
        return start
    return aim.placer.place(_in_modes(aim.shop, start, found.mode).ranked(found.begin))


def _on_time(aim: Aim, start: Schedule, budget: Budget) -> Schedule:
    """Search for a schedule in which no product is later than it must be. Returns `start` if a bound rules that out.

    The search plans backward from the due dates. It has found such a schedule once no job starts too early.
    """
    limits = aim.placer.tables.jobs["release"]
    true_dates = np.maximum(aim.dues, aim.shop.dues.at)  # The search aims at the safety time only once these are met.
    dues = true_dates if (start.finish[aim.shop.dues.job] > true_dates).any() else aim.dues
    relaxation = Relaxation(aim.shop, dues, keeps_one_calendar(aim.shop), limits.copy())
    view = relaxation.view
    target = -relaxation.least_limit
    if least_finish(view) > target:
        return start
    first = relaxation.plain_schedule(start)
    first = first._replace(begin=first.begin + (view.release - first.begin).max())
    budget = budget.share(_FOR_ON_TIME)
    missing = rounds.last_finish(view, first) - target

    def search(begin: PlainSchedule, within: Budget) -> tuple[PlainSchedule, Schedule]:
        """Returns the plan that the tabu search finds from `begin`, and the schedule that the placer makes of it."""
        found = rounds.search(relaxation, begin, target, within, lambda _: None)
        rank = -(found.begin + view.mode_duration[found.mode])
        return found, aim.placer.place(_in_modes(aim.shop, start, found.mode).ranked(rank))

    if budget.iterations is not None and budget.iterations <= _TRIAL_ITERATIONS:
        _, schedule = search(first, budget)
        return schedule
    trial_iterations = None if budget.iterations is None else _TRIAL_ITERATIONS
    found, tried = search(first, budget.share(_TRIAL_SHARE).limited_to(trial_iterations))
    is_promising = rounds.last_finish(view, found) - target <= (1 - _PROMISING) * missing
    if is_promising or aim.cost(tried) < aim.cost(start):
        _, schedule = search(found, budget)
        return aim.best(tried, schedule)
    return tried


def _in_modes(shop: Shop, start: Schedule, mode: Ints) -> Sequence:
    """A sequence with no ranks yet. The jobs of blocks keep their modes from `start`, and other jobs take `mode`."""
    blocks = blocks_of(shop, start)
    return blocks._replace(mode=np.where(blocks.in_block | needs_block(shop)[mode], blocks.mode, mode))


_PLAIN = Rule.ALTERNATIVES | Rule.UNITS | Rule.LAGS | Rule.CALENDARS
LATE_START = Algorithm(("first-start",), _PLAIN, _late_start, is_final=True)
# Hours, changeovers and pauses are left to the placer. The order is still a good guess, and is kept only if it gains.
_ROUGHLY = Rule.MIXED_HOURS | Rule.CHANGEOVERS | Rule.CONTINUOUS | Rule.PAUSES
ON_TIME = Algorithm((LATENESS,), _PLAIN | Rule.RELEASES | Rule.FROZEN | _ROUGHLY, _on_time)
