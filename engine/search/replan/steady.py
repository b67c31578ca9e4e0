"""A replan of one part: the previous schedule if it still holds, and otherwise the steadiest that is good enough."""

from functools import cache, partial
from typing import NamedTuple

import numpy as np

from engine.backends.base import Columns
from engine.base.clock import NEVER
from engine.search.algorithm import Aim
from engine.search.repair import (
    by_rules,
    far_enough_back,
    lateness_aim,
    on_first_choices,
    polished,
    quick_budget,
    refuse_frozen_links,
)
from engine.search.replan.holding import Kept, kept_jobs
from engine.search.replan.weighing import Tolerance, Weighing
from engine.shop.placer import NO_GAP, Placer
from engine.shop.reading import Part
from engine.shop.retiming.state import can_be_retimed
from engine.shop.rows import rows_of
from engine.shop.rules.blocks import blocks_of
from engine.shop.schedule import Schedule

_CLOSE_ENOUGH = 1.1  # Times the lateness of a fresh schedule, where each replan also searches for small gains.
_CLOSE_WITH_NO_SEARCH = 1.04  # The same in other shops, whose small losses add up from morning to morning.
_COST_OF_A_FREEZE = 1.02  # Times the lateness of the same replan with no freeze.
_NEXT_TO_NOTHING = 0.01  # Of a mean duration. Rounding in the reports from the floor is less than this.


class Policy(NamedTuple):
    when_late: str
    freeze_until: int  # Jobs that the previous plan starts before this keep their place in the queue.
    has_relief: bool  # Something has changed since the previous plan that may make room for late work.
    has_saved_changeovers: bool = False  # The previous plan had the objective changeover, and the same max_early.
    only_holds: bool = False  # A later step gives the jobs a new order, so a search for less lateness would be wasted.
    has_same_risks: bool = False  # The previous plan had the same now, on_time_target and settings for what varies.


class Replanned(NamedTuple):
    placed: Columns
    schedule: Schedule
    fresh: Schedule  # Roughly what a solve with no previous schedule would find.


class _Held(NamedTuple):
    """The previous schedule, with only those jobs moved that cannot stay."""

    aim: Aim
    kept: Kept
    schedule: Schedule


def replan(part: Part, policy: Policy, *, is_troubled: bool) -> Replanned | None:
    """Returns nothing if no schedule was found that keeps to the previous one and obeys every rule.

    Unless the part `is_troubled`, its present schedule meets every date. Then whatever made the previous one late is
    gone, and that lateness is no reason to stay.
    """
    refuse_frozen_links(part.shop)
    free = _held(part, policy.when_late, -NEVER)
    if policy.only_holds:
        fresh = free.schedule
    else:
        fresh = _fresh(free, part.present, policy.when_late) if is_troubled else part.present
    tolerance = Tolerance.of(part.shop, fresh, _CLOSE_ENOUGH if can_be_retimed(part.shop) else _CLOSE_WITH_NO_SEARCH)

    @cache
    def with_no_freeze() -> Schedule:
        if not _has_news(part, free, policy, is_troubled):
            return free.schedule
        return Weighing(*free).best(tolerance, lambda: fresh)

    held = _held(part, policy.when_late, policy.freeze_until) if policy.freeze_until > -NEVER else free
    aim, kept, early = held
    if aim.shop is part.shop:
        early = with_no_freeze()
    elif _has_news(part, held, policy, is_troubled):
        tolerance_of_freeze = Tolerance.of(part.shop, with_no_freeze(), _COST_OF_A_FREEZE)
        behind_freeze = partial(_fresh, held, held.schedule, policy.when_late)
        early = Weighing(*held).best(tolerance_of_freeze, behind_freeze, guide=with_no_freeze())
    may_be_late = is_troubled or aim.shop.floor.now > -NEVER  # With no now, work can always start sooner.
    if aim.cost(early).faults or not (may_be_late or aim.is_met(early)):
        return None
    if policy.has_relief or early is not held.schedule:
        early = on_first_choices(aim, early, kept.steadiness(0.0, aim.shop.size))
    backward = kept.backward(early)
    late = backward.justify(_in_order(backward, kept, early), among=~kept.jobs)
    return Replanned(rows_of(backward, aim.shop.attained(late)), late, fresh)


def _held(part: Part, when_late: str, freeze_until: int) -> _Held:
    """The jobs within the freeze are frozen where they have slid to, in a variant of the shop."""
    assert part.previous is not None
    kept = kept_jobs(part.shop, part.previous, freeze_until)
    schedule = kept.held(part.present, freeze_until)
    if len(staying := np.flatnonzero(part.previous.in_freeze(part.shop, schedule, freeze_until))):
        schedule = kept.with_new_jobs_late(schedule)  # Or else those in the gaps of the freeze would be frozen too.
        shop, renumber = part.shop.with_frozen(staying, schedule)
        previous = part.previous._replace(mode=np.where(part.previous.mode < 0, -1, renumber(part.previous.mode)))
        kept = Kept(shop, previous, kept.jobs & ~shop.is_frozen)
        schedule = schedule._replace(mode=renumber(schedule.mode))
    earlier = min(schedule, part.present, key=partial(far_enough_back, kept.shop))
    return _Held(lateness_aim(kept.shop, earlier, when_late), kept, schedule)


def _has_news(part: Part, held: _Held, policy: Policy, is_troubled: bool) -> bool:
    """Whether the held schedule makes a product later than it was, or there is new room for one that is late."""
    assert part.previous is not None
    aim, _, schedule = held
    shop = part.shop
    if policy.only_holds:
        return bool(aim.cost(schedule).faults)
    accepted = np.where(is_troubled & (part.previous.mode >= 0), part.previous.finish, -NEVER)
    promised = np.maximum(aim.dues, accepted[shop.dues.job])
    if aim.cost(schedule).faults or (schedule.finish[shop.dues.job] > promised).any():
        return True
    is_sooner = schedule.finish + _NEXT_TO_NOTHING * shop.mean_duration < part.previous.finish
    is_ahead = (is_sooner & (shop.least_duration > 0)).any() or part.previous.is_due_later(shop).any()
    return bool(policy.has_relief or is_ahead) and not aim.is_met(schedule)


def _fresh(held: _Held, present: Schedule, when_late: str) -> Schedule:
    """Plans the shop from nothing, with the rules and the annealing of a fresh solve.

    The held schedule's aim serves here too, unless it reaches further back than that of a fresh solve would.
    """
    aim = held.aim
    if aim.is_met(held.schedule):
        return held.schedule
    if far_enough_back(aim.shop, present) > far_enough_back(aim.shop, held.schedule):
        aim = lateness_aim(aim.shop, present, when_late)
    return polished(aim, by_rules(aim, present, quick_budget(aim.shop)))


def _in_order(backward: Placer, kept: Kept, early: Schedule) -> Schedule:
    """With each unit's order unchanged, where the rules allow that."""
    if not (early.finish < kept.previous.finish)[kept.jobs].any():
        return early
    sequence = blocks_of(kept.shop, early)._replace(rank=-early.finish, mode=early.mode, unit=early.unit)
    late = backward.place(sequence, NO_GAP)
    return backward.justify(early) if backward.faults(late).any() or (late.start < early.start).any() else late
