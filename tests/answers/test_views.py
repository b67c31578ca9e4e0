"""The views for BI tools, worked by hand and against the plant's own rows."""

from datetime import date, datetime, timedelta

import duckdb
import networkx
import pytest

import engine
from tests.support import random_plants
from tests.support.facts import Facts
from tests.support.plants import Plant, at, element, job, solve

SHIFTS = [("day", "Mon-Fri", "09:00", "13:00"), ("day", "Mon-Fri", "14:00", "18:00")]
LOAD = "select element_id, day, busy, available, utilisation, changeover from element_load order by all"
MON, TUE = date(2027, 1, 4), date(2027, 1, 5)

# M: red 12:30-13:30, changeover, blue 14-16. Pair: p1 10-16, and p2 13-14 on its other unit. Dry: dry 11:30-12:30.
SHOP = Plant(
    time_unit="hours",
    elements=["M", element("Pair", units=2), element("Dry", "unlimited"), "Idle"],
    jobs=[
        job("red", "M", 1, family="r"),
        job("blue", "M", 2, family="b", fixed_start=at("Mon 14:00")),
        ("p1", "Pair", 6),
        ("p2", "Pair", 1),
        ("dry", "Dry", 1),
    ],
    network=[("dry", "red")],
    setups=[("M", "r", "b", 0.5)],
    products=[
        ("R", "red", at("Mon 14:00")),
        ("B", "blue", at("Mon 16:00")),
        ("P", "p1", at("Mon 16:00")),
        ("P", "p2", at("Mon 14:00")),
    ],
)


def rows(plant, query):
    return solve(plant).plan.sql(query).fetchall()


def test_load_leaves_out_breaks_and_nights():
    """Ten hours that end on Tuesday at 18:00 start on Monday at 16:00."""
    plant = Plant(
        time_unit="hours",
        elements=[element("M", calendar_id="day")],
        shifts=SHIFTS,
        jobs=[("a", "M", 10)],
        products=[("A", "a", at("Tue 18:00"))],
    )
    assert rows(plant, LOAD) == [("M", MON, 2, 8, 0.25, 0), ("M", TUE, 8, 8, 1, 0)]
    assert rows(plant, "select busy, available, full_days from bottlenecks") == [(10, 16, 1)]


def test_load_counts_changeovers_and_units():
    assert rows(SHOP, LOAD) == [
        ("Dry", MON, 1, None, None, 0),
        ("Idle", MON, 0, 24, 0, 0),
        ("M", MON, 3.5, 24, pytest.approx(3.5 / 24), 0.5),
        ("Pair", MON, 7, 48, pytest.approx(7 / 48), 0),
    ]


def test_bottlenecks_rank_by_share_and_not_by_hours():
    plant = SHOP.but(jobs=[row | {"duration": 5} if row["job_id"] == "p1" else row for row in SHOP.jobs])
    assert rows(plant, "select rank, element_id, busy, available, changeover, jobs, earliness from bottlenecks") == [
        (1, "M", 3.5, 24, 0.5, 2, 0.5),
        (2, "Pair", 6, 48, 0, 2, 0),
    ]


def test_dispatch_list_is_in_order_of_start():
    query = "select element_id, position, job_id, family, setup_start_at, start_at, frozen from dispatch_list"
    assert rows(SHOP, query) == [
        ("Dry", 1, "dry", None, None, at("Mon 11:30"), False),
        ("M", 1, "red", "r", None, at("Mon 12:30"), False),
        ("M", 2, "blue", "b", at("Mon 13:30"), at("Mon 14:00"), True),
        ("Pair", 1, "p1", None, None, at("Mon 10:00"), False),
        ("Pair", 2, "p2", None, None, at("Mon 13:00"), False),
    ]


def test_shared_equipment_is_not_available_twice():
    plant = Plant(
        time_unit="hours",
        elements=[element("Rough", equipment_id="Mill"), element("Fine", equipment_id="Mill")],
        jobs=[("a", "Rough", 6), ("b", "Fine", 4)],
        products=[("A", "a", 10), ("B", "b", 20)],
    )
    assert rows(plant, "select element_id, day, busy, available from element_load order by all") == [
        ("Fine", 0, 4, 18),
        ("Rough", 0, 6, 20),
    ]


def test_a_day_is_the_plants_own_for_a_reader_elsewhere(tmp_path):
    """The clocks go forward on 28 March, which has 23 hours."""
    plant = Plant(
        time_unit="hours",
        timezone="Europe/Berlin",
        elements=["M"],
        jobs=[("a", "M", 8)],
        products=[("A", "a", datetime(2027, 3, 28, 6))],
    )
    engine.solve(plant.write(tmp_path / "plant"), tmp_path / "plan.duckdb").close()
    with duckdb.connect(tmp_path / "plan.duckdb", read_only=True) as con:
        con.execute("set TimeZone = 'Asia/Tokyo'")
        assert con.sql("select day, busy, available from element_load order by day").fetchall() == [
            (date(2027, 3, 27), 3, 24),
            (date(2027, 3, 28), 5, 23),
        ]


def test_pegging_follows_forks_and_inner_due_dates():
    plant = Plant(
        elements=[element("U", "unlimited")],
        jobs=[(name, "U", 1) for name in "abcde"],
        network=[("a", "b"), ("b", "c"), ("b", "d"), ("c", "e"), ("d", "e")],
        products=[("Inner", "c", 10), ("End", "e", 20)],
    )
    assert rows(
        plant, "select product_id, string_agg(job_id, '' order by job_id) from pegging group by 1 order by 1"
    ) == [
        ("End", "abcde"),
        ("Inner", "abc"),
    ]


@pytest.mark.parametrize(
    "seed", [seed for seed in random_plants.seeds(12) if not random_plants.may_be_refused(random_plants.mixed(seed))]
)
def test_pegging_and_load_of_random_plants(seed):
    plant = random_plants.mixed(seed)
    result, facts = solve(plant), Facts(plant)
    graph = networkx.DiGraph(link[:2] for link in facts.links)
    graph.add_nodes_from(facts.jobs)
    pegs = {
        (name, row["product_id"])
        for row in plant.products
        for name in networkx.ancestors(graph, row["job_id"]) | {row["job_id"]}
    }
    assert sorted(result.plan.sql("from pegging").fetchall()) == sorted(pegs)

    clock, load = facts.clock, result.rows("element_load")
    for row in load:
        day = row["day"]
        edges = (
            (clock.moment(day), clock.moment(day + timedelta(1))) if clock.dated else (day * 1440, day * 1440 + 1440)
        )
        busy = 0
        for each in result.schedule.values():
            if each["element_id"] == row["element_id"]:
                since = max(
                    clock.moment(each["setup_start_at"] if each["setup_start_at"] is not None else each["start_at"]),
                    edges[0],
                )
                until = min(clock.moment(each["finish_at"]), edges[1])
                busy += clock.working(row["element_id"], since, until) if since < until else 0
        assert row["busy"] == clock.in_unit(busy)
    assert sum(row["busy"] - row["changeover"] for row in load) == sum(
        row["duration"] for row in result.schedule.values()
    )
