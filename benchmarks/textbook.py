"""What a planner could do instead in a late job shop: three textbook rules of dispatch, and CP-SAT from the best."""

import heapq
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import duckdb


class Step(NamedTuple):
    machine: str
    duration: int
    after: int  # The work that follows it on its route.
    due: int
    following: int | None


Priority = Callable[[Step, int], float]  # The least goes first, at this time.
RULES: dict[str, Priority] = {
    "modified due date": lambda step, now: max(step.due, now + step.duration + step.after),
    "modified operation due date": lambda step, now: max(step.due - 2 * step.after, now + step.duration),
    "critical ratio and shortest": lambda step, now: (
        step.duration * max(1, (step.due - now) / (step.duration + step.after))
    ),
}


def read_routes(folder: Path) -> list[Step]:
    """A plant of single machines and unbranched routes, with whole times, that starts at 0. Each route is in order."""

    def rows(table: str, columns: str) -> list[Any]:
        return duckdb.execute(f"select {columns} from '{next(folder.glob(f'{table}.*'))}'").fetchall()

    jobs = {name: rest for name, *rest in rows("jobs", "job_id, element_id, duration::bigint")}
    before = dict(rows("network", "to_job, from_job"))
    steps = list[Step]()
    for last, due in rows("products", "job_id, due::bigint"):
        route = [last]
        while route[-1] in before:
            route.append(before[route[-1]])
        after = sum(jobs[name][1] for name in route)
        for name in reversed(route):
            machine, duration = jobs[name]
            after -= duration
            steps.append(Step(machine, duration, after, due, None if name == last else len(steps) + 1))
    return steps


def dispatched(steps: list[Step], priority: Priority) -> list[int]:
    """The start of each step under non-delay dispatch."""
    starts = [0] * len(steps)
    waiting = defaultdict[str, list[int]](list)
    free_at = defaultdict[str, int](int)
    arrivals = [(0, number) for number in range(len(steps)) if not number or steps[number - 1].following is None]
    calls: list[tuple[int, str]] = []
    while arrivals or calls:
        if arrivals and (not calls or arrivals[0][0] <= calls[0][0]):
            now, number = heapq.heappop(arrivals)
            machine = steps[number].machine
            if not waiting[machine]:
                heapq.heappush(calls, (max(now, free_at[machine]), machine))
            waiting[machine].append(number)
            continue
        now, machine = heapq.heappop(calls)
        waiting[machine].remove(number := min(waiting[machine], key=lambda each: priority(steps[each], now)))
        starts[number] = now
        free_at[machine] = now + steps[number].duration
        if (following := steps[number].following) is not None:
            heapq.heappush(arrivals, (free_at[machine], following))
        if waiting[machine]:
            heapq.heappush(calls, (free_at[machine], machine))
    return starts


def lateness(steps: list[Step], starts: list[int]) -> int:
    pairs = zip(steps, starts, strict=True)
    return sum(max(start + step.duration - step.due, 0) for step, start in pairs if step.following is None)


def best_rule(folder: Path) -> tuple[int, list[int]]:
    """The least lateness of the rules, and the starts that give it."""
    steps = read_routes(folder)
    return min((lateness(steps, starts := dispatched(steps, rule)), starts) for rule in RULES.values())


def by_cp_sat(folder: Path, hint: list[int], seconds: float, workers: int) -> int | None:
    """The lateness that CP-SAT reaches from this hint. Building its model is not counted in the time."""
    from ortools.sat.python import cp_model

    steps = read_routes(folder)
    model = cp_model.CpModel()
    horizon = 2 * max(hint) + 2 * max(step.duration for step in steps)
    machines = defaultdict(list)
    late = []
    starts = [model.new_int_var(0, horizon, "") for _ in steps]
    for step, start, hinted in zip(steps, starts, hint, strict=True):
        model.add_hint(start, hinted)
        machines[step.machine].append(model.new_fixed_size_interval_var(start, step.duration, ""))
        if step.following is None:
            late.append(model.new_int_var(0, 2 * horizon, ""))
            model.add(late[-1] >= start + step.duration - step.due)
            model.add_hint(late[-1], max(hinted + step.duration - step.due, 0))
        else:
            model.add(starts[step.following] >= start + step.duration)
    for intervals in machines.values():
        model.add_no_overlap(intervals)
    model.minimize(sum(late))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = workers
    return round(solver.objective_value) if solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None
