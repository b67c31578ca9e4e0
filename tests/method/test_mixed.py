"""Random plants that mix every feature."""

import pytest

import engine
from tests.support import brute
from tests.support.figures import checked
from tests.support.plants import solve
from tests.support.random_plants import may_be_refused, mixed, seeds, tiny
from tests.support.walker import needlessly_early


@pytest.mark.parametrize("seed", seeds(50))
def test_plan_obeys_every_rule_and_leaves_no_job_needlessly_early(seed):
    plant = mixed(seed)
    try:
        result = checked(plant)
    except engine.InputError as error:
        assert may_be_refused(plant)
        assert any(row["job_id"] in str(error) for row in plant.jobs)
    else:
        assert needlessly_early(plant, result.schedule) == []


@pytest.mark.parametrize("seed", [seed for seed in seeds(12) if not may_be_refused(mixed(seed))])
def test_row_order_does_not_change_the_plan(seed):
    assert solve(mixed(seed).shuffled(seed)).schedule == solve(mixed(seed)).schedule


@pytest.mark.parametrize("seed", seeds(20))
def test_the_single_pass_and_its_bound_enclose_the_optimum(seed):
    plant = tiny(seed)
    result, best = checked(plant), brute.optimum(plant)["first-start"]
    score = brute.score(plant, result.schedule, "first-start")
    assert score >= best
    assert result.summary.first_start_bound >= -best[1]
    assert score == best or not result.summary.optimal
