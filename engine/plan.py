"""What a solve returns."""

from collections.abc import Callable
from typing import Any, Self

import duckdb

from loaders import Settings
from loaders.base.notices import heeded
from loaders.base.zones import corrected


class Summary(dict[str, Any]):
    """The `summary` row. Its columns are keys, and attributes too."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None


class Plan:
    """A checked plan, with its inputs, results and views. It holds no lock on the file that it was stored in."""

    def __init__(
        self,
        summary: dict[str, Any],
        settings: Settings,
        warnings: list[str],
        con: duckdb.DuckDBPyConnection,
        add_views: Callable[[], object] | None = None,
        users_con: duckdb.DuckDBPyConnection | None = None,
    ) -> None:
        self.summary = Summary({name: corrected(each) for name, each in summary.items()})
        self.settings = settings
        self.warnings = heeded(warnings, settings.ignore_warnings)
        self._con = con
        self._users_con = users_con or con
        self._add_views = add_views

    def sql(self, query: str) -> duckdb.DuckDBPyRelation:
        """A DuckDB relation: take its rows with `.fetchall()`, `.df()` or `.arrow()`."""
        return self._sql(self._users_con, query)

    def engine_sql(self, query: str) -> duckdb.DuckDBPyRelation:
        """For the engine's own queries: a column is ours here, even where the user keeps one of that name."""
        return self._sql(self._con, query)

    def _sql(self, con: duckdb.DuckDBPyConnection, query: str) -> duckdb.DuckDBPyRelation:
        try:
            return con.sql(query)
        except duckdb.CatalogException:
            if self._add_views is None:  # They cost a small solve a tenth of its time, so they wait until needed.
                raise
        add_views = self._add_views
        self._add_views = None
        add_views()
        return con.sql(query)

    def close(self) -> None:
        """Frees the plan's memory."""
        self._con.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def __repr__(self) -> str:
        shown = ("jobs", "first_start", "late_products")
        return f"<Plan: {', '.join(f'{name} {self.summary[name]}' for name in shown)}>"
