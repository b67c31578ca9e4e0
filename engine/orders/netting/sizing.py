"""The lot rules: how a quantity that is wanted becomes lots."""

from engine.orders.netting.model import ONE, Item

MOST_LOTS = 100_000  # The limit on the lots for one need.


class TooManyLots(Exception):
    """One need for the item would take more than MOST_LOTS lots."""

    def __init__(self, item: Item) -> None:
        self.item_key = item.key


def sizes(item: Item, wanted: int) -> list[int]:
    """Returns the quantities to start in order to get `wanted` good pieces: full lots first, and then the rest.

    Where the rules contradict each other, the multiple and the minimum prevail over the maximum.
    """
    multiple = item.multiple or 1
    started = _up(_to_start(item, wanted), multiple)
    least = _up(item.least, multiple)
    if not item.most or started <= item.most:
        return [max(started, least)]
    most = max(item.most - item.most % multiple, least, multiple)
    if started > most * MOST_LOTS:
        raise TooManyLots(item)
    full, rest = divmod(wanted, max(good(item, most), 1))
    quantities = [most] * full
    if rest:
        started_for_rest = _up(_to_start(item, rest), multiple)
        quantities.append(max(started_for_rest, least))
    return quantities


def smallest(item: Item) -> int:
    """Returns the least quantity in which a lot of the item may be started."""
    return _up(max(item.least, 1), item.multiple or 1)


def good(item: Item, started: int) -> int:
    """Returns the good quantity that a lot gives if the quantity `started` is started."""
    return started * item.good_share // ONE


def _to_start(item: Item, wanted: int) -> int:
    """Returns the least quantity that gives `wanted` good pieces, before the lot rules apply."""
    return -(-wanted * ONE // item.good_share)  # The two minus signs make the division round up.


def _up(quantity: int, multiple: int) -> int:
    """Rounds the quantity up to a multiple of `multiple`."""
    return quantity + -quantity % multiple
