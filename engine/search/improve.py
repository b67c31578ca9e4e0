"""`--improve` on one part: less lateness first, then the objective."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from engine import progress, wording
from engine.backends.base import Columns
from engine.clock import Clock
from engine.kernels.jit import Ints
from engine.kernels.shop.cost import Goal
from engine.search import anneal, flow, tabu
from engine.search.budget import Budget
from engine.search.on_time import OnTime
from engine.search.plain import Plain, keeps_one_calendar
from engine.search.repair import forward_board
from engine.search.rules import backward_plans, forward_plans
from engine.search.start_bound import first_start_bound
from engine.shop.board import Board
from engine.shop.goals import Cost, cost_of, cost_on, least_lateness, of_objective
from engine.shop.rows import rows_of
from engine.shop.seating import Seats
from engine.shop.work import Placement, Work

OBJECTIVES = ("first-start", "mean-start", "earliness")
_FOR_LATENESS = 0.8  # Of the seconds, while any product is late.
_FOR_RULES = 0.8
_FOR_A_LINE = 0.9  # At most. The rest go to the general search, which also lets routes overtake each other...
_LONG_LINE = 2_000  # ...and gains little from that with this many jobs.


class Improvement:
    """`target` is a first start that the plant as a whole cannot beat."""

    def __init__(self, work: Work, clock: Clock, objective: str, target: int, budget: Budget) -> None:
        self._work, self._clock, self._objective, self._target, self._budget = work, clock, objective, target, budget

    def rows(self) -> Columns | None:
        """The better plan, if one is found."""
        work, plan = self._work, self._work.present
        if (work.attained(plan) > work.due).any():
            plan = self._less_late(plan)
        dues = work.attained(plan)
        board, goal = Board(work, dues=dues), of_objective(work, self._objective, dues)
        board.take(plan)
        before = cost_of(board, goal) if plan is work.present else None
        plan = board.justify()
        if self._objective == "first-start":
            self._target = min(self._target, first_start_bound(work, int((dues - work.due).max())))
        if self._objective == "first-start" and self._is_plain(board, plan):
            plan = self._by_tabu(board, dues, plan)
        else:
            if self._objective == "first-start" and (routes := flow.routes_of(board)) is not None:
                plan = self._along_a_line(board, routes, plan)
            plan = self._best_of(board, goal, plan, backward_plans(board, plan), self._budget.share(1.0))
            enough = float(-self._target - goal.origin) if self._objective == "first-start" else 0.0
            plan = anneal.search(
                board, goal, plan, enough, self._budget.share(1.0), lambda cost: self._show(cost, goal.origin)
            )
        board.take(plan)
        plan = board.justify()
        return rows_of(board, work.attained(plan)) if before is None or cost_of(board, goal) < before else None

    def _less_late(self, plan: Placement) -> Placement:
        board, goal = forward_board(self._work), least_lateness(self._work)
        board.take(plan)
        before, early = cost_of(board, goal), board.justify()
        budget = self._budget.share(_FOR_LATENESS)
        early = self._best_of(board, goal, early, forward_plans(board), budget)
        if (on_time := OnTime(board)).may_beat(early):
            early = min(early, on_time.search(early, goal, budget.share(0.5)), key=partial(cost_on, board, goal))
        board.take(found := anneal.search(board, goal, early, 0.0, budget.share(1.0), self._show_lateness))
        return found if cost_of(board, goal)[:-1] < before[:-1] else plan

    def _best_of(
        self, board: Board, goal: Goal, plan: Placement, others: Iterator[Placement], budget: Budget
    ) -> Placement:
        """Tries the other plans, which are made on this board, while there is time."""
        least = cost_on(board, goal, plan)
        while budget.used(0) < _FOR_RULES and (other := next(others, None)):
            if (cost := cost_of(board, goal)) < least:
                plan, least = other, cost
        return plan

    def _is_plain(self, board: Board, plan: Placement) -> bool:
        """Whether the tabu search sees every rule that can matter to a plan that starts no earlier than this one."""
        work = self._work
        has_hours = work.floor.hours[work.element[work.duration > 0]].any()
        if has_hours and (work.links.lag.any() or not keeps_one_calendar(work)):
            return False
        has_limits = work.is_frozen.any() or work.earliest.max() > plan.start.min()
        return not (has_limits or board.shop.has_setups or len(board.plan.block))

    def _by_tabu(self, board: Board, dues: Ints, plan: Placement) -> Placement:
        plain = Plain(self._work, dues, keeps_one_calendar(self._work))
        first, target = plain.plan_of(plan), plain.finish_of(self._target)
        found = tabu.search(
            plain.shop, first, target, self._budget.share(1.0), lambda end: self._show_start(plain.start_of(end))
        )
        if found is first:
            return plan
        return _if_better(board, found.begin, Seats(found.option, np.full_like(found.option, -1)), plan)

    def _along_a_line(self, board: Board, routes: Ints, plan: Placement) -> Placement:
        budget = self._budget.share(_FOR_A_LINE * min(1.0, routes.size / _LONG_LINE))
        rank = flow.search(board, routes, -self._target, budget, lambda end: self._show_start(-end))
        return _if_better(board, rank, Seats.of(self._work, plan), plan)

    def _show_start(self, start: int) -> None:
        self._say(self._objective.replace("-", " "), wording.moment(self._clock.moment(start)))

    def _show(self, cost: Cost, origin: int) -> None:
        if self._objective == "earliness":
            self._say("total earliness", self._span(cost[1]))
        else:
            count = 1 if self._objective == "first-start" else len(self._work.launches)
            self._show_start(-origin - round(cost[1] / count))

    def _show_lateness(self, cost: Cost) -> None:
        self._say("total lateness", self._span(sum(cost[1:-1])))

    def _span(self, ticks: float) -> str:
        return wording.span(self._clock.span(round(ticks)), self._clock.settings)

    def _say(self, name: str, value: str) -> None:
        progress.status(f"Improving. Best {name} so far: {value}. Ctrl-C keeps it.")


def _if_better(board: Board, rank: Ints, seats: Seats, plan: Placement) -> Placement:
    """Places the order that a special search found under all the rules, and falls back on `plan` if that is no gain."""
    placed = board.serial(rank, seats)
    return placed if placed.start.min() >= plan.start.min() and not board.broken.any() else plan
