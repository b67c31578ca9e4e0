"""The ways in which each job can be done."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from engine.kernels.arrays import Flags, Ints, filled, offsets, owners_of, rows_within
from engine.kernels.records import Records, records
from engine.shop.floor import Floor
from engine.shop.tables import ModeRow

MADE_UP = -1  # The key of a demand that has no row in the input, and stands for the size of a crew.


class Demands(NamedTuple):
    """What modes hold beside a unit of their own element. There is a row for each demand, sorted by mode."""

    mode: Ints
    element: Ints
    units: Ints
    is_for_setup: Flags
    role: Ints  # Numbered from 1 within the job, which takes one resource for each role. 0 is the job's own unit.
    key: Ints  # The demand's row of the input, or MADE_UP.

    def of(self, modes: Ints, count: int) -> "Demands":
        """Returns the demands of `modes`, out of `count` modes in all. A mode's new number is its place in `modes`."""
        first_demand = np.searchsorted(self.mode, np.arange(count + 1))
        starts, rows = rows_within(first_demand, modes)
        return Demands._make(column[rows] for column in self)._replace(mode=owners_of(starts))

    @property
    def given(self) -> "Demands":
        """Returns the demands that come from the input, and leaves out the made-up demands."""
        return Demands._make(column[self.key != MADE_UP] for column in self)


class Holds(NamedTuple):
    """A row for each mode and each limited resource that the mode holds."""

    mode: Ints
    job: Ints
    element: Ints
    role: Ints  # 0 for the mode's own element.
    work: Ints  # The least that the mode takes of the resource, in working time of one unit.


@dataclass(frozen=True)
class Modes:
    """A row per mode, sorted by job. A job's first mode is on its own element, if the job can be done there."""

    first: Ints  # Job j has the modes `first[j]:first[j + 1]`.
    demands: Demands
    job: Ints
    element: Ints
    duration: Ints  # Working time.
    setup: Ints  # The first part of the duration.
    calendar: Ints  # The hours in which the element and all that the mode holds throughout are open.
    setup_calendar: Ints  # The hours in which all that the setup and the changeover need is open.
    takes_unit: Flags  # The mode takes one unit of its element's resource.
    is_unbroken: Flags  # The mode must lie in one open span.
    size: Ints  # The room that the mode takes in an oven.
    may_delay_load: Flags  # An oven's load may wait for a job in this mode.
    choice: Ints  # The number of the mode's way to fill the job's roles and to take the sizes of its crews.
    preference: Ints  # 0 for the job's first choices, and more for a later choice of element or resources.

    @classmethod
    def on_elements(cls, floor: Floor, jobs: int, job: Ints, element: Ints, duration: Ints) -> Self:
        """Returns modes that need nothing but their element. `jobs` is a count, and each array has a row per mode."""
        none = filled(0)
        zeros = filled(len(job))
        calendar = floor.calendar[element]
        return cls(
            first=offsets(np.bincount(job, minlength=jobs)),
            demands=Demands(none, none, none, np.zeros(0, bool), none, none),
            job=job,
            element=element,
            duration=duration,
            setup=zeros,
            calendar=calendar,
            setup_calendar=calendar,
            takes_unit=(duration > 0) & ~floor.is_unlimited[element],
            is_unbroken=(duration > 0) & ~floor.can_pause[element],
            size=zeros,
            may_delay_load=np.zeros(len(job), bool),
            choice=zeros,
            preference=zeros,
        )

    @property
    def own(self) -> Ints:
        """Returns the first mode of each job."""
        return self.first[:-1]

    @cached_property
    def counts(self) -> Ints:
        """Returns how many modes each job has."""
        return np.diff(self.first)

    @property
    def preference_over_best(self) -> Ints:
        """For each mode, returns how many choices it comes after the best mode that its job has in this table."""
        if not self.preference.any():
            return self.preference
        return self.preference - np.minimum.reduceat(self.preference, self.own)[self.job]

    def in_oven(self, floor: Floor) -> Flags:
        return self.takes_unit & (floor.batch_capacity[self.element] > 0)

    def holds(self, floor: Floor) -> Holds:
        """Returns the limited resources that the modes hold: first their own elements, and then their demands.

        In an oven, a mode counts only for the share of the capacity that it fills.
        """
        mode = np.flatnonzero(self.takes_unit)
        demands = self.demands.given
        work = self.duration[mode]
        capacity = floor.batch_capacity[self.element[mode]]
        if capacity.any():
            share_of_oven = self.size[mode] / np.maximum(capacity, 1)
            work = np.where(capacity > 0, work * share_of_oven, work).astype(np.int64)
        held_for = np.where(demands.is_for_setup, self.setup[demands.mode], self.duration[demands.mode])
        demand_work = demands.units * held_for
        is_limited = ~floor.is_unlimited[demands.element]
        role = np.append(filled(len(mode)), demands.role[is_limited])
        element = np.append(self.element[mode], demands.element[is_limited])
        mode = np.append(mode, demands.mode[is_limited])
        return Holds(mode, self.job[mode], element, role, np.append(work, demand_work[is_limited]))

    def taken(self, modes: Ints) -> Self:
        """Returns a table of only these modes, which are in rising order and may repeat. Each job must keep a mode."""
        names = [each.name for each in fields(self) if each.name not in ("first", "demands")]
        columns = {name: getattr(self, name)[modes] for name in names}
        first = np.searchsorted(columns["job"], np.arange(len(self.first)))
        return replace(self, first=first, demands=self.demands.of(modes, len(self.job)), **columns)

    def plain(self, floor: Floor) -> "Modes":
        """Returns these modes on the given floor, with nothing but their duration, their unit and their preference."""
        modes = Modes.on_elements(floor, len(self.own), self.job, self.element, self.duration)
        return replace(modes, preference=self.preference)

    def timing(self, floor: Floor, **more: Ints | Flags) -> Records[ModeRow]:
        """Returns the kernels' row of each mode, with the fields that say when it works and the fields in `more`."""
        return records(
            ModeRow,
            len(self.job),
            work=self.duration,
            setup=self.setup,
            calendar=self.calendar,
            setup_calendar=self.setup_calendar,
            is_unbroken=self.is_unbroken,
            is_in_oven=self.in_oven(floor),
            **more,
        )
