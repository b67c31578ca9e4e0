"""A Parquet table as slices that separate processes can load, each by the rules of the whole."""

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
    columns: tuple[tuple[str, str], ...]  # The names and types that all its files come to.
    nested: bool
    file: Path
    rows: range  # In the file.
    rows_before: int  # In the table.


class Findings(NamedTuple):
    rows: int
    blank_rows: list[int]  # As in `Origin`, for the whole table.
    problems: list[Problem]
    warnings: list[str]
    settings: Settings  # With what the slice settled.


def cut(con: duckdb.DuckDBPyConnection, table: str, origin: Origin, size: int) -> list[Slice]:
    """Slices of at most `size` rows, in order. Only the files' footers are read."""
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
    """Types a slice into its table, replacing that. Raises InputError if the file cannot be read."""
    if settings.timezone:
        con.execute(f"set TimeZone = {literal(settings.timezone)}")
    origin = Origin(part.name, is_slice=True, rows_before=part.rows_before)
    with Workspace(con) as space:
        source = relations.described(space, TABLES[part.table], origin, _relation(part))
        settings = tables.create(space, [(source, arrange(source, settings, []))], settings)
        blank_rows = [part.rows_before + row for row in origin.blank_rows]
        return Findings(origin.row_count, blank_rows, space.problems, space.warnings, settings)


def _relation(part: Slice) -> str:
    """DuckDB skips the row groups outside a range of `file_row_number`, unless a column has taken that name."""
    rows = f"file_row_number >= {part.rows.start} and file_row_number < {part.rows.stop}"
    is_taken = any(name.lower() == "file_row_number" for name, _ in part.columns)
    chosen = f"limit {len(part.rows)} offset {part.rows.start}" if is_taken else f"where {rows}"
    empty = ", ".join(f"cast(null as {type}) as {identifier(name)}" for name, type in part.columns)
    given = relations.parquet_rows([part.file], part.nested)
    return f"(select {empty} where false union all by name (from {given} {chosen}))"
