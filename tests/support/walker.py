"""Checks a schedule against every rule of a plant, by walking the clock.

A schedule is its rows by job id, and `holds` are the rows of resource_use.
"""

from collections import defaultdict
from decimal import Decimal
from itertools import pairwise

from tests.support.clock import Staffed
from tests.support.facts import FOREVER, Demand, Facts
from tests.support.slots import (
    finish_of,
    held_until,
    lines,
    load_of,
    pause_between,
    runs_of,
    setup_end,
    slots_of,
    work_of,
)

_INSTANT = Decimal("0.001")


def violations(plant, schedule, holds=()):
    """One sentence for each broken rule."""
    facts = Facts(plant)
    if odd := schedule.keys() ^ facts.jobs.keys():
        return [f"{job_id} is in only one of jobs and schedule" for job_id in sorted(odd)]
    slots = slots_of(facts, schedule, holds)
    if astray := [slot for slot in slots.values() if slot.element_id not in facts.jobs[slot.job_id].durations]:
        return [f"{slot.job_id} may not use {slot.element_id}" for slot in astray]
    return [*_broken(facts, slots), *_hold_times(facts, slots, holds)]


def needlessly_early(plant, schedule, holds=()):
    """The jobs, loads and runs that could be a little later with no rule broken and no product later than due."""
    facts = Facts(plant)
    slots = slots_of(facts, schedule, holds)
    loads = [load for slot in slots.values() if (load := load_of(slots, slot))[0] == slot]
    runs = [run for line in lines(facts, slots).values() for run in runs_of(facts, slots, line) if run not in loads]
    overlapping = {link.earlier for link in facts.links if link.share < 1}
    found, waiting = [], _after_forced_waits(facts, slots)
    for group in (each for each in loads + runs if each[0] not in waiting):
        step = 1 if facts.clock.dated else _INSTANT
        step *= 10 if any(slot.job_id in overlapping for slot in group) else 1  # More than batches are rounded by.
        moved = {slot.job_id: _nudged(facts, slots, slot, step) for slot in group}
        in_time = all(moved[job_id].finish <= due for job_id, due in facts.dues if job_id in moved)
        if in_time and not any(_broken(facts, slots | moved)):
            found.append(list(moved))
    return found


def _after_forced_waits(facts, slots):
    """On an element that may not pause, a wait for a resource is excused. To make it longer would be no gain."""
    return [
        later
        for line in lines(facts, slots).values()
        for earlier, later in pairwise(line)
        if facts.elements[later.element_id].min_idle == FOREVER
        and facts.clock.working(later.element_id, earlier.finish, later.held_from) > 0
        and pause_between(facts, slots, earlier, later) == 0
    ]


def _nudged(facts, slots, slot, step):
    if slot.start == slot.finish:
        return slot._replace(held_from=slot.start + step, start=slot.start + step, finish=slot.start + step)
    clock, hours = facts.clock, _first_hours(facts, slots, slot)
    start = clock.after(hours, slot.start, step)
    changeover = clock.working(slot.setup_hours, slot.held_from, slot.start)
    held_from = clock.before(slot.setup_hours, start, changeover) if changeover else start
    return slot._replace(held_from=held_from, start=start, finish=finish_of(facts, slots, slot._replace(start=start)))


def _first_hours(facts, slots, slot):
    _, setup = work_of(facts, slots, slot)
    return slot.setup_hours if setup else slot.run_hours


def _broken(facts, slots):
    for link in facts.links:
        yield from _link(facts, link, slots[link.earlier], slots[link.later])
    for line in lines(facts, slots, by_equipment=True).values():
        yield from _capacity(facts, line)
    for line in lines(facts, slots).values():
        yield from _pauses(facts, slots, line)
    for slot in slots.values():
        yield from _limits(facts, slot)
        yield from _working_time(facts, slots, slot)
        yield from _load(facts, slots, slot)
        yield from _crew(facts, slots, slot)
    yield from _resources(facts, slots)
    yield from _crew_sizes(facts, slots)
    yield from _pins(facts, slots)
    has_limits = any(job.frozen or job.release is not None for job in facts.jobs.values())
    if facts.clock.now is None and not has_limits and not facts.clock.plant.pins:
        yield from (f"{job_id} is late for no reason" for job_id, due in facts.dues if slots[job_id].finish > due)


def _pins(facts, slots):
    """The plant must have only the pins that are kept."""
    for pin in facts.clock.plant.pins:
        slot = slots[pin["job_id"]]
        if pin["element_id"] not in (None, slot.element_id):
            yield f"{slot.job_id} is not on its pinned element"
        if facts.clock.moment(pin["start_at"]) not in (None, slot.start):
            yield f"{slot.job_id} does not start at its pinned time"


def _link(facts, link, earlier, later):
    if link.max_lag is not None and later.start > earlier.finish + link.max_lag:
        yield f"{link.later} starts too long after {link.earlier}"
    if not facts.overlaps(link, earlier.element_id, later.element_id):
        if later.start < earlier.finish + link.lag:
            yield f"{link.later} starts too soon after {link.earlier}"
        return
    clock, rounding = facts.clock, Decimal(2 if facts.clock.dated else "2e-6")
    giving, taking = (facts.run_time(slot.job_id, slot.element_id) for slot in (earlier, later))
    for batch, (to_give, to_take) in enumerate(link.batches(), 1):
        finished = clock.before(earlier.run_hours, earlier.finish, giving * to_give + rounding)
        begun = clock.before(later.run_hours, later.finish, taking * to_take - rounding) if batch > 1 else later.start
        if begun < finished + link.lag:
            yield f"{link.later} begins batch {batch} too soon after {link.earlier}"
            return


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


def _working_time(facts, slots, slot):
    job, clock = facts.jobs[slot.job_id], facts.clock
    duration, _ = work_of(facts, slots, slot)
    if slot.finish != finish_of(facts, slots, slot):
        yield f"{slot.job_id} does not finish when its work is done"
    if duration and not job.frozen:
        if not clock.working(hours := _first_hours(facts, slots, slot), slot.start, slot.start + _INSTANT):
            yield f"{slot.job_id} starts while {' or '.join(hours)} is closed"
        is_paused = slot.finish - slot.start > duration
        if is_paused and (not facts.elements[slot.element_id].can_pause or facts.is_unbroken_by_max_lag(slot)):
            yield f"{slot.job_id} is interrupted"


def _load(facts, slots, slot):
    if (slot.load is not None) != facts.is_loaded(slot.job_id, slot.element_id):
        yield f"{slot.job_id} has a load outside an oven, or none in one"
    elif slot.load is not None and slot == (load := load_of(slots, slot))[0]:
        name, jobs = f"load {slot.load} of {slot.element_id}", [facts.jobs[each.job_id] for each in load]
        if len({(each.held_from, each.start, each.finish, each.unit) for each in load}) > 1:
            yield f"the jobs of {name} are not together"
        if len({job.family for job in jobs}) > 1:
            yield f"{name} mixes families"
        if sum(job.size for job in jobs) > facts.elements[slot.element_id].batch_capacity:
            yield f"{name} is too large"


def _crew(facts, slots, slot):
    duration, setup = work_of(facts, slots, slot)
    sets_up = setup or facts.jobs[slot.job_id].setup_times[slot.element_id] or slot.held_from < slot.start

    def is_held(each):
        return (slot.job_id, each.element_id) in facts.stays or (duration and (sets_up or each.during == "all"))

    own = [Demand(slot.element_id, 1, "all", "")] * ((slot.job_id, slot.element_id) in facts.stays)
    allowed = {tuple(sorted([*own, *filter(is_held, crew)])) for crew in facts.jobs[slot.job_id].crews()}
    if slot.holds not in allowed:
        yield f"{slot.job_id} does not hold what it needs"


def _hold_times(facts, slots, holds):
    for row in holds:
        slot, times = slots[row["job_id"]], tuple(facts.clock.moment(row[name]) for name in ("start_at", "finish_at"))
        if times != (slot.held_from, held_until(facts, slots, slot, Demand.of(row))):
            yield f"{slot.job_id} holds {row['element_id']} at other times than it needs it"


def _resources(facts, slots):
    """A job that works during a stay uses the units of that stay."""
    taken = defaultdict(list)
    in_stay = defaultdict(int)  # By job and equipment.
    for slot in slots.values():
        for demand in slot.holds:
            equipment = facts.elements[demand.element_id].equipment
            for job_id in facts.covered(slot.job_id, demand.element_id):
                in_stay[job_id, equipment] = max(in_stay[job_id, equipment], demand.units)
    left_in_stay = in_stay.copy()
    for slot in slots.values():
        for demand in sorted(slot.holds, key=lambda each: each.during == "setup"):
            if (rules := facts.elements[demand.element_id]).kind != "unlimited":
                until = held_until(facts, slots, slot, demand)
                shared = min(demand.units, left_in_stay[slot.job_id, rules.equipment])
                left_in_stay[slot.job_id, rules.equipment] -= shared
                spans = [(slot.held_from, until, demand.units), (slot.held_from, min(until, slot.finish), -shared)]
                taken[rules.equipment, rules.units] += spans
    running = [slot for line in lines(facts, slots).values() for slot in line] if taken else []
    for (equipment, units), spans in taken.items():
        own = [slot for slot in running if facts.elements[slot.element_id].equipment == equipment]
        own = [slot for slot in own if all(each.element_id != slot.element_id for each in slot.holds)]
        spans += [(slot.held_from, slot.finish, 1) for slot in own if not in_stay[slot.job_id, equipment]]
        for moment in {edge for begin, end, _ in spans for edge in (begin, end)}:
            if sum(count for begin, end, count in spans if begin <= moment < end) > units:
                yield f"{equipment[1]} is overdrawn at {facts.clock.local(moment)}"


def _crew_sizes(facts, slots):
    """At every moment, the jobs that are at work take no more units of an element than its shifts give."""
    clock = facts.clock
    staffed = {row["calendar_id"] for row in facts.plant.shifts if row["units"] is not None}
    for name in (row["element_id"] for row in facts.plant.elements if row["calendar_id"] in staffed):
        working = []
        for slot in (slot for slot in slots.values() if slot.start < slot.finish):
            uses = [
                (each.units, min(held_until(facts, slots, slot, each), slot.finish))
                for each in slot.holds
                if each.element_id == name
            ]
            if slot.element_id == name:
                uses = [(1, slot.finish)] * (slot == load_of(slots, slot)[0] and not facts.is_free(slot.job_id, name))
            for units, until in uses:
                set_up = min(setup_end(facts, slots, slot), until)
                pieces = [
                    *clock.open(slot.setup_hours, slot.held_from, set_up),
                    *clock.open(slot.run_hours, set_up, until),
                ]
                working += [(begin, end, units) for begin, end in pieces if begin < end]
        for since, until in pairwise(sorted({edge for begin, end, _ in working for edge in (begin, end)})):
            units = sum(count for begin, end, count in working if begin <= since < end)
            is_limited = units > 1 and facts.elements[name].kind != "unlimited"
            if is_limited and clock.working(Staffed(name, units), since, until) < until - since:
                yield f"{name} has fewer than {units} units after {clock.local(since)}"


def _capacity(facts, line):
    for earlier, later in pairwise([None, *line]):
        if earlier and later.held_from < earlier.finish:
            yield f"{later.job_id} overlaps {earlier.job_id}"
        needed = facts.changeover(later.element_id, earlier and earlier.job_id, later.job_id)
        if later.held_from != (facts.clock.before(later.setup_hours, later.start, needed) if needed else later.start):
            yield f"{later.job_id} needs a changeover of {facts.clock.in_unit(needed)}"


def _pauses(facts, slots, line):
    element_id = line[0].element_id
    element = facts.elements[element_id]
    frozen = [
        slot.start
        for slot in slots.values()
        if slot.element_id == element_id and facts.is_fixed(slot.job_id) and slot.start < slot.finish
    ]
    for earlier, later in pairwise(line):
        if all(any(facts.is_fixed(slot.job_id) for slot in load_of(slots, end)) for end in (earlier, later)):
            continue
        if element.kind == "continuous" and frozen and min(frozen) <= earlier.finish and later.start <= max(frozen):
            continue
        if element.min_idle == FOREVER and any(facts.is_under_way(slot.job_id) for slot in load_of(slots, earlier)):
            continue
        if 0 < pause_between(facts, slots, earlier, later) < element.min_idle:
            yield f"{element_id} may not pause between {earlier.job_id} and {later.job_id}"
