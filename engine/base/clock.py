"""Time as integers. A tick is a millionth of the time unit in a numeric plant, and a microsecond in a dated one."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from decimal import Decimal

from loaders import Settings
from loaders.base.zones import in_zone

MILLION = 1_000_000
DAY = 86_400 * MILLION
RANGE = 4 * 10**17  # No plan is longer than this. A longer span in the input is cut to this, and still cannot fit.
FAR = 10**18  # Times stop growing here, so that a plan beyond the range is refused and never overflows.
NEVER = 1 << 61  # Later than any time. The sum of three such values still fits in 64 bits.
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_TICK = timedelta(microseconds=1)


@dataclass(frozen=True)
class Clock:
    """Converts times and spans to ticks and back. It does in Python what the macros of `sql/time/` do in SQL."""

    settings: Settings

    @property
    def kind(self) -> str:
        """Returns the name of the file in `sql/time/` that holds this plant's macros."""
        if self.settings.timezone:
            return "zoned"
        return "dated" if self.settings.dated else "numeric"

    @property
    def unit(self) -> int:
        """Returns the number of ticks in the plant's time unit."""
        return MILLION * self.settings.unit_seconds if self.settings.dated else MILLION

    @property
    def day(self) -> int:
        """Returns the number of ticks in 24 hours."""
        return DAY * self.unit // (self.settings.unit_seconds * MILLION)

    @property
    def now(self) -> int | None:
        return None if self.settings.now is None else self.ticks(self.settings.now)

    @property
    def safety_time(self) -> int:
        """Returns the setting safety_time in ticks, or 0 if it is not set."""
        return self.span_ticks(self.settings.safety_time or 0)

    @property
    def limits(self) -> tuple[int, int]:
        """Returns the earliest and the latest time that a plan may have, in ticks."""
        if self.settings.dated:
            return self.ticks(datetime(100, 1, 1)), self.ticks(datetime(9900, 1, 1))
        return -RANGE // 2, RANGE // 2

    def ticks(self, moment: Decimal | datetime) -> int:
        if isinstance(moment, datetime):
            return ((moment if moment.tzinfo else moment.replace(tzinfo=UTC)) - _EPOCH) // _TICK
        return int(moment * MILLION)

    def span_ticks(self, span: float) -> int:
        """Converts a span in the plant's time unit to ticks. In a dated plant, it is rounded up to a whole second."""
        ticks = int(min(span, RANGE // self.unit) * self.unit + 0.5)
        if not self.settings.dated:
            return ticks
        whole_seconds = (ticks + MILLION - 1) // MILLION
        return whole_seconds * MILLION

    def span(self, ticks: int) -> Decimal:
        """Converts a number of ticks to a span in the plant's time unit."""
        return round(Decimal(int(ticks)) / self.unit, 6)

    def moment(self, ticks: int) -> Decimal | datetime:
        """Converts ticks to a time as the plant gives it: a number, or a date and time on the plant's own clock."""
        if not self.settings.dated:
            return Decimal(int(ticks)).scaleb(-6)
        moment = _EPOCH + int(ticks) * _TICK
        zone = self.settings.timezone
        return in_zone(moment, zone) if zone else moment.replace(tzinfo=None)
