"""What every reader hands over, and the workspace that the readers share."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from pathlib import Path

import duckdb

from loaders.base.locks import is_locked
from loaders.base.names import first_line
from loaders.base.notices import Notice
from loaders.base.origin import Origin
from loaders.base.problems import InputError, Problem
from loaders.base.sql_text import file_literal, literal
from loaders.base.units import HeaderUnit
from loaders.schema import MAX_CELL_LENGTH, MAX_LINE_LENGTH, Table

MIXED_STYLES = "mixed"  # The style of a query's result over files that may have different decimal marks.
_LEAST_BUFFER_BYTES = 4_000_000  # For DuckDB's CSV reader.


@dataclass(frozen=True)
class Field:
    """One column of a source. `sql` is the expression for its cell, in a query that calls the relation `raw`."""

    header: str
    sql: str
    sql_type: str = "VARCHAR"
    is_printable: bool = False  # The cells hold only spaces and visible ASCII, which makes ids quick to test.
    unit: HeaderUnit | None = None  # The unit of the column's bare numbers, in place of the plant's unit.
    units_in: str | None = None  # If each row has its own unit, the header of the column that holds the units.
    as_given: "Field | None" = None  # If `sql` adds a unit or rewrites the cell, the field as the file has it.


@dataclass
class Source:
    """One table's rows, untyped, as a relation that can be read more than once."""

    table: Table
    origin: Origin
    relation: str
    fields: list[Field]
    # Sources of one style share a decimal mark. The style is a delimiter, "sheet", or "," for text in typed tables.
    style: str = ","
    # If DuckDB cannot read `relation`, this function returns another relation with the same fields.
    mend: Callable[[], str] | None = None
    titles: Sequence[str] = ()  # The first cell of each row above the header, which a report repeats on every page.
    rows: Sequence[Sequence[str]] | None = None  # All the cells of a small text file. They spare a query.
    has_quotes: bool = False  # The source is a text file with at least one double quote.
    # The source is a plan's own table, or a single value. It is read as it stands, and nothing is guessed.
    is_stored: bool = False
    is_value: bool = False
    is_result: bool = False  # The source is the result of a user's query.
    aliases: frozenset[str] = frozenset()  # The keys of the headers that the user's query gives with `as`.
    head_row: Field | None = None  # In a query's result, the row at which each line's document starts in its file.
    # In a sheet that a query reads, the texts of the cells that were numbers with decimals.
    native_decimals: set[str] = field(default_factory=set)

    @property
    def target(self) -> str:
        """Returns the words after `create` that name the table for the typed rows, such as `table jobs`."""
        return f"{'temp table' if self.is_value else 'table'} {self.table.name}"


class Workspace(ExitStack):
    """The connection, the problems and warnings found so far, and scratch space that is cleared on exit."""

    def __init__(self, con: duckdb.DuckDBPyConnection) -> None:
        super().__init__()
        self.con = con
        self.problems: list[Problem] = []
        self.warnings: list[str] = []
        self._names = 0
        self._folder: Path | None = None
        self._scratch: list[str] = []
        self.callback(self._drop_scratch)
        con.execute("set autoinstall_known_extensions = false")
        # The rows must keep their order, because a row's place in its table gives its number in the user's file.
        if con.execute("select current_setting('preserve_insertion_order')").fetchall() != [(True,)]:
            con.execute("set preserve_insertion_order = true")
            self.on_exit("set preserve_insertion_order = false")

    def warn(self, name: str, text: str) -> None:
        self.warnings.append(Notice(name, text))

    def name(self) -> str:
        """Returns a new name for a scratch table, view or file."""
        self._names += 1
        return f"loader_scratch_{self._names}"

    def scratch_table(self) -> str:
        """Returns a new name for a temporary table. The table is dropped on exit."""
        self._scratch.append(self.name())
        return self._scratch[-1]

    def on_exit(self, sql: str) -> None:
        """Has the statement run when the workspace closes. An error of the statement is ignored."""
        self.callback(self._try, sql)

    def _drop_scratch(self) -> None:
        self._try("".join(f"drop table if exists temp.main.{name};" for name in self._scratch))

    def _try(self, sql: str) -> None:
        with suppress(duckdb.Error):  # On a connection that has failed, a new error must not hide the first error.
            self.con.execute(sql)

    def table(self, select: str) -> tuple[str, int]:
        """Stores a query's rows in a scratch table. Returns the table's name and the number of rows."""
        name = self.scratch_table()
        [(count,)] = self.con.execute(f"create temp table {name} as {select}").fetchall()
        return name, count

    def file(self) -> Path:
        """Returns a new path for a scratch file. The file is removed on exit."""
        if self._folder is None:
            import tempfile

            self._folder = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="engine-load-")))
        return self._folder / self.name()

    def read(self, source: Source, select: Callable[[str], str]) -> list[tuple]:
        """Runs the statement that `select` builds from the source's relation, and returns the rows.

        If DuckDB cannot read the relation, the source is mended and the statement runs again. Raises InputError if the
        source cannot be mended.
        """
        try:
            return self.con.execute(select(source.relation)).fetchall()
        except (duckdb.OutOfMemoryException, duckdb.InterruptException):
            raise
        except (duckdb.Error, UnicodeDecodeError) as error:
            if source.mend is None:
                raise unreadable(source.origin.name, error) from None
        source.relation = source.mend()
        source.mend = None
        return self.read(source, select)

    def spool(self, rows: Iterable[Sequence[object]], width: int) -> str:
        """Writes rows that Python has read to a scratch file, and returns a relation of `width` columns over it."""
        import csv

        path = self.file()
        with path.open("w", encoding="utf-8", errors="replace", newline="") as file:
            csv.writer(file, lineterminator="\n", quoting=csv.QUOTE_ALL).writerows(rows)
        return csv_relation(path, width, longest_line=8 * MAX_LINE_LENGTH)


def csv_relation(path: Path, width: int, delimiter: str = ",", skip: int = 0, longest_line: int = 0) -> str:
    """Returns a call of DuckDB's CSV reader that leaves nothing to guess. The call fails on any irregular row.

    The columns are text, and have the names c0, c1 and so on.
    """
    columns = ", ".join(f"'c{index}': 'varchar'" for index in range(width))
    longest_line = longest_line or MAX_CELL_LENGTH
    return (
        f"read_csv({file_literal(path)}, auto_detect = false, header = false, skip = {skip}, columns = {{{columns}}}, "
        f"delim = {literal(delimiter)}, quote = '\"', escape = '\"', compression = 'none', hive_partitioning = false, "
        f"max_line_size = {longest_line}, buffer_size = {max(_LEAST_BUFFER_BYTES, 2 * longest_line)})"
    )


def text_fields(headers: Iterable[str], *, is_printable: bool = False) -> list[Field]:
    """Returns a field for each header, which reads the text column c0, c1 and so on."""
    return [Field(header, f"raw.c{index}", is_printable=is_printable) for index, header in enumerate(headers)]


def unreadable(name: str, error: BaseException) -> InputError:
    """Returns the error to raise when reading the file or table `name` has failed with `error`."""
    if isinstance(error, PermissionError) and error.filename and is_locked(Path(error.filename)):
        return InputError(Problem("Another program has it open, and lets no one read it. Close it there.", name))
    cause = error.strerror if isinstance(error, OSError) and error.strerror else first_line(error)
    return InputError(Problem(f"This cannot be read ({cause}). Check it, or save it again.", name))
