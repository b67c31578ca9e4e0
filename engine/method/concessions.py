"""Work that is under way is a fact. If no plan can keep a rule beside that work, the rule gives way with a warning."""

from typing import Any, NamedTuple

import numpy as np

from engine.backends.base import Backend
from engine.base import wording
from engine.base.refusal import BrokenTether, Refusal
from loaders import Notice, Plant
from loaders.base.names import shown
from loaders.base.problems import SHOWN_PER_KIND


class _Frozen(NamedTuple):
    """A frozen job. Of two frozen jobs that clash, the job that sorts first keeps its place."""

    fixed_at: int
    is_reported: bool
    job_key: int
    element_key: int


class Concessions:
    """Lets rules give way to work under way, and remembers which rules have given way.

    A continuous element may pause after its running job, and a frozen job may be displaced to a later time. A max_lag
    is stretched to the shortest wait that was found, and is dropped if that is not enough. A stay is dropped.
    """

    def __init__(self, db: Backend, plant: Plant) -> None:
        self._db = db
        self._plant = plant
        self.restarted: set[int] = set()  # The keys of the continuous elements that may now pause.
        self._has_displaced = False
        self._has_broken_limits = False

    def grant(self, refusal: Refusal) -> bool:
        """Lets a rule give way to the work under way that caused the refusal. Returns False if no such work did."""
        now = self._db.clock.now
        if now is None:
            return False
        if refusal.broken:
            return self._break_limits(refusal.broken)
        frozen = self._frozen_jobs()
        if refusal.kind == "stranded" and refusal.element not in self.restarted:
            self.restarted.add(refusal.element)
            return any(job.element_key == refusal.element and job.fixed_at <= now for job in frozen.values())
        involved = sorted(frozen[key] for key in refusal.jobs if key in frozen)
        if refusal.kind == "unreachable" and len(involved) == 1:
            suspects = list(frozen.values())  # The work that holds the job's predecessor back may be anywhere.
        elif refusal.kind in ("clash", "overdrawn", "unreachable"):
            suspects = involved
        else:
            suspects = []
        if not any(job.is_reported for job in suspects):
            return False
        displaced = refusal.jobs[-1] if refusal.kind == "unreachable" else involved[-1].job_key
        self._db.append("displaced_jobs", "keys/displaced_job", job_key=displaced)
        self._has_displaced = True
        return True

    def warnings(self) -> list[str]:
        """Returns warnings about the rules that have given way. The results and the tables of keys must exist."""
        found: list[str] = []
        restarts = self._db.rows("results/restarts", limit=SHOWN_PER_KIND) if self.restarted else []
        for row in restarts:
            message = (
                f"{shown(row['element_id'])} is continuous, but no plan was found in which its other jobs follow "
                f"{shown(row['job_id'])}, which is under way. It pauses from {wording.moment(row['finish_at'])} to "
                f"{wording.moment(row['start_at'])}."
            )
            found.append(Notice("continuous-pause", message))
        displacements = self._db.rows("results/displacements", limit=SHOWN_PER_KIND) if self._has_displaced else []
        for row in displacements:
            message = (
                f"{shown(row['job_id'])} was to start or go on at {wording.moment(row['fixed_start'])}, but no plan "
                f"was found in which the work under way leaves room for that. It starts at "
                f"{wording.moment(row['start_at'])}. The table displaced_jobs lists every such job."
            )
            found.append(Notice("displaced-jobs", message))
        limits_passed = self._db.rows("results/limits_passed", limit=SHOWN_PER_KIND) if self._has_broken_limits else []
        for row in limits_passed:
            found.append(Notice("broken-limits", self._of_broken_limit(row)))
        return found

    def _break_limits(self, broken: list[BrokenTether]) -> bool:
        """Records in the table broken_limits that these tethers give way. Always returns True."""
        self._db.register("broken_tethers", dict(zip(BrokenTether._fields, np.array(broken).T, strict=True)))
        self._db.create("keys/broken/broken_limits")
        self._db.drop("broken_tethers")
        self._has_broken_limits = True
        return True

    def _of_broken_limit(self, row: dict[str, Any]) -> str:
        """Returns the text of the warning for a stay or a max_lag that has given way."""
        job = shown(row["job_id"])
        later = shown(row["later_job_id"])
        if row["element_id"] is not None:
            return (
                f"{job} is under way and should keep {shown(row['element_id'])} until {later} has finished, but other "
                "work under way leaves no unit for that. The plan does not keep it. Check the reports from the floor."
            )
        wait, max_lag = (wording.span(row[name], self._db.clock.settings) for name in ("wait", "max_lag"))
        return (
            f"{later} starts {wait} after {job}, which is under way or finished, and its max_lag leaves only "
            f"{max_lag}. No plan was found that starts it in time. Check whether the lot can still be used."
        )

    def _frozen_jobs(self) -> dict[int, _Frozen]:
        """Returns the frozen jobs by their keys.

        In a plant given as orders, only pins and the reports in wip freeze a job. So there, every frozen job that is
        not pinned counts as reported.
        """
        columns = self._db.fetch("keys/frozen_jobs")
        if self._plant.form == "orders":
            columns["is_reported"] = 1 - columns["is_pinned"]
        jobs = map(_Frozen, *(columns[name].tolist() for name in _Frozen._fields))
        return {job.job_key: job for job in jobs}
