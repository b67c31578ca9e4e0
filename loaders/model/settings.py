"""A plant's settings, once they are checked."""

import json
from dataclasses import dataclass, field, fields
from datetime import datetime
from decimal import Decimal
from typing import Any

from loaders.base.units import HeaderUnit
from loaders.schema import Type

UNIT_SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86400}
OBJECTIVES = ("first-start", "mean-start", "earliness", "changeover")
_SQL_TYPES = {
    Type.SPAN: "DOUBLE",
    Type.COUNT: "INTEGER",
    Type.RANK: "INTEGER",
    Type.STEP: "DECIMAL(18,6)",
    Type.QUANTITY: "DECIMAL(38,12)",
    Type.SIGNED_QUANTITY: "DECIMAL(38,12)",
    Type.SHARE: "DECIMAL(18,12)",
    Type.YES_NO: "BOOLEAN",
    Type.TIME_OF_DAY: "TIME",
}


def _value(type: Type) -> Any:
    """Declares a setting that is read like a cell of this type, and stored with the plan. It is None unless set."""
    return field(default=None, metadata={"type": type})


def _words() -> Any:
    """Declares a setting that is a list of words, and stored with the plan. It is None unless set."""
    return field(default=None, metadata={"type": list})


@dataclass(frozen=True)
class TableQuery:
    """A section [queries.TABLE] of the settings."""

    table: str
    sql: str  # A select, or the name of a file that holds a select.
    source: str | None = field(default=None, repr=False)  # The address of a database, which may hold a password.

    @property
    def name(self) -> str:
        return f"[queries.{self.table}]"


@dataclass(frozen=True)
class Settings:
    """The settings of a plant. To add a setting, add one line here that calls `_value` or `_words`."""

    time_unit: str = "minutes"
    dated: bool = False
    timezone: str | None = None
    now: Decimal | datetime | None = None
    date_order: str | None = None
    decimal_mark: str | None = None
    encoding: str | None = None
    system: str | None = None  # The name of the ERP system that the files come from, or "none".
    columns: tuple[tuple[str, str, str], ...] = ()  # Each is (table, our column, the user's header or "" for none).
    units: tuple[tuple[str, str, HeaderUnit], ...] = ()  # Each is (table, our column, the unit of its bare numbers).
    tables: tuple[tuple[str, str], ...] = ()  # Each is (our table, the user's file or sheet or "" for none).
    queries: tuple[TableQuery, ...] = ()  # A loaded plant has no queries, because it holds their results.
    due_time: str | None = _value(Type.TIME_OF_DAY)
    own_columns: tuple[str, ...] | None = _words()
    ignore_warnings: tuple[str, ...] | None = _words()
    safety_time: float | None = _value(Type.SPAN)
    closed_statuses: tuple[str, ...] | None = _words()
    blocked_statuses: tuple[str, ...] | None = _words()
    lot_period: float | None = _value(Type.SPAN)
    receipt_wait: float | None = _value(Type.SPAN)
    min_shipment: Decimal | None = _value(Type.SHARE)
    objective: str | None = _value(Type.CHOICE)  # One of OBJECTIVES.
    max_early: float | None = _value(Type.SPAN)
    on_time_target: Decimal | None = _value(Type.SHARE)
    spread: Decimal | None = _value(Type.SHARE)
    downtime: Decimal | None = _value(Type.SHARE)
    repair_time: float | None = _value(Type.SPAN)
    history_days: int | None = _value(Type.RANK)

    @property
    def unit_seconds(self) -> int:
        return UNIT_SECONDS[self.time_unit]

    def sql_type(self, type: Type) -> str:
        """Returns the SQL type in which this plant keeps a column of `type`."""
        if type in (Type.MOMENT, Type.UNTIL):
            if not self.dated:
                return "DECIMAL(18,6)"
            return "TIMESTAMPTZ" if self.timezone else "TIMESTAMP"
        return _SQL_TYPES.get(type, "VARCHAR")

    def headers(self, table: str) -> dict[str, str]:
        """Returns the headers that `[columns.TABLE]` gives for a table, by our column names."""
        return {column: header for name, column, header in self.columns if name == table}

    def units_of(self, table: str) -> dict[str, HeaderUnit]:
        """Returns the units that `[units.TABLE]` gives for a table, by our column names."""
        return {column: unit for name, column, unit in self.units if name == table}

    def rows(self) -> list[tuple[str, str | None]]:
        """Returns the rows of name and value that a plan stores, so that the plan's tables load again unchanged."""
        now = None
        if isinstance(self.now, Decimal):
            now = f"{self.now.normalize():f}"
        elif self.now:
            now = str(self.now)
        values = {name: getattr(self, name) for name in DECLARED}
        declared = [(name, _stored(value)) for name, value in values.items() if value is not None]
        return [("time_unit", self.time_unit), ("timezone", self.timezone), ("now", now), *declared]


# The type of each setting that is declared with `_value` or `_words`, by the setting's name.
DECLARED = {each.name: each.metadata["type"] for each in fields(Settings) if each.metadata}


def _stored(value: object) -> str:
    """Returns a setting's value as the text that a plan stores. A Decimal is a share, and is stored in percent."""
    if isinstance(value, tuple):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, Decimal):
        return f"{(100 * value).normalize():f}%"
    return f"{value:.15g}" if isinstance(value, float) else str(value)
