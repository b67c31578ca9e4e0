"""CSV and its relatives. Python finds the header; DuckDB reads the rows, unless they are irregular."""

import csv
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice, takewhile
from pathlib import Path

from loaders.base.names import shown
from loaders.base.origin import Origin
from loaders.base.problems import SHOWN_PER_KIND, InputError, Problem
from loaders.formats import decoding
from loaders.model.settings import Settings
from loaders.model.source import Source, Workspace, csv_relation, text_fields
from loaders.naming.headers import ROWS_ABOVE_HEADER, Likeness, likeness
from loaders.schema import MAX_CELL_LENGTH, MAX_LINE_LENGTH, Table

_DELIMITERS = ",;\t|"
_SMALL_BYTES = 20_000
_CONTROLS = "".join(map(chr, range(33)))  # The control characters of ASCII, and the space.
_CHUNK_CHARACTERS = 2**20
_LINES_CHECKED = 100  # This many lines are searched for quotes that DuckDB would misread.


@dataclass(frozen=True)
class _File:
    """A text file, with one way to read it."""

    path: Path
    encoding: str
    delimiter: str = ","
    skip: int = 0  # The number of lines up to the end of the header.

    def lines(self) -> Iterator[str]:
        """Yields the lines after the first `skip`. Raises InputError for a line that is too long or not valid text."""
        number = 0
        try:
            with decoding.open_text(self.path, self.encoding) as file:
                lines = iter(lambda: file.readline(MAX_LINE_LENGTH + 1), "")
                for number, line in enumerate(lines, 1):
                    if len(line) > MAX_LINE_LENGTH:
                        message = f"The line is longer than the limit of {MAX_LINE_LENGTH:,} characters. Shorten it."
                        raise InputError(Problem(message, self.path.name, number))
                    if number > self.skip:
                        yield line.lstrip("\ufeff").rstrip("\x1a")
        except UnicodeError:
            message = f"It is not valid {self.encoding}. Save it as UTF-8, or set the right encoding in plant.toml."
            raise InputError(Problem(message, self.path.name)) from None

    def records(self) -> Iterator[tuple[int, int, list[str]]]:
        """Yields the first line number, the last line number and the cells of each record that is not blank."""
        held: list[str] = []

        def holding() -> Iterator[str]:
            for line in self.lines():
                held.append(line)
                yield line

        first = self.skip + 1
        try:
            for cells in csv.reader(holding(), delimiter=self.delimiter, skipinitialspace=True):
                if '"' in held[-1] or len(held) > 1:
                    self._check_quotes(held)
                if "".join(cells).strip(_CONTROLS).strip():
                    yield first, first + len(held) - 1, cells
                first += len(held)
                held.clear()
        except csv.Error:
            message = (
                f"A quote here is not closed properly, or a cell is longer than {MAX_CELL_LENGTH:,} characters. "
                'Put a cell that holds a quote in quotes, and double it: "5"" pipe".'
            )
            raise InputError(Problem(message, self.path.name, first)) from None

    def _check_quotes(self, lines: list[str]) -> None:
        """Raises csv.Error if the lines of one record have a stray quote.

        A stray quote must neither swallow the rows after it nor vanish. Spaces after a closing quote are allowed.
        """
        tight = [re.sub(f'" +(?={re.escape(self.delimiter)}|$)', '"', line) for line in lines]
        for _ in csv.reader(tight, delimiter=self.delimiter, skipinitialspace=True, strict=True):
            pass

    def row_numbers(self, count: int) -> Sequence[int]:
        """Returns the number of the line at which each loaded row starts. `count` is the number of those rows."""
        with suppress(OSError, InputError):  # The file may have gone since it was loaded.
            with decoding.open_text(self.path, self.encoding) as file:
                line_count = 0
                last = ""
                while text := file.read(_CHUNK_CHARACTERS):
                    line_count += text.count("\n")
                    last = text[-1]
            if last != "\n":
                line_count += 1
            if line_count == self.skip + count:  # Each line is one row.
                return range(self.skip + 1, self.skip + count + 1)
            return [first for first, _, _ in self.records()]
        return range(self.skip + 1, self.skip + count + 1)


def read(space: Workspace, path: Path, neighbours: list[Path], table: Table, settings: Settings) -> Source | None:
    """Returns the file as a source, or None if the file holds nothing at all.

    `neighbours` are the plant's text files, whose words help to find the code page.
    """
    unicode, has_quotes, is_printable = decoding.survey(path)
    encoding = unicode or settings.encoding or decoding.guess_code_page(path, neighbours, space.warnings)
    found = _find_header(_File(path, encoding), table, settings)
    if found is None:
        return None
    file, headers = found
    width = len(headers)
    fields = text_fields(headers, is_printable=is_printable)
    source = Source(table, Origin(path.name, numbers=file.row_numbers), "", fields, file.delimiter)
    source.has_quotes = has_quotes
    if table.name in ("orders", "products") and path.stat().st_size < _SMALL_BYTES and not decoding.is_packed(path):
        with suppress(InputError):
            source.rows = [cells for _, _, cells in file.records()]
    if file.skip > 1:
        with suppress(InputError):
            above = takewhile(lambda record: record[1] < file.skip, replace(file, skip=0).records())
            source.titles = [next(filter(None, map(str.strip, cells))) for _, _, cells in above]

    def mend() -> str:
        return space.spool(_regular_rows(file, width, space.problems), width)

    # DuckDB takes a quote after two spaces, or after one at the start of a line, as part of the cell.
    spaced_quote = rf'(^|{re.escape(file.delimiter)} ) +"'
    if any(re.search(spaced_quote, line) for line in islice(file.lines(), _LINES_CHECKED)):
        source.relation = mend()
    elif encoding in ("utf-8", "utf-8-sig") and file.skip == 1 and not decoding.is_packed(path):
        source.relation = csv_relation(path, width, file.delimiter, skip=1)
        source.mend = mend
    else:
        copy = space.file()
        with copy.open("w", encoding="utf-8", errors="replace", newline="") as out:
            out.writelines(file.lines())
        source.relation = csv_relation(copy, width, file.delimiter)
        source.mend = mend
    return source


def _find_header(file: _File, table: Table, settings: Settings) -> tuple[_File, list[str]] | None:
    """Returns the file with its delimiter and `skip` set, and the header's cells. An empty file gives None.

    The delimiter and the row that give the most of our columns win. On a tie, the most cells win.
    """
    delimiters = _DELIMITERS
    if declared := re.match(r'"?sep=([^\w"\n])', next(file.lines(), ""), re.IGNORECASE):
        file = replace(file, skip=1)
        delimiters = declared[1]
    best: tuple[_File, list[str]] | None = None
    best_likeness = Likeness()
    failure = None
    for delimiter in delimiters:
        trial = replace(file, delimiter=delimiter)
        try:
            for first, last, cells in islice(trial.records(), ROWS_ABOVE_HEADER + 1):
                is_below = best is not None and best[0].delimiter == delimiter
                this = likeness(table, settings, cells, best_likeness, is_below)
                if this > best_likeness:
                    best = (replace(trial, skip=last), cells)
                    best_likeness = this
                if this.is_named and this.ours > 1 and first == 1:
                    return best
        except InputError as error:  # Quotes make no sense under the wrong delimiter.
            failure = failure or error
    if failure and best_likeness.ours <= 0 and best_likeness.cells <= 1:
        raise failure
    return best


def _regular_rows(file: _File, width: int, problems: list[Problem]) -> Iterator[list[str]]:
    """Yields each row with exactly `width` cells, padding short rows.

    Cells beyond the header add to `problems`, since the cells before them have probably shifted.
    """
    too_wide = 0
    for number, _, cells in file.records():
        if len(cells) > width and "".join(cells[width:]).strip():
            too_wide += 1
            if too_wide <= SHOWN_PER_KIND:
                message = (
                    f"The row has {len(cells)} cells, but the header has {width}: {shown(file.delimiter.join(cells))}. "
                    f"Put any value that holds {shown(file.delimiter)} in quotes, or add the missing header."
                )
                problems.append(Problem(message, file.path.name, number))
        yield cells[:width] + [""] * (width - len(cells))
    if too_wide > SHOWN_PER_KIND:
        problems.append(Problem(f"{too_wide - SHOWN_PER_KIND:,} more rows have too many cells.", file.path.name))
