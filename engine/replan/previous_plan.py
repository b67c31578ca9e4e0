"""Reads the plan of `--from`, hands that plan to the solver, and records what the new plan has changed."""

import os
from dataclasses import replace
from datetime import timedelta
from typing import Any, cast

import duckdb

from engine.backends.base import Backend
from engine.backends.duck import Duck
from engine.base import progress, wording
from engine.base.clock import Clock
from engine.base.queries import SqlName
from engine.method.previous import Previous
from engine.replan.matching import LOT_COLUMNS, match_jobs
from engine.search.goal.builders import WHEN_LATE
from engine.store.beside import copy_tables
from loaders import InputError, Notice, Plant, Problem, Settings, parse_value
from loaders.base.names import shown
from loaders.schema import TABLES, Type

RESULTS = ("job_changes", "product_changes", "arrivals")
_DAYS_OF_ARRIVALS = 90  # A plan remembers for this many days which orders were new.
# The tables that say what the plant can do. A change in one of them may make room for late work.
_MEANS = ("elements", "shifts", "closures", "setups", "routings", "step_resources")
_RISKS = ("now", "on_time_target", "spread", "downtime", "repair_time")  # The settings that margins depend on.
_READ = {
    "schedule": "job_id, element_id, unit, start_at, finish_at",
    "resource_use": "job_id, element_id, role",
    "crew_use": "job_id, element_id, crew_size",
    "deliveries": "product_id, job_id, due_at, finish_at",
    "products": "product_id, job_id, due, priority, safety_time, for_stock, late_weight",
    "summary": "when_late, objective, late_products, products, first_start",
    "arrivals": "product_id, due_at, unseen_at, seen_at",
    "first_steps": "job_id",
    "pinned_jobs": "pinned_as, job_id, element_id, start_at",
    "overtime": "element_id, from_at, to_at",
    "jobs": "job_id, release",
    "alternatives": "job_id, element_id, preference",
    "job_resources": "job_id, element_id, role, preference",
    **dict.fromkeys(_MEANS, "*"),
    # Netting reads the following tables too.
    **dict.fromkeys(("lots", "order_lines", "allocations", "supplies", "items", "choices"), "*"),
    "orders": "order_id, item_id, due, min_shipment",
    "wip": "work_order_id, order_id",
}
_BESIDE_JOBS = ("holds", "crew_use", "products", "arrivals", "deliveries", "later_steps", "pins", "overtime")
_HANDED_OVER = ("previous_jobs", *(f"previous_{name}" for name in _BESIDE_JOBS))
_HOW_IT_WAS_MADE = """
    select
        (select any_value(when_late) from old_summary),
        (select any_value(objective) from old_summary),
        (select coalesce(any_value(late_products / greatest(products, 1)), 0) from old_summary),
        exists (from old_alternatives where preference > 1) or exists (from old_job_resources where preference > 1)
"""


class PreviousPlan:
    """The plan of `--from`.

    Its tables are copied at once and its file is closed, so a new plan may replace the file.
    """

    def __init__(self, con: duckdb.DuckDBPyConnection, path: str | os.PathLike[str], freeze: object = None) -> None:
        progress.status("Reading the previous plan")
        self._name = os.fspath(path)
        self._given_freeze = freeze
        self._freeze = 0
        self._has_new_means = False
        self._has_saved_changeovers = False
        self._has_same_risks = False
        self._settings, self.record = copy_tables(con, path, "old", _READ)
        [how_it_was_made] = con.execute(_HOW_IT_WAS_MADE).fetchall()
        when_late, self._objective, self._late_share, self._had_preferences = how_it_was_made
        self._when_late = when_late if when_late in WHEN_LATE else None

    @property
    def now(self) -> int | None:
        return Clock(self._settings).now

    @property
    def unit(self) -> int:
        """The number of ticks in the time unit of the previous plan."""
        return Clock(self._settings).unit

    @property
    def for_solver(self) -> Previous:
        return Previous(
            freeze=self._freeze,
            when_late=self._when_late,
            has_new_means=self._has_new_means,
            has_saved_changeovers=self._has_saved_changeovers,
            late_share=self._late_share,
            has_same_risks=self._has_same_risks,
        )

    def problems(self, local: Duck) -> list[Problem]:
        """Returns the reasons why the plant in `local` cannot start from the previous plan.

        It also reads the freeze, and empties old_items if the setting lot_period has changed.
        """
        if message := _other_clock(self._settings, local.clock.settings):
            return [Problem(f"{message} Make them agree, or solve without --from.", self._name)]
        if self._settings.now is not None and local.clock.now is None:
            message = f"This plan was made with now at {wording.moment(self._settings.now)}, and the plant has no now."
            return [Problem(f"{message} Give --now, or solve without --from.", self._name)]
        for row in local.rows("previous/faulty_rows", limit=1):
            message = f"Its schedule has been edited, and the job {shown(row['job_id'])} is repeated or incomplete."
            return [Problem(f"{message} Mend that, or solve without --from.", self._name)]
        if self._settings.lot_period != local.clock.settings.lot_period:
            local.con.execute("truncate old_items")  # Netting then finds that the items' lot rules have changed.
        try:
            self._freeze = _freeze_ticks(self._given_freeze, local)
        except InputError as error:
            return [Problem(each.message, "--freeze") for each in error.problems]
        return []

    def hand_over(self, db: Backend, local: Duck, plant: Plant) -> None:
        """Creates the tables of _HANDED_OVER, and the table arrivals, in `db`. The plant's orders must be exploded."""
        lots = "lots" if plant.form == "orders" else "old_lots limit 0"
        local.con.execute(f"create table new_lots as select {LOT_COLUMNS} from {lots}")
        match_jobs(local)
        old = Clock(self._settings)
        local.create("previous/previous_jobs", old_unit=old.unit, old_safety_time=old.safety_time)
        for name in _BESIDE_JOBS:
            local.create(f"previous/previous_{name}")
        self._has_new_means = _has_new_means(local) or self._has_new_preferences(db, local, plant)
        has_same_limit = self._settings.max_early == local.clock.settings.max_early
        self._has_saved_changeovers = self._objective == "changeover" and has_same_limit
        self._has_same_risks = all(getattr(self._settings, name) == getattr(plant.settings, name) for name in _RISKS)
        local.drop("new_lots", "renamed_jobs")
        db.adopt(local, _HANDED_OVER)
        since = (db.clock.now or 0) - _DAYS_OF_ARRIVALS * db.clock.day
        db.create("changes/arrivals", old_now=old.now, since=since)

    def let_go(self, local: Duck) -> None:
        """Frees the tables that were read. Nothing can be handed over after this."""
        local.drop(*(f"old_{name}" for name in _READ))

    def offers_other_choices(self, local: Duck) -> bool:
        """Whether an item may newly be bought, or a line may newly ship in parts."""
        has_other_share = self._settings.min_shipment != local.clock.settings.min_shipment
        return has_other_share or bool(local.rows("choices/other_offers", limit=1))

    def _has_new_preferences(self, db: Backend, local: Duck, plant: Plant) -> bool:
        """Whether a preference in alternatives or job_resources differs from the previous plan's.

        The result is False for a plant given as orders, whose preferences are in the tables of _MEANS.
        """
        has_preferences = plant.gives("alternatives", "preference") or plant.gives("job_resources", "preference")
        if plant.form == "orders" or not (has_preferences or self._had_preferences):
            return False
        local.create("previous/previous_preferences")
        db.adopt(local, ["previous_preferences"])
        changed = db.rows("changes/new_preferences", limit=1)
        db.drop("previous_preferences")
        return bool(changed)

    def record_changes(self, db: Backend, plant: Plant) -> None:
        """Makes job_changes and product_changes from the new schedule, and adds to the plant's warnings."""
        db.create("changes/job_changes", freeze=self._freeze)
        db.create("changes/product_changes")
        db.drop(*_HANDED_OVER)
        was = self.now
        now = db.clock.now
        if was is not None and now is not None and now < was:
            message = (
                f"now is {wording.moment(db.clock.moment(now))}, but {self._name} was made for a later one, "
                f"{wording.moment(db.clock.moment(was))}. If that is not meant, give --now."
            )
            plant.warnings.append(Notice("earlier-now", message))
        if not db.rows("changes/matched", limit=1):
            message = f"No job of {self._name} is in this plant, so all are planned as new. Jobs are matched by id."
            plant.warnings.append(Notice("nothing-kept", message))
        for row in db.rows("changes/broken_freeze", limit=1) if self._freeze else ():
            others = f" and {wording.count(row['jobs'] - 1, 'more job')}" if row["jobs"] > 1 else ""
            message = f"Within the freeze, {shown(row['job_id'])}{others} had to move. job_changes lists every move."
            plant.warnings.append(Notice("moved-in-freeze", message))


def _has_new_means(local: Duck) -> bool:
    """Whether the plant may be able to do more than before. A new closure, or one that is over, is no such change."""
    local.create("previous/old_closures")
    for table in _MEANS:
        columns = SqlName(", ".join(each.name for each in TABLES[table].columns if each.name != "last_family"))
        sides = [(f"old_{table}", table)] if table == "closures" else [(f"old_{table}", table), (table, f"old_{table}")]
        for one, other in sides:
            rows = local.rows("previous/unmatched_rows", columns=columns, one=SqlName(one), other=SqlName(other))
            if not all(map(_is_ours, rows)):
                return True
    return False


def _is_ours(row: dict[str, Any]) -> bool:
    """Whether the row is one of the elements in brackets, which the explosion adds as it needs them."""
    return row.get("kind") == "unlimited" and row["element_id"].startswith("(")


def _other_clock(old: Settings, new: Settings) -> str | None:
    """Returns a sentence on how the two settings count time differently, or None if they agree."""
    if old.dated != new.dated:
        kinds = ("dates", "numbers") if old.dated else ("numbers", "dates")
        return "This plan has {} for times, and the plant has {}.".format(*kinds)
    if not new.dated and old.time_unit != new.time_unit:
        return f"This plan counts in {old.time_unit}, and the plant in {new.time_unit}."
    if old.timezone != new.timezone:
        zones = (f"the timezone {each}" if each else "no timezone" for each in (old.timezone, new.timezone))
        return "This plan has {}, and the plant has {}.".format(*zones)
    return None


def _freeze_ticks(given: object, local: Duck) -> int:
    """Returns the span of `--freeze` in ticks, or 0 if none is given. Raises InputError if the span cannot be used."""
    clock = local.clock
    if given is None:
        return 0
    if clock.now is None:
        raise InputError("It counts from now, and the plant has none. Give --now, or now in plant.toml.")
    if isinstance(given, timedelta):
        given = given.total_seconds() / clock.settings.unit_seconds
    return clock.span_ticks(parse_value(local.con, Type.SPAN, cast(str, given), replace(clock.settings, timezone=None)))
