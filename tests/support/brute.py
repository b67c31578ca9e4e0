"""The best plans of tiny plants that never close, by trying every element, unit, order and pause.

Each such choice leaves only constraints of the form `start(b) >= start(a) + gap`. Their earliest solution has the least
lateness for every product at once, and with those dates their latest solution is the best in every objective at once.
"""

from itertools import pairwise, permutations, product

from tests.support.facts import FOREVER, Facts

OBJECTIVES = ("first-start", "mean-start", "earliness")


def optimum(plant):
    """The best `score` for each objective, or None if no plan exists."""
    assert not plant.shifts and not plant.closures
    facts = Facts(plant)
    scores = [_scores(facts, *times) for times in _plans(facts)]
    return {objective: min(each[objective] for each in scores) for objective in OBJECTIVES} if scores else None


def score(plant, schedule, objective):
    """Lower is better: the total lateness of each priority, the most urgent first, and then the objective."""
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
        lateness[rank] = lateness.get(rank, 0) + max(0, finishes[job_id] - due)
    late = tuple(lateness[rank] for rank in sorted(lateness))
    launches = [starts[job_id] for job_id in facts.launches]
    return {
        "first-start": (late, -min(launches)),
        "mean-start": (late, -sum(launches)),
        "earliness": (late, sum(max(0, due - finishes[job_id]) for job_id, due in facts.dues)),
    }


def _plans(facts):
    for places in product(*(_places(facts, job_id) for job_id in facts.jobs)):
        element, queues = {}, {}
        for job_id, (element_id, unit) in zip(facts.jobs, places, strict=True):
            element[job_id] = element_id
            if unit is not None:
                queues.setdefault((facts.elements[element_id].equipment, unit), []).append(job_id)
        duration = {job_id: job.durations[element[job_id]] for job_id, job in facts.jobs.items()}
        for orders in product(*map(permutations, queues.values())):
            neighbours = [pair for order in orders for pair in pairwise(order)]
            setup = dict.fromkeys(facts.jobs, 0) | {b: facts.changeover(element[b], a, b) for a, b in neighbours}
            arcs = [(a, b, duration[a] + lag) for a, b, lag in facts.links]
            arcs += [(a, b, duration[a] + setup[b]) for a, b in neighbours]
            pauses = [each for order in orders for each in _pauses(facts, order, element, duration, setup)]
            for chosen in product(*pauses):
                if starts := _best_starts(facts, sum(chosen, arcs), duration, setup):
                    yield starts, {job_id: start + duration[job_id] for job_id, start in starts.items()}


def _places(facts, job_id):
    return [
        (element_id, unit)
        for element_id in facts.jobs[job_id].durations
        for unit in ([None] if facts.is_free(job_id, element_id) else range(facts.elements[element_id].units))
    ]


def _pauses(facts, order, element, duration, setup):
    """For each pair of neighbours on an element with a least pause, the arcs of each way to obey it."""
    for element_id, rules in facts.elements.items():
        line = [job_id for job_id in order if element[job_id] == element_id]
        frozen = [position for position, job_id in enumerate(line) if facts.jobs[job_id].frozen]
        for position, (a, b) in enumerate(pairwise(line)):
            between_frozen = rules.kind == "continuous" and frozen and frozen[0] <= position < frozen[-1]
            if rules.min_idle and not between_frozen and not {position, position + 1} <= set(frozen):
                step = duration[a] + setup[b]
                yield [[(b, a, -step)]] + [[(a, b, step + rules.min_idle)]] * (rules.min_idle < FOREVER)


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
