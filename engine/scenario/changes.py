"""A change to a plant's inputs, and how much of the plan's preparation must be done again after the change."""

from collections.abc import Mapping
from datetime import datetime
from decimal import Decimal
from enum import IntEnum
from typing import NamedTuple

from loaders.base.sql_text import literal

Cell = str | Decimal | datetime | None


class Touches(IntEnum):
    """What must be prepared again after a change. Each member includes the members before it."""

    HOURS = 1  # The calendars must be worked out again.
    JOBS = 2  # The jobs must be read again.
    LOTS = 3  # The orders must be exploded again.


class Change(NamedTuple):
    table: str
    sql: str  # The statement that makes the change in a stored plan.
    touches: Touches
    columns: frozenset[str] = frozenset()  # The columns that a new row fills. A change with none adds no row.


def new_row(table: str, touches: Touches, row: Mapping[str, Cell]) -> Change:
    """Returns the change that inserts the row into the table."""
    cells = {name: cell for name, cell in row.items() if cell is not None}
    sql = f"insert into {table} ({', '.join(cells)}) values ({', '.join(map(written, cells.values()))})"
    return Change(table, sql, touches, frozenset(cells))


def new_order(order_id: str, item_id: str, quantity: Decimal, due: Cell, priority: Decimal | None = None) -> Change:
    row: dict[str, Cell] = {"order_id": order_id, "item_id": item_id, "quantity": quantity, "due": due}
    return new_row("orders", Touches.LOTS, row | {"priority": priority})


def written(cell: Cell) -> str:
    """Returns the cell as an SQL literal."""
    return f"{cell.normalize():f}" if isinstance(cell, Decimal) else literal(None if cell is None else str(cell))
