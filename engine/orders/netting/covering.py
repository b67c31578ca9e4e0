"""Makes new lots for the needs that an item's supplies do not cover, and for the item's safety stock."""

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

# The excess that rounding may give a lot with a yield, if the lot may be started in any quantity.
_ROUNDING = ONE // 10**9

_NO_NUMBER = 0  # The number of a lot that has not been numbered.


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
        """Nets one item, and adds the result to `lots` and `takes`.

        `claims` and `kept` come from the previous plan. The lots of that plan are kept, unless they no longer fit the
        needs, or as much as a whole lot would be left over.
        """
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
            del self.lots[first_lot:]
            del self.takes[first_take:]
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
        """Adds the lots of the previous plan to `lots`, and the planned draws from those lots to `takes`."""
        lots = {each.lot_id: self._lot(each.order_key, each.quantity, each.need_at, each.number) for each in kept}
        was_for_stock = {each.lot_id for each in kept if each.is_for_stock}
        for place, lot_id, quantity in planned:
            need = self._needs[place]
            lot = lots[lot_id]
            lot.left -= quantity
            lot.is_for_stock = lot_id in was_for_stock
            self.takes.append(Take(need, quantity, lot.key, NONE))

    def _leaves_too_much(self, supplies: list[Supply], lots: list[Lot]) -> bool:
        """Whether as much as the smallest lot is left unused, beyond the safety stock.

        A supply that expires or comes late may have been passed over on purpose. Such a supply counts only if more is
        left unused than in the previous plan.
        """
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
        """Gives out the supplies, and adds the takes from them. Each open work order is added to `lots`.

        Returns two lists: the calls, which say what is left for lots to cover, and the quantities that the previous
        plan took from lots that have not begun.
        """
        item = self._item
        needs = self._needs
        terms = self._terms
        for supply in supplies:
            supply.left = supply.quantity
            if supply.wip_key is not None:
                need_at = terms.last_at if supply.due_at is None else supply.due_at
                supply.lot = self._lot(terms.stock_order_key, supply.quantity, need_at, _NO_NUMBER)
                supply.lot.wip_key = supply.wip_key
                supply.lot.good = supply.good or supply.lot.good
                supply.left = supply.lot.good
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
                lot_key = lot.key
            else:
                lot_key = supply.giver_key or NONE
            self.takes.append(Take(need, quantity, lot_key, supply.supply_id or NONE))
        calls = list(safety.calls(item, needs, drawing.short, supplies, drawing.draws, terms))
        return calls, drawing.planned

    def _owners_first(self, draw: Draw) -> tuple[bool, bool, int]:
        """Returns a sort key that puts first the draw whose order is to own the work order.

        A work order belongs to the order that it is marked for, or else to the first order in the queue that it serves.
        """
        order_key = self._needs[draw.place].order_key
        return order_key != draw.supply.named_order_key, order_key not in draw.supply.order_keys, draw.place

    def _cover(self, calls: list[Call]) -> None:
        """Makes new lots for the calls, and adds the takes from those lots.

        Lots are sized to keep the safety stock. But a need takes whatever is there, so it may use the safety stock.
        """
        self._numbers: dict[int, int] = {}
        first_lot = len(self.lots)
        calls = self._cover_fresh(calls)
        shelf: deque[Lot] = deque()  # The lots that needs have called for, and that are not used up.
        restocked: deque[Lot] = deque()  # The lots that no need has called for. Needs take from these lots last.
        spare = 0  # What the new lots hold beyond the needs so far.
        put_off_from = NEVER  # When the safety stock fell short, if the next need's lot is to refill it.
        for place, call in enumerate(calls):
            need = call.need
            if need and need.is_hurried:
                restocked.extend(lot for lot in shelf if lot.is_for_stock)
                shelf = deque(lot for lot in shelf if not lot.is_for_stock)
            wanted = call.short + call.below_safety - spare
            if wanted <= 0:
                new = []
            elif need:
                own, apart = self._lots_for(need, calls, place, spare, restocked)
                shelf.extend(own)
                restocked.extend(apart)
                new = own + apart
                with_safety_stock = apart or own
                with_safety_stock[0].need_at = min(need.need_at, put_off_from)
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
            if lot.number == _NO_NUMBER:
                lot.number = self._next_number(lot.order_key)

    def _cover_fresh(self, calls: list[Call]) -> list[Call]:
        """Makes separate lots for the fresh needs of each taker, or of each lot period.

        Returns the calls, in which the call of each fresh need now asks only for the safety stock.
        """
        groups: list[list[tuple[Need, int]]] = []
        fresh = ((call.need, call.short) for call in calls if call.need and call.need.is_fresh and call.short)
        for need, short in fresh:
            if not groups or not self._share_fresh_lots(groups[-1][0][0], need):
                groups.append([])
            groups[-1].append((need, short))
        for group in groups:
            first = group[0][0]
            wanted = sum(short for _, short in group)
            lots = deque(self._new_lots(first.order_key, wanted, first.need_at))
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
        """Whether the fresh need `need` takes from the same lots as the earlier fresh need `first`."""
        if self._item.period:
            return need.need_at <= first.need_at + self._item.period
        return (need.taker_key, need.step_key) == (first.taker_key, first.step_key)

    def _next_lot_will_do(self, fall: Call, following: list[Call]) -> bool:
        """Whether the next need calls for a lot so soon that one lot should serve the need and the safety stock.

        `fall` is the call at which the safety stock falls short. `following` has the next call, or is empty. The next
        need is soon enough if it comes within a week or a lot period of `fall`. It is also soon enough if it comes
        within a week of now plus the item's shortest lead time.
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
        """Makes the lots for the need at `calls[first]`, and for the later needs that share a lot with that need.

        Returns two lists: the lots for the needs, and any lots that are for the safety stock alone. `spare` is what the
        earlier new lots still hold. A lot of an item with a safety stock belongs to no order until an order takes from
        the lot.
        """
        gathered = calls[first : self._end_of_gathering(calls, first)]
        for_orders = sum(call.short for call in gathered) - spare + sum(lot.left for lot in restocked)
        wanted = _most_lacking(gathered) - spare
        owner = self._terms.stock_order_key if self._item.safety_stock else need.order_key
        if rest := self._for_safety_apart(need, for_orders, wanted):
            return self._new_lots(owner, for_orders, need.need_at), self._new_lots(owner, rest, need.need_at)
        return self._new_lots(owner, wanted, need.need_at), []

    def _take(self, need: Need, lot: Lot, wanted: int) -> int:
        """Gives the need up to `wanted` from the lot, and returns the quantity given.

        A lot that belongs to no order passes to the need's order. A lot for the safety stock keeps its own date, unless
        the need calls for the lot at least as soon.
        """
        stock_order_key = self._terms.stock_order_key
        if lot.order_key == stock_order_key and need.order_key != stock_order_key:
            lot.order_key = need.order_key
            lot.number = self._next_number(need.order_key)
        if not self._item.safety_stock or need.need_at <= lot.need_at:
            lot.is_for_stock = False
            lot.need_at = min(lot.need_at, need.need_at)
        quantity = min(wanted, lot.left)
        lot.left -= quantity
        self.takes.append(Take(need, quantity, lot.key, NONE))
        return quantity

    def _end_of_gathering(self, calls: list[Call], first: int) -> int:
        """Returns the index after the last call that shares a lot with the need at `calls[first]`.

        If the item has a lot period, the calls within that period share a lot. Otherwise the calls of one order do.
        """
        period = self._item.period
        own = calls[first].need
        assert own
        for end in range(first + 1, len(calls)):
            need = calls[end].need
            if own.is_part or (need and need.is_part):
                return end
            if period:
                if calls[end].at > own.need_at + period:
                    return end
            elif not need or need.order_key != own.order_key:
                return end
        return len(calls)

    def _for_safety_apart(self, need: Need, for_orders: int, wanted: int) -> int:
        """Returns how much of `wanted` goes into a separate lot for the safety stock.

        `for_orders` is the part of `wanted` that the orders need. The result is 0 unless the need is hurried.
        """
        item = self._item
        if not need.is_hurried or need.order_key == self._terms.stock_order_key or for_orders <= 0:
            return 0
        in_lots_for_orders = sum(sizing.good(item, each) for each in sizing.sizes(item, for_orders))
        return max(wanted - in_lots_for_orders, 0)

    def _new_lots(self, order_key: int, wanted: int, need_at: int) -> list[Lot]:
        """Makes and returns lots of the order that give at least `wanted` good pieces.

        A lot for stock gets its number later, once it is certain that no order takes from the lot.
        """
        is_for_stock = order_key == self._terms.stock_order_key
        return [
            self._lot(order_key, quantity, need_at, _NO_NUMBER if is_for_stock else self._next_number(order_key))
            for quantity in sizing.sizes(self._item, wanted)
        ]

    def _next_number(self, order_key: int) -> int:
        """Gives out the number for the order's next lot.

        This is the next number that the previous plan used, or else the next number that no lot or work order has.
        """
        number = self._numbers.get(order_key, 0) + 1
        kept = self._kept.get(order_key, [])
        if kept and number <= kept[-1].number:
            number = kept[bisect_left(kept, number, key=attrgetter("number"))].number
        while (order_key, number) in self._names_taken:
            number += 1
        self._numbers[order_key] = number
        return number

    def _lot(self, order_key: int, quantity: int, need_at: int, number: int) -> Lot:
        """Makes a lot with the next free key, adds the lot to `lots`, and returns the lot."""
        key = self._first_key + len(self.lots)
        good = sizing.good(self._item, quantity)
        lot = Lot(key, order_key, self._item.key, quantity, good, need_at, number, left=good)
        self.lots.append(lot)
        return lot


def _most_lacking(calls: Sequence[Call]) -> int:
    """Returns how much new lots must give for these calls, so that all needs are met and the safety stock is kept."""
    shorts_so_far = accumulate(call.short for call in calls)
    return max((short + call.below_safety for short, call in zip(shorts_so_far, calls, strict=True)), default=0)
