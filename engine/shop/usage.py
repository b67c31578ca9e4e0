"""When each job of a schedule holds its further resources."""

import numpy as np

from engine.backends.base import Columns
from engine.kernels.arrays import Ints
from engine.shop.model import Shop
from engine.shop.schedule import Schedule

HELD = ("demand_key", "start_at", "finish_at")


def holds_of(shop: Shop, schedule: Schedule, changeover_at: Ints) -> Columns:
    """One row per job and resource that it holds for some time."""
    demands = shop.modes.demands.of(schedule.mode, len(shop.modes.job)).given
    calendars = shop.floor.calendars
    job = demands.mode
    since = np.minimum(schedule.start, changeover_at)[job]
    until = schedule.finish[job]
    if len(rows := np.flatnonzero(demands.is_for_setup)):
        timing = shop.timing_modes(schedule)[job[rows]]
        start = schedule.start[job[rows]]
        calendar = shop.modes.setup_calendar[timing]
        setup = np.maximum(shop.modes.setup[timing], shop.modes.setup[schedule.mode[job[rows]]])
        until[rows] = np.where(
            setup > 0, calendars.finishes(calendar, calendars.working_times(calendar, start) + setup), start
        )
    return dict(zip(HELD, (each[since < until] for each in (demands.key, since, until)), strict=True))
