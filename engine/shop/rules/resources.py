"""Operators, tools and fixtures. Each has a profile: a list of steps in time order, each with the units then in use.

Booking never fails. The caller must look for room first, or ask afterwards whether a resource is overdrawn.
"""

from engine.base.clock import NEVER
from engine.kernels.arrays import Ints
from engine.kernels.jit import Kernel, helper, inline
from engine.kernels.records import Records
from engine.shop.rules.calendars import begin_at, worked
from engine.shop.rules.changeovers import changeover, changeover_edge
from engine.shop.rules.hours import fit, setup_edge
from engine.shop.rules.loads import load_edge, share_a_load
from engine.shop.tables import Booking, Demand, Ledger, ModeRow, PlacerState, Profile, ShopTables, Slot, UseStep


@helper
def first_free(shop: ShopTables, state: PlacerState, mode: ModeRow, time: int, limit: int) -> tuple[int, int]:
    """Returns the first begin and end from `time` on at which all that the mode holds is free.

    Changeovers are ignored. The search gives up at `limit`, so a begin at or after `limit` may not be free.
    """
    begin, end = fit(shop.calendars, shop.mirrored, mode, time)
    row = mode.first_demand
    satisfied = 0
    count = mode.end_demand - mode.first_demand
    while satisfied < count and begin < limit:
        demand = shop.demands[row]
        since = begin
        until = end
        if demand.is_for_setup:
            if shop.mirrored:
                since = setup_edge(shop.calendars, shop.mirrored, mode, end, mode.setup)
            else:
                until = setup_edge(shop.calendars, shop.mirrored, mode, begin, mode.setup)
        profile = state.profiles[demand.profile]
        time = busy_until(state.steps, profile, since, until, profile.capacity - demand.need)
        if time == -NEVER:
            satisfied = satisfied + 1
            row = row + 1 if row + 1 < mode.end_demand else mode.first_demand
            continue
        if since > begin:  # The setup comes last in the kernel's time, so the job may begin before `time`.
            work_at_begin = worked(shop.calendars, mode.calendar, time) - mode.work + mode.setup
            time = begin_at(shop.calendars, mode.calendar, work_at_begin)
        begin, end = fit(shop.calendars, shop.mirrored, mode, time)
        satisfied = 0
    return begin, end


@helper
def book_load(shop: ShopTables, state: PlacerState, job: int) -> None:
    """Books a placed job and the other jobs of its load afresh, with the changeover that the load now has."""
    slots = state.slots
    first = job
    last = job
    if shop.has_ovens:
        first = load_edge(slots, job, False)
        last = load_edge(slots, job, True)
    timing = shop.modes[slots[job].timing]
    work = 0
    if shop.has_changeovers and slots[job].unit >= 0:
        if not shop.mirrored:
            work = changeover(shop, slots, slots[first].before, first)
        elif slots[last].after < 0 and state.ledger[0].reserves_changeovers:
            work = timing.longest_changeover
        else:
            work = changeover(shop, slots, last, slots[last].after)
    member = first
    while True:
        unbook(shop, state, member)
        booking = state.bookings[member]
        fill_booking(shop, booking, slots[job], slots[member].mode, work)
        booking.leads_load = 1 if member == first else 0
        _add_all(shop, state, booking, 1)
        if member == last:
            return
        member = slots[member].after


@inline
def fill_booking(shop: ShopTables, booking: Booking, times: Slot, mode: int, changeover_work: int) -> None:
    """Writes into `booking` when a job in this mode holds its resources, given its times and its changeover."""
    timing = shop.modes[times.timing]
    start = times.end if shop.mirrored else times.begin
    taken = changeover_edge(shop, timing, start, changeover_work)
    set_up = setup_edge(shop.calendars, shop.mirrored, timing, start, max(timing.setup, shop.modes[mode].setup))
    booking.mode = mode
    if shop.mirrored:
        booking.since = times.begin
        booking.until = taken
        booking.setup_since = set_up
        booking.setup_until = taken
    else:
        booking.since = taken
        booking.until = times.end
        booking.setup_since = taken
        booking.setup_until = set_up


@helper
def book_neighbours(shop: ShopTables, state: PlacerState, job: int) -> None:
    """Books afresh the neighbours whose changeover or load may have changed, after the job was placed or taken away."""
    slot = state.slots[job]
    for other, owns_changeover in ((slot.before, shop.mirrored), (slot.after, not shop.mirrored)):
        has_changed = other >= 0 and (shop.has_ovens or (owns_changeover and shop.has_changeovers))
        if has_changed and not share_a_load(state.slots, job, other):
            book_load(shop, state, other)


@helper
def unbook(shop: ShopTables, state: PlacerState, job: int) -> None:
    """Gives back all that the job has booked, if it has booked anything."""
    booking = state.bookings[job]
    if booking.mode >= 0:
        _add_all(shop, state, booking, -1)
        booking.mode = -1


@helper
def overdraft(shop: ShopTables, state: PlacerState, job: int) -> tuple[int, int, int]:
    """Looks for an overdrawn resource among the resources that a booked job holds.

    Returns the row of the demand, the time at which the job takes the resource, and the time at which the resource
    stops being overdrawn. If no resource is overdrawn, the result is (-1, 0, 0).
    """
    booking = state.bookings[job]
    for row in range(shop.modes[booking.mode].first_demand, shop.modes[booking.mode].end_demand):
        since, until = held_between(shop.demands[row], booking)
        profile = state.profiles[shop.demands[row].profile]
        free_at = busy_until(state.steps, profile, since, until, profile.capacity)
        if free_at != -NEVER:
            return row, since, free_at
    return -1, 0, 0


@Kernel
def book_all(shop: ShopTables, state: PlacerState, jobs: Ints) -> None:
    """Empties the profiles, and books these placed jobs. That is quickest in time order."""
    for number in range(len(state.profiles)):
        step = state.steps[number]
        step.time = -NEVER
        step.used = 0
        step.previous = -1
        step.next = -1
        state.profiles[number].cursor = number
    state.ledger[0].steps_used = len(state.profiles)
    state.ledger[0].spare_step = -1
    for job in jobs:
        if state.bookings[job].mode < 0:
            book_load(shop, state, job)


@inline
def held_between(demand: Demand, booking: Booking) -> tuple[int, int]:
    """Returns the times from which and until which a booking takes the units of one demand.

    Both times are 0 for a demand that another job takes for the whole load.
    """
    if demand.is_per_load and not booking.leads_load:
        return 0, 0
    if demand.is_for_setup:
        return booking.setup_since, booking.setup_until
    return booking.since, booking.until


@helper
def _add_all(shop: ShopTables, state: PlacerState, booking: Booking, sign: int) -> None:
    """Adds all the demands of a booking to their profiles. With -1 for `sign`, it takes them back."""
    for row in range(shop.modes[booking.mode].first_demand, shop.modes[booking.mode].end_demand):
        demand = shop.demands[row]
        since, until = held_between(demand, booking)
        add_use(state, demand.profile, since, until, sign * demand.units)


@inline
def add_use(state: PlacerState, profile_number: int, since: int, until: int, units: int) -> None:
    """Books so many units of a resource between these times. Negative units take a booking back."""
    if since >= until:
        return
    steps = state.steps
    ledger = state.ledger[0]
    profile = state.profiles[profile_number]
    first = _split(steps, ledger, profile, since)
    last = _split(steps, ledger, profile, until)
    step = first
    while step != last:
        steps[step].used += units
        step = steps[step].next
    profile.cursor = steps[first].previous
    _merge(steps, ledger, last)
    _merge(steps, ledger, first)


@inline
def _step_at(steps: Records[UseStep], profile: Profile, time: int) -> int:
    """Returns the step of the profile in which this time lies, and moves the profile's cursor to that step."""
    step = profile.cursor
    while steps[step].time > time:
        step = steps[step].previous
    while steps[step].next >= 0 and steps[steps[step].next].time <= time:
        step = steps[step].next
    profile.cursor = step
    return step


@helper
def busy_until(steps: Records[UseStep], profile: Profile, since: int, until: int, most: int) -> int:
    """Looks between `since` and `until` for the first stretch in which more than `most` units are in use.

    Returns the end of that stretch, which may lie after `until`, or -NEVER if there is no such stretch.
    """
    step = _step_at(steps, profile, since) if since < until else -1
    while step >= 0 and steps[step].time < until:
        if steps[step].used > most:
            while steps[step].used > most:
                step = steps[step].next
            return steps[step].time
        step = steps[step].next
    return -NEVER


@inline
def _split(steps: Records[UseStep], ledger: Ledger, profile: Profile, time: int) -> int:
    """Returns the step that begins at this time, and adds such a step if the profile has none."""
    old = _step_at(steps, profile, time)
    if steps[old].time == time:
        return old
    new = ledger.spare_step
    if new >= 0:
        ledger.spare_step = steps[new].next
    else:
        new = ledger.steps_used
        ledger.steps_used = ledger.steps_used + 1
    step = steps[new]
    step.time = time
    step.used = steps[old].used
    step.previous = old
    step.next = steps[old].next
    steps[old].next = new
    if step.next >= 0:
        steps[step.next].previous = new
    return new


@inline
def _merge(steps: Records[UseStep], ledger: Ledger, number: int) -> None:
    """Drops the step `number` if it has the same units in use as the step before it."""
    step = steps[number]
    if step.used == steps[step.previous].used:
        steps[step.previous].next = step.next
        if step.next >= 0:
            steps[step.next].previous = step.previous
        step.next = ledger.spare_step
        ledger.spare_step = number
