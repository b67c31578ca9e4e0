"""What each job of an early schedule waits for last: an earlier step, its unit, or an operator or tool."""

from typing import NamedTuple

import numpy as np

from engine.base.clock import NEVER
from engine.kernels.arrays import Flags, Ints, Numbering, filled, most_by, openings
from engine.shop.model import Shop
from engine.shop.schedule import Schedule
from engine.shop.usage import holds_of


class Waits(NamedTuple):
    """Each array has a row per job."""

    before: Ints  # The job that this job waits for. -1 if this job is frozen, or waits only for its release or now.
    queue: Ints  # The element that this job takes over from `before`, or -1 if `before` is an earlier step or -1.
    ready: Ints  # When the job's release and its earlier steps allow it to start.


def waits_of(shop: Shop, early: Schedule, since: int) -> Waits:
    """Returns what each job waits for last. No job of the schedule starts before `since`, unless the job is frozen."""
    links = shop.links
    element = shop.modes.element[early.mode]
    allowed = shop.allowed(links, early, is_backward=False)
    ready = np.maximum(most_by(shop.size, links.target, allowed, since), shop.release)
    is_binding = allowed >= ready[links.target]
    step_before = most_by(shop.size, links.target[is_binding], links.source[is_binding], -1)
    on_unit = _before_on_unit(shop, early)
    has_queued = (on_unit >= 0) & (early.finish[on_unit] > ready)
    before = np.where(has_queued, on_unit, step_before)
    queue = np.where(has_queued, element, -1)
    could_start = np.where(has_queued, early.finish[on_unit], ready)
    for job, holder, resource in _handovers(shop, early, _stands_idle(shop, early, could_start)):
        before[job] = holder
        queue[job] = resource
    before[shop.is_frozen | (early.start[before] > early.start)] = -1  # So no jobs wait for each other in a circle.
    return Waits(before, np.where(before < 0, -1, queue), ready)


def _before_on_unit(shop: Shop, early: Schedule) -> Ints:
    """Returns the job before each job on its unit, or -1. All jobs of one load get the job before that load."""
    jobs = np.flatnonzero(early.unit >= 0)
    before = filled(shop.size, -1)
    line = shop.lines(early.mode, early.unit)
    jobs = jobs[np.lexsort((early.start[jobs], line[jobs]))]
    of_each = np.where(openings(line[jobs]), -1, np.roll(jobs, 1))
    opens_load = openings(line[jobs], early.start[jobs])
    load = np.cumsum(opens_load) - 1
    before[jobs] = of_each[opens_load][load]
    return before


def _stands_idle(shop: Shop, early: Schedule, could_start: Ints) -> Flags:
    """Marks the jobs for which the open time from `could_start` to the start is longer than any changeover takes."""
    floor = shop.floor
    calendar = shop.modes.setup_calendar[early.mode]
    idle = floor.calendars.working_times(calendar, early.start) - floor.calendars.working_times(calendar, could_start)
    changeover = most_by(len(floor), floor.changeovers["element"], floor.changeovers["work"], 0)
    return idle > changeover[shop.modes.element[early.mode]]


def _handovers(shop: Shop, early: Schedule, is_waiting: Flags) -> list[tuple[int, int, int]]:
    """Returns triples of a waiting job, a job that frees a resource for it, and the element of that resource.

    The second job is the last to give the resource up before the waiting job starts. The list is sorted by the time at
    which the resource is given up, so the last triple of a job names what the job waits for last.
    """
    demands = shop.modes.demands.of(early.mode, len(shop.modes.job)).given
    holds = holds_of(shop, early, filled(shop.size, NEVER))
    number = Numbering(demands.key)
    row = np.argsort(number(demands.key))[number(holds["demand_key"])]
    job = demands.mode[row]
    element = demands.element[row]
    freed_at = holds["finish_at"]
    found: list[tuple[int, int, int, int]] = []
    for resource in np.unique(element[is_waiting[job] & ~shop.floor.is_unlimited[element]]).tolist():
        rows = np.flatnonzero(element == resource)
        rows = rows[np.argsort(freed_at[rows], kind="stable")]
        takers = job[rows][is_waiting[job[rows]]]
        last = np.searchsorted(freed_at[rows], early.start[takers], side="right") - 1
        givers = rows[last[last >= 0]]
        found += zip(
            freed_at[givers].tolist(),
            takers[last >= 0].tolist(),
            job[givers].tolist(),
            element[givers].tolist(),
            strict=True,
        )
    return [(taker, giver, resource) for _, taker, giver, resource in sorted(found)]
