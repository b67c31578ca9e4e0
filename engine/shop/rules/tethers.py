"""Whether a convoy that has just been placed keeps its tethers, and which of its jobs must begin later if it does not.

A tether is mended only by making a job begin later. Each mode has a `not_before` for this, which the placer obeys.
"""

from engine.base.clock import NEVER
from engine.kernels.jit import Kernel, helper, inline
from engine.shop.rules.calendars import begin_at, end_at, worked
from engine.shop.rules.resources import add_use, busy_until
from engine.shop.tables import ConvoyRow, MaxLagRow, ModeRow, Place, PlacerState, ShopTables

KEPT = NEVER  # In place of a step of the pass: no job has to begin later.


@helper
def tighten(shop: ShopTables, state: PlacerState, number: int) -> int:
    """Delays the jobs that break a tether of the convoy `number`, by raising their `not_before`.

    Returns the first step that places a delayed job. If no job is delayed, it returns KEPT, and the convoy's stays are
    booked. If the job to delay is frozen, the job at the other end of the tether is stranded.
    """
    convoy = shop.convoys.rows[number]
    unbook_stays(shop, state, convoy)
    _shun_hopeless_modes(shop, state, number)
    first_step = _delay_for_max_lags(shop, state, number)
    if first_step == KEPT:
        first_step = _delay_for_stays(shop, state, number)
        if first_step != KEPT:
            first_step = min(first_step, _delay_for_max_lags(shop, state, number))
    return first_step


@helper
def _shun_hopeless_modes(shop: ShopTables, state: PlacerState, number: int) -> None:
    """Makes the earlier job of each broken max_lag try its other modes, if a delay has not changed the waits.

    For example, a changeover between two jobs on one machine may be longer than their max_lag.
    """
    convoy = shop.convoys.rows[number]
    tries = state.convoying.tries[number]
    excess = 0
    for row in range(convoy.first_max_lag, convoy.end_max_lag):
        excess += max(_excess(state, shop.convoys.max_lags[row]), 0)
    if tries.count and excess == tries.excess:
        for row in range(convoy.first_max_lag, convoy.end_max_lag):
            max_lag = shop.convoys.max_lags[row]
            job = shop.jobs[max_lag.before]
            has_other_modes = job.end_mode - job.first_mode > 1 and state.turns[max_lag.before].mode < 0
            if has_other_modes and _excess(state, max_lag) > 0:
                state.convoying.not_before[state.slots[max_lag.before].mode] = state.slots[max_lag.after].end
    tries.excess = excess


@inline
def _excess(state: PlacerState, max_lag: MaxLagRow) -> int:
    """Returns by how much the wait between two jobs exceeds their max_lag. It is 0 or less if the max_lag is kept."""
    return state.slots[max_lag.after].begin - state.slots[max_lag.before].end - max_lag.most


@helper
def _delay_for_max_lags(shop: ShopTables, state: PlacerState, number: int) -> int:
    """Delays the earlier job of each broken max_lag. Returns the first step that places a delayed job, or KEPT.

    The rows come with the last jobs first, so one sweep hands a delay down a whole chain.
    """
    convoy = shop.convoys.rows[number]
    first_step = KEPT
    for row in range(convoy.first_max_lag, convoy.end_max_lag):
        max_lag = shop.convoys.max_lags[row]
        least_end = _least_begin(shop, state, max_lag.after) - max_lag.most
        if state.slots[max_lag.before].end >= least_end:
            continue
        state.convoying.tries[number].delayed = max_lag.after
        if not shop.jobs[max_lag.before].is_frozen:
            _end_no_sooner(shop, state, max_lag.before, least_end)
            first_step = min(first_step, state.convoying.step_of[max_lag.before])
        elif not shop.jobs[max_lag.after].is_frozen:
            state.slots[max_lag.after].is_stranded = 1
    return first_step


@inline
def _least_begin(shop: ShopTables, state: PlacerState, job: int) -> int:
    """Returns the soonest time at which a placed job will begin, once its delays have taken effect."""
    least = NEVER
    for mode in range(shop.jobs[job].first_mode, shop.jobs[job].end_mode):
        if state.turns[job].mode in (-1, mode):
            least = min(least, state.convoying.not_before[mode])
    return max(least, state.slots[job].begin)


@helper
def _end_no_sooner(shop: ShopTables, state: PlacerState, job: int, least_end: int) -> None:
    """Raises the `not_before` of each mode of the job, so that the job does not end before `least_end`."""
    slot = state.slots[job]
    not_before = state.convoying.not_before
    for number in range(shop.jobs[job].first_mode, shop.jobs[job].end_mode):
        not_before[number] = max(not_before[number], _begin_to_end_at(shop, shop.modes[number], least_end))
    if not_before[slot.mode] <= slot.begin:  # The setup keeps other hours, so the job took longer than its work.
        calendar = shop.modes[slot.mode].calendar
        missing = worked(shop.calendars, calendar, least_end) - worked(shop.calendars, calendar, slot.end)
        work = worked(shop.calendars, calendar, slot.begin) + max(missing, shop.grain)
        not_before[slot.mode] = begin_at(shop.calendars, calendar, work)


@inline
def _begin_to_end_at(shop: ShopTables, mode: ModeRow, least_end: int) -> int:
    """Returns the time from which the mode must begin, so that it ends no sooner than `least_end`."""
    if mode.is_unbroken or mode.calendar == 0 or mode.work == 0:
        return least_end - mode.work
    work = worked(shop.calendars, mode.calendar, least_end)
    if end_at(shop.calendars, mode.calendar, work) < least_end:  # That time is closed.
        work += shop.grain
    return begin_at(shop.calendars, mode.calendar, work - mode.work)


@helper
def _delay_for_stays(shop: ShopTables, state: PlacerState, number: int) -> int:
    """Books the convoy's stays one by one, and stops at the first stay that has to be delayed.

    Returns the first step that places a delayed job, or KEPT if all the stays are booked.
    """
    convoy = shop.convoys.rows[number]
    for row in range(convoy.first_stay, convoy.end_stay):
        stay = shop.convoys.stays[row]
        if stay.rows == 0 or stay.is_fixed or not _applies(shop, state.slots[stay.holder].mode, stay.profile):
            continue
        free_at = _taken_until(shop, state, row, state.slots[stay.holder].begin, state.slots[stay.holder].end)
        if free_at != -NEVER:
            first_step = _delay_stay(shop, state, row, free_at)
            if first_step != KEPT:
                state.convoying.tries[number].delayed = stay.holder if shop.mirrored else stay.later
                return first_step
        _book_stay(shop, state, row)
    return KEPT


@helper
def _delay_stay(shop: ShopTables, state: PlacerState, row: int, free_at: int) -> int:
    """Delays the stay in this row until `free_at`. Returns the first step that places a delayed job, or KEPT.

    A stay begins with its holder. In a mirrored shop it begins with its later jobs.
    """
    stay = shop.convoys.stays[row]
    first_step = KEPT
    for other in range(row, row + stay.rows):
        later = shop.convoys.stays[other].later
        first, last = (later, stay.holder) if shop.mirrored else (stay.holder, later)
        if state.slots[first].begin >= free_at:
            continue
        if shop.jobs[first].is_frozen:
            state.slots[last].is_stranded = 0 if shop.jobs[last].is_frozen else 1
            continue
        for mode in range(shop.jobs[first].first_mode, shop.jobs[first].end_mode):
            if shop.mirrored or _applies(shop, mode, stay.profile):
                state.convoying.not_before[mode] = max(state.convoying.not_before[mode], free_at)
        first_step = min(first_step, state.convoying.step_of[first])
    return first_step


@helper
def await_refill(shop: ShopTables, state: PlacerState, job: int) -> None:
    """Delays a job of a crowded convoy until the placed jobs that it follows in a resource have ended."""
    convoy = shop.convoys.rows[shop.convoys.of_job[job]]
    not_before = state.convoying.not_before
    for row in range(convoy.first_refill, convoy.end_refill):
        refill = shop.convoys.refills[row]
        if refill.after == job and state.slots[refill.before].is_placed:
            for mode in range(shop.jobs[job].first_mode, shop.jobs[job].end_mode):
                not_before[mode] = max(not_before[mode], state.slots[refill.before].end)


@helper
def suits_tethers(shop: ShopTables, state: PlacerState, job: int, place: Place) -> bool:
    """Returns whether the job in this place would keep its tethers from the jobs that are placed before it."""
    convoy = shop.convoys.rows[shop.convoys.of_job[job]]
    for row in range(convoy.first_max_lag, convoy.end_max_lag):
        max_lag = shop.convoys.max_lags[row]
        if max_lag.after == job and place.begin > state.slots[max_lag.before].end + max_lag.most:
            return False
    if shop.mirrored:
        for row in range(convoy.first_stay, convoy.end_stay):
            stay = shop.convoys.stays[row]
            is_own = stay.rows > 0 and stay.holder == job and _applies(shop, place.mode, stay.profile)
            if is_own and _taken_until(shop, state, row, place.begin, place.end) != -NEVER:
                return False
    return True


@helper
def _applies(shop: ShopTables, mode: int, profile: int) -> bool:
    """Returns whether a job in this mode takes the resource of this profile.

    A job of no duration has no demands, and counts as taking the resource in any case.
    """
    applies = shop.modes[mode].work == 0
    for row in range(shop.modes[mode].first_demand, shop.modes[mode].end_demand):
        applies |= shop.demands[row].profile == profile
    return applies


@helper
def _beyond_holder(shop: ShopTables, state: PlacerState, row: int, begin: int, end: int) -> tuple[int, int]:
    """Returns the begin and the end of the part of a stay that lies outside the times of its holder.

    `begin` and `end` are the holder's times. The holder books the rest of the stay as any job does.
    """
    since = begin if shop.mirrored else end
    until = since
    for other in range(row, row + shop.convoys.stays[row].rows):
        later = state.slots[shop.convoys.stays[other].later]
        if shop.mirrored:
            since = min(since, later.begin)
        else:
            until = max(until, later.end)
    return since, until


@helper
def _taken_until(shop: ShopTables, state: PlacerState, row: int, begin: int, end: int) -> int:
    """Returns until when other jobs leave too few units for the stay in this row, if its holder has these times.

    The result is -NEVER if the stay has room.
    """
    stay = shop.convoys.stays[row]
    profile = state.profiles[stay.profile]
    since, until = _beyond_holder(shop, state, row, begin, end)
    return busy_until(state.steps, profile, since, until, profile.capacity - stay.units)


@helper
def _book_stay(shop: ShopTables, state: PlacerState, row: int) -> None:
    stay = shop.convoys.stays[row]
    booking = state.convoying.bookings[row]
    holder = state.slots[stay.holder]
    booking.since, booking.until = _beyond_holder(shop, state, row, holder.begin, holder.end)
    add_use(state, stay.profile, booking.since, booking.until, stay.units)


@helper
def unbook_stays(shop: ShopTables, state: PlacerState, convoy: ConvoyRow) -> None:
    """Takes back the bookings of a convoy's stays. The stays between frozen jobs remain booked."""
    for row in range(convoy.first_stay, convoy.end_stay):
        stay = shop.convoys.stays[row]
        booking = state.convoying.bookings[row]
        if not stay.is_fixed:
            add_use(state, stay.profile, booking.since, booking.until, -stay.units)
            booking.until = booking.since


@helper
def book_stays(shop: ShopTables, state: PlacerState, convoy: ConvoyRow) -> int:
    """Books each stay of the convoy that is not booked yet and whose jobs are all placed.

    A stay is booked even if it finds no room. Returns the row of such a stay, or -1.
    """
    crowded = -1
    for row in range(convoy.first_stay, convoy.end_stay):
        stay = shop.convoys.stays[row]
        holder = state.slots[stay.holder]
        booking = state.convoying.bookings[row]
        is_ready = stay.rows > 0 and holder.is_placed != 0 and booking.since == booking.until
        for other in range(row, row + stay.rows):
            is_ready &= state.slots[shop.convoys.stays[other].later].is_placed != 0
        if is_ready and _applies(shop, holder.mode, stay.profile):
            if _taken_until(shop, state, row, holder.begin, holder.end) != -NEVER:
                crowded = row
            _book_stay(shop, state, row)
    return crowded


@helper
def rebook_stays(shop: ShopTables, state: PlacerState) -> int:
    """Books every stay where its jobs now are. Returns the row of a stay that finds no room, or -1."""
    if len(shop.convoys.stays) == 0:
        return -1
    for number in range(len(shop.convoys.rows)):
        unbook_stays(shop, state, shop.convoys.rows[number])
    crowded = -1
    for number in range(len(shop.convoys.rows)):
        crowded = max(crowded, book_stays(shop, state, shop.convoys.rows[number]))
    return crowded


@Kernel
def book_all_stays(shop: ShopTables, state: PlacerState) -> int:
    """Books every stay after the profiles have been emptied. Returns the row of a stay that finds no room, or -1."""
    for row in range(len(shop.convoys.stays)):
        state.convoying.bookings[row].until = state.convoying.bookings[row].since
    return rebook_stays(shop, state)
