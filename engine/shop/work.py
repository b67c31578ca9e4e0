"""Jobs, numbered from 0 in the order of their keys, with all that is known of them."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.backends.base import Columns
from engine.kernels.jit import FAR, NEVER, Ints, filled
from engine.shop.arrays import Flags, Numbering, least_by, offsets
from engine.shop.floor import Floor
from engine.shop.network import Network

LARGE = 50_000  # Jobs. A cell or part of more gets fewer and quicker passes.


class Rows(NamedTuple):
    """The inputs of a task."""

    jobs: Columns
    links: Columns
    options: Columns
    dues: Columns

    def by_group(self) -> Iterator["Rows"]:
        keys = np.unique(self.jobs["group_key"])
        if len(keys) == 1:
            yield self
        elif len(keys):
            yield from (Rows(*each) for each in zip(*(split(each, keys) for each in self), strict=True))


def split(columns: Columns, keys: Ints) -> Iterator[Columns]:
    """The rows of each of these groups. The keys are sorted."""
    order = np.argsort(columns["group_key"])
    firsts, ends = (np.searchsorted(columns["group_key"][order], keys, side) for side in ("left", "right"))
    for first, end in zip(firsts, ends, strict=True):
        yield {name: column[order[first:end]] for name, column in columns.items()}


class Placement(NamedTuple):
    """A plan of some work, in real time."""

    option: Ints
    unit: Ints  # From 0 within the equipment, or -1 if the job takes no capacity.
    start: Ints
    finish: Ints
    is_adrift: Ints  # 1 for a job that does not join the frozen jobs of its continuous element.


class Work:
    def __init__(self, floor: Floor, rows: Rows) -> None:
        self.number = number = Numbering(rows.jobs["job_key"])
        order = filled(len(number))
        order[number(rows.jobs["job_key"])] = np.arange(len(number))
        self._jobs = jobs = {name: column[order] for name, column in rows.jobs.items()}
        self.floor, self.size, self.key = floor, len(number), number.keys
        self.group = Numbering(jobs["group_key"])(jobs["group_key"])
        self.is_large: Flags = (np.bincount(self.group) > LARGE)[self.group]
        self.family, self.fixed_at = jobs["family_key"], jobs["fixed_at"]
        self.is_frozen: Flags = self.fixed_at != NEVER
        self.earliest = np.where(self.is_frozen, -NEVER, jobs["earliest_at"])
        self.links = Network(self.size, number(rows.links["from_key"]), number(rows.links["to_key"]), rows.links["lag"])

        # A job's own element is its first option.
        self.option_job, self.element, self.duration = np.arange(self.size), jobs["element_key"], jobs["duration"]
        if len(others := number(rows.options["job_key"])):
            element = np.append(self.element, rows.options["element_key"])
            owner = np.append(self.option_job, others)
            order = np.lexsort((element, np.arange(len(owner)) >= self.size, owner))
            self.option_job, self.element = owner[order], element[order]
            self.duration = np.append(self.duration, rows.options["duration"])[order]
        self.option_from = offsets(np.bincount(self.option_job, minlength=self.size))
        self.is_shared: Flags = (self.duration > 0) & ~floor.is_unlimited[self.element]

        order = np.lexsort((rows.dues["priority"], rows.dues["due"], rows.dues["job_key"]))
        self.due_job = number(rows.dues["job_key"][order])
        self.due, self.priority = rows.dues["due"][order], rows.dues["priority"][order]

    @cached_property
    def present(self) -> Placement:
        """The plan that the rows of a part came with."""
        option = np.flatnonzero(self.element == self._jobs["placed_on"][self.option_job])
        unit = np.where(self.is_shared[option], self._jobs["unit"] - 1, -1)
        return Placement(option, unit, self._jobs["start_at"], self._jobs["finish_at"], filled(self.size))

    @cached_property
    def frozen_finish(self) -> Ints:
        """NEVER for a job that is not frozen."""
        finish, jobs = filled(self.size, NEVER), np.flatnonzero(self.is_frozen)
        element, duration = self.element[self.option_from[jobs]], self.duration[self.option_from[jobs]]
        work = self.floor.worked(element, self.fixed_at[jobs]) + duration
        finish[jobs] = np.where(duration > 0, self.floor.finish_at(element, work), self.fixed_at[jobs])
        return finish

    @cached_property
    def movable_links(self) -> Network:
        return self.links.only(~(self.is_frozen[self.links.source] | self.is_frozen[self.links.target]))

    @cached_property
    def start_limit(self) -> Ints:
        """No unfrozen job starts before now, its release, or the finish of a frozen predecessor."""
        links = self.links.only(self.is_frozen[self.links.source])
        ready = -least_by(self.size, links.target, -(self.frozen_finish[links.source] + links.lag), NEVER)
        return np.maximum(self.earliest, ready)

    @cached_property
    def finish_limit(self) -> Ints:
        """Each job is done in time for its frozen successors."""
        links = self.links.only(self.is_frozen[self.links.target])
        return least_by(self.size, links.source, self.fixed_at[links.target] - links.lag, NEVER)

    @cached_property
    def least_duration(self) -> Ints:
        return np.minimum.reduceat(self.duration, self.option_from[:-1])

    @cached_property
    def launches(self) -> Ints:
        return np.flatnonzero(np.bincount(self.links.target, minlength=self.size) == 0)

    def due_by_job(self, dues: Ints) -> Ints:
        """The least of each job's own due dates, or NEVER."""
        return least_by(self.size, self.due_job, dues, NEVER)

    def needed_at(self, dues: Ints, start: Ints) -> Ints:
        """The least of each job's due dates and its successors' starts, less the lag."""
        needs = np.maximum(start[self.links.target] - self.links.lag, -FAR)
        return np.minimum(self.due_by_job(dues), least_by(self.size, self.links.source, needs, NEVER))

    def attained(self, plan: Placement) -> Ints:
        """The due dates, with those that this plan misses moved to when it finishes."""
        return np.maximum(self.due, plan.finish[self.due_job])
