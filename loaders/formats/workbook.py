"""Workbooks, read with calamine. Each sheet's cells become text, and then follow the same rules as a CSV file's."""

import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time
from itertools import islice
from pathlib import Path
from typing import Any
from xml.parsers.expat import ExpatError

import python_calamine as calamine

from loaders.base.names import key
from loaders.base.origin import Origin
from loaders.base.problems import InputError, Problem
from loaders.formats.decoding import unpacked_limit
from loaders.formats.sheet_cells import cell_text
from loaders.formats.xlsx_survey import Package, Survey
from loaders.model.settings import Settings
from loaders.model.source import Source, Workspace, text_fields, unreadable
from loaders.naming.headers import ROWS_ABOVE_HEADER, Likeness, likeness
from loaders.naming.matching import match
from loaders.schema import MAX_SHEET_CELLS, MAX_WORKBOOK_BYTES, AnyTable, Column, Table, Type

SheetRow = tuple[int, list[Any]]  # A row's index from 0, and its cells from column A.
_DAMAGE = (calamine.CalamineError, zipfile.BadZipFile, zlib.error, ExpatError, EOFError, RuntimeError)
_BAD_VALUES = (ValueError, LookupError, OverflowError)


class Workbook:
    def __init__(self, space: Workspace, path: Path) -> None:
        self._space = space
        self._path = path
        with self._reading(path.name):
            self._package = self._unpack()
            # From an open file, calamine goes by the content and not by the name's ending.
            with path.open("rb") as file:
                self._book = space.enter_context(calamine.CalamineWorkbook.from_filelike(file))
        worksheet = calamine.SheetTypeEnum.WorkSheet
        self.sheets = [sheet.name for sheet in self._book.sheets_metadata if sheet.typ == worksheet]
        if self._package is None:
            space.warn(
                "old-workbook",
                f"{path.name}: in this format, a cell with a formula error is read as empty. "
                "Save the workbook as .xlsx to have such cells reported.",
            )

    def place(self, sheet: str) -> str:
        """Returns the name by which messages call the sheet."""
        return f"{self._path.name}, sheet {sheet.strip()}"

    def read(self, sheet: str, table: Table, settings: Settings) -> Source | None:
        """Returns the sheet as a source, or None if the sheet holds nothing at all."""
        with self._reading(self.place(sheet)):
            cells, survey = self._open(sheet)
            first_rows = islice(_rows(cells, survey), ROWS_ABOVE_HEADER + 1)
            top = [(index, list(map(cell_text, row))) for index, row in first_rows]
            if not top:
                return None
            header_index, headers = _header(top, table, settings)
            found = match(table, settings, headers)
            ours = {found.places[each.name]: each for each in found.table.columns if each.name in found.places}
            types = {place: column.type for place, column in ours.items()}
            numbers: list[int] = []
            dated_ids: dict[int, str] = {}
            decimals: set[str] = set()

            def texts_for_query() -> Iterator[list[str]]:
                for index, row in _rows(cells, survey, below=header_index):
                    numbers.append(index + 1)
                    shown = [_for_query(value, (index, column), survey) for column, value in enumerate(row)]
                    decimals.update(text for text, value in zip(shown, row, strict=True) if _has_decimals(value))
                    yield shown

            def texts() -> Iterator[list[str]]:
                for index, row in _rows(cells, survey, below=header_index):
                    numbers.append(index + 1)
                    for column, type in types.items():
                        row[column] = _as_shown(row[column], ours[column], (index, column), survey)
                        if type is Type.ID and isinstance(row[column], date | time):
                            dated_ids.setdefault(column, f"row {index + 1}, column {headers[column]}")
                    yield [cell_text(value, types.get(column)) for column, value in enumerate(row)]

            relation = self._space.spool(texts_for_query() if isinstance(table, AnyTable) else texts(), len(headers))
        for where in dated_ids.values():
            self._space.warn(
                f"dated-id:{table.name}",
                f"{self.place(sheet)}, {where}: this id is stored as a date or time. "
                "If the spreadsheet changed what was typed, format the column as text and enter it again.",
            )
        titles = [next(filter(None, map(str.strip, row)), "") for index, row in top if index < header_index]
        origin = Origin(self.place(sheet), numbers=numbers)
        return Source(table, origin, relation, text_fields(headers), "sheet", titles=titles, native_decimals=decimals)

    def settings(self, sheet: str) -> list[tuple[str, Any]]:
        """Returns the name and the value in each row of a sheet of settings.

        The header is left out, and so is a name that has no value beside it.
        """
        found = []
        with self._reading(self.place(sheet)):
            for _, row in _rows(*self._open(sheet)):
                first = next(column for column, value in enumerate(row) if _is_filled(value))
                name = cell_text(row[first]).strip()
                value = row[first + 1] if first + 1 < len(row) else ""
                if _is_filled(value) and key(name) not in ("name", "setting", "settings", "key"):
                    found.append((name, value if _has_decimals(value) else cell_text(value)))
        return found

    def _unpack(self) -> Package | None:
        """Returns the package of an xlsx file, or None for any other format.

        Raises InputError if the file unpacks to more than the limit, or is a binary workbook.
        """
        if not zipfile.is_zipfile(self._path):
            return None
        archive = self._space.enter_context(zipfile.ZipFile(self._path))
        limit = unpacked_limit(self._path, MAX_WORKBOOK_BYTES)
        if sum(part.file_size for part in archive.infolist()) > limit:
            message = f"It unpacks to more than {limit >> 20:,} MiB, the limit for its size. Save its sheets as CSV."
            raise InputError(Problem(message, self._path.name))
        parts = {name.replace("\\", "/").lower() for name in archive.namelist()}
        if "xl/workbook.bin" in parts:
            raise InputError(Problem("Binary workbooks are not read. Save it as .xlsx.", self._path.name))
        return Package(archive) if "xl/workbook.xml" in parts else None

    def _open(self, sheet: str) -> tuple[calamine.CalamineSheet, Survey]:
        """Returns the sheet's cells and its survey. Raises InputError if the sheet is too large."""
        survey = self._package.survey(sheet) if self._package else Survey()
        if survey.cells > MAX_SHEET_CELLS:
            row, column = survey.corner
            message = (
                f"Its values reach row {row + 1:,} and column {column + 1:,}, which is more than the limit of "
                f"{MAX_SHEET_CELLS:,} cells. Delete any stray cells, or save the sheet as CSV."
            )
            raise InputError(Problem(message, self.place(sheet)))
        if survey.characters > MAX_WORKBOOK_BYTES:
            message = f"It holds more than the limit of {MAX_WORKBOOK_BYTES >> 20:,} MiB of text. Save it as CSV."
            raise InputError(Problem(message, self.place(sheet)))
        return self._book.get_sheet_by_name(sheet), survey

    @contextmanager
    def _reading(self, place: str) -> Iterator[None]:
        """Turns the errors of a damaged or protected workbook into an InputError that names `place`."""
        try:
            yield
        except InputError:
            raise
        except calamine.PasswordError:
            raise InputError(Problem("It has a password. Save a copy without one.", place)) from None
        except _DAMAGE + _BAD_VALUES as error:
            raise unreadable(place, error) from None


def _header(top: list[tuple[int, list[str]]], table: Table, settings: Settings) -> tuple[int, list[str]]:
    """Returns the index and the cells of the row in `top` that is most like a header."""
    best = top[0]
    best_likeness = Likeness()
    for row in top:
        _, cells = row
        this = likeness(table, settings, cells, best_likeness)
        if this > best_likeness:
            best = row
            best_likeness = this
    return best


def _merged_ranges(sheet: calamine.CalamineSheet) -> list[tuple[tuple[int, int], tuple[int, int]]]:
    """Returns the first and the last cell of each merged range. In .ods files, the reader sees no such ranges."""
    try:
        return sheet.merged_cell_ranges
    except calamine.MergedCellsNotSupported:
        return []


def _rows(sheet: calamine.CalamineSheet, survey: Survey, below: int = -1) -> Iterator[SheetRow]:
    """Yields the index and the cells of each row that is not blank, after the row with the index `below`.

    If `below` is given, a cell that is merged downwards gives its value to each of its rows.
    """
    if sheet.start is None or sheet.end is None:
        return
    margin = [""] * sheet.start[1]
    width = sheet.end[1] + 1
    marks: dict[int, dict[int, str]] = {}
    for (index, column), mark in survey.marks.items():
        if column < width:
            marks.setdefault(index, {})[column] = mark
    merges: dict[int, list[tuple[int, int]]] = {}  # By first row, the column and the last row of each merged range.
    for (index, column), (last, _) in _merged_ranges(sheet):
        if below >= 0 and column < width:
            merges.setdefault(index, []).append((column, last))
    carried: dict[int, tuple[int, Any]] = {}  # By column, the last row and the value of the latest merged range.
    for index, cells in islice(enumerate(sheet.iter_rows()), below + 1, None):
        row: list[Any] = margin + cells
        for column, mark in marks.get(index, {}).items():
            row[column] = mark
        if any(map(_is_filled, row)):
            carried.update((column, (last, row[column])) for column, last in merges.get(index, ()))
            for column, (last, value) in carried.items():
                if index <= last:
                    row[column] = value
            yield index, row


def _is_filled(value: object) -> bool:
    return not isinstance(value, str) or bool(value.strip())


def _as_shown(value: object, column: Column, cell: tuple[int, int], survey: Survey) -> object:
    """Returns the cell's value, changed where the cell's number format changes its meaning in this column.

    The format can give a date the time 00:00, show a share in percent, or give an id leading zeros.
    """
    type = column.type
    is_day = isinstance(value, date) and not isinstance(value, datetime)
    if (type is Type.UNTIL or column.is_due) and cell in survey.midnights and isinstance(value, date) and is_day:
        return datetime.combine(value, time())
    if type is Type.SHARE and cell in survey.percents and isinstance(value, int | float):
        return f"{100 * value:.10f}e0%"
    if type is Type.ID:
        return _with_leading_zeros(value, cell, survey) or value
    return value


def _with_leading_zeros(value: object, cell: tuple[int, int], survey: Survey) -> str | None:
    """Returns the text of a whole number under a format such as 000. Any other cell gives None."""
    if cell not in survey.padded:
        return None
    text = cell_text(value, Type.ID)
    return text.zfill(survey.padded[cell]) if text.isdigit() else None


def _for_query(value: object, cell: tuple[int, int], survey: Survey) -> str:
    """Returns a cell's text as the spreadsheet shows it. For a query, the type of the column is not known yet."""
    if isinstance(value, date):
        if cell in survey.midnights and not isinstance(value, datetime):
            value = datetime.combine(value, time())
        return cell_text(value, Type.SPAN)
    if cell in survey.percents and isinstance(value, int | float):
        return f"{100 * value:.12g}%"
    return _with_leading_zeros(value, cell, survey) or cell_text(value, Type.ID)


def _has_decimals(value: object) -> bool:
    return isinstance(value, float) and not value.is_integer()
