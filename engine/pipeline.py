"""The way of the data, once a plant is loaded: validate, explode, plan, check."""

from datetime import UTC, datetime
from typing import Any

from engine import orders, warnings
from engine.backends.base import Backend
from engine.backends.duck import Duck
from engine.base import progress, wording
from engine.check import violations
from engine.method import protection, results
from engine.method.planner import Planner
from engine.replan import previous_plan
from engine.replan.previous_plan import PreviousPlan
from engine.validation import floor, rules
from loaders import InputError, Notice, Plant


def prepare(db: Backend, local: Duck, plant: Plant, previous: PreviousPlan | None = None) -> Planner:
    """Raises all the plant's problems together, adds to its warnings, and explodes its orders.

    `local` is `db` itself on one machine. Beside Spark, it holds the small tables.
    """
    progress.status("Validating")
    problems = plant.problems + rules.of_equipment(local, plant)
    problems += floor.examine(db if plant.form == "jobs" else local, plant)
    if previous and (unfit := previous.problems(local)):
        raise InputError(problems + unfit)
    if plant.form == "orders":
        if problems := problems + orders.problems(local, plant):
            raise InputError(problems)
        plant.warnings += orders.warnings(local, plant)
        progress.status("Exploding the orders")
        orders.explode(local, plant, has_previous=previous is not None)
        db.adopt(local, orders.MADE)
    else:
        db.create("results/none/last_families")
    db.create("results/none/displaced_jobs")
    if previous:
        previous.hand_over(db, local, plant)
    planner = Planner(db, local, plant, has_previous=previous is not None)
    if plant.form == "jobs":
        # The keys show at little cost whether the slow rules, which name the rows, have anything to find.
        has_dead_ends = planner.has_dead_ends()
        if problems or has_dead_ends or not planner.census.ids_match:
            problems += rules.of_references(db, plant)
        problems += rules.of_jobs(db, plant) + (rules.of_dead_ends(db, plant) if has_dead_ends else [])
        problems += rules.of_frozen_jobs(db, plant) if planner.census.held_jobs else []
        if problems := problems + planner.cycles():
            raise InputError(problems)
    plant.warnings += rules.warnings(db, plant) + floor.warnings(db, plant)
    return planner


def conclude(db: Backend, plant: Plant, previous: PreviousPlan | None = None) -> list[str]:
    """Makes the results that follow from the schedule. Returns the names of all result tables."""
    tables = [*results.TABLES, warnings.TABLE]
    if plant.settings.on_time_target:
        tables += protection.RESULTS
    if previous:
        previous.record_changes(db, plant)
        tables += previous_plan.RESULTS
    if plant.form == "jobs":
        return tables
    orders.report(db, plant)
    return [*tables, *orders.LISTS, *orders.TABLES]


def summarise(db: Backend, local: Duck, plant: Plant, *, strict: bool) -> dict[str, Any]:
    """Returns the summary row, and makes the table of warnings. No warning may be added after this."""
    [summary] = db.rows("results/whole_summary")
    clock, first = db.clock, summary["first_start"]
    today = datetime.now(UTC) if clock.settings.timezone else datetime.now()
    if clock.settings.dated and clock.now is None and clock.ticks(first) < clock.ticks(today):
        message = (
            f"The plan starts in the past, at {wording.moment(first)}. "
            "Give --now, or now in plant.toml, to keep work from starting before then."
        )
        plant.warnings.append(Notice("past-start", message))
    if strict:
        warnings.refuse_any(plant)
    warnings.create_table(local, plant)
    db.adopt(local, [warnings.TABLE])
    return summary


def check(db: Backend, local: Duck, plant: Plant) -> None:
    """Raises RuntimeError unless the plan passes the check."""
    progress.status("Checking the plan")
    if found := violations(db, plant, local=local):
        raise RuntimeError("\n".join(["The plan failed its own check, and was not published.", *map(str, found)]))
