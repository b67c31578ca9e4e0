"""A column of the user's own keeps its name and values when ours of that name comes later."""

import duckdb
import pytest

import engine
from tests.loaders.plants import write


@pytest.mark.parametrize(
    ("value", "settings"), [("a bit", {}), ("2", {"columns": {"jobs": {"remaining": ""}}})], ids=["text", "unmapped"]
)
def test_it_is_the_users_in_the_plan_and_ours_is_empty_for_every_command(tmp_path, value, settings):
    (plant := tmp_path / "plant").mkdir()
    write(plant, {"jobs.csv": f"job_id,element_id,duration,remaining\nA,M,5,{value}\n"})
    db = tmp_path / "plan.duckdb"
    for source, given in ((plant, settings), (None, {})):
        plan = engine.solve(source, db, now=0, settings=given)
        with duckdb.connect(db, read_only=True) as stored:
            for sql in (plan.sql, stored.sql):
                assert sql("select columns('remaining.*') from jobs").fetchall() == [(value,)]
                assert sql("select job_id, start_at from dispatch_list").fetchall() == [("A", 95)]
                assert len(sql("from reasons").fetchall()) == 1
        assert engine.verify(db) == []
        assert str(engine.explain(plan, "A")) == str(engine.explain(db, "A"))
    assert engine.write_report(db, tmp_path / "plan.html").size > 0
