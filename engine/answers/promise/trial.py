"""Solving a copy of a plant with one order added."""

from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING

import duckdb

import engine
from engine import queries
from engine.answers.explain.timetable import Sql
from engine.clock import Clock
from engine.database import connect
from engine.store import catalog
from loaders.queries import literal

if TYPE_CHECKING:
    from engine import Plan

Line = tuple[str, str, int]  # order, item and due date


@dataclass
class Trial:
    plan: "Plan"
    finish: int
    harmed: dict[Line, int]  # How much later than it may each of these lines finishes.


def finishes(sql: Sql, clock: Clock) -> dict[Line, int]:
    rows = sql(queries.text("answers/promise_lines", clock)).fetchall()
    return {(order, item, due): finish for order, item, due, finish in rows}


class Copy:
    """The inputs of the plan that `con` has open, in a scratch file that is solved just as the plan's own would be."""

    def __init__(self, con: duckdb.DuckDBPyConnection, folder: Path, clock: Clock) -> None:
        self._path, self._clock = folder / "trial.duckdb", clock
        tables = "".join(f'create table "trial copy".{name} as from {name};' for name in catalog.STORED_INPUTS)
        tables += """delete from "trial copy".settings where name = 'stored_as';"""  # Here all have their usual names.
        con.execute(f'attach {literal(str(self._path))} as "trial copy"; {tables} detach "trial copy"')

    def solve(self) -> "Plan":
        return engine.solve(self._path, now=dict(self._clock.settings.rows())["now"])

    def with_order(self, line: Line, quantity: Decimal, allowed: dict[Line, int]) -> Trial:
        """`allowed` has the latest finish of every other line."""
        with connect() as con:
            con.execute(f"attach {literal(str(self._path))} as copy; use copy")
            con.execute(f"delete from orders where order_id = {literal(line[0])}")
            con.execute(insertion(line, quantity, self._clock))
        plan = self.solve()
        found = finishes(plan.sql, self._clock)
        harmed = {other: found[other] - latest for other, latest in allowed.items() if found[other] > latest}
        return Trial(plan, found[line], harmed)


def insertion(line: Line, quantity: Decimal, clock: Clock) -> str:
    order_id, item_id, ticks = line
    due = clock.moment(ticks)
    written = f"{due.normalize():f}" if isinstance(due, Decimal) else literal(str(due))
    values = f"{literal(order_id)}, {literal(item_id)}, {quantity.normalize():f}, {written}"
    return f"insert into orders (order_id, item_id, quantity, due) values ({values})"
