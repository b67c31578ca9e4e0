"""Which lots take another route, and which are bought.

The search tries one lot after another, and keeps a way that saves lateness. At the end it takes back each new choice
that the others have made needless. A rehearsal then has to confirm that the plan is less late.
"""

from collections import defaultdict
from collections.abc import Iterator
from math import ceil
from typing import NamedTuple

import numpy as np

from engine.choices.options import OptionShop, Verdict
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
        """As in the first columns of chosen_lots."""
        return self.order_id, self.due_at, self.item_id, self.number, self.route, self.is_bought


class Saving(NamedTuple):
    ticks: int
    order_id: str | None  # The order that gains most.


def choose(rehearsal: Rehearsal, before: Rehearsed) -> Rehearsed:
    """Changes chosen_lots if that saves lateness. Returns the outcome, whose rehearsal is the last that was made."""
    kept = rehearsal.read("chosen_lots")
    rehearsal.write("chosen_lots", [])
    try:
        chosen = _searched(
            rehearsal, {row[: -len(Saving._fields)]: Saving(*row[-len(Saving._fields) :]) for row in kept}
        )
    except InputError:  # Such as for too many jobs, with all the options together.
        chosen = kept
    if set(chosen) != set(kept):
        rehearsal.write("chosen_lots", chosen)
        after = rehearsal.outcome()
        if after and after.lateness < before.lateness:
            return after
    rehearsal.write("chosen_lots", kept)
    return before


def _searched(rehearsal: Rehearsal, kept: dict[tuple[object, ...], Saving]) -> list[tuple[object, ...]]:
    """The rows of chosen_lots."""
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
    """`taken` has the way of each lot."""

    def __init__(self, shop: OptionShop, ways: list[LotWay], kept: list[int]) -> None:
        self._shop = shop
        self._ways = ways
        self._at_first = {way.lot: number for number, way in enumerate(ways) if way.is_first}
        self._at_first |= {ways[number].lot: number for number in kept}
        self.taken = dict(self._at_first)
        self._trials_left = TRIALS.of_routes(shop.size)
        self._best = self._verdict(self.taken)

    def take_what_saves(self) -> None:
        while self._is_late and self._trials_left > 0:
            before = self._best.cost
            for move in self._moves():
                if self._is_late and self._trials_left > 0:
                    self._try(move)
            if self._best.cost == before:
                break

    def take_back_the_needless(self) -> Iterator[tuple[int, int, int]]:
        """For each new choice that stays: its way, the lateness that it saves, and the job that gains most.

        The purchases are taken back first. With many choices, several are tried at once and share their saving.
        """
        new = [way for lot, way in self.taken.items() if way != self._at_first[lot]]
        new.sort(key=lambda way: not self._ways[way].is_bought)
        for batch in _batches(new, TRIALS.of_routes(self._shop.size)):
            without = self.taken | {self._ways[way].lot: self._at_first[self._ways[way].lot] for way in batch}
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
        """Sets of ways to try together: the lots of the late orders, then all of one order, and then the other lots.

        A route is tried before a purchase, and the lots with most work come first.
        """
        shop = self._shop
        ways = self._ways
        of_ways = shop.way_of >= 0
        late_job = most_by(len(ways), shop.way_of[of_ways], shop.first_late_job(self._best.lateness)[of_ways], -1)
        work = np.bincount(shop.way_of[of_ways], shop.work[of_ways], len(ways))
        others = [number for number, way in enumerate(ways) if self.taken[way.lot] != number and not way.is_pinned]
        others.sort(key=lambda number: (ways[number].is_bought, -work[self.taken[ways[number].lot]]))
        for_late_jobs = [number for number in others if late_job[number] >= 0]
        yield from _batches(for_late_jobs, self._trials_left // 2)
        by_late_job = defaultdict(list)
        for number in for_late_jobs:
            by_late_job[late_job[number]].append(number)
        for together in (each for each in by_late_job.values() if len({ways[number].lot for number in each}) > 1):
            yield together
            yield together[::-1]
        yield from _batches([number for number in others if late_job[number] < 0], self._trials_left)

    def _try(self, move: list[int]) -> None:
        """Of several ways of one lot, the first counts."""
        taken = self.taken | {self._ways[way].lot: way for way in reversed(move)}
        if taken != self.taken and (verdict := self._verdict(taken)).cost < self._best.cost:
            self.taken = taken
            self._best = verdict

    def _verdict(self, taken: dict[int, int]) -> Verdict:
        self._trials_left -= 1
        is_taken: Flags = np.zeros(len(self._ways), bool)
        is_taken[list(taken.values())] = True
        return self._shop.verdict(is_taken)


def _batches(ways: list[int], most_batches: int) -> Iterator[list[int]]:
    size = max(ceil(len(ways) / max(most_batches, 1)), 1)
    return (ways[first : first + size] for first in range(0, len(ways), size))
