"""Choose among alternatives so that the loads are even, which moves of single jobs do slowly on a large shop."""

from collections.abc import Generator

import numpy as np
from numpy.typing import NDArray

from engine.search.plain import PlainShop
from engine.search.tabu.walker import shortest_modes

_ROUNDS = 30
_BLUR = 0.1  # Durations get up to this share of noise, or jobs with the same alternatives would all switch together.
_LEAST_LOAD = 0.5  # For its price, a resource counts as having at least this share of the peak load.
_FIRST_STEP = 0.7  # In the first round, a price is multiplied by the resource's share of the peak load to this power.
_STEP_DECAY = 0.85  # That power is multiplied by this from each round to the next.


def balanced_modes(shop: PlainShop, random: np.random.Generator) -> Generator[int, None, NDArray[np.int32]]:
    """Return a mode for each job, such that the peak load is low.

    In each round, each job takes its cheapest mode, and time on a resource with little load then gets cheaper. The
    generator yields 0 after each round, because it makes no tabu moves.
    """
    starts = shop.mode_from[:-1]
    counts = np.diff(shop.mode_from)
    units = np.diff(shop.unit_from)
    work = shop.mode_duration * random.uniform(1, 1 + _BLUR, len(shop.mode_resource))
    rows = np.arange(len(work))
    price = np.ones(len(units) + 1)  # The last price serves modes without a resource.
    best = starts
    least_peak = np.inf
    for turn in range(_ROUNDS):
        cost = work * price[shop.mode_resource]
        cheapest = cost == np.repeat(np.minimum.reduceat(cost, starts), counts)
        mode = np.maximum.reduceat(np.where(cheapest, rows, 0), starts)
        load = np.bincount(shop.mode_resource[mode] + 1, shop.mode_duration[mode], len(price))[1:] / units
        peak = load.max(initial=1)
        if peak < least_peak:
            best = mode
            least_peak = peak
        share_of_peak = np.maximum(np.append(load, 0) / peak, _LEAST_LOAD)
        price *= share_of_peak ** (_FIRST_STEP * _STEP_DECAY**turn)
        yield 0
    return shortest_modes(shop)[best]
