"""Why a job does not start later: the rules of sql/views/reasons.sql, applied only to the jobs along one chain."""

from engine.answers.explain.records import AFTER, BEFORE, Job
from engine.answers.explain.steps import (
    Step,
    along_link,
    back_along_max_lag,
    back_along_run,
    gap,
    handing_over,
    on_unit,
    shortest_pause,
    through,
    with_load,
    with_margin,
)
from engine.answers.explain.timetable import SafetyAim, Timetable
from engine.answers.outdated import Outdated


class Reasons:
    def __init__(self, plan: Timetable) -> None:
        self._plan = plan
        self._leaders: dict[tuple[str, int], Job | None] = {}

    def chain(self, job: Job) -> list[Step]:
        """Returns the steps that say why the job does not start later.

        The chain ends at a product's date or at a frozen job. If jobs hold each other, it ends before a job comes
        again.
        """
        steps: dict[int, Step] = {}
        current: Job | None = job
        while current and current.row not in steps:
            step = self.of(current)
            steps[current.row] = step
            current = step.other
        return list(steps.values())

    def route(self, product: str, deliveries: list[tuple[Job, int]]) -> list[Step]:
        """Returns the steps of a product's own jobs, from its first launch to its due date.

        The route follows the links that have the least time to spare. `deliveries` has jobs with their due dates.
        """
        plan = self._plan
        # For each job, its tightest link: when the later job needs it, the later job, and the lag.
        onward: dict[Job, tuple[int, Job, int] | None] = dict.fromkeys(job for job, _ in deliveries)
        pending = list(onward)
        while pending:
            later = pending.pop()
            for earlier, lag in plan.predecessors(later):
                if earlier not in onward:
                    pending.append(earlier)
                link = (later.start - lag, later, lag)
                onward[earlier] = min(link, onward.get(earlier) or link)
        followers = {link[1] for link in onward.values() if link}
        job = min(onward, key=lambda each: (each.start, each in followers, each.row))
        steps = []
        while way := onward[job]:
            _, later, lag = way
            steps.append(along_link(plan, job, later, lag, job, "wait"))
            job = later
        due = min(due for each, due in deliveries if each == job)
        if job.finish > due:
            return [*steps, through(plan, "late", job, None, product, {"lateness": due - job.finish})]
        for aim in plan.aims(job):
            if aim.due == due and plan.product(aim.product_key) == product:
                return [*steps, self._to_aim(job, aim, "wait")]
        return [*steps, through(plan, "due date", job, None, product, gap(plan, job, job.finish, due, "wait"))]

    def of(self, job: Job) -> Step:
        """Returns the one step that says why the job does not start later."""
        leader = self._leader(job) if job.run and job.element.keeps_runs else None
        step = back_along_run(job, leader) if leader and leader.start < job.start else self._own(job)
        if step.reason != "slack":
            return step
        if held := [mate for mate in self._plan.load(job) if mate != job and self._own(mate).reason != "slack"]:
            return with_load(job, self._plan.first_by_id(held))
        if self._plan.clock.settings.on_time_target:
            return with_margin(self._plan, job, step)
        if self._plan.is_kept(job):
            return step._replace(reason="kept")
        if limits := {each: each.finish + most for each, most in self._plan.tethered_to(job, is_later=False)}:
            tightest = [each for each, limit in limits.items() if limit == min(limits.values())]
            return back_along_max_lag(job, self._plan.first_by_id(tightest))
        return step

    def _own(self, job: Job) -> Step:
        """Returns the step for what holds the job itself, with no regard to its run or its load.

        The step's reason is "slack" if nothing holds the job.
        """
        plan = self._plan
        if plan.is_frozen(job):
            return Step("frozen", job, None, None, job.start, {})
        need = self._need(job)
        if "slack" not in need.parts:
            return need
        for aim in plan.aims(job)[:1]:
            step = self._to_aim(job, aim, "slack")
            if "slack" not in step.parts:
                return step
        after = plan.neighbour(job, AFTER)
        if after and not plan.working(job, job.finish, after.held):
            return on_unit(plan, job, after, job)
        nearest = on_unit(plan, job, after, job) if after and after.held < job.due else need
        return shortest_pause(plan, job, AFTER) or self._by_resource(job, nearest) or nearest._replace(reason="slack")

    def _by_resource(self, job: Job, nearest: Step) -> Step | None:
        """Returns a step if another job needs a resource of this job, or if a shift that this job needs ends.

        For the end of a shift, the step is `nearest` with its slack counted as waiting. Returns None in any other case.
        """
        plan = self._plan
        resource, freed, taker = plan.handover(job) or (None, job.finish, None)
        if resource and taker:
            return handing_over(plan, job, taker, resource.name, freed, {"closed": taker.held - freed})
        if resource or not (job.element.can_pause or plan.working(job, job.finish, job.finish + 1)):
            parts = {"wait" if name == "slack" else name: ticks for name, ticks in nearest.parts.items()}
            return nearest._replace(reason="shift end", parts=parts, resource=(resource or job.element).name)
        return None

    def _to_aim(self, job: Job, aim: SafetyAim, otherwise: str) -> Step:
        """Returns the step from the job to the aim's due date, through as much safety time as the job keeps."""
        plan = self._plan
        since = max(aim.at, job.finish)
        spare = gap(plan, job, job.finish, since, otherwise)
        reason = "safety time" if since < aim.due else "due date"
        return through(plan, reason, job, None, plan.product(aim.product_key), spare, {"safety": aim.due - since})

    def _need(self, job: Job) -> Step:
        """Returns the step to what sets the job's due_at.

        That is the first of these which applies: a due date, a successor, the date that a late product has slipped to,
        or a successor that overlaps the job.
        """
        plan = self._plan
        dues = plan.dues(job)
        spare = gap(plan, job, job.finish, job.due)
        for due, product in dues:
            if due == job.due:
                return through(plan, "due date", job, None, plan.product(product), spare)
        if lags := {later: lag for later, lag in plan.successors(job) if later.start - lag == job.due}:
            later = plan.first_by_id(list(lags))
            return through(plan, "successor", job, later, None, spare, {"lag": lags[later]})
        if not dues or dues[0][0] > job.due:
            return self._overlap(job)
        due, product = dues[0]
        return through(plan, "late", job, None, plan.product(product), spare, {"lateness": due - job.due})

    def _overlap(self, job: Job) -> Step:
        """Returns the step to the overlapping successor that needs the job soonest. Raises Outdated if none exists."""
        plan = self._plan
        links = [(later, lag) for later, lag in plan.successors(job) if plan.overlaps(job, later)]
        if not links:
            raise Outdated
        first = min(later.start - lag for later, lag in links)
        lags = {later: lag for later, lag in links if later.start - lag == first}
        later = plan.first_by_id(list(lags))
        return along_link(plan, job, later, lags[later], job)._replace(reason="overlap")

    def _leader(self, job: Job) -> Job | None:
        """Returns the last job of this job's run that is held by something outside the run, or None.

        The later jobs of the run have to follow that job.
        """
        run = (job.element.name, job.run)
        if run not in self._leaders:
            last: Job | None = job
            while last and job.shares_run(after := self._plan.neighbour(last, AFTER)):
                last = after
            while last and job.shares_run(last) and not self._anchors(last):
                last = self._plan.neighbour(last, BEFORE)
            self._leaders[run] = self._plan.first_by_id(self._anchors(last)) if last and job.shares_run(last) else None
        return self._leaders[run]

    def _anchors(self, job: Job) -> list[Job]:
        """Returns the jobs of this job's load that are held by something outside their run."""
        return [each for each in self._plan.load(job) if self._is_anchor(each)]

    def _is_anchor(self, job: Job) -> bool:
        step = self._own(job)
        return step.resource is not None or (step.reason != "slack" and not job.shares_run(step.other))
