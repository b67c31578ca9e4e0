"""The tabu search itself: take up a plan, then make the best allowed move again and again."""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from engine.base.clock import NEVER
from engine.kernels.jit import Kernel, inline
from engine.search.tabu.choice import forbid_undoing
from engine.search.tabu.graph import join, reorder, retime, sweep
from engine.search.tabu.moves import offer_moves
from engine.search.tabu.state import (
    ARC,
    CHOSEN,
    EARLIER,
    FALLBACK,
    SIDE,
    TRANSFER,
    Fields,
    RecordArray,
    Selection,
    TabuState,
    stop_of,
)


@Kernel
def take_up(state: TabuState, selection: Selection) -> None:
    """Make this selection the current plan, with every job as early as the units' sequences allow."""
    nobody = len(state.order)
    for stop in range(nobody, len(state.front)):
        join(state, stop, stop)
    for rank in range(nobody - 1, -1, -1):
        job = selection.order[rank]
        unit = selection.unit[job]
        state.order[rank] = job
        state.jobs[job].rank = rank
        _place(state, job, selection.mode[job], unit, stop_of(state, unit))
    retime(state, 0, nobody - 1)


@Kernel
def measure(side: Annotated[RecordArray, SIDE], arcs: Annotated[RecordArray, ARC], order: NDArray[np.uint32]) -> None:
    """Work out the longest paths from one side. `order` lists the jobs in topological order from that side."""
    sweep(side, arcs, order, 0, len(order), 1)


@Kernel
def advance(state: TabuState, best: Selection, moves: int, patience: int, target: int) -> int:
    """Make up to this many moves, and return how many were made.

    `best` receives the latest of the best plans since the last kick, which is a random move. The search ends early at
    the `target`, or once `patience` moves in a row have brought no new best plan.
    """
    status = state.status[0]
    made = 0
    while made < moves and status.stale < patience and status.best > target:
        for row in range(len(state.moves)):
            state.moves[row].estimate = NEVER
            state.moves[row].draw = NEVER
        offer_moves(state)
        move = state.moves[CHOSEN if state.moves[CHOSEN].draw < NEVER else FALLBACK]
        made += 1
        status.clock += 1
        status.stale += 1
        if move.draw == NEVER:
            status.stale = patience
            break
        forbid_undoing(state, move)
        _make(state, move)
        if status.finish < status.best or status.kicks > 0:
            status.kicks = max(status.kicks - 1, 0)
            status.best = status.finish
            status.stale = 0
        if status.finish == status.best:
            _save(state, best)
    return made


@inline
def _make(state: TabuState, move: Fields) -> None:
    """Make the move, and bring the topological order and all times up to date."""
    front = state.front
    back = state.back
    jobs = state.jobs
    nobody = len(state.order)
    job = move.job
    mode = move.mode
    unit = move.unit
    if move.kind != TRANSFER:
        mode = jobs[job].mode
        unit = jobs[job].unit
    join(state, front[job].neighbour, back[job].neighbour)
    before = front[move.anchor].neighbour if move.kind == EARLIER else move.anchor
    _place(state, job, mode, unit, before)
    after = back[job].neighbour
    low = jobs[job].rank
    high = jobs[job].rank
    if before < nobody:
        high = max(high, jobs[before].rank)
    if after < nobody:
        low = min(low, jobs[after].rank)
    reorder(state, low, high)
    retime(state, low, high)


@inline
def _place(state: TabuState, job: int, mode: int, unit: int, before: int) -> None:
    """Give the job this mode, and link it into this unit's sequence just behind `before`, which may be the stop."""
    after = before if unit < 0 else state.back[before].neighbour
    state.jobs[job].mode = mode
    state.jobs[job].unit = unit
    duration = state.modes[mode].duration
    state.front[job].duration = duration
    state.back[job].duration = duration
    join(state, before, job)
    join(state, job, after)


@inline
def _save(state: TabuState, best: Selection) -> None:
    for at in range(len(state.order)):
        best.order[at] = state.order[at]
        best.mode[at] = state.jobs[at].mode
        best.unit[at] = state.jobs[at].unit
