"""Weighing lateness against change."""

from typing import NamedTuple

import numpy as np

from engine.backends.base import Columns
from engine.base.clock import NEVER
from engine.kernels.arrays import Floats, Numbering
from engine.search.algorithm import Aim, search_with
from engine.search.dispatch.dispatcher import Dispatcher, Preference
from engine.search.dispatch.lateness import FORWARD_RULES, in_same_order
from engine.search.repair import far_enough_back, lateness_aim, quick_budget, refuse_frozen_links
from engine.search.replan.holding import Kept, kept_jobs
from engine.search.resequence.cooling import RESEQUENCING, cool
from engine.search.resequence.resequencer import Steadiness
from engine.shop.model import Shop
from engine.shop.placer import NO_GAP, Placer
from engine.shop.reading import Part
from engine.shop.rows import rows_of
from engine.shop.rules.blocks import blocks_of
from engine.shop.schedule import Schedule

_MOST_UNSETTLED = 0.045  # The share of the jobs that may follow another job than before, if that is enough...
_LEAST_UNSETTLED = 12  # ...or this many, in a small shop.
_CLOSE_ENOUGH = 1.1  # Times the lateness of a fresh schedule.
_PRICE_OF_FEW, _PRICE_OF_MORE = 0.1, 0.3  # The lateness that it must save to unsettle a job, in mean durations.
_NEXT_TO_NOTHING = 0.01  # Of a mean duration. Rounding in the reports from the floor is less than this.
_PATIENCE = 0.5  # For how many mean durations a unit waits for a job that is behind, once more change is allowed.
_FOR_EACH_SEARCH, _FOR_A_FRESH_SCHEDULE = 0.4, 0.15  # Of the iterations of a fresh solve.


class Replanned(NamedTuple):
    placed: Columns
    schedule: Schedule
    fresh: Schedule  # Roughly what a solve with no previous schedule would find.


def replan(part: Part, when_late: str, freeze_until: int, *, is_troubled: bool, has_relief: bool) -> Replanned | None:
    """Returns nothing if no schedule was found that keeps to the previous one and obeys every rule.

    Unless the part `is_troubled`, its present schedule meets every date. Then whatever made the previous one late is
    gone, and that lateness is no reason to stay. With `has_relief`, or if a job is done sooner than it was to be, the
    room that this makes is used where it saves lateness.
    """
    assert part.previous is not None
    refuse_frozen_links(part.shop)
    kept = kept_jobs(part.shop, part.previous, freeze_until)
    held = kept.held(part.present, freeze_until)
    aim = lateness_aim(part.shop, held, when_late)
    fresh = _fresh(aim, held, part.present, when_late) if is_troubled else part.present
    if len(staying := np.flatnonzero(part.previous.in_freeze(part.shop, held, freeze_until))):
        shop, renumber = part.shop.with_frozen(staying, held)
        previous = part.previous._replace(mode=np.where(part.previous.mode < 0, -1, renumber(part.previous.mode)))
        kept, held = Kept(shop, previous, kept.jobs & ~shop.is_frozen), held._replace(mode=renumber(held.mode))
        aim = lateness_aim(shop, held, when_late)
    accepted = np.where(is_troubled & (part.previous.mode >= 0), part.previous.finish, -NEVER)
    promised = np.maximum(aim.dues, accepted[aim.shop.dues.job])
    needs_more = aim.cost(held).faults or (held.finish[aim.shop.dues.job] > promised).any()
    may_gain = (has_relief or _is_ahead(part, held)) and not aim.is_met(held)
    early = _Weighing(aim, kept, held).best(fresh) if needs_more or may_gain else held
    may_be_late = is_troubled or aim.shop.floor.now > -NEVER  # With no now, work can always start sooner.
    if aim.cost(early).faults or not (may_be_late or aim.is_met(early)):
        return None
    backward = _backward(kept, early)
    late = backward.justify(_in_order(backward, kept, early), among=~kept.jobs)
    return Replanned(rows_of(backward, aim.shop.attained(late)), late, fresh)


def _is_ahead(part: Part, held: Schedule) -> bool:
    """Whether a job is done clearly sooner than it was to be, or a customer's date has become later."""
    assert part.previous is not None
    shop = part.shop
    is_sooner = held.finish + _NEXT_TO_NOTHING * shop.mean_duration < part.previous.finish
    dues = shop.dues.of_customers()
    is_due_later = shop.due_by_job(shop.dues.aim)[dues.job] > part.previous.due[dues.job]
    return bool((is_sooner & (shop.least_duration > 0)).any() or is_due_later.any())


def _fresh(aim: Aim, held: Schedule, present: Schedule, when_late: str) -> Schedule:
    """`aim` was made for the held schedule. It serves the present one too, unless that reaches back otherwise."""
    if aim.is_met(held):
        return held
    if far_enough_back(aim.shop, present) != far_enough_back(aim.shop, held):
        aim = lateness_aim(aim.shop, present, when_late)
    budget = quick_budget(aim.shop, _FOR_A_FRESH_SCHEDULE)
    return search_with([FORWARD_RULES, RESEQUENCING], aim, aim.shop.rules, in_same_order(aim, present), budget)


def _backward(kept: Kept, early: Schedule) -> Placer:
    """A kept job goes no later than it was, unless it must. A new one goes as late as it can."""
    until = np.where(kept.jobs, np.maximum(early.finish, kept.previous.finish), NEVER)
    return Placer.backward(kept.shop, kept.shop.attained(early), until)


def _in_order(backward: Placer, kept: Kept, early: Schedule) -> Schedule:
    """With each unit's order unchanged, where the rules allow that."""
    if not (early.finish < kept.previous.finish)[kept.jobs].any():
        return early
    sequence = blocks_of(kept.shop, early)._replace(rank=-early.finish, mode=early.mode, unit=early.unit)
    late = backward.place(sequence, NO_GAP)
    return backward.justify(early) if backward.faults(late).any() or (late.start < early.start).any() else late


class _Weighing:
    def __init__(self, aim: Aim, kept: Kept, held: Schedule) -> None:
        self._aim, self._kept, self._held, shop = aim, kept, held, aim.shop
        just_in_time = np.maximum(shop.latest_finishes(aim.dues) - shop.least_duration, aim.earliest.start)
        self._sequence = kept.sequence(
            held, np.where(kept.jobs, kept.previous.start, np.minimum(just_in_time, held.start))
        )

    def best(self, fresh: Schedule) -> Schedule:
        """Few changes come first. More are tried only if those leave clearly more lateness than a fresh schedule."""
        aim, kept, placer = self._aim, self._kept, self._aim.placer
        options = [self._held, placer.place(self._sequence, NO_GAP)]
        if not aim.is_met(options[-1]):
            apart = kept.apart(self._held)
            options.append(placer.place(kept.sequence(apart, apart.start), NO_GAP))
        few = max(int(_MOST_UNSETTLED * kept.jobs.sum()), _LEAST_UNSETTLED)
        searched = self._searched(self._cheapest(options[1:], _PRICE_OF_FEW), _PRICE_OF_FEW, few)
        best = self._cheapest([*options, searched], _PRICE_OF_FEW)
        if (
            not aim.cost(best).faults
            and (_lateness(aim.shop, best) <= _CLOSE_ENOUGH * _lateness(aim.shop, fresh)).all()
        ):
            return best
        overtaken = placer.place(self._sequence._replace(patience=int(_PATIENCE * aim.shop.mean_duration)), NO_GAP)
        duration = aim.shop.least_duration
        sequence = blocks_of(aim.shop, self._held).ranked(self._sequence.rank + duration)
        dispatched = Dispatcher(placer).dispatch(sequence, Preference(lead=duration))
        if not aim.cost(dispatched).faults:
            dispatched = _backward(kept, dispatched).justify(dispatched)
        return self._cheapest(
            [best, self._searched(overtaken, _PRICE_OF_MORE, aim.shop.size), dispatched], _PRICE_OF_MORE
        )

    def _searched(self, start: Schedule, price: float, most_unsettled: int) -> Schedule:
        aim, kept = self._aim, self._kept
        if aim.shop.rules not in RESEQUENCING.handles or aim.is_met(start):
            return start
        steadiness = Steadiness(kept.jobs, kept.followed(), price * aim.shop.mean_duration, most_unsettled)
        return cool(aim, start, quick_budget(aim.shop, _FOR_EACH_SEARCH), steadiness)

    def _cheapest(self, options: list[Schedule], price: float) -> Schedule:
        """Change is charged to the first figure of lateness that all have, so being on time beats any steadiness."""
        aim, costs = self._aim, [self._aim.cost(each) for each in options]
        charged = next((each for each in aim.charged_figures if all(cost.figure(each) for cost in costs)), None)

        def priced(number: int) -> tuple[object, ...]:
            change = price * aim.shop.mean_duration * self._kept.count_unsettled(options[number])
            cost = costs[number] if charged is None else costs[number].plus(charged, change)
            return cost.faults, cost.figures, change

        return options[min(range(len(options)), key=priced)]


def _lateness(shop: Shop, schedule: Schedule) -> Floats:
    """Of each priority together with all that are more urgent, and with the safety time that is given up."""
    return np.bincount(
        Numbering(shop.dues.priority)(shop.dues.priority), shop.attained(schedule) - shop.dues.aim
    ).cumsum()
