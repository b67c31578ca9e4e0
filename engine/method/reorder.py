"""What happens to the runs of one-way elements after SQL has found them. Run r is rows `first[r]:first[r + 1]`."""

from engine.base.clock import FAR, NEVER
from engine.kernels.arrays import Ints
from engine.kernels.heap import Heap, push, remove
from engine.kernels.jit import Kernel


@Kernel
def reorder(first: Ints, begin: Ints, due: Ints, duration: Ints, heap: Heap, is_final: Ints, order: Ints) -> None:
    """Step 4, the note to Theorem 4: lists each run's rows in their final order.

    The heap holds the stretch that may still move, longest job first. Once a job's due date has passed, it and all
    before it are final.
    """
    for run in range(len(begin)):
        finish = begin[run]
        size = 0
        done = first[run]
        oldest = first[run]
        for row in range(first[run], first[run + 1]):
            finish += duration[row]
            while due[oldest] < finish:
                while not is_final[oldest]:
                    order[done] = heap[0].item
                    is_final[heap[0].item] = 1
                    done += 1
                    size = remove(heap, 0, size, 0)
                oldest += 1
            size = push(heap, 0, size, -duration[row], row)
        while size > 0:
            order[done] = heap[0].item
            done += 1
            size = remove(heap, 0, size, 0)


@Kernel
def judge(first: Ints, begin: Ints, due: Ints, duration: Ints, is_optimal: Ints, excess: Ints) -> None:
    """The figures of Theorems 4 and 5 for each run in EDD order. An excess too large to store is -1."""
    for run in range(len(begin)):
        finish = begin[run]
        for row in range(first[run], first[run + 1]):
            finish += duration[row]
        is_optimal[run] = 1
        excess[run] = 0
        shortest = NEVER
        longest = 0
        for row in range(first[run + 1] - 1, first[run] - 1, -1):
            if longest > duration[row]:
                is_optimal[run] = 0
                swaps = (due[row] - finish) // shortest
                gain = longest - duration[row]
                fits = excess[run] >= 0 and swaps <= (FAR - 1 - excess[run]) // gain
                excess[run] = excess[run] + swaps * gain if fits else -1
            shortest = min(shortest, duration[row])
            longest = max(longest, duration[row])
            finish -= duration[row]


@Kernel
def clear(begin: Ints, work: Ints, min_idle: int, taken_begin: Ints, taken_end: Ints) -> None:
    """Moves one element's runs earlier until none meets a taken span. Both lists are in time order."""
    taken = len(taken_begin) - 1
    next_begin = NEVER
    for run in range(len(begin) - 1, -1, -1):
        end = min(begin[run] + work[run], next_begin)
        while True:
            if next_begin != NEVER and 0 < next_begin - end < min_idle:
                end = next_begin - min_idle
            while taken >= 0 and taken_begin[taken] >= end:
                taken -= 1
            if taken < 0 or taken_end[taken] <= end - work[run]:
                break
            end = taken_begin[taken]
        begin[run] = next_begin = end - work[run]
