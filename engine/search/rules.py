"""Whole plans by rules of thumb. Each takes one pass, so they are how a large part gains most."""

from collections.abc import Iterator

import numpy as np

from engine.kernels.jit import NEVER, Ints, filled
from engine.refusal import Refusal
from engine.shop.arrays import Numbering, least_by
from engine.shop.board import Board
from engine.shop.seating import Seats, seat
from engine.shop.work import Placement


def forward_plans(board: Board) -> Iterator[Placement]:
    """Plans with little lateness. The order of the present plan comes first, since it lets slip only what must."""
    yield from _plans(board, _forward_ranks(board), Seats.of(board.work, board.work.present))
    if len(board.plan.block):
        try:
            yield board.serial(board.work.present.start, seat(board.work, board.frozen))
        except Refusal:
            return


def backward_plans(board: Board, plan: Placement) -> Iterator[Placement]:
    """On a mirrored board: plans that suit one objective or another. They may break deadlines."""
    work = board.work
    ahead, is_last = board.work_ahead(filled(work.size)), work.due_by_job(work.due) < NEVER
    ranks = (ahead + work.least_duration, work.least_duration, _places(-ahead, ~is_last), -ahead)
    yield from _plans(board, iter(ranks), Seats.of(work, plan))


def tightened(board: Board, plan: Placement) -> Placement:
    """Moves all as late as its dates allow, and places it forward in that order. Late work takes the room set free."""
    backward = Board(board.work, dues=board.work.attained(plan))
    backward.take(plan)
    plan = backward.justify()
    return board.serial(plan.start, Seats.of(board.work, plan))


def _plans(board: Board, ranks: Iterator[Ints], seats: Seats) -> Iterator[Placement]:
    for rank in ranks:
        if not board.work.is_large.any():
            yield board.serial(rank, seats)
        yield board.dispatch(rank, seats, thrifty=True)
        if board.shop.has_setups:
            yield board.dispatch(rank, seats)


def _forward_ranks(board: Board) -> Iterator[Ints]:
    """By present start, by latest start with no waiting, by due date, and by least work left. Each also by priority."""
    work, links = board.work, board.links
    classes = Numbering(work.priority)
    own_class = least_by(work.size, work.due_job, classes(work.priority), len(classes))
    urgency = -links.most_ahead(-np.where(work.finish_limit < NEVER, -1, own_class))
    due = np.minimum(work.due_by_job(work.due), work.finish_limit)

    def times() -> Iterator[Ints]:
        yield work.present.start
        yield (latest := -board.work_ahead(-due) - work.least_duration)
        yield _places(latest, least_due := -links.most_ahead(-due))
        soonest = links.turned.most_ahead(work.start_limit) + board.work_ahead(filled(work.size)) + work.least_duration
        yield np.maximum(least_due, soonest)

    for time in times():
        if urgency.min() < urgency.max():
            yield _places(time, urgency)
        yield time


def _places(*keys: np.ndarray) -> Ints:
    """Each job's place in the order of the last key, then of the one before."""
    places = filled(len(keys[0]))
    places[np.lexsort(keys)] = np.arange(len(places))
    return places
