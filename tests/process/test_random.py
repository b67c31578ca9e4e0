"""Random plants that mix max_lags, stays and crews with all the other rules."""

import pytest

import engine
from tests.support import brute
from tests.support.figures import checked
from tests.support.plants import Result, refusal, solve
from tests.support.random_plants import seeds
from tests.support.random_processes import may_have_no_plan, process, tiny_process
from tests.support.walker import violations


def planned(plant, **options):
    """The result, or None for a plant that is refused with the name of a job."""
    try:
        return solve(plant, **options)
    except engine.InputError as error:
        assert may_have_no_plan(plant)
        assert any(row["job_id"] in str(error) for row in plant.jobs)
        return None


def assert_obeys_every_rule(plant, result):
    kept = plant.behind(result.plan) if result.rows("broken_limits") else plant
    assert violations(kept, result.schedule, result.holds) == []


@pytest.mark.parametrize("seed", seeds(18))
def test_a_plan_obeys_every_rule_and_stays_when_it_is_planned_again(tmp_path, seed):
    plant, db = process(seed), tmp_path / "plan.duckdb"
    if result := planned(plant, db=db):
        assert_obeys_every_rule(plant, result)
        again = Result(engine.solve(db, previous=db))
        assert again.times == result.times


@pytest.mark.parametrize("seed", seeds(6))
def test_an_improved_plan_with_margins_obeys_every_rule(seed):
    plant = process(seed).but(on_time_target="90%" if seed % 2 else None)
    if result := planned(plant, iterations=200, objective=(*brute.OBJECTIVES, "changeover")[seed % 4]):
        assert_obeys_every_rule(plant, result)


@pytest.mark.parametrize("seed", seeds(15))
def test_the_search_reaches_the_optimum_of_a_tiny_plant(seed):
    plant, objective = tiny_process(seed), brute.OBJECTIVES[seed % 3]
    best = brute.optimum(plant)
    if best is None:
        assert "max_lag" in refusal(plant) or "until" in refusal(plant)
        return
    result = checked(plant, iterations=3000, objective=objective)
    assert brute.score(plant, result.schedule, objective) == best[objective]
    assert result.summary.first_start_bound >= -best["first-start"][1]
