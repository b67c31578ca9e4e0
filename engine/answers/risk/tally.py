"""Adds up the runs of a plan, product by product. A product is as late as its latest delivery."""

import numpy as np

from engine.backends.base import Columns
from engine.kernels.arrays import Ints, filled, openings
from engine.shop.model import Shop
from engine.shop.schedule import Schedule

_MOST_KEPT = 10_000_000  # About this many delays are kept. Percentiles come from the first runs that fit in it.


class Tally:
    """For each product, `late_runs` counts the runs that have it late, and `total_delay` adds up its lateness."""

    def __init__(self, shop: Shop, planned: Schedule, deliveries: Columns) -> None:
        """`deliveries` is sorted by product."""
        self.jobs = shop.number(deliveries["job_key"])
        self._due = deliveries["due"]
        self._firsts = np.flatnonzero(openings(deliveries["product_key"]))
        self._calendars = shop.floor.calendars
        mode = planned.mode[self.jobs]
        self._calendar = np.where(shop.modes.duration[mode] > 0, shop.modes.calendar[mode], 0)
        aimed_at = np.maximum(deliveries["aim"], planned.finish[self.jobs])
        self._aim_worked = self._worked(aimed_at[None])
        self._due_worked = self._worked(self._due[None])
        self.late_runs = filled(len(self._firsts))
        self.total_delay = np.zeros(len(self._firsts))
        self.runs = 0
        self._delays: list[Ints] = []
        self._margins: list[Ints] = []

    def add(self, finishes: Ints) -> None:
        """Counts some more runs. `finishes` has a row for each run, and a column for each delivery."""
        delays = self._by_product(finishes - self._due)
        self.runs += len(finishes)
        self.late_runs += (delays > 0).sum(axis=0)
        self.total_delay += delays.sum(axis=0, dtype=float)
        if sum(each.size for each in self._delays) < _MOST_KEPT:
            self._delays.append(delays)
            self._margins.append(self._by_product(self._margins_needed(finishes)))

    def delays_within(self, share: float) -> Ints:
        """Returns for each product the delay that is not exceeded in this share of the runs."""
        return np.quantile(np.concatenate(self._delays), share, axis=0, method="inverted_cdf").astype(np.int64)

    def safety_time(self, share: float) -> int:
        """Returns the margin that is enough for this share of all products and runs."""
        return int(np.quantile(np.concatenate(self._margins), share, method="inverted_cdf"))

    def _margins_needed(self, finishes: Ints) -> Ints:
        """Returns the safety time, on the clock, that each delivery would have needed in each run.

        That is the span before the due date which holds as much open time as the delivery overran its aim by.
        """
        overrun = self._worked(finishes) - self._aim_worked
        calendar = np.tile(self._calendar, len(finishes))
        aim = self._calendars.starts(calendar, (self._due_worked - overrun).ravel()).reshape(finishes.shape)
        return np.where(overrun > 0, self._due - aim, 0)

    def _worked(self, times: Ints) -> Ints:
        """Converts clock times to working times, each on the calendar of the delivery in its column."""
        return self._calendars.working_times(np.tile(self._calendar, len(times)), times.ravel()).reshape(times.shape)

    def _by_product(self, spans: Ints) -> Ints:
        """Turns a column for each delivery into a column for each product, with its longest span and at least 0."""
        return np.maximum(np.maximum.reduceat(spans, self._firsts, axis=1), 0)
