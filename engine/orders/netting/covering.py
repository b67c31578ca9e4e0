"""New lots for what an item's supplies leave short, and for its safety stock."""

from bisect import bisect_left
from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from itertools import accumulate
from operator import attrgetter

from engine.base.clock import NEVER
from engine.orders.netting import safety, sizing
from engine.orders.netting.drawing import Drawing
from engine.orders.netting.model import (
    NONE,
    ONE,
    Call,
    Claim,
    Draw,
    Item,
    KeptLot,
    Lot,
    Need,
    PlannedDraw,
    Supply,
    Take,
    Terms,
)

_ROUNDING = ONE // 10**9  # What a lot with a yield may give too much, where it is started in any quantity.


class Covering:
    """Nets one item after another, and gathers their lots and takes. Lots get the keys after `last_lot`."""

    def __init__(self, terms: Terms, last_lot: int) -> None:
        self._terms = terms
        self._first_key = last_lot + 1
        self.lots: list[Lot] = []
        self.takes: list[Take] = []

    def net(
        self,
        item: Item,
        needs: Sequence[Need],
        supplies: list[Supply],
        claims: Sequence[Claim],
        kept: Sequence[KeptLot],
    ) -> None:
        """The lots of a previous plan are kept, unless as much as a whole lot would be left over."""
        self._item = item
        self._needs = needs
        self._names_taken = {(each.named_order_key, each.named_number) for each in supplies}
        self._kept: dict[int, list[KeptLot]] = defaultdict(list)
        for lot in kept:
            self._kept[lot.order_key].append(lot)
        first_lot = len(self.lots)
        first_take = len(self.takes)
        calls, planned = self._draw(supplies, claims, keep_lots=True)
        if self._still_fit(kept, calls, planned):
            self._keep(kept, planned)
        else:
            self._cover(calls)
        if claims and self._leaves_too_much(supplies, self.lots[first_lot:]):
            del self.lots[first_lot:], self.takes[first_take:]
            calls, _ = self._draw(supplies, claims, keep_lots=False)
            self._cover(calls)

    def _still_fit(self, kept: Sequence[KeptLot], calls: list[Call], planned: list[PlannedDraw]) -> bool:
        """Whether the lots of the previous plan give just what the needs and the safety stock lack."""
        if not kept or any(not lot.may_stay or (lot.order_key, lot.number) in self._names_taken for lot in kept):
            return False
        left = {lot.lot_id: sizing.good(self._item, lot.quantity) for lot in kept}
        excess = sum(left.values()) - _most_lacking(calls)
        for draw in planned:
            left[draw.lot_id] -= draw.quantity
        serves_all = sum(draw.quantity for draw in planned) == sum(call.short for call in calls)
        return serves_all and min(left.values()) >= 0 and 0 <= excess < max(sizing.smallest(self._item), _ROUNDING)

    def _keep(self, kept: Sequence[KeptLot], planned: list[PlannedDraw]) -> None:
        lots = {each.lot_id: self._lot(each.order_key, each.quantity, each.need_at, each.number) for each in kept}
        was_for_stock = {each.lot_id for each in kept if each.is_for_stock}
        for place, lot_id, quantity in planned:
            need = self._needs[place]
            lot = lots[lot_id]
            lot.left -= quantity
            lot.is_for_stock = lot_id in was_for_stock
            self.takes.append(Take(need, quantity, lot.key, NONE))

    def _leaves_too_much(self, supplies: list[Supply], lots: list[Lot]) -> bool:
        """A supply that expires or comes late may have been passed over on purpose. It counts only if it is news."""
        item = self._item
        allowed = item.safety_stock + sizing.smallest(item)
        in_lots = sum(lot.left for lot in lots if lot.wip_key == NONE)
        left = in_lots + sum(supply.left for supply in supplies)
        if left > item.left_before:
            return left >= allowed
        is_always_awaited = self._terms.receipt_wait is None and not item.safety_stock
        lasting = (supply for supply in supplies if supply.expires_at == NEVER)
        sure = (supply for supply in lasting if is_always_awaited or supply.lot or supply.available_at == -NEVER)
        return in_lots + sum(supply.left for supply in sure) >= allowed

    def _draw(
        self, supplies: list[Supply], claims: Sequence[Claim], keep_lots: bool
    ) -> tuple[list[Call], list[PlannedDraw]]:
        """Gives out the supplies. Returns what they leave for lots to do, and the previous plan's lots for that."""
        item = self._item
        needs = self._needs
        terms = self._terms
        for supply in supplies:
            supply.left = supply.quantity
            if supply.wip_key is not None:
                need_at = terms.last_at if supply.due_at is None else supply.due_at
                supply.lot = self._lot(terms.stock_order_key, supply.quantity, need_at, 0)
                supply.lot.wip_key = supply.wip_key
                supply.left = supply.lot.good = supply.good or supply.lot.good
        drawing = Drawing(item, needs, supplies, terms)
        if claims:
            drawing.as_before(claims, keep_lots=keep_lots)
        else:
            drawing.afresh()
        for place, supply, quantity in sorted(drawing.draws, key=self._owners_first):
            need = needs[place]
            if lot := supply.lot:
                if lot.is_for_stock:
                    lot.is_for_stock = False
                    lot.order_key = need.order_key
                    lot.need_at = need.need_at
                lot.need_at = min(lot.need_at, need.need_at)
            self.takes.append(
                Take(need, quantity, lot.key if lot else supply.giver_key or NONE, supply.supply_id or NONE)
            )
        return list(safety.calls(item, needs, drawing.short, supplies, drawing.draws, terms)), drawing.planned

    def _owners_first(self, draw: Draw) -> tuple[bool, bool, int]:
        """A work order belongs to the order that it is marked for, or else to the first in the queue that it serves."""
        order_key = self._needs[draw.place].order_key
        return order_key != draw.supply.named_order_key, order_key not in draw.supply.order_keys, draw.place

    def _cover(self, calls: list[Call]) -> None:
        """Lots are sized to keep the safety stock, but a need takes what is there, and so may dip into it."""
        self._numbers: dict[int, int] = {}
        first_lot = len(self.lots)
        calls = self._cover_fresh(calls)
        shelf: deque[Lot] = deque()
        restocked: deque[Lot] = deque()  # Lots that no need has called for. They are taken last.
        spare = 0  # What the new lots hold beyond the needs so far.
        put_off_from = NEVER  # When the safety stock fell short, if the next need's lot is to make that good.
        for place, call in enumerate(calls):
            need = call.need
            if need and need.is_hurried:
                restocked.extend(lot for lot in shelf if lot.is_for_stock)
                shelf = deque(lot for lot in shelf if not lot.is_for_stock)
            if (wanted := call.short + call.below_safety - spare) <= 0:
                new = []
            elif need:
                own, apart = self._lots_for(need, calls, place, spare, restocked)
                shelf.extend(own)
                restocked.extend(apart)
                new = own + apart
                (apart or own)[0].need_at = min(need.need_at, put_off_from)
                put_off_from = NEVER
            elif self._next_lot_will_do(call, calls[place + 1 : place + 2]):
                new = []
                put_off_from = call.at
            else:
                new = self._new_lots(self._terms.stock_order_key, wanted, call.at)
                restocked.extend(new)
            spare += sum(lot.good for lot in new) - call.short
            left = call.short
            while need and left:
                source = shelf or restocked
                left -= self._take(need, source[0], left)
                if not source[0].left:
                    source.popleft()
        for lot in self.lots[first_lot:]:
            lot.number = lot.number or self._next_number(lot.order_key)

    def _cover_fresh(self, calls: list[Call]) -> list[Call]:
        """Makes lots of their own for the fresh needs of each taker, or of each lot period. Returns the calls left."""
        groups: list[list[tuple[Need, int]]] = []
        for need, short in (
            (call.need, call.short) for call in calls if call.need and call.need.is_fresh and call.short
        ):
            if not groups or not self._share_fresh_lots(groups[-1][0][0], need):
                groups.append([])
            groups[-1].append((need, short))
        for group in groups:
            first = group[0][0]
            lots = deque(self._new_lots(first.order_key, sum(short for _, short in group), first.need_at))
            for need, left in group:
                while left:
                    lots[0].is_for_stock = False
                    left -= self._take(need, lots[0], left)
                    if not lots[0].left:
                        lots.popleft()
        return [
            Call(call.at, None, 0, call.below_safety) if call.need and call.need.is_fresh else call for call in calls
        ]

    def _share_fresh_lots(self, first: Need, need: Need) -> bool:
        if self._item.period:
            return need.need_at <= first.need_at + self._item.period
        return (need.taker_key, need.step_key) == (first.taker_key, first.step_key)

    def _next_lot_will_do(self, fall: Call, following: list[Call]) -> bool:
        """Whether the next need calls for a lot so soon that one lot should serve both it and the safety stock.

        That is so if its lot would be begun within a week, or falls within the lot period.
        """
        if not following or not following[0].need:
            return False
        [call] = following
        soonest = fall.at + max(self._item.period or 0, self._terms.week)
        if self._terms.now is not None:
            soonest = max(soonest, self._terms.now + int(self._item.quick) + self._terms.week)
        return call.at <= soonest and call.short + call.below_safety > fall.below_safety

    def _lots_for(
        self, need: Need, calls: list[Call], first: int, spare: int, restocked: Iterable[Lot]
    ) -> tuple[list[Lot], list[Lot]]:
        """The lots for this need and for the later ones that share a lot with it, and any for the safety stock alone.

        A lot of an item with a safety stock belongs to no order until an order takes from it.
        """
        gathered = calls[first : self._end_of_gathering(calls, first)]
        for_orders = sum(call.short for call in gathered) - spare + sum(lot.left for lot in restocked)
        wanted = _most_lacking(gathered) - spare
        owner = self._terms.stock_order_key if self._item.safety_stock else need.order_key
        if rest := self._for_safety_apart(need, for_orders, wanted):
            return self._new_lots(owner, for_orders, need.need_at), self._new_lots(owner, rest, need.need_at)
        return self._new_lots(owner, wanted, need.need_at), []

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

    def _end_of_gathering(self, calls: list[Call], first: int) -> int:
        """The end of the calls that share a lot with this need: those of its order, or those within the period."""
        period = self._item.period
        own = calls[first].need
        assert own
        for end in range(first + 1, len(calls)):
            need = calls[end].need
            if own.is_part or (need and need.is_part):
                return end
            if calls[end].at > own.need_at + period if period else not need or need.order_key != own.order_key:
                return end
        return len(calls)

    def _for_safety_apart(self, need: Need, for_orders: int, wanted: int) -> int:
        """How much of what is wanted goes into a lot of its own for the safety stock. 0 unless the need is hurried."""
        item = self._item
        if not need.is_hurried or need.order_key == self._terms.stock_order_key or for_orders <= 0:
            return 0
        return max(wanted - sum(sizing.good(item, each) for each in sizing.sizes(item, for_orders)), 0)

    def _new_lots(self, order_key: int, wanted: int, need_at: int) -> list[Lot]:
        """A lot for stock gets its number only once it is certain that no order takes from it."""
        is_for_stock = order_key == self._terms.stock_order_key
        return [
            self._lot(order_key, quantity, need_at, 0 if is_for_stock else self._next_number(order_key))
            for quantity in sizing.sizes(self._item, wanted)
        ]

    def _next_number(self, order_key: int) -> int:
        """The next that the previous plan had, or else the next that no lot or work order has."""
        number = self._numbers.get(order_key, 0) + 1
        kept = self._kept.get(order_key, [])
        if kept and number <= kept[-1].number:
            number = kept[bisect_left(kept, number, key=attrgetter("number"))].number
        while (order_key, number) in self._names_taken:
            number += 1
        self._numbers[order_key] = number
        return number

    def _lot(self, order_key: int, quantity: int, need_at: int, number: int) -> Lot:
        key = self._first_key + len(self.lots)
        good = sizing.good(self._item, quantity)
        self.lots.append(lot := Lot(key, order_key, self._item.key, quantity, good, need_at, number, left=good))
        return lot


def _most_lacking(calls: Sequence[Call]) -> int:
    """How much new lots must give for these calls, so that all the needs are met and the safety stock is kept."""
    shorts_so_far = accumulate(call.short for call in calls)
    return max((short + call.below_safety for short, call in zip(shorts_so_far, calls, strict=True)), default=0)
