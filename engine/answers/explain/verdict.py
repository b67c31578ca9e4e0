"""What the chain behind a late job comes down to, in a few sentences."""

from collections import Counter
from collections.abc import Iterator

from engine.answers.explain.closures import of_closures
from engine.answers.explain.late import Hold
from engine.answers.explain.materials import of_overdue, of_receipt
from engine.answers.explain.records import Job
from engine.answers.explain.steps import Step
from engine.answers.explain.words import QUEUED, Words
from engine.base.wording import count

_NAMED = 3  # The most elements, resources or loads that are named.


def verdict(hold: Hold, words: Words, *, has_due: bool = True) -> list[str]:
    """Returns the sentences that sum up what holds a job back.

    `has_due` is false for an order that is only being promised, which has no due date for the advice to aim at.
    """
    first = hold.steps[0]
    if first.job or not first.other:
        return ["Nothing in the plan holds it to that time. `engine solve --improve 10` may find a sooner one."]
    job = words.name(first.other)
    time = words.at(first.since)
    frozen = words.frozen(first.other)
    if frozen == "frozen" and first.since == words.clock.now:
        frozen = "running"
    limits = {
        "frozen": f"{job} is {frozen} at {time}.",
        "release": f"{job} has to wait for its release at {time}.",
        "now": f"Nothing can start before now, {time}.",
    }
    longest = _longest_lead_time(hold.steps)
    others = [_without_its_job(step) if step is longest else step for step in hold.steps]
    sentences = list(of_receipt(hold.receipt, job, words, has_due)) if hold.receipt else [limits[first.reason]]
    if longest and longest.job:
        sentences.extend(_lead_time(longest.job, words))
    if hold.overdue and has_due:
        sentences.extend(of_overdue(hold.overdue, words))
    return [
        *sentences,
        *of_closures(hold.closures, words),
        *_resources(others, words),
        *_loads(others, words),
        *_on_the_way([step for step in others if step.reason != "resource"], words),
        *_slack(hold, words),
    ]


def _longest_lead_time(steps: list[Step]) -> Step | None:
    """Returns the step with the longest lead time, of a purchase or of an item with no routing, or None."""
    leads = [
        (step.job.finish - step.job.start, step.job.element.is_purchase, place)
        for place, step in enumerate(steps)
        if step.job and step.job.element.is_lead_time and step.job.finish > step.job.start
    ]
    if not leads:
        return None
    _, _, longest = max(leads)
    return steps[longest]


def _without_its_job(step: Step) -> Step:
    """Returns the part of the step that follows its job. The job's own time is told in a separate sentence."""
    assert step.job
    return step._replace(since=step.job.finish, parts=step.parts | {"work": 0, "closed": step.closed_after_job})


def _lead_time(job: Job, words: Words) -> Iterator[str]:
    name = words.name(job)
    span = words.span(job.finish - job.start)
    end = words.at(job.finish)
    lead = "in open days" if job.element.hours_key is not None else f"of {span}"
    if job.element.is_purchase:
        yield f"The purchase {name} has a lead time {lead}, and arrives at {end}."
    else:
        yield f"{name} has a lead time {lead}, and is ready at {end}."


def _resources(steps: list[Step], words: Words) -> Iterator[str]:
    """Yields a sentence for each of the resources that the steps wait for longest."""
    held = Counter[str]()
    jobs = Counter[str]()
    for step in steps:
        if step.resource:
            held[step.resource] += step.without_slack
            jobs[step.resource] += 1
    for resource, ticks in held.most_common(_NAMED):
        earlier = count(jobs[resource], "earlier job")
        yield f"Work waits for {resource}, which is taken for {words.span(ticks)} by {earlier}."


def _loads(steps: list[Step], words: Words) -> Iterator[str]:
    """Yields a sentence for each of the last oven loads in which one job waits for another."""
    for step in [step for step in steps if step.reason == "load"][-_NAMED:]:
        assert step.job
        load = f"load {step.job.load} of {step.job.element.name}"
        yield f"{words.name(step.other)} goes with {load}, which waits for {words.name(step.job)}."


def _on_the_way(steps: list[Step], words: Words) -> Iterator[str]:
    """Yields sentences on the longest queues among the steps, and then on the time of the other steps.

    If a job queues for an element, all the chain's earlier work on that equipment counts as part of the queue.
    """
    # For each equipment, the index of the last step at which a job queues there, and that job.
    queues = {
        step.job.element.equipment: (index, step.other)
        for index, step in enumerate(steps)
        if step.job and step.reason in QUEUED
    }
    queued = Counter[str]()
    jobs = Counter[str]()
    others = list[Step]()
    for index, step in enumerate(steps):
        last, waiting = queues.get(step.job.element.equipment, (-1, None)) if step.job else (-1, None)
        if step.job and waiting and index <= last and step.reason != "run":
            taken_for = step.without_slack if step.reason in QUEUED else step.job.finish - step.since
            queued[waiting.element.name] += taken_for
            jobs[waiting.element.name] += 1
        else:
            others.append(step)
    for element, ticks in queued.most_common(_NAMED):
        earlier = count(jobs[element], "earlier job")
        yield f"Work queues for {element}: it is taken for {words.span(ticks)} by {earlier}."
    if own := words.spent(others, without="slack"):
        yield f"The {'other ' if queued else ''}steps on the way take {own}."


def _slack(hold: Hold, words: Words) -> Iterator[str]:
    """Yields sentences on the chain's slack, and on how much sooner the chain would end without the slack."""
    slack = sum(step.parts.get("slack", 0) for step in hold.steps)
    if slack and not hold.spare:
        yield (
            f"The {words.span(slack)} of slack cannot be used. "
            "Because of closed time, an earlier start would give the same finish."
        )
    elif slack:
        others = Counter[str]()
        for job, ahead in hold.queues:
            others[job.element.name] += len(ahead)
        for element, jobs in others.most_common(_NAMED):
            yield f"While it waits, {element} does {count(jobs, 'other job')}."
        yield f"With no slack these steps would end {words.span(hold.spare)} sooner. --improve may gain some of that."
