"""Plans with resources, loads and overlap, worked by hand. The check and the walker catch each way to spoil them."""

import pytest

from engine.backends.duck import Duck
from engine.base.clock import Clock
from engine.base.database import connect
from engine.check import violations
from loaders import load
from loaders.schema import Type
from tests.support import walker
from tests.support.plants import Plant, at, element, job, rows

# A schedule row is job, element, changeover start, start, finish and load. A hold is a row of resource_use.
CREWS = {
    "plant": Plant(
        elements=[
            *("M1", "setter", "Ann", "Bob", element("M2", efficiency="80%"), element("clamp", units=3)),
            *(element("yard", "unlimited"), element("light", "unlimited")),
        ],
        jobs=[
            job("a", "M1", 4, setup_time=1, family="red"),
            job("b", "M2", 5, setup_time=1),
            job("c", "M1", 2, family="blue"),
            *(("d", "yard", 2), ("e", "Ann", 2), ("mark", "M1", 0), ("plain", "M2", 4)),
        ],
        alternatives=[("a", "M2", 6, 2), ("plain", "M1", 1)],
        setups=[("M1", "red", "blue", 2)],
        job_resources=[
            *((name, "setter", None, "setup") for name in ("a", "b", "c", "plain")),
            *(("a", "clamp", 2), ("b", "clamp"), ("d", "clamp"), ("mark", "clamp"), ("a", "light"), ("b", "light")),
            *(("b", name, None, None, "hand") for name in ("Ann", "Bob")),
        ],
        now=0,
    ),
    "schedule": [
        *(("a", "M1", None, 10, 14), ("b", "M2", None, 11, 17), ("c", "M1", 14, 16, 18), ("d", "yard", None, 14, 16)),
        *(("e", "Ann", None, 12, 14), ("mark", "M1", None, 12, 12), ("plain", "M2", None, 30, 35)),
    ],
    "holds": [
        *(("a", "setter", 1, "setup", None, 10, 11), ("b", "setter", 1, "setup", None, 11, 12)),
        *(("c", "setter", 1, "setup", None, 14, 16), ("b", "Bob", 1, "all", "hand", 11, 17)),
        *(("a", "clamp", 2, "all", None, 10, 14), ("b", "clamp", 1, "all", None, 11, 17)),
        *(("d", "clamp", 1, "all", None, 14, 16), ("a", "light", 1, "all", None, 10, 14)),
        ("b", "light", 1, "all", None, 11, 17),
    ],
}
LOADS = {
    "plant": Plant(
        elements=[element("oven", "continuous", batch_capacity=100), "saw"],
        jobs=[
            *(job("a", "oven", 4, size=60, family="steel"), job("b", "oven", 3, size=40, family="steel")),
            *(job("c", "oven", 2, size=99, family="brass"), job("d", "oven", 2, family="brass"), ("e", "saw", 1)),
        ],
        network=[("e", "a", None, "0.5")],
        setups=[("oven", "steel", "brass", 1)],
        now=0,
    ),
    "schedule": [
        *(("a", "oven", None, 10, 14, 1), ("b", "oven", None, 10, 14, 1), ("e", "saw", None, 9, 10)),
        *(("c", "oven", 14, 15, 17, 2), ("d", "oven", 14, 15, 17, 2)),
    ],
}
# The batches of cut are finished at 13, 15, 18 and 20, as the saw has a break.
# The quicker sew begins them at 18, 19, 20 and 21, and the slower pack begins its halves at 20 and 25.
FLOW = {
    "plant": Plant(
        elements=["saw", "needle", "bench"],
        jobs=[job("cut", "saw", 9, setup_time=1), ("sew", "needle", 4), job("pack", "bench", 8, setup_time=2)],
        network=[("cut", "sew", 1, "0.25"), ("sew", "pack", None, "0.5")],
        closures=[(15, 16, None, "saw")],
        now=0,
    ),
    "schedule": [("cut", "saw", None, 10, 20), ("sew", "needle", None, 18, 22), ("pack", "bench", None, 20, 28)],
}
# The press never closes, its operator works by day, and the setter on three mornings.
WEEK = {
    "plant": Plant(
        elements=[
            *(element("press", "continuous"), element("operator", calendar_id="day")),
            *(element("setter", calendar_id="am"), element("kiln", min_idle=5, calendar_id="day", can_pause="no")),
        ],
        shifts=[
            ("day", "Mon-Fri", "08:00", "16:00"),
            ("am", "Mon-Fri", "08:00", "12:00", "2027-01-04", "2027-01-06"),
        ],
        jobs=[
            *(job("a", "press", 9, setup_time=2, family="red"), job("b", "press", 1, family="blue")),
            *(("k1", "kiln", 6), ("k2", "kiln", 6)),
        ],
        setups=[("press", "red", "blue", 1)],
        job_resources=[(name, *held) for name in "ab" for held in (("operator",), ("setter", None, "setup"))],
        time_unit="hours",
        now=at("Mon 08:00"),
    ),
    "schedule": [
        ("a", "press", None, at("Mon 11:00"), at("Tue 16:00")),
        ("b", "press", at("Wed 11:00"), at("Wed 12:00"), at("Wed 13:00")),
        *(
            ("k1", "kiln", None, at("Mon 09:00"), at("Mon 15:00")),
            ("k2", "kiln", None, at("Tue 09:00"), at("Tue 15:00")),
        ),
    ],
    "holds": [
        ("a", "operator", 1, "all", None, at("Mon 11:00"), at("Tue 16:00")),
        ("a", "setter", 1, "setup", None, at("Mon 11:00"), at("Tue 09:00")),
        ("b", "operator", 1, "all", None, at("Wed 11:00"), at("Wed 13:00")),
        ("b", "setter", 1, "setup", None, at("Wed 11:00"), at("Wed 12:00")),
    ],
}
PLANS = {"crews": CREWS, "loads": LOADS, "flow": FLOW, "week": WEEK}


def stored(folder, plant, schedule, holds=()):
    """The plan in a database. Its first job is due when it finishes."""
    name, *_, finish = schedule[0][:5]
    con = connect()
    loaded = load(con, plant.but(products=[("P", name, finish)]).write(folder))
    assert not loaded.problems
    time = loaded.settings.sql_type(Type.MOMENT)
    con.execute(f"""
        create macro gap(a, b) as greatest(0, {"epoch(a - b) / 3600" if loaded.settings.dated else "a - b"});
        create table schedule (
            job_id text, element_id text, setup_start_at {time}, start_at {time}, finish_at {time}, load int, unit int);
        create table resource_use (
            job_id text, element_id text, units int, during text, role text, start_at {time}, finish_at {time});
        create view deliveries as select
            product_id, job_id, due as due_at, finish_at,
            gap(due, finish_at) as earliness, gap(finish_at, due) as lateness
        from products join schedule using (job_id)""")
    con.executemany("insert into schedule values (?, ?, ?, ?, ?, ?, 1)", [(*row, None)[:6] for row in schedule])
    for row in holds:
        con.execute("insert into resource_use values (?, ?, ?, ?, ?, ?, ?)", row)
    db = Duck(con, Clock(loaded.settings))
    db.create("results/none/displaced_jobs")
    db.create("results/none/broken_limits")
    db.create("pins/none/pinned_jobs")
    db.create("results/none/last_families")
    return db, loaded


class Stored:
    """As much of a Plan as `Plant.behind` needs."""

    def __init__(self, db):
        self.sql, self.settings = db.con.sql, db.clock.settings


@pytest.fixture(scope="module")
def judge(tmp_path_factory):
    plans = {name: stored(tmp_path_factory.mktemp(name), **each) for name, each in PLANS.items()}

    def edited(name, edit):
        """What the check finds, and what the walker does."""
        db, loaded = plans[name]
        db.con.begin()
        try:
            db.con.execute(edit).fetchall()
            plan = Stored(db)
            schedule = {row["job_id"]: row for row in rows(plan, "from schedule")}
            walked = walker.violations(Plant.behind(plan), schedule, rows(plan, "from resource_use"))
            return violations(db, loaded), walked
        finally:
            db.con.rollback()

    return edited


def put(table, name, change, resource=None):
    key = "element_id" if table == "elements" else "job_id"
    return f"update {table} set {change} where {key} = '{name}'" + (
        f" and element_id = '{resource}';" if resource else ";"
    )


def move(names, by):
    shift = f"start_at = start_at + {by}, finish_at = finish_at + {by}"
    return "".join(
        put("schedule", name, f"{shift}, setup_start_at = setup_start_at + {by}") + put("resource_use", name, shift)
        for name in names.split()
    )


def hold(*cells):
    return f"insert into resource_use values {cells};".replace("None", "null")


def close(name, start, end):
    return f"insert into closures (element_id, from_at, to_at) values ('{name}', '{start}', '{end}');"


LEGAL = [
    *((name, "select 1") for name in PLANS),
    ("crews", move("e", -5) + put("resource_use", "b", "element_id = 'Ann'", "Bob")),
    ("crews", put("schedule", "plain", "element_id = 'M1', finish_at = 31")),
    ("crews", close("setter", 12, 14)),
    ("loads", put("jobs", "a", "fixed_start = 10") + put("jobs", "d", "fixed_start = 16") + move("c d", 1)),
    ("flow", move("cut", -10) + put("schedule", "cut", "finish_at = 9") + move("sew", -11)),
    ("flow", "delete from closures;" + put("schedule", "cut", "finish_at = 19") + move("sew pack", -1)),
    ("week", move("k2", "interval 1 hour")),
    (
        "week",
        move("k2", "interval 4 hour")
        + put("schedule", "k2", "finish_at = '2027-01-06 11:00'")
        + put("jobs", "k2", "fixed_start = '2027-01-05 13:00'"),
    ),
]
# The plan, the edit, all that the check finds, and words of the walker's.
SPOILT = [
    ("crews", move("b", -0.5), ["resource a b"], "setter is overdrawn"),
    ("crews", move("d", -1), ["resource a d"], "clamp is overdrawn"),
    ("crews", put("resource_use", "b", "element_id = 'Ann'", "Bob"), ["resource b e"], "Ann is overdrawn"),
    (
        "crews",
        "update elements set equipment_id = 'one' where element_id in ('Ann', 'Bob')",
        ["resource b e"],
        "one is",
    ),
    ("crews", "delete from resource_use where job_id = 'd'", ["resource d"], "d does not hold"),
    ("crews", "delete from resource_use where job_id = 'c'", ["resource c"], "c does not hold"),
    ("crews", "delete from resource_use where role = 'hand'", ["resource b"], "b does not hold"),
    ("crews", move("e", -5) + hold("b", "Ann", 1, "all", "hand", 11, 17), ["resource b"], "b does not hold"),
    ("crews", hold("b", "light", 1, "all", None, 11, 17), ["resource b"], "b does not hold"),
    ("crews", hold("plain", "setter", 1, "setup", None, 30, 30), ["resource plain"], "plain does not hold"),
    ("crews", hold("mark", "clamp", 1, "all", None, 12, 12), ["resource mark"], "mark does not hold"),
    ("crews", put("resource_use", "a", "units = 1", "clamp"), ["resource a"], "a does not hold"),
    ("crews", put("resource_use", "d", "finish_at = 15"), ["resource d"], "other times"),
    ("crews", put("resource_use", "c", "start_at = 15"), ["resource c"], "other times"),
    ("crews", put("resource_use", "a", "finish_at = 10.5", "setter"), ["resource a"], "other times"),
    ("crews", put("schedule", "plain", "finish_at = 34"), ["duration plain"], "does not finish"),
    ("crews", put("jobs", "b", "setup_time = 0"), ["duration b", "resource b", "resource b"], "does not finish"),
    ("crews", close("light", 16, 16.5), ["duration b"], "does not finish"),
    ("crews", close("setter", 14.5, 15), ["changeover a c"], "needs a changeover"),
    ("crews", close("setter", 10, 10.5), ["calendar a", "resource a"], "closed"),
    ("loads", put("jobs", "b", "size = 41"), ["load a"], "too large"),
    ("loads", put("jobs", "c", "size = 100"), ["load c"], "too large"),
    ("loads", put("jobs", "b", "family = 'brass'"), ["load a"], "mixes"),
    ("loads", put("jobs", "b", "family = null"), ["load a"], "mixes"),
    ("loads", put("schedule", "b", "finish_at = 13"), ["duration b", "load a"], "not together"),
    ("loads", move("b", -1), ["load a"], "not together"),
    ("loads", put("schedule", "d", "setup_start_at = null"), ["load c"], "not together"),
    ("loads", put("schedule", "d", "load = 3"), ["overlap c d", "changeover d"], "overlaps"),
    ("loads", put("schedule", "e", "load = 1"), ["load e"], "outside an oven"),
    (
        "loads",
        "delete from jobs where job_id = 'd'; delete from schedule where job_id = 'd';"
        + put("schedule", "c", "load = null"),
        ["load c"],
        "none in one",
    ),
    ("loads", put("jobs", "b", "duration = 5"), ["duration a", "duration b"], "does not finish"),
    ("loads", move("c d", 1), ["pause a c"], "may not pause"),
    ("loads", move("e", 0.25), ["link e a"], "too soon"),
    ("flow", move("sew", -0.001), ["link cut sew"], "batch 4"),
    ("flow", move("pack", -0.001), ["link sew pack"], "batch 1"),
    ("flow", move("pack", -3), ["link sew pack"], "batch 1"),
    ("flow", "update network set transfer_share = null where lag is null", ["link sew pack"], "too soon"),
    ("flow", "insert into network values ('sew', 'pack', null, 0.75, null)", ["link sew pack"], "batch 1"),
    ("flow", put("jobs", "pack", "setup_time = 8"), ["link sew pack"], "too soon"),
    # The first and the last batch are in time, but a break after the second covers up that it is begun too soon.
    ("flow", close("needle", 16, 20) + put("schedule", "sew", "start_at = 14"), ["link cut sew"], "batch 2"),
    (
        "week",
        put("resource_use", "a", "finish_at = '2027-01-04 12:00'", "setter"),
        ["duration a", "resource a"],
        "other times",
    ),
    ("week", move("b", "interval 1 hour"), ["changeover a b"], "needs a changeover"),
    ("week", move("b", "interval 1 day"), ["changeover a b"], "needs a changeover"),
    (
        "week",
        "update shifts set valid_from = '2027-01-05' where calendar_id = 'am'",
        ["calendar a", "resource a"],
        "closed",
    ),
    (
        "week",
        move("k2", "interval 4 hour") + put("schedule", "k2", "finish_at = '2027-01-06 11:00'"),
        ["calendar k2"],
        "interrupted",
    ),
    ("week", put("elements", "kiln", "can_pause = true"), ["pause k1 k2"], "may not pause"),
    (
        "week",
        put("jobs", "k2", "duration = 0.5")
        + put("schedule", "k2", "start_at = '2027-01-04 15:30', finish_at = '2027-01-04 16:00'"),
        ["pause k1 k2"],
        "may not pause",
    ),
]


@pytest.mark.parametrize(("name", "edit"), LEGAL)
def test_a_sound_plan_passes(judge, name, edit):
    assert judge(name, edit) == ([], [])


@pytest.mark.parametrize(("name", "edit", "expected", "words"), SPOILT)
def test_a_spoilt_plan_is_caught_by_both(judge, name, edit, expected, words):
    found, walked = judge(name, edit)
    assert [" ".join((each.rule, *each.ids)) for each in found] == expected
    assert words in "\n".join(walked)
