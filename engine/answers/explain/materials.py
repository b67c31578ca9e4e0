"""The receipt or purchase that holds an order back, and what would be sooner."""

from bisect import bisect_right
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from engine.answers.explain.steps import Step, finish_from
from engine.answers.explain.timetable import Timetable
from engine.answers.explain.words import Words
from engine.base import wording
from engine.base.clock import MILLION


class Receipt(NamedTuple):
    item: str
    quantity: Decimal
    available_at: int
    lead_time: int | None  # The lead time of a new purchase. A made item has none.
    needed_at: int | None  # When the item must come for the order to be on time. None if even now is too late.


class Overdue(NamedTuple):
    item: str
    needed_at: int | None


def awaited_receipt(plan: Timetable, chain: list[Step]) -> Receipt | None:
    """Returns the receipt that the chain starts from, or None if the chain starts from something else."""
    first = chain[0]
    if first.reason != "release" or not first.other:
        return None
    row = plan.about_materials("receipt", first.other)
    if not row:
        return None
    needed_at = _needed_at(plan, chain[1:], first.since, chain[-1].until)
    return Receipt._make([*row, needed_at])


def overdue_purchase(plan: Timetable, chain: list[Step]) -> Overdue | None:
    """Returns the first overdue purchase on the chain, or None."""
    for place, step in enumerate(chain):
        if step.job and step.job.element.is_purchase and (row := plan.about_materials("overdue", step.job)):
            return Overdue(row[0], _needed_at(plan, chain[place + 1 :], step.job.finish, chain[-1].until))
    return None


def of_receipt(receipt: Receipt, job: str, words: Words, has_due: bool) -> Iterator[str]:
    """Yields sentences on the receipt that the job waits for, and on what would be sooner."""
    item = receipt.item
    now = words.clock.now
    amount = wording.number(receipt.quantity)
    yield f"{job} has to wait for the receipt of {amount} {item} at {words.at(receipt.available_at)}."
    if not has_due:
        yield "Expediting it may allow a sooner date."
    elif receipt.needed_at is None:
        yield "Expedite it, though the due date is missed even if it comes now."
    elif receipt.needed_at < receipt.available_at:
        yield f"Expedite it to {words.at(receipt.needed_at)}, the latest that the due date allows."
    remedy = "To plan that, set receipt_wait in plant.toml, or remove the receipt's row."
    if receipt.lead_time is None:
        yield f"A new lot of {item} may be sooner. {remedy}"
    elif now is None or now + receipt.lead_time < receipt.available_at:
        yield f"A new purchase of {item} would take {words.span(receipt.lead_time)}, and so be sooner. {remedy}"


def of_overdue(overdue: Overdue, words: Words) -> Iterator[str]:
    """Yields the sentence that says what to do about an overdue purchase."""
    if overdue.needed_at is None:
        yield f"Order {overdue.item} now and ask for it sooner, though the due date is missed even if it comes now."
    else:
        yield f"The due date needs {overdue.item} by {words.at(overdue.needed_at)}. Order it now, and ask for that."


def _needed_at(plan: Timetable, chain: list[Step], arrival: int, due: int) -> int | None:
    """Returns the latest time, up to `arrival`, from which the chain still meets the date `due`.

    Each element's own hours count. Returns None if even now is too late.
    """
    first = plan.clock.limits[0] if plan.clock.now is None else plan.clock.now
    times = range(first, min(arrival, due) + 1, MILLION if plan.clock.settings.dated else 1)
    place = bisect_right(times, due, key=lambda time: finish_from(plan, chain, time))
    return times[place - 1] if place else None
