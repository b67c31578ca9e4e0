"""Moving jobs to other places on their units.

A moved job gets a provisional begin, and stands on its unit in the order of the begins. So long as no job begins
before its predecessors do, no job can come to wait for itself, and the begins are an order in which to time them.
"""

from engine.base.clock import NEVER
from engine.kernels.chance import draw
from engine.kernels.jit import helper, inline
from engine.kernels.records import Records
from engine.search.resequence.retiming import enqueue, log_times
from engine.search.resequence.state import MAY_GAIN, MOST_MOVED, Resequencing
from engine.shop.placing.timeline import link, unlink
from engine.shop.tables import PlacerState, ShopTables, Slot, Unit

_FARTHEST = 5  # A job passes up to 2 to this power of others, and mostly few.


@inline
def move(shop: ShopTables, state: PlacerState, search: Resequencing, job: int) -> bool:
    """Returns False if it found no move. Either way `restore_places` undoes what it did."""
    slots, random, slot = state.slots, search.random, state.slots[job]
    if _has_choice(shop, slot, job) and draw(random, 3) == 0:
        return _transfer(shop, state, search, job)
    is_later, other = draw(random, 2) == 0, job
    for _ in range(1 + draw(random, 1 << draw(random, _FARTHEST + 1))):
        further = slots[other].after if is_later else slots[other].before
        other = further if further >= 0 else other
    if other == job:
        return False
    if is_later:
        return _put_off(shop, state, search, job, slots[other].begin + 1, slots[other].end)
    return _bring_forward(shop, state, search, job, slots[other].begin - 1)


@inline
def _has_choice(shop: ShopTables, slot: Slot, job: int) -> bool:
    if shop.jobs[job].end_mode - shop.jobs[job].first_mode > 1:
        return True
    resource = shop.modes[slot.mode].resource
    return resource >= 0 and shop.resources[resource].end_unit - shop.resources[resource].first_unit > 1


@inline
def _put_off(shop: ShopTables, state: PlacerState, search: Resequencing, job: int, begin: int, end: int) -> bool:
    """The job takes this begin, and should end about then. Its successors give way to jobs that are ready sooner."""
    slots = state.slots
    while True:
        if not _relocate(slots, state.units, search, job, slots[job].mode, slots[job].unit, begin):
            return False
        pressed, ready = -1, -NEVER
        for row in range(shop.jobs[job].first_successor, shop.jobs[job].end_successor):
            successor = shop.successors[row].job
            if slots[successor].begin < end + shop.successors[row].lag:
                if pressed >= 0 and slots[pressed].begin < begin:
                    return False
                pressed, ready = successor, end + shop.successors[row].lag
        if pressed < 0:
            return True
        job, length = pressed, slots[pressed].end - slots[pressed].begin
        begin = max(begin + 1, ready - draw(search.random, 2) * (length >> 1))
        end = max(ready, _free_at(slots, job, begin) - length) + length


@inline
def _free_at(slots: Records[Slot], job: int, begin: int) -> int:
    """The end of the last job on this one's unit that begins before then."""
    while slots[job].after >= 0 and slots[slots[job].after].begin < begin:
        job = slots[job].after
    return slots[job].end


@inline
def _bring_forward(shop: ShopTables, state: PlacerState, search: Resequencing, job: int, begin: int) -> bool:
    """The job takes this begin, and its predecessors go ahead as far as they must to be done by then."""
    slots = state.slots
    while True:
        if begin + (slots[job].end - slots[job].begin) <= shop.jobs[job].release:
            return False
        if not _relocate(slots, state.units, search, job, slots[job].mode, slots[job].unit, begin):
            return False
        pressed, needed = -1, NEVER
        for row in range(shop.jobs[job].first_predecessor, shop.jobs[job].end_predecessor):
            predecessor = shop.predecessors[row].job
            if slots[predecessor].end + shop.predecessors[row].lag > begin + 1:
                if pressed >= 0 and slots[pressed].begin > begin:
                    return False
                pressed, needed = predecessor, begin + 1 - shop.predecessors[row].lag
        if pressed < 0 or (slots[pressed].begin <= begin and draw(search.random, 2) == 0):
            return True
        job, begin = pressed, needed - (slots[pressed].end - slots[pressed].begin) - 1
        while slots[pressed].before >= 0 and slots[slots[pressed].before].end > begin + 1:
            pressed = slots[pressed].before
        begin = min(slots[pressed].begin, slots[job].begin) - 1 if pressed != job else begin


@inline
def _transfer(shop: ShopTables, state: PlacerState, search: Resequencing, job: int) -> bool:
    """To another mode or unit, at some time since its predecessors began. It may change places with a job there."""
    slots, random, row = state.slots, search.random, shop.jobs[job]
    mode, unit = row.first_mode + draw(random, row.end_mode - row.first_mode), -1
    if shop.modes[mode].resource >= 0:
        resource = shop.resources[shop.modes[mode].resource]
        unit = resource.first_unit + draw(random, resource.end_unit - resource.first_unit)
    old_unit, old_begin, ready = slots[job].unit, slots[job].begin, row.release
    for link_row in range(row.first_predecessor, row.end_predecessor):
        ready = max(ready, slots[shop.predecessors[link_row].job].end)
    swaps = draw(random, 2) == 0
    begin = old_begin if swaps else old_begin - (max(old_begin - ready, 0) >> draw(random, 8))
    if unit == old_unit or not _relocate(slots, state.units, search, job, mode, unit, begin):
        return False
    other = slots[job].before if draw(random, 2) == 0 else slots[job].after
    if not swaps or other < 0 or old_unit < 0 or shop.jobs[other].is_frozen:
        return True
    for mode in range(shop.jobs[other].first_mode, shop.jobs[other].end_mode):
        if shop.modes[mode].resource == shop.modes[search.old_places[0].mode].resource:
            return _relocate(slots, state.units, search, other, mode, old_unit, slots[other].begin)
    return True


@helper
def _relocate(
    slots: Records[Slot], units: Records[Unit], search: Resequencing, job: int, mode: int, unit: int, begin: int
) -> bool:
    """Puts a job among those of a unit by its provisional begin, unless another has the very same."""
    counts, slot = search.counts[0], slots[job]
    if counts.moved == MOST_MOVED:
        return False
    old = search.old_places[counts.moved]
    old.job, old.mode, old.unit, old.before, old.after = job, slot.mode, slot.unit, slot.before, slot.after
    counts.moved += 1
    log_times(search, job, slot)
    left_behind = slot.after
    counts.unsettled -= _is_unsettled(slots, search, job) + _is_unsettled(slots, search, left_behind)
    unlink(slots, units, job)
    counts.unsettled += _is_unsettled(slots, search, left_behind)
    before = -1 if unit < 0 else slot.before if unit == slot.unit else units[unit].cursor
    while before >= 0 and slots[before].begin > begin:
        before = slots[before].before
    after = -1 if unit < 0 else slots[before].after if before >= 0 else units[unit].first_job
    while after >= 0 and slots[after].begin <= begin:
        before, after = after, slots[after].after
    counts.unsettled -= _is_unsettled(slots, search, after)
    slot.mode, slot.begin = mode, begin
    link(slots, units, job, unit, before)
    counts.unsettled += _is_unsettled(slots, search, job) + _is_unsettled(slots, search, after)
    if unit >= 0:
        units[unit].cursor = job
    return before < 0 or slots[before].begin < begin


@inline
def _is_unsettled(slots: Records[Slot], search: Resequencing, job: int) -> int:
    return 1 if job >= 0 and search.notes[job].is_steady and slots[job].before != search.notes[job].follows else 0


@inline
def enqueue_moved(slots: Records[Slot], search: Resequencing) -> None:
    """The moved jobs, and those that now follow another job."""
    for place in range(search.counts[0].moved):
        old = search.old_places[place]
        for job in (old.job, slots[old.job].after, old.after):
            if job >= 0:
                enqueue(search, job, slots[job].begin, MAY_GAIN)


@helper
def restore_places(slots: Records[Slot], units: Records[Unit], search: Resequencing) -> None:
    for place in range(search.counts[0].moved - 1, -1, -1):
        old = search.old_places[place]
        unlink(slots, units, old.job)
        slots[old.job].mode = old.mode
        link(slots, units, old.job, old.unit, old.before)
        if old.unit >= 0:
            units[old.unit].cursor = old.job
