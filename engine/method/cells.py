"""Cells, and the free jobs between levels: one backward dispatch, with most work upstream first."""

from functools import partial

import numpy as np

from engine.backends.base import Columns, Task
from engine.kernels.jit import NEVER
from engine.method.upstream import PATHS
from engine.shop.arrays import Flags, least_by
from engine.shop.board import Board
from engine.shop.floor import Floor
from engine.shop.rows import PLACED, rows_of
from engine.shop.seating import seat
from engine.shop.work import Rows, Work

_INPUTS = (PATHS, "backward/cell_jobs", "backward/cell_links", "backward/cell_options", "backward/cell_dues")


def task(floor: Floor) -> Task:
    """Plans the cells of one stage."""
    return Task(partial(_plan, floor), _INPUTS, PLACED)


def _plan(floor: Floor, paths: Columns, *inputs: Columns) -> Columns:
    work = Work(floor, Rows(*inputs))
    board = Board(work, dues=work.due)
    beyond = -least_by(work.size, work.number(paths["job_key"]), -paths["work"], 0)
    rank, seats, has_gaps = -board.work_ahead(beyond), seat(work, board.frozen), _may_leave_gaps(work)

    def dispatched(thrifty: bool) -> Columns:
        board.dispatch(rank, seats, thrifty)
        if has_gaps.any():
            board.justify(has_gaps)
        return rows_of(board, work.due)

    rows = dispatched(thrifty=True)
    if board.shop.has_setups and not work.is_large.all():  # Saving changeovers can cost more than it saves.
        other = dispatched(thrifty=False)
        starts = [least_by(work.size, work.group, each["start_at"] - beyond, NEVER) for each in (rows, other)]
        is_better = (starts[1] > starts[0])[work.group] & ~work.is_large
        rows = {name: np.where(is_better, other[name], rows[name]) for name in PLACED}
    return rows


def _may_leave_gaps(work: Work) -> Flags:
    """The jobs of the cells that dispatch alone may leave earlier than they need to be.

    What changeovers and alternatives leave is small, so a large cell is spared the search for it.
    """
    floor, element, job = work.floor, work.element, work.option_job
    has_rules = (floor.min_idle > 0) | (floor.shares_equipment & (floor.hours > 0))
    has_choices = floor.has_setups[element] | (np.diff(work.option_from) > 1)[job]
    is_odd = (work.is_shared & (has_rules[element] | work.is_frozen[job])) | (has_choices & ~work.is_large[job])
    return (np.bincount(work.group[job[is_odd]], minlength=work.size) > 0)[work.group]
