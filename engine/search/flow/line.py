"""Finding the line in a shop, and running a kernel on several threads."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from engine.base.clock import NEVER
from engine.base.threads import Pool
from engine.kernels.arrays import Grid, Ints, filled
from engine.kernels.chance import generator
from engine.search.algorithm import Aim, Algorithm
from engine.search.budget import Budget
from engine.search.flow.kernel import BEST, RouteOrders, reinsert, reinsert_with_no_wait
from engine.search.parameters import TIME_SHARES
from engine.shop.placer import Placer
from engine.shop.rules import Rule
from engine.shop.rules.blocks import blocks_of, needs_block
from engine.shop.schedule import Schedule

_BATCH = 1_000_000  # The kernel visits about this many jobs between two looks at the clock.
_HEAT = 0.25  # The most loss that a step may have at first, as a share of the mean duration.
_MOST_NO_WAIT_ROUTES = 3_000  # The headways of so many routes take 72 MB.


class LineSearch(NamedTuple):
    """How the orders of the routes are searched. Only the releases on the first element are seen."""

    reinsert: Callable[[int, int, RouteOrders], None]  # Takes the number of steps, the heat and the orders.
    origin: int  # The last finish of an order is its length plus this.


def _search_with_no_pause(aim: Aim, start: Schedule, budget: Budget) -> Schedule:
    """Searches the order of the routes in a line of continuous elements. Returns `start` for any other shop."""
    if not needs_block(aim.shop).all():
        return start
    routes = _routes_of(aim.placer)
    if routes is None:
        return start
    return _in_best_order(aim, routes, _with_no_pause(aim.placer, routes), start, budget)


def _search_with_no_wait(aim: Aim, start: Schedule, budget: Budget) -> Schedule:
    """Searches the order of the routes as if no route could wait. Returns `start` if the shop is no line, or too large.

    An order with no waits keeps every max_lag, so it is a good start wherever the waits are short.
    """
    routes = _routes_of(aim.placer)
    if routes is None or len(routes) > _MOST_NO_WAIT_ROUTES:
        return start
    return _in_best_order(aim, routes, _with_no_wait(aim.placer, routes), start, budget)


FLOW = Algorithm(("first-start",), Rule.CONTINUOUS | Rule.LAGS | Rule.RELEASES, _search_with_no_pause)
NO_WAIT_FLOW = Algorithm(
    ("first-start",), Rule.TETHERS | Rule.LAGS | Rule.RELEASES, _search_with_no_wait, is_for=Rule.TETHERS
)


def _routes_of(placer: Placer) -> Grid | None:
    """The jobs, with a row per route and a column per element. Returns None if the shop is not a line."""
    shop = placer.shop
    links = placer.links
    if np.diff(links.first).max() > 1 or np.diff(links.turned.first).max() > 1:
        return None
    steps = [np.flatnonzero(np.diff(links.turned.first) == 0)]
    while (links.first[steps[-1] + 1] > links.first[steps[-1]]).all():
        steps.append(links.target[links.first[steps[-1]]])
    routes = np.column_stack(steps)
    elements = shop.modes.element[routes]
    is_line = (elements == elements[0]).all() and len(set(shop.floor.resource[elements[0]])) == len(steps)
    return routes if is_line and routes.size == shop.size else None


def _with_no_pause(placer: Placer, routes: Grid) -> LineSearch:
    """The search for a line of continuous elements, with the `lead` and the `drift` that `reinsert` needs."""
    duration = placer.shop.modes.duration[routes]
    release = placer.tables.jobs["release"][routes[:, 0]]
    lead = np.roll(duration, 1, axis=1)
    lead[:, 0] = 0
    drift = lead - duration
    lead[:, 1:] += _lags(placer, routes)
    lead[:, 0] = release - release.max()
    return LineSearch(partial(reinsert.compiled, lead, drift), origin=int(release.max() + duration[:, -1].sum()))


def _with_no_wait(placer: Placer, routes: Grid) -> LineSearch:
    """The search for a no-wait line, with the `headway` that `reinsert_with_no_wait` needs."""
    duration = placer.shop.modes.duration[routes]
    release = placer.tables.jobs["release"][routes[:, 0]]
    finish = duration.cumsum(axis=1)
    finish[:, 1:] += _lags(placer, routes).cumsum(axis=1)
    start = finish - duration
    headway = np.zeros((len(routes) + 1, len(routes) + 1), np.int64)
    for route in range(len(routes)):
        headway[route, :-1] = (finish[route] - start).max(axis=1)
    headway[:-1, -1] = finish[:, -1]
    headway[-1, :-1] = release - release.min()
    return LineSearch(partial(reinsert_with_no_wait.compiled, headway), origin=int(release.min()))


def _lags(placer: Placer, routes: Grid) -> Grid:
    """The lags, with a row per route and a column for each element but the first. Each lag comes before its element."""
    return placer.links.lag[placer.links.first[routes[:, :-1]]]


def _in_best_order(aim: Aim, routes: Grid, line: LineSearch, start: Schedule, budget: Budget) -> Schedule:
    """Searches for the best order of the routes within a share of the budget, and places the jobs in that order."""
    rank = filled(routes.size)
    share = TIME_SHARES.most_for_flow * min(1.0, routes.size / TIME_SHARES.flow_takes_most)
    order = _best_order(aim, routes, line, start, budget.share(share))
    rank[routes[order]] = np.arange(len(routes))[:, None]
    return aim.placer.place(blocks_of(aim.shop, start).ranked(rank))


def _best_order(aim: Aim, routes: Grid, line: LineSearch, start: Schedule, budget: Budget) -> Ints:
    """The order of routes with the earliest last finish found."""
    first = np.argsort(aim.placer.begins(start)[routes[:, 0]])
    workers = [_orders(first, routes.shape[1], generator(budget.seed, each)) for each in range(budget.workers)]
    mean_duration = aim.shop.modes.duration[routes].mean()
    line.reinsert(1, 0, workers[0])
    done = 0
    best = NEVER
    with Pool(len(workers)) as threads:
        while -(best + line.origin) < aim.latest_start:
            used = budget.used(done)
            if used >= 1:
                break
            steps = _BATCH // routes.size + 1
            if budget.iterations is not None:
                steps = min(steps, budget.iterations - done)
            heat = int(_HEAT * mean_duration * (1 - used))
            list(threads.map(partial(line.reinsert, steps, heat), workers))
            done += steps
            length = min(int(each.length[BEST]) for each in workers)
            if length < best:
                best = length
                aim.report(aim.cost_of_start(-(best + line.origin)))
                budget.note_gain(done)
    return min(workers, key=lambda each: each.length[BEST]).order[BEST]


def _orders(first: Ints, elements: int, random: Ints) -> RouteOrders:
    """The state of one thread, in which all three orders are `first` and have no length yet."""
    behind = np.zeros((len(first) + 1, elements), np.int64)
    return RouteOrders(np.array([first] * 3), filled(3, NEVER), random, behind, filled(elements), filled(elements))
