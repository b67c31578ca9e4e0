"""The moves that may shorten one critical path, each with an estimate of the longest path through what it changes.

Within a block (a run of critical jobs on one unit) these are the N7 moves: an end job goes inside, or an inner job
goes to an end. Each estimate extends the one before, so a block costs time in proportion to its length.
"""

from engine.kernels.jit import NEVER, helper, inline
from engine.kernels.tabu.choice import offer
from engine.kernels.tabu.graph import last_job, may_depend, path_to
from engine.kernels.tabu.state import EARLIER, LATER, TRANSFER, Records, Walk, below, stop_of

_LEAST_TRANSFER_EFFORT = 2000


@inline
def offer_moves(walk: Walk) -> None:
    """Trace a random critical path back from the finish and offer its moves."""
    front, nobody = walk.front, len(walk.order)
    job = last = _critical_sink(walk)
    movable = 0
    while job != nobody:
        if walk.jobs[job].choices > 1:
            walk.spare[movable] = job
            movable += 1
        node = front[job]
        on_unit = node.mate < nobody and front[node.mate].reach >= node.ready
        if on_unit and (front[node.mate].reach > node.ready or below(walk.status[0], 2) == 0):
            job = node.mate
            continue
        if job != last:
            _offer_block(walk, job, last)
        job = last = nobody if front[node.mate].reach > node.ready else _critical_prior(walk, job)
    if movable > 0:
        _offer_transfers(walk, movable)


@inline
def _critical_sink(walk: Walk) -> int:
    status = walk.status[0]
    found, ties = 0, 0
    for at in range(len(walk.sinks)):
        if path_to(walk, walk.sinks[at]) == status.finish:
            ties += 1
            if below(status, ties) == 0:
                found = last_job(walk, walk.sinks[at])
    return found


@inline
def _critical_prior(walk: Walk, job: int) -> int:
    """A predecessor in the network that holds the job back, or "no job" if its release does."""
    node = walk.front[job]
    found, ties = len(walk.order), 0
    if walk.front[node.link].reach + node.lag == node.ready:
        found, ties = node.link, 1
    for arc in range(node.more_from, node.more_to):
        if walk.front[walk.arcs[arc].job].reach + walk.arcs[arc].lag == node.ready:
            ties += 1
            if below(walk.status[0], ties) == 0:
                found = walk.arcs[arc].job
    return found


@inline
def _offer_block(walk: Walk, first: int, last: int) -> None:
    for kind in range(LATER, EARLIER + 1):
        near, far = (walk.front, walk.back) if kind == LATER else (walk.back, walk.front)
        _offer_first_inwards(walk, near, far, kind, first, last)
        if _end_matters(walk, far, last):
            _offer_inner_to_end(walk, near, far, kind, first, last)
        first, last = last, first


@inline
def _end_matters(walk: Walk, side: Records, job: int) -> bool:
    """False if the job at this end of a block waits only for what any other job on the unit would wait for."""
    return side[job].ready > side[stop_of(walk, walk.jobs[job].unit)].reach


@inline
def _offer_first_inwards(walk: Walk, near: Records, far: Records, kind: int, job: int, last: int) -> None:
    end, longest = near[near[job].mate].reach, 0
    anchor = job
    while anchor != last:
        anchor = far[anchor].mate
        if may_depend(near, far, walk.arcs, job, anchor):
            return
        end = max(end, near[anchor].ready) + near[anchor].duration
        longest = max(longest, end + far[anchor].ready)
        if _end_matters(walk, near, job) or anchor == last:
            rest = near[job].duration + max(far[job].ready, far[far[anchor].mate].reach)
            offer(walk, max(longest, max(end, near[job].ready) + rest), kind, job, anchor, 0, 0)


@inline
def _offer_inner_to_end(walk: Walk, near: Records, far: Records, kind: int, first: int, last: int) -> None:
    """The jobs passed over are summed up by their four longest paths, in and out by the unit or the network."""
    unit_to_unit = unit_to_network = network_to_unit = network_to_network = 0
    passed, job = last, near[last].mate
    while job != first:
        unit_to_unit += near[passed].duration
        unit_to_network = near[passed].duration + max(unit_to_network, far[passed].ready)
        network_to_unit = max(network_to_unit, near[passed].ready + unit_to_unit)
        network_to_network = max(network_to_network, near[passed].ready + unit_to_network)
        if passed != last and not may_depend(near, far, walk.arcs, job, last):
            entry = near[near[job].mate].reach
            begin = max(network_to_unit, entry + unit_to_unit, near[job].ready)
            through = begin + near[job].duration + max(far[job].ready, far[far[last].mate].reach)
            offer(walk, max(network_to_network, entry + unit_to_network, through), kind, job, last, 0, 0)
        passed, job = job, near[job].mate


@helper
def _offer_transfers(walk: Walk, movable: int) -> None:
    """Offer other units to the jobs in `spare`, in random order, for about as long as it takes to make a move."""
    status = walk.status[0]
    effort = max(_LEAST_TRANSFER_EFFORT, len(walk.order) // 4)
    while movable > 0 and effort > 0:
        at = below(status, movable)
        job = walk.spare[at]
        movable -= 1
        walk.spare[at] = walk.spare[movable]
        for option in range(walk.jobs[job].option_from, walk.jobs[job].option_to):
            units = walk.options[option].units
            start = below(status, units)
            for turn in range(start, start + min(units, 8)):
                effort -= _offer_unit(walk, job, option, walk.options[option].unit_from + turn % units)


@inline
def _offer_unit(walk: Walk, job: int, option: int, unit: int) -> int:
    """Offer the best place for the job on this unit, and return how many places were looked at."""
    front, back, nobody = walk.front, walk.back, len(walk.order)
    if unit == walk.jobs[job].unit:
        return 1
    ready, rest = front[job].ready, back[job].ready
    before = stop_of(walk, unit)
    after = before if unit < 0 else back[before].mate
    least, anchor, looked = NEVER, nobody, 1
    while after < nobody and front[after].reach <= ready and back[after].reach > rest:
        before, after = after, back[after].mate
        looked += 1
    while before >= nobody or not may_depend(front, back, walk.arcs, job, before):
        estimate = max(ready, front[before].reach) + max(rest, back[after].reach)
        if estimate < least and (after >= nobody or not may_depend(back, front, walk.arcs, job, after)):
            least, anchor = estimate, before
        if after >= nobody or (least < NEVER and back[after].reach <= rest):
            break
        before, after = after, back[after].mate
        looked += 1
    if least < NEVER:
        offer(walk, least + walk.options[option].duration, TRANSFER, job, anchor, option, unit)
    return looked
