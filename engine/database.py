"""Opening DuckDB."""

import duckdb


def connect() -> duckdb.DuckDBPyConnection:
    """An empty database that downloads nothing and never reads Python's variables as tables."""
    con = duckdb.connect(config={"autoinstall_known_extensions": False, "python_enable_replacements": False})
    # Vacuuming would rewrite the last row groups of a table after each insert.
    con.execute("set enable_progress_bar = false; set max_vacuum_tasks = 0")
    return con
