"""A plant's queries as entries: each is checked at once, and runs when its table is read."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

from loaders.base.names import shown
from loaders.base.problems import InputError
from loaders.databases import address as addresses
from loaders.databases.address import DatabaseAddress
from loaders.formats.decoding import read_text
from loaders.model.entry import Entry
from loaders.model.result import QueryResult
from loaders.model.settings import Settings, TableQuery
from loaders.model.source import Source, Workspace
from loaders.schema import TABLES, Table
from loaders.selects.file_names import PlantFiles
from loaders.selects.over_files import FileSelect
from loaders.selects.results import as_source
from loaders.selects.statement import UserSelect

Run = Callable[[Settings], QueryResult]


class PlantQueries:
    """Turns a plant's queries into entries. `folder` holds plant.toml, and is None for a plant of data frames."""

    def __init__(self, space: Workspace, entries: list[Entry], folder: Path | None) -> None:
        self._space = space
        self._folder = folder
        self._files = PlantFiles(entries)
        self._databases: dict[DatabaseAddress, Callable[[str], QueryResult] | None] = {}

    @property
    def files_read(self) -> set[str]:
        """Returns the names of the entries that the queries need."""
        return self._files.read

    def entry(self, query: TableQuery) -> Entry:
        """Returns an entry that runs the query when the entry is read.

        Raises InputError for any fault that can be seen without running the query.
        """
        with _named(query):
            text = self._text(query)
            if query.source is None:
                select = UserSelect(text, "duckdb")
                run: Run = FileSelect(self._space, select, self._files, TABLES[query.table]).run
            else:
                address = addresses.parse(query.source, self._folder or Path())
                select = UserSelect(text, address.kind)
                run = partial(self._in_database, address, select.sql)
                if address.kind == "sqlite":
                    self._files.read |= {Path(address.target).name + end for end in ("", "-wal", "-shm", "-journal")}
        return Entry(query.name, query.name, query.table, partial(self._read, query, select, run))

    def _text(self, query: TableQuery) -> str:
        """Returns the query's select, from the setting itself or from the .sql file that the setting names."""
        is_file = query.sql.lower().endswith(".sql") and query.sql.isprintable() and " from " not in query.sql.lower()
        if not is_file:
            return query.sql
        if self._folder is None:
            raise InputError("This plant has no folder to hold a .sql file. Give the select itself.")
        path = (self._folder / query.sql.replace("\\", "/")).resolve()
        if not path.is_relative_to(self._folder.resolve()) or not path.is_file():
            raise InputError(f"There is no file {shown(query.sql)} in the plant's folder. Put it beside plant.toml.")
        self._files.read.add(path.name)
        return read_text(path)

    def _read(self, query: TableQuery, select: UserSelect, run: Run, table: Table, settings: Settings) -> Source:
        with _named(query):
            source = as_source(self._space, run(settings), query, table, settings)
        source.aliases = select.aliases
        return source

    def _in_database(self, address: DatabaseAddress, select: str, settings: Settings) -> QueryResult:
        """Runs a select in the database at `address`, and returns the result.

        All queries share one connection to a database. If the connection cannot be opened, that is tried and reported
        only once. Later queries raise an InputError with no problems.
        """
        if address not in self._databases:
            self._databases[address] = None
            self._databases[address] = _open(self._space, address)
        if (run := self._databases[address]) is None:
            raise InputError([])
        return run(select)


def _open(space: Workspace, address: DatabaseAddress) -> Callable[[str], QueryResult]:
    """Connects to the database, and returns a function that runs one select there."""
    if address.kind == "sqlite":
        from loaders.databases.sqlite import SqliteReader

        return SqliteReader(space, address).run
    from loaders.databases.postgresql import PostgresqlReader

    return PostgresqlReader(space, address).run


@contextmanager
def _named(query: TableQuery) -> Iterator[None]:
    """Puts the query's name before each problem."""
    try:
        yield
    except InputError as error:
        places = [f"{query.name} on {each.file}" if each.file else query.name for each in error.problems]
        raise InputError(
            replace(each, file=place) for each, place in zip(error.problems, places, strict=True)
        ) from None
