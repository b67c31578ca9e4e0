"""Choosing the mode and the unit of a job that is in no block."""

from engine.base.clock import NEVER
from engine.kernels.jit import helper, inline
from engine.shop.placing.gaps import Outline, RunRows, find_gap, settle
from engine.shop.placing.timeline import occupy
from engine.shop.rules.changeovers import changeover
from engine.shop.rules.hours import fit
from engine.shop.rules.links import ready_in_mode, ready_time
from engine.shop.rules.ovens import find_load, join_load
from engine.shop.rules.resources import first_free
from engine.shop.tables import Place, PlacerState, ShopTables, Window


@helper
def choose(shop: ShopTables, state: PlacerState, job: int, latest_end: int, reach: int) -> Place:
    """Returns the place where the job ends first, among the places that its turn allows.

    On a tie, the place with the least changeover wins. The unit that the job last had is tried first. The mode of the
    result is -1 if the job cannot end by `latest_end`. The job is not placed, but the mode in its slot may change.
    """
    row = shop.jobs[job]
    slot = state.slots[job]
    turn = state.turns[job]
    ready_depends_on_mode = shop.has_overlap or shop.has_tethers
    ready = 0 if ready_depends_on_mode else ready_time(shop, state.slots, job)
    best = Place(-1, -1, -1, NEVER, latest_end)
    best_setup = NEVER
    first_mode = row.first_mode
    end_mode = row.end_mode
    if turn.mode >= 0:
        first_mode = turn.mode
        end_mode = turn.mode + 1
    for number in range(first_mode, end_mode):
        mode = shop.modes[number]
        if mode.preference > turn.latest_choice:
            continue
        if ready_depends_on_mode:
            ready = ready_in_mode(shop, state.slots, job, number)
        if shop.has_tethers:
            ready = max(ready, state.convoying.not_before[number])
        begin, least_end = fit(shop.calendars, shop.mirrored, mode, ready)
        if least_end > best.end or (mode.needs_block and turn.mode < 0):
            continue
        if mode.resource < 0:
            if mode.first_demand < mode.end_demand:
                begin, least_end = first_free(shop, state, mode, ready, best.end)
            if least_end <= best.end:
                best = Place(number, -1, -1, begin, least_end)
            continue
        slot.mode = number
        resource = shop.resources[mode.resource]
        first_unit = resource.first_unit
        end_unit = resource.end_unit
        if turn.unit >= 0:
            first_unit = turn.unit
            end_unit = turn.unit + 1
        unit = slot.unit if first_unit <= slot.unit < end_unit else first_unit
        for _ in range(end_unit - first_unit):
            may_tie = best.mode < 0 or resource.has_changeovers != 0
            limit = best.end - mode.work
            if may_tie:
                limit += 1
            window = Window(max(ready, state.units[unit].free_at), limit, reach)
            if window.ready < window.limit:
                place = find_gap(shop, state, unit, Outline(job, job, mode.work), window)
                setup = changeover(shop, state.slots, place.before, job)
                if place.end < best.end or (place.end == best.end != NEVER and setup < best_setup):
                    best = place
                    best_setup = setup
                    if place.end == least_end and setup == 0 and not mode.is_in_oven:
                        break
            if mode.is_in_oven:
                place = find_load(shop, state, unit, job, Window(ready, best.end, reach))
                if place.end < best.end or (place.end == best.end != NEVER and best_setup >= 0):
                    best = place
                    best_setup = -1  # On a tie, sharing a load is better than having a load alone.
            unit = unit + 1 if unit + 1 < end_unit else first_unit
    return best


@inline
def joins_others(state: PlacerState, place: Place) -> bool:
    """Returns whether a job in this place would share a load with jobs that are on the unit already."""
    return place.before >= 0 and place.begin < state.slots[place.before].end


@inline
def put(shop: ShopTables, state: PlacerState, job: int, place: Place, reach: int) -> None:
    """Puts the job in the place that `choose` found, or in the first later place that suits its neighbours too."""
    slot = state.slots[job]
    joins = shop.has_ovens and joins_others(state, place)
    slot.mode = place.mode
    slot.begin = place.begin
    slot.end = place.end
    slot.is_stranded = 0
    if joins and join_load(shop, state, job, place):
        return
    slot.timing = place.mode
    if place.unit >= 0 and (joins or shop.has_pauses or (shop.has_resources and shop.has_changeovers)):
        state.run[0] = job
        settle(shop, state, RunRows(place.unit, 0, 1), Window(place.begin, NEVER, reach))
    else:
        occupy(shop, state, job, place.unit, place.before)
