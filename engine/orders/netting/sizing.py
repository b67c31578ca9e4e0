"""The lot rules: how a quantity that is wanted becomes lots."""

from engine.orders.netting.model import ONE, Item

MOST_LOTS = 100_000  # for one need


class TooManyLots(Exception):
    def __init__(self, item: Item) -> None:
        self.item_key = item.key


def sizes(item: Item, wanted: int) -> list[int]:
    """The quantities to start for this many good pieces: full lots, and then the rest.

    Where the rules contradict each other, the multiple and the minimum prevail over the maximum.
    """
    multiple = item.multiple or 1
    started = _up(-(-wanted * ONE // item.good_share), multiple)
    least = _up(item.least, multiple)
    if not item.most or started <= item.most:
        return [max(started, least)]
    most = max(item.most - item.most % multiple, least, multiple)
    if started > most * MOST_LOTS:
        raise TooManyLots(item)
    full, rest = divmod(wanted, max(good(item, most), 1))
    return [most] * full + ([max(_up(-(-rest * ONE // item.good_share), multiple), least)] if rest else [])


def smallest(item: Item) -> int:
    """The least quantity that may be started."""
    return _up(max(item.least, 1), item.multiple or 1)


def good(item: Item, started: int) -> int:
    return started * item.good_share // ONE


def _up(quantity: int, multiple: int) -> int:
    return quantity + -quantity % multiple
