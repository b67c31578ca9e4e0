"""A schedule as the walker sees it: a slot for each job, and the slots of each unit in order."""

from collections import defaultdict
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from tests.support.clock import Staffed
from tests.support.facts import Demand


class Slot(NamedTuple):
    held_from: Decimal  # The start of its changeover, or else its own.
    start: Decimal
    finish: Decimal
    job_id: str
    element_id: str
    unit: int
    load: int | None
    holds: tuple  # of Demand
    crew_sizes: tuple = ()  # Pairs of an element and the least units of the shifts in which the job works.

    @property
    def setup_hours(self):
        return self._hours(self.element_id, *(each.element_id for each in self.holds))

    @property
    def run_hours(self):
        return self._hours(self.element_id, *(each.element_id for each in self.holds if each.during == "all"))

    def _hours(self, *element_ids):
        sizes = dict(self.crew_sizes)
        return tuple(Staffed(name, sizes[name]) if name in sizes else name for name in element_ids)


def slots_of(facts, schedule, holds=()):
    """`schedule` is its rows by job id, and `holds` the rows of resource_use."""
    slots = {}
    for job_id, row in schedule.items():
        setup, start, finish = (facts.clock.moment(row[name]) for name in ("setup_start_at", "start_at", "finish_at"))
        held = tuple(sorted(Demand.of(each) for each in holds if each["job_id"] == job_id))
        sizes = tuple(row.get("crew_sizes", {}).items())
        place = (row["element_id"], row["unit"], row.get("load"))
        slots[job_id] = Slot(start if setup is None else setup, start, finish, job_id, *place, held, sizes)
    return slots


def load_of(slots, slot):
    """The slots that share its load, itself among them."""
    if slot.load is None:
        return [slot]
    return sorted(each for each in slots.values() if (each.element_id, each.load) == (slot.element_id, slot.load))


def work_of(facts, slots, slot):
    """Its working time and the setup part of that. In a load, they are those of the longest job."""
    jobs = [facts.jobs[each.job_id] for each in load_of(slots, slot)]
    return max((job.durations[slot.element_id], job.setup_times[slot.element_id]) for job in jobs)


def setup_end(facts, slots, slot):
    _, setup = work_of(facts, slots, slot)
    return facts.clock.after(slot.setup_hours, slot.start, setup) if setup else slot.start


def finish_of(facts, slots, slot):
    """When its work is done, if it starts as the slot says."""
    (duration, setup), set_up = work_of(facts, slots, slot), setup_end(facts, slots, slot)
    return facts.clock.after(slot.run_hours, set_up, duration - setup) if duration > setup else set_up


def held_until(facts, slots, slot, demand):
    """In a load, a job whose own setup is longer than that of the longest job holds its setter for its own."""
    if demand.during == "all":
        return max(
            [slot.finish, *(slots[each].finish for each in facts.stays.get((slot.job_id, demand.element_id), ()))]
        )
    own = facts.jobs[slot.job_id].setup_times[slot.element_id]
    return max(
        setup_end(facts, slots, slot), facts.clock.after(slot.setup_hours, slot.start, own) if own else slot.start
    )


def lines(facts, slots, by_equipment=False):
    """The slots that take capacity, in time order, by element (or equipment) and unit. One stands for each load."""
    found = defaultdict(list)
    for slot in sorted(slots.values()):
        if not facts.is_free(slot.job_id, slot.element_id) and slot == load_of(slots, slot)[0]:
            owner = facts.elements[slot.element_id].equipment if by_equipment else slot.element_id
            found[owner, slot.unit].append(slot)
    return found


def pause_between(facts, slots, earlier, later):
    """Idle working time, unless the gap is a wait: for a resource that is closed, or for an unbroken stretch."""
    element_id, gap, clock = later.element_id, (earlier.finish, later.held_from), facts.clock
    pause, has_setup = clock.working(element_id, *gap), work_of(facts, slots, earlier)[1]
    needed = (earlier.setup_hours if has_setup else earlier.run_hours, later.setup_hours)
    if any(clock.working(hours, *gap) < pause for hours in needed):
        return 0
    is_unbroken = not facts.elements[element_id].can_pause or facts.is_unbroken_by_max_lag(earlier)
    return 0 if is_unbroken and pause < gap[1] - gap[0] else pause


def runs_of(facts, slots, line):
    """The slots of each run, with all those of its loads."""
    runs = [load_of(slots, line[0])]
    for earlier, later in pairwise(line):
        if pause_between(facts, slots, earlier, later):
            runs.append([])
        runs[-1] += load_of(slots, later)
    return runs
