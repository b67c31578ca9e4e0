"""What every reader hands over, and the workspace that they share."""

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


@dataclass(frozen=True)
class Field:
    header: str
    sql: str
    sql_type: str = "VARCHAR"
    is_printable: bool = False  # It holds only spaces and visible ASCII, which makes ids quick to test.
    unit: HeaderUnit | None = None  # of its bare numbers, in place of the plant's
    # Where each row has its own unit: the header of that column, and the field without it.
    units_in: str | None = None
    as_given: "Field | None" = None


@dataclass
class Source:
    """One table's rows, untyped, as a relation that can be read more than once."""

    table: Table
    origin: Origin
    relation: str
    fields: list[Field]
    # Sources of one style share a decimal mark. It is a delimiter, "sheet", or "," for text in typed tables.
    style: str = ","
    # Gives a relation with the same fields if DuckDB cannot read the first.
    mend: Callable[[], str] | None = None
    titles: Sequence[str] = ()  # The first cell of each row above the header, which a report repeats on every page.
    rows: Sequence[Sequence[str]] | None = None  # All of a small text file's cells, which spare a query.
    has_quotes: bool = False  # in a text file
    is_stored: bool = False  # A plan's own table, or a single value. It is read as it stands, with nothing guessed.
    is_value: bool = False
    is_result: bool = False  # of a user's query
    aliases: frozenset[str] = frozenset()  # the keys of the headers that such a query gives with `as`
    head_row: Field | None = None  # In such a result: the row at which each line's document starts in its file.
    native_decimals: set[str] = field(default_factory=set)  # In a sheet for a query: the cells that were numbers.

    @property
    def target(self) -> str:
        """What holds its typed rows, in the words of `create`."""
        return f"{'temp table' if self.is_value else 'table'} {self.table.name}"


class Workspace(ExitStack):
    """The connection, what has been found so far, and scratch space that is cleared on exit."""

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
        # A row's place in its table is what finds it in the user's file.
        if con.execute("select current_setting('preserve_insertion_order')").fetchall() != [(True,)]:
            con.execute("set preserve_insertion_order = true")
            self.on_exit("set preserve_insertion_order = false")

    def warn(self, name: str, text: str) -> None:
        self.warnings.append(Notice(name, text))

    def name(self) -> str:
        self._names += 1
        return f"loader_scratch_{self._names}"

    def scratch_table(self) -> str:
        """A name for a temporary table, which is dropped on exit."""
        self._scratch.append(self.name())
        return self._scratch[-1]

    def on_exit(self, sql: str) -> None:
        self.callback(self._try, sql)

    def _drop_scratch(self) -> None:
        self._try("".join(f"drop table if exists temp.main.{name};" for name in self._scratch))

    def _try(self, sql: str) -> None:
        with suppress(duckdb.Error):  # A connection that has failed must not hide why.
            self.con.execute(sql)

    def table(self, select: str) -> tuple[str, int]:
        """Stores a query's rows in a scratch table. Returns its name and their number."""
        name = self.scratch_table()
        return name, self.con.execute(f"create temp table {name} as {select}").fetchall()[0][0]

    def file(self) -> Path:
        if self._folder is None:
            import tempfile

            self._folder = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="engine-load-")))
        return self._folder / self.name()

    def read(self, source: Source, select: Callable[[str], str]) -> list[tuple]:
        """Runs a statement on a source's relation, mending the source if need be."""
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
        """A relation over rows that Python has read."""
        import csv

        path = self.file()
        with path.open("w", encoding="utf-8", errors="replace", newline="") as file:
            csv.writer(file, lineterminator="\n", quoting=csv.QUOTE_ALL).writerows(rows)
        return csv_relation(path, width, longest_line=8 * MAX_LINE_LENGTH)


def csv_relation(path: Path, width: int, delimiter: str = ",", skip: int = 0, longest_line: int = 0) -> str:
    """DuckDB's reader with nothing left to guess. It fails on any row that is irregular."""
    columns = ", ".join(f"'c{index}': 'varchar'" for index in range(width))
    longest_line = longest_line or MAX_CELL_LENGTH
    return (
        f"read_csv({file_literal(path)}, auto_detect = false, header = false, skip = {skip}, columns = {{{columns}}}, "
        f"delim = {literal(delimiter)}, quote = '\"', escape = '\"', compression = 'none', hive_partitioning = false, "
        f"max_line_size = {longest_line}, buffer_size = {max(4_000_000, 2 * longest_line)})"
    )


def text_fields(headers: Iterable[str], *, is_printable: bool = False) -> list[Field]:
    return [Field(header, f"raw.c{index}", is_printable=is_printable) for index, header in enumerate(headers)]


def unreadable(name: str, error: BaseException) -> InputError:
    if isinstance(error, PermissionError) and error.filename and is_locked(Path(error.filename)):
        return InputError(Problem("Another program has it open, and lets no one read it. Close it there.", name))
    cause = error.strerror if isinstance(error, OSError) and error.strerror else first_line(error)
    return InputError(Problem(f"This cannot be read ({cause}). Check it, or save it again.", name))
