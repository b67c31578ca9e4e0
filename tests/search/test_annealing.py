"""The general search: every schedule on its way obeys every rule, and it stops when it can gain no more."""

import random
from itertools import accumulate, pairwise, permutations

import numpy as np
import pytest

from engine.kernels.jit import Kernel
from engine.search.algorithm import Aim
from engine.search.anneal import cooling
from engine.search.anneal.annealer import Annealer
from engine.search.anneal.moves import QUEUE
from engine.search.anneal.repertoire import Repertoire
from engine.search.goal.terms import Cost
from tests.support import brute
from tests.support.figures import checked
from tests.support.kernels import interpreted
from tests.support.plants import Plant, job, product, solve
from tests.support.random_aims import with_aims
from tests.support.random_floors import floor
from tests.support.random_plants import may_be_refused, seeds
from tests.support.shops import job_shop, late_shop

SEEDS = [seed for seed in seeds(30) if not may_be_refused(floor(seed))]
OBJECTIVES = (*brute.OBJECTIVES, "changeover")


@pytest.fixture
def wandering(monkeypatch):
    """The search accepts any loss, and its last schedule is kept in place of its best."""
    advance = Annealer.advance
    any_loss = {"heat": 1e30, "hopeless": 1e30, "patience": 10**9, "enough": -1.0, "counts_changeovers": False}
    monkeypatch.setattr(Annealer, "advance", lambda self, spell: advance(self, spell._replace(**any_loss)))
    monkeypatch.setattr(Annealer, "best", lambda self: self._placer.schedule())
    monkeypatch.setattr(Aim, "best", lambda aim, *each: min(reversed(each), key=lambda one: aim.cost(one).faults))
    monkeypatch.setattr(Cost, "__lt__", lambda cost, other: cost.faults <= other.faults)
    monkeypatch.setattr(cooling._Coolings, "are_over", lambda self: self._used() >= 1)


@pytest.mark.parametrize("seed", SEEDS)
def test_every_schedule_on_the_way_obeys_every_rule(seed, wandering):
    plant = floor(seed)
    assert checked(plant, iterations=60, objective=OBJECTIVES[seed % 3], seed=seed).summary.jobs == len(plant.jobs)


@pytest.mark.parametrize("seed", SEEDS[:4])
def test_the_compiled_search_finds_the_same_plan_as_the_interpreted_one(seed, monkeypatch):
    plant, options = with_aims(floor(seed), seed), {"iterations": 110, "objective": OBJECTIVES[seed % 4]}
    monkeypatch.setattr(Kernel, "__call__", interpreted)
    by_interpreter = solve(plant, **options)
    monkeypatch.setattr(Kernel, "__call__", Kernel.compiled)
    assert solve(plant, **options).schedule == by_interpreter.schedule


@pytest.mark.parametrize(
    ("plant", "objective"),
    [(late_shop(1, 3, load=9), "mean-start"), (job_shop(1, 3), "first-start")],
    ids=["late", "job shop"],
)
def test_the_search_of_a_tiny_plant_ends_by_itself(plant, objective):
    """So many iterations would take days."""
    endless, short = (checked(plant, iterations=each, objective=objective) for each in (10**12, 3000))
    assert brute.score(plant, endless.schedule, objective) == brute.score(plant, short.schedule, objective)


@pytest.fixture
def only_queues(monkeypatch):
    """Where a shop has changeovers, the search makes no other move than a new order for a queue."""
    learn, start = Repertoire.learn, Repertoire.__init__

    def keep_to_queues(repertoire):
        [menu, *_] = repertoire.menus
        if len(rows := np.flatnonzero(menu.moves["kind"] == QUEUE)):
            menu.lots[:] = rows[-1]

    monkeypatch.setattr(Repertoire, "__init__", lambda self, *given: start(self, *given) or keep_to_queues(self))
    monkeypatch.setattr(Repertoire, "learn", lambda self: learn(self) or keep_to_queues(self))


@pytest.mark.parametrize("seed", seeds(3))
def test_a_new_order_for_a_queue_reaches_the_least_weighted_lateness(seed, only_queues):
    rng, names = random.Random(seed), "abcdefg"
    setups = {pair: rng.randint(1, 30) for pair in permutations(names, 2)}
    duration, due, weight = ({name: rng.randint(1, most) for name in names} for most in (20, 80, 9))

    def weighted_lateness(order):
        steps = [duration[order[0]], *(setups[pair] + duration[pair[1]] for pair in pairwise(order))]
        return sum(weight[name] * max(end - due[name], 0) for name, end in zip(order, accumulate(steps), strict=True))

    plant = Plant(
        now=0,
        elements=["M"],
        jobs=[job(name, "M", duration[name], family=name) for name in names],
        products=[product(name.upper(), name, due[name], late_weight=weight[name]) for name in names],
        setups=[("M", *pair, time) for pair, time in setups.items()],
    )
    assert checked(plant).summary.weighted_lateness == min(map(weighted_lateness, permutations(names)))


def with_a_queue(plant):
    """Eight more jobs are like one that has changeovers, but for their families. They all have one due date."""
    changing = {row["element_id"] for row in plant.setups}
    families = sorted({row["from_family"] for row in plant.setups})
    for model in (row for row in plant.jobs if row["element_id"] in changing and row["duration"]):
        names = {f"queued {number}": families[number % len(families)] for number in range(8)}
        needs = [row for row in plant.job_resources if row["job_id"] == model["job_id"]]
        free = model | {"fixed_start": None, "remaining": None}
        return plant.but(
            jobs=[*plant.jobs, *(free | {"job_id": name, "family": family} for name, family in names.items())],
            products=[*plant.products, *(product(name, name, plant.products[0]["due"]) for name in names)],
            job_resources=[*plant.job_resources, *(row | {"job_id": name} for name in names for row in needs)],
        )
    return None


QUEUED = [seed for seed in seeds(24) if (plant := with_a_queue(floor(seed))) and not may_be_refused(plant)]


@pytest.mark.parametrize("seed", QUEUED)
def test_every_new_order_for_a_queue_obeys_every_rule(seed, wandering, only_queues):
    plant = with_a_queue(floor(seed))
    assert checked(plant, iterations=40, objective=OBJECTIVES[seed % 4]).summary.jobs == len(plant.jobs)
