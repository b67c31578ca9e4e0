"""Longest paths, and relaxations to one group of identical units.

A job's head is the earliest that it can begin. Its tail is the least time from its end to the last finish.
"""

from engine.kernels.heap import ITEM, KEY, push, remove
from engine.kernels.jit import NEVER, Ints, helper, kernel


@kernel(patience=60_000)
def longest_paths(
    next_from: Ints, next_job: Ints, lag: Ints, duration: Ints, waiting: Ints, order: Ints, head: Ints, tail: Ints
) -> None:
    """Raise `head` from the releases and `tail` from zero. `waiting` comes in as each job's number of predecessors."""
    found = 0
    for job in range(len(order)):
        if waiting[job] == 0:
            order[found] = job
            found += 1
    for at in range(len(order)):
        job = order[at]
        for arc in range(next_from[job], next_from[job + 1]):
            later = next_job[arc]
            head[later] = max(head[later], head[job] + duration[job] + lag[arc])
            waiting[later] -= 1
            if waiting[later] == 0:
                order[found] = later
                found += 1
    for at in range(len(order) - 1, -1, -1):
        job = order[at]
        for arc in range(next_from[job], next_from[job + 1]):
            later = next_job[arc]
            tail[job] = max(tail[job], lag[arc] + duration[later] + tail[later])


@kernel(patience=20_000)
def busiest_group(group_from: Ints, units: Ints, head: Ints, work: Ints, tail: Ints, heap: Ints) -> int:
    """The best bound that any group gives. Each group's rows come in order of head."""
    bound = -NEVER
    for group in range(len(units)):
        low, high = group_from[group], group_from[group + 1]
        bound = max(bound, _preemptive_finish(low, high, units[group], head, work, tail, heap))
        if units[group] > 1:
            bound = max(bound, _staggered_finish(low, high, units[group], head, work, tail, heap))
    return bound


@helper
def _preemptive_finish(low: int, high: int, units: int, head: Ints, work: Ints, tail: Ints, heap: Ints) -> int:
    """Jackson's preemptive schedule on one unit that is as fast as all of them. The time is `now + part / units`."""
    bound, now, part = -NEVER, -NEVER, 0
    row, size = low, 0
    while row < high or size > 0:
        if size == 0 and head[row] > now:
            now, part = head[row], 0
        while row < high and head[row] <= now:
            size = push(heap, low, size, -tail[row], work[row])
            row += 1
        left = part + heap[low, ITEM]
        if row < high and now + left // units >= head[row]:
            heap[low, ITEM] = left - (head[row] - now) * units
            now, part = head[row], 0
            if heap[low, ITEM] > 0:
                continue
        else:
            now, part = now + left // units, left % units
        bound = max(bound, now + min(part, 1) - heap[low, KEY])
        size = remove(heap, low, size, 0)
    return bound


@helper
def _staggered_finish(low: int, high: int, units: int, head: Ints, work: Ints, tail: Ints, heap: Ints) -> int:
    """Carlier's bound for the jobs from each head on: every unit waits out a head and a tail of its own.

    The sum is kept as `whole * units + part`, because it need not fit 64 bits.
    """
    bound, whole, part, size = -NEVER, 0, 0, 0
    for row in range(high - 1, low - 1, -1):
        added = head[row] + work[row] + tail[row]
        size = push(heap, low, size, -tail[row], row)
        if size > units:
            added += heap[low, KEY] - head[row + units]
            size = remove(heap, low, size, 0)
        whole, part = whole + (part + added) // units, (part + added) % units
        if size == units:
            bound = max(bound, whole + min(part, 1))
    return bound
