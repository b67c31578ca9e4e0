"""The ways in which each job can be done."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from engine.kernels.arrays import Flags, Ints, filled, offsets, owners_of, rows_within
from engine.kernels.records import Records, records
from engine.shop.floor import Floor
from engine.shop.tables import ModeRow

MADE_UP = -1  # As the key of a demand: it has no row in the input, and stands for the size of a crew.


class Demands(NamedTuple):
    """What modes hold beside a unit of their own element. A row for each, sorted by mode."""

    mode: Ints
    element: Ints
    units: Ints
    is_for_setup: Flags
    role: Ints  # From 1 within its job. The job takes one resource for each role. 0 stands for the job's own unit.
    key: Ints  # Its row of the input.

    def of(self, modes: Ints, count: int) -> "Demands":
        """Those of these modes, out of so many. A mode's new number is its place in the list."""
        starts, rows = rows_within(np.searchsorted(self.mode, np.arange(count + 1)), modes)
        return Demands._make(column[rows] for column in self)._replace(mode=owners_of(starts))

    @property
    def given(self) -> "Demands":
        """Those that are not made up."""
        return Demands._make(column[self.key != MADE_UP] for column in self)


class Holds(NamedTuple):
    """A row for each mode and limited resource that it holds."""

    mode: Ints
    job: Ints
    element: Ints
    role: Ints  # 0 for the mode's own element.
    work: Ints  # The least that it takes, in working time of one unit.


@dataclass(frozen=True)
class Modes:
    """A row per mode, sorted by job. A job's first mode is on its own element, if it can be done there."""

    first: Ints  # Job j has the modes `first[j]:first[j + 1]`.
    demands: Demands
    job: Ints
    element: Ints
    duration: Ints  # Working time.
    setup: Ints  # The first part of that.
    calendar: Ints  # When all that it holds throughout is open.
    setup_calendar: Ints  # The same for its setup and its changeover.
    takes_unit: Flags  # It demands one unit of its element's resource.
    is_unbroken: Flags  # It must lie in one open span.
    size: Ints  # The room that it takes in an oven.
    may_delay_load: Flags  # An oven's load may wait for it.
    choice: Ints  # Which of the ways to fill the job's roles, and to take the sizes of its crews, it is.
    preference: Ints  # 0 for the job's first choices, and more for a later choice of element or resources.

    @classmethod
    def on_elements(cls, floor: Floor, jobs: int, job: Ints, element: Ints, duration: Ints) -> Self:
        """Modes that need nothing but their element."""
        none = filled(0)
        zeros = filled(len(job))
        calendar = floor.calendar[element]
        return cls(
            first=offsets(np.bincount(job, minlength=jobs)),
            demands=Demands(none, none, none, none > 0, none, none),
            job=job,
            element=element,
            duration=duration,
            setup=zeros,
            calendar=calendar,
            setup_calendar=calendar,
            takes_unit=(duration > 0) & ~floor.is_unlimited[element],
            is_unbroken=(duration > 0) & ~floor.can_pause[element],
            size=zeros,
            may_delay_load=zeros > 0,
            choice=zeros,
            preference=zeros,
        )

    @property
    def own(self) -> Ints:
        """Each job's first mode."""
        return self.first[:-1]

    @cached_property
    def counts(self) -> Ints:
        """How many modes each job has."""
        return np.diff(self.first)

    @property
    def preference_over_best(self) -> Ints:
        """How many choices each mode comes after the best mode that its job has here."""
        if not self.preference.any():
            return self.preference
        return self.preference - np.minimum.reduceat(self.preference, self.own)[self.job]

    def in_oven(self, floor: Floor) -> Flags:
        return self.takes_unit & (floor.batch_capacity[self.element] > 0)

    def holds(self, floor: Floor) -> Holds:
        mode = np.flatnonzero(self.takes_unit)
        demands = self.demands.given
        work = self.duration[mode]
        capacity = floor.batch_capacity[self.element[mode]]
        if capacity.any():
            work = np.where(capacity > 0, work * (self.size[mode] / np.maximum(capacity, 1)), work).astype(np.int64)
        further = demands.units * np.where(demands.is_for_setup, self.setup[demands.mode], self.duration[demands.mode])
        is_limited = ~floor.is_unlimited[demands.element]
        role = np.append(filled(len(mode)), demands.role[is_limited])
        mode, element = (
            np.append(mode, demands.mode[is_limited]),
            np.append(self.element[mode], demands.element[is_limited]),
        )
        return Holds(mode, self.job[mode], element, role, np.append(work, further[is_limited]))

    def taken(self, modes: Ints) -> Self:
        """These modes, which are in rising order and may repeat. Each job must keep one."""
        names = [each.name for each in fields(self) if each.name not in ("first", "demands")]
        columns = {name: getattr(self, name)[modes] for name in names}
        first = np.searchsorted(columns["job"], np.arange(len(self.first)))
        return replace(self, first=first, demands=self.demands.of(modes, len(self.job)), **columns)

    def plain(self, floor: Floor) -> "Modes":
        """The same modes on this floor, with nothing but their duration, their unit and their preference."""
        modes = Modes.on_elements(floor, len(self.own), self.job, self.element, self.duration)
        return replace(modes, preference=self.preference)

    def timing(self, floor: Floor, **more: Ints | Flags) -> Records[ModeRow]:
        """The kernels' rows, with the fields that say when a mode works."""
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
