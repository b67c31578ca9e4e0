"""Writing the next plan beside the present one, while the solver works."""

import os
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import Self

import duckdb

from engine.clock import Clock
from engine.store import catalog
from engine.store.background import Background
from engine.store.place import Place
from engine.store.previous import DRAFT, is_full, refuse_own_writer, start_draft, try_checkpoint
from engine.store.views import create_views
from engine.version import ENGINE_VERSION, FORMAT_VERSION
from loaders import Plant
from loaders.names import first_line
from loaders.queries import identifier, literal
from loaders.schema import TABLES

# Writing is the largest cost of a big solve. Compression would treble it to save under half of the space.
_QUICK_WRITES = "set force_compression = 'uncompressed'"


class Draft:
    """Copies tables from the in-memory database of `con` into a new file, which replaces `path` on `publish()`.

    Enter it before loading. The tables are copied in the background, so they must not change once they are added.
    """

    def __init__(self, path: str | os.PathLike[str], con: duckdb.DuckDBPyConnection) -> None:
        self._place = Place(path)
        self._con = con
        self._background = Background()

    def __enter__(self) -> Self:
        with self._write_errors(), ExitStack() as stack:
            stack.enter_context(self._place)
            self._place.claim()
            refuse_own_writer(self._con, self._place)
            self._place.hold()
            self._cursor = self._con.cursor()
            stack.callback(self._abandon)
            self._background.add(self._start)
            self._stack = stack.pop_all()
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        self._stack.close()
        if DRAFT in str(error):
            with self._write_errors():  # A draft that failed also stops any query that lists the databases.
                self._background.wait()

    def add_inputs(self, plant: Plant) -> None:
        """Stores the input tables and the settings. Raises InputError now if the old file cannot be replaced."""
        with self._write_errors():
            self._background.wait()
        self._clock = Clock(plant.settings)
        self._background.add(partial(self._write_inputs, plant))

    def add_results(self, names: Iterable[str]) -> None:
        """Stores all the result tables, and the views over them."""
        self._background.add(partial(self._write_results, list(names)))

    def publish(self) -> None:
        """Replaces the old plan in one step."""
        with self._write_errors():
            self._background.wait()
            self._cursor.close()
            self._con.execute(f"checkpoint {DRAFT}; detach {DRAFT}")  # This also ends any query left open on `con`.
            self._place.replace()

    def _start(self) -> None:
        self._cursor.execute(_QUICK_WRITES)
        start_draft(self._cursor, self._place)
        self._cursor.execute(f"use {DRAFT}")

    def _write_inputs(self, plant: Plant) -> None:
        about = {"form": plant.form, "format_version": str(FORMAT_VERSION), "engine_version": ENGINE_VERSION}
        rows = [*plant.settings.rows(), *about.items(), ("results", None)]
        values = ", ".join(f"({literal(name)}, {literal(value)})" for name, value in rows)
        self._cursor.execute(f"begin; create table settings as from (values {values}) as given (name, value)")
        self._copy(TABLES)
        self._comment(catalog.STORED_INPUTS)
        self._cursor.execute("commit")
        self._place.flush()

    def _write_results(self, names: list[str]) -> None:
        self._cursor.execute("begin")
        self._copy(names)
        names = names + create_views(self._cursor, self._clock)
        self._comment(names)
        self._cursor.execute(f"update settings set value = {literal(','.join(names))} where name = 'results'")
        self._cursor.execute("commit")
        try_checkpoint(self._cursor)

    def _copy(self, names: Iterable[str]) -> None:
        self._cursor.execute("".join(f"create table {name} as from memory.main.{name};" for name in names))

    def _comment(self, names: Iterable[str]) -> None:
        statements = []
        for relation in (catalog.RELATIONS[name] for name in names if name in catalog.RELATIONS):
            statements.append(f"comment on {relation.kind} {relation.name} is {literal(relation.comment)};")
            # A view has all its columns, and asking would bind it again.
            present = None if relation.kind == "view" else self._cursor.sql(f"from {relation.name}").columns
            statements += [
                f"comment on column {relation.name}.{identifier(column.name)} is {literal(column.comment)};"
                for column in relation.columns
                if present is None or column.name in present
            ]
        self._cursor.execute("".join(statements))

    def _abandon(self) -> None:
        self._background.cancel(self._cursor.interrupt)
        self._cursor.close()
        with suppress(duckdb.Error), self._con.cursor() as cursor:
            cursor.execute(f"detach database if exists {DRAFT}")

    @contextmanager
    def _write_errors(self) -> Iterator[None]:
        try:
            yield
        except (OSError, duckdb.OperationalError, duckdb.FatalException, duckdb.DependencyException) as error:
            if isinstance(error, duckdb.OutOfMemoryException):
                raise
            cause = error.strerror if isinstance(error, OSError) and error.strerror else first_line(error)
            if is_full(error):
                message = "The disk is full, so nothing was changed. Free some space, or give another --db."
            else:
                message = f"It cannot be written ({cause}), so nothing was changed. Mend that, or give another --db."
            raise self._place.refusal(message) from None
