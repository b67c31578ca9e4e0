"""Not enough time: find the dates that can be met, and plan backward again from those."""

from collections.abc import Iterator

import numpy as np

from engine.backends.base import Columns
from engine.kernels.jit import FAR, NEVER, Ints, filled
from engine.refusal import Refusal
from engine.search.anneal import Walker, typical_duration
from engine.shop.arrays import Numbering, least_by
from engine.shop.board import Board
from engine.shop.goals import Cost, cost_of, least_lateness
from engine.shop.rows import rows_of
from engine.shop.seating import Seats, seat
from engine.shop.work import LARGE, Placement, Work

_TINY = 30  # Jobs. A part this small also gets a short search, in the interpreter.
_SHORT_SEARCH = 1_000  # Jobs placed.
_LONG_SEARCHES = (2_000, 2_000, 20_000, 200_000, 4_000_000)  # Only while a frozen job is still out of reach.


def repair(work: Work) -> Columns:
    """Plans one part again so that nothing starts too early, with as little lateness as a few quick passes find."""
    _refuse_frozen_links(work)
    board = forward_board(work)
    cost, plan = least_late(board)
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


def least_late(board: Board) -> tuple[Cost, Placement]:
    work, goal = board.work, least_lateness(board.work)
    best: tuple[Cost, Placement] | None = None
    for plan in _forward_plans(board):
        cost = cost_of(board, goal)
        best = (cost, plan) if best is None or cost < best[0] else best
        if not any(cost) or (work.size > LARGE and not cost[0]):
            return best
    assert best is not None
    while work.size <= LARGE and (again := (_tightened(board, best[1]), cost_of(board, goal)))[1] < best[0]:
        best = again[::-1]
    if not len(board.jobs) or not (best[0][0] or work.size <= _TINY) or _out_of_reach(board):
        return best
    walker = Walker(board, goal, best[1], seed=0)
    for placings in (_SHORT_SEARCH, *_LONG_SEARCHES):
        walker.advance(placings // work.size + 1, typical_duration(board), 0.0, compiled=False)
        if not walker.cost[0]:
            break
    return walker.cost, walker.best()


def _forward_plans(board: Board) -> Iterator[Placement]:
    """The backward plan's own order comes first, since it lets slip only what must."""
    work, seats = board.work, Seats.of(board.work, board.work.present)
    for rank in _ranks(board):
        if work.size <= LARGE:
            yield board.serial(rank, seats)
        yield board.dispatch(rank, seats, thrifty=True)
        if board.shop.has_setups:
            yield board.dispatch(rank, seats)
    if len(board.plan.block):
        try:
            yield board.serial(work.present.start, seat(work, board.frozen))
        except Refusal:
            return


def _ranks(board: Board) -> Iterator[Ints]:
    """By start in the backward plan, by latest start with no waiting, and by due date. Each also by priority first."""
    work, links = board.work, board.links
    classes = Numbering(work.priority)
    own_class = least_by(work.size, work.due_job, classes(work.priority), len(classes))
    urgency = -links.most_ahead(-np.where(work.finish_limit < NEVER, -1, own_class))
    due = np.minimum(work.due_by_job(work.due), work.finish_limit)

    def times() -> Iterator[Ints]:
        yield work.present.start
        lengths = work.least_duration[links.target] + links.lag
        yield (latest := -links.most_ahead(-due, lengths) - work.least_duration)
        yield _places(latest, -links.most_ahead(-due))

    for time in times():
        if urgency.min() < urgency.max():
            yield _places(time, urgency)
        yield time


def _places(*keys: Ints) -> Ints:
    """Each job's place in the order of the last key, then of the one before."""
    places = filled(len(keys[0]))
    places[np.lexsort(keys)] = np.arange(len(places))
    return places


def _tightened(board: Board, plan: Placement) -> Placement:
    """Moves all as late as its dates allow, and places it forward in that order. Late work takes the room set free."""
    backward = Board(board.work, dues=board.work.attained(plan))
    backward.take(plan)
    plan = backward.justify()
    return board.serial(plan.start, Seats.of(board.work, plan))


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
