"""Sources that bring their own types: Parquet, data frames, and the tables of another DuckDB file."""

from pathlib import Path
from typing import Any

import duckdb

from loaders.base.locks import has_writer
from loaders.base.names import first_line
from loaders.base.origin import Origin
from loaders.base.problems import InputError, Problem
from loaders.base.sql_text import file_literal, identifier, literal
from loaders.model.source import Field, Source, Workspace, unreadable
from loaders.schema import JOB_FORM, Table


def parquet(space: Workspace, table: Table, name: str, files: list[Path], head: int | None, nested: bool) -> Source:
    """Returns Parquet files as one source. With `head`, a table of the job form has only its first `head` rows."""
    relation = parquet_rows(files, nested)
    if head is not None and table.name in JOB_FORM:
        relation = f"(from {relation} limit {int(head)})"
    return described(space, table, Origin(name, parquet=files, nested=nested), relation)


def parquet_rows(files: list[Path], nested: bool) -> str:
    """Returns SQL that reads Parquet files. With `nested`, a folder such as `element_id=Lathe` gives a column."""
    hive = "hive_partitioning = true, hive_types_autocast = false" if nested else "hive_partitioning = false"
    return f"read_parquet([{', '.join(map(file_literal, files))}], union_by_name = {len(files) > 1}, {hive})"


def frame(space: Workspace, table: Table, data: Any) -> Source:
    """Returns a data frame or an Arrow table as a source."""
    origin = Origin(f"table {table.name}")
    view = space.name()
    if hasattr(data, "reset_index") and any(name is not None and name not in data for name in data.index.names):
        data = data.reset_index()  # In pandas, a named index counts as a column.
    elif hasattr(data, "read_all"):
        data = data.read_all()  # An Arrow stream can be read only once.
    try:
        space.con.register(view, data)
    except duckdb.Error as error:
        if not hasattr(data, "columns"):
            message = f"A {type(data).__name__} is not a table. Give a pandas or polars data frame, or an Arrow table."
            raise InputError(Problem(message, origin.name)) from None
        raise unreadable(origin.name, error) from None
    space.callback(space.con.unregister, view)
    headers = list(getattr(data, "column_names", None) or getattr(data, "columns", ()))
    return described(space, table, origin, view, [str(header) for header in headers])


def attach(space: Workspace, path: Path) -> dict[str, str]:
    """Attaches a database read-only. Returns the relation of each table and view, by name."""
    alias = space.name()
    try:
        space.con.execute(f"attach {literal(str(path.absolute()))} as {alias} (type duckdb, read_only)")
    except duckdb.Error as error:
        if has_writer(path, error):
            message = f"Another connection has it open for writing. Close that and try again. ({first_line(error)})"
            raise InputError(Problem(message, path.name)) from None
        raise unreadable(path.name, error) from None
    space.on_exit(f"detach {alias}")
    names = space.con.execute(
        f"select table_name from information_schema.tables where table_catalog = '{alias}' and table_schema = 'main'"
    )
    return {name: f"{alias}.main.{identifier(name)}" for (name,) in sorted(names.fetchall())}


def described(
    space: Workspace, table: Table, origin: Origin, relation: str, headers: list[str] | None = None
) -> Source:
    """Returns a relation as a source, with the SQL types that DuckDB describes.

    `headers` replaces the relation's own column names, if it has one header for each column. In the source, the columns
    are renamed by position, so that no header can clash with a name of ours.
    """
    source = Source(table, origin, relation, [])
    columns = space.read(source, lambda relation: f"describe from {relation}")
    if not headers or len(headers) != len(columns):
        headers = [name for name, *_ in columns]
    source.fields = [Field(headers[index], f"raw.c{index}", column[1]) for index, column in enumerate(columns)]
    by_position = ", ".join(f"c{index}" for index in range(len(columns)))
    source.relation = f"(from {relation} as given ({by_position}))"
    return source
