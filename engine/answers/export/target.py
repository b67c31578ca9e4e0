"""What an export needs of another system's database, and what the kinds of database share."""

from typing import Protocol

import duckdb
from duckdb.sqltypes import DuckDBPyType

from loaders.base.sql_text import identifier

MARK = "Exported by engine, which replaces this table at the next export."  # The comment on each exported table.
ColumnTypes = list[tuple[str, str]]  # The name of each column, and its type in the other database.


class ExportTarget(Protocol):
    """An open transaction in the other database."""

    def type_for(self, type: DuckDBPyType) -> str: ...

    def is_taken(self, table: str) -> bool:
        """Whether the database has something of this name that no export made."""

    def columns(self, table: str) -> ColumnTypes:
        """Returns the columns of a table that an export made, or an empty list if there is no such table."""

    def create(self, table: str, columns: ColumnTypes) -> None:
        """Makes an empty table that is marked as an export's, in place of an earlier one."""

    def empty(self, table: str) -> None: ...

    def insert(self, table: str, columns: ColumnTypes, con: duckdb.DuckDBPyConnection, texts: str) -> int:
        """Adds the rows of the query `texts`, whose cells are all text. Returns their number."""


def definitions(columns: ColumnTypes) -> str:
    """Returns the columns as `create table` lists them."""
    return ", ".join(f"{identifier(name)} {type}" for name, type in columns)
