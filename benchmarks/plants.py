"""Seeded plants of any size: `python -m benchmarks.plants wide 1000000 /tmp/wide`."""

import argparse
import shutil
from collections.abc import Callable
from pathlib import Path

import duckdb

Tables = dict[str, str]  # The query that gives each table. `draw(i, stream, n)` is a seeded number below n.

_OF_JOBS = {"jobs": "job_id", "products": "job_id", "network": "to_job", "job_resources": "job_id"}
_KEPT_JOBS = """
    create table kept as
    with recursive needed (job_id) as (
        select job_id from products where rowid % ? = 0
        union
        select from_job from network inner join needed on to_job = job_id
    )
    from needed
"""


def wide(jobs: int) -> Tables:
    """20 levels of 50 continuous elements, or of fewer where an element would have under five jobs."""
    return _layers(jobs, levels=20, width=max(1, min(50, jobs // 100)))


def deep(jobs: int) -> Tables:
    """Thin levels: two continuous elements and 100 jobs in each."""
    return _layers(jobs, levels=max(1, jobs // 100), width=2)


def element(jobs: int) -> Tables:
    """One continuous element. Every job is a product."""
    return _layers(jobs, levels=1, width=1)


def _layers(jobs: int, levels: int, width: int) -> Tables:
    """Each job feeds one or two jobs of the next level, and each job of the last level is a product."""
    size = max(1, jobs // levels)
    inner = size * (levels - 1)
    load = 50 * size // width + 1
    return {
        "elements": f"select 'E' || i as element_id, 'continuous' as kind from range({levels * width}) t(i)",
        "jobs": f"""
            select 'J' || i as job_id, 'E' || (i // {size} * {width} + draw(i, 1, {width})) as element_id,
                1 + draw(i, 2, 99) as duration
            from range({size * levels}) t(i)""",
        "network": f"""
            select 'J' || i as from_job, 'J' || ((i // {size} + 1) * {size} + draw(k, 3, {size})) as to_job
            from (select k, k // 2 as i from range({2 * inner}) t(k))
            where k % 2 = 0 or draw(i, 4, 2) = 0""",
        "products": f"""
            select 'P' || i as product_id, 'J' || ({inner} + i) as job_id,
                {2 * levels * load} + draw(i, 5, {load}) as due
            from range({size}) t(i)""",
    }


def chain(jobs: int) -> Tables:
    """One product at the end of a chain of free jobs."""
    return {
        "elements": "select 'E' as element_id, 'unlimited' as kind",
        "jobs": f"select 'J' || i as job_id, 'E' as element_id, 1 + draw(i, 1, 99) as duration from range({jobs}) t(i)",
        "network": f"select 'J' || i as from_job, 'J' || (i + 1) as to_job from range({jobs - 1}) t(i)",
        "products": f"select 'P' as product_id, 'J{jobs - 1}' as job_id, {100 * jobs} as due",
    }


def shop(jobs: int) -> Tables:
    """Routes of 20 steps that loop through 100 elements of one to four units, on two shifts, about 70% loaded."""
    lots = max(1, jobs // 20)
    return {
        "elements": "select 'E' || i as element_id, 1 + i % 4 as units, 'days' as calendar_id from range(100) t(i)",
        "shifts": """
            select 'days' as calendar_id, 'Mon-Fri' as days, from_time, to_time
            from (values ('06:00', '14:00'), ('14:30', '22:00')) t(from_time, to_time)""",
        "jobs": f"""
            select 'J' || i as job_id, 'E' || e as element_id, (1 + e % 4) * (1 + draw(i, 2, 19)) as duration
            from (select i, draw(i, 1, 100) as e from range({20 * lots}) t(i))""",
        "network": f"""
            select 'J' || i as from_job, 'J' || (i + 1) as to_job from range({20 * lots}) t(i) where i % 20 < 19""",
        "products": f"""
            select 'P' || i as product_id, 'J' || (20 * i + 19) as job_id,
                timestamp '2027-03-01' + to_minutes(draw(i, 3, {6 * lots})) as due
            from range({lots}) t(i)""",
    }


def staffed(jobs: int) -> Tables:
    """The shop, with an operator on each job. A team of 20 serves each ten elements, which have 23 or 27 units."""
    tables = shop(jobs)
    return tables | {
        "elements": f"{tables['elements']} union all select 'Team ' || i, 20, 'days' from range(10) t(i)",
        "job_resources": f"""
            select job_id, 'Team ' || substr(element_id, 2)::int // 10 as element_id from ({tables["jobs"]})""",
    }


def flexible(jobs: int) -> Tables:
    """The shop, with two alternatives for each job: the next two elements, each at its own pace."""
    tables = shop(jobs)
    return tables | {
        "alternatives": f"""
            select job_id, 'E' || (e + k) % 100 as element_id, duration // (1 + e % 4) * (1 + (e + k) % 4) as duration
            from (select *, substr(element_id, 2)::int as e from ({tables["jobs"]})), range(1, 3) t(k)""",
    }


def interchangeable(jobs: int) -> Tables:
    """Routes of two steps, each of which any of 30 machines on one shift can do. The dates need 150% of the time."""
    lots = max(1, jobs // 2)
    return {
        "elements": "select 'M' || i as element_id, 'day' as calendar_id from range(30) t(i)",
        "shifts": "select 'day' as calendar_id, 'Mon-Fri' as days, '08:00' as from_time, '16:00' as to_time",
        "jobs": f"""
            select 'J' || i as job_id, 'M0' as element_id, 50 + draw(i, 1, 100) as duration
            from range({2 * lots}) t(i)""",
        "alternatives": f"""
            select 'J' || i as job_id, 'M' || m as element_id, (50 + draw(i, 1, 100)) * (5 + m % 3) // 5 as duration
            from range({2 * lots}) t(i), range(1, 30) u(m)""",
        "network": f"select 'J' || 2 * i as from_job, 'J' || (2 * i + 1) as to_job from range({lots}) t(i)",
        "products": f"""
            select 'P' || i as product_id, 'J' || (2 * i + 1) as job_id,
                timestamp '2027-03-01 08:00' + to_minutes(draw(i, 2, {20 * lots})) as due
            from range({lots}) t(i)""",
    }


def frozen(jobs: int) -> Tables:
    """The shop, with the first job of every fourth route frozen. An element has up to five of those on a weekday."""
    tables = shop(jobs)
    return tables | {
        "jobs": f"""
            select job_id, element_id, duration,
                if(is_frozen, timestamp '2027-03-01 06:00' + to_days((7 * (k // 25) + k // 5 % 5)::int)
                    + to_minutes(90 * (k % 5)), null) as fixed_start
            from (
                select *, row_number() over (partition by element_id, is_frozen order by job_id) - 1 as k
                from (select *, substr(job_id, 2)::int % 80 = 0 as is_frozen from ({tables["jobs"]}))
            )""",
    }


def changeovers(jobs: int) -> Tables:
    """The shop, with routes of five families and a changeover of up to ten minutes between any two."""
    tables = shop(jobs)
    return tables | {
        "jobs": f"select *, 'F' || draw(substr(job_id, 2)::int // 20, 4, 5) as family from ({tables['jobs']})",
        "setups": """
            select 'E' || i // 25 as element_id, 'F' || i // 5 % 5 as from_family, 'F' || i % 5 as to_family,
                1 + draw(i, 5, 10) as duration
            from range(2500) t(i)
            where i // 5 % 5 <> i % 5""",
    }


def erp(jobs: int) -> Tables:
    """Orders for items of three parts, each made of one bought material, with five steps for every item made.

    Each order has its own items, so it comes to 20 routing steps and 3 purchases whichever way lots are merged.
    """
    orders = max(1, jobs // 23)
    return {
        "elements": "select 'E' || i as element_id, 'machine' as kind from range(500) t(i)",
        "orders": f"""
            select 'SO' || i as order_id, 'A' || i as item_id, 2 + draw(i, 1, 9) as quantity,
                timestamp '2027-03-01' + to_minutes(draw(i, 2, {3 * orders})) as due
            from range({orders}) t(i)""",
        "bom": f"""
            select 'A' || i // 3 as parent_id, 'B' || i as component_id, 1 + draw(i, 3, 2) as quantity
            from range({3 * orders}) t(i)
            union all
            select 'B' || i, 'R' || draw(i, 4, 1000), 1 + draw(i, 5, 4) from range({3 * orders}) t(i)""",
        "routings": f"""
            select if(i < {5 * orders}, 'A' || i // 5, 'B' || (i // 5 - {orders})) as item_id, 10 * (1 + i % 5) as step,
                'E' || (if(i < {5 * orders}, 250, 0) + 50 * (i % 5) + draw(i, 6, 50)) as element_id,
                1 + draw(i, 7, 3) as run_time, draw(i, 8, 10) as setup_time
            from range({20 * orders}) t(i)""",
        "items": "select 'R' || i as item_id, 1440 * (1 + draw(i, 9, 10)) as lead_time from range(1000) t(i)",
        "stock": f"select 'B' || 7 * i as item_id, 1 as quantity from range({3 * orders // 7}) t(i)",
    }


SHAPES: dict[str, Callable[[int], Tables]] = {
    each.__name__: each
    for each in (wide, deep, element, chain, shop, staffed, flexible, interchangeable, frozen, changeovers, erp)
}


def write(shape: str, jobs: int, folder: Path, file_type: str = "parquet", seed: int = 0) -> Path:
    """Write a plant of about this many jobs, one file a table, and return its folder."""
    folder.mkdir(parents=True, exist_ok=True)
    with duckdb.connect() as con:
        con.execute("set enable_progress_bar = false")
        con.execute(
            f"create macro draw(i, stream, n) as (hash(i + ((16 * {seed} + stream)::bigint << 36)) % n)::bigint"
        )
        for name, query in SHAPES[shape](jobs).items():
            rows = con.sql(query)
            save = rows.write_csv if file_type == "csv" else rows.write_parquet
            save(str(folder / f"{name}.{file_type}"))
    return folder


def write_share(plant: Path, every: int, folder: Path) -> Path:
    """Writes a copy of a plant of CSV files with only one in `every` products, and the jobs of those products."""
    shutil.copytree(plant, folder, copy_function=shutil.copyfile)
    folder.chmod(0o755)
    with duckdb.connect() as con:
        for table in _OF_JOBS:
            con.read_csv(str(plant / f"{table}.csv"), all_varchar=True).to_table(table)
        con.execute(_KEPT_JOBS, [every])
        for table, column in _OF_JOBS.items():
            con.sql(f"from {table} where {column} in (from kept)").write_csv(str(folder / f"{table}.csv"))
    return folder


def main() -> None:
    shapes = "\n".join(f"{name:12} {(shape.__doc__ or '').splitlines()[0]}" for name, shape in SHAPES.items())
    parser = argparse.ArgumentParser(description=__doc__, epilog=shapes, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("shape", choices=SHAPES)
    parser.add_argument("jobs", type=int)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--format", choices=("parquet", "csv"), default="parquet")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    write(args.shape, args.jobs, args.folder, args.format, args.seed)


if __name__ == "__main__":
    main()
