"""Links between jobs 0..n-1."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from engine.base.clock import FAR
from engine.kernels.arrays import Flags, Ints, filled, offsets, openings
from engine.kernels.jit import Kernel


class Network:
    """Job j leads to `target[first[j]:first[j + 1]]`. The order in which the links came changes nothing."""

    def __init__(
        self, size: int, source: Ints, target: Ints, lag: Ints | None = None, share: Ints | None = None
    ) -> None:
        lag = filled(len(source)) if lag is None else lag
        share = filled(len(source)) if share is None else share
        pair = source * size + target
        order = np.argsort(pair)
        if not openings(pair[order]).all():  # Two links between the same jobs need a fixed order too.
            order = np.lexsort((share, lag, pair))
        self.size = size
        self.source = source[order]
        self.target = target[order]
        self.lag = lag[order]
        self.share = share[order]  # Of a lot in a transfer batch, or 0.
        self.first = offsets(np.bincount(source, minlength=size))

    @cached_property
    def turned(self) -> "Network":
        """With every link the other way round. There must be no cycle."""
        turned = Network(self.size, self.target, self.source, self.lag, self.share)
        turned.turned, turned.order = self, self.order[::-1].copy()
        return turned

    @cached_property
    def order(self) -> Ints:
        """Each job before those that it leads to. Jobs from a cycle onward are left out."""
        order = filled(self.size)
        waiting = np.bincount(self.target, minlength=self.size)
        return order[: _in_order(self.first, self.target, waiting, order)]

    def only(self, links: Flags) -> "Network":
        return (
            self
            if links.all()
            else Network(self.size, self.source[links], self.target[links], self.lag[links], self.share[links])
        )

    def most_ahead(self, value: Ints, length: Ints | None = None) -> Ints:
        """For each job, the greatest value at it or ahead of it, plus the length of the links on the way."""
        most = value.copy()
        length = filled(len(self.lag)) if length is None else length
        _gather_most(self.first, self.target, self.order, length, most)
        return most

    def longest_paths(self, beyond: Ints, duration: Ints) -> Ints:
        """The same along the lags and the jobs ahead. A job that is reached by transfer batches may add no time."""
        return self.most_ahead(beyond, duration[self.target] * (self.share == 0) + self.lag)

    def bits_ahead(self, bits: Ints) -> Ints:
        """For each job, its bits and those of all that it leads to."""
        gathered = bits.copy()
        _gather_bits(self.first, self.target, self.order, gathered)
        return gathered

    def stuck(self) -> Flags:
        """The jobs on a cycle or after one."""
        is_stuck = np.ones(self.size, bool)
        is_stuck[self.order] = False
        return is_stuck

    def cycle_before(self, job: int) -> list[int]:
        """A cycle that this stuck job is on or comes after, in the order of its links."""
        is_stuck = self.stuck()
        priors = Network(self.size, self.target, self.source)

        def back(job: int) -> int:
            return next(int(each) for each in priors.after(job) if is_stuck[each])

        return _until_it_repeats(job, back)[::-1]

    def loops(self) -> Ints:
        """A number for each job. Jobs that lead to each other share one, and no link leads to a lower number."""
        finished = filled(self.size)
        number = filled(self.size, -1)
        _by_finish(self.first, self.target, self.first[:-1].copy(), filled(self.size), filled(self.size), finished)
        priors = Network(self.size, self.target, self.source)
        _number_loops(priors.first, priors.target, finished, filled(self.size), number)
        return number

    def after(self, job: int) -> Ints:
        return self.target[self.first[job] : self.first[job + 1]]


def _until_it_repeats(job: int, step: Callable[[int], int]) -> list[int]:
    places: dict[int, int] = {}
    while job not in places:
        places[job] = len(places)
        job = step(job)
    return list(places)[places[job] :]


@Kernel
def _in_order(first: Ints, target: Ints, waiting: Ints, order: Ints) -> int:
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


@Kernel
def _by_finish(first: Ints, target: Ints, next_link: Ints, is_seen: Ints, stack: Ints, finished: Ints) -> None:
    """The first half of Kosaraju's method: lists the jobs as a depth-first search finishes them."""
    done = 0
    for root in range(len(finished) - 1, -1, -1):
        if is_seen[root]:
            continue
        is_seen[root] = 1
        stack[0] = root
        depth = 1
        while depth:
            job = stack[depth - 1]
            if next_link[job] == first[job + 1]:
                finished[done] = job
                done += 1
                depth -= 1
                continue
            successor = target[next_link[job]]
            next_link[job] += 1
            if not is_seen[successor]:
                is_seen[successor] = 1
                stack[depth] = successor
                depth += 1


@Kernel
def _number_loops(first: Ints, prior: Ints, finished: Ints, stack: Ints, number: Ints) -> None:
    """The second half: from the job that was finished last, all that leads to it and has no number is one loop."""
    count = 0
    for place in range(len(finished) - 1, -1, -1):
        if number[finished[place]] >= 0:
            continue
        stack[0] = finished[place]
        number[stack[0]] = count
        depth = 1
        while depth:
            depth -= 1
            job = stack[depth]
            for link in range(first[job], first[job + 1]):
                if number[prior[link]] < 0:
                    number[prior[link]] = count
                    stack[depth] = prior[link]
                    depth += 1
        count += 1


@Kernel
def _gather_bits(first: Ints, target: Ints, order: Ints, bits: Ints) -> None:
    for place in range(len(order) - 1, -1, -1):
        job = order[place]
        for link in range(first[job], first[job + 1]):
            bits[job] |= bits[target[link]]


@Kernel
def _gather_most(first: Ints, target: Ints, order: Ints, length: Ints, value: Ints) -> None:
    for place in range(len(order) - 1, -1, -1):
        job = order[place]
        for link in range(first[job], first[job + 1]):
            value[job] = max(value[job], min(value[target[link]] + length[link], FAR))
