"""Opens a stored plan, and reads what the plan records about itself."""

import os
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path

import duckdb

from engine.base.clock import Clock
from engine.base.database import connect
from engine.store.place import HELD_BY_WRITER, log_of
from engine.store.stand_ins import create_stand_ins, needing_stand_ins, table_queries
from engine.store.views import create_views
from engine.version import FORMAT_VERSION
from loaders import InputError, Problem, Settings, parse_value
from loaders.base.locks import has_writer
from loaders.base.names import first_line, shown
from loaders.base.plan_record import PlanRecord
from loaders.base.sql_text import file_literal, identifier, literal
from loaders.model.source import unreadable
from loaders.schema import Type
from loaders.settings import STORED, Given, combine

_NO_DATABASE = "This is not a DuckDB file. Give the file that `engine solve` wrote."
_NO_RESULTS = "This folder holds no results as TABLE/*.parquet. Give the plan's file, or the --out of a solve."


def open_plan(
    path: str | os.PathLike[str], *, solved: bool = False, as_stored: bool = False
) -> duckdb.DuckDBPyConnection:
    """Returns a read-only connection to a plan, in the plan's time zone. Scratch tables can go in `temp` or `memory`.

    With `solved`, a plan that has only its inputs is refused. Every table and column of the catalog can be read,
    because stand-ins replace those that the plan lacks. With `as_stored`, there are no stand-ins, and each name means
    just what it means in the file.
    """
    with ExitStack() as unless_opened:
        con = unless_opened.enter_context(connect(path))
        stem = Path(path).name.partition(".")[0]  # DuckDB's own name for the file, which a user's view may use.
        alias = "plan" if stem.lower() in ("", "main", "memory", "system", "temp") else stem
        settings = attach_plan(con, path, alias, solved=solved)
        _set_zone(con, settings)
        con.execute(f"use {identifier(alias)}.main")
        if not as_stored:
            _add_stand_ins(con, PlanRecord.of(settings), alias)
        unless_opened.pop_all()
    return con


def open_tables(
    path: str | os.PathLike[str], *, solved: bool = False, copied: bool = False, as_stored: bool = False
) -> duckdb.DuckDBPyConnection:
    """Returns a connection to a plan's file (see `open_plan`), or to a folder of results as TABLE/*.parquet.

    With `copied`, the tables of a folder are read into memory, and so have a `rowid`.
    """
    if not Path(path).expanduser().is_dir():
        return open_plan(path, solved=solved, as_stored=as_stored)
    with ExitStack() as unless_opened:
        con = unless_opened.enter_context(connect(path))
        settings = _read_folder(con, path, "memory", "table" if copied else "view")
        _set_zone(con, settings)
        if settings.get("results"):
            _add_views(con, PlanRecord.of(settings), os.fspath(path))
            if not as_stored:
                _add_stand_ins(con, PlanRecord.of(settings), "memory")
        unless_opened.pop_all()
    return con


def attach_folder(
    con: duckdb.DuckDBPyConnection, path: str | os.PathLike[str], alias: str, *, solved: bool = False
) -> dict[str, str | None]:
    """Attaches a folder of results as the database `alias`, and returns the rows of its table `settings`.

    Raises InputError if the folder holds no plan. With `solved`, the plan must also have results.
    """
    con.execute(f"attach ':memory:' as {identifier(alias)}")
    _read_folder(con, path, alias, "view")
    settings = recorded(con, alias, os.fspath(path))
    if not settings or (solved and not settings.get("results")):
        raise InputError(Problem(_NO_RESULTS, os.fspath(path)))
    return settings


def _read_folder(
    con: duckdb.DuckDBPyConnection, path: str | os.PathLike[str], database: str, kind: str
) -> dict[str, str | None]:
    """Makes a table or a view (as `kind` says) of each subfolder, and returns the rows of the table `settings`."""
    folder = Path(path).expanduser()
    home = f"{identifier(database)}.main"
    parts = {each.name: sorted(each.glob("[!._]*.parquet")) for each in folder.glob("[!._]*")}
    if not any(parts.values()):
        raise InputError(Problem(_NO_RESULTS, os.fspath(path)))
    for name, files in parts.items():
        if files:
            rows = f"read_parquet([{', '.join(map(file_literal, files))}], hive_partitioning = false)"
            try:
                con.execute(f"create {kind} {home}.{identifier(name)} as from {rows}")
            except duckdb.Error as error:
                raise unreadable(str(folder / name), error) from None
    return _rows(con, f"{home}.settings") if parts.get("settings") else {}


def _add_stand_ins(con: duckdb.DuckDBPyConnection, record: PlanRecord, database: str) -> None:
    if needing_stand_ins(record):
        # If the settings cannot be read, the code that reads them next reports the fault.
        with suppress(duckdb.CatalogException, duckdb.BinderException):
            settings, _ = _kind_of_time(con, database)
            create_stand_ins(con, record, settings, database)


def _add_views(con: duckdb.DuckDBPyConnection, record: PlanRecord, folder: str) -> None:
    try:
        settings = settings_of(con)
        form = "orders" if "lots" in record.results else "jobs"
        create_views(con, Clock(settings), form, stand_ins=table_queries(record, settings, "memory"))
    except (duckdb.CatalogException, duckdb.BinderException) as error:
        message = f"These results are not whole ({first_line(error)}). Restore them from a copy, or solve again."
        raise InputError(Problem(message, folder)) from None


def attach_plan(
    con: duckdb.DuckDBPyConnection, path: str | os.PathLike[str], alias: str, *, solved: bool = False
) -> dict[str, str | None]:
    """Attaches a plan read-only as `alias`, and returns the rows of its table `settings`.

    Raises InputError with the reason if the plan cannot be read. With `solved`, the plan must also have results.
    """
    name = os.fspath(path)
    file = Path(path).expanduser().absolute()
    if not file.exists():
        raise InputError(Problem("There is no such plan. Make it with `engine solve PLANT`, or check the path.", name))
    if not file.is_file():
        raise InputError(Problem(_NO_DATABASE, name))
    try:
        con.execute(f"attach {literal(str(file))} as {identifier(alias)} (type duckdb, read_only)")
    except duckdb.Error as error:
        raise InputError(Problem(_why_unreadable(file, error), name)) from None
    settings = recorded(con, alias, name)
    if not settings:
        message = "This DuckDB file is not a plan. If it holds a plant, give it as PLANT to `engine solve`."
        raise InputError(Problem(message, name))
    if solved and not settings.get("results"):
        raise InputError(Problem("It holds a plant, but no schedule yet. Run `engine solve` on it first.", name))
    return settings


def _why_unreadable(path: Path, error: duckdb.Error) -> str:
    if has_writer(path, error):
        return HELD_BY_WRITER
    if is_stray_log(error):
        return f"{log_of(path).name} beside it is left over from another file. Remove that, and try again."
    with path.open("rb") as file:
        if file.read(12)[8:] != b"DUCK":
            return _NO_DATABASE
    return f"It cannot be opened ({first_line(error)}). Restore it from a copy, or remove it and solve again."


def is_stray_log(error: duckdb.Error) -> bool:
    """Returns whether the error says that the write-ahead log beside a database belongs to another file."""
    return "WAL" in str(error) and "does not match" in str(error)


def recorded(con: duckdb.DuckDBPyConnection, database: str, name: str) -> dict[str, str | None]:
    """Returns the rows of the table `settings` in an attached database, or no rows if the database is not a plan.

    Raises InputError for a plan of a later format. `name` is the file's name for that message.
    """
    try:
        rows = _rows(con, f"{identifier(database)}.main.settings")
    except (duckdb.CatalogException, duckdb.BinderException):
        return {}
    version = rows.get("format_version")
    if version is None:
        return {}
    if not version.isdecimal() or int(version) > FORMAT_VERSION:
        message = (
            f"This plan has format {shown(version)}, and this engine reads up to format {FORMAT_VERSION}. "
            "Upgrade engine, or give another --db."
        )
        raise InputError(Problem(message, name))
    return rows


def settings_of(con: duckdb.DuckDBPyConnection, database: str | None = None) -> Settings:
    """Returns the settings of the plan that `con` has open, or has attached as `database`."""
    settings, now = _kind_of_time(con, database)
    if not now:
        return settings
    # The stored now is parsed like any input, because the user may have edited it.
    return replace(settings, now=parse_value(con, Type.MOMENT, now, settings))


def record_of(con: duckdb.DuckDBPyConnection) -> PlanRecord:
    """Returns what the plan that `con` has open records about itself."""
    return PlanRecord.of(_rows(con, "settings"))


def _kind_of_time(con: duckdb.DuckDBPyConnection, database: str | None) -> tuple[Settings, str | None]:
    """Returns the plan's settings without `now`, and the stored text of `now`.

    The type of the due dates shows whether the plant is dated.
    """
    prefix = f"{identifier(database)}.main." if database else ""
    rows = _rows(con, f"{prefix}settings")
    given = Given("table settings", {name: rows.get(name) for name in STORED})
    settings, _ = combine(con, [given])
    due_type = con.execute(f"select due from {prefix}products limit 0").description[0][1]
    return replace(settings, dated=str(due_type).startswith(("TIMESTAMP", "DATE"))), rows.get("now")


def _rows(con: duckdb.DuckDBPyConnection, table: str) -> dict[str, str | None]:
    return dict(con.execute(f"select name::varchar, value::varchar from {table}").fetchall())


def _set_zone(con: duckdb.DuckDBPyConnection, rows: dict[str, str | None]) -> None:
    settings, _ = combine(con, [Given("table settings", {"timezone": rows.get("timezone")})])
    con.execute(f"set global TimeZone = {literal(settings.timezone or 'UTC')}")
