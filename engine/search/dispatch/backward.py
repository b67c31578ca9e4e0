"""Backward schedules by rules of thumb. Each rule takes only one pass, so a large part gains most from them."""

from collections.abc import Iterator

from engine.base.clock import NEVER
from engine.kernels.arrays import filled, ranks_by
from engine.search.algorithm import Aim, Algorithm
from engine.search.budget import Budget
from engine.search.dispatch.dispatcher import Dispatcher, Preference
from engine.search.parameters import DISPATCH
from engine.shop.placer import Placer
from engine.shop.rules import EVERY_RULE, Rule
from engine.shop.rules.blocks import blocks_of
from engine.shop.schedule import Schedule


def _search(aim: Aim, start: Schedule, budget: Budget) -> Schedule:
    best = start
    others = _schedules(aim.placer, start)
    while budget.used(0) < DISPATCH.most_for_objectives:
        other = next(others, None)
        if other is None:
            break
        best = aim.best(best, other)
    return best


def _schedules(placer: Placer, start: Schedule) -> Iterator[Schedule]:
    """The schedules of several rules. Each rule suits one objective or another, and a schedule may miss a deadline."""
    shop = placer.shop
    dispatcher = Dispatcher(placer)
    ahead = placer.work_ahead(filled(shop.size))
    is_last = shop.due_by_job(shop.dues.aim) < NEVER
    for rank in (ahead + shop.least_duration, shop.least_duration, ranks_by(~is_last, -ahead), -ahead):
        sequence = blocks_of(shop, start).ranked(rank)
        yield placer.place(sequence)
        yield dispatcher.dispatch(sequence, Preference.fewest_changeovers())
        if Rule.CHANGEOVERS in shop.rules:
            yield dispatcher.dispatch(sequence, Preference())


BACKWARD_RULES = Algorithm(("first-start", "mean-start", "earliness"), EVERY_RULE, _search)
