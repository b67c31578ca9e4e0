"""Which job or block can be placed next: one that waits for no pending job."""

from engine.kernels.heap import push
from engine.kernels.jit import NEVER, Ints, helper, inline
from engine.kernels.shop.layout import (
    ELEMENT,
    END_NEXT,
    END_PRIOR,
    FIRST_BLOCK,
    FIRST_MEMBER,
    FIRST_NEXT,
    FIRST_PRIOR,
    FIRST_UNIT,
    IS_PENDING,
    JOB,
    LAG,
    LAST_MEMBER,
    LEADER,
    NEXT_MEMBER,
    POOL,
    RANK,
    WAITING,
    WISHED_OPTION,
    WISHED_UNIT,
    Plan,
    Shop,
)
from engine.kernels.shop.placing import ready_time


@helper
def prepare(shop: Shop, plan: Plan, jobs: Ints, count: int, heap: Ints, by_rank: bool) -> int:
    """Makes these jobs pending, and heaps the tasks that wait for none. Each job is listed before its successors."""
    task, block = plan.task, plan.block
    block[:, FIRST_MEMBER] = -1
    for place in range(count):
        job = jobs[place]
        task[job, IS_PENDING], task[job, WAITING], task[job, LEADER], task[job, NEXT_MEMBER] = 1, 0, job, -1
        if plan.wish[job, WISHED_UNIT] >= 0:
            row = _block_of(shop, plan.wish[job, WISHED_OPTION], plan.wish[job, WISHED_UNIT])
            if block[row, FIRST_MEMBER] < 0:
                block[row, FIRST_MEMBER] = job
            else:
                task[job, LEADER], task[block[row, LAST_MEMBER], NEXT_MEMBER] = block[row, FIRST_MEMBER], job
            block[row, LAST_MEMBER] = job
        for row in range(shop.job[job, FIRST_PRIOR], shop.job[job, END_PRIOR]):
            prior = shop.prior[row, JOB]
            # A lag inside a block leaves the block waiting for itself.
            if task[prior, IS_PENDING] and (task[prior, LEADER] != task[job, LEADER] or shop.prior[row, LAG] > 0):
                task[task[job, LEADER], WAITING] += 1
    size = 0
    for place in range(count):
        job = jobs[place]
        if task[job, LEADER] == job and task[job, WAITING] == 0:
            size = push(heap, 0, size, _key(shop, plan, job, by_rank), job)
    return size


@inline
def finish(shop: Shop, plan: Plan, leader: int, heap: Ints, size: int, by_rank: bool) -> int:
    """Marks a task as placed, and heaps the tasks that waited only for it. Returns the heap's new size."""
    task, job = plan.task, leader
    while job >= 0:
        task[job, IS_PENDING] = 0
        for row in range(shop.job[job, FIRST_NEXT], shop.job[job, END_NEXT]):
            other = task[shop.next[row, JOB], LEADER]
            if other != leader:
                task[other, WAITING] -= 1
                if task[other, WAITING] == 0:
                    size = push(heap, 0, size, _key(shop, plan, other, by_rank), other)
        job = task[job, NEXT_MEMBER]
    return size


@inline
def _key(shop: Shop, plan: Plan, leader: int, by_rank: bool) -> int:
    """A task's least rank, or else the time at which a single job is ready. A block's turn comes at once."""
    if not by_rank:
        return ready_time(shop, plan.at, leader) if plan.wish[leader, WISHED_UNIT] < 0 else -NEVER
    key, job = NEVER, leader
    while job >= 0:
        key, job = min(key, plan.wish[job, RANK]), plan.task[job, NEXT_MEMBER]
    return key


@inline
def _block_of(shop: Shop, option: int, unit: int) -> int:
    first_unit = shop.pool[shop.option[option, POOL], FIRST_UNIT]
    return shop.element[shop.option[option, ELEMENT], FIRST_BLOCK] + unit - first_unit
