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

_INTERLEAVED_TRIES = 40  # For one convoy. After so many, the whole pass starts again, gathered.
_QUICK_TRIES = 40  # For one gathered convoy, from the time at which it is ready.
_RECENT = 12  # A convoy that needs more tries goes on from where the convoy so many before it began.
_THOROUGH_TRIES = 400  # From there, and then again from the end of all that is placed.


@helper
def place_convoys(shop: ShopTables, state: PlacerState, jobs: Ints, count: int, reach: int, is_in_turn: bool) -> None:
    """The jobs must be all the unfrozen ones. Any that wait on a block that waits on itself stay pending."""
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
        number = shop.convoys.of_job[state.convoying.steps[first].leader]
        end = state.convoying.tries[number].last_step + 1
        _place_convoy(shop, state, first, end, recent_step, reach)
        if shop.convoys.rows[number].has_tethers:
            placed += 1
            if placed > _RECENT:
                recent_step = _next_convoy(shop, state, recent_step)
        first = end


@inline
def _strands_a_tether(shop: ShopTables, state: PlacerState, jobs: Ints, count: int) -> bool:
    is_any = False
    for place in range(count):
        job = jobs[place]
        is_any |= state.slots[job].is_stranded != 0 and shop.convoys.rows[shop.convoys.of_job[job]].has_tethers != 0
    return is_any


@inline
def _next_convoy(shop: ShopTables, state: PlacerState, step: int) -> int:
    """The first step of the next convoy with tethers."""
    step = state.convoying.tries[shop.convoys.of_job[state.convoying.steps[step].leader]].last_step + 1
    while not shop.convoys.rows[shop.convoys.of_job[state.convoying.steps[step].leader]].has_tethers:
        step += 1
    return step


@helper
def _place_convoy(shop: ShopTables, state: PlacerState, first: int, end: int, recent_step: int, reach: int) -> None:
    """Trying every gap since the first would make the cost grow with the square of the jobs, so it skips ahead."""
    leader = state.convoying.steps[first].leader
    number = shop.convoys.of_job[leader]
    for attempt in range(3):
        if attempt:
            undo_steps(shop, state, first, end)
            start_afresh(shop, state, number, _recent_begin(shop, state, recent_step, first, attempt == 2))
        tries = _THOROUGH_TRIES if attempt else _QUICK_TRIES
        how = Stepping(
            reach, is_in_turn=False, is_gathered=True, awaits_refills=True, leaves_loads_open=True, most_tries=tries
        )
        if take_steps(shop, state, first, end, how) == end:
            return
    state.slots[leader].is_stranded = 1


@helper
def _recent_begin(shop: ShopTables, state: PlacerState, recent_step: int, first: int, is_after_all: bool) -> int:
    """When the recent convoy begins, or when the last placed job ends."""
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
    """Gives each convoy its steps in a row: at its first step, or once all the convoys before it are placed."""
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
            tries.rank = max(tries.rank, convoying.tries[shop.convoys.of_job[shop.predecessors[link].job]].rank)
    for step in range(steps):
        state.run[step] = convoying.steps[step].leader
        number = shop.convoys.of_job[state.run[step]]
        push(state.sorter, 0, step, convoying.tries[number].rank, number * steps + step)
    _forget_steps(shop, state)
    for step in range(steps):
        set_step(shop, state, step, state.run[state.sorter[0].item % steps])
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
