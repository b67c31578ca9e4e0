"""How far an item's supplies fall below its safety stock as time goes by."""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence

from engine.orders.netting.model import Call, Draw, Item, Need, Supply, Terms


def calls(
    item: Item,
    needs: Sequence[Need],
    short: Sequence[int],
    supplies: Sequence[Supply],
    draws: Sequence[Draw],
    terms: Terms,
) -> Iterator[Call]:
    """Yields the moments at which the item may need a new lot.

    Each need is such a moment. If the item has a safety stock, so are the start of the plan and each expiry up to the
    last due date. `short` has the quantity that each need still lacks after the `draws`.
    """
    if not item.safety_stock:
        yield from (Call(need.need_at, need, lacking, 0) for need, lacking in zip(needs, short, strict=True))
        return
    shelf = _Shelf(item, supplies, terms)
    draws_of = defaultdict(list)
    for draw in draws:
        draws_of[draw.place].append(draw)
    yield Call(terms.first_at, None, 0, shelf.below_safety(terms.first_at))
    for place, need in enumerate(needs):
        yield from shelf.expiries(need.need_at)
        for draw in draws_of[place]:
            shelf.take(draw.supply, draw.quantity)
        yield Call(need.need_at, need, short[place], shelf.below_safety(need.need_at))
    yield from shelf.expiries(terms.last_at)


class _Shelf:
    """Follows the quantity of an item that counts toward its safety stock, as time goes forward.

    A receipt or a co-product counts once it is near enough to wait for, which means that it comes at most
    `receipt_wait` after a new lot could. If `receipt_wait` is not set, a week is used. An open work order always
    counts, since the plan can finish the work order sooner.
    """

    def __init__(self, item: Item, supplies: Sequence[Supply], terms: Terms) -> None:
        self._safety_stock = item.safety_stock
        self._wait = terms.week if terms.receipt_wait is None else terms.receipt_wait
        self._soonest_lot = terms.first_at + (0 if terms.now is None else item.quick)
        self._first_at = terms.first_at
        self._on_hand = sum(supply.lot.good for supply in supplies if supply.lot)
        self._coming = deque(supply for supply in supplies if not supply.lot)  # The soonest supply is first.
        self._still_to_come = {supply: supply.quantity for supply in self._coming}
        unused = [supply for supply in supplies if supply.left]
        self._expiring = deque(sorted(unused, key=lambda supply: supply.expires_at))

    def take(self, supply: Supply, quantity: int) -> None:
        """Subtracts the quantity from the stock on hand, or from the supply itself if the supply does not count yet."""
        if supply in self._still_to_come:
            self._still_to_come[supply] -= quantity
        else:
            self._on_hand -= quantity

    def expiries(self, until: int) -> Iterator[Call]:
        """Throws away the supplies that expire unused by `until`, and yields one call for each time of expiry."""
        while self._expiring and self._expiring[0].expires_at <= until:
            supply = self._expiring.popleft()
            self.take(supply, supply.left)
            if not self._expiring or self._expiring[0].expires_at > supply.expires_at:
                at = max(supply.expires_at, self._first_at)
                yield Call(at, None, 0, self.below_safety(at))

    def below_safety(self, at: int) -> int:
        """Adds the receipts that count by the time `at`, and returns how much of the safety stock is then missing."""
        while self._coming and self._coming[0].available_at <= max(at, self._soonest_lot) + self._wait:
            supply = self._coming.popleft()
            self._on_hand += self._still_to_come.pop(supply)
        return max(self._safety_stock - self._on_hand, 0)
