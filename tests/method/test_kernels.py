"""Large plants take other ways than small ones: compiled kernels, and quicker passes. Small plants try them here."""

import pytest

from engine.kernels.jit import Kernel
from engine.shop import model
from engine.shop.parameters import Justifying
from tests.support.figures import checked
from tests.support.kernels import interpreted
from tests.support.plants import solve
from tests.support.random_plants import may_be_refused, mixed, seeds

SEEDS = [seed for seed in seeds(24) if not may_be_refused(mixed(seed))]


@pytest.mark.parametrize("seed", SEEDS[:8])
def test_compiled_kernels_give_the_same_plan_as_interpreted_ones(seed, monkeypatch):
    monkeypatch.setattr(Kernel, "__call__", interpreted)
    by_interpreter = solve(mixed(seed))
    monkeypatch.setattr(Kernel, "__call__", Kernel.compiled)
    compiled = solve(mixed(seed))
    assert (compiled.schedule, compiled.summary) == (by_interpreter.schedule, by_interpreter.summary)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_quick_passes_of_a_large_part_obey_every_rule(seed, monkeypatch):
    monkeypatch.setattr(model, "JUSTIFYING", Justifying(most_jobs=0))
    assert checked(mixed(seed)).summary.jobs == len(mixed(seed).jobs)
