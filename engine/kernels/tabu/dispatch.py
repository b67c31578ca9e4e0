"""Rebuild a whole plan in one pass, from either side: what moves a shop too large to improve job by job."""

from typing import NamedTuple

from engine.kernels.heap import ITEM, KEY, push, remove
from engine.kernels.jit import Ints, inline, kernel
from engine.kernels.tabu.state import Layout, Records

QUEUED, IDLE = 0, 1
PENDING, PLACED = 0, 1


class Floor(NamedTuple):
    """A pass in progress. An event is a job that becomes ready, n + a unit that falls free, or `~pool` to be served."""

    urgency: Ints  # Of the jobs queued at a pool, the most urgent goes first.
    ready: Ints
    waiting: Ints  # How many of its neighbours on the near side each job still waits for.
    events: Ints  # A heap by twice the time, plus one for serving, which so comes after all else at that time.
    queues: Ints  # A heap of jobs for each pool.
    queue_from: Ints
    idle: Ints  # A stack of units for each pool.
    unit_from: Ints
    unit_pool: Ints
    counts: Ints  # For each pool, the jobs QUEUED and the units IDLE.
    progress: Ints  # The number of events PENDING, and of jobs PLACED.


@kernel()
def dispatch(floor: Floor, far: Records, arcs: Records, options: Records, layout: Layout, jobs: int) -> bool:
    """Place about this many more jobs, never leaving a unit idle while a job waits for it. True once all are placed.

    Every job keeps its option. The layout gets its units, and its order as seen from the near side.
    """
    events, counts, size = floor.events, floor.counts, len(layout.order)
    until = min(size, floor.progress[PLACED] + jobs)
    while floor.progress[PLACED] < until:
        now, event = events[0, KEY] >> 1, events[0, ITEM]
        floor.progress[PENDING] = remove(events, 0, floor.progress[PENDING], 0)
        job, unit, pool = -1, -1, -1
        if event < 0:
            pool = ~event
            if counts[pool, QUEUED] == 0 or counts[pool, IDLE] == 0:
                continue
            job = floor.queues[floor.queue_from[pool], ITEM]
            counts[pool, QUEUED] = remove(floor.queues, floor.queue_from[pool], counts[pool, QUEUED], 0)
            counts[pool, IDLE] -= 1
            unit = floor.idle[floor.unit_from[pool] + counts[pool, IDLE]]
        elif event >= size:
            pool = floor.unit_pool[event - size]
            floor.idle[floor.unit_from[pool] + counts[pool, IDLE]] = event - size
            counts[pool, IDLE] += 1
        elif options[layout.option[event]].pool >= 0:
            pool = options[layout.option[event]].pool
            queued = counts[pool, QUEUED]
            counts[pool, QUEUED] = push(floor.queues, floor.queue_from[pool], queued, -floor.urgency[event], event)
        else:
            job = event
        if job >= 0:
            _begin(floor, far, arcs, layout, job, unit, now + options[layout.option[job]].duration)
        if event >= 0 and pool >= 0 and counts[pool, QUEUED] > 0 and counts[pool, IDLE] > 0:
            _expect(floor, 2 * now + 1, ~pool)
    return floor.progress[PLACED] == size


@inline
def _expect(floor: Floor, key: int, event: int) -> None:
    floor.progress[PENDING] = push(floor.events, 0, floor.progress[PENDING], key, event)


@inline
def _begin(floor: Floor, far: Records, arcs: Records, layout: Layout, job: int, unit: int, end: int) -> None:
    size, node = len(layout.order), far[job]
    layout.order[floor.progress[PLACED]], layout.unit[job] = job, unit
    floor.progress[PLACED] += 1
    if unit >= 0:
        _expect(floor, 2 * end, size + unit)
    if node.link != size:
        _release(floor, node.link, end + node.lag)
    for arc in range(node.more_from, node.more_to):
        _release(floor, arcs[arc].job, end + arcs[arc].lag)


@inline
def _release(floor: Floor, job: int, time: int) -> None:
    floor.ready[job] = max(floor.ready[job], time)
    floor.waiting[job] -= 1
    if floor.waiting[job] == 0:
        _expect(floor, 2 * floor.ready[job], job)
