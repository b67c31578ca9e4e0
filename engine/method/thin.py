"""Plans a band of thin stages. The band is fetched once, and is then planned stage by stage in memory.

Step 4 and the cells use the same code as any other stage. Steps 1 to 3 and step 5 give the same rows as the queries in
`sql/backward/`, and plain free jobs get the same rows as from the placer. `tests/method/test_bands.py` checks that both
ways give the same plans.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from engine.backends.base import Columns, Task
from engine.base.clock import FAR, NEVER
from engine.kernels.arrays import Flags, Ints, Numbering, count_within, filled, least_by, openings
from engine.method import cells, lines
from engine.method.bands import Band
from engine.method.levels import NO_CELL, Stage
from engine.shop.floor import Floor
from engine.shop.network import Network
from engine.shop.rows import PLACED, joined

_TAKEN = ("group_key", "start_at", "finish_at")
_OF_A_FREE_JOB = {"unit": 1, "run": 0, "setup_at": NEVER, "is_optimal": -1, "excess": -1, "choice": 0}


def task(floor: Floor, band: Band, further_rows: tuple[str, ...]) -> Task:
    """Returns the task that plans all stages of a thin band."""
    inputs = cells.inputs(further_rows) if band.has_cells else dict(cells.NETWORK)
    if floor.shares_resource[band.lines].any():
        inputs["taken"] = lines.TAKEN
    return Task(
        partial(_plan, floor, band.stages, tuple(inputs)), tuple(inputs.values()), PLACED, needs_all_groups=True
    )


class _ByStage:
    """Rows that can be looked up by their stage."""

    def __init__(self, rows: Columns) -> None:
        self._rows = _only(rows, np.argsort(rows["stage"]))

    def __getitem__(self, stage: Stage) -> Columns:
        first, end = self._rows["stage"].searchsorted((stage.number, stage.number + 1))
        return _only(self._rows, slice(first, end))


def _plan(floor: Floor, stages: list[Stage], names: tuple[str, ...], *inputs: Columns) -> Columns:
    return joined(_walk(floor, stages, dict(zip(names, inputs, strict=True))))


def _walk(floor: Floor, stages: list[Stage], given: dict[str, Columns]) -> Iterator[Columns]:
    """Plans one stage after another, and yields the rows of `placed` for the lines and the cells of each stage."""
    jobs = given.pop("jobs")
    links = given.pop("links")
    needs = given.pop("dues")
    taken = given.pop("taken", None)
    number = Numbering(jobs["job_key"])
    due = least_by(len(number), number(needs["job_key"]), needs["due"], NEVER)
    start = filled(len(number))
    is_line = jobs["group_key"] == NO_CELL
    is_inner = links["from_stage"] == links["stage"]
    line_jobs = _ByStage(_only(jobs, is_line))
    onward = _ByStage(_only(links, ~is_inner))
    given |= {"jobs": _only(jobs, ~is_line), "links": _only(links, is_inner)}
    if "paths" in given:
        given["paths"] = _only(given["paths"], given["paths"]["group_key"] != NO_CELL)
    of_cells = {name: _ByStage(rows) for name, rows in given.items()}
    for stage in stages:
        if len(stage.lines):
            jobs = line_jobs[stage]
            is_shared = taken is not None and floor.shares_resource[stage.lines].any()
            found = latest_starts(floor, jobs, due[number(jobs["job_key"])])
            planned = lines.plan(floor, found, taken if is_shared else None)
            yield planned
            start[number(planned["job_key"])] = planned["start_at"]
            if taken is not None and is_shared:
                taken = joined([taken, _runs(floor, planned)], _TAKEN)
        if stage.has_cells:
            rows = {name: each[stage] for name, each in of_cells.items()}
            jobs = rows["jobs"] | {"due": due[number(rows["jobs"]["job_key"])]}
            if stage.is_level or not _keep_clock_time(floor, jobs):
                planned = cells.plan(floor, rows | {"dues": _only(jobs, jobs["due"] < NEVER)})
            else:
                planned = _just_in_time(jobs, rows["links"])
            yield planned
            start[number(planned["job_key"])] = planned["start_at"]
        links = onward[stage]
        readiness = np.maximum(start[number(links["to_key"])] - links["lag"], -FAR)  # Step 5.
        np.minimum.at(due, number(links["from_key"]), readiness)


def latest_starts(floor: Floor, jobs: Columns, clock_due: Ints) -> Columns:
    """Takes steps 1 to 3, and returns rows like those of `latest_starts.sql`. `clock_due` is when each job is due."""
    due = floor.calendars.working_times(floor.calendar[jobs["element_key"]], clock_due)
    order = np.lexsort((jobs["job_key"], -jobs["duration"], due, jobs["element_key"]))
    element = jobs["element_key"][order]
    duration = jobs["duration"][order]
    due = due[order]
    opens_element = openings(element)
    before = count_within(opens_element)
    total = duration.cumsum()
    first_of_element = np.arange(len(order)) - before
    work_done = total - (total - duration)[first_of_element]  # P(k) in the paper.

    room = due - work_done
    opens_run = opens_element.copy()
    gap_after = _least_from_here(room, element)[1:] - room[:-1]
    opens_run[1:] |= gap_after >= np.maximum(floor.min_idle[element[1:]], 1)
    run = opens_run.cumsum() - 1
    return {
        "element_key": element,
        "run": run,
        "place": before + 1,
        "job_key": jobs["job_key"][order],
        "duration": duration,
        "clock_due": clock_due[order],
        "due": due,
        "finish": work_done + np.minimum.reduceat(room, opens_run.nonzero()[0])[run],
    }


def _least_from_here(values: Ints, element: Ints) -> Ints:
    """For each row, returns the least value from that row to its element's last row. Rows are sorted by element."""
    order = np.lexsort((values, element))
    rank = filled(len(values))
    rank[order] = np.arange(len(values))
    least_rank = np.minimum.accumulate(rank[::-1])[::-1]
    return values[order[least_rank]]


def _keep_clock_time(floor: Floor, jobs: Columns) -> bool:
    """Returns whether none of these free jobs is frozen or can have to wait for a calendar."""
    has_hours = (floor.calendar[jobs["element_key"]] > 0) & (jobs["duration"] > 0)
    return not (has_hours | (jobs["fixed_at"] != NEVER)).any()


def _just_in_time(jobs: Columns, links: Columns) -> Columns:
    """Returns the rows of `placed` for free jobs that keep clock time. Each job finishes exactly when it is due.

    The placer would find the same times, but it takes far longer to set up.
    """
    jobs = _only(jobs, np.argsort(jobs["job_key"]))
    size = len(jobs["job_key"])
    duration = jobs["duration"]
    finish = jobs["due"]
    if len(links["lag"]):
        source = jobs["job_key"].searchsorted(links["from_key"])
        target = jobs["job_key"].searchsorted(links["to_key"])
        network = Network(size, source, target, links["lag"])
        finish = -network.most_ahead(-finish, duration[network.target] + network.lag)
    alike = {name: filled(size, value) for name, value in _OF_A_FREE_JOB.items()}
    return jobs | alike | {"start_at": finish - duration, "finish_at": finish, "due": finish}


def _runs(floor: Floor, planned: Columns) -> Columns:
    """Returns a row for each planned run, as `new_runs.sql` does. `planned` must be sorted by element and time."""
    opens = openings(planned["element_key"], planned["run"])
    return {
        "group_key": floor.resource[planned["element_key"][opens]],
        "start_at": planned["start_at"][opens],
        "finish_at": planned["finish_at"][np.roll(opens, -1)],
    }


def _only(rows: Columns, chosen: Flags | Ints | slice) -> Columns:
    return {name: column[chosen] for name, column in rows.items()}
