"""Moving each placed job or block as far forward as it goes while all others stay."""

from typing import NamedTuple

from engine.base.clock import NEVER
from engine.kernels.arrays import Ints
from engine.kernels.heap import remove
from engine.kernels.jit import Kernel, helper, inline
from engine.kernels.records import Records
from engine.shop.placing.choice import choose, put
from engine.shop.placing.gaps import RunRows, settle
from engine.shop.placing.pending import BY_RANK, make_pending, mark_placed
from engine.shop.placing.timeline import is_sound, restore, stash
from engine.shop.rules.changeovers import changeover, opens_too_soon
from engine.shop.rules.links import ready_in_mode, ready_time
from engine.shop.rules.loads import load_edge, share_a_load
from engine.shop.rules.pauses import sibling
from engine.shop.rules.runs import place_block
from engine.shop.tables import PlacerState, ShopTables, Slot, Window

_SHORT_REACH = 4  # How many jobs a quick sweep looks back for a gap.


class Stash(NamedTuple):
    """Room for the jobs that are on the move, and for where they were."""

    jobs: Ints
    slots: Records[Slot]


@Kernel
def justify(shop: ShopTables, state: PlacerState, jobs: Ints, moving: Stash, is_quick: bool) -> int:
    """Makes one sweep over these jobs, and returns the number of moves.

    No job ends later than before, so a schedule that kept its deadlines still keeps them. In a quick sweep, the jobs
    move in the order in which they become ready, and look only a short way behind the jobs that have moved already.
    """
    size = begin_sweep(shop, state, jobs, not is_quick)
    count = 0
    while size:
        job = state.queue[0].item
        size = remove(state.queue, 0, size, 0)
        count += move_alone(shop, state, job, moving, is_quick)
        size = mark_placed(shop, state, job, size, not is_quick)
    for job in jobs:
        state.pending[job].is_pending = 0
    return count


@inline
def begin_sweep(shop: ShopTables, state: PlacerState, jobs: Ints, by_rank: bool) -> int:
    """Ranks the jobs by their begins, and makes them pending. Returns the size of the queue."""
    for job in jobs:
        state.turns[job].rank = state.slots[job].begin
    for unit in range(len(state.units)):
        state.units[unit].cursor = -1
    return make_pending(shop, state, jobs, len(jobs), by_rank)


@inline
def move_alone(shop: ShopTables, state: PlacerState, leader: int, moving: Stash, is_quick: bool) -> int:
    """Moves a block, or a job and then its load. Returns the number of moves."""
    if state.turns[leader].in_block:
        return 1 if _move_block(shop, state, leader, moving) else 0
    reach = _SHORT_REACH if is_quick else NEVER
    count = 0
    if _move_job(shop, state, leader, moving, reach):
        count += 1
    if shop.has_ovens and _move_load(shop, state, leader, moving, reach):
        count += 1
    return count


@inline
def _move_job(shop: ShopTables, state: PlacerState, job: int, moving: Stash, reach: int) -> bool:
    """Moves a job so that it ends sooner, and returns whether the job has moved.

    The job goes to the first gap, unless that move breaks a rule or costs more in changeovers than it gains. Otherwise
    the job tries to slide up to the job before it on its unit.
    """
    slots = state.slots
    slot = state.slots[job]
    old = moving.slots[0]
    ready = ready_in_mode(shop, slots, job, slot.mode) if shop.has_overlap else ready_time(shop, slots, job)
    unit = slot.unit
    before = slot.before
    after = slot.after
    had_company = share_a_load(slots, before, job) or share_a_load(slots, job, after)
    if ready == slot.begin and shop.jobs[job].end_mode - shop.jobs[job].first_mode == 1:
        return False
    keeps_mode = shop.has_pauses and shop.modes[slot.mode].may_join_block
    kin = sibling(shop, slots, job, False) if keeps_mode else -1
    state.turns[job].mode = slot.mode if keeps_mode else -1
    state.turns[job].latest_choice = shop.modes[slot.mode].preference
    changeovers = changeovers_added(shop, slots, job)
    moving.jobs[0] = job
    may_slide = unit >= 0 and not had_company
    for attempt in range(2 if may_slide else 1):
        slides = attempt > 0
        stash(shop, state, moving.jobs, 1, moving.slots)
        cursor = state.units[unit].cursor if unit >= 0 else -1
        if slides:
            state.units[unit].cursor = before
            state.run[0] = job
            since = max(ready, slots[before].end) if before >= 0 else ready
            settle(shop, state, RunRows(unit, 0, 1), Window(since, old.begin, NEVER))
        else:
            place = choose(shop, state, job, old.end, reach)
            if place.end < old.end:
                put(shop, state, job, place, reach)
        gain = old.end - slot.end
        is_better = slot.is_placed != 0 and gain > 0 and slot.begin <= old.begin and not slot.is_stranded
        if is_better and shop.neighbours_matter:
            is_worth_it = changeovers_added(shop, slots, job) - changeovers <= gain
            is_better = is_worth_it and are_sound(shop, state, before, after, kin)
            is_better = is_better and not opens_too_soon(shop, slots, job)
        if is_better and shop.has_overlap:
            is_better = successors_hold(shop, slots, job)
        if not is_better:
            restore(shop, state, moving.jobs, 1, moving.slots)
        if unit >= 0 and (slides or not is_better):
            state.units[unit].cursor = cursor
        if is_better or slot.begin == ready:
            return is_better
    return False


@helper
def _move_block(shop: ShopTables, state: PlacerState, leader: int, moving: Stash) -> bool:
    """Moves the block of `leader` to the first gap, and returns whether the block has moved.

    If that move breaks a rule, for example for the neighbours that it leaves, the block tries to slide up to the job
    before it.
    """
    count = 0
    job = leader
    first = leader
    while job >= 0:
        moving.jobs[count] = job
        if state.slots[job].begin < state.slots[first].begin:
            first = job
        count += 1
        job = state.pending[job].next_member
    before = state.slots[first].before
    gains, holds = _try_block(shop, state, moving, count, -NEVER)
    if not holds and before >= 0:
        gains, holds = _try_block(shop, state, moving, count, state.slots[before].end)
    return gains and holds


@helper
def _try_block(shop: ShopTables, state: PlacerState, moving: Stash, count: int, not_before: int) -> tuple[bool, bool]:
    """Places the moving jobs again from `not_before` on. Returns whether any job gains, and whether every rule holds.

    The jobs go back to their old places unless both results are True.
    """
    stash(shop, state, moving.jobs, count, moving.slots)
    place_block(shop, state, moving.jobs[0], BY_RANK, not_before)
    gains = False
    holds = True
    for place in range(count):
        slot = state.slots[moving.jobs[place]]
        old = moving.slots[place]
        gains |= slot.end < old.end
        holds &= slot.end <= old.end and not slot.is_stranded
        holds &= are_sound(shop, state, old.before, old.after, moving.jobs[place])
        holds &= not shop.has_overlap or successors_hold(shop, state.slots, moving.jobs[place])
    if not (gains and holds):
        restore(shop, state, moving.jobs, count, moving.slots)
    return gains, holds


@helper
def _move_load(shop: ShopTables, state: PlacerState, job: int, moving: Stash, reach: int) -> bool:
    """Moves the job's load as a whole, and returns whether the load has moved.

    Only a load of several jobs moves, and only once the last of its jobs has had its own turn.
    """
    slots = state.slots
    member = load_edge(state.slots, job, False)
    count = 0
    ready = -NEVER
    while member >= 0:
        if shop.jobs[member].is_frozen or (member != job and state.pending[member].is_pending):
            return False
        if shop.has_tethers and shop.convoys.rows[shop.convoys.of_job[member]].has_tethers:
            return False
        moving.jobs[count] = member
        state.run[count] = member
        state.pending[member].joins_load = 1
        count += 1
        ready = max(ready, ready_time(shop, slots, member))
        member = slots[member].after if share_a_load(slots, member, slots[member].after) else -1
    first = slots[moving.jobs[0]]
    last = slots[moving.jobs[count - 1]]
    unit = first.unit
    begin = first.begin
    before = first.before
    after = last.after
    if count == 1 or ready >= begin:
        return False
    stash(shop, state, moving.jobs, count, moving.slots)
    is_laid = settle(shop, state, RunRows(unit, 0, count), Window(ready, begin, reach))
    is_sooner = is_laid and first.begin < begin and not first.is_stranded
    is_better = is_sooner and are_sound(shop, state, before, after, job)
    if not is_better:
        restore(shop, state, moving.jobs, count, moving.slots)
    return is_better


@helper
def successors_hold(shop: ShopTables, slots: Records[Slot], job: int) -> bool:
    """Returns whether each successor that takes transfer batches from the job may still begin when it does.

    A job that ends earlier in another mode may yet hand a transfer batch on later.
    """
    for row in range(shop.jobs[job].first_successor, shop.jobs[job].end_successor):
        successor = shop.successors[row].job
        if shop.successors[row].share:
            ready = ready_in_mode(shop, slots, successor, slots[successor].mode)
            if ready > slots[successor].begin:
                return False
    return True


@helper
def are_sound(shop: ShopTables, state: PlacerState, one: int, other: int, third: int) -> bool:
    return is_sound(shop, state, one) and is_sound(shop, state, other) and is_sound(shop, state, third)


@inline
def changeovers_added(shop: ShopTables, slots: Records[Slot], job: int) -> int:
    """Returns how much more changeover time the job's unit has with the job in its place than without the job."""
    before = slots[job].before
    after = slots[job].after
    if share_a_load(slots, before, job) or share_a_load(slots, job, after):
        return 0
    with_job = changeover(shop, slots, before, job) + changeover(shop, slots, job, after)
    return with_job - changeover(shop, slots, before, after)
