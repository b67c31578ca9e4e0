"""Moving a job along its unit, which takes along those of its predecessors or successors that would be in its way."""

from engine.kernels.chance import draw
from engine.kernels.jit import helper, inline
from engine.kernels.records import Records
from engine.search.anneal.state import SearchState
from engine.shop.retiming.places import relocate
from engine.shop.retiming.state import OldPlace
from engine.shop.tables import PlacerState, ShopTables, Slot


@helper
def rerank(shop: ShopTables, state: PlacerState, search: SearchState, job: int, rank: int) -> bool:
    """Moves a job on its own unit to the place that this rank gives it. Returns False if the job cannot go there."""
    return relocate(shop, state, search.retiming, job, state.slots[job].mode, state.slots[job].unit, rank)


@inline
def next_to(slots: Records[Slot], job: int, is_later: bool) -> int:
    """The job's neighbour on its unit: the next job if `is_later`, and otherwise the previous job. -1 for none."""
    return slots[job].after if is_later else slots[job].before


@helper
def some_places_on(slots: Records[Slot], job: int, places: int, is_later: bool) -> int:
    """The job that is `places` places later or earlier on the same unit, or else the last job on that side."""
    while places > 0 and next_to(slots, job, is_later) >= 0:
        job = next_to(slots, job, is_later)
        places -= 1
    return job


@helper
def drag_linked_jobs(shop: ShopTables, state: PlacerState, search: SearchState) -> bool:
    """Moves the predecessors or successors that are in the way of each moved job, and then theirs in turn.

    Returns False if one of these jobs cannot move.
    """
    retiming = search.retiming
    place = 0
    is_possible = True
    while is_possible and place < retiming.progress[0].old_places:
        old = retiming.old_places[place]
        if state.slots[old.job].begin < old.rank:
            is_possible = _hasten_predecessors(shop, state, search, old)
        elif state.slots[old.job].begin > old.rank:
            is_possible = _delay_successors(shop, state, search, old)
        place += 1
    return is_possible


@inline
def _hasten_predecessors(shop: ShopTables, state: PlacerState, search: SearchState, moved: OldPlace) -> bool:
    """Moves the predecessors of a job that has moved earlier as far ahead as they must go to be done in time.

    A predecessor that begins before the moved job stays if the two overlap by a transfer batch, and otherwise in half
    of the cases. Returns False if a predecessor cannot move, or if the moved job would end by its own release.
    """
    slots = state.slots
    row = shop.jobs[moved.job]
    begin = slots[moved.job].begin
    if begin + length_of(search, state, moved.job) <= row.release:
        return False
    for number in range(row.first_predecessor, row.end_predecessor):
        link = shop.predecessors[number]
        length = length_of(search, state, link.job)
        needed_at = begin + 1 - link.lag
        if slots[link.job].begin + length <= needed_at:
            continue
        if slots[link.job].begin < begin and (link.share > 0 or draw(search.random, 2) == 0):
            continue
        rank = needed_at - length - 1
        overtaken = link.job
        while slots[overtaken].before >= 0 and slots[slots[overtaken].before].end > rank + 1:
            overtaken = slots[overtaken].before
        if overtaken != link.job:
            rank = min(slots[overtaken].begin, slots[link.job].begin) - 1
        if not rerank(shop, state, search, link.job, rank):
            return False
    return True


@inline
def _delay_successors(shop: ShopTables, state: PlacerState, search: SearchState, moved: OldPlace) -> bool:
    """Moves the successors of a job that has moved later behind the jobs that are now ready sooner than they are.

    Returns False if a successor cannot move.
    """
    slots = state.slots
    slot = slots[moved.job]
    length = length_of(search, state, moved.job)
    end = max(slot.begin + length, slots[slot.before].end) if slot.before >= 0 else slot.begin + length
    if moved.job == search.retiming.old_places[0].job and slot.before >= 0:
        end = max(slots[slot.before].end, slot.begin)  # The jobs that it has passed move up, and it ends as they did.
    for number in range(shop.jobs[moved.job].first_successor, shop.jobs[moved.job].end_successor):
        link = shop.successors[number]
        handed_over = slot.begin + 1 if link.share else end
        ready = handed_over + link.lag
        if slots[link.job].begin < ready:
            half_length = length_of(search, state, link.job) >> 1
            head_start = half_length if draw(search.random, 2) == 1 else 0
            if not rerank(shop, state, search, link.job, max(slot.begin + 1, ready - head_start)):
                return False
    return True


@inline
def length_of(search: SearchState, state: PlacerState, job: int) -> int:
    """How long the job took on the clock before the move."""
    retiming = search.retiming
    if retiming.standings[job].logged_in == retiming.progress[0].change:
        old = retiming.old_times[retiming.standings[job].old_times]
        return old.end - old.begin
    return state.slots[job].end - state.slots[job].begin
