"""Work is done only in open time. This module converts between the clock and a calendar's working time."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from engine.base.clock import NEVER
from engine.kernels.arrays import Ints, filled, owners_of
from engine.kernels.jit import Kernel, helper, inline
from engine.kernels.records import Record, Records, records


class OpenSpan(Record):
    open_at: int
    close_at: int
    worked: int  # The working time that has passed when the span opens.


class Calendars(NamedTuple):
    """Calendar c has the spans `first[c]:first[c + 1]`, in time order. A calendar with no spans is always open.

    A *sparse* calendar is a joint calendar that stores only some of its spans, always with the first and the last. The
    spans between are found when needed, from the calendars `members[first_member[c]:first_member[c + 1]]`. Any other
    calendar has no members.
    """

    first: Ints
    spans: Records[OpenSpan]
    first_member: Ints
    members: Ints

    @classmethod
    def of(cls, count: int, calendar: Ints, open_at: Ints, close_at: Ints, worked: Ints) -> Self:
        """Returns `count` calendars, from spans that are sorted by calendar and time."""
        spans = records(OpenSpan, len(calendar), open_at=open_at, close_at=close_at, worked=worked)
        return cls(np.searchsorted(calendar, np.arange(count + 1)), spans, filled(count + 1), filled(0))

    def with_variants(self, variants: Sequence[tuple[int, Sequence[tuple[int, int]]]]) -> "Calendars":
        """Adds a calendar for each variant. A variant is an element's calendar, with more spans in its closed time."""
        count = len(self.first) - 1
        columns = [(owners_of(self.first), self.spans["open_at"], self.spans["close_at"], self.spans["worked"])]
        for number, (calendar, more) in enumerate(variants, count):
            own = self.spans[self.first[calendar] : self.first[calendar + 1]]
            open_at = np.sort(np.append(own["open_at"], [since for since, _ in more]))
            close_at = np.sort(np.append(own["close_at"], [until for _, until in more]))
            is_apart = open_at[1:] > close_at[:-1]  # Spans that touch become one.
            open_at = open_at[np.append(True, is_apart)]
            close_at = close_at[np.append(is_apart, True)]
            worked = own["worked"][0] + np.cumsum(close_at - open_at) - (close_at - open_at)
            columns.append((np.full(len(worked), number), open_at, close_at, worked))
        extended = Calendars.of(count + len(variants), *map(np.concatenate, zip(*columns, strict=True)))
        first_member = np.append(self.first_member, filled(len(variants), len(self.members)))
        return extended._replace(first_member=first_member, members=self.members)

    def mirrored(self) -> "Calendars":
        """Returns the same calendars with time running backward."""
        calendar = owners_of(self.first)
        spans = self.spans[self.first[calendar] + self.first[calendar + 1] - 1 - np.arange(len(calendar))]
        open_at = spans["open_at"]
        close_at = spans["close_at"]
        worked = -(spans["worked"] + (close_at - open_at))
        return self._replace(spans=records(OpenSpan, len(spans), open_at=-close_at, close_at=-open_at, worked=worked))

    def working_times(self, calendars: Ints, times: Ints) -> Ints:
        """Converts clock times to working times, each on the calendar in the same row."""
        if not len(self.spans) or not len(times):
            return times
        _to_working_times(self, np.ascontiguousarray(calendars), converted := times.copy())
        return converted

    def starts(self, calendars: Ints, work: Ints) -> Ints:
        """Converts working times to clock times. A working time at a break becomes the end of the break."""
        if not len(self.spans) or not len(work):
            return work
        _to_starts(self, np.ascontiguousarray(calendars), converted := work.copy())
        return converted

    def finishes(self, calendars: Ints, work: Ints) -> Ints:
        """Converts working times to clock times. A working time at a break becomes the start of the break."""
        return self.starts(calendars, work - 1) + 1


@inline
def worked(calendars: Calendars, calendar: int, time: int) -> int:
    """Converts a clock time to a working time."""
    first = calendars.first[calendar]
    end = calendars.first[calendar + 1]
    if first == end:
        return time
    span = calendars.spans[span_at(calendars.spans, first, end, time)]
    done = span.worked + min(time, span.close_at) - span.open_at
    if _is_sparse(calendars, calendar):
        done += _sparse_open_time(calendars, calendar, span.close_at, time)
    return done


@inline
def begin_at(calendars: Calendars, calendar: int, work: int) -> int:
    """Converts a working time to a clock time. A working time at a break becomes the end of the break."""
    first = calendars.first[calendar]
    end = calendars.first[calendar + 1]
    if first == end:
        return work
    span = calendars.spans[_span_with(calendars.spans, first, end, work)]
    if _is_sparse(calendars, calendar):
        return _sparse_end(calendars, calendar, span.open_at, span.close_at, work - span.worked + 1) - 1
    return span.open_at + (work - span.worked)


@inline
def end_at(calendars: Calendars, calendar: int, work: int) -> int:
    """Converts a working time to a clock time. A working time at a break becomes the start of the break."""
    return begin_at(calendars, calendar, work - 1) + 1


@helper
def stretch(calendars: Calendars, calendar: int, time: int, work: int) -> tuple[int, int]:
    """Returns the earliest begin and end of so much work from `time` on. With no work, the calendar is ignored."""
    first = calendars.first[calendar]
    end = calendars.first[calendar + 1]
    if first == end or work == 0:
        return time, time + work
    if _is_sparse(calendars, calendar):
        begin, close_at = _sparse_span_from(calendars, calendar, time)
        return begin, _sparse_end(calendars, calendar, begin, close_at, work)
    row = _span_from(calendars.spans, first, end, time)
    span = calendars.spans[row]
    begin = max(time, span.open_at)
    if begin + work <= span.close_at:
        return begin, begin + work
    done = span.worked + (begin - span.open_at) + work
    span = calendars.spans[_span_with(calendars.spans, row, end, done - 1)]
    return begin, span.open_at + (done - span.worked)


@helper
def first_long_span(calendars: Calendars, calendar: int, time: int, length: int) -> int:
    """Returns the first moment from this time on at which the calendar stays open for so long."""
    first = calendars.first[calendar]
    end = calendars.first[calendar + 1]
    if first == end or length == 0:
        return time
    if _is_sparse(calendars, calendar):
        begin, close_at = _sparse_span_from(calendars, calendar, time)
        while close_at < NEVER and begin + length > close_at:
            begin, close_at = _sparse_span_from(calendars, calendar, close_at)
        return begin
    row = span_at(calendars.spans, first, end, time)
    while row + 1 < end and max(time, calendars.spans[row].open_at) + length > calendars.spans[row].close_at:
        row += 1
    return max(time, calendars.spans[row].open_at)


@inline
def _is_sparse(calendars: Calendars, calendar: int) -> bool:
    return len(calendars.members) > 0 and calendars.first_member[calendar] < calendars.first_member[calendar + 1]


@helper
def _sparse_span_from(calendars: Calendars, calendar: int, time: int) -> tuple[int, int]:
    """Returns the first moment from this time on at which all members are open, and when the first of them closes."""
    while True:
        begin = time
        close_at = NEVER
        for row in range(calendars.first_member[calendar], calendars.first_member[calendar + 1]):
            member = calendars.members[row]
            span = calendars.spans[
                _span_from(calendars.spans, calendars.first[member], calendars.first[member + 1], time)
            ]
            begin = max(begin, span.open_at)
            close_at = min(close_at, span.close_at)
        if begin < close_at or begin == time:
            return begin, close_at
        time = begin


@helper
def _sparse_open_time(calendars: Calendars, calendar: int, since: int, until: int) -> int:
    """Returns for how long a sparse calendar is open between the two times."""
    open_time = 0
    while since < min(until, NEVER):
        begin, since = _sparse_span_from(calendars, calendar, since)
        open_time += max(min(since, until) - begin, 0)
    return open_time


@helper
def _sparse_end(calendars: Calendars, calendar: int, begin: int, close_at: int, work: int) -> int:
    """Returns when so much work ends on a sparse calendar. The work begins at `begin`, in a span up to `close_at`."""
    while close_at < NEVER and work > close_at - begin:
        work -= close_at - begin
        begin, close_at = _sparse_span_from(calendars, calendar, close_at)
    return begin + work


@inline
def _span_from(spans: Records[OpenSpan], first: int, end: int, time: int) -> int:
    """Returns the row of the first span of `first:end` that closes after this time, or else the row of the last."""
    row = span_at(spans, first, end, time)
    if time >= spans[row].close_at and row + 1 < end:
        return row + 1
    return row


@helper
def span_at(spans: Records[OpenSpan], first: int, end: int, time: int) -> int:
    """Returns the row of the last span of `first:end` that has opened by this time, or else the row of the first."""
    while end - first > 1:
        middle = (first + end) >> 1
        if spans[middle].open_at <= time:
            first = middle
        else:
            end = middle
    return first


@helper
def _span_with(spans: Records[OpenSpan], first: int, end: int, work: int) -> int:
    """Returns the row of the last span of `first:end` that has opened by this working time, or else the first row."""
    while end - first > 1:
        middle = (first + end) >> 1
        if spans[middle].worked <= work:
            first = middle
        else:
            end = middle
    return first


@Kernel
def _to_working_times(calendars: Calendars, calendar: Ints, times: Ints) -> None:
    for row in range(len(times)):
        times[row] = worked(calendars, calendar[row], times[row])


@Kernel
def _to_starts(calendars: Calendars, calendar: Ints, times: Ints) -> None:
    for row in range(len(times)):
        times[row] = begin_at(calendars, calendar[row], times[row])
