"""Changes that need no search, and that make no delivery later: using overtime, and fitting a new order in."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from engine.base.clock import NEVER
from engine.base.refusal import Refusal
from engine.kernels.arrays import Ints
from engine.search.repair import far_enough_back
from engine.search.replan.holding import Held, reaching_to_now
from engine.shop.model import Shop
from engine.shop.placer import Placer
from engine.shop.schedule import Schedule

_HALVINGS = 7  # So many halvings find, to within 1%, how far a new order can go ahead in the queues.


def in_variant(held: Held, shop: Shop) -> Held:
    """Holds the jobs again in `shop`, which has the same jobs and modes but other open hours or other releases."""
    aim, kept, schedule = held
    there = kept._replace(shop=shop)
    placer = Placer.forward(shop, far_enough_back(shop, reaching_to_now(shop, schedule)))
    return Held(replace(aim, placer=placer), there, there.held(schedule, -NEVER))


def without_new_overtime(held: Held) -> Held | None:
    """The held schedule in the shop without its new overtime.

    Returns None if no overtime is new, or if the frozen jobs cannot do without the overtime.
    """
    floor = held.aim.shop.floor
    if floor.usual_calendars is None:
        return None
    with suppress(Refusal):
        return in_variant(held, held.aim.shop.on_floor(replace(floor, calendars=floor.usual_calendars)))
    return None


def shifted(held: Held) -> Schedule:
    """Moves each job of the held schedule as early as it goes while all others stay. No job ends later for that."""
    return held.aim.placer.justify(held.schedule)


def into_overtime(held: Held, usual: Held | None) -> Schedule:
    """Late work moves forward into new overtime. `usual` is the same shop without that overtime.

    Shifting may gain a little with the usual hours too. A delivery moves only if it gains more than that, so overtime
    that is of no use changes nothing.
    """
    aim, kept, schedule = held
    shop = aim.shop
    if shop.floor.usual_calendars is None or aim.is_met(schedule):
        return schedule
    early = shifted(held)
    anyway = shop.attained(shifted(usual) if usual else schedule)
    is_helped = shop.attained(early) < anyway
    if not is_helped.any():
        return schedule
    return kept.in_previous_places(early, np.where(is_helped, shop.attained(early), shop.attained(schedule)))


def with_new_jobs_fitted(held: Held, promised: Ints) -> Iterator[Schedule]:
    """Schedules in which the new jobs go further and further ahead, while the kept jobs meet the `promised` dates.

    The kept jobs keep their order and start as early as they can, which gathers their gaps for the new jobs.
    """
    aim, kept, schedule = held
    of_kept = kept.previous.mode[aim.shop.dues.job] >= 0
    allowed = np.maximum(promised, schedule.finish[aim.shop.dues.job])
    most_lead = np.where(kept.jobs, 0, schedule.start - aim.earliest.start)

    def if_harmless(share_of_lead: float) -> Schedule | None:
        """Lets the new jobs go ahead by this share. Returns None if that causes a fault or breaks a promise."""
        rank = schedule.start - (share_of_lead * most_lead).astype(np.int64)
        fitted = aim.placer.place(kept.sequence(schedule, rank))
        harms = (fitted.finish[aim.shop.dues.job] > allowed)[of_kept].any()
        return None if harms or aim.cost(fitted).faults else fitted

    if fitted := if_harmless(0.0):
        yield fitted
    harmless = 0.0
    harmful = 1.0
    for _ in range(_HALVINGS):
        middle = (harmless + harmful) / 2
        if fitted := if_harmless(middle):
            harmless = middle
            yield fitted
        else:
            harmful = middle
    if fitted := if_harmless(1.0):
        yield fitted
