"""The small model of one queue, against orders that are priced job by job."""

import random
from itertools import combinations

import numpy as np
import pytest

from engine.kernels.chance import generator
from engine.search.anneal.lineup import PLACES, Lineup, LineupTerms, descend, shake
from tests.support.random_plants import seeds

NO_SWAP_IS_LEFT_OUT = 10**6  # As the mean changeover.


def drawn_lineup(seed, jobs):
    rng, lineup = random.Random(seed), Lineup.empty()
    for number in range(jobs + 2):
        lineup.places["waiter"][number] = number
        lineup.waiters["work"][number] = rng.randint(1, 20)
        lineup.waiters["due"][number] = rng.randint(0, 20 * jobs)
        lineup.weights[number] = rng.randint(0, 5)
        for other in range(jobs + 2):
            lineup.changeovers[number * PLACES + other] = rng.randint(0, 15)
    return lineup


def cost(lineup, order, changeover_price):
    time = total = before = 0
    for number in order:
        changeover = lineup.changeovers[before * PLACES + number]
        time += changeover + lineup.waiters["work"][number]
        total += changeover_price * changeover + lineup.weights[number] * max(time - lineup.waiters["due"][number], 0)
        before = number
    return total


@pytest.mark.parametrize("seed", seeds(12))
def test_no_swap_of_two_blocks_gains_after_the_descent(seed):
    jobs, price = 9, float(seed % 3)
    lineup = drawn_lineup(seed, jobs)
    by_field = lineup._replace(
        places=lineup.places.view(np.recarray),  # So that Python can read a row as a kernel does.
        waiters=lineup.waiters.view(np.recarray),
    )
    shake(by_field, jobs, generator(seed))
    descend(by_field, LineupTerms(jobs, NO_SWAP_IS_LEFT_OUT, price, least_gain=0.5), 0)
    order = lineup.places["waiter"][1 : jobs + 2].tolist()
    assert (sorted(order), order[-1]) == (list(range(1, jobs + 2)), jobs + 1)
    for first, middle, end in combinations(range(jobs + 1), 3):
        swapped = order[:first] + order[middle:end] + order[first:middle] + order[end:]
        assert cost(lineup, swapped, price) >= cost(lineup, order, price)
