"""Spark gives the plans, the errors and the violations that DuckDB gives."""

import gc
import tempfile

import numpy as np
import pytest

import engine
import loaders
from engine import orders, pipeline
from engine.backends.duck import Duck
from engine.base.clock import Clock
from engine.base.database import connect
from engine.check import violations
from engine.method.improvement import Search
from loaders import InputError, Settings
from loaders.schema import TABLES
from tests.cli.running import run
from tests.spark.plants import FIXTURES, as_parquet, assert_same, drawn, fixtures, floors, merged
from tests.support.plants import Plant, at, element, job

pytestmark = pytest.mark.spark
FURNITURE = FIXTURES / "samples" / "furniture"
DAIRY = FIXTURES / "samples" / "dairy"
MOULDING = FIXTURES / "samples" / "moulding"


def refusals(session, plant, **options):
    """The problems on Spark, which must be those on DuckDB."""
    found = []
    for more in ({"spark": session, **options}, {}):
        with pytest.raises(InputError) as caught:
            engine.solve(plant, **more)
        found.append(sorted(map(str, caught.value.problems)))
    assert found[0] == found[1]
    return "\n".join(found[0])


@pytest.mark.usefixtures("by_window_queries")
def test_numeric_plants_and_a_plan_with_no_folder(session, tmp_path, monkeypatch):
    plant = merged([*fixtures(dated=False), *drawn(18, "numeric")]).write(tmp_path / "plant")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    session.sql("select 1 as mine").createOrReplaceTempView("jobs")
    settings = session.conf.getAll
    plan = engine.solve(plant, spark=session)
    assert_same(plan, engine.solve(plant))
    assert (session.table("jobs").columns, session.conf.getAll) == (["mine"], settings)
    assert len(list(tmp_path.iterdir())) == 2
    del plan
    gc.collect()
    assert list(tmp_path.iterdir()) == [plant]


@pytest.mark.usefixtures("by_window_queries")
def test_dated_plants_that_are_repaired_and_improved(session, tmp_path):
    plant = merged([*fixtures(dated=True), *drawn(9, "dated")], now=at("Mon 18:00")).write(tmp_path)
    search = {"iterations": 50, "seed": 3, "objective": "earliness"}
    plan = engine.solve(plant, spark=session, **search)
    assert_same(plan, engine.solve(plant, **search))
    assert plan.summary.late_products > 0
    assert plan.summary.total_earliness != engine.solve(plant).summary.total_earliness


def test_the_rules_of_the_shop_floor(session, tmp_path):
    plant = merged(floors(8), now=at("Mon 18:00")).write(tmp_path)
    plan = engine.solve(plant, spark=session)
    assert_same(plan, engine.solve(plant))
    assert plan.sql("from resource_use").fetchall() and plan.sql("from schedule where load > 0").fetchall()
    assert_same(engine.solve(MOULDING, spark=session), engine.solve(MOULDING))


def test_the_limits_of_a_process_and_the_choices(session):
    plan = engine.solve(DAIRY, spark=session)
    assert_same(plan, engine.solve(DAIRY))
    assert all(plan.sql(f"from {table}").fetchall() for table in ("choices", "co_product_lots", "crew_use"))


def test_orders_from_the_command_line_and_a_run_that_fails(session, tmp_path):
    out, now = tmp_path / "week [1] {a,b} 50% #é", "2027-03-01 08:00"
    assert "Overdue purchases" in run("solve", FURNITURE, "--now", now, "--spark", "local[2]", "--out", out).output
    with engine.store.open_tables(out) as con:
        expected = engine.solve(FURNITURE, now=now)
        assert_same(engine.Plan(expected.summary, expected.settings, expected.warnings, con), expected)
    run("check", "--db", out)
    run("export", tmp_path / "plan.xlsx", "--db", out)
    assert str(expected.summary.jobs) in run("query", "select count(*) from schedule", "--db", out).output

    before = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    clash = [job(name, "M", 5, fixed_start=1) for name in "abc"]  # Only an executor finds this one.
    plant = Plant(elements=[element("M", units=2)], jobs=clash, products=[("P", name, 9) for name in "abc"])
    assert "overlap" in refusals(session, plant.frames(), out=out)
    assert {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()} == before


def test_faults_in_slices_of_parquet_have_their_file_row_and_column(session, tmp_path, in_slices):
    odd = ("a\\'${env:HOME}", "\U0001f527")
    jobs = [job(f"j{number}", "M", "1") for number in range(100)] + [job(name, "M", "1") for name in odd]
    jobs[45]["duration"], jobs[95]["element_id"] = "long", "N"
    jobs[5]["release"], jobs[97]["release"] = "03/04/2027", "25/04/2027"  # One slice settles another's date.
    jobs[97]["fixed_start"] = "2027-04-01"
    plant = Plant(
        elements=["M", element("once", "1")],
        jobs=[*jobs, job("j3", "once", "1"), job("idle", "once", "1")],
        network=[odd, odd[::-1], (odd[0], "j0"), (None, None), ("j1", "j1000"), ("k1", "j1")],
        products=[("P", f"j{number}", at("Fri 12:00")) for number in (*range(101), 7)],
        alternatives=[("j1", "M", 2), ("j1", "M", 2), ("j2", "O", 1), ("k2", "M", 1)],
    )
    found = refusals(session, as_parquet(plant, tmp_path))
    for words in ("jobs/, row 46, column duration", "jobs/, row 96, column element_id", "network.parquet, row 5"):
        assert words in found
    assert "form a cycle" in found


def spark_beside(session, local, folder):
    from engine.backends.spark import Spark

    return Spark(session, local.clock, folder)


def test_the_check_finds_the_same_violations(session, tmp_path):
    con = connect()
    plant = loaders.load(con, FURNITURE)
    local = Duck(con, Clock(plant.settings))
    pipeline.prepare(local, local, plant).plan(Search(objective=None, budget=None))
    tables = pipeline.conclude(local, plant)
    pipeline.summarise(local, local, plant, strict=False)
    con.execute("""
        update elements set min_idle = 1000 where kind is distinct from 'unlimited';
        update schedule set start_at = start_at - interval 30 hours where rowid % 3 = 0;
        update schedule set job_id = 'stray' where rowid = 1;
        update deliveries set lateness = 1;
        update purchases set quantity = quantity / 2 where rowid % 2 = 0;
        update work_orders set quantity = quantity * 3 where rowid = 0
    """)
    db = spark_beside(session, local, tmp_path)
    db.adopt(local, {*TABLES, *orders.MADE, *tables})
    expected = violations(local, plant)
    assert len({each.rule for each in expected}) > 6
    assert violations(db, plant, local=local) == expected


def test_appended_rows_are_all_kept_in_few_files(session, tmp_path):
    local = Duck(connect(), Clock(Settings()))
    local.con.execute("create table bounds as select 0::bigint as first_start")
    db = spark_beside(session, local, tmp_path)
    db.adopt(local, ["bounds"])
    db.create("parts/least_bound")
    for number in range(1, 10):
        db.register("bounds", {"first_start": np.array([number])})
        db.append("least_bound", "parts/least_bound")
    files = [str(file) for file in db.tables.files("least_bound")]
    assert local.con.read_parquet(files).order("first_start").fetchall() == [(number,) for number in range(10)]
    assert len(files) <= 4


def test_a_second_master_is_refused(session, tmp_path):
    with pytest.raises(InputError, match=r"already running here, on local\[2\]"):
        engine.solve(FURNITURE, spark="local[1]", out=tmp_path / "out")
    assert list(tmp_path.iterdir()) == []
