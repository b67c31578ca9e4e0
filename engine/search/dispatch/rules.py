"""Whole schedules by rules of thumb. Each takes one pass, so they are how a large part gains most."""

from collections.abc import Iterator

import numpy as np

from engine.clock import NEVER
from engine.kernels.arrays import Ints, Numbering, filled, least_by, ranks_by
from engine.refusal import Refusal
from engine.search.algorithm import CRITERIA, LATENESS, Aim, Algorithm
from engine.search.budget import Budget
from engine.search.dispatch.dispatcher import Dispatcher, Preference
from engine.shop.placer import Placer
from engine.shop.rules import EVERY_RULE, Rule
from engine.shop.rules.blocks import blocks_of, new_blocks
from engine.shop.schedule import Schedule, Sequence

_MOST_OF_THE_TIME = 0.8


def _search(aim: Aim, start: Schedule, budget: Budget) -> Schedule:
    others = (forward_schedules if aim.criterion == LATENESS else _backward_schedules)(aim.placer, start)
    best = start
    while budget.used(0) < _MOST_OF_THE_TIME and (other := next(others, None)):
        best = aim.best(best, other)
    return best


RULES = Algorithm(CRITERIA, EVERY_RULE, _search)


def forward_schedules(placer: Placer, present: Schedule) -> Iterator[Schedule]:
    """With little lateness. The order of the present schedule comes first, since it lets slip only what must."""
    yield from _schedules(placer, _forward_ranks(placer, present), blocks_of(placer.shop, present))
    if Rule.CONTINUOUS in placer.shop.rules:
        try:
            yield placer.place(new_blocks(placer.shop, placer.frozen).ranked(present.start))
        except Refusal:
            return


def _backward_schedules(placer: Placer, present: Schedule) -> Iterator[Schedule]:
    """Schedules that suit one objective or another. They may miss deadlines."""
    shop = placer.shop
    ahead, is_last = placer.work_ahead(filled(shop.size)), shop.due_by_job(shop.dues.at) < NEVER
    ranks = (ahead + shop.least_duration, shop.least_duration, ranks_by(~is_last, -ahead), -ahead)
    yield from _schedules(placer, iter(ranks), blocks_of(shop, present))


def tightened(placer: Placer, schedule: Schedule) -> Schedule:
    """Moves all as late as its dates allow, and places it forward in that order. Late work takes the room set free."""
    late = Placer.backward(placer.shop, placer.shop.attained(schedule)).justify(schedule)
    return placer.place(blocks_of(placer.shop, late).ranked(late.start))


def _schedules(placer: Placer, ranks: Iterator[Ints], blocks: Sequence) -> Iterator[Schedule]:
    dispatcher = Dispatcher(placer)
    for sequence in map(blocks.ranked, ranks):
        if not placer.shop.is_large.any():
            yield placer.place(sequence)
        yield dispatcher.dispatch(sequence, Preference.fewest_changeovers())
        if Rule.CHANGEOVERS in placer.shop.rules:
            yield dispatcher.dispatch(sequence, Preference())


def _forward_ranks(placer: Placer, present: Schedule) -> Iterator[Ints]:
    """By present start, by latest start with no waiting, by due date, and by least work left. Each also by priority."""
    shop, links = placer.shop, placer.links
    classes = Numbering(shop.dues.priority)
    own_class = least_by(shop.size, shop.dues.job, classes(shop.dues.priority), len(classes))
    urgency = -links.most_ahead(-np.where(shop.finish_limit < NEVER, -1, own_class))
    due = np.minimum(shop.due_by_job(shop.dues.at), shop.finish_limit)

    def times() -> Iterator[Ints]:
        yield present.start
        yield (latest := -placer.work_ahead(-due) - shop.least_duration)
        yield ranks_by(least_due := -links.most_ahead(-due), latest)
        soonest = links.turned.most_ahead(shop.start_limit) + placer.work_ahead(filled(shop.size)) + shop.least_duration
        yield np.maximum(least_due, soonest)

    for time in times():
        if urgency.min() < urgency.max():
            yield ranks_by(urgency, time)
        yield time
