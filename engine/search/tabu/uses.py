"""What the tabu search is used for. It finds an order on a relaxation, and the placer makes that a schedule."""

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

_FOR_ON_TIME = 0.4  # Of the seconds.
# That search gains most at first. So it ends after a trial, unless this has lowered the lateness or is promising.
_TRIAL_ITERATIONS = 1_500
_TRIAL_SHARE = 1 / 8
_PROMISING = 1 / 4  # It has made up this share of the time that was missing.


def _late_start(aim: Aim, start: Schedule, budget: Budget) -> Schedule:
    relaxation = Relaxation(aim.shop, aim.dues, keeps_one_calendar(aim.shop))
    first = relaxation.plain_schedule(start)
    target = relaxation.last_finish_of(aim.latest_start)
    found = rounds.search(
        relaxation, first, target, budget, lambda finish: aim.report(aim.cost_of_start(relaxation.start_of(finish)))
    )
    return start if found is first else aim.placer.place(_in_modes(aim.shop, start, found.mode).ranked(found.begin))


def _on_time(aim: Aim, start: Schedule, budget: Budget) -> Schedule:
    """Seen backward from the due dates, no product is later than it must be if no job starts too early."""
    limits = aim.placer.tables.jobs["release"]
    true_dates = np.maximum(aim.dues, aim.shop.dues.at)  # Safety time waits until these are met.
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
        found = rounds.search(relaxation, begin, target, within, lambda _: None)
        rank = -(found.begin + view.mode_duration[found.mode])
        return found, aim.placer.place(_in_modes(aim.shop, start, found.mode).ranked(rank))

    if budget.iterations is not None and budget.iterations <= _TRIAL_ITERATIONS:
        return search(first, budget)[1]
    found, tried = search(first, budget.share(_TRIAL_SHARE).limited_to(budget.iterations and _TRIAL_ITERATIONS))
    is_promising = rounds.last_finish(view, found) - target <= (1 - _PROMISING) * missing
    return aim.best(tried, search(found, budget)[1]) if is_promising or aim.cost(tried) < aim.cost(start) else tried


def _in_modes(shop: Shop, start: Schedule, mode: Ints) -> Sequence:
    """The blocks stay as they are, and other jobs take the modes found."""
    blocks = blocks_of(shop, start)
    return blocks._replace(mode=np.where(blocks.in_block | needs_block(shop)[mode], blocks.mode, mode))


_PLAIN = Rule.ALTERNATIVES | Rule.UNITS | Rule.LAGS | Rule.CALENDARS
LATE_START = Algorithm(("first-start",), _PLAIN, _late_start, is_final=True)
# Hours, changeovers and pauses are left to the placer. The order is still a good guess, and is kept only if it gains.
_ROUGHLY = Rule.MIXED_HOURS | Rule.CHANGEOVERS | Rule.CONTINUOUS | Rule.PAUSES
ON_TIME = Algorithm((LATENESS,), _PLAIN | Rule.RELEASES | Rule.FROZEN | _ROUGHLY, _on_time)
