"""The order of routes through a line of continuous elements.

With no pauses, element k begins a fixed time after element k - 1: the most, over the routes, of a route's `lead` plus
the `drift` of all routes before it. An order's length is the sum of these. Both arrays are by route and element.
"""

from typing import NamedTuple

from engine.base.clock import NEVER
from engine.kernels.arrays import Grid, Ints
from engine.kernels.chance import draw
from engine.kernels.jit import Kernel, helper

_MOST_REMOVED = 6
PRESENT, TRIED, BEST = range(3)


class RouteOrders(NamedTuple):
    order: Grid  # Three rows: PRESENT, TRIED and BEST.
    length: Ints  # Of each of these.
    random: Ints
    behind: Grid  # A row per place and one more, with a column per element.
    drifted: Ints  # For each element: the drift of the routes before a place,
    longest: Ints  # and the most that any of them gives.


@Kernel
def reinsert(lead: Grid, drift: Grid, steps: int, heat: int, orders: RouteOrders) -> None:
    """Iterated greedy: takes a few routes out, puts each back at its best place, and accepts a loss of up to `heat`."""
    order, length, size = orders.order, orders.length, len(lead)
    for _ in range(steps):
        for place in range(size):
            order[TRIED, place] = order[PRESENT, place]
        kept = size - min(size, 1 + draw(orders.random, _MOST_REMOVED))
        for count in range(size, kept, -1):
            _move(order, draw(orders.random, count), count - 1)
        for count in range(kept, size):
            place, length[TRIED] = _best_place(lead, drift, orders, count)
            _move(order, count, place)
        if length[TRIED] - length[PRESENT] <= heat * draw(orders.random, 64) // 64:
            for row in range(PRESENT, BEST + 1 if length[TRIED] < length[BEST] else TRIED):
                length[row] = length[TRIED]
                for place in range(size):
                    order[row, place] = order[TRIED, place]


@helper
def _move(order: Grid, source: int, target: int) -> None:
    step = 1 if target > source else -1
    for place in range(source, target, step):
        order[TRIED, place], order[TRIED, place + step] = order[TRIED, place + step], order[TRIED, place]


@helper
def _best_place(lead: Grid, drift: Grid, orders: RouteOrders, count: int) -> tuple[int, int]:
    """Where among the first `count` routes the next one fits best, and the length then. All places take one sweep."""
    order, behind, drifted, longest = orders.order, orders.behind, orders.drifted, orders.longest
    elements = lead.shape[1]
    for k in range(elements):
        behind[count, k], drifted[k], longest[k] = -NEVER, 0, -NEVER
    for place in range(count - 1, -1, -1):
        route = order[TRIED, place]
        for k in range(elements):
            behind[place, k] = max(lead[route, k], drift[route, k] + behind[place + 1, k])
    new, best, least, ties = order[TRIED, count], 0, NEVER, 0
    for place in range(count + 1):
        route, length = order[TRIED, place], 0
        for k in range(elements):
            length += max(longest[k], drifted[k] + max(lead[new, k], drift[new, k] + behind[place, k]))
            longest[k] = max(longest[k], drifted[k] + lead[route, k])
            drifted[k] += drift[route, k]
        if length <= least:
            ties = ties + 1 if length == least else 1
            best, least = place if draw(orders.random, ties) == 0 else best, length
    return best, least
