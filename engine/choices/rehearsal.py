"""Explodes and plans the orders with the choices so far, to see how late the orders are."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from typing import Any, NamedTuple, Self

from engine import orders
from engine.backends.duck import Duck
from engine.base.clock import NEVER
from engine.method.planner import Planner, new_planner
from engine.method.previous import policy_of
from engine.replan import PreviousPlan
from loaders import InputError, Plant
from loaders.base.sql_text import literal

_NO_PRIORITY = NEVER


class OrderLine(NamedTuple):
    order_id: str
    due_at: int
    item_id: str


class Shipment(NamedTuple):
    """A whole line, or one of its parts."""

    quantity: Decimal
    lateness: int


class Rehearsed(NamedTuple):
    """The outcome of one rehearsal."""

    shipments: dict[OrderLine, list[Shipment]]
    lateness: list[float]  # The weighted lateness of each priority, the most urgent priority first.
    jobs: int  # The number of jobs.
    # The late lines that are new, or later than in the previous plan. All lines count if there is no previous plan, if
    # the plant offers other choices now, or if a change may make room for late work.
    lines_with_news: set[OrderLine]
    takes: list[dict[str, Any]]  # What the lines that may ship in parts take, as rows of sql/choices/line_takes.sql.

    @property
    def is_late(self) -> bool:
        return any(self.lateness)

    @property
    def has_news(self) -> bool:
        return bool(self.lines_with_news)


class Rehearsal:
    """Runs rehearsals within a `with` block. It leaves the input tables and the plant's warnings as it found them."""

    def __init__(self, db: Duck, plant: Plant, previous: PreviousPlan | None) -> None:
        self.db = db
        self._plant = plant
        self._previous = previous

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        orders.forget_explosion(self.db, self._plant)
        self.db.drop("line_parts", "lot_ways", "rehearsed_starts", "placed")

    def outcome(self) -> Rehearsed | None:
        """Rehearses the present choices, and leaves the table rehearsed_starts.

        Returns None if the plant has no plan with these choices.
        """
        previous = self._previous
        try:
            planner = self._planner(orders.Purpose.TRIAL, previous)
            planner.sketch(previous.for_solver if previous else None)
        except InputError:
            return None
        self.db.create("choices/rehearsed_starts")
        return self._outcome_of(self.db.rows("choices/shipments"), planner.census.jobs)

    def with_all_options(self) -> Planner:
        """Returns a planner for the jobs of all recipes side by side. No lot may have a choice in chosen_lots."""
        return self._planner(orders.Purpose.OPTIONS, None)

    def write(self, table: str, rows: Iterable[Iterable[Any]]) -> None:
        """Replaces the rows of chosen_lots or chosen_parts."""
        self.db.con.execute(f"truncate {table}")
        values = [f"({', '.join(literal(None if cell is None else str(cell)) for cell in row)})" for row in rows]
        if values:
            self.db.con.execute(f"insert into {table} values {', '.join(values)}")

    def read(self, table: str) -> list[tuple[Any, ...]]:
        return self.db.con.execute(f"from {table}").fetchall()

    def _planner(self, purpose: orders.Purpose, previous: PreviousPlan | None) -> Planner:
        """Explodes the orders again for this purpose, and returns a planner for the new jobs."""
        plant = replace(self._plant, warnings=[])
        orders.forget_explosion(self.db, plant)
        orders.explode(self.db, plant, has_previous=self._previous is not None, purpose=purpose)
        if previous:
            previous.hand_over(self.db, self.db, plant)
        return new_planner(self.db, self.db, plant, has_previous=previous is not None)

    def _outcome_of(self, rows: list[dict[str, Any]], jobs: int) -> Rehearsed:
        shipments: dict[OrderLine, list[Shipment]] = {}
        lateness = Counter[int]()
        for row in rows:
            line = OrderLine(row["order_id"], row["due_at"], row["item_id"])
            shipments.setdefault(line, []).append(Shipment(row["quantity"], row["lateness"]))
            priority = _NO_PRIORITY if row["priority"] is None else row["priority"]
            lateness[priority] += row["weighted_lateness"]
        by_priority = [float(lateness[priority]) for priority in sorted(lateness)]
        takes = self.db.rows("choices/line_takes") if self._plant.offers_parts else []
        return Rehearsed(shipments, by_priority, jobs, self._lines_with_news(set(shipments)), takes)

    def _lines_with_news(self, lines: set[OrderLine]) -> set[OrderLine]:
        previous = self._previous
        if not previous or previous.offers_other_choices(self.db):
            return lines
        if policy_of(self.db, previous.for_solver, None, is_reordered=False).has_relief:
            return lines
        return {OrderLine(**row) for row in self.db.rows("choices/later_lines")}
