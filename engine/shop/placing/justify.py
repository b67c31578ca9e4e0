"""Moving each placed job or block as far forward as it goes while all others stay."""

from typing import NamedTuple

from engine.clock import NEVER
from engine.kernels.arrays import Ints
from engine.kernels.heap import remove
from engine.kernels.jit import Kernel, helper, inline
from engine.kernels.records import Records
from engine.shop.placing.choice import choose, put
from engine.shop.placing.gaps import RunRows, settle
from engine.shop.placing.pending import BY_RANK, make_pending, mark_placed
from engine.shop.placing.timeline import is_sound, restore, stash
from engine.shop.rules.changeovers import changeover
from engine.shop.rules.links import ready_time
from engine.shop.rules.pauses import sibling
from engine.shop.rules.runs import place_block
from engine.shop.tables import PlacerState, ShopTables, Slot

_SHORT_REACH = 4  # Jobs.


class Stash(NamedTuple):
    """Room for the jobs that are on the move, and for where they were."""

    jobs: Ints
    slots: Records[Slot]


@Kernel
def justify(shop: ShopTables, state: PlacerState, jobs: Ints, moving: Stash, is_quick: bool) -> int:
    """Returns how many moved. No job ends later for it, so a schedule that kept its deadlines still does.

    In a quick sweep, jobs move in the order in which they become ready, and look only a short way behind those that
    have moved before them.
    """
    for job in jobs:
        state.turns[job].rank = state.slots[job].begin
    for unit in range(len(state.units)):
        state.units[unit].cursor = -1
    size, count = make_pending(shop, state, jobs, len(jobs), not is_quick), 0
    while size:
        job = state.queue[0].item
        size = remove(state.queue, 0, size, 0)
        if state.turns[job].in_block:
            count += _move_block(shop, state, job, moving)
        else:
            count += _move_job(shop, state, job, moving, _SHORT_REACH if is_quick else NEVER)
        size = mark_placed(shop, state, job, size, not is_quick)
    for job in jobs:
        state.pending[job].is_pending = 0
    return count


@inline
def _move_job(shop: ShopTables, state: PlacerState, job: int, moving: Stash, reach: int) -> bool:
    """To the first gap, unless that costs more in changeovers than it gains; or else up to the job before it."""
    slots, slot, old = state.slots, state.slots[job], moving.slots[0]
    ready, unit, before, after = ready_time(shop, slots, job), slot.unit, slot.before, slot.after
    if ready == slot.begin and shop.jobs[job].end_mode - shop.jobs[job].first_mode == 1:
        return False
    keeps_mode = shop.has_pauses and shop.modes[slot.mode].may_join_block
    kin = sibling(shop, slots, job, False) if keeps_mode else -1
    state.turns[job].mode = slot.mode if keeps_mode else -1
    changeovers, moving.jobs[0] = _changeovers_added(shop, slots, job), job
    for slides in range(2 if unit >= 0 else 1):
        stash(shop, state, moving.jobs, 1, moving.slots)
        cursor = state.units[unit].cursor if unit >= 0 else -1
        if slides:
            state.units[unit].cursor, state.run[0] = before, job
            settle(shop, state, RunRows(unit, 0, 1), max(ready, slots[before].end if before >= 0 else ready), NEVER)
        else:
            place = choose(shop, state, job, old.end, reach)
            if place.mode >= 0:
                put(shop, state, job, place, reach)
        gain = old.end - slot.end
        is_better = gain > 0 and slot.begin <= old.begin and not slot.is_stranded
        if is_better and shop.neighbours_matter:
            is_worth_it = _changeovers_added(shop, slots, job) - changeovers <= gain
            is_better = is_worth_it and _are_sound(shop, state, before, after, kin)
        if not is_better:
            restore(shop, state, moving.jobs, 1, moving.slots)
        if unit >= 0 and (slides or not is_better):
            state.units[unit].cursor = cursor
        if is_better or slot.begin == ready:
            return is_better
    return False


@helper
def _move_block(shop: ShopTables, state: PlacerState, leader: int, moving: Stash) -> bool:
    count, job = 0, leader
    while job >= 0:
        moving.jobs[count] = job
        count, job = count + 1, state.pending[job].next_member
    stash(shop, state, moving.jobs, count, moving.slots)
    place_block(shop, state, leader, BY_RANK)
    gains, holds = False, True
    for place in range(count):
        slot, old = state.slots[moving.jobs[place]], moving.slots[place]
        gains |= slot.end < old.end
        holds &= slot.end <= old.end and not slot.is_stranded
        holds &= _are_sound(shop, state, old.before, old.after, moving.jobs[place])
    if not (gains and holds):
        restore(shop, state, moving.jobs, count, moving.slots)
    return gains and holds


@helper
def _are_sound(shop: ShopTables, state: PlacerState, one: int, other: int, third: int) -> bool:
    return is_sound(shop, state, one) and is_sound(shop, state, other) and is_sound(shop, state, third)


@inline
def _changeovers_added(shop: ShopTables, slots: Records[Slot], job: int) -> int:
    """The changeover time that the job adds to its unit where it is."""
    before, after = slots[job].before, slots[job].after
    with_job = changeover(shop, slots, before, job) + changeover(shop, slots, job, after)
    return with_job - changeover(shop, slots, before, after)
