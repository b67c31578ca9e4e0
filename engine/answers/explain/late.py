"""Why a job does not finish sooner: the chain of work back to now, a release or a frozen job."""

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count

from engine.answers.explain.steps import Step, back_along_run, changeover, gap, on_unit, shortest_pause, through, total
from engine.answers.explain.timetable import Job, Timetable

_BREADTH = 1_000  # After looking at so many jobs, the search goes on from the earliest of them alone.


def held_back(plan: Timetable, product: str, job: Job, due: int) -> list[Step]:
    """The chain with the least slack, in order of time. It is the last step alone if no limit is found.

    In a plan that starts late every predecessor finishes just in time, so only a search shows which one had to.
    """
    last = through(plan, "late", job, None, product, {"lateness": due - job.finish})
    order = count()
    heap = [(0, job.start, next(order), last)]
    reached: dict[int, Step] = {}
    earliest = last
    while heap:
        slack, _, _, step = heappop(heap)
        if step.job is None:
            chain = [step]
            while later := chain[-1].other:
                chain.append(reached[later.row])
            return chain
        if step.job.row in reached:
            continue
        reached[step.job.row] = step
        earliest = min(step, earliest, key=lambda each: each.since)
        if len(reached) % _BREADTH == 0 and earliest.job:
            heap, slack, step = [], 0, earliest
        assert step.job
        for before in _limits(plan, step.job):
            lost = before.parts.get("slack", 0)
            heappush(heap, (slack + lost, before.since, next(order), before))
    return [last]


def _limits(plan: Timetable, job: Job) -> Iterator[Step]:
    """A step to this job from each thing that it has to follow."""
    if plan.is_frozen(job):
        yield Step("frozen", None, job, None, job.start, {})
        return
    now, release = plan.clock.now, plan.release(job)
    if release is not None and (now is None or release > now):
        yield Step("release", None, job, None, release, total([gap(plan, job, release, job.start)]))
    if now is not None and (release is None or release <= now or job.held < job.start):
        yield Step("now", None, job, None, now, total([gap(plan, job, now, job.held), changeover(plan, job)]))
    for earlier, lag in plan.predecessors(job):
        yield through(
            plan, "successor", earlier, job, None, {"lag": lag}, gap(plan, job, earlier.finish + lag, job.start)
        )
    if before := plan.neighbour(job, -1):
        yield on_unit(plan, before, job, job)
    if pause := shortest_pause(plan, job, -1):
        yield pause
    if job.element.keeps_runs and (after := plan.neighbour(job, 1)) and job.shares_run(after):
        yield back_along_run(after, job)
