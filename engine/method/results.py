"""The result tables, from the table placed."""

from decimal import Decimal

from engine.backends.base import Backend, Columns
from engine.clock import DAY, MILLION
from engine.version import ENGINE_VERSION, FORMAT_VERSION

TABLES = ("schedule", "runs", "launches", "deliveries", "element_hours", "open_hours", "summary")


def write_results(db: Backend, extent: Columns, *, jobs: int, levels: int, bound: int, objective: str | None) -> None:
    db.create("results/launches")
    db.drop("keyed_links")  # Making the schedule is when a solve takes most memory.
    for name in ("schedule", "runs", "deliveries", "element_hours"):
        db.create(f"results/{name}")
    clock, first, last = db.clock, int(extent["first_at"].min()), int(extent["last_at"].max())
    day = DAY * clock.unit // (clock.settings.unit_seconds * MILLION)
    since = first if clock.now is None else min(first, clock.now)
    db.create("results/open_hours", first_at=max(since - 2 * day, clock.limits[0]), last_at=last + 2 * day)
    [totals] = db.rows("results/launch_totals")
    total = totals["billions"] * 10**9 + totals["rest"]
    db.create(
        "results/summary",
        jobs=jobs,
        levels=levels,
        mean_start=(2 * total + totals["launches"]) // (2 * totals["launches"]),
        sum_of_starts=None if clock.settings.dated else f"{Decimal(total).scaleb(-6):f}",
        bound=min(bound, clock.limits[1]),
        last_finish=last,
        objective=objective,
        engine_version=ENGINE_VERSION,
        format_version=FORMAT_VERSION,
    )
