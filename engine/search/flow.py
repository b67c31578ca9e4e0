"""The search for a line of continuous elements that all routes take in the same order: the paper's own class."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from engine.kernels.flow import BEST, Orders, reinsert
from engine.kernels.jit import NEVER, Ints, filled
from engine.kernels.shop.layout import RELEASE
from engine.search.budget import Budget
from engine.shop.board import Board

_BATCH = 1_000_000  # Jobs looked at between two looks at the clock.
_HEAT = 0.25  # Of a mean duration.


def routes_of(board: Board) -> Ints | None:
    """The jobs by route and element, if the work on this board is such a line."""
    work, floor, links = board.work, board.work.floor, board.links
    is_simple = (floor.min_idle == NEVER) & (floor.units == 1) & (floor.hours == 0) & ~floor.has_setups
    if len(work.element) > work.size or work.is_frozen.any() or not (is_simple[work.element] & work.is_shared).all():
        return None
    if np.diff(links.first).max() > 1 or np.diff(links.turned.first).max() > 1:
        return None
    steps = [np.flatnonzero(np.diff(links.turned.first) == 0)]
    while (links.first[steps[-1] + 1] > links.first[steps[-1]]).all():
        steps.append(links.target[links.first[steps[-1]]])
    routes = np.column_stack(steps)
    elements = work.element[routes]
    is_line = (elements == elements[0]).all() and len(set(floor.equipment[elements[0]])) == len(steps)
    return routes if is_line and routes.size == work.size else None


def search(board: Board, routes: Ints, target: int, budget: Budget, on_better: Callable[[int], None]) -> Ints:
    """Ranks for the jobs that give the earliest last finish found. Only the first element's releases are seen."""
    duration, origin = board.work.duration[routes], int(board.shop.job[routes[:, 0], RELEASE].max())
    lead = np.roll(duration, 1, axis=1)
    lead[:, 0] = 0
    drift = lead - duration
    lead[:, 1:] += board.links.lag[board.links.first[routes[:, :-1]]]
    lead[:, 0] = board.shop.job[routes[:, 0], RELEASE] - origin
    origin += int(duration[:, -1].sum())
    first = np.argsort(board.begins(board.placement())[routes[:, 0]])
    walkers = [_orders(first, routes.shape[1], budget.seed, each) for each in range(budget.workers)]
    reinsert.compiled(lead, drift, 1, 0, walkers[0])
    done, best = 0, NEVER
    with ThreadPoolExecutor(len(walkers)) as threads:
        while best + origin > target and (used := budget.used(done)) < 1:
            steps = min(_BATCH // routes.size + 1, NEVER if budget.iterations is None else budget.iterations - done)
            heat = int(_HEAT * duration.mean() * (1 - used))
            list(threads.map(partial(reinsert.compiled, lead, drift, steps, heat), walkers))
            done += steps
            if (length := min(int(each.length[BEST]) for each in walkers)) < best:
                on_better((best := length) + origin)
    rank = filled(routes.size)
    rank[routes[min(walkers, key=lambda each: each.length[BEST]).order[BEST]]] = np.arange(len(routes))[:, None]
    return rank


def _orders(first: Ints, elements: int, seed: int, worker: int) -> Orders:
    random = np.random.default_rng([seed, worker]).integers(1, 2**31 - 1, 1)
    behind, sums = (np.zeros((rows, elements), np.int64) for rows in (len(first) + 1, 2))
    return Orders(np.array([first] * 3), filled(3, NEVER), random, behind, sums)
