"""The rival for `--improve`: job shops, flexible shops and flow shops in OR-Tools CP-SAT."""

from collections import defaultdict
from pathlib import Path
from typing import Any

Operation = list[tuple[int, int]]  # Its choices of machine, counted from 0, and duration.
Job = list[Operation]


def read_shop(path: Path | str, flexible: bool) -> list[Job]:
    """The jobs of a file in the standard job-shop or flexible text format."""
    header, *lines = (line.split() for line in Path(path).read_text().splitlines() if line.strip())
    read = _flexible_job if flexible else _fixed_job
    return [read([int(word) for word in line]) for line in lines[: int(header[0])]]


def _fixed_job(numbers: list[int]) -> Job:
    return [[pair] for pair in zip(numbers[::2], numbers[1::2], strict=True) if pair[0] >= 0]


def _flexible_job(numbers: list[int]) -> Job:
    rest = iter(numbers)
    return [[(next(rest) - 1, next(rest)) for _ in range(next(rest))] for _ in range(next(rest))]


def best_makespan(jobs: list[Job], seconds: float, workers: int, no_pauses: bool = False) -> int | None:
    """The makespan that CP-SAT reaches, or None if it finds no plan. Building the model is not counted in the time.

    With `no_pauses`, each machine runs its operations as one unbroken block, and no operation may have a choice.
    """
    from ortools.sat.python import cp_model

    if no_pauses and any(len(operation) > 1 for job in jobs for operation in job):
        raise ValueError("no_pauses needs one machine for each operation")
    model = cp_model.CpModel()
    horizon = sum(max(duration for _, duration in operation) for job in jobs for operation in job)
    makespan = model.new_int_var(0, horizon, "makespan")
    machines: dict[int, list[Any]] = defaultdict(list)
    for job in jobs:
        ready = 0
        for operation in job:
            begin = model.new_int_var(0, horizon, "")
            model.add(begin >= ready)
            ready = _add_operation(model, machines, operation, begin, horizon)
        model.add(makespan >= ready)
    for intervals in machines.values():
        model.add_no_overlap(intervals)
        if no_pauses:
            _forbid_pauses(model, intervals, horizon)
    model.minimize(makespan)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = workers
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return solver.value(makespan) if found else None


def _add_operation(model: Any, machines: dict[int, list[Any]], operation: Operation, begin: Any, horizon: int) -> Any:
    """Put the operation on one of its machines, and return its end. One that takes no time needs no machine."""
    if len(operation) == 1:
        machine, duration = operation[0]
        if duration:
            machines[machine].append(model.new_fixed_size_interval_var(begin, duration, ""))
        return begin + duration
    durations = [duration for _, duration in operation]
    length, end = model.new_int_var(min(durations), max(durations), ""), model.new_int_var(0, horizon, "")
    model.new_interval_var(begin, length, end, "")
    chosen = [model.new_bool_var("") for _ in operation]
    model.add_exactly_one(chosen)
    model.add(length == sum(duration * flag for duration, flag in zip(durations, chosen, strict=True)))
    for (machine, duration), flag in zip(operation, chosen, strict=True):
        if duration:
            machines[machine].append(model.new_optional_fixed_size_interval_var(begin, duration, flag, ""))
    return end


def _forbid_pauses(model: Any, intervals: list[Any], horizon: int) -> None:
    """Operations that do not overlap, in a window as long as their sum, leave no gap."""
    load = sum(interval.size_expr() for interval in intervals)
    opening = model.new_int_var(0, horizon - load, "")
    for interval in intervals:
        model.add(interval.start_expr() >= opening)
        model.add(interval.end_expr() <= opening + load)
