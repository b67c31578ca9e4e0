"""Small plants as Python rows, and their plans as Python rows.

plant = Plant(elements=["M"], jobs=[("a", "M", 3), job("b", "M", 2, release=5)], products=[("A", "a", 9), ...])
assert solve(plant).times == {"a": (6, 9), ...}
"""

import csv
import json
import random
import tempfile
from datetime import datetime, timedelta
from functools import cached_property
from pathlib import Path

import pytest

import engine
from loaders.schema import TABLES

MONDAY = datetime(2027, 1, 4)
FOR_EVER = 10**9  # As a span.
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


def at(text, week=0):
    """A moment in the week of MONDAY, or so many weeks after it: at("Tue 16:00")."""
    day, hours, minutes = text.replace(":", " ").split()
    return MONDAY + timedelta(weeks=week, days=WEEKDAYS.index(day), hours=int(hours), minutes=int(minutes))


def element(element_id, kind=None, **columns):
    return {"element_id": element_id, "kind": kind, **columns}


def job(job_id, element_id, duration, **columns):
    return {"job_id": job_id, "element_id": element_id, "duration": duration, **columns}


def product(product_id, job_id, due, **columns):
    """product("A", "a", 9, late_weight=2.5)"""
    return {"product_id": product_id, "job_id": job_id, "due": due, **columns}


def alternative(job_id, element_id, duration, **columns):
    """alternative("a", "N", 4, preference=2)"""
    return job(job_id, element_id, duration, **columns)


def resource(job_id, element_id, **columns):
    """resource("a", "Ann", role="setter", preference=2)"""
    return {"job_id": job_id, "element_id": element_id, **columns}


class Plant:
    """Each keyword is a table or a setting of plant.toml. Each table is then an attribute: a list of full dicts.

    A row is a dict, a tuple in the order of the table's columns, or the first column's value alone.
    """

    def __init__(self, **given):
        self.settings = {name: value for name, value in given.items() if name not in TABLES and value is not None}
        for name, table in TABLES.items():
            columns = [column.name for column in table.columns]
            setattr(self, name, [_full(row, columns) for row in given.get(name, ())])

    @classmethod
    def behind(cls, plan):
        """The inputs that a plan holds, so that the walker can check a plant from any source."""
        names = ("elements", "jobs", "network", "products", "alternatives", "setups", "closures", "job_resources")
        tables = {name: rows(plan, f"from {name}") for name in (*names, "overtime")}
        tables["pins"] = rows(plan, "select job_id, element_id, start_at from pinned_jobs where problem is null")
        by_wip = dict(plan.sql("from last_families").fetchall())
        for row in tables["elements"]:
            row["last_family"] = row["last_family"] or by_wip.get(row["element_id"])
        displaced = dict(plan.sql("from displaced_jobs").fetchall())
        for row in (row for row in tables["jobs"] if row["job_id"] in displaced):
            row |= {"fixed_start": None, "release": displaced[row["job_id"]]}
        for broken in rows(plan, "from broken_limits"):
            _relax(tables, broken)
        shifts = rows(
            plan, "select * replace (from_time::varchar as from_time, to_time::varchar as to_time) from shifts"
        )
        settings = {name: getattr(plan.settings, name) for name in ("time_unit", "timezone", "now")}
        return cls(**tables, shifts=shifts, **settings)

    @property
    def tables(self):
        return {name: getattr(self, name) for name in TABLES if getattr(self, name)}

    def but(self, **changes):
        """A copy with these tables or settings replaced."""
        return Plant(**self.tables | self.settings | changes)

    def shuffled(self, seed):
        rng = random.Random(seed)
        return self.but(**{name: rng.sample(table, len(table)) for name, table in self.tables.items()})

    def write(self, folder):
        """Write CSV files and plant.toml, and return the folder."""
        folder.mkdir(parents=True, exist_ok=True)
        for name, table in self.tables.items():
            with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
                writer = csv.DictWriter(file, _used(table), extrasaction="ignore")
                writer.writeheader()
                writer.writerows(table)
        if self.settings:
            lines = [f"{name} = {json.dumps(str(value))}\n" for name, value in self.settings.items()]
            (folder / "plant.toml").write_text("".join(lines), encoding="utf-8")
        return folder

    def frames(self):
        """The tables as pandas data frames. The settings are not among them."""
        import pandas

        return {name: pandas.DataFrame(table, columns=_used(table)) for name, table in self.tables.items()}

    def __repr__(self):
        """Python that makes this plant again."""
        lines = [f"{name}={value!r}" for name, value in self.settings.items()]
        for name, table in self.tables.items():
            lines.append(f"{name}={[{key: cell for key, cell in row.items() if cell is not None} for row in table]}")
        return "Plant(\n" + "".join(f"    {line},\n" for line in lines) + ")"


def _relax(tables, broken):
    """Takes out a limit that work under way has broken."""
    for row in tables["network"] if broken["element_id"] is None else ():
        if (row["from_job"], row["to_job"]) == (broken["job_id"], broken["later_job_id"]):
            row["max_lag"] = FOR_EVER
    for row in tables["job_resources"]:
        if (row["job_id"], row["element_id"]) == (broken["job_id"], broken["element_id"]):
            row["until_job"] = None


def _full(row, columns):
    if not isinstance(row, dict):
        row = dict(zip(columns, row if isinstance(row, tuple) else (row,), strict=False))
    return dict.fromkeys(columns) | row


def _used(table):
    return list(dict.fromkeys(column for row in table for column, cell in row.items() if cell is not None))


def rows(plan, query):
    relation = plan.sql(query)
    return [dict(zip(relation.columns, row, strict=True)) for row in relation.fetchall()]


class Result:
    """The tables of a plan."""

    def __init__(self, plan):
        self.plan, self.summary = plan, plan.summary

    def rows(self, table):
        return rows(self.plan, f"from {table} order by all")

    @cached_property
    def schedule(self):
        """Rows by job id."""
        found = self.rows("schedule")
        by_id = {row["job_id"]: row for row in found}
        assert len(by_id) == len(found), "a job is planned twice"
        if self.plan.sql("from shifts where units is not null").fetchall():
            for row in self.rows("crew_use"):
                by_id[row["job_id"]].setdefault("crew_sizes", {})[row["element_id"]] = row["crew_size"]
        return by_id

    @cached_property
    def holds(self):
        """The rows of resource_use."""
        return self.rows("resource_use") if self.rows("job_resources") else []

    @property
    def times(self):
        """Start and finish by job id."""
        return {job_id: (row["start_at"], row["finish_at"]) for job_id, row in self.schedule.items()}

    @property
    def lateness(self):
        """By product id, for late products only."""
        late = "select product_id, max(lateness) from deliveries where lateness > 0 group by product_id"
        return dict(self.plan.sql(late).fetchall())


def solve(plant, **options):
    """Solve from CSV files, with the options of `engine.solve`."""
    with tempfile.TemporaryDirectory() as folder:
        return Result(engine.solve(plant.write(Path(folder)), **options))


def refusal(plant, **options):
    """The message with which this plant must be refused."""
    with pytest.raises(engine.InputError) as caught:
        solve(plant, **options)
    return str(caught.value)
