"""Orders into jobs: material requirements planning, one level of the bill of materials at a time."""

from engine.backends.duck import Duck
from engine.orders import doubts, lot_jobs, wip
from engine.orders.levels import Levels
from engine.orders.survey import SURVEY, settings, survey
from engine.orders.timing import Timing
from loaders import InputError, Plant, Problem
from loaders.base.plan_record import frozen_digest

# These are made beside the jobs, and stored with the plan.
TABLES = ("lots", "order_lines", "supplies", "allocations", "job_lots")
MADE = ("elements", "last_families", *lot_jobs.INPUTS, *TABLES)  # All that the explosion writes to.
_SCRATCH = (
    *SURVEY,
    *("unit_factors", "step_yields", "open_weeks", "lead_works", "item_rules", "item_uses", "order_dates"),
    *("order_items", "judged_stock", "needs", "lot_sizes", "takes", "step_loads", "least_lots"),
    *("lot_fates", "claims", "new_orders", "old_leftovers"),
    *wip.SCRATCH,
    *Timing.TABLES,
    *lot_jobs.SCRATCH,
)


def explode(db: Duck, plant: Plant, *, has_previous: bool = False) -> None:
    """Replaces jobs, network, products and alternatives with those of the orders, and adds to the plant's warnings.

    The plant must have no problems. With `has_previous`, the previous plan's lots, order_lines, allocations and
    schedule are there as old_lots and so on, and each need keeps the supply that it had.
    """
    survey(db, plant)
    _key(db, plant)
    wip.read_reports(db, plant, has_previous=has_previous)
    levels = Levels(db, plant, has_previous)
    levels.flatten_phantoms()
    levels.admit_splits()
    timing = Timing(db, plant, levels)
    timing.before_netting()
    levels.net()
    timing.after_netting()
    levels.admit_steps()
    lot_jobs.make_jobs(db, plant)
    if not db.con.execute("from products limit 1").fetchall():
        message = "Every line is closed or delivered, so there is nothing to plan. Add the open orders."
        raise InputError(Problem(message, plant.origins["orders"].name))
    if plant.gives("wip"):
        [(plant.running,)] = db.con.execute(frozen_digest("jobs")).fetchall()
    plant.warnings += doubts.of_explosion(db, plant)
    db.drop(*_SCRATCH)


def most_jobs(plant: Plant) -> int:
    """A bound on the jobs that the orders explode into, but for split lots. It costs no query."""
    lines, work_orders, steps, uses = (plant.origins[name].row_count for name in ("orders", "wip", "routings", "bom"))
    return (lines + work_orders) * (steps + uses + 2)


def _key(db: Duck, plant: Plant) -> None:
    """Numbers the items, steps and orders, and puts the bill of materials in those terms."""
    if plant.gives("routings", "yield"):
        db.append("step_yields", "orders/given/step_yields")
    if plant.gives("items", "calendar_id"):
        db.append("open_weeks", "orders/given/open_weeks")
        db.append("lead_works", "orders/given/lead_works")
    for table in ("judged_stock", "supplies", "item_rules"):
        db.create(f"orders/given/{table}", **settings(db.clock))
    lot_jobs.make_steps(db)
    for table in ("item_uses", "order_dates", "order_items"):
        db.create(f"orders/given/{table}", **settings(db.clock))
