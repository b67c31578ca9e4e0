"""What the chain behind a late job comes down to, in a few sentences."""

from collections import Counter
from collections.abc import Iterator

from engine.answers.explain.late import Hold
from engine.answers.explain.steps import Step
from engine.answers.explain.words import PURCHASE, QUEUED, Words
from engine.wording import count

_NAMED = 3  # elements


def verdict(hold: Hold, words: Words) -> list[str]:
    first = hold.steps[0]
    if first.job or not first.other:
        return ["Nothing in the plan holds it to that time. `engine solve --improve 10` may find a sooner one."]
    job, time = words.name(first.other), words.at(first.since)
    limits = {
        "frozen": f"{job} is frozen at {time}.",
        "release": f"{job} has to wait for its release, or a receipt that it needs, at {time}.",
        "now": f"Nothing can start before now, {time}.",
    }
    return [limits[first.reason], *_on_the_way(hold.steps, words), *_slack(hold, words)]


def _on_the_way(steps: list[Step], words: Words) -> Iterator[str]:
    queued, jobs = Counter[str](), Counter[str]()
    for step in steps:
        if step.job and step.job.element.name == PURCHASE and step.job.finish > step.since:
            lead, arrival = words.span(step.job.finish - step.since), words.at(step.job.finish)
            yield f"The purchase {words.name(step.job)} has a lead time of {lead}, and arrives at {arrival}."
        elif step.job and step.other and step.reason in QUEUED:
            queued[step.other.element.name] += step.until - step.since - step.parts.get("slack", 0)
            jobs[step.other.element.name] += 1
    for element, ticks in queued.most_common(_NAMED):
        yield f"{element} is full: it is taken for {words.span(ticks)} by {count(jobs[element], 'earlier job')}."
    if own := words.spent([step for step in steps if step.reason not in QUEUED], without="slack"):
        yield f"The {'other ' if queued else ''}steps on the way take {own}."


def _slack(hold: Hold, words: Words) -> Iterator[str]:
    slack = sum(step.parts.get("slack", 0) for step in hold.steps)
    if slack and not hold.spare:
        yield f"The {words.span(slack)} of slack is of no use: closed time brings a sooner start to the same finish."
    elif slack:
        others = Counter[str]()
        for job, ahead in hold.queues:
            others[job.element.name] += len(ahead)
        for element, jobs in others.most_common(_NAMED):
            yield f"While it waits, {element} does {count(jobs, 'other job')}."
        yield f"With no slack these steps would end {words.span(hold.spare)} sooner. --improve may gain some of that."
