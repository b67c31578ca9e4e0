"""A plan as the rows of the table `placed`."""

from collections.abc import Iterable

import numpy as np

from engine.backends.base import Columns
from engine.kernels.jit import NEVER, Ints, filled
from engine.kernels.shop.runs import find_runs
from engine.shop.arrays import count_within, openings
from engine.shop.board import Board

_TIMES = ("start_at", "finish_at", "duration", "due", "setup_at")
PLACED = ("job_key", "element_key", "unit", "run", *_TIMES, "is_optimal", "excess")


def rows_of(board: Board, dues: Ints) -> Columns:
    """The plan on a mirrored board. A job that cannot join its continuous run is marked by being overdue."""
    work, plan = board.work, board.placement()
    element, setup_end, opener = work.element[plan.option], filled(work.size, -NEVER), filled(work.size, -1)
    find_runs.on(work.size)(board.shop, board.plan, filled(len(board.shop.element), -1), setup_end, opener)
    return {
        "job_key": work.key,
        "element_key": element,
        "unit": np.maximum(plan.unit, 0) + 1,
        "run": _run_numbers(element, plan.unit, plan.start, opener),
        "start_at": plan.start,
        "finish_at": plan.finish,
        "duration": work.duration[plan.option],
        "due": np.where(plan.is_adrift, plan.finish - 1, work.needed_at(dues, plan.start)),
        "setup_at": -setup_end,
        "is_optimal": filled(work.size, -1),
        "excess": filled(work.size, -1),
    }


def joined(parts: Iterable[Columns], names: Iterable[str] = PLACED) -> Columns:
    listed = list(parts)
    return listed[0] if len(listed) == 1 else {n: np.concatenate([filled(0), *(p[n] for p in listed)]) for n in names}


def _run_numbers(element: Ints, unit: Ints, start: Ints, opener: Ints) -> Ints:
    """From 1 in time order on each element, and 0 for a free job."""
    jobs = np.flatnonzero(opener >= 0)
    run_start = start.copy()
    np.minimum.at(run_start, opener[jobs], start[jobs])
    runs = jobs[opener[jobs] == jobs]
    turn = np.unique(run_start[runs], return_inverse=True)[1]
    runs = runs[np.argsort(turn * len(unit) + unit[runs])]  # Much quicker than one sort by three keys.
    runs = runs[np.argsort(element[runs].astype(np.min_scalar_type(element.max(initial=0))), kind="stable")]
    number = filled(len(opener) + 1)
    number[runs] = count_within(openings(element[runs])) + 1
    return number[opener]
