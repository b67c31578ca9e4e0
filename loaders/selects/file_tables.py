"""A file or sheet as a table of text, with its own headers and the number of each row."""

from dataclasses import dataclass

from loaders.base.names import unique_name
from loaders.base.origin import Origin
from loaders.base.sql_text import identifier, literal, query
from loaders.cells.tables import stage_rows
from loaders.model.cell_types import is_number, tidy_text
from loaders.model.entry import Entry
from loaders.model.result import SOURCE_FILE, SOURCE_HEAD, SOURCE_ROW
from loaders.model.settings import Settings
from loaders.model.source import Field, Source, Workspace
from loaders.naming.recognition import is_head_field, tables_with_lines
from loaders.schema import AnyTable


@dataclass
class FileTable:
    entry: Entry
    source: Source
    name: str  # The name of the scratch table that holds the file's rows.
    headers: list[str]  # The columns of the scratch table that come from the file. source_row is not among them.


def load_file(space: Workspace, entry: Entry, likely_headers: frozenset[str], settings: Settings) -> FileTable | None:
    """Loads the entry with its usual reader. Returns None if it holds nothing at all."""
    source = entry.read(AnyTable(likely_headers=likely_headers), settings) if entry.read else None
    if source is None:
        return None
    if source.origin.name == f"table {AnyTable.name}":
        source.origin.name = entry.name
    staged = stage_rows(space, source, source.fields[0])
    headers = _unique_headers(source.fields)
    cells = [f"{_text(cell)} as {identifier(header)}" for cell, header in zip(source.fields, headers, strict=True)]
    repeats = [f"{_text(cell)} is not distinct from {literal(cell.header.strip() or None)}" for cell in source.fields]
    parts = {"cells": ", ".join(cells), "is_header": " and ".join(repeats), "numbers": _row_numbers(source.origin)}
    name, _ = space.table(query("selects/file_rows", staged=staged, **parts))
    if tables_with_lines(headers):
        heads = [header for header in headers if is_head_field(header)]
        if heads:
            name = _with_heads_on_each_line(space, name, heads)
    return FileTable(entry, source, name, headers)


def _row_numbers(origin: Origin) -> str:
    """Returns SQL for the list of the numbers that the loaded rows have in their file."""
    count = origin.row_count
    if count and origin.row(count - 1) - origin.row(0) == count - 1:
        return f"range({origin.row(0)}, {origin.row(0) + count})"
    numbers = ",".join(str(origin.row(rowid)) for rowid in range(count))
    return f"string_split('{numbers}', ',')"


def _with_heads_on_each_line(space: Workspace, rows: str, heads: list[str]) -> str:
    """Copies the table `rows` with the columns `heads` filled on every line, and returns the copy's name.

    An ERP system writes a document's own fields only on its first line, but a condition must see them on every line.
    """
    names = list(map(identifier, heads))
    filled = ", ".join(f"head.{name} as {name}" for name in names)
    copy, _ = space.table(query("selects/whole_lines", rows=rows, any_head=", ".join(names), filled=filled))
    return copy


def native_decimals(space: Workspace, file: FileTable, *, trust_text: bool) -> set[str]:
    """Returns the texts of the file's cells whose point is sure to be a decimal point.

    These are the cells that were typed numbers. With `trust_text`, text cells such as 1.125 count too.
    """
    source = file.source
    decimals = set(source.native_decimals)
    for cell, header in zip(source.fields, file.headers, strict=True):
        if trust_text or is_number(cell.sql_type):
            select = rf"select distinct {identifier(header)} as cell from {file.name} where cell ~ '-?\d+\.\d+'"
            decimals.update(text for (text,) in space.con.execute(select).fetchall())
    return decimals


def _text(cell: Field) -> str:
    """Returns SQL for a cell's text. A decimal loses its final zeros, which would make 1.500 look like 1500."""
    text = tidy_text(cell)
    return rf"regexp_replace({text}, '(\.\d*[1-9])0+$', '\1')" if cell.sql_type.startswith("DECIMAL") else text


def _unique_headers(fields: list[Field]) -> list[str]:
    """Returns a different header for each field.

    A column with no header is named for its place, as in `column_3`. The second column with the header `Qty` is
    `Qty_2`.
    """
    taken = {SOURCE_ROW, SOURCE_HEAD, SOURCE_FILE}
    given = (" ".join(cell.header.split()) or f"column_{place}" for place, cell in enumerate(fields, 1))
    return [unique_name(header, taken) for header in given]
