"""Schedules for a shop that keeps getting new orders. No machine idles while work that may start waits for it.

The jobs are dispatched forward from the starts that `EarlyStarts` gives. That is a new order for the jobs, so the
present order stays where it does nearly as well, and in a shop that is far behind and has no idle hours to give.
"""

import numpy as np

from engine.search.dispatch.dispatcher import Dispatcher
from engine.search.dispatch.urgency import UrgencyInOpenTime
from engine.search.protect.chances import Execution, Expediting
from engine.search.protect.outset import Outset
from engine.search.protect.parameters import WORKING_AHEAD
from engine.search.protect.room import EarlyStarts
from engine.search.protect.stream import Stream
from engine.search.repair import lateness_aim
from engine.shop.placer import Placer
from engine.shop.rules.blocks import blocks_of
from engine.shop.schedule import Schedule
from engine.shop.simulation.replay import Replay


class WorkingAhead:
    def __init__(self, outset: Outset, stream: Stream, *, keeps_order: bool) -> None:
        """`keeps_order` is for a present order that was chosen to save changeovers."""
        self._outset = outset
        self._keeps_order = keeps_order
        self._aim = lateness_aim(outset.shop, outset.present, "least")
        urgency = UrgencyInOpenTime(self._aim)
        self._room = EarlyStarts(outset, self._aim.dues, urgency, stream)
        self._rank, self._preference = urgency.of(WORKING_AHEAD.dispatch)
        self._reserve = int(WORKING_AHEAD.reserve * self._room.mean_load)

    def schedule(self, caution: float) -> Schedule:
        """The schedule for this caution: a newly dispatched one, or the present one moved earlier in its own order."""
        outset = self._outset
        since = self._room.since(caution)
        dispatcher = Dispatcher(Placer.forward(outset.shop, since))
        fresh = dispatcher.dispatch(blocks_of(outset.shop, outset.present).ranked(self._rank), self._preference)
        band = int(WORKING_AHEAD.steady_band * self._room.usual_route(since))
        stays = outset.is_kept & (outset.present.start <= np.maximum(since, fresh.start) + band)
        steady = outset.moved_up(np.where(stays, outset.present.start, since))
        is_far_behind = self._share_within(fresh, 0) > WORKING_AHEAD.far_behind
        if self._keeps_order or is_far_behind or self._aim.cost(fresh).faults:
            return steady
        if self._neglects_urgent_orders(steady, fresh):
            return fresh
        later = (steady.start - fresh.start)[self._room.opens_route]
        mean_later = later.sum(dtype=float) / max(len(later), 1)
        starts_alike = -WORKING_AHEAD.bands_too_early * band <= mean_later <= band
        more_pressed = self._share_within(steady, self._reserve) - self._share_within(fresh, self._reserve)
        return steady if starts_alike and more_pressed <= WORKING_AHEAD.steady_pressure else fresh

    def execution(self, planned: Schedule) -> Execution:
        if self._keeps_order:
            return Replay(self._outset.shop, planned)
        return Expediting(self._outset.shop, planned, self._outset.is_first_step, self._rank, self._preference)

    def _neglects_urgent_orders(self, steady: Schedule, fresh: Schedule) -> bool:
        """Whether the orders differ in priority or weight, and `fresh` has less lateness by those than `steady`."""
        dues = self._outset.shop.dues.of_customers()
        are_alike = (dues.priority == dues.priority[:1]).all() and (dues.weight == dues.weight[:1]).all()
        return not are_alike and self._aim.cost(fresh).figures < self._aim.cost(steady).figures

    def _share_within(self, schedule: Schedule, spare: int) -> float:
        """The share of the customers' deliveries that have less than the time `spare` left before their due dates."""
        dues = self._outset.shop.dues.of_customers()
        return np.count_nonzero(schedule.finish[dues.job] + spare > dues.at) / max(len(dues.job), 1)
