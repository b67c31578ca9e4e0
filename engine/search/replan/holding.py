"""The previous schedule, with only those jobs moved that cannot stay."""

from typing import NamedTuple

import numpy as np

from engine.base.clock import FAR, NEVER
from engine.kernels.arrays import Flags, Ints, filled, least_by, openings, ranks_by
from engine.search.repair import far_enough_back
from engine.shop.model import Shop
from engine.shop.placer import EVERY_GAP, Placer
from engine.shop.reading import PreviousPlaces
from engine.shop.rules.blocks import blocks_of
from engine.shop.schedule import ANY, Schedule, Sequence

_MOST_ROUNDS = 8
_FIRM, _KEPT, _NEW = range(3)  # The order in which jobs get their places.


class Kept(NamedTuple):
    """The jobs whose previous place still counts."""

    shop: Shop
    previous: PreviousPlaces
    jobs: Flags

    def sequence(self, other: Schedule, rank: Ints) -> Sequence:
        """They have their previous modes and units. A new job of a block has those of the other schedule."""
        mode = np.where(self.jobs, self.previous.mode, other.mode)
        unit = np.where(self.jobs, self.previous.unit, other.unit)
        in_block = blocks_of(self.shop, other._replace(mode=mode, unit=unit)).in_block
        is_chosen = self.jobs | in_block
        return Sequence(rank, np.where(is_chosen, mode, ANY), np.where(is_chosen, unit, ANY), in_block)

    def held(self, other: Schedule, firm_until: int) -> Schedule:
        """None starts before it did. One that must slip goes round those that were to start before `firm_until`."""
        shop, was = self.shop, self.previous.start
        placer = Placer.forward(shop, np.where(self.jobs, was, far_enough_back(shop, other)))
        time = np.where(self.jobs, was, shop.latest_finishes(shop.dues.aim))
        tier = np.where(self.jobs, np.where(was < firm_until, _FIRM, _KEPT), _NEW)
        for _ in range(_MOST_ROUNDS):
            held = placer.place(self.sequence(other, ranks_by(tier, time)), EVERY_GAP)
            if not len(slipped := np.flatnonzero((tier == _FIRM) & (held.start != was))):
                break
            line = np.unique(_lines(shop, held.mode, held.unit)[slipped], return_inverse=True)[1]
            is_first = was[slipped] == least_by(len(slipped), line, was[slipped], NEVER)[line]
            tier[slipped[is_first | (placer.no_waiting.start != was)[slipped]]] = _KEPT
        return held

    def count_unsettled(self, schedule: Schedule) -> int:
        """How many follow another job on their unit than they did."""
        follows = _followed(self.shop, schedule.mode, schedule.unit, schedule.start)
        return int(np.count_nonzero(self.jobs & (follows != self.followed())))

    def followed(self) -> Ints:
        """The job that each had before it on its unit, of those that are still there, or -1."""
        return _followed(self.shop, self.previous.mode, self.previous.unit, self.previous.start)


def kept_jobs(shop: Shop, previous: PreviousPlaces, freeze_until: int) -> Kept:
    """A new or changed due date frees the jobs that it wants elsewhere, unless they are within the freeze."""
    own_due = shop.due_by_job(shop.dues.aim)
    is_sooner, is_later = (own_due < previous.due)[shop.dues.job], (own_due > previous.due)[shop.dues.job]
    is_too_late = previous.finish > shop.latest_finishes(np.where(is_sooner, shop.dues.aim, FAR))
    is_freed = is_too_late | np.append(is_later, False)[shop.first_due_served(shop.dues.aim)]
    return Kept(shop, previous, (previous.mode >= 0) & (~is_freed | (previous.start < freeze_until)) & ~shop.is_frozen)


def _lines(shop: Shop, mode: Ints, unit: Ints) -> Ints:
    """A number for each unit of each resource."""
    return shop.floor.resource[shop.modes.element[mode]] * (int(unit.max()) + 2) + unit


def _followed(shop: Shop, mode: Ints, unit: Ints, start: Ints) -> Ints:
    jobs, line, follows = np.flatnonzero(unit >= 0), _lines(shop, mode, unit), filled(shop.size, -1)
    jobs = jobs[np.lexsort((start[jobs], line[jobs]))]
    follows[jobs] = np.where(openings(line[jobs]), -1, np.roll(jobs, 1))
    return follows
