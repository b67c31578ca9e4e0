"""The checker's own calendar, from shifts and closures, and each job's times as working time."""

from datetime import datetime

import numpy as np

from engine.backends.base import Backend
from engine.clock import DAY

TABLES = ("checked_calendars", "checked_hours", "checked_work")
_WORK = ("row_id", "starts_open", "finishes_open", "start_worked", "finish_worked", "held_worked")
_NUMERIC_BUCKETS = 1024


def always_open(db: Backend) -> None:
    """Make `checked_work` with no rows, so that every job is judged on the clock."""
    db.register("checked_work", dict.fromkeys(_WORK, np.zeros(0, np.int64)))


def measure_work(db: Backend, local: Backend) -> None:
    """Make `checked_work`. The calendar is built in `local`, which holds elements, shifts and closures in DuckDB."""
    horizons = db.fetch("check/horizons")
    first, last = horizons["first_at"] - 1, horizons["last_at"] + 1
    if db.clock.settings.dated:
        first, last = np.clip([first, last], db.clock.ticks(datetime.min), db.clock.ticks(datetime.max))
        width = DAY
    else:
        width = int(last.max() - first.min()) // _NUMERIC_BUCKETS + 1 if len(first) else 1
    try:
        local.register("checked_horizons", horizons | {"first_at": first, "last_at": last})
        local.create("check/calendar/checked_owners")
        local.create("check/calendar/checked_spans", zone=db.clock.settings.timezone or "")
        db.register("checked_calendars", local.fetch("check/calendar/calendars"))
        db.register("checked_hours", local.fetch("check/calendar/hours", width=width))
    finally:
        local.drop("checked_horizons", "checked_owners", "checked_spans")
    db.create("check/checked_work", width=width)
