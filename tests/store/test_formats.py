"""What any release stored still opens, whole."""

import lzma
from pathlib import Path

import duckdb
import pytest

import engine
from engine.version import FORMAT_VERSION

STORED = Path(__file__).parents[2] / "fixtures" / "stored"
PLANS = sorted(STORED.glob("format-*/*.duckdb.xz"))


def contents(db):
    with duckdb.connect(db, read_only=True) as con:
        tables = {name: con.table(name) for (name,) in con.execute("show tables").fetchall()}
        return {name: (set(table.columns), len(table.fetchall())) for name, table in tables.items()}


def test_every_format_has_stored_plans():
    assert {plan.parent.name for plan in PLANS} == {f"format-{each}" for each in range(1, FORMAT_VERSION + 1)}


@pytest.mark.parametrize("stored", PLANS, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_a_stored_plan_is_checked_explained_and_solved_again(stored, tmp_path):
    db = tmp_path / "plan.duckdb"
    db.write_bytes(lzma.decompress(stored.read_bytes()))
    before = contents(db)
    assert engine.verify(db) == []
    assert engine.write_report(db, tmp_path / "plan.html").size > 0
    plan = engine.solve(stored.parent / stored.name.partition(".")[0])
    [(product,)] = plan.sql("select min(product_id) from products").fetchall()
    assert product in str(engine.explain(db, product))

    previous = db if "job_changes" in before else None
    assert engine.solve(db=db, previous=previous).summary.jobs == plan.summary.jobs == before["jobs"][1]
    after = contents(db)
    assert {name for name, (columns, _) in before.items() if not columns <= after[name][0]} == set()
    assert after["my_notes"] == before["my_notes"]
    assert [after[name][1] for name in ("my_jobs", "jobs")] == [before[name][1] for name in ("my_jobs", "jobs")]
