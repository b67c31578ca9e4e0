"""Not enough time: find the dates that can be met, and plan backward again from those."""

from operator import itemgetter

import numpy as np

from engine.backends.base import Columns
from engine.kernels.jit import FAR
from engine.refusal import Refusal
from engine.search.anneal import Walker, typical_duration
from engine.search.budget import Budget
from engine.search.on_time import OnTime
from engine.search.rules import forward_plans, tightened
from engine.shop.board import Board
from engine.shop.goals import Cost, cost_of, cost_on, least_lateness
from engine.shop.rows import rows_of
from engine.shop.work import Placement, Work

_TINY = 30  # Jobs. A part this small also gets a short search, in the interpreter.
_SMALL = 100  # Jobs. A part this small never waits for the compiler.
_TABU_MOVES = 20_000
_SHORT_SEARCH = 1_000  # Jobs placed.
_LONG_SEARCHES = (2_000, 2_000, 20_000, 200_000, 4_000_000)  # Only while a frozen job is still out of reach.


def repair(work: Work) -> Columns:
    """Plans one part again so that nothing starts too early, with as little lateness as a few quick passes find."""
    _refuse_frozen_links(work)
    board = forward_board(work)
    cost, plan = _least_late(board)
    if cost[0]:
        raise _why_not(board, plan)
    dues = work.attained(plan)
    backward = Board(work, dues=dues)
    backward.take(plan)
    backward.justify()
    return rows_of(backward, dues)


def forward_board(work: Work) -> Board:
    """A job that nothing holds back may start far enough before the present plan to make way for all others."""
    first, last = int(work.present.start.min()), int(work.present.finish.max())
    return Board(work, since=max(first - (last - first) - int(work.least_duration.sum(dtype=float)), -FAR))


def _least_late(board: Board) -> tuple[Cost, Placement]:
    work, goal, is_large = board.work, least_lateness(board.work), board.work.is_large.any()
    plans = ((cost_of(board, goal), plan) for plan in forward_plans(board))
    best = next(plans)
    while any(best[0]) and (best[0][0] or not is_large) and (other := next(plans, None)):
        best = other if other[0] < best[0] else best
    while any(best[0]) and not is_large:
        plan = tightened(board, best[1])
        if (cost := cost_of(board, goal)) >= best[0]:
            break
        best = cost, plan
    if any(best[0]) and work.size > _SMALL and not is_large and (on_time := OnTime(board)).may_beat(best[1]):
        plan = on_time.search(best[1], goal, Budget(iterations=_TABU_MOVES))
        best = min(best, (cost_on(board, goal, plan), plan), key=itemgetter(0))
    if not any(best[0]) or not len(board.jobs) or not (best[0][0] or work.size <= _TINY) or _out_of_reach(board):
        return best
    walker = Walker(board, goal, best[1], seed=0)
    for placings in (_SHORT_SEARCH, *_LONG_SEARCHES):
        walker.advance(placings // work.size + 1, typical_duration(board), 0.0, compiled=False)
        if not walker.cost[0]:
            break
    return walker.cost, walker.best()


def _refuse_frozen_links(work: Work) -> None:
    links = work.links.only(work.is_frozen[work.links.source] & work.is_frozen[work.links.target])
    for link in np.flatnonzero(work.frozen_finish[links.source] + links.lag > work.fixed_at[links.target])[:1]:
        raise Refusal("unreachable", work.key[[links.source[link], links.target[link]]])


def _out_of_reach(board: Board) -> list[int]:
    """The jobs that miss a frozen successor even if no job ever waits for a machine."""
    work, priors = board.work, board.links.turned
    start = priors.most_ahead(work.start_limit, work.least_duration[priors.target] + priors.lag)
    return np.flatnonzero(~work.is_frozen & (start + work.least_duration > work.finish_limit)).tolist()


def _why_not(board: Board, plan: Placement) -> Refusal:
    work = board.work
    for job in _out_of_reach(board) or np.flatnonzero(~work.is_frozen & (plan.finish > work.finish_limit)).tolist():
        links = work.links.only((work.links.source == job) & work.is_frozen[work.links.target])
        return Refusal("unreachable", work.key[[job, links.target[np.argmin(work.fixed_at[links.target] - links.lag)]]])
    job = int(np.argmax(plan.is_adrift))
    element = work.element[plan.option]
    frozen = np.flatnonzero(work.is_frozen & (element == element[job]) & (plan.unit == plan.unit[job]))
    return Refusal("adrift", work.key[[job, *frozen[:1]]], element[job])
