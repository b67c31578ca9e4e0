"""Chooses which lots take another route, and which lots are bought.

The search tries one lot after another, and keeps a way that saves lateness. At the end the search takes back each new
choice that the other choices have made needless. A rehearsal then has to confirm that the plan is less late.
"""

from collections import defaultdict
from collections.abc import Iterator
from math import ceil
from typing import NamedTuple

import numpy as np

from engine.choices.options import NO_JOB, OptionShop, Verdict
from engine.choices.parameters import TRIALS
from engine.choices.rehearsal import Rehearsal, Rehearsed
from engine.kernels.arrays import Flags, most_by
from loaders import InputError


class LotWay(NamedTuple):
    """A row of sql/choices/ways.sql."""

    lot: int
    order_id: str
    due_at: int
    item_id: str
    number: int
    route: str | None
    is_bought: bool
    is_first: bool
    is_pinned: bool

    @property
    def name(self) -> tuple[object, ...]:
        """The values that name this way in the first columns of chosen_lots."""
        return self.order_id, self.due_at, self.item_id, self.number, self.route, self.is_bought


class Saving(NamedTuple):
    """The lateness that a choice saves, as in the last columns of chosen_lots."""

    ticks: int
    order_id: str | None  # The order that gains most.


def choose(rehearsal: Rehearsal, before: Rehearsed) -> Rehearsed:
    """Changes chosen_lots if that saves lateness.

    Returns the outcome of the new choices, or `before` if the choices stay as they were.
    """
    kept = rehearsal.read("chosen_lots")
    rehearsal.write("chosen_lots", [])
    saving_columns = len(Saving._fields)
    savings = {row[:-saving_columns]: Saving(*row[-saving_columns:]) for row in kept}
    try:
        chosen = _searched(rehearsal, savings)
    except InputError:  # For example, all the options together may be too many jobs.
        chosen = kept
    if set(chosen) != set(kept):
        rehearsal.write("chosen_lots", chosen)
        after = rehearsal.outcome()
        if after and after.lateness < before.lateness:
            return after
    rehearsal.write("chosen_lots", kept)
    return before


def _searched(rehearsal: Rehearsal, kept: dict[tuple[object, ...], Saving]) -> list[tuple[object, ...]]:
    """Searches for the best way of each lot, and returns the new rows of chosen_lots.

    `kept` has the choices that the search starts from, as the saving of each by the name of its way.
    """
    db = rehearsal.db
    shop = OptionShop(db, rehearsal.with_all_options())
    ways = [LotWay(**row) for row in db.rows("choices/ways")]
    search = _Search(shop, ways, [number for number, way in enumerate(ways) if way.name in kept])
    search.take_what_saves()
    order_ids = {row["job_key"]: row["order_id"] for row in db.rows("choices/order_ids")}
    savings = {number: Saving(ticks, order_ids.get(job)) for number, ticks, job in search.take_back_the_needless()}
    chosen = (number for number in search.taken.values() if not ways[number].is_first)
    return [(*ways[number].name, *(savings.get(number) or kept[ways[number].name])) for number in chosen]


class _Search:
    """The search for a way of each lot. `taken` maps each lot to its present way, as an index into `ways`."""

    def __init__(self, shop: OptionShop, ways: list[LotWay], kept: list[int]) -> None:
        self._shop = shop
        self._ways = ways
        self._at_first = {way.lot: number for number, way in enumerate(ways) if way.is_first}
        self._at_first |= {ways[number].lot: number for number in kept}
        self.taken = dict(self._at_first)
        self._trials_left = TRIALS.of_routes(shop.size)
        self._best = self._verdict(self.taken)

    def take_what_saves(self) -> None:
        """Keeps each move that lowers the cost, until nothing is late, no move helps, or the trials are used up."""
        while self._is_late and self._trials_left > 0:
            before = self._best.cost
            for move in self._moves():
                if self._is_late and self._trials_left > 0:
                    self._try(move)
            if self._best.cost == before:
                break

    def take_back_the_needless(self) -> Iterator[tuple[int, int, int]]:
        """Takes back each new choice that saves nothing, the purchases first.

        For each new choice that stays, it yields the way, the ticks of lateness saved, and the job that gains most. If
        there are many choices, several are tried at once and share their saving.
        """
        new = [way for lot, way in self.taken.items() if way != self._at_first[lot]]
        new.sort(key=lambda way: not self._ways[way].is_bought)
        for batch in _batches(new, TRIALS.of_routes(self._shop.size)):
            lots = [self._ways[way].lot for way in batch]
            without = self.taken | {lot: self._at_first[lot] for lot in lots}
            verdict = self._verdict(without)
            if verdict.cost <= self._best.cost:
                self.taken = without
                self._best = verdict
                continue
            saved = verdict.lateness - self._best.lateness
            ticks = int(saved.sum() if saved.sum() > 0 else saved.max())  # An urgent order may gain what others lose.
            yield from ((way, ticks // len(batch), int(saved.argmax())) for way in batch)

    @property
    def _is_late(self) -> bool:
        return any(self._best.cost)

    def _moves(self) -> Iterator[list[int]]:
        """Yields the moves to try. A move is a list of ways that are tried together.

        The lots of the late orders come first, then all the lots of one late order at once, and then the other lots. A
        route is tried before a purchase, and the lots with most work come first.
        """
        shop = self._shop
        ways = self._ways
        of_ways = shop.way_of >= 0
        late_job = most_by(len(ways), shop.way_of[of_ways], shop.first_late_job(self._best.lateness)[of_ways], NO_JOB)
        work = np.bincount(shop.way_of[of_ways], shop.work[of_ways], len(ways))
        others = [number for number, way in enumerate(ways) if self.taken[way.lot] != number and not way.is_pinned]
        others.sort(key=lambda number: (ways[number].is_bought, -work[self.taken[ways[number].lot]]))
        for_late_jobs = [number for number in others if late_job[number] != NO_JOB]
        yield from _batches(for_late_jobs, self._trials_left // 2)
        by_late_job = defaultdict(list)
        for number in for_late_jobs:
            by_late_job[late_job[number]].append(number)
        for together in by_late_job.values():
            lots = {ways[number].lot for number in together}
            if len(lots) > 1:
                yield together
                yield together[::-1]
        for_other_jobs = [number for number in others if late_job[number] == NO_JOB]
        yield from _batches(for_other_jobs, self._trials_left)

    def _try(self, move: list[int]) -> None:
        """Takes the ways of the move if that lowers the cost.

        If the move has several ways of a lot, the first counts.
        """
        taken = self.taken | {self._ways[way].lot: way for way in reversed(move)}
        if taken == self.taken:
            return
        verdict = self._verdict(taken)
        if verdict.cost < self._best.cost:
            self.taken = taken
            self._best = verdict

    def _verdict(self, taken: dict[int, int]) -> Verdict:
        """Returns the verdict on these ways of the lots. This uses up one trial."""
        self._trials_left -= 1
        is_taken: Flags = np.zeros(len(self._ways), bool)
        is_taken[list(taken.values())] = True
        return self._shop.verdict(is_taken)


def _batches(ways: list[int], most_batches: int) -> Iterator[list[int]]:
    """Splits the ways, in their order, into at most `most_batches` lists."""
    size = max(ceil(len(ways) / max(most_batches, 1)), 1)
    return (ways[first : first + size] for first in range(0, len(ways), size))
