"""Links between jobs 0..n-1."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from engine.kernels.jit import Ints, filled
from engine.kernels.network import gather_bits, gather_most, in_order
from engine.shop.arrays import Flags, offsets


class Network:
    """The links are sorted, so that the order in which they came changes nothing."""

    def __init__(self, size: int, source: Ints, target: Ints, lag: Ints | None = None) -> None:
        order = np.argsort(source * size + target)
        self.size, self.source, self.target = size, source[order], target[order]
        self.lag = filled(len(order)) if lag is None else lag[order]
        self.first = offsets(np.bincount(source, minlength=size))

    @cached_property
    def turned(self) -> "Network":
        """With every link the other way round. There must be no cycle."""
        turned = Network(self.size, self.target, self.source, self.lag)
        turned.turned, turned.order = self, self.order[::-1].copy()
        return turned

    @cached_property
    def order(self) -> Ints:
        """Each job before those that it leads to. Jobs from a cycle onward are left out."""
        order, waiting = filled(self.size), np.bincount(self.target, minlength=self.size)
        return order[: in_order.on(self.size)(self.first, self.target, waiting, order)]

    def only(self, links: Flags) -> "Network":
        return self if links.all() else Network(self.size, self.source[links], self.target[links], self.lag[links])

    def most_ahead(self, value: Ints, length: Ints | None = None) -> Ints:
        """For each job, the greatest value at it or ahead of it, plus the length of the links on the way."""
        most = value.copy()
        length = filled(len(self.lag)) if length is None else length
        gather_most.on(self.size)(self.first, self.target, self.order, length, most)
        return most

    def bits_ahead(self, bits: Ints) -> Ints:
        """For each job, its bits and those of all that it leads to."""
        gathered = bits.copy()
        gather_bits.on(self.size)(self.first, self.target, self.order, gathered)
        return gathered

    def stuck(self) -> Flags:
        """The jobs on a cycle or after one."""
        is_stuck = np.ones(self.size, bool)
        is_stuck[self.order] = False
        return is_stuck

    def cycle_before(self, job: int) -> list[int]:
        """A cycle that this stuck job is on or comes after, in the order of its links."""
        is_stuck, priors = self.stuck(), Network(self.size, self.target, self.source)

        def back(job: int) -> int:
            return next(int(each) for each in priors.after(job) if is_stuck[each])

        return _until_it_repeats(job, back)[::-1]

    def after(self, job: int) -> Ints:
        return self.target[self.first[job] : self.first[job + 1]]


def _until_it_repeats(job: int, step: Callable[[int], int]) -> list[int]:
    places: dict[int, int] = {}
    while job not in places:
        places[job] = len(places)
        job = step(job)
    return list(places)[places[job] :]
