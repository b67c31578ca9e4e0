"""Beginning a change, moving jobs to other places, and keeping or undoing the change."""

from engine.kernels.jit import helper, inline
from engine.shop.placing.timeline import link, unlink
from engine.shop.retiming.holds import put_hold, wake_waiting
from engine.shop.retiming.state import MAY_GAIN, MAY_LOSE, MOST_MOVED, UNQUEUED, Retiming, enqueue, log_times
from engine.shop.tables import PlacerState, ShopTables


@inline
def begin_change(retiming: Retiming) -> None:
    """Gives the next change its number, and empties the logs."""
    progress = retiming.progress[0]
    progress.change += 1
    progress.old_times = 0
    progress.old_places = 0
    progress.old_holds = 0
    progress.claims = 0


@helper
def relocate(
    shop: ShopTables, state: PlacerState, retiming: Retiming, job: int, mode: int, unit: int, rank: int
) -> bool:
    """Gives a job this mode, and puts it among the jobs of this unit by its new rank.

    The rank also stands in for the job's begin until the job is timed. Returns False if the job cannot go there. The
    change must then be undone.
    """
    slots = state.slots
    slot = slots[job]
    progress = retiming.progress[0]
    if progress.old_places == MOST_MOVED or shop.jobs[job].is_frozen:
        return False
    old = retiming.old_places[progress.old_places]
    progress.old_places += 1
    old.job = job
    old.mode = slot.mode
    old.unit = slot.unit
    old.before = slot.before
    old.after = slot.after
    old.rank = slot.begin
    log_times(retiming, job, slot)
    unlink(slots, state.units, job)
    before = -1
    after = -1
    if unit >= 0:
        before = slot.before if unit == slot.unit else state.units[unit].cursor
        while before >= 0 and slots[before].begin > rank:
            before = slots[before].before
        after = slots[before].after if before >= 0 else state.units[unit].first_job
    while after >= 0 and slots[after].begin <= rank:
        before = after
        after = slots[after].after
    slot.mode = mode
    slot.begin = rank
    retiming.standings[job].rank = rank
    link(slots, state.units, job, unit, before)
    if unit >= 0:
        state.units[unit].cursor = job
    if before < 0 or slots[before].begin < rank:
        return True
    # Two jobs of equal rank on one unit share a load, which is possible only in an oven.
    return shop.modes[mode].is_in_oven != 0 and shop.modes[slots[before].mode].is_in_oven != 0


@inline
def enqueue_moved(shop: ShopTables, state: PlacerState, retiming: Retiming) -> None:
    """Queues the moved jobs, the jobs that a new neighbour may affect, and the jobs that may wait for their holds."""
    minds_the_next_job = shop.has_ovens or (shop.mirrored and shop.has_changeovers)
    for place in range(retiming.progress[0].old_places):
        old = retiming.old_places[place]
        slot = state.slots[old.job]
        for job in (old.job, slot.after, old.after):
            enqueue(retiming, job, MAY_GAIN)
        if minds_the_next_job:
            for job in (slot.before, old.before):
                enqueue(retiming, job, MAY_GAIN if shop.has_ovens else MAY_LOSE)
        for hold in range(retiming.standings[old.job].first_hold, retiming.standings[old.job].end_hold):
            wake_waiting(shop, retiming, hold, MAY_GAIN)


@inline
def keep_change(state: PlacerState, retiming: Retiming) -> None:
    """Ends a change whose queue is empty. Each job that was moved or timed again gets its begin as its rank."""
    for place in range(retiming.progress[0].old_times):
        job = retiming.old_times[place].job
        retiming.standings[job].rank = state.slots[job].begin


@helper
def undo_change(state: PlacerState, retiming: Retiming) -> None:
    """Empties the queue, and restores the times, places and holds that the jobs had before the change."""
    slots = state.slots
    progress = retiming.progress[0]
    for place in range(progress.queued):
        retiming.standings[retiming.queue[place].item].queued = UNQUEUED
    progress.queued = 0
    progress.may_gain = 0
    for place in range(progress.old_times):
        times = retiming.old_times[place]
        standing = retiming.standings[times.job]
        standing.rank = times.begin
        slots[times.job].begin = times.begin
        slots[times.job].end = times.end
        slots[times.job].timing = times.timing
        standing.blocker = times.blocker
    for place in range(progress.old_places - 1, -1, -1):
        old = retiming.old_places[place]
        unlink(slots, state.units, old.job)
        slots[old.job].mode = old.mode
        link(slots, state.units, old.job, old.unit, old.before)
        if old.unit >= 0:
            state.units[old.unit].cursor = old.job
    for place in range(progress.old_holds - 1, -1, -1):
        held = retiming.old_holds[place]
        put_hold(state, retiming.holds, held.hold, held.profile, held.since, held.until)
        retiming.holds[held.hold].units = held.units
