"""Writes tables as the sheets of a formatted workbook."""

import re
import zipfile
from collections import Counter
from collections.abc import Mapping
from datetime import datetime
from itertools import chain, islice
from pathlib import Path
from typing import Any

import duckdb
import xlsxwriter
from duckdb.sqltypes import DuckDBPyType
from xlsxwriter.exceptions import FileCreateError

from engine.answers.exact_text import as_text, batches, is_number, is_time
from engine.answers.export.work_lists import work_lists
from engine.base import progress, wording
from engine.store import catalog

# Excel's limits.
SHEET_ROWS = 1_048_575  # The rows below the header.
_CELL_LENGTH = 32_767
_NAME_LENGTH = 31
_DIGITS = 15
_COMMENT_LENGTH = 255

_WIDEST_COLUMN = 60  # In characters.
_ROWS_PER_STATUS = 10_000
_PROPERTY_BYTES = 65_536  # Only this much of a workbook's properties is searched for _MARK.
_MARK = "A plan exported by engine"
_STYLES = {
    "header": {"bold": True, "font_color": "white", "bg_color": "#1F3A5F", "valign": "vcenter"},
    "text": {"num_format": "@"},
    "date": {"num_format": "yyyy-mm-dd", "align": "left"},
    "timestamp": {"num_format": "yyyy-mm-dd hh:mm:ss", "align": "left"},
    "weekday": {"num_format": "ddd yyyy-mm-dd", "align": "left"},
    "minute": {"num_format": "ddd d mmm hh:mm", "align": "left"},
    "share": {"num_format": "0.0%"},
    "alarm": {"font_color": "#9C0006", "bg_color": "#FFC7CE"},
}
_ON_A_LIST = {"date": "weekday", "timestamp": "minute"}
_WIDTHS = {"weekday": 14, "minute": 16}
_NAME_IN_HEADER = 100
_ALARMS = ("lateness", "late_products", "total_lateness", "overdue")


def is_export(path: Path) -> bool:
    """Whether the file is a workbook that an export wrote."""
    try:
        with zipfile.ZipFile(path) as package, package.open("docProps/core.xml") as properties:
            return _MARK.encode() in properties.read(_PROPERTY_BYTES)
    except (zipfile.BadZipFile, KeyError):
        return False


def write_workbook(
    con: duckdb.DuckDBPyConnection,
    queries: Mapping[str, str],
    path: Path,
    format_version: int,
    *,
    with_lists: bool = False,
) -> tuple[dict[str, int], list[str]]:
    """Writes a sheet for each of the `queries`, and returns the number of rows of each table, and the warnings.

    A table that is too long for one sheet goes on in further sheets. `with_lists` adds a work list for each element.
    """
    try:
        with xlsxwriter.Workbook(path, {"constant_memory": True, "tmpdir": path.parent, "use_zip64": True}) as book:
            book.set_properties({"title": _MARK})
            writer = _Writer(con, book, format_version)
            rows = {name: writer.add_table(name, con.sql(query)) for name, query in queries.items()}
            for element, relation in work_lists(con, writer.warnings) if with_lists else ():
                writer.add_work_list(element, relation)
            progress.status("Packing the workbook")
    except FileCreateError as error:
        raise error.args[0] from None
    return rows, writer.warnings


class _Writer:
    def __init__(self, con: duckdb.DuckDBPyConnection, book: Any, format_version: int) -> None:
        self._con = con
        self._format = format_version  # In an older plan, a column with a newer name is the user's own.
        self._book = book
        self._styles = {name: book.add_format(style) for name, style in _STYLES.items()}
        self._cut: Counter[str] = Counter()
        self.warnings: list[str] = []

    def add_work_list(self, element: str, relation: duckdb.DuckDBPyRelation) -> None:
        """Adds a sheet for the element's work. It prints under the element's name, with times to the minute."""
        self.add_table(f"List {element}", relation, _ON_A_LIST)
        sheet = self._book.worksheets()[-1]
        sheet.set_header(f"&L&16 {element[:_NAME_IN_HEADER].replace('&', '&&')}&RPage &P of &N")
        sheet.hide_gridlines(0)

    def add_table(self, table: str, relation: duckdb.DuckDBPyRelation, other_kinds: Mapping[str, str] = {}) -> int:
        """Writes the table to as many sheets as it needs, and returns the number of its rows.

        `other_kinds` maps a kind of column, as `_kind` gives it, to the kind to use in its place.
        """
        names = relation.columns
        types = relation.types
        cells = ", ".join(as_text(index, type) for index, type in enumerate(types))
        parts = batches(self._con, relation.project(cells))
        sample = next(parts, [])
        widths = [max([len(name) + 2, *(len(row[at] or "") for row in sample)]) for at, name in enumerate(names)]
        kinds = [_kind(name, type) for name, type in zip(names, types, strict=True)]
        kinds = [other_kinds.get(kind, kind) for kind in kinds]
        widths = [
            max(len(name) + 2, _WIDTHS.get(kind, width)) for name, kind, width in zip(names, kinds, widths, strict=True)
        ]
        rows = chain(sample, chain.from_iterable(parts))
        total = 0
        sheets = 0
        while (first := list(islice(rows, 1))) or not sheets:
            sheet = self._add_sheet(table, names, widths)
            number = 0
            for number, row in enumerate(chain(first, islice(rows, SHEET_ROWS - 1)), start=1):
                if number % _ROWS_PER_STATUS == 1:
                    progress.status(f"Writing {table}, row {total + number:,}")
                for column, text in enumerate(row):
                    if text is not None and not self._write_value(sheet, number, column, text, kinds[column]):
                        self._write_text(sheet, number, column, text, "text")
                        if len(text) > _CELL_LENGTH:
                            self._cut[table] += 1
            self._finish_sheet(sheet, names, number)
            total += number
            sheets += 1
        if sheets > 1:
            self.warnings.append(f"{table} has {total:,} rows, more than a sheet holds, so it takes {sheets} sheets.")
        if self._cut[table]:
            self.warnings.append(
                f"{table}: {wording.count(self._cut[table], 'value')} had to be cut to the {_CELL_LENGTH:,} "
                "characters that a cell holds. CSV and Parquet keep them whole."
            )
        return total

    def _add_sheet(self, table: str, names: list[str], widths: list[int]) -> Any:
        """Adds and returns a sheet with a row of headers, under a name that Excel allows and no other sheet has."""
        stem = re.sub(r"[\[\]:*?/\\'\x00-\x1f]", "_", table)
        taken = {"history", *(each.name.lower() for each in self._book.worksheets())}  # Excel keeps History for itself.
        title = stem[:_NAME_LENGTH]
        copy = 1
        while title.lower() in taken:
            copy += 1
            title = stem[: _NAME_LENGTH - len(f" ({copy})")] + f" ({copy})"
        sheet = self._book.add_worksheet(title)
        described = catalog.RELATIONS[table].columns if table in catalog.RELATIONS else ()
        is_ours = bool(described) and catalog.RELATIONS[table].since <= self._format
        comments = {column.name: column.comment for column in described if is_ours and column.since <= self._format}
        for column, name in enumerate(names):
            sheet.set_column(column, column, min(widths[column], _WIDEST_COLUMN) + 2)
            self._write_text(sheet, 0, column, name, "header")
            if name in comments:  # The comment shows when the header is selected.
                comment = comments[name][:_COMMENT_LENGTH]
                sheet.data_validation(0, column, 0, column, {"validate": "any", "input_message": comment})
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        return sheet

    def _finish_sheet(self, sheet: Any, names: list[str], rows: int) -> None:
        """Adds the filter to the headers, and colours the cells above zero in the columns of _ALARMS."""
        sheet.autofilter(0, 0, rows, len(names) - 1)
        for column, name in enumerate(names):
            if name in _ALARMS and rows:
                criteria = f"=N({xlsxwriter.utility.xl_rowcol_to_cell(1, column)})>0"
                rule = {"type": "formula", "criteria": criteria, "format": self._styles["alarm"]}
                sheet.conditional_format(1, column, rows, column, rule)

    def _write_value(self, sheet: Any, row: int, column: int, text: str, kind: str) -> bool:
        """Writes the text as a number, a time or a truth value, and returns True.

        Returns False and writes nothing if the text is no such value, or if Excel would change the value.
        """
        if kind in ("exact", "float", "share") and text[-1].isdigit():
            if kind == "exact" and len(text) > _DIGITS and len(text.replace(".", "").strip("-0")) > _DIGITS:
                return False
            sheet.write_number(row, column, float(text), self._styles.get(kind))
        elif (
            kind in ("date", "timestamp", *_ON_A_LIST.values())
            and text[4] == "-"
            and text >= "1900-03"
            and "BC" not in text
        ):
            # Excel has no zones, so a time is the plant's wall clock.
            sheet.write_datetime(row, column, datetime.fromisoformat(text).replace(tzinfo=None), self._styles[kind])
        elif kind == "boolean":
            sheet.write_boolean(row, column, text == "true")
        else:
            return False
        return True

    def _write_text(self, sheet: Any, row: int, column: int, text: str, style: str) -> None:
        text = text[:_CELL_LENGTH]
        if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take this for its own markup.
            sheet.write_rich_string(row, column, text[0], text[1], text[2:], self._styles[style])
        else:
            sheet.write_string(row, column, text, self._styles[style])


def _kind(name: str, type: DuckDBPyType) -> str:
    """Returns the kind of a column, which decides how its cells are written and formatted."""
    if is_number(type):
        if name == "utilisation":
            return "share"
        return "float" if type.id in ("float", "double") else "exact"
    if is_time(type):
        return "date" if type.id == "date" else "timestamp"
    return "boolean" if type.id == "boolean" else "text"
