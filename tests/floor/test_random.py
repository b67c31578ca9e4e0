"""Random plants that mix the shop floor's rules with all the others."""

import pytest

import engine
from tests.support import brute
from tests.support.figures import checked
from tests.support.plants import solve
from tests.support.random_floors import floor, tiny_floor
from tests.support.random_plants import may_be_refused, seeds
from tests.support.walker import needlessly_early


@pytest.mark.parametrize("seed", seeds(40))
def test_plan_obeys_every_rule_and_leaves_no_job_needlessly_early(seed):
    plant = floor(seed)
    try:
        result = checked(plant)
    except engine.InputError as error:
        assert may_be_refused(plant)
        assert any(row["job_id"] in str(error) for row in plant.jobs)
    else:
        assert needlessly_early(plant, result.schedule, result.holds) == []


@pytest.mark.parametrize("seed", [seed for seed in seeds(8) if not may_be_refused(floor(seed))])
def test_row_order_does_not_change_the_plan(seed):
    ours, shuffled = solve(floor(seed)), solve(floor(seed).shuffled(seed))
    assert (ours.schedule, ours.holds) == (shuffled.schedule, shuffled.holds)


@pytest.mark.parametrize("seed", seeds(15))
def test_the_search_reaches_the_optimum_of_a_tiny_plant(seed):
    plant, objective = tiny_floor(seed), brute.OBJECTIVES[seed % 3]
    result, best = checked(plant, iterations=3000, objective=objective), brute.optimum(plant)
    assert brute.score(plant, result.schedule, objective) == best[objective]
    assert result.summary.first_start_bound >= -best["first-start"][1]


@pytest.mark.parametrize("seed", [seed for seed in seeds(12) if not may_be_refused(floor(seed))])
def test_an_improved_plan_obeys_every_rule(seed):
    checked(floor(seed), iterations=300, objective=brute.OBJECTIVES[seed // 3 % 3])
