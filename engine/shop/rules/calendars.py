"""Work is done only in open time. These convert between the clock and a calendar's working time."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from engine.kernels.arrays import Ints, owners_of
from engine.kernels.jit import Kernel, helper, inline
from engine.kernels.records import Record, Records, records


class OpenSpan(Record):
    open_at: int
    close_at: int
    worked: int  # The working time that has passed when it opens.


class Calendars(NamedTuple):
    """Calendar c has the spans `first[c]:first[c + 1]`, in time order. With none, it is always open."""

    first: Ints
    spans: Records[OpenSpan]

    @classmethod
    def of(cls, count: int, calendar: Ints, open_at: Ints, close_at: Ints, worked: Ints) -> Self:
        """From spans that are sorted by calendar."""
        spans = records(OpenSpan, len(calendar), open_at=open_at, close_at=close_at, worked=worked)
        return cls(np.searchsorted(calendar, np.arange(count + 1)), spans)

    def with_variants(self, variants: Sequence[tuple[int, Sequence[tuple[int, int]]]]) -> "Calendars":
        """With one more calendar for each variant: a calendar, and further spans that lie in its closed time."""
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
        return Calendars.of(count + len(variants), *map(np.concatenate, zip(*columns, strict=True)))

    def mirrored(self) -> "Calendars":
        """With time running backward."""
        calendar = owners_of(self.first)
        spans = self.spans[self.first[calendar] + self.first[calendar + 1] - 1 - np.arange(len(calendar))]
        open_at = spans["open_at"]
        close_at = spans["close_at"]
        worked = -(spans["worked"] + (close_at - open_at))
        return Calendars.of(len(self.first) - 1, calendar, -close_at, -open_at, worked)

    def working_times(self, calendars: Ints, times: Ints) -> Ints:
        """Clock times as working time, each on its own calendar."""
        if not len(self.spans) or not len(times):
            return times
        _to_working_times(self, np.ascontiguousarray(calendars), converted := times.copy())
        return converted

    def starts(self, calendars: Ints, work: Ints) -> Ints:
        """Working times on the clock, at the later edge of a break."""
        if not len(self.spans) or not len(work):
            return work
        _to_starts(self, np.ascontiguousarray(calendars), converted := work.copy())
        return converted

    def finishes(self, calendars: Ints, work: Ints) -> Ints:
        """The same at the earlier edge."""
        return self.starts(calendars, work - 1) + 1


@inline
def worked(calendars: Calendars, calendar: int, time: int) -> int:
    first = calendars.first[calendar]
    end = calendars.first[calendar + 1]
    if first == end:
        return time
    span = calendars.spans[span_at(calendars.spans, first, end, time)]
    return span.worked + min(time, span.close_at) - span.open_at


@inline
def begin_at(calendars: Calendars, calendar: int, work: int) -> int:
    """The later edge of a break."""
    first = calendars.first[calendar]
    end = calendars.first[calendar + 1]
    if first == end:
        return work
    span = calendars.spans[_span_with(calendars.spans, first, end, work)]
    return span.open_at + (work - span.worked)


@inline
def end_at(calendars: Calendars, calendar: int, work: int) -> int:
    """The earlier edge of a break."""
    return begin_at(calendars, calendar, work - 1) + 1


@helper
def stretch(calendars: Calendars, calendar: int, time: int, work: int) -> tuple[int, int]:
    """When this much work begins and ends, at `time` or as soon as can be. With no work, the calendar is ignored."""
    first = calendars.first[calendar]
    end = calendars.first[calendar + 1]
    if first == end or work == 0:
        return time, time + work
    row = span_at(calendars.spans, first, end, time)
    row += time >= calendars.spans[row].close_at and row + 1 < end
    span = calendars.spans[row]
    begin = max(time, span.open_at)
    if begin + work <= span.close_at:
        return begin, begin + work
    done = span.worked + (begin - span.open_at) + work
    span = calendars.spans[_span_with(calendars.spans, row, end, done - 1)]
    return begin, span.open_at + (done - span.worked)


@helper
def span_at(spans: Records[OpenSpan], first: int, end: int, time: int) -> int:
    """The last of these spans that has opened by this time, or the first if none has."""
    while end - first > 1:
        middle = (first + end) >> 1
        if spans[middle].open_at <= time:
            first = middle
        else:
            end = middle
    return first


@helper
def _span_with(spans: Records[OpenSpan], first: int, end: int, work: int) -> int:
    """The same by working time."""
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
