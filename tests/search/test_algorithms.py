"""Every search earns its place: on some shop, the plan is worse without it."""

import random

import pytest

from engine.search import improve
from engine.search.improve import ALGORITHMS
from engine.shop.rules import Rule
from tests.support import brute
from tests.support.figures import checked
from tests.support.plants import Plant, element, solve
from tests.support.shops import job_shop, late_shop, line, no_wait_line


def without_gaps(size=12):
    """A job shop cut from a plan in which no machine is ever idle, with just the time that this plan takes."""
    rng = random.Random(0)
    lengths, turns = [rng.randint(1, 50) for _ in range(size)], [rng.sample(range(size), size) for _ in range(size)]
    plant = job_shop(0, size)
    jobs = [(f"{lot}/{step}", f"M{turns[step][lot]}", lengths[step]) for lot in range(size) for step in range(size)]
    return plant.but(jobs=jobs, now=-sum(lengths))


def nearly_full():
    """It has the time that a long tabu search needs for it."""
    plant = job_shop(3, 12)
    return plant.but(now=solve(plant, iterations=20_000).summary.first_start - 10)


def with_a_least_pause():
    plant = late_shop(1, 60)
    return plant.but(elements=[element("M0", min_idle=2), *plant.elements[1:]])


def project():
    """Tasks that need no machine, but some of each of three crews."""
    rng, tasks = random.Random(0), [f"T{number}" for number in range(40)]
    network = [(rng.choice(tasks[:place]), task) for place, task in enumerate(tasks) if place > 8]
    return Plant(
        elements=[("site", "unlimited"), *(element(crew, units=12) for crew in "ABC")],
        jobs=[(task, "site", rng.randint(1, 10)) for task in tasks],
        job_resources=[(task, crew, rng.randint(1, 8)) for task in tasks for crew in "ABC"],
        network=network,
        products=[("P", task, 0) for task in tasks if task not in dict(network)],
    )


CASES = {
    "BACKWARD_RULES": (lambda: job_shop(1, 8), {"iterations": 1, "objective": "earliness"}),
    "EVOLUTION": (project, {"iterations": 200}),
    "LATE_START": (lambda: job_shop(1, 12), {"iterations": 2000}),
    "FLOW": (line, {"iterations": 200}),
    "NO_WAIT_FLOW": (no_wait_line, {"iterations": 200}),
    "FORWARD_RULES": (lambda: late_shop(1, 1000), {}),
    "ON_TIME": (nearly_full, {}),
    "ANNEALING": (lambda: job_shop(1, 6), {"iterations": 1000, "objective": "mean-start"}),
}


def test_each_search_has_a_case():
    assert {getattr(improve, name) for name in CASES} == set(ALGORITHMS)


@pytest.mark.parametrize("name", CASES)
def test_the_plan_is_worse_with_the_search_switched_off(name, monkeypatch):
    make, options = CASES[name]
    plant, objective = make(), options.get("objective", "first-start")
    if name != "ANNEALING":  # On shops this small, it can make up for any other.
        monkeypatch.setitem(vars(improve.ANNEALING), "criteria", ())
    with_it = brute.score(plant, checked(plant, **options).schedule, objective)
    monkeypatch.setitem(vars(getattr(improve, name)), "criteria", ())
    assert with_it < brute.score(plant, solve(plant, **options).schedule, objective)


def test_a_shop_with_just_enough_time_is_on_time():
    assert checked(without_gaps()).lateness == {}


def test_a_search_never_sees_a_rule_that_it_has_not_declared(monkeypatch):
    seen = []
    for algorithm in ALGORITHMS:
        monkeypatch.setitem(vars(algorithm), "search", lambda aim, start, _, own=algorithm: seen.append(own) or start)
    solve(with_a_least_pause(), iterations=1)
    assert improve.ANNEALING in seen
    assert improve.LATE_START not in seen
    assert all(Rule.PAUSES in algorithm.handles for algorithm in seen)
