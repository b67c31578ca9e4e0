"""The Python side of one thread's search."""

from typing import NamedTuple

import numpy as np

from engine.kernels.arrays import Flags, Ints, Numbering, filled
from engine.kernels.heap import HeapEntry
from engine.kernels.records import records
from engine.search.algorithm import Aim
from engine.search.goals import Cost, cost_of_slots
from engine.search.resequence.kernel import Climate, resequence
from engine.search.resequence.state import MOST_MOVED, Counts, Note, OldPlace, OldTimes, Resequencing
from engine.shop.rules import Rule
from engine.shop.schedule import Schedule


class Steadiness(NamedTuple):
    """A steady job is unsettled if it follows another job on its unit than it did."""

    is_steady: Flags
    follows: Ints  # -1 for the first on a unit.
    price: float  # The lateness that unsettling a job must save.
    most_unsettled: int


class Resequencer:
    cost: Cost  # Of the schedule that it holds.

    def __init__(self, aim: Aim, random: Ints, steadiness: Steadiness | None) -> None:
        self._aim, self._placer, size = aim, aim.placer.twin(), aim.shop.size
        self._steadiness = steadiness = steadiness or Steadiness(filled(size) > 0, filled(size), 0.0, size)
        charges = aim.goal.charges[np.argsort(aim.goal.charges["job"], kind="stable")]
        charges["count_figure"][charges["count_figure"] == aim.goal.figures - 1] = -1  # It leaves ties alone.
        counted = charges["product"] * aim.goal.figures + charges["count_figure"]
        charges["product"] = Numbering(counted)(counted)
        first = np.searchsorted(charges["job"], np.arange(size + 1))
        self._search = Resequencing(
            random=random,
            notes=records(
                Note,
                size,
                first_charge=first[:-1],
                end_charge=first[1:],
                is_steady=steadiness.is_steady,
                follows=steadiness.follows,
            ),
            charges=charges,
            late_rows=filled(len(charges)),
            change=filled(aim.goal.figures),
            touched=filled(aim.goal.figures),
            queue=records(HeapEntry, size),
            old_times=records(OldTimes, size),
            old_places=records(OldPlace, MOST_MOVED),
            critical=filled(size),
            counts=records(Counts, 1),
            has_hidden_waits=bool(aim.shop.rules & (Rule.CALENDARS | Rule.CHANGEOVERS)),
        )

    def load(self, schedule: Schedule) -> None:
        self._placer.load(schedule)
        charges, self.cost = self._search.charges, self._aim.cost(schedule)
        is_late = schedule.finish[charges["job"]] > charges["limit"]
        self._search.late_rows[:] = np.bincount(charges["product"][is_late], minlength=len(charges))

    def follow(self, leader: "Resequencer") -> None:
        """Goes on from the other's schedule."""
        mine, theirs = self._placer.state, leader._placer.state
        mine.slots[:], mine.units[:], self._search.late_rows[:] = theirs.slots, theirs.units, leader._search.late_rows
        self.cost = leader.cost

    def advance(self, climate: Climate) -> None:
        steadiness, before = self._steadiness, self._placer.state.slots["before"]
        unsettled = np.count_nonzero(steadiness.is_steady & (before != steadiness.follows))
        climate = climate._replace(
            price=steadiness.price, most_unsettled=max(steadiness.most_unsettled - int(unsettled), 0)
        )
        resequence(self._placer.tables, self._placer.state, self._search, climate)
        self.cost = cost_of_slots(self._placer, self._aim.goal, self._placer.state.slots)

    @property
    def critical_jobs(self) -> int:
        return int(self._search.counts["critical"][0])

    def schedule(self) -> Schedule:
        return self._placer.schedule()
