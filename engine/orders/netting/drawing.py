"""Giving an item's stock, receipts and open work orders to its needs."""

from collections import defaultdict
from collections.abc import Sequence

from engine.base.clock import NEVER
from engine.orders.netting.model import NONE, Claim, Draw, Item, Need, PlannedDraw, Supply, Terms


class Drawing:
    """`short` is what each need still lacks, and `draws` is what it has got."""

    def __init__(self, item: Item, needs: Sequence[Need], supplies: list[Supply], terms: Terms) -> None:
        self._item = item
        self._needs = needs
        self._supplies = supplies
        self._terms = terms
        self._open = supplies[::-1]  # The soonest is last, so that it leaves at no cost once it is used up.
        self.short = [need.quantity for need in needs]
        self.planned: list[PlannedDraw] = []
        self.draws: list[Draw] = []

    def afresh(self) -> None:
        """To the order that a supply is for, then to the urgent, and then along the queue."""
        self._serve_owners()
        if urgent := self._urgent_places():
            for place, need in enumerate(self._needs):
                if need.keeps:
                    self._draw(place, need.latest_at)
            self._serve_urgent(urgent)
            for place, need in enumerate(self._needs):
                self._draw(place, need.latest_at)
        for place in range(len(self._needs)):
            if not self._open:
                break
            self._draw(place, NEVER)

    def as_before(self, claims: Sequence[Claim], *, keep_lots: bool) -> None:
        """Each need gets what it had in the previous plan, unless it can wait and an urgent need cannot.

        With `keep_lots`, what was to come from a lot that has not begun stays short, even if a supply is left.
        """
        claimants = self._claimants(claims)
        if urgent := self._urgent_places():
            self._honour([(claim, places) for claim, places in claimants if self._needs[places[0]].keeps])
            self._serve_owners()
            self._serve_urgent(urgent)
            claimants = [(claim, places) for claim, places in claimants if not self._needs[places[0]].keeps]
        self._honour(claimants)
        if keep_lots:
            self.afresh()
        for draw in self.planned:
            self.short[draw.place] += draw.quantity
        if not keep_lots:
            self.afresh()

    def _claimants(self, claims: Sequence[Claim]) -> list[tuple[Claim, list[int]]]:
        """The claims that are still needed, each with the places of the needs that may be its own, the likeliest first.

        A claim whose job was to start before now comes last, as that job has most likely got its materials.
        """
        of_orders = defaultdict(list)
        of_work_orders = defaultdict(list)
        for place, need in enumerate(self._needs):
            of_orders[need.order_key, need.step_key].append(place)
            of_work_orders[need.taker_wip_key, need.step_key].append(place)
        by_number = {
            (need.order_key, need.step_key, need.taker_number): place
            for place, need in enumerate(self._needs)
            if need.taker_wip_key == NONE
        }
        found = []
        now = -NEVER if self._terms.now is None else self._terms.now
        for claim in sorted(claims, key=lambda claim: claim.taken_at < now):
            same_lot = by_number.get((claim.order_key, claim.step_key, claim.taker_number))
            if claim.taker_wip_keys:
                places = [place for key in claim.taker_wip_keys for place in of_work_orders[key, claim.step_key]]
            else:
                places = of_orders[claim.order_key, claim.step_key] if same_lot is None else [same_lot]
            if places:
                found.append((claim, places))
        return found

    def _honour(self, claimants: list[tuple[Claim, list[int]]]) -> None:
        """First from the very supplies that the claims had. A supply that is gone is replaced by the soonest."""
        stocks = {supply.supply_id: supply for supply in self._supplies}
        work_orders = {supply.wip_key: supply for supply in self._supplies}
        unmet = []
        for claim, places in claimants:
            sources = [*map(stocks.__getitem__, claim.supply_ids), *map(work_orders.__getitem__, claim.wip_keys)]
            wanted = claim.quantity
            for place in places:
                need = self._needs[place]
                if claim.planned_lot_id and need.urgency is None:
                    wanted -= self._put_aside(place, claim.planned_lot_id, wanted)
                for supply in sources:
                    if supply.expires_at > (need.use_at if need.use_at > claim.taken_at else need.need_at):
                        wanted -= self._take(place, supply, wanted)
            if wanted and not claim.planned_lot_id:
                unmet += places
        for place in unmet:
            self._draw(place, NEVER, only_stock=True)
        if unmet:
            self._serve_owners()
        for place in unmet:
            self._draw(place, NEVER)

    def _put_aside(self, place: int, lot_id: str, most: int) -> int:
        if quantity := min(most, self.short[place]):
            self.short[place] -= quantity
            self.planned.append(PlannedDraw(place, lot_id, quantity))
        return quantity

    def _urgent_places(self) -> list[int]:
        urgent = sorted((need.urgency, place) for place, need in enumerate(self._needs) if need.urgency is not None)
        return [place for _, place in urgent]

    def _serve_owners(self) -> None:
        """A work order with the id of a lot serves that very due date of its order before the others."""
        if not (reserved := [supply for supply in self._supplies if supply.order_keys]):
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
        """An urgent need gets what is left only if that covers all of it."""
        for place in urgent:
            need = self._needs[place]
            sooner = (supply.left for supply in self._open if self._suits(supply, need, need.latest_at))
            if sum(sooner) >= self.short[place]:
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
        now = self._terms.now
        wait = self._terms.receipt_wait
        if supply.giver_key is not None:
            if (need.taker_level, -need.taker_key) >= (supply.giver_level, -supply.giver_key):
                return False  # The lot that gives the co-product may itself wait for the taker.
            wait = self._terms.week if wait is None else wait
        if wait is None or supply.wip_key is not None:
            return True
        return supply.available_at <= wait + max(need.use_at, need.use_at if now is None else now + self._item.quick)

    def _take(self, place: int, supply: Supply, most: int | None = None) -> int:
        if quantity := min(self.short[place], supply.left if most is None else min(supply.left, most)):
            self.short[place] -= quantity
            supply.left -= quantity
            self.draws.append(Draw(place, supply, quantity))
        return quantity
