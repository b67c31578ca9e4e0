"""Following the effects of a move, job by job in order of their begins, and undoing them."""

from engine.base.clock import NEVER
from engine.kernels.heap import push, remove
from engine.kernels.jit import helper, inline
from engine.kernels.records import Records
from engine.search.resequence.state import MAY_GAIN, MAY_LOSE, UNQUEUED, Resequencing
from engine.shop.placing.timeline import earliest_in_place
from engine.shop.tables import PlacerState, ShopTables, Slot


@inline
def enqueue(search: Resequencing, job: int, begin: int, why: int) -> None:
    note, counts = search.notes[job], search.counts[0]
    if note.queued == UNQUEUED:
        counts.queued = push(search.queue, 0, counts.queued, begin, job)
    if why > note.queued:
        note.queued = why
        counts.may_gain += why == MAY_GAIN


@inline
def log_times(search: Resequencing, job: int, slot: Slot) -> None:
    counts = search.counts[0]
    if search.notes[job].logged_at != counts.move:
        search.notes[job].logged_at, old = counts.move, search.old_times[counts.logged]
        old.job, old.begin, old.end = job, slot.begin, slot.end
        counts.logged += 1


@inline
def retime_next(shop: ShopTables, state: PlacerState, search: Resequencing) -> bool:
    """Times the first job of the queue, and queues those that this may move. Returns False if it misses a limit."""
    slots, job = state.slots, dequeue(search)
    slot, row = slots[job], shop.jobs[job]
    begin, end = earliest_in_place(shop, state, job)
    if end > row.deadline or end == NEVER:
        return False
    if begin != slot.begin or end != slot.end:
        log_times(search, job, slot)
        old_end, slot.begin, slot.end = slot.end, begin, end
        if end != old_end:
            recharge(search, job, old_end, end)
            why = MAY_GAIN if end < old_end else MAY_LOSE
            reach = NEVER if search.has_hidden_waits else max(end, old_end)
            if slot.after >= 0 and slots[slot.after].begin <= reach:
                enqueue(search, slot.after, slots[slot.after].begin, why)
            for link in range(row.first_successor, row.end_successor):
                successor = shop.successors[link].job
                if slots[successor].begin - shop.successors[link].lag <= reach:
                    enqueue(search, successor, slots[successor].begin, why)
    return True


@inline
def dequeue(search: Resequencing) -> int:
    counts, job = search.counts[0], search.queue[0].item
    counts.queued = remove(search.queue, 0, counts.queued, 0)
    counts.may_gain -= search.notes[job].queued == MAY_GAIN
    counts.effort += 1
    search.notes[job].queued = UNQUEUED
    return job


@inline
def recharge(search: Resequencing, job: int, old_end: int, end: int) -> None:
    for row in range(search.notes[job].first_charge, search.notes[job].end_charge):
        charge = search.charges[row]
        was_late, is_late = old_end > charge.limit, end > charge.limit
        if was_late or is_late:
            _add(search, charge.figure, max(end, charge.limit) - max(old_end, charge.limit))
        if was_late != is_late and charge.count_figure >= 0:
            search.late_rows[charge.product] += 1 if is_late else -1
            if search.late_rows[charge.product] == (1 if is_late else 0):
                _add(search, charge.count_figure, 1 if is_late else -1)


@inline
def _add(search: Resequencing, figure: int, amount: int) -> None:
    counts = search.counts[0]
    search.change[figure] += amount
    for place in range(counts.touched):
        if search.touched[place] == figure:
            return
    search.touched[counts.touched] = figure
    counts.touched += 1


@inline
def leading_figure(search: Resequencing) -> int:
    """The first that the move has changed, or else the last of all."""
    leading = len(search.change) - 1
    for place in range(search.counts[0].touched):
        if search.change[search.touched[place]] != 0:
            leading = min(leading, search.touched[place])
    return leading


@helper
def restore_times(slots: Records[Slot], search: Resequencing) -> None:
    counts = search.counts[0]
    for place in range(counts.queued):
        search.notes[search.queue[place].item].queued = UNQUEUED
    counts.queued = counts.may_gain = 0
    for place in range(counts.logged):
        old = search.old_times[place]
        recharge(search, old.job, slots[old.job].end, old.end)
        slots[old.job].begin, slots[old.job].end = old.begin, old.end
