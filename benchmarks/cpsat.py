"""The rival for `--improve`: the least makespan of a shop by OR-Tools CP-SAT, from a greedy plan as its hint."""

from collections import Counter, defaultdict
from decimal import Decimal
from graphlib import TopologicalSorter
from heapq import heappop, heappush, heapreplace
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.harness import read_csv

Operation = list[tuple[int, int]]  # Its choices of machine, counted from 0, and duration.


class Shop(NamedTuple):
    """Operations on machines, with durations in whole ticks."""

    operations: list[Operation]
    arcs: list[tuple[int, int]]  # An operation, and one that waits for it.
    units: dict[int, int]  # The machines that have several identical units.
    continuous: frozenset[int] = frozenset()  # Machines that may not pause. Each has one unit and no alternative.
    ticks: int = 1  # In one unit of the input's time.


class Placed(NamedTuple):
    """Where and when an operation runs. The one that ends first is the least."""

    end: int
    begin: int
    machine: int


def read_shop(path: Path, flexible: bool) -> Shop:
    """A file in the standard job-shop or flexible text format."""
    header, *lines = (line.split() for line in path.read_text().splitlines() if line.strip())
    read = _flexible_job if flexible else _fixed_job
    shop = Shop([], [], {})
    for line in lines[: int(header[0])]:
        first = len(shop.operations)
        shop.operations.extend(read([int(word) for word in line]))
        shop.arcs.extend((at, at + 1) for at in range(first, len(shop.operations) - 1))
    return shop


def read_plant(folder: Path) -> Shop:
    """A numeric plant of machines and continuous elements, with no lags and one due date for all products."""
    elements, jobs, network = (read_csv(folder / f"{name}.csv") for name in ("elements", "jobs", "network"))
    machine = {row["element_id"]: number for number, row in enumerate(elements)}
    operation = {row["job_id"]: number for number, row in enumerate(jobs)}
    ticks = 10 ** max(len(row["duration"].partition(".")[2]) for row in jobs)
    return Shop(
        operations=[[(machine[row["element_id"]], int(Decimal(row["duration"]) * ticks))] for row in jobs],
        arcs=[(operation[row["from_job"]], operation[row["to_job"]]) for row in network],
        units={number: int(row["units"]) for number, row in enumerate(elements) if int(row.get("units") or 1) > 1},
        continuous=frozenset(number for number, row in enumerate(elements) if row["kind"] == "continuous"),
        ticks=ticks,
    )


def _fixed_job(numbers: list[int]) -> list[Operation]:
    return [[pair] for pair in zip(numbers[::2], numbers[1::2], strict=True) if pair[0] >= 0]


def _flexible_job(numbers: list[int]) -> list[Operation]:
    rest = iter(numbers)
    return [[(next(rest) - 1, next(rest)) for _ in range(next(rest))] for _ in range(next(rest))]


def best_makespan(shop: Shop, seconds: float, workers: int, seed: int) -> float | None:
    """The makespan that CP-SAT reaches, or None if it finds no plan. Building the model is not counted in the time."""
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    hints = _first_plan(shop)
    horizon = max(hint.end for hint in hints)
    machines: dict[int, list[Any]] = defaultdict(list)
    spans = [_add_operation(model, machines, *each, horizon) for each in zip(shop.operations, hints, strict=True)]
    begins, ends = zip(*spans, strict=True)
    for earlier, later in shop.arcs:
        model.add(begins[later] >= ends[earlier])
    for machine, intervals in machines.items():
        if machine in shop.units:
            model.add_cumulative(intervals, [1] * len(intervals), shop.units[machine])
        else:
            model.add_no_overlap(intervals)
        if machine in shop.continuous:
            _forbid_pauses(model, intervals, min(hint.begin for hint in hints if hint.machine == machine), horizon)
    makespan = _variable(model, 0, horizon, horizon)
    for last in sorted(set(range(len(ends))) - {earlier for earlier, _ in shop.arcs}):
        model.add(makespan >= ends[last])
    model.minimize(makespan)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = workers
    solver.parameters.random_seed = seed
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return solver.value(makespan) / shop.ticks if found else None


def _first_plan(shop: Shop) -> list[Placed]:
    """A hint and a horizon, without which CP-SAT finds no plan for most flow shops that allow no pauses.

    A continuous machine opens later by the sum of its pauses. In a flow shop, each turn settles one more machine.
    """
    opening: dict[int, int] = defaultdict(int)
    for _ in range(len(shop.continuous) + 1):
        plan = _dispatched(shop, opening)
        before = dict(opening)
        for machine in shop.continuous:
            own = [each for each in plan if each.machine == machine]
            opening[machine] = max(each.end for each in own) - sum(each.end - each.begin for each in own)
        if opening == before:
            return plan
    raise ValueError("continuous machines must form a flow shop")


def _dispatched(shop: Shop, opening: dict[int, int]) -> list[Placed]:
    """Of the operations that can begin first, the one with most work ahead goes where it ends first."""
    free = {machine: [opening[machine]] * shop.units.get(machine, 1) for each in shop.operations for machine, _ in each}
    waiting = Counter(later for _, later in shop.arcs)
    ready = [0] * len(shop.operations)
    following = defaultdict(list)
    for earlier, later in shop.arcs:
        following[earlier].append(later)
    ahead = [min(duration for _, duration in operation) for operation in shop.operations]
    for at in TopologicalSorter(following).static_order():
        ahead[at] += max((ahead[later] for later in following[at]), default=0)
    queue = sorted((0, -ahead[at], at) for at in range(len(ready)) if not waiting[at])
    plan = {}
    while queue:
        now, urgency, at = heappop(queue)
        begins = {machine: max(now, free[machine][0]) for machine, _ in shop.operations[at]}
        if (soonest := min(begins.values())) > now:
            heappush(queue, (soonest, urgency, at))
            continue
        plan[at] = placed = min(Placed(begins[on] + length, begins[on], on) for on, length in shop.operations[at])
        heapreplace(free[placed.machine], placed.end)
        for later in following[at]:
            ready[later] = max(ready[later], placed.end)
            waiting[later] = waiting[later] - 1
            if not waiting[later]:
                heappush(queue, (ready[later], -ahead[later], later))
    return [plan[at] for at in range(len(ready))]


def _variable(model: Any, least: int, most: int, hint: int) -> Any:
    variable = model.new_int_var(least, most, "")
    model.add_hint(variable, hint)
    return variable


def _add_operation(
    model: Any, machines: dict[int, list[Any]], operation: Operation, hint: Placed, horizon: int
) -> tuple[Any, Any]:
    """Put the operation on one of its machines, and return its begin and end. One of no length needs no machine."""
    begin = _variable(model, 0, horizon, hint.begin)
    if len(operation) == 1:
        machine, duration = operation[0]
        if duration:
            machines[machine].append(model.new_fixed_size_interval_var(begin, duration, ""))
        return begin, begin + duration
    durations = [duration for _, duration in operation]
    length = _variable(model, min(durations), max(durations), hint.end - hint.begin)
    end = _variable(model, 0, horizon, hint.end)
    model.new_interval_var(begin, length, end, "")
    chosen = [_variable(model, 0, 1, int(machine == hint.machine)) for machine, _ in operation]
    model.add_exactly_one(chosen)
    model.add(length == sum(duration * flag for duration, flag in zip(durations, chosen, strict=True)))
    for (machine, duration), flag in zip(operation, chosen, strict=True):
        if duration:
            machines[machine].append(model.new_optional_fixed_size_interval_var(begin, duration, flag, ""))
    return begin, end


def _forbid_pauses(model: Any, intervals: list[Any], hint: int, horizon: int) -> None:
    """Operations that do not overlap, in a window as long as their sum, leave no gap."""
    load = sum(interval.size_expr() for interval in intervals)
    opening = _variable(model, 0, horizon - load, hint)
    for interval in intervals:
        model.add(interval.start_expr() >= opening)
        model.add(interval.end_expr() <= opening + load)
