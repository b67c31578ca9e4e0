"""Chains of steps in sentences."""

from collections import Counter
from decimal import Decimal
from itertools import groupby
from typing import Literal, NamedTuple

from engine import wording
from engine.answers.explain.steps import Step, total
from engine.answers.explain.timetable import Job
from engine.clock import Clock
from engine.wording import count

_SHOWN, _HEAD, _TAIL = 10, 5, 4  # A longer chain is folded, to so many entries at each end.
_QUEUED = ("next job", "changeover", "min_idle")
_PURCHASE, _LEAD_TIME, _STOCK = "(purchase)", "(lead time)", "(stock)"
_SPENT = {
    "work": "of work",
    "lead": "of lead time",
    "changeover": "of changeovers",
    "closed": "closed",
    "lag": "of lags",
    "pause": "of pauses for min_idle",
    "wait": "of waiting",
    "slack": "of slack",
}


class Chain(NamedTuple):
    kind: Literal["job", "product", "late"]
    steps: list[Step]
    causes: dict[int, Step]  # For each job that waits, by row: why it does not run later.


class Words:
    def __init__(self, clock: Clock, names: dict[int, str]) -> None:
        self.clock, self._names = clock, names

    def name(self, job: Job | None) -> str:
        assert job
        return self._names[job.key]

    def at(self, ticks: int) -> str:
        return wording.moment(self.clock.moment(ticks))

    def span(self, ticks: int) -> str:
        return wording.span(Decimal(abs(ticks)) / self.clock.unit, self.clock.settings)

    def tell(self, chain: Chain, folded: bool) -> list[str]:
        entries = []
        for group in _fold(chain.steps) if folded else [[step] for step in chain.steps]:
            first, *rest = self._step(chain, group[0]) if len(group) == 1 else self._folded(group)
            entries += [(self.at(group[0].since), first), *(("", line) for line in rest)]
        entries += self._ending(chain.steps[-1])
        width = max(len(time) for time, _ in entries)
        lines = [
            *self._headline(chain),
            "",
            *(
                f"  {time:>{0 if self.clock.settings.dated else width}}".ljust(width + 4) + text
                for time, text in entries
            ),
        ]
        return lines + self._balance(chain.steps)

    def holds(self, steps: list[Step]) -> list[str]:
        """What a chain that ends in a late job comes down to."""
        first = steps[0]
        if first.job or not first.other:
            return ["Nothing in the plan holds it to that time. `engine solve --improve 10` may find a sooner one."]
        job, time = self.name(first.other), self.at(first.since)
        if first.reason == "frozen":
            lines = [f"{job} is frozen at {time}."]
        elif first.reason == "release":
            lines = [f"{job} has to wait for its release, or a receipt that it needs, at {time}."]
        else:
            lines = [f"Nothing can start before now, {time}."]
        queued: Counter[str] = Counter()
        jobs: Counter[str] = Counter()
        for step in steps:
            if step.job and step.job.element.name == _PURCHASE and step.job.finish > step.since:
                lead, arrival = self.span(step.job.finish - step.since), self.at(step.job.finish)
                lines.append(f"The purchase {self.name(step.job)} has a lead time of {lead}, and arrives at {arrival}.")
            elif step.job and step.other and step.reason in _QUEUED:
                queued[step.other.element.name] += step.until - step.since - step.parts.get("slack", 0)
                jobs[step.other.element.name] += 1
        for element, ticks in queued.most_common(3):
            lines.append(
                f"{element} is full: it is taken for {self.span(ticks)} by {count(jobs[element], 'earlier job')}."
            )
        if own := self._spent([step for step in steps if step.reason not in _QUEUED], without="slack"):
            lines.append(f"The {'other ' if queued else ''}steps on the way need {own}.")
        if slack := sum(step.parts.get("slack", 0) for step in steps):
            lines.append(f"No rule accounts for {self.span(slack)} of slack, so --improve may find a sooner finish.")
        return lines

    def _headline(self, chain: Chain) -> list[str]:
        first, last = chain.steps[0], chain.steps[-1]
        assert last.job
        if chain.kind == "job":
            assert first.job
            times = f"starts at {self.at(first.job.start)} and finishes at {self.at(first.job.finish)}"
            return [f"Job {self.name(first.job)} {times}. Why it does not start later:"]
        by = last.job.finish - last.until
        verdict = "on time" if by == 0 else f"{self.span(by)} {'late' if by > 0 else 'early'}"
        status = f"Product {last.product} is due at {self.at(last.until)} and finishes at {self.at(last.job.finish)}, {verdict}."
        if chain.kind == "late":
            return [
                status,
                "What holds it back:",
                *(f"  - {line}" for line in self.holds(chain.steps)),
                "",
                "Step by step:",
            ]
        return [*([] if by > 0 else [status]), f"The way of {last.product} from its first launch:"]

    def _step(self, chain: Chain, step: Step) -> list[str]:
        if step.job is None:
            return self._opening(step)
        job, element = self.name(step.job), step.job.element.name
        if step.reason == "frozen":
            return [f"{job} is frozen at this time on {element}."]
        if step.reason == "run":
            return [
                f"{job} is in one run with {self.name(step.other)}, {self.span(step.parts['run'])} before it.",
                self._no_pause(step.job),
            ]
        lines = [self._work(step)]
        if cause := chain.causes.get(step.job.row):
            lines.append(f"It is done {self.span(step.parts['wait'])} before it is needed: {self._cause(cause)}.")
        elif between := self._between(step, step.job):
            lines.append(between)
        return lines + ([link] if (link := self._link(chain, step)) else [])

    def _opening(self, step: Step) -> list[str]:
        job = self.name(step.other)
        said = {"now": "Now.", "release": f"{job} is released.", "frozen": f"{job} is frozen at this time."}
        rest = self._spent([step])
        return [said[step.reason], *([f"Before {job} starts: {rest}."] if rest else [])]

    def _work(self, step: Step) -> str:
        assert step.job
        job, element, work = self.name(step.job), step.job.element.name, step.parts.get("work", 0)
        if element == _PURCHASE:
            return f"{job} is ordered, with a lead time of {self.span(work)}."
        if element == _LEAD_TIME:
            return f"{job} has a lead time of {self.span(work)}."
        if element == _STOCK:
            return f"{job} ships."
        said = f"{job} takes {self.span(work) if work else 'no time'} on {element}"
        if closed := step.job.finish - step.job.start - work:
            return f"{said}, and stands for {self.span(closed)} while that is closed."
        return f"{said}."

    def _between(self, step: Step, job: Job) -> str:
        """The time from its finish to the next step, but for what the link itself explains."""
        closed = step.parts.get("closed", 0) - (job.finish - job.start - step.parts.get("work", 0))
        said = [f"{self.span(closed)} of closed time"] if closed else []
        if slack := step.parts.get("slack"):
            said.append(f"{self.span(slack)} of slack, which no rule accounts for")
        return f"After its finish at {self.at(job.finish)} there is {' and '.join(said)}." if said else ""

    def _link(self, chain: Chain, step: Step) -> str:
        if not step.job or not step.other:
            return ""
        other, element = self.name(step.other), step.job.element.name
        lag, setup = step.parts.get("lag"), step.parts.get("changeover")
        changing = f", after a changeover of {self.span(setup)}" if setup else ""
        if step.reason == "min_idle":
            return (
                f"{element} then has to pause for at least {self.span(step.parts['pause'])} before {other}{changing}."
            )
        if step.reason in _QUEUED and step.other.element != step.job.element:
            return f"The same equipment then has {other} to do, as {step.other.element.name}{changing}."
        if step.reason in _QUEUED:
            return f"{element} then has {other} to do{changing}."
        if chain.kind == "job":
            return f"It must finish {f'a lag of {self.span(lag)} ' if lag else ''}before its successor {other} starts."
        return f"A lag of {self.span(lag)} follows." if lag else ""

    def _cause(self, step: Step) -> str:
        assert step.job
        element = step.job.element.name
        if step.reason == "frozen":
            return "it is frozen"
        if step.reason == "slack":
            return "that is slack, which no rule accounts for"
        if step.other is None:
            return f"it is due sooner for {step.product}"
        other = self.name(step.other)
        return {
            "successor": f"{other} needs it sooner",
            "next job": f"{element} then has {other} to do",
            "changeover": f"{element} then changes over for {other}",
            "min_idle": f"{element} has to pause before {other}",
            "run": f"{element} does it in one unbroken run with {other}",
        }[step.reason]

    def _no_pause(self, job: Job) -> str:
        least = f" for less than {self.span(job.element.min_idle)}" if job.element.min_idle else ""
        return f"{job.element.name} may not pause{least}, so they move together."

    def _folded(self, steps: list[Step]) -> list[str]:
        elements = Counter(step.job.element.name for step in steps if step.job)
        first, last = self.name(steps[0].job), self.name(steps[-1].job)
        if len(elements) == 1:
            where = f"on {next(iter(elements))}"
        else:
            where = f"on {count(len(elements), 'element')}"
        kinds = {_kind(step) for step in steps}
        how = "follow one another" if len(kinds) > 1 or kinds == {"route"} else "run back to back"
        spent = self._spent(steps)
        return [
            f"{count(len(steps), 'job')} {how} {where}, from {first} to {last}.",
            *([f"Together: {spent}."] if spent else []),
        ]

    def _ending(self, last: Step) -> list[tuple[str, str]]:
        if last.other:
            return [
                (
                    self.at(last.until),
                    f"That leads back to {self.name(last.other)}: these jobs hold each other in place.",
                )
            ]
        if late := last.parts.get("lateness"):
            return [
                (
                    self.at(last.until - late),
                    f"{last.product} is done, {self.span(late)} after its due date of {self.at(last.until)}.",
                )
            ]
        return [(self.at(last.until), f"{last.product} is due.")] if last.product else []

    def _balance(self, steps: list[Step]) -> list[str]:
        if len(steps) == 1:
            return []
        length = steps[-1].until - steps[-1].parts.get("lateness", 0) - steps[0].since
        spent = self._spent(steps)
        return (
            ["", f"From first to last that is {'minus ' * (length < 0)}{self.span(length)}: {spent}."] if spent else []
        )

    def _spent(self, steps: list[Step], without: str = "") -> str:
        parts = total([step.parts for step in steps])
        leads = [step for step in steps if step.job and step.job.element.name in (_PURCHASE, _LEAD_TIME)]
        parts["lead"] = sum(step.parts.get("work", 0) for step in leads)
        parts["work"] = parts.get("work", 0) - parts["lead"]
        said = [
            f"{self.span(parts[name])} {words}" for name, words in _SPENT.items() if parts.get(name) and name != without
        ]
        if back := parts.get("run"):
            said.append(f"less {self.span(back)} back along unbroken runs")
        return ", ".join(said)


def _kind(step: Step) -> str:
    if step.job and step.reason in (*_QUEUED[:2], "run"):
        return f"{step.reason == 'run'} {step.job.element.name}"
    return "route" if step.reason == "successor" else step.reason


def _fold(steps: list[Step]) -> list[list[Step]]:
    """Groups of steps to tell as one: first those that are alike, then the middle. Both ends are always told."""
    if len(steps) <= _SHOWN:
        return [[step] for step in steps]
    head = 2 if steps[0].job else 3
    groups = [[step] for step in steps[:head]]
    for _, alike in groupby(steps[head:-1], _kind):
        group = list(alike)
        groups += [group] if len(group) > 2 else [[step] for step in group]
    groups.append(steps[-1:])
    if len(groups) <= _SHOWN:
        return groups
    return [*groups[:_HEAD], [step for group in groups[_HEAD:-_TAIL] for step in group], *groups[-_TAIL:]]
