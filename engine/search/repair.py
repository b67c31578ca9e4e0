"""Not enough time: find the dates that can be met, and plan backward again from those."""

from dataclasses import replace
from math import ceil

import numpy as np

from engine.backends.base import Columns
from engine.base.clock import FAR, NEVER
from engine.base.refusal import Refusal
from engine.kernels.arrays import Ints
from engine.search.algorithm import LATENESS, Aim, search_with
from engine.search.anneal.cooling import ANNEALING, cool_one
from engine.search.anneal.pricing import Steadiness
from engine.search.budget import Budget
from engine.search.dispatch.lateness import FORWARD_RULES, in_same_order, tightened
from engine.search.goal.builders import of_lateness
from engine.search.goal.terms import CHOICES, FAULTS
from engine.search.parameters import SHORT_SEARCH
from engine.search.tabu.uses import ON_TIME
from engine.shop import limits
from engine.shop.model import Shop
from engine.shop.placer import Placer
from engine.shop.rows import rows_of
from engine.shop.schedule import Schedule


def lateness_aim(shop: Shop, present: Schedule, when_late: str) -> Aim:
    placer = Placer.forward(shop, far_enough_back(shop, present))
    return Aim(LATENESS, placer, of_lateness(shop, placer.no_waiting, when_late), shop.attained(placer.no_waiting))


def far_enough_back(shop: Shop, present: Schedule) -> int:
    """A job that nothing holds back may start this far before the present schedule, to make way for all others.

    Where now or a release holds every job back, it is the first such limit, whatever the schedule.
    """
    first = int(present.start.min())
    last = int(present.finish.max())
    first_limit = int(shop.start_limit[~shop.is_frozen].min(initial=FAR))
    return max(first - (last - first) - int(shop.least_duration.sum(dtype=float)), first_limit, -FAR)


def quick_budget(shop: Shop, share: float = 1.0) -> Budget:
    """It does not look at the clock, so the same plant always gets the same plan."""
    return Budget(iterations=max(int(share * SHORT_SEARCH.iterations(shop.size)), SHORT_SEARCH.least_iterations))


def least_late(aim: Aim, present: Schedule) -> Schedule:
    """A forward schedule in which nothing starts too early, with as little lateness as a short search finds."""
    shop = aim.shop
    refuse_frozen_links(shop)
    best = by_rules(aim, present, quick_budget(shop))
    for iterations in SHORT_SEARCH.tries_to_reach:
        if not aim.cost(best).faults:
            break
        best = cool_one(aim, best, FAULTS, Budget(iterations=iterations, seed=iterations))
        if _is_stranded_by_work_under_way(shop, best):
            break
    if aim.cost(best).faults:
        if shop.tethers.are_any and (refusal := limits.why_stranded(shop, best)):
            raise refusal
        _refuse_if_too_late(shop, best)
        raise _why_stranded(shop, best)
    best = polished(aim, best)
    if shop.size <= SHORT_SEARCH.most_jobs:
        best = search_with([ON_TIME], aim, shop.rules, best, quick_budget(shop))
    return on_first_choices(aim, best)


def by_rules(aim: Aim, present: Schedule, budget: Budget) -> Schedule:
    """The best schedule that the dispatch rules give. They try the first choices alone before they try all modes."""
    shop = aim.shop
    start = in_same_order(aim, present)
    if not shop.is_first_choice.all() and shop.is_first_choice[present.mode].all():
        variant, there = shop.with_no_later_choice(present)
        narrow = replace(aim, placer=Placer.forward(variant, aim.placer.tables.jobs["release"]))
        found = search_with([FORWARD_RULES], narrow, variant.rules, in_same_order(narrow, there), budget)
        start = aim.best(start, found._replace(mode=np.flatnonzero(shop.is_first_choice)[found.mode]))
    return search_with([FORWARD_RULES], aim, shop.rules, start, budget)


def polished(aim: Aim, start: Schedule) -> Schedule:
    """A short annealing in turns, with the schedule tightened between the turns. A large shop is only tightened."""
    if aim.shop.size > SHORT_SEARCH.most_jobs_to_tighten:
        return start
    if aim.shop.size > SHORT_SEARCH.most_jobs:
        return _tighter(aim, start)
    iterations = min(SHORT_SEARCH.iterations(aim.shop.size), SHORT_SEARCH.most_for_annealing)
    turns = ceil(iterations / SHORT_SEARCH.iterations_per_turn)
    best = start
    for turn in range(turns):
        if turn:
            best = _tighter(aim, best)
        best = search_with([ANNEALING], aim, aim.shop.rules, best, Budget(iterations=iterations // turns, seed=turn))
    return best


def _tighter(aim: Aim, schedule: Schedule) -> Schedule:
    """The tightened schedule if it has less lateness, and otherwise the given schedule."""
    if aim.cost(schedule).faults or aim.is_met(schedule):
        return schedule
    return aim.best(schedule, tightened(aim.placer, schedule))


def on_first_choices(aim: Aim, schedule: Schedule, steadiness: Steadiness | None = None) -> Schedule:
    """Takes jobs back from later choices wherever a short search finds that this adds no lateness."""
    if aim.shop.is_first_choice[schedule.mode].all():
        return schedule
    return cool_one(aim, schedule, CHOICES, quick_budget(aim.shop, SHORT_SEARCH.for_first_choices), steadiness)


def as_late_as_can_be(shop: Shop, early: Schedule) -> Columns:
    """The rows of a schedule that meets the same dates."""
    backward = Placer.backward(shop, shop.attained(early))
    late = backward.justify(early)
    return rows_of(backward, shop.attained(late))


def refuse_frozen_links(shop: Shop) -> None:
    """Raises Refusal if a frozen job is out of reach even where no job ever waits for a machine."""
    links = shop.links.only(shop.is_frozen[shop.links.source] & shop.is_frozen[shop.links.target])
    for link in np.flatnonzero(shop.allowed(links, shop.fixed, False) > shop.fixed_at[links.target])[:1]:
        raise Refusal(
            "unreachable", shop.key[[links.source[link], links.target[link]]], also=_held_up(shop, shop.release)
        )
    if (~shop.is_frozen & (shop.finish_limit < NEVER)).any():
        _refuse_if_too_late(shop, Placer.forward(shop, -FAR).no_waiting)


def _refuse_if_too_late(shop: Shop, schedule: Schedule) -> None:
    for job in np.flatnonzero(~shop.is_frozen & (schedule.finish > shop.finish_limit))[:1]:
        links = shop.links.only((shop.links.source == job) & shop.is_frozen[shop.links.target])
        missed = links.target[np.argmin(shop.fixed_at[links.target] - links.lag)]
        raise Refusal("unreachable", shop.key[[job, missed]], also=_held_up(shop, schedule.start))


def _held_up(shop: Shop, not_before: Ints) -> Ints:
    """The keys of the frozen jobs that would have to start later if no other job starts before these times."""
    is_ahead = shop.is_frozen & ~shop.is_under_way
    release = np.where(is_ahead, shop.fixed_at, np.where(shop.is_frozen, -NEVER, np.maximum(shop.release, not_before)))
    sliding = replace(shop, fixed_at=np.where(is_ahead, NEVER, shop.fixed_at), release=release)
    return shop.key[is_ahead & (Placer.forward(sliding, -FAR).no_waiting.start > shop.fixed_at)]


def _is_stranded_by_work_under_way(shop: Shop, schedule: Schedule) -> bool:
    """Such an element may pause, and such a tether gives way, so a plan does not depend on a long search."""
    earlier, later = shop.tethers.ends
    if (shop.is_under_way[earlier] & schedule.is_stranded[later]).any():
        return True
    element = shop.modes.element[schedule.mode]
    is_bound = shop.is_under_way & (schedule.unit >= 0) & ~shop.floor.may_restart[element]
    return bool(np.isin(element[schedule.is_stranded], element[is_bound]).any())


def _why_stranded(shop: Shop, schedule: Schedule) -> Refusal:
    job = int(np.argmax(schedule.is_stranded))
    element = shop.modes.element[schedule.mode]
    frozen = np.flatnonzero(shop.is_frozen & (element == element[job]) & (schedule.unit == schedule.unit[job]))
    return Refusal("stranded" if len(frozen) else "no run", shop.key[[job, *frozen[:1]]], element[job])
