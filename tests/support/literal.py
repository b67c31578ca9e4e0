"""The backward pass, word for word and with no thought of speed, for plants inside the paper's class."""

from typing import NamedTuple

from tests.support.facts import Facts


class Job(NamedTuple):
    job_id: str
    duration: object
    due: object


def plan(plant):
    """Start, finish and run by job id, on the plant's `Clock`; and the figures of each run by element and number."""
    facts = Facts(plant)
    clock, placed, figures = facts.clock, {}, {}
    while len(placed) < len(facts.jobs):
        group = _next_group(facts, placed)
        element_id = facts.jobs[group[0]].element_id
        starts = {job_id: start for job_id, (start, _, _) in placed.items()}
        dues = {job_id: facts.due(job_id, starts) for job_id in group}
        origin = max(dues.values())  # The element's working time is counted back from here.
        jobs = [
            Job(job_id, facts.jobs[job_id].durations[element_id], -clock.working(element_id, due, origin))
            for job_id, due in dues.items()
        ]
        if not jobs[0].duration:
            placed[group[0]] = (origin, origin, None)
            continue
        for number, run in enumerate(split(edd(jobs), facts.elements[element_id].min_idle), 1):
            free = facts.is_free(group[0], element_id)
            order, r_max = reorder(run), latest_start(run)
            for job, finish in zip(order, finishes(order, r_max), strict=True):
                start = clock.before(element_id, origin, job.duration - finish)
                placed[job.job_id] = (start, clock.after(element_id, start, job.duration), None if free else number)
            if not free:
                figures[element_id, number] = (earliness(order, r_max), edd_is_optimal(run), edd_excess_bound(run))
    return placed, figures


def _next_group(facts, placed):
    """A free job, or the other jobs of one element, with every successor placed."""
    groups = {}
    for job_id, job in facts.jobs.items():
        if job_id not in placed:
            groups.setdefault((job_id,) if facts.is_free(job_id, job.element_id) else job.element_id, []).append(job_id)
    blocked = {link.earlier for link in facts.links if link.later not in placed}
    return next(group for group in groups.values() if blocked.isdisjoint(group))


def edd(jobs):
    return sorted(jobs, key=lambda job: (job.due, -job.duration, job.job_id))


def finishes(jobs, start):
    return [start + sum(job.duration for job in jobs[: k + 1]) for k in range(len(jobs))]


def split(jobs, min_idle):
    work = finishes(jobs, 0)
    latest = [work[k] + min(jobs[i].due - work[i] for i in range(k, len(jobs))) for k in range(len(jobs))]
    runs = [[jobs[0]]]
    for k in range(1, len(jobs)):
        gap = latest[k] - jobs[k].duration - latest[k - 1]
        if gap > 0 and gap >= min_idle:
            runs.append([])
        runs[-1].append(jobs[k])
    return runs


def latest_start(run):
    return min(job.due - work for job, work in zip(run, finishes(run, 0), strict=True))


def reorder(run):
    order = list(run)
    for k, finish in enumerate(finishes(run, latest_start(run))):
        first = k
        while first and order[first - 1].due >= finish:
            first -= 1
        order[first : k + 1] = sorted(order[first : k + 1], key=lambda job: -job.duration)
    return order


def earliness(order, start):
    return sum(job.due - finish for job, finish in zip(order, finishes(order, start), strict=True))


def edd_is_optimal(run):
    return all(run[k].duration >= run[k + 1].duration for k in range(len(run) - 1))


def edd_excess_bound(run):
    bound = 0
    for i, finish in enumerate(finishes(run, latest_start(run))[:-1]):
        later = [job.duration for job in run[i + 1 :]]
        bound += (run[i].due - finish) // min(later) * max(0, max(later) - run[i].duration)
    return bound
