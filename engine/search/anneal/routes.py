"""Moves that take a whole order or a whole route past another job."""

from engine.kernels.arrays import Ints
from engine.kernels.jit import helper, inline
from engine.search.anneal.dragging import drag_linked_jobs, length_of, rerank
from engine.search.anneal.state import SearchState
from engine.shop.tables import PlacerState, ShopTables, Slot


@inline
def move_order(shop: ShopTables, state: PlacerState, search: SearchState, job: int, other: int) -> bool:
    """Moves the job past the other job. Its product, and all jobs that serve only that product, move by the same time.

    Returns whether the move was possible.
    """
    slots = state.slots
    is_later = slots[other].begin > slots[job].begin
    shift = _just_past(slots[other], is_later) - slots[job].begin
    count = _list_order(shop, search.members, job)
    for place in range(count):  # In the kernel's time, each job comes after its predecessors.
        member = search.members[place if shop.mirrored else count - 1 - place]
        rank = max(slots[member].begin + shift, shop.jobs[member].release)
        for number in range(shop.jobs[member].first_predecessor, shop.jobs[member].end_predecessor):
            link = shop.predecessors[number]
            length = 1 if link.share else length_of(search, state, link.job)
            rank = max(rank, slots[link.job].begin + length + link.lag)
        if rank == slots[member].begin:
            continue
        if not rerank(shop, state, search, member, rank if is_later else rank - 1):
            return False
    return search.retiming.progress[0].old_places > 0 and (not is_later or drag_linked_jobs(shop, state, search))


@inline
def _list_order(shop: ShopTables, members: Ints, job: int) -> int:
    """Lists the jobs of this job's order in `members`, and returns their number.

    The list begins with a last job that this job leads to. Then come the jobs that lead to that last job and to nothing
    else, for as long as `members` has room.
    """
    downstream = not shop.mirrored
    while _linked(shop, job, downstream, 0) >= 0:
        job = _linked(shop, job, downstream, 0)
    members[0] = job
    count = 1
    place = 0
    while place < count:
        for number in range(len(members)):
            component = _linked(shop, members[place], not downstream, number)
            if component < 0 or count == len(members):
                break
            if _linked(shop, component, downstream, 1) < 0:
                members[count] = component
                count += 1
        place += 1
    return count


@inline
def pass_route(shop: ShopTables, state: PlacerState, search: SearchState, job: int, other: int) -> bool:
    """Moves the job's route past the other job's route. Returns whether the move was possible.

    Where two matching steps share a unit, one step goes just past the other. Any other step moves by the same time as
    the job.
    """
    slots = state.slots
    is_later = slots[other].begin > slots[job].begin
    shift = _just_past(slots[other], is_later) - slots[job].begin
    for goes_on in (False, True):
        mine = _linked(shop, job, True, 0) if goes_on else job
        theirs = _linked(shop, other, True, 0) if goes_on else other
        while mine >= 0:
            is_paired = theirs >= 0 and slots[theirs].unit == slots[mine].unit
            rank = _just_past(slots[theirs], is_later) if is_paired else slots[mine].begin + shift
            if not rerank(shop, state, search, mine, rank):
                return False
            mine = _linked(shop, mine, goes_on, 0)
            theirs = _linked(shop, theirs, goes_on, 0) if theirs >= 0 else -1
    return True


@inline
def _just_past(slot: Slot, is_later: bool) -> int:
    """The rank that puts a job just after this slot if `is_later`, and otherwise just before the slot."""
    return slot.begin + 1 if is_later else slot.begin - 1


@helper
def _linked(shop: ShopTables, job: int, goes_on: bool, number: int) -> int:
    """The job's successor if `goes_on`, and otherwise its predecessor. `number` says which, from 0. -1 for none."""
    row = shop.jobs[job]
    if goes_on:
        link = row.first_successor + number
        return shop.successors[link].job if link < row.end_successor else -1
    link = row.first_predecessor + number
    return shop.predecessors[link].job if link < row.end_predecessor else -1
