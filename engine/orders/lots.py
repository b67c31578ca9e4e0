"""The schedule as a planner's two lists: what to make and what to buy."""

from engine.backends.base import Backend


def report(db: Backend) -> None:
    """Creates work_orders and purchases from lots, schedule and deliveries."""
    db.create("lots/work_orders")
    _follow_lateness(db)
    db.create("lots/purchases")
    db.drop("late_lots", "lot_links")


def _follow_lateness(db: Backend) -> None:
    """Creates late_lots: the lots that go into a late order, at any depth."""
    db.create("lots/late_lots")
    if levels := db.rows("lots/late_levels"):
        db.create("lots/lot_links")
    for level in levels:
        db.append("late_lots", "lots/feeding_lots", **level)
