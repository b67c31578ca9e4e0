"""Moving each convoy as far forward as it goes while all other jobs stay."""

from engine.base.clock import NEVER
from engine.kernels.arrays import Ints
from engine.kernels.heap import remove
from engine.kernels.jit import Kernel, helper, inline
from engine.shop.placing.justify import Stash, are_sound, begin_sweep, changeovers_added, move_alone, successors_hold
from engine.shop.placing.pending import BY_RANK, mark_placed
from engine.shop.placing.steps import set_step, start_afresh, take_steps
from engine.shop.placing.timeline import restore, stash
from engine.shop.rules.changeovers import opens_too_soon
from engine.shop.rules.tethers import book_stays, unbook_stays
from engine.shop.tables import PlacerState, ShopTables, Stepping

_MOST_TRIES = 30  # The tries for each way to move a convoy.
_MOST_HALVINGS = 3  # A convoy with several stays is also moved as a whole, by so many distances, each half of the last.
_FAILED = -1  # In place of a gain: the convoy cannot move in this way.
# The ways to move a convoy, from the boldest to the most careful.
_ANYWHERE = 0
_IN_THE_SAME_MODES = 1
_IN_THE_SAME_GAPS = 2  # Each job keeps its unit, and stays behind the job that is before it there.


@Kernel
def justify_tethered(shop: ShopTables, state: PlacerState, jobs: Ints, moving: Stash, is_quick: bool) -> int:
    """Makes one sweep over these jobs in a shop with tethers, and returns the number of moves.

    The jobs must be whole convoys. A convoy moves at the turn of its last job. A job with no tether moves as it does in
    `justify`.
    """
    tries = state.convoying.tries
    for number in range(len(tries)):
        start_afresh(shop, state, number, -NEVER)
        tries[number].rank = 0  # In this kernel, `rank` counts the convoy's jobs that have not had their turn.
    for job in jobs:
        tries[shop.convoys.of_job[job]].rank += 1
    size = begin_sweep(shop, state, jobs, BY_RANK)
    count = 0
    turn = 0
    while size:
        leader = state.queue[0].item
        size = remove(state.queue, 0, size, 0)
        number = shop.convoys.of_job[leader]
        has_tethers = shop.convoys.rows[number].has_tethers
        if not has_tethers:
            count += move_alone(shop, state, leader, moving, is_quick)
        size = mark_placed(shop, state, leader, size, BY_RANK)
        state.convoying.step_of[leader] = turn
        turn += 1
        job = leader
        while job >= 0:
            tries[number].rank -= 1
            job = state.pending[job].next_member
        is_convoys_turn = has_tethers != 0 and tries[number].rank == 0
        if is_convoys_turn and _move_convoy(shop, state, number, moving, is_quick):
            count += 1
    for job in jobs:
        state.pending[job].is_pending = 0
    return count


@helper
def _move_convoy(shop: ShopTables, state: PlacerState, number: int, moving: Stash, is_quick: bool) -> bool:
    """Tries each way to move the convoy `number` forward, and returns whether the convoy has moved."""
    count = _list_jobs(shop, state, number, moving)
    first_way = _IN_THE_SAME_GAPS if is_quick else _ANYWHERE
    for way in range(first_way, _IN_THE_SAME_GAPS + 1):
        gain = _try_way(shop, state, number, moving, count, way, NEVER)
        if gain > 0:
            return True
        if gain == 0:
            break
    convoy = shop.convoys.rows[number]
    distance = _room_ahead(shop, state, number, moving, count) if convoy.end_stay - convoy.first_stay > 1 else 0
    for _ in range(_MOST_HALVINGS):
        if distance > 0 and _try_way(shop, state, number, moving, count, _IN_THE_SAME_GAPS, distance) > 0:
            return True
        distance = distance // (2 * shop.grain) * shop.grain
    return False


@helper
def _try_way(
    shop: ShopTables, state: PlacerState, number: int, moving: Stash, count: int, way: int, distance: int
) -> int:
    """Moves the convoy in one way and by no more than `distance`, if the move gains. Returns the gain.

    The convoy goes back to its old place if the result is 0 or _FAILED. A way fails if it breaks a rule, makes a job
    later, or costs more in changeovers than it gains.
    """
    convoy = shop.convoys.rows[number]
    changeovers = _changeovers_of(shop, state, moving, count)
    steps = _set_steps(shop, state, number, moving, count, way)
    if distance < NEVER:
        not_before = state.convoying.not_before
        for place in range(count):
            slot = state.slots[moving.jobs[place]]
            not_before[slot.mode] = max(not_before[slot.mode], slot.begin - distance)
    unbook_stays(shop, state, convoy)
    stash(shop, state, moving.jobs, count, moving.slots)
    how = Stepping(
        reach=NEVER,
        is_in_turn=False,
        is_gathered=False,
        awaits_refills=way == _IN_THE_SAME_MODES,
        leaves_loads_open=False,
        most_tries=_MOST_TRIES,
    )
    is_placed = take_steps(shop, state, 0, steps, how) == steps
    gain = _gain(shop, state, moving, count) if is_placed else _FAILED
    if gain > 0 and _changeovers_of(shop, state, moving, count) - changeovers <= gain:
        return gain
    unbook_stays(shop, state, convoy)
    restore(shop, state, moving.jobs, count, moving.slots)
    book_stays(shop, state, convoy)
    return 0 if gain == 0 else _FAILED


@inline
def _room_ahead(shop: ShopTables, state: PlacerState, number: int, moving: Stash, count: int) -> int:
    """Returns how far the convoy can move as a whole before one of its jobs meets another convoy on its unit.

    The result is 0 if no job would ever meet one. Jobs that each move as far as they can may crowd each other out of a
    tank, although the convoy as a whole still has room.
    """
    room = NEVER
    for place in range(count):
        slot = state.slots[moving.jobs[place]]
        if slot.before >= 0 and shop.convoys.of_job[slot.before] != number:
            room = min(room, slot.begin - state.slots[slot.before].end)
    return room if room < NEVER else 0


@inline
def _list_jobs(shop: ShopTables, state: PlacerState, number: int, moving: Stash) -> int:
    """Lists the convoy's unfrozen jobs in `moving.jobs`, in the order of their leaders' turns. Returns their count."""
    convoy = shop.convoys.rows[number]
    turn = state.convoying.step_of
    count = 0
    for row in range(convoy.first_member, convoy.end_member):
        job = shop.convoys.members[row]
        if shop.jobs[job].is_frozen:
            continue
        place = count
        own_turn = turn[state.pending[job].leader]
        while place > 0 and turn[state.pending[moving.jobs[place - 1]].leader] > own_turn:
            moving.jobs[place] = moving.jobs[place - 1]
            place -= 1
        moving.jobs[place] = job
        count += 1
    return count


@inline
def _set_steps(shop: ShopTables, state: PlacerState, number: int, moving: Stash, count: int, way: int) -> int:
    """Sets the turns and the steps for one way to move the convoy. Returns the number of steps."""
    start_afresh(shop, state, number, -NEVER)
    state.convoying.tries[number].last_step = -1
    steps = 0
    for place in range(count):
        job = moving.jobs[place]
        slot = state.slots[job]
        turn = state.turns[job]
        if not turn.in_block:
            keeps_mode = way != _ANYWHERE or shop.modes[slot.mode].may_join_block
            turn.mode = slot.mode if keeps_mode else -1
            turn.unit = slot.unit if way == _IN_THE_SAME_GAPS else -1
            turn.latest_choice = shop.modes[slot.mode].preference
        before = slot.before
        while before >= 0 and shop.convoys.of_job[before] == number and not shop.jobs[before].is_frozen:
            before = state.slots[before].before
        if way == _IN_THE_SAME_GAPS and before >= 0:
            state.convoying.not_before[slot.mode] = min(state.slots[before].end, slot.begin)
        if state.pending[job].leader == job:
            set_step(shop, state, steps, job)
            steps += 1
    return steps


@inline
def _changeovers_of(shop: ShopTables, state: PlacerState, moving: Stash, count: int) -> int:
    """Returns the sum of the changeover time that each of the moving jobs adds to its unit."""
    total = 0
    if shop.has_changeovers:
        for place in range(count):
            total += changeovers_added(shop, state.slots, moving.jobs[place])
    return total


@inline
def _gain(shop: ShopTables, state: PlacerState, moving: Stash, count: int) -> int:
    """Returns the most by which a moved job ends sooner, or _FAILED if any job is later or a rule is broken."""
    gain = 0
    for place in range(count):
        job = moving.jobs[place]
        slot = state.slots[job]
        old = moving.slots[place]
        holds = slot.end <= old.end and slot.begin <= old.begin and not slot.is_stranded
        holds = holds and are_sound(shop, state, old.before, old.after, job)
        holds = holds and not opens_too_soon(shop, state.slots, job)
        if not holds or (shop.has_overlap and not successors_hold(shop, state.slots, job)):
            return _FAILED
        gain = max(gain, old.end - slot.end)
    return gain
