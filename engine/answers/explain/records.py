"""An element and a job of a solved plan, with times in ticks."""

from typing import NamedTuple

# The two sides of a job on its unit.
BEFORE = -1
AFTER = 1


class Element(NamedTuple):
    name: str
    equipment: int
    hours_key: int | None
    min_idle: int
    keeps_runs: bool  # Whether the element may not pause at will between its jobs.
    can_pause: bool  # Whether a job may run across the element's closed time.
    units: int | None  # None if the element is unlimited.

    @property
    def is_purchase(self) -> bool:
        """The explosion adds `(purchase)`, and `(purchase: CALENDAR)` for a lead time in open days."""
        return self.name.startswith(("(purchase)", "(purchase: "))

    @property
    def is_lead_time(self) -> bool:
        return self.is_purchase or self.name.startswith(("(lead time)", "(lead time: "))


class PinOfJob(NamedTuple):
    job_key: int
    element_id: str | None
    is_fixed: bool
    problem: str | None


class Job(NamedTuple):
    row: int
    key: int
    element: Element
    unit: int
    run: int  # The number of the job's run. It is 0 if the job takes no capacity.
    held: int  # When the job takes its unit: the start of its changeover, or else its own start.
    start: int
    finish: int
    due: int
    load: int  # The number of the job's load. It is 0 outside an oven.

    def must_clear(self, other: "Job") -> bool:
        """Whether `other` takes this job's unit before this job is due."""
        return self.shares_unit(other) and other.held < self.due

    def shares_unit(self, other: "Job") -> bool:
        same_unit = (other.element.equipment, other.unit) == (self.element.equipment, self.unit)
        return same_unit and self.run > 0 and other.run > 0

    def shares_run(self, other: "Job | None") -> bool:
        return other is not None and self.run > 0 and (other.element, other.run) == (self.element, self.run)
