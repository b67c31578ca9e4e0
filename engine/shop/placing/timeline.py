"""Each unit's jobs as a linked list in time order."""

from engine.kernels.arrays import Ints
from engine.kernels.jit import helper, inline
from engine.kernels.records import Records
from engine.shop.rules.changeovers import changed_over, opens_too_soon
from engine.shop.rules.loads import is_timed_right, load_edge, share_a_load
from engine.shop.rules.pauses import short_pause
from engine.shop.rules.resources import book_load, book_neighbours, overdraft, unbook
from engine.shop.tables import PlacerState, ShopTables, Slot, Unit


@inline
def occupy(shop: ShopTables, state: PlacerState, job: int, unit: int, before: int) -> None:
    """Places a job whose slot has its mode and times, just after `before` on this unit."""
    link(state.slots, state.units, job, unit, before)
    if shop.has_resources:
        book_load(shop, state, job)
        book_neighbours(shop, state, job)


@inline
def vacate(shop: ShopTables, state: PlacerState, job: int) -> None:
    """Takes a job away, if it is placed. Its slot still says where it was."""
    if state.slots[job].is_placed:
        unlink(state.slots, state.units, job)
        if shop.has_resources:
            unbook(shop, state, job)
            book_neighbours(shop, state, job)


@helper
def stash(shop: ShopTables, state: PlacerState, jobs: Ints, count: int, saved: Records[Slot]) -> None:
    """Takes the first `count` of `jobs` away, and keeps their slots in `saved` for `restore`."""
    for place in range(count):
        vacate(shop, state, jobs[place])
        saved[place] = state.slots[jobs[place]]


@helper
def restore(shop: ShopTables, state: PlacerState, jobs: Ints, count: int, saved: Records[Slot]) -> None:
    """Takes the jobs from where they are now, and puts them back where `stash` found them."""
    for place in range(count):
        vacate(shop, state, jobs[place])
    for place in range(count - 1, -1, -1):
        state.slots[jobs[place]] = saved[place]
        occupy(shop, state, jobs[place], saved[place].unit, saved[place].before)


@helper
def is_sound(shop: ShopTables, state: PlacerState, job: int) -> bool:
    """Returns whether every rule between a job and its neighbours still holds, after its neighbours have changed.

    The result is True for -1, and for a job that is not placed.
    """
    if job < 0:
        return True
    slots = state.slots
    slot = state.slots[job]
    if not slot.is_placed:
        return True
    if shop.has_ovens and not is_timed_right(shop, slots, job):
        return False
    if opens_too_soon(shop, slots, job):
        return False
    member = load_edge(slots, job, False) if shop.has_resources else -1
    while member >= 0:
        overdrawn_demand = overdraft(shop, state, member)[0]
        if overdrawn_demand >= 0:
            return False
        member = slots[member].after if share_a_load(slots, member, slots[member].after) else -1
    for before, after in ((slot.before, job), (job, slot.after)):
        is_pair = before >= 0 and after >= 0 and not (shop.has_ovens and share_a_load(slots, before, after))
        if is_pair and changed_over(shop, slots, before, slots[before].end, after) > slots[after].begin:
            return False
        if short_pause(shop, slots, job, before == job):
            return False
    return True


@helper
def link(slots: Records[Slot], units: Records[Unit], job: int, unit: int, before: int) -> None:
    """Marks a job as placed, and puts it into the list of the unit just after `before`. It books no resources.

    With -1 for `before`, the job comes first on the unit. With -1 for `unit`, the job is in no list.
    """
    slot = slots[job]
    slot.unit = unit
    slot.before = -1
    slot.after = -1
    slot.is_placed = 1
    if unit < 0:
        return
    line = units[unit]
    if before >= 0:
        slot.before = before
        slot.after = slots[before].after
        slots[before].after = job
    else:
        slot.after = line.first_job
        line.first_job = job
    if slot.after >= 0:
        slots[slot.after].before = job
    if line.cursor < 0 or line.cursor == before or slots[line.cursor].begin < slot.begin:
        line.cursor = job


@helper
def unlink(slots: Records[Slot], units: Records[Unit], job: int) -> None:
    """Marks a job as not placed, and takes it out of its unit's list. Its slot keeps the unit and the neighbours."""
    slot = slots[job]
    slot.is_placed = 0
    if slot.unit < 0:
        return
    if slot.before >= 0:
        slots[slot.before].after = slot.after
    else:
        units[slot.unit].first_job = slot.after
    if slot.after >= 0:
        slots[slot.after].before = slot.before
    if units[slot.unit].cursor == job:
        units[slot.unit].cursor = slot.before
