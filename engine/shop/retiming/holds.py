"""Who holds each operator or tool, and when. Unlike the placer's profiles, these lists name the jobs."""

from engine.base.clock import NEVER
from engine.kernels.jit import helper, inline
from engine.kernels.records import Records
from engine.shop.retiming.state import MAY_LOSE, HoldRow, Retiming, enqueue
from engine.shop.rules.resources import held_between
from engine.shop.tables import Booking, PlacerState, ShopTables

# These two stand in for the number of a hold that another hold must wait for.
NO_CLASH = -1
CLASH_WITH_ITSELF = -2  # A job or a load needs more units at once than there are.


@helper
def hold_as_booked(
    shop: ShopTables, state: PlacerState, retiming: Retiming, job: int, booking: Booking, why: int
) -> None:
    """Gives a job the holds of this booking, and logs its old holds so that the change can be undone.

    The jobs that may have waited for the old holds are queued. `why` is MAY_GAIN or MAY_LOSE, or UNQUEUED for a job
    that has no holds yet.
    """
    standing = retiming.standings[job]
    mode = shop.modes[booking.mode]
    for number in range(standing.first_hold, standing.end_hold):
        row = mode.first_demand + number - standing.first_hold
        profile = -1
        units = 0
        since = -NEVER
        until = -NEVER
        if row < mode.end_demand:
            since, until = held_between(shop.demands[row], booking)
            units = shop.demands[row].units
            profile = shop.demands[row].profile if since < until else -1
        hold = retiming.holds[number]
        if hold.profile != profile or hold.since != since or hold.until != until or hold.units != units:
            if hold.logged_in != retiming.progress[0].change:
                wake_waiting(shop, retiming, number, why)
                _log(retiming, number)
            put_hold(state, retiming.holds, number, profile, since, until)
            hold.units = units


@inline
def _log(retiming: Retiming, number: int) -> None:
    """Notes a hold as it is now, for `undo_change`."""
    hold = retiming.holds[number]
    progress = retiming.progress[0]
    hold.logged_in = progress.change
    old = retiming.old_holds[progress.old_holds]
    progress.old_holds += 1
    old.hold = number
    old.profile = hold.profile
    old.units = hold.units
    old.since = hold.since
    old.until = hold.until


@helper
def put_hold(state: PlacerState, holds: Records[HoldRow], number: int, profile: int, since: int, until: int) -> None:
    """Moves a hold to its place in the list of a profile. With -1 for the profile, the hold is in no list."""
    hold = holds[number]
    if hold.profile >= 0:
        holds[hold.before].after = hold.after
        if hold.after >= 0:
            holds[hold.after].before = hold.before
        _mend_reach(holds, hold.after)
        state.profiles[hold.profile].cursor = hold.before
    hold.profile = profile
    hold.since = since
    hold.until = until
    if profile < 0:
        return
    before = state.profiles[profile].cursor
    while holds[before].since > since:
        before = holds[before].before
    while holds[before].after >= 0 and holds[holds[before].after].since <= since:
        before = holds[before].after
    hold.before = before
    hold.after = holds[before].after
    hold.reach = max(holds[before].reach, until)
    holds[before].after = number
    state.profiles[profile].cursor = number
    if hold.after >= 0:
        holds[hold.after].before = number
    _mend_reach(holds, hold.after)


@inline
def _mend_reach(holds: Records[HoldRow], number: int) -> None:
    """Brings the `reach` of this hold and of the later holds in its list up to date. For -1, it does nothing."""
    while number >= 0:
        hold = holds[number]
        reach = max(holds[hold.before].reach, hold.until)
        if reach == hold.reach:
            return
        hold.reach = reach
        number = hold.after


@helper
def claim(shop: ShopTables, state: PlacerState, retiming: Retiming, number: int) -> int:
    """Returns the number of the hold that the hold `number` must wait for, or NO_CLASH, or CLASH_WITH_ITSELF.

    If the hold gets its units only because other jobs yield, those jobs are queued and the result is NO_CLASH.
    """
    holds = retiming.holds
    own = holds[number]
    first = number
    while holds[holds[first].before].reach > own.since:
        first = holds[first].before
    used = 0
    other = first
    while other >= 0 and holds[other].since < own.until:
        used += holds[other].units if holds[other].until > own.since else 0
        other = holds[other].after
    retiming.progress[0].claims += 1
    if used <= shop.profiles[own.profile].capacity:
        return NO_CLASH
    retiming.progress[0].claims += 1
    if _first_clash(shop, state, retiming, number, first, True) == NO_CLASH:
        return NO_CLASH
    awaited = _first_clash(shop, state, retiming, number, first, False)
    other = first
    while awaited == NO_CLASH and other >= 0 and holds[other].since < own.until:
        if holds[other].until > own.since and _yields(shop, state, retiming, holds[other].job, own.job):
            enqueue(retiming, holds[other].job, MAY_LOSE)
        other = holds[other].after
    return awaited


@helper
def _first_clash(
    shop: ShopTables, state: PlacerState, retiming: Retiming, number: int, first: int, counts_all: bool
) -> int:
    """Finds the first moment at which the hold `number` lacks units, and returns the hold to wait for.

    That is the hold of another job or load that ends soonest. The result is CLASH_WITH_ITSELF if there is no such hold,
    and NO_CLASH if units are never lacking. No hold before `first` may last until the hold `number` begins. The holds
    of jobs that yield count only with `counts_all`.
    """
    holds = retiming.holds
    own = holds[number]
    last = number  # Use rises only where a hold begins, so the moments to look at are the `since` of each `last`.
    while last >= 0 and holds[last].since < own.until:
        used = 0
        soonest = CLASH_WITH_ITSELF
        other = first
        while other != holds[last].after:
            hold = holds[other]
            if hold.until > holds[last].since and (counts_all or not _yields(shop, state, retiming, hold.job, own.job)):
                used += hold.units
                is_sooner = soonest < 0 or hold.until < holds[soonest].until
                if is_sooner and not _go_together(state, retiming, hold.job, own.job):
                    soonest = other
            other = hold.after
        if used > shop.profiles[own.profile].capacity:
            return soonest
        last = holds[last].after
    return NO_CLASH


@inline
def _go_together(state: PlacerState, retiming: Retiming, job: int, other: int) -> bool:
    """Returns whether `job` and `other` are the same job, or share a load."""
    unit = state.slots[job].unit
    has_same_rank = retiming.standings[job].rank == retiming.standings[other].rank
    return job == other or (has_same_rank and unit >= 0 and unit == state.slots[other].unit)


@inline
def _yields(shop: ShopTables, state: PlacerState, retiming: Retiming, job: int, other: int) -> bool:
    """Returns whether `job` must wait for `other` if both need the same operator or tool."""
    if shop.jobs[job].is_frozen or _go_together(state, retiming, job, other):
        return False
    lead = retiming.standings[other].rank - retiming.standings[job].rank
    return shop.jobs[other].is_frozen != 0 or lead < 0 or (lead == 0 and other < job)


@helper
def wake_waiting(shop: ShopTables, retiming: Retiming, number: int, why: int) -> None:
    """Queues the jobs that may be waiting for the hold `number` to end. `why` is passed on to `enqueue`."""
    holds = retiming.holds
    own = holds[number]
    if own.profile < 0:
        return
    # Of the holds that begin after this hold ends, as many as the resource has units may wait for this hold too.
    beyond = shop.profiles[own.profile].capacity
    other = own.after
    while other >= 0 and beyond > 0:
        if retiming.standings[holds[other].job].blocker >= 0:
            enqueue(retiming, holds[other].job, why)
        if holds[other].since >= own.until:
            beyond -= 1
        other = holds[other].after
