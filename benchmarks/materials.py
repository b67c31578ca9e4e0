"""The targets for materials: `python -m benchmarks.materials DATA [--before CHECKOUT]`.

`--before` is a checkout of the last release, to race against. Without it, only the cost of the rules is measured.
"""

import argparse
import os
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

import duckdb

from benchmarks import plants
from benchmarks.harness import Bench, Command, Row, Run, apart, main, module, run

# Every item has a rule that makes it be walked, and the bought ones have them all.
_RULES = {
    "items": """
        select *, 'kg' as unit, 50 as min_lot, 500 as max_lot, 20 as safety_stock, 60 as lot_period from items
        union all by name
        select distinct item_id, 3 as min_lot, 100 as max_lot from routings""",
    "routings": "select *, if(step = 30, 0.95, null) as yield from routings",
    "bom": """
        select * replace (if(component_id like 'R%', 1000, 1) * quantity as quantity),
            if(component_id like 'R%', 'g', null) as unit, if(component_id like 'R%', 0.02, null) as scrap,
            date '2020-01-01' as valid_from
        from bom""",
    "orders": "select *, 'open' as status, 1 as delivered from orders",
}


def explosion(bench: Bench) -> Iterator[Row]:
    """Orders that explode to a million jobs, without the rules of materials and with them."""
    plain = apart(plants.write, "erp", max(100, round(1_000_000 * bench.scale)), bench.scratch / "plain")
    ruled = apart(_with_rules, plain, bench.scratch / "ruled")
    commands = [bench.solve(plain), bench.solve(ruled)]
    if before := os.environ.get("ENGINE_BEFORE"):
        commands.append(_in_checkout(before, bench.solve(plain)))
    without, with_rules, *released = bench.race(*commands)
    jobs = f"{without.summary['jobs']:,} jobs"
    for each in released:
        yield _ratio(f"Orders of {jobs}: time over the last release", without, each, 1)
        yield _ratio("The same with every rule: time over the last release", with_rules, each, 1.5)
    yield _ratio(f"With every rule, {with_rules.summary['jobs']:,} jobs: time over none", with_rules, without, 1.5)


def bicycles(bench: Bench) -> Iterator[Row]:
    """The purchases of the bicycle plant, gathered by the week and placed on weekdays."""
    plant = apart(_weekly_bicycles, bench.data / "bicycles", bench.scratch / "bicycles")
    late = bench.checked(plant).summary["late_products"]
    purchases, at_weekends = apart(_count_purchases, bench.db)
    yield Row("bicycles, lot_period 7d: purchases", "≤ 1,000", f"{purchases:,}", purchases <= 1000)
    yield Row("bicycles, lot_period 7d: late orders", "0", str(late), not late)
    yield Row("bicycles, weekday calendar: purchases at a weekend", "0", str(at_weekends), not at_weekends)


def shared_lot(bench: Bench) -> Iterator[Row]:
    """One lot of 2,000 components that serves every order, beside the wide plant of 200,000 jobs."""
    plant = bench.data / "slow-shapes" / "shared-lot"
    kept = bench.scratch / "kept.duckdb"
    wide = apart(plants.write, "wide", max(100, round(200_000 * bench.scale)), bench.scratch / "wide")
    run(bench.solve(plant, db=kept))
    report = module("engine", "report", bench.scratch / "plan.html", "--db", kept)
    flat, solved, reported = bench.race(bench.solve(wide), bench.solve(plant), report)
    yield _ratio("shared-lot: time to solve over wide", solved, flat, 2)
    yield _ratio("shared-lot: time to report over wide", reported, flat, 2)


def _in_checkout(folder: str, command: Command) -> Command:
    python, _, name, *arguments = command
    start = f"import runpy, sys; sys.path.insert(0, {folder!r}); runpy.run_module({name!r}, run_name='__main__')"
    return [python, "-c", start, *arguments]


def _with_rules(plain: Path, folder: Path) -> Path:
    shutil.copytree(plain, folder)
    with duckdb.connect() as con:
        for table in _RULES:
            con.read_parquet(str(plain / f"{table}.parquet")).create_view(table)
        for table, query in _RULES.items():
            con.sql(query).write_parquet(str(folder / f"{table}.parquet"))
    return folder


def _weekly_bicycles(given: Path, folder: Path) -> Path:
    shutil.copytree(given, folder, copy_function=shutil.copyfile)
    (folder / "plant.toml").write_text(f'lot_period = "7d"\n{(given / "plant.toml").read_text()}')
    with duckdb.connect() as con:
        for table in ("items", "bom", "shifts"):
            con.read_csv(str(given / f"{table}.csv"), all_varchar=True).create_view(table)
        calendar = "if(item_id in (select parent_id from bom), null, (select min(calendar_id) from shifts))"
        con.sql(f"select *, {calendar} as calendar_id from items").write_csv(str(folder / "items.csv"))
    return folder


def _count_purchases(db: Path) -> tuple[int, ...]:
    with duckdb.connect(db, read_only=True) as con:
        return con.sql("select count(*), count(*) filter (isodow(order_at) > 5) from purchases").fetchall()[0]


def _ratio(measure: str, measured: Run, against: Run, most: float) -> Row:
    ratio = measured.seconds / against.seconds
    return Row(measure, f"≤ {most:.2g}", f"{ratio:.2f}", ratio <= most, f"{measured} against {against}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--before", type=Path)
    own, sys.argv[1:] = parser.parse_known_args()
    if own.before:
        os.environ["ENGINE_BEFORE"] = str(own.before.resolve())
    main(__doc__, explosion, bicycles, shared_lot, repeats=3)
