"""A replan of one part: the previous schedule if it still holds, and otherwise the steadiest that is good enough."""

from collections.abc import Callable
from functools import cache, cached_property, partial
from typing import NamedTuple

import numpy as np

from engine.backends.base import Columns
from engine.base.clock import NEVER
from engine.kernels.arrays import Flags, Ints
from engine.search.repair import (
    by_rules,
    far_enough_back,
    lateness_aim,
    on_first_choices,
    polished,
    quick_budget,
    refuse_frozen_links,
)
from engine.search.replan.holding import Held, hold
from engine.search.replan.policy import Policy
from engine.search.replan.shifting import into_overtime, with_new_jobs_fitted, without_new_overtime
from engine.search.replan.weighing import Tolerance, Weighing
from engine.shop.reading import Part
from engine.shop.retiming.state import can_be_retimed
from engine.shop.rows import rows_of
from engine.shop.schedule import Schedule

# A replan may have this many times the lateness of a fresh schedule, where each replan also searches for small gains.
_CLOSE_ENOUGH = 1.1
# In a shop that cannot be retimed the factor is lower, because small losses add up there from morning to morning.
_CLOSE_WITH_NO_SEARCH = 1.04
_COST_OF_A_FREEZE = 1.02  # A replan with a freeze may have this many times the lateness that it has with no freeze.
_NEXT_TO_NOTHING = 0.01  # Rounding in the reports from the floor is less than this share of a mean duration.


class Replanned(NamedTuple):
    placed: Columns
    schedule: Schedule
    fresh: Callable[[], Schedule]  # Roughly what a solve with no previous schedule would find.


def replan(part: Part, policy: Policy, *, is_troubled: bool) -> Replanned | None:
    """Plans the part again. Returns None if it finds no schedule that keeps to the previous one and obeys every rule.

    Unless the part `is_troubled`, its present schedule meets every date. Then whatever made the previous schedule late
    is gone, and that lateness is no reason to stay.
    """
    refuse_frozen_links(part.shop)
    replanner = _Replanner(part, policy, is_troubled)
    held, early = replanner.best()
    aim, kept, _ = held
    may_be_late = is_troubled or aim.shop.floor.now > -NEVER  # With no now, work can always start sooner.
    if aim.cost(early).faults or not (may_be_late or aim.is_met(early)):
        return None
    if policy.has_relief or (early is not held.schedule and replanner.has_searched):
        early = on_first_choices(aim, early, kept.steadiness(0.0, aim.shop.size))
    backward = kept.backward(early)
    late = backward.justify(kept.in_previous_places(early), among=~kept.jobs)
    return Replanned(rows_of(backward, aim.shop.attained(late)), late, lambda: replanner.fresh)


def promised_dates(part: Part, held: Held, *, is_troubled: bool) -> Ints:
    """For each due date, the finish that is no bad news: the best that is possible, or what the previous plan had."""
    assert part.previous is not None
    accepted = np.where(is_troubled & (part.previous.mode >= 0), part.previous.finish, -NEVER)
    return np.maximum(held.aim.dues, accepted[part.shop.dues.job])


class _Replanner:
    def __init__(self, part: Part, policy: Policy, is_troubled: bool) -> None:
        assert part.previous is not None
        self._part = part
        self._previous = part.previous
        self._policy = policy
        self._is_troubled = is_troubled
        self._free = hold(part, policy.when_late, -NEVER, from_now=policy.is_quick)
        self.has_searched = False

    def best(self) -> tuple[Held, Schedule]:
        """Returns the held schedule, and the schedule to go on with.

        With a freeze, both are of a variant of the shop.
        """
        policy = self._policy
        with_no_freeze = cache(partial(self._steadiest, self._free, self._weighed))
        held = hold(self._part, policy.when_late, policy.freeze_until) if policy.freeze_until > -NEVER else self._free
        if held.aim.shop is self._part.shop:
            return held, with_no_freeze()

        def weighed_behind_the_freeze() -> Schedule:
            tolerance = Tolerance.of(self._part.shop, with_no_freeze(), _COST_OF_A_FREEZE)
            fresh = partial(_fresh, held, held.schedule, policy.when_late)
            return Weighing(*held).best(tolerance, fresh, guide=with_no_freeze())

        return held, self._steadiest(held, weighed_behind_the_freeze)

    @cached_property
    def fresh(self) -> Schedule:
        """Roughly the schedule that a solve with no previous plan would find. With `only_holds`, the held schedule."""
        if self._policy.only_holds:
            return self._free.schedule
        present = self._part.present
        return _fresh(self._free, present, self._policy.when_late) if self._is_troubled else present

    def _steadiest(self, held: Held, weighed: Callable[[], Schedule]) -> Schedule:
        """The schedule with the least change that answers the news.

        It calls `weighed` only if the news needs a search.
        """
        aim, _, schedule = held
        policy = self._policy
        promised = promised_dates(self._part, held, is_troubled=self._is_troubled)
        is_broken = self._is_broken(schedule, promised)
        if aim.cost(schedule).faults:
            return self._searched(weighed)
        if is_broken.any() and not policy.only_holds:
            return self._with_room_for_new_orders(held, promised) or self._searched(weighed)
        usual = None if aim.is_met(schedule) else without_new_overtime(held)
        shifted = into_overtime(held, usual)
        if policy.only_holds or aim.is_met(schedule) or not (policy.has_relief or self._is_ahead(usual or held)):
            return shifted
        searched = self._searched(weighed)
        has_new_overtime = aim.shop.floor.usual_calendars is not None
        has_only_more_room = (policy.has_relief or has_new_overtime) and not policy.has_new_goal
        is_later = aim.shop.lateness(searched) > aim.shop.lateness(shifted)
        return shifted if has_only_more_room and is_later else searched

    def _searched(self, weighed: Callable[[], Schedule]) -> Schedule:
        self.has_searched = True
        return weighed()

    def _weighed(self) -> Schedule:
        """Weighs lateness against change in the shop with no freeze, and returns the schedule that wins."""
        shop = self._part.shop
        weighing = Weighing(*self._free)
        if self._policy.is_quick and self._is_troubled:
            slid = weighing.with_no_search()
            if not self._free.aim.cost(slid).faults:
                return slid
        tolerance = Tolerance.of(shop, self.fresh, _CLOSE_ENOUGH if can_be_retimed(shop) else _CLOSE_WITH_NO_SEARCH)
        return weighing.best(tolerance, lambda: self.fresh)

    def _is_broken(self, schedule: Schedule, promised: Ints) -> Flags:
        """For each due date, whether the schedule finishes its job later than `promised`."""
        return schedule.finish[self._part.shop.dues.job] > promised

    def _with_room_for_new_orders(self, held: Held, promised: Ints) -> Schedule | None:
        """A schedule that fits the new orders in with no search, and keeps every promise.

        Returns None if it finds no such schedule, or if there is other news than orders that do not fit the gaps.
        """
        is_old = self._previous.mode[self._part.shop.dues.job] >= 0
        if self._policy.has_relief or self._is_broken(held.schedule, promised)[is_old].any():
            return None
        fitted = with_new_jobs_fitted(held, promised)
        return next((each for each in fitted if not self._is_broken(each, promised).any()), None)

    def _is_ahead(self, held: Held) -> bool:
        """Whether a job needs less time than it did, or is due later."""
        shop = held.aim.shop
        schedule = held.schedule
        is_sooner = schedule.finish + _NEXT_TO_NOTHING * shop.mean_duration < self._previous.finish
        return bool((is_sooner & (shop.least_duration > 0)).any() or self._previous.is_due_later(shop).any())


def _fresh(held: Held, present: Schedule, when_late: str) -> Schedule:
    """Plans the shop from nothing, with the rules and the annealing of a fresh solve.

    The held schedule's aim serves here too, unless it reaches further back than that of a fresh solve would.
    """
    aim = held.aim
    if aim.is_met(held.schedule):
        return held.schedule
    if far_enough_back(aim.shop, present) > far_enough_back(aim.shop, held.schedule):
        aim = lateness_aim(aim.shop, present, when_late)
    return polished(aim, by_rules(aim, present, quick_budget(aim.shop)))
