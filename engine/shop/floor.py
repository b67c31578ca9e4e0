"""The elements of a plant and their rules, by element_key. Every shop of the plant stands on the same floor."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.base.clock import FAR
from engine.kernels.arrays import Flags, Ints, filled
from engine.kernels.records import Records
from engine.shop.rules.calendars import Calendars
from engine.shop.tables import Changeover


class Crews(NamedTuple):
    """A row for each size of each crew, sorted by element and then by size. See `engine.shop.rules.crews`."""

    element: Ints
    size: Ints
    hours: Ints  # The made-up element that is open while the crew has at least `size` units.
    counter: Ints  # The made-up element that has `size` units.


NO_CREWS = Crews(filled(0), filled(0), filled(0), filled(0))


@dataclass
class Floor:
    """The arrays have a row per element, except for `calendars`, `changeovers` and `crews`."""

    is_unlimited: Flags
    units: Ints
    min_idle: Ints  # NEVER for a continuous element that may not pause.
    can_pause: Flags  # Whether a job may be split by closed time.
    batch_capacity: Ints  # In millionths. It is 0 for an element that is not an oven.
    resource: Ints  # Elements that are one piece of equipment are one resource.
    calendar: Ints  # Elements that keep the same hours share a calendar. Calendar 0 is always open.
    calendars: Calendars
    changeovers: Records[Changeover]  # Sorted by element, and then by pair.
    last_family: Ints  # The family that the element ran last, or -1.
    may_restart: Flags  # Marks a continuous element that has to pause after its work that is under way.
    now: int  # It is -NEVER if the plant has no `now`.
    grain: int = 1  # All times are multiples of the grain.
    horizon: tuple[int, int] = (-FAR, FAR)  # Outside the horizon, the calendars are always open.
    usual_calendars: Calendars | None = None  # In a replan with new overtime: the hours without that overtime.
    crews: Crews = NO_CREWS

    def __len__(self) -> int:
        return len(self.units)

    @cached_property
    def stands_for(self) -> Ints:
        """For each made-up element, returns the element of its crew. Any other element stands for itself."""
        made_up = np.tile(self.crews.element, 2)
        return np.append(np.arange(len(self) - len(made_up)), made_up)

    @cached_property
    def has_changeovers(self) -> Flags:
        return np.bincount(self.changeovers["element"], minlength=len(self)) > 0

    @cached_property
    def shares_resource(self) -> Flags:
        """For each element, returns whether another element is the same piece of equipment."""
        return np.bincount(self.resource)[self.resource] > 1
