"""`engine risk`, against chances that are worked out by hand. A duration is uniform within the spread."""

import json

import duckdb
import pytest

import engine
from tests.cli.running import lines, run
from tests.support import random_plants
from tests.support.plants import Plant, at, element, job, solve

ONE = Plant(elements=["M"], jobs=[("a", "M", 100)], products=[("A", "a", 1000)])


@pytest.fixture
def risk(tmp_path):
    def of(plant, runs=300, **options):
        solve(plant, db=tmp_path / "plan.duckdb")
        return engine.risk(tmp_path / "plan.duckdb", runs=runs, **options)

    return of


def chances(found):
    return {row["product_id"]: row["on_time"] for row in found.products}


def about(chance):
    return pytest.approx(chance, abs=0.09)


def test_a_job_that_ends_at_its_due_date_is_late_half_the_time(risk):
    """It is then late by 0 to 10, and 95% of all runs end within 9."""
    found = risk(ONE)
    [row] = found.products
    assert (found.on_time, row["on_time"], row["finish_at"]) == (about(0.5), about(0.5), 1000)
    assert [float(each) for each in (row["likely_delay"], row["worst_delay"], found.safety_time)] == [
        pytest.approx(each, abs=0.8) for each in (5, 9, 9)
    ]


def test_no_job_starts_early_so_a_gain_is_lost_and_a_delay_is_not(risk):
    """B is on time if a is and then b is (1/2 x 1/2), or if b makes up for a (1/2 x 1/4)."""
    plant = ONE.but(jobs=[("a", "M", 100), ("b", "M", 100)], products=[("A", "a", 950), ("B", "b", 1000)])
    assert chances(risk(plant)) == {"A": 1, "B": about(0.375)}


def test_a_product_is_on_time_only_if_all_its_deliveries_are(risk):
    plant = Plant(elements=["M", "N"], jobs=[("a", "M", 9), ("b", "N", 9)], products=[("A", "a", 50), ("A", "b", 70)])
    assert chances(risk(plant)) == {"A": about(0.25)}


def test_a_frozen_job_waits_for_an_overrun_and_the_changeover(risk):
    """a and the changeover end just as b is frozen to start, and b is too short to make up for anything."""
    jobs = [job("a", "M", 100, family="x"), job("b", "M", 0.01, family="y", fixed_start=500)]
    products = [("A", "a", 500), ("B", "b", 505)]
    assert chances(risk(ONE.but(jobs=jobs, products=products, setups=[("M", "x", "y", 20)]))) == {
        "A": 1,
        "B": about(0.75),
    }


def test_only_the_work_after_now_varies(risk):
    """10 of its 100 are left, so it ends within 1 of its plan."""
    assert risk(ONE.but(jobs=[job("a", "M", 100, fixed_start=0)], products=[("A", "a", 101)], now=90)).on_time == 1


def test_a_run_that_may_not_pause_starts_later_when_its_last_job_must(risk):
    """b's part is late by up to 10, so the furnace starts a as much later. A has 5 to spare."""
    plant = Plant(
        elements=["M", element("F", "continuous")],
        jobs=[("part", "M", 100), ("a", "F", 0.01), ("b", "F", 0.01)],
        network=[("part", "b"), ("a", "b")],
        products=[("A", "a", 1005), ("B", "b", 1000.01)],
    )
    assert chances(risk(plant))["A"] == about(0.75)


def test_a_load_stays_together_and_takes_the_longest_of_its_times(risk):
    """It is on time if all three are. It waits up to 5 for c's part, and no job needs a load of its own."""
    plant = Plant(
        elements=["M", element("Oven", batch_capacity=3)],
        jobs=[("part", "M", 50), *(job(name, "Oven", 100, size=1) for name in "abc")],
        network=[("part", "c")],
        products=[(name.upper(), name, 1000) for name in "abc"],
    )
    found = risk(plant, target=1)
    assert len(set(chances(found).values())) == 1 and 0.03 < found.on_time < 0.16
    assert max(row["worst_delay"] for row in found.products) <= 15


def test_an_overrun_keeps_the_operator_from_the_next_job(risk):
    """As on one machine: 1/2 x 1/2 + 1/2 x 1/4."""
    plant = Plant(
        elements=["M", "N", "Ann"],
        jobs=[("a", "M", 100), ("b", "N", 100)],
        job_resources=[("a", "Ann"), ("b", "Ann")],
        products=[("A", "a", 950), ("B", "b", 1000)],
    )
    assert chances(risk(plant)) == {"A": 1, "B": about(0.375)}


def test_an_overrun_at_closing_time_costs_the_weekend(risk, tmp_path):
    """Up to 48 minutes of open time are needed before the due date, not the 64 hours of the delay."""
    plant = Plant(
        elements=[element("M", calendar_id="day")],
        shifts=[("day", "Mon-Fri", "08:00", "16:00")],
        jobs=[("a", "M", 8)],
        products=[("A", "a", at("Fri 16:00"))],
        time_unit="hours",
    )
    found = risk(plant)
    assert 64 < found.products[0]["likely_delay"] < 64.8 and 0.65 < found.safety_time <= 0.8
    said = lines(run("risk", "--db", tmp_path / "plan.duckdb", "--runs", 300).stdout)
    assert said[-1] == f'safety_time = "{round(found.safety_time * 60)} min"'


@pytest.mark.parametrize("seed", random_plants.seeds(12))
def test_with_no_spread_every_run_is_the_plan(tmp_path, seed):
    try:
        result = solve(plant := random_plants.mixed(seed), db=tmp_path / "plan.duckdb")
    except engine.InputError:
        assert random_plants.may_be_refused(plant)
        return
    found = engine.risk(tmp_path / "plan.duckdb", spread=0, runs=1)
    assert {row["product_id"]: row["worst_delay"] for row in found.products if not row["on_time"]} == result.lateness
    varied = engine.risk(tmp_path / "plan.duckdb", spread="100%", runs=5)
    assert all(0 <= row["worst_delay"] < 10**7 for row in varied.products)


def test_a_seed_repeats_and_the_plan_is_untouched(tmp_path):
    solve(ONE, db=(db := tmp_path / "plan.duckdb"))
    before = db.read_bytes()
    first, again, other = (run("risk", "--db", db, "--runs", 20, "--json", "--seed", seed).stdout for seed in (1, 1, 2))
    assert first == again != other and json.loads(first)["products"][0]["product_id"] == "A"
    assert db.read_bytes() == before


def test_bad_questions_are_refused(tmp_path):
    solve(ONE, db=(db := tmp_path / "plan.duckdb"))
    for option, value in [("--spread", "10"), ("--spread", "nan"), ("--runs", 0), ("--seed", -1), ("--target", "x")]:
        assert option in run("risk", "--db", db, option, value, code=2).stderr
    with duckdb.connect(db) as con:
        con.execute("update jobs set duration = 5")
    assert "edited after it was made" in run("risk", "--db", db, code=2).stderr


def test_the_advice_leaves_out_what_is_late_already(tmp_path):
    jobs, products = [("a", "M", 10), ("b", "N", 10)], [("A", "a", 5), ("B", "b", 50)]
    solve(Plant(elements=["M", "N"], jobs=jobs, products=products, now=0), db=(db := tmp_path / "plan.duckdb"))
    said = lines(run("risk", "--db", db, "--runs", 50).stdout)
    assert said[-4] == "The plan itself has 1 product late, so at most 50% can be on time."
    assert said[-2].startswith("For about 95% on time among the rest, set this")
