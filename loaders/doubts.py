"""Warnings about values that are valid, but probably not what their owner means."""

from collections.abc import Iterator

import duckdb

from loaders.headers import Layout
from loaders.names import key, shown
from loaders.settings import Settings
from loaders.source import Source

_TOTALS = ("total", "totals", "grandtotal", "sum", "summe", "gesamt", "gesamtergebnis", "итого", "всего")
_DAY_NUMBERS = (45_000, 50_000)  # a spreadsheet's dates from 2023 to 2036


def find(
    con: duckdb.DuckDBPyConnection, sources: dict[str, tuple[Source, Layout]], dues: Source, settings: Settings
) -> Iterator[str]:
    # In the other tables, a row of totals lacks a required value.
    for name in ("elements", "items", "stock"):
        if name in sources:
            yield from _total_row(con, sources[name][0])
    if not settings.dated:
        yield from _day_numbers(con, dues)
    elif "closures" in sources:
        yield from _midnights(con, *sources["closures"])


def _total_row(con: duckdb.DuckDBPyConnection, source: Source) -> Iterator[str]:
    table, origin, last = source.table, source.origin, source.origin.row_count - 1
    for (name,) in con.execute(f"select {table.columns[0].name} from {table.name} where rowid = {last}").fetchall():
        if name and key(name) in _TOTALS:
            yield (
                f"{origin.name}, row {origin.row(last)}: {shown(name)} is taken as an id. "
                "If this is a row of totals, remove it."
            )


def _day_numbers(con: duckdb.DuckDBPyConnection, source: Source) -> Iterator[str]:
    [(least, most)] = con.execute(f"select min(due), max(due) from {source.table.name}").fetchall()
    if least is not None and _DAY_NUMBERS[0] <= least and most <= _DAY_NUMBERS[1]:
        yield (
            f"{source.origin.name}, column {source.origin.header('due')}: values such as {least.normalize():f} are "
            "read as numbers. If they are a spreadsheet's dates, format the column as dates and save it again."
        )


def _midnights(con: duckdb.DuckDBPyConnection, source: Source, layout: Layout) -> Iterator[str]:
    """pandas keeps dates as timestamps, and a timestamp in to_at does not include its day."""
    if "to_at" in layout.known and layout.known["to_at"].sql_type.startswith("TIMESTAMP"):
        [(midnights,)] = con.execute("select bool_and(to_at = date_trunc('day', to_at)) from closures").fetchall()
        if midnights:
            yield (
                f"{source.origin.name}, column {source.origin.header('to_at')}: these are timestamps, so each closure "
                "ends at 00:00 and leaves that day open. To include the day, store dates."
            )
