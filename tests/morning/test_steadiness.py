"""A replan changes only what the news requires. Every expected time is worked out by hand."""

import random

import duckdb
import pytest

import engine
from engine import examples
from tests.cli.running import run
from tests.morning.test_days import job_shop
from tests.support.plants import Plant, element, job, solve
from tests.support.shops import late_shop

# a 4-6, b 6-8 and c 8-10.
QUEUE = Plant(
    elements=["M"],
    jobs=[(name, "M", 2) for name in "abc"],
    products=[("A", "a", 8), ("B", "b", 9), ("C", "c", 10)],
    now=0,
)


@pytest.fixture
def replan(tmp_path):
    def of(old, new, **options):
        solve(old, db=tmp_path / "plan.duckdb")
        return solve(new, db=tmp_path / "plan.duckdb", previous=tmp_path / "plan.duckdb", **options)

    return of


def rush(plant, duration, due):
    return plant.but(jobs=[*plant.jobs, ("r", "M", duration)], products=[*plant.products, ("R", "r", due)])


def starts(result):
    return {name: start for name, (start, _) in result.times.items()}


@pytest.mark.parametrize("objective", ["first-start", "earliness"])
def test_an_improved_plan_solved_from_itself_is_the_same_plan(tmp_path, objective):
    plant, db = job_shop(random.Random(5)).but(now=None), tmp_path / "plan.duckdb"
    improved = solve(plant, db=db, iterations=300, objective=objective)
    assert improved.times != solve(plant).times
    assert solve(plant, db=db, previous=db).schedule == improved.schedule


@pytest.mark.parametrize(
    "choices",
    [[("Ann", "all"), ("Bob", "setup")], [("Ann", "all"), ("Bob", "all"), ("Bob", "setup")]],
    ids=["held for no time", "named twice"],
)
def test_a_role_keeps_its_choice_even_if_resource_use_does_not_spell_it_out(tmp_path, choices):
    """b has Ann from 8 to 10, so a can end at 9 only with Bob. As a has no setup, he is in no row for one."""
    plant = Plant(
        elements=["M", "N", "Ann", "Bob"],
        jobs=[("a", "M", 2), ("b", "N", 2)],
        job_resources=[*(("a", name, 1, during, "hand") for name, during in choices), ("b", "Ann")],
        products=[("A", "a", 9), ("B", "b", 10)],
        now=7,
    )
    assert starts(solve(plant, db=(db := tmp_path / "plan.duckdb"))) == {"a": 7, "b": 8}
    assert engine.risk(db, spread=0, runs=1).on_time == 1
    assert starts(solve(plant, previous=db, freeze=5)) == {"a": 7, "b": 8}
    running = plant.but(jobs=[job("a", "M", 2, remaining=1), plant.jobs[1]], now=8)
    assert starts(solve(running, previous=db)) == {"a": 8, "b": 8}


def test_a_gap_that_a_cancelled_order_leaves_stays_and_is_explained(replan):
    result = replan(QUEUE, QUEUE.but(jobs=QUEUE.jobs[::2], products=QUEUE.products[::2]))
    assert starts(result) == {"a": 4, "c": 8}
    assert {row["job_id"]: row["reason"] for row in result.rows("reasons")} == {"a": "kept", "c": "due date"}
    assert "It is kept where the previous plan had it." in str(engine.explain(result.plan, "a"))


@pytest.mark.parametrize(
    ("old", "new", "warnings"),
    [
        (QUEUE.but(now=5), QUEUE, ["earlier-now"]),
        (QUEUE.but(now=None, jobs=[job(name, "M", 2, release=5) for name in "abc"]), QUEUE.but(now=None), []),
    ],
)
def test_lateness_goes_with_its_cause(replan, old, new, warnings):
    """From 5 on, the jobs ended at 7, 9 and 11, with C late."""
    result = replan(old, new)
    assert starts(result) == {"a": 4, "b": 6, "c": 8}
    assert [each.name for each in result.plan.warnings] == warnings


def test_a_new_order_takes_a_gap(replan):
    assert starts(replan(QUEUE, rush(QUEUE, 3, 10))) == {"r": 1, "a": 4, "b": 6, "c": 8}


def test_an_order_that_is_brought_forward_moves_alone(replan):
    assert starts(replan(QUEUE, QUEUE.but(products=[*QUEUE.products[:2], ("C", "c", 3)]))) == {"c": 1, "a": 4, "b": 6}


def test_a_breakdown_moves_work_earlier_where_that_keeps_it_on_time(replan):
    result = replan(QUEUE, QUEUE.but(closures=[{"element_id": "M", "from_at": 9, "to_at": 12}]))
    assert starts(result) == {"a": 3, "b": 5, "c": 7}


def test_the_freeze_holds_at_the_price_of_lateness_and_the_summary_says_so(tmp_path):
    """r needs 5 of the 4 that are free before a. Behind the three it is 9 late; ahead of them only C is, by 1."""
    solve(QUEUE, db=(db := tmp_path / "plan.duckdb"))
    frozen = solve(plant := rush(QUEUE, 5, 6), previous=db, freeze=9)
    assert (starts(frozen), frozen.plan.warnings) == ({"a": 4, "b": 6, "c": 8, "r": 10}, [])
    assert (frozen.summary.total_lateness, frozen.summary.fresh_lateness) == (9, 1)
    assert solve(plant, previous=db).lateness == {"C": 1}
    said = run("solve", plant.write(tmp_path / "news"), "--db", db, "--from", db, "--freeze", 9).stdout
    assert "A fresh plan would have 1 of lateness in all, where this one has 9." in said


@pytest.mark.parametrize("seed", range(2))
def test_a_replan_is_measured_against_the_whole_search_of_a_fresh_solve(replan, seed):
    old = late_shop(seed, orders=120, load=0.95)
    new = old.but(jobs=[*old.jobs, ("r", "M0", 60)], products=[*old.products, ("R", "r", 60)])
    steady = replan(old, new).summary
    fresh = solve(new).summary
    assert steady.fresh_lateness == fresh.total_lateness > 0
    assert 10 * steady.total_lateness <= 11 * fresh.total_lateness


def test_a_search_leaves_the_freeze_alone(replan):
    assert starts(replan(QUEUE, rush(QUEUE, 5, 6), freeze=9, iterations=100)) == {"a": 4, "b": 6, "c": 8, "r": 10}


def test_a_running_job_stays_on_its_unit(replan):
    plant = Plant(
        elements=[element("M", units=2)], jobs=[("a", "M", 4), ("b", "M", 8)], products=[("A", "a", 4), ("B", "b", 9)]
    )
    for finished, running in ("ab", "ba"):
        old = plant.but(jobs=[(finished, "M", 4), (running, "M", 8)], products=[("A", finished, 4), ("B", running, 9)])
        new = old.but(jobs=[job(finished, "M", 4, remaining=0), job(running, "M", 8, remaining=4)], now=5)
        assert replan(old, new).schedule[running]["unit"] == solve(old).schedule[running]["unit"]


def test_a_job_whose_element_is_gone_moves_alone(replan):
    old = QUEUE.but(elements=["M", "N"], jobs=[*QUEUE.jobs, ("r", "N", 1)], products=[*QUEUE.products, ("R", "r", 9)])
    assert starts(replan(old, rush(QUEUE, 1, 9))) == {"r": 3, "a": 4, "b": 6, "c": 8}


def test_a_rush_order_takes_the_stock_of_orders_that_have_time_to_get_more(tmp_path):
    """Its last 4 cushions take 4 days, so it needs the 20 in stock, and fabric, legs and oak that others had."""
    examples.write("furniture", tmp_path / "plant")
    engine.solve(tmp_path / "plant", db := tmp_path / "plan.duckdb")
    with duckdb.connect(db) as con:
        con.execute(
            "insert into orders (order_id, item_id, quantity, due) values ('R', 'CHAIR', 24, '2027-01-15 09:00')"
        )
    assert engine.solve(db=db, previous=db).summary.late_products == 0


def test_a_job_with_a_fixed_start_is_reached_in_time_or_gives_way_to_running_work(replan):
    """a was planned at 4-6. Longer, it has to leave the freeze. Running until 7, it cannot."""
    old = Plant(elements=["M", "N"], network=[("a", "b")], products=[("B", "b", 9)], now=0)
    old = old.but(jobs=[("a", "M", 2), fixed := job("b", "N", 1, fixed_start=6)])
    assert starts(replan(old, old.but(jobs=[("a", "M", 3), fixed]), freeze=5)) == {"a": 3, "b": 6}
    result = replan(old, old.but(jobs=[job("a", "M", 2, remaining=2), fixed], now=5))
    assert (starts(result), [each.name for each in result.plan.warnings]) == ({"a": 5, "b": 7}, ["displaced-jobs"])


def test_a_job_with_a_later_date_does_not_leave_its_continuous_run(replan):
    """a is late at 0-2 and stays there, so b has to follow at once."""
    line = Plant(elements=[("L", "continuous")], jobs=[("a", "L", 2), ("b", "L", 2)], now=0)
    old, new = (line.but(products=[("A", "a", 1), ("B", "b", due)]) for due in (4, 9))
    assert starts(replan(old, new)) == {"a": 0, "b": 2}


def test_an_urgent_order_does_not_wait_because_its_delay_is_small_beside_all_other_lateness(replan):
    """Behind a, r would be 9 late, which is under a hundredth of Z's 1,010. Ahead of it, r is on time."""
    plant = Plant(
        elements=["M", "N", "Ann"],
        jobs=[("a", "M", 10), ("z", "N", 1000)],
        network=[("a", "z")],
        job_resources=[("a", "Ann")],
        products=[("Z", "z", 0, 2)],
        now=0,
    )
    rushed = plant.but(jobs=[*plant.jobs, ("r", "M", 2)], products=[*plant.products, ("R", "r", 3, 1)])
    assert starts(replan(plant, rushed)) == {"r": 0, "a": 2, "z": 12}


def test_a_new_order_is_not_frozen_into_the_idle_time_of_a_freeze(tmp_path):
    plant = Plant(elements=["M"], jobs=[("a", "M", 2)], products=[("A", "a", 10)], now=0)
    solve(plant, db=(db := tmp_path / "plan.duckdb"))
    news = plant.but(jobs=[*plant.jobs, ("b", "M", 2)], products=[*plant.products, ("B", "b", 100)])
    assert solve(news, previous=db, freeze=20).times == {"a": (8, 10), "b": (98, 100)}
