"""The tabu search itself: take up a plan, then make the best allowed move again and again."""

from engine.kernels.jit import NEVER, inline, kernel
from engine.kernels.tabu.choice import forbid_undoing
from engine.kernels.tabu.graph import join, reorder, retime, sweep
from engine.kernels.tabu.moves import offer_moves
from engine.kernels.tabu.state import CHOSEN, EARLIER, FALLBACK, TRANSFER, Layout, Record, Records, Walk, stop_of


@kernel()
def take_up(walk: Walk, layout: Layout) -> None:
    """Make this the current plan, with every job as early as its sequences allow."""
    nobody = len(walk.order)
    for stop in range(nobody, len(walk.front)):
        join(walk, stop, stop)
    for rank in range(nobody - 1, -1, -1):
        job = layout.order[rank]
        unit = layout.unit[job]
        walk.order[rank] = job
        walk.jobs[job].rank = rank
        _place(walk, job, layout.option[job], unit, stop_of(walk, unit))
    retime(walk, 0, nobody - 1)


@kernel()
def measure(side: Records, arcs: Records, order: Records) -> None:
    """Work out the longest paths from one side, in an order that starts there."""
    sweep(side, arcs, order, 0, len(order), 1)


@kernel()
def advance(walk: Walk, best: Layout, moves: int, patience: int, target: int) -> int:
    """Make up to this many moves and return how many were made. `best` gets the latest best plan since any kicks.

    It ends early at the target, or once `patience` moves in a row have brought no new best.
    """
    status = walk.status[0]
    made = 0
    while made < moves and status.stale < patience and status.best > target:
        for row in range(len(walk.moves)):
            walk.moves[row].estimate = walk.moves[row].draw = NEVER
        offer_moves(walk)
        move = walk.moves[CHOSEN if walk.moves[CHOSEN].draw < NEVER else FALLBACK]
        made += 1
        status.clock += 1
        status.stale += 1
        if move.draw == NEVER:
            status.stale = patience
            break
        forbid_undoing(walk, move)
        _make(walk, move)
        if status.finish < status.best or status.kicks > 0:
            status.kicks = max(status.kicks - 1, 0)
            status.best, status.stale = status.finish, 0
        if status.finish == status.best:
            _save(walk, best)
    return made


@inline
def _make(walk: Walk, move: Record) -> None:
    front, back, jobs, nobody = walk.front, walk.back, walk.jobs, len(walk.order)
    job, option, unit = move.job, move.option, move.unit
    if move.kind != TRANSFER:
        option, unit = jobs[job].option, jobs[job].unit
    join(walk, front[job].mate, back[job].mate)
    before = front[move.anchor].mate if move.kind == EARLIER else move.anchor
    _place(walk, job, option, unit, before)
    after = back[job].mate
    low = high = jobs[job].rank
    if before < nobody:
        high = max(high, jobs[before].rank)
    if after < nobody:
        low = min(low, jobs[after].rank)
    reorder(walk, low, high)
    retime(walk, low, high)


@inline
def _place(walk: Walk, job: int, option: int, unit: int, before: int) -> None:
    after = before if unit < 0 else walk.back[before].mate
    walk.jobs[job].option, walk.jobs[job].unit = option, unit
    walk.front[job].duration = walk.back[job].duration = walk.options[option].duration
    join(walk, before, job)
    join(walk, job, after)


@inline
def _save(walk: Walk, best: Layout) -> None:
    for at in range(len(walk.order)):
        best.order[at] = walk.order[at]
        best.option[at], best.unit[at] = walk.jobs[at].option, walk.jobs[at].unit
