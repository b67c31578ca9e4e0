"""The closures that lie in the way of a chain, such as a breakdown or a holiday."""

from collections.abc import Iterator
from datetime import datetime, time, timedelta
from functools import cache
from typing import NamedTuple

from engine.answers.explain.records import Job
from engine.answers.explain.resources import Use
from engine.answers.explain.steps import Step
from engine.answers.explain.timetable import Timetable
from engine.answers.explain.words import Words
from engine.base.clock import Clock
from engine.base.wording import count

_NAMED = 3


class Closure(NamedTuple):
    job: Job  # The first job that the closure holds up.
    element_id: str
    since: int
    until: int


def closures_in(plan: Timetable, chain: list[Step]) -> list[Closure]:
    """Returns the closures of each job's element or resources, while the job is ready for them or holds them.

    A holiday of several elements counts once.
    """
    found: dict[tuple[int, int], Closure] = {}
    closures_of = cache(plan.closures)
    for step in chain:
        job = step.other
        if not job or job.start == job.finish:
            continue
        ready = step.job.finish + step.parts.get("lag", 0) if step.job else step.since
        for use in (Use.of_own_unit(job), *plan.uses(job)):
            if use.resource.hours_key is None:
                continue
            for since, given in closures_of(use.resource.name):
                until = _end_of_day(plan.clock, since) if given is None else given
                if since < use.finish and until > min(ready, job.start):
                    found.setdefault((since, until), Closure(job, use.resource.name, since, until))
    return list(found.values())


def of_closures(closures: list[Closure], words: Words) -> Iterator[str]:
    """Yields a sentence for each of the longest closures, in order of time, and a sentence that counts the rest."""
    longest = sorted(closures, key=lambda each: each.since - each.until)[:_NAMED]
    for job, element_id, since, until in sorted(longest, key=lambda each: each.since):
        period = f"from {words.at(since)} to {words.at(until)}"
        yield f"{words.name(job)} waits for a closure of {element_id}, {period}."
    if others := len(closures) - len(longest):
        yield f"Work also waits for {count(others, 'other closure')}."


def _end_of_day(clock: Clock, ticks: int) -> int:
    moment = clock.moment(ticks)
    assert isinstance(moment, datetime)
    return clock.ticks(datetime.combine(moment.date() + timedelta(days=1), time(), moment.tzinfo))
