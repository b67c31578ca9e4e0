"""The paper's elements, through which work flows one way. SQL finds their runs, and this reorders each (step 4)."""

from functools import partial

import numpy as np

from engine.backends.base import Columns, Task
from engine.base.clock import NEVER
from engine.kernels.arrays import Ints, count_within, filled, offsets, openings
from engine.kernels.heap import HeapEntry
from engine.kernels.records import records
from engine.method.reorder import clear, judge, reorder
from engine.shop.floor import Floor
from engine.shop.rows import PLACED

TAKEN = "backward/taken_runs"


def task(floor: Floor, elements: Ints) -> Task:
    """Plans these elements of one stage."""
    steps = (
        "backward/due_jobs",
        *["backward/in_working_time"] * bool(floor.calendar[elements].any()),
        "backward/in_due_order",
        "backward/in_runs" if (floor.min_idle[elements] < NEVER).any() else "backward/in_one_run",
        "backward/latest_starts",
    )
    inputs = (steps, TAKEN) if floor.shares_resource[elements].any() else (steps,)
    return Task(partial(plan, floor), inputs, PLACED)


def plan(floor: Floor, jobs: Columns, taken: Columns | None = None) -> Columns:
    """Step 4, on the rows of `latest_starts.sql`. Times here are each element's working time, until the end."""
    size = len(jobs["job_key"])
    rows = _in_due_order(jobs)
    element = jobs["element_key"][rows]
    due = jobs["due"][rows]
    duration = jobs["duration"][rows]
    first = np.flatnonzero(openings(element, jobs["run"][rows]))
    latest = begin = jobs["finish"][rows[first]] - duration[first]
    if taken is not None:
        work = np.add.reduceat(duration, first) if size else duration
        begin = _cleared(floor, element[first], latest, work, taken)
        is_apart = openings(element[first]) | (begin != np.roll(begin + work, 1))
        first = first[is_apart]
        latest = latest[is_apart]
        begin = begin[is_apart]
    edges = np.append(first, size)

    is_optimal = filled(len(first))
    excess = filled(len(first))
    order = filled(size)
    judge(edges, begin, due, duration, is_optimal, excess)
    is_optimal[begin != latest] = excess[begin != latest] = -1
    reorder(edges, begin, due, duration, records(HeapEntry, size), filled(size), order)

    rows = rows[order]
    duration = duration[order]
    lengths = np.diff(edges)
    work_done = offsets(duration)
    start = work_done[:-1] + np.repeat(begin - work_done[first], lengths)
    return {
        "job_key": jobs["job_key"][rows],
        "element_key": element,
        "unit": filled(size, 1),
        "run": np.repeat(count_within(openings(element[first])) + 1, lengths),
        "start_at": floor.calendars.starts(floor.calendar[element], start),
        "finish_at": floor.calendars.finishes(floor.calendar[element], start + duration),
        "duration": duration,
        "due": jobs["clock_due"][rows],
        "setup_at": filled(size, NEVER),
        "is_optimal": np.repeat(is_optimal, lengths),
        "excess": np.repeat(excess, lengths),
        "choice": filled(size),
    }


def _in_due_order(jobs: Columns) -> Ints:
    """The rows by element and place, with no need to sort."""
    element = jobs["element_key"] - jobs["element_key"].min(initial=NEVER)
    rows = filled(len(element))
    rows[offsets(np.bincount(element))[element] + jobs["place"] - 1] = np.arange(len(element))
    return rows


def _cleared(floor: Floor, element: Ints, latest: Ints, work: Ints, taken: Columns) -> Ints:
    """Moves each run earlier until its equipment is free. The element that ends latest chooses first."""
    begin = latest.copy()
    (owner, start, finish) = (taken[name] for name in ("group_key", "start_at", "finish_at"))
    calendars = floor.calendars
    calendar = floor.calendar[element]
    edges = np.append(np.flatnonzero(openings(element)), len(element))
    ends = calendars.finishes(calendar[edges[1:] - 1], (latest + work)[edges[1:] - 1])
    for place in np.argsort(-ends, kind="stable"):
        runs = slice(edges[place], edges[place + 1])
        key = element[edges[place]]
        if not floor.shares_resource[key]:
            continue
        mine = owner == floor.resource[key]
        spans = [
            calendars.working_times(filled(int(mine.sum()), floor.calendar[key]), np.sort(times[mine]))
            for times in (start, finish)
        ]
        clear(begin[runs], work[runs], floor.min_idle[key], *spans)
        owner = np.append(owner, floor.resource[element[runs]])
        start = np.append(start, calendars.starts(calendar[runs], begin[runs]))
        finish = np.append(finish, calendars.finishes(calendar[runs], begin[runs] + work[runs]))
    return begin
