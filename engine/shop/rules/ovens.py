"""Joining a load that is already placed. The load may wait for the job and grow longer, if nothing else moves."""

from engine.base.clock import NEVER
from engine.kernels.jit import helper, inline
from engine.shop.placing.timeline import is_sound, occupy, vacate
from engine.shop.rules.hours import fit
from engine.shop.rules.loads import go_together, load_edge, longer, share_a_load
from engine.shop.rules.resources import book_load, first_free
from engine.shop.tables import Place, PlacerState, ShopTables, Window


@helper
def find_load(shop: ShopTables, state: PlacerState, unit: int, job: int, window: Window) -> Place:
    """Returns the place in the first load of the window that the job can join, in the mode that its slot has.

    In that place, `before` is the load's last job. The end of the place is NEVER if the job can join no load.
    """
    slots = state.slots
    number = state.slots[job].mode
    reach = window.reach
    mode = shop.modes[number]
    first = state.units[unit].cursor
    while first >= 0 and reach > 0 and slots[first].end > window.ready:
        first = slots[first].before
        reach = reach - 1
    first = load_edge(slots, first, False) if first >= 0 else state.units[unit].first_job
    while first >= 0 and slots[first].begin < window.limit:
        last = load_edge(slots, first, True)
        load = slots[first]
        if load.end > window.ready and go_together(shop, job, mode, first, shop.modes[load.timing]):
            timing = longer(shop, load.timing, number)
            begin, end = fit(shop.calendars, shop.mirrored, shop.modes[timing], max(load.begin, window.ready))
            is_retimed = begin != load.begin or end != load.end
            may_wait = mode.may_delay_load and begin < load.end and state.turns[job].in_block == 0
            new_end = end if is_retimed else NEVER
            if (may_wait or not is_retimed) and _takes(shop, state, first, job, new_end):
                is_short = shop.has_resources and not is_retimed and _lacks_resources(shop, state, job, begin)
                if not is_short:
                    return Place(number, unit, last, begin, end)
        first = slots[last].after
    return Place(number, unit, -1, NEVER, NEVER)


@inline
def _takes(shop: ShopTables, state: PlacerState, first: int, job: int, new_end: int) -> bool:
    """Returns whether the load that opens with the job `first` has room for `job`, and may end at `new_end`.

    `new_end` is NEVER if the load keeps its times.
    """
    slots = state.slots
    mode = shop.modes[state.slots[job].mode]
    size = mode.size
    count = 0
    member = first
    while True:
        size = size + shop.modes[slots[member].mode].size
        count = count + 1
        row = shop.jobs[member]
        if new_end != NEVER:
            if not slots[member].is_loose or new_end > row.deadline:
                return False
            for link in range(row.first_successor, row.end_successor):
                if shop.successors[link].job == job or not state.pending[shop.successors[link].job].is_pending:
                    return False
        if not share_a_load(slots, member, slots[member].after):
            break
        member = slots[member].after
    if new_end != NEVER:
        if slots[member].after >= 0 and new_end > slots[slots[member].after].begin:
            return False
        is_guess = not shop.mirrored and state.turns[job].mode < 0  # Going forward, waiting makes products later.
        if is_guess:
            total_delay = count * (new_end - slots[first].end)
            gain_over_next_load = slots[first].end + mode.work - new_end
            if total_delay > gain_over_next_load:
                return False
    return size <= shop.elements[mode.element].batch_capacity


@inline
def _lacks_resources(shop: ShopTables, state: PlacerState, job: int, begin: int) -> bool:
    """Returns whether a resource that the job holds is known to be taken, if the job begins at this time."""
    mode = shop.modes[state.slots[job].mode]
    for row in range(mode.first_demand, mode.end_demand):
        if shop.demands[row].is_per_load:
            return False  # The load itself has booked that unit, so only `join_load` can tell.
    return first_free(shop, state, mode, begin, begin + 1)[0] != begin


@helper
def join_load(shop: ShopTables, state: PlacerState, job: int, place: Place) -> bool:
    """Adds the job to the load that `find_load` found, and gives the load the times of `place`.

    Returns False, with nothing changed, if joining breaks a rule for the load or its neighbours.
    """
    slots = state.slots
    slot = state.slots[job]
    last = place.before
    first = load_edge(slots, last, False)
    begin = slots[last].begin
    end = slots[last].end
    timing = slots[last].timing
    slot.timing = longer(shop, timing, slot.mode)
    retime_load(shop, state, first, last, place, slot.timing)
    occupy(shop, state, job, place.unit, last)
    member = slots[first].before
    holds = True
    while holds and member != slot.after:
        holds = is_sound(shop, state, member)
        member = slots[member].after if member >= 0 else first
    if holds and is_sound(shop, state, first) and is_sound(shop, state, job) and is_sound(shop, state, slot.after):
        return True
    vacate(shop, state, job)
    retime_load(shop, state, first, last, Place(place.mode, place.unit, last, begin, end), timing)
    return False


@helper
def retime_load(shop: ShopTables, state: PlacerState, first: int, last: int, times: Place, timing: int) -> None:
    """Gives the jobs from `first` to `last` these times and this timing mode, and books their resources afresh."""
    member = first
    while True:
        slot = state.slots[member]
        slot.begin = times.begin
        slot.end = times.end
        slot.timing = timing
        if member == last:
            break
        member = slot.after
    if shop.has_resources:
        book_load(shop, state, first)


@helper
def form_loads(shop: ShopTables, state: PlacerState, count: int) -> None:
    """Forms loads in the block `state.run[:count]`. Each job joins the load of the job before it where it can.

    It sets `joins_load` of each job. The first job of a load gets the ready time and the timing mode of the whole load.
    """
    slots = state.slots
    pending = state.pending
    run = state.run
    first = 0
    size = 0
    for place in range(count):
        job = run[place]
        leader = run[first]
        mode = shop.modes[slots[job].mode]
        element = shop.elements[mode.element]
        size = size + mode.size
        joins = place > 0 and mode.may_delay_load and size <= element.batch_capacity and not element.has_frozen_jobs
        joins = joins and go_together(shop, job, mode, leader, shop.modes[slots[leader].mode])
        joins = joins and mode.first_demand == mode.end_demand
        joins = joins and pending[job].ready - pending[leader].ready < element.min_idle
        for row in range(shop.jobs[job].first_predecessor, shop.jobs[job].end_predecessor):
            joins = joins and not pending[shop.predecessors[row].job].is_pending
        pending[job].joins_load = 1 if joins else 0
        if joins:
            pending[leader].ready = max(pending[leader].ready, pending[job].ready)
            slots[leader].timing = longer(shop, slots[leader].timing, slots[job].mode)
        else:
            first = place
            size = mode.size
