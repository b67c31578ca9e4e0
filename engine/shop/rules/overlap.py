"""A lot moves on in transfer batches. The later job may begin with the first, and must never wait for another."""

from typing import NamedTuple

from engine.base.clock import NEVER
from engine.kernels.arrays import Ints
from engine.kernels.jit import Kernel, helper, inline
from engine.kernels.records import Records
from engine.shop.rules.calendars import Calendars, begin_at, end_at, worked
from engine.shop.tables import LinkRow, ModeRow, Slot

WHOLE_LOT = 10**12  # The share of a link that stands for the whole lot.
_NEGLIGIBLE_SHARE = WHOLE_LOT // 10**9  # A rest of the lot that is no larger than this is not a batch of its own.
_MOST_STEPS = 256  # If the jobs' hours differ, more batches than this are followed in groups, erring on the safe side.


class Timeframe(NamedTuple):
    calendars: Calendars
    mirrored: bool
    grain: int  # All times are multiples of the grain.


@helper
def overlap_ready(frame: Timeframe, link: LinkRow, placed: Slot, placed_mode: ModeRow, mode: ModeRow) -> int:
    """Returns when a job may begin in `mode`, given the placed job that it follows in the kernel's time."""
    earlier, later = (mode, placed_mode) if frame.mirrored else (placed_mode, mode)
    if earlier.work <= earlier.setup or later.work <= later.setup or earlier.is_in_oven or later.is_in_oven:
        return placed.end + link.lag
    batches = (WHOLE_LOT - _NEGLIGIBLE_SHARE + link.share - 1) // link.share
    is_even = earlier.calendar == later.calendar and (link.lag == 0 or earlier.calendar == 0)
    step = 1 if is_even else 1 + batches // _MOST_STEPS
    batch = 1
    ready = -NEVER
    while batch <= batches:
        through = batch if batch == 1 else min(batch + step - 1, batches)
        unmade = _rest(frame.grain, earlier, through * link.share)
        unused = _rest(frame.grain, later, (batch - 1) * link.share)
        if frame.mirrored:
            taken = placed.end if batch == 1 else _after(frame.calendars, later.calendar, placed.begin, unused)
            work = worked(frame.calendars, earlier.calendar, taken + link.lag)
            ready = max(ready, begin_at(frame.calendars, earlier.calendar, work - unmade))
        else:
            made = _after(frame.calendars, earlier.calendar, placed.end, -unmade) + link.lag
            ready = max(ready, made if batch == 1 else _begin_for(frame, later, made, unused))
        skips_middle = is_even and batch == 2  # Only the first two batches and the last two can decide the result.
        batch = max(through + 1, batches - 1) if skips_middle else through + 1
    return ready


@inline
def _rest(grain: int, mode: ModeRow, share_done: int) -> int:
    """Returns the mode's run time that is left once this share of the lot is done, rounded to the nearest grain."""
    run_grains = (mode.work - mode.setup) // grain
    share_left = max(WHOLE_LOT - share_done, 0) / WHOLE_LOT
    return int(run_grains * share_left + 0.5) * grain


@inline
def _after(calendars: Calendars, calendar: int, time: int, work: int) -> int:
    """Returns the clock time that lies `work` of working time after `time`. Negative work goes back in time."""
    return end_at(calendars, calendar, worked(calendars, calendar, time) + work)


@inline
def _begin_for(frame: Timeframe, mode: ModeRow, time: int, rest: int) -> int:
    """Returns the earliest start from which the mode still has `rest` of its run time left at `time`."""
    calendars = frame.calendars
    run_begins = worked(frame.calendars, mode.calendar, time) + rest - (mode.work - mode.setup)
    if mode.setup == 0 or mode.setup_calendar == mode.calendar:
        return begin_at(calendars, mode.calendar, run_begins - mode.setup)
    set_up = end_at(calendars, mode.calendar, run_begins)
    work = worked(calendars, mode.setup_calendar, set_up)
    if end_at(calendars, mode.setup_calendar, work) < set_up:
        work += frame.grain
    return begin_at(calendars, mode.setup_calendar, work - mode.setup)


@Kernel
def ready_times(
    frame: Timeframe, links: Records[LinkRow], slots: Records[Slot], modes: Records[ModeRow], mode: Ints
) -> None:
    """Works out when the job at the far end of each link may begin. `links[row].job` is the placed job.

    `mode` comes in with the mode of the far job for each link. Each of these modes is replaced with the time.
    """
    for row in range(len(links)):
        placed = slots[links[row].job]
        mode[row] = overlap_ready(frame, links[row], placed, modes[placed.mode], modes[mode[row]])
