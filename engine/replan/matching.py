"""Matches the jobs of an old plan with those of a new plan. Jobs match by id, but a lot may have got another id."""

from engine.backends.duck import Duck

LOT_COLUMNS = "lot_id, order_id, item_id, quantity, due, wip_id, first_job"
_PASSES = ("unchanged", "same quantity", "same order", "same id", "same item")


def match_jobs(db: Duck) -> None:
    """Creates renamed_jobs, with the old and the new id of each job whose lot has another id now.

    It reads the tables old_schedule, old_lots and new_lots.
    """
    db.create("previous/none/renamed_jobs")
    if db.con.execute("from old_lots, new_lots limit 1").fetchall():
        db.create("previous/none/lot_pairs")
        for likeness in _PASSES:
            db.append("lot_pairs", "previous/lot_pairs", likeness=likeness)
        db.create("previous/renamed_jobs")
        db.drop("lot_pairs")
