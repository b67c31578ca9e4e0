"""Random plants given as orders, in the middle of their work, with all the features together."""

import random
from datetime import timedelta

from tests.support.plants import Plant, at, element

NOW = at("Tue 09:00")
MACHINES = ("Saw", "Mill", "Line", "Cell", "Oven", "Plater")
PEOPLE = ("Ann", "Bob", "Cy")
FAMILIES = ("red", "blue", "white")
MADE = ("P0", "P1", "P2", "S0", "S1")
BOUGHT = ("R0", "R1", "R2")


class ShopDraw:
    def __init__(self, seed):
        self.rng = random.Random(f"shop {seed}")

    def sometimes(self, *values, share=0.25):
        return self.rng.choice(values) if self.rng.random() < share else None

    def hours_on(self, first, last):
        return NOW + timedelta(hours=self.rng.randint(first, last))

    def plant(self):
        routings = [row for item in MADE for row in self.routing(item)]
        steps = sorted({(row["item_id"], row["step"]) for row in routings})
        orders = [self.order(f"O{number}") for number in range(self.rng.randint(3, 7))]
        return Plant(
            elements=self.elements(),
            shifts=[("day", "Mon-Fri", "06:00", "14:00"), ("long", "Mon-Sat", "06:00", "22:00")],
            setups=self.setups(),
            routings=routings,
            step_resources=[row for item, step in steps for row in self.crew(item, step)],
            bom=self.bom(steps),
            items=[self.item(item) for item in (*MADE, *BOUGHT)],
            stock=[self.stock(item, orders) for item in (*MADE, *BOUGHT) for _ in range(self.rng.choice([0, 0, 1, 2]))],
            wip=[row for number in range(self.rng.randint(0, 4)) for row in self.wip(f"W{number}", steps, orders)],
            orders=orders,
            time_unit="hours",
            now=NOW,
            receipt_wait=self.sometimes("2d"),
        )

    def elements(self):
        def hours():
            return self.rng.choice(["day", "long", "long", None])

        return [
            element("Saw", calendar_id=hours(), efficiency=self.sometimes("80%")),
            element("Mill", calendar_id=hours(), last_family=self.sometimes(*FAMILIES, share=0.5)),
            element("Line", calendar_id=hours(), last_family=self.sometimes(*FAMILIES)),
            element("Cell", calendar_id=hours(), units=2),
            element("Oven", calendar_id=hours(), batch_capacity=self.rng.choice([30, 200]), units=self.sometimes(2)),
            element("Plater", "unlimited", calendar_id=hours()),
            *(element(name, calendar_id=hours()) for name in (*PEOPLE, "Setter")),
        ]

    def setups(self):
        pairs = [(one, other) for one in FAMILIES for other in FAMILIES if one != other]
        return [(name, *pair, self.rng.choice([0.5, 1, 3])) for name in ("Mill", "Line") for pair in pairs]

    def routing(self, item):
        for step in range(10, 10 * self.rng.randint(2, 4), 10):
            shared = {"item_id": item, "step": step, "family": self.rng.choice(FAMILIES)}
            shared |= {"lag": self.sometimes(2, 30, share=0.15), "yield": self.sometimes(0.8, share=0.1)}
            shared |= {"transfer_batch": self.sometimes(5, share=0.05), "after": self.sometimes("-", share=0.05)}
            place = self.rng.choice(MACHINES)
            if place == "Plater":
                yield shared | {"element_id": place, "run_time": 0, "setup_time": self.rng.choice([0, 8, 24])}
                continue
            others = [each for each in MACHINES[:4] if each != place]
            for name in filter(None, (place, self.sometimes(*others))):
                run_time = self.rng.choice([2, 5] if name == "Oven" else [0.05, 0.1, 0.25])
                per = 100 if name == "Mill" else None
                times = {"run_time": run_time * (per or 1), "per": per, "setup_time": self.rng.choice([0, 0.5, 2])}
                yield shared | {"element_id": name, **times}

    def crew(self, item, step):
        if self.sometimes(True, share=0.35):
            yield from ((item, step, name, None, None, "operator") for name in self.rng.sample(PEOPLE, 2))
        if self.sometimes(True):
            yield item, step, "Setter", None, "setup"

    def bom(self, steps):
        rows = []
        for item in MADE:
            below = [*(each for each in MADE if each[0] == "S" and each > item), *BOUGHT]
            own_steps = [step for owner, step in steps if owner == item]
            for component in self.rng.sample(below, self.rng.randint(0, 2)):
                rows.append((item, component, self.rng.choice([1, 1, 2]), self.sometimes(*own_steps)))
        return rows

    def item(self, item):
        row = {"item_id": item, "lead_time": self.rng.choice([0, 24, 72, 240]) if item in BOUGHT else None}
        row |= {"lot_multiple": self.sometimes(5, share=0.15), "min_lot": self.sometimes(10, 20, share=0.15)}
        row |= {"max_lot": self.sometimes(20, 30, share=0.15), "lot_period": self.sometimes(48, 168, share=0.2)}
        return row | {"safety_stock": self.sometimes(5, 20)}

    def order(self, name):
        item = self.rng.choice([*MADE[:3], *MADE[:3], "S0", "R0"])
        return name, item, self.rng.choice([4, 10, 25]), self.hours_on(-20, 500), self.sometimes(1, 2)

    def stock(self, item, orders):
        row = {"item_id": item, "quantity": self.rng.choice([3, 10, 40])}
        row |= {"available_at": self.sometimes(self.hours_on(5, 600), share=0.4)}
        row |= {"expires_at": self.sometimes(self.hours_on(30, 700), share=0.15)}
        return row | {"order_id": self.sometimes(*(order[0] for order in orders), share=0.15)}

    def wip(self, name, steps, orders):
        item, step = self.rng.choice(steps)
        quantity = self.rng.choice([10, 20])
        row = {"work_order_id": name, "item_id": item, "quantity": quantity, "step": step}
        row["order_id"] = self.sometimes(*(order[0] for order in orders), share=0.4)
        started = {"started_at": self.hours_on(-30, 0)}
        yield row | self.rng.choice(
            [
                {},
                {"done": 4},
                {"done": 4, "received": self.sometimes(2)},
                {"done": quantity - 3, "scrapped": 3},
                {"status": "cancelled"},
                started,
                started | {"done": 4},
                started | {"done": quantity},
                started | {"ready_at": self.hours_on(-2, 40)},
            ]
        )

    def overtime(self):
        """Rows for a few elements together: a day off, an evening, or hours that overlap a shift."""
        rows = []
        for _ in range(self.rng.randint(1, 3)):
            from_at = at(self.rng.choice(["Sat 06:00", "Sun 08:00", "Wed 14:00", "Thu 12:00", "Tue 22:00"]))
            to_at = from_at + timedelta(hours=self.rng.choice([2, 4, 9]))
            elements = self.rng.sample([*MACHINES, *PEOPLE, "Setter"], self.rng.randint(1, 10))
            rows += [(name, from_at, to_at) for name in elements]
        return rows

    def news(self):
        """Statements for a stored plan: a breakdown, a late supplier, a rush order and a lost piece, now and then."""
        machine = self.rng.choice([*MACHINES, *PEOPLE])
        down = f"'{self.hours_on(0, 20)}', '{self.hours_on(21, 60)}'"
        rush = f"'{self.rng.choice(MADE)}', 5, '{self.hours_on(30, 200)}', 1"
        statements = [
            f"insert into closures (element_id, from_at, to_at) values ('{machine}', {down})",
            "update stock set available_at = available_at + interval 5 days",
            f"insert into orders (order_id, item_id, quantity, due, priority) values ('RUSH', {rush})",
            "update wip set scrapped = 1 where done > 1 and done < quantity",
            "update stock set quantity = quantity * 2",
        ]
        return [each for each in statements if self.rng.random() < 0.5]
