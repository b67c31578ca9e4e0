"""Forward schedules with little lateness: a few good rules first, and then the best of them with other weights."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from engine.base.refusal import Refusal
from engine.kernels.arrays import ranks_by
from engine.search.algorithm import LATENESS, Aim, Algorithm
from engine.search.budget import Budget
from engine.search.dispatch.dispatcher import Dispatcher, Preference
from engine.search.dispatch.fewest import sacrifices
from engine.search.dispatch.passes import Passes, blend
from engine.search.dispatch.urgency import EARLIEST_DUE_DATE, Urgency, Weights
from engine.search.goal.terms import Cost
from engine.search.parameters import DISPATCH
from engine.shop.placer import Placer
from engine.shop.rules import EVERY_RULE, Rule
from engine.shop.rules.blocks import blocks_of, new_blocks
from engine.shop.schedule import Schedule

_FIRST_RULES = (
    Weights(after=2, own=1, left=0),  # For a shop that is nearly on time.
    Weights(after=2, own=1, left=0.3, bottleneck=8),  # For a shop that is overloaded.
    Weights(after=1.5, own=2, left=0, bottleneck=2, changeover=5, by_mean=True),  # For a shop with assemblies.
)
_FURTHER_RULES = (
    Weights(after=2, own=1, left=0.3),
    Weights(after=1, own=2, left=0.5, bottleneck=8),
    Weights(after=1, own=0, left=0),  # Least slack.
    Weights(after=0, own=1, left=1, by_attainable=False),  # The modified due date.
)
_STEPS = {  # The values that each weight may take while the best rule is varied.
    "left": (0, 0.1, 0.3, 0.5, 1, 2),
    "after": (0, 1, 1.5, 2, 3, 5),
    "own": (0, 1, 2, 4),
    "bottleneck": (0, 2, 4, 8, 16),
    "changeover": (0, 1, 2, 5, 15, 50, 1e18),
    "by_priority": (False, True),
}


def in_same_order(aim: Aim, backward: Schedule) -> Schedule:
    """Places the jobs of a backward schedule that starts too early forward, in the same order.

    Where only a little time is missing, only the jobs that must slip do so.
    """
    sequence = blocks_of(aim.shop, backward).ranked(backward.start)
    dispatched = Dispatcher(aim.placer).dispatch(sequence, Preference.fewest_changeovers())
    if aim.is_met(dispatched) or aim.shop.is_large.any():
        return dispatched
    return aim.best(aim.placer.place(sequence), dispatched)


def _search(aim: Aim, start: Schedule, budget: Budget) -> Schedule:
    """Tries one rule after another, and returns the best schedule.

    The first few passes are made whatever the budget, so no shop is too large for them.
    """
    shop = aim.shop
    budget = budget.share(DISPATCH.share_of_the_time)
    urgency = Urgency(aim)
    with Passes(aim, start, budget) as passes:
        costs = passes.by_weights(urgency, [*_FIRST_RULES, EARLIEST_DUE_DATE])
        if aim.counts_products and not passes.is_done:
            for demoted in sacrifices(aim, passes.best, urgency):
                passes.dispatch([urgency.of(each, demoted) for each in _FIRST_RULES])
        if passes.may_go_on():
            costs |= passes.by_weights(urgency, list(_FURTHER_RULES))
        while passes.may_go_on() and passes.count < DISPATCH.most_passes:
            batch = list(islice(_untried(costs, urgency, shop.rules), passes.at_once))
            if not batch:
                break
            costs |= passes.by_weights(urgency, batch)
        if Rule.CONTINUOUS in shop.rules and not passes.is_done:
            with suppress(Refusal):
                passes.keep(aim.placer.place(new_blocks(shop, aim.placer.frozen).ranked(start.start)))
        if urgency.classes.min() < urgency.classes.max() and not passes.is_done:
            passes.keep(_urgent_first(aim, passes.most_promising, urgency))
        has_gained = True
        while has_gained and passes.may_go_on():
            has_gained = passes.keep(tightened(aim.placer, passes.best))
        return passes.best


def _urgent_first(aim: Aim, schedule: Schedule, urgency: Urgency) -> Schedule:
    """Places the jobs again in the schedule's order, but one priority after another.

    So no urgent job waits for other work that has just begun.
    """
    return aim.placer.place(blocks_of(aim.shop, schedule).ranked(ranks_by(urgency.classes, schedule.start)))


def _untried(costs: dict[Weights, Cost], urgency: Urgency, rules: Rule) -> Iterator[Weights]:
    """Yields the untried rules that are near a tried rule in `costs`, beginning with those near the best rule."""
    known = set(costs)
    for tried in sorted(costs, key=lambda weights: blend(costs[weights])):
        for near in _near(tried, urgency, rules):
            if near not in known:
                known.add(near)
                yield near


def _near(weights: Weights, urgency: Urgency, rules: Rule) -> Iterator[Weights]:
    """Yields the rules that differ from `weights` by at most one step of one weight, if that weight can matter."""
    matters = {
        "changeover": Rule.CHANGEOVERS in rules,
        "by_priority": urgency.classes.min() < urgency.classes.max(),
        "left": not weights.by_mean,
    }
    varied_first = ("changeover", "by_priority")
    for name in sorted(_STEPS, key=lambda each: each not in varied_first):
        if not matters.get(name, True):
            continue
        steps = _STEPS[name]
        place = steps.index(getattr(weights, name))
        for value in steps[max(place - 1, 0) : place + 2]:
            yield weights._replace(**{name: value})  # type: ignore[arg-type]


def tightened(placer: Placer, schedule: Schedule) -> Schedule:
    """Moves all jobs as late as their dates allow, and then places them forward again in that order.

    Late work thus takes the room that is set free.
    """
    late = Placer.backward(placer.shop, placer.shop.attained(schedule)).justify(schedule, sweeps=1)
    return placer.place(blocks_of(placer.shop, late).ranked(late.start))


FORWARD_RULES = Algorithm((LATENESS,), EVERY_RULE, _search)
