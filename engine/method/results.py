"""Makes the result tables from the table placed."""

from decimal import Decimal
from typing import NamedTuple

from engine.backends.base import Backend, Columns
from engine.base.clock import NEVER
from engine.base.queries import Value
from engine.method.keys import Census
from engine.method.parameters import RESULTS
from engine.method.parts import Parts
from engine.shop.reading import Part
from engine.shop.rules.crews import sizes_taken
from engine.shop.usage import HELD, holds_of
from engine.version import ENGINE_VERSION, FORMAT_VERSION

_OF_CREWS = ("crew_use", "crew_hours")
TABLES = (
    "schedule",
    "resource_use",
    "runs",
    "launches",
    "deliveries",
    "element_hours",
    "open_hours",
    "overloads",
    "summary",
    "displaced_jobs",
    "broken_limits",
    "pinned_jobs",
    "late_causes",
    "last_families",
    *_OF_CREWS,
)
_SIZES_TAKEN = ("job_key", "element_key", "size")
_SPARE_DAYS = 2  # The table open_hours reaches this many days beyond each end of the plan.


class Reach(NamedTuple):
    """How far a plan reaches in time."""

    extent: Columns  # The first and last times on each element.
    first_work: int  # The first start, not counting shipments from stock. NEVER if the plan has only such shipments.
    bound: int  # No plan has a later first start than this.
    on_time_chance: float | None  # With on_time_target, the share of the products that will be on time.


def write_resource_use(parts: Parts, census: Census) -> None:
    if census.demands:
        parts.apply("held", parts.all, _held, HELD)
        parts.db.create("results/stays/resource_use" if census.tethers else "results/resource_use")
        parts.db.drop("held")
    else:
        parts.db.create("results/none/resource_use")


def write_crews(parts: Parts, *, has_crews: bool) -> None:
    """Makes the tables crew_use and crew_hours."""
    db = parts.db
    crews = parts.floor.crews
    if not has_crews:
        for table in _OF_CREWS:
            db.create(f"results/none/{table}")
        return
    parts.apply("sizes_taken", parts.all, _sizes_taken, _SIZES_TAKEN)
    hours = parts.floor.calendar[crews.hours]
    db.register("crew_calendars", {"element_key": crews.element, "size": crews.size, "hours_key": hours})
    for table in _OF_CREWS:
        db.create(f"results/{table}")
    db.drop("sizes_taken", "crew_calendars")


def _sizes_taken(part: Part) -> Columns:
    job, element, size = sizes_taken(part.shop.floor, part.shop.modes, part.present.mode)
    return dict(zip(_SIZES_TAKEN, (part.shop.key[job], element, size), strict=True))


def _held(part: Part) -> Columns:
    return holds_of(part.shop, part.present, part.changeover_at)


def write_results(db: Backend, reach: Reach, *, jobs: int, has_ovens: bool, **about: Value) -> None:
    """Makes the schedule, the summary and the other main result tables.

    `about` has further parameters of the summary: levels, objective, when_late, bounds_assume and has_previous.
    """
    extent = reach.extent
    has_work = reach.first_work < NEVER
    db.create("results/launches")
    db.drop("keyed_links")
    _write_schedule(db, jobs)
    for name in ("runs", "deliveries", "element_hours", "overloads"):
        db.create(f"results/{name}")
    if has_ovens:
        db.create("results/ovens/schedule")
    clock = db.clock
    first = int(extent["first_at"].min())
    last = int(extent["last_at"].max())
    since = first if clock.now is None else min(first, clock.now)
    spare = _SPARE_DAYS * clock.day
    db.create("results/open_hours", first_at=max(since - spare, clock.limits[0]), last_at=last + spare)
    [totals] = db.rows("results/launch_totals")
    total = totals["billions"] * 10**9 + totals["rest"]
    changeover = _changeover_ticks(db) if totals["setups"] else 0
    db.create(
        "results/summary",
        total_changeover=f"{Decimal(changeover) / clock.unit:.6f}",
        on_time_chance=None if reach.on_time_chance is None else f"{reach.on_time_chance:.6f}",
        has_changeover=changeover > 0,
        mean_start=(2 * total + totals["launches"]) // (2 * totals["launches"]),  # Rounded to the nearest tick.
        sum_of_starts=None if clock.settings.dated else f"{Decimal(total).scaleb(-6):f}",
        bound=min(reach.bound if has_work else first, clock.limits[1]),
        first_work=reach.first_work if has_work else None,
        last_finish=last,
        engine_version=ENGINE_VERSION,
        format_version=FORMAT_VERSION,
        jobs=jobs,
        **about,
    )


def _changeover_ticks(db: Backend) -> int:
    [row] = db.rows(("keys/element_rules", "results/total_changeover"))
    return int(row["total_ticks"])


def _write_schedule(db: Backend, jobs: int) -> None:
    """Makes the table schedule.

    A solve takes the most memory at this step, so the ids of a huge plant are joined one slice at a time.
    """
    slices = jobs // RESULTS.jobs_per_slice + 1
    db.create("results/schedule", slices=slices, slice=0)
    for number in range(1, slices):
        db.append("schedule", "results/schedule", slices=slices, slice=number)
