"""How urgent each job is. At time t, a free unit takes the waiting job with the least

    max(due - after * work after it, t + own * its own work + left * work after it) + changeover * its changeover

The first term rules while a job can still be on time. Once the job cannot, the second term lets short work go first.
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

_MOST_STRETCH = 10.0  # An hour of work counts as at most this many hours on the clock.
_MOST_WEIGHT = 16


class Weights(NamedTuple):
    """One dispatch rule: the weights of the formula at the top of this module, and a few switches."""

    after: float
    own: float
    left: float
    bottleneck: float = 0.0  # In the second term, work counts by the load of its resource to this power.
    changeover: float = 2.0
    # The work in the second term is `own` times the geometric mean of the job's work and of all the work that is left.
    by_mean: bool = False
    by_priority: bool = True  # A more urgent priority always goes first.
    by_attainable: bool = True  # A date that cannot be met counts as the earliest date that can be met.


EARLIEST_DUE_DATE = Weights(after=0, own=0, left=0, changeover=0, by_priority=False, by_attainable=False)


class Urgency:
    """Turns `Weights` into ranks. Work counts in clock time, so it is longer where a calendar is often closed."""

    def __init__(self, aim: Aim) -> None:
        self._aim = aim
        self._shop = aim.shop
        self._latest_finish = cache(self._find_latest_finish)
        self._priced = cache(self._price)

    def of(self, weights: Weights, demoted: Ints | int = 0) -> tuple[Ints, Preference]:
        """Returns the rank of each job under this rule, and the preference to dispatch with.

        A job with a 1 in `demoted` yields to all other jobs of its priority.
        """
        classes = self.classes if weights.by_priority else filled(self._shop.size)
        tier = 2 * classes + demoted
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
        """For each job, the most urgent priority that it serves, from 1, or 0 if a frozen job waits for the job."""
        shop = self._shop
        numbering = Numbering(self._shop.dues.priority)
        if len(numbering) == 1 and not shop.is_frozen.any():
            return filled(shop.size, 1)
        own = least_by(shop.size, shop.dues.job, numbering(shop.dues.priority) + 1, len(numbering))
        return -shop.movable_links.most_ahead(-np.where(shop.finish_limit < NEVER, 0, own))

    @cached_property
    def work(self) -> Floats:
        """The least work of each job in clock time, going by the share of the time that its calendar is open."""
        shop = self._shop
        calendars = self._shop.floor.calendars
        used = Numbering(shop.modes.calendar)
        first = int(self._aim.earliest.start.min())
        last = int(self._aim.dues.max()) + 1
        open_by_first = calendars.working_times(used.keys, filled(len(used), first))
        open_by_last = calendars.working_times(used.keys, filled(len(used), last))
        open_time = np.maximum(open_by_last - open_by_first, 1)
        stretch = np.clip((last - first) / open_time, 1.0, _MOST_STRETCH)
        return np.minimum.reduceat(shop.modes.duration * stretch[used(shop.modes.calendar)], shop.modes.own)

    @cached_property
    def _horizon(self) -> int:
        """A time that is longer than any difference in urgency between two jobs."""
        dues = self._aim.dues
        lags = self._shop.links.lag
        reach = int(dues.max()) - int(min(self._shop.dues.at.min(), self._aim.earliest.start.min()))
        return int(min(reach + _MOST_WEIGHT * (self.work.sum() + lags.sum(dtype=float)), FAR))

    def _find_latest_finish(self, after: float, by_attainable: bool) -> Ints:
        """The first term of the formula for each job: its due date, less `after` times the work after the job."""
        shop = self._shop
        due = np.minimum(shop.due_by_job(self._aim.dues if by_attainable else shop.dues.at), shop.finish_limit)
        due = np.minimum(due, FAR)
        if after:
            return -shop.tails(-due, _whole(after * self.work))
        return -shop.links.most_ahead(-due)

    def _price(self, bottleneck: float) -> tuple[Floats, Floats]:
        """Returns each job's own work, and the longest path of work after each job.

        Both are divided by the weight that the job serves. With `bottleneck`, work counts more on a busy resource.
        """
        work = self.work
        if bottleneck and self._loads.any():
            price = (self._loads / self._loads.max()) ** bottleneck
            work = work * price * (work.sum() / ((work * price).sum() or 1.0))
        work_after = self._shop.tails(filled(len(work)), _whole(work))
        return work / self._weights, work_after / self._weights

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
        """The greatest weight that each job serves, divided by the mean weight."""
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
        """For each job, the open time from now until its row of `times`, on the calendar of the job's queue."""
        tables = self._aim.placer.tables
        floor = self._shop.floor
        queue = tables.modes["queue"][self._shop.modes.own]
        calendar = np.append(tables.resources["calendar"], 0)[queue]  # The queue -1 gets the calendar 0.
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
    """These times as whole ticks, capped so that sums of them still fit 64 bits."""
    return np.minimum(times, FAR // _MOST_WEIGHT).astype(np.int64)
