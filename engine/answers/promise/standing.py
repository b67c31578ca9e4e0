"""When each order line finishes in a plan, and how much the plan makes or buys for each order."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any, NamedTuple, Self

from engine.base.queries import SqlName


class Line(NamedTuple):
    order_id: str
    item_id: str
    due: int


class Standing(NamedTuple):
    finishes: dict[Line, int]
    lots: dict[tuple[str, str], Decimal]  # How much is made or bought, by order and item.

    @classmethod
    def of(cls, rows: Callable[..., list[dict[str, Any]]], prefix: str = "") -> Self:
        """Reads the standing of the plan whose tables have this prefix. `rows` is a function that runs a query."""
        tables = {name: SqlName(prefix + name) for name in ("order_lines", "schedule", "lots")}
        lines = rows("answers/promise_lines", **tables)
        lots = rows("answers/promise_lots", **tables)
        finishes = {Line(row["order_id"], row["item_id"], row["due"]): row["finish"] for row in lines}
        return cls(finishes, {(row["order_id"], row["item_id"]): row["quantity"] for row in lots if row["order_id"]})

    def harmed(self, allowed: dict[Line, int]) -> dict[Line, int]:
        """Returns the lines that finish later than `allowed` says, each with the ticks by which it is later."""
        finishes = self.finishes.items()
        return {line: finish - allowed[line] for line, finish in finishes if finish > allowed.get(line, finish)}
