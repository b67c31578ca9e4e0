"""A plant's time, walked day by day. Moments and spans are Decimals: seconds if it is dated, else as they are given."""

from datetime import UTC, date, datetime, time, timedelta
from decimal import ROUND_CEILING, Decimal
from zoneinfo import ZoneInfo

from tests.support.plants import WEEKDAYS

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_UNIT_SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86_400}
_DAY = timedelta(days=1)
_STRIDE = 2 * 86_400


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

    def working(self, element_id, start, end):
        return sum(close - begin for begin, close in self._open(element_id, start, end))

    def after(self, element_id, start, work):
        """The earliest moment by which this much work is done: the earlier edge of a break."""
        while True:
            end = start + work + _STRIDE
            for begin, close in self._open(element_id, start, end):
                if work <= close - begin:
                    return begin + work
                work -= close - begin
            start = end

    def before(self, element_id, end, work):
        """The latest moment that leaves this much working time: the later edge of a break."""
        while True:
            start = end - work - _STRIDE
            for begin, close in reversed(self._open(element_id, start, end)):
                if work <= close - begin:
                    return close - work
                work -= close - begin
            end = start

    def _open(self, element_id, start, end):
        """The element's open spans between two moments, in order."""
        calendar = self._calendar[element_id]
        spans, reached = [], start
        for begin, close in sorted(self._shifts(calendar, start, end)) if calendar else [(start, end)]:
            spans.append((max(begin, reached), min(close, end)))
            reached = max(reached, close)
        for shut, reopen in self._closures(element_id, calendar):
            spans = [part for a, b in spans for part in ((a, min(b, shut)), (max(a, reopen), b)) if part[0] < part[1]]
        return [(begin, close) for begin, close in spans if begin < close]

    def _shifts(self, calendar, start, end):
        day, last = self.local(start).date() - _DAY, self.local(end).date()
        while day <= last:
            midnight = datetime.combine(day, time())
            for shift in self.plant.shifts:
                if shift["calendar_id"] == calendar and day.weekday() in _weekdays(shift["days"]):
                    begin, close = _time_of_day(shift["from_time"]), _time_of_day(shift["to_time"])
                    close += _DAY * (close <= begin)
                    yield self.moment(midnight + begin), self.moment(midnight + close)
            day += _DAY

    def _closures(self, element_id, calendar):
        for row in self.plant.closures:
            everywhere = row["calendar_id"] is None and row["element_id"] is None
            if row["element_id"] == element_id or (calendar and (everywhere or row["calendar_id"] == calendar)):
                shut, until = self.moment(row["from_at"]), row["to_at"]
                if until is None:
                    until = self.local(shut).date()
                if self.dated and len(str(until)) == len("2027-01-04"):
                    until = date.fromisoformat(str(until)) + _DAY
                yield shut, self.moment(until)


def _weekdays(text):
    days = set()
    for part in text.split(","):
        first, last = WEEKDAYS.index(part[:3]), WEEKDAYS.index(part[-3:])
        days |= {(first + step) % 7 for step in range((last - first) % 7 + 1)}
    return days


def _time_of_day(text):
    return timedelta(**dict(zip(("hours", "minutes", "seconds"), map(int, text.split(":")), strict=False)))
