"""A plant's settings: plant.toml, or the same names from a sheet, a table or the caller."""

import codecs
import json
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from typing import Any

import duckdb

from loaders import sections
from loaders.names import first_line, key, shown, suggestion
from loaders.problems import InputError, Problem
from loaders.schema import Type
from loaders.source import unreadable
from loaders.units import HeaderUnit
from loaders.zones import set_zone

UNIT_SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86400}
_CHOICES: dict[str, dict[str, tuple[str, ...]]] = {
    "time_unit": {
        "seconds": ("second", "sec", "s"),
        "minutes": ("minute", "min", "mins"),
        "hours": ("hour", "h", "hrs"),
        "days": ("day", "d"),
    },
    "date_order": {"dmy": (), "mdy": ()},
    "decimal_mark": {".": ("point", "dot"), ",": ("comma",)},
}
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
class Settings:
    """A further setting needs only its line here, with `_value` or `_words`."""

    time_unit: str = "minutes"
    dated: bool = False
    timezone: str | None = None
    now: Decimal | datetime | None = None
    date_order: str | None = None
    decimal_mark: str | None = None
    encoding: str | None = None
    columns: tuple[tuple[str, str, str], ...] = ()  # table, our column, the user's header or "" for none
    units: tuple[tuple[str, str, HeaderUnit], ...] = ()  # table, our column, the unit of its bare numbers
    tables: tuple[tuple[str, str], ...] = ()  # our table, and the user's file or sheet or "" for none
    due_time: str | None = _value(Type.TIME_OF_DAY)
    own_columns: tuple[str, ...] | None = _words()
    ignore_warnings: tuple[str, ...] | None = _words()
    safety_time: float | None = _value(Type.SPAN)
    closed_statuses: tuple[str, ...] | None = _words()
    blocked_statuses: tuple[str, ...] | None = _words()
    lot_period: float | None = _value(Type.SPAN)
    receipt_wait: float | None = _value(Type.SPAN)

    @property
    def unit_seconds(self) -> int:
        return UNIT_SECONDS[self.time_unit]

    def sql_type(self, type: Type) -> str:
        if type in (Type.MOMENT, Type.UNTIL):
            return "DECIMAL(18,6)" if not self.dated else "TIMESTAMPTZ" if self.timezone else "TIMESTAMP"
        return _SQL_TYPES.get(type, "VARCHAR")

    def headers(self, table: str) -> dict[str, str]:
        """The user's own headers in a table, by our column names."""
        return {column: header for name, column, header in self.columns if name == table}

    def units_of(self, table: str) -> dict[str, HeaderUnit]:
        return {column: unit for name, column, unit in self.units if name == table}

    def rows(self) -> list[tuple[str, str | None]]:
        """What a plan stores, so that its tables load again unchanged."""
        now = f"{self.now.normalize():f}" if isinstance(self.now, Decimal) else str(self.now) if self.now else None
        declared = [(name, _stored(value)) for name in _DECLARED if (value := getattr(self, name)) is not None]
        return [("time_unit", self.time_unit), ("timezone", self.timezone), ("now", now), *declared]


_DECLARED = {each.name: each.metadata["type"] for each in fields(Settings) if each.metadata}
NAMES = ("time_unit", "now", "timezone", "date_order", "decimal_mark", "encoding", *sections.NAMES, *_DECLARED)
STORED = ("time_unit", "timezone", *_DECLARED)  # What `combine` reads back from a plan. `now` needs the plant too.


def _stored(value: object) -> str:
    if isinstance(value, tuple):
        return json.dumps(value, ensure_ascii=False)
    return f"{value:.15g}" if isinstance(value, float) else str(value)


@dataclass(frozen=True)
class Given:
    """Settings as one place gives them, unchecked."""

    place: str
    values: Mapping[str, Any]


def read_toml(path: Path) -> Given:
    import tomllib

    from loaders.decoding import read_text

    try:
        return Given(path.name, tomllib.loads(read_text(path)))
    except OSError as error:
        raise unreadable(path.name, error) from None
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        remedy = 'Write one setting a line, with text in straight quotes: time_unit = "hours".'
        raise InputError(Problem(f"{first_line(error)}. {remedy}", path.name)) from None


def from_rows(place: str, rows: list[tuple[str, Any]]) -> Given:
    """Settings from name and value rows, in which `columns.jobs.duration` names a header."""
    values: dict[str, Any] = {}
    for name, value in rows:
        *tables, last = name.split(".")
        within = values
        for table in tables:
            within = within.setdefault(table, {})
            if not isinstance(within, dict):
                raise InputError(Problem(f"{shown(table)} is given twice. Keep one.", place))
        if within.setdefault(last, value) != value:
            raise InputError(Problem(f"{shown(name)} is given twice. Keep one.", place))
    return Given(place, values)


def combine(con: duckdb.DuckDBPyConnection, layers: list[Given]) -> tuple[Settings, Given | None]:
    """Checks the layers, of which later ones override earlier. `now` is returned unread, as it needs the plant."""
    names = {key(name): name for name in NAMES}
    chosen: dict[str, tuple[str, Any]] = {}
    problems = []
    for layer in layers:
        for name, value in layer.values.items():
            if key(str(name)) in names:
                chosen[names[key(str(name))]] = layer.place, value.strip() if isinstance(value, str) else value
            else:
                remedy = suggestion(str(name), NAMES) or f" The settings are {', '.join(NAMES)}."
                problems.append(Problem(f"{shown(name)} is not a setting.{remedy}", layer.place))
    settings, now = Settings(), None
    for name in filter(chosen.__contains__, NAMES):  # A duration is read after time_unit and decimal_mark.
        place, value = chosen[name]
        if value is None or (isinstance(value, str) and not value and name != "time_unit"):
            continue
        if name == "now":
            now = Given(place, {"now": value})
            continue
        try:
            settings = replace(settings, **{name: _checked(con, name, value, settings)})
        except InputError as error:
            problems += [replace(problem, file=place) for problem in error.problems]
    if problems:
        raise InputError(problems)
    return settings, now


def _checked(con: duckdb.DuckDBPyConnection, name: str, value: Any, settings: Settings) -> Any:
    if name in _DECLARED:
        return _list(name, value) if _DECLARED[name] is list else _cell(con, name, value, settings)
    if name in sections.NAMES:
        return sections.checked(name, value, NAMES)
    if name == "timezone":
        return set_zone(con, str(value))
    if name == "encoding":
        try:
            "a".encode(str(value))
            return codecs.lookup(str(value)).name
        except (LookupError, ValueError):
            raise InputError(f'encoding {shown(value)} is unknown. Use a name such as "cp1252".') from None
    for choice, others in _CHOICES[name].items():
        if key(str(value)) in (choice, *others):
            return choice
    raise InputError(f"{name} is {shown(value)}. Use one of {', '.join(map(shown, _CHOICES[name]))}.")


def _cell(con: duckdb.DuckDBPyConnection, name: str, value: Any, settings: Settings) -> Any:
    from loaders.values import parse_value

    try:
        return parse_value(con, _DECLARED[name], value, replace(settings, timezone=None))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _list(name: str, value: Any) -> tuple[str, ...]:
    """From a list, or from one cell that holds it as JSON or with commas between."""
    if isinstance(value, str):
        try:
            value = json.loads(value) if value.startswith("[") else value.replace(";", ",").split(",")
        except (ValueError, RecursionError):
            value = None
    words = value if isinstance(value, list | tuple | set) else [value]
    if not all(isinstance(each, str | int) for each in words):
        raise InputError(f'{name} needs a list of words in quotes, like {name} = ["one", "another"].')
    return tuple(filter(None, (str(each).strip() for each in words)))
