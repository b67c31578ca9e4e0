"""Chooses which tables of a plan an export writes, and in what order. `Exported` is what an export reports."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import duckdb

from engine.store import catalog, record_of
from engine.store.stand_ins import stored_names
from loaders import InputError
from loaders.base.names import shown, suggestion
from loaders.base.sql_text import identifier

_FIRST = ("summary", "deliveries", "order_status", "actions", "schedule", "launches")
# People read these tables, so their rows are sorted in the order of the work.
_ORDER = {
    "deliveries": "lateness desc, due_at, product_id, job_id",
    "schedule": "element_id, unit, start_at, finish_at, job_id",
    "launches": "start_at, job_id",
    "resource_use": "element_id, start_at, job_id",
    "runs": "element_id, run, unit",
    "work_orders": "start_at, work_order_id",
    "purchases": "order_at, item_id, need_at, quantity",
}


@dataclass
class Exported:
    path: Path | str  # For a database, it is the address with no password.
    rows: dict[str, int] = field(default_factory=dict)  # The number of rows written, by table.
    warnings: list[str] = field(default_factory=list)


def usual_tables(con: duckdb.DuckDBPyConnection, present: list[str]) -> list[str]:
    """Returns the names of the tables to export by default: results, views, and the inputs that have rows.

    `present` lists the tables in the file. If a table of the user's has the usual name of one of the plan's own, a
    temporary view gives the plan's table that name again.
    """
    stored = stored_names(record_of(con)) if "settings" in present else {name: name for name in present}
    ours = [name for name in catalog.RELATIONS if stored.get(name) in present]
    for name in (name for name in ours if stored[name] != name):
        con.execute(f"create temporary view {name} as from {identifier(stored[name])}")
    results = [name for name in ours if name not in catalog.STORED_INPUTS]
    inputs = [name for name in ours if name in catalog.STORED_INPUTS and con.table(name).limit(1).fetchall()]
    return [name for name in dict.fromkeys([*_FIRST, *results, *inputs]) if name in ours]


def named_tables(tables: Sequence[str], present: list[str]) -> list[str]:
    """Returns the tables that the user named, spelt as in `present`. Raises InputError for an unknown name."""
    known = {name.lower(): name for name in present}
    for name in tables:
        if name.lower() not in known:
            remedy = suggestion(name, present) or f" The tables are {', '.join(present)}."
            raise InputError(f"The plan has no table {shown(name)}.{remedy}")
    return list(dict.fromkeys(known[name.lower()] for name in tables))


def ordered(table: str) -> str:
    """Returns a query for all the rows of the table, sorted if _ORDER has an order for the table."""
    return f"from {identifier(table)}" + (f" order by {_ORDER[table]}" if table in _ORDER else "")
