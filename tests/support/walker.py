"""Checks a schedule against every rule of a plant, by walking the clock. A schedule is its rows by job id."""

from collections import defaultdict
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from tests.support.facts import Facts

_INSTANT = Decimal("0.001")


class Slot(NamedTuple):
    held_from: Decimal  # The start of its changeover, or else its own.
    start: Decimal
    finish: Decimal
    job_id: str
    element_id: str
    unit: int


def violations(plant, schedule):
    """One sentence for each broken rule."""
    facts = Facts(plant)
    if odd := schedule.keys() ^ facts.jobs.keys():
        return [f"{job_id} is in only one of jobs and schedule" for job_id in sorted(odd)]
    slots = slots_of(facts, schedule)
    if astray := [slot for slot in slots.values() if slot.element_id not in facts.jobs[slot.job_id].durations]:
        return [f"{slot.job_id} may not use {slot.element_id}" for slot in astray]
    return list(_broken(facts, slots))


def needlessly_early(plant, schedule):
    """The jobs, and the whole runs, that could be a little later with no rule broken and no product later than due."""
    facts = Facts(plant)
    slots = slots_of(facts, schedule)
    runs = [run for line in lines(facts, slots).values() for run in runs_of(facts, line) if len(run) > 1]
    found = []
    for group in [[slot] for slot in slots.values()] + runs:
        moved = {slot.job_id: _nudged(facts, slot) for slot in group}
        in_time = all(moved[job_id].finish <= due for job_id, due in facts.dues if job_id in moved)
        if in_time and not any(_broken(facts, slots | moved)):
            found.append(list(moved))
    return found


def slots_of(facts, schedule):
    slots = {}
    for job_id, row in schedule.items():
        setup, start, finish = (facts.clock.moment(row[name]) for name in ("setup_start_at", "start_at", "finish_at"))
        slots[job_id] = Slot(start if setup is None else setup, start, finish, job_id, row["element_id"], row["unit"])
    return slots


def lines(facts, slots, by_equipment=False):
    """The slots that take capacity, in time order, by element (or equipment) and unit."""
    found = defaultdict(list)
    for slot in sorted(slots.values()):
        if not facts.is_free(slot.job_id, slot.element_id):
            owner = facts.elements[slot.element_id].equipment if by_equipment else slot.element_id
            found[owner, slot.unit].append(slot)
    return found


def runs_of(facts, line):
    runs = [[line[0]]]
    for earlier, later in pairwise(line):
        if facts.clock.working(later.element_id, earlier.finish, later.held_from):
            runs.append([])
        runs[-1].append(later)
    return runs


def _nudged(facts, slot):
    step = 1 if facts.clock.dated else _INSTANT
    if slot.start == slot.finish:
        return slot._replace(held_from=slot.start + step, start=slot.start + step, finish=slot.start + step)
    held_from, start, finish = (facts.clock.after(slot.element_id, moment, step) for moment in slot[:3])
    return slot._replace(held_from=held_from, start=start, finish=finish)


def _broken(facts, slots):
    for earlier, later, lag in facts.links:
        if slots[later].start < slots[earlier].finish + lag:
            yield f"{later} starts too soon after {earlier}"
    for line in lines(facts, slots, by_equipment=True).values():
        yield from _capacity(facts, line)
    for line in lines(facts, slots).values():
        yield from _pauses(facts, slots, line)
    for slot in slots.values():
        yield from _limits(facts, slot)
        yield from _working_time(facts, slot)
    if facts.clock.now is None and not any(job.frozen or job.release is not None for job in facts.jobs.values()):
        yield from (f"{job_id} is late for no reason" for job_id, due in facts.dues if slots[job_id].finish > due)


def _limits(facts, slot):
    job, now, free = facts.jobs[slot.job_id], facts.clock.now, facts.is_free(slot.job_id, slot.element_id)
    if not 1 <= slot.unit <= (1 if free else facts.elements[slot.element_id].units):
        yield f"{slot.job_id} is on unit {slot.unit}, which it cannot use"
    if job.frozen and slot.start != job.fixed_start:
        yield f"{slot.job_id} is frozen and has moved"
    if not job.frozen and now is not None and slot.held_from < now:
        yield f"{slot.job_id} or its changeover starts before now"
    if job.release is not None and slot.start < job.release:
        yield f"{slot.job_id} starts before its release"
    if free and slot.held_from != slot.start:
        yield f"{slot.job_id} is free and has a changeover"


def _working_time(facts, slot):
    job, clock = facts.jobs[slot.job_id], facts.clock
    duration = job.durations[slot.element_id]
    if slot.finish != (clock.after(slot.element_id, slot.start, duration) if duration else slot.start):
        yield f"{slot.job_id} does not finish when its work is done"
    if duration and not job.frozen and not clock.working(slot.element_id, slot.start, slot.start + _INSTANT):
        yield f"{slot.job_id} starts while {slot.element_id} is closed"


def _capacity(facts, line):
    for earlier, later in pairwise([None, *line]):
        if earlier and later.held_from < earlier.finish:
            yield f"{later.job_id} overlaps {earlier.job_id}"
        needed = facts.changeover(later.element_id, earlier.job_id, later.job_id) if earlier else 0
        if later.held_from != (facts.clock.before(later.element_id, later.start, needed) if needed else later.start):
            yield f"{later.job_id} needs a changeover of {facts.clock.in_unit(needed)}"


def _pauses(facts, slots, line):
    element_id = line[0].element_id
    element = facts.elements[element_id]
    frozen = [
        slot.start
        for slot in slots.values()
        if slot.element_id == element_id and facts.jobs[slot.job_id].frozen and slot.start < slot.finish
    ]
    for earlier, later in pairwise(line):
        if facts.jobs[earlier.job_id].frozen and facts.jobs[later.job_id].frozen:
            continue
        if element.kind == "continuous" and frozen and min(frozen) <= earlier.finish and later.start <= max(frozen):
            continue
        if 0 < facts.clock.working(element_id, earlier.finish, later.held_from) < element.min_idle:
            yield f"{element_id} may not pause between {earlier.job_id} and {later.job_id}"
