"""Keep the best of the moves on offer, and remember which moves would undo recent ones."""

from engine.kernels.jit import inline
from engine.kernels.tabu.state import CHOSEN, EARLIER, FALLBACK, LATER, TRANSFER, Record, Walk, below, draw, slot

_MOST_PAIRS_CHECKED = 64  # So that a block of many thousands of jobs does not cost the square of its length.


@inline
def offer(walk: Walk, estimate: int, kind: int, job: int, anchor: int, option: int, unit: int) -> None:
    """Consider a move. Ties fall at random, and a forbidden move counts only if it promises a new best."""
    status, chosen = walk.status[0], walk.moves[CHOSEN]
    if status.kicks > 0:
        estimate = status.best
    if estimate > chosen.estimate:
        return
    lot = draw(status)
    if estimate == chosen.estimate and lot > chosen.draw:
        return
    if estimate >= status.best and _is_forbidden(walk, kind, job, anchor, unit):
        chosen = walk.moves[FALLBACK]
        if lot > chosen.draw:
            return
    chosen.estimate, chosen.draw, chosen.kind = estimate, lot, kind
    chosen.job, chosen.anchor, chosen.option, chosen.unit = job, anchor, option, unit


@inline
def _is_forbidden(walk: Walk, kind: int, job: int, anchor: int, unit: int) -> bool:
    tabu, clock = walk.tabu, walk.status[0].clock
    if kind == TRANSFER:
        return tabu[slot(tabu, job, -2 - unit)] > clock
    passed = anchor
    for _ in range(_MOST_PAIRS_CHECKED):
        if passed == job:
            break
        if tabu[slot(tabu, passed, job) if kind == LATER else slot(tabu, job, passed)] > clock:
            return True
        passed = walk.front[passed].mate if kind == LATER else walk.back[passed].mate
    return False


@inline
def forbid_undoing(walk: Walk, move: Record) -> None:
    """Before a move is made, forbid for a while the unit that it leaves or the orders that it reverses."""
    tabu, status, job = walk.tabu, walk.status[0], move.job
    until = status.clock + status.tenure + below(status, status.tenure + 1)
    if move.kind == TRANSFER:
        tabu[slot(tabu, job, -2 - walk.jobs[job].unit)] = until + status.tenure
        return
    passed = move.anchor
    while passed != job:
        tabu[slot(tabu, passed, job) if move.kind == EARLIER else slot(tabu, job, passed)] = until
        passed = walk.front[passed].mate if move.kind == LATER else walk.back[passed].mate
