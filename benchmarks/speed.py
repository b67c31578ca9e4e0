"""The speed targets: `python -m benchmarks.speed DATA`.

Each is a ratio of whole processes in one run, validation, check and writing included. A time is the fastest of the
repeats, so with two or more, compiling a kernel for the first time is not counted.
"""

from collections.abc import Iterator
from itertools import combinations
from pathlib import Path

import duckdb

from benchmarks import plants
from benchmarks.harness import Bench, Failed, Row, Run, apart, main, module, run

MILLION = 1_000_000
_SWEEP = (100, 300, 1_000, 3_000, 10_000, 30_000, 100_000)  # Jobs.
_WITH_ALTERNATIVES = (100, 250, 500, 1_000, 2_000, 4_000)  # Jobs.


def wide(bench: Bench) -> Iterator[Row]:
    """The wide plant beside the plain-Python baseline and the DuckDB floor."""
    plant, jobs = _plant(bench, "wide", MILLION)
    plain_plan = bench.scratch / "baseline.parquet"
    baseline, floor, solved = bench.race(
        module("benchmarks.baseline", plant, plain_plan),
        module("benchmarks.floor", plant, bench.db),
        bench.solve(plant),
    )
    speed_up = baseline.seconds / solved.seconds
    unequal = apart(_unequal_jobs, bench.db, plain_plan)
    yield Row(
        f"Wide, {jobs}: speed over plain Python", "≥ 3", f"{speed_up:.2f}", speed_up >= 3, _both(solved, baseline)
    )
    yield Row(f"Wide, {jobs}: jobs planned differently from plain Python", "0", str(unequal), not unequal)
    yield _ratio(f"Wide, {jobs}: time over the DuckDB floor", solved, floor, 3.5)


def growth(bench: Bench) -> Iterator[Row]:
    """Ten times the wide plant."""
    (small, few) = _plant(bench, "wide", MILLION)
    (large, many) = _plant(bench, "wide", 10 * MILLION)
    quick, slow = bench.race(bench.solve(small), bench.solve(large))
    yield _ratio(f"Wide, {many}: time over {few}", slow, quick, 12)
    yield Row(f"Wide, {many}: peak memory", "< 4 GB", f"{slow.gigabytes:.2f} GB", slow.gigabytes < 4)


def shapes(bench: Bench) -> Iterator[Row]:
    """A long chain and one crowded element, each beside a wide plant of its size."""
    for shape, label, size in (("chain", "Chain of free jobs", 100_000), ("element", "One element", MILLION)):
        (odd, jobs) = _plant(bench, shape, size)
        (usual, _) = _plant(bench, "wide", size)
        shaped, flat = bench.race(bench.solve(odd), bench.solve(usual))
        yield _ratio(f"{label}, {jobs}: time over wide", shaped, flat, 3)


def levels(bench: Bench) -> Iterator[Row]:
    """1,000 thin levels beside the same number of jobs in 20, and ten times as many levels."""
    (thin, jobs) = _plant(bench, "deep", 100_000)
    (usual, _) = _plant(bench, "wide", 100_000)
    deep, flat, deeper = bench.race(*map(bench.solve, (thin, usual, _plant(bench, "deep", MILLION)[0])))
    few, many, most = (f"{each.summary['levels']:,}" for each in (flat, deep, deeper))
    yield _ratio(f"{jobs} in {many} levels: time over {few} levels", deep, flat, 2)
    yield _ratio(f"{most} thin levels: time over {many}", deeper, deep, 12)


def slow_shapes(bench: Bench) -> Iterator[Row]:
    """Solving and reporting each of slow-shapes, beside solving the wide plant of 200,000 jobs."""
    (usual, jobs) = _plant(bench, "wide", 200_000)
    kept = bench.scratch / "kept.duckdb"
    for plant in bench.files("slow-shapes"):
        kept.unlink(missing_ok=True)
        run(bench.solve(plant, db=kept))
        report = module("engine", "report", bench.scratch / "plan.html", "--db", kept)
        flat, solved, reported = bench.race(bench.solve(usual), bench.solve(plant), report)
        yield _ratio(f"{plant.name}: time to solve over wide, {jobs}", solved, flat, 2)
        yield _ratio(f"{plant.name}: time to report over solving wide, {jobs}", reported, flat, 2)


def calendars_and_roles(bench: Bench) -> Iterator[Row]:
    """The plant with a calendar for each person, beside a tenth of its jobs with all its people."""
    plant = bench.data / "slow-shapes" / "calendars-and-roles"
    tenth = apart(plants.write_share, plant, 10, bench.scratch / "tenth")
    whole, small = bench.race(bench.solve(plant), bench.solve(tenth))
    yield Row(f"{plant.name}: peak memory", "≤ 0.6 GB", f"{whole.gigabytes:.2f} GB", whole.gigabytes <= 0.6)
    yield _ratio(f"{plant.name}: time over a tenth of it", whole, small, 13)


def alternatives(bench: Bench) -> Iterator[Row]:
    """Late plants in which any of 30 machines can do each job, beside the wide plant of 200,000 jobs."""
    usual, jobs = _plant(bench, "wide", 200_000)
    folders = [apart(plants.write, "interchangeable", size, bench.scratch / str(size)) for size in _WITH_ALTERNATIVES]
    flat, *late = bench.race(bench.solve(usual), *(bench.solve(each, "--now", "2027-03-01") for each in folders))
    for size, solved in zip(_WITH_ALTERNATIVES, late, strict=True):
        if not solved.summary["late_products"]:
            raise Failed(f"The plant of {size:,} jobs is not late")
        yield _ratio(f"{size:,} late jobs on any of 30 machines: time over wide, {jobs}", solved, flat, 2)


def sweep(bench: Bench) -> Iterator[Row]:
    """Late shops of each kind, from 100 to 100,000 jobs. None may take a quarter longer than a larger one."""
    sizes = sorted({max(100, round(size * bench.scale)) for size in _SWEEP})
    for shape in filter(lambda name: bench.wants(Path(name)), ("flexible", "frozen", "changeovers", "staffed")):
        folders = [apart(plants.write, shape, jobs, bench.scratch / f"{shape}-{jobs}") for jobs in sizes]
        runs = bench.race(*(bench.solve(folder, "--now", "2027-03-01") for folder in folders))
        if not all(each.summary["late_products"] for each in runs):
            raise Failed(f"A {shape} shop is not late")
        worst = max((small.seconds / large.seconds for small, large in combinations(runs, 2)), default=1)
        detail = "; ".join(f"{jobs:,}: {each.seconds:.2f} s" for jobs, each in zip(sizes, runs, strict=True))
        yield Row(f"Late shop, {shape}: most time over a larger one", "≤ 1.25", f"{worst:.2f}", worst <= 1.25, detail)


def wafer_fab(bench: Bench) -> Iterator[Row]:
    """The wafer fab beside the wide plant, with and without a `now` that makes products late."""
    (plant, jobs) = _plant(bench, "wide", MILLION)
    fab = bench.data / "wafer-fab"
    flat, free, late = bench.race(bench.solve(plant), bench.solve(fab), bench.solve(fab, "--now", "2018-01-01"))
    yield _ratio(f"wafer-fab: time over wide, {jobs}", free, flat, 1)
    yield _ratio(f"wafer-fab with --now: time over wide, {jobs}", late, flat, 2)


def shop_growth(bench: Bench) -> Iterator[Row]:
    """Ten times a shop floor with loops, units and a calendar, with and without late products."""
    (small, few) = _plant(bench, "shop", 200_000)
    (large, many) = _plant(bench, "shop", 2 * MILLION)
    for label, options in (("Shop floor", ()), ("Shop floor with --now", ("--now", "2027-03-01"))):
        quick, slow = bench.race(bench.solve(small, *options), bench.solve(large, *options))
        yield _ratio(f"{label}, {many}: time over {few}", slow, quick, 13)


def orders(bench: Bench) -> Iterator[Row]:
    """Orders, bills of material and routings, beside the same plant given as jobs."""
    plant = _plant(bench, "erp", MILLION)[0]
    as_jobs = bench.scratch / "as-jobs"
    jobs = run(bench.solve(plant)).summary["jobs"]
    apart(_write_as_jobs, bench.db, as_jobs)
    exploded, given = bench.race(bench.solve(plant), bench.solve(as_jobs))
    yield _ratio(f"Orders that explode to {jobs:,} jobs: time over those jobs", exploded, given, 2)


def csv(bench: Bench) -> Iterator[Row]:
    """The wide plant as CSV and as Parquet."""
    (text, jobs) = _plant(bench, "wide", MILLION, "csv")
    (parquet, _) = _plant(bench, "wide", MILLION)
    from_text, from_parquet = bench.race(bench.solve(text), bench.solve(parquet))
    yield _ratio(f"Wide, {jobs}: time from CSV over Parquet", from_text, from_parquet, 1.5)


def explain(bench: Bench) -> Iterator[Row]:
    """Explaining the wafer fab's first launch and its last product."""
    fab = bench.data / "wafer-fab"
    kept = bench.scratch / "kept.duckdb"
    run(bench.solve(fab, db=kept))
    questions = [module("engine", "explain", name, "--db", kept) for name in apart(_ends, kept)]
    solved, *answers = bench.race(bench.solve(fab), *questions)
    for label, answer in zip(("a job", "a product"), answers, strict=True):
        yield _ratio(f"wafer-fab: time to explain {label} over the solve", answer, solved, 1 / 3)


def _plant(bench: Bench, shape: str, size: int, file_type: str = "parquet") -> tuple[Path, str]:
    jobs = max(100, round(size * bench.scale))
    return apart(plants.write, shape, jobs, bench.scratch / f"{shape}-{jobs}-{file_type}", file_type), f"{jobs:,} jobs"


def _ratio(measure: str, measured: Run, against: Run, most: float) -> Row:
    ratio = measured.seconds / against.seconds
    return Row(measure, f"≤ {most:.2g}", f"{ratio:.2f}", ratio <= most, _both(measured, against))


def _both(measured: Run, against: Run) -> str:
    return f"{measured} against {against}"


def _unequal_jobs(db: Path, plan: Path) -> int:
    with duckdb.connect(db, read_only=True) as con:
        query = """
            select job_id from schedule as ours full join read_parquet(?) as theirs using (job_id)
            where ours.start_at is distinct from theirs.start_at or ours.finish_at is distinct from theirs.finish_at
        """
        return len(con.execute(query, [str(plan)]).fetchall())


def _write_as_jobs(db: Path, folder: Path) -> None:
    folder.mkdir()
    tables = {
        "elements": "element_id, kind",
        "jobs": "job_id, element_id, duration, release",
        "network": "from_job, to_job, lag",
        "products": "product_id, job_id, due",
    }
    with duckdb.connect(db, read_only=True) as con:
        for table, columns in tables.items():
            con.table(table).select(columns).write_parquet(str(folder / f"{table}.parquet"))


def _ends(db: Path) -> tuple[str, ...]:
    with duckdb.connect(db, read_only=True) as con:
        query = "select (select arg_min(job_id, start_at) from launches), arg_max(product_id, due_at) from deliveries"
        return con.sql(query).fetchall()[0]


if __name__ == "__main__":
    of_size = wide, growth, shapes, levels, wafer_fab, shop_growth, orders, csv
    of_shape = slow_shapes, calendars_and_roles, alternatives, sweep
    main(__doc__, *of_size, *of_shape, explain, repeats=3)
