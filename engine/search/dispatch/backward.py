"""Backward schedules by rules of thumb. Each takes one pass, so they are how a large part gains most."""

from collections.abc import Iterator

from engine.base.clock import NEVER
from engine.kernels.arrays import filled, ranks_by
from engine.search.algorithm import OBJECTIVES, Aim, Algorithm
from engine.search.budget import Budget
from engine.search.dispatch.dispatcher import Dispatcher, Preference
from engine.shop.placer import Placer
from engine.shop.rules import EVERY_RULE, Rule
from engine.shop.rules.blocks import blocks_of
from engine.shop.schedule import Schedule

_MOST_OF_THE_TIME = 0.8


def _search(aim: Aim, start: Schedule, budget: Budget) -> Schedule:
    best, others = start, _schedules(aim.placer, start)
    while budget.used(0) < _MOST_OF_THE_TIME and (other := next(others, None)):
        best = aim.best(best, other)
    return best


def _schedules(placer: Placer, start: Schedule) -> Iterator[Schedule]:
    """Each suits one objective or another. They may miss deadlines."""
    shop, dispatcher = placer.shop, Dispatcher(placer)
    ahead, is_last = placer.work_ahead(filled(shop.size)), shop.due_by_job(shop.dues.aim) < NEVER
    for rank in (ahead + shop.least_duration, shop.least_duration, ranks_by(~is_last, -ahead), -ahead):
        sequence = blocks_of(shop, start).ranked(rank)
        yield placer.place(sequence)
        yield dispatcher.dispatch(sequence, Preference.fewest_changeovers())
        if Rule.CHANGEOVERS in shop.rules:
            yield dispatcher.dispatch(sequence, Preference())


BACKWARD_RULES = Algorithm(OBJECTIVES, EVERY_RULE, _search)
