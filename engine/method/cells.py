"""Cells, and the free jobs between levels: one backward dispatch, with most work upstream first."""

from functools import partial

import numpy as np

from engine.backends.base import Columns, Task
from engine.kernels.jit import NEVER
from engine.shop.arrays import Flags, least_by, sum_by
from engine.shop.board import LARGE, Board
from engine.shop.floor import Floor
from engine.shop.rows import PLACED, rows_of
from engine.shop.seating import seat
from engine.shop.work import Rows, Work

_INPUTS = ("backward/cell_jobs", "backward/cell_links", "backward/cell_options", "backward/cell_dues")


def task(floor: Floor) -> Task:
    """Plans the cells of one stage."""
    return Task(partial(_plan, floor), _INPUTS, PLACED)


def _plan(floor: Floor, *inputs: Columns) -> Columns:
    work = Work(floor, Rows(*inputs))
    board = Board(work, dues=work.due)
    seats, has_gaps = seat(work, board.frozen), _may_leave_gaps(work)

    def dispatched(thrifty: bool) -> Columns:
        board.dispatch(-board.work_ahead, seats, thrifty)
        board.justify(has_gaps)
        return rows_of(board, work.due)

    rows = dispatched(thrifty=True)
    is_small = np.bincount(work.group) <= LARGE
    if board.shop.has_setups and is_small.any():  # Saving changeovers can cost more than it saves.
        other = dispatched(thrifty=False)
        starts = [least_by(len(is_small), work.group, each["start_at"], NEVER) for each in (rows, other)]
        is_better = (is_small & (starts[1] > starts[0]))[work.group]
        rows = {name: np.where(is_better, other[name], rows[name]) for name in PLACED}
    return rows


def _may_leave_gaps(work: Work) -> Flags:
    """The jobs of the cells that dispatch alone may leave earlier than they need to be."""
    floor, element = work.floor, work.element
    has_rules = (floor.min_idle > 0) | (floor.shares_equipment & (floor.hours > 0))
    is_small = np.bincount(work.group) <= LARGE
    is_odd = work.is_shared & (has_rules[element] | work.is_frozen[work.option_job])
    is_odd |= (floor.has_setups[element] | (np.diff(work.option_from) > 1)[work.option_job]) & is_small[
        work.group[work.option_job]
    ]
    return (sum_by(len(is_small), work.group[work.option_job], is_odd.astype(np.int64)) > 0)[work.group]
