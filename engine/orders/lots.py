"""The schedule as a planner's lists: what to make, what to buy, and what is on its way."""

from engine.backends.base import Backend
from engine.base import wording
from loaders import Notice, Plant
from loaders.base.names import shown

LISTS = ("work_orders", "purchases", "receipts")


def report(db: Backend, plant: Plant) -> None:
    """Creates the tables of LISTS from lots, allocations and the schedule, and adds to the plant's warnings."""
    db.create("lots/work_orders")
    if plant.gives("routings", "after") or plant.gives("elements", "batch_capacity"):
        db.create("lots/branched/work_orders")
    _follow_lateness(db)
    db.create("lots/purchases")
    db.create("lots/receipts")
    db.drop("late_takers", "feeds", "lot_readiness", "hold_ups")
    if plant.gives("stock", "expires_at"):
        plant.warnings += _expired_uses(db)


def _follow_lateness(db: Backend) -> None:
    """Creates hold_ups: the purchases and receipts that make an order late."""
    levels = db.rows("lots/late_levels")
    if not levels:
        db.create("lots/none/hold_ups")
        return
    db.create("lots/late_takers")
    db.create("lots/feeds")
    db.create("lots/lot_readiness")
    for level in reversed(levels):
        db.append("lot_readiness", "lots/made_readiness", **level)
    for level in levels:
        db.append("late_takers", "lots/feeding_lots", **level)
    db.create("lots/hold_ups")


def _expired_uses(db: Backend) -> list[str]:
    """Returns a warning if the schedule uses stock after the stock has expired. The list has one warning at most."""
    rows = db.rows("lots/expired_uses", limit=1)
    return [
        Notice(
            "expires-before-use",
            f"Stock of {shown(row['item_id'])} expires at {wording.moment(row['expires_at'])}, before the job "
            f"{shown(row['job_id'])} gets to it"
            + (f", and so in {wording.count(row['uses'] - 1, 'more case')}" if row["uses"] > 1 else "")
            + ". Bring that job forward, or mark the stock as blocked to have it replaced.",
            "stock",
        )
        for row in rows
    ]
