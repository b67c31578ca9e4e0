"""A pass that can go back. Each step places a job or a block, and a convoy that breaks a tether undoes some steps."""

from engine.base.clock import NEVER
from engine.kernels.jit import helper, inline
from engine.shop.placing.choice import choose, joins_others, put
from engine.shop.placing.pending import BY_RANK
from engine.shop.placing.timeline import vacate
from engine.shop.rules.loads import load_edge
from engine.shop.rules.ovens import retime_load
from engine.shop.rules.runs import place_block
from engine.shop.rules.tethers import KEPT, await_refill, book_stays, suits_tethers, tighten, unbook_stays
from engine.shop.tables import PassStep, Place, PlacerState, ShopTables, Stepping

_TRIES_PER_ORDER = 6  # After so many tries, the jobs of a gathered convoy are tried in another order.
_TRIES_IN_ORDER = 200  # A crowded convoy keeps its own order for so many tries.


@helper
def take_steps(shop: ShopTables, state: PlacerState, first: int, end: int, how: Stepping) -> int:
    """Takes the steps from `first` up to `end`, and goes back as often as the tethers need.

    Returns `end` if every convoy found its place. Otherwise it returns the last step of the convoy that has used up its
    tries. All the steps up to and including that step are then taken.
    """
    convoying = state.convoying
    step = first
    while step < end:
        _take(shop, state, convoying.steps[step], how)
        number = shop.convoys.of_job[convoying.steps[step].leader]
        tries = convoying.tries[number]
        if not shop.convoys.rows[number].has_tethers or tries.last_step != step:
            step += 1
            continue
        back_to = tighten(shop, state, number)
        if back_to == KEPT:
            _close_loads(shop, state, number)
            step += 1
            continue
        tries.count += 1
        if tries.count > how.most_tries:
            book_stays(shop, state, shop.convoys.rows[number])
            return step
        keeps_order = not how.is_gathered or (shop.convoys.rows[number].is_crowded and tries.count < _TRIES_IN_ORDER)
        tries_new_order = not keeps_order and tries.count % _TRIES_PER_ORDER == 0
        if tries_new_order:
            back_to = first
        undo_steps(shop, state, back_to, step + 1)
        step = back_to
        if tries_new_order:
            _promote(shop, state, first, tries.delayed)
    return end


@inline
def _take(shop: ShopTables, state: PlacerState, step: PassStep, how: Stepping) -> None:
    """Places the job or block of one step, and notes in the step what `undo_steps` needs."""
    job = step.leader
    slot = state.slots[job]
    step.load_timing = -1
    if how.awaits_refills:
        await_refill(shop, state, job)
    if state.turns[job].in_block:
        place_block(shop, state, job, BY_RANK, -NEVER)
        step.free_at = state.units[slot.unit].free_at
    else:
        slot.unit = -1
        place = _best_place(shop, state, job, how.reach)
        if shop.has_ovens and joins_others(state, place):
            load = state.slots[place.before]
            step.load_member = place.before
            step.load_begin = load.begin
            step.load_end = load.end
            step.load_timing = load.timing
        put(shop, state, job, place, how.reach)
        slot.is_loose = 1 if shop.has_ovens and how.leaves_loads_open else 0
        if slot.unit >= 0:
            step.free_at = state.units[slot.unit].free_at
            if how.is_in_turn:
                state.units[slot.unit].free_at = max(slot.end, step.free_at)
    while job >= 0:
        state.pending[job].is_pending = 0
        state.ledger[0].placings += 1
        job = state.pending[job].next_member


@helper
def _best_place(shop: ShopTables, state: PlacerState, job: int, reach: int) -> Place:
    """Returns the place where the job ends first.

    If that place breaks a tether and another mode keeps the tethers, it returns the best place in such a mode.
    """
    row = shop.jobs[job]
    turn = state.turns[job]
    best = choose(shop, state, job, NEVER, reach)
    if turn.mode >= 0 or row.end_mode - row.first_mode == 1 or suits_tethers(shop, state, job, best):
        return best
    least_end = NEVER
    for mode in range(row.first_mode, row.end_mode):
        turn.mode = mode
        if not shop.modes[mode].needs_block:
            place = choose(shop, state, job, NEVER, reach)
            if place.end < least_end and suits_tethers(shop, state, job, place):
                best = place
                least_end = place.end
    turn.mode = -1
    return best


@inline
def _close_loads(shop: ShopTables, state: PlacerState, number: int) -> None:
    """Stops the loads of the convoy `number` from waiting for further jobs.

    A load that waited would move the jobs of this convoy, whose tethers are settled now.
    """
    convoy = shop.convoys.rows[number]
    if shop.has_ovens:
        for row in range(convoy.first_member, convoy.end_member):
            state.slots[shop.convoys.members[row]].is_loose = 0


@helper
def undo_steps(shop: ShopTables, state: PlacerState, first: int, end: int) -> None:
    """Undoes the steps from `first` up to `end`, and so leaves the shop as it was before the step `first`."""
    slots = state.slots
    for number in range(end - 1, first - 1, -1):
        step = state.convoying.steps[number]
        job = step.leader
        convoy = shop.convoys.of_job[job]
        if state.convoying.tries[convoy].last_step == number:
            unbook_stays(shop, state, shop.convoys.rows[convoy])
        if slots[job].unit >= 0:
            state.units[slots[job].unit].free_at = step.free_at
        while job >= 0:
            vacate(shop, state, job)
            state.pending[job].is_pending = 1
            job = state.pending[job].next_member
        if step.load_timing >= 0:
            member = step.load_member
            times = Place(step.load_timing, slots[member].unit, -1, step.load_begin, step.load_end)
            first_job = load_edge(slots, member, False)
            last_job = load_edge(slots, member, True)
            retime_load(shop, state, first_job, last_job, times, times.mode)


@helper
def _promote(shop: ShopTables, state: PlacerState, first: int, job: int) -> None:
    """Gives a job that was placed too late the first step after its predecessors. The convoy begins at `first`."""
    convoying = state.convoying
    if shop.jobs[job].is_frozen or state.turns[job].in_block:
        return
    new_step = first
    for row in range(shop.jobs[job].first_predecessor, shop.jobs[job].end_predecessor):
        predecessor = shop.predecessors[row].job
        if state.pending[predecessor].is_pending:
            new_step = max(new_step, convoying.step_of[predecessor] + 1)
    for step in range(convoying.step_of[job], new_step, -1):
        set_step(shop, state, step, convoying.steps[step - 1].leader)
    set_step(shop, state, new_step, job)


@helper
def set_step(shop: ShopTables, state: PlacerState, step: int, leader: int) -> None:
    """Makes this step the one that places the leader's jobs, which are pending until then."""
    tries = state.convoying.tries[shop.convoys.of_job[leader]]
    tries.last_step = max(tries.last_step, step)
    state.convoying.steps[step].leader = leader
    job = leader
    while job >= 0:
        state.convoying.step_of[job] = step
        state.pending[job].is_pending = 1
        job = state.pending[job].next_member


@helper
def start_afresh(shop: ShopTables, state: PlacerState, number: int, not_before: int) -> None:
    """Forgets the tries of the convoy `number`. No unfrozen job of the convoy may then begin before `not_before`."""
    convoy = shop.convoys.rows[number]
    state.convoying.tries[number].count = 0
    for row in range(convoy.first_member, convoy.end_member):
        job = shop.jobs[shop.convoys.members[row]]
        for mode in range(job.first_mode, job.end_mode):
            state.convoying.not_before[mode] = -NEVER if job.is_frozen else not_before
