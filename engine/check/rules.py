"""Runs the queries of `sql/check/`. A quick pass finds the rules that are clearly kept, and the others are checked."""

from collections.abc import Iterator

import numpy as np

from engine.backends.base import Backend
from engine.backends.duck import Duck
from engine.base.clock import MILLION
from engine.base.queries import Value
from engine.check import hours
from engine.check.violation import Violation, described
from engine.orders import balance
from engine.version import FORMAT_VERSION
from loaders import Plant

_SCRATCH = (
    *("checked_elements", "checked_times", "checked_holds", "checked_jobs", "checked_gaps"),
    *("checked_transfers", "checked_stretches", *hours.TABLES),
    *("checked_demands", "checked_crew_use", "reached_jobs", "usual_spans"),
)
# Only some plants need these tables. For other plants they are left empty, with the columns that other queries read.
# An empty table means that each job takes its given duration, shares no load, and works in clock time.
_IF_UNUSED = {
    "checked_times": "row_id duration_ticks place_in_load",
    "checked_work": "row_id hours_key starts_open finishes_open open_ticks changeover_ticks held_worked finish_worked",
    "checked_hours": "hours_key from_at to_at is_open bucket",
    "crew_keys": "row_id setup_key",
    "crew_work": "row_id setup_ticks set_up_at set_up_open",
}
_ROUNDING = 2  # The allowed error at the end of a transfer batch: in seconds, or in ticks for a numeric plant.


def violations(
    db: Backend, plant: Plant, *, local: Duck | None = None, limit: int = 20, format_version: int = FORMAT_VERSION
) -> list[Violation]:
    """Returns every way in which `schedule`, `resource_use` and `deliveries` break the rules of the input tables.

    Each query lists at most `limit` rows, and counts the rest in a violation whose rule is "more". If `db` is not
    DuckDB, `local` holds the tables of the calendars. A stored plan is checked by the rules of its own
    `format_version`.
    """
    try:
        found = list(_Check(db, local or db, limit, format_version).violations())
    finally:
        db.drop(*_SCRATCH)
    if plant.form == "orders":
        sentences = balance.violations(db, plant, local, format_version=format_version)
        found += [Violation("materials", (), sentence) for sentence in sentences]
    return found


class _Check:
    def __init__(self, db: Backend, local: Backend, limit: int, format_version: int) -> None:
        self._db = db
        self._limit = limit
        self._format_version = format_version
        [self._plan] = db.rows("check/features")
        self._local = local
        self._width = self._measure(local)

    def violations(self) -> Iterator[Violation]:
        plan = self._plan
        [doubts] = self._db.rows("check/doubts")
        if doubts["jobs"]:
            yield from self._faults("job_faults")
        if doubts["missing"] or plan["has_other_count"]:  # With no job missing, a stray row would change the count.
            yield from self._faults("stray_rows")
        if plan["has_begun_jobs"]:
            yield from self._faults("begun_faults")
        if plan["has_pins"]:
            yield from self._faults("pin_faults")
        yield from self._faults("link_faults")
        if plan["has_max_lags"]:
            yield from self._of_max_lags()
        if plan["has_transfers"]:
            yield from self._of_transfers()
        if doubts["deliveries"]:
            yield from self._faults("delivery_faults", may_be_late=plan["may_be_late"])
        if doubts["overlapping"] or plan["has_equipment"]:
            yield from self._faults("overlap_faults")
        if doubts["pausing"]:
            yield from self._of_pauses()
        if plan["has_changeovers"]:
            yield from self._faults("changeover_faults")
        if plan["has_ovens"]:
            yield from self._faults("loads/load_faults")
        if plan["has_resources"]:
            yield from self._of_resources()

    def _measure(self, local: Backend) -> int:
        """Makes the tables that several rules read. Returns the width of the buckets in `checked_hours`."""
        db = self._db
        plan = self._plan
        width = 1
        db.create("check/checked_elements")
        if any(plan[f"has_{rule}"] for rule in ("efficiency", "ovens", "resources", "transfers")):
            db.create("check/checked_times", format_version=self._format_version)
        else:
            self._leave_empty("checked_times")
        if plan["has_resources"]:
            db.create("check/resources/checked_demands")
            db.create("check/resources/checked_holds")
        if plan["has_resources"] or plan["has_max_lags"]:
            db.create("check/crews/checked_crew_use" if plan["has_crews"] else "check/crews/none/checked_crew_use")
        if plan["has_hours"]:
            width = hours.measure_work(db, local, with_resources=plan["has_resources"])
        else:
            self._leave_empty("checked_work")
        db.create("check/checked_jobs")
        db.create("check/checked_gaps")
        return width

    def _of_pauses(self) -> list[Violation]:
        if self._plan["has_hours"] and (self._plan["has_resources"] or self._plan["has_unbroken_work"]):
            if not self._plan["has_resources"]:
                self._leave_empty("crew_keys")
            self._db.create("check/waits/checked_gaps", width=self._width)
        return self._faults("pause_faults")

    def _of_max_lags(self) -> Iterator[Violation]:
        yield from self._faults("tethers/max_lag_faults")
        if self._plan["has_hours"]:
            self._db.register("usual_spans", self._local.fetch("check/calendar/usual_spans"))
            yield from self._faults("tethers/detour_faults")

    def _of_transfers(self) -> list[Violation]:
        if not self._plan["has_hours"]:
            self._leave_empty("checked_hours")
        rounding = _ROUNDING * (MILLION if self._db.clock.settings.dated else 1)
        self._db.create("check/transfers/checked_transfers")
        self._db.create("check/transfers/checked_stretches", width=self._width, rounding=rounding)
        return self._faults("transfers/transfer_faults")

    def _of_resources(self) -> Iterator[Violation]:
        if not self._plan["has_hours"]:
            self._leave_empty("crew_work")
        yield from self._faults("resources/crew_faults")
        yield from self._faults("resources/hold_faults")
        self._follow_stays()
        yield from self._faults("resources/overdraft_faults", listed=self._limit)
        if self._plan["has_crews"]:
            yield from self._faults("crews/size_faults")

    def _follow_stays(self) -> None:
        """Makes the table reached_jobs. It follows one link at a time, because Spark has no recursive query."""
        self._db.create("check/tethers/first/reached_jobs")
        distance = 0
        while self._plan["has_stays"]:
            self._db.create("check/tethers/reached_jobs", distance=distance)
            if self._db.rows("check/tethers/farthest")[0]["distance"] == distance:
                break
            distance += 1

    def _faults(self, query: str, **values: Value) -> list[Violation]:
        """Runs a query of `sql/check/`, and returns the violations that its rows name."""
        return described(self._db.rows(f"check/{query}", limit=self._limit, **values), self._db.clock)

    def _leave_empty(self, table: str) -> None:
        """Makes a table of `_IF_UNUSED` with no rows."""
        self._db.register(table, dict.fromkeys(_IF_UNUSED[table].split(), np.zeros(0, np.int64)))
