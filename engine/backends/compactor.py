"""Gives back the memory that DuckDB holds for no purpose, at the cost of about a tenth of a solve's time."""

from contextlib import suppress

import duckdb

_MOST_KEPT_FREE = "64MB"  # Once so much is freed, it goes back to the system.
_USAGE = "select sum(if(tag = 'BASE_TABLE', memory_usage_bytes, 0)), sum(memory_usage_bytes) from duckdb_memory()"


class Compactor:
    def __init__(self, con: duckdb.DuckDBPyConnection) -> None:
        self._con = con
        [(self._limit,)] = con.execute("select current_setting('memory_limit')").fetchall()
        con.execute("set force_compression = 'uncompressed'")
        con.execute(f"set allocator_bulk_deallocation_flush_threshold = '{_MOST_KEPT_FREE}'")

    def compact(self) -> None:
        """A checkpoint frees the columns that have one value throughout, as those of unused features do."""
        with suppress(duckdb.TransactionException):  # The writer is in the way, and the next checkpoint will do.
            self._con.execute("checkpoint memory")

    def forget_written_blocks(self) -> None:
        """DuckDB keeps what it has written to the plan's file until memory runs short, so for a moment it does."""
        [(written, used)] = self._con.execute(_USAGE).fetchall()
        if written > used // 10:
            with suppress(duckdb.OutOfMemoryException):
                self._con.execute(f"set memory_limit = '{used - written} bytes'")
            self._con.execute(f"set memory_limit = '{self._limit}'")
