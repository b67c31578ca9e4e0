"""Each command takes what a solve has stored."""

import duckdb
import pytest

import engine
from engine import examples
from tests.cli.running import run
from tests.orders.plants import NOW, WEEKDAYS, day, write


@pytest.mark.parametrize("name", [name for name in examples.NAMES if not name.endswith("workbook")])
def test_the_stored_plan_of_a_sample_is_a_plant_and_a_start(name, tmp_path):
    examples.write(name, tmp_path / "plant")
    engine.solve(tmp_path / "plant", db := tmp_path / "plan.duckdb")
    assert "jobs kept, none moved." in run("solve", "--db", db, "--from", db).stdout


def test_a_running_step_is_no_edit_of_the_jobs(tmp_path):
    """W runs from 08:00 to 10:00, so one more piece is done at 11:00."""
    tables = {"routings": ["A,10,M1,1"], "orders": ["O,A,2,2027-01-04 10:00"], "wip": [f"W,A,2,10,,{NOW}"]}
    plant = write(tmp_path / "plant", NOW, 'timezone = "Asia/Tokyo"', **WEEKDAYS, **tables)
    engine.load(plant, db := tmp_path / "plan.duckdb")
    engine.solve(db=db)
    assert engine.promise(db, "A", 1).due.replace(tzinfo=None) == day(4, 11)
    with duckdb.connect(db) as con:
        con.execute("delete from wip")
    assert engine.load(db, tmp_path / "without.duckdb") == []
    with duckdb.connect(db) as con:
        con.execute("update jobs set fixed_start = fixed_start + interval 1 hour")
    assert "cannot be frozen" in run("solve", "--db", db, code=2).stderr
