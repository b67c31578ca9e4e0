"""Looking for a plan in which no product is later than it must be.

Seen backward from the due dates, that is a plan in which no job starts too early, which the tabu search can aim for.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np

from engine.kernels.jit import NEVER, Ints, filled
from engine.kernels.plain import PlainPlan, PlainShop
from engine.kernels.shop.cost import Goal
from engine.kernels.shop.layout import RELEASE
from engine.search import anneal, tabu
from engine.search.bound import least_finish
from engine.search.budget import Budget
from engine.search.plain import Plain, keeps_one_calendar
from engine.shop.arrays import offsets
from engine.shop.board import Board
from engine.shop.network import Network
from engine.shop.seating import Seats
from engine.shop.work import Placement

_MOVES_PER_STEP = 10  # A step of annealing takes as long as many tabu moves.


class OnTime:
    """One more job stands for the earliest start limit. Each job with a later one leads to it, by the difference."""

    def __init__(self, board: Board) -> None:
        self._board, work = board, board.work
        self._dues = work.attained(board.with_no_waiting())
        self._plain = plain = Plain(work, self._dues, keeps_one_calendar(work))
        limit, shop, size = plain.worked(board.shop.job[:, RELEASE]), plain.shop, work.size
        self._target, self._tail = -int(limit.min()), limit - limit.min()
        jobs, turned = np.flatnonzero(self._tail), work.links.turned
        ends = np.append(turned.source, jobs), np.append(turned.target, filled(len(jobs), size))
        links = Network(size + 1, *ends, np.append(shop.next_lag, self._tail[jobs]))
        ahead, behind = ((each.first, each.target, each.lag) for each in (links, links.turned))
        option_from = offsets(np.append(np.diff(shop.option_from), 1))
        options = option_from, np.append(shop.option_pool, -1), np.append(shop.option_duration, 0)
        self._shop = PlainShop(np.append(shop.release, -NEVER), *ahead, *behind, *options, shop.unit_from)

    def may_beat(self, plan: Placement) -> bool:
        is_later = (plan.finish[self._board.work.due_job] > self._dues).any()
        return bool(is_later) and self._may_exist

    @cached_property
    def _may_exist(self) -> bool:
        return least_finish(self._shop) <= self._target

    def search(self, plan: Placement, goal: Goal, budget: Budget) -> Placement:
        """The tabu search sees only some rules, so annealing mends the rest. The result may be worse than `plan`."""
        plan = self._closest(plan, budget.share(0.5))
        if not self.may_beat(plan):
            return plan
        steps = budget.iterations and budget.iterations // _MOVES_PER_STEP + 1
        return anneal.search(self._board, goal, plan, 0.0, replace(budget.share(1.0), iterations=steps), lambda _: None)

    def _closest(self, plan: Placement, budget: Budget) -> Placement:
        """The order that comes closest, placed forward under all the rules."""
        work, shop, (option, unit, begin) = self._board.work, self._plain.shop, self._plain.plan_of(plan)
        begin = begin + (shop.release - begin).max()
        last = (begin + shop.option_duration[option] + self._tail).max()
        first = PlainPlan(np.append(option, len(work.element)), np.append(unit, -1), np.append(begin, last))
        option, _, begin = (each[:-1] for each in tabu.search(self._shop, first, self._target, budget, lambda _: None))
        return self._board.serial(-(begin + work.duration[option]), self._seats(plan, option))

    def _seats(self, plan: Placement, option: Ints) -> Seats:
        """The blocks stay as they are, and other jobs take the options found."""
        work = self._board.work
        seats, is_unbroken = Seats.of(work, plan), work.floor.min_idle[work.element[option]] == NEVER
        return seats._replace(option=np.where((seats.unit >= 0) | is_unbroken, seats.option, option))
