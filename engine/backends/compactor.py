"""Gives back the memory that DuckDB holds for no purpose, at the cost of about a tenth of a solve's time."""

from contextlib import suppress

import duckdb

_MOST_KEPT_FREE = "64MB"  # Once this much memory is freed, it goes back to the system.
_USAGE = "select sum(if(tag = 'BASE_TABLE', memory_usage_bytes, 0)), sum(memory_usage_bytes) from duckdb_memory()"


class Compactor:
    def __init__(self, con: duckdb.DuckDBPyConnection) -> None:
        self._con = con
        [(self._limit,)] = con.execute("select current_setting('memory_limit')").fetchall()
        con.execute("set force_compression = 'uncompressed'")
        con.execute(f"set allocator_bulk_deallocation_flush_threshold = '{_MOST_KEPT_FREE}'")

    def compact(self) -> None:
        """Runs a checkpoint. This frees each column that has only one value, such as a column of an unused feature."""
        # If the thread that writes the plan is in the way, the next checkpoint does the work.
        with suppress(duckdb.TransactionException):
            self._con.execute("checkpoint memory")

    def forget_written_blocks(self) -> None:
        """Frees the blocks that DuckDB has already written to the plan's file, if they take a tenth of the memory.

        DuckDB keeps such blocks until memory runs short. So this method lowers the memory limit for a moment.
        """
        [(written, used)] = self._con.execute(_USAGE).fetchall()
        if written > used // 10:
            with suppress(duckdb.OutOfMemoryException):
                self._con.execute(f"set memory_limit = '{used - written} bytes'")
            self._con.execute(f"set memory_limit = '{self._limit}'")
