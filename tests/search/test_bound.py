import subprocess
import sys
from pathlib import Path

import pytest

from engine.base.clock import NEVER
from engine.kernels.jit import Kernel
from engine.search.bound import makespan
from tests.search.shops import optimum, random_shop, shop_of
from tests.support.kernels import interpreted


def least_finish(relaxation):
    return makespan.least_finish(relaxation.view)


@pytest.mark.parametrize("scale", [1, 10**15])
def test_no_plan_beats_the_bound(scale):
    for seed in range(300):
        shop = random_shop(seed, 1 + seed % 7, scale)
        assert least_finish(shop) <= optimum(shop), seed


def test_longest_path_with_a_lag_and_a_negative_release():
    shop = shop_of([[(-1, 4)], [(0, 9), (1, 5)]], [(0, 1, 2)], [1, 1], [-20, -NEVER])
    assert least_finish(shop) == -20 + 4 + 2 + 5


def test_one_machine_with_preemption():
    # Job 1 interrupts job 0 from 1 to 3, and job 0 ends at 12. Without preemption the best is 13.
    shop = shop_of([[(0, 10)], [(0, 2)], [(-1, 8)]], [(1, 2, 0)], [1], [0, 1, -NEVER])
    assert least_finish(shop) == 12


def test_a_resource_rounds_up_to_the_grid_of_the_times():
    assert least_finish(shop_of([[(0, 1000)]] * 5, [], [2])) == 3000


def test_each_unit_waits_for_a_release_of_its_own():
    assert least_finish(shop_of([[(0, 6)]] * 4, [], [2], [0, 4, 4, 4])) == (0 + 4 + 4 * 6) // 2


def test_alternatives_share_their_resources():
    modes = [[(0, 3), (1, 3)]] * 4 + [[(1, 1), (2, 1)]]
    assert least_finish(shop_of(modes, [], [1, 1, 1])) == 6


def test_a_shop_without_jobs():
    assert least_finish(shop_of([], [], [])) == 0


def test_compiled_and_interpreted_agree(monkeypatch):
    shops = [random_shop(seed, 40, 10**14) for seed in range(20)]
    bounds = []
    for way in (interpreted, Kernel.compiled):
        monkeypatch.setattr(Kernel, "__call__", way)
        bounds.append([least_finish(shop) for shop in shops])
    assert bounds[0] == bounds[1]


def test_a_small_shop_does_not_load_llvm():
    program = (
        "import sys; from engine.search.bound.makespan import least_finish; from tests.search.shops import random_shop;"
        "least_finish(random_shop(0, 100).view); assert 'llvmlite' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", program], cwd=Path(__file__).parents[2], check=True)
