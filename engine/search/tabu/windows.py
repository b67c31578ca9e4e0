"""Cut a large plan into stretches of time, so that a move costs as much as its stretch and not the whole shop.

Each stretch is a small shop that knows the exact longest paths into it and out of it. Shortening the longest path
through it therefore never lengthens the whole plan.
"""

import numpy as np

from engine.kernels.jit import Ints, filled
from engine.kernels.plain import PlainShop
from engine.kernels.tabu.state import Layout
from engine.search.tabu.walker import Walker


class Windows:
    """One pass over a walker's current plan, from start to finish. Each `open` is followed by a `close`."""

    def __init__(self, walker: Walker) -> None:
        self.layout = walker.in_time_order()  # It takes in each window's result.
        self.done = 0  # The number of jobs that the pass has left behind.
        self._shop, size = walker.shop, walker.size
        self._rank = filled(size)
        self._rank[self.layout.order] = np.arange(size)
        self._ends = filled(size)
        self._ahead, self._next_on_unit = walker.walk.back["reach"].copy(), walker.walk.back["mate"].copy()
        self._unit_ready = filled(int(self._shop.unit_from[-1]), walker.origin)
        self._unit_next = self._next_on_unit[size + 1 :].copy()
        self._origin = walker.origin

    def open(self, count: int, random: np.random.Generator) -> tuple[Walker, Layout]:
        """A walker over the next jobs, numbered afresh, and their present layout."""
        shop, layout = self._shop, self.layout
        jobs = self._jobs = layout.order[self.done : self.done + count].astype(np.int64)
        release, tails = np.maximum(shop.release[jobs], self._origin), filled(len(jobs))
        priors = self._arcs_within(shop.prior_from, shop.prior_job, shop.prior_lag, self._ends, release)
        nexts = self._arcs_within(shop.next_from, shop.next_job, shop.next_lag, self._ahead, tails)
        option_from, self._options = _rows_of(shop.option_from, jobs)
        options = option_from, shop.option_pool[self._options], shop.option_duration[self._options]
        walker = Walker(PlainShop(release, *nexts, *priors, *options, shop.unit_from), random)
        unit, following = layout.unit[jobs], self._next_on_unit[jobs]
        leaving = (unit >= 0) & ~np.isin(following, jobs)
        self._unit_next[unit[leaving]] = following[leaving]
        walker.surround(tails, self._unit_ready, self._ahead[self._unit_next])
        option = layout.option[jobs] - shop.option_from[jobs] + option_from[:-1]
        return walker, Layout(np.arange(len(jobs), dtype=np.uint32), option.astype(np.int32), unit)

    def keep(self, found: Layout) -> None:
        """Put a layout of the open window into the whole."""
        jobs = self._jobs
        self.layout.order[self.done : self.done + len(jobs)] = jobs[found.order]
        self.layout.option[jobs], self.layout.unit[jobs] = self._options[found.option], found.unit

    def close(self, walker: Walker) -> None:
        """Keep the best plan of the open window's walker, and move on."""
        jobs, found = self._jobs, walker.best().layout
        self.keep(found)
        ends = walker.plan(found).begin + walker.shop.option_duration[found.option]
        self._ends[jobs] = ends
        np.maximum.at(self._unit_ready, found.unit[found.unit >= 0], ends[found.unit >= 0])
        self.done += len(jobs)

    def _arcs_within(
        self, arc_from: Ints, arc_job: Ints, arc_lag: Ints, outer_paths: Ints, margins: Ints
    ) -> tuple[Ints, Ints, Ints]:
        """The arcs between the window's jobs. Each of the others raises its job's margin to the path along it."""
        starts, rows = _rows_of(arc_from, self._jobs)
        owner = np.repeat(np.arange(len(margins)), np.diff(starts))
        other, lag = arc_job[rows], arc_lag[rows]
        place = self._rank[other] - self.done
        inner = (place >= 0) & (place < len(margins))
        np.maximum.at(margins, owner[~inner], outer_paths[other[~inner]] + lag[~inner])
        return np.append(0, np.cumsum(inner))[starts], place[inner], lag[inner]


def _rows_of(row_from: Ints, jobs: Ints) -> tuple[Ints, Ints]:
    """Where each job's rows start in a list of just these jobs' rows, and that list."""
    counts = row_from[jobs + 1] - row_from[jobs]
    starts = np.append(0, np.cumsum(counts))
    return starts, np.arange(starts[-1]) + np.repeat(row_from[jobs] - starts[:-1], counts)
