"""Not enough time: find the dates that can be met, and plan backward again from those."""

import numpy as np

from engine.backends.base import Columns
from engine.base.clock import FAR
from engine.base.refusal import Refusal
from engine.kernels.chance import generator
from engine.search.algorithm import LATENESS, Aim, search_with
from engine.search.anneal.annealing import Annealer
from engine.search.budget import Budget
from engine.search.dispatch.lateness import FORWARD_RULES, in_same_order
from engine.search.goals import of_lateness
from engine.search.resequence.cooling import RESEQUENCING
from engine.search.tabu.uses import ON_TIME
from engine.shop.model import Shop
from engine.shop.placer import Placer
from engine.shop.rows import rows_of
from engine.shop.schedule import Schedule

_LEAST_ITERATIONS, _MOST_ITERATIONS = 20, 12_000
_JOBS_CUBED_PER_ITERATION = 4_000  # A small shop gets few, and so stays in the interpreter.
_MOST_JOB_ITERATIONS = 200_000_000  # In a large one each costs more and gains less.
_LEAST_FOR_TABU = 101  # Jobs. Fewer do not wait for the compiler.
_MOST_FOR_SEARCHES = 60_000  # Jobs. Among more, so few moves gain under 1% on the rules.
_TINY = 30  # Jobs. So few also get a short turn of the general search.
_SHORT_SEARCH = 1_000  # Jobs placed.
_LONG_SEARCHES = (2_000, 2_000, 20_000, 200_000, 4_000_000)  # Only while a frozen job is still out of reach.


def lateness_aim(shop: Shop, present: Schedule, when_late: str) -> Aim:
    placer = Placer.forward(shop, far_enough_back(shop, present))
    return Aim(LATENESS, placer, of_lateness(shop, placer.no_waiting, when_late), shop.attained(placer.no_waiting))


def far_enough_back(shop: Shop, present: Schedule) -> int:
    """A job that nothing holds back may start this far before the present schedule, to make way for all others.

    Where now or a release holds every job back, it is the first such limit, whatever the schedule.
    """
    first, last = int(present.start.min()), int(present.finish.max())
    first_limit = int(shop.start_limit[~shop.is_frozen].min(initial=FAR))
    return max(first - (last - first) - int(shop.least_duration.sum(dtype=float)), first_limit, -FAR)


def quick_budget(shop: Shop, share: float = 1.0) -> Budget:
    """It does not look at the clock, so the same plant always gets the same plan."""
    iterations = min(shop.size**3 // _JOBS_CUBED_PER_ITERATION, _MOST_ITERATIONS, _MOST_JOB_ITERATIONS // shop.size)
    return Budget(iterations=max(int(share * iterations), _LEAST_ITERATIONS))


def least_late(aim: Aim, present: Schedule) -> Schedule:
    """A forward schedule in which nothing starts too early, with as little lateness as a short search finds."""
    shop = aim.shop
    refuse_frozen_links(shop)
    may_gain = shop.size <= _MOST_FOR_SEARCHES
    algorithms = [FORWARD_RULES, *[RESEQUENCING] * may_gain, *[ON_TIME] * (may_gain and shop.size >= _LEAST_FOR_TABU)]
    best = search_with(algorithms, aim, shop.rules, in_same_order(aim, present), quick_budget(shop))
    is_worth_it = aim.cost(best).faults or (shop.size <= _TINY and not aim.is_met(best))
    if is_worth_it and len(aim.placer.movable) and not _out_of_reach(shop):
        annealer = Annealer(aim, best, generator(0))
        for placings in (_SHORT_SEARCH, *_LONG_SEARCHES):
            annealer.advance(placings // shop.size + 1, annealer.warmth)
            if not annealer.cost.faults or _is_stranded_by_work_under_way(shop, annealer.best()):
                break
        best = annealer.best()
    if aim.cost(best).faults:
        raise _why_not(shop, best)
    return best


def as_late_as_can_be(shop: Shop, early: Schedule) -> Columns:
    """The rows of a schedule that meets the same dates."""
    backward = Placer.backward(shop, shop.attained(early))
    late = backward.justify(early)
    return rows_of(backward, shop.attained(late))


def refuse_frozen_links(shop: Shop) -> None:
    links = shop.links.only(shop.is_frozen[shop.links.source] & shop.is_frozen[shop.links.target])
    for link in np.flatnonzero(shop.allowed(links, shop.fixed, False) > shop.fixed_at[links.target])[:1]:
        raise Refusal("unreachable", shop.key[[links.source[link], links.target[link]]])


def _out_of_reach(shop: Shop) -> list[int]:
    """The jobs that miss a frozen successor even if no job ever waits for a machine."""
    start = shop.movable_links.turned.longest_paths(shop.start_limit, shop.least_duration)
    return np.flatnonzero(~shop.is_frozen & (start + shop.least_duration > shop.finish_limit)).tolist()


def _is_stranded_by_work_under_way(shop: Shop, schedule: Schedule) -> bool:
    """Such an element may pause, so a plan does not depend on a long search."""
    element = shop.modes.element[schedule.mode]
    is_bound = shop.is_under_way & (schedule.unit >= 0) & ~shop.floor.may_restart[element]
    return bool(np.isin(element[schedule.is_stranded], element[is_bound]).any())


def _why_not(shop: Shop, schedule: Schedule) -> Refusal:
    for job in _out_of_reach(shop) or np.flatnonzero(~shop.is_frozen & (schedule.finish > shop.finish_limit)).tolist():
        links = shop.links.only((shop.links.source == job) & shop.is_frozen[shop.links.target])
        return Refusal("unreachable", shop.key[[job, links.target[np.argmin(shop.fixed_at[links.target] - links.lag)]]])
    job, element = int(np.argmax(schedule.is_stranded)), shop.modes.element[schedule.mode]
    frozen = np.flatnonzero(shop.is_frozen & (element == element[job]) & (schedule.unit == schedule.unit[job]))
    return Refusal("stranded" if len(frozen) else "no run", shop.key[[job, *frozen[:1]]], element[job])
