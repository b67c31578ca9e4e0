"""What must hold for any plant, on random ones with all the features together. Every solve also runs the check."""

import shutil
from datetime import timedelta

import duckdb
import pytest

import engine
from benchmarks.shop_floor import NotReportable, work_until
from engine.store import catalog
from tests.morning.random_shops import NOW, ShopDraw
from tests.process.random_shops import ProcessShopDraw
from tests.support.plants import Plant, Result
from tests.support.random_plants import seeds
from tests.support.walker import violations

NOT_IN_A_FRESH_PLAN = ("job_changes", "product_changes", "arrivals", "first_steps")
DELIVERIES = "select order_id, item_id, due, finish_at from order_lines inner join schedule using (job_id)"


def contents(result):
    names = (each.name for each in (*catalog.INPUTS, *catalog.RESULTS) if each.name not in NOT_IN_A_FRESH_PLAN)
    # A replan learns from the previous plan when a finished step ended, and so need not warn of that.
    tables = {name: result.rows(name) for name in names if name != "warnings"}
    return tables | {"summary": [row | {"fresh_lateness": None} for row in tables["summary"]]}


def deliveries(result):
    return {tuple(line): finish for *line, finish in result.plan.sql(DELIVERIES).fetchall()}


def next_morning(db, plant, rng):
    """Books the work until a later time in the file `plant`, and returns that time. None if wip could not report it."""
    for hours in rng.sample([3, 21, 24, 45, 70, 141], 4):
        try:
            work_until(db, now := NOW + timedelta(hours=hours), plant)
        except NotReportable:
            continue
        return now
    return None


def has_open_orders(plant):
    with duckdb.connect(plant) as con:
        return bool(con.execute("from orders where status is null").fetchall())


def assert_keeps_to_the_bounds(claimed, found):
    """The two plans have the same jobs."""
    assert found.total_lateness >= claimed.lateness_bound
    if claimed.optimal and not found.late_products:
        assert found.first_work_at <= claimed.first_work_at


DRAWS = [*((ShopDraw, seed) for seed in seeds(8)), *((ProcessShopDraw, seed) for seed in seeds(4))]


@pytest.mark.parametrize(("kind", "seed"), DRAWS)
def test_a_plant_is_planned_and_stays_planned(tmp_path, kind, seed):
    """A plant with an odd seed is also searched, and one with an even seed also gets news."""
    draw = kind(seed)
    folder = draw.plant().write(tmp_path / "plant")
    db = tmp_path / "plan.duckdb"
    first = Result(engine.solve(folder, db))
    assert violations(Plant.behind(first.plan), first.schedule, first.holds) == []

    again = Result(engine.solve(folder, previous=db, freeze=draw.sometimes("1d", share=0.5)))
    assert contents(again) == contents(first), "A replan with no news has changed something."

    morning = tmp_path / "morning.duckdb"
    now = next_morning(db, morning, draw.rng)
    if now and has_open_orders(morning):
        later = Result(engine.solve(morning, now=now, previous=db))
        assert deliveries(later).items() <= deliveries(first).items(), "A day that went to plan has changed a delivery."
    else:
        now = NOW + timedelta(hours=21)
        shutil.copyfile(db, morning)

    if seed % 2:
        searched = engine.solve(folder, iterations=150, when_late=draw.sometimes("fewest"), seed=seed).summary
        assert_keeps_to_the_bounds(first.summary, searched)
        assert_keeps_to_the_bounds(searched, first.summary)
        return
    with duckdb.connect(morning) as con:
        for statement in draw.news():
            con.execute(statement)
    with_news = Result(engine.solve(morning, now=now, previous=db, freeze=draw.sometimes("1d", share=0.5)))
    assert violations(Plant.behind(with_news.plan), with_news.schedule, with_news.holds) == []
