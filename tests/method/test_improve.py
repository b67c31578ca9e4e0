"""The search, always by iterations and a seed, so that no test depends on the machine's speed."""

import random

import pytest

from tests.support import brute
from tests.support.figures import checked
from tests.support.plants import Plant, refusal, solve
from tests.support.random_plants import in_class, may_be_refused, mixed, seeds, tiny
from tests.support.shops import job_shop
from tests.support.walker import needlessly_early

ITERATIONS = 3000


@pytest.mark.parametrize(
    ("draw", "seed"),
    [(mixed, seed) for seed in seeds(20) if not may_be_refused(mixed(seed))] + [(in_class, seed) for seed in seeds(6)],
)
def test_plan_is_never_worse_obeys_every_rule_and_leaves_no_job_needlessly_early(draw, seed):
    plant, objective = draw(seed), random.Random(seed).choice(brute.OBJECTIVES)
    result = checked(plant, iterations=ITERATIONS, objective=objective, seed=seed)
    assert brute.score(plant, result.schedule, objective) <= brute.score(plant, solve(plant).schedule, objective)
    assert needlessly_early(plant, result.schedule) == []
    assert result.summary.objective == objective
    assert result.summary.first_start <= result.summary.first_start_bound


@pytest.mark.parametrize("objective", brute.OBJECTIVES)
@pytest.mark.parametrize("seed", seeds(10))
def test_tiny_plants_reach_the_optimum_and_no_plan_beats_the_bound(seed, objective):
    plant = tiny(seed)
    result, best = checked(plant, iterations=ITERATIONS, objective=objective, seed=seed), brute.optimum(plant)
    assert brute.score(plant, result.schedule, objective) == best[objective]
    assert result.summary.first_start_bound >= -best["first-start"][1]


@pytest.mark.parametrize("objective", brute.OBJECTIVES)
def test_a_job_shop_gets_better_and_a_seed_repeats_the_run_exactly(objective):
    plant = job_shop(seed=1, size=8)
    first = checked(plant, iterations=ITERATIONS, objective=objective, seed=5)
    assert solve(plant.shuffled(0), iterations=ITERATIONS, objective=objective, seed=5).schedule == first.schedule
    assert brute.score(plant, first.schedule, objective) < brute.score(plant, solve(plant).schedule, objective)
    assert needlessly_early(plant, first.schedule) == []


def test_optimal_is_said_when_the_bound_is_reached():
    """Both jobs pass `saw` and then `lathe`. The lathe's 7 and the shorter cut of 1 cannot be avoided."""
    plant = Plant(
        elements=["saw", "lathe"],
        jobs=[("a1", "saw", 1), ("a2", "lathe", 3), ("b1", "saw", 3), ("b2", "lathe", 4)],
        network=[("a1", "a2"), ("b1", "b2")],
        products=[("A", "a2", 0), ("B", "b2", 0)],
    )
    assert solve(plant).summary.first_start == -10
    summary = checked(plant, iterations=ITERATIONS).summary
    assert (summary.first_start, summary.first_start_bound, summary.optimal) == (-8, -8, True)


def test_an_unknown_objective_is_refused_with_the_known_ones():
    message = refusal(job_shop(seed=0, size=2), iterations=1, objective="fastest")
    assert all(objective in message for objective in brute.OBJECTIVES)
