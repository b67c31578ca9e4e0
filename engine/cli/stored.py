"""The rows that the summary of a solve lists."""

from typing import TYPE_CHECKING, Any, NamedTuple

from engine.base import queries
from engine.base.clock import Clock
from engine.base.wording import product_noun

if TYPE_CHECKING:
    from engine import Plan


class WeightsAndChoices(NamedTuple):
    has_weights: bool
    later_choices: int  # How many jobs are on a later choice.


def weights_and_choices(plan: "Plan") -> WeightsAndChoices:
    text = queries.text(("store/later_choices", "store/weights_and_choices"), Clock(plan.settings))
    [row] = plan.engine_sql(text).fetchall()
    return WeightsAndChoices(*row)


def noun_of(plan: "Plan") -> str:
    """Returns "order" for a plan of a plant given as orders, and otherwise "product"."""
    return product_noun("orders" if plan.engine_sql("from orders limit 1").fetchall() else "jobs")


def first_rows(plan: "Plan", query: str, limit: int, **values: int) -> list[tuple[Any, ...]]:
    """Runs a query of `sql/store/` on the plan, and returns its first `limit` rows."""
    text = queries.text(f"store/{query}", Clock(plan.settings), **values)
    return plan.engine_sql(f"{text} limit {limit}").fetchall()
