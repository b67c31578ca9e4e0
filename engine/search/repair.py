"""Not enough time: find the dates that can be met, and plan backward again from those."""

import numpy as np

from engine.backends.base import Columns
from engine.clock import FAR
from engine.kernels.chance import generator
from engine.refusal import Refusal
from engine.search.algorithm import LATENESS, Aim, search_with
from engine.search.anneal.annealing import Annealer
from engine.search.budget import Budget
from engine.search.dispatch.rules import forward_schedules, tightened
from engine.search.goals import least_lateness
from engine.search.tabu.uses import ON_TIME
from engine.shop.model import Shop
from engine.shop.placer import Placer
from engine.shop.rows import rows_of
from engine.shop.schedule import Schedule

_TINY = 30  # Jobs. A part this small also gets a short search, in the interpreter.
_SMALL = 100  # Jobs. A part this small never waits for the compiler.
_TABU_MOVES = 20_000
_SHORT_SEARCH = 1_000  # Jobs placed.
_LONG_SEARCHES = (2_000, 2_000, 20_000, 200_000, 4_000_000)  # Only while a frozen job is still out of reach.


def repair(shop: Shop, present: Schedule) -> Columns:
    """Plans one part again so that nothing starts too early, with as little lateness as a few quick passes find."""
    _refuse_frozen_links(shop)
    aim = lateness_aim(shop, present)
    early = _least_late(aim, present)
    if aim.cost(early).faults:
        raise _why_not(shop, early)
    dues = shop.attained(early)
    backward = Placer.backward(shop, dues)
    backward.justify(early)
    return rows_of(backward, dues)


def lateness_aim(shop: Shop, present: Schedule) -> Aim:
    """A job that nothing holds back may start far enough before the present schedule to make way for all others."""
    first, last = int(present.start.min()), int(present.finish.max())
    placer = Placer.forward(shop, max(first - (last - first) - int(shop.least_duration.sum(dtype=float)), -FAR))
    return Aim(LATENESS, placer, least_lateness(shop), shop.attained(placer.with_no_waiting()))


def _least_late(aim: Aim, present: Schedule) -> Schedule:
    shop, is_large, others = aim.shop, aim.shop.is_large.any(), forward_schedules(aim.placer, present)
    best = next(others)
    while not aim.is_met(best) and (aim.cost(best).faults or not is_large) and (other := next(others, None)):
        best = aim.best(best, other)
    while not aim.is_met(best) and not is_large and aim.cost(tighter := tightened(aim.placer, best)) < aim.cost(best):
        best = tighter
    if shop.size > _SMALL and not is_large and (shop.attained(best) > aim.dues).any():
        best = search_with([ON_TIME], aim, shop.rules, best, Budget(iterations=_TABU_MOVES))
    is_worth_it = aim.cost(best).faults or shop.size <= _TINY
    if aim.is_met(best) or not len(aim.placer.movable) or not is_worth_it or _out_of_reach(shop):
        return best
    annealer = Annealer(aim, best, generator(0))
    for placings in (_SHORT_SEARCH, *_LONG_SEARCHES):
        annealer.advance(placings // shop.size + 1, annealer.warmth)
        if not annealer.cost.faults:
            break
    return annealer.best()


def _refuse_frozen_links(shop: Shop) -> None:
    links = shop.links.only(shop.is_frozen[shop.links.source] & shop.is_frozen[shop.links.target])
    for link in np.flatnonzero(shop.frozen_finish[links.source] + links.lag > shop.fixed_at[links.target])[:1]:
        raise Refusal("unreachable", shop.key[[links.source[link], links.target[link]]])


def _out_of_reach(shop: Shop) -> list[int]:
    """The jobs that miss a frozen successor even if no job ever waits for a machine."""
    before = shop.movable_links.turned
    start = before.most_ahead(shop.start_limit, shop.least_duration[before.target] + before.lag)
    return np.flatnonzero(~shop.is_frozen & (start + shop.least_duration > shop.finish_limit)).tolist()


def _why_not(shop: Shop, schedule: Schedule) -> Refusal:
    for job in _out_of_reach(shop) or np.flatnonzero(~shop.is_frozen & (schedule.finish > shop.finish_limit)).tolist():
        links = shop.links.only((shop.links.source == job) & shop.is_frozen[shop.links.target])
        return Refusal("unreachable", shop.key[[job, links.target[np.argmin(shop.fixed_at[links.target] - links.lag)]]])
    job, element = int(np.argmax(schedule.is_stranded)), shop.modes.element[schedule.mode]
    frozen = np.flatnonzero(shop.is_frozen & (element == element[job]) & (schedule.unit == schedule.unit[job]))
    return Refusal("stranded", shop.key[[job, *frozen[:1]]], element[job])
