"""Writing the next plan beside the present one, while the solver works."""

import os
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import Self

import duckdb

from engine.base.clock import Clock
from engine.store import catalog, history, own_columns
from engine.store.background import Background
from engine.store.history import History, OldHistory
from engine.store.naming import Naming
from engine.store.place import PlanFile
from engine.store.previous import DRAFT, refuse_own_writer, start_draft, try_checkpoint
from engine.store.replacing import is_full
from engine.store.views import absent_results, create_views
from engine.version import ENGINE_VERSION, FORMAT_VERSION
from loaders import Plant
from loaders.base import statements
from loaders.base.names import first_line
from loaders.base.plan_record import PlanRecord
from loaders.base.sql_text import identifier, literal
from loaders.schema import TABLES

# Writing is the largest cost of a big solve. Compression would triple that cost, and save under half of the space.
_QUICK_WRITES = "set force_compression = 'uncompressed'"


def settings_query(plant: Plant, record: PlanRecord) -> str:
    """Returns a query that gives the rows of a plan's table `settings`."""
    rows = [*plant.settings.rows(), ("form", plant.form), ("engine_version", ENGINE_VERSION), *record.rows()]
    values = ", ".join(f"({literal(name)}, {literal(value)})" for name, value in rows)
    return f"from (values {values}) as given (name, value)"


class Draft:
    """Copies tables from the in-memory database of `con` into a new file, which replaces `path` on `publish()`.

    Enter the draft's `with` block before loading the plant. The tables are copied in the background, so they must not
    change once they are added.
    """

    def __init__(self, path: str | os.PathLike[str], con: duckdb.DuckDBPyConnection) -> None:
        self._place = PlanFile(path)
        self._con = con
        self._background = Background()
        self._naming = Naming()
        self._old_history = OldHistory()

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
            self._place.renew_hold()
        self._plant = plant
        plant.warnings += self._naming.place([*TABLES, *history.TABLES])
        self._history = History(self._cursor, self._naming, plant.settings)
        self._background.add(partial(self._write_inputs, self._record()))

    def name_results(self, tables: Iterable[str]) -> list[str]:
        """Returns the names of these tables and of the views, and finds the name under which each is stored.

        If the user has taken such a name, the plant gets one warning about that name.
        """
        results = [*tables, *(view.name for view in catalog.views_of(self._plant.form))]
        self._plant.warnings += self._naming.place(name for name in results if name not in self._naming.stored_as)
        return results

    def add_results(self, names: Iterable[str]) -> None:
        """Stores all the result tables, and the views over them."""
        tables = list(names)
        results = self.name_results(tables)
        self._background.add(partial(self._write_results, tables, self._record(results)))

    def publish(self) -> None:
        """Replaces the old plan in one step."""
        with self._write_errors():
            self._background.wait()
            self._cursor.close()
            self._con.execute(f"checkpoint {DRAFT}; detach {DRAFT}")  # This also ends any query left open on `con`.
            self._place.replace()

    def _start(self) -> None:
        self._cursor.execute(_QUICK_WRITES)
        self._naming, self._old_history = start_draft(self._cursor, self._place)
        self._cursor.execute(f"use {DRAFT}")

    def _record(self, results: Iterable[str] = ()) -> PlanRecord:
        """Returns what the new plan records about itself, if it has these result tables and views."""
        own = own_columns.listed(self._plant)
        return PlanRecord(FORMAT_VERSION, tuple(results), dict(self._naming.stored_as), own, self._plant.running)

    def _write_inputs(self, record: PlanRecord) -> None:
        self._cursor.execute("begin; create table settings (name varchar, value varchar)")
        self._write_settings(record)
        self._copy(TABLES)
        self._history.carry_over(self._old_history)
        self._comment([*catalog.STORED_INPUTS, *history.TABLES])
        self._cursor.execute("commit")
        self._place.flush()

    def _write_results(self, tables: list[str], record: PlanRecord) -> None:
        self._cursor.execute("begin")
        self._copy(tables)
        self._history.add_this_solve()
        clock = Clock(self._plant.settings)
        form = self._plant.form
        stand_ins = absent_results(tables, clock) | own_columns.as_planned(record.users_own, clock.settings)
        create_views(self._cursor, clock, form, stored_as=record.stored_as, stand_ins=stand_ins)
        self._comment(record.results)
        self._write_settings(record)
        self._cursor.execute("commit")
        try_checkpoint(self._cursor)

    def _write_settings(self, record: PlanRecord) -> None:
        self._cursor.execute(f"delete from settings; insert into settings {settings_query(self._plant, record)}")

    def _copy(self, names: Iterable[str]) -> None:
        copies = [f"create table {self._naming[each]} as {own_columns.as_given(self._plant, each)};" for each in names]
        statements.execute(self._cursor, "".join(copies))

    def _comment(self, names: Iterable[str]) -> None:
        """Stores the catalog's descriptions as comments on these tables and views, and on their columns."""
        comments = []
        own = own_columns.listed(self._plant)
        for relation in (catalog.RELATIONS[name] for name in names if name in catalog.RELATIONS):
            stored = self._naming[relation.name]
            comments.append(f"comment on {relation.kind} {stored} is {literal(relation.comment)};")
            # A view always has all its columns. Asking for them would make DuckDB bind the view's query again.
            present = None if relation.kind == "view" else self._cursor.sql(f"from {stored}").columns
            comments += [
                f"comment on column {stored}.{identifier(column.name)} is {literal(column.comment)};"
                for column in relation.columns
                if (present is None or column.name in present) and (relation.name, column.name) not in own
            ]
        statements.execute(self._cursor, "".join(comments))

    def _abandon(self) -> None:
        """Stops the background steps, and detaches the draft if it is still attached."""
        self._background.cancel(self._cursor.interrupt)
        self._cursor.close()
        with suppress(duckdb.Error), self._con.cursor() as cursor:
            cursor.execute(f"detach database if exists {DRAFT}")

    @contextmanager
    def _write_errors(self) -> Iterator[None]:
        """Turns a failure to write within the block into an InputError that tells the user what to do."""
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
