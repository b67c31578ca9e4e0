"""How far the real work of a job may be from the planned work."""

from typing import NamedTuple

import numpy as np

from engine.base.clock import FAR, NEVER
from engine.kernels.arrays import Floats, Grid, Ints, filled, openings
from engine.shop.model import Shop
from engine.shop.schedule import Schedule

_MOST_DOWNTIME = 0.99  # A machine that is never up would finish no job.
_REPAIR_SPREAD = 2 / 3  # A repair is off its mean time by up to this share, either way.
_LONGEST_WORK = FAR // 1000  # The sum of many such durations still fits 64 bits.


class Uncertainty(NamedTuple):
    """The plant's settings. The arrays have a row per element."""

    spread: Floats
    downtime: Floats
    repair_time: int


class Variation:
    """Draws the real work of the jobs of a schedule. Each array has a row per job.

    Only the work after now varies, and a breakdown counts as more work.
    """

    def __init__(self, shop: Shop, planned: Schedule, uncertainty: Uncertainty) -> None:
        modes = shop.modes
        work_ahead = _work_after_now(shop, planned)
        downtime = np.minimum(_downtime(shop, planned, uncertainty), _MOST_DOWNTIME)
        # A breakdown shortly before the job's start delays the job too, unless another job was there to suffer it.
        exposed = work_ahead + np.minimum(_idle_before(shop, planned), uncertainty.repair_time // 2)
        is_timed_alone = (shop.timing_modes(planned) == planned.mode) & (work_ahead > 0)
        self.work = modes.duration[planned.mode]
        self._least_work = np.maximum(modes.setup[planned.mode], self.work > 0)
        self._most_off = work_ahead * uncertainty.spread[modes.element[planned.mode]]
        self._repair_time = max(uncertainty.repair_time, 1)
        # The time that each job loses to breakdowns, on average.
        self.lost_time = downtime / (1 - downtime) * exposed * is_timed_alone

    @property
    def variance(self) -> Floats:
        """Returns the variance of each job's work, in ticks squared."""
        # A value that is spread evenly between -x and x has the variance x**2 / 3.
        from_spread = self._most_off**2 / 3
        from_breakdowns = self.lost_time * self._repair_time * (1 + _REPAIR_SPREAD**2 / 3)
        return from_spread + from_breakdowns

    def draw(self, random: np.random.Generator, runs: int) -> Grid:
        """Returns random work for each job, with a row per job and a column for each of `runs` runs."""
        extra = random.uniform(-1, 1, (len(self.work), runs))
        extra *= self._most_off[:, None]
        if self.lost_time.any():
            breakdowns = random.poisson(self.lost_time[:, None] / self._repair_time, extra.shape)
            counts = breakdowns[breakdowns > 0]
            off = np.sqrt(counts) * random.uniform(-_REPAIR_SPREAD, _REPAIR_SPREAD, len(counts))
            extra[breakdowns > 0] += np.minimum((counts + off) * self._repair_time, _LONGEST_WORK)
        work = extra.astype(np.int64)
        work += self.work[:, None]
        return np.maximum(work, self._least_work[:, None], out=work)


def _work_after_now(shop: Shop, planned: Schedule) -> Ints:
    """Returns how much of each job's planned work lies after now."""
    calendar = shop.modes.calendar[planned.mode]
    calendars = shop.floor.calendars
    begun = np.flatnonzero(planned.start < shop.floor.now)
    since = np.minimum(shop.floor.now, planned.finish[begun])
    until = planned.finish[begun]
    work = shop.modes.duration[planned.mode]
    work[begun] = calendars.working_times(calendar[begun], until) - calendars.working_times(calendar[begun], since)
    return work


def _downtime(shop: Shop, planned: Schedule, uncertainty: Uncertainty) -> Floats:
    """For each job, returns the share of the time in which its element or a resource held throughout is down."""
    modes = shop.modes
    demands = shop.modes.demands.given
    uptime = 1 - uncertainty.downtime[modes.element]
    throughout = ~demands.is_for_setup
    np.multiply.at(uptime, demands.mode[throughout], 1 - uncertainty.downtime[demands.element[throughout]])
    return 1 - uptime[planned.mode]


def _idle_before(shop: Shop, planned: Schedule) -> Ints:
    """For each job, returns how long its unit has had no work when the job starts. Time before now does not count."""
    idle = filled(shop.size)
    line = shop.lines(planned.mode, planned.unit)
    jobs = np.flatnonzero(planned.unit >= 0)
    if len(jobs):
        jobs = jobs[np.lexsort((planned.start[jobs], line[jobs]))]
        free_at = np.where(openings(line[jobs]), -NEVER, planned.finish[np.roll(jobs, 1)])
        idle[jobs] = np.maximum(planned.start[jobs] - np.maximum(free_at, shop.floor.now), 0)
    return idle
