"""Weighing lateness against change. Few changes come first, and more only where they save much lateness."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.base.clock import MILLION
from engine.kernels.arrays import Floats, Numbering, ranks_by
from engine.search.algorithm import Aim
from engine.search.anneal.cooling import cool
from engine.search.dispatch.dispatcher import Dispatcher, Preference
from engine.search.dispatch.lateness import tightened
from engine.search.dispatch.urgency import Urgency
from engine.search.repair import quick_budget
from engine.search.replan.holding import Kept
from engine.shop.model import Shop
from engine.shop.placer import NO_GAP
from engine.shop.rules.blocks import blocks_of
from engine.shop.schedule import Schedule

_MOST_UNSETTLED = 0.045  # The share of the jobs that may follow another job than before, if that is enough...
_LEAST_UNSETTLED = 12  # ...or this many, in a small shop.
_PRICE_OF_FEW = 0.1  # The lateness that unsettling a job must save at first, in mean durations.
_PRICE_OF_MORE = 0.3  # The lateness that unsettling a job must save in the later searches, in mean durations.
_PATIENCE = 0.5  # For how many mean durations a unit waits for a job that is behind, once more change is allowed.
_FOR_EACH_SEARCH = 0.4  # Each search gets this share of the iterations of a fresh solve.
_FURTHER_SEARCHES = 10  # The most searches that follow the first search with few changes.
_WORTH_GOING_ON = 0.9  # Each of those searches must leave at most this share of the lateness that was too much.
_TIGHTENINGS = 4  # How often each schedule in a new order is tightened. A further tightening seldom gains.
_AS_GOOD = 1.01  # A new order counts as good if it has at most this many times the lateness of the best one.


class Tolerance(NamedTuple):
    """The most weighted lateness that a schedule may have for the sake of steadiness.

    `most` has a figure for each priority together with all more urgent priorities. Safety time that is given up counts
    as lateness.
    """

    most: Floats

    @classmethod
    def of(cls, shop: Shop, schedule: Schedule, factor: float) -> "Tolerance":
        """The tolerance that allows `factor` times the lateness of this schedule."""
        lateness = (shop.attained(schedule) - shop.dues.aim) * (shop.dues.weight / MILLION)
        priority = Numbering(shop.dues.priority)(shop.dues.priority)
        return cls(factor * np.bincount(priority, lateness).cumsum())

    def excess(self, shop: Shop, schedule: Schedule) -> float:
        """The most by which a figure of the schedule lies above the tolerance, or 0."""
        return float((Tolerance.of(shop, schedule, 1).most - self.most).max(initial=0.0))


class Weighing:
    """Searches from the `held` schedule for less lateness, with as few changes as will do."""

    def __init__(self, aim: Aim, kept: Kept, held: Schedule) -> None:
        self._aim = aim
        self._kept = kept
        self._held = held
        shop = aim.shop
        just_in_time = np.maximum(shop.latest_finishes(aim.dues) - shop.least_duration, aim.earliest.start)
        rank = np.where(kept.jobs, kept.previous.start, np.minimum(just_in_time, held.start))
        self._sequence = kept.sequence(held, rank)
        self._on_any_unit = blocks_of(shop, held).ranked(self._sequence.rank)
        self._few = max(int(_MOST_UNSETTLED * kept.jobs.sum()), _LEAST_UNSETTLED)

    def best(self, tolerance: Tolerance, fresh: Callable[[], Schedule], guide: Schedule | None = None) -> Schedule:
        """Tries three ever larger changes, and returns the first schedule that the tolerance admits, or else the last.

        `fresh` plans the shop from nothing. `guide` is a good schedule of the same jobs, whose order may be tried.
        """
        best = self._searched_on(self._with_few_changes(), tolerance)
        if not self._will_do(best, tolerance):
            best = self._with_more_changes(best)
        if not self._will_do(best, tolerance):
            best = self._in_a_new_order(best, fresh(), guide or best)
        return best

    def with_no_search(self) -> Schedule:
        """The best schedule in which the jobs slide in their queues, go round a held-up job, or take another unit."""
        return self._cheapest([*self._in_the_same_order(), self._placed_on_any_unit()], _PRICE_OF_FEW)

    def _with_few_changes(self) -> Schedule:
        """The cheapest of the schedules that need no search, and of one search that may unsettle only a few jobs."""
        options = self._in_the_same_order()
        searched = self._searched(self._cheapest(options[1:], _PRICE_OF_FEW), _PRICE_OF_FEW, self._few)
        return self._cheapest([*options, searched, self._placed_on_any_unit()], _PRICE_OF_FEW)

    def _placed_on_any_unit(self) -> Schedule:
        """The jobs in their previous order, on units that the placer chooses. This uses a new machine or operator."""
        return self._aim.placer.place(self._on_any_unit, NO_GAP)

    def _in_the_same_order(self) -> list[Schedule]:
        """The held schedule, and then one or two schedules in which the jobs start as early as their order allows."""
        aim = self._aim
        kept = self._kept
        placer = self._aim.placer
        options = [self._held, placer.place(self._sequence, NO_GAP)]
        if not aim.is_met(options[-1]):
            apart = kept.apart(self._held)
            options.append(placer.place(kept.sequence(apart, apart.start), NO_GAP))
        return options

    def _searched_on(self, best: Schedule, tolerance: Tolerance) -> Schedule:
        """Goes on searching with few changes, for as long as each search brings the tolerance clearly nearer."""
        excess = tolerance.excess(self._aim.shop, best)
        for seed in range(1, _FURTHER_SEARCHES + 1):
            if not excess:
                break
            best = self._searched(best, _PRICE_OF_MORE, self._few, seed)
            excess_before = excess
            excess = tolerance.excess(self._aim.shop, best)
            if excess > _WORTH_GOING_ON * excess_before:
                break
        return best

    def _with_more_changes(self, best: Schedule) -> Schedule:
        """The cheapest of `best`, a search that may unsettle any job, and a dispatch in about the previous order."""
        aim = self._aim
        placer = self._aim.placer
        patience = int(_PATIENCE * aim.shop.mean_duration)
        overtaken = placer.place(self._sequence._replace(patience=patience), NO_GAP)
        duration = aim.shop.least_duration
        sequence = self._on_any_unit.ranked(self._sequence.rank + duration)
        dispatched = Dispatcher(placer).dispatch(sequence, Preference(lead=duration))
        if not aim.cost(dispatched).faults:
            dispatched = self._kept.backward(dispatched).justify(dispatched)
        searched = self._searched(overtaken, _PRICE_OF_MORE, aim.shop.size)
        return self._cheapest([best, searched, dispatched], _PRICE_OF_MORE)

    def _in_a_new_order(self, best: Schedule, fresh: Schedule, guide: Schedule) -> Schedule:
        """A schedule with about the least lateness that is found, whatever it changes.

        So the lateness does not drift upward in a chain of replans.
        """
        aim = self._aim
        classes = Urgency(aim).classes
        orders = [self._on_any_unit.rank, guide.start]
        if classes.min() < classes.max():
            orders += [ranks_by(classes, order) for order in orders]
        starts = [best, fresh, *(aim.placer.place(self._on_any_unit.ranked(order)) for order in orders)]
        options = [each for start in starts for each in self._tightenings(start)]
        least = aim.best(*options)
        tolerance = Tolerance.of(aim.shop, least, _AS_GOOD)
        as_good = [each for each in options if self._will_do(each, tolerance)]
        return self._cheapest([least, *as_good], _PRICE_OF_MORE)

    def _tightenings(self, schedule: Schedule) -> Iterator[Schedule]:
        """Yields the schedule, and then the result of each of a few tightenings in a row."""
        yield schedule
        for _ in range(_TIGHTENINGS):
            if self._aim.cost(schedule).faults or self._aim.is_met(schedule):
                break
            schedule = tightened(self._aim.placer, schedule)
            yield schedule

    def _will_do(self, schedule: Schedule, tolerance: Tolerance) -> bool:
        return not self._aim.cost(schedule).faults and not tolerance.excess(self._aim.shop, schedule)

    def _searched(self, start: Schedule, price: float, most_unsettled: int, seed: int = 0) -> Schedule:
        aim = self._aim
        kept = self._kept
        if aim.is_met(start):
            return start
        steadiness = kept.steadiness(price, most_unsettled)
        budget = replace(quick_budget(aim.shop, _FOR_EACH_SEARCH), seed=seed)
        return cool(aim, start, budget, steadiness)

    def _cheapest(self, options: list[Schedule], price: float) -> Schedule:
        """The option with the least cost, where each unsettled job costs `price` mean durations of lateness.

        That price is added to the first figure of lateness that is above 0 in all options. So being on time beats any
        steadiness.
        """
        aim = self._aim
        costs = [self._aim.cost(each) for each in options]
        charged = next((each for each in aim.charged_figures if all(cost.figure(each) for cost in costs)), None)

        def priced(number: int) -> tuple[object, ...]:
            change = price * aim.shop.mean_duration * self._kept.count_unsettled(options[number])
            cost = costs[number] if charged is None else costs[number].plus(charged, change)
            return cost.faults, cost.figures, cost.choices, change

        return options[min(range(len(options)), key=priced)]
