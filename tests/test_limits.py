"""--memory and --threads bound a solve, and never change its plan."""

import os
import threading
import time

import pytest

import engine
from engine.base import database, threads
from engine.store import open_plan
from tests.cli.running import run
from tests.support.plants import solve
from tests.support.random_plants import may_be_refused, mixed, seeds

SPILLING = "create table memory.main.big as select hash(range) as a, hash(range + 1) as b from range(8000000)"


@pytest.fixture
def plant(tmp_path):
    run("example", tmp_path / "plant", "--name", "tiny")
    return tmp_path / "plant"


def setting(plan, name):
    return plan.sql(f"select current_setting('{name}')").fetchall()[0][0]


@pytest.mark.parametrize("memory", ["1GiB", "1024 mib", "1,00 Gi", 2**30])
def test_the_limits_reach_the_database(plant, memory):
    plan = engine.solve(plant, memory=memory, threads=1)
    assert (setting(plan, "memory_limit"), setting(plan, "threads")) == ("1.0 GiB", 1)
    assert threads.limit() is None


@pytest.mark.parametrize(("option", "value"), [("memory", 4), ("memory", "lots"), ("memory", "1MB"), ("threads", 0)])
def test_a_bad_limit_is_refused(plant, option, value):
    assert f"--{option} is " in run("solve", plant, "--db", plant / "p.duckdb", f"--{option}", value, code=2).output


def test_a_search_by_iterations_gives_the_same_plan_on_one_thread():
    plant = next(plant for seed in seeds(24) if not may_be_refused(plant := mixed(seed)))
    options = {"iterations": 200, "objective": "earliness"}
    assert solve(plant, threads=1, memory="200MB", **options).schedule == solve(plant, **options).schedule


def test_a_pool_keeps_to_the_limit():
    with threads.limited_to(1), threads.Pool(4) as pool:
        assert len(set(pool.map(lambda _: time.sleep(0.01) or threading.get_ident(), range(4)))) == 1


def test_running_out_of_memory_names_the_option():
    with pytest.raises(engine.InputError, match="--memory 100MB is too little"), database.limited_to("100MB", 1):
        database.connect().execute("select list(range) from range(50000000)").fetchall()


def test_spills_go_beside_the_plan_and_are_removed(plant, tmp_path, monkeypatch):
    (plans := tmp_path / "plans").mkdir()
    monkeypatch.chdir(plant)
    before = set(plant.iterdir())
    with engine.solve(plant, plans / "plan.duckdb") as plan:
        assert setting(plan, "temp_directory").startswith(str(plans.resolve() / ".plan.duckdb.spill-"))
    with database.limited_to("100MB", 1), open_plan(plans / "plan.duckdb") as con:
        con.execute(SPILLING)
        assert list(plans.glob(".plan.duckdb.spill-*/*"))
        assert set(plant.iterdir()) == before
    assert [each.name for each in plans.iterdir()] == ["plan.duckdb"]


def test_a_solve_clears_the_spills_of_a_program_that_was_killed_long_ago(plant, tmp_path):
    (old := tmp_path / ".plan.duckdb.spill-old").mkdir()
    (young := tmp_path / ".plan.duckdb.spill-young").mkdir()
    os.utime(old, (0, 0))
    engine.solve(plant, tmp_path / "plan.duckdb")
    assert (old.exists(), young.exists()) == (False, True)
