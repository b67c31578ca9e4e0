"""The searches for lines of continuous elements, and for no-wait lines."""

import random
from itertools import pairwise, permutations

import numpy as np
import pytest

from engine.base.clock import NEVER
from engine.kernels.arrays import filled
from engine.search.flow.kernel import BEST, RouteOrders, reinsert, reinsert_with_no_wait
from tests.support.figures import checked
from tests.support.plants import Plant


def line(seed, routes=6, elements=4):
    rng = random.Random(seed)
    durations = [[rng.randint(1, 20) for _ in range(elements)] for _ in range(routes)]
    lags = [[rng.choice([0, 0, 5]) for _ in range(elements - 1)] for _ in range(routes)]
    return durations, lags, [rng.choice([0, 0, -15]) for _ in range(routes)]


def first_start(order, durations, lags, dues):
    """With the routes in this order on every element, each element ends as late as the next one allows."""
    needs = list(dues)
    for k in reversed(range(len(durations[0]))):
        done = np.cumsum([durations[route][k] for route in order])
        start = min(needs[route] - work for route, work in zip(order, done, strict=True))
        for route, work in zip(order, done, strict=True):
            needs[route] = start + work - durations[route][k] - lags[route][k - 1]
    return int(start)


@pytest.mark.parametrize("seed", range(4))
def test_a_line_gets_at_least_its_best_order_of_routes(seed):
    durations, lags, dues = line(seed)
    routes, steps = range(len(durations)), range(len(durations[0]))
    plant = Plant(
        elements=[(f"E{k}", "continuous") for k in steps],
        jobs=[(f"{r}/{k}", f"E{k}", durations[r][k]) for r in routes for k in steps],
        network=[(f"{r}/{k}", f"{r}/{later}", lags[r][k]) for r in routes for k, later in pairwise(steps)],
        products=[(f"P{r}", f"{r}/{steps[-1]}", dues[r]) for r in routes],
    )
    best = max(first_start(order, durations, lags, dues) for order in permutations(routes))
    assert checked(plant, iterations=60).summary.first_start >= best


@pytest.mark.parametrize("seed", range(4))
def test_the_kernel_reports_the_true_length_of_the_shortest_order(seed):
    lead, drift = np.random.default_rng(seed).integers(-20, 20, (2, 6, 3))

    def length(order):
        return (np.cumsum(drift[order], axis=0) - drift[order] + lead[order]).max(axis=0).sum()

    scratch = np.zeros((7, 3), np.int64), filled(3), filled(3)
    orders = RouteOrders(np.array([range(6)] * 3), filled(3, NEVER), filled(1, 1), *scratch)
    reinsert.function(lead, drift, 150, 3, orders)
    assert orders.length[BEST] == length(orders.order[BEST]) == min(length(list(o)) for o in permutations(range(6)))


def no_wait_makespan(order, durations, lags):
    """Each route starts at the first moment at which it finds every element free as it arrives."""
    free = [0] * len(durations[0])
    for route in order:
        arrivals = [sum(durations[route][:k]) + sum(lags[route][:k]) for k in range(len(free))]
        start = max(moment - arrival for moment, arrival in zip(free, arrivals, strict=True))
        free = [start + arrival + duration for arrival, duration in zip(arrivals, durations[route], strict=True)]
    return free[-1]


@pytest.mark.parametrize("seed", range(3))
def test_a_no_wait_line_gets_at_least_its_best_order_of_routes(seed):
    durations, lags, _ = line(seed, routes=7)
    routes, steps = range(len(durations)), range(len(durations[0]))
    plant = Plant(
        elements=[f"E{k}" for k in steps],
        jobs=[(f"{r}/{k}", f"E{k}", durations[r][k]) for r in routes for k in steps],
        network=[
            {"from_job": f"{r}/{k}", "to_job": f"{r}/{later}", "lag": lags[r][k], "max_lag": lags[r][k]}
            for r in routes
            for k, later in pairwise(steps)
        ],
        products=[(f"P{r}", f"{r}/{steps[-1]}", 0) for r in routes],
    )
    best = min(no_wait_makespan(order, durations, lags) for order in permutations(routes))
    assert checked(plant, iterations=60).summary.first_start >= -best


@pytest.mark.parametrize("seed", range(4))
def test_the_no_wait_kernel_reports_the_true_length_of_the_shortest_order(seed):
    headway = np.random.default_rng(seed).integers(0, 40, (7, 7))

    def length(order):
        return sum(headway[before, after] for before, after in pairwise([6, *order, 6]))

    scratch = np.zeros((7, 3), np.int64), filled(3), filled(3)
    orders = RouteOrders(np.array([range(6)] * 3), filled(3, NEVER), filled(1, 1), *scratch)
    reinsert_with_no_wait.function(headway, 300, 10, orders)
    assert orders.length[BEST] == length(orders.order[BEST]) == min(map(length, permutations(range(6))))
