"""The records that the walk of one item works on. Quantities are exact, in trillionths, and times are in ticks.

The *taker* of a need is the lot that uses the item as a component. The need of an order line has no taker. The *place*
of a need is its index in the queue of its item's needs.
"""

from dataclasses import dataclass
from typing import NamedTuple

ONE = 10**12  # The quantity 1, in trillionths.
NONE = -1  # Stands for a key that is missing.


class Item(NamedTuple):
    """The lot rules and other figures of one item. A quantity is 0 where the item has no such rule."""

    key: int
    multiple: int  # The lot_multiple.
    least: int  # The min_lot.
    most: int  # The max_lot.
    good_share: int  # The share of the started pieces that end good. ONE means that no piece is lost.
    safety_stock: int
    period: int | None  # The lot_period.
    quick: float  # The least time that a new lot takes, including the time for its components.
    left_before: int  # The quantity that the previous plan left unused.


class Need(NamedTuple):
    """A quantity of an item that an order line, or one step of a lot, must get."""

    item_key: int
    order_key: int
    taker_key: int
    taker_number: int  # The number of the taker among its order's lots of one item.
    taker_wip_key: int
    step_key: int
    quantity: int
    need_at: int  # When the item is needed for the order to be on time.
    use_at: int  # When the item will be used, as far as netting knows.
    keeps: bool  # Whether the need must keep its supply, even against a more urgent need.
    urgency: int | None  # The need's turn among the needs that a sooner supply would help. None for other needs.
    latest_at: int  # A supply that comes after this time would make the order later.
    is_hurried: bool  # Whether the need should not wait for pieces that are made for the safety stock.
    is_fresh: bool  # Whether the component cannot wait in stock. The need then takes no leftovers of another lot.
    # Whether the need is one part of a line that ships in parts. Such a need does not wait for a lot of the other
    # parts.
    is_part: bool
    taker_level: int  # The level of the taker's item in the bill of materials. It is -1 for an order line.


class Claim(NamedTuple):
    """The source from which one need got some of its quantity in the previous plan."""

    item_key: int
    order_key: int
    step_key: int
    taker_number: int
    taker_wip_keys: list[int]  # The work orders that the taker may have become.
    quantity: int
    taken_at: int
    planned_lot_id: str  # The source, if the source is a lot that has not begun. Otherwise the id is empty.
    supply_ids: list[int]  # Today's stock and receipts that may be the source.
    wip_keys: list[int]  # Today's work orders that may be the source.


class KeptLot(NamedTuple):
    """A lot of the previous plan that has not begun."""

    item_key: int
    order_key: int
    number: int
    lot_id: str
    quantity: int
    need_at: int
    is_for_stock: bool
    may_stay: bool  # Whether the new plan may keep the lot. sql/orders/walk/kept_figures.sql has the conditions.


class PlannedDraw(NamedTuple):
    """A quantity that the need at `place` is to get from a lot of the previous plan that has not begun."""

    place: int
    lot_id: str
    quantity: int


@dataclass(slots=True, eq=False)
class Supply:
    """Stock, a receipt, an open work order, or the co-product of a lot of another item.

    A supply is equal only to itself, so it can be the key of a dictionary. Only stock and receipts have a `supply_id`.
    """

    item_key: int
    quantity: int
    good: int  # What a work order will still give, if some of its pieces are scrapped or received. Otherwise 0.
    available_at: int
    expires_at: int
    order_keys: list[int]  # The order that the supply serves first, as one key for each of the order's due dates.
    supply_id: int | None
    wip_key: int | None
    named_order_key: int | None  # If a work order has the id of a planned lot, this is the order of that lot.
    named_number: int | None  # If a work order has the id of a planned lot, this is the number of that lot.
    due_at: int | None
    giver_key: int | None  # For a co-product, this is the lot that gives the co-product.
    giver_level: int | None  # For a co-product, this is the level of the item that gives the co-product.
    left: int = 0  # The quantity that no need has taken yet.
    lot: "Lot | None" = None  # For a work order, this is the lot that stands for the work order.


@dataclass(slots=True)
class Lot:
    """A new lot, a lot that is kept from the previous plan, or an open work order."""

    key: int
    order_key: int
    item_key: int
    quantity: int  # The quantity that is started.
    good: int  # The quantity that is left after the losses.
    need_at: int
    number: int = 1
    wip_key: int = NONE
    # A new lot is for stock until the need that calls for the lot takes from it. A work order is for stock until any
    # need takes from it.
    is_for_stock: bool = True
    left: int = 0  # The good quantity that no need has taken yet.


class Draw(NamedTuple):
    """A quantity that one need gets from one supply."""

    place: int  # The index of the need in its item's queue.
    supply: Supply
    quantity: int


class Call(NamedTuple):
    """A moment at which an item may need a new lot: a need, or a fall below the safety stock with no need."""

    at: int
    need: Need | None
    short: int  # The quantity that the need still lacks after the supplies are given out.
    below_safety: int  # How far the supplies are below the safety stock after this moment.


class Take(NamedTuple):
    """A row of the table takes: a quantity that one need gets from a lot or a supply. An unused key is NONE."""

    need: Need
    quantity: int
    lot_key: int
    supply_id: int


class Terms(NamedTuple):
    """The settings and dates that hold for all items."""

    now: int | None
    receipt_wait: int | None
    week: int
    stock_order_key: int  # The key of the made-up order that owns the lots for stock.
    first_at: int  # Now, or the first due date if the plant has no now.
    last_at: int  # The last due date, or now if now is later.
