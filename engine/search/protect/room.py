"""Schedules that leave room for the orders that are not known yet.

1. Each job is stretched to stand for the unknown work that will be due beside it.
2. The stretched jobs are dispatched backward. The waits there show which machines and weeks will be full.
3. Each route starts early enough for its stretched work, its waits and a margin.
4. The real jobs are dispatched forward from those starts, so no machine idles while work that has begun waits for it.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np

from engine.base.clock import FAR, NEVER
from engine.kernels.arrays import Floats, Ints, filled
from engine.search.algorithm import Aim
from engine.search.dispatch.dispatcher import Dispatcher, Preference
from engine.search.dispatch.urgency import Urgency
from engine.search.protect.chances import Expediting
from engine.search.protect.outset import Outset, on_the_grain, takes_capacity
from engine.search.protect.parameters import ROOM
from engine.search.protect.stream import Stream
from engine.shop.placer import Placer
from engine.shop.rules.blocks import blocks_of
from engine.shop.schedule import Schedule, Sequence
from engine.shop.simulation.replay import backward_from, loosened

_LONGEST = FAR // 1000  # The sum of many such times still fits 64 bits.


class Room:
    """Each array has a row per job. Times are working time."""

    def __init__(self, outset: Outset, aim: Aim, stream: Stream, *, keeps_order: bool) -> None:
        self._outset, self._aim, self._keeps_order = outset, aim, keeps_order
        self._shop = shop = outset.shop
        variation = outset.variation
        self._loose = loosened(shop, filled(shop.size, -NEVER), filled(len(shop.floor)))
        self._load = variation.work * takes_capacity(shop)
        self._mean_load = float(self._load.sum(dtype=float) / max(np.count_nonzero(self._load), 1))
        self._due = np.append(aim.dues, aim.dues.max())[shop.first_due_served(aim.dues)]
        stretch = stream.stretch(self._due - shop.floor.now) * (1 + ROOM.padding)
        self._more_work = (stretch - 1) * self._load + stretch * variation.lost_time
        self._wait = self._waits() * (self._load > 0)
        stretched_load = self._load.sum(dtype=float) + self._more_work.sum()
        busyness = min(self._wait.sum() / (ROOM.busy * max(stretched_load, 1)), 1.0)
        variance = variation.variance * (1 + self._wait / np.maximum(variation.work, 1))
        variance += busyness * ROOM.variance * self._mean_load * self._load
        self._margin = busyness * ROOM.own_work * self._load + self._added_deviation(variance)

    def schedule(self, caution: float) -> Schedule:
        outset = self._outset
        latest = self._backward(self._more_work + self._wait + caution * self._margin).no_waiting.start
        opening = outset.is_first_step & (self._load > 0)
        usual_route = int(np.median((self._due - latest)[opening])) if opening.any() else 0
        since = np.where(outset.is_first_step, latest, latest - usual_route)
        fresh = self._dispatched(on_the_grain(self._shop, since))
        band = int(ROOM.steady_band * usual_route)
        stays = outset.is_kept & (outset.present.start <= np.maximum(since, fresh.start) + band)
        steady = outset.moved_up(np.where(stays, outset.present.start, since))
        if self._keeps_order or self._aim.cost(fresh).faults:
            return steady
        drift = np.abs(steady.start - fresh.start)[opening].mean() if opening.any() else 0
        is_as_safe = self._pressure(steady) <= self._pressure(fresh) + ROOM.steady_pressure
        return steady if drift <= band and is_as_safe else fresh

    def _pressure(self, schedule: Schedule) -> float:
        """The share of the deliveries that finish with less than the reserve to spare."""
        dues = self._shop.dues
        return float(np.mean(schedule.finish[dues.job] + ROOM.reserve * self._mean_load > dues.aim))

    def _dispatched(self, since: Ints) -> Schedule:
        rank, preference = self._urgency
        dispatcher = Dispatcher(Placer.forward(self._shop, since))
        return dispatcher.dispatch(blocks_of(self._shop, self._outset.present).ranked(rank), preference)

    def execution(self, planned: Schedule) -> Expediting:
        return Expediting(self._shop, planned, self._outset.is_first_step, *self._urgency)

    @cached_property
    def _urgency(self) -> tuple[Ints, Preference]:
        return Urgency(self._aim).of(ROOM.dispatch)

    def _backward(self, more_work: Floats) -> Placer:
        modes = self._loose.modes
        longer = replace(modes, duration=modes.duration + _whole(more_work)[modes.job])
        return backward_from(self._shop, replace(self._loose, modes=longer), self._outset.present, self._aim.dues)

    def _waits(self) -> Floats:
        """For how long each job of the backward schedule is finished before it is needed."""
        shop, placer = self._shop, self._backward(self._more_work)
        yields = ROOM.yields_for_work * (self._load + self._more_work)
        sequence = Sequence.free(shop.size).ranked(_whole(yields) - self._due)
        late = Dispatcher(placer).dispatch(sequence, Preference(None, ROOM.yields_for_changeover))
        calendar, calendars = shop.modes.calendar[late.mode], shop.floor.calendars
        needed_at = np.minimum(placer.shop.needed_at(self._aim.dues, late), self._due)
        wait = calendars.working_times(calendar, needed_at) - calendars.working_times(calendar, late.finish)
        return np.maximum(wait, 0).astype(float)

    def _added_deviation(self, variance: Floats) -> Floats:
        """What each job adds to the standard deviation of the route from the job onward."""
        scale = max(float(variance.sum()) / FAR, 1.0)
        own = (variance / scale).astype(np.int64)
        onward = self._shop.tails(filled(self._shop.size), own)
        return np.sqrt(scale * (onward + own)) - np.sqrt(scale * onward)


def _whole(times: Floats) -> Ints:
    return np.minimum(times, _LONGEST).astype(np.int64)
