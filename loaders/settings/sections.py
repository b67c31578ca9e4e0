"""The sections of plant.toml that describe the user's data: [tables], [columns.X], [units.X] and [queries.X]."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from loaders.base import units
from loaders.base.names import key, shown, suggestion
from loaders.base.problems import InputError, Problem
from loaders.model.settings import TableQuery
from loaders.schema import LEVEL, OUTLINE, TABLES, Column, Table, Type

NAMES = ("tables", "columns", "units", "queries")


def checked(section: str, value: Any, settings: Iterable[str]) -> tuple[Any, ...]:
    """Returns the section's lines as `Settings` holds them. Raises InputError for every faulty line.

    `settings` has the names of all settings. In TOML, a setting that is written below a section falls into that
    section, and the message then says to move the setting.
    """
    problems: list[str] = []
    misplaced = {key(name) for name in settings}
    found: list[Any]
    if section == "queries":
        found = _queries(value, misplaced, problems)
    elif section == "tables":
        found = _tables(value, misplaced, problems)
    elif section == "columns":
        found = _by_column(section, 'duration = "Hours"', value, _header, misplaced, problems)
    else:
        found = _by_column(section, 'duration = "hours"', value, _unit, misplaced, problems)
    if problems:
        raise InputError(map(Problem, problems))
    return tuple(found)


def _tables(given: Any, misplaced: set[str], problems: list[str]) -> list[tuple]:
    """Returns (our table, the user's file or sheet) for each line of [tables]. Faults are added to `problems`."""
    if not isinstance(given, Mapping):
        raise InputError('Give your files or sheets under [tables], like orders = "Sales Orders.xlsx".')
    found = []
    for name, address in given.items():
        table = _table(name)
        if table is None:
            remedy = suggestion(str(name), TABLES) or f" Put one of {', '.join(TABLES)} on the left."
            if key(str(name)) in misplaced:
                remedy = " Move this setting above [tables]."
            problems.append(f"[tables]: {shown(name)} is not one of our tables.{remedy}")
        elif not isinstance(address, str | int):
            problems.append(f"[tables]: {name} needs the name of your file or sheet, as text in quotes.")
        else:
            found.append((table.name, str(address).strip()))
    return found


def _queries(given: Any, misplaced: set[str], problems: list[str]) -> list[TableQuery]:
    """Returns the query of each section [queries.TABLE]. Faults are added to `problems`.

    No message here shows a value, because a value may hold a password.
    """
    if not isinstance(given, Mapping):
        raise InputError('Give a query for each table: [queries.orders], then sql = "select ...".')
    found: dict[str, TableQuery] = {}
    for name, section in given.items():
        table = _table(name)
        if table is None:
            remedy = suggestion(str(name), TABLES) or " Give a query for each table, like [queries.orders]."
            problems.append(f"[queries.{name}] names no table.{remedy}")
            continue
        lines = section if isinstance(section, Mapping) else {"sql": section}
        values = {key(str(left)): value for left, value in lines.items()}
        for left in lines:
            if key(str(left)) in ("sql", "source"):
                continue
            remedy = " A query has only sql and source."
            if key(str(left)) in misplaced:
                remedy = " Move this setting above the first line in square brackets."
            problems.append(f"[queries.{name}]: {shown(left)} does not belong here.{remedy}")
        sql = values.get("sql")
        source = values.get("source")
        if not isinstance(sql, str) or not sql.strip():
            problems.append(f"[queries.{name}] needs sql: a select, or the name of a .sql file, as text in quotes.")
        elif source is not None and not (isinstance(source, str) and source.strip()):
            problems.append(f"[queries.{name}]: source needs the address of a database, as text in quotes.")
        elif table.name in found:
            problems.append(f"The table {table.name} has two queries. Keep one.")
        else:
            found[table.name] = TableQuery(table.name, sql.strip(), source and source.strip())
    return list(found.values())


def _by_column(
    section: str,
    example: str,
    given: Any,
    read: Callable[[Column, Any], object],
    misplaced: set[str],
    problems: list[str],
) -> list[tuple]:
    """Returns (table, column, value) for each line of [columns.TABLE] or [units.TABLE].

    `read` checks and converts one value. `example` is a line that a message shows. Faults are added to `problems`.
    """
    if not isinstance(given, Mapping) or not all(isinstance(each, Mapping) for each in given.values()):
        what = "your headers" if section == "columns" else section
        raise InputError(f"Give {what} table by table: [{section}.jobs], then {example}.")
    found = []
    for name, values in given.items():
        table = _table(name)
        if table is None:
            problems.append(f"[{section}.{name}] names no table.{suggestion(str(name), TABLES)}")
            continue
        ours = {key(column.name): column for column in table.columns}
        if table.name == "bom":
            ours |= {each: Column(each, Type.ID, "") for each in (LEVEL, OUTLINE)}
        names = [column.name for column in ours.values()]
        for left, value in values.items():
            column = ours.get(key(str(left)))
            if column is None:
                remedy = suggestion(str(left), names) or f" Put one of {', '.join(names)} on the left."
                if key(str(left)) in misplaced:
                    remedy = " Move this setting above the first line in square brackets."
                problems.append(f"[{section}.{name}]: {shown(left)} is not a column of {table.name}.{remedy}")
                continue
            try:
                found.append((table.name, column.name, read(column, value)))
            except InputError as error:
                problems.append(f"[{section}.{name}]: {error}")
    return found


def _table(name: object) -> Table | None:
    return next((table for table in TABLES.values() if key(table.name) == key(str(name))), None)


def _header(column: Column, header: Any) -> str:
    if not isinstance(header, str | int) or (column.required and not str(header).strip()):
        raise InputError(f"{column.name} needs your header, as text in quotes.")
    return str(header).strip()


def _unit(column: Column, text: Any) -> units.HeaderUnit:
    if column.type not in (Type.SPAN, Type.SHARE):
        raise InputError(f"{column.name} is neither a duration nor a share, so it takes no unit.")
    measure = units.measure(str(text))
    is_share = column.type is Type.SHARE
    if measure.unit is None or measure.subject or is_share != (measure.unit is units.PERCENT):
        forms = '"%"' if is_share else '"days", "hours", "minutes", "seconds", "pcs/h" or "h/100"'
        raise InputError(f"{shown(text)} is not a unit of {column.name}. Use {forms}.")
    return measure.unit
