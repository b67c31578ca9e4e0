"""What changed between two plans."""

import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import duckdb

from engine import queries
from engine.clock import Clock
from engine.database import connect
from engine.store import attach_plan, catalog, settings_of
from engine.store.stand_ins import table_query
from loaders import InputError, Settings
from loaders.names import first_line
from loaders.plan_record import PlanRecord
from loaders.queries import literal
from loaders.schema import Type
from loaders.zones import corrected

Row = dict[str, Any]
CHANGES = {"products": ("slipped", "advanced", "redated", "gained", "lost"), "jobs": ("moved", "added", "removed")}
# What is compared: plain columns, then times.
_COLUMNS = {
    "schedule": (("job_id", "element_id", "unit"), ("start_at", "finish_at")),
    "deliveries": (("product_id",), ("due_at", "finish_at")),
}


@dataclass
class Difference:
    settings: Settings  # whose time unit and zone the figures are in
    totals: dict[str, Row]  # by "old" and "new"
    counts: dict[str, int]  # by names such as "products_slipped"
    products: list[Row]
    jobs: list[Row]


def compare(old: str | os.PathLike[str], new: str | os.PathLike[str], limit: int | None = None) -> Difference:
    """Lists up to `limit` products or jobs for each kind of change, and counts them all."""
    with connect() as con:
        aliases = {"old": "old_plan", "new": "new_plan"}
        records = {"old_plan": PlanRecord.of(attach_plan(con, old, aliases["old"], solved=True))}
        if Path(new).expanduser().exists() and Path(new).expanduser().samefile(Path(old).expanduser()):
            aliases["new"] = aliases["old"]  # DuckDB attaches a file only once.
        else:
            records["new_plan"] = PlanRecord.of(attach_plan(con, new, aliases["new"], solved=True))
        try:
            return _compare(con, aliases, records, limit)
        except (duckdb.CatalogException, duckdb.BinderException, duckdb.ConversionException) as error:
            raise InputError(f"A table of one plan has been altered ({first_line(error)}). Solve it again.") from None


def _compare(
    con: duckdb.DuckDBPyConnection, aliases: dict[str, str], records: dict[str, PlanRecord], limit: int | None
) -> Difference:
    settings = _common(*(settings_of(con, alias) for alias in aliases.values()))
    clock = Clock(settings)
    con.execute(f"set TimeZone = {literal(settings.timezone or 'UTC')}")
    for side, alias in aliases.items():
        for table, (plain, times) in _COLUMNS.items():
            casts = [f"cast({name} as {settings.sql_type(Type.MOMENT)}) as {name}" for name in times]
            rows = table_query(catalog.RELATIONS[table], records[alias], settings, alias)
            con.execute(f"create view {side}_{table} as select {', '.join([*plain, *casts])} from ({rows})")
    totals = {row.pop("side"): row for row in _rows(con, queries.text("answers/diff_totals", clock))}
    counts: dict[str, int] = {}
    listed = {}
    for subject, changes in CHANGES.items():
        con.execute(f"create table {subject} as {queries.text(f'answers/diff_{subject}', clock)}")
        found = dict(con.execute(f"select change, count(*) from {subject} group by change").fetchall())
        counts |= {f"{subject}_{change}": found.get(change, 0) for change in changes}
        rows = f"from {subject} where change = '{{}}' order by rowid" + ("" if limit is None else f" limit {limit}")
        listed[subject] = [row for change in changes if change in found for row in _rows(con, rows.format(change))]
    return Difference(settings, totals, counts, **listed)


def _common(old: Settings, new: Settings) -> Settings:
    """Where only one plan has a time zone, the other's times are read on that zone's clock."""
    if old.dated != new.dated:
        raise InputError("One plan has dates and the other has numbers for times, so they cannot be compared.")
    if not new.dated and old.time_unit != new.time_unit:
        raise InputError(f"One plan counts in {old.time_unit} and the other in {new.time_unit}. Use one time_unit.")
    return replace(new, timezone=new.timezone or old.timezone)


def _rows(con: duckdb.DuckDBPyConnection, query: str) -> list[Row]:
    names = [column[0] for column in con.execute(query).description]
    return [dict(zip(names, map(corrected, row), strict=True)) for row in con.fetchall()]
