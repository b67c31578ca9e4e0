"""Why a job does not finish sooner: the chain of work back to now, a release or a frozen job."""

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count, islice
from typing import NamedTuple

from engine.answers.explain.closures import Closure, closures_in
from engine.answers.explain.materials import Overdue, Receipt, awaited_receipt, overdue_purchase
from engine.answers.explain.records import AFTER, BEFORE, Job
from engine.answers.explain.steps import (
    Step,
    along_link,
    back_along_max_lag,
    back_along_run,
    changeover,
    finish_from,
    gap,
    handing_over,
    on_unit,
    shortest_pause,
    through,
    total,
    with_load,
)
from engine.answers.explain.timetable import Timetable

_TRIED = 40  # The most chains that are compared.
_BREADTH = 1_000  # After looking at this many jobs, the search goes on from the earliest of them alone.


class Hold(NamedTuple):
    """The chain of steps that holds a late job back, and what lies on that chain."""

    steps: list[Step]  # The steps in order of time. If no limit is found, there is only the last step.
    spare: int  # How much sooner the chain would finish with no slack, and no other work in its way.
    queues: list[tuple[Job, list[Job]]]  # Each job that has slack before it, and the other jobs that its unit has then.
    receipt: Receipt | None  # The receipt that the chain starts from.
    overdue: Overdue | None  # The purchase on the chain, if its lead time is what makes the order late.
    closures: list[Closure]


def held_back(plan: Timetable, product: str, job: Job, due: int) -> Hold:
    """Returns the chain behind the product's late job that has the least time to spare.

    In a plan that starts its jobs late, every predecessor finishes just in time. So only a search shows which
    predecessor could not have finished sooner.
    """
    last = through(plan, "late", job, None, product, {"lateness": due - job.finish})
    best = [last]
    least = None
    for chain in islice(_chains(plan, last), _TRIED):
        spare = _spare(plan, chain)
        if least is None or spare < least:
            best = chain
            least = spare
        if not least:
            break
    waits = [(step.other, step.job.finish if step.job else step.since) for step in best if "slack" in step.parts]
    queues = [(each, plan.ahead(each, since)) for each, since in waits if each]
    queues = [(each, ahead) for each, ahead in queues if ahead]
    receipt = awaited_receipt(plan, best)
    overdue = overdue_purchase(plan, best)
    return Hold(best, least or 0, queues, receipt, overdue, closures_in(plan, best))


def _spare(plan: Timetable, chain: list[Step]) -> int:
    """Returns how much sooner the chain would finish with no slack.

    Slack may be worth nothing, since a job that is done sooner can find the next element closed.
    """
    if not any("slack" in step.parts for step in chain):
        return 0
    assert chain[-1].job
    return max(chain[-1].job.finish - finish_from(plan, chain, chain[0].since), 0)


def _chains(plan: Timetable, last: Step) -> Iterator[list[Step]]:
    """Yields chains that lead to the step `last`, those with the least slack first.

    Each chain starts from a limit: now, a release or a frozen job.
    """
    order = count()
    heap = [(0, last.since, next(order), last)]
    reached: dict[int, Step] = {}
    earliest = last
    while heap:
        slack, _, _, step = heappop(heap)
        if step.job is None:
            chain = [step]
            while later := chain[-1].other:
                chain.append(reached[later.row])
            yield chain
            continue
        if step.job.row in reached:
            continue
        reached[step.job.row] = step
        earliest = min(step, earliest, key=lambda each: each.since)
        if len(reached) % _BREADTH == 0 and earliest.job:
            heap = []
            slack = 0
            step = earliest
        assert step.job
        for before in _limits(plan, step.job):
            lost = before.parts.get("slack", 0)
            heappush(heap, (slack + lost, before.since, next(order), before))


def _limits(plan: Timetable, job: Job) -> Iterator[Step]:
    """Yields a step to this job from each thing that the job has to follow."""
    if plan.is_frozen(job):
        yield Step("frozen", None, job, None, job.start, {})
        return
    now = plan.clock.now
    release = plan.release(job)
    if release is not None and (now is None or release > now):
        yield Step("release", None, job, None, release, total([gap(plan, job, release, job.start)]))
    if now is not None and (release is None or release <= now or job.held < job.start):
        yield Step("now", None, job, None, now, total([gap(plan, job, now, job.held), changeover(plan, job)]))
    for earlier, lag in plan.predecessors(job):
        yield along_link(plan, earlier, job, lag, job)
    for giver, use in plan.awaited(job):
        yield handing_over(plan, giver, job, use.resource.name, use.finish, gap(plan, job, use.finish, job.held))
    yield from (with_load(mate, job) for mate in plan.load(job) if mate != job)
    for later, max_lag in plan.tethered_to(job, is_later=True):
        if later.start - job.finish >= max_lag:
            yield back_along_max_lag(later, job)
    if before := plan.neighbour(job, BEFORE):
        yield on_unit(plan, before, job, job)
    if pause := shortest_pause(plan, job, BEFORE):
        yield pause
    if job.element.keeps_runs:
        after = plan.neighbour(job, AFTER)
        if after and job.shares_run(after):
            yield back_along_run(after, job)
