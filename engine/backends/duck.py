"""The back end on one machine: an in-memory DuckDB database."""

from collections.abc import Iterable, Mapping
from typing import Any

import duckdb
import numpy as np

from engine import queries
from engine.backends.base import Backend, Columns, Task
from engine.clock import Clock
from engine.kernels.jit import Ints
from engine.queries import Query, Value


class Duck(Backend):
    def __init__(self, con: duckdb.DuckDBPyConnection, clock: Clock, *, temporary: bool = False) -> None:
        """With `temporary`, it makes and drops only temporary tables, and so can work on a stored plan."""
        self.con = con
        self.clock = clock
        self._home = "temp.main" if temporary else "memory.main"
        self._create = "create or replace temporary table" if temporary else "create or replace table"
        self._registered: set[str] = set()

    def create(self, query: str, /, **values: Value) -> None:
        self._run(f"{self._create} {query.rpartition('/')[2]} as", query, values)

    def append(self, table: str, query: str, /, **values: Value) -> None:
        self._run(f"insert into {table}", query, values)

    def drop(self, *tables: str) -> None:
        for table in self._registered.intersection(tables):
            self._registered.remove(table)
            self.con.unregister(table)
        self.con.execute(";".join(f"drop table if exists {self._home}.{table}" for table in tables))

    def drop_scratch(self) -> None:
        """Frees the columns that Python still holds for the database."""
        for table in self._registered:
            self.con.unregister(table)
        self._registered.clear()

    def rows(self, query: str, /, *, limit: int | None = None, **values: Value) -> list[dict[str, Any]]:
        result = self._run("", query, values, "" if limit is None else f"limit {limit}")
        names = [column[0] for column in result.description]
        return [dict(zip(names, row, strict=True)) for row in result.fetchall()]

    def fetch(self, query: Query, /, **values: Value) -> Columns:
        return {name: np.asarray(each, np.int64) for name, each in self._run("", query, values).fetchnumpy().items()}

    def register(self, table: str, columns: Mapping[str, Ints]) -> None:
        self.con.register(table, {name: np.ascontiguousarray(each, np.int64) for name, each in columns.items()})
        self._registered.add(table)

    def adopt(self, local: Backend, tables: Iterable[str]) -> None:
        """They are here already."""

    def apply(self, table: str, task: Task, /, **values: Value) -> None:
        result = task.function(*(self.fetch(query, **values) for query in task.inputs))
        self.register(table, {name: result[name] for name in task.columns})

    def _run(self, before: str, query: Query, values: dict[str, Value], after: str = "") -> duckdb.DuckDBPyConnection:
        try:
            return self.con.execute(f"{before}\n{queries.text(query, self.clock, **values)}\n{after}")
        except duckdb.Error as error:
            error.add_note(f"In {queries.files(query)}.")
            raise
