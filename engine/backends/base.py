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

    Each input query has a `group_key` column and no nulls. `function` takes one `Columns` per input, with rows in any
    order, and must give the same rows whether it gets the groups one at a time or many at once, unless it
    `needs_all_groups` in one call.
    """

    function: Callable[..., Columns]
    inputs: tuple[Query, ...]
    columns: tuple[str, ...]
    needs_all_groups: bool = False


class Backend(ABC):
    """A query is named by its path under `sql/`, and a table that it creates by the path's last part.

    Every table has a `rowid` that rises along its query's `order by`.
    """

    clock: Clock

    @abstractmethod
    def create(self, query: str, /, **values: Value) -> None:
        """Keep the query's rows as a table, in place of any of that name."""

    @abstractmethod
    def append(self, table: str, query: str, /, **values: Value) -> None:
        """Add the query's rows to a table."""

    @abstractmethod
    def collect(self, table: str, result: str) -> None:
        """Add the rows of a task's result to a table, which the first call makes. Nothing reads it until the last."""

    @abstractmethod
    def drop(self, *tables: str) -> None:
        """Free these tables, where they exist."""

    @abstractmethod
    def rows(self, query: Query, /, *, limit: int | None = None, **values: Value) -> list[dict[str, Any]]:
        """The rows of a small result."""

    @abstractmethod
    def fetch(self, query: Query, /, **values: Value) -> Columns:
        """The integer columns of a result that has no nulls and does not grow with the jobs."""

    @abstractmethod
    def register(self, table: str, columns: Mapping[str, Ints]) -> None:
        """Make a table of these columns."""

    @abstractmethod
    def adopt(self, local: "Backend", tables: Iterable[str]) -> None:
        """Take over these tables from the DuckDB beside this back end."""

    @abstractmethod
    def apply(self, table: str, task: Task, /, **values: Value) -> None:
        """Run a task where the data are, and keep its result as a table."""
