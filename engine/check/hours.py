"""Builds the checker's own calendar from shifts, overtime and closures, and measures each job's working time."""

from datetime import datetime

import numpy as np

from engine.backends.base import Backend, Columns
from engine.base.clock import DAY

TABLES = ("checked_calendars", "checked_hours", "checked_work", "job_hours", "crew_keys", "crew_work")
_NUMERIC_BUCKETS = 1024  # A numeric plant's time is cut into about this many buckets. A dated plant has one a day.


def measure_work(db: Backend, local: Backend, *, with_resources: bool) -> int:
    """Makes the table `checked_work`, and returns the width in ticks of the buckets in `checked_hours`.

    The calendar is built in `local`, which is the DuckDB that holds the elements, shifts, overtime and closures.
    """
    horizons = db.fetch("check/resources/horizons" if with_resources else "check/horizons")
    first = horizons["first_at"] - 1
    last = horizons["last_at"] + 1
    if db.clock.settings.dated:
        first, last = np.clip([first, last], db.clock.ticks(datetime.min), db.clock.ticks(datetime.max))
        width = DAY
    elif len(first):
        width = int(last.max() - first.min()) // _NUMERIC_BUCKETS + 1
    else:
        width = 1
    try:
        local.register("checked_horizons", horizons | {"first_at": first, "last_at": last})
        local.create("check/calendar/checked_owners")
        local.create("check/calendar/checked_spans", zone=db.clock.settings.timezone or "")
        db.register("checked_calendars", local.fetch("check/calendar/calendars"))
        hours = local.fetch("check/calendar/hours", width=width)
        if with_resources:
            hours = _with_joint_hours(db, local, hours, width)
        db.register("checked_hours", hours)
    finally:
        local.drop("checked_horizons", "checked_owners", "checked_spans", "own_hours", "joint_members")
    db.create("check/checked_work", width=width)
    if with_resources:
        db.create("check/resources/crew_work", width=width)
        db.create("check/resources/checked_work")
    return width


def _with_joint_hours(db: Backend, local: Backend, hours: Columns, width: int) -> Columns:
    """Returns `hours` with further rows for the hours in which a job's element and resources are all open."""
    db.create("check/resources/job_hours")
    db.create("check/resources/crew_keys")
    local.register("joint_members", db.fetch("check/resources/joint_members"))
    local.register("own_hours", hours)
    local.append("checked_spans", "check/calendar/joint_spans", width=width)
    return local.fetch("check/calendar/hours", width=width)
