"""What the shop's ERP system exports each morning. It leaves out all that is finished.

A shop with assemblies is given as orders, in dates, with one shift from Monday to Friday. The others are given as jobs.
"""

import csv
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import permutations
from pathlib import Path

from benchmarks.seasons.orders import DAY, FAMILIES, MACHINES, Operation, Order
from benchmarks.seasons.shop import SimulatedShop

Cells = tuple[object, ...]
_FIRST_MORNING = datetime(2027, 1, 4, 8)
_WORKING_DAYS = 5
_HEADERS = {
    "elements": ("element_id", "calendar_id", "last_family"),
    "closures": ("element_id", "from_at", "to_at"),
    "shifts": ("calendar_id", "days", "from_time", "to_time"),
    "setups": ("element_id", "from_family", "to_family", "duration"),
    "jobs": ("job_id", "element_id", "duration", "remaining", "family"),
    "network": ("from_job", "to_job"),
    "products": ("product_id", "job_id", "due"),
    "orders": ("order_id", "item_id", "quantity", "due"),
    "bom": ("parent_id", "component_id", "quantity"),
    "routings": ("item_id", "step", "element_id", "run_time"),
    "stock": ("item_id", "quantity"),
    "wip": ("work_order_id", "item_id", "quantity", "order_id", "step", "done", "started_at", "ready_at"),
}


def open_minutes(time: Decimal | datetime) -> float:
    """Of a time in a plan."""
    if not isinstance(time, datetime):
        return float(time)
    days, minutes = divmod((time - _FIRST_MORNING).total_seconds() / 60, 24 * 60)
    weeks, weekday = divmod(days, 7)
    is_open = weekday < _WORKING_DAYS
    return DAY * (_WORKING_DAYS * weeks + min(weekday, _WORKING_DAYS)) + is_open * min(minutes, DAY)


class Export:
    def __init__(self, shop: SimulatedShop) -> None:
        self._shop = shop
        self._has_orders = shop.season.kind == "assemblies"
        self._rows: dict[str, list[Cells]] = {name: [] for name in _HEADERS}
        self.now = self._time(shop.now)
        self._add_machines()
        for order in shop.open_orders():
            (self._add_as_order if self._has_orders else self._add_as_jobs)(order)

    def write(self, folder: Path) -> None:
        folder.mkdir(exist_ok=True)
        for name, rows in self._rows.items():
            path = folder / f"{name}.csv"
            path.unlink(missing_ok=True)
            if rows:
                with path.open("w", newline="", encoding="utf-8") as file:
                    csv.writer(file).writerows([_HEADERS[name], *rows])

    def _add_machines(self) -> None:
        shop = self._shop
        changeover = self._shop.season.changeover
        if self._has_orders:
            self._rows["shifts"].append(("day", "Mon-Fri", "8:00", "16:00"))
        for machine in range(MACHINES):
            name = f"m{machine}"
            last_family = shop.last_family[machine] if changeover else None
            self._rows["elements"].append((name, "day" if self._has_orders else None, last_family))
            if changeover:
                self._rows["setups"] += [(name, *pair, changeover) for pair in permutations(range(FAMILIES), 2)]
            for since, until in shop.season.breakdowns[machine]:
                if since <= shop.now < until and not any(map(self._is_running, self._on(machine))):
                    self._rows["closures"].append((name, self.now, self._time(until, is_end=True)))

    def _add_as_jobs(self, order: Order) -> None:
        self._rows["products"].append((order.name, order.last.job_id, order.due))
        for each in order.operations:
            if not self._shop.is_done(each):
                left = self._minutes_left(each) if self._is_running(each) else None
                family = order.family if self._shop.season.changeover else None
                work = max(each.planned_work, left or 0)
                self._rows["jobs"].append((each.job_id, f"m{each.machine}", work, left, family))
                self._rows["network"] += [(each.job_id, each.following.job_id)] if each.following else []

    def _add_as_order(self, order: Order) -> None:
        shop = self._shop
        is_assembled = order.lots[order.item][0] in shop.worked
        self._rows["orders"].append((order.name, order.item, 1, self._time(order.due, is_end=True)))
        for lot, route in order.lots.items():
            self._rows["routings"] += [(lot, each.step, f"m{each.machine}", each.planned_work) for each in route]
            self._rows["bom"] += [(order.item, lot, 1)] if lot != order.item else []
            if not shop.is_done(route[-1]):
                self._rows["wip"] += [self._report(each) for each in route if each in shop.worked]
            elif not is_assembled:
                self._rows["stock"].append((lot, 1))

    def _report(self, operation: Operation) -> Cells:
        order = operation.order
        shop = self._shop
        head = (f"{order.name}/{operation.lot}", operation.lot, 1, order.name, operation.step)
        if shop.is_done(operation):
            return (*head, 1, None, None)
        ready_at = self._time(shop.now + self._minutes_left(operation), is_end=True)
        return (*head, 0, self._time(shop.worked[operation].start), ready_at)

    def _on(self, machine: int) -> list[Operation]:
        return [each for each in self._shop.worked if each.machine == machine]

    def _is_running(self, operation: Operation) -> bool:
        return operation in self._shop.worked and not self._shop.is_done(operation)

    def _minutes_left(self, operation: Operation) -> int:
        """As the floor would guess: the planned time less the time worked, and any repair that is going on."""
        now = self._shop.now
        worked = self._shop.worked[operation]
        breakdowns = self._shop.season.breakdowns[operation.machine]
        down = sum(until - since for since, until in breakdowns if worked.start < since <= now)
        return max(round(worked.start + worked.planned_minutes + down - now), 1)

    def _time(self, minutes: float, *, is_end: bool = False) -> int | datetime:
        """An end at the edge of a shift is in the evening, and any other time there is in the morning."""
        if not self._has_orders:
            return round(minutes)
        days = (round(minutes) - is_end) // DAY
        weeks, weekday = divmod(days, _WORKING_DAYS)
        return _FIRST_MORNING + timedelta(weeks=weeks, days=weekday, minutes=round(minutes) - days * DAY)
