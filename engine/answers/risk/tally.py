"""What the runs of a plan add up to, product by product. A product is as late as its latest delivery."""

import numpy as np

from engine.backends.base import Columns
from engine.kernels.arrays import Ints, filled, openings
from engine.shop.model import Shop
from engine.shop.schedule import Schedule

_MOST_KEPT = 10_000_000  # Delays. Percentiles come from the first runs, as many as fit in this.


class Tally:
    def __init__(self, shop: Shop, planned: Schedule, deliveries: Columns) -> None:
        """`deliveries` is sorted by product."""
        self.jobs = shop.number(deliveries["job_key"])
        self._due = deliveries["due"]
        self._firsts = np.flatnonzero(openings(deliveries["product_key"]))
        self._calendars = shop.floor.calendars
        mode = planned.mode[self.jobs]
        self._calendar = np.where(shop.modes.duration[mode] > 0, shop.modes.calendar[mode], 0)
        aimed_at = np.maximum(deliveries["aim"], planned.finish[self.jobs])
        self._aim_worked, self._due_worked = (self._worked(each[None]) for each in (aimed_at, self._due))
        self.late_runs, self.total_delay = filled(len(self._firsts)), np.zeros(len(self._firsts))
        self.runs = 0
        self._delays: list[Ints] = []
        self._margins: list[Ints] = []

    def add(self, finishes: Ints) -> None:
        """A row per run, and a column per delivery."""
        delays = self._by_product(finishes - self._due)
        self.runs += len(finishes)
        self.late_runs += (delays > 0).sum(axis=0)
        self.total_delay += delays.sum(axis=0, dtype=float)
        if sum(each.size for each in self._delays) < _MOST_KEPT:
            self._delays.append(delays)
            self._margins.append(self._by_product(self._margins_needed(finishes)))

    def delays_within(self, share: float) -> Ints:
        """For each product, the delay that this share of the runs keep to."""
        return np.quantile(np.concatenate(self._delays), share, axis=0, method="inverted_cdf").astype(np.int64)

    def safety_time(self, share: float) -> int:
        """The margin that is enough for this share of all products and runs."""
        return int(np.quantile(np.concatenate(self._margins), share, method="inverted_cdf"))

    def _margins_needed(self, finishes: Ints) -> Ints:
        """The clock time before each due date that holds as much open time as the delivery overran its aim by."""
        overrun = self._worked(finishes) - self._aim_worked
        calendar = np.tile(self._calendar, len(finishes))
        aim = self._calendars.starts(calendar, (self._due_worked - overrun).ravel()).reshape(finishes.shape)
        return np.where(overrun > 0, self._due - aim, 0)

    def _worked(self, times: Ints) -> Ints:
        return self._calendars.working_times(np.tile(self._calendar, len(times)), times.ravel()).reshape(times.shape)

    def _by_product(self, spans: Ints) -> Ints:
        return np.maximum(np.maximum.reduceat(spans, self._firsts, axis=1), 0)
