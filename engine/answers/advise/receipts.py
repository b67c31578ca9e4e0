"""Receipts worth expediting, and the latest time by which each one must come to save all that it can."""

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
    jobs: Ints  # Those that take from it.
    other_arrivals: Ints  # When each of them has its other receipts.

    def gain(self, testbed: Testbed, arrival: int) -> Gain:
        return testbed.with_releases(self.jobs, np.maximum(self.other_arrivals, arrival))


def proposals(scenario: Scenario, testbed: Testbed, count: int) -> list[Proposal]:
    """At most so many. The scenario's tables of keys must be there."""
    bench = scenario.bench
    if bench.stored.form != "orders" or (now := bench.clock.now) is None:
        return []
    receipts = list(_receipts(testbed, bench.db.rows("answers/advise/receipts")))
    receipts.sort(key=lambda each: testbed.early.start[each.jobs].min() - each.row["available_at"])
    gains = [(each, each.gain(testbed, now)) for each in receipts[:_MOST_TRIED]]
    gains = sorted((pair for pair in gains if pair[1].ticks), key=lambda pair: -pair[1].ticks)
    return [_proposal(testbed, bench.clock, receipt, gain) for receipt, gain in gains[:count]]


def _receipts(testbed: Testbed, rows: list[dict[str, Any]]) -> Iterator[_Receipt]:
    for _, group in groupby(rows, itemgetter("item_id", "available_at")):
        takers = list(group)
        keys, others = (np.array([row[name] for row in takers]) for name in ("job_key", "other_arrival"))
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
    """It is a whole number of hours after now, or of time units in a numeric plant."""
    assert clock.now is not None
    step = HOUR if clock.settings.dated else MILLION
    in_time = 0
    too_late = -((clock.now - receipt.row["available_at"]) // step)
    while too_late - in_time > 1:
        middle = (in_time + too_late) // 2
        if receipt.gain(testbed, clock.now + middle * step).ticks >= gain.ticks:
            in_time = middle
        else:
            too_late = middle
    return clock.now + in_time * step
