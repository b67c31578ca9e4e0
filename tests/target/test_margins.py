"""`on_time_target` with no stream of orders, against margins and chances that are worked out by hand.

A duration is uniform within the spread. So a job of 100 with a margin of m is on time with a chance of 1/2 + m/20.
"""

import math

import pytest

import engine
from tests.support.figures import checked
from tests.support.plants import Plant, at, element, job, refusal, solve

ONE = Plant(elements=["M"], jobs=[("a", "M", 100)], products=[("A", "a", 1000)], on_time_target="95%")


def margin(result, job_id="a"):
    return float(result.schedule[job_id]["earliness"])


def chances(result):
    return {
        row["product_id"]: row["on_time_chance"] and float(row["on_time_chance"]) for row in result.rows("deliveries")
    }


def about(chance):
    return pytest.approx(chance, abs=0.03)


@pytest.mark.parametrize(("target", "wanted"), [("95%", 9), ("75%", 5)])
def test_one_job_gets_the_margin_of_its_target(target, wanted):
    result = checked(ONE.but(on_time_target=target))
    assert wanted - 0.3 <= margin(result) <= wanted + (10 - wanted) / 2
    assert chances(result) == {"A": about(0.5 + margin(result) / 20)}
    assert float(result.summary.on_time_chance) == chances(result)["A"]


@pytest.mark.parametrize("target", [None, 0])
def test_with_no_target_the_plan_has_no_margin_and_no_chances(target):
    result = solve(ONE.but(on_time_target=target, spread="20%", downtime="5%"))
    assert (result.times, chances(result), result.summary.on_time_chance) == ({"a": (900, 1000)}, {"A": None}, None)


def test_an_elements_own_spread_takes_the_place_of_the_setting():
    elements = [element("M", spread="40%"), element("N", spread=0), "O"]
    jobs = [("a", "M", 100), ("b", "N", 100), ("c", "O", 100)]
    products = [(name.upper(), name, 1000) for name in "abc"]
    result = solve(ONE.but(elements=elements, jobs=jobs, products=products, spread="20%"))
    assert [margin(result, name) for name in "abc"] == [pytest.approx(each, rel=0.08) for each in (36, 0, 18)]


def test_a_long_route_gets_more_margin_than_a_short_one_but_less_than_its_steps_together():
    """Nine steps are off by a standard deviation of 3 x 5.8 in all, so the route needs some 28 for 95%, and not 81."""
    steps = [f"s{number}" for number in range(9)]
    plant = ONE.but(
        elements=["M", *steps],
        jobs=[("a", "M", 100), *((name, name, 100) for name in steps)],
        network=list(zip(steps, steps[1:], strict=False)),
        products=[("A", "a", 1000), ("LONG", steps[-1], 1000)],
    )
    result = checked(plant)
    assert 24 <= 100 - result.times["s0"][0] <= 50
    assert margin(result) < 15


def test_a_queue_starts_early_enough_for_the_overruns_of_all_its_jobs():
    """The same nine steps, as jobs that wait for one machine and are all due at 1000."""
    names = [f"j{number}" for number in range(9)]
    result = checked(
        ONE.but(jobs=[(name, "M", 100) for name in names], products=[(name, name, 1000) for name in names])
    )
    assert 24 <= 100 - result.summary.first_start <= 50


def test_breakdowns_lower_the_chance_of_a_job_that_cannot_start_sooner():
    """A machine that is down for 10% of the time has a repair of 20 after each 180 of work, on average."""
    result = solve(ONE.but(now=900, spread=0, downtime="10%", repair_time=20))
    assert (result.times["a"], chances(result)) == ((900, 1000), {"A": about(math.exp(-100 / 180))})


def test_the_setting_downtime_spares_a_supplier_and_a_column_does_not():
    sure = ONE.but(elements=[element("M", "unlimited")], spread=0, downtime="10%", repair_time=20)
    assert margin(solve(sure)) == 0
    assert margin(solve(sure.but(elements=[element("M", "unlimited", downtime="10%")]))) > 20


def test_an_element_that_is_always_down_and_may_take_twice_as_long():
    assert chances(solve(ONE.but(now=0, elements=[element("M", downtime="100%", spread="100%")])))["A"] < 0.05


def test_a_margin_is_open_time():
    """The job is due as the machine opens on Monday, so its margin of 54 minutes lies on Friday."""
    plant = ONE.but(
        time_unit="hours",
        elements=[element("M", calendar_id="day")],
        shifts=[("day", "Mon-Fri", "08:00", "16:00")],
        jobs=[("a", "M", 10)],
        products=[("A", "a", at("Mon 08:00", week=1))],
    )
    assert at("Fri 15:00") <= checked(plant).times["a"][1] <= at("Fri 15:08")


def test_a_frozen_job_stays_and_has_the_chance_of_its_place():
    result = checked(ONE.but(jobs=[job("a", "M", 100, fixed_start=895)]))
    assert (result.times["a"], chances(result)) == ((895, 995), {"A": about(0.75)})


def test_safety_time_stays_where_it_is_more_than_the_margin():
    assert solve(ONE.but(safety_time=50)).times["a"] == (850, 950)


def test_a_late_product_does_not_keep_the_others_from_their_margins():
    plant = ONE.but(elements=["M", "N"], jobs=[("a", "M", 100), ("b", "N", 100)], now=0)
    result = checked(plant.but(products=[("A", "a", 1000), ("B", "b", 50)]))
    assert (result.lateness, chances(result)["B"]) == ({"B": 50}, 0)
    assert chances(result)["A"] >= 0.93


def test_a_replan_wins_margin_back_when_there_is_room(tmp_path):
    db = tmp_path / "plan.duckdb"
    closed = ONE.but(now=0, closures=[{"element_id": "M", "from_at": 0, "to_at": 900}])
    assert chances(solve(closed, db=db)) == {"A": about(0.5)}
    assert 8.7 <= margin(solve(ONE.but(now=0), previous=db)) <= 10


@pytest.mark.parametrize(("freeze", "has_moved"), [(None, True), (950, False)])
def test_a_new_target_moves_no_job_within_the_freeze(tmp_path, freeze, has_moved):
    solve(ONE.but(now=0, on_time_target=None), db=(db := tmp_path / "plan.duckdb"))
    assert (margin(solve(ONE.but(now=0), previous=db, freeze=freeze)) > 0) == has_moved


def test_risk_takes_its_settings_from_the_plan(tmp_path):
    """With a spread of 20% and a margin of m, the chance is 1/2 + m/40."""
    result = solve(ONE.but(spread="20%", on_time_target="80%"), db=(db := tmp_path / "plan.duckdb"))
    found = engine.risk(db, runs=2000)
    assert (found.spread, found.target, found.on_time) == (0.2, 0.8, about(0.5 + margin(result) / 40))
    assert engine.risk(db, spread="10%").on_time == 1


def test_risk_simulates_breakdowns(tmp_path):
    solve(ONE.but(on_time_target=None, now=900, spread=0, downtime="10%", repair_time=20), db=tmp_path / "plan.duckdb")
    found = engine.risk(tmp_path / "plan.duckdb", runs=2000)
    assert (found.has_downtime, found.on_time) == (True, about(math.exp(-100 / 180)))


@pytest.mark.parametrize("name", ["on_time_target", "spread", "downtime"])
@pytest.mark.parametrize("value", ["150%", "-1%", "much"])
def test_a_share_that_cannot_be_is_refused(name, value):
    message = refusal(ONE.but(**{name: value}))
    assert "plant.toml" in message and name in message


def test_a_product_that_has_become_hopeless_moves_no_other_work(tmp_path):
    names, db = "abcde", tmp_path / "plan.duckdb"
    jobs, products = [(name, name, 100) for name in names], [(name, name, 1000) for name in names]
    plant = ONE.but(elements=list(names), jobs=jobs, products=products, now=0)
    before = solve(plant, db=db).times
    after = solve(plant.but(closures=[{"element_id": "a", "from_at": 0, "to_at": 2000}]), previous=db).times
    assert after == before | {"a": (2000, 2100)}
