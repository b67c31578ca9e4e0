"""Which job of an old plan is which of a new one. Jobs match by id, but a lot may have got another id."""

from engine.backends.duck import Duck

LOT_COLUMNS = "lot_id, order_id, item_id, quantity, first_job"


def match_jobs(db: Duck) -> None:
    """Makes renamed_jobs from old_schedule, old_lots and new_lots."""
    db.create("previous/none/renamed_jobs")
