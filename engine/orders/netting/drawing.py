"""Giving an item's stock, receipts and open work orders to its needs."""

from collections import defaultdict
from collections.abc import Sequence

from engine.base.clock import NEVER
from engine.orders.netting.model import NONE, Claim, Draw, Item, Need, PlannedDraw, Supply, Terms


class Drawing:
    """Gives the supplies of one item to its needs, and lowers `left` of each supply that it gives from.

    Call either `afresh` or `as_before`. Afterwards, `short` has the quantity that each need still lacks, and `draws`
    has what the needs got. `planned` has the part of `short` that was to come from lots of the previous plan. A *place*
    is the index of a need in `needs`.
    """

    def __init__(self, item: Item, needs: Sequence[Need], supplies: list[Supply], terms: Terms) -> None:
        self._item = item
        self._needs = needs
        self._supplies = supplies
        self._terms = terms
        self._open = supplies[::-1]  # The soonest supply is last, so that removing it costs nothing once it is used up.
        self.short = [need.quantity for need in needs]
        self.planned: list[PlannedDraw] = []
        self.draws: list[Draw] = []

    def afresh(self) -> None:
        """Gives out the supplies that are left, with no regard to a previous plan.

        A supply goes first to the order that it is reserved for, then to the urgent needs, and then along the queue.
        """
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
        """Gives each need what it had in the previous plan, unless the need can wait and an urgent need cannot.

        With `keep_lots`, a quantity that was to come from a lot that has not begun stays short, even if a supply is
        left.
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
        """Pairs each claim with the places of the needs that the claim may belong to, the likeliest place first.

        A claim that matches no need is left out. A claim whose job was to start before now comes last, as that job has
        most likely got its materials.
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
            elif same_lot is None:
                places = of_orders[claim.order_key, claim.step_key]
            else:
                places = [same_lot]
            if places:
                found.append((claim, places))
        return found

    def _honour(self, claimants: list[tuple[Claim, list[int]]]) -> None:
        """Gives the needs what their claims say, from the very supplies that the claims had.

        A supply that is gone is replaced by the soonest supply that is left.
        """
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
                must_last_until = need.use_at if need.use_at > claim.taken_at else need.need_at
                for supply in sources:
                    if supply.expires_at > must_last_until:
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
        """Notes that the need gets up to `most` from a lot of the previous plan. Returns the quantity noted."""
        if quantity := min(most, self.short[place]):
            self.short[place] -= quantity
            self.planned.append(PlannedDraw(place, lot_id, quantity))
        return quantity

    def _urgent_places(self) -> list[int]:
        """Returns the places of the urgent needs, the most urgent first."""
        urgent = sorted((need.urgency, place) for place, need in enumerate(self._needs) if need.urgency is not None)
        return [place for _, place in urgent]

    def _serve_owners(self) -> None:
        """Gives each reserved supply to the needs of the order that the supply is reserved for.

        A work order with the id of a planned lot serves the due date of that lot before the order's other due dates.
        """
        if not (reserved := [supply for supply in self._supplies if supply.order_keys]):
            return
        places = defaultdict(list)
        for place, need in enumerate(self._needs):
            places[need.order_key].append(place)
        named_dates = [(each, each.named_order_key) for each in reserved if each.named_order_key in each.order_keys]
        all_dates = [(each, key) for each in reserved for key in each.order_keys]
        for supply, order_key in named_dates + all_dates:
            for place in places.get(order_key or 0, ()):
                if self._suits(supply, self._needs[place], NEVER):
                    self._take(place, supply)

    def _serve_urgent(self, urgent: list[int]) -> None:
        """Serves the needs at the `urgent` places, each only if the supplies that come in time cover all of it."""
        for place in urgent:
            need = self._needs[place]
            sooner = (supply.left for supply in self._open if self._suits(supply, need, need.latest_at))
            if sum(sooner) >= self.short[place]:
                self._draw(place, need.latest_at)

    def _draw(self, place: int, latest_at: int, *, only_stock: bool = False) -> None:
        """Gives the need at `place` the suitable supplies that are available by `latest_at`, the soonest first.

        With `only_stock`, the need takes no work order, and nothing that is reserved for another order.
        """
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
        """Whether the need may take the supply.

        The supply must be available by `latest_at`, must not expire before its use, and must be worth waiting for.
        """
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
        use_with_new_lot_at = need.use_at if now is None else max(need.use_at, now + self._item.quick)
        return supply.available_at <= wait + use_with_new_lot_at

    def _take(self, place: int, supply: Supply, most: int | None = None) -> int:
        """Gives the need at `place` what it lacks from the supply, up to `most`. Returns the quantity given."""
        offered = supply.left if most is None else min(supply.left, most)
        quantity = min(self.short[place], offered)
        if quantity:
            self.short[place] -= quantity
            supply.left -= quantity
            self.draws.append(Draw(place, supply, quantity))
        return quantity
