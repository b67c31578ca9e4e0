"""The dairy sample has every limit and every choice, and each command works on its plan."""

from pathlib import Path

import pytest

import engine
from tests.store.plans import rows
from tests.support.plants import Plant, Result
from tests.support.walker import violations

DAIRY = Path(__file__).parents[2] / "fixtures" / "samples" / "dairy"


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    path = tmp_path_factory.mktemp("dairy") / "plan.duckdb"
    engine.solve(DAIRY, path).close()
    return path


def assert_is_sound(plan):
    result = Result(plan)
    assert violations(Plant.behind(plan), result.schedule, result.holds) == []


def test_only_the_order_that_is_due_before_yoghurt_can_ferment_is_late(db):
    plan = engine.solve(db, previous=db)
    assert_is_sound(plan)
    assert list(Result(plan).lateness) == ["D110"]
    assert {kind for (kind,) in plan.sql("select choice from choices").fetchall()} == {"buy", "route", "part shipment"}
    assert (plan.warnings, plan.sql("from job_changes where change <> 'kept'").fetchall()) == ([], [])


@pytest.mark.parametrize("options", [{"iterations": 300}, {"objective": "changeover"}, {"when_late": "fewest"}])
def test_a_search_keeps_the_limits(options):
    assert_is_sound(engine.solve(DAIRY, **options))


def test_no_batch_enters_a_vat_in_which_another_batch_stands(db):
    stays = "select job_id, unit, held.start_at, held.finish_at from resource_use as held join schedule using (job_id)"
    clashes = f"""
        with stays as ({stays} where held.element_id = 'Vat')
        select count(*) filter (one.unit = other.unit), count(*) from stays as one join stays as other
        on one.job_id < other.job_id and one.start_at < other.finish_at and other.start_at < one.finish_at"""
    [(in_one_vat, side_by_side)] = rows(db, clashes)
    assert (in_one_vat, side_by_side > 0) == (0, True)


def test_margins_keep_the_limits():
    assert_is_sound(engine.solve(DAIRY, settings={"on_time_target": "90%"}))


def test_a_what_if_keeps_the_limits(db):
    with engine.Scenario(db) as scenario:
        scenario.close_element("Cup filler", "2027-02-05 05:00", "2027-02-05 21:00")
        assert scenario.compare().late_products == 1
        assert_is_sound(scenario.whole_plan())
        scenario.add_order("BUTTER", 900, "2027-02-03 12:00")
        assert scenario.compare().late_products == 1
        assert scenario.sql("select choice from choices where order_id = 'NEW-1'").fetchall() == [("buy",)]


def test_with_no_spread_the_risk_is_that_of_the_plan(db):
    assert [row["product_id"] for row in engine.risk(db, spread=0, runs=2).products if row["on_time"] < 1] == ["D110"]


def test_a_promise_leaves_time_for_fermenting(db):
    promised = engine.promise(db, "PLAIN PAIL", 100)
    assert promised.due > promised.now.replace(hour=10)


def test_the_advice_names_nothing_for_an_order_that_only_fermenting_makes_late(db):
    assert engine.advise(db).remedies == []


def test_explain_tells_each_choice(db):
    assert "by hand" in str(engine.explain(db, "D104"))
    assert "bought" in str(engine.explain(db, "D105"))
    assert "ship ahead" in str(engine.explain(db, "D110"))
