"""How routings with resources, ovens, transfer batches and branches become jobs and links."""

from decimal import Decimal

import pytest

import engine
from engine import orders
from engine.backends.duck import Duck
from engine.base.clock import Clock
from engine.base.database import connect
from loaders import load
from tests.orders.plants import problems
from tests.support.plants import Plant, element, refusal

ELEMENTS = [
    *("M", "N", "Ann", "Bob"),
    *(element("oven", batch_capacity=100), element("kiln", batch_capacity=60), element("slow", efficiency="50%")),
]


def step(number, element_id, run_time, **columns):
    return {"item_id": "A", "step": number, "element_id": element_id, "run_time": run_time, **columns}


def running(name, quantity, number, started_at, **columns):
    return dict(work_order_id=name, item_id="A", quantity=quantity, step=number, started_at=started_at, **columns)


def plant(quantity, *routings, **tables):
    return Plant(elements=ELEMENTS, routings=routings, orders=[("O", "A", quantity, 1000)], **tables)


@pytest.fixture
def explode(tmp_path):
    def exploded(given):
        con = connect()
        loaded = load(con, given.write(tmp_path))
        db = Duck(con, Clock(loaded.settings))
        assert loaded.problems + problems(db, loaded) == []
        orders.explode(db, loaded)
        exploded.warnings = "\n".join(loaded.warnings)
        return lambda query: con.execute(query).fetchall()

    return exploded


def links(rows):
    found = rows("select from_job, to_job from network")
    return sorted(" > ".join(name.removeprefix("O/A/") for name in link) for link in found)


def test_each_job_holds_what_its_step_does(explode):
    demands = [("A", 10, "Ann", None, "setup", "hand"), ("A", 10, "Bob", None, "setup", "hand")]
    rows = explode(plant(4, step(10, "M", 2, setup_time=1), step(10, "N", 3), step(20, "M", 1), step_resources=demands))
    assert rows("select job_id, duration, setup_time from jobs") == [
        ("O/A/10", 9, 1),
        ("O/A/20", 4, 0),
    ]
    assert rows("from alternatives") == [("O/A/10", "N", 12, 0, None)]
    assert rows("from job_resources") == [
        ("O/A/10", name, None, "setup", "hand", None, None) for name in ("Ann", "Bob")
    ]


def test_a_plant_with_none_of_the_rules_gets_none_of_their_columns(explode):
    rows = explode(plant(4, step(10, "M", 2, setup_time=1), step(20, "M", 1)).but(elements=["M"]))
    assert rows("select count(setup_time) + count(size) from jobs") == [(0,)]


def test_a_large_lot_takes_full_loads_and_a_rest_and_each_has_the_ovens_that_fit(explode):
    rows = explode(
        plant(250, step(10, "M", 1), step(20, "oven", 4, setup_time=1), step(20, "kiln", 3), step(30, "M", 1))
    )
    assert rows("select job_id, element_id, duration, size from jobs where job_id like '%/20%'") == [
        *(("O/A/20", "oven", 5, 100), ("O/A/20/load2", "oven", 5, 100), ("O/A/20/load3", "kiln", 3, 50))
    ]
    assert rows("select job_id, element_id, duration from alternatives") == [("O/A/20/load3", "oven", 5)]
    assert links(rows) == ["10 > 20", "10 > 20/load2", "10 > 20/load3", "20 > 30", "20/load2 > 30", "20/load3 > 30"]


def test_loads_that_end_a_lot_all_wait_for_its_materials_and_meet_in_one_job(explode):
    rows = explode(plant(200, step(10, "oven", 4), bom=[("A", "RAW", 1)], items=[("RAW", 5)], stock=[("RAW", 9, 7)]))
    assert links(rows) == ["10 > done", "10/load2 > done", "O/RAW/buy > 10", "O/RAW/buy > 10/load2"]
    assert rows("select job_id from jobs where release = 7") == [("O/A/10",), ("O/A/10/load2",)]
    assert (
        rows("select job_id from products") == rows("select last_job from lots where item_id = 'A'") == [("O/A/done",)]
    )


def test_with_a_transfer_batch_a_load_waits_only_for_its_own_pieces(explode):
    rows = explode(plant(150, step(10, "oven", 4, transfer_batch=10), step(20, "kiln", 2), step(30, "M", 1)))
    assert [link for link in links(rows) if link.startswith("10")] == [
        *("10 > 20", "10 > 20/load2", "10/load2 > 20/load2", "10/load2 > 20/load3")
    ]


@pytest.mark.parametrize(("batch", "share"), [(3, "0.1"), (10, "0.333333333334"), (30, None), (0, None)])
def test_a_transfer_batch_becomes_a_share_of_the_lot(explode, batch, share):
    rows = explode(plant(30, step(10, "M", 1, transfer_batch=batch, lag=2), step(20, "N", 1)))
    assert rows("select lag, transfer_share from network") == [(2, share and Decimal(share))]


def test_branches_part_and_join(explode):
    steps = [step(10, "M", 1), step(20, "M", 1), step(30, "N", 1, after=10), step(40, "M", 1, after="20, 30")]
    assert links(explode(plant(1, *steps))) == ["10 > 20", "10 > 30", "20 > 40", "30 > 40"]


def test_branches_that_never_join_both_end_the_lot_and_share_what_has_no_step(explode):
    given = plant(1, step(10, "M", 1, lag=3), step(20, "N", 1, after="-"), items=["RAW", "PIN"])
    rows = explode(given.but(bom=[("A", "RAW", 1), ("A", "PIN", 1, 10)]))
    assert links(rows) == ["10 > done", "20 > done", "O/PIN/buy > 10", "O/RAW/buy > 10", "O/RAW/buy > 20"]
    assert rows("select kind from jobs join elements using (element_id) where job_id = 'O/A/done'") == [("unlimited",)]
    assert rows("select lag from network where from_job = 'O/A/10'") == [(3,)]


def test_lots_that_are_in_an_oven_stay_there_together_for_what_is_left(explode):
    wip = [running("W1", 40, 10, 9), running("W2", 50, 10, 9), running("W3", 150, 10, 8)]
    rows = explode(plant(240, step(10, "oven", 4), wip=wip, now=10))
    assert rows("select job_id, duration, fixed_start from jobs where element_id = 'oven' order by job_id") == [
        *(("W1/10", 3, 10), ("W2/10", 3, 10), ("W3/10", 2, None), ("W3/10/load2", 4, None))
    ]


def test_parallel_steps_run_together_as_far_as_their_operators_go(explode):
    wip = [running("W", 4, 10, 8, done=1), running("W", 4, 20, 9)]
    given = plant(4, step(10, "slow", 1), step(20, "N", 1, after="-"), wip=wip, now=10)
    work = "select job_id, duration, fixed_start from jobs where duration > 0"
    assert explode(given)(work) == [("W/10", 3, 10), ("W/20", 4, 10)]
    assert explode(given.but(step_resources=[("A", 10, "Ann"), ("A", 20, "Ann")]))(work) == [
        *(("W/10", 3, None), ("W/20", 4, 10))
    ]
    assert "wip.csv, row 2" in explode.warnings and "operator or tool" in explode.warnings


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (plant(1, step(10, "M", 1), step(20, "M", 1, after=15)), 'row 3, column after: "A" has no step 15 before'),
        (plant(1, step(10, "M", 1, after=20), step(20, "M", 1)), 'row 2, column after: "A" has no step 20 before'),
        (plant(1, step(5, "M", 1), step(10, "M", 1, after="-"), step(10, "N", 1, after=5)), "another after in row 3"),
        (plant(1, step(10, "M", 1, transfer_batch=1), step(10, "N", 1, transfer_batch=2)), "another transfer_batch"),
        (plant(100_001, step(10, "oven", 1)), '"O/A/10" would take over 1,000 loads of "oven"'),
    ],
)
def test_what_cannot_be_meant_is_refused(given, words):
    assert words in refusal(given)


@pytest.mark.parametrize(("second", "warned"), [("Sew", True), (" cut", False), (None, False)])
def test_alternatives_that_are_described_as_other_work_are_doubted(tmp_path, second, warned):
    given = plant(1, step(10, "M", 3, Description="Cut"), step(10, "N", 2, Description=second)).but(elements=["M", "N"])
    warnings = engine.load(given.write(tmp_path / "plant"), tmp_path / "plan.duckdb")
    doubts = [each for each in warnings if "column after" in each and "step_resources" in each]
    assert len(doubts) == warned
