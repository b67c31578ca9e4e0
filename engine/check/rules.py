"""Runs `sql/check/`: a quick pass sets aside what is plainly sound, and the rest is judged."""

from collections.abc import Iterator

from engine.backends.base import Backend
from engine.backends.duck import Duck
from engine.check import hours
from engine.check.violation import Violation, described
from engine.orders import balance
from engine.queries import Value
from loaders import Plant


def violations(db: Backend, plant: Plant, *, local: Duck | None = None, limit: int = 20) -> list[Violation]:
    """Every way in which `schedule` and `deliveries` break the rules of the input tables.

    Each query lists at most `limit` rows, and counts the rest in a violation whose rule is "more". `local` holds
    elements, shifts and closures where `db` is not DuckDB.
    """
    try:
        found = list(_of_schedule(db, local or db, limit))
    finally:
        db.drop("checked_elements", "checked_jobs", "checked_gaps", *hours.TABLES)
    if plant.form == "orders":
        found += [Violation("materials", (), sentence) for sentence in balance.violations(db)]
    return found


def _of_schedule(db: Backend, local: Backend, limit: int) -> Iterator[Violation]:
    def faults(query: str, **values: Value) -> list[Violation]:
        return described(db.rows(f"check/{query}", limit=limit, **values), db.clock)

    [plan] = db.rows("check/features")
    db.create("check/checked_elements")
    if plan["has_hours"]:
        hours.measure_work(db, local)
    else:
        hours.always_open(db)
    db.create("check/checked_jobs")
    db.create("check/checked_gaps")
    [doubts] = db.rows("check/doubts")

    if doubts["jobs"]:
        yield from faults("job_faults")
    if doubts["missing"] or plan["has_other_count"]:  # With no job missing, a stray row would change the count.
        yield from faults("stray_rows")
    if plan["has_begun_jobs"]:
        yield from faults("begun_faults")
    yield from faults("link_faults")
    if doubts["deliveries"]:
        yield from faults("delivery_faults", may_be_late=plan["may_be_late"])
    if doubts["overlapping"] or plan["has_equipment"]:
        yield from faults("overlap_faults")
    if doubts["pausing"]:
        yield from faults("pause_faults")
    if plan["has_changeovers"]:
        yield from faults("changeover_faults")
