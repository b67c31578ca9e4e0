"""Relaxations to one group of identical units.

A job's head is the earliest that it can begin. Its tail is the least time from its end to the last finish.
"""

from engine.base.clock import NEVER
from engine.kernels.arrays import Ints
from engine.kernels.heap import Heap, push, remove
from engine.kernels.jit import Kernel, helper


@Kernel
def busiest_group(group_from: Ints, units: Ints, head: Ints, work: Ints, tail: Ints, heap: Heap) -> int:
    """The highest bound on the last finish that any group gives.

    Group g has `units[g]` units, and the rows from `group_from[g]` up to `group_from[g + 1]`, in order of head.
    """
    bound = -NEVER
    for group in range(len(units)):
        low = group_from[group]
        high = group_from[group + 1]
        bound = max(bound, _preemptive_finish(low, high, units[group], head, work, tail, heap))
        if units[group] > 1:
            bound = max(bound, _staggered_finish(low, high, units[group], head, work, tail, heap))
    return bound


@helper
def _preemptive_finish(low: int, high: int, units: int, head: Ints, work: Ints, tail: Ints, heap: Heap) -> int:
    """The last finish of Jackson's preemptive schedule for the rows from `low` up to `high`.

    The schedule has one unit that is as fast as all the group's units together. Its time is `now + part / units`.
    """
    bound = -NEVER
    now = -NEVER
    part = 0
    row = low
    size = 0
    while row < high or size > 0:
        if size == 0 and head[row] > now:
            now = head[row]
            part = 0
        while row < high and head[row] <= now:
            size = push(heap, low, size, -tail[row], work[row])
            row += 1
        left = part + heap[low].item
        if row < high and now + left // units >= head[row]:
            heap[low].item = left - (head[row] - now) * units
            now = head[row]
            part = 0
            if heap[low].item > 0:
                continue
        else:
            now = now + left // units
            part = left % units
        bound = max(bound, now + min(part, 1) - heap[low].key)
        size = remove(heap, low, size, 0)
    return bound


@helper
def _staggered_finish(low: int, high: int, units: int, head: Ints, work: Ints, tail: Ints, heap: Heap) -> int:
    """Carlier's bound on the last finish, for the jobs from each head on, among the rows from `low` up to `high`.

    Every unit waits out a head and a tail of its own. The sum is kept as `whole * units + part`, because it need not
    fit 64 bits.
    """
    bound = -NEVER
    whole = 0
    part = 0
    size = 0
    for row in range(high - 1, low - 1, -1):
        added = head[row] + work[row] + tail[row]
        size = push(heap, low, size, -tail[row], row)
        if size > units:
            added += heap[low].key - head[row + units]
            size = remove(heap, low, size, 0)
        whole = whole + (part + added) // units
        part = (part + added) % units
        if size == units:
            bound = max(bound, whole + min(part, 1))
    return bound
