"""When a mode can work: only while all that the mode holds is open, and with no break if its element cannot pause.

The setup may need a setter that the rest of the job does not need. So a mode has one calendar for the setup, and one
for the rest. The setup comes first in real time, and the rest follows at once.
"""

from engine.kernels.arrays import Ints
from engine.kernels.jit import Kernel, helper, inline
from engine.kernels.records import Records
from engine.shop.rules.calendars import Calendars, begin_at, end_at, first_long_span, stretch, worked
from engine.shop.tables import ModeRow


@inline
def fit(calendars: Calendars, mirrored: bool, mode: ModeRow, time: int) -> tuple[int, int]:
    """Returns when the mode begins and ends, at this time or as soon after as its hours allow."""
    if mode.calendar == 0 and mode.setup_calendar == 0:
        return time, time + mode.work
    if mode.is_unbroken:
        return _fit_unbroken(calendars, mirrored, mode, time)
    return fit_with_breaks(calendars, mirrored, mode, time)


@helper
def fit_with_breaks(calendars: Calendars, mirrored: bool, mode: ModeRow, time: int) -> tuple[int, int]:
    """Returns the earliest begin and end from this time on, for a mode that may pause in closed time."""
    run = mode.work - mode.setup
    if mode.setup == 0 or mode.setup_calendar == mode.calendar:
        return stretch(calendars, mode.calendar, time, mode.work)
    if run <= 0:
        return stretch(calendars, mode.setup_calendar, time, mode.work)
    if not mirrored:
        begin, set_up = stretch(calendars, mode.setup_calendar, time, mode.setup)
        return begin, stretch(calendars, mode.calendar, set_up, run)[1]
    _, has_run = stretch(calendars, mode.calendar, time, run)
    set_up, end = stretch(calendars, mode.setup_calendar, has_run, mode.setup)
    return begin_at(calendars, mode.calendar, worked(calendars, mode.calendar, set_up) - run), end


@helper
def setup_edge(calendars: Calendars, mirrored: bool, mode: ModeRow, start: int, setup: int) -> int:
    """Returns the time at which so much setup is done. `start` is the edge of the job that comes first in real time."""
    if setup == 0:
        return start
    work = worked(calendars, mode.setup_calendar, start)
    if mirrored:
        return begin_at(calendars, mode.setup_calendar, work - setup)
    return end_at(calendars, mode.setup_calendar, work + setup)


@helper
def _fit_unbroken(calendars: Calendars, mirrored: bool, mode: ModeRow, time: int) -> tuple[int, int]:
    """Returns the earliest begin and end from this time on, for a mode that must run in one open span."""
    setup_offset = mode.work - mode.setup if mirrored else 0
    while True:
        begin = first_long_span(calendars, mode.calendar, time, mode.work)
        time = first_long_span(calendars, mode.setup_calendar, begin + setup_offset, mode.setup) - setup_offset
        if time == begin:
            return begin, begin + mode.work


@Kernel
def fit_each(calendars: Calendars, modes: Records[ModeRow], times: Ints) -> None:
    """Replaces each time by the finish of the mode in the same row, if that mode starts as soon after as it can."""
    for row in range(len(times)):
        times[row] = fit(calendars, False, modes[row], times[row])[1]
