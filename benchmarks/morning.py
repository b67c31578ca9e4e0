"""Steady replans and risk: `python -m benchmarks.morning DATA`.

A replan is set against a fresh solve of the same news, and risk against the solve of its plan, as whole processes.
"""

import csv
import json
import random
import shutil
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, timedelta
from itertools import pairwise
from pathlib import Path

import duckdb

from benchmarks.harness import Bench, Row, main, module, read_csv, run

_SHIFT = 480  # Minutes.
_MONDAY = datetime(2027, 1, 4, 8)
_FOLLOWERS = """
select job_id, start_at, lag(job_id) over (partition by element_id, unit order by start_at) as follows from {}.schedule
"""


def replans(bench: Bench) -> Iterator[Row]:
    """The late shops at 85% load, after a rush order and with their busiest machine down for a shift."""
    for shop in bench.files("late-shops", "*-load-85"):
        before, after, fresh = (bench.scratch / f"{name}.duckdb" for name in ("before", "after", "fresh"))
        run(bench.solve(shop, db=before))
        for name, tell in (("a rush order", _rush_order), ("a machine down", _breakdown)):
            tell(plant := _as_csv(shop, bench.scratch / "news"))
            steady, anew = bench.race(bench.solve(plant, "--from", before, db=after), bench.solve(plant, db=fresh))
            (reordered, moved) = _changes(before, after)
            (fresh_reordered, fresh_moved) = _changes(before, fresh)
            label = f"{shop.name}, {name}"
            lateness = [each.summary["total_lateness"] for each in (steady, anew)]
            detail = f"{moved:.1%} moved in time. Fresh: {fresh_reordered:.1%} and {fresh_moved:.1%}"
            yield Row(f"{label}: jobs that follow another", "≤ 5%", f"{reordered:.1%}", reordered <= 0.05, detail)
            ratio = (lateness[0] or 1) / (lateness[1] or 1)
            detail = "{:,} against {:,}".format(*lateness)
            yield Row(f"{label}: lateness over a fresh solve's", "≤ 1.1", f"{ratio:.2f}", ratio <= 1.1, detail)
            ratio = steady.seconds / anew.seconds
            yield Row(f"{label}: time over a fresh solve's", "≤ 1", f"{ratio:.2f}", ratio <= 1, f"{steady}; {anew}")


def advice(bench: Bench) -> Iterator[Row]:
    """Shops with room to spare, planned with the safety_time that risk advises, in a simulation of this file's own."""
    for has_shifts in (False, True):
        for seed in range(3):
            plant = _roomy_shop(bench.scratch / f"shop-{has_shifts}-{seed}", random.Random(seed), has_shifts)
            run(bench.solve(plant))
            bare = _on_time(bench.db, has_shifts)
            said = run(module("engine", "risk", "--db", bench.db, "--json")).summary
            (plant / "plant.toml").write_text(f"safety_time = {said['safety_time']}\n")
            run(bench.solve(plant))
            share = _on_time(bench.db, has_shifts)
            detail = f"{said['safety_time']:,} min. With none {bare:.1%}, where risk says {said['on_time']:.1%}"
            measure = f"Shop {seed}, {'with shifts' if has_shifts else 'always open'}: on time with the advice"
            yield Row(measure, "≥ 93%", f"{share:.1%}", share >= 0.93, detail)


def risk_time(bench: Bench) -> Iterator[Row]:
    """1,000 runs of the bicycle plant, beside its solve."""
    plant = bench.data / "bicycles"
    plan = bench.scratch / "bicycles.duckdb"
    run(bench.solve(plant, db=plan))
    risk, solved = bench.race(module("engine", "risk", "--db", plan, "--runs", 1000, "--json"), bench.solve(plant))
    ratio = risk.seconds / solved.seconds
    yield Row("Bicycles: 1,000 runs of risk over its solve", "≤ 3", f"{ratio:.2f}", ratio <= 3, f"{risk}; {solved}")


def promise_time(bench: Bench) -> Iterator[Row]:
    """A promise on the furniture sample, beside its solve."""
    plant = bench.scratch / "furniture"
    plan = bench.scratch / "furniture.duckdb"
    run(module("engine", "example", plant, "--name", "furniture"))
    run(bench.solve(plant, db=plan))
    promised, solved = bench.race(module("engine", "promise", "CHAIR", 24, "--db", plan, "--json"), bench.solve(plant))
    ratio = promised.seconds / solved.seconds
    detail = f"{json.loads(promised.output)['solves']} trials: {promised}"
    yield Row("Furniture: a promise over its solve", "≤ 2", f"{ratio:.2f}", ratio <= 2, f"{detail}; {solved}")


def _as_csv(shop: Path, plant: Path) -> Path:
    shutil.rmtree(plant, ignore_errors=True)
    plant.mkdir()
    for file in shop.iterdir():
        if file.suffix == ".parquet":
            duckdb.read_parquet(str(file)).write_csv(str(plant / f"{file.stem}.csv"))
        else:
            shutil.copyfile(file, plant / file.name)
    return plant


def _rush_order(plant: Path) -> None:
    """The first order over again, due in one and a half times its work."""
    steps = [row for row in read_csv(plant / "jobs.csv") if row["job_id"].startswith("o0.")]
    ids = [f"rush.{number}" for number in range(len(steps))]
    _add(plant / "jobs.csv", ((name, row["element_id"], row["duration"]) for name, row in zip(ids, steps, strict=True)))
    _add(plant / "network.csv", pairwise(ids))
    _add(plant / "products.csv", [("rush", ids[-1], 3 * sum(int(row["duration"]) for row in steps) // 2)])


def _breakdown(plant: Path) -> None:
    loads: dict[str, int] = defaultdict(int)
    for row in read_csv(plant / "jobs.csv"):
        loads[row["element_id"]] += int(row["duration"])
    _add(plant / "closures.csv", [("element_id", "from_at", "to_at"), (max(loads, key=loads.__getitem__), 0, _SHIFT)])


def _add(path: Path, rows: Iterable[Sequence[object]]) -> None:
    with path.open("a", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


def _changes(old: Path, new: Path) -> tuple[float, float]:
    """The shares of the old plan's jobs that follow another job on their unit, and that start at another time."""
    with duckdb.connect() as con:
        con.execute(f"attach '{old}' as a (read_only); attach '{new}' as b (read_only)")
        [(reordered, moved)] = con.execute(
            "select avg((o.follows is distinct from n.follows)::int), avg((o.start_at <> n.start_at)::int) "
            f"from ({_FOLLOWERS.format('a')}) as o join ({_FOLLOWERS.format('b')}) as n using (job_id)"
        ).fetchall()
    return reordered, moved


def _roomy_shop(plant: Path, rng: random.Random, has_shifts: bool) -> Path:
    """150 orders of five steps on ten machines, at about 60% load, with no now."""
    plant.mkdir()
    _add(plant / "elements.csv", [("element_id", "calendar_id"), *((f"m{n}", "day" * has_shifts) for n in range(10))])
    if has_shifts:
        _add(
            plant / "shifts.csv", [("calendar_id", "days", "from_time", "to_time"), ("day", "Mon-Fri", "8:00", "16:00")]
        )
    jobs: list[Sequence[object]] = [("job_id", "element_id", "duration")]
    network: list[Sequence[object]] = [("from_job", "to_job")]
    products: list[Sequence[object]] = [("product_id", "job_id", "due")]
    for order in range(150):
        ids = [f"o{order}.{step}" for step in range(5)]
        jobs += [(name, f"m{rng.randrange(10)}", rng.randint(20, 220)) for name in ids]
        network += pairwise(ids)
        products.append((f"o{order}", ids[-1], _clock_time(60 * rng.randint(1, 250), has_shifts)))
    for name, rows in (("jobs", jobs), ("network", network), ("products", products)):
        _add(plant / f"{name}.csv", rows)
    return plant


def _clock_time(open_minutes: int, has_shifts: bool) -> datetime:
    if not has_shifts:
        return _MONDAY + timedelta(minutes=open_minutes)
    days, minutes = divmod(open_minutes - 1, _SHIFT)
    return _MONDAY + timedelta(weeks=days // 5, days=days % 5, minutes=minutes + 1)


def _open_minutes(moment: datetime, has_shifts: bool) -> float:
    minutes = (moment - _MONDAY).total_seconds() / 60
    if not has_shifts:
        return minutes
    weeks, day = divmod(minutes // 1440, 7)
    return _SHIFT * (5 * weeks + min(day, 5)) + (min(minutes % 1440, _SHIFT) if day < 5 else 0)


def _on_time(db: Path, has_shifts: bool, runs: int = 200) -> float:
    """Each job waits for its planned start, its machine and its order's step before. All keep the same hours."""
    with duckdb.connect(db, read_only=True) as con:
        rows = con.execute("select job_id, element_id, start_at, duration from schedule order by start_at").fetchall()
        dues = con.execute("select product_id, due from products").fetchall()
    jobs = [(job.split(".")[0], on, _open_minutes(start, has_shifts), float(work)) for job, on, start, work in rows]
    rng = random.Random(1)
    kept = 0
    for _ in range(runs):
        free: dict[str, float] = {}
        for order, machine, start, work in jobs:
            begin = max(start, free.get(order, start), free.get(machine, start))
            free[order] = free[machine] = begin + work * rng.uniform(0.9, 1.1)
        kept += sum(free[order] <= _open_minutes(due, has_shifts) for order, due in dues)
    return kept / runs / len(dues)


if __name__ == "__main__":
    main(__doc__, replans, advice, risk_time, promise_time, repeats=2)
