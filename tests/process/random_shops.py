"""Random plants given as orders, with the limits of a process and the choices on top of all the other features."""

from tests.morning.random_shops import BOUGHT, MADE, ShopDraw
from tests.support.plants import element


class ProcessShopDraw(ShopDraw):
    """Its limits are wide enough that the plant always has a plan."""

    def plant(self):
        plant = super().plant()
        routings = [row for item in MADE for row in self.routes(item, plant.routings)]
        first_routes = [row for row in routings if row["route"] in (None, "1")]
        first_route = {row["item_id"]: row["route"] for row in first_routes}
        stays = [row for item in MADE for row in self.stay(item, first_routes)]
        co_products = [(item, self.rng.choice(["S1", *BOUGHT]), 0.5) for item in MADE[:4] if self.sometimes(True)]
        return plant.but(
            elements=[*plant.elements, element("Tank", units=self.rng.choice([2, 3]))],
            shifts=self.crews(plant.shifts),
            routings=routings,
            step_resources=[*(row | {"route": first_route[row["item_id"]]} for row in plant.step_resources), *stays],
            bom=[row | {"max_lag": self.sometimes(400, share=0.15)} for row in plant.bom],
            co_products=co_products,
            items=[self.may_be_bought(row) for row in plant.items],
            orders=[row | {"min_shipment": self.sometimes(2, 5, share=0.4)} for row in plant.orders],
        )

    def routes(self, item, routings):
        first = [row for row in routings if row["item_id"] == item]
        max_lags = {row["step"]: self.sometimes(120, 200) for row in first}
        first = [row | {"max_lag": max_lags[row["step"]]} for row in first]
        if not self.sometimes(True, share=0.4):
            return first
        second = [{"route": "2"} | row for row in self.routing(item)]
        return [row | {"route": "1"} for row in first] + second

    def stay(self, item, first_routes):
        rows = [row for row in first_routes if row["item_id"] == item]
        steps = sorted({row["step"] for row in rows})
        if len(steps) > 1 and not any(row["after"] for row in rows) and self.sometimes(True, share=0.4):
            until = {"until_step": steps[-1], "route": rows[0]["route"]}
            yield {"item_id": item, "step": steps[0], "element_id": "Tank", **until}

    def crews(self, shifts):
        """Of the two units of an element on the long shift, only one is there in the evening."""
        if not self.sometimes(True, share=0.5):
            return shifts
        long = {"calendar_id": "long", "days": "Mon-Sat"}
        early = long | {"from_time": "06:00", "to_time": "14:00"}
        late = long | {"from_time": "14:00", "to_time": "22:00", "units": 1}
        return [*(row for row in shifts if row["calendar_id"] != "long"), early, late]

    def may_be_bought(self, row):
        if row["item_id"] in MADE and self.sometimes(True, share=0.3):
            return row | {"can_buy": "yes", "lead_time": self.rng.choice([24, 120])}
        return row
