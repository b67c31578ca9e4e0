"""The order of routes through a line, by iterated greedy search.

A step takes a few routes out, puts each back at its best place, and accepts a loss of up to `heat`.
"""

from typing import NamedTuple

from engine.base.clock import NEVER
from engine.kernels.arrays import Grid, Ints
from engine.kernels.chance import draw
from engine.kernels.jit import Kernel, helper

_MOST_REMOVED = 6  # The most routes that one step takes out.
_HEAT_LEVELS = 64  # A step may lose a random share of the heat, which is drawn from this many levels.
PRESENT, TRIED, BEST = range(3)


class RouteOrders(NamedTuple):
    """One thread's orders of the routes, and the working space of `_best_place`."""

    order: Grid  # Three rows: PRESENT, TRIED and BEST.
    length: Ints  # The length of each of the three orders.
    random: Ints
    behind: Grid  # For each place and element, the most lead plus drift among the routes from that place on.
    drifted: Ints  # For each element, the total drift of the routes before a place.
    longest: Ints  # For each element, the most lead plus earlier drift of any route before a place.


@Kernel
def reinsert(lead: Grid, drift: Grid, steps: int, heat: int, orders: RouteOrders) -> None:
    """Takes this many steps on the orders of a line of continuous elements.

    `lead` and `drift` have a row per route and a column per element. Element k begins a fixed time after element k - 1.
    That time is the most, over the routes, of a route's `lead` plus the `drift` of all routes before it. The length of
    an order is the sum of these times.
    """
    for _ in range(steps):
        for count in range(_take_out(orders), len(lead)):
            place, orders.length[TRIED] = _best_place(lead, drift, orders, count)
            _move(orders.order, count, place)
        _judge(orders, heat)


@Kernel
def reinsert_with_no_wait(headway: Grid, steps: int, heat: int, orders: RouteOrders) -> None:
    """Takes this many steps on the orders of a no-wait line.

    `headway[a][b]` is the least time from the start of route a to the start of route b, if b comes next. The last row
    and the last column stand for the empty line. The length of an order is the sum of its headways.
    """
    for _ in range(steps):
        for count in range(_take_out(orders), len(headway) - 1):
            place, orders.length[TRIED] = _best_place_with_no_wait(headway, orders.order, count)
            _move(orders.order, count, place)
        _judge(orders, heat)


@helper
def _take_out(orders: RouteOrders) -> int:
    """Copies the PRESENT order to TRIED, and moves a few random routes to its end. Returns how many routes stay."""
    order = orders.order
    size = len(order[TRIED])
    for place in range(size):
        order[TRIED][place] = order[PRESENT][place]
    kept = size - min(size, 1 + draw(orders.random, _MOST_REMOVED))
    for count in range(size, kept, -1):
        _move(order, draw(orders.random, count), count - 1)
    return kept


@helper
def _judge(orders: RouteOrders, heat: int) -> None:
    """Copies the TRIED order to PRESENT, unless it loses too much. A new shortest order is copied to BEST too."""
    order = orders.order
    length = orders.length
    allowed_loss = heat * draw(orders.random, _HEAT_LEVELS) // _HEAT_LEVELS
    if length[TRIED] - length[PRESENT] <= allowed_loss:
        last_row = BEST if length[TRIED] < length[BEST] else PRESENT
        for row in range(PRESENT, last_row + 1):
            length[row] = length[TRIED]
            for place in range(len(order[TRIED])):
                order[row][place] = order[TRIED][place]


@helper
def _move(order: Grid, source: int, target: int) -> None:
    """Moves the route in the place `source` of the TRIED order to the place `target`. The routes between close up."""
    step = 1 if target > source else -1
    for place in range(source, target, step):
        order[TRIED][place], order[TRIED][place + step] = order[TRIED][place + step], order[TRIED][place]


@helper
def _best_place(lead: Grid, drift: Grid, orders: RouteOrders, count: int) -> tuple[int, int]:
    """Finds where the route in place `count` of the TRIED order fits best among the routes before it.

    Returns that place, and the length of the order with the route there. One sweep tries all places, and ties fall at
    random.
    """
    order = orders.order
    behind = orders.behind
    drifted = orders.drifted
    longest = orders.longest
    elements = len(drifted)
    for k in range(elements):
        behind[count][k] = -NEVER
        drifted[k] = 0
        longest[k] = -NEVER
    for place in range(count - 1, -1, -1):
        route = order[TRIED][place]
        for k in range(elements):
            behind[place][k] = max(lead[route][k], drift[route][k] + behind[place + 1][k])
    new = order[TRIED][count]
    best = 0
    least = NEVER
    ties = 0
    for place in range(count + 1):
        route = order[TRIED][place]
        length = 0
        for k in range(elements):
            length += max(longest[k], drifted[k] + max(lead[new][k], drift[new][k] + behind[place][k]))
            longest[k] = max(longest[k], drifted[k] + lead[route][k])
            drifted[k] += drift[route][k]
        if length <= least:
            ties = ties + 1 if length == least else 1
            if draw(orders.random, ties) == 0:
                best = place
            least = length
    return best, least


@helper
def _best_place_with_no_wait(headway: Grid, order: Grid, count: int) -> tuple[int, int]:
    """Finds where the route in place `count` of the TRIED order fits best among the routes before it, with no waits.

    Returns that place, and the length of the order with the route there.
    """
    new = order[TRIED][count]
    empty = len(headway) - 1
    best = 0
    least_added = NEVER
    length = 0
    before = empty
    for place in range(count + 1):
        after = order[TRIED][place] if place < count else empty
        added = headway[before][new] + headway[new][after] - headway[before][after]
        if added < least_added:
            best = place
            least_added = added
        length += headway[before][after]
        before = after
    return best, length + least_added
