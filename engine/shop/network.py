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
        self.share = share[order]  # The share of a lot in one transfer batch, or 0.
        self.first = offsets(np.bincount(source, minlength=size))

    @cached_property
    def turned(self) -> "Network":
        """Returns the network with every link the other way round. There must be no cycle."""
        turned = Network(self.size, self.target, self.source, self.lag, self.share)
        turned.turned = self
        turned.order = self.order[::-1].copy()
        return turned

    @cached_property
    def order(self) -> Ints:
        """Lists each job before the jobs that it leads to. The jobs on a cycle or after a cycle are left out."""
        order = filled(self.size)
        waiting = np.bincount(self.target, minlength=self.size)
        count = _in_order(self.first, self.target, waiting, order)
        return order[:count]

    def only(self, links: Flags) -> "Network":
        """Returns a network of all the jobs, with only the links that are marked."""
        if links.all():
            return self
        return Network(self.size, self.source[links], self.target[links], self.lag[links], self.share[links])

    def most_ahead(self, value: Ints, length: Ints | None = None) -> Ints:
        """For each job, returns the greatest `value` of the job itself and of all the jobs that it leads to.

        With a `length` for each link, the lengths of the links on the way to a job are added to the value of that job.
        """
        most = value.copy()
        length = filled(len(self.lag)) if length is None else length
        _gather_most(self.first, self.target, self.order, length, most)
        return most

    def longest_paths(self, beyond: Ints, duration: Ints) -> Ints:
        """For each job, returns the longest path from its finish onward, through the lags and the jobs ahead.

        A path ends with the `beyond` of its last job. A job that is reached by transfer batches may add no time, so its
        duration is not counted.
        """
        added_work = np.where(self.share == 0, duration[self.target], 0)
        return self.most_ahead(beyond, added_work + self.lag)

    def bits_ahead(self, bits: Ints) -> Ints:
        """For each job, returns the union of its own bits and the bits of all the jobs that it leads to."""
        gathered = bits.copy()
        _gather_bits(self.first, self.target, self.order, gathered)
        return gathered

    def stuck(self) -> Flags:
        """Marks the jobs that are on a cycle or after a cycle."""
        is_stuck = np.ones(self.size, bool)
        is_stuck[self.order] = False
        return is_stuck

    def cycle_before(self, job: int) -> list[int]:
        """Returns the jobs of a cycle that this stuck job is on or comes after, in the order of the links."""
        is_stuck = self.stuck()
        priors = Network(self.size, self.target, self.source)

        def back(job: int) -> int:
            return next(int(each) for each in priors.after(job) if is_stuck[each])

        return _until_it_repeats(job, back)[::-1]

    def loops(self) -> Ints:
        """Returns a number for each job. Jobs that lead to each other share a number. No link leads to a lower one."""
        finished = filled(self.size)
        number = filled(self.size, -1)
        next_link = self.first[:-1].copy()
        _by_finish(self.first, self.target, next_link, filled(self.size), filled(self.size), finished)
        priors = Network(self.size, self.target, self.source)
        _number_loops(priors.first, priors.target, finished, filled(self.size), number)
        return number

    def after(self, job: int) -> Ints:
        """Returns the jobs to which this job has a link."""
        return self.target[self.first[job] : self.first[job + 1]]


def _until_it_repeats(job: int, step: Callable[[int], int]) -> list[int]:
    """Takes steps from `job` until a job comes a second time. Returns the jobs of the cycle that it has found."""
    places: dict[int, int] = {}
    while job not in places:
        places[job] = len(places)
        job = step(job)
    return list(places)[places[job] :]


@Kernel
def _in_order(first: Ints, target: Ints, waiting: Ints, order: Ints) -> int:
    """Writes each job into `order` before the jobs that it leads to, and returns how many jobs it has written.

    The jobs on a cycle or after a cycle are left out. `waiting` comes in as each job's number of incoming links. The
    jobs of a chain stay together, which makes good use of the processor's cache.
    """
    done = 0
    top = len(order)  # The jobs that are still to be listed are stacked at the far end of `order`.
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
    """The first half of Kosaraju's method: fills `finished` with the jobs as a depth-first search finishes them."""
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
    """The second half of Kosaraju's method: writes the loop of each job into `number`, which comes in as -1.

    It takes the jobs in the reverse order of `finished`. A job with no number forms one loop with all the jobs that
    lead to it and have no number.
    """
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
    """Adds to the bits of each job the bits of all the jobs that it leads to."""
    for place in range(len(order) - 1, -1, -1):
        job = order[place]
        for link in range(first[job], first[job + 1]):
            bits[job] |= bits[target[link]]


@Kernel
def _gather_most(first: Ints, target: Ints, order: Ints, length: Ints, value: Ints) -> None:
    """Raises the value of each job to at least the value of each successor plus the link's length, up to FAR."""
    for place in range(len(order) - 1, -1, -1):
        job = order[place]
        for link in range(first[job], first[job + 1]):
            value[job] = max(value[job], min(value[target[link]] + length[link], FAR))
