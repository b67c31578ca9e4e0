"""Orders into jobs: material requirements planning, one level of the bill of materials at a time."""

from enum import Enum, auto

from engine.backends.duck import Duck
from engine.orders import doubts, lot_jobs, recipes, wip
from engine.orders.levels import Levels
from engine.orders.survey import SURVEY, settings, survey
from engine.orders.timing import Timing
from loaders import InputError, Plant, Problem
from loaders.base.plan_record import frozen_digest

# The tables that are made beside the jobs, and are stored with the plan.
TABLES = ("lots", "order_lines", "supplies", "allocations", "job_lots", "co_product_lots", "choices")
MADE = ("elements", "last_families", *lot_jobs.INPUTS, *TABLES)  # All the tables that the explosion writes to.
_SCRATCH = (
    *SURVEY,
    *("unit_factors", "step_yields", "open_weeks", "lead_works", "item_rules", "item_uses", "order_dates"),
    *("order_items", "judged_stock", "needs", "lot_sizes", "takes", "step_loads", "least_lots"),
    *("lot_fates", "claims", "new_orders", "old_leftovers", "fresh_uses", "lot_outputs", "lot_options"),
    *wip.SCRATCH,
    *Timing.TABLES,
    *lot_jobs.SCRATCH,
)


_CHOSEN = ("chosen_lots", "chosen_parts")


class Purpose(Enum):
    """What an explosion is for. TRIAL and OPTIONS serve the rehearsals of `engine.choices`."""

    PLAN = auto()
    TRIAL = auto()  # The explosion also leaves the table line_parts, and keeps chosen_lots and chosen_parts.
    OPTIONS = auto()  # Each lot has the jobs of all its recipes side by side, which the table lot_ways lists.


def explode(db: Duck, plant: Plant, *, has_previous: bool = False, purpose: Purpose = Purpose.PLAN) -> None:
    """Replaces jobs, network, products and alternatives with those of the orders, and adds to the plant's warnings.

    The plant must have no problems. With `has_previous`, each need keeps the supply that it had in the previous plan.
    That plan's lots, order_lines, allocations and schedule must then exist as the tables old_lots and so on.
    """
    with recipes.named(db, plant):
        _explode(db, plant, has_previous, purpose)
    db.drop(*_SCRATCH)
    if purpose is Purpose.PLAN:
        db.drop(*_CHOSEN)


def _explode(db: Duck, plant: Plant, has_previous: bool, purpose: Purpose) -> None:
    survey(db, plant)
    _key(db, plant)
    wip.read_reports(db, plant, has_previous=has_previous)
    levels = Levels(db, plant, has_previous)
    levels.flatten_phantoms()
    levels.find_fresh_uses()
    levels.admit_splits()
    timing = Timing(db, plant, levels)
    timing.before_netting()
    levels.net()
    timing.after_netting()
    levels.admit_steps()
    if purpose is Purpose.OPTIONS:
        db.append("lot_options", "orders/options/lot_options")
        db.execute("orders/options/add_lots")
    lot_jobs.make_jobs(db, plant)
    if purpose is not Purpose.PLAN:
        db.create("orders/options/lot_ways" if purpose is Purpose.OPTIONS else "orders/options/line_parts")
        return
    if not db.con.execute("from products limit 1").fetchall():
        message = "Every line is closed or delivered, so there is nothing to plan. Add the open orders."
        raise InputError(Problem(message, plant.origins["orders"].name))
    if plant.gives("wip"):
        [(plant.running,)] = db.con.execute(frozen_digest("jobs")).fetchall()
    plant.warnings += doubts.of_explosion(db, plant)


def forget_explosion(db: Duck, plant: Plant) -> None:
    """Drops the scratch tables and the added elements, so that another explosion can run, even after a failed one."""
    db.drop(*_SCRATCH)
    rows = plant.origins["elements"].row_count
    db.con.execute(f"create or replace table elements as from elements where rowid < {rows}")


def _key(db: Duck, plant: Plant) -> None:
    """Gives integer keys to the items, steps and orders, and writes the bill of materials with those keys."""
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
