"""Finding room on one unit for a job, or for a run of jobs back to back, and putting them there."""

from typing import NamedTuple

from engine.clock import NEVER
from engine.kernels.jit import helper, inline
from engine.shop.placing.timeline import is_sound, occupy, vacate
from engine.shop.rules.calendars import begin_at, stretch, worked
from engine.shop.rules.changeovers import changed_over, changeover
from engine.shop.rules.pauses import short_pause, splits_run
from engine.shop.tables import Place, PlacerState, ShopTables, Window


class RunRows(NamedTuple):
    """The jobs `state.run[first:end]`, whose slots have their modes, on this unit."""

    unit: int
    first: int
    end: int


class Outline(NamedTuple):
    """What a run looks like from outside. A single job is its own first and last."""

    first_job: int
    last_job: int
    work: int  # With the changeovers inside it.


@inline
def find_gap(shop: ShopTables, state: PlacerState, unit: int, run: Outline, window: Window) -> Place:
    """The first place in the window at which the run fits between two jobs of the unit."""
    slots, line, mode = state.slots, state.units[unit], state.slots[run.first_job].mode
    before, reach = line.cursor, window.reach
    while before >= 0 and reach > 0 and slots[before].end > window.ready:
        before, reach = slots[before].before, reach - 1
    after = slots[before].after if before >= 0 else line.first_job
    while after >= 0 and slots[after].end <= window.ready:
        line.cursor = before = after
        after = slots[after].after
    while True:
        time = window.ready if before < 0 else max(window.ready, slots[before].end)
        if time >= window.limit:
            return Place(mode, unit, before, NEVER, NEVER)
        has_room = after < 0 or time + run.work <= slots[after].begin
        if has_room and (after < 0 or not splits_run(shop, slots, before, after, shop.modes[mode].element)):
            if shop.has_changeovers and before >= 0:
                time = max(time, changed_over(shop, slots, before, slots[before].end, run.first_job))
            begin, end = stretch(shop.calendars, shop.modes[mode].calendar, time, run.work)
            is_free_at = changed_over(shop, slots, run.last_job, end, after) if shop.has_changeovers else end
            if after < 0 or is_free_at <= slots[after].begin:
                return Place(mode, unit, before, begin, end)
        before, after = after, slots[after].after


@helper
def find_run_gap(shop: ShopTables, state: PlacerState, rows: RunRows, window: Window) -> Place:
    slots, run = state.slots, state.run
    work = shop.modes[slots[run[rows.first]].mode].work
    for place in range(rows.first + 1, rows.end):
        work += changeover(shop, slots, run[place - 1], run[place]) + shop.modes[slots[run[place]].mode].work
    return find_gap(shop, state, rows.unit, Outline(run[rows.first], run[rows.end - 1], work), window)


@helper
def lay(shop: ShopTables, state: PlacerState, rows: RunRows, gap: Place) -> None:
    """Puts the jobs back to back in the gap."""
    before, time = gap.before, gap.begin
    for place in range(rows.first, rows.end):
        job = state.run[place]
        slot = state.slots[job]
        mode = shop.modes[slot.mode]
        if place > rows.first:
            time = changed_over(shop, state.slots, before, time, job)
        slot.begin, slot.end = stretch(shop.calendars, mode.calendar, time, mode.work)
        slot.is_stranded = 0
        occupy(shop, state, job, rows.unit, before)
        before, time = job, slot.end


@helper
def unlay(shop: ShopTables, state: PlacerState, rows: RunRows) -> None:
    for place in range(rows.first, rows.end):
        vacate(shop, state, state.run[place])


@helper
def settle(shop: ShopTables, state: PlacerState, rows: RunRows, ready: int, reach: int) -> None:
    """Lays a run in the first gap of its unit where every rule holds, by trying each in turn."""
    while True:
        lay(shop, state, rows, find_run_gap(shop, state, rows, Window(ready, NEVER, reach)))
        ready = _next_try(shop, state, rows)
        if ready == NEVER:
            return
        unlay(shop, state, rows)


@inline
def _next_try(shop: ShopTables, state: PlacerState, rows: RunRows) -> int:
    """From when to look again for the run that has just been laid, or NEVER if it may stay."""
    if not shop.has_pauses:
        return NEVER
    slots, first_job, last_job = state.slots, state.run[rows.first], state.run[rows.end - 1]
    element = shop.elements[shop.modes[slots[first_job].mode].element]
    behind, ahead = short_pause(shop, slots, first_job, False), short_pause(shop, slots, last_job, True)
    if behind or ahead:
        delay = element.min_idle - behind if behind else ahead
        work = worked(shop.calendars, element.calendar, slots[first_job].begin)
        return begin_at(shop.calendars, element.calendar, work + delay)
    after = slots[last_job].after
    if after >= 0 and not (is_sound(shop, state, slots[first_job].before) and is_sound(shop, state, after)):
        return slots[after].end
    return NEVER
