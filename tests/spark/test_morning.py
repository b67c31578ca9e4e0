"""A morning on Spark, from the folder that it replaces, is the morning on DuckDB."""

import random

import pytest

import engine
from tests.answers.test_aims import CHOOSY
from tests.decisions.plants import SHORT
from tests.morning.floor import jobs_at
from tests.morning.test_days import job_shop
from tests.report.pages import plan_of
from tests.spark.plants import assert_same
from tests.support.plants import Result, at, solve
from tests.target.streams import ORDERS_PER_DAY, next_morning, with_orders_of

pytestmark = pytest.mark.spark


def test_work_under_way_a_previous_plan_and_risk(session, tmp_path):
    plant, out, db = job_shop(random.Random(0)).but(safety_time=2), tmp_path / "results", tmp_path / "plan.duckdb"
    engine.solve(plant.write(tmp_path / "first"), spark=session, out=out)
    news = jobs_at(plant, Result(engine.solve(tmp_path / "first", db)), 18)
    news = news.but(closures=[{"element_id": "M1", "from_at": 18, "to_at": 26}]).write(tmp_path / "next")
    on_duckdb = engine.solve(news, db, previous=out, freeze=12)
    assert_same(engine.solve(news, spark=session, out=out, previous=out, freeze=12), on_duckdb)
    assert {"kept", "moved", "begun"} <= {
        each for (each,) in on_duckdb.sql("select change from job_changes").fetchall()
    }
    assert not any(engine.compare(db, out).counts.values())
    assert engine.risk(out, runs=5) == engine.risk(db, runs=5)


def test_weights_preferences_and_changeover_time(session, tmp_path):
    db = tmp_path / "plan.duckdb"
    engine.solve(CHOOSY.but(alternatives=[("a", "<N>", 4)]).write(tmp_path / "first"), db).close()
    plant = CHOOSY.write(tmp_path / "next")
    on_spark = engine.solve(plant, spark=session, out=tmp_path / "results", previous=db)
    assert (on_spark.summary.weighted_lateness, on_spark.summary.total_changeover) == (5, 3)
    assert_same(on_spark, engine.solve(plant, previous=db))


def test_a_target_and_a_stream_of_orders(session, tmp_path):
    plant, db = with_orders_of(0), tmp_path / "plan.duckdb"
    plant = next_morning(plant, solve(plant, db=db), day=1).write(tmp_path / "next")
    on_spark = engine.solve(plant, spark=session, out=tmp_path / "results", previous=db)
    assert on_spark.sql("select count(*) from arrivals").fetchall() == [(ORDERS_PER_DAY,)]
    assert_same(on_spark, engine.solve(plant, previous=db))


def test_pins_overtime_and_the_causes_of_lateness(session, tmp_path):
    """One pin is kept, one is at a closed time, and one follows its lot into a work order."""
    db = plan_of(SHORT, tmp_path)
    released = {"work_order_id": "W", "item_id": "PEG", "quantity": 1, "order_id": "C"}
    pins = [("A/BOX/10", "Saw", at("Mon 09:00")), ("B/BOX/10", None, at("Wed 20:00")), "C/PEG/10"]
    overtime = [(name, at("Sat 08:00"), at("Sat 10:00")) for name in ("Saw", "Ann")]
    plant = SHORT.but(wip=[released], pins=pins, overtime=overtime).write(tmp_path / "next")
    on_spark = engine.solve(plant, spark=session, out=tmp_path / "results", previous=db)
    assert on_spark.sql("select job_id, problem from pinned_jobs order by pin_number").fetchall() == [
        ("A/BOX/10", None),
        ("B/BOX/10", "closed"),
        ("W/10", None),
    ]
    assert on_spark.sql("select cause from order_status where order_id = 'B'").fetchall() == [("pin",)]
    assert_same(on_spark, engine.solve(plant, previous=db))
