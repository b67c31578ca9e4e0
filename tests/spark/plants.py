"""A solve on Spark takes seconds however small the plant, so many small ones are solved as one."""

from itertools import count, islice
from pathlib import Path

import engine
from loaders.schema import TABLES, Type
from tests.support import random_floors, random_plants
from tests.support.plants import Plant

FIXTURES = Path(__file__).parents[2] / "fixtures"
# Text that Spark would take for an escape or a variable, and that sorts otherwise in UTF-16 or by locale.
_PREFIXES = ("a\\n", "${env:HOME}", "B'", "\U0001f527", "\uff21", "é`")


def fixtures(dated):
    """The cases and samples of one kind of time that are given as jobs."""
    plans = (engine.solve(jobs.parent) for jobs in sorted(FIXTURES.glob("*/*/jobs.csv")))
    return [Plant.behind(plan) for plan in plans if plan.settings.dated == dated]


def drawn(number, kind, timezone=None):
    """Random plants that are sure to have a plan: numeric or dated, and in this zone."""
    mixed = (random_plants.mixed(seed) for seed in count() if (seed % 3 > 0) == (kind == "dated"))
    paper = (random_plants.in_class(seed, kind == "dated") for seed in count())
    mixed, paper = ((each for each in some if each.settings.get("timezone") == timezone) for some in (mixed, paper))
    safe = (each for each in mixed if not random_plants.may_be_refused(each.but(now=_any_time(each))))
    return [*islice(safe, number), *islice(paper, number // 3)]


def floors(number):
    """Dated plants in no zone, with operators, ovens and overlap, that are sure to have a plan."""
    plants = (random_floors.floor(seed) for seed in count() if seed % 3)
    plain = (each for each in plants if "timezone" not in each.settings)
    return list(
        islice((each for each in plain if not random_plants.may_be_refused(each.but(now=_any_time(each)))), number)
    )


def _any_time(plant):
    return plant.products[0]["due"]


def merged(plants, **settings):
    """One plant with these as its parts."""
    tables = {name: [] for name in TABLES}
    for number, plant in enumerate(plants):
        prefix = f"{_PREFIXES[number % len(_PREFIXES)]}{number}."
        for name, rows in plant.tables.items():
            ids = [column.name for column in TABLES[name].columns if column.type is Type.ID]
            tables[name] += [row | {each: prefix + row[each] for each in ids if row[each]} for row in rows]
    return Plant(**tables, **settings)


def as_parquet(plant, folder):
    """The jobs are in two files, and have a column of the user's own."""
    (folder / "jobs").mkdir(parents=True)
    frames = plant.frames()
    jobs = frames.pop("jobs").assign(note="mine")
    jobs[: len(jobs) // 2].to_parquet(folder / "jobs" / "part-2.parquet", index=False)
    jobs[len(jobs) // 2 :].to_parquet(folder / "jobs" / "part-10.parquet", index=False)
    for name, frame in frames.items():
        if name == "closures":  # Arrow has no column for both dates and times.
            Plant(closures=plant.closures).write(folder)
        else:
            frame.to_parquet(folder / f"{name}.parquet")
    return Plant(**plant.settings).write(folder)


def assert_same(on_spark, on_duckdb):
    """Every table and view has the same columns and rows, and the plans say the same of themselves."""
    assert on_spark.summary == on_duckdb.summary
    assert on_spark.warnings == on_duckdb.warnings
    stored = "select name from (show all tables) where not temporary"  # The others stand in for tables not made.
    names = {name for (name,) in on_spark.sql(stored).fetchall()} - {"settings"}
    assert {"schedule", "jobs", "pegging"} <= names
    for name in sorted(names):
        ours, theirs = (plan.sql(f"from {name} order by all") for plan in (on_spark, on_duckdb))
        assert (name, ours.columns, ours.types) == (name, theirs.columns, theirs.types)
        as_text = "columns(*)::varchar"
        assert ours.select(as_text).fetchall() == theirs.select(as_text).fetchall(), name
