"""One step of an explanation: how the time between two moments of the plan is spent."""

from typing import NamedTuple

from engine.answers.explain.records import AFTER, Job
from engine.answers.explain.timetable import Timetable

PARTS = (
    *("work", "changeover", "closed", "lag", "pause", "wait", "slack"),
    *("run", "lateness", "safety", "overlap", "margin"),
)


class Step(NamedTuple):
    """The time from the start of `job` to the start of `other`, or to a date of `product`.

    `parts` has ticks by the names in PARTS, and they add up to that time. A step from now or from a release has no job.
    The parts `run`, `overlap` and `lateness` lead back in time, and are negative.
    """

    reason: str
    job: Job | None
    other: Job | None
    product: str | None
    since: int
    parts: dict[str, int]
    resource: str | None = None  # The resource that `other` takes over, or whose shift ends.

    @property
    def until(self) -> int:
        return self.since + sum(self.parts.values())

    @property
    def without_slack(self) -> int:
        return self.until - self.since - self.parts.get("slack", 0)

    @property
    def closed_within_job(self) -> int:
        assert self.job
        return self.job.finish - self.job.start - self.parts.get("work", 0)

    @property
    def closed_after_job(self) -> int:
        return self.parts.get("closed", 0) - self.closed_within_job


def through(
    plan: Timetable, reason: str, job: Job, other: Job | None, product: str | None, *more: dict[str, int]
) -> Step:
    """Returns a step that goes through the job's own work, and then through the parts in `more`."""
    own = _split(plan, job, job.start, job.finish, "work")
    return Step(reason, job, other, product, job.start, total([own, *more]))


def gap(plan: Timetable, mover: Job, since: int, until: int, otherwise: str = "slack") -> dict[str, int]:
    """Returns the time between two jobs as one part of a step. `mover` is the job that might use that time.

    The part is `closed` if `mover` is shut out for all of the time, and `wait` if `mover` cannot pause and would not
    fit. In any other case, the part has the name in `otherwise`.
    """
    working = plan.working(mover, since, until)
    if (
        not mover.element.can_pause
        and until <= mover.start
        and 0 < working < min(until - since, mover.finish - mover.start)
    ):
        return {"wait": until - since}  # The job would not fit in what is left of the shift.
    return {otherwise if working else "closed": until - since}


def with_margin(plan: Timetable, job: Job, step: Step) -> Step:
    """Returns the step with its slack as a margin, which is there on purpose. Only open time protects a date."""
    parts = dict(step.parts)
    spare = _split(plan, job, job.finish, job.finish + parts.pop("slack", 0), "margin")
    return step._replace(reason="margin", parts=total([parts, spare]))


def changeover(plan: Timetable, job: Job) -> dict[str, int]:
    """Returns the parts of the time that the changeover before the job takes."""
    return _split(plan, job, job.held, job.start, "changeover")


def on_unit(plan: Timetable, earlier: Job, later: Job, mover: Job) -> Step:
    """Returns the step from a job to the next job on its unit. `mover` is the job that might use the gap."""
    reason = "changeover" if later.held < later.start else "next job"
    return through(
        plan, reason, earlier, later, None, gap(plan, mover, earlier.finish, later.held), changeover(plan, later)
    )


def along_link(plan: Timetable, earlier: Job, later: Job, lag: int, mover: Job, otherwise: str = "slack") -> Step:
    """Returns the step from the job `earlier` to its successor `later`. `mover` and `otherwise` are as in `gap`.

    A successor that overlaps `earlier` does not need `earlier` to be finished before its due_at.
    """
    needed = later.start - lag
    if needed < earlier.due and plan.overlaps(earlier, later):
        spare = gap(plan, earlier, earlier.finish, earlier.due, otherwise)
        return through(plan, "overlap", earlier, later, None, spare, {"lag": lag, "overlap": needed - earlier.due})
    between = (earlier.finish, needed) if mover == earlier else (earlier.finish + lag, later.start)
    return through(plan, "successor", earlier, later, None, gap(plan, mover, *between, otherwise), {"lag": lag})


def handing_over(plan: Timetable, giver: Job, taker: Job, resource: str, freed: int, spare: dict[str, int]) -> Step:
    """Returns the step from `giver` to `taker`, which takes over the resource that is free at the time `freed`.

    `spare` has the parts of the gap after that time. A resource that is held for a setup moves on while `giver` is
    still running.
    """
    parts = (spare, {"overlap": freed - giver.finish}, changeover(plan, taker))
    return through(plan, "resource", giver, taker, None, *parts)._replace(resource=resource)


def with_load(job: Job, mate: Job) -> Step:
    """Returns the step, of no length, from a job to another job in the same oven load."""
    return Step("load", job, mate, None, job.start, {})


def shortest_pause(plan: Timetable, job: Job, side: int) -> Step | None:
    """Returns the step over the pause on this side of the job. `side` is BEFORE or AFTER.

    Returns None unless the pause is exactly the min_idle of the job's element.
    """
    other = plan.neighbour(job, side, same_element=True) if job.element.min_idle else None
    if other is None:
        return None
    earlier, later = (job, other) if side == AFTER else (other, job)
    pause = _split(plan, job, earlier.finish, later.held, "pause")
    if pause["pause"] != job.element.min_idle:
        return None
    return through(plan, "min_idle", earlier, later, None, pause, changeover(plan, later))


def back_along_run(later: Job, earlier: Job) -> Step:
    """Returns the step back in time from a job to an earlier job of the same unbroken run."""
    return Step("run", later, earlier, None, later.start, {"run": earlier.start - later.start})


def back_along_max_lag(later: Job, earlier: Job) -> Step:
    """Returns the step back in time along a link with a max_lag. Neither job can move far without the other."""
    return back_along_run(later, earlier)._replace(reason="max_lag")


def finish_from(plan: Timetable, chain: list[Step], time: int) -> int:
    """Returns when the steps of the chain would end if they began at this time and had no slack."""
    for step in chain:
        if step.job:
            time = plan.after(step.job, time, step.parts.get("work", 0))
        time += sum(step.parts.get(part, 0) for part in ("lag", "run", "overlap"))
        if step.other:
            time = plan.after(step.other, time, step.parts.get("pause", 0) + step.parts.get("changeover", 0))
    return time


def total(parts: list[dict[str, int]]) -> dict[str, int]:
    """Returns the sum of the ticks under each name. Parts of zero ticks are left out."""
    sums: dict[str, int] = {}
    for each in parts:
        for name, ticks in each.items():
            if ticks:
                sums[name] = sums.get(name, 0) + ticks
    return sums


def _split(plan: Timetable, job: Job, since: int, until: int, name: str) -> dict[str, int]:
    """Splits the time between two moments into two parts: the job's open time, under `name`, and `closed`."""
    working = plan.working(job, since, until)
    return {name: working, "closed": until - since - working}
