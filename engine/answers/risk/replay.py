"""A plan carried out with other durations, by the placer that made it.

Each job keeps its element, its unit and its turn there, and starts no sooner than planned. A frozen job has to wait
like any other when the work before it overruns.
"""

import copy
from collections.abc import Iterator
from dataclasses import replace
from typing import Self

import numpy as np

from engine.base.clock import NEVER
from engine.kernels.arrays import Floats, Ints, filled, ranks_by
from engine.shop.model import Shop
from engine.shop.placer import NO_GAP, Placer
from engine.shop.rules.blocks import blocks_of
from engine.shop.schedule import Schedule


class Replay:
    def __init__(self, shop: Shop, planned: Schedule) -> None:
        self.size = shop.size
        self._planned, self._work = planned, shop.modes.duration[planned.mode]
        self._least_work = np.maximum(shop.modes.setup[planned.mode], self._work > 0)
        self._work_ahead = _work_after_now(shop, planned)
        for min_idle in _pause_rules(shop, planned):
            floor = replace(shop.floor, min_idle=min_idle, now=-NEVER)
            modes = replace(shop.modes, is_unbroken=shop.modes.duration < 0)  # A job that overruns is finished anyway.
            loose = replace(shop, floor=floor, modes=modes, release=planned.start, fixed_at=filled(shop.size, NEVER))
            self._placer = Placer.forward(loose)
            self._sequence = blocks_of(loose, planned, with_pauses=True)._replace(
                rank=ranks_by(planned.start, planned.finish), mode=planned.mode, unit=planned.unit
            )
            if np.array_equal(self.finishes(np.zeros(shop.size)), planned.finish):
                break

    def twin(self) -> Self:
        """The same replay, for another thread."""
        twin = copy.copy(self)
        twin._placer = self._placer.twin()
        twin._placer.tables = self._placer.tables._replace(modes=self._placer.tables.modes.copy())
        return twin

    def finishes(self, overruns: Floats) -> Ints:
        """When each job ends, if what it has to do after now takes longer by this share."""
        work = self._work + (self._work_ahead * overruns).astype(np.int64)
        self._placer.tables.modes["work"][self._planned.mode] = np.maximum(work, self._least_work)
        return self._placer.place(self._sequence, NO_GAP).finish


def _work_after_now(shop: Shop, planned: Schedule) -> Ints:
    calendar, calendars = shop.modes.calendar[planned.mode], shop.floor.calendars
    begun = np.flatnonzero(planned.start < shop.floor.now)
    since, until = np.minimum(shop.floor.now, planned.finish[begun]), planned.finish[begun]
    work = shop.modes.duration[planned.mode]
    work[begun] = calendars.working_times(calendar[begun], until) - calendars.working_times(calendar[begun], since)
    return work


def _pause_rules(shop: Shop, planned: Schedule) -> Iterator[Ints]:
    """Each element's min_idle, and then with ever fewer rules, for a plan whose runs cannot move as a whole.

    A run starts later so as not to pause. That is no way out for one that is frozen, or that waits for its own work.
    """
    min_idle = shop.floor.min_idle.copy()
    min_idle[shop.modes.element[planned.mode[shop.is_frozen & (planned.unit >= 0)]]] = 0
    yield min_idle
    if min_idle.any():
        yield np.where(min_idle == NEVER, NEVER, 0)
        yield filled(len(min_idle))
