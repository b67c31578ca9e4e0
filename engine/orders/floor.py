"""What the shop floor's rules add to the explosion: resources, loads, transfer batches and parallel branches.

A plant that has none of them runs none of this.
"""

import re

from engine.backends.duck import Duck
from engine.validation.rule import InputRule, broken, doubted
from loaders import InputError, Plant, Problem

_SCRATCH = (
    *("step_options", "running_steps", "lot_steps", "lot_loads", "lot_links"),
    *("lot_ends", "lot_takes", "job_options"),
)
_DESCRIPTION = re.compile(r"(?i)descr|beschreibung|kurztext|^(op|operation|step|task)[ _]?(name|text)$|^operation$")
_UNKNOWN_EARLIER_STEPS = InputRule(
    "orders/floor/rules/unknown_earlier_steps",
    "routings",
    "after",
    "{item_id} has no step {earlier} before its step {step}. Name steps with lower numbers, or write - for none.",
)
_MANY_LOADS = InputRule(
    "orders/floor/rules/many_loads",
    "routings",
    "element_id",
    "{job_id} would take over 1,000 loads of {element_id}, which is the limit. "
    "Check that its batch_capacity is in pieces, or give the item a max_lot.",
)
_UNLIKE_ALTERNATIVES = InputRule(
    "orders/floor/rules/unlike_alternatives",
    "routings",
    "step",
    "Step {step} of {item_id} has another description in row {other_row_id}, but rows of one step are alternatives, "
    "and only one is done. For work in parallel, number them apart and use the column after. For a second machine "
    "or an operator, use step_resources.",
    listed=1,
)
_WIP_WITHOUT_RESOURCES = InputRule(
    "orders/floor/rules/wip_without_resources",
    "wip",
    "started_at",
    "{work_order_id} is running, but later work has every unit of an operator or tool that it needs. "
    "It waits its turn, with no new setup.",
)


def applies(plant: Plant) -> bool:
    return _reads_setups(plant) or has_branches(plant)


def problems(db: Duck, plant: Plant) -> list[Problem]:
    return broken(db, plant, [_UNKNOWN_EARLIER_STEPS]) if plant.gives("routings", "after") else []


def warnings(db: Duck, plant: Plant) -> list[str]:
    """Descriptions are in a column of the user's own, if there is one."""
    described = [name for name in plant.origins["routings"].own if _DESCRIPTION.search(name)]
    described.sort(key=lambda name: bool(re.search("(?i)item|part|material|cent|machine|element", name)))
    rules = [_UNLIKE_ALTERNATIVES._replace(values=(("description", f"^{re.escape(name)}$"),)) for name in described[:1]]
    return doubted(db, plant, rules)


def add_to_steps(db: Duck) -> None:
    db.create("orders/floor/step_options")
    db.create("orders/floor/item_steps")


def judge_running_steps(db: Duck, plant: Plant) -> None:
    db.create("orders/floor/running_steps")
    db.create("orders/floor/wip_steps")
    plant.warnings += doubted(db, plant, [_WIP_WITHOUT_RESOURCES])


def _split_lots(db: Duck, plant: Plant) -> None:
    """Turns lot_jobs into loads and branches. A lot may get a new last job, so what names that is made again."""
    db.create("orders/floor/lot_steps")
    if plant.gives("elements", "batch_capacity") and (found := broken(db, plant, [_MANY_LOADS])):
        raise InputError(found)
    for query in ("floor/lot_loads", "floor/lot_links", "floor/lot_ends", "floor/named_lots"):
        db.create(f"orders/{query}")
    db.create("orders/jobs/line_ends")
    db.create("orders/jobs/named_takes")


def make_jobs(db: Duck, plant: Plant) -> None:
    """Makes jobs, network, alternatives and job_resources."""
    _split_lots(db, plant)
    wanted = {"with_setups": _reads_setups(plant), "with_sizes": plant.gives("elements", "batch_capacity")}
    for table in ("lot_takes", "job_options", "jobs", "alternatives", "network", "job_resources"):
        db.create(f"orders/floor/{table}", **wanted)
    db.drop(*_SCRATCH)


def has_branches(plant: Plant) -> bool:
    """Whether a lot may have several jobs side by side."""
    return plant.gives("routings", "after") or plant.gives("elements", "batch_capacity")


def _reads_setups(plant: Plant) -> bool:
    return (
        plant.gives("step_resources")
        or plant.gives("routings", "transfer_batch")
        or plant.gives("elements", "efficiency")
    )
