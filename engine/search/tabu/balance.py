"""Choose among alternatives so that the pools' loads are even, which moves of single jobs do slowly on a large shop."""

from collections.abc import Generator

import numpy as np
from numpy.typing import NDArray

from engine.kernels.plain import PlainShop
from engine.search.tabu.walker import shortest_options

_ROUNDS = 30
_BLUR = 0.1  # Without it, jobs with the same alternatives would all change over together.


def balanced_options(shop: PlainShop, random: np.random.Generator) -> Generator[int, None, NDArray[np.int32]]:
    """Each job takes its cheapest option, while the price of time on a pool follows its load. It makes no moves."""
    starts, counts, units = shop.option_from[:-1], np.diff(shop.option_from), np.diff(shop.unit_from)
    work = shop.option_duration * random.uniform(1, 1 + _BLUR, len(shop.option_pool))
    rows, price = np.arange(len(work)), np.ones(len(units) + 1)  # The last price serves options without a pool.
    best, least_peak = starts, np.inf
    for turn in range(_ROUNDS):
        cost = work * price[shop.option_pool]
        cheapest = cost == np.repeat(np.minimum.reduceat(cost, starts), counts)
        option = np.maximum.reduceat(rows * cheapest, starts)
        load = np.bincount(shop.option_pool[option] + 1, shop.option_duration[option], len(price))[1:] / units
        peak = load.max(initial=1)
        if peak < least_peak:
            best, least_peak = option, peak
        price *= np.maximum(np.append(load, 0) / peak, 0.5) ** (0.7 * 0.85**turn)
        yield 0
    return shortest_options(shop)[best]
