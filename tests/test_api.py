"""The Python API."""

import signal
from contextlib import contextmanager

import duckdb
import pyarrow
import pytest

import engine
from engine.search.budget import Budget
from tests.support.plants import Plant, refusal, solve
from tests.support.walker import violations

PLANT = Plant(
    elements=["saw", "lathe"],
    jobs=[("cut", "saw", 3), ("turn", "lathe", 4)],
    network=[("cut", "turn", 1)],
    products=[("shaft", "turn", 20)],
)


def test_every_public_name_can_be_imported():
    assert [name for name in engine.__all__ if getattr(engine, name) is None] == []
    assert not hasattr(engine, "solver")


@pytest.mark.parametrize("convert", [lambda frame: frame, pyarrow.Table.from_pandas])
def test_a_plant_of_frames_needs_no_file(convert):
    with engine.solve({name: convert(frame) for name, frame in PLANT.frames().items()}) as plan:
        assert plan.summary["first_start"] == plan.summary.first_start == 12
        assert plan.sql("select job_id from pegging order by job_id").fetchall() == [("cut",), ("turn",)]


def test_a_plan_in_hand_does_not_stop_the_next_solve(tmp_path):
    folder, db = PLANT.write(tmp_path / "plant"), tmp_path / "plan.duckdb"
    first = engine.solve(folder, db)
    second = engine.solve(db=db, now=15)
    lateness = [plan.sql("select lateness from deliveries").fetchall() for plan in (first, second)]
    assert lateness == [[(0,)], [(3,)]]
    assert engine.verify(db) == []


@pytest.mark.parametrize("options", [{"improve": -1}, {"improve": float("nan")}, {"iterations": "many"}, {"seed": -1}])
def test_a_senseless_option_is_refused_by_name(options):
    assert f"--{next(iter(options))}" in refusal(PLANT, **options)


@pytest.mark.parametrize("plant", [None, 7, ["jobs.csv"]])
def test_what_is_no_plant_is_refused(plant):
    with pytest.raises(engine.InputError, match="Give a plant"):
        engine.solve(plant)


def test_ctrl_c_ends_the_search_and_keeps_the_plan(monkeypatch, request):
    plant = PLANT.but(jobs=[*PLANT.jobs, ("bore", "lathe", 5)], products=[*PLANT.products, ("hub", "bore", 20)])
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)  # A job in the background ignores it.
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, usual))
    budgets, stopped_by_interrupt = [], Budget.stopped_by_interrupt

    @contextmanager
    def interrupted_at_once(budget):
        with stopped_by_interrupt(budget):
            budgets.append(budget)
            signal.raise_signal(signal.SIGINT)
            yield

    monkeypatch.setattr(Budget, "stopped_by_interrupt", interrupted_at_once)
    result = solve(plant, improve=120, objective="mean-start")
    assert violations(plant, result.schedule) == []
    assert budgets[0].stop.is_set()
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


@pytest.mark.parametrize("edit", ["drop table network", "alter table schedule drop column unit"])
def test_the_check_names_what_is_gone(edit, tmp_path):
    engine.solve(PLANT.write(tmp_path / "plant"), db := tmp_path / "plan.duckdb")
    with duckdb.connect(db) as con:
        con.execute(edit)
    with pytest.raises(engine.InputError, match=edit.split()[-1]):
        engine.verify(db)
