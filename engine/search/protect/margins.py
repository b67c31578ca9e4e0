"""Schedules in the present order, in which each job starts as much earlier as the work after it may need.

The schedule is replayed backward from the due dates, many times and with other durations. Each run says when each job
would have had to start. So a job has more margin on a long route, in a long queue, and ahead of a bottleneck.
"""

from statistics import NormalDist

import numpy as np

from engine.kernels.arrays import Ints
from engine.search.protect.chances import count_runs
from engine.search.protect.outset import Outset
from engine.search.protect.parameters import CAUTION
from engine.shop.schedule import Schedule
from engine.shop.simulation.replay import Replay
from engine.shop.simulation.runs import in_batches

_SEED = 1  # The margins come from other runs than the runs that judge the schedules.


class Margins:
    def __init__(self, outset: Outset) -> None:
        self._outset = outset
        shop = outset.shop
        present = outset.present
        variation = outset.variation
        self._calendar = np.where(variation.work > 0, shop.modes.calendar[present.mode], 0)
        replay = Replay(shop, present, np.maximum(shop.dues.at, present.finish[shop.dues.job]))
        self._latest = -replay.ends(variation.work[:, None])[:, 0]
        runs = count_runs(shop, replay, is_trial=False)
        self._starts = -np.hstack(list(in_batches(variation, runs, _SEED, replay.ends)))
        self._starts.sort(axis=1)

    def schedule(self, caution: float) -> Schedule:
        """The schedule for this caution. A kept job stays where it is if it lacks only a little of its margin."""
        start = self._outset.present.start
        stays = self._outset.is_kept & (start <= self._since((1 - CAUTION.steady_band) * caution))
        return self._outset.moved_up(np.where(stays, start, self._since(caution)))

    def execution(self, planned: Schedule) -> Replay:
        return Replay(self._outset.shop, planned)

    def _since(self, caution: float) -> Ints:
        """The start that each job should have for this caution. A later step of a route gets more caution."""
        of_later_steps = self._start(CAUTION.for_later_steps * caution)
        return np.where(self._outset.is_first_step, self._start(caution), of_later_steps)

    def _start(self, caution: float) -> Ints:
        """For each job, a start that is early enough in the share of the runs that `caution` stands for.

        The caution is a number of standard deviations. Where the runs are too few for that share, the margin of the
        worst run grows in step with the caution.
        """
        normal = NormalDist()
        runs = self._starts.shape[1]
        start = self._starts[:, int(normal.cdf(-caution) * runs)]
        growth = caution / -normal.inv_cdf(1 / (runs + 1))
        if growth <= 1:
            return start
        calendars = self._outset.shop.floor.calendars
        latest = calendars.working_times(self._calendar, self._latest)
        worst = calendars.working_times(self._calendar, start)
        margin = np.maximum(latest - worst, 0) * growth
        return np.minimum(start, calendars.starts(self._calendar, latest - margin.astype(np.int64)))
