"""The way of the data, once a plant is loaded: validate, explode, plan, check."""

import sys
import threading
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial
from importlib import import_module
from typing import Any, NamedTuple

from engine import choices, orders, warnings
from engine.backends.base import Backend
from engine.backends.duck import Duck
from engine.base import progress, wording
from engine.check import violations
from engine.kernels import jit
from engine.method import protection, results
from engine.method.improvement import Search
from engine.method.planner import Planner, new_planner
from engine.plan import Plan
from engine.replan import previous_plan
from engine.replan.previous_plan import PreviousPlan
from engine.store import Draft, create_views, own_columns
from engine.store.views import absent_results
from engine.validation import floor, rules
from loaders import InputError, Notice, Plant

_NEEDED_TO_PLAN = ("networkx", jit.LOADER)


class Options(NamedTuple):
    search: Search = Search(None, None)
    when_late: str | None = None
    strict: bool = False
    is_quick: bool = False  # As in the `Policy` of a replan, like the next.
    is_trial: bool = False  # Such a plan is not checked either.


def solve(
    duck: Duck,
    plant: Plant,
    previous: PreviousPlan | None,
    draft: Draft | None,
    options: Options,
    planner: Planner | None = None,
) -> Plan:
    """The whole way on one machine. With a `draft`, the plan is stored too. `planner` is one that is prepared."""
    with tuned_for(duck, plant):
        planner = planner or prepare(duck, duck, plant, previous)
        if options.strict:  # Most warnings are known by now, and planning may take long.
            warnings.refuse_any(plant)
        planner.order()  # This keeps all cores busy. The backward pass does not, so the inputs are written then.
        if draft:
            draft.add_inputs(plant)
        for_solver = None
        if previous:
            for_solver = replace(previous.for_solver, is_quick=options.is_quick, is_trial=options.is_trial)
        planner.plan(options.search, for_solver, options.when_late)
        tables = conclude(duck, plant, previous)
        if draft:
            draft.name_results(tables)
        summary = summarise(duck, duck, plant, strict=options.strict)
        if draft:
            draft.add_results(tables)
        if not options.is_trial:
            check(duck, duck, plant)
    if draft:
        progress.status("Storing the plan")
        draft.publish()
    duck.drop_scratch()
    con = duck.con
    add_views = partial(create_views, con, duck.clock, plant.form, stand_ins=absent_results(tables, duck.clock))
    return Plan(summary, plant.settings, plant.warnings, con, add_views, own_columns.users_cursor(con, plant))


def import_libraries_beside() -> None:
    """Imports networkx and LLVM on another thread, while DuckDB loads the plant. That saves a small solve about 5%."""

    def import_each() -> None:
        for name in _NEEDED_TO_PLAN:
            with suppress(Exception):  # The step that needs the library imports it again, and tells what is wrong.
                import_module(name)

    if not all(name in sys.modules for name in _NEEDED_TO_PLAN):
        threading.Thread(target=import_each).start()


def tuned_for(duck: Duck, plant: Plant) -> AbstractContextManager[None]:
    rows = max(origin.row_count for origin in plant.origins.values())
    return duck.tuning.sized_for(rows=rows, jobs=plant.origins["jobs"].row_count)


def prepare(db: Backend, local: Duck, plant: Plant, previous: PreviousPlan | None = None) -> Planner:
    """Raises all the plant's problems together, adds to its warnings, and explodes its orders.

    `local` is `db` itself on one machine. Beside Spark, it holds the small tables.
    """
    progress.status("Validating")
    if plant.gives("shifts", "units"):
        local.execute("calendars/crew_units")
        db.adopt(local, ["elements"])
    problems = plant.problems + rules.of_equipment(local, plant)
    with orders.recipes.named(local, plant) if plant.form == "orders" else nullcontext():
        problems += floor.examine(db if plant.form == "jobs" else local, plant)
        if previous and (unfit := previous.problems(local)):
            raise InputError(problems + unfit)
        if plant.form == "orders":
            if problems := problems + orders.problems(local, plant):
                raise InputError(problems)
            plant.warnings += orders.warnings(local, plant)
        has_choices = plant.form == "orders" and choices.are_offered(local, plant)
    if has_choices:
        choices.choose(local, plant, previous)
    if plant.form == "orders":
        progress.status("Exploding the orders")
        orders.explode(local, plant, has_previous=previous is not None)
        db.adopt(local, orders.MADE)
    else:
        db.create("results/none/last_families")
    if previous:
        previous.hand_over(db, local, plant)
        previous.let_go(local)
    planner = new_planner(db, local, plant, has_previous=previous is not None)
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
    clock = db.clock
    first = summary["first_start"]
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
