"""When a mode can work: only while all that it holds is open, and without a break if its element cannot pause.

Its setup may need more to be open than the rest of it, so it has a calendar for each. The setup comes first in real
time, and the rest follows at once.
"""

import numpy as np

from engine.kernels.arrays import Ints, filled, offsets, openings, owners_of, rows_within
from engine.kernels.jit import Kernel, helper, inline
from engine.kernels.records import Records
from engine.shop.rules.calendars import Calendars, begin_at, end_at, span_at, stretch, worked
from engine.shop.tables import ModeRow


@inline
def fit(calendars: Calendars, mirrored: bool, mode: ModeRow, time: int) -> tuple[int, int]:
    """When the mode begins and ends, at this time or as soon after as its hours allow."""
    if mode.calendar == 0 and mode.setup_calendar == 0:
        return time, time + mode.work
    if mode.is_unbroken:
        return _fit_unbroken(calendars, mirrored, mode, time)
    return fit_with_breaks(calendars, mirrored, mode, time)


@helper
def fit_with_breaks(calendars: Calendars, mirrored: bool, mode: ModeRow, time: int) -> tuple[int, int]:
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
    """Where so much setup is done, counted from the edge of the job that is its start in real time."""
    if setup == 0:
        return start
    work = worked(calendars, mode.setup_calendar, start)
    if mirrored:
        return begin_at(calendars, mode.setup_calendar, work - setup)
    return end_at(calendars, mode.setup_calendar, work + setup)


@helper
def _fit_unbroken(calendars: Calendars, mirrored: bool, mode: ModeRow, time: int) -> tuple[int, int]:
    setup_offset = mode.work - mode.setup if mirrored else 0
    while True:
        begin = _first_span(calendars, mode.calendar, time, mode.work)
        time = _first_span(calendars, mode.setup_calendar, begin + setup_offset, mode.setup) - setup_offset
        if time == begin:
            return begin, begin + mode.work


@helper
def _first_span(calendars: Calendars, calendar: int, time: int, length: int) -> int:
    """The first moment from this time on at which the calendar stays open for so long."""
    first = calendars.first[calendar]
    end = calendars.first[calendar + 1]
    if first == end or length == 0:
        return time
    row = span_at(calendars.spans, first, end, time)
    while row + 1 < end and max(time, calendars.spans[row].open_at) + length > calendars.spans[row].close_at:
        row += 1
    return max(time, calendars.spans[row].open_at)


@Kernel
def fit_each(calendars: Calendars, modes: Records[ModeRow], times: Ints) -> None:
    """Turns each time into when its mode would finish, in real time."""
    for row in range(len(times)):
        times[row] = fit(calendars, False, modes[row], times[row])[1]


def open_together(calendars: Calendars, count: int, owner: Ints, calendar: Ints) -> tuple[Calendars, Ints]:
    """For each of so many owners, a calendar that is open while all of its own are. New ones are added."""
    known = len(calendars.first) - 1
    is_limited = calendar > 0
    owner, calendar = np.divmod(np.unique(owner[is_limited] * known + calendar[is_limited]), known)
    combined = filled(count)
    while len(owner):  # Each round takes one more calendar of each owner.
        is_first = openings(owner)
        total = len(calendars.first) - 1
        pairs, pair = np.unique(combined[owner[is_first]] * total + calendar[is_first], return_inverse=True)
        so_far, added = np.divmod(pairs, total)
        is_new = so_far > 0
        combined[owner[is_first]] = np.where(is_new, total + np.cumsum(is_new) - 1, added)[pair]
        calendars = _with_overlaps(calendars, so_far[is_new], added[is_new])
        owner = owner[~is_first]
        calendar = calendar[~is_first]
    return calendars, combined


def _with_overlaps(calendars: Calendars, ones: Ints, others: Ints) -> Calendars:
    """One more calendar for each pair."""
    columns = [[owners_of(calendars.first)]]
    columns += [[calendars.spans[name]] for name in ("open_at", "close_at", "worked")]
    for number, pair in enumerate(zip(ones, others, strict=True), len(calendars.first) - 1):
        spans = calendars.spans[rows_within(calendars.first, np.array(pair))[1]]
        opens = np.sort(spans["open_at"])
        closes = np.sort(spans["close_at"])
        is_shared = opens[1:] < closes[:-1]  # A span opens before the one before it closes only if both are open.
        opens = opens[1:][is_shared]
        closes = closes[:-1][is_shared]
        added = filled(len(opens), number), opens, closes, opens[0] + offsets(closes - opens)[:-1]
        for column, more in zip(columns, added, strict=True):
            column.append(more)
    return Calendars.of(len(calendars.first) - 1 + len(ones), *map(np.concatenate, columns))
