"""A stored plan's inputs in memory, with a planner that is kept ready for the last changes that were tried."""

import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, nullcontext
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from typing import Any

import loaders
from engine import pipeline
from engine.backends.duck import Duck
from engine.base import progress, wording
from engine.base.clock import Clock
from engine.base.database import connect
from engine.base.queries import Value
from engine.method.parts import Parts
from engine.method.planner import Planner, new_planner
from engine.method.previous import policy_of
from engine.plan import Plan
from engine.replan import PreviousPlan
from engine.scenario.changes import Change, Touches
from engine.store import Draft
from engine.validation import rules
from loaders import Plant
from loaders.base.plan_record import PlanRecord
from loaders.schema import TABLES

Changes = Sequence[Change]
_SHORT_QUERIES = 5_000  # With up to this many jobs, DuckDB takes longer to optimize a query than it gains by that.
_STORED = "as_stored"  # The database that keeps the plan's tables unchanged.


class Workbench:
    """Plans changes to the inputs of a stored plan, and holds no lock on the plan's file.

    Each call replaces the tables of the call before it, so a `Plan` from an earlier call can no longer be read.
    """

    def __init__(self, db: str | os.PathLike[str], now: object = None, *, is_quick: bool = True) -> None:
        """If `is_quick` is false, the sketches and plans search as `engine solve --from` does."""
        self._is_quick = is_quick
        pipeline.import_libraries_beside()
        with ExitStack() as unless_opened:
            self.con = unless_opened.enter_context(connect(db))
            self._previous = PreviousPlan(self.con, db)
            progress.status("Loading")
            self.stored = loaders.load(self.con, Path(db), now=now, settings=_as_planned(self._previous.record))
            self.con.execute(f"attach ':memory:' as {_STORED}; copy from database memory to {_STORED}")
            unless_opened.pop_all()
        self.db = Duck(self.con, Clock(self.stored.settings))
        [(self.jobs,)] = self.con.execute("select count(*) from old_schedule").fetchall()
        if self.jobs <= _SHORT_QUERIES:
            self.db.tuning.plan_queries_quickly()
        self._is_untouched = True
        self._plant = self.stored
        self._planner: Planner | None = None
        self._is_newly_prepared = False  # Whether the planner is just as a solve would have prepared it.
        self._whole_plan: Plan | None = None
        self._changes: Changes = ()  # The changes that the planner or the whole plan includes.

    @property
    def clock(self) -> Clock:
        return self.db.clock

    @property
    def has_other_now(self) -> bool:
        """Whether the workbench has another now than the stored plan has."""
        return self.clock.now != self._previous.now

    @property
    def has_relief(self) -> bool:
        """Whether the inputs have changed so that a replan would search for less lateness. Call `sketch` first."""
        return policy_of(self.db, self._previous.for_solver, None, is_reordered=False).has_relief

    @contextmanager
    def with_a_now(self) -> Iterator[list[str]]:
        """If the plant has no now, the plan's first start stands for now within the block.

        Yields a list of warnings, which has one warning in that case and is otherwise empty.
        """
        if self.clock.now is not None:
            yield []
            return
        first_start = self.clock.moment(self.stored_rows("scenario/first_start")[0]["first_start"])
        self._set_now(first_start)
        try:
            at = wording.moment(first_start)
            yield [f"The plant has no now, so its first start, {at}, stands for it. Set it with --now."]
        finally:
            self._set_now(None)

    def _set_now(self, now: Decimal | datetime | None) -> None:
        self.stored = replace(self.stored, settings=replace(self.stored.settings, now=now))
        self.db.clock = Clock(self.stored.settings)
        self.forget()

    def stored_rows(self, query: str, **values: Value) -> list[dict[str, Any]]:
        """Returns the rows of a query on the stored inputs. The stored results are named old_schedule and so on."""
        self.con.execute(f"use {_STORED}")
        try:
            return self.db.rows(query, limit=None, **values)
        finally:
            self.con.execute("use memory")

    def sketch(self, changes: Changes) -> list[str]:
        """Replans with the changes as far as the table placed, which it leaves along with the tables of keys.

        Returns the warnings on pins and overtime.
        """
        with self._ready_for(changes) as planner:
            planner.sketch(replace(self._previous.for_solver, is_quick=self._is_quick, is_trial=True))
            return planner.pins.warnings() + rules.of_overtime(self.db, self._plant)

    def backward_parts(self, changes: Changes) -> Parts:
        """Returns the plant with these changes, as the backward pass alone leaves it."""
        with self._ready_for(changes) as planner:
            return planner.backward_parts()

    def parts(self, changes: Changes) -> Parts:
        """Returns the plant with the schedule of the last sketch. That sketch must have been of these changes."""
        with self._ready_for(changes) as planner:
            return planner.parts()

    def trial(self, changes: Changes) -> Plan:
        """Returns the plan that `engine solve --from` gives with the changes. It is not checked, and has no bounds."""
        planner = self._planner if self._is_newly_prepared and self._changes == tuple(changes) else None
        if planner is None:
            self._start_afresh(changes)
        self.forget()
        return pipeline.solve(self.db, self._plant, self._previous, None, pipeline.Options(is_trial=True), planner)

    def plan(self, changes: Changes, db: str | os.PathLike[str] | None = None) -> Plan:
        """Replans with the changes, and returns a whole plan that is checked. The plan is stored if `db` is given."""
        if self._whole_plan and db is None and self._changes == tuple(changes):
            return self._whole_plan
        self._start_afresh(changes)
        with nullcontext() if db is None else Draft(db, self.con) as draft:
            plan = pipeline.solve(
                self.db, self._plant, self._previous, draft, pipeline.Options(is_quick=self._is_quick)
            )
        self._whole_plan = plan
        self._changes = tuple(changes)
        return plan

    def forget(self) -> None:
        """Forgets the prepared planner and the whole plan. A caller that makes tables of its own must call this."""
        self._planner = None
        self._whole_plan = None

    @contextmanager
    def _ready_for(self, changes: Changes) -> Iterator[Planner]:
        """Yields a planner for the stored inputs with these changes.

        It prepares again only what is touched by the changes that differ from the last call. After an error, the next
        call prepares everything.
        """
        planner = self._planner
        self._planner = None
        differing = set(changes).symmetric_difference(self._changes)
        differing.update(each for each, other in zip(changes, self._changes, strict=False) if each != other)
        touches = max((each.touches for each in differing), default=None)
        if planner is None or touches == Touches.LOTS:
            self._start_afresh(changes)
            touches = Touches.LOTS
        else:
            for table in {each.table for each in differing}:
                self.con.execute(f"create or replace table {table} as from {_STORED}.{table}")
                self._change(table, changes)
        with pipeline.tuned_for(self.db, self._plant):
            if planner is None or touches == Touches.LOTS:
                planner = pipeline.prepare(self.db, self.db, self._plant, self._previous)
            elif touches == Touches.JOBS or (touches == Touches.HOURS and planner.has_given_way):
                planner = new_planner(self.db, self.db, self._plant, has_previous=True)
            elif touches == Touches.HOURS:
                planner.read_hours_again()
            yield planner
        self._planner = planner
        self._changes = tuple(changes)
        self._is_newly_prepared = touches == Touches.LOTS and not planner.has_given_way

    def _start_afresh(self, changes: Changes) -> None:
        """Resets the database to the stored inputs with these changes, and drops all that was derived from them."""
        self.forget()
        if not self._is_untouched:
            self.db.drop_scratch()
            self.con.execute(f"use {_STORED}; detach memory; attach ':memory:' as memory; use memory")
            self.con.execute(f"copy from database {_STORED} to memory")
        self._is_untouched = False
        self._plant = _copy_of(self.stored)
        for table in {each.table for each in changes}:
            self._change(table, changes)

    def _change(self, table: str, changes: Changes) -> None:
        """Applies the changes that belong to this table. The table must be as it was stored."""
        own = [each for each in changes if each.table == table]
        for change in own:
            self.con.execute(change.sql)
        origin = self.stored.origins[table]
        row_count = origin.row_count + sum(1 for each in own if each.columns)
        filled = origin.filled.union(*(each.columns for each in own))
        self._plant.origins[table] = replace(origin, row_count=row_count, filled=filled)


def _as_planned(record: PlanRecord) -> dict[str, Any]:
    """Returns the settings that leave a column unread if the column is the user's own, or is newer than the plan."""
    newer = [
        (table.name, column.name)
        for table in TABLES.values()
        for column in table.columns
        if table.since <= record.format_version < column.since
    ]
    columns: dict[str, dict[str, str]] = {}
    for table, column in (*record.users_own, *newer):
        columns.setdefault(table, {})[column] = ""
    return {"columns": columns} if columns else {}


def _copy_of(plant: Plant) -> Plant:
    return replace(plant, origins=dict(plant.origins), problems=list(plant.problems), warnings=list(plant.warnings))
