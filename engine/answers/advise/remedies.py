"""A remedy, as it is proposed from the plan in memory, and as it is reported once a replan has confirmed it."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Any, NamedTuple

from engine.answers.advise.testbed import Gain
from engine.scenario.changes import Change


@dataclass(frozen=True)
class Remedy:
    kind: str
    lateness_saved: Decimal  # In the plant's time unit. A solve `--from` the plan saves at least this.
    products: list[str]  # The products that the remedy makes less late, the largest saving first.
    on_time: list[str]  # The products of `products` that are no longer late.
    sql: str  # The statements that make the change in a stored plan.


@dataclass(frozen=True)
class OvertimeRemedy(Remedy):
    hours: Decimal  # The total over all the rows.
    overtime: list[dict[str, Any]]  # The rows to add to the table overtime.


@dataclass(frozen=True)
class ReceiptRemedy(Remedy):
    item_id: str
    quantity: Decimal
    available_at: Decimal | datetime
    expedite_to: Decimal | datetime


class Proposal(NamedTuple):
    changes: list[Change]
    gain: Gain
    remedy: Callable[..., Remedy]  # Makes the remedy, given all the fields of `Remedy` except `kind`.
