"""Giving an item's stock, receipts and open work orders to its needs."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import product

from engine.base.clock import NEVER
from engine.orders.netting.model import Claim, Item, Need, Supply, Terms


class Drawing:
    """`short` is what each need still lacks, and `draws` has the place of a need, a supply and a quantity."""

    def __init__(self, item: Item, needs: Sequence[Need], supplies: list[Supply], terms: Terms) -> None:
        self._item, self._needs, self._supplies, self._terms = item, needs, supplies, terms
        self._open = supplies[::-1]  # The soonest is last, so that it leaves at no cost once it is used up.
        self.short = [need.quantity for need in needs]
        self.draws: list[tuple[int, Supply, int]] = []

    def afresh(self) -> None:
        """To the order that a supply is for, then to the urgent, and then along the queue."""
        self._serve_owners([supply for supply in self._supplies if supply.order_keys])
        urgent = sorted((need.urgency, place) for place, need in enumerate(self._needs) if need.urgency is not None)
        if urgent:
            self._serve_urgent([place for _, place in urgent])
        for place in range(len(self._needs)):
            if not self._open:
                break
            self._draw(place, NEVER)

    def as_before(self, claims: Sequence[Claim], *, keep_lots: bool) -> None:
        """Supplies go out in the order in which the previous plan used them, so each is there as soon as it was.

        With `keep_lots`, what was to come from a lot that has not begun stays short, even if a supply is left.
        """
        places: dict[tuple[int, int], list[int]] = defaultdict(list)
        for place, need in enumerate(self._needs):
            places[need.order_key, need.step_key].append(place)
        claimants = [(claim, places[claim.order_key, claim.step_key]) for claim in claims]
        set_aside = self._set_aside(claimants)
        work_orders = {supply.wip_key: supply for supply in self._supplies}
        for claim, own in claimants:
            wanted = claim.claimed
            for place, key in product(own, claim.wip_keys):
                wanted -= self._take(place, work_orders[key], wanted)
        in_turn = list(dict.fromkeys(place for _, own in claimants for place in own))
        for place in in_turn:
            self._draw(place, NEVER, only_stock=True)
        self._serve_owners([supply for supply in self._supplies if supply.order_keys])
        for place in in_turn:
            self._draw(place, NEVER)
        if keep_lots:
            self.afresh()
        for place, quantity in set_aside:
            self.short[place] += quantity
        if not keep_lots:
            self.afresh()

    def _set_aside(self, claimants: list[tuple[Claim, list[int]]]) -> list[tuple[int, int]]:
        """Takes the planned quantities out of `short`, from the end, and returns them with their places."""
        taken = []
        for claim, places in claimants:
            left = claim.planned
            for place in reversed(places):
                quantity = min(left, self.short[place])
                left, self.short[place] = left - quantity, self.short[place] - quantity
                taken.append((place, quantity))
        return taken

    def _serve_owners(self, reserved: list[Supply]) -> None:
        """A work order with the id of a lot serves that very due date of its order before the others."""
        if not reserved:
            return
        places = defaultdict(list)
        for place, need in enumerate(self._needs):
            places[need.order_key].append(place)
        claims = [(each, each.named_order_key) for each in reserved if each.named_order_key in each.order_keys]
        for supply, order_key in claims + [(each, key) for each in reserved for key in each.order_keys]:
            for place in places.get(order_key or 0, ()):
                if self._suits(supply, self._needs[place], NEVER):
                    self._take(place, supply)

    def _serve_urgent(self, urgent: list[int]) -> None:
        """Those that cannot wait keep their supply. An urgent need gets the rest only if that covers all of it."""
        for place, need in enumerate(self._needs):
            if need.keeps:
                self._draw(place, need.latest_at)
        for place in urgent:
            need = self._needs[place]
            sooner = (supply.left for supply in self._open if self._suits(supply, need, need.latest_at))
            if sum(sooner) >= self.short[place]:
                self._draw(place, need.latest_at)
        for place, need in enumerate(self._needs):
            self._draw(place, need.latest_at)

    def _draw(self, place: int, latest_at: int, *, only_stock: bool = False) -> None:
        """With `only_stock`, it takes no work order, and nothing that is for another order."""
        need = self._needs[place]
        for supply in reversed(self._open):
            if not self.short[place]:
                break
            if only_stock and (supply.lot or (supply.order_keys and need.order_key not in supply.order_keys)):
                continue
            if supply.left and self._suits(supply, need, latest_at):
                self._take(place, supply)
        while self._open and not self._open[-1].left:
            self._open.pop()

    def _suits(self, supply: Supply, need: Need, latest_at: int) -> bool:
        if supply.available_at > latest_at or supply.expires_at <= max(need.use_at, supply.available_at):
            return False
        now, wait = self._terms.now, self._terms.receipt_wait
        if wait is None or supply.wip_key is not None:
            return True
        return supply.available_at <= wait + max(need.use_at, need.use_at if now is None else now + self._item.quick)

    def _take(self, place: int, supply: Supply, most: int | None = None) -> int:
        if quantity := min(self.short[place], supply.left if most is None else min(supply.left, most)):
            self.short[place] -= quantity
            supply.left -= quantity
            self.draws.append((place, supply, quantity))
        return quantity
