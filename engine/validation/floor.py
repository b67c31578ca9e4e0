"""The rules for resources, ovens, max_lags and shifts. A rule runs only if the plant uses that feature."""

from engine.backends.base import Backend
from engine.base.queries import SqlName
from engine.validation.references import ELEMENTS, JOBS
from engine.validation.rule import InputRule, broken, doubted
from loaders import Plant, Problem

_UNLIMITED_OVENS = InputRule(
    "validate/floor/unlimited_ovens",
    "elements",
    "batch_capacity",
    "{element_id} is unlimited, so it has no loads. Make its kind machine, with units for several, or empty this cell.",
)
_OVERSIZED_JOBS = InputRule(
    "validate/floor/oversized_jobs",
    "jobs",
    "size",
    "{job_id} has a size of {size}, but the largest oven that it may use, {element_id}, holds {batch_capacity}. "
    "Split it into a job for each load.",
)
_LONG_SETUPS = InputRule(
    "validate/floor/long_setups",
    "jobs",
    "setup_time",
    "The setup_time of {job_id} is more than its duration, and is cut to that. The duration must include the setup.",
    listed=1,
)
_BACKWARD_SHIFTS = InputRule(
    "validate/floor/backward_shifts",
    "shifts",
    "valid_to",
    "This shift is never worked, as its valid_to is not after its valid_from, {valid_from}.",
)
_SHORT_MAX_LAGS = InputRule(
    "validate/floor/short_max_lags",
    "network",
    "max_lag",
    "This max_lag is shorter than the lag of the same row, so it can never be kept. Change one of the two.",
)
_OVERSIZED_SHIFTS = InputRule(
    "validate/floor/oversized_shifts",
    "shifts",
    "units",
    "This shift has {units} units, but no element with the calendar {calendar_id} has more than {most_units}. "
    "The plan counts on no more than that. Give the element its largest number of units in {elements}.",
    listed=1,
)
_RUNNING_WITHOUT_RESOURCES = InputRule(
    "validate/floor/running_without_resources",
    "jobs",
    "remaining",
    "{job_id} is running, but {other_job_id} (row {other_row_id}) has an operator, tool or machine that it needs, and "
    "no unit is left. What is left of {job_id} is planned later, on the same element.",
)


def examine(db: Backend, plant: Plant) -> list[Problem]:
    """Returns the problems, and adds to the plant's warnings. `db` holds the tables as the user gave them."""
    problems = []
    if plant.gives("elements", "batch_capacity"):
        problems += broken(db, plant, [_UNLIMITED_OVENS])
        if plant.form == "jobs":
            problems += broken(db, plant, [_OVERSIZED_JOBS])
    if plant.form == "jobs" and plant.gives("jobs", "setup_time"):
        plant.warnings += doubted(db, plant, [_LONG_SETUPS])
    if plant.gives("shifts", "valid_to"):
        plant.warnings += doubted(db, plant, [_BACKWARD_SHIFTS])
    if plant.gives("shifts", "units"):
        plant.warnings += doubted(db, plant, [_OVERSIZED_SHIFTS])
    linking = "network" if plant.form == "jobs" else "routings"
    if plant.gives(linking, "max_lag"):
        short_max_lags = _SHORT_MAX_LAGS._replace(table=linking, values=(("linking", SqlName(linking)),))
        problems += broken(db, plant, [short_max_lags])
    if plant.form == "jobs" and plant.gives("job_resources", "until_job"):
        problems += broken(db, plant, [JOBS.named_in("job_resources", "until_job")])
    if plant.form == "jobs" and plant.gives("job_resources"):
        problems += _of_resources(db, plant, "of_jobs", "job_resources", "job_id", "{jobs}")
    if plant.form == "orders" and plant.gives("step_resources"):
        problems += _of_resources(db, plant, "of_steps", "step_resources", "step", "{routings}")
    return problems


def warnings(db: Backend, plant: Plant) -> list[str]:
    """Returns the warnings that can be found only after the solver has made its own tables."""
    competes = plant.gives("jobs", "remaining") and plant.gives("job_resources")
    return doubted(db, plant, [_RUNNING_WITHOUT_RESOURCES]) if competes else []


def _of_resources(db: Backend, plant: Plant, folder: str, table: str, owner: str, owners: str) -> list[Problem]:
    """Returns the problems in `table`, which is job_resources or step_resources. May add a warning to the plant.

    Jobs and steps have the same rules, which read the tables that the queries in `folder` make. `owner` is the column
    that names the job or step. `owners` stands in a message for the table that defines the jobs or steps.
    """

    def rule(query: str, column: str, message: str, known: str | None = None) -> InputRule:
        return InputRule(f"validate/floor/{query}", table, column, message, known=known)

    rules = (
        rule("unknown_owners", owner, f"{{value}} is not in {owners}.", "validate/floor/owner_names"),
        ELEMENTS.named_in(
            table, "element_id", "{value} is not in {elements}, where operators and tools have rows too."
        ),
        rule(
            "repeated_demands",
            "element_id",
            "{owner} already holds {element_id} in row {other_row_id}. Keep one row; for several, give units.",
        ),
        rule(
            "own_resources",
            "element_id",
            "{owner} runs on {place_id}, so it cannot hold {element_id} as well. Remove this row. If the lot stays "
            "in its machine after the step, name the later step that frees the machine. An oven allows no such stay.",
        ),
        rule(
            "stays_for_setup",
            "during",
            "{owner} is to hold {element_id} until a later step, and also only for its setup. Empty one of the two.",
        ),
        rule(
            "excess_units",
            "units",
            "{owner} needs {needed} of {element_id} at once, which has only {units}, and has no other choice that "
            "fits. Ask for fewer, or give it more units in {elements}.",
        ),
    )
    idle = rule(
        "resources_without_setup",
        "during",
        "{owner} has no setup_time and no changeover, so it never holds {element_id}. "
        "Give it a setup_time, or empty this cell.",
    )
    db.create(f"validate/floor/{folder}/given_demands")
    db.create(f"validate/floor/{folder}/given_places")
    problems = broken(db, plant, rules)
    if not problems:
        plant.warnings += doubted(db, plant, [idle._replace(listed=1)])
    db.drop("given_demands", "given_places")
    return problems
