"""The views of a plan."""

import duckdb

from engine import queries
from engine.clock import Clock
from engine.store import catalog


def create_views(con: duckdb.DuckDBPyConnection, clock: Clock) -> list[str]:
    """Makes each view of the catalog from `sql/views/NAME.sql`, in the current database. Returns their names."""
    for view in catalog.VIEWS:
        query = queries.text(f"views/{view.name}", clock, zone=clock.settings.timezone)
        con.execute(f"create or replace view {view.name} as\n{query}")
    return [view.name for view in catalog.VIEWS]
