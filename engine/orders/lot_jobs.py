"""The last stage of the explosion. It turns the steps of the items, and the lots from netting, into jobs and links."""

from engine.backends.duck import Duck
from engine.validation.rule import InputRule, broken
from loaders import InputError, Plant

INPUTS = ("jobs", "network", "alternatives", "job_resources", "products")  # The input tables that this stage replaces.
SCRATCH = (
    *("item_steps", "step_options", "named_lots", "lot_jobs", "step_links", "lot_ends"),
    *("line_ends", "named_takes", "awaited_takes", "job_options"),
)
_LOT_STEPS = "orders/jobs/lot_steps"
_END_AT_DONE = "update named_lots set last_suffix = '/done' where lot_key in (select lot_key from lot_ends)"
_MANY_LOADS = InputRule(
    (_LOT_STEPS, "orders/rules/many_loads"),
    "routings",
    "element_id",
    "{job_id} would take over 1,000 loads of {element_id}, which is the limit. "
    "Check that its batch_capacity is in pieces, or give the item a max_lot.",
)


def make_steps(db: Duck) -> None:
    """Creates the tables item_steps and step_options. Netting and the reading of open work orders need them too."""
    db.create(("orders/given/paced_routings", "orders/jobs/routed_steps", "orders/jobs/item_steps"))
    db.create("orders/jobs/step_options")


def make_jobs(db: Duck, plant: Plant) -> None:
    """Creates the input tables of INPUTS from the netted lots, and the tables that are stored beside the jobs.

    It also adds the unlimited elements that the jobs use. Raises InputError if a job would take too many oven loads.
    """
    has_ovens = plant.gives("elements", "batch_capacity")
    db.create("orders/jobs/named_lots")
    if has_ovens and (problems := broken(db, plant, [_MANY_LOADS])):
        raise InputError(problems)
    db.create((_LOT_STEPS, "orders/jobs/lot_jobs"))
    db.create("orders/jobs/step_links")
    db.create("orders/jobs/lot_ends")
    db.con.execute(_END_AT_DONE)
    for table in ("line_ends", "named_takes", "awaited_takes", "job_options"):
        db.create(f"orders/jobs/{table}")
    db.create("orders/jobs/lots", first_at=db.clock.limits[0])
    optional_columns = {
        "with_setups": _reads_setups(plant),
        "with_sizes": has_ovens,
        "with_preferences": plant.gives("routings", "preference"),
    }
    for table in (*INPUTS, "order_lines", "allocations", "job_lots", "co_product_lots", "choices"):
        db.create(f"orders/jobs/{table}", **optional_columns)
    db.append("elements (element_id, kind, calendar_id)", "orders/jobs/new_elements")


def _reads_setups(plant: Plant) -> bool:
    """Whether some rule treats the setup of a job apart from the rest of its time."""
    return (
        plant.gives("step_resources")
        or plant.gives("routings", "transfer_batch")
        or plant.gives("elements", "efficiency")
    )
