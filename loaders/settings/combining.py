"""Checking and combining the settings of plant.toml, of a sheet or table, and of the caller."""

import codecs
import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import duckdb

from loaders.base.names import first_line, key, shown, suggestion
from loaders.base.problems import InputError, Problem
from loaders.base.zones import set_zone
from loaders.cells.values import parse_value
from loaders.formats.decoding import read_text
from loaders.model.settings import DECLARED, OBJECTIVES, Settings
from loaders.model.source import unreadable
from loaders.settings import sections
from loaders.systems import NO_SYSTEM, SYSTEMS

# For each setting that is a choice, its values, and the other spellings of each value.
_CHOICES: dict[str, dict[str, tuple[str, ...]]] = {
    "time_unit": {
        "seconds": ("second", "sec", "s"),
        "minutes": ("minute", "min", "mins"),
        "hours": ("hour", "h", "hrs"),
        "days": ("day", "d"),
    },
    "date_order": {"dmy": (), "mdy": ()},
    "decimal_mark": {".": ("point", "dot"), ",": ("comma",)},
    "system": {name: (key(name),) for name in (*SYSTEMS, NO_SYSTEM)},
    "objective": {name: (key(name),) for name in OBJECTIVES},
}
_ON_READING = ("date_order", "decimal_mark", "encoding", "system")
NAMES = ("time_unit", "now", "timezone", *_ON_READING, *sections.NAMES, *DECLARED)
# The settings that `combine` reads back from a plan. `now` is not among them, because reading `now` needs the plant.
STORED = ("time_unit", "timezone", *DECLARED)


@dataclass(frozen=True)
class Given:
    """Settings as one place gives them, unchecked."""

    place: str
    values: Mapping[str, Any]


def read_toml(path: Path) -> Given:
    import tomllib

    try:
        return Given(path.name, tomllib.loads(read_text(path)))
    except OSError as error:
        raise unreadable(path.name, error) from None
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        remedy = 'Write one setting a line, with text in straight quotes: time_unit = "hours".'
        raise InputError(Problem(f"{first_line(error)}. {remedy}", path.name)) from None


def from_rows(place: str, rows: list[tuple[str, Any]]) -> Given:
    """Returns the settings in rows of name and value. `place` is what messages call the sheet or table.

    A name with full stops is a line of a section. For example, `columns.jobs.duration` is `duration` under
    `[columns.jobs]`.
    """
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
    """Checks the layers of settings, of which a later layer overrides an earlier one. Raises InputError for faults.

    Returns the settings, and the setting `now` or None. `now` is returned unread, because reading it needs the plant.
    """
    names = {key(name): name for name in NAMES}
    chosen: dict[str, tuple[str, Any]] = {}  # For each setting, the place that gives it, and its value.
    problems = []
    for layer in layers:
        for name, value in layer.values.items():
            if setting := names.get(key(str(name))):
                stripped = value.strip() if isinstance(value, str) else value
                chosen[setting] = (layer.place, stripped)
            else:
                remedy = suggestion(str(name), NAMES) or f" The settings are {', '.join(NAMES)}."
                problems.append(Problem(f"{shown(name)} is not a setting.{remedy}", layer.place))
    settings = Settings()
    now = None
    for name in NAMES:  # In this order, a duration is read after time_unit and decimal_mark.
        if name not in chosen:
            continue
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
    """Returns one setting's value as `Settings` holds it, or raises InputError. `settings` has the earlier settings."""
    if name in DECLARED and name not in _CHOICES:
        return _list(name, value) if DECLARED[name] is list else _cell(con, name, value, settings)
    if name in sections.NAMES:
        return sections.checked(name, value, NAMES)
    if name == "timezone":
        return set_zone(con, str(value))
    if name == "encoding":
        try:
            "a".encode(str(value))  # This refuses a codec that is not for text, such as base64.
            return codecs.lookup(str(value)).name
        except (LookupError, ValueError):
            raise InputError(f'encoding {shown(value)} is unknown. Use a name such as "cp1252".') from None
    for choice, others in _CHOICES[name].items():
        if key(str(value)) in (choice, *others):
            return choice
    raise InputError(f"{name} is {shown(value)}. Use one of {', '.join(map(shown, _CHOICES[name]))}.")


def _cell(con: duckdb.DuckDBPyConnection, name: str, value: Any, settings: Settings) -> Any:
    """Returns the value of a setting that is read by the rules for a cell."""
    try:
        return parse_value(con, DECLARED[name], value, replace(settings, timezone=None))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _list(name: str, value: Any) -> tuple[str, ...]:
    """Returns the words of a setting, from a list or from one text that is JSON or has commas between the words."""
    if isinstance(value, str):
        try:
            value = json.loads(value) if value.startswith("[") else value.replace(";", ",").split(",")
        except (ValueError, RecursionError):
            value = None
    words = value if isinstance(value, list | tuple | set) else [value]
    if not all(isinstance(each, str | int) for each in words):
        raise InputError(f'{name} needs a list of words in quotes, like {name} = ["one", "another"].')
    return tuple(filter(None, (str(each).strip() for each in words)))
