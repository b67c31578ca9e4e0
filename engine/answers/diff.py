"""What changed between two plans."""

import os
from dataclasses import dataclass, replace
from typing import Any

import duckdb

from engine.backends.duck import Duck
from engine.base import queries
from engine.base.clock import Clock
from engine.base.database import connect
from engine.replan.matching import LOT_COLUMNS, match_jobs
from engine.store.beside import copy_tables
from loaders import InputError, Settings
from loaders.base.names import first_line
from loaders.base.sql_text import literal
from loaders.base.zones import corrected
from loaders.schema import Type

Row = dict[str, Any]
CHANGES = {"products": ("slipped", "advanced", "redated", "gained", "lost"), "jobs": ("moved", "added", "removed")}
_READ = {
    "schedule": "job_id, element_id, unit, start_at, finish_at",
    "deliveries": "product_id, due_at, finish_at",
    "products": "product_id, for_stock",
    "lots": LOT_COLUMNS,
}
_TIMES = {"schedule": ("start_at", "finish_at"), "deliveries": ("due_at", "finish_at"), "lots": ("due",)}


@dataclass
class Difference:
    settings: Settings  # The figures are in the time unit and the zone of these settings.
    totals: dict[str, Row]  # The headline figures of each plan, under the keys "old" and "new".
    counts: dict[str, int]  # The number of changes of each kind, under keys such as "products_slipped".
    products: list[Row]
    jobs: list[Row]


def compare(old: str | os.PathLike[str], new: str | os.PathLike[str], limit: int | None = None) -> Difference:
    """Compares two stored plans. It counts all the changes, and lists up to `limit` products or jobs of each kind.

    A lot that has become a work order counts as the same lot, and its jobs are listed by their new ids.
    """
    with connect(new) as con:
        stored = {}
        for side, path in (("old", old), ("new", new)):
            stored[side], _ = copy_tables(con, path, side, _READ)
        try:
            return _compare(con, stored, limit)
        except (duckdb.BinderException, duckdb.ConversionException) as error:
            raise InputError(f"A table of one plan has been altered ({first_line(error)}). Solve it again.") from None


def _compare(con: duckdb.DuckDBPyConnection, stored: dict[str, Settings], limit: int | None) -> Difference:
    """Compares the tables old_... and new_... in `con`. `stored` has each plan's settings, under "old" and "new"."""
    settings = _common(**stored)
    clock = Clock(settings)
    con.execute(f"set TimeZone = {literal(settings.timezone or 'UTC')}")
    for side in (side for side, each in stored.items() if each.timezone != settings.timezone):
        for table, times in _TIMES.items():
            for name in times:
                con.execute(f"alter table {side}_{table} alter {name} type {settings.sql_type(Type.MOMENT)}")
    match_jobs(Duck(con, clock))
    con.execute("update old_schedule set job_id = new_id from renamed_jobs where job_id = old_id")
    totals = {row.pop("side"): row for row in _rows(con, queries.text("answers/diff_totals", clock))}
    counts: dict[str, int] = {}
    listed = {}
    for subject, changes in CHANGES.items():
        con.execute(f"create table {subject} as {queries.text(f'answers/diff_{subject}', clock)}")
        found = dict(con.execute(f"select change, count(*) from {subject} group by change").fetchall())
        counts |= {f"{subject}_{change}": found.get(change, 0) for change in changes}
        limited = "" if limit is None else f" limit {limit}"
        query = f"from {subject} where change = '{{}}' order by rowid{limited}"
        listed[subject] = [row for change in changes if change in found for row in _rows(con, query.format(change))]
    return Difference(settings, totals, counts, **listed)


def _common(old: Settings, new: Settings) -> Settings:
    """Returns the settings in which the two plans are compared. Raises InputError if they cannot be compared.

    If only one plan has a time zone, the other plan's times are read on that zone's clock.
    """
    if old.dated != new.dated:
        raise InputError("One plan has dates and the other has numbers for times, so they cannot be compared.")
    if not new.dated and old.time_unit != new.time_unit:
        raise InputError(f"One plan counts in {old.time_unit} and the other in {new.time_unit}. Use one time_unit.")
    return replace(new, timezone=new.timezone or old.timezone)


def _rows(con: duckdb.DuckDBPyConnection, query: str) -> list[Row]:
    names = [column[0] for column in con.execute(query).description]
    return [dict(zip(names, map(corrected, row), strict=True)) for row in con.fetchall()]
