"""Plans the paper's elements, through which work flows one way. SQL finds the runs, and step 4 here reorders them."""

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
    """Returns the task that plans these elements of one stage."""
    steps: tuple[str, ...] = ("backward/due_jobs",)
    if floor.calendar[elements].any():
        steps += ("backward/in_working_time",)
    may_pause = (floor.min_idle[elements] < NEVER).any()
    into_runs = "backward/in_runs" if may_pause else "backward/in_one_run"
    steps += ("backward/in_due_order", into_runs, "backward/latest_starts")
    inputs = (steps, TAKEN) if floor.shares_resource[elements].any() else (steps,)
    return Task(partial(plan, floor), inputs, PLACED)


def plan(floor: Floor, jobs: Columns, taken: Columns | None = None) -> Columns:
    """Takes step 4 on the rows of `latest_starts.sql`, and returns the rows of `placed`.

    `taken` has the runs that other elements already have on shared equipment. Within this function, times are in each
    element's working time. Only the result is in clock time.
    """
    size = len(jobs["job_key"])
    rows = _in_due_order(jobs)
    element = jobs["element_key"][rows]
    due = jobs["due"][rows]
    duration = jobs["duration"][rows]
    first = np.flatnonzero(openings(element, jobs["run"][rows]))
    latest = jobs["finish"][rows[first]] - duration[first]  # The latest start of each run.
    begin = latest
    if taken is not None:
        work = np.add.reduceat(duration, first) if size else duration
        begin = _cleared(floor, element[first], latest, work, taken)
        # Runs that touch each other after the move become one run.
        is_apart = openings(element[first]) | (begin != np.roll(begin + work, 1))
        first = first[is_apart]
        latest = latest[is_apart]
        begin = begin[is_apart]
    edges = np.append(first, size)

    is_optimal = filled(len(first))
    excess = filled(len(first))
    order = filled(size)
    judge(edges, begin, due, duration, is_optimal, excess)
    has_moved = begin != latest  # The paper's theorems say nothing about a run that has moved.
    is_optimal[has_moved] = -1
    excess[has_moved] = -1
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
    """Returns the numbers of the rows in the order of element and place. The places make a sort unnecessary."""
    element = jobs["element_key"] - jobs["element_key"].min(initial=NEVER)
    rows = filled(len(element))
    first_of_element = offsets(np.bincount(element))[element]
    rows[first_of_element + jobs["place"] - 1] = np.arange(len(element))
    return rows


def _cleared(floor: Floor, element: Ints, latest: Ints, work: Ints, taken: Columns) -> Ints:
    """Returns the start of each run, after the run has moved earlier until its equipment is free.

    `element`, `latest` and `work` have a row per run. The element whose work ends latest gets its times first.
    """
    begin = latest.copy()
    owner = taken["group_key"]
    start = taken["start_at"]
    finish = taken["finish_at"]
    calendars = floor.calendars
    calendar = floor.calendar[element]
    edges = np.append(np.flatnonzero(openings(element)), len(element))
    last_runs = edges[1:] - 1
    ends = calendars.finishes(calendar[last_runs], (latest + work)[last_runs])
    for place in np.argsort(-ends, kind="stable"):
        runs = slice(edges[place], edges[place + 1])
        key = element[edges[place]]
        if not floor.shares_resource[key]:
            continue
        mine = owner == floor.resource[key]
        own_calendar = filled(int(mine.sum()), floor.calendar[key])
        taken_begin = calendars.working_times(own_calendar, np.sort(start[mine]))
        taken_end = calendars.working_times(own_calendar, np.sort(finish[mine]))
        clear(begin[runs], work[runs], floor.min_idle[key], taken_begin, taken_end)
        owner = np.append(owner, floor.resource[element[runs]])
        start = np.append(start, calendars.starts(calendar[runs], begin[runs]))
        finish = np.append(finish, calendars.finishes(calendar[runs], begin[runs] + work[runs]))
    return begin
