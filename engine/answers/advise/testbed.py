"""Measures what more open hours or earlier material would save, if every job keeps its place in its queue."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.base.clock import NEVER
from engine.base.refusal import Refusal
from engine.kernels.arrays import Ints, filled
from engine.method.calendars import Stretch
from engine.search.replan.holding import hold
from engine.search.replan.shifting import in_variant, shifted
from engine.shop.floor import Floor
from engine.shop.model import Shop
from engine.shop.reading import Part, PreviousPlaces
from engine.shop.schedule import Schedule

MoreHours = Mapping[int, list[Stretch]]  # The overtime of each element, by the element's key.


class Gain(NamedTuple):
    ticks: int  # How much of the customers' total lateness is saved.
    job_keys: Ints  # The jobs whose deliveries are less late.


NO_GAIN = Gain(0, filled(0))


class Testbed:
    """Tries changes on a schedule in memory, by shifting its jobs as early as they can go.

    Shifting may gain a little with no change at all. A change is credited only with what it gains beyond that.
    """

    def __init__(self, part: Part, floor: Floor) -> None:
        """`floor` has the elements' own calendars. The changes are tried on the present schedule of the part."""
        self.shop = part.shop
        self.floor = floor
        present = part.present
        dues = part.shop.due_by_job(part.shop.dues.aim)
        places = PreviousPlaces(present.mode, present.unit, present.start, present.finish, dues)
        self._held = hold(part._replace(previous=places), "least", -NEVER, from_now=True)
        self.early = shifted(self._held)  # The shifted schedule with no change.
        self._dues = self.shop.dues.of_customers()
        self._lateness = self._lateness_of(self.early)

    @property
    def last_late_finish(self) -> int:
        return int(self.early.finish[self._dues.job][self._lateness > 0].max(initial=-NEVER))

    def with_hours(self, more: MoreHours) -> Gain:
        """Returns the gain if the elements are also open in these hours."""
        calendars = self.floor.calendars
        calendar = self.floor.calendar.copy()
        elements = np.array(list(more), np.int64)
        calendar_count = len(calendars.first) - 1
        calendar[elements] = calendar_count + np.arange(len(elements))  # The variants come after the other calendars.
        calendars = calendars.with_variants([(self.floor.calendar[key], spans) for key, spans in more.items()])
        return self._gain(self.shop.on_floor(replace(self.floor, calendars=calendars, calendar=calendar)))

    def with_releases(self, jobs: Ints, times: Ints) -> Gain:
        """Returns the gain if these jobs are released at these times. No job is released later than before."""
        release = self.shop.release.copy()
        release[jobs] = np.minimum(release[jobs], times)
        return self._gain(replace(self.shop, release=release))

    def _gain(self, variant: Shop) -> Gain:
        try:
            held = in_variant(self._held, variant)
        except Refusal:  # With other hours, two frozen jobs may come to clash.
            return NO_GAIN
        early = shifted(held)
        if held.aim.cost(early).faults:
            return NO_GAIN
        saved = self._lateness - self._lateness_of(early)
        return Gain(max(sum(saved.tolist()), 0), self.shop.key[self._dues.job[saved > 0]])

    def _lateness_of(self, schedule: Schedule) -> Ints:
        """Returns the lateness of each delivery to a customer in this schedule."""
        return np.maximum(schedule.finish[self._dues.job] - self._dues.at, 0)
