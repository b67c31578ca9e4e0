"""A PostgreSQL server as the target of an export. The tables go into the first schema of the user's search path."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import duckdb
from duckdb.sqltypes import DuckDBPyType

from engine.answers.exact_text import is_number
from engine.answers.export.target import MARK, ColumnTypes, definitions
from loaders import InputError
from loaders.base.names import shown
from loaders.base.sql_text import identifier, literal
from loaders.databases import postgresql
from loaders.databases.address import DatabaseAddress

_TEXTS = "engine_export_texts"
_TYPES = {  # The PostgreSQL type for each DuckDB type, as PostgreSQL's catalog writes it.
    "boolean": "boolean",
    "date": "date",
    "decimal": "numeric",
    "double": "double precision",
    "float": "double precision",
    "hugeint": "numeric",
    "interval": "interval",
    "time": "time without time zone",
    "timestamp": "timestamp without time zone",
    "timestamp with time zone": "timestamp with time zone",
    "ubigint": "numeric",
}


@contextmanager
def transaction(address: DatabaseAddress) -> Iterator["PostgresqlTarget"]:
    """Yields the target, and commits if the block ends well. Otherwise the server undoes all the changes."""
    with postgresql.explained(address), ExitStack() as stack:
        cursor = postgresql.open_cursor(stack, address)
        cursor.executescript("begin")
        yield PostgresqlTarget(cursor)
        cursor.executescript("commit")


class PostgresqlTarget:
    def __init__(self, cursor: Any) -> None:
        self._cursor = cursor
        self._run("set local standard_conforming_strings = on")
        self._run("set local lock_timeout = '60s'")
        self._rows("select pg_advisory_xact_lock(hashtext('engine export'))::text")  # Two exports take turns.
        [(schema,)] = self._rows("select current_schema()::text")
        if schema is None:
            raise InputError("The database has no schema on this user's search path. Create the schema first.")
        self._schema = identifier(schema)

    def type_for(self, type: DuckDBPyType) -> str:
        return _TYPES.get(type.id, "bigint" if is_number(type) else "text")

    def is_taken(self, table: str) -> bool:
        comments = self._rows(f"select obj_description(oid, 'pg_class') from pg_class where oid = {self._oid(table)}")
        return any(comment != MARK for (comment,) in comments)

    def columns(self, table: str) -> ColumnTypes:
        if self.is_taken(table):
            return []
        return self._rows(
            "select attname::text, format_type(atttypid, atttypmod) from pg_attribute "
            f"where attrelid = {self._oid(table)} and attnum > 0 and not attisdropped order by attnum"
        )

    def create(self, table: str, columns: ColumnTypes) -> None:
        if self.columns(table):
            self._run(f"drop table {self._name(table)}")
        self._run(f"create table {self._name(table)} ({definitions(columns)})")
        self._run(f"comment on table {self._name(table)} is {literal(MARK)}")

    def empty(self, table: str) -> None:
        """Deletes the table's rows. Raises InputError if a foreign key would then change the user's own rows.

        Unlike `truncate`, `delete` lets others read the earlier rows until the new ones are committed.
        """
        cascades = f"select conrelid::regclass::text from pg_constraint where confrelid = {self._oid(table)}"
        for (other,) in self._rows(f"{cascades} and confdeltype not in ('a', 'r')"):
            raise InputError(
                f"Your table {other} has a foreign key to {shown(table)}, by which an export would change its rows. "
                "So nothing was written. Drop that foreign key, or choose other tables with --table."
            )
        self._run(f"delete from only {self._name(table)}")

    def insert(self, table: str, columns: ColumnTypes, con: duckdb.DuckDBPyConnection, texts: str) -> int:
        """Adds the rows of the query `texts`, and returns their number.

        The cells travel as text, which keeps every digit and every offset from UTC.
        """
        rows: Any = con.sql(texts).to_arrow_table()
        if rows.num_rows:
            self._cursor.adbc_ingest(_TEXTS, rows, mode="create", temporary=True)
            cells = ", ".join(f"cast(c{place} as {type})" for place, (_, type) in enumerate(columns))
            self._run(f"insert into {self._name(table)} select {cells} from pg_temp.{_TEXTS}")
            self._run(f"drop table pg_temp.{_TEXTS}")
        return int(rows.num_rows)

    def _name(self, table: str) -> str:
        return f"{self._schema}.{identifier(table)}"

    def _oid(self, table: str) -> str:
        return f"to_regclass({literal(self._name(table))})"

    def _run(self, sql: str) -> None:
        self._cursor.executescript(sql)

    def _rows(self, sql: str) -> list[Any]:
        self._cursor.execute(sql)
        return list(self._cursor.fetchall())
