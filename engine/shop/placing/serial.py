"""From a sequence to a schedule: the jobs are placed one by one in order of rank, each as early as it fits."""

from engine.clock import NEVER
from engine.kernels.arrays import Ints
from engine.kernels.heap import remove
from engine.kernels.jit import Kernel, helper
from engine.kernels.records import Records
from engine.shop.placing.choice import choose, put
from engine.shop.placing.pending import BY_RANK, make_pending, mark_placed
from engine.shop.rules.calendars import stretch
from engine.shop.rules.links import ready_time
from engine.shop.rules.runs import place_block
from engine.shop.tables import PlacerState, ShopTables, Slot

IN_TURN = -1  # As a reach: no job goes into a gap ahead of one that was placed before it.


@helper
def place_by_rank(shop: ShopTables, state: PlacerState, jobs: Ints, count: int, reach: int) -> None:
    """The jobs must include all their successors. Any that wait on a block that waits on itself stay pending."""
    size, looks_back = make_pending(shop, state, jobs, count, BY_RANK), NEVER if reach == IN_TURN else reach
    while size:
        job = state.queue[0].item
        size = remove(state.queue, 0, size, 0)
        slot = state.slots[job]
        if state.turns[job].in_block:
            place_block(shop, state, job, BY_RANK)
        else:
            slot.unit = -1
            put(shop, state, job, choose(shop, state, job, NEVER, looks_back), looks_back)
            if reach == IN_TURN and slot.unit >= 0:
                state.units[slot.unit].free_at = slot.end
        size = mark_placed(shop, state, job, size, BY_RANK)
    for unit in range(len(state.units) if reach == IN_TURN else 0):
        state.units[unit].free_at = -NEVER


@Kernel
def place_all(shop: ShopTables, state: PlacerState, jobs: Ints, reach: int) -> None:
    place_by_rank(shop, state, jobs, len(jobs), reach)


@Kernel
def place_with_no_waiting(shop: ShopTables, slots: Records[Slot], jobs: Ints) -> None:
    """As if every resource were unlimited. Each job is listed before its successors."""
    for job in jobs:
        slot, ready = slots[job], ready_time(shop, slots, job)
        slot.end = NEVER
        for mode in range(shop.jobs[job].first_mode, shop.jobs[job].end_mode):
            begin, end = stretch(shop.calendars, shop.modes[mode].calendar, ready, shop.modes[mode].work)
            if end < slot.end:
                slot.mode, slot.begin, slot.end = mode, begin, end
