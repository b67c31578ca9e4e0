"""A schedule of a shop, and the sequence that is enough to rebuild it. Each array has a row per job."""

from typing import NamedTuple, Self

import numpy as np

from engine.base.clock import NEVER
from engine.kernels.arrays import Flags, Ints, filled

ANY = -1  # As a mode or unit of a sequence, this lets the placer choose.


class Schedule(NamedTuple):
    """Times and modes, in real time."""

    mode: Ints
    unit: Ints  # From 0 within the mode's resource, or -1 if the job takes none.
    start: Ints
    finish: Ints
    is_stranded: Flags  # The placer found no place for the job that obeys every rule, and put it somewhere else.


class Sequence(NamedTuple):
    """Of the jobs whose predecessors are placed, the one of least rank is placed next."""

    rank: Ints
    mode: Ints
    unit: Ints
    in_block: Flags  # The marked jobs of one element and unit are placed together. They have a mode and a unit.
    patience: int = NEVER  # For ranks that are times: a job's rank counts as at least its ready time minus this.
    interleaves: bool = False  # The ranks are those of a schedule, so the jobs of a convoy need not be placed in a row.

    @classmethod
    def free(cls, size: int) -> Self:
        """Returns a sequence of `size` jobs that leaves every choice to the placer."""
        return cls(filled(size), filled(size, ANY), filled(size, ANY), np.zeros(size, bool))

    def ranked(self, rank: Ints) -> Self:
        return self._replace(rank=rank)


def in_order_of(schedule: Schedule) -> Sequence:
    """Returns a sequence that ranks the jobs by their starts, keeps their modes and units, and has no blocks."""
    return Sequence(schedule.start, schedule.mode, schedule.unit, np.zeros(len(schedule.mode), bool))
