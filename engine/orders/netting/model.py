"""What the walk of one item works on. Quantities are exact, in trillionths, and times are in ticks."""

from dataclasses import dataclass
from typing import NamedTuple

ONE = 10**12
NONE = -1  # In place of a key.


class Item(NamedTuple):
    """A quantity is 0 where the item has no such rule."""

    key: int
    multiple: int
    least: int
    most: int
    good_share: int
    safety_stock: int
    period: int | None
    quick: float  # The least time that a new lot takes, with all that goes into it.
    left_before: int  # What the previous plan left unused.


class Need(NamedTuple):
    item_key: int
    order_key: int
    taker_key: int
    taker_number: int  # Of that lot among its order's lots of one item.
    taker_wip_key: int
    step_key: int
    quantity: int
    need_at: int  # When it is needed for its order to be on time.
    use_at: int  # When it will be used, as far as is known.
    keeps: bool  # It must not lose a supply to a more urgent need.
    urgency: int | None  # Its turn among the needs that a sooner supply would help.
    latest_at: int  # A later supply would make its order later.
    is_hurried: bool  # It should not wait for pieces that are made for the safety stock.
    is_fresh: bool  # What it takes cannot wait in stock, so it takes nothing that is left over from another lot.
    is_part: bool  # It is one part of a line that ships in parts, so it does not wait for a lot of the other parts.
    taker_level: int  # Of the taker's item in the bill of materials. -1 for an order line.


class Claim(NamedTuple):
    """Where the previous plan had one need get some of its quantity."""

    item_key: int
    order_key: int
    step_key: int
    taker_number: int
    taker_wip_keys: list[int]  # The work orders that the lot which takes it may have become.
    quantity: int
    taken_at: int
    planned_lot_id: str  # The lot that it was to come from, if that has not begun; otherwise empty.
    supply_ids: list[int]  # The supplies of today that its source may be,
    wip_keys: list[int]  # or the work orders.


class KeptLot(NamedTuple):
    """A lot of the previous plan that has not begun."""

    item_key: int
    order_key: int
    number: int
    lot_id: str
    quantity: int
    need_at: int
    is_for_stock: bool
    may_stay: bool


class PlannedDraw(NamedTuple):
    """What a need is to get from a lot that has not begun."""

    place: int
    lot_id: str
    quantity: int


@dataclass(slots=True)
class Supply:
    """Stock, a receipt, an open work order, or the co-product of a lot of another item."""

    item_key: int
    quantity: int
    good: int  # What a work order will still give, where pieces are scrapped or received. Otherwise 0.
    available_at: int
    expires_at: int
    order_keys: list[int]  # The due dates of the order that it serves first.
    supply_id: int | None
    wip_key: int | None
    named_order_key: int | None  # Where a work order has the id of a lot of ours: that lot's order,
    named_number: int | None  # and its number.
    due_at: int | None
    giver_key: int | None  # Of a co-product: the lot that gives it,
    giver_level: int | None  # and the level of that lot's item.
    left: int = 0
    lot: "Lot | None" = None


@dataclass(slots=True)
class Lot:
    key: int
    order_key: int
    item_key: int
    quantity: int  # started
    good: int
    need_at: int
    number: int = 1
    wip_key: int = NONE
    is_for_stock: bool = True  # Until the need that calls for it, or any need if it is a work order, takes from it.
    left: int = 0


class Draw(NamedTuple):
    place: int  # Of the need in its item's queue.
    supply: Supply
    quantity: int


class Call(NamedTuple):
    """A moment at which an item may need a new lot: a need, or a fall below the safety stock with no need."""

    at: int
    need: Need | None
    short: int  # What the supplies leave the need short.
    below_safety: int  # How far the supplies are below the safety stock after it.


class Take(NamedTuple):
    need: Need
    quantity: int
    lot_key: int
    supply_id: int


class Terms(NamedTuple):
    """What holds for all items."""

    now: int | None
    receipt_wait: int | None
    week: int
    stock_order_key: int
    first_at: int  # Now, or else the first due date.
    last_at: int  # The last due date.
