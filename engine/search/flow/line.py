"""Finding the line in a shop, and running the kernel on several threads."""

from functools import partial

import numpy as np

from engine.base.clock import NEVER
from engine.base.threads import Pool
from engine.kernels.arrays import Ints, filled
from engine.kernels.chance import generator
from engine.search.algorithm import Aim, Algorithm
from engine.search.budget import Budget
from engine.search.flow.kernel import BEST, RouteOrders, reinsert
from engine.search.parameters import TIME_SHARES
from engine.shop.placer import Placer
from engine.shop.rules import Rule
from engine.shop.rules.blocks import blocks_of, needs_block
from engine.shop.schedule import Schedule

_BATCH = 1_000_000  # Jobs looked at between two looks at the clock.
_HEAT = 0.25  # Of a mean duration.


def _search(aim: Aim, start: Schedule, budget: Budget) -> Schedule:
    if (routes := _routes_of(aim.placer)) is None:
        return start
    rank = filled(routes.size)
    share = TIME_SHARES.most_for_flow * min(1.0, routes.size / TIME_SHARES.flow_takes_most)
    rank[routes[_best_order(aim, routes, start, budget.share(share))]] = np.arange(len(routes))[:, None]
    return aim.placer.place(blocks_of(aim.shop, start).ranked(rank))


FLOW = Algorithm(("first-start",), Rule.CONTINUOUS | Rule.LAGS | Rule.RELEASES, _search)


def _routes_of(placer: Placer) -> Ints | None:
    """The jobs by route and element, if the shop is such a line."""
    shop, links = placer.shop, placer.links
    if not needs_block(shop).all() or np.diff(links.first).max() > 1 or np.diff(links.turned.first).max() > 1:
        return None
    steps = [np.flatnonzero(np.diff(links.turned.first) == 0)]
    while (links.first[steps[-1] + 1] > links.first[steps[-1]]).all():
        steps.append(links.target[links.first[steps[-1]]])
    routes = np.column_stack(steps)
    elements = shop.modes.element[routes]
    is_line = (elements == elements[0]).all() and len(set(shop.floor.resource[elements[0]])) == len(steps)
    return routes if is_line and routes.size == shop.size else None


def _best_order(aim: Aim, routes: Ints, start: Schedule, budget: Budget) -> Ints:
    """The order of routes with the earliest last finish found. Only the first element's releases are seen."""
    placer, duration = aim.placer, aim.shop.modes.duration[routes]
    release = placer.tables.jobs["release"][routes[:, 0]]
    lead = np.roll(duration, 1, axis=1)
    lead[:, 0] = 0
    drift = lead - duration
    lead[:, 1:] += placer.links.lag[placer.links.first[routes[:, :-1]]]
    lead[:, 0] = release - release.max()
    origin = int(release.max() + duration[:, -1].sum())
    first = np.argsort(placer.begins(start)[routes[:, 0]])
    workers = [_orders(first, routes.shape[1], generator(budget.seed, each)) for each in range(budget.workers)]
    reinsert.compiled(lead, drift, 1, 0, workers[0])
    done, best = 0, NEVER
    with Pool(len(workers)) as threads:
        while -(best + origin) < aim.latest_start and (used := budget.used(done)) < 1:
            steps = min(_BATCH // routes.size + 1, NEVER if budget.iterations is None else budget.iterations - done)
            heat = int(_HEAT * duration.mean() * (1 - used))
            list(threads.map(partial(reinsert.compiled, lead, drift, steps, heat), workers))
            done += steps
            if (length := min(int(each.length[BEST]) for each in workers)) < best:
                aim.report(aim.cost_of_start(-((best := length) + origin)))
                budget.note_gain(done)
    return min(workers, key=lambda each: each.length[BEST]).order[BEST]


def _orders(first: Ints, elements: int, random: Ints) -> RouteOrders:
    behind = np.zeros((len(first) + 1, elements), np.int64)
    return RouteOrders(np.array([first] * 3), filled(3, NEVER), random, behind, filled(elements), filled(elements))
