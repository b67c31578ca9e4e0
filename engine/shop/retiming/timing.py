"""Timing the queued jobs in the order of their ranks. Each goes as early as its place on its unit allows."""

from typing import NamedTuple

from engine.base.clock import FAR, NEVER
from engine.kernels.arrays import Ints
from engine.kernels.heap import remove
from engine.kernels.jit import helper, inline
from engine.shop.retiming.holds import CLASH_WITH_ITSELF, NO_CLASH, claim, hold_as_booked
from engine.shop.retiming.state import MAY_GAIN, MAY_LOSE, UNQUEUED, Retiming, enqueue, log_times
from engine.shop.rules.calendars import begin_at, stretch, worked
from engine.shop.rules.changeovers import changed_over, changeover, opens_too_soon
from engine.shop.rules.hours import fit
from engine.shop.rules.links import ready_in_mode, ready_time
from engine.shop.rules.loads import go_together, load_edge, longer
from engine.shop.rules.pauses import short_pause
from engine.shop.rules.resources import fill_booking
from engine.shop.tables import PlacerState, ShopTables


class Load(NamedTuple):
    """The jobs from `first` to `last` on one unit, which are timed together. Outside an oven, a load is one job."""

    first: int
    last: int
    timing: int  # The mode that gives the jobs their times, or -1 if they cannot share a load.


@helper
def take_up(shop: ShopTables, state: PlacerState, retiming: Retiming, jobs: Ints) -> None:
    """Fills the empty lists of holds from the placer's schedule. That is quickest with the jobs in time order."""
    for profile in range(len(state.profiles)):
        state.profiles[profile].cursor = profile
    for job in jobs:
        first = load_edge(state.slots, job, False)
        last = load_edge(state.slots, job, True)
        _hold(shop, state, retiming, Load(first, last, state.slots[job].timing), UNQUEUED)


@inline
def next_load(shop: ShopTables, state: PlacerState, retiming: Retiming) -> Load:
    """Takes the first job out of the queue, and returns the load of that job."""
    progress = retiming.progress[0]
    job = retiming.queue[0].item
    progress.queued = remove(retiming.queue, 0, progress.queued, 0)
    if retiming.standings[job].queued == MAY_GAIN:
        progress.may_gain -= 1
    retiming.standings[job].queued = UNQUEUED
    if shop.has_ovens and shop.modes[state.slots[job].mode].is_in_oven:
        return _load_in_oven(shop, state, retiming, job)
    return Load(job, job, state.slots[job].mode)


@helper
def _load_in_oven(shop: ShopTables, state: PlacerState, retiming: Retiming, job: int) -> Load:
    """Returns the load of a job in an oven: the job, and its neighbours on the unit that have the same rank."""
    slots = state.slots
    rank = retiming.standings[job].rank
    first = job
    last = job
    while slots[first].before >= 0 and retiming.standings[slots[first].before].rank == rank:
        first = slots[first].before
    while slots[last].after >= 0 and retiming.standings[slots[last].after].rank == rank:
        last = slots[last].after
    timing = slots[first].mode
    member = first
    while member != slots[last].after:
        timing = longer(shop, timing, slots[member].mode)
        member = slots[member].after
    room = shop.elements[shop.modes[timing].element].batch_capacity
    member = first
    while member != slots[last].after:
        mode = shop.modes[slots[member].mode]
        room -= mode.size
        if room < 0 or not go_together(shop, member, mode, first, shop.modes[timing]):
            return Load(first, last, -1)
        member = slots[member].after
    return Load(first, last, timing)


@inline
def retime(shop: ShopTables, state: PlacerState, retiming: Retiming, load: Load) -> bool:
    """Times a load, and queues the jobs that may move as a result. Returns False if the load cannot obey every rule."""
    if load.timing < 0:
        return False
    slots = state.slots
    beyond = slots[load.last].after
    before = slots[load.first].before
    ready = slots[before].end if before >= 0 else -NEVER
    if shop.has_changeovers:
        ready = changed_over(shop, slots, before, ready, load.first)
    frozen = -1  # A frozen job of the load, if it has one.
    movable = -1  # An unfrozen job of the load, if it has one.
    member = load.first
    while member != beyond:
        slot = slots[member]
        if shop.has_overlap:
            ready = max(ready, ready_in_mode(shop, slots, member, slot.mode))
        else:
            ready = max(ready, ready_time(shop, slots, member))
        if shop.jobs[member].is_frozen:
            frozen = member
        else:
            movable = member
        member = slot.after
    if ready > FAR:
        return False
    begin, end = fit(shop.calendars, shop.mirrored, shop.modes[load.timing], ready)
    if frozen >= 0:
        if movable < 0 and ready <= slots[frozen].begin:  # A frozen job need not keep to its hours.
            begin = slots[frozen].begin
            end = slots[frozen].end
        if begin != slots[frozen].begin or end != slots[frozen].end:
            return False
    if shop.has_pauses or shop.has_resources:
        begin, end = _when_free(shop, state, retiming, load, begin, end, frozen >= 0)
    member = load.first
    while member != beyond:
        if end > shop.jobs[member].deadline or end == NEVER:
            return False
        _take_times(shop, state, retiming, member, load, begin, end)
        member = slots[member].after
    return not (shop.mirrored and shop.has_changeovers and opens_too_soon(shop, slots, load.last))


@inline
def _take_times(
    shop: ShopTables, state: PlacerState, retiming: Retiming, job: int, load: Load, begin: int, end: int
) -> None:
    """Gives a job these times, and queues the jobs that follow it if they may move."""
    slots = state.slots
    slot = slots[job]
    old_end = slot.end
    is_felt = end != old_end or slot.timing != load.timing or (shop.has_overlap and begin != slot.begin)
    if begin == slot.begin and not is_felt:
        return
    log_times(retiming, job, slot)
    slot.begin = begin
    slot.end = end
    slot.timing = load.timing
    if not is_felt:
        return
    why = MAY_GAIN if end < old_end else MAY_LOSE
    reach = NEVER if retiming.has_hidden_waits else max(end, old_end)
    if job == load.last and slot.after >= 0 and slots[slot.after].begin <= reach:
        enqueue(retiming, slot.after, why)
    for row in range(shop.jobs[job].first_successor, shop.jobs[job].end_successor):
        link = shop.successors[row]
        if slots[link.job].begin - link.lag <= reach:
            enqueue(retiming, link.job, why)


@helper
def _when_free(
    shop: ShopTables, state: PlacerState, retiming: Retiming, load: Load, begin: int, end: int, is_frozen: bool
) -> tuple[int, int]:
    """Returns the first begin and end, from these on, at which the load leaves no short pause and gets its holds.

    The load takes its holds, but its slots keep their old times. If there is no such time, the end is NEVER.
    """
    slot = state.slots[load.first]
    standing = retiming.standings[load.first]
    if not shop.has_pauses and standing.first_hold == standing.end_hold and load.first == load.last:
        return begin, end
    log_times(retiming, load.first, slot)
    old_begin = slot.begin
    old_end = slot.end
    old_timing = slot.timing
    slot.timing = load.timing
    standing.blocker = -1
    while True:
        slot.begin = begin
        slot.end = end
        ready = _after_pause(shop, state, load.first) if shop.has_pauses else begin
        if ready == begin and shop.has_resources:
            why = MAY_GAIN if end < old_end else MAY_LOSE
            ready = _after_holders(shop, state, retiming, load, why)
        if ready == begin:
            break
        if is_frozen or ready > FAR:
            end = NEVER
            break
        begin, end = fit(shop.calendars, shop.mirrored, shop.modes[load.timing], ready)
    slot.begin = old_begin
    slot.end = old_end
    slot.timing = old_timing
    return begin, end


@inline
def _after_pause(shop: ShopTables, state: PlacerState, job: int) -> int:
    """Returns the job's begin, or a later time if the pause before the job is shorter than its element allows."""
    slot = state.slots[job]
    pause = short_pause(shop, state.slots, job, False) if slot.unit >= 0 else 0
    if pause == 0:
        return slot.begin
    element = shop.elements[shop.modes[slot.mode].element]
    work = worked(shop.calendars, element.calendar, slot.begin) + element.min_idle - pause
    return begin_at(shop.calendars, element.calendar, work)


@inline
def _after_holders(shop: ShopTables, state: PlacerState, retiming: Retiming, load: Load, why: int) -> int:
    """Takes the load's holds. Returns the load's begin if they are free, and otherwise the next begin to try.

    The result is NEVER if the load alone needs more units than there are.
    """
    slots = state.slots
    begin = slots[load.first].begin
    _hold(shop, state, retiming, load, why)
    member = load.first
    while member != slots[load.last].after:
        for number in range(retiming.standings[member].first_hold, retiming.standings[member].end_hold):
            awaited = claim(shop, state, retiming, number) if retiming.holds[number].profile >= 0 else NO_CLASH
            if awaited == CLASH_WITH_ITSELF:
                return NEVER
            if awaited != NO_CLASH:
                retiming.standings[load.first].blocker = retiming.holds[awaited].job
                ready = _begin_for_hold(shop, state, load, retiming.holds[number].since, retiming.holds[awaited].until)
                return max(ready, begin + shop.grain)
        member = slots[member].after
    return begin


@inline
def _begin_for_hold(shop: ShopTables, state: PlacerState, load: Load, since: int, free_at: int) -> int:
    """Returns when the load must begin, so that its hold that now begins at `since` begins at `free_at` instead."""
    mode = shop.modes[load.timing]
    begin = state.slots[load.first].begin
    if since < begin:  # The hold begins with the changeover.
        return stretch(shop.calendars, mode.setup_calendar, free_at, _changeover_of(shop, state, load))[1]
    lead = worked(shop.calendars, mode.calendar, since) - worked(shop.calendars, mode.calendar, begin)
    return begin_at(shop.calendars, mode.calendar, worked(shop.calendars, mode.calendar, free_at) - lead)


@inline
def _changeover_of(shop: ShopTables, state: PlacerState, load: Load) -> int:
    """Returns the working time of the changeover that comes before the load in real time."""
    slots = state.slots
    if slots[load.first].unit < 0:
        return 0
    if shop.mirrored:
        return changeover(shop, slots, load.last, slots[load.last].after)
    return changeover(shop, slots, slots[load.first].before, load.first)


@helper
def _hold(shop: ShopTables, state: PlacerState, retiming: Retiming, load: Load, why: int) -> None:
    """Gives each job of a load its holds, at the times of the load's first job. See `hold_as_booked` for `why`."""
    work = _changeover_of(shop, state, load)
    member = load.first
    while member != state.slots[load.last].after:
        booking = state.bookings[member]
        fill_booking(shop, booking, state.slots[load.first], state.slots[member].mode, work)
        booking.leads_load = 1 if member == load.first else 0
        hold_as_booked(shop, state, retiming, member, booking, why)
        member = state.slots[member].after
