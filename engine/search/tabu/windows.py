"""Cut a large plan into stretches of time, so that a move costs as much as its stretch and not the whole shop.

Each stretch is a small shop that knows the exact longest paths into it and out of it. Shortening the longest path
through it therefore never lengthens the whole plan.
"""

import numpy as np

from engine.kernels.arrays import Ints, filled, owners_of, rows_within
from engine.search.plain import PlainShop
from engine.search.tabu.state import Selection
from engine.search.tabu.walker import Walker


class Windows:
    """One pass over a walker's current plan, from start to finish. Each `open` is followed by a `close`."""

    def __init__(self, walker: Walker) -> None:
        self.selection = walker.in_time_order()  # Each window's result is written into this selection.
        self.done = 0  # The number of jobs that the pass has left behind.
        self._shop = walker.shop
        size = walker.size
        self._rank = filled(size)
        self._rank[self.selection.order] = np.arange(size)
        self._ends = filled(size)
        self._ahead = walker.state.back["reach"].copy()
        self._next_on_unit = walker.state.back["neighbour"].copy()
        self._unit_ready = filled(int(self._shop.unit_from[-1]), walker.origin)
        self._unit_next = self._next_on_unit[size + 1 :].copy()
        self._origin = walker.origin

    def open(self, count: int, random: np.random.Generator) -> tuple[Walker, Selection]:
        """Open a window on the next `count` jobs, which are numbered from 0 within it.

        Returns a walker for the window, and the present selection of the window's jobs.
        """
        shop = self._shop
        selection = self.selection
        jobs = selection.order[self.done : self.done + count].astype(np.int64)
        self._jobs = jobs
        release = np.maximum(shop.release[jobs], self._origin)
        tails = shop.tail[jobs]
        predecessors = self._arcs_within(
            shop.predecessor_from, shop.predecessor_job, shop.predecessor_lag, self._ends, release
        )
        successors = self._arcs_within(shop.successor_from, shop.successor_job, shop.successor_lag, self._ahead, tails)
        mode_from, self._modes = rows_within(shop.mode_from, jobs)
        modes = mode_from, shop.mode_resource[self._modes], shop.mode_duration[self._modes]
        walker = Walker(PlainShop(release, tails, *successors, *predecessors, *modes, shop.unit_from), random)
        unit = selection.unit[jobs]
        following = self._next_on_unit[jobs]
        leaving = (unit >= 0) & ~np.isin(following, jobs)
        self._unit_next[unit[leaving]] = following[leaving]
        walker.surround(self._unit_ready, self._ahead[self._unit_next])
        mode = selection.mode[jobs] - shop.mode_from[jobs] + mode_from[:-1]
        return walker, Selection(np.arange(len(jobs), dtype=np.uint32), mode.astype(np.int32), unit)

    def keep(self, found: Selection) -> None:
        """Write a selection of the open window into the selection of the whole plan."""
        jobs = self._jobs
        self.selection.order[self.done : self.done + len(jobs)] = jobs[found.order]
        self.selection.mode[jobs] = self._modes[found.mode]
        self.selection.unit[jobs] = found.unit

    def close(self, walker: Walker) -> None:
        """Keep the best plan of the open window's walker, and move on."""
        jobs = self._jobs
        found = walker.best().selection
        self.keep(found)
        ends = walker.plan(found).begin + walker.shop.mode_duration[found.mode]
        self._ends[jobs] = ends
        np.maximum.at(self._unit_ready, found.unit[found.unit >= 0], ends[found.unit >= 0])
        self.done += len(jobs)

    def _arcs_within(
        self, arc_from: Ints, arc_job: Ints, arc_lag: Ints, outer_paths: Ints, margins: Ints
    ) -> tuple[Ints, Ints, Ints]:
        """The arcs between the window's jobs: where each job's arcs start, the job at the other end, and the lag.

        An arc that leaves the window is not returned. Instead, its job's row of `margins` is raised to the path along
        that arc, which is the lag plus the other job's row of `outer_paths`.
        """
        starts, rows = rows_within(arc_from, self._jobs)
        owner = owners_of(starts)
        other = arc_job[rows]
        lag = arc_lag[rows]
        place = self._rank[other] - self.done
        inner = (place >= 0) & (place < len(margins))
        np.maximum.at(margins, owner[~inner], outer_paths[other[~inner]] + lag[~inner])
        return np.append(0, np.cumsum(inner))[starts], place[inner], lag[inner]
