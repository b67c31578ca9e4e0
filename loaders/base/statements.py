"""Running SQL that a program runs again and again, as every what-if and every solve of a batch does.

On a small plant, a sixth of DuckDB's time goes to parsing. So from its second run on, a text is kept as parsed.
"""

from dataclasses import dataclass
from functools import lru_cache

import duckdb

_MOST_TEXTS = 2_000  # A solve has some 300 texts. Parsed, they take about 15 MB.
_LONGEST_TEXT = 100_000  # Characters.


@dataclass
class _Text:
    has_run: bool = False
    statements: list[duckdb.Statement] | None = None


def execute(con: duckdb.DuckDBPyConnection, sql: str) -> duckdb.DuckDBPyConnection:
    """Runs the SQL as `con.execute(sql)` does, but keeps the parsed statements of a text that runs again."""
    text = _kept(sql) if len(sql) <= _LONGEST_TEXT else _Text()
    if not text.has_run:
        text.has_run = True
        return con.execute(sql)
    if text.statements is None:
        text.statements = con.extract_statements(sql)
    for statement in text.statements:
        con.execute(statement)
    return con


@lru_cache(_MOST_TEXTS)
def _kept(sql: str) -> _Text:
    """Returns the record of this SQL text. A new text gets a new record, which the cache keeps."""
    return _Text()
