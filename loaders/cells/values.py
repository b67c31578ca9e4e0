"""Reading a single value by the rules for cells. The value is read as a table of one row."""

from datetime import datetime
from decimal import Decimal
from typing import Any

import duckdb

from loaders.base.origin import Origin
from loaders.base.problems import InputError, Problem
from loaders.base.sql_text import literal
from loaders.cells import tables
from loaders.model.settings import Settings
from loaders.model.source import Field, Source, Workspace
from loaders.naming.headers import Layout
from loaders.schema import Column, Table, Type


def parse_value(con: duckdb.DuckDBPyConnection, type: Type, text: str, settings: Settings) -> Any:
    """Returns the text as a Python value of the type: a Decimal, datetime, float, int, bool or str.

    A time of day is a str. Raises InputError if the text cannot be read. `con` is not changed, and may be read-only.
    """
    with con.cursor() as cursor, Workspace(cursor) as space:
        cursor.execute(f"set TimeZone = {literal(settings.timezone or 'UTC')}")
        source, layout = value_source(space, "the value", type, text)
        tables.create(space, [(source, layout)], settings)
        if space.problems:
            raise InputError(Problem(problem.message) for problem in space.problems)
        return fetch_value(cursor, source, settings)


def value_source(space: Workspace, name: str, type: Type, value: object) -> tuple[Source, Layout]:
    """Returns a source and its layout for a table whose only cell is `value`. Messages call the source `name`."""
    table = Table(space.scratch_table(), "", (Column("value", type, "", required=True),))
    is_number = isinstance(value, int | float | Decimal) and not isinstance(value, bool)
    text = str(value)
    if is_number and "." in text and "e" not in text.lower():
        text = f"{value}e0"  # With an exponent, 1.250 cannot be taken for thousands.
    cell = Field("value", "raw.c0")
    # The second field keeps an empty value from passing for a blank row.
    relation = f"(select {literal(text)} as c0, 'given' as c1)"
    source = Source(table, Origin(name), relation, [cell, Field("", "raw.c1")], is_stored=True, is_value=True)
    return source, Layout({"value": cell}, {})


def fetch_value(con: duckdb.DuckDBPyConnection, source: Source, settings: Settings) -> Any:
    """Returns the typed value of a source from `value_source`, once the source's table is created."""
    # As text, a time with a zone needs no pytz, and keeps its offset wherever it is sent.
    sql_type = settings.sql_type(source.table.columns[0].type)
    zoned = sql_type == "TIMESTAMPTZ"
    selected = "cast(value as varchar)" if zoned or sql_type == "TIME" else "value"
    [(value,)] = con.execute(f"select {selected} from {source.table.name}").fetchall()
    return datetime.fromisoformat(value) if zoned and value else value
