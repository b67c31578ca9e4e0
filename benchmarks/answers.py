"""How long the planner's questions take on the metal shop, as ratios to its solve."""

import csv
import json
import statistics
import time
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from benchmarks.harness import Bench, Row, apart, main, module, run

_SHOP = "real-shops/metal-shop"
_PROMISES = 7
_TRIES = 7
_PROMISE_TARGET = 1.5
_WHAT_IF_TARGET = 0.1
_ADVISE_TARGET = 6
_BUSIEST = "select element_id from bottlenecks where element_id in (select element_id from schedule) order by rank"
_FIRST_STEPS = "select job_id from launches where element_id not like '(%' order by start_at desc, job_id"


def _solved(bench: Bench) -> tuple[Path, float]:
    """A stored plan, and the seconds of the fastest solve."""
    [solve] = bench.race(bench.solve(bench.data / _SHOP))
    return bench.db.rename(bench.scratch / "stored.duckdb"), solve.seconds


def _ordered(bench: Bench, count: int) -> list[tuple[str, str]]:
    """The item and quantity of so many rows of the orders, evenly spread."""
    with (bench.data / _SHOP / "orders.csv").open(newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    return [(row["item_id"], row["quantity"]) for row in rows[:: len(rows) // count][:count]]


def _row(measure: str, target: float, seconds: list[float], solve: float) -> Row:
    ratio = statistics.median(seconds) / solve
    spread = f"{min(seconds) / solve:.2f} to {max(seconds) / solve:.2f}; " if len(seconds) > 1 else ""
    detail = f"{spread}{statistics.median(seconds):.2f} s beside {solve:.2f} s"
    return Row(f"{measure} over the solve", f"at most {target}", f"{ratio:.2f}", ratio <= target, detail)


def promise(bench: Bench) -> Iterator[Row]:
    """`engine promise` for seven items that are on order, and their median."""
    db, solve = _solved(bench)
    commands = [module("engine", "promise", *order, "--db", db) for order in _ordered(bench, _PROMISES)]
    yield _row("A promise", _PROMISE_TARGET, [each.seconds for each in bench.race(*commands)], solve)


def what_if(bench: Bench) -> Iterator[Row]:
    """A change and its comparison in a scenario that is open, seven of each kind, and their median."""
    db, solve = _solved(bench)
    for kind, seconds in apart(_what_ifs, db, _ordered(bench, _TRIES)).items():
        yield _row(f"A what-if with {kind}", _WHAT_IF_TARGET, seconds, solve)


def _what_ifs(db: Path, ordered: list[tuple[str, str]]) -> dict[str, list[float]]:
    import engine

    scenario = engine.Scenario(db)
    now: Any = scenario.bench.clock.settings.now
    machines, jobs = ([name for (name,) in scenario.sql(query).fetchall()] for query in (_BUSIEST, _FIRST_STEPS))

    def on(days: int, hours: int) -> datetime:
        return now + timedelta(days=days, hours=hours)

    changes: dict[str, Callable[[int], object]] = {
        "overtime": lambda number: scenario.add_overtime(machines[number], on(5, 0), on(5, 8)),
        "a closure": lambda number: scenario.close_element(machines[number], on(2, 0), on(3, 0)),
        "a pin": lambda number: scenario.pin(jobs[number], start_at=on(15, number)),
        "a new order": lambda number: scenario.add_order(*ordered[number], on(25, 8)),
    }
    scenario.compare()
    seconds: dict[str, list[float]] = {kind: [] for kind in changes}
    for kind, change in changes.items():
        for number in range(_TRIES):
            began = time.perf_counter()
            change(number)
            scenario.compare()
            seconds[kind].append(time.perf_counter() - began)
            scenario.undo()
    return seconds


def advise(bench: Bench) -> Iterator[Row]:
    """`engine advise`, and whether a solve with each remedy saves what it claims."""
    import duckdb

    db, solve = _solved(bench)
    [advised] = bench.race(module("engine", "advise", "--json", "--db", db))
    yield _row("Advice", _ADVISE_TARGET, [advised.seconds], solve)
    advice = json.loads(advised.output)
    mended = bench.scratch / "mended.duckdb"
    for number, remedy in enumerate(advice["remedies"], 1):
        mended.write_bytes(db.read_bytes())
        with duckdb.connect(mended) as con:
            con.execute(remedy["sql"])
        saved = advice["total_lateness"] - run(bench.solve(mended, "--from", db)).summary["total_lateness"]
        claimed = remedy["lateness_saved"]
        detail = f"{remedy['kind']}, {remedy.get('hours', 0)} h"
        yield Row(f"Hours saved by remedy {number}", f"{claimed:.1f}", f"{saved:.1f}", saved >= claimed - 1e-6, detail)


if __name__ == "__main__":
    main(__doc__, promise, what_if, advise, repeats=2)
