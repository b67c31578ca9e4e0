"""The last stage of the explosion: how an item's steps, and the lots that netting has sized, become jobs and links."""

from engine.backends.duck import Duck
from engine.orders import floor
from loaders import Plant

INPUTS = ("jobs", "network", "alternatives", "job_resources", "products")  # The input tables that this stage replaces.
_NAMED = ("named_lots", "line_ends", "named_takes", "lot_jobs")
SCRATCH = ("item_steps", *_NAMED)


def make_steps(db: Duck, plant: Plant) -> None:
    """Creates item_steps, which netting reads too."""
    db.create("orders/jobs/item_steps")
    if floor.applies(plant):
        floor.add_to_steps(db)


def make_jobs(db: Duck, plant: Plant) -> None:
    for table in _NAMED:
        db.create(f"orders/jobs/{table}")
    if floor.applies(plant):
        floor.make_jobs(db, plant)
    else:
        for table in ("jobs", "network", "alternatives"):
            db.create(f"orders/jobs/{table}")
    for table in ("lots", "order_lines", "allocations", "products"):
        db.create(f"orders/jobs/{table}")
    db.append("elements (element_id, kind, calendar_id)", "orders/jobs/new_elements")
