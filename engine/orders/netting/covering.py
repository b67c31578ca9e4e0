"""New lots for what an item's supplies leave short, and for its safety stock."""

from bisect import bisect_left
from collections import deque
from collections.abc import Iterable, Mapping, Sequence

from engine.orders.netting import sizing
from engine.orders.netting.drawing import Drawing
from engine.orders.netting.model import NONE, ONE, Claim, Item, Lot, Need, Supply, Take, Terms


class Covering:
    """Nets one item after another, and gathers their lots and takes. Lots get the keys after `last_lot`."""

    def __init__(self, terms: Terms, last_lot: int, kept_numbers: Mapping[tuple[int, int], list[int]]) -> None:
        """`kept_numbers` has the numbers of a previous plan's lots, by item and order."""
        self._terms, self._first_key, self._kept_numbers = terms, last_lot + 1, kept_numbers
        self.lots: list[Lot] = []
        self.takes: list[Take] = []

    def net(self, item: Item, needs: Sequence[Need], supplies: list[Supply], claims: Sequence[Claim]) -> None:
        """The lots of a previous plan are kept, unless as much as a whole lot would be left over."""
        self._item, self._needs = item, needs
        self._names_taken = {(each.named_order_key, each.named_number) for each in supplies} if supplies else ()
        self._numbers: dict[int, int] = {}
        if not supplies:
            self._cover([need.quantity for need in needs], [item.safety_stock] * (len(needs) + 1))
            return
        lots, takes = len(self.lots), len(self.takes)
        self._cover(*self._draw(supplies, claims, keep_lots=True))
        if claims:
            left = sum(each.left for each in supplies) + sum(
                lot.left for lot in self.lots[lots:] if lot.wip_key == NONE
            )
            if left >= item.safety_stock + sizing.smallest(item):
                del self.lots[lots:], self.takes[takes:]
                self._numbers.clear()
                self._cover(*self._draw(supplies, claims, keep_lots=False))

    def _draw(self, supplies: list[Supply], claims: Sequence[Claim], keep_lots: bool) -> tuple[list[int], list[int]]:
        """What each need lacks, and how far the supplies are below the safety stock: at first, and after each need."""
        item, needs, terms = self._item, self._needs, self._terms
        for supply in supplies:
            supply.left = supply.quantity
            if supply.wip_key is not None:
                need_at = terms.last_at if supply.due_at is None else supply.due_at
                supply.lot = self._lot(terms.stock_order_key, supply.quantity, need_at, 0)
                supply.lot.wip_key, supply.left = supply.wip_key, supply.lot.good
        balance = sum(supply.left for supply in supplies)
        drawing = Drawing(item, needs, supplies, terms)
        if claims:
            drawing.as_before(claims, keep_lots=keep_lots)
        else:
            drawing.afresh()
        for place, supply, quantity in drawing.draws:
            need = needs[place]
            if lot := supply.lot:
                if lot.is_for_stock:
                    lot.is_for_stock, lot.order_key, lot.need_at = False, need.order_key, need.need_at
                lot.need_at = min(lot.need_at, need.need_at)
            self.takes.append(Take(need, quantity, lot.key if lot else NONE, supply.supply_id or NONE))
        if not item.safety_stock:
            return drawing.short, [0] * (len(needs) + 1)
        unused = sorted((supply.expires_at, supply.left) for supply in supplies if supply.left)[::-1]
        below_safety = [max(item.safety_stock - balance, 0)]
        for need, short in zip(needs, drawing.short, strict=True):
            balance -= need.quantity - short
            while unused and unused[-1][0] <= need.use_at:
                balance -= unused.pop()[1]
            below_safety.append(max(item.safety_stock - balance, 0))
        return drawing.short, below_safety

    def _cover(self, short: list[int], below_safety: list[int]) -> None:
        """Lots are sized to keep the safety stock, but a need takes what is there, and so may dip into it."""
        needs, period, terms = self._needs, self._item.period, self._terms
        shelf: deque[Lot] = deque()
        restocked: deque[Lot] = deque()  # Lots for a safety stock that is short from the start. They are taken last.
        spare = 0  # What the new lots hold beyond the needs so far.
        if below_safety[0] and not (needs and period and needs[0].need_at <= terms.first_at + period):
            restocked.extend(self._new_lots(terms.stock_order_key, below_safety[0], terms.first_at))
            spare = sum(lot.good for lot in restocked)
        for place, need in enumerate(needs):
            if spare < short[place] + below_safety[place + 1]:
                end = self._gathered(place)
                lacking = sum(short[place:end]) - spare
                safety = below_safety[end]
                for wanted in self._parts(need, lacking, safety, restocked) if safety else (lacking,):
                    for lot in self._new_lots(need.order_key, wanted, need.need_at):
                        shelf.append(lot)
                        spare += lot.good
            spare -= short[place]
            left = short[place]
            while left:
                source = shelf or restocked
                left -= self._take(need, source[0], left)
                if not source[0].left:
                    source.popleft()

    def _take(self, need: Need, lot: Lot, wanted: int) -> int:
        """A lot for safety stock keeps a date of its own, unless a need calls for it just as soon."""
        if lot.order_key == self._terms.stock_order_key != need.order_key:
            lot.order_key, lot.number = need.order_key, self._next_number(need.order_key)
        if not self._item.safety_stock or need.need_at <= lot.need_at:
            lot.is_for_stock, lot.need_at = False, min(lot.need_at, need.need_at)
        quantity = min(wanted, lot.left)
        lot.left -= quantity
        self.takes.append(Take(need, quantity, lot.key, NONE))
        return quantity

    def _gathered(self, first: int) -> int:
        """The end of the needs that share a lot with this one: those of its order, or those within the period."""
        needs, period, end = self._needs, self._item.period, first + 1
        if period:
            while end < len(needs) and needs[end].need_at <= needs[first].need_at + period:
                end += 1
        else:
            while end < len(needs) and needs[end].order_key == needs[first].order_key:
                end += 1
        return end

    def _parts(self, need: Need, lacking: int, for_safety: int, restocked: Iterable[Lot]) -> tuple[int, ...]:
        """The safety stock gets a lot of its own where making it along with the order's pieces might be too slow."""
        item, now, wanted = self._item, self._terms.now, lacking + for_safety
        is_for_order = need.order_key != self._terms.stock_order_key
        if now is None or not is_for_order or not item.slow_each or item.least or item.multiple > ONE:
            return (wanted,)
        for_orders = lacking + sum(lot.left for lot in restocked)
        if not 0 < for_orders < wanted or now + item.slow + item.slow_each * wanted / ONE <= need.need_at:
            return (wanted,)
        rest = wanted - sum(sizing.good(item, each) for each in sizing.sizes(item, for_orders))
        return (for_orders, rest) if rest > 0 else (for_orders,)

    def _new_lots(self, order_key: int, wanted: int, need_at: int) -> list[Lot]:
        sizes = sizing.sizes(self._item, wanted)
        return [self._lot(order_key, quantity, need_at, self._next_number(order_key)) for quantity in sizes]

    def _next_number(self, order_key: int) -> int:
        """The next that the previous plan had, or else the next that no lot or work order has."""
        number = self._numbers.get(order_key, 0) + 1
        if kept := self._kept_numbers.get((self._item.key, order_key)):
            number = kept[bisect_left(kept, number)] if number <= kept[-1] else number
        while (order_key, number) in self._names_taken:
            number += 1
        self._numbers[order_key] = number
        return number

    def _lot(self, order_key: int, quantity: int, need_at: int, number: int) -> Lot:
        key, good = self._first_key + len(self.lots), sizing.good(self._item, quantity)
        self.lots.append(lot := Lot(key, order_key, self._item.key, quantity, good, need_at, number, left=good))
        return lot
