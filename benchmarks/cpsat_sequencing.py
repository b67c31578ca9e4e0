"""The rival on one machine: the order of the jobs by OR-Tools CP-SAT, which starts from a greedy order.

Building the model is not counted in the time. With no plan found, the greedy order stands.
"""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise, permutations
from math import exp
from statistics import mean
from typing import Any

from benchmarks.sequencing import FIRST_STATE, Machine, Matrix, tour_length

Arcs = dict[tuple[int, int], Any]  # Each pair has a variable that is true if the second directly follows the first.

_SLACK_SCALES = (0.5, 1, 2, 4, 8)
_CHANGEOVER_SCALES = (0.1, 0.25, 0.5, 1)


def least_weighted_lateness(machine: Machine, seconds: float, workers: int, seed: int) -> int:
    """The jobs are intervals that may not overlap. Where there are changeovers, a circuit links them too."""
    from ortools.sat.python import cp_model

    greedy = _greedy_order(machine)
    hinted_finishes = machine.finishes(greedy)
    longest_changeover = max(machine.changeovers.values(), default=0)
    horizon = sum(duration + longest_changeover for duration in machine.durations)
    model = cp_model.CpModel()
    starts = []
    spans = []
    costs = []
    for job, duration in enumerate(machine.durations):
        start = model.new_int_var(0, horizon - duration, f"start {job}")
        lateness = model.new_int_var(0, horizon, f"lateness {job}")
        model.add(lateness >= start + duration - machine.dues[job])
        model.add_hint(start, hinted_finishes[job] - duration)
        model.add_hint(lateness, max(0, hinted_finishes[job] - machine.dues[job]))
        starts.append(start)
        spans.append(model.new_fixed_size_interval_var(start, duration, f"job {job}"))
        costs.append(machine.weights[job] * lateness)
    model.add_no_overlap(spans)
    if machine.changeovers:
        _add_changeovers(model, machine, starts, greedy)
    model.minimize(sum(costs))
    solver = _solved(model, seconds, workers, seed)
    if solver is None:
        return machine.weighted_lateness(greedy)
    order = sorted(machine.jobs, key=lambda job: solver.value(starts[job]))
    return min(machine.weighted_lateness(order), machine.weighted_lateness(greedy))


def shortest_tour(distances: Matrix, seconds: float, workers: int, seed: int) -> int:
    """The model is one circuit through all cities."""
    from ortools.sat.python import cp_model

    tours = [_nearest_neighbours(distances, first) for first in range(len(distances))]
    greedy = min(tours, key=partial(tour_length, distances))
    model = cp_model.CpModel()
    arcs = _add_circuit(model, greedy)
    length = sum(distances[left][reached] * is_used for (left, reached), is_used in arcs.items())
    model.minimize(length)
    solver = _solved(model, seconds, workers, seed)
    if solver is None:
        return tour_length(distances, greedy)
    return min(solver.value(length), tour_length(distances, greedy))


def no_wait_makespan(routes: Matrix, seconds: float, workers: int, seed: int) -> int:
    """The model is the general one: a start for each route, and intervals that may not overlap on a machine."""
    from ortools.sat.python import cp_model

    one_after_another = sum(map(sum, routes))
    model = cp_model.CpModel()
    makespan = model.new_int_var(0, one_after_another, "makespan")
    spans: list[list[Any]] = [[] for _ in routes[0]]
    for number, durations in enumerate(routes):
        start = model.new_int_var(0, one_after_another, f"start {number}")
        for machine, duration in enumerate(durations):
            spans[machine].append(model.new_fixed_size_interval_var(start + sum(durations[:machine]), duration, ""))
        model.add(makespan >= start + sum(durations))
    for on_machine in spans:
        model.add_no_overlap(on_machine)
    model.minimize(makespan)
    solver = _solved(model, seconds, workers, seed)
    return one_after_another if solver is None else solver.value(makespan)


def no_wait_tour(routes: Matrix) -> Matrix:
    """Return the distances of a tour whose length is the makespan. City 0 is the empty line.

    The distance between two routes is the least time from the start of one to the start of the other.
    """
    machines = range(len(routes[0]))
    cities = [[0 for _ in machines], *routes]

    def distance(earlier: list[int], later: list[int]) -> int:
        return max(sum(earlier[: machine + 1]) - sum(later[:machine]) for machine in machines)

    return [[distance(earlier, later) for later in cities] for earlier in cities]


def _add_changeovers(model: Any, machine: Machine, starts: Sequence[Any], hint: Sequence[int]) -> None:
    for (earlier, later), follows in _add_circuit(model, [FIRST_STATE, *hint]).items():
        if later != FIRST_STATE:
            free_at = 0 if earlier == FIRST_STATE else starts[earlier] + machine.durations[earlier]
            model.add(starts[later] >= free_at + machine.changeover(earlier, later)).only_enforce_if(follows)


def _add_circuit(model: Any, hint: Sequence[int]) -> Arcs:
    """Add a circuit through the stops of the hint, and suggest their order there."""
    stops = sorted(hint)
    nodes = {stop: node for node, stop in enumerate(stops)}
    arcs = {(left, reached): model.new_bool_var(f"{left} to {reached}") for left, reached in permutations(stops, 2)}
    model.add_circuit([(nodes[left], nodes[reached], is_used) for (left, reached), is_used in arcs.items()])
    hinted = set(pairwise([*hint, hint[0]]))
    for pair, is_used in arcs.items():
        model.add_hint(is_used, pair in hinted)
    return arcs


def _solved(model: Any, seconds: float, workers: int, seed: int) -> Any:
    """Return the solver with its best plan, or None if it found none."""
    from ortools.sat.python import cp_model

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = workers
    solver.parameters.random_seed = seed
    status = solver.solve(model)
    if status in (cp_model.INFEASIBLE, cp_model.MODEL_INVALID):
        raise RuntimeError(f"CP-SAT calls the model {solver.status_name(status)}.")
    return None if status == cp_model.UNKNOWN else solver


def _greedy_order(machine: Machine) -> list[int]:
    """Return the best order that the rule of apparent tardiness cost with setups gives, over several scales."""
    mean_duration = mean(machine.durations)
    mean_changeover = mean(machine.changeovers.values() or [0]) or 1
    orders = [
        _dispatched(machine, slack_scale * mean_duration, changeover_scale * mean_changeover)
        for slack_scale in _SLACK_SCALES
        for changeover_scale in _CHANGEOVER_SCALES
    ]
    return min(orders, key=machine.weighted_lateness)


def _dispatched(machine: Machine, slack_scale: float, changeover_scale: float) -> list[int]:
    def urgency(last: int, now: int, job: int) -> float:
        slack = max(0, machine.dues[job] - machine.durations[job] - now)
        discount = slack / slack_scale + machine.changeover(last, job) / changeover_scale
        return machine.weights[job] / machine.durations[job] * exp(-discount)

    order = [FIRST_STATE]
    waiting = list(machine.jobs)
    now = 0
    while waiting:
        job = max(waiting, key=partial(urgency, order[-1], now))
        now += machine.changeover(order[-1], job) + machine.durations[job]
        waiting.remove(job)
        order.append(job)
    return order[1:]


def _nearest_neighbours(distances: Matrix, first: int) -> list[int]:
    order = [first]
    waiting = [city for city in range(len(distances)) if city != first]
    while waiting:
        nearest = min(waiting, key=distances[order[-1]].__getitem__)
        waiting.remove(nearest)
        order.append(nearest)
    return order
