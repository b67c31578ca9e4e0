"""From a sequence to a schedule in a shop with tethers.

A pass is *interleaved* or *gathered*. An interleaved pass keeps the order of the sequence, which suits the order of a
schedule that exists. With another order, two convoys may push each other on for ever. A gathered pass places one convoy
after another, each as a whole, and so always comes to an end.
"""

from engine.base.clock import FAR, NEVER
from engine.kernels.arrays import Ints
from engine.kernels.heap import push, remove
from engine.kernels.jit import Kernel, helper, inline
from engine.shop.placing.pending import BY_RANK, make_pending, mark_placed
from engine.shop.placing.steps import set_step, start_afresh, take_steps, undo_steps
from engine.shop.tables import PlacerState, ShopTables, Stepping

_INTERLEAVED_TRIES = 40  # After so many tries for one convoy, the whole pass starts again as a gathered pass.
_QUICK_TRIES = 40  # The tries for one gathered convoy, from the time at which the convoy is ready.
_RECENT = 12  # A convoy that needs more tries goes on from the begin of the convoy that came so many convoys earlier.
_THOROUGH_TRIES = 400  # The tries from the begin of that recent convoy, and again from the end of all that is placed.
# The first and the last attempt to place a gathered convoy. The one attempt between them starts at the recent convoy.
_FROM_READY_TIME = 0
_AFTER_ALL_JOBS = 2


@helper
def place_convoys(shop: ShopTables, state: PlacerState, jobs: Ints, count: int, reach: int, is_in_turn: bool) -> None:
    """Places the first `count` of `jobs`, which must be all the unfrozen jobs, in a shop with tethers.

    If a block waits for itself, that block and the jobs that wait for it stay pending.
    """
    steps = _order_by_rank(shop, state, jobs, count)
    if state.ledger[0].interleaves:
        how = Stepping(
            reach,
            is_in_turn,
            is_gathered=False,
            awaits_refills=False,
            leaves_loads_open=True,
            most_tries=_INTERLEAVED_TRIES,
        )
        last_step = take_steps(shop, state, 0, steps, how)
        if last_step == steps and not _strands_a_tether(shop, state, jobs, count):
            return
        undo_steps(shop, state, 0, min(last_step + 1, steps))
    _gather(shop, state, steps)
    recent_step = 0
    placed = 0
    first = 0
    while first < steps:
        number = _convoy_at(shop, state, first)
        end = state.convoying.tries[number].last_step + 1
        _place_convoy(shop, state, first, end, recent_step, reach)
        if shop.convoys.rows[number].has_tethers:
            placed += 1
            if placed > _RECENT:
                recent_step = _next_convoy(shop, state, recent_step)
        first = end


@inline
def _strands_a_tether(shop: ShopTables, state: PlacerState, jobs: Ints, count: int) -> bool:
    """Returns whether any of these jobs is stranded and belongs to a convoy with tethers."""
    is_any = False
    for place in range(count):
        job = jobs[place]
        if state.slots[job].is_stranded and shop.convoys.rows[shop.convoys.of_job[job]].has_tethers:
            is_any = True
    return is_any


@inline
def _convoy_at(shop: ShopTables, state: PlacerState, step: int) -> int:
    """Returns the number of the convoy to which a step belongs."""
    return shop.convoys.of_job[state.convoying.steps[step].leader]


@inline
def _next_convoy(shop: ShopTables, state: PlacerState, step: int) -> int:
    """Returns the first step of the next convoy with tethers, after the convoy of this step."""
    step = state.convoying.tries[_convoy_at(shop, state, step)].last_step + 1
    while not shop.convoys.rows[_convoy_at(shop, state, step)].has_tethers:
        step += 1
    return step


@helper
def _place_convoy(shop: ShopTables, state: PlacerState, first: int, end: int, recent_step: int, reach: int) -> None:
    """Places the gathered convoy that has the steps from `first` up to `end`, or strands it if no attempt succeeds.

    If every convoy tried every gap, the cost would grow with the square of the jobs. So each further attempt skips
    ahead.
    """
    leader = state.convoying.steps[first].leader
    number = shop.convoys.of_job[leader]
    for attempt in range(_FROM_READY_TIME, _AFTER_ALL_JOBS + 1):
        tries = _QUICK_TRIES
        if attempt != _FROM_READY_TIME:
            undo_steps(shop, state, first, end)
            not_before = _recent_begin(shop, state, recent_step, first, attempt == _AFTER_ALL_JOBS)
            start_afresh(shop, state, number, not_before)
            tries = _THOROUGH_TRIES
        how = Stepping(
            reach, is_in_turn=False, is_gathered=True, awaits_refills=True, leaves_loads_open=True, most_tries=tries
        )
        if take_steps(shop, state, first, end, how) == end:
            return
    state.slots[leader].is_stranded = 1


@helper
def _recent_begin(shop: ShopTables, state: PlacerState, recent_step: int, first: int, is_after_all: bool) -> int:
    """Returns when the convoy at `recent_step` begins, or -NEVER if there is no such convoy yet.

    With `is_after_all`, it returns when the last of all the placed jobs ends.
    """
    if not is_after_all:
        return state.slots[state.convoying.steps[recent_step].leader].begin if 0 < recent_step < first else -NEVER
    last_end = -NEVER
    for job in range(len(state.slots)):
        if state.slots[job].is_placed:
            last_end = max(last_end, state.slots[job].end)
    return min(last_end, FAR)


@helper
def _order_by_rank(shop: ShopTables, state: PlacerState, jobs: Ints, count: int) -> int:
    """Lists the steps in the order of the sequence, and returns how many there are."""
    _forget_steps(shop, state)
    size = make_pending(shop, state, jobs, count, BY_RANK)
    steps = 0
    while size:
        leader = state.queue[0].item
        size = mark_placed(shop, state, leader, remove(state.queue, 0, size, 0), BY_RANK)
        set_step(shop, state, steps, leader)
        steps += 1
    return steps


@helper
def _forget_steps(shop: ShopTables, state: PlacerState) -> None:
    for number in range(len(shop.convoys.rows)):
        start_afresh(shop, state, number, -NEVER)
        state.convoying.tries[number].last_step = -1


@helper
def _gather(shop: ShopTables, state: PlacerState, steps: int) -> None:
    """Reorders the steps, so that the steps of each convoy follow each other.

    A convoy takes its turn at its first step, or else once all the convoys that it waits for are placed. Urgent convoys
    come before all others.
    """
    convoying = state.convoying
    for number in range(len(shop.convoys.rows)):
        convoying.tries[number].rank = steps
    for step in range(steps - 1, -1, -1):
        number = shop.convoys.of_job[convoying.steps[step].leader]
        convoying.tries[number].rank = step - shop.convoys.rows[number].urgency * steps
    for row in range(len(shop.convoys.members)):
        job = shop.convoys.members[row]
        tries = convoying.tries[shop.convoys.of_job[job]]
        for link in range(shop.jobs[job].first_predecessor, shop.jobs[job].end_predecessor):
            earlier_convoy = shop.convoys.of_job[shop.predecessors[link].job]
            tries.rank = max(tries.rank, convoying.tries[earlier_convoy].rank)
    for step in range(steps):
        state.run[step] = convoying.steps[step].leader
        number = shop.convoys.of_job[state.run[step]]
        push(state.sorter, 0, step, convoying.tries[number].rank, number * steps + step)
    _forget_steps(shop, state)
    for step in range(steps):
        old_step = state.sorter[0].item % steps
        set_step(shop, state, step, state.run[old_step])
        remove(state.sorter, 0, steps - step, 0)
    for number in range(len(shop.convoys.rows)):
        if shop.convoys.rows[number].is_crowded:
            _take_safe_order(shop, state, number)


@helper
def _take_safe_order(shop: ShopTables, state: PlacerState, number: int) -> None:
    """Gives the steps of a gathered convoy the order of its members, unless it has a block."""
    convoy = shop.convoys.rows[number]
    for row in range(convoy.first_member, convoy.end_member):
        if state.turns[shop.convoys.members[row]].in_block:
            return
    step = state.convoying.tries[number].last_step
    for row in range(convoy.end_member - 1, convoy.first_member - 1, -1):
        job = shop.convoys.members[row]
        if not shop.jobs[job].is_frozen:
            set_step(shop, state, step, job)
            step -= 1


@Kernel
def first_hopeless(shop: ShopTables, state: PlacerState, jobs: Ints, last_at: int) -> int:
    """Places each convoy alone. Returns a job of the first convoy that finds no place to begin by `last_at`, or -1.

    No link may join two convoys. The job is the later end of a tether that the convoy has broken.
    """
    steps = _order_by_rank(shop, state, jobs, len(jobs))
    _gather(shop, state, steps)
    how = Stepping(
        NEVER,
        is_in_turn=False,
        is_gathered=True,
        awaits_refills=True,
        leaves_loads_open=False,
        most_tries=_THOROUGH_TRIES,
    )
    first = 0
    while first < steps:
        leader = state.convoying.steps[first].leader
        number = shop.convoys.of_job[leader]
        tries = state.convoying.tries[number]
        end = tries.last_step + 1
        if shop.convoys.rows[number].has_tethers:
            is_placed = take_steps(shop, state, first, end, how) == end
            if not is_placed or (tries.count > 0 and state.slots[leader].end > last_at):
                return tries.delayed
            undo_steps(shop, state, first, end)
        first = end
    return -1
