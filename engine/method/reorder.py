"""Kernels for the runs that SQL has found on the paper's elements. Run r has the rows `first[r]:first[r + 1]`."""

from engine.base.clock import FAR, NEVER
from engine.kernels.arrays import Ints
from engine.kernels.heap import Heap, push, remove
from engine.kernels.jit import Kernel


@Kernel
def reorder(first: Ints, begin: Ints, due: Ints, duration: Ints, heap: Heap, is_final: Ints, order: Ints) -> None:
    """Takes step 4, the note to Theorem 4. Fills `order` with the rows of each run in their final order.

    The heap holds the stretch of jobs that may still move, with the longest job first. Once the due date of a job has
    passed, that job and all jobs before it are final. `is_final` is working space, and comes in as zeros.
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
    """Fills `is_optimal` (Theorem 4) and `excess` (Theorem 5) for each run, whose jobs are in order of due date.

    An excess that is too large to store becomes -1.
    """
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
    """Moves one element's runs earlier, by changing `begin`, until no run overlaps a span that is already taken.

    The runs and the taken spans must both be in time order.
    """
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
