"""A database of its own for a select over files, in which the select can read nothing else and write nothing."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import duckdb

from loaders.base.problems import InputError
from loaders.base.sql_text import identifier, literal
from loaders.formats.relations import parquet_rows
from loaders.model.source import Workspace
from loaders.selects.statement import TableName

_SHUT: dict[str, Any] = {
    "autoinstall_known_extensions": False,
    "allow_community_extensions": False,
    "allow_persistent_secrets": False,
    "python_enable_replacements": False,
    "threads": 1,  # The rows then come in the same order at every run, and so the plan is the same.
}


def run(space: Workspace, select: str, tables: Mapping[TableName, str]) -> tuple[str, list[str]]:
    """Runs the select in a sandbox. Returns a relation of the workspace with the result's rows, and their headers.

    `tables` has a relation of the workspace for each name that the select reads.
    """
    result = space.file()
    with _sandbox(space, tables) as con:
        con.execute(f"set allowed_paths = [{literal(str(result))}]")
        con.execute("set enable_external_access = false")
        con.execute("set lock_configuration = true")
        if [statement.type for statement in con.extract_statements(select)] != [duckdb.StatementType.SELECT]:
            raise InputError("This is not one plain select. A pivot needs its values listed after `in`.")
        headers = list(con.sql(select).columns)
        copy = f"copy ({select}\n) to {literal(str(result))} (format parquet, use_tmp_file false)"
        con.execute(copy)
    return parquet_rows([result], nested=False), headers


@contextmanager
def _sandbox(space: Workspace, tables: Mapping[TableName, str]) -> Iterator[duckdb.DuckDBPyConnection]:
    """Opens a new database that holds a copy of each table, with the workspace's memory limit and time zone."""
    [(memory, zone)] = space.con.execute(
        "select current_setting('memory_limit'), current_setting('TimeZone')"
    ).fetchall()
    with duckdb.connect(config=_SHUT | {"memory_limit": memory, "temp_directory": str(space.file())}) as con:
        con.execute(f"set enable_progress_bar = false; set TimeZone = {literal(zone)}")
        for name, relation in tables.items():
            copy = space.file()
            space.con.execute(f"copy (from {relation}) to {literal(str(copy))} (format parquet)")
            if len(name) > 1:
                con.execute(f"create schema if not exists {identifier(name[0])}")
            rows = parquet_rows([copy], nested=False)
            con.execute(f"create table {'.'.join(map(identifier, name))} as from {rows}")
        yield con
