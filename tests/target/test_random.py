"""A target on random plants with all the other rules, with and without a stream of orders."""

import numpy as np
import pytest

import engine
from engine.search.protect.stream import Stream
from tests.answers.test_chains import check
from tests.morning.random_shops import ShopDraw
from tests.support import random_plants
from tests.support.figures import checked
from tests.support.plants import Plant, Result, solve
from tests.support.random_aims import with_aims
from tests.support.random_floors import floor
from tests.support.random_plants import may_be_refused, seeds
from tests.support.walker import violations

TARGET = {"on_time_target": "95%", "spread": "25%", "downtime": "3%", "repair_time": 2}


def drawn(seed):
    return with_aims(floor(seed) if seed % 2 else random_plants.mixed(seed), seed)


def plannable(count):
    return [seed for seed in seeds(count) if not may_be_refused(drawn(seed))]


@pytest.fixture
def stream(monkeypatch):
    """Every replan expects new orders, with a notice of up to ten mean durations or ten days."""
    notices = np.geomspace(10**6, 10**12, 30).astype(np.int64)
    monkeypatch.setattr("engine.method.protection.read_stream", lambda db: Stream(notices, share=1.0))


@pytest.mark.parametrize("seed", plannable(24))
def test_margins_obey_every_rule_and_make_no_job_later(seed):
    bare, protected = solve(drawn(seed)), checked(drawn(seed).but(**TARGET))
    assert [name for name, (_, finish) in protected.times.items() if finish > bare.times[name][1]] == []
    assert all(0 <= row["on_time_chance"] <= 1 for row in protected.rows("deliveries"))


@pytest.mark.parametrize("seed", plannable(24))
def test_room_for_orders_obeys_every_rule(tmp_path, stream, seed):
    plant, db = drawn(seed).but(**TARGET), tmp_path / "plan.duckdb"
    solve(plant, db=db)
    checked(plant, previous=db)


@pytest.mark.parametrize("seed", plannable(8))
def test_with_nothing_that_varies_a_delivery_is_sure_or_hopeless(seed):
    result = solve(drawn(seed).but(on_time_target="95%", spread=0))
    assert all(row["on_time_chance"] == (row["lateness"] == 0) for row in result.rows("deliveries"))


@pytest.mark.parametrize("seed", seeds(6))
def test_explanations_add_up_and_the_view_agrees(seed):
    assert not {"slack", "kept"} & check(random_plants.mixed(seed).but(**TARGET)).keys()


@pytest.mark.parametrize("has_stream", [False, True])
@pytest.mark.parametrize("seed", seeds(4))
def test_a_plant_given_as_orders_is_planned_and_stays_planned(tmp_path, request, seed, has_stream):
    if has_stream:
        request.getfixturevalue("stream")
    objective = "changeover" if seed % 4 == 3 else None
    folder, db = ShopDraw(seed).plant().but(**TARGET, objective=objective).write(tmp_path), tmp_path / "plan.duckdb"
    engine.solve(folder, db).close()
    second = Result(engine.solve(folder, db, previous=db))
    assert violations(Plant.behind(second.plan), second.schedule, second.holds) == []
    assert Result(engine.solve(folder, previous=db)).times == second.times
