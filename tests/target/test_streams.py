"""Replans that have seen new orders come keep room for more."""

import numpy as np
import pytest

from engine.search.protect.stream import Stream
from tests.support.plants import Plant, at, job, product, solve
from tests.target.streams import DAY, ORDERS_PER_DAY, next_morning, with_orders_of

DAYS = 4


@pytest.fixture(scope="module")
def fifth_morning(tmp_path_factory):
    """The plant, its plan, and the folder that has each morning's plan."""
    folder, plant = tmp_path_factory.mktemp("mornings"), with_orders_of(0)
    result = solve(plant, db=folder / "0.duckdb")
    for day in range(1, DAYS + 1):
        plant = next_morning(plant, result, day)
        result = solve(plant, db=folder / f"{day}.duckdb", previous=folder / f"{day - 1}.duckdb")
    return plant, result, folder


def test_each_replan_hands_on_the_arrivals_of_those_before(fifth_morning):
    plant, result, _ = fifth_morning
    seen = {row["product_id"]: (row["unseen_at"], row["seen_at"], row["due_at"]) for row in result.rows("arrivals")}
    days = {row["product_id"]: int(row["product_id"].split("-")[0]) for row in plant.products[ORDERS_PER_DAY:]}
    dues = {row["product_id"]: row["due"] for row in plant.products}
    assert seen == {order: ((day - 1) * DAY, day * DAY, dues[order]) for order, day in days.items()}


def test_work_that_is_due_in_the_coming_weeks_starts_sooner_than_in_a_plan_that_expects_no_orders(fifth_morning):
    plant, result, _ = fifth_morning
    launches = [row["job_id"] for row in plant.jobs[-3 * ORDERS_PER_DAY :: 3]]
    with_room, without = (sum(each.times[name][0] for name in launches) for each in (result, solve(plant)))
    assert (without - with_room) / len(launches) > DAY / 4
    assert result.lateness == {} and result.summary.on_time_chance >= 0.95


def test_a_replan_with_no_news_changes_nothing(fifth_morning, tmp_path):
    plant, result, folder = fifth_morning
    previous = folder / f"{DAYS}.duckdb"
    for _ in range(3):
        assert solve(plant, db=tmp_path / "again.duckdb", previous=previous).times == result.times
        previous = tmp_path / "again.duckdb"


def test_the_objective_changeover_keeps_its_order(tmp_path):
    """Twelve new jobs of two families have time to spare, so one changeover is enough."""
    jobs = [job(f"j{number}", "M", 10, family="xy"[number % 2]) for number in range(13)]
    products = [(f"P{number}", f"j{number}", 2000 + 100 * number) for number in range(13)]
    plant = Plant(elements=["M"], setups=[("M", "x", "y", 5), ("M", "y", "x", 5)], now=0, objective="changeover")
    solve(plant.but(jobs=jobs[:1], products=products[:1]), db=(db := tmp_path / "plan.duckdb"))
    result = solve(plant.but(jobs=jobs, products=products, now=480, on_time_target="95%"), previous=db)
    assert (len(result.rows("arrivals")), result.summary.total_changeover) == (12, 5)


def test_the_jobs_within_a_freeze_keep_their_times(fifth_morning):
    plant, result, folder = fifth_morning
    later = solve(next_morning(plant, result, DAYS + 1), previous=folder / f"{DAYS}.duckdb", freeze=DAY)
    within = {name: times for name, times in result.times.items() if 0 <= times[0] - (DAYS + 1) * DAY < DAY}
    assert within and within.items() <= later.times.items()


def test_a_step_stays_a_later_step_when_the_export_leaves_out_the_steps_before(tmp_path):
    jobs, db = [("a", "M", 5), ("b", "M", 5), ("c", "M", 5)], tmp_path / "plan.duckdb"
    plant = Plant(elements=["M"], jobs=jobs[:2], network=[("a", "b")], products=[("B", "b", 99)], now=0)
    plant = plant.but(on_time_target="95%")
    assert [row["job_id"] for row in solve(plant, db=db).rows("first_steps")] == ["a"]
    later = plant.but(jobs=jobs[1:], network=[], products=[("B", "b", 99), ("C", "c", 150)])
    assert [row["job_id"] for row in solve(later, previous=db).rows("first_steps")] == ["c"]


@pytest.mark.parametrize(("weeks", "remembered"), [(12, ["B"]), (13, [])])
def test_an_arrival_is_forgotten_after_90_days(tmp_path, weeks, remembered):
    due, db = at("Fri 12:00", week=20), tmp_path / "plan.duckdb"
    plant = Plant(elements=["M"], jobs=[("a", "M", 5)], products=[("A", "a", due)], now=at("Mon 08:00"))
    solve(plant, db=db)
    plant = plant.but(jobs=[*plant.jobs, ("b", "M", 5)], products=[*plant.products, ("B", "b", due)])
    solve(plant.but(now=at("Tue 08:00")), db=db, previous=db)
    later = solve(plant.but(now=at("Tue 08:00", week=weeks)), previous=db)
    assert [row["product_id"] for row in later.rows("arrivals")] == remembered


def test_no_order_counts_as_new_when_all_the_ids_have_changed(tmp_path):
    solve(with_orders_of(0), db=(db := tmp_path / "plan.duckdb"))
    assert solve(with_orders_of(1), previous=db).rows("arrivals") == []


@pytest.mark.parametrize(("orders", "open_products", "share"), [(9, 9, None), (20, 40, 0.5), (20, 100, None)])
def test_a_stream_is_ten_orders_or_more_that_account_for_a_quarter_of_the_open_ones(orders, open_products, share):
    """Orders with a notice of 10 that came within a time of 10 are all still open."""
    stream = Stream.of(np.full(orders, 10), watched=10, open_products=open_products)
    assert (stream and stream.share) == share


@pytest.mark.parametrize("column", ["priority", "late_weight"])
@pytest.mark.parametrize("urgent", ["A", "B"])
def test_of_two_new_orders_that_cannot_both_be_on_time_the_less_urgent_is_late(tmp_path, urgent, column):
    """A and B each take 4 hours on the one saw, and both are due in 4 hours. Ten more orders make a stream."""
    first = Plant(elements=["Saw"], jobs=[("z", "Saw", 1)], products=[("z", "z", 400)], now=0, on_time_target="95%")
    solve(first, db=tmp_path / "plan.duckdb")
    of_urgent, of_other = (1, 2) if column == "priority" else (10, 1)
    rivals = [product(name, name, 5, **{column: of_urgent if name == urgent else of_other}) for name in "AB"]
    later = [product(f"n{number}", f"n{number}", 48 + 24 * number) for number in range(10)]
    jobs = [*first.jobs, ("A", "Saw", 4), ("B", "Saw", 4), *((row["job_id"], "Saw", 1) for row in later)]
    plant = first.but(jobs=jobs, products=[*first.products, *rivals, *later], now=1)
    [other] = {"A", "B"} - {urgent}
    assert solve(plant, previous=tmp_path / "plan.duckdb").lateness == {other: 4}
