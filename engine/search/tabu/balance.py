"""Choose among alternatives so that the loads are even, which moves of single jobs do slowly on a large shop."""

from collections.abc import Generator

import numpy as np
from numpy.typing import NDArray

from engine.search.plain import PlainShop
from engine.search.tabu.walker import shortest_modes

_ROUNDS = 30
_BLUR = 0.1  # Without it, jobs with the same alternatives would all change over together.


def balanced_modes(shop: PlainShop, random: np.random.Generator) -> Generator[int, None, NDArray[np.int32]]:
    """Each job takes its cheapest mode, while the price of time on a resource follows its load. It makes no moves."""
    starts = shop.mode_from[:-1]
    counts = np.diff(shop.mode_from)
    units = np.diff(shop.unit_from)
    work = shop.mode_duration * random.uniform(1, 1 + _BLUR, len(shop.mode_resource))
    rows, price = np.arange(len(work)), np.ones(len(units) + 1)  # The last price serves modes without a resource.
    best = starts
    least_peak = np.inf
    for turn in range(_ROUNDS):
        cost = work * price[shop.mode_resource]
        cheapest = cost == np.repeat(np.minimum.reduceat(cost, starts), counts)
        mode = np.maximum.reduceat(rows * cheapest, starts)
        load = np.bincount(shop.mode_resource[mode] + 1, shop.mode_duration[mode], len(price))[1:] / units
        peak = load.max(initial=1)
        if peak < least_peak:
            best = mode
            least_peak = peak
        price *= np.maximum(np.append(load, 0) / peak, 0.5) ** (0.7 * 0.85**turn)
        yield 0
    return shortest_modes(shop)[best]
