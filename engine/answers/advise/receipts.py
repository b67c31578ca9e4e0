"""Finds the receipts that are worth expediting, and the latest time at which each one still saves all that it can."""

from collections.abc import Iterator
from functools import partial
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from engine.answers.advise.occasions import HOUR
from engine.answers.advise.remedies import Proposal, ReceiptRemedy
from engine.answers.advise.testbed import Gain, Testbed
from engine.base.clock import MILLION, Clock
from engine.kernels.arrays import Ints
from engine.scenario import Scenario
from engine.scenario.changes import Change, Touches, written

_MOST_TRIED = 24


class _Receipt(NamedTuple):
    """The rows of stock that bring one item at one time."""

    row: dict[str, Any]
    jobs: Ints  # The jobs that take from the receipt.
    other_arrivals: Ints  # For each of those jobs, the time by which its other receipts have come.

    def gain(self, testbed: Testbed, arrival: int) -> Gain:
        """Returns the lateness that is saved if the receipt comes at the time `arrival`."""
        return testbed.with_releases(self.jobs, np.maximum(self.other_arrivals, arrival))


def proposals(scenario: Scenario, testbed: Testbed, count: int) -> list[Proposal]:
    """Returns at most `count` proposals to expedite a receipt. The scenario's tables of keys must exist."""
    bench = scenario.bench
    now = bench.clock.now
    if bench.stored.form != "orders" or now is None:
        return []
    receipts = list(_receipts(testbed, bench.db.rows("answers/advise/receipts")))
    receipts.sort(key=lambda each: testbed.early.start[each.jobs].min() - each.row["available_at"])
    gains = [(each, each.gain(testbed, now)) for each in receipts[:_MOST_TRIED]]
    gains = sorted((pair for pair in gains if pair[1].ticks), key=lambda pair: -pair[1].ticks)
    return [_proposal(testbed, bench.clock, receipt, gain) for receipt, gain in gains[:count]]


def _receipts(testbed: Testbed, rows: list[dict[str, Any]]) -> Iterator[_Receipt]:
    for _, group in groupby(rows, itemgetter("item_id", "available_at")):
        takers = list(group)
        keys = np.array([row["job_key"] for row in takers])
        others = np.array([row["other_arrival"] for row in takers])
        yield _Receipt(takers[0], testbed.shop.number(keys), others)


def _proposal(testbed: Testbed, clock: Clock, receipt: _Receipt, gain: Gain) -> Proposal:
    row = receipt.row
    was = clock.moment(row["available_at"])
    wanted = clock.moment(_latest_arrival(testbed, clock, receipt, gain))
    rows = f"item_id = {written(row['item_id'])} and available_at = {written(was)}"
    change = Change("stock", f"update stock set available_at = {written(wanted)} where {rows}", Touches.LOTS)
    about = {"item_id": row["item_id"], "quantity": row["quantity"], "available_at": was, "expedite_to": wanted}
    return Proposal([change], gain, partial(ReceiptRemedy, "expedite", **about))


def _latest_arrival(testbed: Testbed, clock: Clock, receipt: _Receipt, gain: Gain) -> int:
    """Returns the latest time at which the receipt may come and still save `gain`.

    The time is a whole number of hours after now, or a whole number of time units in a plant with numbers for times.
    """
    assert clock.now is not None
    step = HOUR if clock.settings.dated else MILLION
    in_time = 0
    too_late = -((clock.now - receipt.row["available_at"]) // step)  # The steps until the receipt, rounded up.
    while too_late - in_time > 1:
        middle = (in_time + too_late) // 2
        if receipt.gain(testbed, clock.now + middle * step).ticks >= gain.ticks:
            in_time = middle
        else:
            too_late = middle
    return clock.now + in_time * step
