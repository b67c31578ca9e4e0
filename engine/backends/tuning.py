"""DuckDB's settings for the size of a plant. They change the speed and the memory of a solve, and never the plan."""

from collections.abc import Iterator
from contextlib import contextmanager

import duckdb

from engine.backends.compactor import Compactor
from engine.base import threads

_FEW = 10_000  # Up to this many rows, DuckDB takes longer to optimize a query, or to share it out, than to run it.
_MANY = 100_000  # From this many jobs on, the joins of the whole plant are most of the work.
_HUGE = 1_500_000  # From this many jobs on, saving memory is worth a little time.

# On few rows, only these optimizers save more time than they take.
_FOR_FEW = {
    *("expression_rewriter", "in_clause", "unnest_rewriter", "deliminator", "cte_inlining", "materialized_cte"),
    *("filter_pushdown", "empty_result_pullup", "unused_columns", "build_side_probe_side", "limit_pushdown", "top_n"),
}
# Every row of the large joins has a match, so the filters that DuckDB builds for those joins would remove no row.
_NOT_FOR_MANY = {"join_filter_pushdown"}
_ALL: set[str] = set()  # All the optimizers of this version of DuckDB. The set is filled at its first use.


class Tuning:
    def __init__(self, con: duckdb.DuckDBPyConnection) -> None:
        self._con = con
        self._usually_disabled: set[str] = set()  # The optimizers that are off outside `sized_for`.
        self._is_for_few = False
        self._compactor: Compactor | None = None

    @contextmanager
    def sized_for(self, *, rows: int, jobs: int) -> Iterator[None]:
        """Tunes the database within the block. `rows` is the number of rows in the largest input table.

        A few orders can explode into many jobs. So the settings for few rows end as soon as any table has more rows.
        """
        if rows <= _FEW:
            self._con.execute("set threads = 1")
            self._disable(self._all_optimizers() - _FOR_FEW)
            self._is_for_few = True
        elif jobs >= _MANY:
            self._disable(self._all_optimizers() & _NOT_FOR_MANY)
        if jobs >= _HUGE:
            self._compactor = Compactor(self._con)
            self._compactor.compact()
        yield
        self._restore()

    def plan_queries_quickly(self) -> None:
        """Switches off, for good, the optimizers that cost a query on small tables more than they save."""
        self._usually_disabled = self._all_optimizers() - _FOR_FEW
        self._disable(self._usually_disabled)

    def before_query(self) -> None:
        if self._compactor:
            self._compactor.forget_written_blocks()

    def after_writing(self, rows: int) -> None:
        """Takes note that a table has just got this many rows. With many rows, the settings for few rows end."""
        if self._is_for_few and rows > _FEW:
            self._restore()

    def after_creating(self, rows: int) -> None:
        """Takes note of a new table with this many rows. After a huge table, the memory is compacted."""
        self.after_writing(rows)
        if self._compactor and rows >= _HUGE // 2:
            self._compactor.compact()

    def _restore(self) -> None:
        if self._is_for_few:
            limit = threads.limit()
            self._con.execute(f"set threads = {limit}" if limit else "reset threads")
            self._is_for_few = False
        self._disable(self._usually_disabled)

    def _disable(self, optimizers: set[str]) -> None:
        """Switches these optimizers off, and all others on."""
        self._con.execute(f"set disabled_optimizers = '{','.join(optimizers)}'")

    def _all_optimizers(self) -> set[str]:
        if not _ALL:
            _ALL.update([name for (name,) in self._con.execute("from duckdb_optimizers()").fetchall()])
        return _ALL
