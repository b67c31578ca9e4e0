"""A SQLite file, through Python's own module."""

import os
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import quote

from loaders.base.names import first_line
from loaders.base.problems import InputError
from loaders.databases.address import DatabaseAddress
from loaders.model.result import QueryResult
from loaders.model.source import Workspace

_SECONDS_TO_WAIT = 10  # How long to wait for another program's lock.
_STEPS_BETWEEN_SIGNALS = 100_000
_READING = (sqlite3.SQLITE_SELECT, sqlite3.SQLITE_READ, sqlite3.SQLITE_FUNCTION, sqlite3.SQLITE_RECURSIVE)


@contextmanager
def explained(address: DatabaseAddress) -> Iterator[None]:
    """Turns the driver's errors into InputError. An interrupted statement raises KeyboardInterrupt."""
    try:
        yield
    except sqlite3.Error as error:
        code = getattr(error, "sqlite_errorcode", None)
        if code == sqlite3.SQLITE_INTERRUPT:
            raise KeyboardInterrupt from None
        remedy = {
            sqlite3.SQLITE_BUSY: " Another program is using the database. Try again later.",
            sqlite3.SQLITE_NOTADB: " Give the path of a SQLite file.",
            sqlite3.SQLITE_CANTOPEN: " Check the path.",
            sqlite3.SQLITE_AUTH: " A query may only read.",
        }.get(code or 0, "")
        raise InputError(f"SQLite says of {address.shown}: {first_line(error)}.{remedy}") from None


def connect(address: DatabaseAddress, *, read_only: bool) -> sqlite3.Connection:
    """Returns a connection with an open transaction. Changes are lost unless the caller commits them."""
    path = Path(address.target).absolute()
    if read_only and not path.is_file():
        raise InputError(f"There is no file {address.shown}. A path that is not absolute starts beside plant.toml.")
    slashed = path.as_posix()
    if not slashed.startswith("/"):
        slashed = f"/{slashed}"  # C:/ becomes /C:/
    mode = "ro" if read_only else "rwc"
    uri = f"file://{quote(os.fsencode(slashed), safe='/:')}?mode={mode}"
    con = sqlite3.connect(uri, _SECONDS_TO_WAIT, isolation_level=None, uri=True)
    try:
        con.execute("begin" if read_only else "begin immediate")
    except sqlite3.Error:
        con.close()
        raise
    con.set_progress_handler(lambda: 0, _STEPS_BETWEEN_SIGNALS)  # Python sees Ctrl-C only when it gets a turn.
    return con


class SqliteReader:
    """Runs selects on one state of the database."""

    def __init__(self, space: Workspace, address: DatabaseAddress) -> None:
        self._space = space
        self._address = address
        with explained(address):
            self._con = connect(address, read_only=True)
        space.callback(self._con.close)
        self._con.set_authorizer(lambda action, *_: sqlite3.SQLITE_OK if action in _READING else sqlite3.SQLITE_DENY)

    def run(self, select: str) -> QueryResult:
        with explained(self._address):
            cursor = self._con.execute(select)
            rows = cursor.fetchall()
        headers = [name for name, *_ in cursor.description]
        types = [_sql_type([row[place] for row in rows]) for place in range(len(headers))]
        texts = self._space.spool(([_text(value) for value in row] for row in rows), len(headers))
        typed = ", ".join(f"cast(c{place} as {type}) as c{place}" for place, type in enumerate(types))
        mixed = [place for place, type in enumerate(types) if type == "varchar"]
        decimals = {repr(row[place]) for row in rows for place in mixed if isinstance(row[place], float)}
        return QueryResult(f"(select {typed} from {texts})", headers, native_decimals=decimals)


def _sql_type(values: Sequence[Any]) -> str:
    """Returns the DuckDB type for a column with these values.

    In SQLite each value has its own type, and an empty text often stands for no value.
    """
    types = {type(value) for value in values if value not in (None, "")}
    if types == {int}:
        return "bigint"
    return "double" if types in ({float}, {int, float}) else "varchar"


def _text(value: object) -> object:
    return value.decode(errors="backslashreplace") if isinstance(value, bytes) else value
