"""What `engine solve` tells the buyer: the purchases and receipts that make orders late."""

from typing import TYPE_CHECKING, Any

import duckdb

from engine.base.wording import moment, number, span
from engine.cli.output import section
from engine.cli.stored import first_rows

if TYPE_CHECKING:
    from engine import Plan


def troubles(plan: "Plan", limit: int) -> list[str]:
    try:
        purchases, receipts = (first_rows(plan, query, limit) for query in ("overdue_purchases", "late_receipts"))
    except duckdb.CatalogException:  # Only a plant given as orders has them.
        return []
    lines = []
    if purchases:
        header = ("item", "quantity", "overdue by", "now order by", "arrives")
        rows = [
            (item, number(quantity), span(by, plan.settings), moment(order), moment(arrival))
            for item, quantity, order, arrival, by, _ in purchases
        ]
        title = "Overdue purchases, which should already have been ordered"
        lines += section(title, [header, *rows], _rest(purchases))
    if receipts:
        dates = [
            (item, number(quantity), moment(arrival), moment(need)) for item, quantity, arrival, need, _ in receipts
        ]
        lines += section("Receipts to expedite", [("item", "quantity", "expected", "needed"), *dates], _rest(receipts))
        if plan.settings.receipt_wait is None:
            lines.append("  Or set receipt_wait in plant.toml, to buy or make anew where that is sooner.")
    return lines


def _rest(rows: list[tuple[Any, ...]]) -> int:
    """How many are not shown. Each row ends in the count of all."""
    *_, total = rows[0]
    return total - len(rows)
