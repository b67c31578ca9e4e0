"""Keep the best of the moves on offer, and remember which moves would undo recent ones."""

from engine.kernels.jit import inline
from engine.search.tabu.state import CHOSEN, EARLIER, FALLBACK, LATER, TRANSFER, Fields, TabuState, below, draw, slot

_MOST_PAIRS_CHECKED = 64  # So that a block of many thousands of jobs does not cost the square of its length.


@inline
def offer(state: TabuState, estimate: int, kind: int, job: int, anchor: int, mode: int, unit: int) -> None:
    """Keep this move in `state.moves` if it is the best on offer so far.

    Ties fall at random. A forbidden move counts only if its estimate promises a new best plan, and otherwise it may
    become the fallback. While kicks are left, all moves tie.
    """
    status = state.status[0]
    chosen = state.moves[CHOSEN]
    if status.kicks > 0:
        estimate = status.best
    if estimate > chosen.estimate:
        return
    lot = draw(status)
    if estimate == chosen.estimate and lot > chosen.draw:
        return
    if estimate >= status.best and _is_forbidden(state, kind, job, anchor, unit):
        chosen = state.moves[FALLBACK]
        if lot > chosen.draw:
            return
    chosen.estimate = estimate
    chosen.draw = lot
    chosen.kind = kind
    chosen.job = job
    chosen.anchor = anchor
    chosen.mode = mode
    chosen.unit = unit


@inline
def _is_forbidden(state: TabuState, kind: int, job: int, anchor: int, unit: int) -> bool:
    """Whether the move would undo a recent move, by going back to a unit or by restoring an order of two jobs."""
    tabu = state.tabu
    clock = state.status[0].clock
    if kind == TRANSFER:
        return tabu[slot(tabu, job, -2 - unit)] > clock
    passed = anchor
    for _ in range(_MOST_PAIRS_CHECKED):
        if passed == job:
            break
        row = slot(tabu, passed, job) if kind == LATER else slot(tabu, job, passed)
        if tabu[row] > clock:
            return True
        passed = state.front[passed].neighbour if kind == LATER else state.back[passed].neighbour
    return False


@inline
def forbid_undoing(state: TabuState, move: Fields) -> None:
    """Before a move is made, forbid for a while the unit that it leaves or the orders that it reverses."""
    tabu = state.tabu
    status = state.status[0]
    job = move.job
    until = status.clock + status.tenure + below(status, status.tenure + 1)
    if move.kind == TRANSFER:
        tabu[slot(tabu, job, -2 - state.jobs[job].unit)] = until + status.tenure
        return
    passed = move.anchor
    while passed != job:
        row = slot(tabu, passed, job) if move.kind == EARLIER else slot(tabu, job, passed)
        tabu[row] = until
        passed = state.front[passed].neighbour if move.kind == LATER else state.back[passed].neighbour
