"""Walks over jobs 0..n-1, where job j leads to `target[first[j]:first[j + 1]]`."""

import threading

from engine.kernels.jit import FAR, Ints, filled, kernel


@kernel(patience=50_000)
def in_order(first: Ints, target: Ints, waiting: Ints, order: Ints) -> int:
    """Lists each job before those that it leads to, and returns their count. It leaves out all from a cycle onward.

    `waiting` comes in as each job's number of incoming links. A chain stays together, which is kind to the cache.
    """
    done, top = 0, len(order)  # The jobs still to list are stacked at the far end.
    for job in range(len(order) - 1, -1, -1):
        if waiting[job] == 0:
            top -= 1
            order[top] = job
    while top < len(order):
        job = order[top]
        top += 1
        order[done] = job
        done += 1
        for link in range(first[job], first[job + 1]):
            waiting[target[link]] -= 1
            if waiting[target[link]] == 0:
                top -= 1
                order[top] = target[link]
    return done


@kernel(patience=50_000)
def gather_bits(first: Ints, target: Ints, order: Ints, bits: Ints) -> None:
    """Gives each job the bits of all that it leads to."""
    for place in range(len(order) - 1, -1, -1):
        job = order[place]
        for link in range(first[job], first[job + 1]):
            bits[job] |= bits[target[link]]


@kernel(patience=50_000)
def gather_most(first: Ints, target: Ints, order: Ints, length: Ints, value: Ints) -> None:
    """Raises each job's value to that of every job that it leads to, plus the length of the link."""
    for place in range(len(order) - 1, -1, -1):
        job = order[place]
        for link in range(first[job], first[job + 1]):
            value[job] = max(value[job], min(value[target[link]] + length[link], FAR))


def warm_up(jobs: int) -> None:
    """For a plant that is sure to need Numba, loads it while the database is at work."""
    if jobs > in_order.patience:
        threading.Thread(target=in_order.compiled, args=(filled(1), filled(0), filled(0), filled(0))).start()
