"""The tables history and delivery_history, which one plan in a file hands on to the next."""

from collections.abc import Mapping
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

import duckdb

from engine.base import queries
from engine.base.clock import Clock
from engine.store import catalog
from engine.store.naming import Naming
from engine.store.relation import Relation, StoredColumn
from loaders import Settings
from loaders.base.sql_text import identifier, literal
from loaders.base.zones import in_zone
from loaders.model.settings import UNIT_SECONDS

TABLES = tuple(each.name for each in catalog.HISTORY)
_USUAL_DAYS = 90
_MOST_DAYS = 36_500
_NEXT = "engine_next_history"


class OldHistory(NamedTuple):
    """The history in the file that is being replaced, and the time unit and zone in which it is written."""

    names: Mapping[str, str] = {}  # The name of each history table in that file.
    time_unit: str | None = None
    timezone: str | None = None


class History:
    """Writes the history through a cursor that uses the draft. The new plan's tables are in the database `memory`."""

    def __init__(self, cursor: duckdb.DuckDBPyConnection, naming: Naming, settings: Settings) -> None:
        self._cursor = cursor
        self._naming = naming
        self._settings = settings
        present = datetime.now(UTC)
        local = in_zone(present, settings.timezone) if settings.timezone else present.astimezone()
        self._solved_at = local.replace(tzinfo=None)

    def carry_over(self, old: OldHistory) -> None:
        """Makes both tables from the old rows that are recent enough, converted to the present time unit and zone."""
        days = _USUAL_DAYS if self._settings.history_days is None else min(self._settings.history_days, _MOST_DAYS)
        since = literal(str(self._solved_at - timedelta(days=days)))
        for table in catalog.HISTORY:
            self._cursor.execute(f"create table {_NEXT} as {table.empty_query(self._settings)}")
            if stored := old.names.get(table.name):
                if cells := self._cells(table, identifier(stored), old):
                    rows = f"select {', '.join(cells)} from {identifier(stored)}"
                    self._cursor.execute(f"insert into {_NEXT} by name from ({rows}) where solved_at > {since}")
                self._cursor.execute(f"drop table {identifier(stored)}")
            self._cursor.execute(f"alter table {_NEXT} rename to {self._naming[table.name]}")

    def add_this_solve(self) -> None:
        """Adds the rows for the present solve to both tables."""
        clock = Clock(self._settings)
        now = self._settings.now
        [(last,)] = self._cursor.execute(f"select max(solve_number) from {self._naming['history']}").fetchall()
        day = clock.moment(clock.ticks(now)) if isinstance(now, datetime) else self._solved_at
        this = {"solve_number": (last or 0) + 1, "solved_at": str(self._solved_at), "day": f"{day:%Y-%m-%d}"}
        of_this_plan = ", ".join(
            f"{name} as (from memory.main.{name})" for name in ("summary", "deliveries", "products")
        )
        for table in TABLES:
            rows = queries.text(f"history/{table}", clock, **this)
            self._cursor.execute(f"insert into {self._naming[table]} by name with {of_this_plan} from ({rows})")

    def _cells(self, table: Relation, stored: str, old: OldHistory) -> list[str]:
        """Returns an SQL expression for each column to keep of the old table `stored`. An empty list keeps nothing.

        Nothing is kept if the old plant had the other kind of time (numbers or dates), because it was another plant.
        """
        rows = self._cursor.sql(f"from {stored}")
        types = dict(zip(rows.columns, map(str, rows.types), strict=True))
        was_dated = types.get("now", "").startswith("TIMESTAMP")
        if "solved_at" not in types or was_dated != self._settings.dated:
            return []
        return [
            f"try_cast({self._converted(each, old)} as {each.sql_type(self._settings)}) as {identifier(each.name)}"
            for each in table.columns
            if each.name in types
        ]

    def _converted(self, column: StoredColumn, old: OldHistory) -> str:
        """Returns an SQL expression that gives the old column in the present time unit and zone."""
        name = identifier(column.name)
        settings = self._settings
        if column.holds == "time" and bool(old.timezone) != bool(settings.timezone):
            return f"timezone({literal(old.timezone or settings.timezone)}, {name})"
        if (
            column.holds == "duration"
            and settings.dated
            and old.time_unit in UNIT_SECONDS.keys() - {settings.time_unit}
        ):
            return f"{name} * {UNIT_SECONDS[old.time_unit]} / {settings.unit_seconds}"
        return name
