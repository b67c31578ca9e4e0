"""When each job of a schedule holds its further resources."""

import numpy as np

from engine.backends.base import Columns
from engine.kernels.arrays import Ints
from engine.shop.model import Shop
from engine.shop.schedule import Schedule

HELD = ("demand_key", "start_at", "finish_at")


def holds_of(shop: Shop, schedule: Schedule, changeover_at: Ints) -> Columns:
    """Returns the columns HELD, with a row for each job and each resource that the job holds for some time.

    `changeover_at` is when each job's changeover starts, or NEVER. A job holds its resources from the start of its
    changeover. It holds a resource for the setup until the setup ends, and any other resource until the job finishes.
    """
    demands = shop.modes.demands.of(schedule.mode, len(shop.modes.job)).given
    calendars = shop.floor.calendars
    job = demands.mode
    since = np.minimum(schedule.start, changeover_at)[job]
    until = schedule.finish[job]
    rows = np.flatnonzero(demands.is_for_setup)
    if len(rows):
        timing = shop.timing_modes(schedule)[job[rows]]
        start = schedule.start[job[rows]]
        calendar = shop.modes.setup_calendar[timing]
        setup = np.maximum(shop.modes.setup[timing], shop.modes.setup[schedule.mode[job[rows]]])
        setup_finish = calendars.finishes(calendar, calendars.working_times(calendar, start) + setup)
        until[rows] = np.where(setup > 0, setup_finish, start)
    is_held = since < until
    return {"demand_key": demands.key[is_held], "start_at": since[is_held], "finish_at": until[is_held]}
