"""The moves. Each relocates some jobs, or returns False if it finds no move. The caller must then undo the change."""

from engine.kernels.chance import draw
from engine.kernels.jit import helper, inline
from engine.search.anneal.blocks import move_block
from engine.search.anneal.dragging import drag_linked_jobs, next_to, rerank, some_places_on
from engine.search.anneal.queues import reorder_queue
from engine.search.anneal.routes import move_order, pass_route
from engine.search.anneal.state import Move, SearchState, Spell
from engine.shop.retiming.places import relocate
from engine.shop.tables import PlacerState, ShopTables

SHIFT = 0  # A job passes others on its unit.
BLOCK = 1  # Neighbours move together, such as those of one family.
EXCHANGE = 2  # Two jobs of a unit change places.
LOAD = 3  # A job joins another load of an oven.
ORDER = 4  # A product goes sooner or later, with all the jobs that lead to it.
ROUTE = 5  # A route passes another on each unit that they share.
TRANSFER = 6  # A job goes to another machine, unit or operator.
TRADE = 7  # Two jobs change machines or units.
OPERATOR = 8  # A job goes ahead of the job for whose operator or tool it waits.
QUEUE = 9  # The jobs that wait together at a unit with changeovers get a new order.
FARTHEST = 64  # The most jobs that a job passes.


@helper
def move(
    shop: ShopTables, state: PlacerState, search: SearchState, spell: Spell, job: int, drawn: Move, most_changeover: int
) -> bool:
    """Makes the `drawn` kind of move with this job, and returns whether the move was possible.

    A shift or a block that is seen to add more changeover time than `most_changeover` is not made.
    """
    if shop.jobs[job].is_frozen:
        return False
    places = drawn.reach - draw(search.random, (drawn.reach + 1) // 2)
    if drawn.kind in (TRANSFER, TRADE):
        return _transfer(shop, state, search, job, places) and (drawn.kind == TRANSFER or _trade(shop, state, search))
    if drawn.kind == OPERATOR:
        is_moved = _pass_blocker(shop, state, search, job, places)
    elif drawn.kind == QUEUE:
        is_moved = reorder_queue(shop, state, search, spell, job, drawn.reach)
    elif drawn.kind in (SHIFT, BLOCK):
        limit = 0 if drawn.is_thrifty else most_changeover
        is_moved = move_block(shop, state, search, job, places, drawn.kind == BLOCK, limit)
    else:
        is_later = draw(search.random, 2) == 0
        other = some_places_on(state.slots, job, places, is_later)
        if state.slots[other].begin == state.slots[job].begin:
            return False
        if drawn.kind == ROUTE:
            return pass_route(shop, state, search, job, other)
        if drawn.kind == ORDER:
            return move_order(shop, state, search, job, other)
        is_moved = _go_to(shop, state, search, job, other, drawn.kind == EXCHANGE)
    return is_moved and drag_linked_jobs(shop, state, search)


@inline
def _go_to(shop: ShopTables, state: PlacerState, search: SearchState, job: int, other: int, exchanges: bool) -> bool:
    """Puts the job into the other job's load or, outside an oven, just after the other job.

    With `exchanges`, the other job takes the job's former place. Returns whether the move was possible.
    """
    own_rank = state.slots[job].begin
    offset = 0 if shop.modes[state.slots[job].mode].is_in_oven else 1
    is_moved = rerank(shop, state, search, job, state.slots[other].begin + offset)
    return is_moved and (not exchanges or rerank(shop, state, search, other, own_rank))


@inline
def _pass_blocker(shop: ShopTables, state: PlacerState, search: SearchState, job: int, places: int) -> bool:
    """Swaps the order of the job and its blocker, which is the job for whose operator or tool it waits.

    The blocker is up to `places` steps back in the chain of such waits. By lot, either the job goes ahead of the
    blocker, or the blocker goes behind the job. Returns whether the move was possible.
    """
    blocker = job
    for _ in range(places):
        if search.retiming.standings[blocker].blocker >= 0:
            blocker = search.retiming.standings[blocker].blocker
    if blocker == job:
        return False
    if draw(search.random, 2) == 0:
        return rerank(shop, state, search, job, state.slots[blocker].begin - 1)
    return rerank(shop, state, search, blocker, state.slots[job].begin + 1)


@inline
def _transfer(shop: ShopTables, state: PlacerState, search: SearchState, job: int, places: int) -> bool:
    """Moves the job to a random mode and unit. Returns False if the job is there already, or cannot go there.

    With more `places`, the job goes nearer to the time at which it is ready.
    """
    slots = state.slots
    row = shop.jobs[job]
    mode = row.first_mode + draw(search.random, row.end_mode - row.first_mode)
    unit = -1
    if shop.modes[mode].resource >= 0:
        resource = shop.resources[shop.modes[mode].resource]
        unit = resource.first_unit + draw(search.random, resource.end_unit - resource.first_unit)
    if mode == slots[job].mode and unit == slots[job].unit:
        return False
    ready = row.release
    for link in range(row.first_predecessor, row.end_predecessor):
        ready = max(ready, slots[shop.predecessors[link].job].end)
    wait = max(slots[job].begin - ready, 0)
    rank = slots[job].begin - wait // FARTHEST * (places - 1)
    if unit != slots[job].unit:  # A job on the new unit may begin at the very same time.
        rank += 1 if draw(search.random, 2) == 0 else -1
    return relocate(shop, state, search.retiming, job, mode, unit, rank)


@inline
def _trade(shop: ShopTables, state: PlacerState, search: SearchState) -> bool:
    """Follows a transfer: moves a new neighbour of the transferred job to the unit that the transferred job has left.

    Returns whether the move was possible.
    """
    left = search.retiming.old_places[search.retiming.progress[0].old_places - 1]
    is_later = draw(search.random, 2) == 0
    other = next_to(state.slots, left.job, is_later)
    if other < 0 or left.unit < 0 or left.unit == state.slots[other].unit:
        return False
    for mode in range(shop.jobs[other].first_mode, shop.jobs[other].end_mode):
        if shop.modes[mode].resource == shop.modes[left.mode].resource:
            return relocate(shop, state, search.retiming, other, mode, left.unit, state.slots[other].begin)
    return False
