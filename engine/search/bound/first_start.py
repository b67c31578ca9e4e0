"""A first start that no schedule of a part can beat."""

from itertools import accumulate

import numpy as np

from engine.base.clock import FAR
from engine.kernels.arrays import filled
from engine.search.bound.makespan import least_finish
from engine.search.plain import Relaxation, keeps_one_calendar
from engine.shop.model import Shop
from engine.shop.placer import Placer
from engine.shop.rules import Rule


def first_start_bound(shop: Shop, lateness: int) -> int:
    """A first start that no schedule with at most this total lateness can beat.

    Jobs that only ship from stock do not count.
    """
    works = ~shop.ships_from_stock
    if not works.any():
        return FAR
    dues = shop.dues.aim + lateness
    relaxations = [Relaxation(shop, dues, each) for each in {False, keeps_one_calendar(shop)}]
    bounds = [int(shop.fixed_at[works].min()), *(each.start_of(least_finish(each.view)) for each in relaxations)]
    if shop.rules & (Rule.CALENDARS | Rule.OVERLAP):
        bounds.append(int(Placer.backward(shop, dues).no_waiting.start[works].min()))
    if lateness:
        bounds.append(_start_within(shop, lateness))
    return min(bounds)


def _start_within(shop: Shop, lateness: int) -> int:
    """The latest first start at which the longest paths alone cause no more than this total lateness."""
    path = shop.heads(filled(shop.size)) + shop.least_duration
    on_time_start = shop.dues.aim - path[shop.dues.job]
    needs_work = ~shop.ships_from_stock[shop.dues.job]
    latest = np.sort(on_time_start[needs_work]).tolist()
    return min((lateness + total) // count for count, total in enumerate(accumulate(latest), 1))
