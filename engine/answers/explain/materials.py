"""The receipt or purchase that holds an order back, and what would be sooner."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from engine import wording
from engine.answers.explain.steps import Step
from engine.answers.explain.timetable import Timetable
from engine.answers.explain.words import Words


class Receipt(NamedTuple):
    item: str
    quantity: Decimal
    available_at: int
    lead_time: int | None  # Of a new purchase. A made item has none.


class Overdue(NamedTuple):
    item: str
    needed_at: int  # For the order to be on time.


def awaited_receipt(plan: Timetable, chain: list[Step]) -> Receipt | None:
    first = chain[0]
    row = plan.about_materials("receipt", first.other) if first.reason == "release" and first.other else None
    return Receipt(*row) if row else None


def overdue_purchase(plan: Timetable, chain: list[Step]) -> Overdue | None:
    for step in chain:
        if step.job and step.job.element.is_purchase and (row := plan.about_materials("overdue", step.job)):
            return Overdue(row[0], step.job.finish - _lateness(chain))
    return None


def of_receipt(receipt: Receipt, job: str, chain: list[Step], words: Words) -> Iterator[str]:
    item, now, taker = receipt.item, words.clock.now, chain[0].other
    assert taker
    amount = wording.number(receipt.quantity)
    yield f"{job} has to wait for the receipt of {amount} {item} at {words.at(receipt.available_at)}."
    if (needed_at := taker.start - _lateness(chain)) < receipt.available_at:
        yield (
            f"Expedite it to {words.at(needed_at)}, the latest that the due date allows."
            if now is None or needed_at >= now
            else "Expedite it, though the due date is missed even if it comes now."
        )
    remedy = "To plan that, set receipt_wait in plant.toml, or remove the receipt's row."
    if receipt.lead_time is None:
        yield f"A new lot of {item} may be sooner. {remedy}"
    elif now is None or now + receipt.lead_time < receipt.available_at:
        yield f"A new purchase of {item} would take {words.span(receipt.lead_time)}, and so be sooner. {remedy}"


def of_overdue(overdue: Overdue, words: Words) -> Iterator[str]:
    now = words.clock.now
    if now is not None and overdue.needed_at >= now:
        yield f"The due date needs {overdue.item} by {words.at(overdue.needed_at)}. Order it now, and ask for that."
    else:
        yield f"Order {overdue.item} now and ask for it sooner, though the due date is missed even if it comes now."


def _lateness(chain: list[Step]) -> int:
    return -chain[-1].parts.get("lateness", 0)
