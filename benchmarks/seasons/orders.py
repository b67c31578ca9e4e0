"""The orders and the breakdowns of one season. Times are open minutes since the first morning."""

import math
import random
from dataclasses import dataclass, field
from typing import NamedTuple

DAY = 480
DAYS = 70
MACHINES = 10
KINDS = ("balanced", "bottleneck", "changeovers", "assemblies")
SPREAD = 0.2
FAMILIES = 4
CHANGEOVER = 16  # Minutes, between any two families on any machine.
_NOTICE_DAYS = (4, 14)
_STEPS = (3, 8)
_STEP_MINUTES = (1, 99)
_REPAIR_MINUTES = (60, 300)
_DAYS_BETWEEN_BREAKDOWNS = 20
_LOAD_BESIDE_A_BOTTLENECK = 0.7  # Of the bottleneck's load.
_FIRST_DUE_DAY = 3  # The first morning has the orders of the days before, but none that is due sooner than this.
_WARM_UP_DAYS = 10  # The orders that are due sooner do not count.
DOWNTIME = sum(_REPAIR_MINUTES) / 2 / (_DAYS_BETWEEN_BREAKDOWNS * DAY)


class Breakdown(NamedTuple):
    since: float
    until: float


@dataclass(eq=False)
class Operation:
    order: "Order"
    lot: str  # The order's own item, or one of its parts.
    step: int
    machine: int
    planned_work: int
    true_work: float
    following: "Operation | None" = None

    @property
    def job_id(self) -> str:
        """As engine names the job in a plant that is given as orders."""
        return f"{self.order.name}/{self.lot}/{self.step}"

    @property
    def work_after(self) -> int:
        return self.following.planned_work + self.following.work_after if self.following else 0


@dataclass(eq=False)
class Order:
    name: str
    known_at: int  # The morning after it came in.
    due: int
    family: int
    lots: dict[str, list[Operation]] = field(default_factory=dict)  # The parts come before the order's own item.

    @property
    def item(self) -> str:
        return f"{self.name}-item"

    @property
    def operations(self) -> list[Operation]:
        return [each for route in self.lots.values() for each in route]

    @property
    def last(self) -> Operation:
        return self.lots[self.item][-1]

    @property
    def counts(self) -> bool:
        return _WARM_UP_DAYS * DAY < self.due <= DAYS * DAY


class Season:
    def __init__(self, kind: str, load: float, seed: int) -> None:
        """`load` is that of the busiest machines, with the changeovers of a random order and with no breakdown."""
        self.kind = kind
        self.changeover = CHANGEOVER if kind == "changeovers" else 0
        self._random = random.Random(f"{kind} {seed}")
        self.breakdowns = [self._breakdowns() for _ in range(MACHINES)]
        minutes_per_step = sum(_STEP_MINUTES) / 2 + self.changeover * (1 - 1 / FAMILIES)
        orders_per_minute = load * MACHINES / (minutes_per_step * sum(_STEPS) / 2)
        self.orders: list[Order] = []
        time: float = -_WARM_UP_DAYS * DAY
        while (time := time + self._random.expovariate(orders_per_minute)) < DAYS * DAY:
            due = round(time + DAY * self._random.uniform(*_NOTICE_DAYS))
            if due > _FIRST_DUE_DAY * DAY:
                self.orders.append(self._order(max(math.ceil(time / DAY), 0) * DAY, due))

    def _breakdowns(self) -> list[Breakdown]:
        found = []
        time = 0.0
        while (time := time + self._random.expovariate(1 / (_DAYS_BETWEEN_BREAKDOWNS * DAY))) < 2 * DAYS * DAY:
            found.append(Breakdown(time, time := time + self._random.uniform(*_REPAIR_MINUTES)))
        return found

    def _order(self, known_at: int, due: int) -> Order:
        order = Order(f"o{len(self.orders)}", known_at, due, self._random.randrange(FAMILIES))
        machines = self._random.sample(range(MACHINES), self._random.randint(*_STEPS))
        routes = {order.item: machines}
        if self.kind == "assemblies":
            first_cut, second_cut = sorted(self._random.sample(range(1, len(machines)), 2))
            parts = {f"{order.name}-a": machines[:first_cut], f"{order.name}-b": machines[first_cut:second_cut]}
            routes = parts | {order.item: machines[second_cut:]}
        for lot, route in routes.items():
            order.lots[lot] = [self._operation(order, lot, step, machine) for step, machine in enumerate(route, 1)]
        for lot, operations in order.lots.items():
            assembly = None if lot == order.item else order.lots[order.item][0]
            for operation, following in zip(operations, [*operations[1:], assembly], strict=True):
                operation.following = following
        return order

    def _operation(self, order: Order, lot: str, step: int, machine: int) -> Operation:
        work = self._random.randint(*_STEP_MINUTES)
        if self.kind == "bottleneck" and machine > 0:
            work = max(round(work * _LOAD_BESIDE_A_BOTTLENECK), 1)
        return Operation(order, lot, step, machine, work, work * self._random.uniform(1 - SPREAD, 1 + SPREAD))
