"""A schedule as the rows of the table `placed`."""

from collections.abc import Iterable

import numpy as np

from engine.backends.base import Columns
from engine.base.clock import NEVER
from engine.kernels.arrays import Ints, count_within, filled, openings
from engine.kernels.jit import Kernel
from engine.shop.placer import Placer
from engine.shop.rules.changeovers import changed_over
from engine.shop.rules.loads import load_edge
from engine.shop.rules.pauses import element_of, pause_between
from engine.shop.tables import PlacerState, ShopTables
from engine.shop.tanks import with_one_batch_to_a_unit

_TIMES = ("start_at", "finish_at", "duration", "due", "setup_at")
PLACED = ("job_key", "element_key", "unit", "run", *_TIMES, "is_optimal", "excess", "choice")


def rows_of(backward: Placer, dues: Ints) -> Columns:
    """Returns the rows of `placed` for the schedule that a backward placer holds.

    A stranded job is marked by a `due` that lies before its finish. If batches in tanks need other units, the placer is
    loaded with the changed schedule.
    """
    shop = backward.shop
    schedule = backward.schedule()
    if len(shop.tethers.stays.job):
        tidy = with_one_batch_to_a_unit(shop, schedule)
        if tidy is not schedule:
            schedule = tidy
            backward.load(schedule)
    element = shop.modes.element[schedule.mode]
    setup_at = filled(shop.size, NEVER)
    opener = filled(shop.size, -1)
    if len(backward.state.units):
        last_job = filled(len(backward.tables.elements), -1)
        _find_runs(backward.tables, backward.state, last_job, setup_at, opener)
    return {
        "job_key": shop.key,
        "element_key": element,
        "unit": np.maximum(schedule.unit, 0) + 1,
        "run": _run_numbers(element, schedule.unit, schedule.start, opener),
        "start_at": schedule.start,
        "finish_at": schedule.finish,
        "duration": shop.modes.duration[schedule.mode],
        "due": np.where(schedule.is_stranded, schedule.finish - 1, shop.needed_at(dues, schedule)),
        "setup_at": setup_at,
        "is_optimal": filled(shop.size, -1),
        "excess": filled(shop.size, -1),
        "choice": shop.modes.choice[schedule.mode],
    }


def joined(parts: Iterable[Columns], names: Iterable[str] = PLACED) -> Columns:
    """Returns the rows of all the parts, in the columns `names`. A single part comes back with all its columns."""
    listed = list(parts)
    if len(listed) == 1:
        return listed[0]
    return {name: np.concatenate([filled(0), *(part[name] for part in listed)]) for name in names}


@Kernel
def _find_runs(shop: ShopTables, state: PlacerState, last_job: Ints, setup_at: Ints, opener: Ints) -> None:
    """Fills `setup_at` and `opener` for the jobs that are on a unit. The shop must be mirrored.

    `setup_at` gets the real time at which a job's changeover starts, if the job has one. `opener` gets the job that
    opens the job's run in the kernel's time. `last_job` is working space, with -1 for each element.
    """
    slots = state.slots
    for unit in range(len(state.units)):
        job = state.units[unit].first_job
        while job >= 0:
            slot = slots[job]
            element = element_of(shop, slots, job)
            last = load_edge(slots, job, True) if shop.has_ovens else job
            free_at = changed_over(shop, slots, last, slot.end, slots[last].after) if shop.has_changeovers else slot.end
            if free_at > slot.end:
                setup_at[job] = -free_at
            other = last_job[element]
            opener[job] = job
            if other >= 0 and slots[other].unit == unit and pause_between(shop, slots, other, job) <= 0:
                opener[job] = opener[other]
            last_job[element] = job
            job = slot.after


def _run_numbers(element: Ints, unit: Ints, start: Ints, opener: Ints) -> Ints:
    """Returns the number of each job's run, from 1 in time order on each element. A job on no unit gets 0."""
    jobs = np.flatnonzero(opener >= 0)
    run_start = start.copy()
    np.minimum.at(run_start, opener[jobs], start[jobs])
    runs = jobs[opener[jobs] == jobs]
    turn = np.unique(run_start[runs], return_inverse=True)[1]
    runs = runs[np.argsort(turn * len(unit) + unit[runs])]  # Much quicker than one sort by three keys.
    smallest_type = np.min_scalar_type(element.max(initial=0))
    runs = runs[np.argsort(element[runs].astype(smallest_type), kind="stable")]
    number = filled(len(opener) + 1)  # The last row stays 0, for the jobs whose opener is -1.
    number[runs] = count_within(openings(element[runs])) + 1
    return number[opener]
