"""Opening a stored plan, and what it says about itself."""

import os
from dataclasses import replace
from pathlib import Path

import duckdb

from engine.backends.duck import connect
from engine.store.place import HELD_BY_WRITER, log_of
from engine.version import FORMAT_VERSION
from loaders import InputError, Problem, Settings, parse_value
from loaders.names import first_line, shown
from loaders.queries import identifier, literal
from loaders.schema import Type
from loaders.settings import Given, combine


def open_plan(path: str | os.PathLike[str]) -> duckdb.DuckDBPyConnection:
    """A read-only connection to a plan, in its time zone. Scratch tables can go in `temp` or `memory`."""
    con = connect()
    try:
        stem = Path(path).name.partition(".")[0]
        alias = "plan" if stem.lower() in ("", "main", "memory", "system", "temp") else stem
        attach_plan(con, path, alias)
        con.execute(f"use {identifier(alias)}.main")
        con.execute(f"set global TimeZone = {literal(settings_of(con).timezone or 'UTC')}")
    except BaseException:
        con.close()
        raise
    return con


def attach_plan(con: duckdb.DuckDBPyConnection, path: str | os.PathLike[str], alias: str) -> None:
    """Attaches a plan read-only, or says why it cannot be read."""
    name, file = os.fspath(path), Path(path).expanduser().absolute()
    if not file.exists():
        raise InputError(Problem("There is no such plan. Make it with `engine solve PLANT`, or check the path.", name))
    if not is_database(file):
        raise InputError(Problem("This is not a DuckDB file. Give the file that `engine solve` wrote.", name))
    try:
        con.execute(f"attach {literal(str(file))} as {identifier(alias)} (type duckdb, read_only)")
    except duckdb.Error as error:
        message = f"It cannot be opened ({first_line(error)}). Restore it from a copy, or remove it and solve again."
        if is_stray_log(error):
            message = f"{log_of(file).name} beside it is left over from another file. Remove that, and try again."
        elif any(sign in str(error) for sign in ("set lock", "already attached", "handle conflict", "another process")):
            message = HELD_BY_WRITER
        raise InputError(Problem(message, name)) from None
    if not recorded(con, alias, name):
        message = "This DuckDB file is not a plan. If it holds a plant, give it as PLANT to `engine solve`."
        raise InputError(Problem(message, name))


def is_database(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(12)[8:] == b"DUCK"


def is_stray_log(error: duckdb.Error) -> bool:
    return "WAL" in str(error) and "does not match" in str(error)


def recorded(con: duckdb.DuckDBPyConnection, database: str, name: str) -> dict[str, str | None]:
    """The `settings` of an attached plan, or nothing if it is no plan. Refuses a plan of a later format."""
    try:
        rows = _rows(con, f"{identifier(database)}.main.settings")
    except (duckdb.CatalogException, duckdb.BinderException):
        return {}
    if (version := rows.get("format_version")) is None:
        return {}
    if not version.isdecimal() or int(version) > FORMAT_VERSION:
        message = (
            f"This plan has format {shown(version)}, and this engine reads up to format {FORMAT_VERSION}. "
            "Upgrade engine, or give another --db."
        )
        raise InputError(Problem(message, name))
    return rows


def settings_of(con: duckdb.DuckDBPyConnection, database: str | None = None) -> Settings:
    """The settings of the plan that `con` has open, or has attached as `database`."""
    prefix = f"{identifier(database)}.main." if database else ""
    rows = _rows(con, f"{prefix}settings")
    given = Given("table settings", {name: rows.get(name) for name in ("time_unit", "timezone")})
    settings, _ = combine(con, [given])
    due = con.execute(f"select due from {prefix}products limit 0").description[0][1]
    settings = replace(settings, dated=str(due).startswith(("TIMESTAMP", "DATE")))
    if not (now := rows.get("now")):
        return settings
    with connect() as scratch:  # Someone may have edited it, so it is read like any other input.
        return replace(settings, now=parse_value(scratch, Type.MOMENT, now, settings))


def _rows(con: duckdb.DuckDBPyConnection, table: str) -> dict[str, str | None]:
    return dict(con.execute(f"select name::varchar, value::varchar from {table}").fetchall())
