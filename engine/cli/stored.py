"""The rows that the summary of a solve lists."""

from typing import TYPE_CHECKING, Any

from engine.base import queries
from engine.base.clock import Clock

if TYPE_CHECKING:
    from engine import Plan


def first_rows(plan: "Plan", query: str, limit: int, **values: int) -> list[tuple[Any, ...]]:
    """Of a query in sql/store."""
    text = queries.text(f"store/{query}", Clock(plan.settings), **values)
    return plan.engine_sql(f"{text} limit {limit}").fetchall()
