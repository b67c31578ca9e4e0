"""The back end on one machine: an in-memory DuckDB database."""

from collections.abc import Iterable, Mapping
from typing import Any

import duckdb
import numpy as np

from engine.backends.base import Backend, Columns, Task
from engine.backends.tuning import Tuning
from engine.base import queries
from engine.base.clock import Clock
from engine.base.queries import Query, Value
from engine.kernels.arrays import Ints
from loaders.base import statements


class Duck(Backend):
    def __init__(self, con: duckdb.DuckDBPyConnection, clock: Clock, *, temporary: bool = False) -> None:
        """With `temporary`, the back end makes and drops only temporary tables, and so can work on a stored plan."""
        self.con = con
        self.clock = clock
        self._home = "temp.main" if temporary else "memory.main"
        self._create = "create or replace temporary table" if temporary else "create or replace table"
        self._registered: dict[str, Columns] = {}
        self._collected: dict[str, Columns] = {}  # Rows stay in NumPy, where DuckDB reads them at no cost.
        self.tuning = Tuning(con)

    def create(self, query: Query, /, **values: Value) -> None:
        self.create_as(queries.name_of(query), query, **values)

    def create_as(self, table: str, query: Query, /, **values: Value) -> None:
        """Keeps the query's rows as a table of this name."""
        [(rows,)] = self._run(f"{self._create} {table} as", query, values).fetchall()
        self._unregister(table)
        self.tuning.after_creating(rows)

    def append(self, table: str, query: Query, /, **values: Value) -> None:
        [(rows,)] = self._run(f"insert into {table}", query, values).fetchall()
        self.tuning.after_writing(rows)

    def execute(self, statement: str, /, **values: Value) -> None:
        """Runs a file of `sql/` that changes or creates tables."""
        self._run("", statement, values)

    def collect(self, table: str, result: str) -> None:
        columns = self._collected.setdefault(table, {})
        for name, more in self._registered[result].items():
            columns[name] = _extended(columns.get(name, np.empty(0, np.int64)), more)

    def drop(self, *tables: str) -> None:
        self._unregister(*tables)
        statements.execute(self.con, ";".join(f"drop table if exists {self._home}.{table}" for table in tables))

    def drop_scratch(self) -> None:
        """Frees the columns that Python still holds for the database."""
        self._unregister(*self._registered)

    def rows(self, query: Query, /, *, limit: int | None = None, **values: Value) -> list[dict[str, Any]]:
        result = self._run("", query, values, "" if limit is None else f"limit {limit}")
        names = [column[0] for column in result.description]
        return [dict(zip(names, row, strict=True)) for row in result.fetchall()]

    def fetch(self, query: Query, /, **values: Value) -> Columns:
        return {name: np.asarray(each, np.int64) for name, each in self._run("", query, values).fetchnumpy().items()}

    def register(self, table: str, columns: Mapping[str, Ints]) -> None:
        self._show(table, {name: np.ascontiguousarray(each, np.int64) for name, each in columns.items()})

    def adopt(self, local: Backend, tables: Iterable[str]) -> None:
        """Does nothing, because the tables are here already."""

    def apply(self, table: str, task: Task, /, **values: Value) -> None:
        result = task.function(*(self.fetch(query, **values) for query in task.inputs))
        self.register(table, {name: result[name] for name in task.columns})

    def _run(self, before: str, query: Query, values: dict[str, Value], after: str = "") -> duckdb.DuckDBPyConnection:
        """Runs the query between the SQL texts `before` and `after`. An error gets a note with the query's files."""
        text = queries.text(query, self.clock, **values)
        for table in [table for table in self._collected if table in text]:
            self._show(table, self._collected.pop(table))
        self.tuning.before_query()
        try:
            return statements.execute(self.con, f"{before}\n{text}\n{after}")
        except duckdb.Error as error:
            error.add_note(f"In {queries.files(query)}.")
            raise

    def _show(self, table: str, columns: Columns) -> None:
        """Lets queries read these NumPy columns as a table, without copying them."""
        self._registered[table] = columns
        self.con.register(table, columns)
        self.tuning.after_writing(max(map(len, columns.values())))

    def _unregister(self, *tables: str) -> None:
        for table in tables:
            self._collected.pop(table, None)
            if self._registered.pop(table, None) is not None:
                self.con.unregister(table)


def _extended(column: Ints, more: Ints) -> Ints:
    """Returns `column` followed by `more`. The given `column` may be changed.

    The column grows in place, because joining the pieces would hold every row twice. While all its rows have the same
    value, the column is a broadcast of that value, and takes no memory.
    """
    size = len(column)
    if not len(more):
        return column
    if not size or not column.flags.owndata:
        value = (column if size else more)[0]
        if more[-1] == value and (more == value).all():
            return np.broadcast_to(value, size + len(more))
        column = column.copy()
    column.resize(size + len(more), refcheck=False)
    column[size:] = more
    return column
