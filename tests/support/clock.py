"""A plant's time, walked day by day. Moments and spans are Decimals: seconds if it is dated, else as they are given.

`hours` is an element's id, or a tuple of ids for the time in which all of them are open.
"""

from datetime import UTC, date, datetime, time, timedelta
from decimal import ROUND_CEILING, Decimal
from functools import cache
from itertools import pairwise
from zoneinfo import ZoneInfo

from tests.support.plants import WEEKDAYS

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_UNIT_SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86_400}
_DAY = timedelta(days=1)
_STRIDE = 2 * 86_400
_CENTURY = 36_525 * 86_400
_MOST_STRIDES = 400  # In a row with no open time.


class NeverOpen(Exception):
    """These hours do not open in the years around."""


class Staffed(str):
    """An element's id, standing for the hours in which the element has at least `least` units."""

    def __new__(cls, element_id, least):
        name = super().__new__(cls, element_id)
        name.least = least
        return name


class Clock:
    def __init__(self, plant):
        self.plant = plant
        self.dated = isinstance(plant.products[0]["due"], str | date)
        self.zone = ZoneInfo(plant.settings.get("timezone", "UTC"))
        self.unit = _UNIT_SECONDS[plant.settings.get("time_unit", "minutes")] if self.dated else 1
        self.now = self.moment(plant.settings.get("now"))
        self._calendar = {row["element_id"]: row["calendar_id"] for row in plant.elements}

    def moment(self, value):
        """From a number, a date, a datetime or ISO text. Times with no zone are local."""
        if value is None:
            return None
        if not self.dated:
            return Decimal(str(value))
        value = datetime.fromisoformat(str(value))
        since = (value if value.tzinfo else value.replace(tzinfo=self.zone)) - _EPOCH
        return Decimal(since // timedelta(microseconds=1)) / 10**6

    def local(self, moment):
        """The wall-clock time of a moment."""
        return datetime.fromtimestamp(float(moment), self.zone).replace(tzinfo=None) if self.dated else moment

    def span(self, value):
        """From a number in the time unit. A dated plant rounds up to a second."""
        span = round(Decimal(str(value or 0)) * self.unit, 6)
        return span.to_integral_value(ROUND_CEILING) if self.dated else span

    def in_unit(self, span):
        return Decimal(span) / self.unit

    def working(self, hours, start, end):
        return sum(close - begin for begin, close in self.open(hours, start, end))

    def after(self, hours, start, work):
        """The earliest moment by which this much work is done: the earlier edge of a break."""
        closed = 0
        while (closed := closed + 1) <= _MOST_STRIDES:
            start = max([start, *(reopen for _, reopen in self._shutting(hours, start))])
            end = start + work + _STRIDE
            for begin, close in self.open(hours, start, end):
                if work <= close - begin:
                    return begin + work
                work, closed = work - (close - begin), 0
            start = end
        raise NeverOpen(hours)

    def before(self, hours, end, work):
        """The latest moment that leaves this much working time: the later edge of a break."""
        closed = 0
        while (closed := closed + 1) <= _MOST_STRIDES:
            end = min([end, *(shut for shut, _ in self._shutting(hours, end))])
            start = end - work - _STRIDE
            for begin, close in reversed(self.open(hours, start, end)):
                if work <= close - begin:
                    return close - work
                work, closed = work - (close - begin), 0
            end = start
        raise NeverOpen(hours)

    def open(self, hours, start, end):
        """The unbroken open spans between two moments, in order."""
        spans = [(start, end)]
        for element_id in (hours,) if isinstance(hours, str) else hours:
            spans = [part for begin, close in spans for part in self._open(element_id, begin, close)]
        joined = []
        for begin, close in spans:
            joined.append((joined.pop()[0] if joined and joined[-1][1] == begin else begin, close))
        return joined

    def _shutting(self, hours, moment):
        """The closures in force at this moment, but for those that last beyond a century."""
        for element_id in (hours,) if isinstance(hours, str) else hours:
            for shut, reopen in self._closures(element_id, self._calendar[element_id]):
                if shut <= moment <= reopen < shut + _CENTURY:
                    yield shut, reopen

    def _open(self, element_id, start, end):
        calendar = self._calendar[element_id]
        spans, reached = [], start
        opening = [(start, end)]
        if calendar:
            opening = [
                *self._staffed(calendar, getattr(element_id, "least", 1), start, end),
                *self._overtime(element_id),
            ]
        for begin, close in sorted(opening):
            spans.append((max(begin, reached), min(close, end)))
            reached = max(reached, close)
        for shut, reopen in self._closures(element_id, calendar):
            spans = [part for a, b in spans for part in ((a, min(b, shut)), (max(a, reopen), b)) if part[0] < part[1]]
        return [(begin, close) for begin, close in spans if begin < close]

    def _staffed(self, calendar, least, start, end):
        """The pieces of time in which the shifts together have so many units."""
        shifts = list(self._shifts(calendar, start, end))
        if least == 1:
            return [(begin, close) for begin, close, units in shifts if units != 0]
        edges = sorted({edge for begin, close, _ in shifts for edge in (begin, close)})
        return [
            (since, until)
            for since, until in pairwise(edges)
            if sum(least if units is None else units for begin, close, units in shifts if begin <= since < close)
            >= least
        ]

    def _shifts(self, calendar, start, end):
        day, last = self.local(start).date() - _DAY, self.local(end).date()
        while day <= last:
            midnight = datetime.combine(day, time())
            for shift in self.plant.shifts:
                if shift["calendar_id"] == calendar and _includes(shift["days"], day):
                    begin, close = _time_of_day(shift["from_time"]), _time_of_day(shift["to_time"])
                    close += _DAY * (close <= begin)
                    begin, close = self.moment(midnight + begin), self.moment(midnight + close)
                    since, until = self.moment(shift["valid_from"]), self._until(shift["valid_to"])
                    if (since is None or since <= begin) and (until is None or begin < until):
                        yield begin, close, shift["units"]
            day += _DAY

    def _overtime(self, element_id):
        for row in self.plant.overtime:
            if row["element_id"] == element_id:
                yield self.moment(row["from_at"]), self._until(row["to_at"])

    def _closures(self, element_id, calendar):
        for row in self.plant.closures:
            everywhere = row["calendar_id"] is None and row["element_id"] is None
            if row["element_id"] == element_id or (calendar and (everywhere or row["calendar_id"] == calendar)):
                shut, until = self.moment(row["from_at"]), row["to_at"]
                yield shut, self._until(self.local(shut).date() if until is None else until)

    def _until(self, value):
        """A bare date includes that day."""
        is_date = self.dated and len(str(value)) == len("2027-01-04")
        return self.moment(date.fromisoformat(str(value)) + _DAY if is_date else value)


def _includes(days, day):
    return str(day) == str(days) if str(days)[0].isdigit() else day.weekday() in _weekdays(days)


@cache
def _weekdays(text):
    days = set()
    for part in text.split(","):
        first, last = WEEKDAYS.index(part[:3]), WEEKDAYS.index(part[-3:])
        days |= {(first + step) % 7 for step in range((last - first) % 7 + 1)}
    return days


@cache
def _time_of_day(text):
    return timedelta(**dict(zip(("hours", "minutes", "seconds"), map(int, text.split(":")), strict=False)))
