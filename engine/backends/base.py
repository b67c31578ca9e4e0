"""The few operations through which the method talks to a database."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from engine.base.clock import Clock
from engine.base.queries import Query, Value
from engine.kernels.arrays import Ints

Columns = dict[str, Ints]


class Task(NamedTuple):
    """Python work on integer columns.

    Each input query has a `group_key` column and no nulls. `function` takes one `Columns` for each input, with the rows
    in any order, and returns the `columns`. It must give the same rows whether it gets the groups one at a time or many
    at once. With `needs_all_groups`, it always gets all the groups in one call.
    """

    function: Callable[..., Columns]
    inputs: tuple[Query, ...]
    columns: tuple[str, ...]
    needs_all_groups: bool = False


class Backend(ABC):
    """A database that holds the tables and runs the queries.

    A query is named by its path under `sql/`. A table that the query creates is named by the last part of that path.
    Every table has a `rowid` that rises in the order of its query's `order by`.
    """

    clock: Clock

    @abstractmethod
    def create(self, query: str, /, **values: Value) -> None:
        """Keeps the query's rows as a table, which replaces any table with that name."""

    @abstractmethod
    def append(self, table: str, query: str, /, **values: Value) -> None:
        """Adds the query's rows to a table."""

    @abstractmethod
    def collect(self, table: str, result: str) -> None:
        """Adds the rows of the table `result`, which a task has made, to `table`. The first call makes `table`.

        No query may read `table` until after the last call.
        """

    @abstractmethod
    def drop(self, *tables: str) -> None:
        """Drops each of these tables that exists."""

    @abstractmethod
    def rows(self, query: Query, /, *, limit: int | None = None, **values: Value) -> list[dict[str, Any]]:
        """Returns the rows of a query whose result is small."""

    @abstractmethod
    def fetch(self, query: Query, /, **values: Value) -> Columns:
        """Returns the integer columns of a query. The result must have no nulls, and must not grow with the jobs."""

    @abstractmethod
    def register(self, table: str, columns: Mapping[str, Ints]) -> None:
        """Makes a table of these columns."""

    @abstractmethod
    def adopt(self, local: "Backend", tables: Iterable[str]) -> None:
        """Takes over these tables from `local`, which is the DuckDB that runs beside this back end."""

    @abstractmethod
    def apply(self, table: str, task: Task, /, **values: Value) -> None:
        """Runs a task where the data are, and keeps its result as a table."""
