"""A shop that works through a season. It shares no code with engine."""

import math
from collections import Counter
from collections.abc import Callable
from statistics import mean
from typing import NamedTuple

from benchmarks.seasons.orders import DAY, MACHINES, Operation, Order, Season


class Instructions(NamedTuple):
    not_before: Callable[[Operation, bool], float]  # Of an operation, and of whether it has no step before it.
    rank: Callable[[Operation, float], float]  # Of an operation at a time. A free machine takes the least.


class Worked(NamedTuple):
    start: float  # Of its changeover, if it has one.
    finish: float
    planned_minutes: float  # With that changeover.


class Score(NamedTuple):
    on_time: float  # The share of the orders.
    days_held: float  # From an order's first start until the order is both finished and due, on average.


class SimulatedShop:
    def __init__(self, season: Season) -> None:
        self.season = season
        self.now = 0.0
        self.worked: dict[Operation, Worked] = {}
        self.last_family: list[int | None] = [None] * MACHINES
        self._free_at = [0.0] * MACHINES
        operations = [each for order in season.orders for each in order.operations]
        self._steps_before = Counter(each.following for each in operations)
        self._awaited = self._steps_before.copy()
        self._ready_at: dict[Operation, float] = {each: each.order.known_at for each in operations}
        self._coming = sorted(season.orders, key=lambda order: -order.known_at)
        self._queues: list[list[Operation]] = [[] for _ in range(MACHINES)]

    def open_orders(self) -> list[Order]:
        return [each for each in self.season.orders if each.known_at <= self.now and not self.is_done(each.last)]

    def is_done(self, operation: Operation) -> bool:
        return operation in self.worked and self.worked[operation].finish <= self.now

    def is_on_time(self, order: Order) -> bool:
        return self.worked[order.last].finish <= order.due

    def score(self) -> Score:
        orders = [each for each in self.season.orders if each.counts]
        first_starts = (min(self.worked[each].start for each in order.operations) for order in orders)
        ends = (max(self.worked[order.last].finish, order.due) for order in orders)
        return Score(mean(map(self.is_on_time, orders)), (mean(ends) - mean(first_starts)) / DAY)

    def work(self, instructions: Instructions, until: float) -> None:
        """Starts jobs of the orders that are known now, up to that time."""
        while self._coming and self._coming[-1].known_at <= self.now:
            for operation in self._coming.pop().operations:
                if not self._steps_before[operation]:
                    self._queues[operation.machine].append(operation)

        def available_at(operation: Operation) -> float:
            allowed = instructions.not_before(operation, not self._steps_before[operation])
            return max(self._ready_at[operation], allowed, self.now)

        queues = [{each: available_at(each) for each in queue} for queue in self._queues]
        next_starts = [self._next_start(machine, queues[machine]) for machine in range(MACHINES)]
        while (time := min(next_starts)) < until:
            machine = next_starts.index(time)
            waiting = [each for each, since in queues[machine].items() if since <= time]
            chosen = min(waiting, key=lambda each: instructions.rank(each, time))
            del queues[machine][chosen]
            if freed := self._do(chosen, time):
                queues[freed.machine][freed] = available_at(freed)
                next_starts[freed.machine] = self._next_start(freed.machine, queues[freed.machine])
            next_starts[machine] = self._next_start(machine, queues[machine])
        self._queues = [list(queue) for queue in queues]
        self.now = until

    def _next_start(self, machine: int, queue: dict[Operation, float]) -> float:
        time = max(self._free_at[machine], min(queue.values(), default=math.inf))
        return next((until for since, until in self.season.breakdowns[machine] if since <= time < until), time)

    def _do(self, operation: Operation, start: float) -> Operation | None:
        """Returns the operation that then waits for no other."""
        machine = operation.machine
        family = operation.order.family
        changeover = 0 if self.last_family[machine] in (None, family) else self.season.changeover
        finish = start + changeover + operation.true_work
        for since, until in self.season.breakdowns[machine]:
            finish += (until - since) * (start < since < finish)
        self.worked[operation] = Worked(start, finish, changeover + operation.planned_work)
        self._free_at[machine] = finish
        self.last_family[machine] = family
        if not (following := operation.following):
            return None
        self._ready_at[following] = max(self._ready_at[following], finish)
        self._awaited[following] -= 1
        return None if self._awaited[following] else following
