"""The resources that the jobs of a solved plan hold beside their own elements. Jobs are named by their keys."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple, Self

from engine.answers.explain.lookup import Finder, among_sorted
from engine.answers.explain.records import Element, Job


class Use(NamedTuple):
    job_key: int
    resource: Element
    units: int
    start: int
    finish: int
    for_setup: bool
    freed_by: int  # The key of the job itself, or of the later job until which it holds the resource.

    @classmethod
    def of_own_unit(cls, job: Job) -> Self:
        """Returns the job's use of one unit of its own element, from its changeover to its finish."""
        return cls(job.key, job.element, 1, job.held, job.finish, False, job.key)


class Uses:
    """The rows of sql/answers/explain_holds.sql."""

    def __init__(self, rows: dict[str, memoryview], elements: dict[int, Element]) -> None:
        self._rows = rows
        self._elements = elements
        self._by_element = Finder(rows["element_key"])

    def of(self, job_key: int) -> list[Use]:
        """Returns the uses of resources by this job."""
        return [self._use(row) for row in among_sorted(self._rows["job_key"], job_key)]

    def on(self, element_keys: list[int]) -> list[Use]:
        """Returns the uses of these elements as resources, by any job."""
        return [self._use(row) for key in element_keys for row in self._by_element.every(key)]

    def _use(self, row: int) -> Use:
        job, element, units, start, finish, for_setup, freed_by = (column[row] for column in self._rows.values())
        return Use(job, self._elements[element], units, start, finish, bool(for_setup), freed_by)


class UseOverTime:
    """How much of one equipment is in use over time."""

    def __init__(self, uses: list[Use]) -> None:
        by_start = sorted(uses, key=lambda use: use.start)
        self._by_finish = sorted(uses, key=lambda use: use.finish)
        self._starts = [use.start for use in by_start]
        self._finishes = [use.finish for use in self._by_finish]
        self._taken = list(accumulate((use.units for use in by_start), initial=0))
        self._freed = list(accumulate((use.units for use in self._by_finish), initial=0))

    def awaited_by(self, use: Use) -> Iterator[Use]:
        """Yields the uses of other jobs that end last before `use`, if they left too few units free for `use`."""
        last = bisect_right(self._finishes, use.start)
        if last and use.resource.units is not None:
            moment = self._finishes[last - 1]
            first = bisect_left(self._finishes, moment)
            units_in_use = self._taken[bisect_left(self._starts, moment)] - self._freed[first]
            if units_in_use + use.units > use.resource.units:
                yield from (each for each in self._by_finish[first:last] if each.job_key != use.job_key)
