"""Opening DuckDB."""

import duckdb


def connect() -> duckdb.DuckDBPyConnection:
    """An empty database that downloads nothing and never reads Python's variables as tables."""
    con = duckdb.connect(config={"autoinstall_known_extensions": False, "python_enable_replacements": False})
    con.execute("set enable_progress_bar = false")
    return con
