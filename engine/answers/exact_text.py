"""A relation's values as exact text."""

from collections.abc import Iterator
from typing import Any

import duckdb
from duckdb.sqltypes import DuckDBPyType

_BATCH = 2048
_INTEGERS = ("tinyint", "smallint", "integer", "bigint", "hugeint")
_NUMBERS = {"decimal", "double", "float", "bignum", *_INTEGERS, *(f"u{name}" for name in _INTEGERS)}


def is_number(type: DuckDBPyType) -> bool:
    return type.id in _NUMBERS


def is_time(type: DuckDBPyType) -> bool:
    return type.id == "date" or type.id.startswith("timestamp")


def as_text(position: int, type: DuckDBPyType) -> str:
    """SQL for the column at this position, from 0. A decimal loses only the zeros at the end of its fraction."""
    text = f"cast(#{position + 1} as varchar)"
    if type.id != "decimal" or not (digits := dict(type.children))["scale"]:
        return text
    if digits["scale"] == digits["precision"]:  # DuckDB writes .5 for these.
        text = f"replace({text}, '.', '0.')"
    return f"rtrim(rtrim({text}, '0'), '.')"


def batches(con: duckdb.DuckDBPyConnection, relation: duckdb.DuckDBPyRelation) -> Iterator[list[tuple[Any, ...]]]:
    """The rows, a few at a time, so that memory does not grow with them. `con` is busy until the last."""
    con.execute(relation.sql_query())
    while rows := con.fetchmany(_BATCH):
        yield rows
