"""The Python side of dispatch."""

from typing import NamedTuple, Self

import numpy as np

from engine.base.clock import NEVER
from engine.kernels.arrays import Ints, filled, offsets
from engine.kernels.heap import HeapEntry
from engine.kernels.records import records
from engine.search.dispatch.kernel import LOOK_AHEAD, Queue, Queues, dispatch
from engine.shop.placer import Placer
from engine.shop.schedule import Schedule, Sequence


class Preference(NamedTuple):
    """What counts beside a job's rank. At time t, the least `max(rank, t + lead) + weight * changeover` goes first."""

    lead: Ints | None = None
    changeover_weight: float = 0.0
    open_since: int = NEVER  # If given, t and the ranks count the open time of the job's queue since this time.

    @classmethod
    def fewest_changeovers(cls) -> Self:
        """The job with the shortest changeover goes first, and the rank only breaks ties."""
        return cls(changeover_weight=float(NEVER))


class Dispatcher:
    def __init__(self, placer: Placer) -> None:
        self.placer = placer
        resource = placer.tables.modes["queue"]
        self._base = offsets(np.bincount(resource[resource >= 0], minlength=len(placer.tables.resources)))
        self._by_rank = records(HeapEntry, int(self._base[-1]))
        self._by_lead = records(HeapEntry, int(self._base[-1]))

    def dispatch(self, sequence: Sequence, preference: Preference) -> Schedule:
        """Dispatches all jobs by the sequence's ranks and the preference. The placer holds the schedule afterwards."""
        placer = self.placer
        placer.clear(sequence)
        queues = Queues(
            of_resource=records(Queue, len(self._base) - 1, base=self._base[:-1]),
            by_rank=self._by_rank,
            by_lead=self._by_lead,
            passed_over=filled(LOOK_AHEAD),
            lead=filled(placer.shop.size, -NEVER) if preference.lead is None else preference.lead,
            changeover_weight=preference.changeover_weight,
            open_since=preference.open_since,
        )
        dispatch(placer.tables, placer.state, placer.movable, queues)
        if placer.tables.has_tethers:  # Dispatch never goes back to mend a tether, so it only gives the order.
            in_dispatched_order = sequence.ranked(placer.begins(placer.schedule()))
            return placer.place(in_dispatched_order._replace(interleaves=False))
        return placer.schedule()
