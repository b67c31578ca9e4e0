"""A plan's jobs, times and spans in words."""

from collections.abc import Iterable
from decimal import Decimal

from engine.answers.explain.records import Job
from engine.answers.explain.steps import Step, total
from engine.answers.explain.timetable import Timetable
from engine.base import wording
from engine.base.clock import Clock

QUEUED = ("next job", "changeover", "min_idle")
STOCK = "(stock)"
_SPENT = {
    "work": "of work",
    "lead": "of lead time",
    "changeover": "of changeovers",
    "closed": "of closed time",
    "lag": "of lags",
    "pause": "of pauses for min_idle",
    "safety": "of safety time",
    "margin": "of margin",
    "wait": "of waiting",
    "slack": "of slack",
}


class Words:
    """Puts jobs, times and spans into words.

    It reads the names of the jobs in `steps` at once, so it can still be used after the plan is closed.
    """

    def __init__(self, clock: Clock, plan: Timetable | None = None, steps: Iterable[Step] = ()) -> None:
        self.clock = clock
        keys = {job.key for step in steps for job in (step.job, step.other) if job}
        self._names = plan.names(keys) if plan else {}
        pins = plan.pins(keys) if plan else []
        self._pinned = {pin.job_key for pin in pins if pin.is_fixed}

    def frozen(self, job: Job | None) -> str:
        """Returns the word for a job that cannot move: "pinned" or "frozen"."""
        return "pinned" if job and job.key in self._pinned else "frozen"

    def name(self, job: Job | None) -> str:
        assert job
        return self._names[job.key]

    def at(self, ticks: int) -> str:
        return wording.moment(self.clock.moment(ticks))

    def span(self, ticks: int) -> str:
        return wording.span(Decimal(abs(ticks)) / self.clock.unit, self.clock.settings)

    def spent(self, steps: list[Step], without: str = "") -> str:
        """Returns how the time of the steps is spent, such as "3 h of work, 1 h of slack".

        `without` is the name of a part to leave out.
        """
        parts = total([step.parts for step in steps])
        leads = [step for step in steps if step.job and step.job.element.is_lead_time]
        parts["lead"] = sum(step.parts.get("work", 0) for step in leads)
        parts["work"] = parts.get("work", 0) - parts["lead"]
        said = [
            f"{self.span(parts[name])} {words}" for name, words in _SPENT.items() if parts.get(name) and name != without
        ]
        if back := parts.get("run"):
            said.append(f"less {self.span(back)} back along unbroken runs")
        if back := parts.get("overlap"):
            said.append(f"less {self.span(back)} of overlap")
        return ", ".join(said)
