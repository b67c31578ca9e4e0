"""The general search: every schedule on its way obeys every rule, and it stops when it can gain no more."""

import pytest

from engine.kernels.jit import Kernel
from engine.search.algorithm import Aim
from engine.search.anneal import cooling
from engine.search.anneal.annealer import Annealer
from engine.search.goal.terms import Cost
from tests.support import brute
from tests.support.figures import checked
from tests.support.kernels import interpreted
from tests.support.plants import solve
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
