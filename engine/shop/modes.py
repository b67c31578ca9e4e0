"""The ways in which each job can be done."""

from dataclasses import dataclass, fields, replace
from typing import NamedTuple, Self

import numpy as np

from engine.backends.base import Columns
from engine.kernels.arrays import Flags, Ints, filled, offsets
from engine.shop.floor import Floor


class Holds(NamedTuple):
    """A row for each mode and resource that it holds."""

    mode: Ints
    job: Ints
    element: Ints
    work: Ints  # The least that it takes, in working time of one unit.


@dataclass(frozen=True)
class Modes:
    """A row per mode, sorted by job. A job's first mode is on its own element."""

    first: Ints  # Job j has the modes `first[j]:first[j + 1]`.
    job: Ints
    element: Ints
    duration: Ints  # Working time.
    calendar: Ints  # When all that it needs is open.
    takes_unit: Flags  # It demands one unit of its element's resource.

    @classmethod
    def on_elements(cls, floor: Floor, jobs: int, job: Ints, element: Ints, duration: Ints) -> Self:
        """Modes that need nothing but their element."""
        first, takes_unit = offsets(np.bincount(job, minlength=jobs)), (duration > 0) & ~floor.is_unlimited[element]
        return cls(first, job, element, duration, floor.calendar[element], takes_unit)

    @property
    def own(self) -> Ints:
        """Each job's first mode."""
        return self.first[:-1]

    @property
    def counts(self) -> Ints:
        """How many modes each job has."""
        return np.diff(self.first)

    def holds(self, floor: Floor) -> Holds:
        mode = np.flatnonzero(self.takes_unit)
        return Holds(mode, self.job[mode], self.element[mode], self.duration[mode])

    def only(self, chosen: Flags) -> Self:
        """Each job must keep a mode."""
        columns = {each.name: getattr(self, each.name)[chosen] for each in fields(self) if each.name != "first"}
        return replace(self, first=np.searchsorted(columns["job"], np.arange(len(self.first))), **columns)

    def plain(self) -> Self:
        """The same modes with nothing but their unit and their duration."""
        return replace(self, calendar=filled(len(self.job)))


def modes_of(floor: Floor, jobs: Columns, choosers: Ints, alternatives: Columns) -> Modes:
    """`jobs` is in the order of the jobs' numbers, and `choosers` has the job of each alternative."""
    size = len(jobs["job_key"])
    job, element, duration = np.arange(size), jobs["element_key"], jobs["duration"]
    if len(choosers):
        job, element = np.append(job, choosers), np.append(element, alternatives["element_key"])
        order = np.lexsort((element, np.arange(len(job)) >= size, job))
        job, element, duration = job[order], element[order], np.append(duration, alternatives["duration"])[order]
    return Modes.on_elements(floor, size, job, element, duration)
