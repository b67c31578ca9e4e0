"""Cutting a Parquet table into slices that separate processes can load, each by the rules of the whole table."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import duckdb

from loaders.base.origin import Origin
from loaders.base.problems import Problem
from loaders.base.sql_text import file_literal, identifier, literal
from loaders.cells import tables
from loaders.formats import relations
from loaders.model.settings import Settings
from loaders.model.source import Workspace, unreadable
from loaders.naming.headers import arrange
from loaders.schema import TABLES


@dataclass(frozen=True)
class Slice:
    table: str
    name: str  # What the user calls the table.
    columns: tuple[tuple[str, str], ...]  # The name and SQL type of each column, over all the files of the table.
    nested: bool
    file: Path
    rows: range  # The positions of the slice's rows in the file.
    rows_before: int  # The number of rows of the table that come before the slice.


class Findings(NamedTuple):
    """What was found while one slice was loaded."""

    rows: int
    blank_rows: list[int]  # The positions in the whole table of the blank rows that were left out.
    problems: list[Problem]
    warnings: list[str]
    settings: Settings  # These include what the slice's cells settled, such as the order of day and month.


def cut(con: duckdb.DuckDBPyConnection, table: str, origin: Origin, size: int) -> list[Slice]:
    """Returns the table's slices in order, each of at most `size` rows. Only the files' footers are read."""
    try:
        columns = con.execute(f"describe from {relations.parquet_rows(origin.parquet, origin.nested)}").fetchall()
        footers = (f"select num_rows from parquet_file_metadata({file_literal(file)})" for file in origin.parquet)
        counts = [con.execute(footer).fetchall()[0][0] for footer in footers]
    except duckdb.Error as error:
        raise unreadable(origin.name, error) from None
    slices = []
    before = 0
    types = tuple(column[:2] for column in columns)
    for file, count in zip(origin.parquet, counts, strict=True):
        for first in range(0, count, size):
            rows = range(first, min(first + size, count))
            slices.append(Slice(table, origin.name, types, origin.nested, file.absolute(), rows, before + first))
        before += count
    return slices


def load_slice(con: duckdb.DuckDBPyConnection, part: Slice, settings: Settings) -> Findings:
    """Replaces the slice's table in `con` with the slice's typed rows, and returns what was found in them.

    Raises InputError if the file cannot be read.
    """
    if settings.timezone:
        con.execute(f"set TimeZone = {literal(settings.timezone)}")
    origin = Origin(part.name, is_slice=True, rows_before=part.rows_before)
    with Workspace(con) as space:
        source = relations.described(space, TABLES[part.table], origin, _relation(part))
        settings = tables.create(space, [(source, arrange(source, settings, []))], settings)
        blank_rows = [part.rows_before + row for row in origin.blank_rows]
        return Findings(origin.row_count, blank_rows, space.problems, space.warnings, settings)


def _relation(part: Slice) -> str:
    """Returns a relation with the slice's rows, and with every column of the table.

    A range of `file_row_number` lets DuckDB skip the other row groups. If a column has taken that name, the rows are
    chosen with `limit` and `offset`.
    """
    rows = f"file_row_number >= {part.rows.start} and file_row_number < {part.rows.stop}"
    is_taken = any(name.lower() == "file_row_number" for name, _ in part.columns)
    chosen = f"limit {len(part.rows)} offset {part.rows.start}" if is_taken else f"where {rows}"
    empty = ", ".join(f"cast(null as {type}) as {identifier(name)}" for name, type in part.columns)
    given = relations.parquet_rows([part.file], part.nested)
    return f"(select {empty} where false union all by name (from {given} {chosen}))"
