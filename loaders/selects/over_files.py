"""Running a select over the plant's own files and sheets."""

import re

import duckdb

from loaders.base.names import first_line, key, shown, suggestion
from loaders.base.problems import InputError, Problem
from loaders.base.sql_text import identifier, literal
from loaders.model.entry import Entry
from loaders.model.result import SOURCE_FILE, SOURCE_ROW, QueryResult
from loaders.model.settings import Settings
from loaders.model.source import MIXED_STYLES, Workspace
from loaders.schema import Table
from loaders.selects import sandbox
from loaders.selects.file_names import PlantFiles
from loaders.selects.file_tables import FileTable, load_file, native_decimals
from loaders.selects.statement import TableName, UserSelect

_MOST_HEADERS = 20
_MOST_FILES = 3
_WITH_COMMA = r"-?[\d.]+,[\d.,]+"
_WITH_THOUSANDS = r"-?[1-9]\d{0,2}(\.\d{3})+"
_ALL_TEXT = "Every cell of a file is text, so use cast(Qty as double) where you compute with one."


class FileSelect:
    """A user's select, with the files that it reads. Raises InputError if the plant lacks a table that it names."""

    def __init__(self, space: Workspace, select: UserSelect, files: PlantFiles, table: Table) -> None:
        self._space = space
        self._select = select
        self._likely_headers = select.column_keys | {key(column.name) for column in table.columns}
        self._entries: dict[TableName, list[Entry]] = {}
        for name in select.tables():
            whole = ".".join(name)
            if len(name) > 2:
                raise InputError(f"Put the name {shown(whole)} in double quotes, as it has full stops.")
            if entries := files.find(whole):
                self._entries[name] = entries
            elif whole.lower() not in select.step_names:
                raise files.unknown(whole)

    def run(self, settings: Settings) -> QueryResult:
        inputs = {name: self._load(entries, settings) for name, entries in self._entries.items()}
        files = [file for files in inputs.values() for file in files]
        for file in files:
            self._refuse_doubtful_casts(file, settings)
        try:
            tables = {name: _relation(name, files) for name, files in inputs.items()}
            relation, headers = sandbox.run(self._space, self._select.sql, tables)
        except (duckdb.OutOfMemoryException, duckdb.InterruptException):
            raise
        except duckdb.Error as error:
            raise InputError(self._explained(error, files)) from None
        styles = {file.source.style for file in files} or {","}
        result = QueryResult(relation, headers, styles.pop() if len(styles) == 1 else MIXED_STYLES)
        for file in files:
            # Files of different styles may have different decimal marks, which their cells no longer show.
            has_points = result.style == MIXED_STYLES and file.source.style == "," and settings.decimal_mark is None
            result.native_decimals |= native_decimals(self._space, file, trust_text=has_points)
        result.titles = [title for file in files for title in file.source.titles]
        result.is_ordered = self._select.is_ordered
        if SOURCE_ROW in headers:
            columns = {name: [*files[0].headers, SOURCE_ROW, SOURCE_FILE] for name, files in inputs.items()}
            origin = self._select.origin_of(SOURCE_ROW, columns)
            if origin and len(inputs[origin]) == 1:
                result.row_file = inputs[origin][0].entry.name
        return result

    def _load(self, entries: list[Entry], settings: Settings) -> list[FileTable]:
        """Loads the files that one name in the select stands for.

        Raises InputError if a file is empty, or if only some of the files have a column that the select names.
        """
        files = []
        for entry in entries:
            file = load_file(self._space, entry, self._likely_headers, settings)
            if file is None:
                raise InputError(f"{entry.name} is empty. Give it a header.")
            files.append(file)
        for file in files[1:]:
            lacking = _lacking(files[0], file, self._select) or _lacking(file, files[0], self._select)
            if lacking:
                raise InputError(f"{lacking} Files that are read as one table need the columns that the query names.")
        return files

    def _refuse_doubtful_casts(self, file: FileTable, settings: Settings) -> None:
        """Raises InputError if the select casts a cell to a number, and the cell may not use a decimal point.

        SQL's cast knows only the decimal point. It would take a German 1.200 for 1.2, and try_cast drops 1,5.
        """
        has_points = settings.decimal_mark == "." or (settings.decimal_mark is None and file.source.style == ",")
        pattern = _WITH_COMMA if has_points else f"{_WITH_COMMA}|{_WITH_THOUSANDS}"
        cast_headers = [header for header in file.headers if key(header) in self._select.numeric_keys]
        exact = native_decimals(self._space, file, trust_text=False) if cast_headers else set()
        for header in cast_headers:
            cells = (
                f"select {identifier(header)} as cell, {SOURCE_ROW} from {file.name} where cell ~ {literal(pattern)}"
            )
            for cell, row in self._space.con.execute(cells).fetchall():
                if cell not in exact:
                    message = (
                        f"The query casts {shown(cell)} to a number, but a cast reads only a decimal point. "
                        f"For decimal commas, write cast(replace(replace({identifier(header)}, '.', ''), ',', '.') as "
                        'double). If the file has decimal points, set decimal_mark = "." in plant.toml.'
                    )
                    raise InputError(Problem(message, file.entry.name, row, header))

    def _explained(self, error: duckdb.Error, files: list[FileTable]) -> str:
        """Returns the message for an error of DuckDB's, with a remedy."""
        said = re.sub(r"^\w+( \w+)? Error: ", "", first_line(error)).rstrip("!")
        if isinstance(error, duckdb.PermissionException):
            return "A query reads only the plant's own files, and writes nothing. Remove the rest from it."
        if column := re.search(r'(?:Referenced column|column named|Column) "(.*?)"(?: in .*)? ?(?:not found|$)', said):
            return f"There is no column {shown(column[1])}.{_likely_headers(column[1], files)}"
        if isinstance(error, duckdb.BinderException):
            return f"{said}. {_ALL_TEXT if 'VARCHAR' in str(error) else 'Mend the query.'}"
        value = re.search(r"""'(.+?)'|"(.+?)\"""", said)
        place = self._place_of(value[1] or value[2], files) if value else None
        if place:
            return f"{said}. This value is in {place}. Mend the cell, or select it as text, which engine then reads."
        return f"{said}. Mend the query."

    def _place_of(self, value: str, files: list[FileTable]) -> str | None:
        """Returns the file, row and column of the first cell with this value, or None.

        Only the columns that the select names are searched.
        """
        for file in files:
            for header in _named(file, self._select):
                rows = f"select min({SOURCE_ROW}) from {file.name} where {identifier(header)} = {literal(value)}"
                [(row,)] = self._space.con.execute(rows).fetchall()
                if row is not None:
                    return f"{file.entry.name}, row {row}, column {header}"
        return None


def _relation(name: TableName, files: list[FileTable]) -> str:
    """Returns the relation for a name in the select. A name with a star gives the rows of all its files."""
    if "*" not in name[-1]:
        return files[0].name
    spelt = {key(header): header for file in reversed(files) for header in file.headers}  # `Item ID` is `item_id`.
    parts = []
    for file in files:
        is_plain = len(set(map(key, file.headers))) == len(file.headers)
        names = ", ".join(identifier(spelt[key(header)] if is_plain else header) for header in file.headers)
        parts.append(f"select *, {literal(file.entry.stem)} as {SOURCE_FILE} from {file.name} as renamed ({names})")
    return f"({' union all by name '.join(parts)})"


def _named(file: FileTable, select: UserSelect) -> list[str]:
    """Returns the file's headers that the select names."""
    return [header for header in file.headers if key(header) in select.column_keys]


def _lacking(file: FileTable, other: FileTable, select: UserSelect) -> str | None:
    """Returns a sentence on a column of `file` that the select names and `other` lacks, or None if there is none.

    The cells of such a column would pass for empty in the rows of `other`.
    """
    there = set(map(key, other.headers))
    header = next((header for header in _named(file, select) if key(header) not in there), None)
    if header is None:
        return None
    return f"{other.entry.name} has no column {shown(header)}, which {file.entry.name} has."


def _likely_headers(column: str, files: list[FileTable]) -> str:
    """Returns the end of the message for an unknown column: a similar header, or else the files' headers."""
    if hint := suggestion(column, [header for file in files for header in file.headers if header != column]):
        return hint
    listed = (
        f"{file.entry.name} has {', '.join(map(shown, file.headers[:_MOST_HEADERS]))}" for file in files[:_MOST_FILES]
    )
    return f" {'; '.join(listed)}. A text needs single quotes, like 'open'." if files else ""
