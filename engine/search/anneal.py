"""The general search, which obeys every rule: threshold annealing on several threads.

The walkers run in rounds and meet only between rounds, so a run that is limited by iterations repeats exactly.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from engine.kernels.jit import filled
from engine.kernels.shop import layout
from engine.kernels.shop.anneal import Walk, anneal
from engine.kernels.shop.cost import Goal
from engine.search.budget import Budget
from engine.shop.board import Board
from engine.shop.goals import Cost, cost_of
from engine.shop.work import Placement

_ROUND_SECONDS = 0.05
_ROUNDS = 60  # In a run that is limited by iterations.
_DEEP = 300  # Steps per job. A search with fewer has no time to make up for losses, and accepts smaller ones.
_COOLINGS = (0.25, 0.5, 1.0)  # The shares of the budget at which the walkers are cold, and go on from the best plan.


class Walker:
    def __init__(self, board: Board, goal: Goal, plan: Placement, seed: int) -> None:
        self.board, self.goal, self.steps = board, goal, 0
        self._random = filled(1, int(np.random.default_rng(seed).integers(1, 2**31 - 1)))
        self.take(plan)

    def take(self, plan: Placement) -> None:
        board, size = self.board, self.board.work.size
        board.take(plan)
        at, wish = board.plan.at, board.plan.wish
        wish[:, layout.WISHED_OPTION] = at[:, layout.OPTION]
        cost, units = np.array([cost_of(board, self.goal)] * 3), wish[:, layout.WISHED_UNIT]
        scratch = (filled(size), np.empty_like(at), units.copy(), board.heap)
        self._walk = Walk(self._random, board.jobs, *scratch, at.copy(), units.copy(), cost)

    def advance(self, steps: int, heat: float, enough: float, compiled: bool = True) -> None:
        run = anneal.compiled if compiled else anneal.on(steps * self.board.work.size)
        run(self.board.shop, self.board.plan, self.goal, self._walk, steps, heat, enough)
        self.steps += steps

    @property
    def cost(self) -> Cost:
        """Of the best plan so far."""
        return tuple(self._walk.cost[2].tolist())

    def best(self) -> Placement:
        return self.board.placement(self._walk.best_at)


def typical_duration(board: Board) -> float:
    return float(board.work.least_duration.mean()) + 1.0


def search(
    board: Board, goal: Goal, plan: Placement, enough: float, budget: Budget, on_better: Callable[[Cost], None]
) -> Placement:
    """The best plan found from this one, by the end of the budget or once its figures add up to `enough`."""
    if not len(board.jobs):
        return plan
    walkers = [Walker(board.twin(), goal, plan, budget.seed * 1024 + each) for each in range(budget.workers)]
    best, coolings, warm = walkers[0].cost, [0.0, *_COOLINGS], typical_duration(board)
    with ThreadPoolExecutor(len(walkers)) as threads:
        while (best[0] or sum(best[:-1]) > enough) and (used := budget.used(walkers[0].steps)) < 1:
            if used >= coolings[1]:
                del coolings[0]
                plan = min(walkers, key=lambda each: each.cost).best()
                for walker in walkers:
                    walker.take(plan)
            depth = min(1.0, walkers[0].steps / (used or 1.0) / (_DEEP * len(board.jobs)))
            heat = warm * depth * max(coolings[1] - used, 0.0) / (coolings[1] - coolings[0])
            heats = [heat * (2.0 if each % 2 else 0.5) for each in range(len(walkers))]
            list(threads.map(lambda walker, heat: _walk_a_round(walker, heat, enough, budget), walkers, heats))
            if (cost := min(each.cost for each in walkers)) < best:
                on_better(best := cost)
    return min(walkers, key=lambda each: each.cost).best()


def _walk_a_round(walker: Walker, heat: float, enough: float, budget: Budget) -> None:
    until, batch = budget.elapsed() + _ROUND_SECONDS, max(1, 5_000 // walker.board.work.size)
    last = (
        None if budget.iterations is None else min(walker.steps + budget.iterations // _ROUNDS + 1, budget.iterations)
    )
    while budget.used(walker.steps) < 1 and (budget.elapsed() < until if last is None else walker.steps < last):
        walker.advance(batch if last is None else min(batch, last - walker.steps), heat, enough)
