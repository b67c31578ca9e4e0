"""Open hours for the explosion, which comes before the solver has worked out its calendars."""

from engine.backends.duck import Duck
from engine.base import queries
from engine.base.clock import DAY

LONGEST_LOOK = 3 * 365 * DAY  # Further than this from now, every hour of a dated plant counts as open.
_SPARE_DAYS = 3  # A shift may start on the day before, and the plant's zone may be a day from UTC.


def create_open_spans(db: Duck, table: str, calendars: str, first_at: int, last_at: int) -> None:
    """Creates `table` with the open spans from `first_at` to `last_at`, for each row of the table `calendars`."""
    clock = db.clock
    first_day = 0
    last_day = 0
    if clock.settings.dated:
        assert clock.now is not None
        first_at = max(first_at, clock.now - LONGEST_LOOK, clock.limits[0])
        last_at = min(last_at, clock.now + LONGEST_LOOK, clock.limits[1])
        first_day = first_at // DAY - _SPARE_DAYS
        last_day = last_at // DAY + _SPARE_DAYS
    horizon = {"first_at": first_at, "last_at": last_at, "first_day": first_day, "last_day": last_day}
    zone = clock.settings.timezone or "UTC"
    spans = queries.text("calendars/open_spans", clock, zone=zone, left_out="", least_units=1, **horizon)
    db.con.execute(f"create table {table} as with keyed_elements as (from {calendars}) from ({spans})")
