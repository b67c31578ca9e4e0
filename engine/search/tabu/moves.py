"""The moves that may shorten one critical path, each with an estimate of the longest path through what it changes.

Within a block (a run of critical jobs on one unit) these are the N7 moves: an end job goes inside, or an inner job
goes to an end. Each estimate extends the one before, so a block costs time in proportion to its length.
"""

from engine.base.clock import NEVER
from engine.kernels.jit import helper, inline
from engine.search.tabu.choice import offer
from engine.search.tabu.graph import last_job, may_depend, path_to
from engine.search.tabu.state import EARLIER, LATER, TRANSFER, RecordArray, TabuState, below, stop_of

_LEAST_TRANSFER_EFFORT = 2000  # For each move, transfers may look at this many places, or at more in a large shop.
_MOST_UNITS_TRIED = 8  # A job is offered at most this many units of one mode.


@inline
def offer_moves(state: TabuState) -> None:
    """Trace a random critical path back from the finish and offer its moves."""
    front = state.front
    nobody = len(state.order)
    last = _critical_sink(state)  # The last job of the block that is being traced.
    job = last
    movable = 0
    while job != nobody:
        if state.jobs[job].choices > 1:
            state.spare[movable] = job
            movable += 1
        node = front[job]
        on_unit = node.neighbour < nobody and front[node.neighbour].reach >= node.ready
        if on_unit and (front[node.neighbour].reach > node.ready or below(state.status[0], 2) == 0):
            job = node.neighbour
            continue
        if job != last:
            _offer_block(state, job, last)
        last = nobody if front[node.neighbour].reach > node.ready else _critical_predecessor(state, job)
        job = last
    if movable > 0:
        _offer_transfers(state, movable)


@inline
def _critical_sink(state: TabuState) -> int:
    """The last job of a longest path. Among several such jobs, one is drawn at random."""
    status = state.status[0]
    found = 0
    ties = 0
    for at in range(len(state.sinks)):
        if path_to(state, state.sinks[at]) == status.finish:
            ties += 1
            if below(status, ties) == 0:
                found = last_job(state, state.sinks[at])
    return found


@inline
def _critical_predecessor(state: TabuState, job: int) -> int:
    """A random predecessor in the network that holds the job back, or "no job" if only its release holds it back."""
    node = state.front[job]
    found = len(state.order)
    ties = 0
    if state.front[node.link].reach + node.lag == node.ready:
        found = node.link
        ties = 1
    for arc in range(node.more_from, node.more_to):
        if state.front[state.arcs[arc].job].reach + state.arcs[arc].lag == node.ready:
            ties += 1
            if below(state.status[0], ties) == 0:
                found = state.arcs[arc].job
    return found


@inline
def _offer_block(state: TabuState, first: int, last: int) -> None:
    """Offer the moves within the block from job `first` to job `last`, in both directions."""
    for kind in range(LATER, EARLIER + 1):
        near, far = (state.front, state.back) if kind == LATER else (state.back, state.front)
        _offer_first_inwards(state, near, far, kind, first, last)
        if _end_matters(state, far, last):
            _offer_inner_to_end(state, near, far, kind, first, last)
        first, last = last, first


@inline
def _end_matters(state: TabuState, side: RecordArray, job: int) -> bool:
    """Whether the job at this end of a block waits for more than any other job on its unit would wait for."""
    return side[job].ready > side[stop_of(state, state.jobs[job].unit)].reach


@inline
def _offer_first_inwards(state: TabuState, near: RecordArray, far: RecordArray, kind: int, job: int, last: int) -> None:
    """Offer the moves that put `job`, which is at the near end of its block, behind another job up to `last`."""
    end = near[near[job].neighbour].reach
    longest = 0
    anchor = job
    while anchor != last:
        anchor = far[anchor].neighbour
        if may_depend(near, far, state.arcs, job, anchor):
            return
        end = max(end, near[anchor].ready) + near[anchor].duration
        longest = max(longest, end + far[anchor].ready)
        if _end_matters(state, near, job) or anchor == last:
            rest = near[job].duration + max(far[job].ready, far[far[anchor].neighbour].reach)
            offer(state, max(longest, max(end, near[job].ready) + rest), kind, job, anchor, 0, 0)


@inline
def _offer_inner_to_end(
    state: TabuState, near: RecordArray, far: RecordArray, kind: int, first: int, last: int
) -> None:
    """Offer the moves that put a job from between `first` and `last` behind `last`, at the far end of the block.

    Four longest paths sum up the jobs that are passed. Each path enters these jobs by the unit or by the network, and
    leaves them by the unit or by the network.
    """
    unit_to_unit = 0
    unit_to_network = 0
    network_to_unit = 0
    network_to_network = 0
    passed = last
    job = near[last].neighbour
    while job != first:
        unit_to_unit += near[passed].duration
        unit_to_network = near[passed].duration + max(unit_to_network, far[passed].ready)
        network_to_unit = max(network_to_unit, near[passed].ready + unit_to_unit)
        network_to_network = max(network_to_network, near[passed].ready + unit_to_network)
        if passed != last and not may_depend(near, far, state.arcs, job, last):
            entry = near[near[job].neighbour].reach
            begin = max(network_to_unit, entry + unit_to_unit, near[job].ready)
            through = begin + near[job].duration + max(far[job].ready, far[far[last].neighbour].reach)
            offer(state, max(network_to_network, entry + unit_to_network, through), kind, job, last, 0, 0)
        passed = job
        job = near[job].neighbour


@helper
def _offer_transfers(state: TabuState, movable: int) -> None:
    """Offer other units to the first `movable` jobs of `state.spare`, in random order.

    The offers stop after about as much work as it takes to make one move.
    """
    status = state.status[0]
    effort = max(_LEAST_TRANSFER_EFFORT, len(state.order) // 4)
    while movable > 0 and effort > 0:
        at = below(status, movable)
        job = state.spare[at]
        movable -= 1
        state.spare[at] = state.spare[movable]
        for mode in range(state.jobs[job].mode_from, state.jobs[job].mode_to):
            units = state.modes[mode].units
            start = below(status, units)
            for turn in range(start, start + min(units, _MOST_UNITS_TRIED)):
                effort -= _offer_unit(state, job, mode, state.modes[mode].unit_from + turn % units)


@inline
def _offer_unit(state: TabuState, job: int, mode: int, unit: int) -> int:
    """Offer the best place for the job on this unit, and return how many places were looked at."""
    front = state.front
    back = state.back
    nobody = len(state.order)
    if unit == state.jobs[job].unit:
        return 1
    ready = front[job].ready
    rest = back[job].ready
    before = stop_of(state, unit)
    after = before if unit < 0 else back[before].neighbour
    least = NEVER
    anchor = nobody
    looked = 1
    while after < nobody and front[after].reach <= ready and back[after].reach > rest:
        before = after
        after = back[after].neighbour
        looked += 1
    while before >= nobody or not may_depend(front, back, state.arcs, job, before):
        estimate = max(ready, front[before].reach) + max(rest, back[after].reach)
        if estimate < least and (after >= nobody or not may_depend(back, front, state.arcs, job, after)):
            least = estimate
            anchor = before
        if after >= nobody or (least < NEVER and back[after].reach <= rest):
            break
        before = after
        after = back[after].neighbour
        looked += 1
    if least < NEVER:
        offer(state, least + state.modes[mode].duration, TRANSFER, job, anchor, mode, unit)
    return looked
