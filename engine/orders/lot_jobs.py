"""The last stage of the explosion: how an item's steps, and the lots that netting has sized, become jobs and links."""

from engine.backends.duck import Duck
from loaders import Plant

INPUTS = ("jobs", "network", "alternatives", "products")  # The solver's input tables that this stage replaces.
_NAMED = ("named_lots", "line_ends", "named_takes", "lot_jobs")
SCRATCH = ("item_steps", *_NAMED)


def make_steps(db: Duck, plant: Plant) -> None:
    """Creates item_steps, which netting reads too."""
    db.create("orders/jobs/item_steps")


def make_jobs(db: Duck, plant: Plant) -> None:
    for table in (*_NAMED, "lots", "order_lines", "allocations", *INPUTS):
        db.create(f"orders/jobs/{table}")
    db.append("elements (element_id, kind, calendar_id)", "orders/jobs/new_elements")
