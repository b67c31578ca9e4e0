import numpy as np

from engine.base.clock import NEVER
from engine.search.budget import Budget
from engine.search.tabu.rounds import search
from engine.search.tabu.walker import Walker, selection_of
from engine.search.tabu.windows import Windows
from tests.search.shops import checked_finish, job_shop, random_shop, serial_plan, shop_of


def walker_on(shop):
    walker = Walker(shop.view, np.random.default_rng(0))
    walker.take_up(selection_of(shop.view, serial_plan(shop)))
    return walker


def test_a_window_knows_the_paths_into_it_and_out_of_it():
    walker = walker_on(shop_of([[(0, length)] for length in (1, 2, 4, 8, 16)], [], [1], [-5] * 5))
    windows = Windows(walker)
    while windows.done < walker.size:
        part, selection = windows.open(2, np.random.default_rng(0))
        part.take_up(selection)
        assert part.finish == -5 + 31
        windows.close(part)


def test_no_window_spoils_or_lengthens_the_plan():
    for seed in range(60):
        shop = random_shop(seed, 40, 10 ** (seed % 15))
        walker = walker_on(shop)
        windows, finish = Windows(walker), walker.finish
        while windows.done < walker.size:
            part, selection = windows.open(3 + seed % 12, np.random.default_rng(seed))
            part.take_up(selection, tenure=3)
            assert part.finish <= finish
            part.advance(50, 50, -NEVER)
            windows.close(part)
            after = checked_finish(shop, walker.plan(windows.selection))
            assert part.finish <= after <= finish
            finish = after


def test_a_large_shop_gains_from_moves_and_repeats():
    shop = job_shop(0, 60, 60)
    brief, longer, again = (
        search(shop, serial_plan(shop), 0, Budget(iterations=moves), lambda _: None) for moves in (100, 5000, 5000)
    )
    assert checked_finish(shop, longer) < checked_finish(shop, brief)
    assert np.array_equal(longer, again)
