"""Turns the values of a DuckDB relation into exact text."""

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
    """Returns SQL that gives the column at this position as text. Positions count from 0.

    A decimal loses only the zeros at the end of its fraction.
    """
    text = f"cast(#{position + 1} as varchar)"
    if type.id != "decimal":
        return text
    digits = dict(type.children)
    if not digits["scale"]:
        return text
    if digits["scale"] == digits["precision"]:  # For such a type, DuckDB writes .5 in place of 0.5.
        text = f"replace({text}, '.', '0.')"
    return f"rtrim(rtrim({text}, '0'), '.')"


def batches(con: duckdb.DuckDBPyConnection, relation: duckdb.DuckDBPyRelation) -> Iterator[list[tuple[Any, ...]]]:
    """Yields the rows in small batches, so that memory use stays low. `con` is busy until the last batch is read."""
    con.execute(relation.sql_query())
    while rows := con.fetchmany(_BATCH):
        yield rows
