"""The move in which a job passes other jobs on its unit, alone or in a block with its neighbours.

The move compares a few places and lengths of the block, and takes those with the least changeover time. The block's
front is its job on the side to which the block goes, and its rear is the job at the other end.
"""

from engine.base.clock import NEVER
from engine.kernels.chance import draw
from engine.kernels.jit import helper, inline
from engine.kernels.records import Records
from engine.search.anneal.dragging import next_to, rerank, some_places_on
from engine.search.anneal.state import SearchState
from engine.shop.retiming.state import MOST_MOVED
from engine.shop.rules.changeovers import changeover
from engine.shop.tables import PlacerState, ShopTables, Slot

_LONGEST_MIXED = 24  # The most jobs in a block. A block grows longer only to keep a family or a load together.
_BLIND = 8  # One move in so many does not look at the changeovers.
_PLACES_PER_EFFORT = 8  # Looking at so many places takes as long as timing a job.


@inline
def move_block(
    shop: ShopTables,
    state: PlacerState,
    search: SearchState,
    job: int,
    places: int,
    is_block: bool,
    most_changeover: int,
) -> bool:
    """Moves the job, or with `is_block` a block around the job, past up to `places` jobs, earlier or later by lot.

    Returns False if the move is not possible, or is seen to add more changeover time than `most_changeover`.
    """
    slots = state.slots
    is_later = draw(search.random, 2) == 0
    front = job
    while is_block and _belong_together(shop, slots, front, next_to(slots, front, is_later)):
        front = next_to(slots, front, is_later)
    ahead = next_to(slots, front, is_later)
    if ahead < 0:
        return False
    count = 1 + draw(search.random, _LONGEST_MIXED) if is_block else 1
    if shop.resources[shop.modes[slots[job].mode].resource].has_changeovers and draw(search.random, _BLIND) > 0:
        search.counts[0].effort += (places + count) // _PLACES_PER_EFFORT
        passed = _best_to_pass(shop, slots, search, front, places, is_later, is_block)
        count, added = _best_count(shop, slots, front, passed, count, is_later, is_block)
        if added > most_changeover:
            return False
    else:
        passed = some_places_on(slots, front, places, is_later)
    step = 1 if is_later else -1
    rank = slots[passed].begin + step * count
    while count > 0 and front >= 0:
        behind = next_to(slots, front, not is_later)
        shares_load = behind >= 0 and slots[behind].begin == slots[front].begin
        if not rerank(shop, state, search, front, rank):
            return False
        front = behind
        if not shares_load:
            rank -= step
        count -= 1
    return True


@inline
def _best_to_pass(
    shop: ShopTables, slots: Records[Slot], search: SearchState, front: int, places: int, is_later: bool, is_block: bool
) -> int:
    """The last job that the block should pass to add the least changeover. Half of the places are tried, by lot."""
    passed = next_to(slots, front, is_later)
    best = passed
    least = NEVER
    while passed >= 0 and places > 0:
        beyond = next_to(slots, passed, is_later)
        if draw(search.random, 2) == 0 or beyond < 0:
            added = _between(shop, slots, front, beyond, is_later) - _between(shop, slots, passed, beyond, is_later)
            if not is_block:
                added += _between(shop, slots, passed, front, is_later)
            if added <= least:
                best = passed
                least = added
        passed = beyond
        places -= 1
    return best


@inline
def _best_count(
    shop: ShopTables, slots: Records[Slot], front: int, passed: int, most: int, is_later: bool, is_block: bool
) -> tuple[int, int]:
    """Returns the best number of jobs for the block, and the changeover time that the whole move then adds."""
    ahead = next_to(slots, front, is_later)
    beyond = next_to(slots, passed, is_later)
    at_front = _between(shop, slots, front, beyond, is_later) - _between(shop, slots, front, ahead, is_later)
    at_front -= _between(shop, slots, passed, beyond, is_later)
    best = 1
    least = NEVER
    rear = front
    for count in range(1, MOST_MOVED // 2):
        behind = next_to(slots, rear, not is_later)
        at_rear = _between(shop, slots, passed, rear, is_later) - _between(shop, slots, behind, rear, is_later)
        at_rear += _between(shop, slots, behind, ahead, is_later)
        if at_rear <= least:
            best = count
            least = at_rear
        is_long_enough = count >= most and not (is_block and _belong_together(shop, slots, rear, behind))
        if is_long_enough or behind < 0 or shop.jobs[behind].is_frozen:
            break
        rear = behind
    return best, at_front + least


@inline
def _belong_together(shop: ShopTables, slots: Records[Slot], job: int, neighbour: int) -> bool:
    """Whether the neighbour may move, and is of the job's family or in the job's load."""
    if neighbour < 0 or shop.jobs[neighbour].is_frozen:
        return False
    if slots[job].begin == slots[neighbour].begin:
        return True
    family = shop.jobs[job].family
    return family >= 0 and family == shop.jobs[neighbour].family


@helper
def _between(shop: ShopTables, slots: Records[Slot], one: int, other: int, is_later: bool) -> int:
    """The changeover between two jobs. `other` comes after `one` if `is_later`, and otherwise before `one`.

    A job of -1 stands for the end of the unit's sequence.
    """
    return changeover(shop, slots, one, other) if is_later else changeover(shop, slots, other, one)
