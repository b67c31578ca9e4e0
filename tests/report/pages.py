"""Plants whose plans are worked by hand, and what their reports hold."""

import base64
import gzip
import json
import re
from datetime import UTC

import engine
from tests.support.plants import Plant, at, element, job

# b1 6-9, b2 9-10 for B. a1 must end by 4 to leave the changeover 4-6, so a0 runs -1 to 1 and a1 1-4.
NUMERIC = Plant(
    elements=["Mill", element("Dry", "unlimited")],
    jobs=[job("a0", "Dry", 2), job("a1", "Mill", 3, family="x"), job("b1", "Mill", 3, family="y"), job("b2", "Dry", 1)],
    network=[("a0", "a1"), ("b1", "b2")],
    products=[("A", "a1", 5), ("B", "b2", 10)],
    setups=[("Mill", "x", "y", 2), ("Mill", "y", "x", 20)],
)

# The saw works 08:00-16:00. `rush` takes Monday and half of Tuesday, 20 hours late. `calm` takes Thursday 12:00-16:00.
DATED = Plant(
    time_unit="hours",
    now=at("Mon 08:00"),
    elements=[element("Saw", calendar_id="day")],
    shifts=[("day", "Mon-Fri", "08:00", "16:00")],
    jobs=[("calm cut", "Saw", 4), ("rush cut", "Saw", 12)],
    products=[("calm", "calm cut", at("Thu 16:00")), ("rush", "rush cut", at("Mon 16:00"))],
)

# Two tables take 2 hours, from Wednesday 10:00. Their 8 legs take a day to come.
ORDERS = Plant(
    time_unit="hours",
    now=at("Mon 08:00"),
    elements=["Bench"],
    orders=[("SO1", "TABLE", 2, at("Wed 12:00"))],
    routings=[("TABLE", 10, "Bench", 1)],
    bom=[("TABLE", "LEG", 4)],
    items=[("LEG", 24)],
)


def queue(jobs):
    """Job i of product i runs from i to i + 1."""
    return Plant(
        elements=["M"],
        jobs=[(f"j{index}", "M", 1) for index in range(jobs)],
        products=[(f"p{index}", f"j{index}", index + 1) for index in range(jobs)],
    )


def plan_of(plant, folder):
    engine.solve(plant.write(folder / "plant"), db=folder / "plan.duckdb")
    return folder / "plan.duckdb"


def report_of(plant, folder, **options):
    return engine.write_report(plan_of(plant, folder), folder / "plan.html", **options)


def held(report):
    """The facts in a page, and its tables as lists of rows."""
    packed = re.search(r'<script id="data"[^>]*>([^<]*)<', report.path.read_text(encoding="utf-8"))[1]
    data = json.loads(gzip.decompress(base64.b64decode(packed)))
    return data["facts"] | {
        name: [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
        for name, columns in data["tables"].items()
    }


def seconds(text):
    return at(text).replace(tzinfo=UTC).timestamp()
