"""Tells chains of steps in sentences."""

from decimal import Decimal
from typing import Literal, NamedTuple

from engine.answers.explain.folding import fold, kind
from engine.answers.explain.late import Hold
from engine.answers.explain.notes import notes_on
from engine.answers.explain.records import Job
from engine.answers.explain.steps import Step
from engine.answers.explain.timetable import Timetable
from engine.answers.explain.verdict import verdict
from engine.answers.explain.words import QUEUED, STOCK, Words
from engine.base.wording import count, number


class Chain(NamedTuple):
    kind: Literal["job", "product", "late"]
    steps: list[Step]
    causes: dict[int, Step]  # For each job that waits, by its row: the step that says why the job does not run later.
    deliveries: int = 1  # The number of the product's deliveries. The chain ends in one of them.
    hold: Hold | None = None  # Only a chain of the kind "late" has a hold.
    late_weight: Decimal | None = None  # The weight of a late chain's delivery. None if the weight is 1.


class Teller(Words):
    def __init__(self, plan: Timetable, steps: list[Step]) -> None:
        super().__init__(plan.clock, plan, steps)
        self._notes = notes_on(plan, {step.job.key for step in steps if step.job}, self)

    def tell(self, chain: Chain, folded: bool) -> list[str]:
        """Returns the lines for one chain: a headline, the steps with their times, and the total."""
        entries = []
        for group in fold(chain.steps) if folded else [[step] for step in chain.steps]:
            first, *rest = self._step(chain, group[0]) if len(group) == 1 else self._folded(group)
            entries += [(self.at(group[0].since), first), *(("", line) for line in rest)]
        entries += self._ending(chain.steps[-1])
        width = max(len(time) for time, _ in entries)
        align = str.ljust if self.clock.settings.dated else str.rjust
        lines = [f"  {align(time, width)}  {text}" for time, text in entries]
        return [*self._headline(chain), "", *lines, *self._balance(chain.steps)]

    def _headline(self, chain: Chain) -> list[str]:
        first = chain.steps[0]
        last = chain.steps[-1]
        assert last.job
        if chain.kind == "job":
            assert first.job
            times = f"starts at {self.at(first.job.start)} and finishes at {self.at(first.job.finish)}"
            return [f"Job {self.name(first.job)} {times}. Why it does not start later:"]
        by = last.job.finish - last.until
        side = "late" if by > 0 else "early"
        outcome = "on time" if by == 0 else f"{self.span(by)} {side}"
        due = self.at(last.until)
        finish = self.at(last.job.finish)
        which = f" has {chain.deliveries:,} deliveries. {self.name(last.job)}" if chain.deliveries > 1 else ""
        status = f"Product {last.product}{which} is due at {due} and finishes at {finish}, {outcome}."
        if chain.hold:
            points = [f"  - {line}" for line in verdict(chain.hold, self)]
            return [status, *_of_weight(chain.late_weight), "What holds it back:", *points, "", "Step by step:"]
        heading = "From its first launch to its finish:"
        return [heading] if by > 0 else [status, heading]

    def _step(self, chain: Chain, step: Step) -> list[str]:
        """Returns the sentences for one step of the chain."""
        if step.job is None:
            return self._opening(step)
        job = self.name(step.job)
        element = step.job.element.name
        notes = self._notes.get(step.job.key, [])
        if step.reason == "frozen":
            return [f"{job} {self._why_frozen(step.job)} on {element}.", *notes]
        if step.reason == "run":
            return [
                f"{job} is in one run with {self.name(step.other)}, {self.span(step.parts['run'])} before it.",
                self._no_pause(step.job),
                *notes,
            ]
        if step.reason == "max_lag":
            return [
                f"{job} must start within its max_lag after {self.name(step.other)}, so they move together.",
                *notes,
            ]
        if step.reason == "load":
            return [f"{job} goes with load {step.job.load} of {element}, and so with {self.name(step.other)}.", *notes]
        lines = [self._work(step), *notes]
        if cause := chain.causes.get(step.job.row):
            lines.append(f"It is done {self.span(step.parts['wait'])} before it is needed: {self._cause(cause)}.")
        elif between := self._between(step, step.job):
            lines.append(between)
        if step.reason == "shift end":
            lines.append(f"It cannot move on a little: {self._cause(step)}.")
        if step.reason == "kept":
            lines.append("It is kept where the previous plan had it.")
        if step.reason == "margin":
            target = number(100 * (self.clock.settings.on_time_target or 0))
            lines.append(f"It starts earlier {self._to_protect(step)}, for the on_time_target of {target}%.")
        if safety := step.parts.get("safety"):
            lines.append(f"{step.product} keeps {self.span(safety)} of safety time.")
        if link := self._link(chain, step):
            lines.append(link)
        return lines

    def _why_frozen(self, job: Job) -> str:
        now = self.clock.now
        if now is None or job.start > now or self.frozen(job) == "pinned":
            return f"is {self.frozen(job)} at this time"
        return "is under way" if job.finish > now else "is finished"

    def _opening(self, step: Step) -> list[str]:
        """Returns the sentences for a step with no job, which starts from now, a release or a frozen job."""
        job = self.name(step.other)
        said = {
            "now": "Now.",
            "release": f"{job} is released.",
            "frozen": f"{job} is {self.frozen(step.other)} at this time.",
        }
        lines = [said[step.reason]]
        if rest := self.spent([step]):
            lines.append(f"Before {job} starts: {rest}.")
        return lines

    def _work(self, step: Step) -> str:
        """Returns the sentence on the own work of the step's job."""
        assert step.job
        job = self.name(step.job)
        element = step.job.element.name
        work = step.parts.get("work", 0)
        if step.job.element.is_lead_time:
            lead = self.span(work) + (" of open time" if step.job.element.hours_key is not None else "")
            return f"{job} {'is ordered, with' if step.job.element.is_purchase else 'has'} a lead time of {lead}."
        if element == STOCK:
            return f"{job} {'completes the lot' if job.endswith('/done') else 'ships'}."
        said = f"{job} takes {self.span(work) if work else 'no time'} on {element}"
        if step.job.load:
            said += f", in load {step.job.load}"
        if closed := step.closed_within_job:
            return f"{said}, with {self.span(closed)} of closed time in between."
        return f"{said}."

    def _between(self, step: Step, job: Job) -> str:
        """Returns a sentence on the closed time, slack and margin after the job, or "" if there is none."""
        said = [f"{self.span(step.closed_after_job)} of closed time"] if step.closed_after_job else []
        said += [f"{self.span(step.parts[spare])} of {spare}" for spare in ("slack", "margin") if spare in step.parts]
        if step.reason == "resource" and step.parts.get("overlap"):
            return f"After its setup there is {' and '.join(said)}." if said else ""
        return f"After its finish at {self.at(job.finish)} there is {' and '.join(said)}." if said else ""

    def _link(self, chain: Chain, step: Step) -> str:
        """Returns a sentence on how the step's job leads to the next job, or "" if there is nothing to say."""
        if not step.job or not step.other:
            return ""
        other = self.name(step.other)
        element = step.job.element.name
        lag = step.parts.get("lag")
        setup = step.parts.get("changeover")
        changing = f", after a changeover of {self.span(setup)}" if setup else ""
        if step.reason == "min_idle":
            return (
                f"{element} then has to pause for at least {self.span(step.parts['pause'])} before {other}{changing}."
            )
        if step.reason == "resource":
            held = f"which this job holds{' for its setup' if 'overlap' in step.parts else ''}"
            return f"{other} {'waits for' if chain.kind == 'late' else 'then needs'} {step.resource}, {held}."
        if "overlap" in step.parts:
            waiting = f", each after a lag of {self.span(lag)}" if lag else ""
            return f"{other} overlaps it, and takes its transfer batches as they come{waiting}."
        is_queued = step.reason in QUEUED or (
            step.reason in ("slack", "kept", "margin", "shift end") and step.job.must_clear(step.other)
        )
        if is_queued and step.other.element != step.job.element:
            return f"The same equipment then has {other} to do, as {step.other.element.name}{changing}."
        if is_queued:
            return f"{element} then has {other} to do{changing}."
        if chain.kind == "job":
            after_lag = f", after a lag of {self.span(lag)}" if lag else ""
            return f"Its successor {other} comes next{after_lag}."
        return f"A lag of {self.span(lag)} follows." if lag else ""

    def _cause(self, step: Step) -> str:
        """Returns a clause that says why the step's job does not run later."""
        assert step.job
        element = step.job.element.name
        if step.reason == "frozen":
            return f"it is {self.frozen(step.job)}"
        if step.reason == "slack":
            return "that is slack, which no rule accounts for"
        if step.reason == "kept":
            return "it is kept where the previous plan had it"
        if step.reason == "margin":
            return f"it starts earlier {self._to_protect(step)}"
        if step.reason == "safety time":
            return f"it keeps the safety time of {step.product}"
        if step.reason == "shift end" and step.resource == element:
            return f"it ends with the shift, and {element} cannot pause a job"
        if step.reason == "shift end":
            return f"it has {step.resource} up to the end of a shift"
        if step.other is None:
            return f"it is due sooner for {step.product}"
        other = self.name(step.other)
        return {
            "successor": f"{other} needs it sooner",
            "overlap": f"{other} needs its first pieces sooner",
            "resource": f"{other} then needs {step.resource}",
            "load": f"it goes with load {step.job.load} of {element}, and so with {other}",
            "max_lag": f"it must start within its max_lag after {other}",
            "next job": f"{element} then has {other} to do",
            "changeover": f"{element} then changes over for {other}",
            "min_idle": f"{element} has to pause before {other}",
            "run": f"{element} does it in one unbroken run with {other}",
        }[step.reason]

    def _to_protect(self, step: Step) -> str:
        return f"to protect the due date of {step.product}" if step.product else "to protect a due date"

    def _no_pause(self, job: Job) -> str:
        least = f" for less than {self.span(job.element.min_idle)}" if job.element.min_idle else ""
        return f"{job.element.name} may not pause{least}, so they move together."

    def _folded(self, steps: list[Step]) -> list[str]:
        """Returns the sentences that tell several steps as one."""
        elements = {step.job.element.name for step in steps if step.job}
        first = self.name(steps[0].job)
        last = self.name(steps[-1].job)
        where = min(elements) if len(elements) == 1 else count(len(elements), "element")
        kinds = {kind(step) for step in steps}
        how = "follow one another" if len(kinds) > 1 or kinds == {"route"} else "run back to back"
        if len(kinds) == 1 and steps[0].reason == "resource":
            how = f"take turns with {steps[0].resource}"
        lines = [f"{count(len(steps), 'job')} {how} on {where}, from {first} to {last}."]
        if spent := self.spent(steps):
            lines.append(f"Together: {spent}.")
        return lines

    def _ending(self, last: Step) -> list[tuple[str, str]]:
        """Returns the entry that closes a chain, as a time and a sentence. The list is empty if none is needed."""
        end = self.at(last.until)
        if last.other:
            return [(end, f"That leads back to {self.name(last.other)}: these jobs hold each other in place.")]
        if late := last.parts.get("lateness"):
            said = f"{last.product} is done, {self.span(late)} after its due date of {end}."
            return [(self.at(last.until - late), said)]
        return [(end, f"{last.product} is due.")] if last.product else []

    def _balance(self, steps: list[Step]) -> list[str]:
        """Returns the lines that add up the time of the whole chain."""
        if len(steps) == 1:
            return []
        length = steps[-1].until - steps[-1].parts.get("lateness", 0) - steps[0].since
        sign = "minus " if length < 0 else ""
        whole = f"{sign}{self.span(length)}"
        spent = self.spent(steps)
        if spent.startswith(f"{whole} of ") and ", " not in spent:
            return ["", f"From first to last that is {spent}."]
        return ["", f"From first to last that is {whole}: {spent}."] if spent else []


def _of_weight(weight: Decimal | None) -> list[str]:
    if weight is None:
        return []
    counts = f"counts {number(weight)} times" if weight else "does not count"
    return [f"Its late_weight is {number(weight)}, so within its priority its lateness {counts}."]
