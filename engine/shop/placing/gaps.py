"""Finding room on one unit for a job, or for a run of jobs back to back, and putting them there."""

from typing import NamedTuple

from engine.base.clock import NEVER
from engine.kernels.jit import helper, inline
from engine.shop.placing.timeline import is_sound, occupy, vacate
from engine.shop.rules.calendars import begin_at, stretch, worked
from engine.shop.rules.changeovers import changed_over, changeover
from engine.shop.rules.hours import fit
from engine.shop.rules.loads import load_edge
from engine.shop.rules.pauses import pause_between, short_pause, splits_run
from engine.shop.rules.resources import book_load, first_free, overdraft, unbook
from engine.shop.tables import Place, PlacerState, ShopTables, Window

_MOST_SHIFTS = 200  # How often a run whose jobs keep different hours may be shifted, to close a pause inside the run.
# `next_try` returns one of these in place of a time.
MAY_STAY = NEVER
_NO_TIME_WILL_DO = -NEVER


class RunRows(NamedTuple):
    """The jobs `state.run[first:end]`, whose slots have their modes and timing, on this unit."""

    unit: int
    first: int
    end: int


class Outline(NamedTuple):
    """What a run looks like from outside. A single job is its own first and last."""

    first_job: int
    last_job: int
    work: int  # The work of all the jobs, with the changeovers between them.


@inline
def find_gap(shop: ShopTables, state: PlacerState, unit: int, run: Outline, window: Window) -> Place:
    """Returns the first place in the window at which the run fits between two jobs of the unit.

    The end of the place is NEVER if there is no such place. For a single job, the place also suits the job's hours and
    resources. For several jobs, only `settle` can tell whether it does.
    """
    slots = state.slots
    line = state.units[unit]
    mode = state.slots[run.first_job].mode
    before = line.cursor
    reach = window.reach
    while before >= 0 and reach > 0 and slots[before].end > window.ready:
        before = slots[before].before
        reach = reach - 1
    after = slots[before].after if before >= 0 else line.first_job
    while after >= 0 and slots[after].end <= window.ready:
        before = after
        line.cursor = after
        after = slots[after].after
    while True:
        time = window.ready if before < 0 else max(window.ready, slots[before].end)
        if time >= window.limit:
            return Place(mode, unit, before, NEVER, NEVER)
        has_room = after < 0 or time + run.work <= slots[after].begin
        if has_room and (after < 0 or not splits_run(shop, slots, before, after, shop.modes[mode].element)):
            if shop.has_changeovers:
                free_at = slots[before].end if before >= 0 else -NEVER
                time = max(time, changed_over(shop, slots, before, free_at, run.first_job))
            if run.first_job != run.last_job:
                begin, end = stretch(shop.calendars, shop.elements[shop.modes[mode].element].calendar, time, run.work)
            elif shop.has_resources:
                limit = window.limit if after < 0 else min(window.limit, slots[after].begin)
                begin, end = _free_after(shop, state, before, mode, Window(time, limit, 0))
            else:
                begin, end = fit(shop.calendars, shop.mirrored, shop.modes[mode], time)
            is_free_at = changed_over(shop, slots, run.last_job, end, after) if shop.has_changeovers else end
            if end != NEVER and (after < 0 or is_free_at <= slots[after].begin):
                return Place(mode, unit, before, begin, end)
            if after < 0:
                return Place(mode, unit, before, NEVER, NEVER)
        before = after
        after = slots[after].after


@helper
def _free_after(shop: ShopTables, state: PlacerState, before: int, mode: int, window: Window) -> tuple[int, int]:
    """Returns the first begin and end in the window at which the mode's resources are free, or NEVER for both.

    What the job `before` has booked for its changeover does not count, since that changeover is about to change.
    """
    is_released = shop.mirrored and shop.has_changeovers and before >= 0
    member = load_edge(state.slots, before, False) if is_released else -1
    while member >= 0:
        unbook(shop, state, member)
        member = state.slots[member].after if member != before else -1
    begin, end = first_free(shop, state, shop.modes[mode], window.ready, window.limit)
    if is_released:
        book_load(shop, state, before)
    return (begin, end) if begin < window.limit else (NEVER, NEVER)


@inline
def added_work(shop: ShopTables, state: PlacerState, place: int) -> tuple[int, int]:
    """Returns the changeover and the work that the job `state.run[place]` adds to its run. It must not be the first."""
    job = state.run[place]
    if shop.has_ovens and state.pending[job].joins_load:
        return 0, 0
    return changeover(shop, state.slots, state.run[place - 1], job), shop.modes[state.slots[job].timing].work


@helper
def find_run_gap(shop: ShopTables, state: PlacerState, rows: RunRows, window: Window) -> Place:
    """Returns the first place in the window with room for these jobs back to back. See `find_gap`."""
    work = shop.modes[state.slots[state.run[rows.first]].timing].work
    for place in range(rows.first + 1, rows.end):
        setup, own = added_work(shop, state, place)
        work += setup + own
    outline = Outline(state.run[rows.first], state.run[rows.end - 1], work)
    return find_gap(shop, state, rows.unit, outline, window)


@helper
def lay(shop: ShopTables, state: PlacerState, rows: RunRows, gap: Place) -> None:
    """Puts the jobs back to back in the gap."""
    before = gap.before
    time = gap.begin
    for place in range(rows.first, rows.end):
        job = state.run[place]
        slot = state.slots[job]
        if place > rows.first and shop.has_ovens and state.pending[job].joins_load:
            slot.begin = state.slots[before].begin
            slot.end = time
            slot.timing = state.slots[before].timing
        else:
            if place > rows.first:
                time = changed_over(shop, state.slots, before, time, job)
            slot.begin, slot.end = fit(shop.calendars, shop.mirrored, shop.modes[slot.timing], time)
        slot.is_stranded = 0
        occupy(shop, state, job, rows.unit, before)
        before = job
        time = slot.end


@helper
def unlay(shop: ShopTables, state: PlacerState, rows: RunRows) -> None:
    """Takes away the jobs that `lay` has placed."""
    for place in range(rows.end - 1, rows.first - 1, -1):
        vacate(shop, state, state.run[place])


@helper
def settle(shop: ShopTables, state: PlacerState, rows: RunRows, window: Window) -> bool:
    """Lays a run in the first gap of its unit where every rule holds, by trying each gap in turn.

    Returns False, with nothing laid, if the window has no such gap. If a rule is broken and no later time can help, the
    run is laid anyway, its first job is stranded, and the result is True.
    """
    ready = window.ready
    shifts = 0
    while True:
        gap = find_run_gap(shop, state, rows, Window(ready, window.limit, window.reach))
        if gap.end == NEVER:
            return False
        lay(shop, state, rows, gap)
        ready, is_for_pause = next_try(shop, state, rows)
        if is_for_pause:
            shifts += 1
        if ready == _NO_TIME_WILL_DO or shifts > _MOST_SHIFTS:
            state.slots[state.run[rows.first]].is_stranded = 1
            return True
        if ready == MAY_STAY:
            return True
        unlay(shop, state, rows)


@helper
def next_try(shop: ShopTables, state: PlacerState, rows: RunRows) -> tuple[int, bool]:
    """Checks a run that has just been laid, and returns a time and a flag.

    The time is from when to look for another place. It is MAY_STAY if the run need not move, and _NO_TIME_WILL_DO if
    moving cannot help. The flag says whether the run must move because of a pause inside the run.
    """
    slots = state.slots
    first_job = state.run[rows.first]
    last_job = state.run[rows.end - 1]
    element = shop.elements[shop.modes[slots[first_job].mode].element]
    after = slots[last_job].after
    if not (shop.has_pauses or shop.has_resources or shop.has_unbroken_work):
        return MAY_STAY, False
    if after >= 0 and slots[last_job].end > slots[after].begin:
        return slots[after].end, False
    behind = short_pause(shop, slots, first_job, False)
    ahead = short_pause(shop, slots, last_job, True)
    delay = element.min_idle - behind if behind else ahead
    is_for_pause = False
    if shop.has_resources or shop.has_unbroken_work:
        for place in range(rows.first, rows.end):
            job = state.run[place]
            if shop.has_resources and delay == 0:
                demand, since, until = overdraft(shop, state, job)
                if demand >= 0:
                    worked_until = worked(shop.calendars, element.calendar, until)
                    worked_since = worked(shop.calendars, element.calendar, since)
                    delay = max(worked_until - worked_since, shop.grain)
            if place > rows.first and delay == 0:
                pause = pause_between(shop, slots, state.run[place - 1], job)
                if 0 < pause < element.min_idle:
                    delay = pause
                    is_for_pause = True
    if delay:
        work = worked(shop.calendars, element.calendar, slots[first_job].begin)
        return begin_at(shop.calendars, element.calendar, work + delay), is_for_pause
    if is_sound(shop, state, slots[first_job].before) and is_sound(shop, state, after):
        return MAY_STAY, False
    if after >= 0:
        return slots[after].end, False
    if shop.has_resources:
        return _NO_TIME_WILL_DO, False
    return MAY_STAY, False
