"""Repairs a part that has too little time: finds the dates that can be met, and plans backward from those dates."""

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
    """Returns the aim of a forward search for the least lateness. `when_late` says how lateness is counted."""
    placer = Placer.forward(shop, far_enough_back(shop, present))
    goal = of_lateness(shop, placer.no_waiting, when_late)
    return Aim(LATENESS, placer, goal, shop.attained(placer.no_waiting))


def far_enough_back(shop: Shop, present: Schedule) -> int:
    """Returns the earliest time at which a forward plan may start a job that nothing holds back.

    The time lies so far before the present schedule that such a job can make way for all other jobs. If now or a
    release holds every job back, the result is the earliest of these limits, whatever the schedule is.
    """
    first = int(present.start.min())
    last = int(present.finish.max())
    first_limit = int(shop.start_limit[~shop.is_frozen].min(initial=FAR))
    length = last - first
    total_work = int(shop.least_duration.sum(dtype=float))
    return max(first - length - total_work, first_limit, -FAR)


def quick_budget(shop: Shop, share: float = 1.0) -> Budget:
    """Returns a budget of `share` times the iterations of the short search.

    The budget does not look at the clock, so the same plant always gets the same plan.
    """
    iterations = int(share * SHORT_SEARCH.iterations(shop.size))
    return Budget(iterations=max(iterations, SHORT_SEARCH.least_iterations))


def least_late(aim: Aim, present: Schedule) -> Schedule:
    """Returns a forward schedule in which nothing starts too early, with as little lateness as a short search finds.

    Raises Refusal if the search finds no schedule that keeps all the rules.
    """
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
        refusal = limits.why_stranded(shop, best) if shop.tethers.are_any else None
        if refusal:
            raise refusal
        _refuse_if_too_late(shop, best)
        raise _why_stranded(shop, best)
    best = polished(aim, best)
    if shop.size <= SHORT_SEARCH.most_jobs:
        best = search_with([ON_TIME], aim, shop.rules, best, quick_budget(shop))
    return on_first_choices(aim, best)


def by_rules(aim: Aim, present: Schedule, budget: Budget) -> Schedule:
    """Returns the best schedule that the dispatch rules give.

    If the present schedule has only first choices, the rules try the first choices alone before they try all modes.
    """
    shop = aim.shop
    start = in_same_order(aim, present)
    if not shop.is_first_choice.all() and shop.is_first_choice[present.mode].all():
        variant, present_in_variant = shop.with_no_later_choice(present)
        narrow_aim = replace(aim, placer=Placer.forward(variant, aim.placer.tables.jobs["release"]))
        narrow_start = in_same_order(narrow_aim, present_in_variant)
        found = search_with([FORWARD_RULES], narrow_aim, variant.rules, narrow_start, budget)
        mode_in_shop = np.flatnonzero(shop.is_first_choice)[found.mode]
        start = aim.best(start, found._replace(mode=mode_in_shop))
    return search_with([FORWARD_RULES], aim, shop.rules, start, budget)


def polished(aim: Aim, start: Schedule) -> Schedule:
    """Returns the schedule after a few short turns of annealing. The schedule is tightened between the turns.

    The schedule of a large shop is only tightened, and the schedule of a very large shop is returned as it is.
    """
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
    """Returns the tightened schedule if it has less lateness, and otherwise the given schedule."""
    if aim.cost(schedule).faults or aim.is_met(schedule):
        return schedule
    return aim.best(schedule, tightened(aim.placer, schedule))


def on_first_choices(aim: Aim, schedule: Schedule, steadiness: Steadiness | None = None) -> Schedule:
    """Takes jobs back from later choices where a short search finds that this adds no lateness. Returns the result."""
    if aim.shop.is_first_choice[schedule.mode].all():
        return schedule
    return cool_one(aim, schedule, CHOICES, quick_budget(aim.shop, SHORT_SEARCH.for_first_choices), steadiness)


def as_late_as_can_be(shop: Shop, early: Schedule) -> Columns:
    """Moves each job as late as the dates that `early` meets allow, and returns the rows for the table `placed`."""
    backward = Placer.backward(shop, shop.attained(early))
    late = backward.justify(early)
    return rows_of(backward, shop.attained(late))


def refuse_frozen_links(shop: Shop) -> None:
    """Raises Refusal if the predecessors of a frozen job cannot finish in time, even if no job waits for a machine."""
    links = shop.links.only(shop.is_frozen[shop.links.source] & shop.is_frozen[shop.links.target])
    broken = np.flatnonzero(shop.allowed(links, shop.fixed, is_backward=False) > shop.fixed_at[links.target])
    if len(broken):
        link = broken[0]
        jobs = [links.source[link], links.target[link]]
        raise Refusal("unreachable", shop.key[jobs], also=_held_up(shop, shop.release))
    if (~shop.is_frozen & (shop.finish_limit < NEVER)).any():
        _refuse_if_too_late(shop, Placer.forward(shop, -FAR).no_waiting)


def _refuse_if_too_late(shop: Shop, schedule: Schedule) -> None:
    """Raises Refusal if the schedule finishes an unfrozen job too late for a frozen successor."""
    too_late = np.flatnonzero(~shop.is_frozen & (schedule.finish > shop.finish_limit))
    if len(too_late):
        job = too_late[0]
        links = shop.links.only((shop.links.source == job) & shop.is_frozen[shop.links.target])
        missed = links.target[np.argmin(shop.fixed_at[links.target] - links.lag)]
        raise Refusal("unreachable", shop.key[[job, missed]], also=_held_up(shop, schedule.start))


def _held_up(shop: Shop, not_before: Ints) -> Ints:
    """Returns the keys of the frozen jobs that would have to start later if no unfrozen job starts before `not_before`.

    `not_before` has a time for each job. The jobs that are under way are left out.
    """
    is_ahead = shop.is_frozen & ~shop.is_under_way
    release = np.maximum(shop.release, not_before)
    release = np.where(shop.is_frozen, -NEVER, release)
    release = np.where(is_ahead, shop.fixed_at, release)
    sliding = replace(shop, fixed_at=np.where(is_ahead, NEVER, shop.fixed_at), release=release)
    earliest_start = Placer.forward(sliding, -FAR).no_waiting.start
    return shop.key[is_ahead & (earliest_start > shop.fixed_at)]


def _is_stranded_by_work_under_way(shop: Shop, schedule: Schedule) -> bool:
    """Returns whether a stranded job is tied to work under way, by a tether or by their common element.

    Such a tether gives way, and such an element is allowed to pause. So a plan does not depend on a long search.
    """
    earlier, later = shop.tethers.ends
    if (shop.is_under_way[earlier] & schedule.is_stranded[later]).any():
        return True
    element = shop.modes.element[schedule.mode]
    is_bound = shop.is_under_way & (schedule.unit >= 0) & ~shop.floor.may_restart[element]
    return bool(np.isin(element[schedule.is_stranded], element[is_bound]).any())


def _why_stranded(shop: Shop, schedule: Schedule) -> Refusal:
    """Returns the refusal for the first stranded job. It also names a frozen job on that unit, if there is one."""
    job = int(np.argmax(schedule.is_stranded))
    element = shop.modes.element[schedule.mode]
    frozen = np.flatnonzero(shop.is_frozen & (element == element[job]) & (schedule.unit == schedule.unit[job]))
    if len(frozen):
        return Refusal("stranded", shop.key[[job, frozen[0]]], element[job])
    return Refusal("no run", shop.key[[job]], element[job])
