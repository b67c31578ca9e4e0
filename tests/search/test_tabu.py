import numpy as np
import pytest

from engine.base.clock import NEVER
from engine.search.bound.makespan import least_finish
from engine.search.budget import Budget
from engine.search.tabu.rounds import search
from tests.search.shops import checked_finish, job_shop, optimum, random_shop, serial_plan, shop_of


def improved(shop, target=-NEVER, **limits):
    return search(shop, serial_plan(shop), target, Budget(**limits), lambda _: None)


@pytest.mark.parametrize("scale", [1, 10**15])
def test_tiny_shops_reach_the_optimum(scale):
    for seed in range(200):
        shop = random_shop(seed, 1 + seed % 7, scale)
        least = optimum(shop)
        assert checked_finish(shop, improved(shop, least, iterations=20_000, seed=seed)) == least, seed


def test_of_two_modes_in_one_resource_the_shorter_is_taken():
    shop = shop_of([[(0, 1001), (1, 5000), (0, 1000)]] * 3, [], [1, 1])
    for seed in range(5):
        plan = serial_plan(shop)._replace(mode=np.array([1, 4, 7]), unit=np.full(3, 1), begin=np.arange(3) * 5000)
        assert checked_finish(shop, search(shop, plan, 3000, Budget(iterations=500, seed=seed), lambda _: None)) == 3000


def test_a_unit_is_left_idle_for_an_urgent_job():
    shop = shop_of([[(0, 10)], [(0, 1)], [(-1, 10)]], [(1, 2, 0)], [1], [0, 1, -NEVER])
    assert improved(shop, iterations=100).begin.tolist() == [2, 1, 2]


def test_plans_are_feasible_and_progress_is_true():
    for seed in range(15):
        shop = random_shop(seed, 10 + 4 * seed)
        start, reports = serial_plan(shop), []
        plan = search(shop, start, -NEVER, Budget(iterations=3000, seed=seed), reports.append)
        finishes = [checked_finish(shop, start), *reports]
        assert finishes == sorted(set(finishes), reverse=True)
        assert checked_finish(shop, plan) == finishes[-1] >= least_finish(shop.view)


def test_a_job_shop_cut_from_a_plan_without_gaps_is_put_together_again():
    random, machines, steps = np.random.default_rng(0), 6, 8
    lengths = random.integers(1, 50, steps)
    routes = np.array([random.permutation(machines) for _ in range(steps)]).T
    modes = [[(resource, length)] for route in routes for resource, length in zip(route, lengths, strict=True)]
    shop = shop_of(modes, [(job - 1, job, 0) for job in range(len(modes)) if job % steps], [1] * machines)
    assert checked_finish(shop, improved(shop, int(lengths.sum()), iterations=50_000)) == lengths.sum()


@pytest.mark.parametrize("units", [1, 2])
def test_iterations_and_seed_repeat_a_run(units):
    shop = job_shop(0, 12 * units, 8, units)
    one, again, other = (improved(shop, iterations=60_000, seed=seed) for seed in (1, 1, -2))
    assert np.array_equal(one, again)
    assert not np.array_equal(one, other)


def test_a_best_plan_comes_back_as_it_is():
    shop = shop_of([[(0, 3)], [(0, 4)]], [], [1])
    start = serial_plan(shop)
    assert search(shop, start, 0, Budget(iterations=200), pytest.fail) is start


def test_an_empty_budget_changes_nothing():
    shop = job_shop(0, 4, 4)
    assert np.array_equal(improved(shop, seconds=0), serial_plan(shop))


def test_a_shop_without_jobs():
    assert len(improved(shop_of([], [], []), 0, iterations=10).begin) == 0


def test_the_target_ends_a_long_budget():
    shop = job_shop(1, 30, 3)
    assert checked_finish(shop, improved(shop, least_finish(shop.view), seconds=1e6)) == least_finish(shop.view)


def test_stop_ends_a_long_budget_with_the_best_plan_so_far():
    shop, budget, reports = job_shop(2, 15, 15), Budget(seconds=1e6), []

    def stop(finish):
        reports.append(finish)
        budget.stop.set()

    assert checked_finish(shop, search(shop, serial_plan(shop), 0, budget, stop)) == reports[-1]


def test_a_large_shop_spreads_its_load_over_alternatives():
    shop = shop_of([[(0, 10), (1, 10)]] * 6000, [], [2, 1])
    assert checked_finish(shop, improved(shop, iterations=40)) <= 1.02 * 6000 * 10 / 3


def test_a_large_shop_with_resources_comes_close_to_its_bound():
    shop = job_shop(3, 1500, 20, units=8)
    assert checked_finish(shop, improved(shop, iterations=40)) <= 1.02 * least_finish(shop.view)
