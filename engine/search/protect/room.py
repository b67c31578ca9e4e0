"""When each job should start, so that there is room for the orders that are not known yet.

1. Each job is stretched to stand for the unknown work that will be due beside it.
2. The stretched jobs are dispatched backward. The waits there show which machines and weeks will be full.
3. Each route starts early enough for its stretched work, its waits and a margin.
"""

from dataclasses import replace

import numpy as np

from engine.base.clock import FAR, NEVER
from engine.kernels.arrays import Flags, Floats, Ints, filled
from engine.search.dispatch.dispatcher import Dispatcher, Preference
from engine.search.dispatch.urgency import UrgencyInOpenTime
from engine.search.protect.outset import Outset, on_the_grain, takes_capacity
from engine.search.protect.parameters import ROOM
from engine.search.protect.stream import Stream
from engine.shop.placer import Placer
from engine.shop.schedule import Sequence
from engine.shop.simulation.replay import backward_from, loosened

_LONGEST = FAR // 1000  # The sum of many such times still fits 64 bits.


class EarlyStarts:
    """Finds the start of each job for a caution. Each array has a row per job, and lengths are working time."""

    def __init__(self, outset: Outset, dues: Ints, urgency: UrgencyInOpenTime, stream: Stream) -> None:
        self._outset = outset
        self._dues = dues
        shop = outset.shop
        variation = outset.variation
        self._loose = loosened(shop, filled(shop.size, -NEVER), filled(len(shop.floor)))
        self._due = np.append(dues, dues.max())[shop.first_due_served(dues)]
        load = np.where(takes_capacity(shop), variation.work, 0)
        self.mean_load = float(load.sum(dtype=float) / max(np.count_nonzero(load), 1))
        self.opens_route = outset.is_first_step & (load > 0)
        stretch = stream.stretch(self._due - shop.floor.now) * (1 + ROOM.padding)
        more_work = (stretch - 1) * load + stretch * variation.lost_time
        rank = _whole(ROOM.yields_for_work * (load + more_work)) - urgency.open_time_until(self._due)
        wait = np.where(load > 0, self._waits(more_work, rank), 0.0)
        busyness = min(wait.sum() / (ROOM.busy * max((load + more_work).sum(), 1)), ROOM.most_busyness)
        variance = variation.variance * (1 + wait / np.maximum(variation.work, 1))
        variance += busyness * ROOM.variance * self.mean_load * load
        for_assembly = np.where(_feeds_assembly(outset), ROOM.before_assembly * self.mean_load, 0.0)
        for_others = ROOM.own_work * load + for_assembly
        self._allowance = more_work + wait
        self._margin = busyness * for_others + self._added_deviation(variance)

    def since(self, caution: float) -> Ints:
        """From when each job may start. A later step may go ahead of its time by the length of a usual route."""
        latest = self._backward(self._allowance + caution * self._margin).no_waiting.start
        ahead = np.where(self._outset.is_first_step, 0, self.usual_route(latest))
        return on_the_grain(self._outset.shop, latest - ahead)

    def usual_route(self, start: Ints) -> int:
        """The median time from the start of a route to its due date."""
        return int(np.median((self._due - start)[self.opens_route])) if self.opens_route.any() else 0

    def _backward(self, more_work: Floats) -> Placer:
        """A placer that goes backward from the due dates, in a shop whose jobs are longer by `more_work`."""
        modes = self._loose.modes
        longer = replace(self._loose, modes=replace(modes, duration=modes.duration + _whole(more_work)[modes.job]))
        return backward_from(self._outset.shop, longer, self._outset.present, self._dues)

    def _waits(self, more_work: Floats, rank: Ints) -> Floats:
        """For how long each job of the backward schedule is finished before it is needed."""
        placer = self._backward(more_work)
        shop = placer.shop
        calendars = placer.shop.floor.calendars
        preference = Preference(changeover_weight=ROOM.yields_for_changeover)
        late = Dispatcher(placer).dispatch(Sequence.free(shop.size).ranked(rank), preference)
        calendar = shop.modes.calendar[late.mode]
        needed_at = np.minimum(shop.needed_at(self._dues, late), self._due)
        wait = calendars.working_times(calendar, needed_at) - calendars.working_times(calendar, late.finish)
        return np.maximum(wait, 0).astype(float)

    def _added_deviation(self, variance: Floats) -> Floats:
        """What each job adds to the standard deviation of the route from the job onward."""
        shop = self._outset.shop
        scale = max(float(variance.sum()) / FAR, 1.0)
        own = (variance / scale).astype(np.int64)
        onward = shop.tails(filled(shop.size), own)
        return np.sqrt(scale * (onward + own)) - np.sqrt(scale * onward)


def _feeds_assembly(outset: Outset) -> Flags:
    """The jobs whose successor also waits for another job of the shop."""
    shop = outset.shop
    links = shop.links.only(takes_capacity(shop)[shop.links.source])
    is_assembly = np.bincount(links.target, minlength=shop.size) > 1
    return np.bincount(links.source[is_assembly[links.target]], minlength=shop.size) > 0


def _whole(times: Floats) -> Ints:
    """These times as whole ticks, capped at `_LONGEST`."""
    return np.minimum(times, _LONGEST).astype(np.int64)
