"""How urgent each job is. At time t, a free unit takes the waiting job with the least

    max(due - after * work after it, t + own * its own work + left * work after it) + changeover * its changeover

The first term rules while a job can still be on time. Once it cannot, the second lets short work go first.
"""

from dataclasses import replace
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from engine.base.clock import FAR, NEVER
from engine.kernels.arrays import Floats, Ints, Numbering, filled, least_by, most_by
from engine.search.algorithm import Aim
from engine.search.dispatch.dispatcher import Preference
from engine.shop.placer import Placer

_MOST_STRETCH = 10.0  # Clock time to working time.
_MOST_WEIGHT = 16


class Weights(NamedTuple):
    after: float
    own: float
    left: float
    bottleneck: float = 0.0  # In the second term, work counts by the load of its resource to this power.
    changeover: float = 2.0
    by_mean: bool = (
        False  # The second term is `own` times the geometric mean of the job's work and of all that is left.
    )
    by_priority: bool = True  # A more urgent priority always goes first.
    by_attainable: bool = True  # A date that cannot be met counts as the earliest that can.


EARLIEST_DUE_DATE = Weights(after=0, own=0, left=0, changeover=0, by_priority=False, by_attainable=False)


class Urgency:
    """Work is counted in clock time: an hour of it is longer where a calendar is often closed."""

    def __init__(self, aim: Aim) -> None:
        self._aim = aim
        self._shop = aim.shop
        self._latest_finish, self._priced = cache(self._find_latest_finish), cache(self._price)

    def of(self, weights: Weights, demoted: Ints | int = 0) -> tuple[Ints, Preference]:
        """Ranks, and what else counts. A job that is `demoted` (1) yields to all others of its priority."""
        tier = 2 * self.classes * weights.by_priority + demoted
        offset = tier * min(self._horizon, FAR // (int(tier.max()) + 1))
        rank = self._latest_finish(weights.after, weights.by_attainable) + offset
        if not weights.own:
            return rank, Preference(None, weights.changeover)
        own, left = self._priced(weights.bottleneck)
        lead = weights.own * own + weights.left * left
        if weights.by_mean:
            mean = np.sqrt(self.work / self._weights * (own + left))
            lead = weights.own * mean * (self.work.sum() / (mean.sum() or 1.0))
        return rank, Preference(_whole(lead) + offset, weights.changeover)

    @cached_property
    def classes(self) -> Ints:
        """The most urgent priority that each job serves, from 1. It is 0 if a frozen job waits for it."""
        shop = self._shop
        numbering = Numbering(self._shop.dues.priority)
        if len(numbering) == 1 and not shop.is_frozen.any():
            return filled(shop.size, 1)
        own = least_by(shop.size, shop.dues.job, numbering(shop.dues.priority) + 1, len(numbering))
        return -shop.movable_links.most_ahead(-np.where(shop.finish_limit < NEVER, 0, own))

    @cached_property
    def work(self) -> Floats:
        shop = self._shop
        calendars = self._shop.floor.calendars
        used = Numbering(shop.modes.calendar)
        first = int(self._aim.earliest.start.min())
        last = int(self._aim.dues.max()) + 1
        opened = [calendars.working_times(used.keys, filled(len(used), each)) for each in (first, last)]
        stretch = np.clip((last - first) / np.maximum(opened[1] - opened[0], 1), 1.0, _MOST_STRETCH)
        return np.minimum.reduceat(shop.modes.duration * stretch[used(shop.modes.calendar)], shop.modes.own)

    @cached_property
    def _horizon(self) -> int:
        """Longer than any difference in urgency."""
        dues = self._aim.dues
        lags = self._shop.links.lag
        reach = int(dues.max()) - int(min(self._shop.dues.at.min(), self._aim.earliest.start.min()))
        return int(min(reach + _MOST_WEIGHT * (self.work.sum() + lags.sum(dtype=float)), FAR))

    def _find_latest_finish(self, after: float, by_attainable: bool) -> Ints:
        shop = self._shop
        due = np.minimum(shop.due_by_job(self._aim.dues if by_attainable else shop.dues.at), shop.finish_limit)
        due = np.minimum(due, FAR)
        return -(shop.tails(-due, _whole(after * self.work)) if after else shop.links.most_ahead(-due))

    def _price(self, bottleneck: float) -> tuple[Floats, Floats]:
        """Each job's own work and the longest path of work after it, both over the weight of what the job serves."""
        work = self.work
        if bottleneck and self._loads.any():
            price = (self._loads / self._loads.max()) ** bottleneck
            work = work * price * (work.sum() / ((work * price).sum() or 1.0))
        return work / self._weights, self._shop.tails(filled(len(work)), _whole(work)) / self._weights

    @cached_property
    def _loads(self) -> Floats:
        """For each job, the load on the busiest machine, operator or tool that the job cannot do without."""
        shop = self._shop
        modes = shop.modes
        holds = modes.holds(shop.floor)
        resource = shop.floor.resource[holds.element]
        on_the_clock = holds.work * (self.work / np.maximum(shop.least_duration, 1))[holds.job]
        load = np.bincount(resource, on_the_clock / modes.counts[holds.job] / shop.floor.units[holds.element])
        of_mode = np.zeros(len(modes.job))
        np.maximum.at(of_mode, holds.mode, load[resource])
        return np.minimum.reduceat(of_mode, modes.own)

    @cached_property
    def _weights(self) -> Floats | float:
        """The greatest weight that each job serves, over the mean weight."""
        shop = self._shop
        if shop.dues.weight.min() == shop.dues.weight.max():
            return 1.0
        served = shop.links.most_ahead(most_by(shop.size, shop.dues.job, shop.dues.weight, 0))
        return np.maximum(served / shop.dues.weight.mean(), 1 / _MOST_WEIGHT)


class UrgencyInOpenTime(Urgency):
    """Work and time are counted in open time since now, so a night or a weekend hides no urgency."""

    def of(self, weights: Weights, demoted: Ints | int = 0) -> tuple[Ints, Preference]:
        rank, preference = super().of(weights, demoted)
        return rank, preference._replace(open_since=self._shop.floor.now)

    def open_time_until(self, times: Ints) -> Ints:
        """From now until a time for each job, on the calendar of the queue that the job waits in."""
        tables = self._aim.placer.tables
        floor = self._shop.floor
        calendar = np.append(tables.resources["calendar"], 0)[tables.modes["queue"][self._shop.modes.own]]
        since = filled(len(times), floor.now)
        return floor.calendars.working_times(calendar, times) - floor.calendars.working_times(calendar, since)

    @cached_property
    def work(self) -> Floats:
        return self._shop.least_duration.astype(float)

    def _find_latest_finish(self, after: float, by_attainable: bool) -> Ints:
        shop = self._shop
        duration = _whole(shop.modes.duration.astype(float) * after)
        longer = replace(shop.modes, duration=duration, is_unbroken=shop.modes.duration < 0)
        unfrozen = replace(shop, modes=longer, fixed_at=filled(shop.size, NEVER))
        dues = self._aim.dues if by_attainable else shop.dues.at
        backward = Placer.backward(unfrozen, dues, np.minimum(shop.finish_limit, FAR))
        return self.open_time_until(backward.no_waiting.finish)


def _whole(times: Floats) -> Ints:
    return np.minimum(times, FAR // _MOST_WEIGHT).astype(np.int64)
