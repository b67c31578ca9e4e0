"""A PostgreSQL server, through ADBC. It needs the extra `postgresql`."""

import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from loaders.base.problems import InputError
from loaders.databases.address import DatabaseAddress
from loaders.model.result import QueryResult
from loaders.model.source import Workspace

try:
    import adbc_driver_postgresql.dbapi as adbc
    import pyarrow
except ImportError:
    raise InputError('PostgreSQL needs an extra. Install engine again with it: pip install ".[postgresql]"') from None

_DEFAULT_OPTIONS = {
    "connect_timeout": 15,
    "client_encoding": "UTF8",
    "application_name": "engine",
    "keepalives_idle": 30,  # A server that has vanished is noticed after minutes, and not after hours.
    "keepalives_interval": 10,
}
_MOST_DECIMALS = 12
_LONGEST_MESSAGE = 400  # The server's message is cut to this many characters.
_LOST = "The connection was lost. Check the network and the server, and try again."
_REMEDIES = {  # Each key is a pattern for the driver's message.
    "password": "Check the user's name and the password in the address.",
    "read-only transaction|read-write mode": "A query may only read.",
    "depend on it": "The plan now has other columns there. Drop your view, export, and then create the view again.",
    "failed to connect": "Check the address, and that the server is running.",
    "closed the connection|terminating connection|no connection|connection (reset|not open)": _LOST,
    "could not (send|receive)|SSL SYSCALL": _LOST,
}


@contextmanager
def explained(address: DatabaseAddress) -> Iterator[None]:
    """Turns the driver's errors into InputError. An error may repeat the address, so it is not kept as the cause."""
    try:
        yield
        return
    except (adbc.Error, pyarrow.ArrowException, OSError) as error:
        said = " ".join(str(error).partition("Query was:")[0].split())
    remedy = next((remedy for pattern, remedy in _REMEDIES.items() if re.search(pattern, said, re.IGNORECASE)), "")
    said = re.sub(r"^.*?(ERROR:|FATAL:|\[libpq\](?!.*(ERROR|FATAL):)) *", "", address.without_secrets(said))
    said = re.split(r" LINE \d+:| HINT: Use DROP| connection to server at (?=.*FATAL)|\.? SQLSTATE", said)[0]
    raise InputError(f"PostgreSQL at {address.shown} says: {said[:_LONGEST_MESSAGE].rstrip('. ')}. {remedy}".rstrip())


def open_cursor(stack: ExitStack, address: DatabaseAddress) -> Any:
    """Returns a cursor on which the caller begins and ends each transaction.

    `stack` closes the cursor and its connection.
    """
    connection = _connect(address)
    stack.callback(_close, connection)
    cursor = connection.cursor()
    stack.callback(_close, cursor)
    return cursor


def _connect(address: DatabaseAddress) -> Any:
    """Opens a connection, with each default option that the address does not set itself."""
    options = [f"{name}={value}" for name, value in _DEFAULT_OPTIONS.items() if f"{name}=" not in address.target]
    uri = address.target
    if options:
        separator = "&" if "?" in uri else "?"
        uri += separator + "&".join(options)
    return adbc.connect(uri, autocommit=True)


def _close(connection: Any) -> None:
    with suppress(adbc.Error):  # On a connection that is lost, a new error must not hide the first error.
        connection.close()


class PostgresqlReader:
    """Runs selects on one state of the database, in a transaction that the server keeps read-only."""

    def __init__(self, space: Workspace, address: DatabaseAddress) -> None:
        self._space = space
        self._address = address
        with explained(address):
            self._cursor = open_cursor(space, address)
            self._command("begin isolation level repeatable read read only")
            self._command("savepoint before_query")

    def run(self, select: str) -> QueryResult:
        with explained(self._address):
            # This undoes an earlier query's failure, and any setting that it changed.
            self._command("rollback to savepoint before_query")
            self._cursor.execute(f"{select}\n")
            rows = self._cursor.fetch_arrow_table()
            # This fails if the rows stopped early because the connection was lost.
            self._command("rollback to savepoint before_query")
        names = [f"c{place}" for place in range(rows.num_columns)]
        columns = [getattr(column.combine_chunks(), "storage", column) for column in rows.columns]
        view = self._space.name()
        self._space.con.register(view, pyarrow.table(columns, names=names))
        self._space.callback(self._space.con.unregister, view)
        cells = [f"{self._typed(view, name, field)} as {name}" for name, field in zip(names, rows.schema, strict=True)]
        return QueryResult(f"(select {', '.join(cells)} from {view})", rows.column_names)

    def _command(self, sql: str) -> None:
        self._cursor.executescript(sql)

    def _typed(self, view: str, name: str, field: Any) -> str:
        """Returns SQL that gives the column `name` of the view its proper type. `field` is the column's Arrow field.

        The driver hands over an exact number as text, money as cents, and a UUID as bytes.
        """
        type_name = (field.metadata or {}).get(b"POSTGRESQL:type")
        if type_name == b"uuid":
            return f"cast(cast({name} as uuid) as varchar)"
        if type_name == b"money":
            return f"cast({name} as decimal(30, 0)) * 0.01"
        if type_name == b"numeric":
            [(decimals,)] = self._space.con.execute(
                f"select max(length(split_part({name}, '.', 2))) from {view}"
            ).fetchall()
            exact = f"try_cast({name} as decimal(38, {min(decimals or 0, _MOST_DECIMALS)}))"
            too_large = f"select 1 from {view} where {name} is not null and {exact} is null limit 1"
            return f"cast({name} as double)" if self._space.con.execute(too_large).fetchall() else exact
        return name
