"""What-ifs on a stored plan."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path
from typing import Self

import duckdb

from engine.plan import Plan, Summary
from engine.scenario.arguments import Arguments
from engine.scenario.changes import Change, Touches, new_order, new_row
from engine.scenario.comparison import Comparison, solved_standings, standings
from engine.scenario.workbench import Workbench
from loaders import InputError, Problem
from loaders.base.notices import heeded
from loaders.schema import Type

FilePath = str | os.PathLike[str]
_ONLY_FOR_ORDERS = (
    "A new order needs a plant given as orders, routings and a bill of materials, and this one is given as jobs. "
    "To try new work, add its jobs, solve with another --db, and compare the plans with `engine diff`."
)


class Scenario:
    """A stored plan, held in memory. The file stays as it is until `save`.

    Each change returns the scenario, so calls can follow each other:

        scenario.add_overtime("Saw", "2027-01-09 06:00", "2027-01-09 14:00").compare().lateness_saved

    A time is written as in the plant's files, or given as a datetime. `now` takes the place of the plan's own.
    The jobs keep their order, so that a difference comes from the change alone. With `search`, a scenario takes longer,
    and looks for a better order as `engine solve --from` does.
    """

    def __init__(self, db: FilePath, *, now: object = None, search: bool = False) -> None:
        self._path = Path(db).expanduser()
        self._version = _version_of(self._path)
        # `bench`, `arguments` and `stored` are for the engine's own answers.
        self.bench = Workbench(db, now, is_quick=not search)
        self.arguments = Arguments(self.bench)
        self.stored = solved_standings(self.bench.stored_rows, "old_")
        self.changes: list[Change] = []  # Each change has `sql`, the statement that makes the change in a stored plan.
        self._order_ids: dict[Change, str] = {}
        self._comparisons: dict[tuple[Change, ...], Comparison] = {}

    def add_order(
        self, item_id: str, quantity: object, due: object, *, order_id: str | None = None, priority: int | None = None
    ) -> Self:
        """Adds a row to orders. With no `order_id`, the order is named NEW-1, NEW-2 and so on."""
        self.refuse_unless_orders()
        read = self.arguments
        order_id = self.free_order_id() if order_id is None else read.parsed("order_id", Type.ID, order_id)
        rank = None if priority is None else Decimal(read.parsed("priority", Type.RANK, priority))
        item_id = read.known("item", item_id)
        change = new_order(order_id, item_id, read.quantity("quantity", quantity), read.due(due), rank)
        self._order_ids[change] = order_id
        return self._with(change)

    def pin(self, job_id: str, *, element_id: str | None = None, start_at: object = None) -> Self:
        """Adds a row to pins. With no element and no start, the job stays where the stored plan has it."""
        row = {
            "job_id": str(job_id).strip(),
            "element_id": None if element_id is None else self.arguments.known("element", element_id),
            "start_at": None if start_at is None else self.arguments.parsed("start_at", Type.MOMENT, start_at),
        }
        return self._with(new_row("pins", Touches.JOBS, row))

    def add_overtime(self, element_id: str, from_at: object, to_at: object) -> Self:
        """Adds a row to overtime. A job needs its machine and its people open together, so add a row for each."""
        return self._with(self.new_hours("overtime", element_id, from_at, to_at))

    def close_element(self, element_id: str, from_at: object, to_at: object) -> Self:
        """Adds a row to closures."""
        return self._with(self.new_hours("closures", element_id, from_at, to_at))

    def undo(self) -> Self:
        """Takes back the last change."""
        if not self.changes:
            raise InputError("The scenario has no change to undo.")
        self.changes.pop()
        return self

    def compare(self) -> Comparison:
        """Plans the changes from the stored plan, and says what they do to the deliveries."""
        changes = tuple(self.changes)
        if changes not in self._comparisons:
            bench = self.bench
            warnings = heeded(bench.sketch(changes), bench.clock.settings.ignore_warnings)
            sketched = standings(bench.db.rows("scenario/sketched_products"))
            self._comparisons[changes] = Comparison.of(self.stored, sketched, bench.clock, warnings)
        return self._comparisons[changes]

    def sql(self, query: str) -> duckdb.DuckDBPyRelation:
        """Runs a query on the scenario's whole plan. Fetch the query's rows before the next change."""
        return self.whole_plan().sql(query)

    def save(self, db: FilePath | None = None) -> Summary:
        """Checks the scenario's plan, and stores it in `db`, or else in place of the stored plan."""
        path = self._path if db is None else Path(db).expanduser()
        is_own_file = path.exists() and self._path.exists() and path.samefile(self._path)
        if is_own_file and _version_of(path) != self._version:
            message = "It has changed since the scenario was opened. Save to another file, or open a new scenario."
            raise InputError(Problem(message, os.fspath(path)))
        summary = self.bench.plan(self.changes, path).summary
        if is_own_file:
            self._version = _version_of(path)
        return summary

    def close(self) -> None:
        """Frees the scenario's memory."""
        self.bench.con.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def whole_plan(self) -> Plan:
        return self.bench.plan(self.changes)

    def free_order_id(self) -> str:
        return self.arguments.free_order_id([self._order_ids[each] for each in self.changes if each in self._order_ids])

    def refuse_unless_orders(self) -> None:
        if self.bench.stored.form != "orders":
            raise InputError(Problem(_ONLY_FOR_ORDERS, os.fspath(self._path)))

    def new_hours(self, table: str, element_id: str, from_at: object, to_at: object) -> Change:
        """Returns the change that adds a row to `table`, which is overtime or closures.

        The time that a running step has left is counted in open time, back to the step's start and on to its ready_at.
        So other hours can change the jobs of wip, and the orders must then be exploded again.
        """
        since, until = self.arguments.span_of_time(from_at, to_at)
        plant = self.bench.stored
        clock = self.bench.clock
        is_past = clock.now is not None and clock.ticks(since) < clock.now
        changes_wip = plant.gives("wip", "ready_at") or (is_past and plant.gives("wip"))
        row = {"element_id": self.arguments.known("element", element_id), "from_at": since, "to_at": until}
        return new_row(table, Touches.LOTS if changes_wip else Touches.HOURS, row)

    def _with(self, change: Change) -> Self:
        self.changes.append(change)
        return self


@contextmanager
def opened(given: "FilePath | Scenario", now: object = None) -> Iterator[Scenario]:
    """Yields the given scenario. For a path, it opens a scenario of that stored plan, and closes it after the block."""
    if not isinstance(given, Scenario):
        with Scenario(given, now=now) as scenario:
            yield scenario
    elif now is not None:
        raise InputError("A scenario has its own now. Give now when you open the scenario.")
    else:
        yield given


def _version_of(path: Path) -> tuple[int, int] | None:
    """Returns the time of the file's last change and the file's size, or None if there is no such file."""
    return (path.stat().st_mtime_ns, path.stat().st_size) if path.exists() else None
