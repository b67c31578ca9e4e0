"""Orders into jobs: material requirements planning, one level of the bill of materials at a time."""

from engine.backends.duck import Duck
from engine.orders.limits import Limits
from engine.orders.survey import SURVEY, survey
from loaders import Plant

TABLES = ("lots", "order_lines")  # Made beside the jobs, and stored with the plan.
MADE = ("elements", "jobs", "network", "alternatives", "products", *TABLES)  # All that the explosion writes to.
_KEYED = ("item_rules", "item_steps", "item_uses", "order_dates", "order_items")
_RESULTS = ("jobs", "network", "alternatives", "order_lines", "products", "lots")
_SCRATCH = (*SURVEY, *_KEYED, "needs", "lot_sizes", "step_loads", "line_ends", "lot_jobs")


def explode(db: Duck, plant: Plant) -> None:
    """Replaces jobs, network, products and alternatives with those of the orders. The plant must have no problems."""
    survey(db)
    for table in _KEYED:
        db.create(f"orders/{table}")
    _net(db, Limits(db, plant))
    db.create("orders/line_ends")
    db.create("orders/lot_jobs")
    for table in _RESULTS:
        db.create(f"orders/{table}")
    db.append("elements (element_id, kind)", "orders/new_elements")
    db.drop(*_SCRATCH)


def _net(db: Duck, limits: Limits) -> None:
    """Fills needs and lot_sizes. An item lies below all its parents, so its needs are whole when it is netted."""
    db.create("orders/empty/needs")
    db.create("orders/empty/lot_sizes")
    for level in db.rows("orders/levels"):
        db.append("needs", "orders/needs", **level)
        db.append("lot_sizes", "orders/lot_sizes", **level)
        limits.admit(level)
    limits.admit_steps()
