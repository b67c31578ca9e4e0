"""The schedule that is to be protected, and the routes in it."""

from typing import NamedTuple

import numpy as np

from engine.kernels.arrays import Flags, Ints
from engine.shop.model import Shop
from engine.shop.placer import NO_GAP, Placer
from engine.shop.rules.blocks import blocks_of
from engine.shop.schedule import Schedule
from engine.shop.simulation.variation import Variation

_SECONDS_PER_MINUTE = 60  # In a plant with dates, the floor's grain is one second.
_HUNDREDTH = 10_000  # In a plant with no dates, a hundredth of the time unit has this many ticks.


class Outset(NamedTuple):
    shop: Shop
    present: Schedule
    variation: Variation
    is_first_step: Flags
    is_kept: Flags  # The job's place in a previous plan still counts.

    def moved_up(self, since: Ints) -> Schedule:
        """A schedule in which each job starts at `since`, or as soon after as it can.

        No job finishes later than it does at present. Each unit keeps its order where the rules allow that.
        """
        shop = self.shop
        present = self.present
        since = np.minimum(on_the_grain(shop, since), present.start)
        if (since == present.start)[~shop.is_frozen].all():
            return present
        placer = Placer.forward(shop, since, present.finish)
        sequence = blocks_of(shop, present)._replace(rank=present.start, mode=present.mode, unit=present.unit)
        early = placer.place(sequence, NO_GAP)
        return placer.justify(present) if placer.faults(early).any() else early


def on_the_grain(shop: Shop, times: Ints) -> Ints:
    """Rounds times down: to a whole minute in a plant with dates, and otherwise to a hundredth of the time unit."""
    grain = _SECONDS_PER_MINUTE * shop.floor.grain if shop.floor.grain > 1 else _HUNDREDTH
    return times // grain * grain


def takes_capacity(shop: Shop) -> Flags:
    """The jobs that hold a machine, an operator or a tool."""
    return np.bincount(shop.modes.holds(shop.floor).job, minlength=shop.size) > 0


def first_steps(shop: Shop, was_later_step: Flags) -> Flags:
    """The jobs that come after no work in the shop: the first job of each route, and the purchases before that job.

    A job that `was_later_step` in the previous plan stays one, even if the plant no longer lists the finished steps.
    """
    is_finished = shop.is_under_way & (shop.least_duration == 0)
    is_shop_work = (takes_capacity(shop) | is_finished).astype(np.int64)
    before = shop.links.turned
    return before.most_ahead(was_later_step.astype(np.int64), is_shop_work[before.target]) == 0
