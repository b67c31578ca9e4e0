"""Which jobs and blocks can be placed next. They wait for no pending job, and their leaders are in `state.queue`."""

from engine.base.clock import NEVER
from engine.kernels.arrays import Ints
from engine.kernels.heap import push
from engine.kernels.jit import helper, inline
from engine.shop.rules.links import ready_time
from engine.shop.tables import PlacerState, ShopTables, Turn

# The values of `by_rank`, which sets the order of the queue.
BY_RANK = True
BY_READY_TIME = False


@helper
def make_pending(shop: ShopTables, state: PlacerState, jobs: Ints, count: int, by_rank: bool) -> int:
    """Makes the first `count` of `jobs` pending, and queues the leaders that wait for nothing.

    Returns the size of the queue. `jobs` must list each job before its successors.
    """
    pending = state.pending
    for block in range(len(state.blocks)):
        state.blocks[block].first_member = -1
    for place in range(count):
        job = jobs[place]
        own = pending[job]
        own.is_pending = 1
        own.waits_for = 0
        own.leader = job
        own.next_member = -1
        if state.turns[job].in_block:
            members = state.blocks[_block_of(shop, state.turns[job])]
            if members.first_member < 0:
                members.first_member = job
            else:
                own.leader = members.first_member
                pending[members.last_member].next_member = job
            members.last_member = job
        for row in range(shop.jobs[job].first_predecessor, shop.jobs[job].end_predecessor):
            link = shop.predecessors[row]
            # A lag inside a block leaves the block waiting for itself.
            if pending[link.job].is_pending and (pending[link.job].leader != own.leader or link.lag > 0):
                pending[own.leader].waits_for += 1
    size = 0
    for place in range(count):
        job = jobs[place]
        if pending[job].leader == job and pending[job].waits_for == 0:
            size = push(state.queue, 0, size, _key(shop, state, job, by_rank), job)
    return size


@inline
def mark_placed(shop: ShopTables, state: PlacerState, leader: int, size: int, by_rank: bool) -> int:
    """Ends the wait for the jobs of `leader`, and queues the leaders that waited only for those jobs.

    `size` is the size of the queue. Returns the new size.
    """
    pending = state.pending
    job = leader
    while job >= 0:
        pending[job].is_pending = 0
        for row in range(shop.jobs[job].first_successor, shop.jobs[job].end_successor):
            other = pending[shop.successors[row].job].leader
            if other != leader:
                pending[other].waits_for -= 1
                if pending[other].waits_for == 0:
                    size = push(state.queue, 0, size, _key(shop, state, other, by_rank), other)
        job = pending[job].next_member
    return size


@inline
def _key(shop: ShopTables, state: PlacerState, leader: int, by_rank: bool) -> int:
    """Returns the key of a leader in the queue.

    By rank, the key is the least rank of the leader's jobs. A single job's patience may raise that key. Otherwise the
    key is the time at which a single job is ready, and a block counts as ready at once.
    """
    if not by_rank:
        return -NEVER if state.turns[leader].in_block else ready_time(shop, state.slots, leader)
    turn = state.turns[leader]
    if turn.patience < NEVER and not turn.in_block:
        return max(turn.rank, ready_time(shop, state.slots, leader) - turn.patience)
    key = NEVER
    job = leader
    while job >= 0:
        key = min(key, state.turns[job].rank)
        job = state.pending[job].next_member
    return key


@inline
def _block_of(shop: ShopTables, turn: Turn) -> int:
    """Returns the row of `state.blocks` for the element and the unit of this turn."""
    mode = shop.modes[turn.mode]
    return shop.elements[mode.element].first_block + turn.unit - shop.resources[mode.resource].first_unit
