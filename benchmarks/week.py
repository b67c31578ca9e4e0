"""Five mornings in a shop that is behind schedule: `python -m benchmarks.week DATA`.

The shop `real-shops/metal-shop` follows its plan each day. Then a machine breaks down, a rush order comes in and a
supplier is late. Each morning's replan is set against a fresh plan of the same tables, and against a replan with a
freeze of one day.
"""

import shutil
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

import duckdb

from benchmarks.harness import Bench, Row, main, run
from benchmarks.shop_floor import work_until

_MONDAY = datetime(2027, 3, 1, 6)
_FREEZE = ("--freeze", "1d")
_BREAKDOWN = """
insert into closures (element_id, from_at, to_at)
select element_id, $now, $now + interval 1 day from schedule
where run is not null and start_at between $now and $now + interval 7 days
group by element_id order by sum(duration) desc, element_id limit 1
"""
_RUSH_ORDER = """
insert into orders (order_id, item_id, quantity, due, priority)
select 'RUSH', item_id, quantity, $now + interval 7 days, 1 from orders order by due desc, order_id limit 1
"""
_LATE_SUPPLIER = """
with awaited as (
    select item_id, need_at from receipts where available_at > $now
    union all select item_id, need_at from purchases where order_at < $now and need_at > $now
)
update stock set available_at = available_at + interval 7 days
where available_at > $now
    and item_id = (select arg_min(item_id, (need_at, item_id)) from awaited)
"""
_NEWS = {
    "Tuesday, the busiest machine is down for the day": (1, _BREAKDOWN),
    "Wednesday, a rush order": (2, _RUSH_ORDER),
    "Thursday, the supplier who is needed next is a week late": (3, _LATE_SUPPLIER),
    "Friday, no news": (4, None),
    "Monday, the busiest machine is down for the day": (7, _BREAKDOWN),
}


def replans(bench: Bench) -> Iterator[Row]:
    """Each morning starts from the last one's plan, which had no freeze."""
    yield from _week(bench, is_frozen=False)


def frozen_replans(bench: Bench) -> Iterator[Row]:
    """Each morning starts from the last one's plan, which had a freeze of one day."""
    yield from _week(bench, is_frozen=True)


def _week(bench: Bench, *, is_frozen: bool) -> Iterator[Row]:
    plant = bench.scratch / "plant.duckdb"
    yesterday = bench.scratch / "yesterday.duckdb"
    plans = {name: bench.scratch / f"{name}.duckdb" for name in ("fresh", "free", "frozen")}
    options: dict[str, tuple[Any, ...]] = {"fresh": (), "free": ("--from", yesterday)}
    options["frozen"] = (*options["free"], *_FREEZE)
    followed = "frozen" if is_frozen else "free"
    run(bench.solve(bench.data / "real-shops" / "metal-shop", db=yesterday))
    for label, (days, news) in _NEWS.items():
        now = _MONDAY + timedelta(days=days)
        work_until(yesterday, now, plant)
        if news:
            with duckdb.connect(plant) as con:
                con.execute(news, {"now": now})
        runs = {name: run(bench.solve(plant, "--now", now, *options[name], db=db)) for name, db in plans.items()}
        days_late = {name: each.summary["total_lateness"] / 24 for name, each in runs.items()}
        label += ", in a week with freezes" if is_frozen else ""
        ratio = days_late[followed] / days_late["fresh"]
        detail = f"{days_late[followed]:,.0f} days against {days_late['fresh']:,.0f}; {_moved(plans[followed])}"
        detail += f"; {runs[followed].seconds / runs['fresh'].seconds:.1f} times its time"
        yield Row(f"{label}: lateness over a fresh plan's", "≤ 1.1", f"{ratio:.3f}", ratio <= 1.1, detail)
        ratio = days_late["frozen"] / days_late["free"]
        detail = f"{days_late['frozen']:,.0f} days against {days_late['free']:,.0f}"
        yield Row(f"{label}: with the freeze over without", "≤ 1.03", f"{ratio:.3f}", ratio <= 1.03, detail)
        shutil.copyfile(plans[followed], yesterday)


def _moved(plan: Path) -> str:
    with duckdb.connect(plan, read_only=True) as con:
        [(share,)] = con.execute("select avg((change = 'moved')::int) from job_changes").fetchall()
    return f"{share:.0%} of the jobs moved"


if __name__ == "__main__":
    main(__doc__, replans, frozen_replans)
