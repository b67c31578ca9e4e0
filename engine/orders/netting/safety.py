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
    """The start, each need in its turn, and each expiry up to the last due date. `short` is what each need lacks."""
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
    """A receipt counts once it is near enough to wait for: it comes at most `receipt_wait` after a new lot could.

    With no such setting, that is a week. An open work order always counts, since the plan can finish it sooner.
    """

    def __init__(self, item: Item, supplies: Sequence[Supply], terms: Terms) -> None:
        self._safety_stock = item.safety_stock
        self._wait = terms.week if terms.receipt_wait is None else terms.receipt_wait
        self._soonest_lot = terms.first_at + (0 if terms.now is None else item.quick)
        self._first_at = terms.first_at
        self._on_hand = sum(supply.lot.good for supply in supplies if supply.lot)
        self._coming = deque(supply for supply in supplies if not supply.lot)  # The soonest is first.
        self._still_to_come = {supply.supply_id: supply.quantity for supply in self._coming}
        unused = [supply for supply in supplies if supply.left]
        self._expiring = deque(sorted(unused, key=lambda supply: supply.expires_at))

    def take(self, supply: Supply, quantity: int) -> None:
        if supply.supply_id in self._still_to_come:
            self._still_to_come[supply.supply_id] -= quantity
        else:
            self._on_hand -= quantity

    def expiries(self, until: int) -> Iterator[Call]:
        """Throws away what expires unused by this time."""
        while self._expiring and self._expiring[0].expires_at <= until:
            supply = self._expiring.popleft()
            self.take(supply, supply.left)
            if not self._expiring or self._expiring[0].expires_at > supply.expires_at:
                at = max(supply.expires_at, self._first_at)
                yield Call(at, None, 0, self.below_safety(at))

    def below_safety(self, at: int) -> int:
        while self._coming and self._coming[0].available_at <= max(at, self._soonest_lot) + self._wait:
            self._on_hand += self._still_to_come.pop(self._coming.popleft().supply_id)
        return max(self._safety_stock - self._on_hand, 0)
