"""The best plans of tiny plants that never close, by trying every element, resource, unit, load, order and pause.

Each such choice leaves only constraints of the form `start(b) >= start(a) + gap`. Their earliest solution has the least
lateness for every product at once, and with those dates their latest solution is the best in every objective at once.
Where that solution overdraws a resource, each way to put one of the jobs concerned after another is tried in turn.
"""

from itertools import combinations, pairwise, permutations, product
from typing import NamedTuple

from tests.support.facts import FOREVER, Facts

OBJECTIVES = ("first-start", "mean-start", "earliness")


def optimum(plant):
    """The best `score` for each objective, or None if no plan exists."""
    assert not plant.shifts and not plant.closures
    facts = Facts(plant)
    scores = [_scores(facts, *times) for times in _plans(facts)]
    return {objective: min(each[objective] for each in scores) for objective in OBJECTIVES} if scores else None


def score(plant, schedule, objective):
    """Lower is better: the weighted lateness of each priority, the most urgent first, and then the objective."""
    facts = Facts(plant)
    starts, finishes = (
        {job_id: facts.clock.moment(row[column]) for job_id, row in schedule.items()}
        for column in ("start_at", "finish_at")
    )
    return _scores(facts, starts, finishes)[objective]


def _scores(facts, starts, finishes):
    lateness = {}
    for row, (job_id, due) in zip(facts.plant.products, facts.dues, strict=True):
        rank = FOREVER if row["priority"] is None else row["priority"]
        lateness[rank] = lateness.get(rank, 0) + (row["late_weight"] or 1) * max(0, finishes[job_id] - due)
    late = tuple(lateness[rank] for rank in sorted(lateness))
    launches = [starts[job_id] for job_id in facts.launches]
    return {
        "first-start": (late, -min(launches)),
        "mean-start": (late, -sum(launches)),
        "earliness": (late, sum(max(0, due - finishes[job_id]) for job_id, due in facts.dues)),
    }


class _Choice(NamedTuple):
    """What the choice of elements, loads and orders makes of each job."""

    element: dict
    duration: dict
    setup_time: dict
    changeover: dict
    loads: list  # The jobs that take a unit together, or alone.


class _Hold(NamedTuple):
    equipment: tuple
    units: int
    job_id: str
    begin: int  # It counts from the job's start.
    last_job_id: str  # The job itself, or the one until which it stays.
    end: int  # It counts from the start of that job.


def _plans(facts):
    for places in product(*(_places(facts, job_id) for job_id in facts.jobs)):
        element, queues = {}, {}
        for job_id, (element_id, unit) in zip(facts.jobs, places, strict=True):
            element[job_id] = element_id
            if unit is not None:
                queues.setdefault((facts.elements[element_id].equipment, unit), []).append(job_id)
        if any(unit and (equipment, unit - 1) not in queues for equipment, unit in queues):
            continue  # The units are alike.
        for orders in product(*(list(_orders(facts, queue, element)) for queue in queues.values())):
            choice = _choice(facts, element, orders)
            arcs = [arc for link in facts.links for arc in _link_arcs(facts, link, choice)]
            arcs += [(a, b, 0) for load in choice.loads for a, b in permutations(load, 2)]
            neighbours = [(a[0], b[0]) for order in orders for a, b in pairwise(order)]
            arcs += [(a, b, choice.duration[a] + choice.changeover[b]) for a, b in neighbours]
            pauses = [each for order in orders for each in _pauses(facts, order, choice)]
            for chosen in product(*pauses):
                for holds in _holds(facts, choice):
                    for starts in _within_resources(facts, sum(chosen, arcs), choice, holds):
                        yield starts, {job_id: start + choice.duration[job_id] for job_id, start in starts.items()}


def _places(facts, job_id):
    return [
        (element_id, unit)
        for element_id in facts.jobs[job_id].durations
        for unit in ([None] if facts.is_free(job_id, element_id) else range(facts.elements[element_id].units))
    ]


def _orders(facts, queue, element):
    """Each sequence of loads that these jobs can form."""
    if not queue:
        yield ()
    for load in (load for count in range(len(queue)) for load in combinations(queue, count + 1)):
        jobs, capacity = [facts.jobs[job_id] for job_id in load], facts.elements[element[load[0]]].batch_capacity
        alike = len({(element[job_id], facts.jobs[job_id].family) for job_id in load}) == 1
        if len(load) == 1 or (capacity and alike and sum(job.size for job in jobs) <= capacity):
            yield from ((load, *rest) for rest in _orders(facts, [each for each in queue if each not in load], element))


def _choice(facts, element, orders):
    work = {name: (job.durations[element[name]], job.setup_times[element[name]]) for name, job in facts.jobs.items()}
    changeover = dict.fromkeys(facts.jobs, 0)
    for order in orders:
        for load in order:
            work |= dict.fromkeys(load, max(work[job_id] for job_id in load))
        for earlier, later in pairwise(order):
            changeover |= dict.fromkeys(later, facts.changeover(element[later[0]], earlier[0], later[0]))
    duration, setup_time = (dict(zip(work, column, strict=True)) for column in zip(*work.values(), strict=True))
    return _Choice(element, duration, setup_time, changeover, [load for order in orders for load in order])


def _link_arcs(facts, link, choice):
    a, b = link.earlier, link.later
    at_most = [] if link.max_lag is None else [(b, a, -choice.duration[a] - link.max_lag)]
    if not facts.overlaps(link, choice.element[a], choice.element[b]):
        return [(a, b, choice.duration[a] + link.lag), *at_most]
    giving, taking = (facts.run_time(job_id, choice.element[job_id]) for job_id in (a, b))
    gaps = [
        choice.duration[a] - giving * to_give - (choice.duration[b] - taking * to_take if batch else 0)
        for batch, (to_give, to_take) in enumerate(link.batches())
    ]
    return [(a, b, max(gaps) + link.lag), *at_most]


def _pauses(facts, order, choice):
    """For each pair of neighbours on an element with a least pause, the arcs of each way to obey it."""
    for element_id, rules in facts.elements.items():
        line = [load for load in order if choice.element[load[0]] == element_id]
        frozen = [position for position, load in enumerate(line) if any(facts.jobs[each].frozen for each in load)]
        for position, (a, b) in enumerate(pairwise(load[0] for load in line)):
            between_frozen = rules.kind == "continuous" and frozen and frozen[0] <= position < frozen[-1]
            if rules.min_idle and not between_frozen and not {position, position + 1} <= set(frozen):
                step = choice.duration[a] + choice.changeover[b]
                yield [[(b, a, -step)]] + [[(a, b, step + rules.min_idle)]] * (rules.min_idle < FOREVER)


def _holds(facts, choice):
    """For each way to fill the roles, all that takes units of a resource. No stay may cover another use of it."""

    def hold(job_id, element_id, units, end):
        [last] = facts.stays.get((job_id, element_id), [job_id])
        return _Hold(facts.elements[element_id].equipment, units, job_id, -choice.changeover[job_id], last, end[last])

    own = [hold(load[0], choice.element[load[0]], 1, choice.duration) for load in choice.loads]
    for crews in product(*(job.crews() for job in facts.jobs.values())):
        holds = [
            hold(job_id, each.element_id, each.units, choice.duration if each.during == "all" else choice.setup_time)
            for job_id, crew in zip(facts.jobs, crews, strict=True)
            for each in crew
            if facts.elements[each.element_id].kind != "unlimited"
        ]
        every = holds + own * bool(holds or facts.stays)
        yield [each for each in every if each.begin < each.end or each.last_job_id != each.job_id]


def _within_resources(facts, arcs, choice, holds):
    if not (starts := _best_starts(facts, arcs, choice.duration, choice.changeover)):
        return
    units = {rules.equipment: rules.units for rules in facts.elements.values()}
    for first in holds:
        moment = starts[first.job_id] + first.begin
        rivals = [each for each in holds if each.equipment == first.equipment]
        rivals = [
            each for each in rivals if starts[each.job_id] + each.begin <= moment < starts[each.last_job_id] + each.end
        ]
        if sum(each.units for each in rivals) > units[first.equipment]:
            for a, b in permutations(rivals, 2):
                yield from _within_resources(facts, [*arcs, (a.last_job_id, b.job_id, a.end - b.begin)], choice, holds)
            return
    yield starts


def _best_starts(facts, arcs, duration, setup):
    floor = {}
    for job_id, job in facts.jobs.items():
        now = None if facts.clock.now is None else facts.clock.now + setup[job_id]
        limits = [job.fixed_start] if job.frozen else [job.release, now]
        floor[job_id] = max([-FOREVER] + [limit for limit in limits if limit is not None])
    earliest = _raised(floor, arcs)
    if not earliest or any(job.frozen and earliest[job_id] > job.fixed_start for job_id, job in facts.jobs.items()):
        return None
    ceiling = {job_id: job.fixed_start if job.frozen else FOREVER for job_id, job in facts.jobs.items()}
    for job_id, due in facts.dues:
        ceiling[job_id] = min(ceiling[job_id], max(due - duration[job_id], earliest[job_id]))
    latest = _raised({job_id: -start for job_id, start in ceiling.items()}, [(b, a, gap) for a, b, gap in arcs])
    return latest and {job_id: -start for job_id, start in latest.items()}


def _raised(values, arcs):
    """The least values that satisfy the arcs (Bellman-Ford), or None if they rise for ever."""
    for _ in range(len(values) + 1):
        changed = False
        for a, b, gap in arcs:
            if values[a] + gap > values[b]:
                values[b], changed = values[a] + gap, True
        if not changed:
            return values
    return None
