"""Printing a query's rows as they arrive."""

import csv
import io
import json
import re
import sys
from collections.abc import Callable, Iterable
from itertools import chain
from shutil import get_terminal_size

import duckdb
from duckdb.sqltypes import DuckDBPyType

from engine.answers.exact_text import as_text, batches, is_number, is_time
from engine.cli.output import TextRows, printable

Rows = list[tuple[str | None, ...]]
_NESTED = ("list", "array", "struct", "map")
_MOST_DRAWN = 200  # The most rows that rich draws. It takes about a millisecond for each row.
_NARROWEST = 12  # With fewer characters for each column, folded cells are harder to read than long lines.


def print_rows(con: duckdb.DuckDBPyConnection, relation: duckdb.DuckDBPyRelation, format: str) -> None:
    names = relation.columns
    types = relation.types
    if names == ["explain_key", "explain_value"] and format == "table":  # DuckDB has already drawn this query plan.
        print(*(drawing for _, drawing in relation.fetchall()), sep="\n")
        return
    cells = [
        f"cast(to_json(#{index + 1}) as varchar)" if format == "json" and type.id in _NESTED else as_text(index, type)
        for index, type in enumerate(types)
    ]
    rest = batches(con, relation.project(", ".join(cells)))
    first = next(rest, [])  # Most errors come here, before anything is printed.
    if format != "table" and isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", newline="")  # Windows would change line breaks, even inside cells.
    if format == "table":
        _table(names, types, first, rest)
    elif format == "csv":
        _csv(names, chain([first], rest))
    else:
        _json(names, types, chain([first], rest))


def _table(names: list[str], types: list[DuckDBPyType], first: Rows, rest: Iterable[Rows]) -> None:
    """Prints the rows as a table. `first` is the first batch of rows, and `rest` gives the later batches."""
    numbers = {index for index, type in enumerate(types) if is_number(type)}
    if sys.stdout.isatty() and len(first) <= _MOST_DRAWN and len(names) * _NARROWEST <= get_terminal_size().columns:
        _draw(names, numbers, [*first, *chain.from_iterable(rest)])
        return
    grid = TextRows([names, *([cell or "" for cell in row] for row in first)], right=numbers)
    print(grid.line(names), grid.line(["-" * width for width in grid.widths]), sep="\n")
    for rows in chain([first], rest):
        sys.stdout.write("".join(grid.line([cell or "" for cell in row]) + "\n" for row in rows))


def _draw(names: list[str], numbers: set[int], rows: Rows) -> None:
    """Prints a table that fits the terminal, by folding long cells. `numbers` has the columns to align right."""
    from rich import box
    from rich.console import Console
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, name in enumerate(names):
        table.add_column(printable(name), justify="right" if index in numbers else "left", overflow="fold")
    for row in rows:
        table.add_row(*(printable(cell or "") for cell in row))
    Console(markup=False, emoji=False, highlight=False).print(table)


def _csv(names: list[str], parts: Iterable[Rows]) -> None:
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(names)
    for rows in parts:
        writer.writerows(rows)


def _json(names: list[str], types: list[DuckDBPyType], parts: Iterable[Rows]) -> None:
    columns = [(f"{json.dumps(name)}: ", _encoder(type)) for name, type in zip(_distinct(names), types, strict=True)]
    separator = "\n"
    sys.stdout.write("[")
    for row in chain.from_iterable(parts):
        cells = [
            key + ("null" if cell is None else encode(cell)) for (key, encode), cell in zip(columns, row, strict=True)
        ]
        sys.stdout.write(f"{separator}{{{', '.join(cells)}}}")
        separator = ",\n"
    print("\n]")


def _distinct(names: list[str]) -> list[str]:
    """Returns a distinct JSON key for each column, because a repeated key would hide a column.

    For example, `select a, a` gives the keys a and a_1.
    """
    keys: list[str] = []
    for name in names:
        key = name
        number = 0
        while key in keys or (number and key in names):
            number += 1
            key = f"{name}_{number}"
        keys.append(key)
    return keys


def _encoder(type: DuckDBPyType) -> Callable[[str], str]:
    """Returns a function that turns the text of a cell of this type into JSON."""
    if is_number(type):
        return lambda text: text if text[-1].isdigit() else f'"{text}"'  # JSON has no nan or inf.
    if is_time(type):
        return lambda text: '"' + re.sub(r"(:\d\d(\.\d+)?[+-]\d\d)$", r"\1:00", text.replace(" ", "T", 1)) + '"'
    return str if type.id in ("boolean", *_NESTED) or str(type) == "JSON" else json.dumps
