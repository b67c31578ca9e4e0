"""From a sequence to a schedule: the jobs are placed one by one in order of rank, each as early as it fits."""

from engine.base.clock import FAR, NEVER
from engine.kernels.arrays import Ints
from engine.kernels.heap import remove
from engine.kernels.jit import Kernel, helper, inline
from engine.kernels.records import Records
from engine.shop.placing.choice import choose, put
from engine.shop.placing.in_convoys import place_convoys
from engine.shop.placing.pending import BY_RANK, make_pending, mark_placed
from engine.shop.rules.changeovers import opens_too_soon
from engine.shop.rules.hours import fit
from engine.shop.rules.links import ready_by_link
from engine.shop.rules.runs import place_block
from engine.shop.tables import Place, PlacerState, ShopTables, Slot

IN_TURN = -1  # As a reach, this means that no job goes into a gap ahead of a job that was placed earlier.


@helper
def place_by_rank(shop: ShopTables, state: PlacerState, jobs: Ints, count: int, reach: int) -> None:
    """Places the first `count` of `jobs` in order of rank. These jobs must include all their successors.

    If a block waits for itself, that block and the jobs that wait for it stay pending.
    """
    size = begin_pass(shop, state, jobs, count, BY_RANK)
    looks_back = NEVER if reach == IN_TURN else reach
    while size:
        job = state.queue[0].item
        size = remove(state.queue, 0, size, 0)
        slot = state.slots[job]
        if state.turns[job].in_block:
            place_block(shop, state, job, BY_RANK, -NEVER)
        else:
            slot.unit = -1
            place = choose(shop, state, job, NEVER, looks_back)
            take_place(shop, state, job, place, looks_back)
            if reach == IN_TURN and slot.unit >= 0:
                state.units[slot.unit].free_at = max(slot.end, state.units[slot.unit].free_at)
        size = mark_placed(shop, state, job, size, BY_RANK)
    end_pass(shop, state, jobs, count)


@helper
def place_tethered(shop: ShopTables, state: PlacerState, jobs: Ints, count: int, reach: int) -> None:
    """Places the first `count` of `jobs` in a shop with tethers, where `place_by_rank` cannot be used."""
    state.ledger[0].reserves_changeovers = 1
    is_in_turn = reach == IN_TURN
    looks_back = NEVER if is_in_turn else reach
    place_convoys(shop, state, jobs, count, looks_back, is_in_turn)
    end_pass(shop, state, jobs, count)


@inline
def begin_pass(shop: ShopTables, state: PlacerState, jobs: Ints, count: int, by_rank: bool) -> int:
    """Begins a pass over the first `count` of `jobs`, and makes them pending. Returns the size of the queue."""
    state.ledger[0].reserves_changeovers = 1
    return make_pending(shop, state, jobs, count, by_rank)


@inline
def take_place(shop: ShopTables, state: PlacerState, job: int, place: Place, reach: int) -> None:
    """Puts a job in its place during a pass. Until the pass ends, the job's load may still wait for another job."""
    put(shop, state, job, place, reach)
    state.slots[job].is_loose = 1 if shop.has_ovens else 0


@inline
def end_pass(shop: ShopTables, state: PlacerState, jobs: Ints, count: int) -> None:
    """Closes the loads of these jobs, clears each unit's `free_at`, and strands a first job that starts too soon."""
    state.ledger[0].reserves_changeovers = 0
    if shop.has_ovens:
        for place in range(count):
            state.slots[jobs[place]].is_loose = 0
    for unit in range(len(state.units)):
        state.units[unit].free_at = -NEVER
        if shop.mirrored and shop.has_changeovers:
            _strand_if_too_soon(shop, state, unit)


@helper
def _strand_if_too_soon(shop: ShopTables, state: PlacerState, unit: int) -> None:
    """Strands the unit's first job in real time, if the changeover of that job would start before now.

    Going backward, a unit's first job is known only at the end of the pass.
    """
    line = state.units[unit]
    job = line.cursor if line.cursor >= 0 else line.first_job
    while job >= 0 and state.slots[job].after >= 0:
        job = state.slots[job].after
    if job >= 0 and opens_too_soon(shop, state.slots, job):
        state.slots[job].is_stranded = 1


@Kernel
def place_all(shop: ShopTables, state: PlacerState, jobs: Ints, reach: int) -> None:
    place_by_rank(shop, state, jobs, len(jobs), reach)


@Kernel
def place_all_tethered(shop: ShopTables, state: PlacerState, jobs: Ints, reach: int) -> None:
    place_tethered(shop, state, jobs, len(jobs), reach)


@Kernel
def place_with_no_waiting(shop: ShopTables, slots: Records[Slot], jobs: Ints) -> None:
    """Gives each job's slot the least begin and the least end of any mode, as if every resource were unlimited.

    The slot gets the mode that ends first. `jobs` must list each job before its successors.
    """
    for job in jobs:
        slot = slots[job]
        row = shop.jobs[job]
        slot.begin = NEVER
        slot.end = NEVER
        for mode in range(row.first_mode, row.end_mode):
            ready = row.release
            for number in range(row.first_predecessor, row.end_predecessor):
                link = shop.predecessors[number]
                has_choice = shop.jobs[link.job].end_mode - shop.jobs[link.job].first_mode > 1
                if link.share and has_choice:  # The mode that ends first may not be the first to hand a batch on.
                    ready = max(ready, slots[link.job].begin + link.lag)
                else:
                    ready = max(ready, ready_by_link(shop, slots, link, mode))
            begin, end = fit(shop.calendars, shop.mirrored, shop.modes[mode], min(ready, FAR))
            slot.begin = min(slot.begin, begin)
            if end < slot.end:
                slot.mode = mode
                slot.end = end
