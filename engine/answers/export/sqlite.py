"""A SQLite file as the target of an export. Times are written as ISO text, and yes or no as 1 or 0."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import duckdb
from duckdb.sqltypes import DuckDBPyType

from engine.answers.exact_text import batches, is_number
from engine.answers.export.target import MARK, ColumnTypes, definitions
from loaders.base.sql_text import identifier
from loaders.databases import sqlite
from loaders.databases.address import DatabaseAddress

_COMMENT = f"/* {MARK} */"


@contextmanager
def transaction(address: DatabaseAddress) -> Iterator["SqliteTarget"]:
    """Yields the target, and commits if the block ends well. Otherwise no change is left, not even a new file."""
    path = Path(address.target)
    is_new = not path.exists()
    try:
        with sqlite.explained(address), closing(sqlite.connect(address, read_only=False)) as con:
            yield SqliteTarget(con)
            con.execute("commit")
    except BaseException:
        if is_new and path.is_file() and not path.stat().st_size:
            path.unlink()
        raise


class SqliteTarget:
    def __init__(self, con: sqlite3.Connection) -> None:
        self._con = con

    def type_for(self, type: DuckDBPyType) -> str:
        if type.id == "boolean":
            return "BOOLEAN"
        if not is_number(type):
            return "TEXT"
        return "REAL" if type.id in ("decimal", "double", "float") else "INTEGER"

    def is_taken(self, table: str) -> bool:
        named = self._con.execute(
            "select type, sql from sqlite_master where name = ? collate nocase and type <> 'trigger'", [table]
        )
        return any(type != "table" or _COMMENT not in sql for type, sql in named)

    def columns(self, table: str) -> ColumnTypes:
        if self.is_taken(table):
            return []
        return self._con.execute("select name, type from pragma_table_info(?) order by cid", [table]).fetchall()

    def create(self, table: str, columns: ColumnTypes) -> None:
        self._con.execute(f"drop table if exists {identifier(table)}")
        self._con.execute(f"create table {identifier(table)} ({_COMMENT} {definitions(columns)})")

    def empty(self, table: str) -> None:
        self._con.execute(f"delete from {identifier(table)}")

    def insert(self, table: str, columns: ColumnTypes, con: duckdb.DuckDBPyConnection, texts: str) -> int:
        values = ", ".join("? = 'true'" if type == "BOOLEAN" else "?" for _, type in columns)
        insert = f"insert into {identifier(table)} values ({values})"
        return sum(self._con.executemany(insert, rows).rowcount for rows in batches(con, con.sql(texts)))
