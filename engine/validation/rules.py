"""What a plant's rows must agree on.

No rule names a cell that could not be read. Such a cell is null, and the loaders have already reported it.
"""

from engine.backends.base import Backend
from engine.validation.references import CALENDARS, ELEMENTS, JOBS, unique
from engine.validation.rule import InputRule, broken, doubted
from loaders import Plant, Problem

_REPEATED_ELEMENTS = unique(
    "elements",
    "element_id",
    "{value} is already in row {other_row_id}. Keep one row; for identical machines, give units.",
)
_ELEMENT_CALENDARS = CALENDARS.named_in("elements", "calendar_id")
_UNLIMITED_EQUIPMENT = InputRule(
    "validate/unlimited_equipment",
    "elements",
    "equipment_id",
    "An unlimited element takes no capacity, so it cannot be the machine {equipment_id}. "
    "Change its kind, or empty this cell.",
)
_UNEQUAL_UNITS = InputRule(
    "validate/unequal_units",
    "elements",
    "units",
    "The equipment {equipment_id} has {units} here but {other_units} in row {other_row_id}. "
    "Give all its elements the same units.",
)
_SETUPS_AND_HOURS = (
    ELEMENTS.named_in("setups", "element_id"),
    InputRule(
        "validate/conflicting_setups",
        "setups",
        "duration",
        "The changeover from {from_family} to {to_family} on {element_id} has another duration in row "
        "{other_row_id}. Keep one.",
    ),
    CALENDARS.named_in("closures", "calendar_id"),
    ELEMENTS.named_in("closures", "element_id"),
    InputRule(
        "validate/backward_closures",
        "closures",
        "to_at",
        "The closure starts at {from_at} and does not end after that. Give a later end, or remove the row.",
    ),
    ELEMENTS.named_in("overtime", "element_id"),
    InputRule(
        "validate/backward_overtime",
        "overtime",
        "to_at",
        "The overtime starts at {from_at} and does not end after that. Give a later end, or remove the row.",
    ),
)
_REFERENCES = (
    unique("jobs", "job_id", "{value} is already in row {other_row_id}. Give each job its own id."),
    ELEMENTS.named_in("jobs", "element_id"),
    JOBS.named_in("network", "from_job"),
    JOBS.named_in("network", "to_job"),
    JOBS.named_in("products", "job_id"),
    InputRule(
        "validate/repeated_products",
        "products",
        "product_id",
        "{product_id} already has a due date for the job {job_id}, in row {other_row_id}. Keep one.",
    ),
)
_DEAD_ENDS = InputRule(
    "validate/dead_ends",
    "jobs",
    "job_id",
    "{job_id} leads to no product. Link it to a later job in {network}, give it a row in {products}, or remove it.",
)
_FROZEN_OVERLAPS = InputRule(
    "validate/frozen_overlaps",
    "jobs",
    "fixed_start",
    "The frozen job {job_id} overlaps {other_job_id} (row {other_row_id}) on {element_id}. "
    "Change or empty one fixed_start.",
)
_SECOND_JOBS = InputRule(
    "validate/second_jobs",
    "jobs",
    "element_id",
    "{element_id} is of kind 1 or 4, which runs one job, and has one in row {other_row_id}. "
    "For more, make its kind unlimited, machine or continuous.",
)
_JOBS = (
    InputRule(
        "validate/frozen_before_release",
        "jobs",
        "fixed_start",
        "The job is frozen at {fixed_start}, before its release at {release}. Change or empty one of them.",
    ),
    JOBS.named_in("alternatives", "job_id"),
    ELEMENTS.named_in("alternatives", "element_id"),
    InputRule(
        "validate/repeated_alternatives",
        "alternatives",
        "element_id",
        "{element_id} is already an alternative for {job_id}, in row {other_row_id}. Keep one.",
    ),
    InputRule(
        "validate/conflicting_alternatives",
        "alternatives",
        "duration",
        "{job_id} has another duration on {element_id} in {jobs}, row {other_row_id}. "
        "Remove this row, or make them equal.",
        other="jobs",
    ),
)
_LIMITS_ON_UNLIMITED = InputRule(
    "validate/limits_on_unlimited",
    "elements",
    "kind",
    "{element_id} is unlimited, so its units and min_idle have no effect. To limit it, make its kind machine.",
)
_UNKNOWN_LAST_FAMILIES = InputRule(
    "validate/unknown_last_families",
    "elements",
    "last_family",
    "{setups} has no changeover from the family {value}, so the first job on {element_id} needs none.",
    known="validate/family_names",
)
_DOUBTS = (
    InputRule(
        "validate/setups_on_unlimited",
        "setups",
        "element_id",
        "{element_id} is unlimited, so its changeovers have no effect. To use them, make its kind machine.",
    ),
    InputRule(
        "validate/unused_families",
        "setups",
        None,
        "No job has the family {value}, so its changeovers have no effect.",
        known="validate/family_names",
    ),
    InputRule(
        "validate/general_closures",
        "closures",
        None,
        "A closure with neither id closes every calendar, so elements with no calendar stay open "
        "({open_elements} here, such as {element_id}). To close one, give it a calendar or name it in element_id.",
    ),
    InputRule(
        "validate/unneeded_stock",
        "stock",
        "item_id",
        "No other table has the item {value}, so its stock is not needed.",
        known="validate/item_names",
        listed=1,
    ),
    InputRule(
        "validate/negative_stock",
        "stock",
        "quantity",
        "The stock of {item_id} is negative here. It is taken off what else is on hand, down to 0.",
        listed=1,
    ),
    InputRule(
        "validate/made_in_no_time",
        "bom",
        "parent_id",
        "{parent_id} has no routing and no lead_time, so it is made in no time. Give it one, if only a lead_time of 0.",
        listed=1,
    ),
)
_OF_OVERTIME = (
    InputRule(
        "validate/needless_overtime",
        "overtime",
        "element_id",
        "{element_id} has no calendar, so it is always open and its overtime has no effect.",
        listed=1,
    ),
    InputRule(
        "validate/closed_overtime",
        "overtime",
        None,
        "This overtime of {element_id} meets the closure in {closures}, row {other_row_id}, and the closure counts. "
        "To work then, shorten the closure, or give {element_id} a calendar of its own that the closure leaves open.",
        other="closures",
    ),
)
_OF_REMAINING = (
    InputRule(
        "validate/remaining_without_now",
        "jobs",
        "remaining",
        "{job_id} has begun, but there is no now to go on from, so what is left of it is planned like any other job. "
        "Give --now, or now in plant.toml.",
        listed=1,
    ),
    InputRule(
        "validate/begun_out_of_order",
        "jobs",
        "remaining",
        "{job_id} has begun, but {other_job_id} (row {other_row_id}), which comes before it, is not finished. "
        "What is left of {job_id} is planned after it. If {other_job_id} is finished, make its remaining 0.",
    ),
    InputRule(
        "validate/running_together",
        "jobs",
        "remaining",
        "{job_id} is running on {element_id}, but so is {other_job_id} (row {other_row_id}), and no unit is left. "
        "What is left of {job_id} is planned later, on the same element.",
    ),
    InputRule(
        "validate/begun_in_the_future",
        "jobs",
        "remaining",
        "{job_id} has begun, but its fixed_start or release is {not_before}, after now. It is taken as begun. "
        "If it is not, empty this cell.",
    ),
    InputRule(
        "validate/remaining_beyond_duration",
        "jobs",
        "remaining",
        "{job_id} has more remaining than its whole duration. All that remains is planned.",
    ),
)


def of_equipment(db: Backend, plant: Plant) -> list[Problem]:
    """Returns the faults in elements, setups, closures and overtime, in either form of plant."""
    [used] = db.rows("validate/element_features")
    units = (plant.origins["elements"].name, plant.origins["elements"].header("units"))
    units_known = all((each.file, each.column) != units for each in plant.problems)
    needed = {
        _REPEATED_ELEMENTS: used["repeats"],
        _ELEMENT_CALENDARS: used["with_calendar"],
        _UNLIMITED_EQUIPMENT: used["with_equipment"],
        _UNEQUAL_UNITS: used["with_equipment"] and units_known,
    }
    rules = [rule for rule, is_needed in needed.items() if is_needed]
    return broken(db, plant, [*rules, *_SETUPS_AND_HOURS])


def of_references(db: Backend, plant: Plant) -> list[Problem]:
    """Returns the repeated and unknown ids in jobs, network and products. This joins whole tables on text ids."""
    return broken(db, plant, _REFERENCES)


def of_jobs(db: Backend, plant: Plant) -> list[Problem]:
    """Returns the faults in jobs and alternatives that `of_references` does not look for.

    This is quick for plain jobs, however many there are.
    """
    [used] = db.rows("validate/element_features")
    return broken(db, plant, [_SECOND_JOBS, *_JOBS] if used["for_one_job"] else _JOBS)


def of_frozen_jobs(db: Backend, plant: Plant) -> list[Problem]:
    """Returns a problem for each frozen job that overlaps another frozen job on its element."""
    return broken(db, plant, [_FROZEN_OVERLAPS])


def of_dead_ends(db: Backend, plant: Plant) -> list[Problem]:
    """Returns a problem for each job that leads to no product. This joins whole tables on text ids."""
    return broken(db, plant, [_DEAD_ENDS])


def warnings(db: Backend, plant: Plant) -> list[str]:
    """Returns warnings about input that can be planned, but is unlikely to do what its author meant."""
    [used] = db.rows("validate/element_features")
    rules = [_LIMITS_ON_UNLIMITED] if used["unlimited_with_limits"] else []
    rules += _DOUBTS
    if plant.gives("elements", "last_family"):
        rules.append(_UNKNOWN_LAST_FAMILIES)
    if plant.gives("jobs", "remaining"):
        rules += _OF_REMAINING
    return doubted(db, plant, rules) + of_overtime(db, plant)


def of_overtime(db: Backend, plant: Plant) -> list[str]:
    """Returns the warnings about overtime that has no effect."""
    return doubted(db, plant, _OF_OVERTIME)
